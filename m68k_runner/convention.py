"""The calling convention of the 1998 #amycoders size competitions; see docs/platform.md."""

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
DEFAULT_BUDGET = 512

UPDATES = {
    "Update256x256": Mode(256, 256),
    "Update320x256": Mode(320, 256),
    "Update128x128": Mode(128, 128),
    "Update160x128": Mode(160, 128),
}
ROUTINES = ("SetPalette", *UPDATES, "CacheClear")
