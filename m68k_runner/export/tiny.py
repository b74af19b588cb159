"""Links an intro with asm/amiga/tiny.s, which is assembled with only the parts that it uses.

Each hunk costs bytes, so there is usually just one for each kind of RAM:

    any RAM     the start-up code | code | data ¦ margin | BSS | margin | Main's stack
    chip RAM    data_c | the copper list ¦ the planes | margin | bss_c | margin

The file ends at the broken bar, and the zeros behind it are only a size in the header. The start-up
code stands in front of the section that calls it, even if that is in chip RAM.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from m68k_runner.cpu.instruction import Forms
from m68k_runner.errors import InputError
from m68k_runner.export import chunky_entry, hunk_executable
from m68k_runner.export.amiga_parts import assemble_part
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.machines.chunky.memory_map import CHIP, CUSTOM, MARGIN
from m68k_runner.program.convention import ROUTINES
from m68k_runner.program.image import Image
from m68k_runner.program.names import spelling_in
from m68k_runner.program.program import Program, Section

_STACK, _ABOVE_THE_STACK = 0x10000, 256
_HUNK_COST = 20  # its size in the header, its type and length, and a group of relocations
_NEAR = 0x8000 - 1024  # what a bsr.w reaches behind the start-up code, which is shorter than 1 KB
_DMACON, _MASTER_AND_COPPER = 0x096, 0x0280
_INTENA, _MASTER_AND_VBLANK = 0x09A, 0x4020
_SET = 0x8000
_TO_AN_ADDRESS = Forms("001. 0011 1111 1100")  # a move of a number, as a word or a long
_TO_AN_OFFSET = Forms("001. ...1 0111 1100")


class _Address(NamedTuple):
    hunk: int
    offset: int

    def plus(self, distance: int) -> "_Address":
        return _Address(self.hunk, self.offset + distance)


def executable(program: Program) -> bytes:
    """Make an AmigaOS executable that plays the intro with the least start-up code."""
    return hunk_executable.encode(link(program), compact=True)


def link(program: Program) -> list[Hunk]:
    """Give the hunks of that executable. Each must be loaded at a multiple of 4."""
    image = chunky_entry.image_of(program)
    order = _order(program)
    defines = _defines(image, program.sections[order[0]])
    startup = assemble_part("amiga/tiny.s", defines, 68030, optimize=False)
    code, display = startup.sections
    display = replace(display, size=startup.constants["DISPLAY_BYTES"])

    layout = _Layout()
    code_at = layout.add(replace(code, chip=program.sections[order[0]].chip))
    places = {n: layout.add(program.sections[n]) for n in order if _filled(program.sections[n])}
    for number, place in places.items():
        layout.hunks[place.hunk].sections[number] = place.offset
    display_at = layout.add(display)
    places |= {n: layout.reserve(program.sections[n]) for n in order if n not in places}
    stack = layout.finish()
    _check_chip_ram(program, layout.hunks)

    starts = [places[number] for number in range(len(program.sections))]
    routines = {name: code_at.plus(at) for name, at in code.labels.items() if name in ROUTINES}
    entry_points = {
        name: start.plus(section.labels[label])
        for name, label in program.entry_points.items()
        for section, start in zip(program.sections, starts, strict=True)
        if label in section.labels
    }
    _relocate(layout.hunks, program, starts, routines)
    _relocate(layout.hunks, startup, [code_at, display_at], entry_points | {"Stack": stack})
    return layout.hunks


def _order(program: Program) -> list[int]:
    """Sort the sections so that those which a `bsr.w` must bridge are near the start-up code."""

    def rank(number: int) -> tuple[bool, bool]:
        section = program.sections[number]
        return not _branches_out(section), program.entry_points["Main"] not in section.labels

    return sorted(range(len(program.sections)), key=rank)


def _branches_out(section: Section) -> bool:
    return any(field.relative and isinstance(field.target, str) for field in section.relocations)


def _filled(section: Section) -> int:
    """Count the bytes that must be in the file, which are all but the zeros at the end."""
    ends = (field.offset + field.width for field in section.relocations)
    return max([len(section.data.rstrip(b"\0")), *ends])


def _defines(image: Image, first: Section) -> dict[str, bool]:
    """Answer the questions at the top of tiny.s. `first` is the section that follows it."""
    program = image.program
    targets = (field.target for section in program.sections for field in section.relocations)
    called = {spelling_in(ROUTINES, target) for target in targets if isinstance(target, str)}
    offsets = (first.labels.get(label, _NEAR) for label in program.entry_points.values())
    return {routine.upper(): routine in called for routine in ROUTINES} | {
        "INIT": "Init" in program.entry_points,
        "VBLANK": "VBlank" in program.entry_points,
        "FAR": not _filled(first) or max(offsets) >= _NEAR,
        "USES_FPU": chunky_entry.uses_the_fpu(image),
        "STOPS_DMA": _seems_to_clear(image, _DMACON, _MASTER_AND_COPPER),
        "STOPS_VBLANK": _seems_to_clear(image, _INTENA, _MASTER_AND_VBLANK),
    }


def _seems_to_clear(image: Image, register: int, bits: int) -> bool:
    """Look for `move #n,$dffxxx` or `move #n,$xxx(an)`. A false alarm only costs bytes."""
    return any(
        move.word(1) & bits and not move.word(1) & _SET  # of a long, the register gets that word
        for move in image.code.values()
        if (move.opcode in _TO_AN_ADDRESS and move.code.endswith(CUSTOM[register].to_bytes(4)))
        or (move.opcode in _TO_AN_OFFSET and move.code.endswith(register.to_bytes(2)))
    )


class _Layout:
    """Fills hunks, first with the sections that have bytes in the file, and then with the rest."""

    def __init__(self) -> None:
        self.hunks: list[Hunk] = []
        self._latest: dict[bool, int] = {}  # the hunk that is being filled, for chip RAM or not

    def add(self, section: Section) -> _Address:
        """Join a section to the one before, unless that ends in more zeros than a hunk costs."""
        number = self._latest.get(section.chip)
        if number is None or (self.hunks[number].zeros > _HUNK_COST and not _branches_out(section)):
            number = self._begin("code", section.chip)
        hunk = self.hunks[number]
        start, filled = 4 * hunk.longs, _filled(section)
        hunk.data = hunk.data.ljust(start, b"\0") + section.data[:filled]
        hunk.zeros = section.size - filled
        return _Address(number, start)

    def reserve(self, section: Section) -> _Address:
        """Make room for a section of zeros, with a margin in front of it."""
        if section.chip not in self._latest:
            self._begin("bss", section.chip)
        return self._extend(self._latest[section.chip], MARGIN, section.size)

    def finish(self) -> _Address:
        """End each hunk with a margin, and give the top of Main's stack."""
        for hunk in self.hunks:
            hunk.zeros += MARGIN
        return self._extend(self._latest.get(False, 0), _STACK, _ABOVE_THE_STACK)

    def _begin(self, kind: str, chip: bool) -> int:
        self._latest[chip] = len(self.hunks)
        self.hunks.append(Hunk(kind, chip))
        return self._latest[chip]

    def _extend(self, number: int, gap: int, size: int) -> _Address:
        hunk = self.hunks[number]
        start = 4 * hunk.longs + gap
        hunk.zeros = start + size - len(hunk.data)
        return _Address(number, start)


def _check_chip_ram(program: Program, parts: Sequence[Hunk]) -> None:
    needed = sum(4 * hunk.longs for hunk in parts if hunk.chip)
    if needed > len(CHIP):
        largest = max((s for s in program.sections if s.chip), key=lambda section: section.size)
        text = (
            f"with the display and the margins, this needs {needed:,} bytes of chip RAM, but an "
            f"A1200 has {len(CHIP):,}. Make section {largest.name} smaller"
        )
        raise InputError.at(program.place(largest, largest.size - 1), text)


def _relocate(
    parts: Sequence[Hunk],
    program: Program,
    starts: Sequence[_Address],
    names: Mapping[str, _Address],
) -> None:
    """Fill in the references of the intro or of the start-up code. `names` are the other's."""
    for section, start in zip(program.sections, starts, strict=True):
        for field in section.relocations:
            here, place = start.plus(field.offset), program.place(section, field.offset)
            if isinstance(field.target, str):
                target = names[spelling_in(names, field.target) or field.target]
            elif field.relative and starts[field.target] != start:
                raise chunky_entry.other_section(place)
            else:
                target = starts[field.target]
            hunk, span = parts[here.hunk], slice(here.offset, here.offset + field.width)
            target = target.plus(int.from_bytes(hunk.data[span], signed=True))
            if not field.relative:
                hunk.point(here.offset, *target)
                continue
            distance, limit = target.offset - here.offset, 1 << (8 * field.width - 1)
            if target.hunk != here.hunk or not -limit <= distance < limit:
                text = f"with --tiny, {field.target} is out of reach from here. Use jsr or jmp"
                raise InputError.at(place, text)
            hunk.data[span] = distance.to_bytes(field.width, signed=True)
