"""Results go to stdout, and progress to stderr."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from m68k_runner.messages.diagnostics import output_log, printable

if TYPE_CHECKING:
    from rich.progress import Progress

_LOG_SECONDS = 2.0


def say(text: str) -> None:
    """Print a result."""
    print(printable(text), flush=True)


def pass_output_on() -> None:
    """Send what the program prints to stdout. Otherwise it goes to stderr, as warnings do."""
    output_log.handlers, output_log.propagate = [logging.StreamHandler(sys.stdout)], False


def name_frames(numbers: range) -> str:
    """Give a phrase such as "frame 7" or "frames 1:50"."""
    return f"frame {numbers[0]}" if len(numbers) == 1 else f"frames {numbers[0]}:{numbers[-1]}"


@contextmanager
def progress(frames: range, verb: str) -> Iterator[Callable[[], Iterator[int]]]:
    """Give a function that yields the frame numbers, and shows a bar or logs a line at times."""
    if not sys.stderr.isatty():
        yield lambda: _logged(frames, verb)
        return

    with _bar(is_counted=True) as bar:
        task = bar.add_task(verb, total=len(frames))

        def steps() -> Iterator[int]:
            bar.reset(task)
            for number in frames:
                yield number
                bar.advance(task)

        yield steps


@contextmanager
def progress_by_shares(verb: str) -> Iterator[Callable[[float], None]]:
    """Do the same for work that reports how far it is, from 0 to 1."""
    if not sys.stderr.isatty():
        log = _occasional_log()
        yield lambda share: log(f"{verb}: {share:.0%}")
        return
    with _bar(is_counted=False) as bar:
        task = bar.add_task(verb, total=1)
        yield lambda share: bar.update(task, completed=share)


def _bar(*, is_counted: bool) -> "Progress":
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), *[MofNCompleteColumn()] * is_counted)
    return Progress(*columns, console=Console(stderr=True), transient=True)


def _logged(frames: range, verb: str) -> Iterator[int]:
    log = _occasional_log()
    for number in frames:
        log(f"{verb} frame {number} of {frames[0]}:{frames[-1]}")
        yield number


def _occasional_log() -> Callable[[str], None]:
    due = time.monotonic() + _LOG_SECONDS

    def log(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _LOG_SECONDS
            print(line, file=sys.stderr)

    return log
