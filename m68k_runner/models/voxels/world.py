"""The islands of asm/voxels/world.i."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from m68k_runner.models import sines
from m68k_runner.models.voxels.boxes import make_all_boxes
from m68k_runner.models.voxels.cells import Cells, Integers

ONE_BITS, TURN = 14, 4096
SINES = sines.by_rotation(1 << ONE_BITS, 652, TURN + TURN // 4)[:, 0]

WATER, SAND, GRASS, SNOW, WOOD, LAMP, LEAVES, ROCK, PAINT = 0, 1, 2, 3, 4, 5, 6, 10, 12
BEACH, TREE_LINE, GRASS_LINE, SNOW_LINE = 2, 26, 32, 44
DEEP = 4 * 256

# Periods along x and along z, and an amplitude.
_WAVES = (
    (2, 1, 36),
    (-1, 3, 32),
    (4, -3, 22),
    (3, 6, 16),
    (-9, 4, 12),
    (11, 9, 8),
    (-5, 19, 6),
    (27, -8, 4),
)
# x, z, steepness and height.
_HILLS = (
    (84, 172, 30, 57),
    (140, 196, 40, 30),
    (56, 100, 40, 22),
    (186, 170, 90, 26),
    (196, 84, 70, 17),
    (118, 54, 80, 15),
    (146, 126, 250, 12),
)
# The start, the radius and the material; speed and gravity in sixteenths; the number of balls.
_STROKES = (
    ((190, 0, 146), 5, ROCK, (1, 30, -14), 1, 61),
    ((146, 4, 126), 3, PAINT, (0, 16, 0), 0, 22),
    ((146, 29, 126), 2, LAMP, (0, 16, 0), 0, 2),
    ((146, 32, 126), 2, PAINT, (0, 16, 0), 0, 1),
)


@dataclass(frozen=True)
class World:
    """All that Init builds. The two maps are by z and x."""

    noise: Integers
    heights: Integers
    """In 256ths of a voxel. Below zero is the bed of the sea."""
    cells: Cells


@cache
def make_world() -> World:
    """Each part gives rows of x, y, z and material, in the order in which the intro puts them."""
    noise = _noise()
    heights = _heights(noise)
    rows = np.vstack([_ground(heights >> 8), *_trees(heights >> 8), *_strokes()])
    x, y, z, material = rows.T
    striped = material + (material >= ROCK) * (y >> 2 & 1)
    cells = Cells.put(rows[:, :3], striped << 8 | 192 | _scramble(x, y, z))
    return World(noise, heights, make_all_boxes(cells))


def _scramble(x: Integers, y: Integers | int, z: Integers) -> Integers:
    """A random byte for each voxel."""
    product = (x << 16 | y << 8 | z) * 0x9E3779B1 & 0xFFFFFFFF
    return (product >> 16) * (product & 0xFFFF) >> 12 & 255


def _noise() -> Integers:
    z, x = np.indices((256, 256))
    total: Integers = np.zeros_like(x)
    for along_x, along_z, amplitude in _WAVES:
        angle = 16 * (along_x * x + along_z * z) + (total >> 2)
        total += SINES[angle % TURN] * amplitude >> 8
    return total


def _heights(noise: Integers) -> Integers:
    z, x = np.indices(noise.shape)
    bulk = np.zeros_like(noise)
    for middle_x, middle_z, steepness, height in _HILLS:
        rise = 256 - (((x - middle_x) ** 2 + (z - middle_z) ** 2) * steepness >> 9)
        bulk += rise.clip(0) ** 2 * height >> 8
    return np.asarray(bulk + (noise * bulk.clip(None, 3000) >> 13) - DEEP)


def _ground(tops: Integers) -> Integers:
    z, x, y = np.nonzero(np.arange(64) <= tops[..., None])
    top = tops[z, x]
    ragged = top + (_scramble(x, 0, z) & 3)
    material = np.select(
        [y < top, top < BEACH, ragged < GRASS_LINE, ragged < SNOW_LINE],
        [ROCK, SAND, GRASS, ROCK],
        SNOW,
    )
    return np.stack([x, y, z, material], axis=1)


def _trees(tops: Integers) -> Iterator[Integers]:
    z, x = np.nonzero((tops >= BEACH) & (tops < TREE_LINE))
    roots = np.stack([x, tops[z, x] + 1, z], axis=1)[_scramble(x, 1, z) == 0]
    for root, kind in zip(roots, _scramble(*roots.T), strict=True):
        radius = 3 + (kind >> 2 & 1)
        *trunk, crown = root + np.outer(range(2 * radius), (0, 1, 0))
        yield np.array([(*voxel, WOOD) for voxel in trunk])
        yield _ball(crown, radius, LEAVES + (kind & 3))


def _strokes() -> Iterator[Integers]:
    for start, radius, material, throw, gravity, count in _STROKES:
        middle, speed = 16 * np.array(start), np.array(throw)
        for _ in range(count):
            yield _ball(middle >> 4, radius, material)
            middle += speed
            speed[1] -= gravity


def _ball(middle: Integers, radius: int, material: int) -> Integers:
    offsets = np.indices((2 * radius + 1,) * 3).reshape(3, -1)[[1, 2, 0]].T - radius
    voxels = middle + offsets
    distance = (offsets**2).sum(axis=1) + (material != PAINT) * (_scramble(*voxels.T) & 3)
    voxels = voxels[(distance <= radius * (radius + 1)) & (voxels[:, 1] >= 0)]
    return np.asarray(np.insert(voxels, 3, material, axis=1))
