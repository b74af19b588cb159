"""The options that several commands have."""

import argparse
from collections.abc import Callable
from pathlib import Path

from m68k_runner.cli import values
from m68k_runner.cpu.engines import CPUS, DEFAULT_CPU, ENGINES, MACHINE68K
from m68k_runner.machines.options import (
    DEFAULT_FAST_MEGABYTES,
    DEFAULT_KILOBYTES,
    DEFAULT_MAX_CYCLES,
    MOST_SLOW_KILOBYTES,
    OWN_OPTIONS,
)

UNPACK_SECONDS = 20


class _Collect(argparse.Action):
    def __call__(self, _: object, parsed: argparse.Namespace, value: object, *__: object) -> None:
        setattr(parsed, self.dest, (*getattr(parsed, self.dest), value))


def add_assembler_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "modules", metavar="MORE", nargs="*", default=[], help="sources or objects to link with it"
    )
    add = parser.add_argument_group("assembler").add_argument
    add(
        "-I",
        dest="include_dirs",
        metavar="DIR",
        type=Path,
        action="append",
        default=[],
        help="also search this folder for include and incbin",
    )
    add(
        "-D",
        dest="defines",
        metavar="NAME=VALUE",
        type=values.definition,
        action="append",
        default=[],
        help="define a symbol (with no VALUE, it is 1)",
    )
    add("--optimize", action="store_true", help="let vasm shorten instructions")
    add(
        "--optimize=size",
        dest="optimize",
        action="store_const",
        const="size",
        help="also where that costs cycles, as vasm's -opt-size does",
    )
    add(
        "--spaces",
        action="store_true",
        help="allow blanks in operands, so that every comment needs its semicolon",
    )
    add(
        "--machine",
        choices=OWN_OPTIONS,
        help="chunky for the convention of 1998, or a500 for a program that drives the Amiga's "
        "chips (default: chosen from the source)",
    )
    add(
        "--cpu",
        type=int,
        choices=CPUS,
        default=DEFAULT_CPU,
        help="the chunky machine's CPU (default: %(default)s). The 68030 and the 68040 have an FPU",
    )


def add_running_options(parser: argparse.ArgumentParser) -> None:
    add_assembler_options(parser)
    add = parser.add_argument_group("running").add_argument
    add("--debug", action="store_true", help="assemble each DEBUG_PRINT and DEBUG_ASSERT")
    add(
        "--max-cycles",
        metavar="N",
        type=values.positive,
        help="give up after N cycles without a frame "
        f"(default: {DEFAULT_MAX_CYCLES:,}, but a window only warns)",
    )
    add = parser.add_argument_group("the chunky machine").add_argument
    add(
        "--engine",
        choices=ENGINES,
        default=MACHINE68K,
        help="the CPU emulator (default: %(default)s). jit is far faster, but it has no FPU "
        "and does not work with --mhz or profile",
    )
    add(
        "--mhz",
        metavar="N",
        type=float,
        help="run the CPU at this speed, instead of in lockstep with VBlank",
    )
    add(
        "--fast",
        dest="fast_megabytes",
        metavar="MB",
        type=values.positive,
        default=DEFAULT_FAST_MEGABYTES,
        help="the size of fast RAM (default: %(default)s)",
    )
    add = parser.add_argument_group("the a500 machine").add_argument
    _add_ram(add)
    add("--ntsc", action="store_true", help="make 60 frames a second, instead of PAL's 50")
    add(
        "--rom",
        metavar="FILE",
        type=Path,
        action=_Collect,
        default=(),
        help="boot this Kickstart or AROS, instead of using the stand-in. "
        "Give it twice for a ROM in two files",
    )
    add("--arguments", metavar="TEXT", default="", help="the program's command line")
    add(
        "--allow-writes",
        action="store_true",
        help="let the files that the program writes go into its folder",
    )


def add_output(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=values.file, required=True, help=what
    )


def add_frames(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    text = "frames A to B with both included, or a single frame" + (
        f" (default: {default})" if default else ""
    )
    parser.add_argument(
        "--frames",
        metavar="A:B",
        type=values.frame_range,
        default=default,
        required=not default,
        help=text,
    )


def add_file_options(parser: argparse.ArgumentParser) -> None:
    """Add those that say what file an intro is handed in as."""
    add = parser.add_argument_group("the form of the file").add_argument
    add(
        "--tiny",
        action="store_true",
        help="give a chunky intro the least start-up code, which never returns to the system",
    )
    add("--boot-block", action="store_true", help="make a boot block of an A500 program")
    add(
        "--unpack-seconds",
        metavar="N",
        type=values.seconds,
        help=f"how long a packed file may take to unpack (default: {UNPACK_SECONDS})",
    )
    _add_ram(add)


def _add_ram(add: Callable[..., object]) -> None:
    add(
        "--chip",
        dest="chip_kilobytes",
        metavar="KB",
        type=values.kilobytes,
        default=DEFAULT_KILOBYTES,
        help="the size of chip RAM: 256, 512, 1024 or 2048 (default: %(default)s)",
    )
    add(
        "--slow",
        dest="slow_kilobytes",
        metavar="KB",
        type=values.kilobytes,
        default=DEFAULT_KILOBYTES,
        help=f"the size of slow RAM, from 0 to {MOST_SLOW_KILOBYTES} (default: %(default)s)",
    )
