"""Joins hunks, because each costs bytes of its own in the file."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from m68k_runner.export.hunk_executable import Hunk

_ALIGNMENTS = {False: 4, True: 8}  # AGA fetches 8 bytes of chip RAM at a time


class Home(NamedTuple):
    """Where a hunk has gone."""

    hunk: int
    offset: int


class Merged(NamedTuple):
    """The new hunks, and a home for each of the old ones."""

    hunks: list[Hunk]
    homes: list[Home]


def alignment(hunk: Hunk) -> int:
    """Give the number that a hunk's address has to be a multiple of."""
    return _ALIGNMENTS[hunk.chip]


def merge(
    parts: Sequence[Hunk], kind: Callable[[int], Hashable], largest: int, *, drops_zeros: bool
) -> Merged:
    """Join the hunks for whose numbers `kind` gives the same, up to `largest` bytes.

    The first one stays first, and those without bytes go last. With `drops_zeros`, the zeros at the
    end of a new hunk are left to whoever loads it.
    """
    lengths = [_filled(part) if drops_zeros else len(part.data) for part in parts]

    def zeros_behind(number: int) -> tuple[bool, bool, int]:
        return number > 0, not lengths[number], 4 * parts[number].longs - lengths[number]

    hunks: list[Hunk] = []
    homes: dict[int, Home] = {}
    latest: dict[Hashable, int] = {}
    for number in sorted(range(len(parts)), key=zeros_behind):
        part, index = parts[number], latest.get(kind(number))
        if index is None or 4 * (hunks[index].longs + part.longs) > largest:
            index = latest[kind(number)] = len(hunks)
            hunks.append(Hunk("code" if lengths[number] else "bss", part.chip))
        hunk = hunks[index]
        start = 4 * hunk.longs + -4 * hunk.longs % alignment(part)
        if lengths[number]:
            hunk.data = hunk.data.ljust(start, b"\0") + part.data[: lengths[number]]
        hunk.zeros = start + 4 * part.longs - len(hunk.data)
        homes[number] = Home(index, start)

    for number, part in enumerate(parts):
        hunk, start = hunks[homes[number].hunk], homes[number].offset
        hunk.sections |= {section: start + at for section, at in part.sections.items()}
        for at, target in part.pointers.items():
            offset = homes[target].offset + int.from_bytes(part.data[at : at + 4])
            hunk.point(start + at, homes[target].hunk, offset)
    return Merged(hunks, [homes[number] for number in range(len(parts))])


def _filled(hunk: Hunk) -> int:
    return max(len(hunk.data.rstrip(b"\0")), max(hunk.pointers, default=-4) + 4)
