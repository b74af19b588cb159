"""AmigaOS executables. vasm writes the ordinary ones, and the odd ones are spelled out."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assemble, cli
from support.forms import by_vasm, for_a500, loaded, longs

from m68k_runner import InputError, Intro, IntroFault
from m68k_runner.export import linker
from m68k_runner.program.code_tracing import traced
from m68k_runner.program.executable import read_executable

HEADER, CODE, DATA, BSS, RELOC32, END, RTS = 0x3F3, 0x3E9, 0x3EA, 0x3EB, 0x3EC, 0x3F2, 0x4E750000
ONE = HEADER, 0, 1, 0, 0
SOURCE = (
    "Start: lea Table+2,a0| bsr.w Fill| rts|Fill: move.l #Buffer,(a0)| illegal"
    "| section chip,data_c|Table: dc.l 1,Start| section b,bss|Buffer: ds.b 400"
)


@pytest.mark.parametrize("flags", [(), ("-kick1hunks",), ("-linedebug",), ("-nosym",)])
def test_hunks_get_their_memory_and_their_addresses(vasm, flags):
    program = read_executable(by_vasm(SOURCE, "-Fhunkexe", "-no-opt", *flags), "a")
    shapes = [(s.kind, s.chip, s.size) for s in program.sections]
    assert shapes == [("code", False, 20), ("data", True, 8), ("bss", False, 400)]
    (start, code), (table, data), (buffer, _) = loaded(program)
    assert (code[2:6], code[14:18], data[:8]) == (longs(table + 2), longs(buffer), longs(1, start))


def test_a_relative_relocation_gives_a_distance(vasm):
    data = by_vasm(" nop| dc.l Far-*| section b,code| nop|Far: rts", "-Fhunkexe")
    (first, code), (second, _) = loaded(read_executable(data, "a"))
    assert int.from_bytes(code[2:6], signed=True) == (second + 2) - (first + 2)


@pytest.mark.parametrize(
    ("data", "shapes"),
    [
        (longs(*ONE, 1, CODE, 1, RTS), [(4, False)]),
        (longs(*ONE, 1, CODE, 1, RTS) + b"\0\0\3", [(4, False)]),
        (longs(*ONE, 1, CODE, 1, RTS, END) + b"greetings", [(4, False)]),
        (longs(*ONE, 0x40001000, CODE, 1, RTS, END), [(0x4000, True)]),
        (longs(*ONE, 0x80000001, 0x80000000 | CODE, 1, RTS, END), [(4, False)]),
        (longs(*ONE, 0xC0000001, 0x10002, CODE, 1, RTS, END), [(4, True)]),
        (longs(*ONE, 1, 0x3E8, 1, 65 << 24, CODE, 1, RTS, 0x3F1, 1, 7, END), [(4, False)]),
        (longs(*ONE, 1, CODE, 1, RTS, 0x20001234, 1, 7, END), [(4, False)]),
        (longs(*ONE, 3, CODE, 1, RTS, 0x3FC, 0x10000, 0x80000, END), [(12, False)]),
        (longs(HEADER, 0, 2, 0, 1, 1, 9, CODE, 1, RTS, BSS, 0), [(4, False), (36, False)]),
        (
            longs(HEADER, 0, 2, 0, 1, 1, 0, CODE, 1, RTS, END, DATA, 0, END),
            [(4, False), (0, False)],
        ),
    ],
    ids=range(11),
)
def test_what_size_coders_and_linkers_do_is_accepted(data, shapes):
    sections = read_executable(data, "a").sections
    assert [(section.size, section.chip) for section in sections] == shapes
    assert sections[0].data[:2] == b"\x4e\x75"


def test_a_hunk_that_is_only_in_the_header_is_warned_of(write, caplog):
    program = for_a500(write(longs(HEADER, 0, 2, 0, 1, 1, 9, CODE, 1, RTS, END), "a"))
    assert program.sections[1].size == 36
    assert "lists 2 hunks, but the file ends after 1" in caplog.text


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ((HEADER, 0, 1), "cut off: it ends after 12 bytes, in its header"),
        ((*ONE, 2, CODE, 2, RTS), "in the code of hunk 0"),
        ((*ONE, 1, CODE, 1, RTS, RELOC32, 1, 0), "in the relocations of hunk 0"),
        ((*ONE, 1, CODE, 1, RTS, RELOC32, 1, 0, 2, 0, END), "at byte 2, but it has only 4"),
        ((*ONE, 1, CODE, 1, RTS, RELOC32, 1, 5, 0, 0, END), "hunk 5, which does not exist"),
        ((*ONE, 0x3FFFFFFF, CODE, 1, RTS, END), "asks for 4,294,967,292 bytes"),
        ((*ONE, 1, CODE, 3, RTS, 0, 0, END), "has 12 bytes, but the header gives it only 4"),
        ((HEADER, 0, 1, 0, 1 << 30), "numbers the hunks from 0 to 1,073,741,824"),
        ((*ONE, 1, CODE, 1, RTS, END, 0x3F5, 0), "has overlays"),
        ((*ONE, 1, CODE, 1, RTS, 0x3EF, 0, END), "only a linker can fill in"),
        ((*ONE, 1, CODE, 1, RTS, 0x1234, END), "at byte 36, $00001234 stands"),
        ((*ONE, 1, BSS, 1, END), "it has no code"),
    ],
)
def test_a_refusal_names_the_cause(values, cause):
    with pytest.raises(InputError) as caught:
        read_executable(longs(*values), "a")
    assert str(caught.value).startswith("a: error: this executable ")
    assert cause in str(caught.value)


@pytest.fixture(scope="module")
def sample(vasm):
    return by_vasm(SOURCE, "-Fhunkexe", "-linedebug", "-no-opt")


@given(data=st.data())
def test_a_damaged_file_is_refused_or_stays_within_its_hunks(sample, data):
    damaged = bytearray(sample)
    for _ in range(data.draw(st.integers(1, 4))):
        damaged[data.draw(st.integers(4, len(sample) - 1))] = data.draw(st.integers(0, 255))
    try:
        program = traced(read_executable(bytes(damaged[: data.draw(st.integers(4, 600))]), "a"))
    except InputError:
        return
    for section in program.sections:
        assert len(section.data) <= section.size
        assert all(field.offset + 4 <= len(section.data) for field in section.relocations)


def test_a_fault_names_the_line_and_quotes_the_source_from_the_folder_above(write, sample):
    write(SOURCE.replace("|", "\n"), "made.s")
    with Intro(write(sample, "out/a"), machine="a500") as intro, pytest.raises(IntroFault) as fault:
        intro.seek(1)
    at, (caller, *_) = fault.value.location, fault.value.callers
    assert (at.file, at.line, at.source, at.label) == ("made.s", 5, " illegal", "Fill+$6")
    assert caller.line == 2


def test_following_the_code_finds_the_instructions_that_vasm_lists(write):
    text = (
        " movem.l d0-a6,-(sp)| move.l #1,$100| move.w 2(a0,d0.w),4(a1)| cmpi.l #1,$10.w| ext.l d0"
        "| btst #1,2(a0)| btst d0,#1| ori #1,ccr| move #1,sr| adda.l #1,a0| adda.w #1,a0| swap d0"
        "| and.l #1,d0| muls #1,d0| divu #1,d0| cmpa.l #1,a0| lsl.w 2(a0)| lsl.l #7,d7| trap #9"
        "| movep.w d0,2(a0)| link a5,#2| moveq #-7,d0|L: dbf d0,L| seq $10.w| beq.w L| bsr.s S"
        "| pea 2(a0)| move.b #1,d0| addq.l #1,$100| exg d0,a0| chk #1,d0| jsr S| bra.s L"
        "| dc.w 1,2|S: stop #$2000| rts| dc.w $4e71"
    )
    listed = for_a500(write(text.replace("|", "\n"))).sections[0]
    found = for_a500(write(by_vasm(text, "-Fhunkexe", "-no-opt", "-nosym"), "a")).sections[0]
    assert list(found.instruction_spans()) == list(listed.instruction_spans())
    assert found.labels == {"hunk0": 0, f"hunk0_{listed.labels['S']:x}": listed.labels["S"]}


@pytest.mark.slow
def test_an_instruction_of_a_later_cpu_is_not_taken_for_data(write):
    path = write(by_vasm(" nop| machine 68020| extb.l d0", "-Fhunkexe"), "a")
    with Intro(path, machine="a500") as intro, pytest.raises(IntroFault, match="68020"):
        intro.seek(1)


def test_a_source_may_spell_its_own_header_out(lines):
    text = " dc.l $3f3,0,1,0,0,$40001000,$3e9,(E-S)/4|S: nop|L: bra.s L|E:"
    program = for_a500(lines(text))
    (section,) = program.sections
    assert (section.data.hex(), section.size, section.chip) == ("4e7160fe", 0x4000, True)
    assert (section.labels["L"], section.line_at(2).line) == (2, 3)
    assert program.executable == by_vasm(text, "-Fbin")


def test_the_chunky_machine_offers_the_a500(write, sample):
    with pytest.raises(InputError, match=r'complete AmigaOS program.* Use machine="a500"'):
        Intro(write(sample, "a"))


def test_an_export_from_the_chunky_machine_needs_aga(write):
    Path("a").write_bytes(linker.executable(assemble(write("Main: rts"))))
    with pytest.raises(InputError, match="It needs an Amiga with AGA"):
        Intro("a", machine="a500")


@pytest.mark.slow
def test_the_commands_take_one_with_no_symbols(write):
    text = "L: bsr.s S| bra.s L|S: mulu d0,d0| rts| dx.b 4000"
    data = by_vasm(text, "-Fhunkexe", "-nosym", "-no-opt")
    report = json.loads(cli("size", write(data, "a"), "--json").stdout)
    assert (report["bytes"], report["file_bytes"]) == (8, len(data))
    assert report["routines"] == [{"name": "hunk0", "bytes": 4}, {"name": "hunk0_4", "bytes": 4}]
    assert [line["source"] for line in report["lines"]][:2] == ["hunk0: 6102", "hunk0+$2: 60fc"]
    assert cli("profile", "a", "--frames", 1, "--html", "a.html").returncode == 0
    assert "hunk0_4: c0c0" in cli("profile", "a", "--frames", 1).stdout
    assert cli("export", "a", "-o", "copy").returncode == 0
    assert Path("copy").read_bytes() == data
    assert cli("build", "a", "-o", "a.o").stdout == "a.o: 8 bytes\n"
    assert for_a500("a.o").sections[0].size == 4008
