"""A `Machine` in a process of its own.

That makes intros independent of each other, lets the caller outlive whatever a guest does to the
emulator, and makes an endless loop something that can be killed.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.options import MachineOptions
from m68k_runner.diagnostics import Diagnostic
from m68k_runner.errors import InputError, IntroFault, Location

# Not `multiprocessing`: it would import the user's main script again, or fork their threads.
_WORKER = """\
import sys
sys.path.append(sys.argv[1])
from m68k_runner.amiga.worker import serve
serve(int(sys.argv[2]))
"""
_PACKAGE_PARENT = Path(__file__).parents[2]
_PIPE_BYTES = 1 << 17  # a whole picture fits


class _Worker:
    """A process that gets a CPU ready, and waits to be told its program."""

    def __init__(self, options: MachineOptions) -> None:
        self.options = options
        self.last_words = tempfile.TemporaryFile()  # noqa: SIM115 - closed by `_end`
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _WORKER, _PACKAGE_PARENT, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.last_words,
            pipesize=_PIPE_BYTES,
        )
        self.requests = cast(IO[bytes], self.process.stdin)
        self.replies = cast(IO[bytes], self.process.stdout)
        self.end = weakref.finalize(self, _end, self.process, self.last_words)
        self.send(options)

    def send(self, request: object) -> None:
        with suppress(OSError):  # a dead worker is noticed when its reply is missing
            pickle.dump(request, self.requests)
            self.requests.flush()


_spares: list[_Worker] = []


def prepare_a_worker(options: MachineOptions) -> None:
    """Start the next machine's process ahead of time, which is most of what starting it takes."""
    if not _spares:
        _spares.append(_Worker(options))


class MachineProcess:
    """Relays calls to the `Driver` of a machine in a worker. `tell` gets its messages."""

    def __init__(
        self, image: Image, options: MachineOptions, tell: Callable[[Diagnostic], None]
    ) -> None:
        self.frames = 0
        """How many Updates Main has made."""
        self._image, self._tell = image, tell
        self._faulted = False
        is_prepared = _spares and _spares[0].options == options
        self._worker = _spares.pop() if is_prepared else _Worker(options)
        self._worker.send(image)

    @property
    def intact(self) -> bool:
        """False once the intro has faulted, or the worker has been closed, interrupted or lost."""
        return self._worker.end.alive and not self._faulted

    def ask(self, method: str, *arguments: object) -> object:
        """Call a method of the driver."""
        try:
            self._worker.send((method, arguments))
            while isinstance(item := self._receive(), Diagnostic):
                self._tell(item)
            reply, self.frames = item
        except BaseException:
            # Such as Ctrl-C. The reply that is on its way would answer the next call.
            self.close()
            raise
        if isinstance(reply, IntroFault):
            self._faulted = True
            raise reply
        return reply

    def close(self) -> None:
        """End the worker at once. Another thread may do this while a call is waiting."""
        self._worker.end()

    def _receive(self) -> Diagnostic | tuple[object, int]:
        try:
            return cast("Diagnostic | tuple[object, int]", pickle.load(self._worker.replies))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise self._death() from None

    def _death(self) -> InputError | IntroFault:
        if not self._worker.end.alive:
            return InputError.at(None, "the intro has been stopped, and its memory is gone")
        status = self._worker.process.wait()
        last_words = self._worker.last_words
        last_words.seek(0)
        said = last_words.read().decode(errors="replace").strip().rpartition("\n")[2]
        self.close()
        how = f"signal {-status}" if status < 0 else f"status {status}"
        reason = f"the emulator's process ended with {how}" + (f": {said}" if said else "")
        nowhere = Location(0, None, self._image.program.file, None, "")
        return IntroFault(reason, nowhere, self.frames + 1, {})


def _end(process: subprocess.Popen[bytes], last_words: IO[bytes]) -> None:
    process.kill()
    process.wait()
    for file in (process.stdin, process.stdout, last_words):
        with suppress(OSError):
            cast(IO[bytes], file).close()
