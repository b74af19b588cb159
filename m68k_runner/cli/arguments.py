"""The grammar of the command line."""

import argparse
import os
import re
import textwrap
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn

from m68k_runner.cli import values
from m68k_runner.cli.shared_options import (
    add_assembler_options,
    add_file_options,
    add_frames,
    add_output,
    add_running_options,
)
from m68k_runner.display.keys import KEYS
from m68k_runner.errors import InputError
from m68k_runner.machines.options import (
    CHUNKY,
    OWN_OPTIONS,
)
from m68k_runner.messages.diagnostics import printable

_INTRO = (
    "a source, an object, an executable, a boot block, an .adf, "
    "or a demo (tunnel, maze, dungeon, voxels, neon or sunset)"
)
_FIRST_STEPS = """\
first steps:
  m68k-runner run                        play the tunnel (or name maze or dungeon)
  m68k-runner run voxels --engine jit    play the ray tracer
  m68k-runner new rings.s                start an intro of your own
  m68k-runner COMMAND --help             list the options of a command"""
_STATUSES = """\
The exit status is 0 on success, 1 if a check failed, 2 for bad usage or input,
and 3 if the intro crashed."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"m68k-runner: error: {printable(message)}\nSee `{self.prog} --help`.\n")


class _CommandParser(_Parser):
    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        """Refuse an unknown flag here, where the right ones are known."""
        parsed, unknown = super().parse_known_args(_with_size_joined(args), namespace)
        if "modules" in parsed and not any(word.startswith("-") for word in unknown):
            parsed.modules, unknown = [*parsed.modules, *unknown], []  # these follow a flag
        if unknown:
            flags = re.findall(r"(?<![\w-])--[a-z-]+", self.format_usage())
            alike = get_close_matches(unknown[0].partition("=")[0], flags, 1, cutoff=0.7)
            guess = f". Did you mean {alike[0]}?" if alike else ""
            self.error(f"unrecognized arguments: {' '.join(unknown)}{guess}")
        return parsed, unknown


class _LaunchParser(_CommandParser):
    def error(self, message: str) -> NoReturn:
        raise InputError.at(None, f"in the args of the launch configuration: {message}")


def _with_size_joined(words: Sequence[str]) -> list[str]:
    """Read `--optimize size` as `--optimize=size`, unless there is an intro of that name."""
    joined: list[str] = []
    for word in words:
        if word == "size" and joined[-1:] == ["--optimize"] and not os.path.isfile(word):
            joined[-1] += "=size"
        else:
            joined.append(word)
    return joined


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import

        print(f"m68k-runner {version('m68k-runner')}")
        parser.exit()


def _new(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        type=values.file,
        help="a file that does not exist yet, such as rings.s",
    )
    add(
        "--machine",
        choices=OWN_OPTIONS,
        default=CHUNKY,
        help="the machine that it is for. One for the a500 uses the copper and a bitplane "
        "(default: %(default)s)",
    )


def _run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", nargs="?", default="tunnel", help=f"{_INTRO} (default: tunnel)")
    add("--watch", action="store_true", help="start again whenever one of its files is saved")
    add(
        "--resume", action="store_true", help="like --watch, but return to the frame that was shown"
    )
    add("--from", dest="first", metavar="N", type=values.positive, help="start at frame N")
    add(
        "--frames",
        metavar="N|A:B",
        type=values.count_or_frames,
        help="quit after N frames, or play frames A to B",
    )
    add("--scale", metavar="N", type=values.scale, help="open the window at N times its size")
    add("--fullscreen", action="store_true", help="start in full screen")
    add("--mute", action="store_true", help="play no sound")
    add_running_options(parser)
    parser.epilog = f"keys:\n{textwrap.indent(KEYS, '  ')}\n\n{_STATUSES}"


def _debug(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", nargs="?", help=f"{_INTRO} (default: what the editor names)")
    add("--no-window", action="store_true", help="show no picture, and play no sound")
    add("--scale", metavar="N", type=values.scale, help="open the window at N times its size")
    add("--mute", action="store_true", help="play no sound")
    add_running_options(parser)


def _build(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("intro", metavar="INTRO", help=_INTRO)
    add_output(parser, "the file to write, which is an Amiga hunk object")
    add_assembler_options(parser)


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("intro", metavar="INTRO", help=_INTRO)
    add_output(parser, "the executable to write, or a disk if the name ends in .adf")
    parser.add_argument(
        "--pack", action="store_true", help="write the smallest file, which may unpack itself"
    )
    add_file_options(parser)
    add_assembler_options(parser)


def _size(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", help=_INTRO)
    add(
        "--budget",
        metavar="N",
        type=values.positive,
        help="fail above N bytes (default: the source's BUDGET, or else 512)",
    )
    detail = parser.add_mutually_exclusive_group().add_argument
    detail("--lines", action="store_true", help="also list the bytes of every line")
    detail("--brief", action="store_true", help="print only the total")
    add("--json", action="store_true", help="print JSON")
    add = parser.add_argument_group("the packed file").add_argument
    add(
        "--packed",
        dest="pack",
        action="store_true",
        help="count the file that `export --pack` writes, from a quick estimate",
    )
    add("--exact", action="store_true", help="search as long as `export --pack` does")
    add(
        "--html",
        dest="output",
        metavar="FILE",
        type=values.file,
        help="write the source as a page, coloured by the bits that it costs",
    )
    add_file_options(parser)
    add_assembler_options(parser)


def _profile(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", help=_INTRO)
    add_frames(parser, "1:10")
    add("--lines", action="store_true", help="list every line, not just the top ten")
    add("--json", action="store_true", help="print JSON")
    add(
        "--html",
        dest="output",
        metavar="FILE",
        type=values.file,
        help="write the source as a page, coloured by its bytes and cycles",
    )
    add_running_options(parser)


def _dump(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", help=_INTRO)
    add("--frame", metavar="N", type=values.positive, default=1, help="which frame (default: 1)")
    add(
        "--symbol",
        metavar="NAME",
        help="write the memory from this label up to the next, instead of the pixels",
    )
    add_output(parser, "the file for the raw bytes")
    add_running_options(parser)


def _record(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("intro", metavar="INTRO", help=_INTRO)
    add_frames(parser)
    add("--scale", metavar="N", type=values.scale, default=1, help="enlarge the picture N times")
    add_output(parser, "a .gif, .mp4, .wav or .png. Several PNGs are named NAME-0001.png and so on")
    add_running_options(parser)


def _verify(parser: argparse.ArgumentParser) -> None:
    add, against = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add(
        "intro",
        metavar="INTRO",
        help="a demo or your version of one. With --engines, it can be any intro",
    )
    add_frames(parser, "1:100")
    against(
        "--model", metavar="NAME", help="use this demo's model (default: INTRO without its suffix)"
    )
    against(
        "--engines",
        action="store_true",
        help="run the intro on both engines, and find where they differ",
    )
    add_running_options(parser)


def _texture(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="SOURCE", type=Path, help="a picture, such as a PNG or an ILBM, or a WAD")
    add(
        "names",
        metavar="NAME",
        nargs="*",
        help="the textures to take from a WAD. With no name, all are listed",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        type=values.file,
        help="the file for the data, or a .png to look at",
    )
    add(
        "--bits",
        type=int,
        choices=range(1, 9),
        help="bits for each pixel, or bitplanes (default: as few as the colours need). "
        "With 8, a greyscale picture keeps its values",
    )
    add(
        "--layout",
        choices=("chunky", "planes", "interleaved", "sprites", "attached"),
        default="chunky",
        help="packed pixels, bitplanes one after the other or row by row, or sprites of 3 or of "
        "15 colours (default: %(default)s)",
    )
    add("--mask", action="store_true", help="also write the bitplanes' mask, for the blitter")
    add(
        "--palette",
        choices=("longs", "words", "copper"),
        help="$00RRGGBB in a .pal, $0RGB in a .rgb4, or copper moves in a .cop "
        "(default: longs for chunky pixels, and otherwise copper)",
    )
    add("--quantize", "--quantise", action="store_true", help="reduce the colours until they fit")
    add(
        "--pwad",
        dest="pwads",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="lay this WAD over SOURCE, or under it if this one is the IWAD",
    )


COMMANDS = {
    "new": ("write a small intro to start from", _new),
    "run": ("play an intro in a window", _run),
    "debug": ("let an editor debug an intro, through the Debug Adapter Protocol", _debug),
    "size": ("count bytes against the budget", _size),
    "profile": ("count cycles by routine and by line", _profile),
    "dump": ("write the raw pixels or memory of one frame", _dump),
    "record": ("record frames as PNG, GIF, MP4 or WAV", _record),
    "verify": ("compare memory with a NumPy model, or between engines", _verify),
    "build": ("write the assembled binary, with its symbols", _build),
    "export": ("write a program or a bootable disk for a real Amiga", _export),
    "texture": ("turn a picture, or textures of DOOM, into incbin data", _texture),
}


def with_launch_flags(
    defaults: argparse.Namespace, intro: str, flags: Sequence[str]
) -> argparse.Namespace:
    """Lay an editor's program and flags over the arguments that `debug` was started with."""
    parser = _LaunchParser(add_help=False, allow_abbrev=False)
    _debug(parser)
    # The true name could be taken for a flag.
    parsed = parser.parse_args(["INTRO", *flags], argparse.Namespace(**vars(defaults)))
    parsed.intro = intro or defaults.intro
    parsed.modules = parsed.modules or defaults.modules
    return parsed


def build_parser() -> argparse.ArgumentParser:
    """Make the parser. Its result's `command` names a function in `commands`."""
    parser = _Parser(
        prog="m68k-runner",
        description="A workbench for Amiga intros.",
        epilog=f"{_FIRST_STEPS}\n\n{_STATUSES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", required=True, parser_class=_CommandParser
    )
    for name, (summary, add_arguments) in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=_STATUSES,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # or every new flag could break someone's script
        )
        add_arguments(command)
    return parser
