"""The check that each packed file gets has to notice what is wrong with one."""

from dataclasses import replace

import pytest
from support.packing import A500, NOTE, job_of, packed_with, prose, with_a_witness

from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing import packer, unpacker
from m68k_runner.export.packing.behaviour import a500_with
from m68k_runner.export.packing.check import Unusable, seconds_to_unpack
from m68k_runner.program import boot_block

pytestmark = pytest.mark.usefixtures("vasm")
PARTS = with_a_witness([Hunk("data", data=bytearray(prose(900)), zeros=500)])


def test_a_wrong_byte_is_named():
    good = packed_with("stored", PARTS)
    at = good.code.index(prose(900)) + 17
    bad = replace(good, code=good.code[:at] + bytes([good.code[at] ^ 1]) + good.code[at + 1 :])
    wanted = prose(900)[17]
    text = f"byte 17 of hunk 1 comes out as ${wanted ^ 1:02x}, and not as ${wanted:02x}"
    with pytest.raises(Unusable) as failure:
        seconds_to_unpack(bad, 0)
    assert failure.value.reason == text


def test_bss_that_only_a_later_kickstart_would_clear(monkeypatch):
    real = unpacker.clearing_for
    monkeypatch.setattr(unpacker, "clearing_for", lambda *given: real(*given)._replace(after=0))
    with pytest.raises(Unusable) as failure:
        seconds_to_unpack(packed_with("light", PARTS), 0)
    assert "of hunk 1 comes out as $a5, and not as $00" in failure.value.reason


def test_a_changed_register():
    good = packed_with("light", PARTS)
    restore, lacks_d0 = bytes.fromhex("4cdf6fff"), bytes.fromhex("4cdf7ffe")
    with pytest.raises(Unusable) as failure:
        seconds_to_unpack(replace(good, code=good.code.replace(restore, lacks_d0)), 0)
    assert failure.value.reason == "it changes d0"


def test_a_boot_block_that_returns_keeps_all_registers():
    returns = Hunk("code", data=bytearray(b"\x4e\x75" + bytes(1500) + b"x"))
    job = replace(job_of([returns]), plain=b"", is_boot_block=True)
    image, machine = a500_with(boot_block.from_bytes(packer.estimate(job, 20).data, "b"), A500)
    before = machine.run_to(image.bases[0] + 12, 1).registers
    machine.write(before["a7"], NOTE.to_bytes(4))  # the address that it returns to
    after = machine.run_to(NOTE, 99).registers
    assert {name for name in before if before[name] != after[name]} - {"ccr"} == {"a7", "pc"}


@pytest.mark.slow
@pytest.mark.parametrize("seconds", [0.1, 1, 2, 4, 20])
def test_the_limit_on_time_is_kept(seconds):
    content = bytes(n * n >> 7 & 31 ^ n % 3 for n in range(1500)) + prose(1500)
    job, notes = job_of(with_a_witness([Hunk("data", data=bytearray(content))])), []
    packed = packer.pack(job, seconds, lambda _: None, notes.append)
    assert 0 < packed.seconds <= seconds
    assert not [note for note in notes if "passed over" in note.text]
    assert packed.seconds == pytest.approx(packer._file(packed.unpacker).seconds, rel=0.1)
