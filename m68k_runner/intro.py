"""The public face of a running intro."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from operator import index
from pathlib import Path
from typing import Self

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import DEFAULT_FAST_MEGABYTES, MemoryMap
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.amiga.process import MachineProcess
from m68k_runner.assembly.entry import lack_of_main
from m68k_runner.assembly.loading import load_program
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.convention import CONTROLS, DEFAULT_CPU
from m68k_runner.cpu.musashi_errata import find_errata
from m68k_runner.diagnostics import Diagnostic, Place, tell, warn
from m68k_runner.errors import InputError, IntroEnded
from m68k_runner.frame import Frame


class Intro:
    """An intro on a machine of its own, stepped frame by frame with no window.

    Args:
        source: A source file, a file written by `build`, or the name of a bundled demo.
        include_dirs: More folders to search for `include` and `incbin`.
        defines: Symbols to define before assembling.
        optimize: Let vasm shorten instructions.
        spaces: Allow blanks in operands. A comment then needs its semicolon.
        cpu: 68020, 68030 or 68040. The last two have an FPU.
        mhz: Give the CPU a speed, instead of running it in lockstep with VBlank.
        fast_megabytes: The size of fast RAM.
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
        optimize: bool = False,
        spaces: bool = False,
        cpu: int = DEFAULT_CPU,
        mhz: float | None = None,
        fast_megabytes: int = DEFAULT_FAST_MEGABYTES,
        max_cycles: int | None = DEFAULT_MAX_CYCLES,
    ) -> None:
        if isinstance(include_dirs, str | os.PathLike):
            include_dirs = [include_dirs]
        folders = tuple(map(Path, include_dirs))
        build = BuildOptions(folders, dict(defines or {}), optimize, spaces, cpu)
        self._options = MachineOptions(cpu, mhz, max_cycles)
        self._program = load_program(source, build)
        self._image = Image(self._program, MemoryMap(fast_megabytes))
        self._told: set[Diagnostic] = set()
        self._held: dict[int, frozenset[str]] = {0: frozenset()}  # from after which frame on
        self._closed = False
        self._machine = MachineProcess(self._image, self._options, self._tell)
        self._frame: Frame | None = None
        self._spent = False  # the machine cannot go on from `_frame`
        errata = find_errata(self._image.code, self._image.constants)
        for place, text in dict.fromkeys((self._image.locate(at).place, t) for at, t in errata):
            warn(text, place)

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
        number = index(number)
        if number < 1:
            raise self._error(f"frames count from 1, so there is no frame {number}")
        self._check_runnable()
        if number < self._reached or self._spent or not self._machine.alive:
            self._machine.close()
            self._machine = MachineProcess(self._image, self._options, self._tell)
            self._frame, self._spent = None, False
        while self._frame is None or self._frame.number < number:
            self._frame = self._advance(number)
        return self._frame

    def frames(self, first: int = 1, last: int | None = None) -> Iterator[Frame]:
        """Yield frames `first` to `last`, both included; with no `last`, until Main returns."""
        if last is not None and last < first:
            raise self._error(f"frames {first}:{last} are the wrong way round")
        for number in count(first) if last is None else range(first, last + 1):
            try:
                yield self.seek(number)
            except IntroEnded:
                if last is None:
                    return
                raise

    def hold(self, *controls: str) -> None:
        """From the next frame on, hold just these of: up, down, left, right, fire, mouse.

        When `seek` starts over, it replays what was held at each frame.
        """
        if unknown := [control for control in controls if control not in CONTROLS]:
            raise self._error(f"cannot hold {unknown[0]}; there is: {', '.join(CONTROLS)}")
        self._held = {frame: held for frame, held in self._held.items() if frame < self._reached}
        self._held[self._reached] = frozenset(controls)

    def read(self, label: str, size: int | None = None) -> bytes:
        """Memory at a label, as it is now: `size` bytes, or up to the next labelled address."""
        self._check_open()
        if not isinstance(label, str):
            raise TypeError(f"expected the name of a label, not {label!r}")
        region = self._image.region(label)
        size = len(region) if size is None else index(size)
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

    @property
    def _reached(self) -> int:
        return self._frame.number if self._frame else 0

    def _tell(self, warning: Diagnostic) -> None:
        if warning not in self._told:  # by an earlier run
            self._told.add(warning)
            tell(warning)

    def _advance(self, goal: int) -> Frame:
        """Run towards a frame, as far as the controls stay the same."""
        now = self._reached
        held = self._held[max(frame for frame in self._held if frame <= now)]
        until = min([goal, *(frame for frame in self._held if frame > now)])
        self._spent = True
        reached = self._machine.advance(until - now, held)
        if isinstance(reached, int):
            text = f"there is no frame {goal}: Main returned after {reached}"
            raise IntroEnded.at(Place(self._program.file), text)
        self._spent = False
        return Frame._of(reached)

    def _check_runnable(self) -> None:
        self._check_open()
        if "Main" not in self._image.entry_points:
            raise self._error(lack_of_main(self._program))

    def _check_open(self) -> None:
        if self._closed:
            raise self._error("this intro has been closed")

    def _error(self, text: str) -> InputError:
        return InputError.at(Place(self._program.file), text)


def glance(intro: Intro, held: frozenset[str]) -> Frame | None:
    """For a window: run one VBlank period, whether or not it ends a frame. None at the end.

    The frame's number counts Updates, so it starts at 0 and may stay the same.
    """
    intro._check_runnable()
    intro._spent = True
    reached = intro._machine.glance(held)
    return None if isinstance(reached, int) else Frame._of(reached)
