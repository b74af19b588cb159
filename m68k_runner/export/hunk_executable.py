"""Writes an AmigaOS executable."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from m68k_runner.program import hunks
from m68k_runner.program.hunks import longs

_MOST_IN_A_GROUP = 0xFFFF  # AmigaOS counts them in a word


@dataclass
class Hunk:
    """A block that the loader places anywhere."""

    kind: str
    chip: bool = False
    data: bytearray = field(default_factory=bytearray)
    zeros: int = 0
    """The bytes behind the data, which are not in the file."""
    pointers: dict[int, int] = field(default_factory=dict)
    """For each long that gets a hunk's address added: its offset, and that hunk's number."""
    sections: dict[int, int] = field(default_factory=dict)
    """For each of the user's sections that has bytes here: its number, and where it begins."""

    def point(self, at: int, hunk: int, offset: int) -> None:
        """Make a long in the data the address of something in a hunk."""
        self.data[at : at + 4] = (offset % (1 << 32)).to_bytes(4)
        self.pointers[at] = hunk

    @property
    def longs(self) -> int:
        """Its size."""
        return (len(self.data) + self.zeros + 3) // 4


def encode(parts: Sequence[Hunk], *, compact: bool = False) -> bytes:
    """The file. It starts at the first byte of the first hunk.

    A compact file is for Kickstart 3. It has relocations in words where they fit, and only its last
    hunk has a HUNK_END.
    """
    sizes = (hunk.longs | hunks.CHIP * hunk.chip for hunk in parts)
    file = longs(hunks.HEADER, 0, len(parts), 0, len(parts) - 1, *sizes)
    for hunk in parts:
        content = hunks.padded(bytes(hunk.data))
        count = hunk.longs if hunk.kind == "bss" else len(content) // 4
        file += longs(hunks.TYPES[hunk.kind], count) + content
        if hunk.pointers:
            file += _relocations(hunk, compact)
        if not compact or hunk is parts[-1]:
            file += longs(hunks.END)
    return file


def _relocations(hunk: Hunk, compact: bool) -> bytes:
    by_target = defaultdict(list)
    for at, target in sorted(hunk.pointers.items()):
        by_target[target].append(at)
    groups = (
        (target, offsets[first : first + _MOST_IN_A_GROUP])
        for target, offsets in by_target.items()
        for first in range(0, len(offsets), _MOST_IN_A_GROUP)
    )
    numbers = [n for target, group in groups for n in (len(group), target, *group)] + [0]
    if compact and max(numbers) <= 0xFFFF:  # in an executable, HUNK_DREL32 means the short form
        return longs(hunks.DREL32) + hunks.padded(b"".join(n.to_bytes(2) for n in numbers))
    return longs(hunks.RELOC32, *numbers)
