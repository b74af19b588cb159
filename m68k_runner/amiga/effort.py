"""The work that an intro has made, which the limit of docs/faults.md bounds."""

from collections.abc import Iterator
from contextlib import contextmanager

from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES
from m68k_runner.convention import VBLANK_HZ
from m68k_runner.cpu.interface import Cpu

_PICTURE = 100_000  # what handing out a picture takes, in cycles' worth of time
_STILL_PICTURES = 5 * VBLANK_HZ


class Effort:
    """Cycles, with extra for all that is slow to emulate."""

    def __init__(self, cpu: Cpu, haste: int) -> None:
        self._cpu, self._haste = cpu, haste
        self._extra = self._cycles_left_out = self._frame_start = 0
        self._last_sign = self._pictures_since = 0

    @property
    def cycles(self) -> int:
        """Plain estimated cycles, since the start of Init."""
        return self._cpu.cycles - self._cycles_left_out

    @property
    def total(self) -> int:
        """Since the start of Init."""
        return self._cpu.effort + self._extra

    @property
    def real_time(self) -> int:
        """The same, in what the cycles take on an engine with this haste."""
        return self.total - self.cycles + self.cycles // self._haste

    @property
    def of_frame(self) -> int:
        """Since the last frame, or since Init returned."""
        return self.total - self._frame_start

    @property
    def is_in_vain(self) -> bool:
        """Whether the screen has stood still for so long that this looks like a hang."""
        spent = self.total - self._last_sign
        return self._pictures_since > _STILL_PICTURES or spent > DEFAULT_MAX_CYCLES

    def count_picture(self) -> None:
        """One has been handed out."""
        self._extra += _PICTURE
        self._pictures_since += 1

    def show_life(self) -> None:
        """The screen has changed."""
        self._last_sign, self._pictures_since = self.total, 0

    def start_frame(self, pictures_due: int) -> None:
        """The pictures that the frame before has yet to hand out are not this one's cost."""
        self._frame_start = self.total + _PICTURE * pictures_due
        self.show_life()

    @contextmanager
    def left_out(self) -> Iterator[None]:
        """What is done in here counts for nothing afterwards."""
        cycles, total = self.cycles, self.total
        yield
        self._cycles_left_out += self.cycles - cycles
        self._extra -= self.total - total
