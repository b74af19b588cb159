"""The caller's side of the boundary: typed calls to a machine that lives in a worker."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar, cast

from m68k_runner.chips.joystick import Held
from m68k_runner.errors import InputError, IntroFault, Location, RunnerError
from m68k_runner.frame import Frame, frame_from
from m68k_runner.machines.catalogue import machine_named
from m68k_runner.machines.interface import Desk, DeskScript, InputScript, Machine, Progress
from m68k_runner.machines.options import MachineOptions
from m68k_runner.messages.diagnostics import Diagnostic, tell
from m68k_runner.program.program import Program
from m68k_runner.worker.process import WorkerDied, WorkerOutOfMemory, WorkerStopped, take_a_worker
from m68k_runner.worker.protocol import Reply, Request

if TYPE_CHECKING:
    from m68k_runner.history.recorded_machine import RecordedMachine

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

_ALLOWED_AFTER_A_FAULT = Machine.read.__name__, Machine.checksums.__name__


class RemoteMachine:
    """A machine only runs forwards. To go back, or on after a fault, this starts a new one.

    The new machine is given the same input, so it makes the same frames again.
    """

    def __init__(self, program: Program, options: MachineOptions) -> None:
        self.program, self.options = program, options
        self.traits = machine_named(options.machine).traits
        self.budget = self.traits.budget(program)
        self.desks: dict[int, Desk] = {}
        """What has been done with the keyboard and the mouse, in the order of the frames."""
        self.is_quiet = False
        """Set this while the run repeats one whose prints and warnings the user has seen."""
        self.image = machine_named(options.machine).load(program, options)
        self._script: dict[int, Held] = {}
        self._told: set[Diagnostic] = set()
        self._last_sought: Frame | None = None
        self._closed = False
        self._start()

    @property
    def frames(self) -> int:
        """How many frames the present machine has completed."""
        return self._progress.frames

    def call(
        self,
        method: Callable[Concatenate[Machine, Parameters], Result],
        *arguments: Parameters.args,
        **keywords: Parameters.kwargs,
    ) -> Result:
        """Call a method in the worker, as in `call(Machine.read, address, size)`.

        mypy checks the arguments and the result against the method's signature.
        """
        return cast(Result, self._ask(Request(method.__name__, arguments, keywords)))

    def debug(
        self,
        method: Callable[Concatenate["RecordedMachine", Parameters], Result],
        *arguments: Parameters.args,
        **keywords: Parameters.kwargs,
    ) -> Result:
        """Do the same with one of the debugger's methods. The options must ask for a history."""
        self._last_sought = None
        return cast(Result, self._ask(Request(method.__name__, arguments, keywords)))

    def seek(self, number: int) -> Frame:
        """Run to the end of a frame, starting again if the machine is past it."""
        if number < 1:
            raise self.program.error(f"frames count from 1, so there is no frame {number}")
        is_there = self._is_intact and self._progress == Progress(number, is_at_frame_end=True)
        if is_there and self._last_sought and self._last_sought.number == number:
            return self._last_sought
        if number <= self.frames and not self.options.history_megabytes:
            self.restart()
        frame = self._last_sought = frame_from(self.call(Machine.run_to_frame, number))
        return frame

    def hold(self, held: Held) -> None:
        """Hold these controls from now on, and forget what an earlier run held later."""
        self._require_open()
        now = self.frames
        self._script = {frame: old for frame, old in self._script.items() if frame < now}
        self._script[now] = held
        if self._is_intact:
            self.call(Machine.set_input, self._script)

    def use_the_desk(self, keys: frozenset[int] | None, right: int = 0, down: int = 0) -> None:
        """Hold these keys, or with None the same ones, and move the mouse. This works as `hold`."""
        self._require_open()
        now = self.frames
        while self.desks and next(reversed(self.desks)) > now:
            self.desks.popitem()
        old = next(reversed(self.desks.values()), Desk())
        new = Desk(old.keys if keys is None else keys, old.x + right, old.y + down)
        if self._is_intact:
            self.call(Machine.set_desk, {now: new})
        if new != old and self.traits.has_a_desk:
            self.desks[now] = new

    def replay(self, script: InputScript, desks: DeskScript | None = None) -> None:
        """Go back to the start, and take all input from scripts."""
        self._script, self.desks = dict(script), dict(desks or {})
        if self.frames:
            self.restart()
        else:
            self._send_the_scripts()

    def restart(self) -> None:
        """Replace the machine with one that has not run yet."""
        self._require_open()
        self._worker.end()
        self._start()
        self._send_the_scripts()

    def close(self) -> None:
        """End the worker for good. Another thread may do this while a call is waiting."""
        self._closed = True
        self._worker.end()

    @property
    def _is_intact(self) -> bool:
        return self._worker.is_open and not self._has_faulted

    def _start(self) -> None:
        self._progress, self._has_faulted = Progress(), False
        self._last_sought = None
        self._worker = take_a_worker(self.options)
        self._worker.send(self.image)

    def _send_the_scripts(self) -> None:
        self.call(Machine.set_input, self._script)
        if self.desks:
            self.call(Machine.set_desk, self.desks)

    def _require_open(self) -> None:
        if self._closed:
            raise self.program.error("this intro has been closed. Open a new Intro to run it again")

    def _ask(self, request: Request) -> object:
        self._require_open()
        if not self._is_intact and request.method not in _ALLOWED_AFTER_A_FAULT:
            self.restart()
        result, self._progress, _ = self._exchange(request)
        # A recorded machine goes back to the instruction that has failed.
        self._has_faulted |= isinstance(result, IntroFault) and not self.options.history_megabytes
        if isinstance(result, RunnerError):
            raise result
        return result

    def _exchange(self, request: Request) -> Reply:
        try:
            self._worker.send(request)
            while isinstance(item := self._worker.receive(), Diagnostic):
                self._tell(item)
        except WorkerStopped:
            raise InputError.at(
                None, "the intro has been stopped, and its memory is gone"
            ) from None
        except WorkerOutOfMemory as lack:
            raise InputError.at(None, str(lack)) from None
        except WorkerDied as death:
            nowhere = Location(0, None, self.program.file, None, "")
            raise IntroFault(str(death), nowhere, self.frames + 1, {}) from None
        except BaseException:
            # After Ctrl-C, for example, the reply that is on its way would answer the next call.
            self._worker.end()
            raise
        return cast(Reply, item)

    def _tell(self, message: Diagnostic) -> None:
        """Pass a message on, unless it is a warning that an earlier run has given already."""
        if message not in self._told and not self.is_quiet:
            tell(message)
        if message.severity not in ("debug", "output"):
            self._told.add(message)
