"""Plays the start of a program, to find out what packing must not change."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from m68k_runner.errors import RunnerError
from m68k_runner.export.packing.job import Job
from m68k_runner.machines.a500.machine import A500Machine
from m68k_runner.machines.options import MachineOptions
from m68k_runner.program.executable import read_executable
from m68k_runner.program.image import Image
from m68k_runner.program.program import Program
from m68k_runner.system.dos.segments import HEADER_BYTES

LOOK = 40
"""So many frames are played."""
_A3 = 11


class Behaviour(NamedTuple):
    """What the plain program does."""

    survives: int = 0
    """The frames before it ends or crashes."""
    keeps_its_hunks: bool = False
    """Whether it finds its hunks through the system's list, so that they must not be joined."""


def behaviour_of(job: Job) -> Behaviour:
    """Play the program twice, the second time with its list of hunks wiped out."""
    if job.target.is_modern or job.is_boot_block or not job.plain:
        return Behaviour()
    program = read_executable(job.plain, job.file)
    outcomes = []
    for is_wiped in False, True:
        image, machine = a500_with(program, job.target.options)
        if is_wiped:
            machine.board.cpu.registers[_A3] = 0  # the shell leaves the list there too
            for base in image.bases:
                machine.write(base - HEADER_BYTES, bytes(HEADER_BYTES))
        frames = frames_survived(machine)
        outcomes.append((frames, machine.board.agnus.beam.time, _effects(machine)))
    return Behaviour(outcomes[0][0], outcomes[0] != outcomes[1])


def a500_with(program: Program, options: MachineOptions) -> tuple[Image, A500Machine]:
    """Load a program on a machine in this process, whose messages nobody gets."""
    image = A500Machine.load(replace(program, executable=b""), options)  # whatever it is for
    return image, A500Machine(image, options, lambda _: None)


def frames_survived(machine: A500Machine) -> int:
    """Go on for `LOOK` frames, or until the program ends or crashes."""
    start = machine.progress.frames
    with suppress(RunnerError):
        machine.run_to_frame(start + LOOK)
    return machine.progress.frames - start


def _effects(machine: A500Machine) -> tuple[bytes, bytes]:
    """What has been written to the chips, and what they have drawn."""
    pictures = machine.board.agnus.denise.pictures
    return bytes(machine.board.memory.observer.registers), bytes(pictures.items)
