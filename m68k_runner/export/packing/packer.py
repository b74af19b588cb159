"""Tries each method on a job, and keeps the smallest file that passes its check."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

from m68k_runner.errors import InputError
from m68k_runner.export.packing import light, matching, search
from m68k_runner.export.packing.behaviour import Behaviour, behaviour_of
from m68k_runner.export.packing.check import Unusable, seconds_to_unpack
from m68k_runner.export.packing.clearing import cycles_of_the_chores
from m68k_runner.export.packing.job import Job
from m68k_runner.export.packing.layout import Layout, lay_out, merged_executable
from m68k_runner.export.packing.payload import Method, Payload, stored
from m68k_runner.export.packing.search import Report, part
from m68k_runner.export.packing.strong import NODES_BYTES
from m68k_runner.export.packing.unpacker import Unpacker, unpacker_for
from m68k_runner.messages.diagnostics import Diagnostic, Place, Tell
from m68k_runner.program import boot_block
from m68k_runner.program.disk import BOOT_BLOCK_BYTES, BOOT_ENTRY

_SMALLEST_TABLE, _TABLE_FOR_A_BYTE = 1 << 16, 192
_LEAST_OVERHEAD = {Method.STORED: 0, Method.LIGHT: 80, Method.STRONG: 160}
_MARGIN = 0.98  # the estimates of time are about this good


@dataclass(frozen=True)
class Packed:
    """The result."""

    job: Job
    data: bytes
    """The file."""
    size: int
    """The bytes that count. A boot block does not need all of its own."""
    unpacker: Unpacker | None = None
    """There is none if the system's own loader does best."""
    seconds: float = 0
    """How long it takes to unpack."""
    is_an_estimate: bool = False

    @property
    def fits(self) -> bool:
        """Whether it is anything but a boot block that is too large."""
        return not (self.job.is_boot_block and self.unpacker) or self.size <= BOOT_BLOCK_BYTES


def estimate(job: Job, seconds: float) -> Packed:
    """Search only briefly, and do not check. `pack` is likely to find a slightly smaller file."""
    if job.obstacle:
        return _plain(job, job.plain)
    layout = lay_out(job, behaviour_of(job))
    packed = next(_smallest_first(layout, _payloads(layout, seconds, None), seconds))
    return replace(packed, is_an_estimate=bool(packed.unpacker))


def pack(job: Job, seconds: float, report: Report, tell: Tell) -> Packed:
    """Make the smallest file that unpacks in so many seconds."""

    def note(text: str) -> None:
        tell(Diagnostic("note", text, Place(job.file)))

    if job.obstacle:
        note(f"this is not packed, because {job.obstacle}")
        return _plain(job, job.plain)
    behaviour = behaviour_of(job)
    layout = lay_out(job, behaviour)
    payloads = _payloads(layout, seconds, part(report, 0, 0.95))
    for packed in _smallest_first(layout, payloads, seconds):
        try:
            result = _checked(packed, behaviour, seconds)
            break
        except Unusable as failure:
            note(f"a file of {packed.size:,} bytes was passed over, because {failure.reason}")
    if result.unpacker and behaviour.keeps_its_hunks:
        note("the program looks at the system's list of its hunks, so they have not been joined")
    best = min(payloads, key=_least_size, default=stored(b""))
    if (slower := _seconds(layout, best)) > seconds and _least_size(best) < 0.97 * result.size:
        unpacker = unpacker_for(layout, best)
        if unpacker.can_be_loaded and (saving := result.size - _file(unpacker).size) > 0:
            note(f"with --unpack-seconds {ceil(slower)}, it would be {saving:,} bytes smaller")
    return result


def _checked(packed: Packed, behaviour: Behaviour, seconds: float) -> Packed:
    if not packed.unpacker or not packed.fits:
        return packed
    taken = seconds_to_unpack(packed.unpacker, behaviour.survives)
    if taken > seconds:
        raise Unusable(f"it takes {taken:.1f} seconds to unpack")
    return replace(packed, seconds=taken)


def _smallest_first(layout: Layout, payloads: list[Payload], seconds: float) -> Iterator[Packed]:
    """Assemble an unpacker only when its file could be the next. The series ends in an error."""
    job = layout.job
    files = [_plain(job, job.plain)] if job.plain else []
    if files and layout.is_merged and not job.is_boot_block:
        files.append(_plain(job, merged_executable(job)))
    waiting = sorted((p for p in payloads if _seconds(layout, p) <= seconds), key=_least_size)
    while files or waiting:
        files.sort(key=lambda file: file.size)
        if waiting and (not files or _least_size(waiting[0]) < files[0].size):
            files.append(_file(unpacker_for(layout, waiting.pop(0))))
        else:
            yield files.pop(0)
    cure = "Allow more time with --unpack-seconds, or more RAM with --chip and --slow"
    cure = cure if job.origin is None else f"{cure}, or move its org to $20000 or above"
    raise InputError.at(Place(job.file), f"no packed file passes its check. {cure}")


def _least_size(payload: Payload) -> int:
    return len(payload.stream) + len(payload.model) + _LEAST_OVERHEAD[payload.method]


def _plain(job: Job, data: bytes) -> Packed:
    return Packed(job, boot_block.with_checksum(data) if job.is_boot_block else data, len(data))


def _file(unpacker: Unpacker) -> Packed:
    job, seconds = unpacker.layout.job, _seconds(unpacker.layout, unpacker.payload)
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
        cycles -= cycles_of_the_chores(layout, table + NODES_BYTES)
        parser = matching.parser_for(data, is_thorough=bool(report))
        payloads += [light.pack(data, parser), *search.search(parser, table, cycles, report)]
    return payloads


def _seconds(layout: Layout, payload: Payload) -> float:
    cycles = payload.cycles + cycles_of_the_chores(layout, payload.table_bytes)
    return cycles / layout.job.target.hertz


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
