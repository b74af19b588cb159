"""Goes through the bits of the strong method in the unpacker's order, and prices each.

The nodes are those of asm/unpack/matches.i.
"""

from m68k_runner.compiled import Bytes, exported, inlined, new_ints, new_longs, new_words
from m68k_runner.export.packing.coding.encoder import encode
from m68k_runner.export.packing.coding.mixer import ODD, Mixer
from m68k_runner.export.packing.coding.parser import FORBIDDEN, Parser
from m68k_runner.export.packing.coding.prices import logarithm
from m68k_runner.export.packing.coding.tables import BIT, CERTAIN

AFTER_A_MATCH, REPEATS, OFFSETS, LENGTHS, BYTES, NODES = 2, 4, 56, 108, 256, 2 * ODD
_COARSE = 3  # the low bits of a chance that hardly change its price, unless it is small


class Predictor:
    """It takes the data and the matches from a parser."""

    def __init__(self, parser: Parser) -> None:
        self.parser = parser
        self.mixer = Mixer()
        self.has_matches = self.sees_the_match = False
        self.node_rate = 4
        self.nodes = new_words(NODES)
        self.price = 0
        self.prices = new_words(CERTAIN >> _COARSE)

        self.is_recording = False
        """Whether to fill in all that follows, which is slower."""
        self.count = 0
        self.guesses = new_longs(0)
        """For each bit, `chance << 1 | bit`. The caller makes room for `count` of them."""
        self.tallies = new_ints(2 * NODES)
        """How often each node has seen a 0 and a 1."""
        self.byte_tallies = new_ints(2 * 256)
        self.costs = new_longs(parser.finder.length + 1)
        """The price of the literal or the match that begins at each position."""

    @exported
    def run(self) -> int:
        """Give the price of the whole payload, and set `count`."""
        self._forget()
        at = history = state = offset = 0
        while at < self.parser.finder.length:
            before, half = self.price, (at & 1) * ODD
            length = self.parser.lengths[at] if self.has_matches else 0
            if self.has_matches:
                self._node(half + state, length != 0)
            if length:
                offset = self.parser.offsets[at] or offset
                self._match(half + state + 1, self.parser.offsets[at], length)
            else:
                if self.sees_the_match:
                    matching = self.parser.finder.data[at - offset] if offset else 0
                    history = matching << 24 | history & 0xFFFFFF
                self._literal(at, history)
            self.costs[at] = self.price - before & 0xFFFFFFFF
            state, end = AFTER_A_MATCH if length else 0, at + max(1, length)
            for passed in range(max(at, end - 3), end):
                history = (history | self.parser.finder.data[passed]) << 8 & 0xFFFFFFFF
            at = end
        return self.price

    @exported
    def encode(self, stream: Bytes) -> int:
        """Write the guesses of a recorded run down. See `encoder.encode`."""
        return encode(self.guesses, self.count, stream)

    def _forget(self) -> None:
        if not self.prices[1]:
            for step in range(CERTAIN >> _COARSE):
                self.prices[step] = 16 * BIT - logarithm((2 * step + 1) << _COARSE - 1)
        self.mixer.forget()
        self.price = self.count = 0
        for node in range(NODES):
            self.nodes[node] = CERTAIN // 2
            self.tallies[2 * node] = self.tallies[2 * node + 1] = 0
        for byte in range(2 * 256):
            self.byte_tallies[byte] = 0

    def _literal(self, at: int, history: int) -> None:
        byte = self.parser.finder.data[at]
        self.byte_tallies[(at & 1) << 8 | byte] += 1
        for place in range(7, -1, -1):
            bit = byte >> place & 1
            if self.mixer.contexts:
                chance = self.mixer.chance(history, 8 * (at & 1) + place)
                self._pay(chance, bit)
                self.mixer.learn(chance, bit)
                history |= bit << place
            else:
                self._node((at & 1) * ODD + BYTES + ((256 | byte) >> place + 1), bit)

    def _match(self, node: int, offset: int, length: int) -> None:
        self._node(node, offset == 0)
        if offset:
            self._number(OFFSETS, offset)
        self._number(LENGTHS if offset else REPEATS, length)

    def _number(self, node: int, number: int) -> None:
        while number > 1:
            self._node(node, 1)
            self._node(node + 1, number & 1)
            node, number = node + 2, number >> 1
        self._node(node, 0)

    @inlined
    def _node(self, node: int, bit: int) -> None:
        chance = self.nodes[node]
        self._pay(chance, bit)
        self.nodes[node] = chance - (chance - bit * CERTAIN >> self.node_rate) - bit
        self.tallies[2 * node + bit] += 1

    @inlined
    def _pay(self, chance: int, bit: int) -> None:
        if chance:
            self.price += self.prices[(chance if bit else CERTAIN - chance) >> _COARSE]
        else:  # the mixer was too sure to be written down
            self.price = FORBIDDEN
        if self.is_recording:
            self.guesses[self.count] = chance << 1 | bit
        self.count += 1
