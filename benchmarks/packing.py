"""How long packing takes, and how that grows. See docs/reference/performance.md."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from common import COMMAND, MB, report

from m68k_runner.assembler.options import BuildOptions
from m68k_runner.export.hunk_executable import Hunk, encode
from m68k_runner.loading.load import load_program

KB = 1024


def cost(*arguments: object) -> tuple[float, int]:
    """The seconds and the peak memory of a command, at the best of three runs."""
    results = []
    for _ in range(3):
        start, quiet = time.perf_counter(), subprocess.DEVNULL
        command = subprocess.Popen([*COMMAND, *map(str, arguments)], stdout=quiet, stderr=quiet)
        _, command.returncode, usage = os.wait4(command.pid, 0)
        if command.returncode:
            sys.exit(f"{arguments} failed")
        results.append((time.perf_counter() - start, KB * usage.ru_maxrss))
    return min(results)


def executable(path: Path, size: int) -> Path:
    """Write an `rts` and then the voxels' code, and after that pieces of it in a random order."""
    code = b"".join(section.data for section in load_program("voxels", BuildOptions()).sections)
    data, random = bytearray(b"\x4e\x75" + code), Random(1)
    while len(data) < size:
        start = 2 * random.randrange(len(code) // 2)
        data += code[start : start + 2 * random.randrange(1, 12)] + random.randbytes(2)
    path.write_bytes(encode([Hunk("code", data=data[:size])]))
    return path


def small(folder: Path) -> list[bool]:
    """Whole commands on 4 KB of code."""
    file = executable(folder / "small", 4 * KB)
    packing, _ = cost("export", file, "--pack", "-o", folder / "packed")
    guessing, _ = cost("size", file, "--packed", "--budget", 9999)
    return [
        report("pack 4 KB", f"{packing:.1f} s", "<= 10 s", packing <= 10),
        report("estimate 4 KB", f"{guessing:.2f} s", "<= 1 s", guessing <= 1),
    ]


def growth(folder: Path) -> list[bool]:
    """With so much time to unpack that each size gets the strong method's whole search."""
    flags = "--pack", "--unpack-seconds", 3600, "--slow", 1536, "-o", folder / "packed"
    less, more = (cost("export", executable(folder / "big", n * KB), *flags) for n in (128, 512))
    return [
        ratio("pack, time", less[0], more[0], "s"),
        ratio("pack, memory", less[1] / MB, more[1] / MB, "MB"),
    ]


def ratio(what: str, less: float, more: float, unit: str) -> bool:
    """Four times the bytes should cost about four times as much, or less."""
    figure = f"512 KB take {more / less:.1f} times what 128 KB do: {more:.0f} and {less:.0f} {unit}"
    return report(what, figure, "<= 5", more / less <= 5)


def main() -> int:
    """Run all the measurements, and fail if a target is missed."""
    with tempfile.TemporaryDirectory() as folder:
        return not all([*small(Path(folder)), *growth(Path(folder))])


if __name__ == "__main__":
    sys.exit(main())
