"""The ways to move a machine on: by frames, by VBlanks, to a label, by steps, and counting."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from m68k_runner.amiga.machine import Machine, Pause
from m68k_runner.amiga.memory_map import RETURN
from m68k_runner.amiga.paula import Run
from m68k_runner.amiga.picture import Picture
from m68k_runner.cpu.interface import Cost, Inspectable, Registers


class Standstill(NamedTuple):
    """Where the CPU has stopped, and the cycles that it took to get there."""

    registers: Registers
    cycles: int


class Costs(NamedTuple):
    """What each address has cost."""

    init: dict[int, Cost]
    frames: dict[int, Cost]
    waiting: frozenset[int]
    """The addresses of the loops that were seen to wait for VBlank."""
    vblanks: int
    """How many periods the frames took."""


class Driver:
    """Each method that runs the intro gives None if Main returns first."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._events = machine.play()
        self._script: Mapping[int, frozenset[str]] = {}
        self._sound: list[tuple[Run, ...]] = []  # of the frame that is being made
        self._sound_follows = 0
        self._at_breakpoint = False
        self.read, self.write = machine.cpu.read, machine.cpu.write

    @property
    def _cpu(self) -> Inspectable:
        cpu = self._machine.cpu
        assert isinstance(cpu, Inspectable)  # the runner asks no other engine to stop or count
        return cpu

    def set_script(self, script: Mapping[int, frozenset[str]]) -> None:
        """Say what is held from after which frame on."""
        self._script = script
        self._follow_script()

    def advance(self, goal: int) -> Picture | None:
        """Run to the Update that ends a frame."""
        for event in self._run():
            if isinstance(event, Picture) and event.number == goal:
                return event._replace(sound=tuple(self._sound))
        return None

    def glance(self, held: frozenset[str]) -> Picture | None:
        """Run for one VBlank period, or for a moment if time stands still."""
        self._machine.hold(held)
        return next((event for event in self._events if isinstance(event, Picture)), None)

    def run_to(self, address: int, last_frame: int) -> Standstill | None:
        """Stop before the instruction at an address, or give None at the end of a frame."""
        start = self._machine.cycles
        arrived = self._run_until(address.__eq__, last_frame)
        return (
            Standstill(self._machine.cpu.registers, self._machine.cycles - start)
            if arrived
            else None
        )

    def step(self, count: int) -> Standstill | None:
        """Execute instructions of the intro's own; the runner's routines are passed over."""
        image, start = self._machine.image, self._machine.cycles
        for _ in range(count + (not self._at_breakpoint)):
            if not self._run_until(lambda at: at != RETURN and not image.routine_at(at)):
                return None
        return Standstill(self._machine.cpu.registers, self._machine.cycles - start)

    def checksums(self) -> dict[range, int]:
        """One for each region of RAM, which is quicker than to send it all."""
        regions = self._machine.image.memory.address_space.ram
        return {ram: zlib.crc32(self.read(ram.start, len(ram))) for ram in regions}

    def call(self, address: int, registers: Registers) -> Standstill:
        """See `Machine.call`."""
        return Standstill(*self._machine.call(address, registers))

    def profile(self, frames: range) -> Costs:
        """From the very start, count the costs of Init and of some frames that exist."""
        self._cpu.start_tally()
        next(event for event in self._run() if event is Pause.INIT_HAS_RETURNED)
        init = self._cpu.finish_tally()
        if frames[0] > 1:
            self.advance(frames[0] - 1)
        self._cpu.start_tally()
        vblanks = sum(len(shown.sound) for n in frames if (shown := self.advance(n)))
        return Costs(init, self._cpu.finish_tally(), frozenset(self._machine.wait_loops), vblanks)

    def _run_until(self, stops: Callable[[int], bool], last_frame: int | None = None) -> bool:
        self._cpu.set_breakpoints(stops, not_the_first=self._at_breakpoint)
        for event in self._run():
            if self._at_breakpoint or (isinstance(event, Picture) and event.number == last_frame):
                break
        self._cpu.set_breakpoints(None)
        return self._at_breakpoint

    def _follow_script(self) -> None:
        if (held := self._script.get(self._machine.frames)) is not None:
            self._machine.hold(held)

    def _run(self) -> Iterator[Picture | Pause]:
        machine = self._machine
        self._at_breakpoint = False
        while True:
            if machine.frames > self._sound_follows:
                self._sound, self._sound_follows = [], machine.frames
            self._follow_script()
            event = next(self._events, None)
            if event is None:
                return
            if isinstance(event, Picture):
                self._sound += event.sound
            self._at_breakpoint = event is Pause.BREAKPOINT
            yield event
