"""Shifts and rotations. A count is from 0 to 63; one of 0 leaves X alone."""

from m68k_runner.cpu.jit.effect import NO, Effect
from m68k_runner.cpu.jit.operands import Operand
from m68k_runner.cpu.jit.state import CARRY, EXTEND
from m68k_runner.cpu.jit.values import Value

_FILLING = {1: 0x01010101, 2: 0x00010001, 4: 1}


def lsl(cpu: Effect, places: Operand, target: Operand) -> None:
    _shift_left(cpu, cpu.read(places) & 63, target, cpu.read(target), NO)


def asl(cpu: Effect, places: Operand, target: Operand) -> None:
    """V is set if the sign changes at any time."""
    count, value = cpu.read(places) & 63, cpu.read(target)
    exact = value.at_top(cpu.size).widened(signed=True) << count.below(32).choose(count, 32)
    _shift_left(cpu, count, target, value, exact.narrowed().widened(signed=True).differs(exact))


def lsr(cpu: Effect, places: Operand, target: Operand) -> None:
    count, value = cpu.read(places) & 63, cpu.read(target).unsigned(cpu.size)
    carry = (value.widened() << 1 >> count).narrowed() & 1
    _finish(cpu, count, target, count.below(32).choose(value >> count, 0), carry)


def asr(cpu: Effect, places: Operand, target: Operand) -> None:
    count, value = cpu.read(places) & 63, cpu.read(target).signed(cpu.size)
    carry = (value.widened(signed=True) << 1).shifted_with_sign(count).narrowed() & 1
    _finish(cpu, count, target, value.shifted_with_sign(count.below(32).choose(count, 31)), carry)


def rol(cpu: Effect, places: Operand, target: Operand) -> None:
    _rotate(cpu, cpu.read(places) & 63, target, left=True)


def ror(cpu: Effect, places: Operand, target: Operand) -> None:
    _rotate(cpu, cpu.read(places) & 63, target, left=False)


def roxl(cpu: Effect, places: Operand, target: Operand) -> None:
    _rotate_through_x(cpu, (cpu.read(places) & 63) % (8 * cpu.size + 1), target)


def roxr(cpu: Effect, places: Operand, target: Operand) -> None:
    ring = 8 * cpu.size + 1
    _rotate_through_x(cpu, ring - (cpu.read(places) & 63) % ring, target)


def _shift_left(cpu: Effect, count: Value, target: Operand, value: Value, overflow: Value) -> None:
    carry = (value.unsigned(cpu.size).widened() << count >> 8 * cpu.size).narrowed() & 1
    _finish(cpu, count, target, count.below(32).choose(value << count, 0), carry, overflow)


def _finish(
    cpu: Effect, count: Value, target: Operand, result: Value, carry: Value, overflow: Value = NO
) -> None:
    cpu.write(target, result)
    cpu.set_flags(result, v=overflow, c=carry)
    cpu[EXTEND] = count.choose(carry, cpu[EXTEND])


def _rotate(cpu: Effect, count: Value, target: Operand, left: bool) -> None:
    """A long that is filled with copies of the operand rotates like it."""
    result = (cpu.read(target).unsigned(cpu.size) * _FILLING[cpu.size]).rotated(count, left)
    cpu.write(target, result)
    cpu.set_flags(result, c=count.choose(result & 1 if left else result >> 31, 0))


def _rotate_through_x(cpu: Effect, leftwards: Value, target: Operand) -> None:
    width = 8 * cpu.size
    extend = cpu[EXTEND].widened() if cpu.size == 4 else cpu[EXTEND]
    ring = extend << width | cpu.read(target).unsigned(cpu.size)
    ring = ring << leftwards | ring >> width + 1 - leftwards
    cpu[EXTEND] = cpu[CARRY] = (ring >> width).narrowed() & 1
    cpu.write(target, ring.narrowed())
    cpu.set_flags(ring.narrowed(), c=cpu[EXTEND])
