"""One function for each command. Each imports the heavy libraries that only it needs."""

import json
import os
import shlex
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from m68k_runner.cli import file_options, inputs
from m68k_runner.cli.latest_estimate import LatestEstimate
from m68k_runner.cli.machine_choice import MachineChoice
from m68k_runner.cli.output import name_frames, pass_output_on, progress, say
from m68k_runner.display.keys import is_unattended
from m68k_runner.files.dependencies import Dependencies
from m68k_runner.files.writing import create_whole, write_whole
from m68k_runner.loading.demos import demo_names
from m68k_runner.machines.interface import Machine
from m68k_runner.machines.options import A500, CHUNKY, DEFAULT_MAX_CYCLES
from m68k_runner.messages.diagnostics import Diagnostic, Place, note, warn
from m68k_runner.messages.plurals import counted
from m68k_runner.program import boot_block, built_binary
from m68k_runner.reports import sizes
from m68k_runner.worker.process import prepare_a_worker
from m68k_runner.worker.remote_machine import RemoteMachine

FINE, CHECK_FAILED = 0, 1
_TEMPLATES = {CHUNKY: "template.s", A500: "template_a500.s"}
_TOP_LINES = 10
_FRAMES_FOR_AN_ESTIMATE = 100  # a shorter run may end before the packed size is known
_RECORDINGS = ".gif", ".mp4", ".wav"


def new(arguments: Namespace) -> int:
    """Write an intro to start from."""
    template = Path(__file__).with_name(_TEMPLATES[arguments.machine])
    create_whole(arguments.file, template.read_bytes())
    name = str(arguments.file)
    word = shlex.quote(f"./{name}" if name.startswith("-") else name)
    say(f"{name}: written. Now try: m68k-runner run --watch {word}")
    return FINE


def run(arguments: Namespace) -> int:
    """Play an intro in a window."""
    from m68k_runner.display.frame_feed import FrameFeed
    from m68k_runner.display.playback import for_playing

    pass_output_on()
    # A script is waiting for these frames, and nobody could press Esc.
    unattended = arguments.frames and is_unattended()
    first, last = inputs.frames_to_play(arguments)
    choice = MachineChoice(arguments, DEFAULT_MAX_CYCLES if unattended else None)
    prepare_a_worker(for_playing(choice.options))  # while vasm runs
    intro = arguments.intro
    exists = os.path.isfile(intro) or intro in demo_names()
    watch = exists and (arguments.watch or arguments.resume)
    last_size: int | None = None
    packed_sizes = LatestEstimate(lambda text: say(f"{intro}: {text}"))

    def open_intro(dependencies: Dependencies) -> RemoteMachine:
        nonlocal last_size
        packed_sizes.close()
        program = choice.load(dependencies)
        if watch:
            budget = choice.traits.budget(program)
            change = "" if last_size is None else f", {program.size - last_size:+}"
            room = "" if budget is None else f", {sizes.room(program.size, budget)}"
            say(f"{intro}: {program.size} bytes{change}{room}")
            last_size = program.size
            if last is None or last - first >= _FRAMES_FOR_AN_ESTIMATE:
                packed_sizes.start(program, choice.options)
        return RemoteMachine(program, for_playing(choice.options))

    with closing(packed_sizes), closing(FrameFeed(open_intro, first, arguments.resume)) as feed:
        feed.start(forgiving=watch)
        from m68k_runner.display.player import Player  # while Init runs
        from m68k_runner.display.speaker import Speaker
        from m68k_runner.display.window import Window

        with (
            Window(arguments.scale, arguments.fullscreen, choice.traits.screen) as window,
            closing(Speaker(arguments.mute)) as speaker,
        ):
            Player(feed, window, speaker, last, watch).play()
    return FINE


def debug(arguments: Namespace) -> int:
    """Let an editor debug an intro."""
    from m68k_runner.cli.debug import serve_an_editor

    serve_an_editor(arguments)
    return FINE


def build(arguments: Namespace) -> int:
    """Write the assembled binary."""
    choice = MachineChoice(arguments)
    program = inputs.checked_program(arguments, choice)
    if program.disk and program.disk.data != boot_block.disk_with(program.sections[0].data):
        raise program.error("a built binary cannot hold a whole disk. Name the disk itself instead")
    write_whole(arguments.output, built_binary.encode(program))
    say(f"{arguments.output}: {sizes.against_budget(program.size, choice.traits.budget(program))}")
    return FINE


def export(arguments: Namespace) -> int:
    """Write the file for a real Amiga. Then warn as `run` would."""
    from m68k_runner.cli.shipping import write_the_file

    write_the_file(arguments)
    return FINE


def size(arguments: Namespace) -> int:
    """Count bytes against the budget."""
    file_options.settle(arguments, "--packed")
    if arguments.pack:
        from m68k_runner.cli.packed_size import fits_the_budget

        return FINE if fits_the_budget(arguments) else CHECK_FAILED
    choice = MachineChoice(arguments)
    program = inputs.checked_program(arguments, choice)
    budget = arguments.budget or program.budget
    optimized = None if arguments.brief else inputs.optimized_program(arguments, choice)
    saved = sizes.savings(program, optimized) if optimized else None
    file = None if choice.traits.follows_the_convention else sizes.exported(program)
    if arguments.json:
        print(json.dumps(sizes.as_json(program, budget, saved, file)))
    else:
        parts = [f"{arguments.intro}: {sizes.against_budget(program.size, budget)}"]
        if file:
            parts[0] += f". As {file.kind}, it has {len(file.data):,} bytes"
        if not arguments.brief:
            parts.append(sizes.routine_table(program))
        if arguments.lines:
            parts.append(sizes.line_table("bytes", sizes.by_line(program)))
        if optimized and saved:
            result = (
                f"With --optimize, or with these lines shortened, it has {optimized.size} bytes."
            )
            if sum(saved.values()) != program.size - optimized.size:
                result += " The savings do not add up exactly, because padding changes too."
            parts.append(f"{sizes.line_table('saves', saved)}\n{result}")
        say("\n\n".join(parts))
    if program.optimizes_at:
        note("the source turns optimising on here, so vasm has shortened it", program.optimizes_at)
    if program.size <= budget:
        return FINE
    text = f"the intro is {counted(program.size - budget, 'byte')} over its budget of {budget}"
    print(Diagnostic("error", text, Place(program.file)), file=sys.stderr)
    if place := sizes.stray_buffer(program, budget):
        note("this buffer counts towards the size. Move it below a line `section bss,bss`", place)
    return CHECK_FAILED


def profile(arguments: Namespace) -> int:
    """Count cycles by routine and by line."""
    from m68k_runner.reports import profile_page
    from m68k_runner.reports.profiling import measure

    target = arguments.output
    with closing(inputs.machine(arguments)) as machine:
        result = measure(machine, arguments.frames, for_a_page=bool(target))
    if target:
        write_whole(target, profile_page.render(machine.image, machine.budget, result).encode())
    if arguments.json:
        print(json.dumps(result.as_json()))
    elif target:
        say("\n".join([*result.summary(), f"{target}: written"]))
    else:
        say(result.as_text(None if arguments.lines else _TOP_LINES))
    return FINE


def dump(arguments: Namespace) -> int:
    """Write the raw pixels or memory of one frame."""
    target, label = arguments.output, arguments.symbol
    with closing(inputs.machine(arguments)) as machine:
        region = None if label is None else machine.image.region(label)  # before a long run
        frame = machine.seek(arguments.frame)
        if region is None:
            data = frame.pixels.astype(frame.pixels.dtype.newbyteorder(">")).tobytes()
        else:
            data = machine.call(Machine.read, region.start, len(region))
    write_whole(target, data)
    if target.suffix.lower() in (".png", *_RECORDINGS):
        text = "`dump` has written raw bytes here. For a picture, a film or sound, use `record`"
        warn(text, Place(str(target)))
    return FINE


def record(arguments: Namespace) -> int:
    """Record frames."""
    from m68k_runner.display import recording

    pass_output_on()
    target, numbers = arguments.output, arguments.frames
    with closing(inputs.machine(arguments)) as machine, progress(numbers, "recording") as steps:
        written = recording.record(
            lambda: map(machine.seek, steps()), numbers, target, arguments.scale
        )
    say(f"{written}: {name_frames(numbers)}")
    if len(numbers) == 1 and numbers[0] > 1 and target.suffix.lower() in _RECORDINGS:
        note(f"that is a single frame. To record all frames up to it, give --frames 1:{numbers[0]}")
    return FINE


def texture(arguments: Namespace) -> int:
    """Turn art into `incbin` data."""
    from m68k_runner.cli.texture import convert

    convert(arguments)
    return FINE


def verify(arguments: Namespace) -> int:
    """Compare an intro's memory with its model, or between the engines."""
    from m68k_runner.cli.verify import engines_agree, matches_its_model

    check = engines_agree if arguments.engines else matches_its_model
    return FINE if check(arguments) else CHECK_FAILED
