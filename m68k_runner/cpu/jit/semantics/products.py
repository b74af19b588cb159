"""Multiplying and dividing."""

from m68k_runner.cpu.jit.effect import NO, Effect
from m68k_runner.cpu.jit.operands import Operand, Register
from m68k_runner.cpu.jit.state import NONZERO, SIGN
from m68k_runner.cpu.jit.values import Value

_DIVISION_BY_ZERO = 5


def mulu(cpu: Effect, source: Operand, target: Register) -> None:
    cpu.result(target, cpu.read(source).unsigned(2) * cpu.read(target).unsigned(2), 4)


def muls(cpu: Effect, source: Operand, target: Register) -> None:
    cpu.result(target, cpu.read(source).signed(2) * cpu.read(target).signed(2), 4)


def mul32(cpu: Effect, source: Operand, target: Register, signed: bool) -> None:
    a, b = cpu.read(source), cpu.read(target)
    low = a * b
    cpu.write(target, low)
    cpu.set_flags(low, v=low.widened(signed).differs(a.widened(signed) * b.widened(signed)))


def mul64(cpu: Effect, source: Operand, high: Register, low: Register, signed: bool) -> None:
    product = cpu.read(source).widened(signed) * cpu.read(low).widened(signed)
    cpu.result(high, (product >> 32).narrowed())
    cpu.write(low, product.narrowed())
    cpu[NONZERO] |= cpu.read(low)


def div16(cpu: Effect, source: Operand, target: Register, signed: bool) -> None:
    extend = Value.signed if signed else Value.unsigned
    dividend = cpu.read(target)
    quotient, rest, _ = _divide(cpu, dividend, extend(cpu.read(source), 2), signed)
    overflow = extend(quotient, 2).differs(quotient)
    cpu.write(target, overflow.choose(dividend, rest << 16 | quotient.unsigned(2)), 4)
    _set_flags(cpu, quotient.at_top(2), overflow)


def div32(cpu: Effect, source: Operand, high: Register, low: Register, signed: bool) -> None:
    _write_both(cpu, high, low, *_divide(cpu, cpu.read(low), cpu.read(source), signed))


def div64(cpu: Effect, source: Operand, high: Register, low: Register, signed: bool) -> None:
    dividend = cpu.read(high).widened() << 32 | cpu.read(low)
    quotient, rest, _ = _divide(cpu, dividend, cpu.read(source).widened(signed), signed)
    overflow = quotient.narrowed().widened(signed).differs(quotient)
    _write_both(cpu, high, low, quotient.narrowed(), rest.narrowed(), overflow)


def _divide(
    cpu: Effect, dividend: Value, divisor: Value, signed: bool
) -> tuple[Value, Value, Value]:
    """Quotient, remainder, and whether this is the lowest number by -1: its own quotient here."""
    cpu.trap(_DIVISION_BY_ZERO, divisor.equals(0))
    lowest = 1 << (63 if dividend.wide else 31)
    too_large = dividend.equals(lowest) & divisor.equals(-1) if signed else NO
    quotient = dividend.divided(too_large.choose(1, divisor), signed)
    return quotient, dividend - quotient * divisor, too_large


def _write_both(
    cpu: Effect, high: Register, low: Register, quotient: Value, rest: Value, overflow: Value
) -> None:
    """If the two are one register, it gets the quotient."""
    before = cpu.read(low)
    cpu.write(high, overflow.choose(cpu.read(high), rest))
    cpu.write(low, overflow.choose(before, quotient))
    _set_flags(cpu, quotient, overflow)


def _set_flags(cpu: Effect, quotient: Value, overflow: Value) -> None:
    """On overflow, N and Z stay."""
    nonzero = overflow.choose(cpu[NONZERO], quotient)
    cpu.set_flags(overflow.choose(cpu[SIGN], quotient), 4, v=overflow)
    cpu[NONZERO] = nonzero
