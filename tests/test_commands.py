"""The command line, in a process of its own, as users and their scripts see it."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence
from support import COMMAND, COUNTER, NO_DISPLAY, ROOT, cli, environment, eventually

from m68k_runner.models import tunnel


def colours(frame):
    memory = tunnel.memory(frame)
    return memory["Palette"].view(np.uint8).reshape(256, 4)[:, 1:][memory["Chunky"]]


def test_size_agrees_on_a_source_and_its_binary(write):
    write("BUDGET equ 8\nMain: nop\n rts\n dc.b 1")
    assert cli("build", "intro.s", "-o", "out/intro.o").returncode == 0
    assert cli("size", "intro.s").stdout == "intro.s: 5 bytes of 8, 3 free\n"
    assert json.loads(cli("size", "out/intro.o", "--json").stdout) == {"bytes": 5, "budget": 8}


@pytest.mark.parametrize(("size", "status"), [(512, 0), (515, 1)])
def test_size_fails_past_the_budget(write, size, status):
    done = cli("size", write(f"Main: ds.b {size}"))
    assert (done.returncode, "3 bytes over" in done.stderr) == (status, status == 1)


def test_the_budget_flag_wins(write):
    done = cli("size", write("BUDGET equ 99\nMain: ds.b N"), "--budget", 10, "-D", "N=$10")
    assert (done.returncode, done.stdout) == (1, "intro.s: 16 bytes of 10, 6 bytes over\n")


def test_size_refuses_what_cannot_be_linked(write):
    done = cli("size", write("Main: nop\n bsr.s Update256x256"))
    assert done.returncode == 2
    assert done.stderr.startswith("intro.s:2: error: Update256x256 is out of reach")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Start: rts", "there is no label Main"),
        ("Start: move.l 4.w,a6\n jsr -132(a6)\n rts", "this is a complete AmigaOS program"),
    ],
)
def test_a_source_without_main_is_told_what_an_entry_is(write, text, message):
    counted, run = cli("size", write(text)), cli("dump", "intro.s", "-o", "out")
    assert (counted.returncode, run.returncode) == (0, 2)
    assert counted.stderr.startswith(f"intro.s: warning: {message}")
    assert run.stderr == counted.stderr.replace("warning", "error")
    assert "An entry has no startup code" in run.stderr


def test_the_assemblers_flags_reach_both_kinds_of_command(write):
    write("Main: move.l #1, d0\n fmove.l d0, fp0\n bra.w Update128x128")
    flags = "--spaces", "--optimize", "--cpu", 68030
    assert cli("size", "intro.s", *flags).stdout.startswith("intro.s: 10 bytes")
    assert cli("dump", "intro.s", *flags, "--fast", 1, "-o", "out").returncode == 0


def test_dump_writes_pixels_or_a_labels_memory(write):
    write(COUNTER)
    cli("dump", "intro.s", "--frame", 7, "-o", "pixels")
    cli("dump", "intro.s", "--frame", 9, "--symbol", "Colour", "-o", "colour")
    assert Path("pixels").read_bytes() == b"\xff" + b"\7" * (128 * 128 - 1)
    assert Path("colour").read_bytes() == b"\x09"


def test_a_png_has_the_exact_pixels_at_any_scale():
    assert cli("record", "tunnel", "--frames", 2, "--scale", 3, "-o", "a.png").returncode == 0
    expected = colours(2).repeat(3, 0).repeat(3, 1)
    with Image.open("a.png") as image:
        assert np.array_equal(image.convert("RGB"), expected)


def test_several_frames_become_a_numbered_series(write):
    cli("record", write(COUNTER), "--frames", "9:11", "-o", "out/a.png")
    files = sorted(Path("out").iterdir())
    assert [file.name for file in files] == ["a-0009.png", "a-0010.png", "a-0011.png"]
    with Image.open(files[1]) as image:
        assert image.convert("RGB").getpixel((1, 1)) == (10, 10, 10)


def test_a_gif_loops_at_50_hz_with_exact_pixels():
    assert cli("record", "tunnel", "--frames", "3:6", "-o", "a.gif").returncode == 0
    with Image.open("a.gif") as gif:
        assert (gif.n_frames, gif.info["loop"]) == (4, 0)
        for number, image in enumerate(ImageSequence.Iterator(gif), 3):
            assert image.info["duration"] == 20
            assert np.array_equal(image.convert("RGB"), colours(number))


@pytest.mark.parametrize("name", ["a.gif", "a.png"])
def test_a_failed_recording_changes_nothing(write, name):
    write("Main: bsr.w Update128x128\n illegal")
    Path(name).write_text("old")
    done = cli("record", "intro.s", "--frames", "1:2", "-o", name)
    assert done.returncode == 3
    assert done.stderr.startswith("intro.s:2: error: illegal instruction")
    assert sorted(file.name for file in Path().iterdir()) == [name, "intro.s"]
    assert Path(name).read_text() == "old"


def test_an_interrupted_recording_leaves_nothing(write):
    command = [*COMMAND, "record", write(COUNTER), "--frames", "1:9999999", "-o", "out/a.png"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as recorder:
        eventually(lambda: list(Path("out").glob("*/*.png")))
        recorder.send_signal(signal.SIGINT)
        assert b"Traceback" not in recorder.stderr.read()
    assert (recorder.returncode, list(Path("out").iterdir())) == (130, [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "required: COMMAND"),
        ("size gone.s", "gone.s: error: no such file, and no demo of that name"),
        ("dump intro.s --frame 0 -o x", "expected 1 or more"),
        ("dump intro.s --symbol Color -o x", "no label Color; try Colour"),
        ("record intro.s --frames 5:2 -o x.gif", "expected N or A:B"),
        ("record intro.s --frames 1 -o x.bmp", "x.bmp: error: cannot tell the format"),
        ("build intro.s -o intro.s", "this is the input"),
        ("build intro.s -o .", "it is a folder"),
        ("build intro.s -o intro.s/x", "intro.s is a file, not a folder"),
        ("build tunnel -o intro.s", "this looks like a source"),
        ("build intro.s -o out/", "out/ is a folder"),
        ("size intro", "did you mean intro.s?"),
        ("size .", "it is a folder, where a file was expected"),
        ("dump intro.s --mhz 0 -o x", "--mhz must be from 1"),
        ("size intro.s -D 1=2", "cannot define 1"),
        ("verify intro.s", "there is no model of intro"),
    ],
)
def test_bad_usage_is_explained(write, arguments, message):
    write(COUNTER)
    done = cli(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert [(file.name, file.read_text()) for file in Path().iterdir()] == [("intro.s", COUNTER)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_run_without_a_display_names_record():
    done = cli("run", **NO_DISPLAY)
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "m68k-runner record" in done.stderr


def test_run_honours_the_dummy_driver(write):
    done = cli("run", write(COUNTER), "--frames", 3, SDL_VIDEODRIVER="dummy")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_run_ends_when_main_returns(write):
    done = cli("run", write("Main: bra.w Update128x128"), SDL_VIDEODRIVER="dummy")
    assert done.returncode == 0
    assert "Main returned after 1 frame\n" in done.stderr


@pytest.mark.parametrize(("size", "status"), [(512, 0), (514, 1)])
def test_the_build_script_fails_on_a_broken_budget(write, size, status):
    write(f"Main: ds.b {size}", "my sources/a.s")
    write("Main: rts", "my sources/b.s")
    script = [ROOT / "tools" / "vasm_build.sh", "my sources", "out"]
    done = subprocess.run(script, env=environment(PYTHON=sys.executable), capture_output=True)
    assert (done.returncode, b"2 bytes over" in done.stderr) == (status, status == 1)
    assert sorted(file.name for file in Path("out").iterdir()) == ["a.o", "b.o"]
