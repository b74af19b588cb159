"""What goes through the pipes.

The worker is sent its `MachineOptions`, then an `Image`, and then any number of requests. It
answers each request with a reply. Before a reply it may send warnings and prints, each as a
`Diagnostic`: they cannot wait, because the intro may hang.
"""

from typing import Any, NamedTuple

from m68k_runner.machines.interface import Progress


class Request(NamedTuple):
    """A call of one of `Machine`'s methods."""

    method: str
    arguments: tuple[object, ...]
    keywords: dict[str, object]


class Reply(NamedTuple):
    """The outcome of a request."""

    result: Any
    """What the method returned, or the `RunnerError` that it raised."""
    progress: Progress
    shared_bytes: int = 0
    """How many bytes of a `Picture`'s pixels are in `SharedPixels`, and not in the result."""
