"""Logic, single bits and bit fields."""

from m68k_runner.cpu.jit.effect import NO, YES, Effect
from m68k_runner.cpu.jit.operands import Operand, Register
from m68k_runner.cpu.jit.state import CARRY, NONZERO
from m68k_runner.cpu.jit.values import Value


def and_(cpu: Effect, source: Operand, target: Operand) -> None:
    value = cpu.read(source) & cpu.read(target)
    cpu.set_flags(value)
    cpu.write(target, value)


def or_(cpu: Effect, source: Operand, target: Operand) -> None:
    cpu.result(target, cpu.read(source) | cpu.read(target))


def eor(cpu: Effect, source: Operand, target: Operand) -> None:
    cpu.result(target, cpu.read(source) ^ cpu.read(target))


def not_(cpu: Effect, target: Operand) -> None:
    cpu.result(target, ~cpu.read(target))


def tas(cpu: Effect, target: Operand) -> None:
    value = cpu.read(target)
    cpu.set_flags(value)
    cpu.write(target, value | 0x80)


def btst(cpu: Effect, number: Operand, target: Operand) -> tuple[Value, Value, int]:
    """Gives the operand, the bit and the size, for the three that go on to change it."""
    size = 4 if isinstance(target, Register) else 1
    bit = YES << (cpu.read(number) & 8 * size - 1)
    value = cpu.read(target)
    cpu[NONZERO] = value & bit
    return value, bit, size


def bchg(cpu: Effect, number: Operand, target: Operand) -> None:
    value, bit, size = btst(cpu, number, target)
    cpu.write(target, value ^ bit, size)


def bclr(cpu: Effect, number: Operand, target: Operand) -> None:
    value, bit, size = btst(cpu, number, target)
    cpu.write(target, value & ~bit, size)


def bset(cpu: Effect, number: Operand, target: Operand) -> None:
    value, bit, size = btst(cpu, number, target)
    cpu.write(target, value | bit, size)


def bftst(cpu: Effect, *field: Operand) -> None:
    _Field(cpu, *field)


def bfextu(cpu: Effect, base: Operand, offset: Operand, width: Operand, target: Register) -> None:
    field = _Field(cpu, base, offset, width)
    cpu.write(target, field.window >> field.spare)


def bfexts(cpu: Effect, base: Operand, offset: Operand, width: Operand, target: Register) -> None:
    field = _Field(cpu, base, offset, width)
    cpu.write(target, field.window.shifted_with_sign(field.spare))


def bfffo(cpu: Effect, base: Operand, offset: Operand, width: Operand, target: Register) -> None:
    field = _Field(cpu, base, offset, width)
    cpu.write(target, field.offset + (field.window | ~field.mask).leading_zeros())


def bfchg(cpu: Effect, *operands: Operand) -> None:
    field = _Field(cpu, *operands)
    field.replace(~field.window)


def bfclr(cpu: Effect, *field: Operand) -> None:
    _Field(cpu, *field).replace(NO)


def bfset(cpu: Effect, *field: Operand) -> None:
    _Field(cpu, *field).replace(~NO)


def bfins(cpu: Effect, base: Operand, offset: Operand, width: Operand, source: Register) -> None:
    new = cpu.read(source) << (0 - cpu.read(width) & 31)
    if not isinstance(base, Register):  # N and Z come between finding the field and reading it
        cpu.address(base)
        cpu.set_flags(new, v=cpu.v, c=cpu[CARRY])
    field = _Field(cpu, base, offset, width)
    cpu.set_flags(new)
    field.replace(new)


class _Field:
    """Reads a bit field, and sets the flags by it. In a register, a field wraps round."""

    def __init__(self, cpu: Effect, base: Operand, offset: Operand, width: Operand) -> None:
        self._cpu, self._base = cpu, base
        self.offset = cpu.read(offset)
        self.spare = 0 - cpu.read(width) & 31
        """32 less the width."""
        self.mask = ~NO << self.spare
        if isinstance(base, Register):
            self.offset &= 31
            window = cpu.read(base).rotated(self.offset, left=True)
        else:
            window = self._load()
        self.window = window
        """32 bits, from the field's first on."""
        cpu.set_flags(window & self.mask)

    def replace(self, new: Value) -> None:
        """By the top bits of a value."""
        cpu, flips = self._cpu, (self.window ^ new) & self.mask
        if isinstance(self._base, Register):
            cpu.write(self._base, cpu.read(self._base) ^ flips.rotated(self.offset, left=False))
            return
        first = self._first ^ flips >> self._skipped
        cpu.store(self._address, first)
        if self._spills.known != 0:
            last = self._spills.choose(self._last ^ flips << 8 - self._skipped, first)
            cpu.store(self._address + self._spills + 3, last, 1)

    def _load(self) -> Value:
        """A long, and a fifth byte. Where there is none, the fourth stands in for it."""
        cpu = self._cpu
        self._address = cpu.address(self._base) + self.offset.shifted_with_sign(3)
        self._skipped = self.offset & 7
        self._spills = (self._skipped.below(self.spare + 1)) ^ 1
        self._first, self._last = cpu.load(self._address), NO
        if self._spills.known != 0:
            self._last = cpu.load(self._address + self._spills + 3, 1)
        return self._first << self._skipped | self._last >> 8 - self._skipped
