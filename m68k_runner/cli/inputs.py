"""From parsed arguments to the things that a command works on."""

import os
import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import MOST_FAST_MEGABYTES, MemoryMap
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES, MachineOptions
from m68k_runner.amiga.process import prepare_a_worker
from m68k_runner.assembly.entry import lack_of_main
from m68k_runner.assembly.journal import Journal
from m68k_runner.assembly.loading import load_program
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.diagnostics import Place, warn
from m68k_runner.errors import InputError
from m68k_runner.runner import Runner

_SOURCE_SUFFIXES = ".s", ".asm", ".i"


def build_options(arguments: Namespace) -> BuildOptions:
    """The assembler's."""
    folders, defines = tuple(arguments.include_dirs), dict(arguments.defines)
    debug = getattr(arguments, "debug", False)  # only for a command that runs the intro
    return BuildOptions(
        folders, defines, arguments.optimize, arguments.spaces, arguments.cpu, debug
    )


def machine_options(arguments: Namespace, limit: int | None = DEFAULT_MAX_CYCLES) -> MachineOptions:
    """The machine's; `limit` stands in for a missing --max-cycles."""
    return MachineOptions(
        arguments.cpu,
        arguments.mhz,
        arguments.fast,
        arguments.max_cycles or limit,
        arguments.engine,
    )


def frames_to_play(arguments: Namespace) -> tuple[int, int | None]:
    """The first of `run`, and the last if there is one."""
    first, frames = arguments.first or 1, arguments.frames
    if not isinstance(frames, range):
        return first, frames and first + frames - 1
    if arguments.first:
        raise InputError.at(None, "--frames A:B says where to start; leave out --from")
    return frames[0], frames[-1]


def program(arguments: Namespace) -> Program:
    """The intro, for a command that does not run it."""
    loaded = load(arguments)
    Image(loaded, MemoryMap(MOST_FAST_MEGABYTES))  # what cannot be linked has no size to count
    if "Main" not in loaded.entry_points:
        warn(lack_of_main(loaded), Place(loaded.file))
    return loaded


def optimized(arguments: Namespace) -> Program | None:
    """The same as vasm's optimiser would have it, if it can be assembled so."""
    options = replace(build_options(arguments), optimize=True)
    try:
        return load_program(arguments.intro, options, Journal(quiet=True))
    except InputError:
        return None


def runner(arguments: Namespace) -> Runner:
    """The intro, on a machine."""
    options = machine_options(arguments)
    prepare_a_worker(options)  # while vasm runs
    return Runner(load(arguments), options)


def load(arguments: Namespace) -> Program:
    """Load the intro, and refuse an output that would cost the user one of its files."""
    journal = Journal()
    loaded = load_program(arguments.intro, build_options(arguments), journal)
    target: Path | None = getattr(arguments, "output", None)
    if target is None:
        return loaded
    if any(_is_or_numbers(target, path) for path in journal.stamps if os.path.isfile(path)):
        text = "this is the input, or a part of it; give the output another name"
        raise InputError.at(Place(str(target)), text)
    refuse_to_replace_a_source(target)
    return loaded


def refuse_to_replace_a_source(target: Path) -> None:
    """One wrong completion in the shell should not cost anyone their work."""
    if os.path.isfile(target) and target.suffix.lower() in _SOURCE_SUFFIXES:
        text = "this looks like a source; give the output another name"
        raise InputError.at(Place(str(target)), text)


def _is_or_numbers(target: Path, file: Path) -> bool:
    """Whether writing the target, or a series of pictures named after it, could hit a file."""
    numbered = re.fullmatch(rf"{re.escape(target.stem)}-\d{{4,}}\.png", file.name, re.IGNORECASE)
    same = target.with_name(file.name) if numbered and target.suffix.lower() == ".png" else target
    return os.path.isfile(same) and same.samefile(file)
