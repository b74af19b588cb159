"""An emulated Amiga that is none of ours: FS-UAE, with the AROS ROM that is built into it."""

import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
import pytest

from m68k_runner import Intro
from support import environment, eventually
from support.desktop import Viewer, xdotool

PATIENCE = 60  # seconds, for each thing that is waited for
WINDOW = 572, 752
SCREEN = np.s_[36:548, 74:714]  # where a PAL display of the usual size lies in it, at 2x2
FAST = {"uae_cpu_speed": "max", "accuracy": 0, "fast_memory": 8192}


def here(source, frame, **options):
    """The screen on our own runner."""
    with Intro(source, **options) as intro:
        shown = intro.seek(frame)
    return shown.palette[shown.screen]


def heard():
    """The left side of all that FS-UAE has played, and its rate."""
    raw = Path("sound.wav").read_bytes()
    left = np.frombuffer(raw[68 : len(raw) // 4 * 4], "<i2")[::2].astype(float)
    return left, int.from_bytes(raw[24:28], "little")


def loudest_pitch(signal, rate):
    pitches = np.fft.rfftfreq(len(signal), 1 / rate)
    return pitches[np.where(pitches > 20, np.abs(np.fft.rfft(signal)), 0).argmax()]


@contextmanager
def booted(display, script=None, **options):
    """An A1200 that boots from the folder hd/ and runs a shell script, or else from a floppy."""
    if not shutil.which("fs-uae"):
        pytest.skip("needs the system package fs-uae")
    options = {
        "base_dir": Path("fs-uae").absolute(),
        "kickstart_file": "internal",
        "amiga_model": "A1200",
        "window_height": WINDOW[0],
        "window_width": WINDOW[1],
        "zoom": "full",
        "keep_aspect": 0,
        "texture_filter": "nearest",
        "notification_duration": 0,
        "joystick_port_1": "keyboard",
        "floppy_drive_volume": 0,  # or the clicks of an empty drive are recorded too
        "floppy_drive_volume_empty": 0,
    } | options
    if script:
        Path("hd/S").mkdir(parents=True)
        Path("hd/S/startup-sequence").write_text(script + "\n")
        options["hard_drive_0"] = Path("hd").absolute()
    Path("openal.conf").write_text("drivers=wave\nsample-type=int16\n[wave]\nfile=sound.wav\n")
    variables = environment(DISPLAY=display, SDL_VIDEODRIVER="x11", ALSOFT_CONF="openal.conf")
    # Under Mesa's own name for it, FS-UAE covers the picture with a notice for ten seconds.
    variables["force_gl_renderer"] = "software"
    command = ["fs-uae", *(f"--{name}={value}" for name, value in options.items())]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen(command, env=variables, **quiet) as process:
        try:
            amiga = Amiga(display, process)
            amiga.wait_for_title("FS-UAE")
            yield amiga
        finally:
            process.kill()


class Amiga(Viewer):
    """Its screen, its mouse and its hard disk."""

    def screen(self):
        """320x256 colours, or None unless all its pixels are 2x2 in the window."""
        window = self.pixels()
        if window is None or window.shape[:2] != WINDOW:
            return None
        small = window[SCREEN][::2, ::2]
        return small if np.array_equal(small.repeat(2, 0).repeat(2, 1), window[SCREEN]) else None

    def shows(self, rgb):
        return eventually(lambda: np.array_equal(self.screen(), rgb), PATIENCE)

    def file(self, name):
        """The text of a file that the script writes, once it is there."""
        path = Path("hd", name)
        return eventually(lambda: path.exists() and path.read_text(), PATIENCE).strip()

    def click_until(self, name):
        """The first click may only make FS-UAE take the mouse."""

        def clicked():
            if Path("hd", name).exists():
                return True
            self.window("mousemove", "--window", "%1", 300, 300)
            xdotool(self.display, "mousedown", 1, "sleep", 0.2, "mouseup", 1, "sleep", 1.5)
            return False

        eventually(clicked, PATIENCE)
        return self.file(name)
