"""Expressions over unsigned numbers of 32 or 64 bits, simplified as they are built.

Building one computes nothing. So a flag that nothing reads is an expression that is never written
out, and a branch after a comparison comes down to that comparison.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache

LONG, QUAD = (1 << 32) - 1, (1 << 64) - 1

# Each operation by its name in WebAssembly, and as Python. `ones` and `top` are of the width.
_A, _B = "(({0} ^ {top}) - {top})", "(({1} ^ {top}) - {top})"
OPERATIONS = {
    "add": "{0} + {1} & {ones}",
    "sub": "{0} - {1} & {ones}",
    "mul": "{0} * {1} & {ones}",
    "div_u": "{0} // ({1} or 1)",
    "div_s": f"abs({_A}) // (abs({_B}) or 1) * (-1 if ({{0}} ^ {{1}}) & {{top}} else 1) & {{ones}}",
    "rem_u": "{0} % {1}",
    "and": "{0} & {1}",
    "or": "{0} | {1}",
    "xor": "{0} ^ {1}",
    "shl": "{0} << {1} % {width} & {ones}",
    "shr_u": "{0} >> {1} % {width}",
    "shr_s": f"{_A} >> {{1}} % {{width}} & {{ones}}",
    "rotl": "{0} * 0x100000001 << {1} % 32 >> 32 & {ones}",
    "rotr": "{0} * 0x100000001 >> {1} % 32 & {ones}",
    "clz": "32 - ({0}).bit_length()",
    "eq": "+({0} == {1})",
    "ne": "+({0} != {1})",
    "lt_u": "+({0} < {1})",
    "le_u": "+({0} <= {1})",
    "lt_s": "+({0} ^ {top} < {1} ^ {top})",
    "le_s": "+({0} ^ {top} <= {1} ^ {top})",
    "extend8_s": "({0} & 0xFF ^ 0x80) - 0x80 & {ones}",
    "extend16_s": "({0} & 0xFFFF ^ 0x8000) - 0x8000 & {ones}",
    "extend_i32_u": "{0}",
    "extend_i32_s": "({0} ^ 0x80000000) - 0x80000000 & {ones}",
    "wrap_i64": "{0} & {ones}",
    "select": "{0} if {2} else {1}",
}
_OPPOSITES = {
    "eq": "ne", "ne": "eq", "lt_u": "le_u", "le_u": "lt_u", "lt_s": "le_s", "le_s": "lt_s",
}  # fmt: skip
_EXTENDED = {"extend8_s": 0xFF, "extend16_s": 0xFFFF}


class Value:
    """An operation and its arguments. A "constant", a "variable" and a "load" have none."""

    __slots__ = "args", "bits", "number", "op", "variables", "wide"

    def __init__(
        self, op: str, args: tuple[Value, ...], bits: int, wide: bool = False, number: int = 0
    ) -> None:
        self.op, self.args = op, args
        self.bits = bits
        """Those that can be set."""
        self.wide = wide
        self.number = number
        """A constant's value, or a variable's index."""
        self.variables: int = 1 << number if op == "variable" else 0
        """A bit for each that this depends on."""
        for argument in args:
            self.variables |= argument.variables

    @property
    def known(self) -> int | None:
        """The number, if this is a constant."""
        return self.number if self.op == "constant" else None

    @property
    def works_wide(self) -> bool:
        """Whether the operation is one of 64 bits. A comparison's result never is."""
        return self.args[0].wide if self.op in _OPPOSITES else self.wide

    def __add__(self, other: Value | int) -> Value:
        a, b = _alike(self, other, commutes=True)
        if b.known is not None and a.op == "add" and a.args[1].known is not None:
            return a.args[0] + (a.args[1].number + b.number)
        return a if b.known == 0 else _make("add", a, b)

    def __sub__(self, other: Value | int) -> Value:
        a, b = _alike(self, other)
        return constant(0, a.wide) if a is b else a if b.known == 0 else _make("sub", a, b)

    def __rsub__(self, other: int) -> Value:
        return constant(other, self.wide) - self

    def __mul__(self, other: Value | int) -> Value:
        a, b = _alike(self, other, commutes=True)
        return a if b.known == 1 else _make("mul", a, b)

    def __mod__(self, other: int) -> Value:
        return _make("rem_u", *_alike(self, other))

    def __and__(self, other: Value | int) -> Value:
        a, b = _alike(self, other, commutes=True)
        if b.known is not None:
            a = a._only(b.number)
            if not a.bits & ~b.number:
                return a
        return a if a is b else _make("and", a, b, bits=a.bits & b.bits)

    def __or__(self, other: Value | int) -> Value:
        a, b = _alike(self, other, commutes=True)
        if a.op == "eq" and b.op in ("lt_u", "lt_s") and a.args == b.args:
            return _make(b.op.replace("lt", "le"), *b.args)
        return a if b.known == 0 or a is b else _make("or", a, b, bits=a.bits | b.bits)

    def __xor__(self, other: Value | int) -> Value:
        a, b = _alike(self, other, commutes=True)
        if b.known == 1 and a.op in _OPPOSITES:
            return _make(_OPPOSITES[a.op], *reversed(a.args))
        if a is b:
            return constant(0, a.wide)
        return a if b.known == 0 else _make("xor", a, b, bits=a.bits | b.bits)

    def __invert__(self) -> Value:
        return self ^ -1

    def __lshift__(self, count: Value | int) -> Value:
        """As in WebAssembly, the count of any shift is taken modulo the width."""
        a, b = _alike(self, count)
        if b.known is None:
            return _make("shl", a, b)
        ones, places = (QUAD, b.number % 64) if a.wide else (LONG, b.number % 32)
        a = a._only(ones >> places)
        return _make("shl", a, b, bits=a.bits << places & ones) if places else a

    def __rshift__(self, count: Value | int) -> Value:
        a, b = _alike(self, count)
        if b.known is None:
            return _make("shr_u", a, b, bits=(1 << a.bits.bit_length()) - 1)
        places = b.number % (64 if a.wide else 32)
        return _make("shr_u", a._only(-1 << places), b, bits=a.bits >> places) if places else a

    def shifted_with_sign(self, count: Value | int) -> Value:
        """To the right."""
        a, b = _alike(self, count)
        return a if b.known == 0 else _make("shr_s", a, b)

    def rotated(self, count: Value | int, left: bool) -> Value:
        """Of 32 bits."""
        a, b = _alike(self, count)
        return a if b.known == 0 else _make("rotl" if left else "rotr", a, b)

    def divided(self, other: Value, signed: bool) -> Value:
        """Rounded towards zero. The caller rules out zero, and the one quotient that overflows."""
        return _make("div_s" if signed else "div_u", *_alike(self, other))

    def leading_zeros(self) -> Value:
        """Of 32 bits."""
        return _make("clz", self, bits=63)

    def equals(self, other: Value | int) -> Value:
        """1 or 0, like the other comparisons."""
        a, b = _alike(self, other)
        if b.known == 0 and a.op == "sub":
            return _make("eq", *a.args)
        if b.known == 0 and a.op in _OPPOSITES:
            return a ^ 1
        if b.known is not None and b.number & ~a.bits:
            return constant(0)
        return _make("eq", a, b)

    def differs(self, other: Value | int) -> Value:
        """The opposite."""
        return self.equals(other) ^ 1

    def below(self, other: Value | int) -> Value:
        """As unsigned numbers."""
        a, b = _alike(self, other)
        return constant(1) if b.known is not None and a.bits < b.number else _make("lt_u", a, b)

    def less(self, other: Value | int) -> Value:
        """As signed numbers."""
        return _make("lt_s", *_alike(self, other))

    def choose(self, if_set: Value | int, if_zero: Value | int) -> Value:
        """One of two, by this value."""
        a, b = _alike(constant(if_set) if isinstance(if_set, int) else if_set, if_zero)
        if self.known is not None or a is b:
            return a if self.number else b
        return _make("select", a, b, self, bits=a.bits | b.bits)

    def unsigned(self, size: int) -> Value:
        """The low 1, 2 or 4 bytes."""
        return self & (1 << 8 * size) - 1

    def signed(self, size: int) -> Value:
        """The same, with their sign extended to 32 bits."""
        if size == 4 or self.bits < 1 << 8 * size - 1:
            return self
        return _make(f"extend{8 * size}_s", self._only((1 << 8 * size) - 1))

    def at_top(self, size: int) -> Value:
        """The same, moved to the top of 32 bits, where signs and carries are those of a long."""
        return self << 32 - 8 * size

    def widened(self, signed: bool = False) -> Value:
        """From 32 bits to 64."""
        if signed:
            return _make("extend_i32_s", self, wide=True)
        return _make("extend_i32_u", self, bits=self.bits, wide=True)

    def narrowed(self) -> Value:
        """The low 32 bits."""
        return _make("wrap_i64", self, bits=self.bits & LONG, wide=False) if self.wide else self

    def base_and_offset(self) -> tuple[Value, int]:
        """An address as a sum."""
        if self.op == "add" and self.args[1].known is not None:
            return self.args[0], (self.args[1].number ^ 1 << 31) - (1 << 31)
        return self, 0

    def _only(self, wanted: int) -> Value:
        """Something simpler with the same wanted bits. It sees through writes to a low word."""
        if self.op == "or":
            for one, other in (self.args, reversed(self.args)):
                if not other.bits & wanted:
                    return one._only(wanted)
        elif self.op == "and" and self.args[1].known is not None:
            if not wanted & ~self.args[1].number & (QUAD if self.wide else LONG):
                return self.args[0]._only(wanted)
        elif self.op in _EXTENDED and not wanted & ~_EXTENDED[self.op]:
            return self.args[0]._only(wanted)
        return self


@lru_cache(4096)
def constant(number: int, wide: bool = False) -> Value:
    """A number, modulo the width."""
    number &= QUAD if wide else LONG
    return Value("constant", (), number, wide, number)


def as_python(op: str, wide: bool, *arguments: str) -> str:
    """An operation's source text."""
    width = 64 if wide else 32
    return OPERATIONS[op].format(*arguments, width=width, ones=(1 << width) - 1, top=1 << width - 1)


@cache
def _evaluator(op: str, wide: bool) -> Callable[..., int]:
    function: Callable[..., int] = eval(f"lambda a, b=0, c=0: {as_python(op, wide, *'abc')}")
    return function


def _alike(a: Value, b: Value | int, commutes: bool = False) -> tuple[Value, Value]:
    """Two values of one width; if the order is free, with a constant last."""
    if isinstance(b, int):
        return a, constant(b, a.wide)
    if a.wide != b.wide:
        a, b = (a, b.widened()) if a.wide else (a.widened(), b)
    return (b, a) if commutes and a.op == "constant" else (a, b)


def _make(op: str, *args: Value, bits: int | None = None, wide: bool | None = None) -> Value:
    works_wide = args[0].wide if wide is None else wide
    wide = works_wide and op not in _OPPOSITES
    if bits is None:
        bits = 1 if op in _OPPOSITES else QUAD if wide else LONG
    if not bits:
        return constant(0, wide)
    for argument in args:
        if argument.op != "constant":
            return Value(op, args, bits, wide)
    return constant(_evaluator(op, works_wide)(*(argument.number for argument in args)), wide)
