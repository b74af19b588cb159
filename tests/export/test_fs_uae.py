"""Exported intros in an independent emulator. `make test-amiga` runs these."""

import time
from pathlib import Path

import numpy as np
import pytest
from support import chip_probes, cli, code, eventually, tunnel_colours
from support.desktop import xdotool
from support.fs_uae import FAST, PATIENCE, booted, heard, here, loudest_pitch

from m68k_runner import Intro
from m68k_runner.export.hunk_executable import Hunk, encode
from m68k_runner.program.convention import UPDATES

pytestmark = pytest.mark.fs_uae

STILL = """
Init:   lea Colours,a0
        bra.w SetPalette
Main:   lea Art+1,a0
        bsr.w Update320x256     ; into both buffers, to be cleared away again
        bsr.w Update320x256
.show:  lea Art,a0
        bsr.w {routine}
        bra.s .show
        section art,data
Colours: incbin colours.bin
Art:    incbin art.bin
"""


def export(source, name, *options):
    assert cli("export", source, "-o", name, *options).returncode == 0


@pytest.mark.parametrize("options", [FAST, {"accuracy": 1}], ids=["fast", "cycle-exact, 2 MB"])
def test_each_mode_shows_the_same_pixels_and_colours(display, write, options):
    random = np.random.default_rng(5)
    write(random.bytes(4 * 256), "colours.bin")
    write(random.bytes(320 * 256 + 1), "art.bin")
    for routine in UPDATES:
        export(write(STILL.format(routine=routine), f"{routine}.s"), f"hd/{routine}")
    script = "\n".join(f"{name}\necho >{name}.done $RC" for name in UPDATES)
    with booted(display, script, **options) as amiga:
        for routine in UPDATES:
            assert amiga.shows(here(f"{routine}.s", 4)), routine
            assert amiga.click_until(f"{routine}.done") == "0"


# It notes what it finds in the picture, which must come out as on the runner.
WITNESS = """
Init:   move.w ccr,Notes
        movem.l d0-a6,Notes+2
        movem.l Values,d0-a6
        ifd FPU
        fmove.w #100,fp3
        endc
        rts

VBlank: cmp.w #30,Count
        beq.s .done
        addq.w #1,Count
        addq.l #1,d3
        movem.l d0-a6,Notes+320*2
        ifd FPU
        fadd.w #1,fp3
        fmove.l fp3,Notes+320*3
        endc
        bsr.w CacheClear
.done:  rts

Main:   tst.w Count
        sne Notes+320*4
        movem.l d0-a6,Notes+320*5
.busy:  cmp.w #30,Count
        bne.s .busy
        lea Notes,a0
        move.w #$15,ccr
        jsr Update128x128
        bsr.w CacheClear
        move.w ccr,Notes+320*6
        suba.l #Notes,a0
        movem.l d0-a6,Notes+320*7
        ifd FPU
        fmove.l fp3,Notes+320*8
        endc

        move.l #$702a4e75,Generated
        bsr.w CacheClear
        jsr Generated
        move.l d0,Notes+320*9
        move.l #Values,d0
        cmp.l #$200000,d0
        slo Notes+320*10

        lea Generated,a0
        lea Values+60,a1
        moveq #-1,d1
.margin: or.b -(a0),d0
        move.b (a1)+,d0
        or.b (a0),d0
        sne d0
        or.b d0,Notes+320*11
        dbf d1,.margin

.show:  move.w $dff00c,d0
        move.w d0,d1
        lsr.w #1,d1
        eor.w d0,d1
        and.w #$0202,d0
        and.w #$0101,d1
        or.w d1,d0
        move.w d0,Notes+320*12
        lea Notes,a0
        bsr.w Update320x256
        bra.s .show

        section values,data_c
Values: dc.l 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
        section bss,bss
Generated: ds.l 1
Count:  ds.w 1
Notes:  ds.b 320*256
"""


@pytest.mark.parametrize("cpu", [68020, 68040])
def test_registers_margins_and_joystick_are_as_on_the_runner(display, write, cpu):
    defines = {"FPU": 1} if cpu == 68040 else {}
    export(write(WITNESS), "hd/demo", "--cpu", cpu, *(f"-D{name}" for name in defines))
    with Intro("intro.s", cpu=cpu, defines=defines, mhz=14) as intro:
        at_rest = intro.seek(3)
        intro.hold("up", "left")
        pushed = intro.seek(4)
    assert (at_rest.pixels[2, 15], at_rest.pixels[9, 3], pushed.pixels[12, 0]) == (4 + 30, 42, 3)

    model = "A4000/040" if cpu == 68040 else "A1200"
    with booted(display, "demo", amiga_model=model, **FAST) as amiga:
        assert amiga.shows(at_rest.rgb)
        xdotool(display, "keydown", "Up", "keydown", "Left")
        try:
            assert amiga.shows(pushed.rgb)
        finally:
            xdotool(display, "keyup", "Up", "keyup", "Left")


# Two pictures take turns, and each is green only in its own palette.
TURNS = """
Main:   eor.b #1,d7
        lea Screen,a0
        move.w #128*128-1,d0
.fill:  move.b d7,(a0,d0.w)
        dbf d0,.fill
        lea Colours,a0
        move.l #$ff0000,(a0)
        move.l #$ff0000,4(a0)
        move.l #$00ff00,(a0,d7.w*4)
        bsr.w SetPalette
        lea Screen,a0
        bsr.w Update128x128
        bra.s Main
        section bss,bss
Colours: ds.l 256
Screen: ds.b 128*128
"""


def test_colours_appear_with_their_picture(display, write):
    def middle():
        time.sleep(0.03)
        return amiga.pixels()[290, 390].tolist()

    export(write(TURNS), "hd/demo")
    with booted(display, "demo", accuracy=1) as amiga:
        eventually(lambda: amiga.screen() is not None and middle() == [0, 255, 0], PATIENCE)
        # SetPalette itself may end just before a vertical blank, with Update not yet begun.
        assert [middle() for _ in range(50)].count([0, 255, 0]) >= 45


TONE = """
Init:   move.l #Wave,$dff0a0
        move.l #1<<16+4031,$dff0a4
        move.w #64,$dff0a8
        move.w #$8001,$dff096
        rts
Main:   moveq #99,d0
.wait:  lea Wave,a0
        bsr.w Update128x128
        move.w #$7fff,$dff09a
        dbf d0,.wait
        rts
        section wave,data_c
Wave:   dc.b 100,-100
"""


def test_main_returning_leaves_a_working_shell_and_silence(display, write):
    export(write(TONE), "hd/demo")
    script = "echo >ready 1\nask go\ndemo\necho >done $RC\nask more\necho >typed 1"
    with booted(display, script, **FAST) as amiga:
        amiga.file("ready")
        time.sleep(2)
        before = amiga.pixels()[:100]  # the window's title and the first lines of text
        amiga.press("Return")
        assert amiga.file("done") == "0"
        assert eventually(lambda: np.array_equal(amiga.pixels()[:100], before))
        time.sleep(2)
        assert not Path("hd/typed").exists()
        amiga.press("Return")
        assert amiga.file("typed") == "1"
    left, rate = heard()
    assert loudest_pitch(left, rate) == pytest.approx(440, rel=0.03)
    assert np.ptp(left[-rate // 2 :]) < np.ptp(left) / 100


def test_a_tone_can_be_played_by_hand(display, write):
    export(write(chip_probes.TONE_BY_HAND.format(words=880)), "hd/demo")
    with booted(display, "demo\necho >done $RC", **FAST) as amiga:
        assert amiga.file("done") == "0"
    assert loudest_pitch(*heard()) == pytest.approx(440, rel=0.03)


def first_bytes(amiga, count):
    """The start of the top row, once an intro with the grey palette has drawn there alone."""

    def drawn():
        screen = amiga.screen()
        is_there = screen is not None and screen[0].any() and not screen[1:].any()
        return is_there and screen[0, :count, 0].tobytes()

    return eventually(drawn, PATIENCE)


@pytest.mark.parametrize("probe", ["BYTE_WRITES", "REQUESTS"])
def test_the_results_that_the_runner_is_held_to(display, write, probe):
    export(write(getattr(chip_probes, probe)), "hd/demo")
    expected = bytes.fromhex(getattr(chip_probes, f"{probe}_IN_FS_UAE"))
    with booted(display, "demo", accuracy=1) as amiga:
        assert first_bytes(amiga, len(expected)) == expected


# A plain AmigaOS program. Its return code is the last line of a picture.
LAST_LINE = """
Main:   move.w #$4000,$dff09a
.upper: btst #0,$dff005
        beq.s .upper
        moveq #0,d0
.lower: move.l $dff004,d1
        bfextu d1{15:9},d1
        cmp.w d0,d1
        blo.s .done
        move.w d1,d0
        bra.s .lower
.done:  move.w #$c000,$dff09a
        rts
"""


@pytest.mark.parametrize(("ntsc", "lines"), [(1, 262), (0, 312)], ids=["NTSC", "PAL"])
def test_the_beam_is_put_back(display, write, ntsc, lines):
    export(write("Main: bra.w Update128x128"), "hd/demo")
    write(encode([Hunk("code", data=bytearray(code(write(LAST_LINE))))]), "hd/lines")
    script = "failat 999\nlines\necho >before $RC\ndemo\nlines\necho >after $RC"
    with booted(display, script, ntsc_mode=ntsc, **FAST) as amiga:
        before, after = int(amiga.file("before")), int(amiga.file("after"))
    assert (before, after) == pytest.approx((lines, lines), abs=1)


CARELESS = """
Main:   move.b #$7f,$bfed01     ; no interrupts from either CIA
        move.b #$7f,$bfdd00
        move.b #$40,$bfee01     ; the keyboard's line is an output
        clr.b $bfef01           ; the timer stops
        bra.w Update128x128
"""


def test_the_keyboard_and_the_timers_are_put_back(display, write):
    export(write(CARELESS), "hd/demo")
    with booted(display, "demo\necho >done $RC\nask more\necho >typed 1", **FAST) as amiga:
        assert amiga.file("done") == "0"
        assert eventually(lambda: amiga.press("Return") or Path("hd/typed").exists())


# A drive that is selected with its motor on is ready at once only if it was turning already.
MOTOR = """
Main:   move.b #$7f,$bfd100
        move.b #$77,$bfd100
        btst #5,$bfe001
        seq Notes+1
        st Notes
.show:  lea Notes,a0
        bsr.w Update320x256
        bra.s .show
        section bss,bss
Notes:  ds.b 320*256
"""


def test_the_motor_is_off_while_a_disk_plays(display, write):
    export(write(MOTOR), "a.adf")
    with booted(display, floppy_drive_0=Path("a.adf").absolute(), **FAST) as amiga:
        assert first_bytes(amiga, 2) == b"\xff\0"


def test_the_disk_boots_and_the_tunnel_flies(display):
    """VBlank moves the camera while a frame is drawn, so a frame is near one of the model's."""
    export("tunnel", "tunnel.adf")
    times = range(1, 1500, 2)
    samples = np.array([tunnel_colours(time)[::16, ::16] for time in times], int)

    def time_shown():
        screen = amiga.screen()
        if screen is None or screen[:, :32].any() or not screen.any():
            return None
        errors = np.abs(samples - screen[::16, 32:288:16]).mean(axis=(1, 2, 3))
        return times[errors.argmin()] if errors.min() < 4 else None

    disk = {"floppy_drive_0": Path("tunnel.adf").absolute(), "floppy_drive_speed": 0}
    with booted(display, **disk, **FAST) as amiga:
        first = eventually(time_shown, PATIENCE)
        assert eventually(lambda: (time_shown() or 0) > first + 50, PATIENCE)


@pytest.mark.parametrize(
    ("options", "missing"),
    [
        ({"cpu": 68000}, "a 68020"),
        ({"uae_chipset": "ecs"}, "AGA"),
        ({"uae_chipset": "ocs"}, "AGA"),
        ({}, "an FPU"),
    ],
    ids=["68000", "ECS", "OCS", "no FPU"],
)
def test_a_lesser_machine_gets_a_line_of_text(display, write, options, missing):
    export(write("Main: fsin fp0\n bra.s Main"), "hd/demo", "--cpu", 68040)
    with booted(display, "failat 21\ndemo >said\necho >done $RC", **FAST | options) as amiga:
        assert amiga.file("done") == "20"
        (line,) = amiga.file("said").splitlines()
    assert line.startswith("This intro needs ")
    assert missing in line
