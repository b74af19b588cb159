"""Estimates the packed size of each save for `run --watch`, without delaying its picture.

The estimate begins a moment after the save, in a process of its own that has the lowest priority.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from m68k_runner.cli.shared_options import UNPACK_SECONDS
from m68k_runner.machines.options import MachineOptions
from m68k_runner.program.program import Program

_HEAD_START = 0.25  # seconds, for the picture
_PROGRAM = """\
import os, sys
if hasattr(os, "nice"):
    os.nice(19)
sys.path.append(sys.argv[1])
from m68k_runner.cli.latest_estimate import answer
answer()
"""


class LatestEstimate:
    """A new save ends the estimate for the last one. A program that cannot be packed gets none."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, program: Program, options: MachineOptions) -> None:
        """Return at once, and say the size later."""
        self.close()
        self._timer = threading.Timer(_HEAD_START, self._estimate, (program, options))
        self._timer.daemon = True
        self._timer.start()

    def close(self) -> None:
        """Give up the estimate that is under way."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            if self._process:
                self._process.kill()
            self._timer = self._process = None

    def _estimate(self, program: Program, options: MachineOptions) -> None:
        command = [sys.executable, "-P", "-c", _PROGRAM, os.fspath(Path(__file__).parents[2])]
        pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
        with suppress(OSError):
            with self._lock:
                if self._timer is not threading.current_thread():
                    return
                process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=quiet)
                self._process = process
            text = process.communicate(pickle.dumps((program, options)))[0].decode()
            with self._lock:
                if text and self._process is process:
                    self._say(text)


def answer() -> None:
    """In the other process, read a program and write the text."""
    from m68k_runner.export.packing import job, packer
    from m68k_runner.machines.catalogue import machine_named

    program, options = pickle.load(sys.stdin.buffer)
    if machine_named(options.machine).traits.follows_the_convention:
        what, flags = job.for_chunky(program, is_tiny=True), "--pack --tiny"
    else:
        what, flags = job.for_an_amiga(program, options, is_boot_block=False), "--pack"
    packed = packer.estimate(what, UNPACK_SECONDS)
    sys.stdout.write(
        f"{'about ' * packed.is_an_estimate}{packed.size} bytes after `export {flags}`"
    )
