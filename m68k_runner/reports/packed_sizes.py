"""Bits by routine and by line after packing. The parts add up to the size of the file."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from m68k_runner.export.packing.packer import Packed
from m68k_runner.export.packing.payload import Method
from m68k_runner.messages.diagnostics import Place
from m68k_runner.program.program import Program
from m68k_runner.reports import sizes
from m68k_runner.reports.table import percent, quote, table

_HOW = {
    Method.STORED: "It is not compressed, but relocates itself",
    Method.LIGHT: "It is packed with the light method",
    Method.STRONG: "It is packed with the strong method",
}


class Cost(NamedTuple):
    """What some of the program costs."""

    bits: float = 0
    plain: int = 0
    """Its bytes before packing."""

    def plus(self, bits: Sequence[float]) -> "Cost":
        """Add some bytes, given what each costs."""
        return Cost(self.bits + sum(bits), self.plain + len(bits))

    @property
    def cells(self) -> tuple[str, str, str]:
        """The bits, the plain bytes, and the bits for each of those."""
        if not self.plain:
            return f"{self.bits:,.1f}", "", ""
        return f"{self.bits:,.1f}", f"{self.plain:,}", f"{self.bits / self.plain:.1f}"


class Costs:
    """Zeros at the end of a section cost nothing, because they are left to the BSS."""

    def __init__(self, program: Program, packed: Packed) -> None:
        self.program, self.packed = program, packed
        self.bits = _bits_of_each_byte(program, packed)
        """For each section."""
        self.routines: dict[str, Cost] = defaultdict(Cost)
        self.lines: dict[Place, Cost] = defaultdict(Cost)
        for section, bits in zip(program.sections, self.bits, strict=True):
            for span, name in section.routines():
                if some := bits[span.start : span.stop]:
                    self.routines[name] = self.routines[name].plus(some)
        for place, number, span in sizes.lines_with_spans(program):
            if some := self.bits[number][span.start : span.stop]:
                self.lines[place] = self.lines[place].plus(some)
        self.others = self._others()
        """The parts of the file that are not the intro's."""

    def routine_table(self) -> str:
        """Format the routines and the other parts."""
        rows = [
            (*cost.cells, percent(cost.bits, 8 * self.packed.size), name)
            for name, cost in (self.routines | self.others).items()
        ]
        return table(("bits", "bytes", "bits/byte", "share", "routine"), rows, 4)

    def line_table(self) -> str:
        """Format the lines."""
        rows = [(*cost.cells, place, quote(place)) for place, cost in self.lines.items()]
        return table(("bits", "bytes", "bits/byte", "line", "source"), rows, 3)

    def as_json(self, budget: int) -> dict[str, Any]:
        """Give the whole report. docs/reference/json.md lists the keys."""

        def figures(cost: Cost) -> dict[str, float]:
            return {"bytes": cost.plain, "bits": round(cost.bits, 2)}

        packed, unpacker = self.packed, self.packed.unpacker
        return {
            "bytes": self.program.size,
            "budget": budget,
            "file_bytes": packed.size,
            "is_an_estimate": packed.is_an_estimate,
            "method": unpacker.payload.method.name.lower() if unpacker else "none",
            "unpack_seconds": round(packed.seconds, 2),
            "routines": [{"name": name, **figures(cost)} for name, cost in self.routines.items()],
            "others": [{"name": n, "bits": round(c.bits, 2)} for n, c in self.others.items()],
            "lines": [
                {"file": place.file, "line": place.line, "source": place.text, **figures(cost)}
                for place, cost in self.lines.items()
            ],
        }

    def _others(self) -> dict[str, Cost]:
        own, unpacker = sum(map(sum, self.bits)), self.packed.unpacker
        parts = {}
        if unpacker:
            parts["(start-up code and other additions)"] = sum(unpacker.payload.bits) - own
            parts["(the unpacker)"] = 8 * (unpacker.own_bytes + len(unpacker.payload.model))
        rest = "(headers and padding)" if unpacker else "(headers, and any start-up code)"
        parts = {name: bits for name, bits in parts.items() if bits > 0.01}
        parts[rest] = 8 * self.packed.size - own - sum(parts.values())
        return {name: Cost(bits) for name, bits in parts.items()}


def _bits_of_each_byte(program: Program, packed: Packed) -> list[Sequence[float]]:
    if not packed.unpacker:
        drops_zeros = packed.job.is_boot_block or packed.size < program.size
        kept = (s.data.rstrip(b"\0") if drops_zeros else s.data for s in program.sections)
        pairs = zip(kept, program.sections, strict=True)
        return [[8.0] * len(data) + [0.0] * (len(s.data) - len(data)) for data, s in pairs]
    layout, costs = packed.unpacker.layout, packed.unpacker.payload.bits
    bits: list[Sequence[float]] = [[0.0] * len(section.data) for section in program.sections]
    for hunk, start in zip(layout.hunks, layout.blob.starts, strict=True):
        for number, at in hunk.sections.items():
            length = len(bits[number])
            found = costs[start + at : start + min(at + length, len(hunk.data))]
            bits[number] = [*found, *[0.0] * (length - len(found))]
    return bits


def against_budget(packed: Packed, budget: int) -> str:
    """Give a phrase such as "packed, about 3568 bytes of 4096, 528 free"."""
    return f"packed, {'about ' * packed.is_an_estimate}{sizes.against_budget(packed.size, budget)}"


def summary(packed: Packed) -> str:
    """Say how the file is packed, and what unpacking it takes."""
    unpacker, job = packed.unpacker, packed.job
    room = f" It uses {packed.size:,} bytes of the block." * (
        job.is_boot_block and not job.obstacle
    )
    if not unpacker:
        return "It is not packed." if job.obstacle else f"It is smallest with no unpacker.{room}"
    if packed.is_an_estimate:  # the full search may choose a much slower model
        return f"{_HOW[unpacker.payload.method]}.{room}"
    seconds = f"{packed.seconds:.1f}" if packed.seconds >= 0.05 else "under 0.1"
    about = "about " * (packed.seconds >= 0.05 and job.target.speed != 1)
    kilobytes = -(-unpacker.extra_memory // 1024)
    return (
        f"{_HOW[unpacker.payload.method]}. On {job.target.name}, unpacking takes {about}{seconds} "
        f"seconds and {kilobytes:,} KB more memory.{room}"
    )
