"""What a build says, and which files it depends on."""

import os
from pathlib import Path
from typing import NamedTuple

from m68k_runner.diagnostics import Diagnostic, tell


class Stamp(NamedTuple):
    """This changes when a file is written to, or another is put in its place."""

    size: int
    identity: tuple[int, ...]


class Journal:
    """It outlives a build that fails, so that the next save can be noticed."""

    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet
        self.stamps: dict[Path, Stamp | None] = {}
        """How each file stood before it was read. None for one that was looked for in vain."""

    def tell(self, diagnostic: Diagnostic) -> None:
        """Pass on a warning or a note."""
        if not self._quiet:
            tell(diagnostic)

    def depends_on(self, path: Path) -> None:
        """Call this before reading a file."""
        self.stamps.setdefault(path, stamp(path))


def stamp(path: Path) -> Stamp | None:
    """None if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return Stamp(status.st_size, (status.st_ino, status.st_mtime_ns, status.st_ctime_ns))
