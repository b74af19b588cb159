"""Runs a packed file on the emulated machine, and compares what comes out with the program."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from m68k_runner.chips.beam import VBLANK_HZ
from m68k_runner.errors import RunnerError
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing.behaviour import LOOK, a500_with, frames_survived
from m68k_runner.export.packing.unpacker import Unpacker
from m68k_runner.machines.a500.machine import A500Machine
from m68k_runner.program import boot_block
from m68k_runner.program.disk import BOOT_ENTRY
from m68k_runner.program.executable import read_executable
from m68k_runner.program.image import Image

_JUNK = b"\xa5"
_KEPT = *(f"d{n}" for n in range(8)), *(f"a{n}" for n in range(7) if n != 4)
_SLACK = 10  # the frames by which a packed program may end sooner, having started at another moment


@dataclass
class Unusable(Exception):
    """A packed file has failed its check."""

    reason: str


def seconds_to_unpack(unpacker: Unpacker, survives: int) -> float:
    """Check a file, or raise `Unusable`. The plain program `survives` for so many frames."""
    job = unpacker.layout.job
    try:
        image, machine = _loaded(unpacker)
    except RunnerError:
        raise Unusable(f"it does not fit the RAM of {job.target.name}") from None
    start = image.bases[0] + BOOT_ENTRY * job.is_boot_block
    patience = VBLANK_HZ * (60 + unpacker.payload.cycles // 1_000_000)
    try:
        before = machine.run_to(start, patience)
        after = machine.run_to(start + unpacker.enter, patience)
    except RunnerError:
        cause = "" if job.origin is None else ", perhaps because the org covers the unpacker"
        raise Unusable(f"it crashes while it unpacks{cause}") from None
    kept = _KEPT if job.is_boot_block else (*_KEPT, "a7")  # a boot block's unpacker calls it
    for name in kept if job.needs_its_registers else ():
        if before.registers[name] != after.registers[name]:
            raise Unusable(f"it changes {name}")
    others = image.bases[1 + unpacker.is_apart :] if job.origin is None else [job.origin]
    bases = [after.registers["a4"], *others]
    _compare(unpacker, machine, bases)
    if survives and frames_survived(machine) < min(survives, LOOK) - _SLACK:
        raise Unusable("the program then stops early, perhaps for lack of memory")
    return after.cycles / job.target.hertz


def _loaded(unpacker: Unpacker) -> tuple[Image, A500Machine]:
    job = unpacker.layout.job
    if job.is_boot_block:
        program = boot_block.from_bytes(boot_block.around(unpacker.code), job.file)
        return a500_with(program, job.target.options)
    file = unpacker.executable(only_what_is_used=job.target.is_modern)
    image, machine = a500_with(read_executable(file, job.file), job.target.options)
    if not job.target.is_modern:  # as Kickstart 1.3 may leave it
        first = image.program.sections[0]
        machine.write(image.bases[0] + len(first.data), _JUNK * (first.size - len(first.data)))
    return image, machine


def _compare(unpacker: Unpacker, machine: A500Machine, bases: Sequence[int]) -> None:
    layout = unpacker.layout
    addresses = [bases[home.hunk] + home.offset for home in layout.homes]
    for number, wanted in enumerate(_as_loaded(layout.job.hunks, addresses)):
        home = layout.homes[number]
        if layout.job.target.is_modern:  # what lies further on has not been loaded
            used = max(len(layout.hunks[home.hunk].data), unpacker.used * (home.hunk == 0))
            wanted = wanted[: max(0, used - home.offset)]
        elif layout.job.origin is not None:
            wanted = wanted[: len(layout.job.hunks[number].data)]
        found = machine.read(addresses[number], len(wanted)) if wanted else b""
        if found != wanted:
            at = next(at for at in range(len(wanted)) if found[at] != wanted[at])
            where = f"byte {at:,} of hunk {number}"
            raise Unusable(f"{where} comes out as ${found[at]:02x}, and not as ${wanted[at]:02x}")


def _as_loaded(parts: Sequence[Hunk], addresses: Sequence[int]) -> Iterator[bytes]:
    for part in parts:
        data = part.data + bytes(part.zeros)
        for at, target in part.pointers.items():
            address = int.from_bytes(data[at : at + 4]) + addresses[target]
            data[at : at + 4] = (address % (1 << 32)).to_bytes(4)
        yield bytes(data)
