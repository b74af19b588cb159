"""The two levels of asm/voxels/cells.i: a grid of chunks, and a pool of their voxels."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

EMPTY, OUTSIDE = 0b10 << 30, 0b11 << 30


def is_solid(cells: Integers) -> Flags:
    """In the grid this means that a cell has a chunk."""
    return cells < EMPTY


@dataclass(frozen=True)
class Cells:
    """Both levels are by z, x and y. An empty cell is 0 until it gets its box."""

    grid: Integers
    """With a border of `OUTSIDE`."""
    pool: Integers
    """The grid counts these chunks from 1."""

    @classmethod
    def put(cls, voxels: Integers, values: Integers) -> Self:
        """From rows of x, y and z. Chunks are numbered as they are needed, and later rows win."""
        grid = np.pad(np.zeros((32, 32, 8), np.int64), 1, constant_values=OUTSIDE)
        coarse, fine = _locate(voxels)
        chunks = np.ravel_multi_index(coarse, grid.shape)
        used = chunks[np.sort(np.unique(chunks, return_index=True)[1])]
        grid.flat[used] = 1 + np.arange(len(used))
        pool = np.zeros((len(used), 8, 8, 8), np.int64)
        pool[grid[coarse] - 1, *fine] = values
        return cls(grid, pool)

    def at(self, voxels: Integers) -> tuple[Integers, Flags]:
        """The cell of each voxel, and whether that is one of the pool's."""
        coarse, fine = _locate(voxels)
        cells = self.grid[coarse]
        in_pool = is_solid(cells)
        return np.where(in_pool, self.pool[cells * in_pool - 1, *fine], cells), in_pool

    def solid(self, voxels: Integers) -> Flags:
        """Whether each voxel is."""
        return is_solid(self.at(voxels)[0])


def _locate(voxels: Integers) -> tuple[tuple[Integers, ...], tuple[Integers, ...]]:
    in_order = voxels.T[[2, 0, 1]]
    return tuple((in_order >> 3) + 1), tuple(in_order & 7)
