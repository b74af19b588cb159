"""The kinds of value that arguments take. Each function reads one, or says what it expected."""

import argparse
from pathlib import Path

_LARGEST_SCALE = 16


def _integer(text: str) -> int:
    """A number as Python or as the assembler writes it."""
    spelled = text.replace("$", "0x", 1).replace("%", "0b", 1)
    try:
        return int(spelled, 10 if spelled.lstrip("+-").isdigit() else 0)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a whole number, not '{text}'") from None


def positive(text: str) -> int:
    """A whole number from 1."""
    if (number := _integer(text)) < 1:
        raise argparse.ArgumentTypeError(f"expected 1 or more, not {text}")
    if number >= 1 << 62:
        raise argparse.ArgumentTypeError(f"{text} is too large")
    return number


def scale(text: str) -> int:
    """How many times to enlarge."""
    if (factor := positive(text)) > _LARGEST_SCALE:
        raise argparse.ArgumentTypeError(f"expected at most {_LARGEST_SCALE}, not {text}")
    return factor


def frame_range(text: str) -> range:
    """A:B with both ends included, or one frame."""
    first, colon, last = text.partition(":")
    try:
        frames = range(positive(first), positive(last if colon else first) + 1)
    except argparse.ArgumentTypeError:
        frames = range(0)
    if not frames:
        raise argparse.ArgumentTypeError(f"expected N or A:B with 1 <= A <= B, not '{text}'")
    return frames


def file(text: str) -> Path:
    """The name of a file to write."""
    if text == "-":
        raise argparse.ArgumentTypeError("expected a file's name; standard output is /dev/stdout")
    if text.endswith("/"):
        raise argparse.ArgumentTypeError(f"{text} is a folder; add the name of a file")
    return Path(text)


def count_or_frames(text: str) -> int | range:
    """N or A:B."""
    return frame_range(text) if ":" in text else positive(text)


def definition(text: str) -> tuple[str, int]:
    """NAME=VALUE, or NAME for 1."""
    name, equals, value = text.partition("=")
    return name, _integer(value) if equals else 1
