"""What a viewer can ask of the player. This needs no pygame, which is slow to import."""

import os
from enum import Enum, auto

INVISIBLE_DRIVERS = ("dummy", "offscreen")


class Command(Enum):
    """What the viewer wants."""

    QUIT = auto()
    PAUSE = auto()
    STEP = auto()
    SCREENSHOT = auto()


def is_unattended() -> bool:
    """Whether a window was asked for that nobody can see, or press a key in."""
    return os.environ.get("SDL_VIDEODRIVER", "").lower() in INVISIBLE_DRIVERS
