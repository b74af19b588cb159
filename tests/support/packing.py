"""Packs made-up hunks with a chosen method, and runs them without the packer's own check."""

from random import Random

from m68k_runner.export.hunk_executable import Hunk, encode
from m68k_runner.export.packing import light, matching
from m68k_runner.export.packing.behaviour import Behaviour
from m68k_runner.export.packing.job import Job
from m68k_runner.export.packing.layout import lay_out
from m68k_runner.export.packing.model import Model
from m68k_runner.export.packing.payload import stored
from m68k_runner.export.packing.strong import Strong
from m68k_runner.export.packing.target import a500
from m68k_runner.export.packing.unpacker import unpacker_for
from m68k_runner.machines.a500.machine import A500Machine
from m68k_runner.machines.options import MachineOptions
from m68k_runner.program.executable import read_executable

A500 = MachineOptions(machine="a500")
MODELS = {
    "nodes": Model(()),
    "mixer": Model(),
    "mixer and matches": Model(boost=0, rate=1, decay=6, node_rate=5),
    "mixer that sees the match": Model((0xFF0000FF, 0xFF), sees_the_match=True),
}
METHODS = "stored", "light", *MODELS
NOTE = 0x1F0
# lea .table(pc),a0; move.l a0,NOTE.w; bra.s *. The address of each hunk follows.
WITNESS = bytes.fromhex("41fa0008 21c801f0 60fe")


def noise(length, seed=1):
    return Random(seed).randbytes(length)


def prose(length):
    """Bytes with repeats at many distances."""
    random = Random(length)
    words = [random.randbytes(random.randrange(1, 9)) for _ in range(60)]
    return b"".join(random.choices(words, k=length))[:length]


def with_a_witness(parts):
    """Put a hunk in front that says where the others are. Their pointers count from that one."""
    witness = Hunk("code", data=bytearray(WITNESS + bytes(4 * len(parts) + 4)))
    for number in range(len(parts) + 1):
        witness.point(len(WITNESS) + 4 * number, number, 0)
    return [witness, *parts]


def job_of(parts):
    return Job("made-up", parts, a500(A500), encode(parts))


def packed_with(method, parts, behaviour=None):
    layout = lay_out(job_of(parts), behaviour or Behaviour())
    data = layout.blob.data
    if method == "stored":
        return unpacker_for(layout, stored(data))
    parser = matching.parser_for(data, is_thorough=False)
    if method == "light":
        return unpacker_for(layout, light.pack(data, parser))
    coder = Strong(parser, 1 << 16, has_matches=method != "mixer")
    if coder.has_matches:
        coder.parse()
    return unpacker_for(layout, coder.payload(MODELS[method]))


def assert_unpacks_to(file, parts, options=A500):
    """Run a file in memory that is not cleared, as under Kickstart 1.3, and look at each hunk."""
    image = A500Machine.load(read_executable(file, "packed"), options)
    machine = A500Machine(image, options, print)
    first = image.program.sections[0]
    machine.write(image.bases[0] + len(first.data), b"\x5a" * (first.size - len(first.data)))
    while not (table := int.from_bytes(machine.read(NOTE, 4))) or table >= 0xF80000:
        assert machine.run_to_frame(machine.progress.frames + 2).number < 4000
    addresses = [int.from_bytes(machine.read(table + 4 * n, 4)) for n in range(len(parts))]
    for part, address in zip(parts, addresses, strict=True):
        wanted = part.data + bytes(part.zeros)
        for at, target in part.pointers.items():
            value = int.from_bytes(wanted[at : at + 4]) + addresses[target]
            wanted[at : at + 4] = (value & 0xFFFFFFFF).to_bytes(4)
        assert not wanted or machine.read(address, len(wanted)) == wanted
        assert address % (8 if part.chip else 4) == 0
        assert not part.chip or address + len(wanted) <= 1024 * options.chip_kilobytes
    return addresses
