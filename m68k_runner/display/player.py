"""Plays an intro in a window.

Nothing heavy is imported here, so that Init can be running while pygame and NumPy load.
"""

from __future__ import annotations

import os
import time
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from m68k_runner.diagnostics import log, note, printable
from m68k_runner.display.controls import Command
from m68k_runner.display.pacing import Pacer
from m68k_runner.errors import InputError
from m68k_runner.intro import Intro, glance

if TYPE_CHECKING:
    from m68k_runner.display.speaker import Speaker
    from m68k_runner.display.window import Window
    from m68k_runner.frame import Frame

_POLL_SECONDS = 0.01
_TITLE_SECONDS = 0.5


class Player:
    """Shows the screen 50 times a second, while a second thread waits for the machine.

    So the window answers at once, however long the intro takes.
    """

    def __init__(self, intro: Intro, frames: int | None = None) -> None:
        self._intro = intro
        self._wanted = frames
        self._thread = ThreadPoolExecutor(1)
        self._next = self._thread.submit(glance, intro, frozenset())  # Init starts now
        self._pacer = Pacer()
        self._shown: Frame | None = None
        self._paused = False
        self._steps = 0
        self._title_due = 0.0

    def close(self) -> None:
        """Close the intro, which also releases the waiting thread."""
        self._intro.close()
        self._thread.shutdown()

    def play(self, window: Window, speaker: Speaker) -> None:
        """Play until the user quits, Main returns, or the wanted frames have been shown."""
        while self._obey(window):
            self._update_title(window)
            speaker.feed()
            if self._is_time():
                frame = self._next.result()
                if frame is None:
                    shown = self._shown.number if self._shown else 0
                    note(f"Main returned after {shown} frame{'s' * (shown != 1)}")
                    return
                if frame.number != self._wanted:
                    self._next = self._thread.submit(glance, self._intro, window.controls())
                if not self._paused:
                    self._pacer.due += speaker.play(frame)
                self._show(frame, window)
                if frame.number == self._wanted:
                    return

    def _obey(self, window: Window) -> bool:
        for command in window.commands():
            self._title_due = 0.0
            match command:
                case Command.QUIT:
                    return False
                case Command.PAUSE:
                    self._paused, self._steps = not self._paused, 0
                case Command.STEP:
                    self._paused, self._steps = True, self._steps + self._paused
                case Command.SCREENSHOT:
                    self._save_screenshot()
        return True

    def _is_time(self) -> bool:
        """Wait a moment at most, and say if the next frame is wanted, due and ready."""
        delay = self._pacer.due - time.perf_counter()
        if (self._paused and not self._steps) or delay > _POLL_SECONDS:
            time.sleep(_POLL_SECONDS)
            return False
        time.sleep(max(0.0, delay))
        return bool(wait([self._next], _POLL_SECONDS).done)

    def _show(self, frame: Frame, window: Window) -> None:
        before, self._shown = self._shown, frame
        is_new = frame.number != (before.number if before else 0)
        self._pacer.shown(time.perf_counter(), is_new)
        window.show(frame)
        if self._steps and (is_new or before is None or (frame.palette != before.palette).any()):
            self._steps -= 1
            self._title_due = 0.0

    def _update_title(self, window: Window) -> None:
        now = time.perf_counter()
        if now < self._title_due:
            return
        self._title_due = now + _TITLE_SECONDS
        size, over = f"{self._intro.size} bytes", self._intro.size - self._intro.budget
        if over > 0:
            size += f" ({over} over)"
        if self._shown is None or not self._shown.number:
            state = "starting"
        elif self._paused:
            state = f"paused at frame {self._shown.number}"
        else:
            state = f"{self._pacer.rate(now):.0f} fps"
        window.set_title(printable(f"{self._intro.name} - {size} - {state}"))

    def _save_screenshot(self) -> None:
        from m68k_runner.display.recording import record

        if self._shown is None:
            return
        number = self._shown.number
        stem = f"{self._intro.name}-{number:04}"
        names = (f"{stem}.png" if copy == 1 else f"{stem}-{copy}.png" for copy in count(1))
        target = Path(next(name for name in names if not os.path.lexists(name)))
        try:
            record([self._shown], range(number, number + 1), target)
        except InputError as error:  # no reason to stop the show
            log.error("%s", error)
        else:
            note(f"saved {target}")
