"""The public face of a running intro."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Self

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.machine import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.amiga.memory_map import MemoryMap
from m68k_runner.amiga.process import MachineProcess
from m68k_runner.assembly.assembler import BuildOptions
from m68k_runner.assembly.loading import load_program
from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError, IntroEnded
from m68k_runner.frame import Frame


class Intro:
    """An intro on a machine of its own, stepped frame by frame with no window.

    Args:
        source: A source file, a file written by `build`, or the name of a bundled demo.
        include_dirs: More folders to search for `include` and `incbin`.
        defines: Symbols to define before assembling.
        max_cycles: How long the intro may go without a frame before that counts as a fault.
            None waits for ever.

    Raises:
        InputError: The intro cannot be read, assembled or loaded.
    """

    def __init__(
        self,
        source: str | os.PathLike[str],
        *,
        include_dirs: Iterable[str | os.PathLike[str]] = (),
        defines: Mapping[str, int] | None = None,
        max_cycles: int | None = DEFAULT_MAX_CYCLES,
    ) -> None:
        build = BuildOptions(tuple(map(Path, include_dirs)), dict(defines or {}))
        self._program = load_program(source, build)
        self._image = Image(self._program, MemoryMap())
        self._options = MachineOptions(max_cycles)
        self._machine = MachineProcess(self._image, self._options)
        self._frame: Frame | None = None
        self._spent = False  # the machine has faulted, or Main has returned
        self._closed = False

    @property
    def name(self) -> str:
        """The file's name without its suffix."""
        return self._program.name

    @property
    def size(self) -> int:
        """The bytes of code and data."""
        return self._program.size

    @property
    def budget(self) -> int:
        """The source's `BUDGET`, or else 512."""
        return self._program.budget

    def seek(self, number: int) -> Frame:
        """Run to the Update that ends a frame, counting from 1. Going back starts over.

        Raises:
            IntroEnded: Main returned before that frame.
            IntroFault: The intro crashed. Its memory can still be read.
        """
        if number < 1:
            raise self._error(f"frames count from 1, so there is no frame {number}")
        if self._image.entry_point("Main") is None:
            raise self._error("there is no label Main, which is where an entry starts")
        self._check_open()
        current = self._frame.number if self._frame else 0
        if number < current or self._spent or not self._machine.alive:
            self._machine.close()
            self._machine = MachineProcess(self._image, self._options)
            self._frame, self._spent, current = None, False, 0
        if self._frame is None or number > current:
            self._frame = self._advance(number - current, number)
        return self._frame

    def frames(self, first: int = 1, last: int | None = None) -> Iterator[Frame]:
        """Yield frames `first` to `last`, both included; with no `last`, until Main returns."""
        for number in count(first) if last is None else range(first, last + 1):
            try:
                yield self.seek(number)
            except IntroEnded:
                if last is None:
                    return
                raise

    def read(self, label: str, size: int | None = None) -> bytes:
        """Memory at a label, as it is now: `size` bytes, or up to the next labelled address."""
        self._check_open()
        region = self._image.region(label)
        size = len(region) if size is None else size
        if size < 0 or not self._image.memory.is_ram(region.start, size):
            raise self._error(f"there are no {size:,} bytes of RAM at {label}")
        return self._machine.read(region.start, size)

    def close(self) -> None:
        """End the machine's process. Safe to call twice, and from another thread."""
        self._closed = True
        self._machine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _advance(self, frames: int, goal: int) -> Frame:
        self._spent = True
        reached = self._machine.advance(frames)
        if isinstance(reached, int):
            text = f"there is no frame {goal}: Main returned after {reached}"
            raise IntroEnded.at(Place(self._program.file), text)
        self._spent = False
        return Frame._of(reached)

    def _check_open(self) -> None:
        if self._closed:
            raise self._error("this intro has been closed")

    def _error(self, text: str) -> InputError:
        return InputError.at(Place(self._program.file), text)
