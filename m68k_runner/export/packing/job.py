"""What is to be packed: a program's hunks, and the form of the file."""

from collections.abc import Sequence
from dataclasses import dataclass

from m68k_runner.errors import InputError
from m68k_runner.export import hunk_executable, linker, memory_image, own_hunks, tiny
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing.target import A1200, Target, target_for
from m68k_runner.machines.options import MachineOptions
from m68k_runner.program.disk import BOOT_ENTRY
from m68k_runner.program.program import Program

_CHECKSUM = slice(4, 8)
_LEA_A4, _LEA_A3_BEFORE_IT, _JMP_A4 = b"\x49\xf9", b"\x47\xec\xff\xfc", b"\x4e\xd4"


@dataclass(frozen=True)
class Job:
    """The program starts in the first hunk."""

    file: str
    hunks: Sequence[Hunk]
    target: Target
    plain: bytes
    """The executable with no packing, or nothing if there can be none."""
    is_boot_block: bool = False
    entry: int = 0
    """Its offset in the first hunk."""
    origin: int | None = None
    """If the last hunk has a fixed address, that."""
    has_our_startup: bool = False


def for_chunky(program: Program, *, is_tiny: bool) -> Job:
    """Link an intro for the chunky machine with its start-up code."""
    parts = tiny.link(program) if is_tiny else linker.link(program)
    plain = hunk_executable.encode(parts, compact=is_tiny)
    return Job(program.file, parts, A1200, plain, has_our_startup=True)


def for_an_amiga(program: Program, options: MachineOptions, *, is_boot_block: bool) -> Job:
    """Take a program that looks after the Amiga itself."""
    is_boot_block |= program.is_boot_block
    entry, origin, plain = 0, None, b""
    if program.is_boot_block:
        data = bytearray(program.sections[0].data)
        data[_CHECKSUM] = bytes(4)
        parts, entry = [Hunk("code", True, data, sections={0: 0})], BOOT_ENTRY
    elif program.has_fixed_addresses:
        parts, origin = _at_its_address(program)
    else:
        parts = own_hunks.link(program)
        plain = b"" if is_boot_block else program.executable or hunk_executable.encode(parts)
    target = target_for(parts[:1] if origin is not None else parts, options)
    return Job(program.file, parts, target, plain, is_boot_block, entry, origin)


def behind_a_jump(parts: Sequence[Hunk]) -> list[Hunk]:
    """Put a hunk in front that starts the next as the shell would, with a3 and a4 set."""
    jump = _jump(0)
    jump.pointers[len(_LEA_A4)] = 1
    renumbered = ({at: target + 1 for at, target in part.pointers.items()} for part in parts)
    pairs = zip(parts, renumbered, strict=True)
    return [jump, *(Hunk(p.kind, p.chip, p.data, p.zeros, new, p.sections) for p, new in pairs)]


def _jump(address: int) -> Hunk:
    return Hunk("code", data=bytearray(_LEA_A4 + address.to_bytes(4) + _LEA_A3_BEFORE_IT + _JMP_A4))


def _at_its_address(program: Program) -> tuple[list[Hunk], int]:
    address, data, start = memory_image.of(program)
    if address % 2:
        text = "only a program that begins at an even address can be packed. Move its org"
        raise InputError.at(program.place(program.sections[program.start[0]], 0), text)
    origins = ((n, s.origin) for n, s in enumerate(program.sections) if s.data)
    sections = {number: origin - address for number, origin in origins if origin is not None}
    return [_jump(start), Hunk("code", data=bytearray(data), sections=sections)], address
