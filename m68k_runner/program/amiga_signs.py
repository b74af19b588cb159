"""Tells a program for the Amiga's own chips from an intro that follows the convention."""

import re
from collections.abc import Iterator

from m68k_runner.cpu.instruction import Forms, Instruction
from m68k_runner.errors import InputError
from m68k_runner.program.flat_binary import spells_a_file_out
from m68k_runner.program.program import Program

_CUSTOM, _CIAS = range(0xDFF000, 0xDFF200), range(0xBFD000, 0xBFF000)
# The blitter, the copper and the window; then bitplanes, sprites and colours.
_DISPLAY = {*range(0xDFF040, 0xDFF076), *range(0xDFF080, 0xDFF096), *range(0xDFF0E0, 0xDFF1C0)}

# movea.l 4.w,an or movea.l 4,an
_LOADS_EXEC_BASE = re.compile(rb"[\x20\x22\x24\x26\x28\x2a\x2c](?:\x78|\x79\0\0)\x00\x04")
# jsr or jmp, with a negative offset from an address register
_CALLS_A_LIBRARY = re.compile(rb"\x4e[\xa8-\xae\xe8-\xee][\xf8-\xff]")
_LOADS_A_BASE = Forms("0100 ...1 1111 1001", "0010 ...0 0111 1100")  # lea abs,an; movea.l #n,an
_WRITES_AT_AN_OFFSET = Forms("001. ...1 01.. ....", "0100 0010 ..10 1...")  # move, clr


class NeedsAnAmiga(InputError):
    """The program comes in a form that the chunky machine cannot load."""


def is_for_an_amiga(program: Program) -> bool:
    """Whether the program belongs on a machine with the Amiga's chips.

    One that calls a routine of the runner never does. An intro can also play sound and read the
    joystick, so one with a Main does only if it drives the display or calls a library.
    """
    sections, entry_points = program.sections, program.entry_points
    if any(isinstance(field.target, str) for s in sections for field in s.relocations):
        return False
    if (
        program.executable
        or program.disk
        or program.has_fixed_addresses
        or spells_a_file_out(program)
    ):
        return True
    code = [
        Instruction(span.start, section.data[span.start : span.stop])
        for section in sections
        for span in section.instruction_spans()
    ]
    constants = {number for instruction in code for number in _longs(instruction)}
    loads_exec_base = any(_LOADS_EXEC_BASE.match(instruction.code) for instruction in code)
    calls_a_library = any(_CALLS_A_LIBRARY.match(instruction.code) for instruction in code)
    if "Main" not in entry_points:
        names_a_chip = any(number in _CUSTOM or number in _CIAS for number in constants)
        return names_a_chip or loads_exec_base or calls_a_library
    others = (label for name, label in entry_points.items() if name != "Main")
    if any(sections[0].labels.get(label) == 0 for label in others):
        return False  # an Amiga would run its Init or its VBlank, and end there
    drives_the_display = not _DISPLAY.isdisjoint([*constants, *_written_through_a_base(code)])
    return drives_the_display or (loads_exec_base and calls_a_library)


def _longs(instruction: Instruction) -> Iterator[int]:
    return (instruction.signed(at, 4) for at in range(2, len(instruction.code) - 3, 2))


def _written_through_a_base(code: list[Instruction]) -> Iterator[int]:
    """Give the addresses in writes such as `move.w d0,$180(a6)` after a `lea $dff000,a6`."""
    bases = {
        (step.opcode >> 9 & 7, step.signed(2, 4))
        for step in code
        if step.opcode in _LOADS_A_BASE and step.signed(2, 4) in _CUSTOM
    }
    for step in code:
        if step.opcode in _WRITES_AT_AN_OFFSET:
            register = step.opcode & 7 if step.opcode >> 12 == 4 else step.opcode >> 9 & 7
            offset = step.signed(len(step.code) - 2, 2)
            yield from (base + offset for holder, base in bases if holder == register)


def is_a_chunky_export(program: Program) -> bool:
    """Look for the line that the careful start-up code prints on a lesser machine."""
    return b"This intro needs AGA, Kickstart 3 and a 68020 or better." in program.executable
