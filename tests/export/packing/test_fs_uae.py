"""Packed files in an independent emulator. `make test-amiga` runs these."""

from pathlib import Path

import pytest
from support import cli
from support.fs_uae import FAST, booted, here
from support.packing import prose

pytestmark = pytest.mark.fs_uae

PICTURE = """
Main:   lea Art,a0
        bsr.w Update128x128
        bra.s Main
        section art,data_c
Art:    rept 8
        incbin art.bin
        endr
"""


@pytest.mark.parametrize(
    ("model", "seconds", "method"), [("A1200", 20, "strong"), ("A4000/040", 0.2, "light")]
)
def test_the_careful_start_up_code(display, write, model, seconds, method):
    write(prose(2048), "art.bin")
    source = write(PICTURE)
    done = cli("export", source, "--pack", "--unpack-seconds", seconds, "-o", "hd/demo")
    assert f"the {method} method" in done.stdout
    with booted(display, "demo\necho back >done", **FAST, amiga_model=model) as amiga:
        assert amiga.shows(here(source, 1))
        assert amiga.click_until("done") == "back"


STRIPES = """
        lea $dff000,a6
        move.w #$7fff,$9a(a6)
        move.w #$7fff,$96(a6)
        move.l #Copper,$80(a6)
        move.w #$8280,$96(a6)
Stay:   bra.s Stay
Copper: dc.w $100,$200
        rept 210
        dc.w (44+REPTN)<<8|7,$fffe,$180,REPTN/14*$101
        endr
        dc.l -2
"""


def test_a_boot_block_on_an_a500(display, write):
    source = write(STRIPES)
    assert "packed with" in cli("export", source, "--pack", "--boot-block", "-o", "b.adf").stdout
    disk = {"floppy_drive_0": Path("b.adf").absolute(), "floppy_drive_speed": 0}
    with booted(display, amiga_model="A500", warp_mode=1, **disk) as amiga:
        assert amiga.shows(here("b.adf", 300, machine="a500"))
