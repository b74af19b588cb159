"""The machine of docs/platform.md: entry points, routines and time."""

from collections.abc import Callable, Iterator
from enum import Enum, auto

from m68k_runner.amiga import faults
from m68k_runner.amiga.chips import Chips
from m68k_runner.amiga.detective import Detective
from m68k_runner.amiga.effort import Effort
from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import RETURN
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.amiga.picture import BLANK, GREY_RAMP, Picture
from m68k_runner.amiga.printer import BURST, Printer
from m68k_runner.amiga.timing import Clock
from m68k_runner.amiga.waiting import Fades, Waiting, probe
from m68k_runner.convention import UPDATES
from m68k_runner.cpu.interface import (
    HOST_CALL,
    Breakpoint,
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

# After a long stretch with no VBlank, look whether the CPU is waiting for one. Once it is known
# to wait somewhere, look there often.
_LONG_STRETCH, _SHORT_STRETCH = 16_000_000, 50_000
_USUAL_INIT = 200_000_000  # an Init is not suspected of waiting any sooner, as looking takes time
_SWEEPS_OF_A_FRAME = 100  # reading the beam for each pixel, as noise, takes 62
_CALL = "a call"  # in the place of an entry point's name


class Pause(Enum):
    """A point between two pictures at which the machine can be left standing."""

    INIT_HAS_RETURNED = auto()
    BREAKPOINT = auto()


class Machine:
    """Runs one linked program on one CPU, and is that CPU's `Host`."""

    def __init__(
        self,
        engine: Engine,
        image: Image,
        options: MachineOptions,
        tell: Callable[[Diagnostic], None],
    ) -> None:
        """`tell` gets warnings and prints."""
        self.image, self._options, self._tell = image, options, tell
        self.cpu = cpu = engine(self)
        cpu.write(RETURN, HOST_CALL.to_bytes(2))
        for address, data in image.blocks.items():
            cpu.write(address, data)
        self._clock = Clock(cpu, options.mhz)
        self._chips = Chips(cpu, image.memory, self._clock, self._warn)
        self._detective = Detective(cpu, image, options.cpu)
        self._printer = Printer(cpu, image.prints)
        self.read_device, self.write_device = self._chips.read, self._chips.write
        self.allows_jump = self._detective.allows_jump

        memory = image.memory
        self._stacks = {
            "Main": memory.main_stack,
            "VBlank": memory.vblank_stack,
            _CALL: memory.call_stack,
        }
        self._entry = "Init"
        self.frames = 0
        """How many Updates Main has made."""
        self._shown = BLANK.mode, BLANK.pixels
        self._palette = GREY_RAMP
        self._fades = Fades()
        self._init_has_shown = False
        self._vblank_context = cpu.context
        self.wait_loops: set[int] = set()
        self._topics: set[str] = set()
        self._frame_sweeps = 0
        # A fast engine runs longer between two looks, but still has a few within the limit.
        looks = (options.max_cycles or DEFAULT_MAX_CYCLES) // _LONG_STRETCH
        self._haste = max(1, min(cpu.speed, looks // 4))
        self._effort = Effort(cpu, self._haste)

    @property
    def cycles(self) -> int:
        """Estimated cycles since the start of Init, without those of `call`."""
        return self._effort.cycles

    def is_assembled(self, address: int) -> bool:
        """See `Host.is_assembled`."""
        return self.image.instruction_at(address) is not None

    def hold(self, controls: frozenset[str]) -> None:
        """Say which of `convention.CONTROLS` are pressed."""
        self._chips.held = controls

    def play(self) -> Iterator[Picture | Pause]:
        """The intro's whole life."""
        if self._enter("Init"):
            yield from self._run()
        yield Pause.INIT_HAS_RETURNED
        self._vblank_context = self.cpu.context
        self._clock.restart()
        self._effort.start_frame(pictures_due=0)
        self._chips.timed = True
        self._enter("Main")
        yield from self._vblank()
        yield from self._run()

    def call(self, address: int, registers: Registers) -> tuple[Registers, int]:
        """Run a routine while `play` stands still, and give its registers and its cycles."""
        cpu = self.cpu
        entry, context, cycles = self._entry, cpu.context, cpu.cycles
        cpu.registers = registers
        self._printer.give_turns(BURST)
        with self._effort.left_out():
            self._enter(_CALL, address)
            for _ in self._run():
                pass
        registers, cycles = cpu.registers._replace(pc=address), cpu.cycles - cycles
        self._entry, cpu.context = entry, context
        self._clock.leave_out(cycles)
        return registers, cycles

    def report(self, failure: Failure) -> IntroFault:
        """The error for a failure of the CPU."""
        return self._fault(*self._detective.explain(failure, self._stack), failure.registers)

    @property
    def _stack(self) -> range:
        return self._stacks.get(self._entry) or self._stacks["Main"]

    @property
    def _takes_time(self) -> bool:
        return self._entry in ("Main", "VBlank")

    @property
    def _must_return(self) -> bool:
        return self._entry in ("VBlank", _CALL)

    @property
    def _period_is_over(self) -> bool:
        return self._takes_time and self._clock.phase >= 1

    def _enter(self, name: str, address: int | None = None) -> bool:
        """Set the CPU up as if it had just called an entry point. False if there is none."""
        address = self.image.entry_points.get(name, address)
        if address is None:
            return False
        self._entry = name
        top = self._stack.stop - 4
        self.cpu.write(top, RETURN.to_bytes(4))
        self.cpu.jump(address, top)
        if address & 1:
            raise self._fault(
                f"{name} is at an odd address, which is {faults.ODD_CURE}", address + 1
            )
        return True

    def _vblank(self) -> Iterator[Picture | Pause]:
        self._fades.start_period()
        self._printer.give_turns(1)
        main, self.cpu.context = self.cpu.context, self._vblank_context
        if self._enter("VBlank"):
            yield from self._run()
        self._vblank_context, self.cpu.context = self.cpu.context, main
        self._entry = "Main"

    def _run(self) -> Iterator[Picture | Pause]:
        """Run the current entry point until it returns."""
        entered, looked = self._effort.total, self._effort.real_time
        while True:
            overdue = self._effort.real_time - looked >= _LONG_STRETCH
            match self._execute(overdue):
                case HostCall(address) if address == RETURN:
                    return
                case HostCall(address) if address in self.image.prints:
                    when = f"frame {self.frames + 1}" if self._takes_time else self._entry
                    self._tell(self._printer.message(address, when))
                    wants_vblank = False
                case HostCall(address):
                    wants_vblank = self._call_routine(address)
                case Breakpoint():
                    yield Pause.BREAKPOINT
                    continue
                case Failure() as failure:
                    raise self.report(failure)
                case stop:
                    wants_vblank = isinstance(stop, Waiting)
            if wants_vblank or overdue or self._period_is_over:
                yield from self._let_time_pass(wants_vblank)
                if wants_vblank or overdue:
                    looked = self._effort.real_time
            self._check_limits(entered)

    def _execute(self, overdue: bool) -> Stop | Waiting:
        """Run a stretch, and find out if the CPU is waiting, where that makes a difference."""
        cpu, chips, clock = self.cpu, self._chips, self._clock
        beam_reads, sweeps = chips.beam_reads, clock.sweeps
        stretch = self._haste * (_SHORT_STRETCH if overdue or self.wait_loops else _LONG_STRETCH)
        stretch = min(stretch, self._options.max_cycles or stretch)
        stop: Stop | Waiting = cpu.run(clock.cycles_left(stretch) if self._takes_time else stretch)
        if not isinstance(stop, Paused) or (self._entry == "Main" and not clock.lockstep):
            return stop
        if chips.beam_reads > beam_reads:
            # The beam moves without VBlank. But a Main that does nothing else must not stop time.
            lives_by_it = clock.sweeps > max(sweeps, self._frame_sweeps + _SWEEPS_OF_A_FRAME)
            return Waiting(frozenset()) if lives_by_it else stop
        if self._entry == "Init" and self._effort.total < _USUAL_INIT:
            return stop
        if overdue or (self.wait_loops and cpu.registers.pc in self.wait_loops):
            reads = chips.reads
            stop = probe(cpu)
            if isinstance(stop, Waiting):
                if chips.beam_reads > beam_reads:
                    return Paused()
                if self._must_return and chips.reads == reads:
                    raise self._fault(f"{self._entry} never returns: nothing can end this loop")
                self.wait_loops |= stop.loop
        return stop

    def _let_time_pass(self, wanted: bool) -> Iterator[Picture | Pause]:
        """End the period if it is over or Main asks for that; else only show how things stand."""
        in_main = self._entry == "Main"
        passes = (wanted and in_main) or self._period_is_over
        sound = (self._chips.finish_period(),) if passes else ()
        self._effort.count_picture()
        yield Picture(self.frames, *self._shown, self._palette, self.cycles, sound)
        if passes:
            self._clock.next_period()
            if in_main:
                yield from self._vblank()

    def _check_limits(self, entered: int) -> None:
        limit, spent = self._options.max_cycles, self._effort.of_frame
        if self._must_return:  # even in a window, where there is no other limit
            limit, spent = limit or DEFAULT_MAX_CYCLES, self._effort.total - entered
        if limit is None:
            if self._effort.is_in_vain and "hang" not in self._topics:
                text = f"no frame for a long time, and {self._entry} is still here"
                self._warn("hang", *self._explain_hang(text))
        elif spent > limit:
            if self._must_return:
                text = f"{self._entry} never returns: it is still here after {limit:,} cycles"
            else:
                text = f"no frame after {limit:,} cycles, and {self._entry} is still here"
            text += "; if it only needs longer, raise --max-cycles"
            raise self._fault(*self._explain_hang(text))

    def _explain_hang(self, text: str) -> tuple[str, int]:
        """Add the likely cause, and find the address to blame."""
        registers = self.cpu.registers
        waits = registers.pc in self.wait_loops
        if self._entry == "Init" and (waits or self._init_has_shown):
            text += ". Frames and VBlank start only when Init has returned: is an rts missing?"
        elif self._entry == "Main" and waits:
            text += ". It is waiting, and only an Update routine makes a frame"
        elif self._entry == "Main" and self._clock.lockstep and "VBlank" in self.image.entry_points:
            text += "; if it waits for VBlank, run it with --mhz 50"
        return self._detective.trace_back(text, registers, self._stack)

    def _call_routine(self, address: int) -> bool:
        """Do what a routine does. True if the caller now waits for VBlank."""
        routine = self.image.routines.get(address)
        if routine is None:
            registers = self.cpu.registers._replace(pc=address)
            raise self.report(CpuException(registers, faults.LINE_A))
        if routine == "SetPalette":
            return self._set_palette()
        if routine == "CacheClear":  # no engine here runs stale code
            return False
        if self._entry == "VBlank":
            raise self._fault(f"{routine} was called from VBlank; call it from Main")
        mode = UPDATES[routine]
        self._shown = mode, self._buffer(routine, mode.width * mode.height)
        self._init_has_shown |= self._entry == "Init"
        if self._entry == "Main":
            self.frames += 1
            self._effort.start_frame(pictures_due=1)
            self._frame_sweeps = self._clock.sweeps
        return True

    def _set_palette(self) -> bool:
        before, self._palette = self._palette, self._buffer("SetPalette", len(GREY_RAMP))
        is_same = self._palette == before
        if not is_same:
            self._effort.show_life()
        can_wait = self._entry == "Main" and self._clock.lockstep
        return can_wait and self._fades.is_waiting(is_same)

    def _buffer(self, routine: str, size: int) -> bytes:
        address = self.cpu.a0
        if not self.image.memory.is_ram(address, size):
            raise self._fault(
                f"{routine} needs {size:,} bytes at a0, but from ${address:08x} on they lie "
                "outside RAM; point a0 at the buffer"
            )
        return self.cpu.read(address, size)

    def _warn(self, topic: str, text: str, address: int | None = None) -> None:
        if topic not in self._topics:
            self._topics.add(topic)
            place = self.image.locate(self.cpu.instruction if address is None else address).place
            self._tell(Diagnostic("warning", text, place))

    def _fault(
        self, reason: str, address: int | None = None, registers: Registers | None = None
    ) -> IntroFault:
        registers = registers or self.cpu.registers
        address = registers.pc if address is None else address
        location, *callers = self._detective.call_chain(address, registers, self._stack)
        frame = self.frames + self._takes_time
        return IntroFault(reason, location, frame, registers.by_name(), callers, self._entry)
