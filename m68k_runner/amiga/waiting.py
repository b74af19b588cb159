"""Tells a loop that waits from a loop that works, by stepping through it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from m68k_runner.cpu.instruction import BRANCH, DBCC, JUMP, Forms, condition
from m68k_runner.cpu.interface import Access, Cpu, Paused, Registers, Stop

_LONGEST_LAP = 64  # instructions
_PATIENCE = 500_000  # cycles

# Instructions that set the flags from their operands, and from nothing else.
_TESTS_ALONE = Forms(
    "0100 1010 .... ....",  # tst
    "0000 1.00 .... ....",  # btst #n, cmpi
    "00.1 .... .... ....",  # move.b, move.w
    "0010 .... .... ....",  # move.l
    "0000 0010 .... ....",  # andi
)
_TESTS_WITH_REGISTER = Forms(
    "1011 ...0 .... ....",  # cmp, cmpa.w
    "1011 ...1 11.. ....",  # cmpa.l
    "0000 ...1 00.. ....",  # btst dn
    "1..0 ...0 .... ....",  # or, and
    "1001 ...0 .... ....",  # sub
)
_INDEXED = Forms(".... .... ..11 0...", ".... .... ..11 1011")
_CMPA = Forms("1011 .... 11.. ....")


@dataclass(frozen=True)
class Waiting:
    """The CPU is in a loop that only something outside it can end."""

    loop: frozenset[int]
    """The addresses of its instructions."""


class _Step(NamedTuple):
    before: Registers
    accesses: list[Access]

    @property
    def opcode(self) -> int:
        return self.accesses[0].value

    @property
    def reads_data(self) -> bool:
        fetched = range(self.before.pc, self.before.pc + 2 * len(self.accesses) + 4)
        return any(not a.write and a.address not in fetched for a in self.accesses)


class _Interrupted(Exception):
    def __init__(self, stop: Stop) -> None:
        self.stop = stop


def probe(cpu: Cpu) -> Waiting | Stop:
    """Run on for a little, and say if the CPU is waiting, or else why it stopped."""
    start = cpu.registers
    try:
        steps = _steps_until(cpu, lambda registers: registers == start)
        # If two laps end in the same registers and touch memory alike, so will all others.
        repeats = cpu.registers == start and steps == _steps_until(cpu, start.__eq__)
        if repeats or _only_counts(cpu, steps):
            return Waiting(frozenset(step.before.pc for step in steps))
    except _Interrupted as interrupted:
        return interrupted.stop
    return Paused()


def _steps_until(cpu: Cpu, done: Callable[[Registers], bool]) -> list[_Step]:
    steps: list[_Step] = []
    registers = cpu.registers
    while len(steps) < _LONGEST_LAP and not (steps and done(registers)):
        stop, accesses = cpu.step()
        _expect_pause(stop)
        steps.append(_Step(registers, accesses))
        registers = cpu.registers
    return steps


def _expect_pause(stop: Stop) -> None:
    if not isinstance(stop, Paused):
        raise _Interrupted(stop)


def _only_counts(cpu: Cpu, steps: list[_Step]) -> bool:
    """A loop may count or make random numbers while it waits, so that no two laps are alike.

    It is waiting if its branches test only memory, and much later still test the same values.
    """
    head = steps[0].before.pc
    length = next((n for n, step in enumerate(steps) if n and step.before.pc == head), len(steps))
    tested = _what_is_tested(steps[:length]) if length < _LONGEST_LAP else None
    if tested is None:
        return False
    _expect_pause(cpu.run(_PATIENCE))
    _steps_until(cpu, lambda registers: registers.pc == head)
    return tested == _what_is_tested(_steps_until(cpu, lambda registers: registers.pc == head))


def _what_is_tested(lap: list[_Step]) -> list[object] | None:
    """A lap's path and the operands that decide it; None if it may depend on anything else."""
    facts: list[object] = [step.before.pc for step in lap]
    for index, step in enumerate(lap):
        if step.opcode in DBCC or (step.opcode in JUMP and step.opcode & 0o70 != 0o70):
            return None
        if step.opcode not in BRANCH or condition(step.opcode) is None:
            continue
        test, load = lap[index - 1], lap[(index - 2) % len(lap)]
        with_register = test.opcode in _TESTS_WITH_REGISTER
        if not (with_register or test.opcode in _TESTS_ALONE):
            return None
        reader = test if test.reads_data else load
        if not reader.reads_data or reader.opcode in _INDEXED:  # an index may move very slowly
            return None
        registers = test.before.d + test.before.a
        if test.opcode & 0o77 < 16:
            facts.append(registers[test.opcode & 15])
        if with_register:
            facts.append(registers[(test.opcode >> 9 & 7) + 8 * (test.opcode in _CMPA)])
        facts.append(reader.accesses)
    return facts
