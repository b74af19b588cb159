"""Paula's interrupt controller, which turns fourteen requests into the CPU's level."""

from m68k_runner.chips.ocs.offsets import INTEN, INTREQ, INTREQR
from m68k_runner.chips.ocs.schedule import Schedule
from m68k_runner.chips.ocs.tables import interrupt_levels
from m68k_runner.chips.ocs.words import set_or_clear
from m68k_runner.compiled import Bytes, new_bytes

_LEVELS: Bytes = new_bytes(interrupt_levels())
_CIA_SHOWS, _CIA_DELAY = 5, 7


class Interrupts:
    """INTENA and INTREQ."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.enabled = self.requests = 0
        self.held = 0
        """The requests that a CIA keeps making until its own register is read."""
        self.early = 0
        """The requests that INTREQR shows already, while they are on their way to the CPU."""
        self.level = 0

    def write_enabled(self, value: int) -> None:
        """Write INTENA."""
        self.enabled = set_or_clear(self.enabled, value)
        self._find_level()

    def write_requests(self, value: int) -> None:
        """Write INTREQ."""
        self.requests = set_or_clear(self.requests, value) | self.held
        self.early &= ~value
        self._find_level()

    def request(self, bits: int, delay: int) -> None:
        """Make a request from one of the chips. It arrives after some colour clocks."""
        self.schedule.write_later(INTREQ, 0x8000 | bits, delay)

    def show_early(self, bits: int, delay: int) -> None:
        """Let INTREQR show a request after some colour clocks, which is before it arrives."""
        self.schedule.write_later(INTREQR, bits, delay)

    def hold(self, bit: int, is_held: bool) -> None:
        """Follow the interrupt line of a CIA."""
        if is_held and not self.held & bit:
            self.show_early(bit, _CIA_SHOWS)
            self.request(bit, _CIA_DELAY)
        self.held = self.held | bit if is_held else self.held & ~bit

    def _find_level(self) -> None:
        active = self.enabled & self.requests if self.enabled & INTEN else 0
        self.level = _LEVELS[active & 0x7FFF]
