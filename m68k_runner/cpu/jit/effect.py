"""What one instruction does, and the words in which `semantics` says so."""

from collections.abc import Container, Sequence
from typing import NamedTuple

from m68k_runner.cpu.jit.operands import (
    A0,
    SP,
    Address,
    Decoded,
    Literal,
    Operand,
    Register,
    Stepping,
)
from m68k_runner.cpu.jit.state import CARRY, EXTEND, LESS, NONZERO, SIGN
from m68k_runner.cpu.jit.values import Value, constant

NO, YES = constant(0), constant(1)
_ACCESS_CYCLES = 3


class Transfer(NamedTuple):
    """A read or a write of memory. No instruction reads what it has written."""

    write: bool
    address: Value
    size: int
    value: Value
    variables: Sequence[Value]
    """As they are by then, for the report if it fails."""
    when: Value = YES
    """If this is 0, the write is of what is there already, and must not fail."""
    downwards: bool = False
    """Whether the low word of a long goes first, as on machine68k, so that it fails alike."""


class Trap(NamedTuple):
    """An exception, on a condition."""

    when: Value
    vector: int
    variables: Sequence[Value]


class Jump(NamedTuple):
    """A way on, other than to the next instruction."""

    when: Value
    target: Value
    variables: Sequence[Value]
    is_branch: bool
    """Whether the target is relative. The host is asked about all others."""


class Effect:
    """A value that is read has its operand in the low bytes, and anything in the others."""

    def __init__(
        self, instruction: Decoded, variables: Sequence[Value], patched: Container[int]
    ) -> None:
        self.instruction, self.size = instruction, instruction.size
        self.variables = list(variables)
        self.steps: list[Transfer | Trap] = []
        self.jump: Jump | None = None
        self.unfixed: set[int] = set()
        """The instruction's bytes that it reads afresh each time, because they get `patched`."""
        self._patched = patched
        self._addresses: dict[Operand, Value] = {}

    @property
    def cycles(self) -> int:
        """A rough figure."""
        transfers = sum(isinstance(step, Transfer) for step in self.steps)
        return self.instruction.cycles + _ACCESS_CYCLES * transfers

    def __getitem__(self, variable: int) -> Value:
        return self.variables[variable]

    def __setitem__(self, variable: int, value: Value) -> None:
        self.variables[variable] = value

    # Operands

    def read(self, operand: Operand, size: int = 0) -> Value:
        """Here and below, the size is the instruction's unless given."""
        if isinstance(operand, Register):
            return self[operand.number]
        if not isinstance(operand, Literal):
            return self.load(self.address(operand, size), size)
        span = operand.span
        if not any(address in self._patched for address in span):
            return constant(operand.value)
        self.unfixed.update(span)
        return self.load(constant(span.start), len(span)).signed(len(span))

    def write(self, operand: Operand, value: Value, size: int = 0) -> None:
        """A data register keeps its other bytes. An address register takes all of the value."""
        size = size or self.size
        if not isinstance(operand, Register):
            self.store(self.address(operand, size), value, size)
        elif size == 4 or operand.number >= A0:
            self[operand.number] = value
        else:
            self[operand.number] = self[operand.number] & -1 << 8 * size | value.unsigned(size)

    def address(self, operand: Operand, size: int = 0) -> Value:
        """Where an operand is. Its register is stepped, and its pointer read, only once."""
        if operand not in self._addresses:
            if isinstance(operand, Stepping):
                self._addresses[operand] = self.step(operand, size or self.size)
            else:
                assert isinstance(operand, Address)
                self._addresses[operand] = self._compute(operand)
        return self._addresses[operand]

    def step(self, operand: Stepping, size: int) -> Value:
        """The next address of `(an)+` or `-(an)`. The stack pointer stays even."""
        register = operand.register
        before, stride = self[register], 2 if (register, size) == (SP, 1) else size
        self[register] = before + (stride if operand.forwards else -stride)
        return before if operand.forwards else self[register]

    def _compute(self, mode: Address) -> Value:
        base = NO if mode.base is None else self[mode.base]
        displacement, index = self.read(mode.displacement) + mode.origin, NO
        if mode.index:
            index = self[mode.index.register].signed(mode.index.size) << mode.index.shift
        if mode.outer is None:
            return base + index + displacement
        inner, outer = (NO, index) if mode.index_is_outer else (index, NO)
        return self.load(base + inner + displacement, 4) + outer + self.read(mode.outer)

    # Memory

    def load(self, address: Value, size: int = 0) -> Value:
        """The other bytes are zero."""
        size = size or self.size
        value = Value("load", (), (1 << 8 * size) - 1)
        self.steps.append(Transfer(False, address, size, value, tuple(self.variables)))
        return value

    def store(
        self,
        address: Value,
        value: Value,
        size: int = 0,
        when: Value = YES,
        downwards: bool = False,
    ) -> None:
        """The value's low bytes."""
        size, variables = size or self.size, tuple(self.variables)
        self.steps.append(Transfer(True, address, size, value, variables, when, downwards))

    def push(self, value: Value) -> None:
        """A long."""
        self.store(self.step(Stepping(SP, forwards=False), 4), value, 4)

    def pop(self, size: int = 4) -> Value:
        """A long or a word."""
        return self.load(self.step(Stepping(SP, forwards=True), size), size)

    # Flags, each as 1 or 0

    @property
    def n(self) -> Value:
        """Negative."""
        return self[SIGN].less(0)

    @property
    def z(self) -> Value:
        """Zero."""
        return self[NONZERO].equals(0)

    @property
    def v(self) -> Value:
        """Overflow."""
        return self[LESS] ^ self.n

    @property
    def ccr(self) -> Value:
        """All five."""
        return self[EXTEND] << 4 | self.n << 3 | self.z << 2 | self.v << 1 | self[CARRY]

    @ccr.setter
    def ccr(self, value: Value) -> None:
        self.set_flags(value << 28, 4, v=value >> 1 & 1, c=value & 1)
        self[NONZERO], self[EXTEND] = ~value & 4, value >> 4 & 1

    def set_flags(self, result: Value, size: int = 0, v: Value = NO, c: Value = NO) -> None:
        """N and Z by a result, and V and C as given."""
        self[SIGN] = self[NONZERO] = result.at_top(size or self.size)
        self[LESS], self[CARRY] = self.n ^ v, c

    def result(self, operand: Operand, value: Value, size: int = 0) -> None:
        """Write, with the flags of a move."""
        self.write(operand, value, size)
        self.set_flags(value, size)

    # Flow

    def trap(self, vector: int, when: Value = YES) -> None:
        """Raise an exception."""
        self.steps.append(Trap(when, vector, tuple(self.variables)))

    def go(self, target: Value, when: Value = YES, is_branch: bool = False) -> None:
        """Variables that are set after this change only if the jump is not taken."""
        self.jump = Jump(when, target, tuple(self.variables), is_branch)
