"""The CPU's variables: sixteen registers, then five for the flags.

The flags are kept in the forms that are cheapest to make:

    SIGN     N is its top bit            NONZERO   Z is set if it is zero
    LESS     N xor V, as 1 or 0          CARRY, EXTEND   C and X, as 1 or 0
"""

from collections.abc import Iterator, Sequence

from m68k_runner.cpu.jit.values import LONG, Value

SIGN, NONZERO, LESS, CARRY, EXTEND = FLAGS = range(16, 21)
VARIABLES = tuple(
    Value("variable", (), 1 if index >= LESS else LONG, number=index) for index in range(FLAGS.stop)
)
"""Each as it is at the start of an instruction, or of a block."""
EVERYTHING = (1 << len(VARIABLES)) - 1


def members(variables: int) -> Iterator[int]:
    """The indices in a set of variables, which is a number with a bit for each."""
    return (index for index in range(variables.bit_length()) if variables >> index & 1)


def changed(now: Sequence[Value], before: Sequence[Value] = VARIABLES) -> int:
    """The set of variables that differ."""
    return sum(1 << index for index, value in enumerate(now) if value is not before[index])


def flags_of(ccr: int) -> list[int]:
    """The last five variables."""
    return [(ccr & 8) << 28, ~ccr & 4, (ccr >> 3 ^ ccr >> 1) & 1, ccr & 1, ccr >> 4 & 1]


def ccr_of(sign: int, nonzero: int, less: int, carry: int, extend: int) -> int:
    """The way back."""
    return extend << 4 | sign >> 31 << 3 | (not nonzero) << 2 | (less ^ sign >> 31) << 1 | carry
