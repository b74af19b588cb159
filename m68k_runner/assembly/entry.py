"""What to tell someone whose file is not an entry."""

import re

from m68k_runner.assembly.program import Program

WHAT_AN_ENTRY_IS = (
    "An entry has no startup code and calls no library: it has a label Main, where it draws into "
    "a buffer of one byte a pixel and calls a routine such as Update256x256"
)
NO_AMIGA_OS = f"there is no AmigaOS here. {WHAT_AN_ENTRY_IS}"
OS_NAME = re.compile(r"_LVO\w+|\b(?:exec|dos|graphics|intuition|lvo)/\w+\.i\b", re.IGNORECASE)

# movea.l 4.w,an or movea.l 4,an
_LOADS_EXEC_BASE = re.compile(rb"[\x20\x22\x24\x26\x28\x2a\x2c](?:\x78|\x79\0\0)\x00\x04")


def lack_of_main(program: Program) -> str:
    """The message for a program that has no Main."""
    if any(
        _LOADS_EXEC_BASE.match(section.data, offset)
        for section in program.sections
        for offset in section.instructions
    ):
        return f"this is a complete AmigaOS program, with no label Main, and {NO_AMIGA_OS}"
    return f"there is no label Main. {WHAT_AN_ENTRY_IS}"
