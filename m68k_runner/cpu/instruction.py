"""As much decoding as it takes to follow the flow of a program."""

from collections.abc import Iterator
from typing import NamedTuple


class Forms:
    """A set of opcodes, each part given as 16 bits with a dot for "either"."""

    def __init__(self, *patterns: str) -> None:
        bits = [pattern.replace(" ", "") for pattern in patterns]
        self._tests = [
            (int(b.replace("0", "1").replace(".", "0"), 2), int(b.replace(".", "0"), 2))
            for b in bits
        ]

    def __contains__(self, opcode: int) -> bool:
        return any(opcode & mask == value for mask, value in self._tests)

    def __iter__(self) -> Iterator[int]:
        for mask, value in self._tests:
            last = value | ~mask & 0xFFFF
            yield from (opcode for opcode in range(value, last + 1) if opcode & mask == value)


RTS = 0x4E75
BRANCH = Forms("0110 .... .... ....")  # bra, bsr, bcc
DBCC = Forms("0101 .... 1100 1...")
JUMP = Forms("0100 1110 1... ....")  # jsr, jmp
CALL = Forms("0110 0001 .... ....", "0100 1110 10.. ....")
RETURNS = Forms("0100 1110 0111 010.", "0100 1110 0111 0111")  # rtd, rts, rtr
FPU = Forms("1111 0010 .... ....")
MOVE16 = Forms("1111 0110 00.. ....")
_CONDITIONAL = Forms("0110 .... .... ....", "0101 .... 11.. ....")  # also scc, dbcc, trapcc
_GOES_AWAY = Forms("0110 0000 .... ....", "0100 1110 11.. ....")  # bra, jmp

# Values of an opcode's low six bits.
_ABSOLUTE_LONG, PC_RELATIVE, IMMEDIATE = 0o71, 0o72, 0o74


def condition(opcode: int) -> int | None:
    """The number of the condition that an instruction tests, from 2 for `hi` to 15 for `le`."""
    number = opcode >> 8 & 15
    return number if opcode in _CONDITIONAL and number >= 2 else None


class Instruction(NamedTuple):
    """An instruction in memory."""

    address: int
    code: bytes

    @property
    def opcode(self) -> int:
        """The first word."""
        return self.word(0)

    @property
    def end(self) -> int:
        """The address of what follows."""
        return self.address + len(self.code)

    @property
    def goes_on(self) -> bool:
        """Whether what follows may be executed next, or when a call returns."""
        return self.opcode not in _GOES_AWAY and self.opcode not in RETURNS

    @property
    def target(self) -> int | None:
        """Where a branch or a jump leads, unless that is computed."""
        if self.opcode in JUMP:
            return self.fixed_address(1)
        if self.opcode not in BRANCH and self.opcode not in DBCC:
            return None
        short = self.signed(1, 1) if self.opcode in BRANCH else 0
        return self.address + 2 + {0: self.signed(2, 2), -1: self.signed(2, 4)}.get(short, short)

    def word(self, index: int) -> int:
        """One of its words."""
        return int.from_bytes(self.code[2 * index : 2 * index + 2])

    def signed(self, offset: int, size: int) -> int:
        """Some of its bytes, as a signed number."""
        return int.from_bytes(self.code[offset : offset + size], signed=True)

    def fixed_address(self, index: int) -> int | None:
        """The address in a `Label` or `Label(pc)` operand that starts at this word."""
        if self.opcode & 0o77 == PC_RELATIVE:
            return self.address + 2 * index + self.signed(2 * index, 2)
        return self.signed(2 * index, 4) if self.opcode & 0o77 == _ABSOLUTE_LONG else None
