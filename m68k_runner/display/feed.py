"""Waits for the assembler and the machine on a thread of its own, so that the window need not."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from m68k_runner.assembly.journal import Journal
from m68k_runner.errors import IntroEnded, RunnerError
from m68k_runner.frame import Frame
from m68k_runner.runner import Runner

_HEAD_START = 12  # glances, of some 16 million cycles each
_STRIDE_SECONDS = 0.1  # about so long between two signs of progress on the way to the first frame

Opener = Callable[[Journal], Runner]


class Shot(NamedTuple):
    """A picture and some memory, from the same moment."""

    frame: Frame | None
    """None if Main has returned."""
    region: range
    memory: bytes
    seconds: float
    """What the machine took over it, without the time to get to the first frame."""

    @property
    def is_blank(self) -> bool:
        """Whether this is from an Init that has shown nothing yet."""
        frame = self.frame
        return bool(frame and not (frame.number or frame.vblanks or frame.pixels.any()))


class Feed:
    """Does one job at a time: to open the intro, or to take a shot.

    Shots start at the frame `first`. If it `resumes`, that follows the shots that are taken, and
    what was held on the way there is replayed.
    """

    def __init__(self, opener: Opener, first: int = 1, resumes: bool = False) -> None:
        self.first, self._resumes = first, resumes
        self._script: dict[int, frozenset[str]] = {}
        self._held: frozenset[str] = frozenset()
        self.runner: Runner | None = None
        self.journal = Journal()
        self._opener = opener
        self._thread = ThreadPoolExecutor(1)
        self._job: Future[Shot | None] | None = None

    @property
    def busy(self) -> bool:
        """Whether there is a result still to `take`."""
        return self._job is not None

    def start(self, forgiving: bool) -> None:
        """Build the intro, and set Init going. If `forgiving`, an error is left for `take`."""
        self.open()
        self.is_ready(None)
        if self.runner or not forgiving:
            self.take()
            assert self.runner
            self._job = self._thread.submit(self._head_start, self.runner)

    def open(self) -> None:
        """Drop the intro and any job, and build it anew. The job's result is None."""
        self._drop()
        self.journal = Journal()
        self._job = self._thread.submit(self._open, self.journal)

    def shoot(self, held: frozenset[str], region: range) -> None:
        """Start on the next picture."""
        assert self.runner
        if self._resumes and held != self._held and self.runner.frames >= self.first - 1:
            self._script[self.runner.frames] = self._held = held
        self._job = self._thread.submit(self._shoot, self.runner, held, region)

    def peek(self, region: range) -> bytes:
        """Memory as it stands. Only between jobs."""
        try:
            return self.runner.read(region.start, len(region)) if self.runner and region else b""
        except RunnerError:  # its process is lost
            return b""

    def is_ready(self, seconds: float | None) -> bool:
        """Wait for the job, but no longer than this."""
        return self._job is not None and bool(wait([self._job], seconds).done)

    def take(self) -> Shot | None:
        """The job's result, or its error."""
        assert self._job
        job, self._job = self._job, None
        shot = job.result()
        if self._resumes and shot and shot.frame:
            self.first = max(self.first, shot.frame.number)
        return shot

    def close(self) -> None:
        """Close the intro, which also releases the thread."""
        self._drop()
        self._thread.shutdown()
        self._drop()  # one that was just being opened

    def _open(self, journal: Journal) -> None:
        self.runner = self._opener(journal)

    def _head_start(self, runner: Runner) -> Shot:
        """Until the window is open nobody asks for more, so go on while there is nothing to see."""
        for _ in range(_HEAD_START):
            shot = self._shoot(runner, frozenset(), range(0))
            if not shot.is_blank:
                break
        return shot

    def _shoot(self, runner: Runner, held: frozenset[str], region: range) -> Shot:
        start = time.perf_counter()
        if self.first > 1 and not runner.frames:
            frame, seconds = self._go_to_the_first(runner), 0.0
        else:
            frame, seconds = runner.glance(held), time.perf_counter() - start
        memory = runner.read(region.start, len(region)) if region else b""
        return Shot(frame, region, memory, seconds)

    def _go_to_the_first(self, runner: Runner) -> Frame | None:
        runner.start_over(self._script)
        stride = 1
        try:
            while runner.frames + stride < self.first:
                start = time.perf_counter()
                runner.seek(runner.frames + stride)
                stride *= 2 if time.perf_counter() - start < _STRIDE_SECONDS else 1
            return runner.seek(self.first)
        except IntroEnded:
            return None

    def _drop(self) -> None:
        if self.runner:
            self.runner.close()
        self.runner = None
