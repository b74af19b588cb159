"""Tells a loop that waits from a loop that works, by stepping through it."""

from dataclasses import dataclass

from m68k_runner.cpu.dependence import Step, path_is_fixed
from m68k_runner.cpu.instruction import FPU
from m68k_runner.cpu.interface import Cpu, Paused, Stop

_LONGEST_LAP = 64  # instructions


@dataclass(frozen=True)
class Waiting:
    """The CPU is in a loop that only something outside it can end."""

    loop: frozenset[int]
    """The addresses of its instructions."""


def probe(cpu: Cpu) -> Waiting | Stop:
    """Run on for a little, and say if the CPU is waiting, or else why it stopped."""
    steps: list[Step] = []
    registers = cpu.registers
    while len(steps) < 2 * _LONGEST_LAP:
        stop, accesses = cpu.step()
        if not isinstance(stop, Paused):
            return stop
        steps.append(Step(registers, accesses))
        if steps[-1].opcode in FPU:  # its registers are not seen here
            break
        registers = cpu.registers
        if len(steps) % 2 == 0 and registers.pc == steps[0].before.pc:
            first, second = steps[: len(steps) // 2], steps[len(steps) // 2 :]
            # If two laps end in the same registers and touch memory alike, so will all others.
            repeats = first == second and registers == steps[0].before
            if repeats or path_is_fixed(first, second):
                return Waiting(frozenset(step.before.pc for step in first))
    return Paused()


class Fades:
    """A loop that sets the very same palette again and again is a fade, waiting for VBlank."""

    def __init__(self) -> None:
        self._repeats, self._enough = 0, 1000

    def start_period(self) -> None:
        """After a VBlank, the same palette is no repeat."""
        self._repeats = 0

    def is_waiting(self, same_palette: bool) -> bool:
        """Count a call of SetPalette."""
        self._repeats = self._repeats + 1 if same_palette else 0
        if self._repeats < self._enough:
            return False
        self._enough = 8  # the next time, it need not take so long to tell
        return True
