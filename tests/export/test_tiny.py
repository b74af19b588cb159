"""What `export --tiny` writes, as far as that can be told without an Amiga.

test_tiny_fs_uae.py looks at the pictures.
"""

from itertools import product
from pathlib import Path

import pytest
from support import assemble, cli, marked_line

from m68k_runner import InputError
from m68k_runner.export import tiny
from m68k_runner.program.convention import UPDATES
from m68k_runner.program.executable import read_executable

slow = pytest.mark.slow
MARGIN = 0x10000

# Bytes that only one part of the start-up code has.
SIGNS = {
    "SetPalette": "2018 e898",  # move.l (a0)+,d0 and ror.l #4,d0
    "the grey ramp": "0001 0101",
    "CacheClear": "4eae fd84",  # jsr -636(a6)
    "VBlank": "00df f09a 4cdf",
    "an Update": "3333 3333",
    "doubling": "00ff 00ff 0000 ffff",
    "the FPU": "f217",
    "restarting DMA": "8280 00df f096",
}


def exported(source, **options):
    return tiny.executable(assemble(source, **options))


def hunks_of(source):
    return read_executable(exported(source), "demo", tell=pytest.fail).sections


def test_the_tunnel_fits_768_bytes(vasm):
    file = exported("tunnel")
    assert len(file) <= 768
    assert [hunk.chip for hunk in read_executable(file, "demo").sections] == [False, True]


@slow
def test_the_voxels_get_at_most_450_bytes_more(vasm):
    assert len(exported("voxels")) <= assemble("voxels").size + 450


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Main: bra.w Update256x256", {"an Update", "the grey ramp"}),
        ("VBlank: bra.w setpalette|Main: jmp CacheClear", {"SetPalette", "CacheClear", "VBlank"}),
        *(
            pytest.param(text, {"the grey ramp", *parts}, marks=slow)
            for text, *parts in [
                ("Main: rts|SetPalette: bra.w SetPalette",),
                ("Main: bra.w Update160x128", "an Update", "doubling"),
                ("Main: fsin fp0", "the FPU"),
                ("Main: move.l #1<<25,$dff096| jmp Update320x256", "an Update", "restarting DMA"),
                ("Main: move.w #$8201,$dff096| move.w #1,$96(a5)| jmp Update320x256", "an Update"),
            ]
        ),
    ],
)
def test_only_the_parts_that_are_used_are_in_the_file(lines, text, parts):
    file = exported(lines(text), cpu=68040)
    assert {part for part, sign in SIGNS.items() if bytes.fromhex(sign) in file} == parts


@slow
def test_an_init_costs_only_its_call(lines):
    assert len(exported(lines("Init:|Main: rts"))) == len(exported(lines("Main: rts"))) + 4


@slow
@pytest.mark.parametrize("rest", ["", "VBlank: jsr SetPalette| jsr CacheClear| fnop"])
def test_every_choice_of_modes_assembles_in_silence(lines, capsys, rest):
    sizes = {}
    for choice in product([False, True], repeat=len(UPDATES)):
        calls = (
            f" bsr.w {name}" if used else " ds.l 1"
            for name, used in zip(UPDATES, choice, strict=True)
        )
        source = lines("|".join(["Main:", *calls, rest, " rts"]))
        sizes.setdefault(sum(choice), []).append(len(exported(source, cpu=68040)))
    assert all(max(sizes[count]) < min(sizes[count + 1]) for count in range(len(UPDATES)))
    assert capsys.readouterr().err == ""


def behind(hunk, signature, count):
    """The addresses behind a signature, each as the number of a hunk and an offset in it."""
    start = hunk.data.index(signature) + len(signature)
    targets = {field.offset: field.target for field in hunk.relocations}
    fields = range(start, start + 4 * count, 4)
    return [(targets[at], int.from_bytes(hunk.data[at : at + 4])) for at in fields]


SECTIONS = """
Main:   rts
        dc.b "here"
        dc.l Text,Wave,First,Second,Samples
        section text,data
Text:   dc.b "text"
        ds.b 5000
        section wave,data_c
Wave:   dc.b "wave"
        section first,bss
First:  ds.b 1001
        section second,bss
Second: ds.b 2000
        section samples,bss_c
Samples: ds.b 3000
"""


@slow
def test_sections_share_two_hunks_and_bss_has_margins(write):
    fast, chip = hunks = hunks_of(write(SECTIONS))
    text, wave, first, second, samples = places = behind(fast, b"here", 5)
    assert [hunks[number].chip for number, _ in places] == [False, True, False, False, True]
    assert [offset % 4 for _, offset in places] == [0] * 5
    assert fast.data[text[1] :] == b"text"  # its zeros are not in the file
    assert chip.data[wave[1] :].startswith(b"wave")
    assert first[1] >= text[1] + 5004 + MARGIN
    assert second[1] >= first[1] + 1001 + MARGIN
    assert fast.size >= second[1] + 2000 + MARGIN
    assert chip.size >= samples[1] + 3000 + MARGIN


@slow
def test_a_long_run_of_zeros_ends_a_hunk(lines):
    source = lines("Main: rts| dc.b 'here'| dc.l More| ds.b 5000| section b,data|More: dc.b 'more'")
    hunks = hunks_of(source)
    ((number, offset),) = behind(hunks[0], b"here", 1)
    assert hunks[number].data[offset:] == b"more"
    assert len(exported(source)) < 500


@slow
def test_an_intro_in_chip_ram_is_one_hunk(lines):
    (hunk,) = hunks_of(lines(" section a,code_c|Main: bra.w Update128x128"))
    assert hunk.chip


@slow
def test_a_main_and_an_address_beyond_the_reach_of_a_word(lines):
    code, _ = hunks_of(lines(" dcb.b 70000,1|Main: rts| dc.b 'here'| dc.l Main"))
    main = 0, code.data.index(b"\x4e\x75here")
    assert behind(code, b"here", 1) == behind(code, b"\x44\xc0\x4e\xb9", 1) == [main]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Main: nop| dcb.w 17000,$4e71| bsr.w SetPalette ; here",
            "SetPalette is out of reach from here. Use jsr",
        ),
        pytest.param(
            "Main: bsr.w CacheClear| section b,code_c| bsr.w SetPalette ; here",
            "SetPalette is out of reach from here. Use jsr",
            marks=slow,
        ),
        pytest.param(
            "Main: bsr.l Far ; here| section b,code|Far: rts", "Use jsr or lea", marks=slow
        ),
        pytest.param(
            "Main: rts| section b,bss_c| ds.b 1880000 ; here", "Make section b smaller", marks=slow
        ),
    ],
)
def test_a_refusal_names_the_line_and_the_cure(lines, text, message):
    source = lines(text)
    with pytest.raises(InputError, match=message) as caught:
        exported(source)
    assert str(caught.value).startswith(f"intro.s:{marked_line(source.read_text())}: error: ")


@pytest.mark.parametrize(
    ("intro", "variables", "message"),
    [
        ("neon", {}, "an A500 program gets no start-up code, so leave --tiny out"),
        pytest.param("tunnel", {"VASM": "none"}, "vasm", marks=slow),
        pytest.param("intro.s", {}, "there is no label Main", marks=slow),
    ],
)
def test_the_command_refuses(write, intro, variables, message):
    write("Start: rts")
    done = cli("export", intro, "--tiny", "-o", "demo", **variables)
    assert (done.returncode, Path("demo").exists()) == (2, False)
    assert message in done.stderr.partition("error: ")[2]
