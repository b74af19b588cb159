"""The Amiga on which a packed file is to unpack."""

from collections.abc import Sequence
from dataclasses import dataclass

from m68k_runner.errors import InputError
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.machines.a500.loader import load
from m68k_runner.machines.options import A500, MachineOptions
from m68k_runner.program.program import Program, Section

_A500_HERTZ = 7_093_790
_KB = 1024
_OTHER_NEEDS = 64 * _KB  # of the system, in the RAM that a hunk lies in


@dataclass(frozen=True)
class Target:
    """The check always runs on an A500. For a faster machine, its time is scaled."""

    name: str
    options: MachineOptions
    """Those of the A500 that checks."""
    speed: float = 1
    """How many times as fast as that it unpacks."""
    is_modern: bool = False
    """Whether it has Kickstart 3, which clears a whole hunk, and as much RAM as is needed."""

    @property
    def hertz(self) -> float:
        """How many of a 68000's cycles it gets through in a second."""
        return self.speed * _A500_HERTZ

    @property
    def largest_hunk(self) -> int:
        """The size up to which hunks can be joined."""
        kilobytes = max(self.options.chip_kilobytes, self.options.slow_kilobytes)
        return 1 << 30 if self.is_modern else _KB * kilobytes - _OTHER_NEEDS

    def largest_table(self, *, in_chip_ram: bool) -> int:
        """The program never gets a table's memory back, unless its own BSS takes that place."""
        return _KB * (256 if self.is_modern else 128) * (1 if in_chip_ram else 2)

    def has_room_for(self, parts: Sequence[Hunk]) -> bool:
        """Say whether these hunks can be loaded."""
        sections = (Section("", "bss", part.chip, 4 * part.longs, b"", {}, ()) for part in parts)
        try:
            return self.is_modern or bool(load(Program("", tuple(sections), 0), self.options))
        except InputError:
            return False


_MOST_RAM = MachineOptions(machine=A500).with_the_most_ram()
LARGEST_A500 = Target("an A500 with 3.5 MB", _MOST_RAM)
A1200 = Target("an A1200", _MOST_RAM, speed=3, is_modern=True)
"""It has no fast RAM. docs/internals/packing.md says how its speed was measured."""


def a500(options: MachineOptions) -> Target:
    """Give the A500 that has the RAM of these options."""
    chosen = MachineOptions(
        machine=A500,
        style=options.style,
        chip_kilobytes=options.chip_kilobytes,
        slow_kilobytes=options.slow_kilobytes,
    )
    return Target("an A500", chosen)
