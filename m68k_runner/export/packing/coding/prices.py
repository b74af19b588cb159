"""Turns chances and counts into prices."""

from m68k_runner.compiled import Words, inlined, new_words
from m68k_runner.export.packing.coding.tables import BIT, logarithms

_LOGARITHMS: Words = new_words(logarithms())


@inlined
def highest_bit(number: int) -> int:
    """Give the place of the highest 1 in a number from 1 up."""
    place = 0
    while number >> place + 4:
        place += 4
    while number >> place + 1:
        place += 1
    return place


def logarithm(number: int) -> int:
    """Give the price of one choice among so many."""
    place = highest_bit(number)
    return BIT * place + _LOGARITHMS[number << 10 >> place & 1023]
