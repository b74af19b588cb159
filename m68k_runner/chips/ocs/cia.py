"""One of the two 8520 CIAs: two ports, two timers, a time-of-day counter and a serial register.

The timers count the E clock, which ticks once in five colour clocks. They are only brought up to
date when someone looks, or when one of them runs out.
"""

from m68k_runner.chips.ocs.beam import NEVER
from m68k_runner.chips.ocs.interrupts import Interrupts
from m68k_runner.compiled import new_ints

E_CLOCK = 5
PRA, PRB, DDRA, DDRB, TALO, TAHI, TBLO, TBHI = 0, 1, 2, 3, 4, 5, 6, 7
TODLO, TODMID, TODHI, SDR, ICR, CRA, CRB = 8, 9, 10, 12, 13, 14, 15
SERIAL_OUTPUT = 0x40
_START, _ONE_SHOT, _LOAD, _SETS_ALARM = 1, 8, 0x10, 0x80
_ALARM_FLAG, _SERIAL_FLAG, _PIN_FLAG = 4, 8, 0x10
_START_DELAY = 2  # ticks


class Cia:
    """Each array has two items, for port A and B or for timer A and B."""

    def __init__(self, interrupts: Interrupts, request: int) -> None:
        self.interrupts, self.request = interrupts, request
        self.outputs = new_ints(2)
        self.directions = new_ints(2)
        self.inputs = new_ints([0xFF, 0xFF])
        self.counters = new_ints([0xFFFF, 0xFFFF])
        self.latches = new_ints([0xFFFF, 0xFFFF])
        self.controls = new_ints(2)
        self.counted_to = new_ints(2)
        """The tick up to which each timer has counted."""
        self.tod = self.tod_alarm = 0
        self.tod_latch = -1
        self.is_tod_running = True
        self.serial = self.serial_ticks = self.flags = self.mask = 0
        self.alarm = NEVER
        """The time at which `catch_up` is next needed."""

    def pins(self, port: int) -> int:
        """Give the levels of a port's eight pins."""
        return self.inputs[port] & (self.outputs[port] | ~self.directions[port])

    def read(self, register: int, now: int) -> int:
        """Read a register."""
        self.catch_up(now)
        if register <= PRB:
            return self.pins(register & 1)
        if register <= DDRB:
            return self.directions[register & 1]
        if register <= TBHI:
            return self.counters[register >> 1 & 1] >> 8 * (register & 1) & 0xFF
        if register <= TODHI:
            return self._read_tod(register)
        if register == SDR:
            return self.serial
        if register == ICR:
            flags = self.flags | (0x80 if self.flags & self.mask else 0)
            self.flags = 0
            self._raise(0)
            return flags
        return self.controls[register & 1] if register >= CRA else 0xFF

    def write(self, register: int, value: int, now: int) -> None:
        """Write a register."""
        self.catch_up(now)
        if register <= PRB:
            self.outputs[register & 1] = value
        elif register <= DDRB:
            self.directions[register & 1] = value
        elif register <= TBHI:
            self._write_latch(register >> 1 & 1, register & 1, value)
        elif register <= TODHI:
            self._write_tod(register, value)
        elif register == SDR:
            self.serial = value
            self.serial_ticks = 16 if self.controls[0] & SERIAL_OUTPUT else 0
        elif register == ICR:
            self.mask = self.mask | value & 0x1F if value & 0x80 else self.mask & ~value
            self._raise(0)
        elif register >= CRA:
            self._write_control(register & 1, value)
        self._set_alarm()

    def count_tod(self) -> None:
        """Count a frame in CIA-A, or a line in CIA-B."""
        if self.is_tod_running:
            self.tod = self.tod + 1 & 0xFFFFFF
            if self.tod == self.tod_alarm:
                self._raise(_ALARM_FLAG)

    def receive(self, byte: int) -> None:
        """Take a byte into the serial register."""
        self.serial = byte
        self._raise(_SERIAL_FLAG)

    def pulse_flag(self) -> None:
        """Take a pulse on the FLAG pin."""
        self._raise(_PIN_FLAG)

    def reset(self) -> None:
        """Make all pins inputs, stop the timers, and forget all interrupts."""
        for unit in range(2):
            self.outputs[unit] = self.directions[unit] = self.controls[unit] = 0
            self.counters[unit] = self.latches[unit] = 0xFFFF
        self.tod = self.tod_alarm = self.serial = self.serial_ticks = self.flags = self.mask = 0
        self.tod_latch = -1
        self._raise(0)
        self._set_alarm()

    def catch_up(self, now: int) -> None:
        """Bring the timers up to a time. Thanks to the alarm, none runs out twice on the way."""
        tick = now // E_CLOCK
        for timer in range(2):
            passed = tick - self.counted_to[timer]
            if passed > 0:
                self.counted_to[timer] = tick
                if self._counts_ticks(timer):
                    self._count(timer, passed)
        self._set_alarm()

    def _counts_ticks(self, timer: int) -> bool:
        return self.controls[timer] & (0x61 if timer else 0x21) == _START

    def _count(self, timer: int, ticks: int) -> None:
        self.counters[timer] -= ticks
        if self.counters[timer] >= 0:
            return
        self.counters[timer] = self.latches[timer]
        if self.controls[timer] & _ONE_SHOT:
            self.controls[timer] &= ~_START
        self._raise(1 << timer)
        if timer == 0:
            if self.controls[1] & 0x41 == 0x41:  # timer B counts how often A runs out
                self._count(1, 1)
            if self.serial_ticks:
                self.serial_ticks -= 1
                self._raise(0 if self.serial_ticks else _SERIAL_FLAG)

    def _set_alarm(self) -> None:
        self.alarm = NEVER
        for timer in range(2):
            if self._counts_ticks(timer):
                tick = self.counted_to[timer] + self.counters[timer] + 1
                self.alarm = min(self.alarm, E_CLOCK * tick)

    def _write_latch(self, timer: int, is_high: int, value: int) -> None:
        """The high byte also loads a stopped timer, and starts a one-shot timer."""
        old = self.latches[timer]
        self.latches[timer] = old & 0xFF | value << 8 if is_high else old & 0xFF00 | value
        if is_high and self.controls[timer] & _ONE_SHOT:
            self._write_control(timer, self.controls[timer] | _START | _LOAD)
            self.counted_to[timer] += 1  # this way of starting takes a tick longer
        elif is_high and not self.controls[timer] & _START:
            self.counters[timer] = self.latches[timer]

    def _write_control(self, timer: int, value: int) -> None:
        if value & _LOAD:
            self.counters[timer] = self.latches[timer]
        if value & ~self.controls[timer] & _START:
            self.counted_to[timer] += _START_DELAY
        self.controls[timer] = value & ~_LOAD

    def _read_tod(self, register: int) -> int:
        """Reading the high byte holds all three still until the low one has been read."""
        value = self.tod if self.tod_latch < 0 else self.tod_latch
        if register == TODHI and not self.controls[1] & _SETS_ALARM:
            self.tod_latch = value
        elif register == TODLO:
            self.tod_latch = -1
        return value >> 8 * (register - TODLO) & 0xFF

    def _write_tod(self, register: int, value: int) -> None:
        """Writing the high byte stops the counter until the low one has been written."""
        shift = 8 * (register - TODLO)
        if self.controls[1] & _SETS_ALARM:
            self.tod_alarm = self.tod_alarm & ~(0xFF << shift) | value << shift
        else:
            self.tod = self.tod & ~(0xFF << shift) | value << shift
            if register != TODMID:
                self.is_tod_running = register == TODLO

    def _raise(self, flags: int) -> None:
        self.flags |= flags
        self.interrupts.hold(self.request, self.flags & self.mask != 0)
