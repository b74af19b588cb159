"""The calling convention of the 1998 #amycoders size competitions; see docs/platform.md."""

from collections.abc import Collection
from typing import NamedTuple


class Mode(NamedTuple):
    """The shape of a chunky buffer."""

    width: int
    height: int

    @property
    def zoom(self) -> int:
        """How many screen pixels wide and high one of the buffer's pixels is."""
        return SCREEN.height // self.height


SCREEN = Mode(320, 256)
VBLANK_HZ = 50
SAMPLE_RATE = 44_100
DEFAULT_BUDGET = 512
CPUS = 68020, 68030, 68040
DEFAULT_CPU = 68020
REFERENCE, JIT = ENGINES = "machine68k", "jit"
CONTROLS = "up", "down", "left", "right", "fire", "mouse"

ENTRY_POINTS = "Init", "VBlank", "Main"
UPDATES = {
    "Update256x256": Mode(256, 256),
    "Update320x256": Mode(320, 256),
    "Update128x128": Mode(128, 128),
    "Update160x128": Mode(160, 128),
}
ROUTINES = ("SetPalette", *UPDATES, "CacheClear")


def spelling_in(names: Collection[str], name: str) -> str | None:
    """The name itself, or else the only one that differs just in case, as ASM-One allows."""
    alike = [name] if name in names else [other for other in names if other.lower() == name.lower()]
    return alike[0] if len(alike) == 1 else None
