"""`export --pack`, `size --packed` and the size that `run --watch` adds."""

import json
import lzma
import re
from pathlib import Path

import numpy as np
import pytest
from support import assemble, cli, eventually
from support.a500 import BARS
from support.packing import A500, noise, prose

from m68k_runner import Intro
from m68k_runner.cli.latest_estimate import LatestEstimate
from m68k_runner.cli.main import main

slow = pytest.mark.slow
TEXT = "Greetings:\n" + '\tdc.b "the same words again and again, <b>and again</b> "\n' * 40
LARGE = f"{BARS}{TEXT}\teven\n"
# Each of these shows green if it has what it needs, and otherwise red.
VERDICT = """
        move.w #$f00,d7
{test}
        bne.s Show
        move.w #$0f0,d7
Show:   move.w #$7fff,$dff09a
        move.w #$7fff,$dff096
.stay:  move.w d7,$dff180
        bra.s .stay
"""


def last_picture(file, frame=200):
    with Intro(file, machine="a500") as intro:
        return intro.seek(frame).rgb


def is_green(file):
    return (last_picture(file) == (0, 255, 0)).all()


def exported(source, *flags, target="packed"):
    done = cli("export", source, "--pack", "-o", target, *flags)
    assert done.returncode == 0, done.stderr
    assert "passed over" not in done.stderr
    return done


@slow
@pytest.mark.parametrize("target", ["packed", "packed.adf"])
@pytest.mark.parametrize("flags", [[], ["--boot-block"]])
def test_each_form_shows_the_same_picture(write, target, flags):
    source = write(LARGE)
    done = exported(source, *flags, target=target)
    assert re.search(r"On an A500, unpacking takes [\w .]+ seconds and \d+ KB", done.stdout)
    assert np.array_equal(last_picture(target), last_picture(source))
    sizes = {"packed": range(1024, 1025) if flags else range(500), "packed.adf": [901_120]}
    assert Path(target).stat().st_size in sizes[target]


@slow
def test_the_same_input_gives_the_same_file_and_the_exact_size(write):
    source = write(LARGE + "\tincbin words\n")
    write(prose(1500), "words")
    exported(source, target="one")
    cli("export", source, "--pack", "-o", "two", PYTHONHASHSEED=7)
    assert Path("one").read_bytes() == Path("two").read_bytes()
    flags = "size", source, "--packed", "--json", "--budget", 9999
    quick, exact = (json.loads(cli(*flags, *more).stdout) for more in ([], ["--exact"]))
    assert (exact["file_bytes"], exact["is_an_estimate"]) == (Path("one").stat().st_size, False)
    assert quick["is_an_estimate"]
    assert quick["file_bytes"] == pytest.approx(exact["file_bytes"], rel=0.04)


@slow
def test_the_program_gets_the_shells_registers(write):
    test = " cmp.b #10,(a0)\n bne.s Show\n subq.l #1,d4\n bne.s Show\n cmpa.l #Start,a4"
    exported(write("Start:" + VERDICT.format(test=test) + TEXT))
    assert Path("packed").stat().st_size < 500
    assert is_green("packed")


@slow
@pytest.mark.parametrize("link", ["Start-4(pc)", "(a3)"])
def test_a_program_that_walks_its_hunks_keeps_them(write, link):
    test = f" move.l {link},d0\n lsl.l #2,d0\n movea.l d0,a0\n cmp.l #'next',4(a0)"
    source = "Start:" + VERDICT.format(test=test) + TEXT + " section b,data\n dc.b 'next'\n"
    assert "so they have not been joined" in exported(write(source)).stderr
    assert Path("packed").stat().st_size < 500
    assert is_green("packed")


@slow
def test_a_program_that_needs_all_memory_gets_no_table(write):
    test = " movea.l 4.w,a6\n move.l #400000,d0\n moveq #2,d1\n jsr -198(a6)\n tst.l d0\n"
    test += " bne.s .got\n rts\n.got: moveq #0,d0"
    write(bytes(n * n >> 9 & 63 for n in range(3000)), "curve")
    source = write(" section a,code_c\n" + VERDICT.format(test=test) + " incbin curve\n")
    done = cli("export", source, "--pack", "-o", "packed")
    assert "the program then stops early, perhaps for lack of memory" in done.stderr
    assert is_green("packed")


@slow
@pytest.mark.parametrize("flags", [[], ["--boot-block"]])
def test_a_program_with_an_org(write, flags):
    source = " org $40000\nStart:" + VERDICT.format(test=" lea Start(pc),a0\n cmpa.l #$40000,a0")
    exported(write(source + TEXT), *flags)
    assert is_green("packed")


@slow
def test_a_boot_block_with_an_org_on_a_machine_with_only_chip_ram(write):
    write(prose(1000)[:40] * 2000, "more")
    source = write(" org $10000\nStart:" + VERDICT.format(test=" moveq #0,d0") + " incbin more\n")
    exported(source, "--boot-block", "--unpack-seconds", 3)
    with Intro("packed", machine="a500", slow_kilobytes=0) as intro:
        assert (intro.seek(200).rgb == (0, 255, 0)).all()


def test_ram_that_was_asked_for_is_not_raised(write, capsys):
    write(BARS + " section b,bss\n ds.b 300000\n")
    assert main(["export", "intro.s", "--pack", "--chip", "256", "--slow", "0", "-o", "x"]) == 2
    assert "does not fit the RAM of the A500. Give it more" in capsys.readouterr().err


@slow
def test_a_boot_block_of_nothing_but_zeros(write):
    assert "smallest with no unpacker" in exported(write(" dc.l 0\n"), "--boot-block").stdout


def test_only_bss_is_nothing_to_pack(write, capsys):
    write(" section b,bss\n ds.b 30\n")
    assert main(["export", "intro.s", "--machine", "a500", "--pack", "-o", "x"]) == 2
    assert "only reserves memory" in capsys.readouterr().err


BLOCK = ' dc.b "DOS",0\n dc.l 0,880\n' + VERDICT.format(test=" cmpa.l 4.w,a6")


@slow
def test_a_long_boot_block_is_packed_only_when_asked(write):
    source = write(BLOCK + TEXT)
    assert "may load what follows it. If it does not, --boot-block" in exported(source).stderr
    assert Path("packed").stat().st_size > 2000
    assert "bytes of the block" in exported(source, "--boot-block").stdout
    assert Path("packed").stat().st_size == 1024
    assert is_green("packed")


@slow
def test_too_much_for_a_boot_block_writes_nothing(write):
    write(noise(1100), "noise")
    done = cli("export", write(BARS + " incbin noise\n"), "--pack", "--boot-block", "-o", "b")
    assert done.returncode == 2
    assert re.search(r"packed, this has 1,\d\d\d bytes, but a boot block has 1,024", done.stderr)
    assert not Path("b").exists()


@slow
def test_a_limit_that_costs_bytes_is_pointed_out(write):
    write(bytes(n * n * n >> 11 & 15 for n in range(20_000)), "wave")
    done = exported(write(BARS + " incbin wave\n"), "--unpack-seconds", 0.5)
    assert re.search(r"with --unpack-seconds \d+, it would be [\d,]+ bytes smaller", done.stderr)


@slow
@pytest.mark.parametrize(("demo", "most"), [("tunnel", 768), ("voxels", 4096)])
def test_the_demos_fit_their_competitions(vasm, demo, most):
    exported(demo, "--tiny")
    assert Path("packed").stat().st_size <= most


@slow
def test_a_careful_export_can_be_packed_later(vasm):
    cli("export", "tunnel", "-o", "plain")
    assert "On an A1200" in exported("plain").stdout
    assert Path("packed").stat().st_size < len(lzma.compress(Path("plain").read_bytes()))


def test_the_bits_add_up_and_fall_on_the_right_lines(write, capsys):
    write(noise(300), "noise")
    source = write(f"{LARGE}Noise: incbin noise\n")
    assert (
        main(["size", str(source), "--packed", "--json", "--html", "p.html", "--budget", "999"])
        == 0
    )
    report = json.loads(capsys.readouterr().out)
    routines = {routine["name"]: routine for routine in report["routines"]}
    parts = [*report["routines"], *report["others"]]
    assert sum(part["bits"] for part in parts) == pytest.approx(8 * report["file_bytes"], abs=1)
    assert all(part["bits"] > 0 for part in parts)
    assert routines["Noise"]["bits"] == pytest.approx(8 * 300, rel=0.15)
    assert routines["Greetings"]["bits"] < routines["Greetings"]["bytes"] / 2
    first, *later = (line["bits"] for line in report["lines"] if "again" in line["source"])
    assert first > 100 > 10 > max(later)
    page = Path("p.html").read_text()
    assert "&lt;b&gt;and again" in page
    assert 'bits">4d</b>' in page  # the first byte of `lea $dff000,a6`


@slow
def test_the_budget_applies_to_the_packed_file(write):
    source = write(LARGE)
    assert cli("size", source).returncode == 1
    assert cli("size", source, "--packed").returncode == 0
    done = cli("size", source, "--packed", "--brief", "--budget", 100)
    assert done.returncode == 1
    assert re.search(r"the packed file is \d+ bytes over its budget of 100", done.stderr)


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("size tunnel --html x.html", "--html is about the packed file, so add --packed"),
        ("export tunnel --unpack-seconds 3 -o x", "so add --pack"),
        ("size neon --packed --tiny", "so leave --tiny out"),
    ],
)
def test_flags_that_do_not_go_together(vasm, capsys, words, text):
    assert main(words.split()) == 2
    assert text in capsys.readouterr().err


@slow
def test_only_the_latest_save_gets_its_packed_size(write):
    said = []
    estimate = LatestEstimate(said.append)
    estimate.start(assemble(write(" rts\n"), cpu=68000), A500)
    estimate.start(assemble(write(LARGE), cpu=68000), A500)
    assert not said
    eventually(lambda: said)
    estimate.close()
    (text,) = said
    assert re.fullmatch(r"about [23]\d\d bytes after `export --pack`", text)
