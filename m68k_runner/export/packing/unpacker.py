"""Assembles asm/unpack/unpack.s for a payload, and puts the file together."""

from dataclasses import dataclass

from m68k_runner.cpu.engines import M68000
from m68k_runner.export import hunk_executable
from m68k_runner.export.amiga_parts import assemble_part
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing.clearing import clearing_for
from m68k_runner.export.packing.layout import Layout
from m68k_runner.export.packing.merging import alignment
from m68k_runner.export.packing.payload import Method, Payload


@dataclass(frozen=True)
class Unpacker:
    """The code with its payload, and the memory that it needs."""

    layout: Layout
    payload: Payload
    code: bytes
    """It ends with the payload."""
    own_bytes: int
    """How many of those are instructions."""
    enter: int
    """The offset of the instruction that starts the program."""
    program: int
    """The offset at which an executable has the program."""
    used: int
    """How many bytes from the program's start on are in use while it is unpacked."""
    is_apart: bool
    """Whether the program does not share a hunk with this code after all."""

    @property
    def extra_memory(self) -> int:
        """The bytes that the packed program takes more than the plain one."""
        return self.program + max(0, self.used - 4 * self.layout.hunks[0].longs)

    def hunks(self, *, only_what_is_used: bool = False) -> list[Hunk]:
        """Give those of the executable. A check on a smaller machine can do without the BSS."""

        def size(hunk: Hunk) -> int:
            return len(hunk.data) + 4 if only_what_is_used else 4 * hunk.longs

        first, *others = self.layout.loaded
        code, room = bytearray(self.code), max(size(first), self.used)
        rest = (Hunk("bss", hunk.chip, zeros=size(hunk)) for hunk in others)
        if self.is_apart:
            return [Hunk("code", data=code), Hunk("bss", first.chip, zeros=room), *rest]
        return [Hunk("code", first.chip, code, self.program + room - len(code)), *rest]

    @property
    def can_be_loaded(self) -> bool:
        """Whether the target has enough RAM. Only its check can tell that for a boot block."""
        return self.layout.job.is_boot_block or self.layout.job.target.has_room_for(self.hunks())

    def executable(self, *, only_what_is_used: bool = False) -> bytes:
        """Give the file."""
        parts = self.hunks(only_what_is_used=only_what_is_used)
        return hunk_executable.encode(parts, compact=self.layout.job.target.is_modern)


def unpacker_for(layout: Layout, payload: Payload) -> Unpacker:
    """Use one hunk for the payload and the program, if RAM has room for that in one piece."""
    together = _assembled(layout, payload, is_apart=False)
    if together.can_be_loaded or payload.method == Method.STORED:
        return together
    return _assembled(layout, payload, is_apart=True)


def _assembled(layout: Layout, payload: Payload, *, is_apart: bool) -> Unpacker:
    """Answer the questions at the top of unpack.s."""
    job, blob, first = layout.job, layout.blob, layout.hunks[0]
    is_stored = payload.method == Method.STORED
    clearing = clearing_for(layout, payload.table_bytes)
    contents = 0 if is_stored else len(payload.model) + len(payload.stream)
    defines = {
        "METHOD": int(payload.method),
        "PAYLOAD": contents,
        "ALIGNMENT": 2 if job.is_boot_block else alignment(first),
        "LENGTH": len(blob.data),
        "CLEAR_BEFORE": clearing.before,
        "CLEAR_AFTER": clearing.after,
        "ONE_CLEAR": clearing.is_twice_the_same,
        "FLUSH": clearing.needs_a_flush,
        "REGISTERS": job.needs_its_registers,
        "ENTRY": job.entry,
        "APART": is_apart,
        "MEMORY": max(clearing.used, 4 * first.longs) * job.is_boot_block,
        "IN_CHIP_RAM": first.chip,
    }
    defines |= {**blob.defines, **payload.defines}
    source = assemble_part("unpack/unpack.s", defines, M68000, optimize=True)
    (section,), program = source.sections, source.constants["PROGRAM"]
    own = section.data[: section.labels["Payload"]]
    start_of_stream = program if is_stored else program - len(payload.stream)
    code = (own + payload.model).ljust(start_of_stream, b"\0") + payload.stream
    enter = section.labels["Enter"]
    return Unpacker(layout, payload, code, len(own), enter, program, clearing.used, is_apart)
