"""Puts into words why the CPU stopped."""

from m68k_runner.amiga.memory_map import VECTORS
from m68k_runner.cpu.interface import BadAccess, CpuException

LINE_A = 10
_EXCEPTIONS = {
    4: "illegal instruction",
    5: "division by zero",
    6: "chk: the value is out of bounds",
    7: "trapv or trapcc: the condition holds",
    8: "privilege violation: an intro runs in user mode",
    LINE_A: "line A instruction",
    11: "line F instruction",
} | {32 + number: f"trap #{number}" for number in range(16)}


def describe(stop: CpuException | BadAccess) -> str:
    """What happened, in a few words."""
    if isinstance(stop, CpuException):
        return _EXCEPTIONS.get(stop.vector, f"CPU exception {stop.vector}")
    if stop.address in VECTORS:
        return f"write to ${stop.address:08x}, in the vector table"
    return f"{'write to' if stop.write else 'read from'} unmapped address ${stop.address:08x}"
