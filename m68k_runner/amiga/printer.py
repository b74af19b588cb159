"""Serves DEBUG_PRINT."""

from collections.abc import Mapping
from dataclasses import replace

from m68k_runner.assembly.debug_print import Print
from m68k_runner.cpu.interface import HOST_CALL, Cpu
from m68k_runner.diagnostics import Diagnostic

BURST = 16
"""How often one of them may print in a row. Each VBlank gives one back."""
_CALL, _NOP = HOST_CALL.to_bytes(2), b"\x4e\x71"
_BITS = {"b": 8, "w": 16, "l": 32, "": 32}


class Printer:
    """One that has used up its turns becomes a `nop`, so that an inner loop keeps its speed."""

    def __init__(self, cpu: Cpu, prints: Mapping[int, Print]) -> None:
        self._cpu, self._prints = cpu, prints
        self._turns = dict.fromkeys(prints, BURST)
        self._limited: set[int] = set()

    def message(self, address: int, when: str) -> Diagnostic:
        """What the one at this address has to say now."""
        place, items = self._prints[address]
        values = self._cpu.registers.by_name()
        text = " ".join([f"{when}:", *(_show(item, values) for item in items)])
        self._turns[address] -= 1
        if not self._turns[address]:
            self._cpu.write(address, _NOP)
            if address not in self._limited:
                self._limited.add(address)
                text += " [from here on, at most once a VBlank]"
        return Diagnostic("debug", text, replace(place, text=""))

    def give_turns(self, count: int) -> None:
        """To each of them."""
        for address, turns in self._turns.items():
            if not turns and self._cpu.read(address, len(_NOP)) == _NOP:
                self._cpu.write(address, _CALL)
            self._turns[address] = min(BURST, turns + count)


def _show(item: str, values: Mapping[str, int]) -> str:
    if item[0] in "\"'":
        return item[1:-1]
    name, _, size = item.lower().partition(".")
    if name == "ccr":
        return "ccr=" + "".join(f if values[name] & 16 >> n else "-" for n, f in enumerate("XNZVC"))
    bits = _BITS[size]
    value = values["a7" if name == "sp" else name] % (1 << bits)
    signed = f" ({value - (value >> bits - 1 << bits)})" if name[0] == "d" or size else ""
    return f"{item.lower()}=${value:0{bits // 4}x}{signed}"
