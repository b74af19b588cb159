"""Hands out the slots of the chip bus, one for each colour clock (the manual's figure 6-9).

    slot            goes to
    $e2, 1, 3, 5    memory refresh
    7, 9, $0b       the disk
    $0d to $13      audio, one odd slot for each channel
    $15 to $33      sprites, two odd slots for each
    from DDFSTRT    bitplanes, which take a sprite's slot if they start that early
    any even one    the copper, if it is still free
    any other       the blitter, and last of all the CPU

Without BLTPRI, the blitter leaves a slot to a CPU that has waited for three. Slots in which the
blitter was only waiting to do an idle step do not count.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from m68k_runner.chips.ocs.audio import Audio
from m68k_runner.chips.ocs.beam import Beam
from m68k_runner.chips.ocs.bitplane_dma import BitplaneDma
from m68k_runner.chips.ocs.blitter import Blitter
from m68k_runner.chips.ocs.cia import Cia
from m68k_runner.chips.ocs.copper import Copper
from m68k_runner.chips.ocs.denise import LINE_START, Denise
from m68k_runner.chips.ocs.disk_controller import DiskController
from m68k_runner.chips.ocs.interrupts import Interrupts
from m68k_runner.chips.ocs.keyboard import Keyboard
from m68k_runner.chips.ocs.memory import Memory
from m68k_runner.chips.ocs.observer import Observer
from m68k_runner.chips.ocs.offsets import (
    BLTEN,
    BLTPRI,
    BPLEN,
    COPEN,
    DMAEN,
    DSKEN,
    EXTER,
    PORTS,
    SPREN,
    VERTB,
)
from m68k_runner.chips.ocs.schedule import Schedule
from m68k_runner.chips.ocs.serial_port import SerialPort
from m68k_runner.chips.ocs.sprite_dma import SpriteDma
from m68k_runner.chips.ocs.words import set_or_clear
from m68k_runner.compiled import inlined

if TYPE_CHECKING:
    from m68k_runner.chips.ocs.registers import Registers

_LAST_REFRESH_SLOT, _FIRST_AUDIO_SLOT, _FIRST_SPRITE_SLOT, LAST_SPRITE_SLOT = 5, 0x0D, 0x15, 0x33
_FIRST_DISK_SLOT = 7
_CPU_PATIENCE = 3
_VERTB_DELAY = 2


class Agnus:
    """The beam, and everything that moves with it."""

    registers: Registers
    observer: Observer

    def __init__(self, memory: Memory, is_ntsc: bool) -> None:
        self.beam = Beam(is_ntsc)
        self.observer = memory.observer
        memory.observer.beam = self.beam
        self.schedule = Schedule(self.beam)
        self.interrupts = Interrupts(self.schedule)
        self.denise = Denise(self.beam)
        self.bitplanes = BitplaneDma(memory, self.beam, self.denise)
        self.sprites = SpriteDma(memory, self.beam, self.denise)
        self.blitter = Blitter(memory, self)
        self.copper = Copper(memory, self)
        self.audio = Audio(memory, self.beam, self.interrupts)
        self.cia_a = Cia(self.interrupts, PORTS)
        self.cia_b = Cia(self.interrupts, EXTER)
        self.keyboard = Keyboard(self.cia_a)
        self.disk = DiskController(memory, self.beam, self.interrupts, self.cia_b)
        self.serial_port = SerialPort(self.beam, self.interrupts)
        self.dmacon = self.cpu_has_waited = 0
        self.lost_slots = 0
        """The colour clocks for which the CPU has waited, since the start."""
        self.channels = 0
        """The bits of DMACON, or none while its master bit is off."""

    @inlined
    def run(self, clocks: int) -> None:
        """Run for some colour clocks in which the CPU does not want the bus."""
        if not self._skip(clocks):
            self._run_each(clocks)

    @inlined
    def run_for_access(self) -> None:
        """Run for one colour clock, and then until a slot is left for the CPU."""
        if not self._skip(2):
            self._wait_for_slot()

    @inlined
    def _skip(self, clocks: int) -> bool:
        """Move the beam on at once, if nothing is due on its way."""
        time, h = self.beam.time + clocks, self.beam.h + clocks
        if time >= self.schedule.alarm or self.blitter.is_running:
            return False
        if h >= self.bitplanes.next_slot or h >= self.copper.next_slot:
            return False
        self.beam.time, self.beam.h = time, h
        return True

    @inlined
    def _is_quiet(self, clocks: int) -> bool:
        """Say whether nothing but the bitplanes can want one of the next slots."""
        if self.beam.time + clocks >= self.schedule.alarm or self.blitter.is_running:
            return False
        return self.beam.h + clocks < self.copper.next_slot

    @inlined
    def _quiet_cycle(self) -> bool:
        """Run a quiet colour clock, and say whether its slot is taken."""
        self.beam.time += 1
        self.beam.h += 1
        return self.beam.h >= self.bitplanes.next_slot and self.bitplanes.cycle(self.beam.h)

    def _run_each(self, clocks: int) -> None:
        if self._is_quiet(clocks):
            for _ in range(clocks):
                self._quiet_cycle()
        else:
            for _ in range(clocks):
                self._cycle()

    def _wait_for_slot(self) -> None:
        if self._is_quiet(2):
            self._quiet_cycle()
            if not self._quiet_cycle():
                return
            self.lost_slots += 1
        else:
            self._cycle()
        while True:
            counts: bool = not self.blitter.is_about_to_idle()
            if self._cycle():
                break
            self.cpu_has_waited += counts
            self.lost_slots += 1
        self.cpu_has_waited = 0

    @inlined
    def _cycle(self) -> bool:
        """Run one colour clock, and say whether its slot is left for the CPU."""
        self.beam.time += 1
        self.beam.h += 1
        if self.beam.time >= self.schedule.alarm:
            if self._eventful_cycle():
                return False
        elif self.beam.h >= self.bitplanes.next_slot and self.bitplanes.cycle(self.beam.h):
            return False
        h = self.beam.h
        if h >= self.copper.next_slot and self.copper.cycle(h):
            return False
        if self.blitter.is_running and self.channels & BLTEN:
            if self.cpu_has_waited >= _CPU_PATIENCE and self._blitter_may_yield():
                return True
            return not self.blitter.cycle()
        return True

    def write_dmacon(self, value: int) -> None:
        """Switch DMA channels on or off."""
        self.dmacon = set_or_clear(self.dmacon, value) & 0x7FF
        self.channels = self.dmacon if self.dmacon & DMAEN else 0
        self.bitplanes.set_enabled(self.channels & BPLEN != 0)
        self.copper.set_enabled(self.channels & COPEN != 0)
        self.disk.set_enabled(self.channels & DSKEN != 0)
        self.audio.set_dma(self.channels & 15)
        self.schedule.wake_at(self.beam.time + 1)

    def _blitter_may_yield(self) -> bool:
        return self.blitter.is_busy and not self.channels & BLTPRI

    def _eventful_cycle(self) -> bool:
        """Say whether the slot is taken, by the bitplanes or by the DMA that has fixed slots."""
        if self.beam.h >= self.beam.line_length:
            self._start_line()
        h, now = self.beam.h, self.beam.time
        for number in range(self.schedule.due_count()):
            write = self.schedule.due_write(number)
            self.registers.take_effect(write >> 16, write & 0xFFFF)
        if now >= self.audio.alarm:
            self.audio.attend()
        if now >= self.cia_a.alarm:
            self.cia_a.catch_up(now)
        if now >= self.cia_b.alarm:
            self.cia_b.catch_up(now)
        if now >= self.disk.alarm:
            self.disk.catch_up()
        if h == LINE_START:
            self.denise.finish_line()
        is_taken: bool = h >= self.bitplanes.next_slot and self.bitplanes.cycle(h)
        if not is_taken:
            is_last: bool = h == self.beam.line_length - 1
            is_taken = self._early_slot(h) if h <= LAST_SPRITE_SLOT else is_last
        timers = min(self.audio.alarm, self.cia_a.alarm, self.cia_b.alarm, self.disk.alarm)
        self.schedule.finish(min(timers, now + self._next_fixed_slot(h) - h))
        return is_taken

    def _next_fixed_slot(self, h: int) -> int:
        if h < _LAST_REFRESH_SLOT or (h < _FIRST_SPRITE_SLOT and self.audio.granted):
            return h + 1
        if self.disk.granted:
            return h + 1
        if h < LINE_START:
            return LINE_START
        if h < LAST_SPRITE_SLOT and self.channels & SPREN and self.sprites.may_fetch():
            return h + 1 | 1
        return max(h + 1, self.beam.line_length - 1)

    def _early_slot(self, h: int) -> bool:
        if not h & 1:
            return False
        if h >= _FIRST_SPRITE_SLOT:
            is_allowed = self.channels & SPREN and not self.bitplanes.shuts_out_sprites(h)
            return is_allowed != 0 and self.sprites.cycle((h - _FIRST_SPRITE_SLOT) >> 1)
        if h >= _FIRST_AUDIO_SLOT:
            return self.audio.cycle((h - _FIRST_AUDIO_SLOT) >> 1)
        return h <= _LAST_REFRESH_SLOT or self.disk.cycle((h - _FIRST_DISK_SLOT) >> 1)

    def _start_line(self) -> None:
        self.beam.next_line()
        self.cia_b.count_tod()
        if self.beam.v == 0:
            self.observer.frame += 1
            self.interrupts.request(VERTB, _VERTB_DELAY)
            self.copper.jump(0)
            self.audio.finish_frame()
        elif self.beam.v == 5:  # the end of the vertical sync pulse
            self.cia_a.count_tod()
        self.keyboard.start_line()
        self.serial_port.attend()
        self.disk.start_line()
        self.bitplanes.start_line()
        self.sprites.start_line()
        self.copper.start_line()
        self.audio.start_line()
