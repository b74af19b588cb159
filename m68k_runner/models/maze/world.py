"""The maze, the walker and the rays of asm/maze/world.i, under the same names."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from m68k_runner.models import Memory, Script, held_at, sines

Integers = NDArray[np.int64]

ONE_BITS = 12
TURN, RADIAN = 1024, 163
UNIT_BITS = 10
CELL = 2 << UNIT_BITS
GOAL_CELL = 0x77
CORNERS = 0x89
FAR = 0x7FFF
TURN_RATE, PACE, ELBOW_ROOM, IDLE = 8, 48, 896, 100

_WAYS = 1, 16, -1, -16  # east, south, west, north
_ENDS = 1, 17, 16, 0, 1
_UNREACHED, _ON_THE_PATH = -1, -2


class Hits(NamedTuple):
    """For each ray: t1, 1024 to the unit; t2, from 0 to 255; and the index of its wall."""

    depth: Integers
    place: Integers
    wall: Integers


@cache
def make_sincos() -> Integers:
    """(sine, cosine) pairs, from a vector that turns by 1/163 of a radian at a time."""
    return sines.by_rotation(1 << ONE_BITS, RADIAN, TURN)


def middle(cell: int) -> tuple[int, int]:
    """Its x and y."""
    return cell % 16 * CELL + CELL // 2, cell // 16 * CELL + CELL // 2


def cast(walls: Integers, origin: tuple[int, int], directions: Integers) -> Hits:
    """The nearest wall along each of some rays. Of two that are equally near, the first."""
    dx, dy = directions.T[..., None]
    (v1x, v1y), (v2x, v2y) = (origin - walls[:, :2]).T, (walls[:, 2:4] - walls[:, :2]).T
    below = v2y * dx - v2x * dy  # dot(v2, v3)
    side = np.sign(below)
    t1, t2 = side * (v2x * v1y - v2y * v1x), side * (v1y * dx - v1x * dy)
    divisor = (abs(below) >> 8) + 1
    is_hit = (below != 0) & (t1 >= 0) & (t2 >= 0) & (t2 <= abs(below))
    depths = np.where(is_hit, np.minimum((t1 << ONE_BITS - 8) // divisor, FAR), FAR)
    rays, wall = np.arange(len(directions)), depths.argmin(axis=1)
    return Hits(depths[rays, wall], (t2 // divisor)[rays, wall], wall)


class World:
    """As Init leaves it; `vblank` moves it on."""

    def __init__(self) -> None:
        self.seed = self.angle = self.wait = self.time = 0
        self.mazes = 0
        """How many have been made."""
        self.new_maze()

    @property
    def facing(self) -> tuple[int, int]:
        """The direction of view."""
        sine, cosine = make_sincos()[self.angle].tolist()
        return cosine, sine

    @property
    def cell(self) -> int:
        """The one that the player is in."""
        return self.y // CELL % 8 * 16 + self.x // CELL % 8

    def new_maze(self) -> None:
        """Push the corners out of line, carve from the goal, and start in the first cell."""
        corners = []
        for corner in range(CORNERS):
            x, y = middle(corner)
            both = (x << 16) + y + (self._random() & 0x01FF01FF) - (CELL // 2 + 256) * 0x10001
            corners.append(np.array([both >> 16, both]).astype(np.int16).tolist())
        self.homeward = [_UNREACHED] * CORNERS
        walls = self._carve(GOAL_CELL, corners)
        self.corners, self.walls = np.array(corners, np.int64), np.array(walls, np.int64)
        self.x, self.y = middle(0)
        self.mazes += 1

    def run(self, script: Script) -> None:
        """One VBlank, with what the script holds at this time."""
        self.vblank(held_at(script, self.time))

    def vblank(self, held: frozenset[str]) -> None:
        """Steer and walk; or, in the goal, start on a new maze."""
        self.time += 1
        if self.cell == GOAL_CELL:
            self.new_maze()
        else:
            self.walk(*self.steer(held))

    def steer(self, held: frozenset[str]) -> tuple[int, int]:
        """The turn and the pace: the joystick's, or after a while those that lead to the goal."""
        if held & {"up", "down", "left", "right"}:
            self.wait = IDLE
        if self.wait:
            self.wait -= 1
            turn, pace = ("right" in held) - ("left" in held), ("up" in held) - ("down" in held)
            return TURN_RATE * turn, PACE * pace
        (fx, fy), (x, y) = self.facing, middle(self.homeward[self.cell])
        return fx * (y - self.y) - fy * (x - self.x) >> 19, PACE

    def walk(self, turn: int, pace: int) -> None:
        """Step ahead, and away from the walls that are near in any of four directions."""
        self.angle = (self.angle + turn) % TURN
        dx, dy = self.facing
        for step in (pace, 0, 0, 0):
            depth = cast(self.walls, (self.x, self.y), np.array([[dx, dy]])).depth.item()
            step += min(0, depth - ELBOW_ROOM) >> 3
            self.x += dx * step >> ONE_BITS
            self.y += dy * step >> ONE_BITS
            dx, dy = -dy, dx

    def memory(self) -> Memory:
        """What world.i and tables.i keep."""
        return {
            "SinCos": make_sincos().astype(">i2"),
            "Homeward": np.array(self.homeward, np.int8),
            "Corners": self.corners.astype(">i2"),
            "Walls": self.walls.astype(">i2"),
            "Player": np.array([self.x, self.y, self.angle, self.wait], ">i2"),
        }

    def _random(self) -> int:
        self.seed = (self.seed * 69069 + 1) % (1 << 32)
        return self.seed << 8 | self.seed >> 24

    def _carve(self, cell: int, corners: list[list[int]]) -> list[list[int]]:
        """Each wall is x and y of both ends, then 256 * its way + its cell."""
        self.homeward[cell] = _ON_THE_PATH
        first, walls = self._random() + 1, []
        for way in (number % 4 for number in range(first, first + 4)):
            neighbour = cell + _WAYS[way]
            if neighbour & 0x88 or self.homeward[neighbour] >= 0:
                a, b = (corners[cell + end] for end in _ENDS[way : way + 2])
                walls.append([*a, *b, way << 8 | cell])
            elif self.homeward[neighbour] == _UNREACHED:
                walls += self._carve(neighbour, corners)
                self.homeward[neighbour] = cell
        return walls
