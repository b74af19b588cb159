"""What the compiled parts of the packer look up."""

from decimal import Decimal
from itertools import pairwise

BIT = 1 << 12
"""The price of one bit."""
CERTAIN = 1 << 16
"""A chance is a share of this."""
_STEPS = 64


def logarithms() -> list[int]:
    """Give the price of log2(1 + n / 1024) for each n.

    A C library's logarithms can differ in their last bit, and that could change a packed file.
    """
    two, between = Decimal(2).ln(), 1024 // _STEPS
    exact = [int((1 + Decimal(n) / _STEPS).ln() / two * BIT * between) for n in range(_STEPS + 1)]
    return [
        (low * (between - n) + high * n) // between**2
        for low, high in pairwise(exact)
        for n in range(between)
    ]
