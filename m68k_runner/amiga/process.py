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
from m68k_runner.amiga.machine import Picture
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


class MachineProcess:
    """Starts a worker, and relays calls to its machine. `tell` gets its warnings."""

    def __init__(
        self, image: Image, options: MachineOptions, tell: Callable[[Diagnostic], None]
    ) -> None:
        self._image = image
        self._tell = tell
        self._frame = 0
        self._last_words = tempfile.TemporaryFile()  # noqa: SIM115 - closed by `_end`
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _WORKER, _PACKAGE_PARENT, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._last_words,
            pipesize=_PIPE_BYTES,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._finalizer = weakref.finalize(self, _end, self._process, self._last_words)
        self._send((image, options))

    @property
    def alive(self) -> bool:
        """False once the worker has been closed, interrupted or lost."""
        return self._finalizer.alive

    def advance(self, frames: int, held: frozenset[str]) -> Picture | int:
        """See `Machine.advance`."""
        return cast(Picture | int, self._call("advance", frames, held))

    def glance(self, held: frozenset[str]) -> Picture | int:
        """See `Machine.glance`."""
        return cast(Picture | int, self._call("glance", held))

    def read(self, address: int, size: int) -> bytes:
        """See `Machine.read`."""
        return cast(bytes, self._call("read", address, size))

    def close(self) -> None:
        """End the worker at once. Another thread may do this while a call is waiting."""
        self._finalizer()

    def _send(self, request: object) -> None:
        with suppress(OSError):  # a dead worker is noticed when its reply is missing
            pickle.dump(request, self._requests)
            self._requests.flush()

    def _call(self, method: str, *arguments: object) -> object:
        try:
            self._send((method, arguments))
            reply, warnings = pickle.load(self._replies)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise self._death() from None
        except BaseException:
            # Such as Ctrl-C. The reply that is on its way would answer the next call.
            self.close()
            raise
        for warning in warnings:
            self._tell(warning)
        if isinstance(reply, IntroFault):
            raise reply
        if isinstance(reply, Picture):
            self._frame = reply.number
        return reply

    def _death(self) -> InputError | IntroFault:
        if not self.alive:
            return InputError.at(None, "the intro has been stopped, and its memory is gone")
        status = self._process.wait()
        self._last_words.seek(0)
        said = self._last_words.read().decode(errors="replace").strip().rpartition("\n")[2]
        self.close()
        how = f"signal {-status}" if status < 0 else f"status {status}"
        reason = f"the emulator's process ended with {how}" + (f": {said}" if said else "")
        nowhere = Location(0, None, self._image.program.file, None, "")
        return IntroFault(reason, nowhere, self._frame + 1, {})


def _end(process: subprocess.Popen[bytes], last_words: IO[bytes]) -> None:
    process.kill()
    process.wait()
    for file in (process.stdin, process.stdout, last_words):
        with suppress(OSError):
            cast(IO[bytes], file).close()
