"""A program placed in memory and linked with the runner's routines."""

from bisect import bisect_right
from collections.abc import Iterator
from difflib import get_close_matches

from m68k_runner.amiga.memory_map import CHIP, MARGIN, MOST_FAST_MEGABYTES, MemoryMap
from m68k_runner.assembly.program import Program, Relocation, Section
from m68k_runner.convention import ROUTINES, spelling_in
from m68k_runner.cpu.instruction import RTS, Instruction
from m68k_runner.cpu.interface import HOST_CALL
from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError, Location

_STUB = HOST_CALL.to_bytes(2) + RTS.to_bytes(2)
STUB_SIZE = len(_STUB)
_STUBS = _STUB * len(ROUTINES)
_STUB_ROOM = 64  # an exported program needs more for them
_REACH = 0x8000  # of a bsr.w
_ALIGNMENT = 0x1000


class Image:
    """Addresses for every section and label, and the bytes to put there."""

    def __init__(self, program: Program, memory: MemoryMap) -> None:
        self.program = program
        self.memory = memory
        self.bases = self._place_sections()
        self.routines: dict[int, str] = {}
        """Which routine's stub stands at which address."""
        self.blocks: dict[int, bytes] = {}
        """What to write to memory, by address."""
        for section, base in zip(program.sections, self.bases, strict=True):
            self.blocks[base] = self._relocate(section, base)
        self._labels = {
            label: (base + offset, section)
            for section, base in zip(program.sections, self.bases, strict=True)
            for label, offset in section.labels.items()
        }
        self.entry_points = {
            name: self._labels[label][0] for name, label in program.entry_points.items()
        }
        """The addresses of Init, VBlank and Main, as far as the program has them."""
        self.code = {instruction.address: instruction for instruction in self._instructions()}
        """What was assembled as instructions, by address."""
        self._starts = sorted(self.code)
        self.prints = {
            base + offset: call
            for section, base in zip(program.sections, self.bases, strict=True)
            for offset, call in section.prints.items()
        }
        """The DEBUG_PRINTs, by address."""

    def instruction_at(self, address: int) -> Instruction | None:
        """The assembled instruction that covers an address."""
        index = bisect_right(self._starts, address)
        before = self.code[self._starts[index - 1]] if index else None
        return before if before and address < before.end else None

    def routine_at(self, address: int) -> str | None:
        """The routine whose stub covers an address."""
        return self.routines.get(address) or self.routines.get(address - 2)

    def constants(self, address: int, size: int) -> bytes:
        """Assembled bytes, or nothing if the source did not emit them all."""
        for base, data in self.blocks.items():
            if base <= address <= base + len(data) - size:
                return data[address - base : address - base + size]
        return b""

    def region(self, label: str) -> range:
        """The addresses from a label up to the next labelled address."""
        label = spelling_in(self._labels, label) or label
        if label not in self._labels:
            names = get_close_matches(label, self._labels, 3) or sorted(self._labels)[:20]
            text = f"there is no label {label}; try {', '.join(names)}"
            raise InputError.at(Place(self.program.file), text)
        address, section = self._labels[label]
        return range(address, address + section.extent(label))

    def locate(self, address: int) -> Location:
        """The label and the source line at an address, as far as there are any."""
        for section, base in zip(self.program.sections, self.bases, strict=True):
            if 0 <= (offset := address - base) < section.size:
                place = self.program.place(section, offset)
                label = section.label_at(offset)
                return Location(address, label, place.file, place.line, place.text)
        return Location(address, self.routine_at(address), self.program.file, None, "")

    def _instructions(self) -> Iterator[Instruction]:
        for section, base in zip(self.program.sections, self.bases, strict=True):
            for span in section.instruction_spans():
                yield Instruction(base + span.start, self.blocks[base][span.start : span.stop])

    def _place_sections(self) -> list[int]:
        free = {True: CHIP[MARGIN:], False: self.memory.fast}  # the vector table gets a page
        bases = []
        for section in self.program.sections:
            room = free[section.chip]
            if section.size + 2 * MARGIN > len(room):
                raise self._does_not_fit(section, max(0, len(room) - 2 * MARGIN))
            bases.append(room.start + MARGIN)
            # Margins are not shared: one section's overrun must not dirty the next one's zeros.
            free[section.chip] = room[2 * MARGIN + section.size + -section.size % _ALIGNMENT :]
        return bases

    def _does_not_fit(self, section: Section, room: int) -> InputError:
        ram = "chip" if section.chip else "fast"
        text = (
            f"section {section.name} needs {section.size:,} bytes, but only {room:,} of {ram} RAM "
            "are free; make it smaller"
        )
        if not section.chip:
            text += f", or ask for more with --fast MB (up to {MOST_FAST_MEGABYTES})"
        return InputError.at(self.program.place(section, min(room, section.size - 1)), text)

    def _relocate(self, section: Section, base: int) -> bytes:
        data = bytearray(section.data)
        for field in section.relocations:
            span = slice(field.offset, field.offset + field.width)
            value = int.from_bytes(data[span], signed=True) + self._target(section, base, field)
            if field.relative:
                value -= base + field.offset
            limit = 1 << (8 * field.width - 1)
            if field.width < 4 and not -limit <= value < limit:
                text = f"{field.target} is out of reach from here; call it with bsr.w or jsr"
                raise InputError.at(self.program.place(section, field.offset), text)
            data[span] = (value % (2 * limit)).to_bytes(field.width)
        return bytes(data)

    def _target(self, section: Section, base: int, field: Relocation) -> int:
        """Stubs stand below the calling section, as far out in its margin as a bsr.w allows.

        A section too long for that gets a second set right behind it.
        """
        if isinstance(field.target, int):
            return self.bases[field.target]
        size = section.size + section.size % 2
        table = base - max(_STUB_ROOM, _REACH - size)
        if field.relative and base + field.offset - table > _REACH:
            table = base + size
        self.blocks[table] = _STUBS
        self.routines |= {table + i * STUB_SIZE: name for i, name in enumerate(ROUTINES)}
        return table + ROUTINES.index(spelling_in(ROUTINES, field.target)) * STUB_SIZE
