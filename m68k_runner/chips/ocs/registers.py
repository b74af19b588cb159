"""Sends each access to a custom register to the unit that has it."""

from m68k_runner.chips.ocs.agnus import LAST_SPRITE_SLOT, Agnus
from m68k_runner.chips.ocs.memory import Memory
from m68k_runner.chips.ocs.mistakes import BLITTER_IS_BUSY, READ_OF_WRITE_ONLY
from m68k_runner.chips.ocs.offsets import (
    ADKCON,
    ADKCONR,
    AUD0DAT,
    AUD0LCH,
    BLTADAT,
    BLTCON0,
    BPL1DAT,
    BPL1MOD,
    BPL1PTH,
    BPL2MOD,
    BPL6DAT,
    BPL6PTL,
    BPLCON0,
    BPLCON1,
    BPLCON2,
    CLXCON,
    CLXDAT,
    COLOR00,
    COLOR31,
    COP1LCH,
    COP2LCL,
    COPCON,
    COPJMP1,
    COPJMP2,
    DDFSTOP,
    DDFSTRT,
    DENISEID,
    DIWSTOP,
    DIWSTRT,
    DMACON,
    DMACONR,
    DSKBYTR,
    DSKLEN,
    DSKPTH,
    DSKSYNC,
    INTENA,
    INTENAR,
    INTREQ,
    INTREQR,
    JOY0DAT,
    JOY1DAT,
    JOYTEST,
    POT0DAT,
    POT1DAT,
    POTGO,
    POTGOR,
    SERDAT,
    SERDATR,
    SERPER,
    SPR0POS,
    SPR0PTH,
    VHPOSR,
    VPOSR,
    VPOSW,
)  # fmt: skip
from m68k_runner.chips.ocs.words import as_modulo, set_or_clear
from m68k_runner.compiled import exported, new_ints

_PAULA_DELAY, _AGNUS_DELAY, _FETCH_DELAY = 1, 2, 4  # colour clocks from a write to its effect
_LACE = 4


class Registers:
    """`offsets.py` has their names."""

    def __init__(self, memory: Memory, agnus: Agnus) -> None:
        self.memory, self.agnus = memory, agnus
        agnus.registers = self
        self.game_ports = new_ints(2)
        """JOY0DAT and JOY1DAT."""
        self.pot_outputs = 0
        self.pot_buttons = 0
        """The bits of POTGOR that a pressed button pulls down."""

    def read(self, offset: int) -> int:
        """Read a word."""
        if offset == DMACONR:
            return (
                self.agnus.blitter.is_busy << 14
                | self.agnus.blitter.is_zero << 13
                | self.agnus.dmacon
            )
        if offset == VPOSR:
            return self.agnus.beam.position() >> 16
        if offset == VHPOSR:
            return self.agnus.beam.position() & 0xFFFF
        if offset == JOY0DAT or offset == JOY1DAT:
            return self.game_ports[offset == JOY1DAT]
        if offset == CLXDAT:
            return self.agnus.denise.read_collisions()
        if offset == ADKCONR:
            return self.agnus.audio.adkcon
        if offset == POTGOR:
            driven_low = self.pot_outputs >> 1 & ~self.pot_outputs
            return 0x5500 & ~driven_low & ~self.pot_buttons
        if offset == SERDATR:
            return self.agnus.serial_port.read()
        if offset == DSKBYTR:
            return self.agnus.disk.read_byte()
        if offset == INTENAR:
            return self.agnus.interrupts.enabled
        if offset == INTREQR:
            return self.agnus.interrupts.requests | self.agnus.interrupts.early
        if offset == POT0DAT or offset == POT1DAT:
            return 0
        return self._read_write_only(offset)

    @exported
    def write(self, offset: int, value: int, writer: int) -> None:
        """Write a word. `writer` is the address of the CPU's or the copper's instruction."""
        self.memory.writers[offset >> 1 & 0xFF] = writer
        if offset >= COLOR00:
            if offset <= COLOR31:
                self.agnus.denise.write_colour(offset >> 1 & 31, value)
        elif offset >= SPR0POS:
            self.agnus.sprites.write(offset >> 3 & 7, offset >> 1 & 3, value)
            if self.agnus.beam.h < LAST_SPRITE_SLOT:  # the sprite may now need its slots
                self.agnus.schedule.wake_at(self.agnus.beam.time + 1)
        elif offset >= SPR0PTH:
            self.agnus.sprites.write_pointer(offset, value)
        elif offset >= BPL1PTH:
            self._write_to_the_display(offset, value)
        elif offset >= AUD0LCH and offset & 15 == AUD0DAT & 15:
            self.agnus.schedule.write_later(offset, value, _PAULA_DELAY)
        elif offset >= AUD0LCH:
            self.agnus.audio.write(offset, value)
            self.agnus.schedule.wake_at(self.agnus.audio.alarm)
        elif BLTCON0 <= offset <= BLTADAT:
            if self.agnus.blitter.is_busy:
                self.memory.mistakes.note(BLITTER_IS_BUSY, BLTCON0, writer, offset)
            self.agnus.blitter.write(offset, value)
        else:
            self._write_control(offset, value)

    def take_effect(self, offset: int, value: int) -> None:
        """Complete a write that takes a few colour clocks to have its effect."""
        if offset == BPLCON0:
            self.agnus.bitplanes.write_control(value)
            self.agnus.beam.is_interlaced = value & _LACE != 0
        elif offset == DMACON:
            self.agnus.write_dmacon(value)
        elif offset == INTREQ:
            self.agnus.interrupts.write_requests(value)
        elif offset == INTREQR:
            self.agnus.interrupts.early |= value
        elif offset == INTENA:
            self.agnus.interrupts.write_enabled(value)
        elif AUD0LCH <= offset < BPL1PTH:
            self.agnus.audio.write(offset, value)
        elif offset == DDFSTRT:
            self.agnus.bitplanes.write_start(value)
        elif offset == DDFSTOP:
            self.agnus.bitplanes.stop = value & 0xFC
        elif offset == DIWSTRT:
            self.agnus.bitplanes.write_window_start(value)
        elif offset == DIWSTOP:
            self.agnus.bitplanes.write_window_stop(value)
        elif offset == BPL1MOD or offset == BPL2MOD:
            self.agnus.bitplanes.modulos[offset == BPL2MOD] = as_modulo(value)
        else:
            self.agnus.bitplanes.write_pointer(offset, value)

    def _write_to_the_display(self, offset: int, value: int) -> None:
        if offset <= BPL6PTL or offset == BPL1MOD or offset == BPL2MOD:
            self.agnus.schedule.write_later(offset, value, _AGNUS_DELAY)
        elif offset == BPLCON0:
            self.agnus.denise.write_control(offset, value)
            self.agnus.schedule.write_later(offset, value, _FETCH_DELAY)
        elif offset == BPLCON1 or offset == BPLCON2:
            self.agnus.denise.write_control(offset, value)
        elif BPL1DAT <= offset <= BPL6DAT:
            self.agnus.denise.write_plane(offset >> 1 & 7, value, False)

    def _write_control(self, offset: int, value: int) -> None:
        if offset == INTREQ or offset == INTENA:
            self.agnus.schedule.write_later(offset, value, _PAULA_DELAY)
        elif offset == DMACON:
            self.agnus.schedule.write_later(offset, value, _AGNUS_DELAY)
        elif offset == DIWSTRT or offset == DIWSTOP:
            self.agnus.denise.write_control(offset, value)
            self.agnus.schedule.write_later(offset, value, _FETCH_DELAY)
        elif offset == DDFSTRT or offset == DDFSTOP:
            self.agnus.schedule.write_later(offset, value, _FETCH_DELAY)
        elif offset == COPJMP1 or offset == COPJMP2:
            self.agnus.copper.jump(offset == COPJMP2)
        elif offset == COPCON:
            self.agnus.copper.has_danger_bit = value & 2 != 0
        elif offset == CLXCON:
            self.agnus.denise.write_control(offset, value)
        elif offset == ADKCON:
            self.agnus.audio.adkcon = set_or_clear(self.agnus.audio.adkcon, value)
            self._write_to_the_disk(offset, value)
        elif DSKPTH <= offset <= DSKLEN or offset == DSKSYNC:
            self._write_to_the_disk(offset, value)
        elif offset == SERDAT:
            self.agnus.serial_port.write(value)
        elif offset == SERPER:
            self.agnus.serial_port.period = value
        elif offset == VPOSW:
            self.agnus.beam.is_long_frame = value & 0x8000 != 0
        elif offset == POTGO:
            self.pot_outputs = value
        elif offset == JOYTEST:
            self.game_ports[0] = self.game_ports[0] & 0x0303 | value & 0xFCFC
        elif COP1LCH <= offset <= COP2LCL:
            self.agnus.copper.write_pointer(offset, value)

    def _write_to_the_disk(self, offset: int, value: int) -> None:
        self.agnus.disk.write(offset, value)
        self.agnus.schedule.wake_at(self.agnus.disk.alarm)

    def _read_write_only(self, offset: int) -> int:
        """The chips cannot tell a read from a write, so the register takes what is on the bus.

        That is no mistake with a strobe, or with a register that only later chips have.
        """
        culprit = self.memory.mistakes.culprit
        if offset != COPJMP1 and offset != COPJMP2 and offset != DENISEID:
            self.memory.mistakes.note(READ_OF_WRITE_ONLY, offset, culprit, offset)
        self.write(offset, self.memory.last_word, culprit)
        return 0xFFFF
