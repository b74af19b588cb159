"""Where in a VBlank period the machine is."""

from m68k_runner.convention import VBLANK_HZ
from m68k_runner.cpu.interface import Cpu

_LINES, _LINE_LENGTH = 313, 227  # of a PAL picture; the length is in colour clocks
_PICTURE = _LINES * _LINE_LENGTH
_BEAM_STEP = 53  # four reads or more see each line, and in the end every position comes up


class Clock:
    """With `mhz`, cycles are time. In lockstep, time stands still between two VBlanks."""

    def __init__(self, cpu: Cpu, mhz: float | None) -> None:
        self._cpu = cpu
        self._period = round(mhz * 1e6 / VBLANK_HZ) if mhz else 0
        self._start = 0
        self._beam = 0

    @property
    def lockstep(self) -> bool:
        """Whether the CPU is as fast as it needs to be."""
        return not self._period

    @property
    def phase(self) -> float:
        """How much of the period has passed. VBlank is due at 1."""
        return (self._cpu.cycles - self._start) / self._period if self._period else 0.0

    @property
    def sweeps(self) -> int:
        """How many whole pictures the beam has been moved through by reads, in lockstep."""
        return self._beam // _PICTURE

    def cycles_left(self, at_most: int) -> int:
        """How long the CPU may run before VBlank is due."""
        left = self._start + self._period - self._cpu.cycles
        return at_most if self.lockstep else max(1, min(at_most, left))

    def restart(self) -> None:
        """Begin the first period."""
        self._start = self._cpu.cycles

    def leave_out(self, cycles: int) -> None:
        """Let cycles that have been spent count for no time."""
        self._start += cycles

    def next_period(self) -> None:
        """Begin the next period, early if the CPU is waiting for it."""
        self._start = min(self._cpu.cycles, self._start + self._period)

    def read_beam(self) -> tuple[int, int]:
        """The raster line, and the position in it. In lockstep, looking is what moves the beam."""
        if self.lockstep:
            self._beam += _BEAM_STEP
        position = self._beam + int(self.phase * _PICTURE)
        return divmod(position % _PICTURE, _LINE_LENGTH)
