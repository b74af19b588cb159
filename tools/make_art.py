"""Draws the demos' textures, and turns them into data with `m68k-runner texture`.

Usage: python tools/make_art.py [OUTPUT_FOLDER]    (default: asm/maze)
"""

import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from wad_writer import GAP, patch_lump, texture_lumps, wad_file

# The dungeon's palette has eight ramps of 32 steps.
STONE, BRICK, WOOD, IRON, GOLD, CLOTH, MOSS, GLOW = range(0, 256, 32)
BRIGHTEST = [
    (215, 210, 195), (215, 110, 70), (190, 135, 70), (150, 170, 205),
    (255, 215, 90), (225, 35, 50), (120, 175, 80), (110, 255, 200),
]  # fmt: skip
TEXTURES = {
    "HALL": (
        128,
        128,
        [(0, 0, "STONE"), (64, -8, "STONE"), (64, 120, "STONE"), (44, -12, "BANNER")],
    ),
    "CELLAR": (128, 128, [(0, 0, "BRICK"), (64, 0, "BRICK"), (40, 24, "GRATE")]),
    "MINE": (128, 128, [(8, 0, "STONE"), (56, 0, "STONE"), (-8, -16, "BEAM"), (120, 0, "BEAM")]),
    "PLAIN": (128, 128, [(0, 0, "BRICK"), (64, 0, "BRICK")]),
    "PORTAL": (64, 128, [(0, 0, "STONE"), (8, 16, "PORTAL")]),
}


def noise(shape, seed):
    """Values in 0..1. `random.random` is the same on every Python."""
    source = random.Random(seed)
    return np.array([[source.random() for _ in range(shape[1])] for _ in range(shape[0])])


def masonry(shape, block, seed):
    """Of courses of blocks: the mortar, the lit edges, the shaded ones, and each block's tone."""
    y, x = np.indices(shape)
    row, down = divmod(y, block[0])
    column, across = divmod((x + row % 2 * block[1] // 2) % shape[1], block[1])
    mortar = (down == 0) | (across == 0)
    lit = (down == 1) | (across == 1)
    shaded = (down == block[0] - 1) | (across == block[1] - 1)
    return mortar, lit, shaded, noise(shape, seed)[row, column]


def maze_bricks():
    mortar, lit, shaded, _ = masonry((32, 32), (8, 16), 1)
    speck = noise((32, 32), 2)
    return np.select([mortar, shaded | (speck < 0.07), lit | (speck > 0.95)], [0, 1, 3], 2)


def wall(ramp, block, seed):
    mortar, lit, shaded, tone = masonry((128, 64), block, seed)
    level = 15 + 6 * tone + 4 * noise((128, 64), seed + 1) + 5 * lit - 5 * shaded
    mossy = mortar & (noise((128, 64), seed + 2) < np.linspace(-0.6, 0.9, 128)[:, None])
    return np.select([mossy, mortar], [MOSS + 14, STONE + 6], ramp + level.astype(int))


def banner():
    y, x = np.indices((104, 40))
    fold = (4 * np.sin(x / 2.2)).round().astype(int)
    diamond = abs(2 * x - 39) // 2 + abs(y - 48) * 2 // 3
    gold = (x < 2) | (x > 37) | (diamond == 12) | (diamond == 11) | (diamond < 5)
    return np.select(
        [y > 84 + abs(2 * x - 39) // 2, gold], [GAP, GOLD + 25 + fold], CLOTH + 19 + fold
    )


def grate():
    y, x = np.indices((56, 48))
    frame = (np.minimum(x, 47 - x) < 3) | (np.minimum(y, 55 - y) < 3)
    bars = (x % 9 < 3) | (y % 26 < 2)
    return np.select([frame, bars], [IRON + 12 + 4 * (y < 2), IRON + 24 - 5 * (x % 9 % 3)], GAP)


def beam():
    y, x = np.indices((144, 16))
    grain = 17 + 6 * noise((1, 16), 7) + 2 * noise((144, 16), 8) - 6 * (x % 15 == 0)
    return np.where(y % 48 // 4 == 8, IRON + 14, WOOD + grain.astype(int))


def portal():
    y, x = np.indices((112, 48))
    across = (2 * x - 47) / 2
    radius = np.hypot(across, np.minimum(y - 24, 0))
    ripple = 24 + (6 * np.sin(np.hypot(across, (y - 60) / 2) / 1.5)).round().astype(int)
    return np.select([radius > 24, radius > 20], [GAP, GOLD + 24], GLOW + ripple)


def dungeon_wad():
    palette = np.array([[c * step // 31 for c in top] for top in BRIGHTEST for step in range(32)])
    patches = {
        "STONE": wall(STONE, (16, 32), 10),
        "BRICK": wall(BRICK, (8, 16), 20),
        "BANNER": banner(),
        "GRATE": grate(),
        "BEAM": beam(),
        "PORTAL": portal(),
    }
    lumps = {name: patch_lump(pixels) for name, pixels in patches.items()}
    return wad_file(
        {"PLAYPAL": palette.astype(np.uint8).tobytes(), **texture_lumps(TEXTURES), **lumps}
    )


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:

        def texture(*arguments):
            command = [sys.executable, "-m", "m68k_runner", "texture", *arguments]
            subprocess.run(command, cwd=scratch, check=True)

        Image.fromarray((85 * maze_bricks()).astype(np.uint8)).save(Path(scratch, "bricks.png"))
        Path(scratch, "art.wad").write_bytes(dungeon_wad())
        texture("bricks.png", "-o", "bricks.bin")
        texture("art.wad", *TEXTURES, "-o", "dungeon.tex")
        for name in ("bricks.bin", "dungeon.tex"):
            shutil.copy(Path(scratch, name), folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "asm" / "maze")
