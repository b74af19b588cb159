"""Passes a picture's pixels through memory that both processes see, which is faster than a pipe."""

import mmap
import os

from m68k_runner.machines.interface import Picture
from m68k_runner.worker.protocol import Reply

NONE = -1
_BYTES = 1 << 21  # only the pages that are used take memory


def new_descriptor() -> int:
    """Make such memory. On a system that has none, give `NONE`, and the pipe takes the pixels."""
    if not hasattr(os, "memfd_create"):
        return NONE
    descriptor = os.memfd_create("pixels")
    os.ftruncate(descriptor, _BYTES)
    return descriptor


class SharedPixels:
    """It holds one picture, since a worker sends no reply before the last one has been read."""

    def __init__(self, descriptor: int) -> None:
        """Map the memory, and close the descriptor."""
        self._memory: mmap.mmap | bytearray = bytearray()
        if descriptor != NONE:
            self._memory = mmap.mmap(descriptor, _BYTES)
            os.close(descriptor)

    def take_out(self, reply: Reply) -> Reply:
        """In the worker, move the pixels of a reply here."""
        picture = reply.result
        if not isinstance(picture, Picture) or len(picture.pixels) > len(self._memory):
            return reply
        self._memory[: len(picture.pixels)] = picture.pixels
        return Reply(picture._replace(pixels=b""), reply.progress, len(picture.pixels))

    def put_back(self, reply: Reply) -> Reply:
        """In the caller, make that reply whole again."""
        if not reply.shared_bytes:
            return reply
        pixels = bytes(self._memory[: reply.shared_bytes])
        return Reply(reply.result._replace(pixels=pixels), reply.progress)
