"""Frames to picture files, with exact pixels, and to sound files."""

import wave
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from m68k_runner.convention import SAMPLE_RATE, VBLANK_HZ
from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError
from m68k_runner.files import staging_folder
from m68k_runner.frame import Frame

_LONGEST_GIF_FRAME = 600_000  # ms
_LARGEST_WAV = (1 << 32) - 64


def record(frames: Iterable[Frame], numbers: range, target: Path, scale: int = 1) -> list[Path]:
    """Record the frames with these numbers, in the format that the target's suffix names.

    Nothing appears, and nothing is replaced, unless all of the recording succeeds.
    """
    suffix = target.suffix.lower()
    if suffix not in (".png", ".gif", ".wav"):
        raise InputError.at(
            Place(str(target)), "cannot tell the format; end the name in .png, .gif or .wav"
        )
    with staging_folder(target) as scratch:
        if suffix == ".gif":
            _write_gif(list(frames), scratch / target.name, scale)
        elif suffix == ".wav":
            _write_wav(frames, scratch / target.name)
        else:
            for frame in frames:
                name = target.name if len(numbers) == 1 else _numbered(target, frame, numbers)
                _image(frame.pixels, frame.palette, scale).save(scratch / name)
        return [target.with_name(file.name) for file in sorted(scratch.iterdir())]


def _numbered(target: Path, frame: Frame, numbers: range) -> str:
    digits = max(4, len(str(numbers[-1])))
    return f"{target.stem}-{frame.number:0{digits}}{target.suffix}"


def _write_gif(frames: list[Frame], file: Path, scale: int) -> None:
    # A GIF has one size. If the intro changes its mode, that is the whole screen's.
    one_mode = len({frame.pixels.shape for frame in frames}) == 1
    images = (
        _image(frame.pixels if one_mode else frame.screen, frame.palette, scale) for frame in frames
    )
    durations = [min(frame.vblanks * 1000 // VBLANK_HZ, _LONGEST_GIF_FRAME) for frame in frames]
    next(images).save(file, save_all=True, append_images=images, duration=durations, loop=0)


def _write_wav(frames: Iterable[Frame], file: Path) -> None:
    with wave.open(str(file), "wb") as output:
        output.setparams((2, 2, SAMPLE_RATE, 0, "NONE", ""))
        for frame in frames:
            sound = frame.sound
            if 4 * (output.tell() + len(sound)) > _LARGEST_WAV:
                raise OSError(0, "a .wav cannot pass 4 GB; record fewer frames")
            output.writeframesraw(sound.tobytes())


def _image(pixels: NDArray[np.uint8], palette: NDArray[np.uint8], scale: int) -> Image.Image:
    image = Image.fromarray(pixels.repeat(scale, 0).repeat(scale, 1))
    image.putpalette(palette.tobytes())
    return image
