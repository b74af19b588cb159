"""Links an intro with the startup code in asm/amiga.

    the startup code's hunks | the payload | one BSS hunk for each of the intro's sections

A hunk cannot have zeros in front of it that are not in the file. So each section is loaded as BSS
with its margins, and the startup code copies its bytes in from the payload. Within such a hunk,
everything lies where it does on the runner.
"""

from m68k_runner.export import chunky_entry, hunk_executable, own_hunks
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.loading.load import load_amiga_part
from m68k_runner.machines.chunky.loader import STUB_SIZE
from m68k_runner.machines.chunky.memory_map import MARGIN
from m68k_runner.program.convention import ROUTINES
from m68k_runner.program.program import Program, Section

_BRA_W, _JMP = b"\x60\x00", b"\x4e\xf9"
_JMP_SIZE = 6


def executable(program: Program) -> bytes:
    """Make an AmigaOS executable that plays the intro."""
    return hunk_executable.encode(link(program))


def link(program: Program) -> list[Hunk]:
    """Give the hunks of that executable."""
    return _Linker(program).link()


class _Linker:
    def __init__(self, program: Program) -> None:
        self._image = chunky_entry.image_of(program)
        self._startup = load_amiga_part("startup")
        self._labels = self._startup.sections[0].labels
        self._payload = Hunk("data")
        self._first = len(self._startup.sections) + 1  # the hunk of the intro's first section

    def link(self) -> list[Hunk]:
        image = self._image
        parts = own_hunks.hunks(self._startup)
        for name, address in image.entry_points.items():
            parts[0].point(self._labels[f"{name}Address"], *self._in_hunks(address))
        parts[0].point(self._labels["Payload"], len(parts), 0)
        parts[0].data[self._labels["NeedsFpu"]] = chunky_entry.uses_the_fpu(image)

        for index, section in enumerate(image.program.sections):
            if section.data:
                self._add_section(index, section)
        for address, routine in image.routines.items():
            if routine == ROUTINES[0]:
                self._add_stubs(address)
        self._payload.data += bytes(4)
        homes = [Hunk("bss", s.chip, zeros=s.size + 2 * MARGIN) for s in image.program.sections]
        return [*parts, self._payload, *homes]

    def _in_hunks(self, address: int) -> tuple[int, int]:
        """Turn an address on the runner into the number of a hunk and an offset in it."""
        image = self._image
        return next(
            (self._first + index, address - base + MARGIN)
            for index, (section, base) in enumerate(image.sections())
            if base - MARGIN <= address < base + section.size + MARGIN
        )

    def _add_block(self, address: int, data: bytes) -> int:
        """Add bytes that belong at an address on the runner. Give their offset in the payload."""
        payload, padded = self._payload, data + bytes(-len(data) % 4)
        payload.point(len(payload.data), *self._in_hunks(address))
        payload.data += len(padded).to_bytes(4) + padded
        return len(payload.data) - len(padded)

    def _add_section(self, index: int, section: Section) -> None:
        bases = self._image.bases
        linked = self._image.blocks[bases[index]]
        start = self._payload.sections[index] = self._add_block(bases[index], linked)
        for field in section.relocations:
            target = field.target if isinstance(field.target, int) else index  # where its stubs are
            if not field.relative:
                address = int.from_bytes(linked[field.offset : field.offset + 4])
                offset = address - bases[target] + MARGIN
                self._payload.point(start + field.offset, self._first + target, offset)
            elif target != index:
                raise chunky_entry.other_section(self._image.program.place(section, field.offset))

    def _add_stubs(self, table: int) -> None:
        """Each of the runner's stubs becomes a branch to a `jmp`, and those follow the table."""
        count = len(ROUTINES)
        jumps = [count * STUB_SIZE + number * _JMP_SIZE for number in range(count)]
        branches = (_BRA_W + (at - n * STUB_SIZE - 2).to_bytes(2) for n, at in enumerate(jumps))
        start = self._add_block(table, b"".join(branches) + (_JMP + bytes(4)) * count)
        for at, routine in zip(jumps, ROUTINES, strict=True):
            self._payload.point(start + at + len(_JMP), 0, self._labels[routine])
