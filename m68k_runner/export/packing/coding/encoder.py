"""Makes the number that asm/unpack/decode.i takes apart. It has to start with the last bit."""

from m68k_runner.compiled import Bytes, Longs
from m68k_runner.export.packing.coding.tables import CERTAIN

_LEAST = 1 << 24


def encode(guesses: Longs, count: int, stream: Bytes) -> int:
    """Fill a stream that has two bytes for each guess and four more. Give how many are used.

    The unpacker reads backwards, so the bytes come out in the right order.
    """
    state, size = _LEAST, 0
    for index in range(count - 1, -1, -1):
        chance, bit = guesses[index] >> 1, guesses[index] & 1
        share = chance if bit else CERTAIN - chance
        while state >= share << 16:
            stream[size] = state & 255
            state, size = state >> 8, size + 1
        state = (state // share << 16) + state % share + (0 if bit else chance)
    for place in range(4):
        stream[size + place] = state >> 24 - 8 * place & 255
    return size + 4
