"""Fetches the bitplanes, in units of eight colour clocks from DDFSTRT on.

    clock in the unit    0  1  2  3  4  5  6  7
    plane in lores       -  4  6  2  -  3  5  1
    plane in hires       4  2  3  1  4  2  3  1

The first unit that starts at or after DDFSTOP is the last, and adds the modulos. Whatever the
registers say, no unit starts before $18, and the one at $d8 is the last.
"""

from m68k_runner.chips.ocs.beam import NEVER, Beam
from m68k_runner.chips.ocs.denise import Denise
from m68k_runner.chips.ocs.memory import Memory
from m68k_runner.chips.ocs.observer import PLANE
from m68k_runner.chips.ocs.offsets import BPL1PTH
from m68k_runner.chips.ocs.words import with_half
from m68k_runner.compiled import inlined, new_ints

_EARLIEST, _LATEST = 0x18, 0xD8
_LORES_ORDER, _HIRES_ORDER = 0x15302640, 0x13241324  # a digit for each clock, from the right


class BitplaneDma:
    """Agnus's side of the display."""

    def __init__(self, memory: Memory, beam: Beam, denise: Denise) -> None:
        self.memory, self.beam, self.denise = memory, beam, denise
        self.pointers = new_ints(8)
        self.modulos = new_ints(2)
        self.start = self.stop = self.first_line = self.end_line = 0
        self.planes = self.order = 0
        """Like `_LORES_ORDER`, without the planes that are off."""
        self.shown_planes = 0
        """A plane that is switched on within a unit is fetched at once, but shown from the next."""
        self.is_hires = self.is_enabled = self.is_in_window = False
        self.is_fetching = self.is_stopping = self.is_last_unit = self.has_finished = False
        self.clock = self.last_plane = self.last_time = 0
        self.next_slot = NEVER
        """`cycle` has nothing to do before this slot of the line."""

    @inlined
    def cycle(self, h: int) -> bool:
        """Run one colour clock, and say whether it has taken the bus."""
        if not self.is_fetching and not self._begin(h):
            return False
        clock = self.clock
        if h == self.stop or h == _LATEST:
            self.is_stopping = True
        if clock == 0:
            self.is_last_unit, self.shown_planes = self.is_stopping, self.planes
        self.clock = clock + 1 & 7
        plane = (self.order >> 4 * clock & 7) - 1
        if plane >= 0:
            pointer, self.last_plane, self.last_time = self.pointers[plane], plane, self.beam.time
            if plane >= self.shown_planes and plane:
                self.memory.read(pointer, PLANE + plane)
            elif plane:
                self.denise.shifters.words[plane] = self.memory.read(pointer, PLANE + plane)
            else:
                self.denise.write_plane(0, self.memory.read(pointer, PLANE), True)
            if self.is_last_unit and (clock >= 4 or not self.is_hires):
                pointer += self.modulos[plane & 1]
            self.pointers[plane] = pointer + 2 & 0xFFFFFE
        if clock == 7 and self.is_last_unit:
            self.is_fetching = self.is_stopping = False
            self.has_finished = h > _EARLIEST
            self._plan()
        return plane >= 0

    def shuts_out_sprites(self, h: int) -> bool:
        """Sprites lose their slots from one clock before the fetch begins."""
        return h + 1 >= self.next_slot

    def start_line(self) -> None:
        """Follow the beam into a new line."""
        self.has_finished = False
        if self.beam.v == 0:
            self.is_in_window = False
        self._follow_window()

    def set_enabled(self, is_enabled: bool) -> None:
        """Follow DMACON."""
        self.is_enabled = is_enabled
        self._plan()

    def write_control(self, value: int) -> None:
        """Write BPLCON0. Lores takes seven planes for four, and hires takes over four for none."""
        self.is_hires = value & 0x8000 != 0
        planes = value >> 12 & 7
        if planes > (4 if self.is_hires else 6):
            planes = 0 if self.is_hires else 4
        for plane in range(planes, self.planes):
            self.denise.shifters.words[plane] = 0
        self.planes = planes
        order = _HIRES_ORDER if self.is_hires else _LORES_ORDER
        self.order = 0
        for shift in range(0, 32, 4):
            if order >> shift & 7 <= planes:
                self.order |= order & 7 << shift

    def write_pointer(self, offset: int, value: int) -> None:
        """Write a half of BPLxPT. That is lost if DMA has just used the pointer."""
        plane = (offset - BPL1PTH) >> 2 & 7
        if plane != self.last_plane or self.beam.time != self.last_time + 1:
            self.pointers[plane] = with_half(self.pointers[plane], offset, value)

    def write_window_start(self, value: int) -> None:
        """Write DIWSTRT."""
        self.first_line = value >> 8
        self._follow_window()

    def write_window_stop(self, value: int) -> None:
        """Write DIWSTOP. The ninth bit of its line is the opposite of the eighth."""
        self.end_line = value >> 8 | ~value >> 7 & 0x100
        self._follow_window()

    def write_start(self, value: int) -> None:
        """Write DDFSTRT."""
        self.start = value & 0xFC
        self._plan()

    def _begin(self, h: int) -> bool:
        if h != self.start:
            self.next_slot = NEVER
            return False
        self.is_fetching, self.clock, self.next_slot = True, 0, 0
        self.is_stopping = False
        for shift in range(0, 32, 4):
            plane = (self.order >> shift & 7) - 1
            if plane >= 0:
                self.memory.check_pointer(BPL1PTH + 4 * plane, self.pointers[plane])
        return True

    def _follow_window(self) -> None:
        if self.beam.v == self.first_line:
            self.is_in_window = True
        if self.beam.v == self.end_line:
            self.is_in_window = False
        self._plan()

    def _plan(self) -> None:
        if not (self.is_enabled and self.is_in_window):
            self.is_fetching, self.next_slot = False, NEVER
        elif not self.is_fetching:
            can_start = self.start >= _EARLIEST and not self.has_finished
            self.next_slot = self.start if can_start and self.start >= self.beam.h else NEVER
