"""A loaded program and where its machine stands. `Intro` is the public face of this."""

from collections.abc import Mapping

from m68k_runner.amiga.driver import Costs, Standstill
from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import MemoryMap
from m68k_runner.amiga.options import MachineOptions
from m68k_runner.amiga.picture import Picture
from m68k_runner.amiga.process import MachineProcess, prepare_a_worker
from m68k_runner.assembly.entry import lack_of_main
from m68k_runner.assembly.program import Program
from m68k_runner.convention import REFERENCE
from m68k_runner.cpu.interface import Registers
from m68k_runner.cpu.musashi_errata import find_errata
from m68k_runner.diagnostics import Diagnostic, Place, tell
from m68k_runner.errors import InputError, IntroEnded
from m68k_runner.frame import Frame


class Runner:
    """Starts the machine over when it has to go back, or has faulted."""

    def __init__(self, program: Program, options: MachineOptions) -> None:
        self.program = program
        self.image = Image(program, MemoryMap(options.fast_megabytes))
        self.options = options
        self._told: set[Diagnostic] = set()
        self._script: dict[int, frozenset[str]] = {}
        self._closed = False
        self._machine = MachineProcess(self.image, options, self._tell)
        self._frame: Frame | None = None  # if the machine stands at its Update
        if options.engine == REFERENCE:
            for address, text in find_errata(self.image.code, self.image.constants):
                self._tell(Diagnostic("warning", text, self.image.locate(address).place))

    @property
    def frames(self) -> int:
        """How many Updates Main has made."""
        return self._machine.frames

    def seek(self, number: int) -> Frame:
        """See `Intro.seek`."""
        if number < 1:
            raise self.error(f"frames count from 1, so there is no frame {number}")
        if self._frame and self._frame.number == number and self._machine.intact:
            return self._frame
        picture = self._running(restart=number <= self._machine.frames).ask("advance", number)
        if not isinstance(picture, Picture):
            raise self._ended(f"there is no frame {number}")
        self._frame = Frame._of(picture)
        return self._frame

    def glance(self, held: frozenset[str]) -> Frame | None:
        """Run one VBlank period, whether or not it ends a frame. None when Main has returned.

        The frame's number counts Updates, so it starts at 0 and may stay the same.
        """
        picture = self._running().ask("glance", held)
        return Frame._of(picture) if isinstance(picture, Picture) else None

    def hold(self, controls: frozenset[str]) -> None:
        """See `Intro.hold`."""
        now = self._machine.frames
        self._script = {frame: held for frame, held in self._script.items() if frame < now}
        self._script[now] = controls
        if self._open().intact:
            self._machine.ask("set_script", self._script)

    def start_over(self, script: Mapping[int, frozenset[str]]) -> None:
        """Go back to the start, with what is to be held from after which frame on."""
        self._script = dict(script)
        self._running(restart=self._machine.frames > 0).ask("set_script", self._script)

    def run_to(self, address: int, frames: int) -> Standstill:
        """See `Intro.run_to`."""
        self.options.need_the_reference("run_to needs breakpoints")
        self._check_ram(address, 2)
        label = self.image.locate(address).label or f"${address:08x}"
        machine = self._running()
        last = machine.frames + frames
        stop = machine.ask("run_to", address, last)
        if isinstance(stop, Standstill):
            return stop
        if machine.frames < last:
            raise self._ended(f"{label} was not reached")
        raise self.error(f"{label} was not reached within {frames} frames; give `within` more")

    def step(self, count: int) -> Standstill:
        """See `Intro.step`."""
        self.options.need_the_reference("step needs breakpoints")
        stop = self._running().ask("step", count)
        if not isinstance(stop, Standstill):
            raise self._ended("there is no next instruction")
        return stop

    def call(self, address: int, registers: Registers) -> Standstill:
        """See `Intro.call`."""
        self._check_ram(address, 2)
        stop = self._intact_machine().ask("call", address, registers)
        assert isinstance(stop, Standstill)
        return stop

    def profile(self, frames: range) -> Costs:
        """Start over, and count the costs of Init and of some frames."""
        self.options.need_the_reference("a profile needs each instruction's cycles")
        self.seek(frames[-1])  # at full speed first, so that a hang is found in good time
        costs = self._running(restart=True).ask("profile", frames)
        assert isinstance(costs, Costs)
        return costs

    def read(self, address: int, size: int) -> bytes:
        """Memory as it is now, or as a fault has left it."""
        self._check_ram(address, size)
        data = self._open().ask("read", address, size)
        assert isinstance(data, bytes)
        return data

    def checksums(self) -> dict[range, int]:
        """Of all RAM, by region."""
        sums = self._open().ask("checksums")
        assert isinstance(sums, dict)
        return sums

    def write(self, address: int, data: bytes) -> None:
        """Change memory."""
        self._check_ram(address, len(data))
        self._intact_machine().ask("write", address, data)

    def prepare_a_successor(self) -> None:
        """Make the next `Runner` with these options quick to start."""
        prepare_a_worker(self.options)

    def close(self) -> None:
        """See `Intro.close`."""
        self._closed = True
        self._machine.close()

    def error(self, text: str) -> InputError:
        """An error about the program as a whole."""
        return InputError.at(Place(self.program.file), text)

    def _open(self) -> MachineProcess:
        if self._closed:
            raise self.error("this intro has been closed")
        return self._machine

    def _intact_machine(self, restart: bool = False) -> MachineProcess:
        if not self._open().intact or restart:
            self._machine.close()
            self._machine, self._frame = MachineProcess(self.image, self.options, self._tell), None
            self._machine.ask("set_script", self._script)
        return self._machine

    def _running(self, restart: bool = False) -> MachineProcess:
        """The machine, for moving it on from where it stands."""
        if "Main" not in self.image.entry_points:
            raise self.error(lack_of_main(self.program))
        self._frame = None
        return self._intact_machine(restart)

    def _check_ram(self, address: int, size: int) -> None:
        if size < 0 or not self.image.memory.is_ram(address, size):
            raise self.error(f"there are no {size:,} bytes of RAM at {self.image.locate(address)}")

    def _ended(self, what: str) -> IntroEnded:
        text = f"{what}: Main returned after {self._machine.frames}"
        return IntroEnded.at(Place(self.program.file), text)

    def _tell(self, message: Diagnostic) -> None:
        if message not in self._told:  # as by an earlier run
            tell(message)
        if message.severity != "debug":
            self._told.add(message)
