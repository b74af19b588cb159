"""The machine of docs/platform.md: entry points, routines and lockstep time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from m68k_runner.amiga import faults
from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import RETURN
from m68k_runner.convention import UPDATES, Mode
from m68k_runner.cpu.interface import (
    HOST_CALL,
    BadAccess,
    Cpu,
    CpuException,
    HostCall,
    Idle,
    Registers,
)
from m68k_runner.errors import IntroFault

GREY_RAMP = b"".join(bytes((0, level, level, level)) for level in range(256))
DEFAULT_MAX_CYCLES = 2_000_000_000

# The engine looks for a wait loop when a slice ends. Slices start short for an intro that is known
# to wait, and grow, so that neither the waiting nor the looking costs much.
_SHORTEST_SLICE, _LONGEST_SLICE = 4_000, 16_000_000
_STOP_CYCLES = 5_000  # what a return to Python counts against the limit, so that it bounds time


@dataclass(frozen=True)
class MachineOptions:
    """How to run an intro."""

    max_cycles: int | None = DEFAULT_MAX_CYCLES
    """How long the intro may go without a frame. None is for ever."""


class Picture(NamedTuple):
    """What an Update showed."""

    number: int
    mode: Mode
    pixels: bytes
    palette: bytes
    cycles: int
    """Estimated cycles from the start of Init to this Update."""


class Machine:
    """Runs one linked program on one CPU."""

    def __init__(self, cpu: Cpu, image: Image, options: MachineOptions) -> None:
        self._cpu = cpu
        self._image = image
        self._options = options
        self._frame = 0
        self._palette = GREY_RAMP
        self._effort = 0
        self._first_slice = _LONGEST_SLICE
        self._vblank_registers = Registers()
        cpu.write(RETURN, HOST_CALL.to_bytes(2))
        for address, data in image.blocks.items():
            cpu.write(address, data)
        self._pictures = self._play()

    def advance(self, frames: int) -> Picture | int:
        """Run on by some frames. If Main returns first, give the number of frames it made."""
        picture = None
        for _ in range(frames):
            picture = next(self._pictures, None)
            if picture is None:
                break
        return picture or self._frame - 1

    def read(self, address: int, size: int) -> bytes:
        """Copy bytes out of RAM."""
        return self._cpu.read(address, size)

    def _play(self) -> Iterator[Picture]:
        memory = self._image.memory
        if self._enter("Init", self._cpu.registers, memory.main_stack):
            for _ in self._run("Init"):
                pass  # only an Update from Main ends a frame
        self._vblank_registers = self._cpu.registers
        self._enter("Main", self._cpu.registers, memory.main_stack)
        self._begin_frame()
        for mode, pixels in self._run("Main"):
            yield Picture(self._frame, mode, pixels, self._palette, self._cpu.cycles)
            self._begin_frame()

    def _begin_frame(self) -> None:
        self._frame += 1
        self._effort = 0
        self._vblank()

    def _vblank(self) -> None:
        interrupted = self._cpu.registers
        if self._enter("VBlank", self._vblank_registers, self._image.memory.vblank_stack):
            for _ in self._run("VBlank"):
                raise self._fault("an Update routine was called from VBlank; call it from Main")
            self._vblank_registers = self._cpu.registers
            self._cpu.registers = interrupted

    def _enter(self, name: str, registers: Registers, stack: range) -> bool:
        """Set the CPU up as if it had just called an entry point. False if there is none."""
        address = self._image.entry_point(name)
        if address is None:
            return False
        top = stack.stop - 4
        self._cpu.write(top, RETURN.to_bytes(4))
        self._cpu.registers = registers._replace(a=(*registers.a[:7], top), pc=address)
        return True

    def _run(self, name: str) -> Iterator[tuple[Mode, bytes]]:
        """Run the current entry point until it returns, and yield what each Update shows."""
        cycles = self._first_slice
        while True:
            before = self._cpu.cycles
            stop = self._cpu.run(cycles)
            self._effort += self._cpu.cycles - before + _STOP_CYCLES
            cycles = min(4 * cycles, _LONGEST_SLICE)
            match stop:
                case HostCall(address) if address == RETURN:
                    return
                case HostCall(address):
                    if shown := self._call_routine(address):
                        yield shown
                        cycles = self._first_slice
                case Idle() if name == "Main":
                    cycles = self._first_slice = _SHORTEST_SLICE
                    self._effort += 4 * _STOP_CYCLES
                    self._vblank()
                case CpuException() | BadAccess():
                    raise self._fault(faults.describe(stop), stop.registers)
            limit = self._options.max_cycles
            if limit is not None and self._effort > limit:
                raise self._fault(
                    f"no frame after {limit:,} cycles, and {name} is still running; "
                    "if it only needs longer, raise --max-cycles"
                )

    def _call_routine(self, address: int) -> tuple[Mode, bytes] | None:
        routine = self._image.routines.get(address)
        if routine is None:
            stop = CpuException(faults.LINE_A, self._cpu.registers._replace(pc=address))
            raise self._fault(faults.describe(stop), stop.registers)
        if routine == "SetPalette":
            self._palette = self._buffer(routine, len(GREY_RAMP))
        elif mode := UPDATES.get(routine):
            return mode, self._buffer(routine, mode.width * mode.height)
        return None  # CacheClear has nothing to do: no engine here runs stale code

    def _buffer(self, routine: str, size: int) -> bytes:
        address = self._cpu.registers.a[0]
        if not self._image.memory.is_ram(address, size):
            raise self._fault(
                f"{routine} needs {size:,} bytes of RAM at a0, but a0 is ${address:08x}"
            )
        return self._cpu.read(address, size)

    def _fault(self, reason: str, registers: Registers | None = None) -> IntroFault:
        registers = registers or self._cpu.registers
        return IntroFault(
            reason, self._image.locate(registers.pc), self._frame, registers.by_name()
        )
