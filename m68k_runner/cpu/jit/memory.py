"""The one WebAssembly memory, as Python and translated code both see it.

    0           the variables of `state`, then FUEL, PC and EXIT
    UNREADABLE  a byte for each page of 64 KB: is it anything but RAM?
    GUARDED     the same for writing: that, or does it have marked bytes?
    SCRATCH     room for a piece of the guest's memory, the right way round
    RAM         the guest's memory, backwards, so that little-endian loads read big-endian numbers
    marks       a byte for each of the guest's: set if translated code must not write there
    entries     a long for each of the guest's words: which translation starts there, if any

Most of it is never touched, and so takes no real memory.
"""

from m68k_runner.cpu.interface import PAGE, AddressSpace
from m68k_runner.cpu.jit.state import VARIABLES

FUEL = 4 * len(VARIABLES)
"""The cycles that are left of the slice."""
PC, EXIT = FUEL + 4, FUEL + 8
"""Why translated code returned: the address of its last instruction, plus one of these."""
BRANCHED, JUMPED, STUCK = 0, 1 << 28, 2 << 28
"""STUCK is before an instruction that only the interpreter can execute."""
UNREADABLE, GUARDED, SCRATCH, RAM = PAGE, 2 * PAGE, 3 * PAGE, 5 * PAGE
_WIDEST = 4


class Layout:
    """Where the parts are, for one address space."""

    def __init__(self, space: AddressSpace) -> None:
        self.space = space
        # One page more than is mapped: a long access to the last byte of RAM runs on past it.
        self.top = max(region.stop for region in space.ram) + PAGE
        self.marks = RAM + self.top
        self.entries = self.marks + self.top
        self.size = self.entries + 2 * self.top
        self.unreadable = bytearray(b"\1") * PAGE
        for region in space.ram:
            self.unreadable[region.start // PAGE : region.stop // PAGE] = bytes(len(region) // PAGE)

    def is_ram(self, address: int) -> bool:
        """As on machine68k, an access is judged by its first byte."""
        return not self.unreadable[address >> 16]


class Memory:
    """Python's view."""

    def __init__(self, layout: Layout, view: memoryview) -> None:
        self.layout = layout
        self.state = view[: EXIT + 4].cast("I")
        self.entries = view[layout.entries :].cast("I")
        self._view, self._end = view, RAM + layout.top
        self._marks = view[layout.marks : layout.entries]
        view[UNREADABLE:GUARDED] = view[GUARDED:SCRATCH] = layout.unreadable
        self.mark(layout.space.read_only, True)

    def load(self, address: int, size: int) -> int:
        """A number in RAM."""
        end = self._end - address
        return int.from_bytes(self._view[end - size : end], "little")

    def store(self, address: int, size: int, value: int) -> None:
        """The way back."""
        end = self._end - address
        self._view[end - size : end] = value.to_bytes(size, "little")

    def read(self, address: int, size: int) -> bytes:
        """Bytes in RAM."""
        end = self._end - address
        data = bytearray(self._view[end - size : end])
        data.reverse()
        return bytes(data)

    def write(self, address: int, data: bytes) -> None:
        """The way back."""
        end = self._end - address
        self._view[end - len(data) : end] = data[::-1]

    def mark(self, span: range, marked: bool) -> None:
        """Say whether a write to these bytes is left to the interpreter."""
        self._marks[span.start : span.stop] = bytes([marked]) * len(span)
        if marked:
            for page in range(max(0, span.start - _WIDEST + 1) // PAGE, span[-1] // PAGE + 1):
                self._view[GUARDED + page] = 1

    def is_marked(self, address: int, size: int) -> bool:
        """Any of these bytes."""
        return self._marks[address : address + size] != bytes(size)
