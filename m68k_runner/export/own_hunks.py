"""Exports a program that looks after the Amiga itself, with nothing added."""

from m68k_runner.errors import InputError
from m68k_runner.export import hunk_executable
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.program.program import Program, Section

_JMP = b"\x4e\xf9"


def executable(program: Program) -> bytes:
    """Make an AmigaOS executable of the program's hunks."""
    return hunk_executable.encode(link(program))


def link(program: Program) -> list[Hunk]:
    """Give one hunk for each section that is in use.

    AmigaOS starts at the first byte, so a program that starts elsewhere gets a `jmp` in front.
    """
    parts = hunks(program)
    for number, hunk in enumerate(parts):
        hunk.sections[number] = 0
    targets = {target for hunk in parts for target in hunk.pointers.values()}
    order = [n for n, hunk in enumerate(parts) if hunk.longs or n in targets]
    first, offset = program.start
    if offset:
        parts.append(Hunk("code", data=bytearray(_JMP)))
        parts[-1].point(len(_JMP), first, offset)
        first = len(parts) - 1
    order = [first, *(number for number in order if number != first)]
    numbers = {old: new for new, old in enumerate(order)}
    for hunk in parts:
        hunk.pointers = {at: numbers[target] for at, target in hunk.pointers.items()}
    return [parts[number] for number in order]


def hunks(program: Program) -> list[Hunk]:
    """Turn each section into a hunk, or raise `InputError` for a reference that none can hold."""
    return [_hunk(program, section) for section in program.sections]


def _hunk(program: Program, section: Section) -> Hunk:
    pointers = {}
    for field in section.relocations:
        place = program.place(section, field.offset)
        if isinstance(field.target, str):
            text = f"{field.target} is a routine of the chunky machine. Use --machine chunky"
            raise InputError.at(place, text)
        if field.relative or field.width != 4:
            text = "an export can reach another section only by its full address. Use jsr or lea"
            raise InputError.at(place, text)
        pointers[field.offset] = field.target
    zeros = section.size - len(section.data)
    return Hunk(section.kind, section.chip, bytearray(section.data), zeros, pointers)
