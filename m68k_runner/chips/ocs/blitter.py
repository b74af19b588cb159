"""The blitter, one slot at a time (the manual's table 6-2).

Each word takes a fixed sequence of steps. A step that is shown as `-` needs a slot that no other
DMA has taken, but leaves it to the CPU.

    A or -    always
    B         if B is used
    C         if C is used
    D         if D is used. It writes the word before, so the first one is a -
    -         if neither C nor D is used, and also when filling with D but without C

The last word is written two steps after the others have ended, when the blitter no longer calls
itself busy. A line takes the steps `- C - D` for each pixel.

The start takes three idle steps, of which the first needs no free slot. With no channel at all, a
word takes one step, and each of the first two takes another.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from m68k_runner.chips.ocs.blitter_logic import combined, filled, shifted
from m68k_runner.chips.ocs.memory import Memory
from m68k_runner.chips.ocs.observer import BLITTER
from m68k_runner.chips.ocs.offsets import (
    BLIT,
    BLTADAT,
    BLTAFWM,
    BLTALWM,
    BLTBDAT,
    BLTCDAT,
    BLTCMOD,
    BLTCON0,
    BLTCON1,
    BLTCPTH,
    BLTDMOD,
    BLTSIZE,
)
from m68k_runner.chips.ocs.words import as_modulo, with_half
from m68k_runner.compiled import inlined, new_ints

if TYPE_CHECKING:
    from m68k_runner.chips.ocs.agnus import Agnus

C, B, A, D = 0, 1, 2, 3  # the order of their registers
# A sequence has a digit for each step, from the right. 0 ends it.
_IDLE, _READ_A, _READ_B, _READ_C, _WRITE_D, _LINE_C, _LINE_D = 1, 2, 3, 4, 5, 6, 7
_STARTING, _WORKING, _ENDING = 0, 1, 2
_START_STEPS, _LONG_START_STEPS = 0x111, 0x11111
_INTERRUPT_SHOWS, _INTERRUPT_DELAY = 2, 5
_USE_A, _USE_B, _USE_C, _USE_D = 0x800, 0x400, 0x200, 0x100
_LINE, _DESCENDING, _FILL_CARRY, _FILL, _EXCLUSIVE = 1, 2, 4, 0x18, 0x10
_ONE_DOT, _AUL, _SUL, _SUD, _SIGN = 2, 4, 8, 0x10, 0x40


class Blitter:
    """Pointers and modulos are indexed by `A`, `B`, `C` and `D`."""

    def __init__(self, memory: Memory, agnus: Agnus) -> None:
        self.memory, self.agnus = memory, agnus
        self.control0 = self.control1 = self.first_mask = self.last_mask = 0
        self.pointers = new_ints(4)
        self.modulos = new_ints(4)
        self.a = self.b = self.c = self.previous_a = self.previous_b = self.shifted_b = 0
        self.width = self.rows_left = self.column = self.carry = 0
        self.result = self.result_address = 0
        self.has_result = self.row_has_a_dot = False
        self.is_running = self.is_busy = self.is_finishing = False
        self.is_zero = True
        self.stage = self.steps = self.sequence = 0
        self.first_slot = 0
        """The time of a blit's first step, until it has done one."""

    def write(self, offset: int, value: int) -> None:
        """Write one of the registers from BLTCON0 to BLTADAT."""
        if offset == BLTCON0:
            self.control0 = value
        elif offset == BLTCON1:
            self.control1 = value
        elif offset == BLTAFWM:
            self.first_mask = value
        elif offset == BLTALWM:
            self.last_mask = value
        elif offset == BLTSIZE:
            self._start(value)
        elif offset == BLTADAT:
            self.a = value
        elif offset == BLTBDAT:
            self.previous_b = 0
            self._take_b(value)
        elif offset == BLTCDAT:
            self.c = value
        elif offset < BLTSIZE:
            channel = (offset - BLTCPTH) >> 2 & 3
            self.pointers[channel] = with_half(self.pointers[channel], offset, value)
        elif BLTCMOD <= offset <= BLTDMOD:
            self.modulos[offset >> 1 & 3] = as_modulo(value)

    def cycle(self) -> bool:
        """Do a step, and say whether it has taken the bus."""
        step = self.steps & 15
        if step == _WRITE_D and not self.has_result:
            step = _IDLE
        elif self.first_slot:
            if self.agnus.beam.time > self.first_slot:  # the first step has needed no free slot
                self.steps >>= 4
            self.first_slot = 0
        has_taken_the_bus = step != _IDLE
        if step == _READ_A:
            self.a = self._read(A)
        elif step == _READ_B:
            self._take_b(self._read(B))
        elif step == _READ_C:
            self.c = self._read(C)
        elif step == _WRITE_D:
            self._write_result()
        elif step == _LINE_C:
            self.c = self.memory.read(self.pointers[C], BLITTER)
        elif step == _LINE_D:
            has_taken_the_bus = self._draw_dot()
        self.steps >>= 4
        if not self.steps:
            self._end_sequence()
        return has_taken_the_bus != 0

    def is_about_to_idle(self) -> bool:
        """Say whether the next step is one that needs no bus. Those within a line do not count."""
        return self.steps & 15 == _IDLE and not (self.control1 & _LINE and self.stage == _WORKING)

    def holds_the_copper(self) -> bool:
        """A WAIT for the blitter ends when only the last step is left."""
        return self.is_running and not (self.is_finishing and self.steps < 16)

    def _start(self, size: int) -> None:
        if self.has_result:
            self._write_result()
        self.memory.observer.blit = self.memory.observer.register_writer
        self.width, self.rows_left = (size - 1 & 63) + 1, ((size >> 6) - 1 & 1023) + 1
        self.column = self.previous_a = self.previous_b = 0
        self.carry = self.control1 & _FILL_CARRY != 0
        self.is_running = self.is_busy = self.is_zero = True
        self.row_has_a_dot = self.is_finishing = False
        self.stage, self.steps, self.first_slot = _STARTING, _START_STEPS, self.agnus.beam.time + 1
        self.sequence = self._line_sequence() if self.control1 & _LINE else self._area_sequence()
        if self.sequence == _IDLE:
            self.steps = _LONG_START_STEPS >> 4 * (self.width * self.rows_left == 1)
        self._check_pointer(C, _USE_C)
        self._check_pointer(D, _USE_D)
        if not self.control1 & _LINE:
            self._check_pointer(A, _USE_A)
            self._check_pointer(B, _USE_B)

    def _check_pointer(self, channel: int, use: int) -> None:
        if self.control0 & use:
            self.memory.check_pointer(BLTCPTH + 4 * channel, self.pointers[channel])

    def _area_sequence(self) -> int:
        uses, steps = self.control0, 0
        if not uses & (_USE_A | _USE_B | _USE_C | _USE_D):
            return _IDLE
        if not uses & _USE_C and (self.control1 & _FILL or not uses & _USE_D):
            steps = _IDLE
        if uses & _USE_D:
            steps = steps << 4 | _WRITE_D
        if uses & _USE_C:
            steps = steps << 4 | _READ_C
        if uses & _USE_B:
            steps = steps << 4 | _READ_B
        return steps << 4 | (_READ_A if uses & _USE_A else _IDLE)

    def _line_sequence(self) -> int:
        read = _LINE_C if self.control0 & _USE_C else _IDLE
        return _LINE_D << 12 | _IDLE << 8 | read << 4 | _IDLE

    def _end_sequence(self) -> None:
        if self.stage == _ENDING:
            self.is_running = False
            return
        if self.stage == _WORKING:
            if self.sequence >> 12 == _LINE_D:
                self.rows_left -= 1
            else:
                self._finish_word()
        self.stage, self.steps = _WORKING, self.sequence
        if self.rows_left <= 1:
            self._prepare_the_end()

    def _prepare_the_end(self) -> None:
        if not self.rows_left:
            self.stage, self.is_busy, self.is_running = _ENDING, False, self.has_result
            self.steps = _WRITE_D << 4 | _IDLE if self.has_result else 0
            self.agnus.interrupts.show_early(BLIT, _INTERRUPT_SHOWS)
            self.agnus.interrupts.request(BLIT, _INTERRUPT_DELAY)
        elif self.column == self.width - 1 and not self.control0 & _USE_D and self.steps > 15:
            if self.steps >> 4 == _IDLE or self.steps >> 8 == _IDLE:
                self.steps &= 15 if self.steps < 0x100 else 0xFF  # nothing follows the last read
        else:
            return
        self.is_finishing = True
        self.agnus.copper.start_line()

    @inlined
    def _read(self, channel: int) -> int:
        word = self.memory.read(self.pointers[channel], BLITTER)
        self._advance(channel)
        return word

    @inlined
    def _advance(self, channel: int) -> None:
        step = 2 + self.modulos[channel] if self.column == self.width - 1 else 2
        self._move(channel, -step if self.control1 & _DESCENDING else step)

    def _move(self, channel: int, distance: int) -> None:
        self.pointers[channel] = self.pointers[channel] + distance & 0xFFFFFE

    def _take_b(self, word: int) -> None:
        """B is shifted when it is loaded, and not when it is used."""
        is_descending = self.control1 & _DESCENDING != 0
        self.shifted_b = shifted(self.previous_b, word, self.control1 >> 12, is_descending != 0)
        self.b = self.previous_b = word

    def _finish_word(self) -> None:
        a = self.a
        if self.column == 0:
            a &= self.first_mask
        if self.column == self.width - 1:
            a &= self.last_mask
        shifted_a = shifted(
            self.previous_a, a, self.control0 >> 12, self.control1 & _DESCENDING != 0
        )
        self.previous_a = a
        result = combined(self.control0, shifted_a, self.shifted_b, self.c)
        if self.control1 & _FILL:
            result = filled(result, self.carry, self.control1 & _EXCLUSIVE != 0)
            result, self.carry = result & 0xFFFF, result >> 16
        if result:
            self.is_zero = False
        if self.control0 & _USE_D:
            self.result, self.result_address, self.has_result = result, self.pointers[D], True
            self._advance(D)
        self.column += 1
        if self.column == self.width:
            self.column, self.carry = 0, self.control1 >> 2 & 1
            self.rows_left -= 1

    def _write_result(self) -> None:
        self.memory.write(self.result_address, self.result, BLITTER)
        self.has_result = False

    def _draw_dot(self) -> bool:
        """Draw a pixel of a line, and go to the next. Say whether anything was written."""
        dot = (self.a & self.first_mask) >> (self.control0 >> 12)
        texture = -(self.b >> (self.control1 >> 12) & 1)
        result = combined(self.control0, dot, texture, self.c)
        is_drawn = not (self.control1 & _ONE_DOT and self.row_has_a_dot)
        writes = is_drawn and self.control0 & _USE_C != 0
        if result:
            self.is_zero = False
        if writes:
            self.memory.write(self.pointers[D], result, BLITTER)
        self.row_has_a_dot = True
        self.control1 = self.control1 - 0x1000 & 0xFFFF
        self._step_along_the_line()
        self.pointers[D] = self.pointers[C]
        return writes != 0

    def _step_along_the_line(self) -> None:
        """This is Bresenham's method. The low word of BLTAPT is its error term."""
        octant = self.control1
        steps_sideways = not octant & _SIGN
        if self.control0 & _USE_A:
            error = self.pointers[A] + self.modulos[A if steps_sideways else B]
            self.pointers[A] = error & 0xFFFFFE
        if steps_sideways:
            self._step(octant & _SUD != 0, octant & _SUL != 0)
        self._step(not octant & _SUD, octant & _AUL != 0)
        self.control1 = self.control1 & ~_SIGN | (_SIGN if self.pointers[A] & 0x8000 else 0)

    def _step(self, is_vertical: bool, is_backwards: bool) -> None:
        direction = -1 if is_backwards else 1
        if is_vertical:
            self._move(C, direction * self.modulos[C])
            self.row_has_a_dot = False
        else:
            shift = (self.control0 >> 12) + direction
            self._move(C, 2 * (shift >> 4))
            self.control0 = self.control0 & 0xFFF | (shift & 15) << 12
