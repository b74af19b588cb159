"""Finds, for each position, the nearest earlier place for each length of match.

All earlier positions that begin with the same two bytes form a search tree, sorted by what follows
them. Each new position becomes the root, so the way down meets ever more distant ones. The idea is
that of Igor Pavlov's LZMA.
"""

from m68k_runner.compiled import Bytes, exported, new_longs

LONG_ENOUGH = 255
"""A match of this length may go on further."""
MOST_MATCHES = 8
_DEEPEST = 96
_FARTHEST = (1 << 24) - 1


class MatchFinder:
    """In the tree, 0 stands for no position, and any other number for the position before it."""

    def __init__(self, data: Bytes, length: int) -> None:
        self.data, self.length = data, length
        self.matches = new_longs(MOST_MATCHES * length + 1)
        """For each position, `offset << 8 | length` with rising lengths, and then zeros."""
        self.roots = new_longs(1 << 16)
        self.branches = new_longs(2 * length + 2)
        """For each position, the one that sorts before it and the one that sorts after it."""

    @exported
    def find(self) -> None:
        """Fill `matches`."""
        for at in range(self.length - 1):
            self._add(at)

    def _add(self, at: int) -> None:
        key = self.data[at] << 8 | self.data[at + 1]
        other = self.roots[key] - 1
        self.roots[key] = at + 1
        limit = min(LONG_ENOUGH, self.length - at)
        before, after = 2 * at, 2 * at + 1  # the branches that the next positions are hung on
        same_before = same_after = 2
        longest = count = 0
        for _ in range(_DEEPEST):
            if other < 0 or at - other > _FARTHEST:
                break
            same = min(same_before, same_after)
            while same < limit and self.data[other + same] == self.data[at + same]:
                same += 1
            if same > longest:
                longest, count = same, min(count + 1, MOST_MATCHES)
                self.matches[MOST_MATCHES * at + count - 1] = at - other << 8 | same
            if same == limit:  # the new position takes this one's place
                self.branches[before] = self.branches[2 * other]
                self.branches[after] = self.branches[2 * other + 1]
                return
            if self.data[other + same] < self.data[at + same]:
                self.branches[before] = other + 1
                before, same_before = 2 * other + 1, same
                other = self.branches[before] - 1
            else:
                self.branches[after] = other + 1
                after, same_after = 2 * other, same
                other = self.branches[after] - 1
        self.branches[before] = self.branches[after] = 0
