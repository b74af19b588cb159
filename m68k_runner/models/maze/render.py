"""The picture of asm/maze/render.i, under the same names."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from m68k_runner.models.maze.world import ONE_BITS, UNIT_BITS, Hits, Integers, World, cast

Bytes = NDArray[np.uint8]

DARKNESSES = 16
HORIZON = 128
REACH = HORIZON << UNIT_BITS

FindColumn = Callable[[int, int], Integers]
"""From a wall's cell and the place on it to a column of texels, as entries of a row of Shades."""


class Look(NamedTuple):
    """What a demo gives the renderer."""

    bricks: Bytes
    shades: Bytes
    floor: int
    ceiling: int
    find_column: FindColumn


def make_bricks(packed: bytes) -> Bytes:
    """Columns, each with the texture's 32 rows twice."""
    bits = np.unpackbits(np.frombuffer(packed, np.uint8)).reshape(32, 32, 2)
    return np.tile((2 * bits[..., 0] + bits[..., 1]).T, 2)


def rays(world: World) -> Integers:
    """d = f + p (x - 160) / 160, for each column."""
    fx, fy = world.facing
    aside = np.trunc(np.outer(np.arange(-160, 160), (-fy, fx)) / 160).astype(np.int64)
    return np.add(aside, (fx, fy))


def look_at_walls(world: World) -> Hits:
    """What each column's ray hits."""
    return cast(world.walls, (world.x, world.y), rays(world))


def darkness(depth: Integers) -> Integers:
    """The row of Shades."""
    return np.asarray(np.minimum(depth >> UNIT_BITS, DARKNESSES - 1))


def floors(world: World, look: Look) -> Bytes:
    """The floor and the ceiling, as if there were no walls."""
    depth = REACH // np.arange(1, HORIZON + 1)[:, None]
    u, v = ((depth[..., None] * rays(world) >> ONE_BITS) + (world.x, world.y) >> 5 & 31).T
    texels = look.bricks[u.T, v.T].astype(np.int64)
    ceiling, floor = (
        look.shades[darkness(depth), at + texels] for at in (look.ceiling, look.floor)
    )
    return np.vstack([ceiling[::-1], floor])


def draw(world: World, look: Look) -> Bytes:
    """A whole frame."""
    chunky, hits = floors(world, look), look_at_walls(world)
    for x, (depth, place, wall) in enumerate(np.transpose(hits).tolist()):
        way, cell = divmod(int(world.walls[wall, 4]), 256)
        column = look.find_column(cell, place)
        half = min(HORIZON, REACH // max(1, depth))
        rows = (REACH + np.arange(-half, half) * depth) * len(column) >> 18
        shades = look.shades[darkness(depth + way % 2 * (2 << UNIT_BITS))]
        chunky[HORIZON - half : HORIZON + half, x] = shades[column[rows]]
    return chunky
