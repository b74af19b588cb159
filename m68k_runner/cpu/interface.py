"""What the machine needs from a CPU engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

HOST_CALL = 0xA000
"""The line-A opcode that hands control to the machine."""
PAGE = 0x10000


class Registers(NamedTuple):
    """The user-mode state of the CPU."""

    d: tuple[int, ...] = (0,) * 8
    a: tuple[int, ...] = (0,) * 8
    pc: int = 0
    ccr: int = 0

    def by_name(self) -> dict[str, int]:
        """The registers as `{"d0": ..., "a7": ..., "pc": ..., "ccr": ...}`."""
        data = {f"d{number}": value for number, value in enumerate(self.d)}
        address = {f"a{number}": value for number, value in enumerate(self.a)}
        return data | address | {"pc": self.pc, "ccr": self.ccr}


@dataclass(frozen=True)
class AddressSpace:
    """Where RAM is, in whole pages. All else is unmapped."""

    ram: Sequence[range]
    read_only: range
    """A part of RAM that the guest must not write to."""


@dataclass(frozen=True)
class OutOfCycles:
    """The cycles are used up."""


@dataclass(frozen=True)
class Idle:
    """The cycles are used up, in a loop that only something outside the CPU can end."""


@dataclass(frozen=True)
class HostCall:
    """`HOST_CALL` was executed. The program counter is past it."""

    address: int


@dataclass(frozen=True)
class CpuException:
    """The CPU raised an exception. `registers.pc` is the instruction that caused it."""

    vector: int
    registers: Registers


@dataclass(frozen=True)
class BadAccess:
    """An access was unmapped or forbidden. `registers.pc` is the instruction that made it."""

    address: int
    write: bool
    registers: Registers


Stop = OutOfCycles | Idle | HostCall | CpuException | BadAccess


class Cpu(Protocol):
    """A 68020 in user mode, with its memory."""

    cycles: int
    """Estimated cycles since the start."""
    registers: Registers

    def run(self, cycles: int) -> Stop:
        """Execute about this many cycles. After an exception or a bad access, never again."""

    def read(self, address: int, size: int) -> bytes:
        """Copy bytes out of RAM."""

    def write(self, address: int, data: bytes) -> None:
        """Copy bytes into RAM, read-only or not."""
