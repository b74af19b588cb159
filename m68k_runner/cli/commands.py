"""One function for each command. Each imports the heavy libraries that only it needs."""

import json
import os
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import MOST_FAST_MEGABYTES, MemoryMap
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES
from m68k_runner.assembly import binary
from m68k_runner.assembly.entry import lack_of_main
from m68k_runner.assembly.loading import load_program
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.cli.output import progress, say
from m68k_runner.diagnostics import Diagnostic, Place, warn
from m68k_runner.display.controls import is_unattended
from m68k_runner.errors import InputError
from m68k_runner.files import write_whole
from m68k_runner.intro import Intro

FINE, CHECK_FAILED = 0, 1
_SOURCE_SUFFIXES = ".s", ".asm", ".i"


def run(arguments: Namespace) -> int:
    """Play an intro in a window."""
    from m68k_runner.display.player import Player

    # A script is waiting for these frames, and nobody could press Esc.
    unattended = arguments.frames and is_unattended()
    intro = _open(arguments, DEFAULT_MAX_CYCLES if unattended else None)
    with closing(Player(intro, arguments.frames)) as player:
        from m68k_runner.display.speaker import Speaker  # while Init runs
        from m68k_runner.display.window import Window

        with (
            Window(arguments.scale, arguments.fullscreen) as window,
            closing(Speaker(arguments.mute)) as speaker,
        ):
            player.play(window, speaker)
    return FINE


def build(arguments: Namespace) -> int:
    """Write the assembled binary."""
    program = _load(arguments)
    write_whole(_output(arguments), binary.encode(program))
    say(f"{arguments.output}: {_against_budget(program.size, program.budget)}")
    return FINE


def size(arguments: Namespace) -> int:
    """Count bytes against the budget."""
    program = _load(arguments)
    budget = arguments.budget or program.budget
    if arguments.json:
        print(json.dumps({"bytes": program.size, "budget": budget}))
    else:
        say(f"{arguments.intro}: {_against_budget(program.size, budget)}")
    if program.size <= budget:
        return FINE
    text = f"{program.size - budget} bytes over the budget of {budget}"
    print(Diagnostic("error", text, Place(program.file)), file=sys.stderr)
    return CHECK_FAILED


def dump(arguments: Namespace) -> int:
    """Write the raw pixels or memory of one frame."""
    target, label = _output(arguments), arguments.symbol
    with _open(arguments) as intro:
        if label is not None:
            intro.read(label, 0)  # a wrong name should not cost a long run
        frame = intro.seek(arguments.frame)
        write_whole(target, frame.pixels.tobytes() if label is None else intro.read(label))
    return FINE


def record(arguments: Namespace) -> int:
    """Record frames."""
    from m68k_runner.display import recording

    numbers = arguments.frames
    with _open(arguments) as intro, progress(numbers, "recording") as steps:
        frames = map(intro.seek, steps)
        files = recording.record(frames, numbers, _output(arguments), arguments.scale)
    written = files[0] if len(files) == 1 else f"{files[0]} ... {files[-1].name}"
    say(f"{written}: {_frames(numbers)}")
    return FINE


def verify(arguments: Namespace) -> int:
    """Compare a demo's memory with its model."""
    from m68k_runner import models
    from m68k_runner.verification import compare

    name = arguments.model or Path(arguments.intro).stem
    if name not in models.NAMES:
        text = f"there is no model of {name}; give --model and one of: {', '.join(models.NAMES)}"
        raise InputError.at(Place(arguments.intro), text)
    model = models.load_model(name)
    with _open(arguments) as intro, progress(arguments.frames, "verifying") as steps:
        failures = ((n, found) for n in steps if (found := compare(intro, model, n)))
        number, mismatches = next(failures, (0, []))
    for mismatch in mismatches:
        report = Diagnostic("error", f"frame {number}: {mismatch}", Place(arguments.intro))
        print(report, file=sys.stderr)
    if mismatches:
        return CHECK_FAILED
    regions, frames = ", ".join(model.memory(1)), _frames(arguments.frames)
    say(f"{arguments.intro}: {regions} and the screen match the model in {frames}")
    return FINE


def _load(arguments: Namespace) -> Program:
    folders, defines = tuple(arguments.include_dirs), dict(arguments.defines)
    options = BuildOptions(folders, defines, arguments.optimize, arguments.spaces, arguments.cpu)
    program = load_program(arguments.intro, options)
    Image(program, MemoryMap(MOST_FAST_MEGABYTES))  # what cannot be linked has no size to count
    if "Main" not in program.entry_points:
        warn(lack_of_main(program), Place(program.file))
    return program


def _open(arguments: Namespace, max_cycles: int | None = DEFAULT_MAX_CYCLES) -> Intro:
    return Intro(
        arguments.intro,
        include_dirs=arguments.include_dirs,
        defines=dict(arguments.defines),
        optimize=arguments.optimize,
        spaces=arguments.spaces,
        cpu=arguments.cpu,
        mhz=arguments.mhz,
        fast_megabytes=arguments.fast,
        max_cycles=arguments.max_cycles or max_cycles,
    )


def _output(arguments: Namespace) -> Path:
    target: Path = arguments.output
    if (
        os.path.isfile(arguments.intro)
        and os.path.isfile(target)
        and target.samefile(arguments.intro)
    ):
        raise InputError.at(Place(str(target)), "this is the input; give -o another name")
    if target.suffix.lower() in _SOURCE_SUFFIXES and os.path.isfile(target):
        raise InputError.at(Place(str(target)), "this looks like a source; give -o another name")
    return target


def _against_budget(size: int, budget: int) -> str:
    verdict = f"{budget - size} free" if size <= budget else f"{size - budget} bytes over"
    return f"{size} bytes of {budget}, {verdict}"


def _frames(numbers: range) -> str:
    return f"frame {numbers[0]}" if len(numbers) == 1 else f"frames {numbers[0]}:{numbers[-1]}"
