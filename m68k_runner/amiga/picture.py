"""What the machine hands out."""

from typing import NamedTuple

from m68k_runner.amiga.paula import Run
from m68k_runner.convention import SCREEN, Mode

GREY_RAMP = b"".join(bytes((0, level, level, level)) for level in range(256))


class Picture(NamedTuple):
    """What the screen shows, and what has been heard since the picture before."""

    number: int
    """How many Updates Main has made."""
    mode: Mode
    pixels: bytes
    palette: bytes
    cycles: int
    """Estimated cycles since the start of Init."""
    sound: tuple[tuple[Run, ...], ...]
    """One item for each VBlank period that has passed."""


BLANK = Picture(0, SCREEN, bytes(SCREEN.width * SCREEN.height), GREY_RAMP, 0, ())
