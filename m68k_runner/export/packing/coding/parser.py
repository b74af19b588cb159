"""Chooses the cheapest series of literals and matches, at given prices.

It goes through the data once, and keeps for each position the few cheapest *ways* to get there.
They differ in their last offset, because a dearer way may allow a cheap repeat later.
"""

from m68k_runner.compiled import exported, inlined, new_ints, new_longs
from m68k_runner.export.packing.coding.match_finder import LONG_ENOUGH, MOST_MATCHES, MatchFinder
from m68k_runner.export.packing.coding.prices import highest_bit

LITERAL, MATCH, REPEAT = 0, 1, 2
FORBIDDEN = 1 << 50
LENGTH_PRICES, OFFSET_PRICES = LONG_ENOUGH + 1, 4 * 26
_NO_WAY = 1 << 60


class Parser:
    """The prices of bytes and of kinds are given for even positions, and then for odd ones."""

    def __init__(self, finder: MatchFinder, ways: int) -> None:
        self.finder, self.ways = finder, ways
        self.byte_prices = new_ints(2 * 256)
        self.kind_prices = new_ints(2 * 6)
        """For a literal, a match and a repeat, first after a literal and then after a match."""
        self.match_lengths = new_ints(LENGTH_PRICES)
        self.repeat_lengths = new_ints(LENGTH_PRICES)
        self.offset_prices = new_ints(OFFSET_PRICES)
        """By the highest bit of `offset + offset_base`, and by its lowest two."""
        self.offset_base = 0
        self.doubling_price = 0
        """What it costs that a run of literals reaches 2, 4, 8 and so on."""

        self.lengths = new_longs(finder.length + 1)
        """The result: where a match begins, its length, and elsewhere 0."""
        self.offsets = new_longs(finder.length + 1)
        """Its offset, or 0 for a repeat."""

        self.totals = new_ints(ways * (finder.length + 1))
        self.last_offsets = new_longs(ways * (finder.length + 1))
        self.runs = new_longs(ways * (finder.length + 1))
        """How many literals a way ends in."""
        self.origins = new_longs(ways * (finder.length + 1))
        """The way that it goes on from, times 4, plus the kind of its last step."""

    @exported
    def parse(self) -> None:
        """Fill `lengths` and `offsets`."""
        end = self.finder.length
        for way in range(self.ways * (end + 1)):
            self.totals[way] = _NO_WAY
        self.totals[0] = 0
        at = 0
        while at < end:
            at += self._go_on_from(at)
        self._trace_back(self._cheapest(end))

    def _go_on_from(self, at: int) -> int:
        """Offer all next steps. Give how far to go on: a very long match is simply taken."""
        longest = self._offer_matches(at, self._cheapest(at))
        byte_price = self.byte_prices[(at & 1) << 8 | self.finder.data[at]]
        for way in range(self.ways * at, self.ways * (at + 1)):
            if self.totals[way] != _NO_WAY:
                run, total = self.runs[way] + 1, self._with(way, at, LITERAL) + byte_price
                if run > 1 and not run & run - 1:
                    total += self.doubling_price
                self._offer(at + 1, total, self.last_offsets[way], run, way << 2 | LITERAL)
                longest = max(longest, self._offer_repeats(at, way))
        return longest if longest >= LONG_ENOUGH else 1

    def _offer_matches(self, at: int, way: int) -> int:
        shortest, longest = 2, 0
        for slot in range(MOST_MATCHES * at, MOST_MATCHES * (at + 1)):
            offset, same = self.finder.matches[slot] >> 8, self.finder.matches[slot] & 255
            if not offset:
                break
            longest = self._same(at, offset) if same == LONG_ENOUGH else same
            kind = 4 * highest_bit(offset + self.offset_base) + (offset & 3)
            total = self._with(way, at, MATCH) + self.offset_prices[kind]
            for length in range(longest if same == LONG_ENOUGH else shortest, longest + 1):
                price = self.match_lengths[min(length, LONG_ENOUGH)]
                self._offer(at + length, total + price, offset, 0, way << 2 | MATCH)
            shortest = max(2, same - 1)  # a farther offset can still be the better one to repeat
        return longest

    def _offer_repeats(self, at: int, way: int) -> int:
        offset, total = self.last_offsets[way], self._with(way, at, REPEAT)
        if not offset or total >= FORBIDDEN:
            return 0
        longest = self._same(at, offset)
        for length in range(longest if longest >= LONG_ENOUGH else 1, longest + 1):
            price = self.repeat_lengths[min(length, LONG_ENOUGH)]
            self._offer(at + length, total + price, offset, 0, way << 2 | REPEAT)
        return longest

    @inlined
    def _with(self, way: int, at: int, kind: int) -> int:
        is_after_a_match = at > 0 and self.runs[way] == 0
        return self.totals[way] + self.kind_prices[6 * (at & 1) + 3 * is_after_a_match + kind]

    @inlined
    def _same(self, at: int, offset: int) -> int:
        end = at
        while end < self.finder.length and self.finder.data[end] == self.finder.data[end - offset]:
            end += 1
        return end - at

    def _offer(self, at: int, total: int, offset: int, run: int, origin: int) -> None:
        """A new way replaces one that ends alike, or else the dearest."""
        rival = self.ways * at
        for way in range(self.ways * at, self.ways * (at + 1)):
            is_alike = self.last_offsets[way] == offset and (self.runs[way] == 0) == (run == 0)
            if is_alike or self.totals[way] == _NO_WAY:
                rival = way
                break
            if self.totals[way] > self.totals[rival]:
                rival = way
        if total < self.totals[rival]:
            self.totals[rival], self.last_offsets[rival] = total, offset
            self.runs[rival], self.origins[rival] = run, origin

    def _cheapest(self, at: int) -> int:
        best = self.ways * at
        for way in range(self.ways * at, self.ways * (at + 1)):
            if self.totals[way] < self.totals[best]:
                best = way
        return best

    def _trace_back(self, way: int) -> None:
        for at in range(self.finder.length):
            self.lengths[at] = self.offsets[at] = 0
        while way:
            origin, kind = self.origins[way] >> 2, self.origins[way] & 3
            at = origin // self.ways
            if kind != LITERAL:
                self.lengths[at] = way // self.ways - at
                self.offsets[at] = self.last_offsets[way] if kind == MATCH else 0
            way = origin
