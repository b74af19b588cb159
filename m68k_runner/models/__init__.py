"""NumPy twins of the demos. They import nothing else of the package, and never see the emulator."""

from importlib import import_module
from typing import Any, Protocol, cast

from numpy.typing import NDArray

NAMES = ("tunnel",)


class Model(Protocol):
    """A module that predicts a demo's memory."""

    def memory(self, frame: int) -> dict[str, NDArray[Any]]:
        """What each label holds when a frame is shown, as big-endian arrays.

        `Chunky` and `Palette` are also what the screen should show.
        """


def load_model(name: str) -> Model:
    """The model of one of `NAMES`."""
    return cast(Model, import_module(f"{__name__}.{name}"))
