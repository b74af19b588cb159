"""Whatever is packed comes out the same on the emulated machine."""

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from support.packing import (
    METHODS,
    assert_unpacks_to,
    job_of,
    noise,
    packed_with,
    prose,
    with_a_witness,
)

from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing import packer
from m68k_runner.export.packing.behaviour import Behaviour
from m68k_runner.export.packing.layout import merged_executable

pytestmark = pytest.mark.usefixtures("vasm")
EVERY_WORD = b"".join(word.to_bytes(2) for word in range(1 << 16))


def data(content, *, chip=False, zeros=0, pointers=()):
    hunk = Hunk("data", chip, bytearray(content), zeros)
    for at, target, offset in pointers:
        hunk.point(at, target, offset)
    return hunk


CASES = {
    "nothing": [],
    "an empty hunk": [data(b""), Hunk("bss", zeros=100)],
    "one byte": [data(b"x")],
    "noise": [data(noise(3001))],
    "zeros": [data(bytes(5000))],
    "zeros in the middle": [data(b"a" + bytes(3000) + b"z", zeros=999)],
    "one byte again and again": [data(b"\xff" * 2500)],
    "many relocations": [
        data(bytes(4000), pointers=[(n, n % 3 % 2, 7 * n) for n in range(0, 4000, 4)])
    ],
    "addresses outside their hunk": [data(bytes(16), pointers=[(0, 0, -100), (6, 1, 0x50000)])],
    "an address with a flag": [data(bytes(16), pointers=[(2, 1, 1 << 31), (8, 0, 4)])],
    "chip and fast": [
        data(prose(701), chip=True, pointers=[(10, 2, 3), (20, 3, 70_000)]),
        data(prose(502), pointers=[(0, 1, 5), (498, 4, 0)]),
        Hunk("bss", True, zeros=80_000),
        Hunk("bss", zeros=300_000),
        data(prose(99), chip=True),
    ],
    "more BSS than one kind of RAM has": [Hunk("bss", zeros=300_000), Hunk("bss", zeros=300_000)],
}


@pytest.mark.parametrize("method", METHODS)
def test_chip_and_fast_hunks_together(method):
    parts = with_a_witness(CASES["chip and fast"])
    addresses = assert_unpacks_to(packed_with(method, parts).executable(), parts)
    assert addresses[2] >= 0xC00000  # what needs no chip RAM gets none


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", CASES)
def test_each_method_on_each_case(method, case):
    parts = with_a_witness(CASES[case])
    assert_unpacks_to(packed_with(method, parts).executable(), parts)


@pytest.mark.parametrize("case", ["chip and fast", "many relocations", "an empty hunk"])
def test_joined_hunks_with_no_unpacker(case):
    parts = with_a_witness(CASES[case])
    job = job_of(parts)
    assert len(merged_executable(job)) < len(job.plain)
    assert_unpacks_to(merged_executable(job), parts)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["light", "nodes"])
def test_relocations_are_listed_when_every_word_is_in_use(method):
    parts = with_a_witness(
        [data(EVERY_WORD + bytes(8), pointers=[(1 << 17, 2, 9)]), *CASES["chip and fast"][2:3]]
    )
    unpacker = packed_with(method, parts)
    assert unpacker.layout.blob.defines["LISTED"]
    assert_unpacks_to(unpacker.executable(), parts)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nodes", "mixer and matches"])
@pytest.mark.parametrize("rest", [b"\0", b"\xff"])
def test_a_surprise_after_a_very_long_time(method, rest):
    """The chances are then at their limits."""
    content = b"".join(rest * 3 + bytes([n % 251]) for n in range(3000)) + noise(300)
    parts = with_a_witness([data(noise(2000) + content)])
    assert_unpacks_to(packed_with(method, parts).executable(), parts)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["light", "nodes"])
def test_a_program_that_fills_its_ram_is_unpacked_from_the_other_kind(method):
    content = noise(130_000) + prose(1000) * 290
    parts = with_a_witness([data(content, pointers=[(8, 2, 6)]), data(prose(50), chip=True)])
    unpacker = packed_with(method, parts)
    assert unpacker.is_apart
    assert_unpacks_to(unpacker.executable(), parts)


@st.composite
def programs(draw):
    count, parts = draw(st.integers(0, 4)), []
    piece = st.binary(max_size=40) | st.integers(0, 400).map(bytes) | st.integers(0, 300).map(prose)
    for _ in range(count):
        content = b"".join(draw(st.lists(piece, max_size=5))) * draw(st.integers(1, 3))
        places = draw(st.sets(st.integers(0, len(content) // 6), max_size=30))
        pointers = [
            (6 * n, draw(st.integers(0, count)), draw(st.integers(-70_000, 200_000)))
            for n in sorted(places)
            if 6 * n + 4 <= len(content)
        ]
        zeros = draw(st.sampled_from([0, 0, 1, 6, 70_000]))
        parts.append(data(content, chip=draw(st.booleans()), zeros=zeros, pointers=pointers))
    return with_a_witness(parts)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@settings(deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(parts=programs(), keeps_its_hunks=st.booleans())
def test_any_hunks(method, parts, keeps_its_hunks):
    unpacker = packed_with(method, parts, Behaviour(keeps_its_hunks=keeps_its_hunks))
    assume(method != "mixer" or len(unpacker.layout.blob.data) < 5000)  # or it takes minutes
    assert_unpacks_to(unpacker.executable(), parts)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "most"),
    [(noise(20_000), 20_100), (bytes(300_000), 120), (prose(200_000), 70_000)],
    ids=["noise", "zeros", "prose"],
)
def test_the_whole_packer_never_makes_a_file_larger(content, most):
    parts, notes = with_a_witness([data(content)]), []
    job = job_of(parts)
    packed = packer.pack(job, 20, lambda _: None, notes.append)
    assert packed.size == len(packed.data) <= min(most, len(job.plain))
    assert not [note for note in notes if "passed over" in note.text]
    assert_unpacks_to(packed.data, parts)
