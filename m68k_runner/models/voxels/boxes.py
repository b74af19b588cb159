"""The empty boxes of asm/voxels/boxes.i."""

import numpy as np

from m68k_runner.models.voxels.cells import EMPTY, Cells, Integers, is_solid

FIELD_BITS = 5
"""A box has six fields: -x, -y, -z, +x, +y and +z, from the low end."""


def make_all_boxes(cells: Cells) -> Cells:
    """The grid is one block, and so is each chunk."""
    grid = cells.grid.copy()
    grid[1:-1, 1:-1, 1:-1] = _boxes(grid[None, 1:-1, 1:-1, 1:-1])[0]
    return Cells(grid, _boxes(cells.pool))


def _sums(blocks: Integers) -> Integers:
    """How many cells of a block are taken beyond each corner."""
    taken = np.flip(np.pad(blocks != 0, [(0, 0), (0, 1), (0, 1), (0, 1)]))
    return np.flip(taken.cumsum(1).cumsum(2).cumsum(3)).copy()


def _boxes(blocks: Integers) -> Integers:
    """From the top down. A cell shares the box of the one above, if that holds it too."""
    sums, cells = _sums(blocks), blocks.copy()
    above = np.zeros_like(cells[..., 0])
    for y in reversed(range(cells.shape[-1])):
        layer = cells[..., y]
        shared = ~is_solid(above) & (above >> FIELD_BITS & 31 > 0)
        layer[shared] = above[shared] - (1 << FIELD_BITS) + (1 << 4 * FIELD_BITS)
        block, z, x = np.nonzero(layer == 0)
        layer[block, z, x] = _grow(sums, block, np.stack([x, np.full_like(x, y), z]))
        above = layer
    return cells


def _grow(sums: Integers, block: Integers, corner: Integers) -> Integers:
    """Boxes for cells with these lower corners. All take their turns together."""
    _, deep, wide, high = sums.shape
    strides = np.array([[high], [1], [wide * high]])  # of x, y and z, in the flat table
    steps = np.append(-strides, strides)
    walls = np.append([0, 0, 0], strides.T * (wide - 1, high - 1, deep - 1))

    faces = np.vstack([strides * corner, strides * (corner + 1)])
    boxes = np.full(len(block), EMPTY)
    free = [np.arange(len(block))] * 6
    while any(map(len, free)):
        for face, step in enumerate(steps):
            which = free[face][faces[face, free[face]] != walls[face]]
            plane = block[which] * sums[0].size + faces[face, which]
            a0, b0, a1, b1 = (faces[(face + n) % 6, which] for n in (1, 2, 4, 5))
            slab = sum(
                sign * (sums.take(plane + edge) - sums.take(plane + edge + step))
                for sign, edge in [(1, a0 + b0), (-1, a0 + b1), (-1, a1 + b0), (1, a1 + b1)]
            )
            free[face] = which = which[slab == 0]
            faces[face, which] += step
            boxes[which] += 1 << FIELD_BITS * face
    return boxes
