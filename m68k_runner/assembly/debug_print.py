"""The DEBUG_PRINT macro. It is one word of code, so that few short branches fall out of reach.

Its text and its registers stay out of the guest's memory: they are read from vasm's listing.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from m68k_runner.assembly import statement
from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError

NAME = "DEBUG_PRINT"
BODY = "dc.w $a000 ; m68k-runner: print"
"""A host call."""
SIZE = 2

_ITEM = rf"{statement.STRING}|(?:[da][0-7]|sp)(?:\.[bwl])?\b|ccr\b"
_ITEMS = re.compile(rf"(?:{_ITEM})(?:\s*,\s*(?:{_ITEM}))*(?=[\s;]|$)(?!\s*,)", re.IGNORECASE)


class Print(NamedTuple):
    """One use of the macro."""

    place: Place
    items: tuple[str, ...]
    """Texts, with their quotes, and names of registers."""


def definition(lines: Iterable[str], debug: bool) -> str:
    """The macro's source; or nothing, if these lines do not use it or have one of their own."""
    statements = [statement.parse(line) for line in lines if NAME in line]
    is_used = any(parsed.operation == NAME.lower() for parsed in statements)
    is_their_own = any(s.operation == "macro" and NAME in s.head + s.operands for s in statements)
    return f"{NAME} macro\n {BODY * debug}\n endm\n" if is_used and not is_their_own else ""


def read_call(line: str, place: Place) -> Print:
    """From a line that uses the macro."""
    _, _, operands, rest = statement.parse(line)
    if not operands:
        return Print(place, ())
    if not (listed := _ITEMS.match(operands + rest)):
        text = f'{NAME} takes texts in quotes and registers, as in: {NAME} "depth",d0.w,a1'
        raise InputError.at(place, text)
    return Print(place, tuple(re.findall(_ITEM, listed[0], re.IGNORECASE)))
