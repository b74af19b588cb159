"""The entry point: runs a command, and turns its errors into messages and exit statuses."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from m68k_runner.errors import InputError, IntroFault

BAD_INPUT, FAULT, INTERRUPTED, BROKEN_PIPE = 2, 3, 130, 141
_SECONDS_TO_UNWIND = 5


def main(argv: Sequence[str] | None = None) -> int:
    """Run `m68k-runner`. Warnings need no set-up: `logging` prints them to stderr as they are."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Unwinding removes half-written files and ends the workers.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _unwind)
    # NumPy's idle threads would spin beside the machine, and a last collection takes 0.1 s.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)
    try:
        # Imported here, so that an early Ctrl-C is as quiet as a late one.
        from m68k_runner.cli import arguments, commands

        parsed = arguments.build_parser().parse_args(argv)
        status: int = getattr(commands, parsed.command)(parsed)
        sys.stdout.flush()
    except (InputError, IntroFault) as error:
        print(error, file=sys.stderr)
        return FAULT if isinstance(error, IntroFault) else BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
        return BROKEN_PIPE
    return status


def _unwind(number: int, _: object) -> NoReturn:
    """The exception can strike while a lock is held, or be swallowed. An alarm then ends us."""
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, lambda *_: os._exit(128 + number))
        signal.alarm(_SECONDS_TO_UNWIND)
    sys.exit(128 + number)
