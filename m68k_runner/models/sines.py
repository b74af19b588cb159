"""The sine table that the demos make by rotation."""

import numpy as np
from numpy.typing import NDArray


def by_rotation(amplitude: int, radian: int, count: int) -> NDArray[np.int64]:
    """(sine, cosine) pairs, from a vector that turns by 1/`radian` of a radian at a time."""
    pairs = []
    x, y = amplitude * radian, 0
    for _ in range(count):  # each step needs the one before
        sine = int(y / radian)
        x -= sine
        cosine = int(x / radian)
        y += cosine
        pairs.append((sine, cosine))
    return np.array(pairs, np.int64)
