"""Lays all hunks and their relocations out in one piece, as asm/unpack/hunks.i reads them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from struct import unpack
from typing import NamedTuple

from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.program.hunks import longs

_WORDS = 1 << 16
_MOST_MARKS = 1 << 12


class Blob(NamedTuple):
    """What is to be packed."""

    data: bytes
    first_length: int
    """How many of the bytes belong to the first hunk."""
    starts: Sequence[int]
    """Where each hunk begins in the data."""
    defines: Mapping[str, int]
    """What hunks.i needs to know."""


def blob_of(parts: Sequence[Hunk], origin: int | None = None) -> Blob:
    """If there is an `origin`, the second and last hunk goes to that address."""
    data, starts = bytearray(_even(parts[0].data)), [0] * len(parts)
    first_length = len(data)
    last_moved = max(number for number, hunk in enumerate(parts) if hunk.data or not number)
    is_moved = last_moved > 0 and origin is None
    for number in reversed(range(1, len(parts) if last_moved else 1)):
        starts[number], content = len(data), _even(parts[number].data)
        data += content + longs(len(content)) * is_moved
    pointers = {
        start + at: target
        for hunk, start in zip(parts, starts, strict=True)
        for at, target in hunk.pointers.items()
    }
    defines = {"HUNKS": len(parts), "MOVED": is_moved, "PAGES": 0, "LISTED": False}
    if origin is not None:
        defines |= {"ORIGIN": origin, "SIZE": len(data) - first_length}
    if pointers and (marks := _mark(data, pointers, len(parts))):
        defines |= marks
    elif pointers:
        data += _list(pointers, len(parts))
        defines["LISTED"] = True
    return Blob(bytes(data), first_length, starts, defines)


def _even(data: bytearray) -> bytearray:
    return data + bytes(len(data) % 2)


def _mark(data: bytearray, pointers: Mapping[int, int], hunks: int) -> dict[str, int] | None:
    """Put a mark into the high word of each address, if enough words in a row are not in use."""
    places = sorted(pointers)
    if any(at % 2 for at in places) or any(b - a < 4 for a, b in pairwise(places)):
        return None
    pages = {at: int.from_bytes(data[at : at + 2], signed=True) for at in places}
    lowest = min(0, *pages.values())
    count = max(pages.values()) - lowest + 1
    words = list(unpack(f">{len(data) // 2}H", data))
    for at in places:
        words[at // 2] = words[at // 2 + 1] = 0  # the unpacker skips the low word
    mark = _unused_words(words, count * hunks) if count * hunks <= _MOST_MARKS else None
    if mark is None:
        return None
    for at, target in pointers.items():
        data[at : at + 2] = (mark + count * target + pages[at] - lowest).to_bytes(2)
    return {"PAGES": count, "LOWEST_PAGE": lowest, "MARK": mark}


def _unused_words(words: Sequence[int], count: int) -> int | None:
    """Prefer words with a rare high byte, which tells the packer's guesses the most."""
    used = bytearray(_WORDS)
    for word in set(words):
        used[word] = 1
    for high in sorted(range(256), key=lambda high: used.count(1, high << 8, high + 1 << 8)):
        if (start := used.find(bytes(count), high << 8, (high << 8) + 255 + count)) >= 0:
            return start
    return None


def _list(pointers: Mapping[int, int], hunks: int) -> bytes:
    places: list[list[int]] = [[-1] for _ in range(hunks)]
    for at in sorted(pointers):
        places[pointers[at]].append(at)
    numbers = [n for each in places for n in (*(b - a for a, b in pairwise(each)), 0)]
    return b"".join(number.to_bytes(4) for number in reversed(numbers))
