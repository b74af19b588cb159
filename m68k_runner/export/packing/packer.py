"""Tries each method on a job, and keeps the smallest file that passes its check."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from m68k_runner.errors import InputError
from m68k_runner.export.packing import light, matching, search
from m68k_runner.export.packing.behaviour import behaviour_of
from m68k_runner.export.packing.check import Unusable, seconds_to_unpack
from m68k_runner.export.packing.job import Job
from m68k_runner.export.packing.layout import Layout, lay_out, merged_executable
from m68k_runner.export.packing.payload import Method, Payload, stored
from m68k_runner.export.packing.search import Report, part
from m68k_runner.export.packing.unpacker import Unpacker, unpacker_for
from m68k_runner.messages.diagnostics import Diagnostic, Place, Tell
from m68k_runner.program import boot_block
from m68k_runner.program.disk import BOOT_BLOCK_BYTES, BOOT_ENTRY

_SMALLEST_TABLE, _TABLE_FOR_A_BYTE = 1 << 16, 192
_LEAST_OVERHEAD = {Method.STORED: 0, Method.LIGHT: 80, Method.STRONG: 160}
_CYCLES_TO_CLEAR, _CYCLES_TO_RELOCATE, _CYCLES_TO_MOVE = 8, 28, 19  # for each byte
_MARGIN = 0.97  # for the system's interrupts and the display


@dataclass(frozen=True)
class Packed:
    """The result."""

    job: Job
    data: bytes
    """The file. A boot block that is too large has more than 1,024 bytes."""
    size: int
    """The bytes that count. A boot block does not need all of its own."""
    unpacker: Unpacker | None = None
    """There is none if the system's own loader does best."""
    seconds: float = 0
    """How long it takes to unpack."""
    is_an_estimate: bool = False


def estimate(job: Job, seconds: float) -> Packed:
    """Search only briefly, and do not check. `pack` is likely to find a slightly smaller file."""
    return replace(next(_smallest_first(job, seconds, None)[1]), is_an_estimate=True)


def pack(job: Job, seconds: float, report: Report, tell: Tell) -> Packed:
    """Make the smallest file that unpacks in so many seconds."""
    survives, files = _smallest_first(job, seconds, part(report, 0, 0.9))
    for packed in files:
        if not packed.unpacker or (job.is_boot_block and packed.size > BOOT_BLOCK_BYTES):
            return packed
        try:
            taken = seconds_to_unpack(packed.unpacker, survives)
        except Unusable as failure:
            reason = failure.reason
        else:
            if taken <= seconds:
                return replace(packed, seconds=taken)
            reason = f"it takes {taken:.1f} seconds to unpack"
        text = f"a file of {packed.size:,} bytes was passed over, because {reason}"
        tell(Diagnostic("note", text, Place(job.file)))
    raise AssertionError("the series of files ends in an error")


def _smallest_first(job: Job, seconds: float, report: Report | None) -> tuple[int, Iterator[Packed]]:
    survives, keeps_its_hunks = behaviour_of(job)
    layout = lay_out(job, keeps_its_hunks=keeps_its_hunks)
    plain = [job.plain] if job.plain else []
    plain += [merged_executable(job)] if job.plain and not keeps_its_hunks else []
    files = [Packed(job, data, len(data)) for data in plain]
    return survives, _in_order(layout, files, _payloads(layout, seconds, report))


def _in_order(layout: Layout, files: list[Packed], payloads: list[Payload]) -> Iterator[Packed]:
    """An unpacker is assembled only when its file could be the next."""

    def least_size(payload: Payload) -> int:
        return len(payload.stream) + len(payload.model) + _LEAST_OVERHEAD[payload.method]

    payloads.sort(key=least_size)
    while files or payloads:
        files.sort(key=lambda file: file.size)
        if payloads and (not files or least_size(payloads[0]) < files[0].size):
            files.append(_file(unpacker_for(layout, payloads.pop(0))))
        else:
            yield files.pop(0)
    text = "no packed file passes its check. Allow more time with --unpack-seconds, or more RAM"
    raise InputError.at(Place(layout.job.file), text)


def _file(unpacker: Unpacker) -> Packed:
    job = unpacker.layout.job
    seconds = (unpacker.payload.cycles + _other_cycles(unpacker.layout, 0)) / job.target.hertz
    if job.is_boot_block:
        size = BOOT_ENTRY + len(unpacker.code)
        return Packed(job, boot_block.around(unpacker.code), size, unpacker, seconds)
    data = unpacker.executable()
    return Packed(job, data, len(data), unpacker, seconds)


def _payloads(layout: Layout, seconds: float, report: Report | None) -> list[Payload]:
    data, table = layout.blob.data, _table_bytes(layout)
    payloads = [] if layout.job.is_boot_block else [stored(data)]
    if data:
        cycles = _MARGIN * seconds * layout.job.target.hertz
        parser = matching.parser_for(data, is_thorough=bool(report))
        payloads.append(light.pack(data, parser))
        payloads += search.search(parser, table, cycles - _other_cycles(layout, table), report)
        return [each for each in payloads if each.cycles + _other_cycles(layout, 0) <= cycles]
    return payloads


def _table_bytes(layout: Layout) -> int:
    """Choose the size of the mixer's table, or 0 if there is no room for one."""
    (first, *others), length = layout.loaded, len(layout.blob.data)
    size = layout.job.target.largest_table(in_chip_ram=first.chip)
    while size > _SMALLEST_TABLE and size > 2 * _TABLE_FOR_A_BYTE * length:
        size //= 2
    while size >= _SMALLEST_TABLE:
        behind = max(length + size, 4 * first.longs) + min(length, _SMALLEST_TABLE)
        unpacking = replace(first, data=bytearray(), zeros=behind)
        if layout.job.target.has_room_for([unpacking, *others]):
            return size
        size //= 2
    return 0


def _other_cycles(layout: Layout, table: int) -> int:
    """Estimate the steps that all methods have in common."""
    blob, is_modern = layout.blob, layout.job.target.is_modern
    cleared = table if is_modern else 2 * max(table, layout.hunks[0].zeros)
    moved = len(blob.data) - blob.first_length
    searched = len(blob.data) * bool(blob.defines["PAGES"])
    return _CYCLES_TO_CLEAR * (cleared + moved) + _CYCLES_TO_RELOCATE * searched + _CYCLES_TO_MOVE * moved
