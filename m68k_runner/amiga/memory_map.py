"""Where things are.

$00000000  chip RAM, 2 MB; its first KB is the vector table, which is read-only
$00bfd000  the CIAs
$00dff000  the custom chips
$01000000  fast RAM, 8 MB unless asked
then       stacks for Main, VBlank and calls from Python: 256 KB each, between unmapped pages
"""

from dataclasses import dataclass
from functools import cached_property

from m68k_runner.cpu.interface import PAGE, AddressSpace
from m68k_runner.files import MEGABYTE

VECTORS = range(0x400)
CHIP = range(2 * MEGABYTE)
CIAS = range(0xBFD000, 0xBFF000)
CUSTOM = range(0xDFF000, 0xDFF200)
FAST_START = 0x01000000
DEFAULT_FAST_MEGABYTES, MOST_FAST_MEGABYTES = 8, 128
STACK_SIZE = 4 * PAGE
MARGIN = PAGE
"""Zeroed RAM on each side of every section. Entries overrun their BSS on purpose."""

RETURN = VECTORS.stop - 2
"""An entry point returns to the host call that stands here, where no guest can overwrite it."""


@dataclass(frozen=True)
class MemoryMap:
    """The map for one size of fast RAM."""

    fast_megabytes: int = DEFAULT_FAST_MEGABYTES

    @property
    def fast(self) -> range:
        """Fast RAM."""
        return range(FAST_START, FAST_START + self.fast_megabytes * MEGABYTE)

    @property
    def main_stack(self) -> range:
        """The stack of Init and Main."""
        return _stack_after(self.fast)

    @property
    def vblank_stack(self) -> range:
        """The stack of VBlank."""
        return _stack_after(self.main_stack)

    @property
    def call_stack(self) -> range:
        """The stack of a routine that is called from Python."""
        return _stack_after(self.vblank_stack)

    @cached_property
    def address_space(self) -> AddressSpace:
        """The same, for the CPU."""
        ram = CHIP, self.fast, self.main_stack, self.vblank_stack, self.call_stack
        return AddressSpace(ram, VECTORS, (CUSTOM, CIAS))

    def is_ram(self, address: int, size: int) -> bool:
        """Whether all these bytes lie in one region of RAM."""
        return any(address in ram and address + size <= ram.stop for ram in self.address_space.ram)


def _stack_after(region: range) -> range:
    return range(region.stop + PAGE, region.stop + PAGE + STACK_SIZE)
