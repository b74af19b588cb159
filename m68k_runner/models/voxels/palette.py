"""From linear light to one of 255 colours, as in asm/voxels/palette.i."""

import numpy as np

from m68k_runner.models.voxels.cells import Integers

COLOURS, CHANNEL_BITS = 255, 6
CHANNELS = np.array([1 << 16, 1 << 8, 1])
"""What red, green and blue count in a long."""
_BRIGHTEST, _DITHER = 4096, 2

GAMMA = np.searchsorted(np.arange(255 - 3 * _DITHER) ** 2 >> 6, np.arange(_BRIGHTEST))


def unpack(packed: bytes) -> Integers:
    """Rows of red, green and blue, from 0 to 255. Colour 0 is black, and is not stored."""
    bits = np.unpackbits(np.frombuffer(packed, np.uint8), count=COLOURS * 3 * CHANNEL_BITS)
    channels = np.packbits(bits.reshape(COLOURS, 3, CHANNEL_BITS), axis=2)[..., 0]
    return np.vstack([(0, 0, 0), channels]).astype(np.int64)


def levels(colours: Integers, dither: Integers) -> Integers:
    """What the screen should show, to six bits."""
    return np.asarray(GAMMA[colours] + _DITHER * dither[..., None] & 0xFC)


def nearest(wanted: Integers, palette: Integers) -> Integers:
    """The number of the closest colour, or of the first of those. It is never 0."""
    keys, places = np.unique(wanted @ CHANNELS, return_inverse=True)
    distinct = keys[:, None] // CHANNELS & 255
    # The square of a distance, less the part that is the same for each colour.
    apart = (palette[1:] ** 2).sum(axis=1) - 2 * distinct @ palette[1:].T
    return np.asarray(1 + apart.argmin(axis=1)[places].reshape(wanted.shape[:-1]))
