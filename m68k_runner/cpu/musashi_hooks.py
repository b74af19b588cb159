"""Functions for Musashi to call at every jump or every instruction. Their speed matters."""

from collections import defaultdict
from collections.abc import Callable

from m68k_runner.cpu import musashi_core as core
from m68k_runner.cpu.interface import Cost


class Passed(dict[int, None]):
    """Addresses that have passed a check. Looking one up again never enters Python."""

    def __init__(self, check: Callable[[int], bool]) -> None:
        self._check = check

    def __missing__(self, address: int) -> None:
        if self._check(address):
            self[address] = None


class Tally:
    """Executions and cycles by address. An instruction's cycles are known when the next begins."""

    def __init__(self) -> None:
        remaining = core.remaining_cycles()
        executions: defaultdict[int, int] = defaultdict(int)
        cycles: defaultdict[int, int] = defaultdict(int)
        last = before = 0

        def hook(address: int) -> None:
            nonlocal last, before
            now = remaining.value
            cycles[last] += before - now
            executions[address] += 1
            last, before = address, now

        def cross_slices(ended_at: int | None, begins_at: int) -> None:
            nonlocal before
            cycles[last] += 0 if ended_at is None else before - ended_at
            before = begins_at

        self.hook, self._cross_slices = hook, cross_slices
        self._executions, self._cycles = executions, cycles

    def begin_slice(self, cycles: int) -> None:
        """Call this before `execute`."""
        self._cross_slices(None, cycles)

    def end_slice(self, unused: int) -> None:
        """Call this after it."""
        self._cross_slices(unused, 0)

    def costs(self) -> dict[int, Cost]:
        """What has been counted."""
        return {at: Cost(count, self._cycles[at]) for at, count in self._executions.items()}
