"""Intros with the least start-up code, in an independent emulator. `make test-amiga` runs these.

Such an intro never returns to the shell, so each needs a boot of its own.
"""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, cli, code, eventually
from support.desktop import xdotool
from support.fs_uae import FAST, PATIENCE, booted, heard, here, loudest_pitch

from m68k_runner import Intro
from m68k_runner.export.hunk_executable import Hunk, encode
from m68k_runner.program.convention import UPDATES

pytestmark = pytest.mark.fs_uae

EXACT = {"accuracy": 1}  # cycle by cycle, with 2 MB of chip RAM and nothing else


@pytest.fixture
def playing(display):
    """Export a source, and boot an Amiga into it."""

    @contextmanager
    def play(
        source,
        *more_flags,
        machine=FAST,
        target="hd/demo",
        script="echo The shell has a screen\ndemo",
    ):
        done = cli("export", source, "-o", target, "--tiny", *more_flags)
        assert done.returncode == 0, done.stderr
        if target.endswith(".adf"):
            disk = {"floppy_drive_0": Path(target).absolute(), "floppy_drive_speed": 0}
            script, machine = None, machine | disk
        with booted(display, script, **machine) as amiga:
            yield amiga

    return play


@pytest.fixture
def art(write):
    random = np.random.default_rng(6)
    write(random.bytes(4 * 256), "colours.bin")
    write(random.bytes(320 * 256 + 1), "art.bin")
    return """
        section art,data
Colours: incbin colours.bin
Art:    incbin art.bin
"""


# Main returns, so the picture must stay by itself.
STILL = """
        section code,{kind}
Main:   lea Colours,a0
        bsr.w SetPalette
        lea Art+1,a0
        bra.w {routine}
"""


@pytest.mark.parametrize(
    ("routine", "kind"), list(zip(UPDATES, ["code", "code", "code", "code_c"], strict=True))
)
def test_each_mode_alone(playing, write, art, routine, kind):
    source = write(STILL.format(routine=routine, kind=kind) + art)
    with playing(source) as amiga:
        assert amiga.shows(here(source, 1))


# Each direction of the joystick shows one mode. Init stops all DMA, as many intros do.
CHOICE = """
Init:   lea $dff000,a5
        move.w #$7fff,$96(a5)
        lea Colours,a0
        bra.w SetPalette
Main:   lea Art,a0
        bsr.s .show
        bra.s Main
.show:  move.w $c(a5),d0
        btst #1,d0
        bne.w Update256x256
        btst #9,d0
        bne.w Update128x128
        btst #8,d0
        bne.w Update160x128
        bra.w Update320x256
"""


def test_all_modes_in_one_entry_on_a_cycle_exact_a1200(playing, display, write, art):
    source, pictures = write(CHOICE + art), {}
    for key in ("Left", "Up", "Right"):
        with Intro(source) as intro:
            intro.hold(key.lower())
            shown = intro.seek(2)
        pictures[key] = shown.palette[shown.screen]
    assert len({picture.tobytes() for picture in pictures.values()}) == 3

    with playing(source, machine=EXACT) as amiga:
        assert amiga.shows(here(source, 1))
        for key, picture in pictures.items():
            xdotool(display, "keydown", key)
            try:
                assert amiga.shows(picture), key
            finally:
                xdotool(display, "keyup", key)


# It notes what it finds in a picture with the grey ramp, which must come out as on the runner.
WITNESS = """
Init:   move.w ccr,Notes
        movem.l d0-a6,Notes+2
        ifd FPU
        fmovem.x fp0-fp7,Notes+64
        fmove.w #100,fp3
        endc
        move.l #Wave,$dff0a0
        move.l #1<<16+4031,$dff0a4
        move.w #64,$dff0a8
        move.w #$8001,$dff096
        movem.l Values,d0-a6
        rts

Main:   tst.w Count
        sne Notes+320*4
        movem.l d0-a6,Notes+320*5
        move.w #$7fff,$dff09a   ; the next Update undoes this
        lea Notes,a0
        bsr.w Update320x256
.busy:  cmp.w #100,Count
        bne.s .busy
        bsr.w CacheClear
        suba.l #Notes,a0
        movem.l d0-a6,Notes+320*7
        ifd FPU
        fmove.l fp3,Notes+320*8
        endc

        move.l #$702a4e75,Generated
        bsr.w CacheClear
        jsr Generated
        move.l d0,Notes+320*9
        cmp.l #$200000,Addresses
        slo Notes+320*10
        cmp.l #$200000,Addresses+4
        slo Notes+320*10+1
        cmp.l #$200000,Addresses+8
        shs Notes+320*10+2
        cmp.l #$200000,Addresses+12
        shs Notes+320*10+3

        lea Generated,a0
        lea Notes+320*256,a1
        lea Samples,a2
        lea Samples,a3
        moveq #-1,d1
.margin: move.b -(a0),d0
        or.b (a1)+,d0
        or.b -(a2),d0
        or.b (a3)+,d0
        or.b d0,Notes+320*11
        dbf d1,.margin

        lea Notes+320*12,a0
        moveq #0,d0
.ramp:  move.b d0,(a0)+
        addq.b #1,d0
        bne.s .ramp
        lea Notes,a0
        bra.w Update320x256
Addresses: dc.l Values,Samples,Main,Notes

        section other,code
VBlank: cmp.w #100,Count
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

        section values,data_c
Values: dc.l 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
Wave:   dc.b 100,-100
        section samples,bss_c
Samples: ds.b 1000
        section bss,bss
Generated: ds.l 1
Count:  ds.w 1
Notes:  ds.b 320*256
"""

# A plain AmigaOS program that moves the vector table into fast RAM.
MOVE_VECTORS = """
Main:   movea.l 4.w,a6
        move.l #1024,d0
        moveq #4,d1
        jsr -198(a6)            ; AllocMem
        movea.l d0,a1
        move.l a5,-(sp)
        lea .move(pc),a5
        jsr -30(a6)             ; Supervisor
        movea.l (sp)+,a5
        moveq #0,d0
        rts
.move:  movec vbr,a0
        move.w #255,d1
.copy:  move.l (a0)+,(a1)+
        dbf d1,.copy
        movec d0,vbr
        rte
"""


@pytest.mark.parametrize("cpu", [68020, 68040])
def test_registers_memory_and_sound_with_a_moved_vector_table(playing, write, cpu):
    write(encode([Hunk("code", data=bytearray(code(write(MOVE_VECTORS))))]), "hd/vectors")
    source, defines = write(WITNESS), {"FPU": 1} if cpu == 68040 else {}
    with Intro(source, cpu=cpu, defines=defines, mhz=14) as intro:
        expected = intro.seek(2)
    notes = expected.pixels
    assert (notes[2, 15], notes[5, 15], notes[9, 3], *notes[10, :4]) == (104, 4, 42, *[255] * 4)

    machine = FAST | {"amiga_model": "A4000/040" if defines else "A1200"}
    more_flags = "--cpu", cpu, *(f"-D{name}" for name in defines)
    with playing(source, *more_flags, machine=machine, script="vectors\ndemo") as amiga:
        assert amiga.shows(expected.rgb)
    assert loudest_pitch(*heard()) == pytest.approx(440, rel=0.03)


# It counts VBlank's calls during five Updates. So does the CIA, which the vertical blank clocks.
TIMED = """
VBlank: addq.b #1,Notes
        rts
Main:   lea Notes,a0
        bsr.w Update256x256
        move.b $bfe801,d1
        clr.b (a0)
        rept 5
        bsr.w Update256x256
        endr
        move.b $bfe801,d2
        move.b (a0)+,(a0)
        sub.b d1,d2
        move.b d2,1(a0)
        st 2(a0)
        bra.w Update256x256
        section bss,bss
Notes:  ds.b 1+256*256
"""


def test_the_rate_of_vblank_and_the_time_of_an_update(playing, write):
    def counts():
        screen = amiga.screen()
        is_there = screen is not None and screen[0, 34, 0] == 255 and not screen[1:].any()
        return is_there and screen[0, 32:34, 0].tolist()

    with playing(write(TIMED), machine=EXACT) as amiga:
        calls, blanks = eventually(counts, PATIENCE)
    assert calls == pytest.approx(blanks, abs=1)
    assert blanks / 50 / 5 == pytest.approx(0.32, rel=0.1)  # seconds, as the guide says


# These hold a demo to the runner's lockstep, with one VBlank for each frame. Then they stop it.
LOCKSTEP = """
        section lockstep,code
VBlank: bclr #0,Due
        bne.s .due
        rts
.due:   jmp DemosVBlank
Step:   jsr {update}
        subq.w #1,Frames
.stop:  beq.s .stop
        bset #0,Due
.wait:  tst.b Due
        bne.s .wait
        rts
Frames: dc.w {frames}
Due:    dc.b 1
"""


def in_lockstep(demo, update, frames):
    shutil.copytree(ROOT / "asm", "asm")
    for file in (source := Path(f"asm/{demo}.s"), *Path("asm", demo).glob("*.i")):
        text = re.sub(r"(?m)^VBlank:", "DemosVBlank:", file.read_text())
        file.write_text(re.sub(rf"bsr\.w\s+{update}", "jsr Step", text))
    source.write_text(source.read_text() + LOCKSTEP.format(update=update, frames=frames))
    return source


def test_the_tunnel_from_a_disk(playing):
    with playing(in_lockstep("tunnel", "Update256x256", 20), target="tunnel.adf") as amiga:
        assert amiga.shows(here("tunnel", 20))


def test_the_voxels_packed(playing):
    with playing(in_lockstep("voxels", "Update160x128", 2), "--pack") as amiga:
        assert amiga.shows(here("voxels", 2, engine="jit"))
