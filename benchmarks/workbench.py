"""From a save to its picture, and the memory of long recordings; see docs/performance.md."""

import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from bare import BareLoop
from common import MB, ensure_a_display, play, report, resident_memory, seconds

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import MemoryMap
from m68k_runner.assembly.loading import DEMOS, load_program
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.display.controls import Command
from m68k_runner.display.window import Window

SAVES = 20
SHORT, LONG = 1000, 10_000
TEMPLATE = DEMOS.parent / "m68k_runner" / "template.s"


class SavingWindow(Window):
    """Saves the source with another colour 0, and notes when the border takes that colour."""

    def __init__(self, source: Path, text: str) -> None:
        super().__init__()
        self.delays: list[float] = []
        self._source, self._text_to_save = source, text
        self._saved_at: float | None = None
        self._due = time.perf_counter() + 2

    def commands(self):
        yield from super().commands()
        if len(self.delays) == SAVES:
            yield Command.QUIT
        elif self._saved_at is None and time.perf_counter() > self._due:
            self._saved_at = time.perf_counter()
            self._source.write_text(self._text_to_save.replace("BLUE", str(len(self.delays) + 1)))

    def show(self, rgb, caption=""):
        super().show(rgb, caption)
        if self._saved_at and rgb[0, 0].tolist() == [0, 0, len(self.delays) + 1] and rgb.std() > 9:
            self.delays.append(time.perf_counter() - self._saved_at)
            self._saved_at, self._due = None, time.perf_counter() + random.uniform(0.5, 1)


def reload(name: str, text: str, bare: BareLoop | None, scratch: Path) -> bool:
    """The time of some saves, less that of the intro's own Init, if it has one to speak of."""
    source = scratch / f"{name}.s"
    call = next(call for call in ("bsr.w\tSetPalette", "bra.w\tSetPalette") if call in text)
    text = text.replace(call, f"move.l #BLUE,(a0)\n\t{call}")
    source.write_text(text.replace("BLUE", "0"))

    def inits() -> list[float]:
        return [seconds(bare.init) if bare else 0 for _ in range(SAVES // 2)]

    before = inits()
    play(source, window := SavingWindow(source, text), watch=True)
    init = statistics.median(before + inits())
    middle, most = (1000 * (f(window.delays) - init) for f in (statistics.median, max))
    figure = f"{init:.2f} s + {middle:.0f} ms, {middle / 150:.2f} of 150; at worst {most:.0f}"
    return report(f"reload, {name}", figure, "<= Init + 150 ms", middle <= 150)


def recording(suffix: str, scratch: Path) -> bool:
    """Peak memory of a long recording against a short one."""
    short, long = (
        max(
            resident_memory(
                ["record", TEMPLATE, "--frames", f"1:{n}", "-o", scratch / f"a{suffix}"], 0.05
            )
        )
        for n in (SHORT, LONG)
    )
    figure = (
        f"{LONG:,} frames take {long / short:.3f} of the memory of {SHORT:,} ({short / MB:.0f} MB)"
    )
    return report(f"record, {suffix}", figure, "<= 1.05", long / short <= 1.05)


def main() -> int:
    """Run all the measurements, and fail if a target is missed."""
    ensure_a_display()
    bare = BareLoop(Image(load_program("tunnel", BuildOptions()), MemoryMap()))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        results = [
            reload("new", TEMPLATE.read_text(), None, scratch),
            reload("tunnel", (DEMOS / "tunnel.s").read_text(), bare, scratch),
            recording(".png", scratch),
            recording(".mp4", scratch),
        ]
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
