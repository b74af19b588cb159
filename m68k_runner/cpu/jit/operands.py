"""What the decoder makes of an instruction. Each operand is equal only to itself."""

from dataclasses import dataclass
from typing import NamedTuple

A0, SP = 8, 15


@dataclass(frozen=True, eq=False)
class Register:
    """0 to 7 are d0 to d7, and 8 to 15 are a0 to a7."""

    number: int


@dataclass(frozen=True, eq=False)
class Literal:
    """A signed number in the instruction."""

    value: int
    span: range = range(0)
    """Its bytes, if it has them to itself and any value in them leaves the same instruction."""


class Index(NamedTuple):
    """The likes of `d3.w*4`."""

    register: int
    size: int
    shift: int


@dataclass(frozen=True, eq=False)
class Address:
    """Every mode that only computes an address: `([base + displacement + index] + outer)`."""

    base: int | None = None
    """A register."""
    displacement: Literal = Literal(0)
    origin: int = 0
    """The value of the pc, in a mode that is relative to it."""
    index: Index | None = None
    outer: Literal | None = None
    """None unless the mode is memory-indirect."""
    index_is_outer: bool = False


@dataclass(frozen=True, eq=False)
class Stepping:
    """`(an)+` or `-(an)`."""

    register: int
    forwards: bool


Operand = Register | Literal | Address | Stepping


class Decoded(NamedTuple):
    """One instruction."""

    address: int
    code: bytes
    name: str
    size: int
    operands: tuple[Operand | int, ...]
    """A plain number is a condition, a list of registers, or the like."""
    cycles: int
    """A rough figure, without its accesses to memory."""

    @property
    def end(self) -> int:
        """The address of what follows."""
        return self.address + len(self.code)
