"""What a viewer can ask of the player. This needs no pygame, which is slow to import."""

import os
from enum import Enum, auto

INVISIBLE_DRIVERS = ("dummy", "offscreen")
KEYS = """\
Esc     quit                 arrows  joystick
P       pause                space   fire
N       next frame           click   left mouse button
F       full screen          S       screenshot
H       these keys

M          palette, then each BSS label; Shift+M goes back
- +        half or double width
, .        one narrower or wider
T          bytes, words or longs
C          bytes in grey or in the palette
PgUp PgDn  more of a long buffer"""


class Command(Enum):
    """What the viewer wants."""

    QUIT = auto()
    PAUSE = auto()
    STEP = auto()
    SCREENSHOT = auto()
    HELP = auto()

    NEXT_VIEW = auto()
    PREVIOUS_VIEW = auto()
    HALVE = auto()
    DOUBLE = auto()
    NARROW = auto()
    WIDEN = auto()
    UNIT = auto()
    COLOURS = auto()
    PAGE_UP = auto()
    PAGE_DOWN = auto()


def is_unattended() -> bool:
    """Whether a window was asked for that nobody can see, or press a key in."""
    return os.environ.get("SDL_VIDEODRIVER", "").lower() in INVISIBLE_DRIVERS
