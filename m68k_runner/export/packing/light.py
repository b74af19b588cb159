"""Packs with the light method, whose format is described in asm/unpack/light.i."""

from itertools import groupby
from typing import TYPE_CHECKING

from m68k_runner.export.packing.coding.parser import FORBIDDEN, LENGTH_PRICES, OFFSET_PRICES
from m68k_runner.export.packing.coding.tables import BIT
from m68k_runner.export.packing.matching import fill, steps
from m68k_runner.export.packing.payload import Method, Payload

if TYPE_CHECKING:
    from m68k_runner.export.packing.coding.parser import Parser

_CYCLES_FOR_A_BYTE, _CYCLES_FOR_A_BIT, _CYCLES_FOR_AN_UNROLLED_BIT = 36, 86, 56
_WORTH_UNROLLING = 50_000  # bits, which take over half a second


def pack(data: bytes, parser: "Parser") -> Payload:
    """The data must not be empty."""
    _set_the_prices(parser)
    parser.parse()
    out = _Writer()
    costs: list[float] = []
    for is_literal, group in groupby(steps(parser), key=lambda step: not step.length):
        for at, length, offset in [(len(costs), len(list(group)), 0)] if is_literal else group:
            before = out.count
            if at:
                out.bit(offset > 0)
            if offset:
                out.offset(offset)
            out.number(length - (offset > 0))
            if is_literal:
                out.add(data[at : at + length])
            costs += [(out.count - before) / length] * length
    out.bit(True)
    out.offset(0)
    is_unrolled = out.single_bits >= _WORTH_UNROLLING
    for_a_bit = _CYCLES_FOR_AN_UNROLLED_BIT if is_unrolled else _CYCLES_FOR_A_BIT
    cycles = _CYCLES_FOR_A_BYTE * len(data) + for_a_bit * out.single_bits
    stream = bytes(reversed(out.data))
    return Payload(Method.LIGHT, stream, costs, cycles, defines={"UNROLLED": is_unrolled})


def _set_the_prices(parser: "Parser") -> None:
    def number(value: int) -> int:
        return BIT * (2 * max(1, value).bit_length() - 1)

    fill(parser.byte_prices, [8 * BIT] * 512)
    fill(parser.kind_prices, [0, BIT, BIT, BIT + number(1), BIT, FORBIDDEN] * 2)
    fill(parser.match_lengths, [number(length - 1) for length in range(LENGTH_PRICES)])
    fill(parser.repeat_lengths, [number(length) for length in range(LENGTH_PRICES)])
    offsets = [number(1 << kind // 4 >> 8) + 8 * BIT for kind in range(OFFSET_PRICES)]
    fill(parser.offset_prices, offsets)
    parser.offset_base, parser.doubling_price = 256, 2 * BIT


class _Writer:
    def __init__(self) -> None:
        self.data = bytearray()
        self.count = self.single_bits = 0
        """The bits so far: all of them, and those that are not part of a whole byte."""
        self._place = 0  # the byte that takes the single bits

    def add(self, data: bytes) -> None:
        self.data += data
        self.count += 8 * len(data)

    def bit(self, bit: int) -> None:
        if not self.single_bits % 8:
            self._place = len(self.data)
            self.data.append(0)
        self.data[self._place] |= bit << 7 - self.single_bits % 8
        self.count += 1
        self.single_bits += 1

    def number(self, value: int) -> None:
        for place in reversed(range(value.bit_length() - 1)):
            self.bit(1)
            self.bit(value >> place & 1)
        self.bit(0)

    def offset(self, offset: int) -> None:
        self.number((offset >> 8) + 1)
        self.add(bytes([offset & 255]))
