"""Reading users' files within a limit, and writing files whole or not at all."""

import os
import stat
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path

from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError

MEGABYTE = 1 << 20


def read_limited(path: Path, limit: int) -> bytes:
    """Read an ordinary file of at most `limit` bytes, or raise an OSError that says why not."""
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
        raise OSError(0, f"it is {kind}, where a file was expected")
    if status.st_size > limit:
        raise OSError(0, f"it is larger than the limit of {limit // MEGABYTE} MB")
    return path.read_bytes()


@contextmanager
def staging_folder(target: Path) -> Iterator[Path]:
    """A scratch folder whose files move to the folder of `target` if the block succeeds."""
    try:
        if target.is_dir():
            raise OSError(0, "it is a folder; give the name of a file")
        if blocker := next((above for above in target.parents if above.is_file()), None):
            raise OSError(0, f"{blocker} is a file, not a folder")
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".m68k-runner-", dir=target.parent) as scratch:
            yield Path(scratch)
            while batch := _some_files(scratch):  # a long series is not listed all at once
                for name in batch:
                    os.replace(Path(scratch, name), target.parent / name)
    except OSError as error:
        reason = error.strerror or str(error)
        raise InputError.at(Place(str(target)), f"cannot write this file: {reason}") from error


def _some_files(folder: str) -> list[str]:
    with os.scandir(folder) as entries:
        return [entry.name for entry in islice(entries, 1000)]


def create_whole(target: Path, data: bytes) -> None:
    """Create a file that does not exist yet."""
    with staging_folder(target) as scratch:
        (scratch / target.name).write_bytes(data)
        try:
            target.touch(exist_ok=False)  # claims the name, so that nothing else can be replaced
        except FileExistsError:
            raise InputError.at(
                Place(str(target)), "this exists already; give a new name"
            ) from None


def behind_links(target: Path) -> Path:
    """The file that a link leads to, which is to be replaced instead of the link."""
    return Path(os.path.realpath(target)) if os.path.islink(target) else target


def write_whole(target: Path, data: bytes) -> None:
    """Create or replace a file; on any failure an existing one stays as it was."""
    write_all({target: data})


def write_all(files: Mapping[Path, bytes]) -> None:
    """Create or replace several files. None appears until all have been written."""
    with ExitStack() as folders:
        for target, data in files.items():
            if os.path.exists(target) and not (target.is_file() or target.is_dir()):
                _write_to_device(target, data)
                continue
            target = behind_links(target)
            (folders.enter_context(staging_folder(target)) / target.name).write_bytes(data)


def _write_to_device(target: Path, data: bytes) -> None:
    """A pipe or a device, such as /dev/stdout, must be written to and never replaced."""
    try:
        target.write_bytes(data)
    except OSError as error:
        raise InputError.at(Place(str(target)), f"cannot write: {error.strerror}") from error
