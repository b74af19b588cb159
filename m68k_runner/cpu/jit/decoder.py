"""Reads an instruction by the table in `opcodes`. It knows nothing of what instructions do."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from m68k_runner.cpu.instruction import Forms
from m68k_runner.cpu.jit.opcodes import ALLOWED, MODES, TABLE
from m68k_runner.cpu.jit.operands import (
    A0,
    Address,
    Decoded,
    Index,
    Literal,
    Operand,
    Register,
    Stepping,
)

Fetch = Callable[[int], int]
"""Gives the word at an address."""

_ROW = re.compile(r"(\w+)(?:\.([bwl]))? +((?:[01.a-z]{4} +)+)(.*?) *(\d+)")
_SIZES = {"b": 1, "w": 2, "l": 4, None: 2}
_FIELD = re.compile(r"[u-z]")


class Form(NamedTuple):
    """A row of the table."""

    name: str
    size: int
    pattern: str
    operands: list[str]
    cycles: int
    opcodes: Forms

    def field(self, letter: str, words: int) -> int:
        """The bits that the pattern marks with a letter."""
        width = self.pattern.count(letter)
        return words >> len(self.pattern) - self.pattern.find(letter) - width & (1 << width) - 1


def _form(row: str) -> Form:
    match = _ROW.fullmatch(row)
    assert match, row
    name, size, pattern, operands, cycles = match.groups()
    pattern = pattern.replace(" ", "")
    opcodes = Forms(re.sub("[a-z]", ".", pattern[:16]))
    return Form(name, _SIZES[size], pattern, operands.split(), int(cycles), opcodes)


FORMS = [_form(row) for row in TABLE.splitlines() if row]


def decode(fetch: Fetch, address: int) -> Decoded:
    """The instruction at an address."""
    opcode = fetch(address)
    for form, size in candidates(opcode):
        reader = _Reader(fetch, address, form, size)
        if reader.fits():
            operands = tuple(map(reader.operand, form.operands))
            return Decoded(address, bytes(reader.code), form.name, size, operands, form.cycles)
    return Decoded(address, opcode.to_bytes(2), "illegal", 2, (), 0)


@cache
def candidates(opcode: int) -> list[tuple[Form, int]]:
    """The rows that an instruction's first word allows, each with its size."""
    found = []
    for form in FORMS:
        if opcode not in form.opcodes:
            continue
        words, size = opcode << len(form.pattern) - 16, form.size
        if "s" in form.pattern:
            size = 1 << form.field("s", words)
        elif "l" in form.pattern:
            size = 2 << form.field("l", words)
        modes = {kind: mode_of(form, kind, words)[0] for kind in form.operands if kind in ALLOWED}
        allowed = all(mode in ALLOWED[kind] for kind, mode in modes.items())
        if allowed and size <= 4 and not (size == 1 and "A" in modes.values()):
            found.append((form, size))
    return found


def mode_of(form: Form, kind: str, words: int) -> tuple[str, int]:
    """An effective address as its letter in `MODES`, and its register."""
    if kind == "<moved>":
        register, mode = divmod(form.field("m", words), 8)
    else:
        mode, register = divmod(form.field("e", words), 8)
    return (MODES + "???")[mode if mode < 7 else 7 + register], register


class _Reader:
    """Takes an instruction's words in their order."""

    def __init__(self, fetch: Fetch, address: int, form: Form, size: int) -> None:
        self.code = bytearray()
        self._fetch, self._address, self._form, self._size = fetch, address, form, size
        self._words = 0
        for _ in range(len(form.pattern) // 16):
            self._words = self._words << 16 | self._word()

    def fits(self) -> bool:
        """Whether the words after the first have the fixed bits of the pattern."""
        bits = f"{self._words:0{len(self._form.pattern)}b}"
        pairs = zip(self._form.pattern[16:], bits[16:], strict=True)
        return all(wanted == bit for wanted, bit in pairs if wanted in "01")

    def operand(self, kind: str) -> Operand | int:
        if kind in ALLOWED:
            return self._effective_address(*mode_of(self._form, kind, self._words))
        match kind:
            case "#":
                return self._literal(self._size)
            case "#w":
                return self._literal(2)
            case "#1":
                return Literal(1)
            case "#q":
                return Literal(self._form.field("q", self._words) or 8)
            case "#b":
                return self._just_read(1)
            case "label":
                return Address(None, self._literal(self._size), self._address + 2)
            case "label8":  # with no span: 0 and -1 would make it another instruction
                return Address(None, Literal(self._just_read(1).value), self._address + 2)
        (letter,) = _FIELD.findall(kind)
        return self._numbered(kind.replace(letter, "n"), self._form.field(letter, self._words))

    def _numbered(self, kind: str, number: int) -> Operand | int:
        match kind:
            case "=n":
                return number
            case "Dn" | "Rn":
                return Register(number)
            case "(Rn)":
                return Address(number)
            case "{n}":
                return Register(number & 7) if number & 32 else Literal(number)
        mode = {"An": "A", "(An)+": "+", "-(An)": "-", "d(An)": "d"}[kind]
        return self._effective_address(mode, number)

    def _effective_address(self, mode: str, register: int) -> Operand:
        here = self._address + len(self.code)
        match mode:
            case "D":
                return Register(register)
            case "A":
                return Register(A0 + register)
            case "I":
                return Address(A0 + register)
            case "+" | "-":
                return Stepping(A0 + register, mode == "+")
            case "d":
                return Address(A0 + register, self._literal(2))
            case "x":
                return self._indexed(A0 + register, 0)
            case "w" | "l":
                return Address(None, self._literal(_SIZES[mode]))
            case "p":
                return Address(None, self._literal(2), here)
            case "q":
                return self._indexed(None, here)
        return self._literal(self._size)

    def _indexed(self, base: int | None, origin: int) -> Address:
        word = self._word()
        index: Index | None = Index(word >> 12, 4 if word & 0x800 else 2, word >> 9 & 3)
        if not word & 0x100:  # the brief format
            return Address(base, self._just_read(1), origin, index)
        if word & 0x80:
            base, origin = None, 0
        if word & 0x40:
            index = None
        displacement = self._displacement(word >> 4 & 3)
        outer = self._displacement(word & 3) if word & 7 else None
        return Address(base, displacement, origin, index, outer, bool(word & 4))

    def _displacement(self, code: int) -> Literal:
        return self._literal(2 * code - 2) if code >= 2 else Literal(0)

    def _literal(self, size: int) -> Literal:
        for _ in range(0, size, 2):
            self._word()
        return self._just_read(size)

    def _just_read(self, size: int) -> Literal:
        end = self._address + len(self.code)
        return Literal(int.from_bytes(self.code[-size:], signed=True), range(end - size, end))

    def _word(self) -> int:
        word = self._fetch(self._address + len(self.code))
        self.code += word.to_bytes(2)
        return word
