"""Starts and ends a worker process, and sends pickled objects to and from it.

A process for each machine makes intros independent of each other, lets the caller outlive whatever
a guest does to the emulator, and makes an endless loop something that can be killed.
"""

import os
import pickle
import re
import subprocess
import sys
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from m68k_runner.machines.options import MachineOptions
from m68k_runner.worker import shared_pixels
from m68k_runner.worker.protocol import Reply

# `multiprocessing` would import the user's main script again, or fork their threads.
_PROGRAM = """\
import sys
sys.path.append(sys.argv[1])
from m68k_runner.worker.server import serve
serve(*map(int, sys.argv[2:]))
"""
_PACKAGE_PARENT = Path(__file__).parents[2]
_PIPE_BYTES = 1 << 19  # a whole picture fits
# How Python, the C library, the dynamic loader and wasmtime each say that they got no memory.
_NO_MEMORY = re.compile(
    "MemoryError|cannot allocate memory|out of memory|memory allocation|failed to map segment"
    "|can't start new thread|mmap failed",
    re.IGNORECASE,
)


class WorkerDied(Exception):
    """The process has ended by itself. The message says how."""


class WorkerOutOfMemory(WorkerDied):
    """The host has refused it memory, which is no fault of the intro's."""


class WorkerStopped(Exception):
    """The process was ended from this side."""


class WorkerProcess:
    """A process that gets a machine ready for these options, and then waits for its program."""

    def __init__(self, options: MachineOptions) -> None:
        self.options = options
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115 - closed by `_end`
        memory = shared_pixels.new_descriptor()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, _PACKAGE_PARENT, str(os.getpid()), str(memory)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            pipesize=_PIPE_BYTES,
            pass_fds=[] if memory == shared_pixels.NONE else [memory],
        )
        self._pixels = shared_pixels.SharedPixels(memory)
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._end = weakref.finalize(self, _end, self._process, self._stderr)
        self.send(options)

    @property
    def is_open(self) -> bool:
        """False once it has been ended, or found dead."""
        return self._end.alive

    def send(self, item: object) -> None:
        """Send an object. If the worker is dead, `receive` will notice."""
        with suppress(OSError):
            pickle.dump(item, self._requests)
            self._requests.flush()

    def receive(self) -> object:
        """Wait for an object, or raise `WorkerDied` or `WorkerStopped`."""
        try:
            item = pickle.load(self._replies)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise self._why_it_is_silent() from None
        return self._pixels.put_back(item) if isinstance(item, Reply) else item

    def end(self) -> None:
        """Kill the process. Another thread may do this while `receive` is waiting."""
        self._end()

    def _why_it_is_silent(self) -> WorkerDied | WorkerStopped:
        if not self.is_open:
            return WorkerStopped()
        status = self._process.wait()
        self._stderr.seek(0)
        messages = self._stderr.read().decode(errors="replace").strip()
        self.end()
        if _NO_MEMORY.search(messages):
            return WorkerOutOfMemory(
                "the host has too little memory for the emulator's process. Close other programs, "
                "raise the limit of `ulimit -v`, or lower "
                f"{self.options.style.option('fast_megabytes')}"
            )
        last_line = messages.rpartition("\n")[2]
        how = f"signal {-status}" if status < 0 else f"status {status}"
        said = f". Its last message was: {last_line}" if last_line else ""
        return WorkerDied(f"the emulator's process ended with {how}{said}")


_spares: list[WorkerProcess] = []


def prepare_a_worker(options: MachineOptions) -> None:
    """Start a process ahead of time. That is most of what it takes to start a machine."""
    if _spares and _spares[0].options != options:
        _spares.pop().end()
    if not _spares:
        _spares.append(WorkerProcess(options))


def take_a_worker(options: MachineOptions) -> WorkerProcess:
    """Give the prepared process if it has these options, or else a new one."""
    return _spares.pop() if _spares and _spares[0].options == options else WorkerProcess(options)


def _end(process: subprocess.Popen[bytes], stderr: IO[bytes]) -> None:
    process.kill()
    process.wait()
    for file in (process.stdin, process.stdout, stderr):
        with suppress(OSError):
            cast(IO[bytes], file).close()
