"""The flight of asm/voxels/camera.i."""

import numpy as np

from m68k_runner.models.voxels.cells import Cells, Integers
from m68k_runner.models.voxels.world import ONE_BITS, SINES, TURN

VOXEL = 1 << 23  # as the camera counts
LEG, IDLE = 128, 100  # VBlanks
_EASE_BITS, _SPEED, _SPIN = 6, 192, 1 << 23

# x, y, z, and degrees from z towards x.
ROUTE = (
    (240, 8, 120, 275),
    (200, 6, 122, 272),
    (168, 8, 110, 290),
    (140, 10, 94, 340),
    (108, 10, 96, 50),
    (102, 12, 106, 75),
    (92, 22, 92, 65),
    (70, 36, 50, 45),
    (110, 44, 8, 10),
    (170, 36, 14, 345),
    (228, 36, 40, 320),
    (246, 48, 110, 285),
    (220, 60, 190, 245),
    (240, 32, 196, 240),
    (252, 14, 150, 255),
    (250, 8, 122, 270),
)


class Camera:
    """Four stages of x, y, z and heading. The first is a point of the route; the last is shown."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self.time, self._flown, self._wait = 0, LEG - 1, 0
        self.stages = np.tile(_point(0), (4, 1))

    @property
    def place(self) -> Integers:
        """As a ray's origin."""
        return np.asarray(2 * self.stages[-1, :3])

    @property
    def heading(self) -> tuple[int, int]:
        """Its sine and cosine."""
        angle = (self.stages[-1, 3] >> 20) % TURN
        return SINES[angle], SINES[angle + TURN // 4]

    def vblank(self, held: frozenset[str]) -> None:
        """One fiftieth of a second."""
        self.time += 1
        if held & {"left", "right", "up", "down"}:
            self._steer(held)
        elif self._wait:
            self._wait -= 1
        else:
            self._fly()

    def _fly(self) -> None:
        self._flown += 1
        self.stages[0] = _point(self._flown // LEG)
        for before, stage in zip(self.stages, self.stages[1:], strict=False):
            stage[:] = _signed(stage + (_signed(before - stage) >> _EASE_BITS))
        self._surface()

    def _steer(self, held: frozenset[str]) -> None:
        self._wait, camera = IDLE, self.stages[-1]
        camera[3] = _signed(camera[3] + _SPIN * (("right" in held) - ("left" in held)))
        pace = _SPEED * (("up" in held) - ("down" in held))
        if "fire" in held:
            if 2 * VOXEL <= (height := camera[1] + (pace << ONE_BITS - 1)) <= 63 * VOXEL:
                camera[1] = height
        else:
            for axis, share in zip((0, 2), self.heading, strict=True):
                if 0 <= camera[axis] + pace * share < 256 * VOXEL:
                    camera[axis] += pace * share
        self._surface()
        self.stages[:] = camera

    def _surface(self) -> None:
        while self._cells.solid((self.place >> 24) - np.outer(range(3), (0, 1, 0))).any():
            self.stages[-1, 1] += VOXEL // 4


def _point(number: int) -> Integers:
    x, y, z, degrees = ROUTE[number % len(ROUTE)]
    return _signed(np.array([x // 2, y // 2, z // 2, degrees * 256 // 360]) << 24)


def _signed(longs: Integers) -> Integers:
    return longs.astype(np.int32).astype(np.int64)
