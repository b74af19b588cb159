"""Works out what memory the unpacker has to clear, and how long its other chores take."""

from typing import NamedTuple

from m68k_runner.export.packing.layout import Layout

_LONGS_IN_A_DBF = 1 << 16
# A 68000's cycles, for each long that is cleared and for each byte otherwise.
_CLEARING, _CLEARING_MORE, _RELOCATING, _MOVING = 31, 39, 26, 21


class Clearing(NamedTuple):
    """asm/unpack/unpack.s explains these."""

    before: int
    after: int
    is_twice_the_same: bool
    needs_a_flush: bool
    used: int
    """How many bytes from the program's start on are written to."""


def clearing_for(layout: Layout, table_bytes: int) -> Clearing:
    """The table has to start as zeros, and so has the program's BSS, which takes its place."""
    job, first = layout.job, layout.hunks[0]
    length, first_length = len(layout.blob.data), layout.blob.first_length
    starts_as_zeros = job.target.is_modern or job.is_boot_block
    dirty = max(length + table_bytes, 0 if starts_as_zeros else 4 * first.longs)
    has_bss = len(first.data) + first.zeros > first_length
    may_be_cached = any(not hunk.chip for hunk in layout.hunks if hunk.data or hunk is first)

    before = 0 if starts_as_zeros else table_bytes // 4
    after = (dirty - first_length + 3) // 4 if has_bss else 0
    is_twice_the_same = bool(before and after) and length == first_length
    before = after if is_twice_the_same else before
    used = max(length + table_bytes, first_length + 4 * after)
    return Clearing(before, after, is_twice_the_same, may_be_cached, used)


def cycles_of_the_chores(layout: Layout, table_bytes: int) -> int:
    """Estimate how long a 68000 takes to clear, relocate and move."""
    blob, (before, after, *_) = layout.blob, clearing_for(layout, table_bytes)
    cycles = sum(
        n * (_CLEARING_MORE if n > _LONGS_IN_A_DBF else _CLEARING) for n in (before, after)
    )
    cycles += _RELOCATING * len(blob.data) * bool(blob.defines["PAGES"])
    return cycles + _MOVING * (len(blob.data) - blob.first_length)
