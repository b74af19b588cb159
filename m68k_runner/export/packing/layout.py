"""Where a job's hunks lie once they are unpacked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from m68k_runner.export import hunk_executable
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing.behaviour import Behaviour
from m68k_runner.export.packing.blob import Blob, blob_of
from m68k_runner.export.packing.job import Job, behind_a_jump
from m68k_runner.export.packing.merging import Home, merge

_ANY_SIZE = 1 << 30


@dataclass(frozen=True)
class Layout:
    """The unpacker shares the first hunk."""

    job: Job
    hunks: Sequence[Hunk]
    homes: Sequence[Home]
    """For each of the job's hunks."""
    blob: Blob
    is_merged: bool

    @property
    def loaded(self) -> Sequence[Hunk]:
        """The hunks that need memory from the system."""
        return self.hunks if self.job.origin is None else self.hunks[:-1]


def lay_out(job: Job, behaviour: Behaviour) -> Layout:
    """Join the hunks that need the same kind of RAM, unless they have to stay as they are."""
    parts = job.hunks
    if job.origin is not None:
        hunks, homes = list(parts), [Home(0, 0), Home(1, 0)]
    elif job.is_boot_block:  # it would have run in chip RAM
        in_chip_ram = [replace(part, chip=True) for part in parts]
        hunks, homes = merge(in_chip_ram, lambda _: 0, _ANY_SIZE, drops_zeros=True)
    elif behaviour.keeps_its_hunks:
        hunks, homes = behind_a_jump(parts), [Home(number + 1, 0) for number in range(len(parts))]
    else:
        largest = job.target.largest_hunk
        hunks, homes = merge(parts, lambda n: parts[n].chip, largest, drops_zeros=True)
    return Layout(job, hunks, homes, blob_of(hunks, job.origin), not behaviour.keeps_its_hunks)


def merged_executable(job: Job) -> bytes:
    """Make a file with no unpacker. Kickstart 1.3 clears only hunks that are all BSS."""
    parts, is_modern = job.hunks, job.target.is_modern

    def kind(number: int) -> tuple[bool, bool]:
        return parts[number].chip, is_modern or bool(parts[number].data)

    merged = merge(parts, kind, job.target.largest_hunk, drops_zeros=is_modern)
    return hunk_executable.encode(merged.hunks, compact=is_modern)
