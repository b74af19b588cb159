"""A ray through each pixel, as in asm/voxels/screen.i."""

import numpy as np

from m68k_runner.models.voxels.camera import Camera
from m68k_runner.models.voxels.cells import Integers
from m68k_runner.models.voxels.light import Scene
from m68k_runner.models.voxels.world import ONE_BITS, World


def make_lens(width: int) -> Integers:
    """For each pixel, its direction when the camera looks along z, and its dither."""
    row, column = np.indices((width * 4 // 5, width))
    x, y, focal = 2 * column + 1 - width, width * 5 // 8 - 1 - 2 * row, width * 5 // 4
    square, length = x * x + y * y + focal * focal << 12, np.full_like(x, focal << 6)
    for _ in range(3):
        length = length + square // length >> 1
    vectors = np.stack([x, y, np.full_like(x, focal)]) << ONE_BITS + 6
    dither = ((x ^ y) & 2) + (y >> 1 & 1)
    return np.dstack([*np.trunc(vectors / length).astype(np.int64), dither])


def aim(lens: Integers, camera: Camera) -> Integers:
    """The lens's directions, turned to the camera's heading."""
    (sine, cosine), (x, y, z, _) = camera.heading, np.moveaxis(lens, -1, 0)
    return np.dstack([x * cosine + z * sine >> ONE_BITS, y, z * cosine - x * sine >> ONE_BITS])


def draw(world: World, lens: Integers, camera: Camera) -> Integers:
    """Each pixel's light. The even spots come first."""
    height, width, _ = lens.shape
    spots = np.arange(height * (width + 1)).reshape(height, -1)
    scene = Scene(world, camera.time, width + 1, spots.size)
    directions, pixels = aim(lens, camera), spots[:, :width]
    colours = np.zeros_like(directions)
    for half in pixels % 2 == 0, pixels % 2 == 1:
        origins = np.broadcast_to(camera.place, directions[half].shape)
        colours[half] = scene.look(origins, directions[half], pixels[half])
    return colours
