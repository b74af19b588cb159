"""The public face of a running intro.

NumPy is imported on first use, so that an intro can start without waiting for it.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from math import prod
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from m68k_runner.amiga.driver import Standstill
from m68k_runner.amiga.memory_map import DEFAULT_FAST_MEGABYTES
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.assembly.loading import SourceText, load_program
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.convention import CONTROLS, DEFAULT_CPU, REFERENCE
from m68k_runner.cpu.interface import Registers
from m68k_runner.errors import IntroEnded
from m68k_runner.frame import Frame
from m68k_runner.runner import Runner
from m68k_runner.state import State

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike, NDArray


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
        engine: "machine68k", or "jit", which is far faster but has no `mhz`, FPU or stepping.
        debug: Assemble each DEBUG_PRINT. What they print goes to the logger "m68k_runner".

    Raises:
        InputError: The intro cannot be read, assembled or loaded.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | SourceText,
        *,
        include_dirs: Iterable[str | os.PathLike[str]] = (),
        defines: Mapping[str, int] | None = None,
        optimize: bool = False,
        spaces: bool = False,
        cpu: int = DEFAULT_CPU,
        mhz: float | None = None,
        fast_megabytes: int = DEFAULT_FAST_MEGABYTES,
        max_cycles: int | None = DEFAULT_MAX_CYCLES,
        engine: str = REFERENCE,
        debug: bool = False,
    ) -> None:
        if isinstance(include_dirs, str | os.PathLike):
            include_dirs = [include_dirs]
        folders = tuple(map(Path, include_dirs))
        build = BuildOptions(folders, dict(defines or {}), optimize, spaces, cpu, debug)
        machine = MachineOptions(cpu, mhz, fast_megabytes, max_cycles, engine)
        self._runner = Runner(load_program(source, build), machine)

    @classmethod
    def from_text(cls, text: str, **options: Any) -> Self:
        """Assemble a string, as if it were a file in the working folder."""
        return cls(SourceText(text), **options)

    @property
    def name(self) -> str:
        """The file's name without its suffix."""
        return self._runner.program.name

    @property
    def size(self) -> int:
        """The bytes of code and data."""
        return self._runner.program.size

    @property
    def budget(self) -> int:
        """The source's `BUDGET`, or else 512."""
        return self._runner.program.budget

    def seek(self, number: int) -> Frame:
        """Run to the Update that ends a frame, counting from 1. Going back starts over.

        Raises:
            IntroEnded: Main returned before that frame.
            IntroFault: The intro crashed. Its memory can still be read.
        """
        return self._runner.seek(index(number))

    def frames(self, first: int = 1, last: int | None = None) -> Iterator[Frame]:
        """Yield frames `first` to `last`, both included; with no `last`, until Main returns."""
        if last is not None and last < first:
            raise self._runner.error(f"frames {first}:{last} are the wrong way round")
        for number in count(first) if last is None else range(first, last + 1):
            try:
                yield self.seek(number)
            except IntroEnded:
                if last is None:
                    return
                raise

    def hold(self, *controls: str) -> None:
        """From now on, hold just these of: up, down, left, right, fire, mouse.

        When `seek` starts over, it replays what was held at each frame.
        """
        if unknown := [control for control in controls if control not in CONTROLS]:
            raise self._runner.error(f"cannot hold {unknown[0]}; there is: {', '.join(CONTROLS)}")
        self._runner.hold(frozenset(controls))

    def call(self, label: str | int, /, **registers: int | str) -> State:
        """Run one routine to its `rts`, on a stack of its own. Only its changes to memory stay.

        Registers are `d0` to `a6` and `ccr`, and zero unless given. A string is a label's address.
        """
        values = {name: 0 for name in Registers().by_name() if name not in ("a7", "pc")}
        for name, value in registers.items():
            number = self._address(value)
            if name not in values:
                raise self._runner.error(f"cannot set {name}; there is d0 to d7, a0 to a6 and ccr")
            if not (0 <= number < 32 if name == "ccr" else -(1 << 31) <= number < 1 << 32):
                raise self._runner.error(f"{number} does not fit {name}")
            values[name] = number % (1 << 32)
        *general, ccr = values.values()
        given = Registers(tuple(general[:8]), (*general[8:], 0), 0, ccr)
        return self._state(self._runner.call(self._address(label), given))

    def run_to(self, label: str | int, *, within: int = 100) -> State:
        """Run on, for `within` frames at most, and stop before the instruction at a label."""
        return self._state(self._runner.run_to(self._address(label), self._positive(within)))

    def step(self, count: int = 1) -> State:
        """Execute the next instructions. A routine of the runner's counts as none."""
        return self._state(self._runner.step(self._positive(count)))

    def address(self, label: str) -> int:
        """Where a label is."""
        return self._runner.image.region(label).start

    def read(self, label: str | int, size: int | None = None) -> bytes:
        """Memory as it is now: `size` bytes at a label or an address, or up to the next label."""
        if isinstance(label, str):
            region = self._runner.image.region(label)
            return self._runner.read(region.start, len(region) if size is None else index(size))
        if size is None:
            raise self._runner.error("an address has no size; say how much to read")
        return self._runner.read(index(label), index(size))

    def array(
        self, label: str | int, dtype: DTypeLike, shape: int | Sequence[int] = -1
    ) -> NDArray[Any]:
        """The same as a new array, with big-endian elements read as the numbers that they are.

        A -1 in the shape stands for as many as there are up to the next label.
        """
        from m68k_runner.arrays import from_memory

        shape = tuple(shape) if isinstance(shape, Sequence) else (shape,)
        item = from_memory(b"", dtype).itemsize
        array = from_memory(self.read(label, None if -1 in shape else item * prod(shape)), dtype)
        try:
            return array.reshape(shape)
        except ValueError:
            text = f"the {array.size:,} elements at {label} do not make the shape {shape}"
            raise self._runner.error(text) from None

    def write(
        self, label: str | int, data: bytes | ArrayLike, dtype: DTypeLike | None = None
    ) -> None:
        """Put bytes, an array, or numbers of a given `dtype` at a label or an address."""
        if not isinstance(data, bytes | bytearray):
            from m68k_runner.arrays import to_memory

            try:
                data = to_memory(data, dtype)
            except ValueError as error:
                raise self._runner.error(f"cannot write to {label}: {error}") from None
        self._runner.write(self._address(label), bytes(data))

    def close(self) -> None:
        """End the machine's process. Safe to call twice, and from another thread."""
        self._runner.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _address(self, label: str | int) -> int:
        return self.address(label) if isinstance(label, str) else index(label)

    def _positive(self, number: int) -> int:
        if index(number) < 1:
            raise self._runner.error(f"expected 1 or more, not {number}")
        return index(number)

    def _state(self, stop: Standstill) -> State:
        location = self._runner.image.locate(stop.registers.pc)
        return State(stop.registers.by_name(), stop.cycles, location)
