"""Sets up the compiled parser, which both methods use with their own prices."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from m68k_runner.compiled import Ints, new_bytes, new_ints
from m68k_runner.machines.a500.core import load_extension

if TYPE_CHECKING:
    from m68k_runner.export.packing.coding.parser import Parser

# More ways at each position cost time and memory, and gain little.
_WAYS_IN_ALL, _WAYS_IN_A_HURRY, _FEWEST_WAYS, _MOST_WAYS = 1 << 20, 1 << 15, 3, 16


class Step(NamedTuple):
    """A literal has the length 0, and a repeat has the offset 0."""

    at: int
    length: int
    offset: int


def parser_for(data: bytes, *, is_thorough: bool) -> "Parser":
    """Find the matches in some data, and give a parser for them."""
    core = load_extension()
    finder = core.MatchFinder(new_bytes(data + b"\0"), len(data))
    finder.find()
    in_all = _WAYS_IN_ALL if is_thorough else _WAYS_IN_A_HURRY
    ways = max(_FEWEST_WAYS, min(_MOST_WAYS, in_all // (len(data) + 1)))
    parser: Parser = core.Parser(finder, ways)
    return parser


def fill(table: Ints, prices: Iterable[int]) -> None:
    """Replace all items of a compiled array."""
    memoryview(table)[:] = new_ints(prices)


def steps(parser: "Parser") -> Iterator[Step]:
    """Give the result of the last parse."""
    lengths, offsets = memoryview(parser.lengths), memoryview(parser.offsets)
    at, end = 0, parser.finder.length
    while at < end:
        yield Step(at, lengths[at], offsets[at])
        at += lengths[at] or 1
