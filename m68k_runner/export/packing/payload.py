"""What a method of packing makes of some bytes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum


class Method(IntEnum):
    """The numbers are those of METHOD in asm/unpack/unpack.s."""

    STORED = 0
    LIGHT = 1
    STRONG = 2


@dataclass(frozen=True)
class Payload:
    """The bytes that follow the unpacker."""

    method: Method
    stream: bytes
    """The unpacker reads this from its end."""
    bits: Sequence[float]
    """What each unpacked byte has cost. A match's bits are shared among its bytes."""
    cycles: int
    """About how long a 68000 takes to unpack it."""
    model: bytes = b""
    """What has to lie right behind the unpacker."""
    table_bytes: int = 0
    """The zeroed memory that the unpacker needs."""
    defines: Mapping[str, int] = field(default_factory=dict)


def stored(data: bytes) -> Payload:
    """Leave the bytes as they are."""
    return Payload(Method.STORED, data, [8.0] * len(data), 0)
