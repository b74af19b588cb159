"""Checks the options that `export` and `size` share, which say what file an intro becomes."""

from argparse import Namespace

from m68k_runner.cli.shared_options import UNPACK_SECONDS
from m68k_runner.errors import InputError
from m68k_runner.machines.options import A500

_ONLY_FOR_PACKING = {
    "--pack": {"unpack_seconds": "--unpack-seconds"},
    "--packed": {
        "unpack_seconds": "--unpack-seconds",
        "exact": "--exact",
        "output": "--html",
        "tiny": "--tiny",
        "boot_block": "--boot-block",
    },
}


def settle(arguments: Namespace, packing_flag: str) -> None:
    """Refuse a flag that would have no effect, and fill in what the others imply."""
    for name, flag in _ONLY_FOR_PACKING[packing_flag].items():
        if getattr(arguments, name) and not arguments.pack:
            raise InputError.at(None, f"{flag} is about the packed file, so add {packing_flag}")
    arguments.unpack_seconds = arguments.unpack_seconds or UNPACK_SECONDS
    if arguments.boot_block:
        arguments.machine = arguments.machine or A500
