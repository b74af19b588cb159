"""Adding, subtracting and comparing."""

from m68k_runner.cpu.jit.effect import NO, Effect
from m68k_runner.cpu.jit.operands import A0, Operand, Register
from m68k_runner.cpu.jit.state import CARRY, EXTEND, LESS, NONZERO, SIGN
from m68k_runner.cpu.jit.values import Value

_CHK = 6


def add(cpu: Effect, source: Operand, target: Operand) -> None:
    b, a = cpu.read(source), cpu.read(target)
    total = a + b
    top_a, top_b, top = (value.at_top(cpu.size) for value in (a, b, total))
    cpu.set_flags(top, 4, v=((top_a ^ top) & (top_b ^ top)) >> 31, c=top.below(top_b))
    cpu[EXTEND] = cpu[CARRY]
    cpu.write(target, total)


def sub(cpu: Effect, source: Operand, target: Operand) -> None:
    b, a = cpu.read(source), cpu.read(target)
    _compare(cpu, a, b, cpu.size)
    cpu[EXTEND] = cpu[CARRY]
    cpu.write(target, a - b)


def neg(cpu: Effect, target: Operand) -> None:
    value = cpu.read(target)
    _compare(cpu, NO, value, cpu.size)
    cpu[EXTEND] = cpu[CARRY]
    cpu.write(target, 0 - value)


def adda(cpu: Effect, source: Operand, target: Register) -> None:
    value = cpu.read(source).signed(cpu.size)
    cpu.write(target, cpu.read(target) + value)


def suba(cpu: Effect, source: Operand, target: Register) -> None:
    value = cpu.read(source).signed(cpu.size)
    cpu.write(target, cpu.read(target) - value)


def addx(cpu: Effect, source: Operand, target: Operand) -> None:
    b, a = cpu.read(source), cpu.read(target)
    total = a + b + cpu[EXTEND]
    _set_extended_flags(cpu, total, v=(a ^ total) & (b ^ total), c=a & b | (a | b) & ~total)
    cpu.write(target, total)


def subx(cpu: Effect, source: Operand, target: Operand) -> None:
    b = cpu.read(source)
    _subtract_extended(cpu, cpu.read(target), b, target)


def negx(cpu: Effect, target: Operand) -> None:
    _subtract_extended(cpu, NO, cpu.read(target), target)


def cmp(cpu: Effect, source: Operand, target: Operand) -> None:
    b = cpu.read(source)
    _compare(cpu, cpu.read(target), b, cpu.size)


def cmpa(cpu: Effect, source: Operand, target: Register) -> None:
    b = cpu.read(source).signed(cpu.size)
    _compare(cpu, cpu.read(target), b, 4)


def tst(cpu: Effect, source: Operand) -> None:
    cpu.set_flags(cpu.read(source))


def cmp2(cpu: Effect, bounds: Operand, register: Register) -> None:
    """Measured from the lower bound upwards, signed and unsigned pairs are alike."""
    size = 4 if register.number >= A0 else cpu.size
    lower, upper = (
        cpu.load(cpu.address(bounds) + offset).signed(cpu.size).at_top(size)
        for offset in (0, cpu.size)
    )
    value = cpu.read(register).at_top(size)
    cpu[NONZERO] = value.differs(lower) & value.differs(upper)
    cpu[CARRY] = (upper - lower).below(value - lower)


def chk2(cpu: Effect, bounds: Operand, register: Register) -> None:
    cmp2(cpu, bounds, register)
    cpu.trap(_CHK, cpu[CARRY])


def chk(cpu: Effect, bound: Operand, register: Register) -> None:
    value = cpu.read(register).at_top(cpu.size)
    upper = cpu.read(bound).at_top(cpu.size)
    outside = value.less(0) | upper.less(value)
    cpu.set_flags(outside.choose(value, cpu[SIGN]), 4)
    cpu[NONZERO] = value
    cpu.trap(_CHK, outside)


def cas(cpu: Effect, expected: Register, new: Register, target: Operand) -> None:
    old = cpu.read(target)
    _compare(cpu, old, cpu.read(expected), cpu.size)
    _swap_if_equal(cpu, target, cpu.read(new), old)
    cpu.write(expected, old)  # which it equals, if the swap was made


def cas2(cpu: Effect, *operands: Operand) -> None:
    """Two of `cas`'s triples. Where both name one register to compare, the first operand stays."""
    expected, new, targets = operands[0::3], operands[1::3], operands[2::3]
    old = [cpu.read(target) for target in targets]
    first, second = zip(old, map(cpu.read, expected), strict=True)
    agrees = (first[0] - first[1]).at_top(cpu.size).equals(0)
    _compare(cpu, agrees.choose(second[0], first[0]), agrees.choose(second[1], first[1]), cpu.size)
    for index in (0, 1):
        _swap_if_equal(cpu, targets[index], cpu.read(new[index]), old[index])
    for index in (1, 0):
        cpu.write(expected[index], old[index])


def _swap_if_equal(cpu: Effect, target: Operand, new: Value, old: Value) -> None:
    cpu.store(cpu.address(target), cpu.z.choose(new, old), when=cpu.z)


def _compare(cpu: Effect, a: Value, b: Value, size: int) -> None:
    """The flags of a - b, but for X."""
    a, b = a.at_top(size), b.at_top(size)
    cpu[SIGN] = cpu[NONZERO] = a - b
    cpu[LESS], cpu[CARRY] = a.less(b), a.below(b)


def _subtract_extended(cpu: Effect, a: Value, b: Value, target: Operand) -> None:
    rest = a - b - cpu[EXTEND]
    _set_extended_flags(cpu, rest, v=(a ^ b) & (a ^ rest), c=~a & b | (~a | b) & rest)
    cpu.write(target, rest)


def _set_extended_flags(cpu: Effect, result: Value, v: Value, c: Value) -> None:
    """V and C are given in their operands' sign bits. Z is only ever cleared."""
    before = cpu[NONZERO]
    cpu.set_flags(result, v=v.at_top(cpu.size) >> 31, c=c.at_top(cpu.size) >> 31)
    cpu[NONZERO] |= before
    cpu[EXTEND] = cpu[CARRY]
