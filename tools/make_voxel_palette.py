"""Chooses the 255 colours of asm/voxels, by k-means over the model's view of the whole flight.

Usage: make_voxel_palette.py [FILE]. All of it is integer arithmetic, so any host gives the same.
"""

import sys
from pathlib import Path

import numpy as np

from m68k_runner.models.voxels import palette
from m68k_runner.models.voxels.camera import LEG, ROUTE, Camera
from m68k_runner.models.voxels.cells import Integers
from m68k_runner.models.voxels.screen import draw, make_lens
from m68k_runner.models.voxels.world import make_world

ROUNDS = 12
SHIPPED = Path(__file__).parents[1] / "asm/voxels/palette.bin"


def wanted_colours() -> tuple[Integers, Integers]:
    """Those of a view from each leg, and their weights. A root keeps the sky from taking all."""
    world, lens = make_world(), make_lens(160)
    camera, views = Camera(world.cells), []
    for _ in ROUTE:
        views.append(palette.levels(draw(world, lens, camera), lens[..., 3]))
        for _ in range(LEG):
            camera.vblank(frozenset())
    keys, counts = np.unique(np.array(views) @ palette.CHANNELS, return_counts=True)
    return keys[:, None] // palette.CHANNELS & 255, np.sqrt(16 * counts).astype(int)


def choose(colours: Integers, weights: Integers) -> Integers:
    """Start with those that are worst served by the ones before; then move each to its mean."""
    chosen, apart = np.zeros((1 + palette.COLOURS, 3), int), np.full(len(colours), 1 << 20)
    for colour in chosen[1:]:
        colour[:] = colours[(weights * apart).argmax()]
        apart = np.minimum(apart, ((colours - colour) ** 2).sum(axis=1))
    for _ in range(ROUNDS):
        numbers = palette.nearest(colours, chosen)
        for number in np.unique(numbers):
            ours = numbers == number
            chosen[number] = weights[ours] @ colours[ours] // weights[ours].sum() + 2 & 0xFC
    return chosen[1:]


def main(file: Path) -> None:
    """Write them as `palette.unpack` reads them."""
    bits = np.unpackbits(choose(*wanted_colours()).astype(np.uint8)[..., None], axis=2)
    file.write_bytes(np.packbits(bits[..., : palette.CHANNEL_BITS]).tobytes())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else SHIPPED)
