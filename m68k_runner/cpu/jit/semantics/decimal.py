"""Binary-coded decimal."""

from m68k_runner.cpu.jit.effect import Effect
from m68k_runner.cpu.jit.operands import Operand, Register, Stepping
from m68k_runner.cpu.jit.state import CARRY, EXTEND, LESS, NONZERO
from m68k_runner.cpu.jit.values import Value, constant


def abcd(cpu: Effect, source: Operand, target: Operand) -> None:
    b, a = cpu.read(source), cpu.read(target)
    units = (a & 15) + (b & 15) + cpu[EXTEND]
    _correct(cpu, target, units, (a & 0xF0) + (b & 0xF0), 1)


def sbcd(cpu: Effect, source: Operand, target: Operand) -> None:
    b, a = cpu.read(source), cpu.read(target)
    units = (a & 15) - (b & 15) - cpu[EXTEND]
    _correct(cpu, target, units, (a & 0xF0) - (b & 0xF0), -1)


def nbcd(cpu: Effect, target: Operand) -> None:
    """The tens' complement: from 99, plus one. Of zero it is zero, with no borrow."""
    value = cpu.read(target)
    rest = (0x9A - value - cpu[EXTEND]).unsigned(1)
    borrow = rest.differs(0x9A)
    total = rest + (borrow & (rest & 15).equals(10)).choose(6, 0)
    overflow = (~rest & total) >> 7 & 1
    cpu[LESS] = cpu.n ^ overflow
    if isinstance(target, Register):
        cpu.write(target, borrow.choose(total, value))
    else:
        cpu.store(cpu.address(target), borrow.choose(total, value), when=borrow)
    nonzero = cpu[NONZERO] | borrow.choose(total.unsigned(1), 0)
    cpu.set_flags(total, v=overflow, c=borrow)
    cpu[NONZERO], cpu[EXTEND] = nonzero, borrow


def pack(cpu: Effect, source: Operand, target: Operand, adjustment: Operand) -> None:
    if isinstance(source, Stepping):
        digits = cpu.load(cpu.step(source, 1)) | cpu.load(cpu.step(source, 1)) << 8
    else:
        digits = cpu.read(source)
    digits += cpu.read(adjustment)
    cpu.write(target, digits >> 4 & 0xF0 | digits & 15)


def unpk(cpu: Effect, source: Operand, target: Operand, adjustment: Operand) -> None:
    byte = cpu.read(source)
    digits = (byte << 4 & 0xF00 | byte & 15) + cpu.read(adjustment)
    if isinstance(target, Stepping):
        cpu.store(cpu.step(target, 1), digits)
        cpu.store(cpu.step(target, 1), digits >> 8)
    else:
        cpu.write(target, digits, 2)


def _correct(cpu: Effect, target: Operand, units: Value, tens: Value, sign: int) -> None:
    """A digit that has left 0 to 9 skips the six others. Z is only ever cleared."""
    total = units + constant(9).below(units).choose(6 * sign, 0) + tens
    carry = constant(0x99).below(total)
    total += carry.choose(0x60 * sign, 0)
    before = cpu[NONZERO]
    cpu.set_flags(total, v=(~units & total) >> 7 & 1, c=carry)
    cpu[NONZERO] |= before
    cpu[EXTEND] = cpu[CARRY]
    cpu.write(target, total)
