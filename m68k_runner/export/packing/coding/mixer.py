"""Guesses the bits of a literal byte, exactly as asm/unpack/mixer.i does."""

from m68k_runner.compiled import inlined, new_ints, new_words
from m68k_runner.export.packing.coding.tables import CERTAIN

MOST_CONTEXTS = 24
LARGEST_TABLE = 1 << 20
ODD = 0x200
_SCALE = 47  # with so many bits, a reciprocal gives the exact quotient of any 31-bit number


class Mixer:
    """The first fields are the model, under the names that they have in mixer.i."""

    def __init__(self) -> None:
        self.ignored = new_ints(MOST_CONTEXTS)
        self.contexts = self.divisor = self.table = self.rate = self.decay = self.boost = 0
        self.votes = new_words(LARGEST_TABLE // 2)
        self.voters = new_ints(MOST_CONTEXTS)
        """Where the votes for the present bit are."""
        self.reciprocals = new_ints(16)

    def forget(self) -> None:
        """Start again, with the model as it is now."""
        for slot in range(self.table >> 1):
            self.votes[slot] = 0
        for place in range(16 if self.contexts else 0):
            self.reciprocals[place] = (1 << _SCALE) // self._divisor(place) + 1

    @inlined
    def chance(self, history: int, place: int) -> int:
        """Give the chance of a 1. `place` is the bit's number, plus 8 at an odd address."""
        divisor, reciprocal = self._divisor(place), self.reciprocals[place]
        total, last_slot = 0, (self.table >> 1) - 1
        for context in range(self.contexts):
            value = (history | self.ignored[context]) >> 1
            quotient = value * reciprocal >> _SCALE
            slot = (quotient << 16 | value - quotient * divisor) & last_slot
            self.voters[context] = slot
            total += self.votes[slot]
        size = (~total if total & 0x8000 else total) & 0x7FFF
        unlikely = ((size << 6 & 0xFFFF | size >> 10) >> 2 ^ 0x7FFF) >> (size >> 10)
        return unlikely if total & 0x8000 else -unlikely & CERTAIN - 1

    @inlined
    def learn(self, chance: int, bit: int) -> None:
        """Correct the votes that gave the last chance."""
        error = (chance - bit * CERTAIN >> 1 + self.rate) + self.boost - 2 * bit * self.boost
        for context in range(self.contexts):
            slot = self.voters[context]
            vote = self.votes[slot]
            change = ((vote + error + 0x8000 & 0xFFFF) - 0x8000) >> self.decay
            self.votes[slot] = vote - change & 0xFFFF

    @inlined
    def _divisor(self, place: int) -> int:
        return self.divisor | (place >> 3) * ODD | place & 7
