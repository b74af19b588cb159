"""The rays of asm/voxels/trace.i, which explains pace and lead."""

from dataclasses import dataclass

import numpy as np

from m68k_runner.models.voxels.boxes import FIELD_BITS
from m68k_runner.models.voxels.cells import EMPTY, OUTSIDE, Cells, Integers
from m68k_runner.models.voxels.world import ONE_BITS

VOXEL_BITS, LEAST, MOST_STEPS = 13, 16, 256
_AXES = np.arange(3)


class Rays:
    """From rows of x, y and z. A place has its voxel in the top byte of 32 bits."""

    def __init__(self, origins: Integers, directions: Integers) -> None:
        self.origins, self.downwards = origins, directions < 0
        self.parallel = np.abs(directions) <= LEAST
        self.pace = (1 << VOXEL_BITS + ONE_BITS) // np.abs(directions).clip(LEAST) & ~3
        start = self._mirrored(origins)
        start = np.where(self.parallel, start >> 24 << 24, start)
        self.lead = start * self.pace >> 24 & ~3 | 3 - _AXES

    def place(self, time: Integers) -> Integers:
        """Where each ray was one tick earlier: just off the surface that it hit."""
        place = (time[:, None] - 1 + self.lead << 24) // self.pace
        return np.where(self.parallel, self.origins, self._mirrored(place))

    def _mirrored(self, places: Integers) -> Integers:
        return np.where(self.downwards, places ^ 0xFFFFFFFF, places)


@dataclass(frozen=True)
class Hits:
    """Where rays end."""

    cell: Integers
    """A solid voxel's, or another kind after a miss."""
    time: Integers
    """Its low two bits are 1, 2 or 3 for a face across x, y or z."""
    steps: Integers


def trace(cells: Cells, rays: Rays) -> Hits:
    """Each step leaves a box through the nearest of its three far planes."""
    hits = Hits(*np.zeros((3, len(rays.pace)), np.int64))
    going = np.arange(len(rays.pace))
    for _ in range(MOST_STEPS):
        pace, lead, downwards = rays.pace[going], rays.lead[going], rays.downwards[going]
        voxel = (hits.time[going, None] + lead) // pace
        cell, in_pool = cells.at(np.where(downwards, 255 - voxel, voxel))
        reach = cell[:, None] >> FIELD_BITS * (_AXES + 3 * ~downwards) & 31
        plane = 1 + np.where(in_pool[:, None], voxel + reach, (voxel | 7) + 8 * reach)
        hits.cell[going] = cell
        empty = cell & OUTSIDE == EMPTY
        going = going[empty]
        if not len(going):
            break
        hits.time[going] = (plane * pace - lead)[empty].min(axis=1)
        hits.steps[going] += 1
    return hits
