"""Prices and packs some data with the strong method, for a given model."""

from functools import cache
from typing import TYPE_CHECKING

from m68k_runner.compiled import new_bytes, new_longs
from m68k_runner.export.packing.coding.mixer import MOST_CONTEXTS, ODD
from m68k_runner.export.packing.coding.parser import LENGTH_PRICES, OFFSET_PRICES
from m68k_runner.export.packing.coding.predictor import (
    AFTER_A_MATCH,
    LENGTHS,
    NODES,
    OFFSETS,
    REPEATS,
)
from m68k_runner.export.packing.coding.prices import logarithm
from m68k_runner.export.packing.coding.tables import BIT
from m68k_runner.export.packing.matching import fill, steps
from m68k_runner.export.packing.model import Model
from m68k_runner.export.packing.payload import Method, Payload
from m68k_runner.machines.a500.core import load_extension
from m68k_runner.program.hunks import longs

if TYPE_CHECKING:
    from m68k_runner.export.packing.coding.parser import Parser
    from m68k_runner.export.packing.coding.predictor import Predictor

NODES_BYTES = 2 * NODES
# A 68000's cycles, fitted to runs of the unpacker and rounded up.
_MIXED_BIT, _CONTEXT, _NODE_BIT, _NODE_BIT_BESIDE_A_MIXER = 314, 277, 296, 330
_MIXED_BIT_BESIDE_NODES, _COPIED_BYTE, _COPIED_BYTE_BESIDE_A_MIXER = 348, 33, 69
_MATCHES_BYTES = 150  # what matches.i adds to the unpacker


class Strong:
    """Without `has_matches`, every byte is a literal. Otherwise, call `parse` first."""

    def __init__(self, parser: "Parser", table_bytes: int, *, has_matches: bool) -> None:
        self._parser, self.has_matches = parser, has_matches
        self._predictor: Predictor = load_extension().Predictor(parser)
        self._predictor.has_matches, self._predictor.mixer.table = has_matches, table_bytes
        self._literals, self._node_bits = parser.finder.length, 0

    def size(self, model: Model) -> float:
        """Give the bytes of the payload, and those that this choice adds to the unpacker."""
        predictor, mixer = self._predictor, self._predictor.mixer
        mixer.contexts, mixer.divisor = len(model.contexts), model.divisor
        mixer.rate, mixer.decay, mixer.boost = model.rate, model.decay, model.boost
        predictor.node_rate = model.node_rate
        predictor.sees_the_match = model.sees_the_match
        fill(mixer.ignored, model.ignored + [0] * (MOST_CONTEXTS - mixer.contexts))
        return predictor.run() / (8 * BIT) + model.extra_bytes + _MATCHES_BYTES * self.has_matches

    def work(self, model: Model) -> int:
        """Give a measure of the time that `size` takes."""
        return 8 * self._literals * (len(model.contexts) + 2) + self._node_bits

    def cycles(self, contexts: int) -> int:
        """Estimate how long a 68000 takes to unpack this."""
        bits, copied = 8 * self._literals, self._parser.finder.length - self._literals
        if not self.has_matches:
            return bits * (_MIXED_BIT + _CONTEXT * contexts)
        if not contexts:
            return _NODE_BIT * (bits + self._node_bits) + _COPIED_BYTE * copied
        matches = _NODE_BIT_BESIDE_A_MIXER * self._node_bits + _COPIED_BYTE_BESIDE_A_MIXER * copied
        return bits * (_MIXED_BIT_BESIDE_NODES + _CONTEXT * contexts) + matches

    def most_contexts(self, cycles: float) -> int:
        """Say how many contexts there is time for."""
        return max((n for n in range(MOST_CONTEXTS + 1) if self.cycles(n) <= cycles), default=0)

    def parse(self, literal_factor: float = 1.0) -> None:
        """Choose the matches again, at the prices that the last choice has led to.

        The factor says how much of the price of its frequency a literal costs.
        """
        self._set_the_prices(literal_factor)
        self._parser.parse()
        self._count()

    @property
    def matches(self) -> tuple[bytes, bytes]:
        """A copy of the last choice of matches, which can be put back."""
        return bytes(self._parser.lengths), bytes(self._parser.offsets)

    @matches.setter
    def matches(self, kept: tuple[bytes, bytes]) -> None:
        memoryview(self._parser.lengths).cast("B")[:] = kept[0]
        memoryview(self._parser.offsets).cast("B")[:] = kept[1]
        self._count()

    def _count(self) -> None:
        self.size(Model(()))
        self._literals = sum(memoryview(self._predictor.byte_tallies))
        self._node_bits = self._predictor.count - 8 * self._literals

    def payload(self, model: Model) -> Payload:
        """Pack the data."""
        predictor, count = self._predictor, self._node_bits + 8 * self._literals
        predictor.guesses, predictor.is_recording = new_longs(count + 1), True
        self.size(model)
        predictor.is_recording = False
        stream = new_bytes(2 * count + 4)
        length = predictor.encode(stream)
        contexts = len(model.contexts)
        table = predictor.mixer.table * bool(contexts)
        defines = {"CONTEXTS": contexts, "MATCHES": self.has_matches, "TABLE": table}
        defines |= {"DIVISOR": model.divisor, "RATE": model.rate, "DECAY": model.decay}
        defines |= {"BOOST": model.boost, "NODE_RATE": model.node_rate}
        defines |= {"SEES_THE_MATCH": model.sees_the_match}
        return Payload(
            *(Method.STRONG, stream[:length].tobytes(), self._bits(), self.cycles(contexts)),
            model=longs(*model.ignored),
            table_bytes=table + NODES_BYTES * self.has_matches,
            defines=defines,
        )

    def _bits(self) -> list[float]:
        costs = memoryview(self._predictor.costs)
        if not self.has_matches:
            return [cost / BIT for cost in costs[:-1]]
        spans = ((at, length or 1) for at, length, _ in steps(self._parser))
        return [bits for at, length in spans for bits in [costs[at] / BIT / length] * length]

    def _set_the_prices(self, literal_factor: float) -> None:
        """With no tallies as yet, each choice costs a bit and each byte costs eight."""
        parser = self._parser
        tallies, bytes_seen = list(self._predictor.tallies), list(self._predictor.byte_tallies)

        @cache
        def bit(node: int, value: int) -> int:
            both = tallies[2 * node] + tallies[2 * node + 1]
            return logarithm(2 * both + 2) - logarithm(2 * tallies[2 * node + value] + 1)

        def number(node: int, value: int, known_bits: int = 8) -> int:
            places = range(max(1, value).bit_length() - 1)
            digits = (
                bit(node + 2 * n + 1, value >> n & 1) if n < known_bits else BIT for n in places
            )
            announcements = (bit(node + 2 * n, 1) for n in places)
            return sum(digits) + sum(announcements) + bit(node + 2 * len(places), 0)

        def byte(index: int) -> int:
            price = all_bytes[index >> 8] - logarithm(2 * bytes_seen[index] + 1)
            return int(literal_factor * price)

        all_bytes = [logarithm(2 * sum(bytes_seen[at : at + 256]) + 256) for at in (0, 256)]
        fill(parser.byte_prices, map(byte, range(512)))
        nodes = (half + state for half in (0, ODD) for state in (0, AFTER_A_MATCH))
        kinds = ((bit(n, 0), bit(n, 1) + bit(n + 1, 0), bit(n, 1) + bit(n + 1, 1)) for n in nodes)
        fill(parser.kind_prices, (price for three in kinds for price in three))
        fill(parser.match_lengths, (number(LENGTHS, n) for n in range(LENGTH_PRICES)))
        fill(parser.repeat_lengths, (number(REPEATS, n) for n in range(LENGTH_PRICES)))
        offsets = [
            1 << kind // 4 | kind & 3 & (1 << kind // 4) - 1 for kind in range(OFFSET_PRICES)
        ]
        fill(parser.offset_prices, (number(OFFSETS, n, 2) for n in offsets))
        parser.offset_base = parser.doubling_price = 0
