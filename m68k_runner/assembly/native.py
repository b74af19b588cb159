"""vasm as a program on this machine."""

import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from m68k_runner.assembly.vasm import LISTING, OBJECT, TIME_LIMIT, TOO_SLOW, Outcome, VasmStopped


@dataclass(frozen=True)
class NativeVasm:
    """A `vasmm68k_mot` executable, version 1.9 or later."""

    executable: Path
    time_limit: float = TIME_LIMIT

    def run(self, arguments: Sequence[str], files: Mapping[str, bytes]) -> Outcome:
        """See `Vasm.run`."""
        try:
            with tempfile.TemporaryDirectory(prefix="m68k-runner-") as scratch:
                return self._run_in(Path(scratch), arguments, files)
        except subprocess.TimeoutExpired:
            raise VasmStopped(TOO_SLOW.format(seconds=self.time_limit)) from None
        except OSError as error:
            raise VasmStopped(f"cannot run {self.executable}: {error.strerror}") from error

    def _run_in(
        self, folder: Path, arguments: Sequence[str], files: Mapping[str, bytes]
    ) -> Outcome:
        for name, data in files.items():
            (folder / name).write_bytes(data)
        done = subprocess.run(
            [self.executable, *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=self.time_limit,
        )
        if done.returncode < 0:
            raise VasmStopped(f"{self.executable} crashed with signal {-done.returncode}")
        object_code, listing = (
            file.read_bytes() if file.exists() else b""
            for file in (folder / OBJECT, folder / LISTING)
        )
        return Outcome(done.returncode == 0, done.stdout, object_code, listing)
