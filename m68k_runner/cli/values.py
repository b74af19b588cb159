"""The kinds of value that arguments take. Each function reads one, or says what it expected."""

import argparse
from contextlib import suppress
from pathlib import Path

_LARGEST_SCALE, _MOST_SECONDS = 16, 3600


def _integer(text: str) -> int:
    """Read a number that is written as in Python or as in assembly."""
    spelled = text.replace("$", "0x", 1).replace("%", "0b", 1)
    try:
        return int(spelled, 10 if spelled.lstrip("+-").isdigit() else 0)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a whole number, not '{text}'") from None


def positive(text: str) -> int:
    """Read a whole number of 1 or more."""
    if (number := _integer(text)) < 1:
        raise argparse.ArgumentTypeError(f"expected 1 or more, not {text}")
    if number >= 1 << 62:
        raise argparse.ArgumentTypeError(f"{text} is too large")
    return number


def seconds(text: str) -> float:
    """Read a time of more than zero."""
    with suppress(ValueError):
        if 0 < float(text) <= _MOST_SECONDS:
            return float(text)
    expected = f"a number of seconds above 0 and up to {_MOST_SECONDS}"
    raise argparse.ArgumentTypeError(f"expected {expected}, not '{text}'")


def kilobytes(text: str) -> int:
    """Read a size of RAM. The machine checks its range."""
    return _integer(text)


def scale(text: str) -> int:
    """Read how many times to enlarge a picture."""
    if (factor := positive(text)) > _LARGEST_SCALE:
        raise argparse.ArgumentTypeError(f"expected at most {_LARGEST_SCALE}, not {text}")
    return factor


def frame_range(text: str) -> range:
    """Read A:B, with both ends included, or the number of one frame."""
    first, colon, last = text.partition(":")
    try:
        frames = range(positive(first), positive(last if colon else first) + 1)
    except argparse.ArgumentTypeError:
        frames = range(0)
    if not frames:
        raise argparse.ArgumentTypeError(f"expected N or A:B with 1 <= A <= B, not '{text}'")
    return frames


def file(text: str) -> Path:
    """Read the name of a file to write."""
    if text == "-":
        raise argparse.ArgumentTypeError(
            "expected a file name. For standard output, give /dev/stdout"
        )
    if text.endswith("/"):
        raise argparse.ArgumentTypeError(f"{text} is a folder. Add the name of a file")
    return Path(text)


def count_or_frames(text: str) -> int | range:
    """Read a number of frames, or A:B."""
    return frame_range(text) if ":" in text else positive(text)


def definition(text: str) -> tuple[str, int]:
    """Read NAME=VALUE. A NAME alone has the value 1."""
    name, equals, value = text.partition("=")
    return name, _integer(value) if equals else 1
