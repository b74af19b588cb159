"""The machine of docs/platform.md: entry points, routines and time."""

from collections.abc import Iterator
from typing import NamedTuple

from m68k_runner.amiga import faults
from m68k_runner.amiga.chips import Chips
from m68k_runner.amiga.detective import Detective
from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import RETURN
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.amiga.paula import Run
from m68k_runner.amiga.timing import Clock
from m68k_runner.amiga.waiting import Waiting, probe
from m68k_runner.convention import SCREEN, UPDATES, Mode
from m68k_runner.cpu.interface import (
    HOST_CALL,
    CpuException,
    Engine,
    Failure,
    HostCall,
    Paused,
    Registers,
    Stop,
)
from m68k_runner.diagnostics import Diagnostic
from m68k_runner.errors import IntroFault

GREY_RAMP = b"".join(bytes((0, level, level, level)) for level in range(256))

# After a long stretch with no VBlank, look whether the CPU is waiting for one. Once it is known
# to wait somewhere, look there often.
_LONG_STRETCH, _SHORT_STRETCH = 16_000_000, 50_000
_PICTURE_EFFORT = 100_000  # what handing out a picture takes, in cycles' worth of time
_SWEEPS_OF_A_FRAME = 100  # reading the beam for each pixel, as noise, takes 62


class Picture(NamedTuple):
    """What the screen shows, and what has been heard since the picture before."""

    number: int
    """How many Updates Main has made."""
    mode: Mode
    pixels: bytes
    palette: bytes
    cycles: int
    """Estimated cycles since the start of Init."""
    sound: tuple[tuple[Run, ...], ...]
    """One item for each VBlank period that has passed."""


class Machine:
    """Runs one linked program on one CPU, and is that CPU's `Host`."""

    def __init__(self, engine: Engine, image: Image, options: MachineOptions) -> None:
        self.warnings: list[Diagnostic] = []
        """For the caller to take away."""
        self._image, self._options = image, options
        self._cpu = cpu = engine(options.cpu, image.memory.address_space, self)
        cpu.write(RETURN, HOST_CALL.to_bytes(2))
        for address, data in image.blocks.items():
            cpu.write(address, data)
        self._clock = Clock(cpu, options.mhz)
        self._chips = Chips(cpu, image.memory, self._clock, self._warn)
        self._detective = Detective(cpu, image, options.cpu)
        self.read_device, self.write_device = self._chips.read, self._chips.write
        self.allows_jump = self._detective.allows_jump

        self._entry = "Init"
        self._frames = 0
        self._shown = SCREEN, bytes(SCREEN.width * SCREEN.height)
        self._palette = GREY_RAMP
        self._palette_calls: list[tuple[Registers, bytes]] = []
        self._vblank_context = cpu.context
        self._wait_loops: set[int] = set()
        self._topics: set[str] = set()
        self._pictures_made = self._frame_effort = self._frame_sweeps = 0
        self._pictures = self._play()

    def advance(self, frames: int, held: frozenset[str]) -> Picture | int:
        """Run on by some frames. If Main returns first, give the number of frames it made."""
        self._chips.held = held
        goal = self._frames + frames
        sound: list[tuple[Run, ...]] = []
        for picture in self._pictures:
            sound += picture.sound
            if picture.number == goal:
                return picture._replace(sound=tuple(sound))
            if picture.number > goal - frames:
                frames, sound = goal - picture.number, []
        return self._frames

    def glance(self, held: frozenset[str]) -> Picture | int:
        """Like `advance`, but only for one VBlank period, or for a moment if time stands still."""
        self._chips.held = held
        return next(self._pictures, None) or self._frames

    def read(self, address: int, size: int) -> bytes:
        """Copy bytes out of RAM."""
        return self._cpu.read(address, size)

    def report(self, failure: Failure) -> IntroFault:
        """The error for a failure of the CPU."""
        return self._fault(*self._detective.explain(failure, self._stack), failure.registers)

    def _play(self) -> Iterator[Picture]:
        if self._enter("Init"):
            yield from self._run()
        self._vblank_context = self._cpu.context
        self._clock.restart()
        self._chips.timed = True
        self._enter("Main")
        yield from self._vblank()
        yield from self._run()

    @property
    def _stack(self) -> range:
        memory = self._image.memory
        return memory.vblank_stack if self._entry == "VBlank" else memory.main_stack

    @property
    def _effort(self) -> int:
        return self._cpu.effort + _PICTURE_EFFORT * self._pictures_made

    @property
    def _period_is_over(self) -> bool:
        return self._entry != "Init" and self._clock.phase >= 1

    def _enter(self, name: str) -> bool:
        """Set the CPU up as if it had just called an entry point. False if there is none."""
        address = self._image.entry_points.get(name)
        if address is None:
            return False
        self._entry = name
        top, registers = self._stack.stop - 4, self._cpu.registers
        self._cpu.write(top, RETURN.to_bytes(4))
        self._cpu.registers = registers._replace(a=(*registers.a[:7], top), pc=address)
        if address & 1:
            raise self._fault(
                f"{name} is at an odd address, which is {faults.ODD_CURE}", address + 1
            )
        return True

    def _vblank(self) -> Iterator[Picture]:
        self._palette_calls.clear()
        main, self._cpu.context = self._cpu.context, self._vblank_context
        if self._enter("VBlank"):
            yield from self._run()
        self._vblank_context, self._cpu.context = self._cpu.context, main
        self._entry = "Main"

    def _run(self) -> Iterator[Picture]:
        """Run the current entry point until it returns."""
        entered = looked = self._effort
        while True:
            overdue = self._effort - looked >= _LONG_STRETCH
            match self._execute(overdue):
                case HostCall(address) if address == RETURN:
                    return
                case HostCall(address):
                    wants_vblank = self._call_routine(address)
                case Failure() as failure:
                    raise self.report(failure)
                case stop:
                    wants_vblank = isinstance(stop, Waiting)
            if wants_vblank or overdue or self._period_is_over:
                yield from self._let_time_pass(wants_vblank)
                if wants_vblank or overdue:
                    looked = self._effort
            self._check_limits(entered)

    def _execute(self, overdue: bool) -> Stop | Waiting:
        """Run a stretch, and find out if the CPU is waiting, where that makes a difference."""
        cpu, chips, clock = self._cpu, self._chips, self._clock
        beam_reads, sweeps = chips.beam_reads, clock.sweeps
        stretch = _SHORT_STRETCH if overdue or self._wait_loops else _LONG_STRETCH
        stretch = min(stretch, self._options.max_cycles or stretch)
        stop: Stop | Waiting = cpu.run(
            stretch if self._entry == "Init" else clock.cycles_left(stretch)
        )
        if not isinstance(stop, Paused) or (self._entry == "Main" and not clock.lockstep):
            return stop
        if chips.beam_reads > beam_reads:
            # The beam moves without VBlank. But a Main that does nothing else must not stop time.
            lives_by_it = clock.sweeps > max(sweeps, self._frame_sweeps + _SWEEPS_OF_A_FRAME)
            return Waiting(frozenset()) if lives_by_it else stop
        if overdue or (self._wait_loops and cpu.registers.pc in self._wait_loops):
            reads = chips.reads
            stop = probe(cpu)
            if isinstance(stop, Waiting):
                if chips.beam_reads > beam_reads:
                    return Paused()
                if self._entry == "VBlank" and chips.reads == reads:
                    raise self._fault("VBlank never returns: nothing can end this loop")
                self._wait_loops |= stop.loop
        return stop

    def _let_time_pass(self, wanted: bool) -> Iterator[Picture]:
        """End the period if it is over or Main asks for that; else only show how things stand."""
        in_main = self._entry == "Main"
        passes = (wanted and in_main) or self._period_is_over
        sound = (self._chips.finish_period(),) if passes else ()
        self._pictures_made += 1
        yield Picture(self._frames, *self._shown, self._palette, self._cpu.cycles, sound)
        if passes:
            self._clock.next_period()
            if in_main:
                yield from self._vblank()

    def _check_limits(self, entered: int) -> None:
        limit = self._options.max_cycles
        if self._entry == "VBlank":  # even in a window, where there is no other limit
            limit, since = limit or DEFAULT_MAX_CYCLES, entered
            text = f"VBlank never returns: it is still here after {limit:,} cycles"
        else:
            since = self._frame_effort
            text = f"no frame after {limit or 0:,} cycles, and {self._entry} is still here"
        if limit is None or self._effort - since <= limit:
            return
        text += "; if it only needs longer, raise --max-cycles"
        if self._cpu.registers.pc in self._wait_loops:
            text += (
                " (it is waiting, but VBlank starts only when Init has returned)"
                if self._entry == "Init"
                else " (it is waiting, and only an Update routine makes a frame)"
            )
        raise self._fault(*self._detective.trace_back(text, self._cpu.registers.pc))

    def _call_routine(self, address: int) -> bool:
        """Do what a routine does. True if the caller now waits for VBlank."""
        routine = self._image.routines.get(address)
        if routine is None:
            registers = self._cpu.registers._replace(pc=address)
            raise self.report(CpuException(registers, faults.LINE_A))
        if routine == "SetPalette":
            return self._set_palette()
        if routine == "CacheClear":  # no engine here runs stale code
            return False
        if self._entry == "VBlank":
            raise self._fault(f"{routine} was called from VBlank; call it from Main")
        mode = UPDATES[routine]
        self._shown = mode, self._buffer(routine, mode.width * mode.height)
        if self._entry == "Main":
            self._frames += 1
            self._frame_effort = (
                self._effort + _PICTURE_EFFORT
            )  # this frame is not the next one's cost
            self._frame_sweeps = self._clock.sweeps
        return True

    def _set_palette(self) -> bool:
        """A loop that sets the very same palette again and again is a fade, waiting for VBlank."""
        self._palette = self._buffer("SetPalette", len(GREY_RAMP))
        if self._entry != "Main" or not self._clock.lockstep:
            return False
        call = self._cpu.registers, self._palette
        self._palette_calls = [*self._palette_calls[-7:], call]
        return self._palette_calls.count(call) == 8

    def _buffer(self, routine: str, size: int) -> bytes:
        address = self._cpu.registers.a[0]
        if not self._image.memory.is_ram(address, size):
            raise self._fault(
                f"{routine} needs {size:,} bytes at a0, but from ${address:08x} on they lie "
                "outside RAM; point a0 at the buffer"
            )
        return self._cpu.read(address, size)

    def _warn(self, topic: str, text: str) -> None:
        if topic not in self._topics:
            self._topics.add(topic)
            place = self._image.locate(self._cpu.instruction).place
            self.warnings.append(Diagnostic("warning", text, place))

    def _fault(
        self, reason: str, address: int | None = None, registers: Registers | None = None
    ) -> IntroFault:
        registers = registers or self._cpu.registers
        address = registers.pc if address is None else address
        location, *callers = self._detective.call_chain(address, registers, self._stack)
        frame = 0 if self._entry == "Init" else self._frames + 1
        return IntroFault(reason, location, frame, registers.by_name(), callers, self._entry)
