"""The grammar of the command line."""

import argparse
import textwrap
from pathlib import Path
from typing import NoReturn

from m68k_runner.amiga.memory_map import DEFAULT_FAST_MEGABYTES
from m68k_runner.amiga.options import DEFAULT_MAX_CYCLES
from m68k_runner.convention import CPUS, DEFAULT_CPU, ENGINES, REFERENCE
from m68k_runner.diagnostics import printable
from m68k_runner.display.controls import KEYS

_LARGEST_SCALE = 16
_EPILOG = """\
INTRO is a source file, a file written by build, or a bundled demo's name: tunnel, maze, dungeon.
Exit status: 0 fine; 1 a check failed; 2 bad usage or input; 3 the intro faulted."""
_TEXTURE = "a picture, or textures of DOOM, into incbin data"
_KEYS = f"keys:\n{textwrap.indent(KEYS, '  ')}"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"m68k-runner: error: {printable(message)}\nSee `{self.prog} --help`.\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import

        print(f"m68k-runner {version('m68k-runner')}")
        parser.exit()


def _integer(text: str) -> int:
    """A number as Python or as the assembler writes it."""
    spelled = text.replace("$", "0x", 1).replace("%", "0b", 1)
    try:
        return int(spelled, 10 if spelled.lstrip("+-").isdigit() else 0)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a whole number, not '{text}'") from None


def _positive(text: str) -> int:
    if (number := _integer(text)) < 1:
        raise argparse.ArgumentTypeError(f"expected 1 or more, not {text}")
    if number >= 1 << 62:
        raise argparse.ArgumentTypeError(f"{text} is too large")
    return number


def _scale(text: str) -> int:
    if (scale := _positive(text)) > _LARGEST_SCALE:
        raise argparse.ArgumentTypeError(f"expected at most {_LARGEST_SCALE}, not {text}")
    return scale


def _frame_range(text: str) -> range:
    first, colon, last = text.partition(":")
    try:
        frames = range(_positive(first), _positive(last if colon else first) + 1)
    except argparse.ArgumentTypeError:
        frames = range(0)
    if not frames:
        raise argparse.ArgumentTypeError(f"expected N or A:B with 1 <= A <= B, not '{text}'")
    return frames


def _file(text: str) -> Path:
    if text == "-":
        raise argparse.ArgumentTypeError("expected a file's name; standard output is /dev/stdout")
    if text.endswith("/"):
        raise argparse.ArgumentTypeError(f"{text} is a folder; add the name of a file")
    return Path(text)


def _definition(text: str) -> tuple[str, int]:
    name, equals, value = text.partition("=")
    return name, _integer(value) if equals else 1


def _add_assembler_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("assembler").add_argument
    add(
        "-I",
        dest="include_dirs",
        metavar="DIR",
        type=Path,
        action="append",
        default=[],
        help="search this folder too for include and incbin",
    )
    add(
        "-D",
        dest="defines",
        metavar="NAME=VALUE",
        type=_definition,
        action="append",
        default=[],
        help="define a symbol; the value is 1 if left out",
    )
    add("--optimize", action="store_true", help="let vasm shorten instructions")
    add("--spaces", action="store_true", help="allow blanks in operands; comments need a ;")
    add("--cpu", type=int, choices=CPUS, default=DEFAULT_CPU, help="from the 68030 up, with an FPU")


def _add_machine_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("machine").add_argument
    add(
        "--engine",
        choices=ENGINES,
        default=REFERENCE,
        help="default: %(default)s; jit is far faster, but has no profile, --mhz or FPU",
    )
    add("--debug", action="store_true", help="assemble each DEBUG_PRINT, and show what it prints")
    add("--mhz", metavar="N", type=float, help="run at this speed, not in lockstep with VBlank")
    add(
        "--fast",
        metavar="MB",
        type=_positive,
        default=DEFAULT_FAST_MEGABYTES,
        help="the size of fast RAM (default: %(default)s)",
    )
    add(
        "--max-cycles",
        metavar="N",
        type=_positive,
        help="give up after N cycles without a frame "
        f"(default: {DEFAULT_MAX_CYCLES:,}; no limit in a window)",
    )


def _add_output(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", type=_file, required=True, help=what)


def build_parser() -> argparse.ArgumentParser:
    """The parser. Its result's `command` names a function in `commands`."""
    parser = _Parser(
        prog="m68k-runner",
        description="A workbench for size-coded 68020 intros.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, *, runs: bool, epilog: str = _EPILOG) -> _Parser:
        child = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # or every new flag could break someone's script
        )
        _add_assembler_options(child)
        if runs:
            _add_machine_options(child)
        return child

    new = commands.add_parser(
        "new",
        help="write a small intro to start from",
        description="Write a small intro to start from.",
    )
    new.add_argument("file", metavar="FILE", type=_file, help="such as rings.s; it must not exist")

    run = command("run", "play an intro in a window", runs=True, epilog=f"{_KEYS}\n\n{_EPILOG}")
    run.add_argument("intro", metavar="INTRO", nargs="?", default="tunnel", help="default: tunnel")
    run.add_argument("--watch", action="store_true", help="start again whenever a file is saved")
    run.add_argument(
        "--resume", action="store_true", help="like --watch, but return to the frame that was shown"
    )
    run.add_argument(
        "--from", dest="first", metavar="N", type=_positive, default=1, help="start at frame N"
    )
    run.add_argument("--frames", metavar="N", type=_positive, help="quit after N frames")
    run.add_argument("--scale", metavar="N", type=_scale, help="open at N times 320x256")
    run.add_argument("--fullscreen", action="store_true", help="start in full screen")
    run.add_argument("--mute", action="store_true", help="play no sound")

    build = command("build", "write the assembled binary, with its symbols", runs=False)
    build.add_argument("intro", metavar="INTRO")
    _add_output(build, "the binary: an Amiga hunk object")

    export = command("export", "write a program or a bootable disk for a real Amiga", runs=False)
    export.add_argument("intro", metavar="INTRO")
    _add_output(export, "an AmigaOS executable; a disk if the name ends in .adf")

    size = command("size", "count bytes against the budget", runs=False)
    size.add_argument("intro", metavar="INTRO")
    size.add_argument(
        "--budget", metavar="N", type=_positive, help="default: the source's BUDGET, or else 512"
    )
    detail = size.add_mutually_exclusive_group()
    detail.add_argument("--lines", action="store_true", help="also list the bytes of every line")
    detail.add_argument("--brief", action="store_true", help="only the total")
    size.add_argument("--json", action="store_true", help="print JSON")

    profile = command("profile", "estimate cycles by routine and by line", runs=True)
    profile.add_argument("intro", metavar="INTRO")
    profile.add_argument(
        "--frames", metavar="A:B", type=_frame_range, default="1:10", help="default: 1:10"
    )
    profile.add_argument("--lines", action="store_true", help="list every line, not the top ten")
    profile.add_argument("--json", action="store_true", help="print JSON")
    profile.add_argument(
        "--html", dest="output", metavar="FILE", type=_file, help="write the source with heat"
    )

    dump = command("dump", "write the raw pixels or memory of one frame", runs=True)
    dump.add_argument("intro", metavar="INTRO")
    dump.add_argument("--frame", metavar="N", type=_positive, default=1, help="default: 1")
    dump.add_argument(
        "--symbol", metavar="NAME", help="memory from this label up to the next, instead of pixels"
    )
    _add_output(dump, "the raw bytes")

    record = command("record", "record frames as PNG, GIF, MP4 or WAV", runs=True)
    record.add_argument("intro", metavar="INTRO")
    record.add_argument(
        "--frames", metavar="A:B", type=_frame_range, required=True, help="both ends included, or N"
    )
    record.add_argument("--scale", metavar="N", type=_scale, default=1, help="enlarge N times")
    _add_output(record, ".gif, .mp4, .wav, or .png: several frames become NAME-0001.png and so on")

    verify = command("verify", "compare memory with a NumPy model, or between engines", runs=True)
    verify.add_argument(
        "intro", metavar="INTRO", help="a demo or your version of one; with --engines, any intro"
    )
    verify.add_argument(
        "--frames", metavar="A:B", type=_frame_range, default="1:100", help="default: 1:100"
    )
    against = verify.add_mutually_exclusive_group().add_argument
    against("--model", metavar="NAME", help="default: INTRO's name without its suffix")
    against("--engines", action="store_true", help="run it on both, and find where they differ")
    _add_texture(
        commands.add_parser(
            "texture", help=f"turn {_TEXTURE}", description=f"Turn {_TEXTURE}.", allow_abbrev=False
        )
    )
    return parser


def _add_texture(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="SOURCE", type=Path, help="a picture, or a WAD")
    add("names", metavar="NAME", nargs="*", help="the WAD's textures; with none, they are listed")
    add("-o", "--output", metavar="FILE", type=_file, help="the data, or a .png to look at")
    add("--bits", type=int, choices=(1, 2, 4, 8), help="for a pixel (default: as few as will do)")
    add("--quantize", "--quantise", action="store_true", help="reduce the colours until they fit")
    add(
        "--pwad",
        dest="pwads",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="lay this WAD over SOURCE",
    )
