"""Writes values and accesses to memory as WebAssembly text."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from m68k_runner.cpu.jit.effect import Transfer
from m68k_runner.cpu.jit.memory import GUARDED, RAM, UNREADABLE, Layout
from m68k_runner.cpu.jit.values import Value, constant

RARELY = '(@metadata.code.branch_hint "\\00")'
_LOADS = {1: "i32.load8_u", 2: "i32.load16_u", 4: "i32.load"}
_STORES = {1: "i32.store8", 2: "i32.store16", 4: "i32.store"}


class Expressions:
    """Each method gives instructions. A value is computed once in a block, and kept in a local."""

    def __init__(self, layout: Layout) -> None:
        self.locals = {"$outside": "i32"}
        """Their types by name."""
        self._layout = layout
        self._known: dict[Value, str] = {}

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For code that does not always run: what it computes is forgotten afterwards."""
        count = len(self._known)
        yield
        while len(self._known) > count:
            self._known.popitem()

    def push(self, value: Value) -> str:
        """Leave a value on the stack."""
        if value.op == "constant":
            return f"i{64 if value.wide else 32}.const {value.number}"
        if value.op == "variable":
            return f"local.get $v{value.number}"
        if name := self._known.get(value):
            return f"local.get {name}"
        arguments = " ".join(map(self.push, value.args))
        kind = "" if value.op == "select" else "i64." if value.works_wide else "i32."
        return f"{arguments} {kind}{value.op} local.tee {self._local_for(value)}"

    def load(self, step: Transfer) -> str:
        """Read RAM."""
        place = self._place(step)
        return f"{place} {_LOADS[step.size]} offset={RAM} local.set {self._local_for(step.value)}"

    def store(self, step: Transfer) -> str:
        """Write RAM."""
        return f"{self._place(step)} {self.push(step.value)} {_STORES[step.size]} offset={RAM}"

    def check(self, steps: Sequence[Transfer]) -> str:
        """Branch to $stuck unless these accesses of one kind, all near each other, are harmless."""
        first, last = (pick(steps, key=_offset).address for pick in (min, max))
        ends = [first] if first is last else [first, last]
        is_ram = all(end.known is not None and self._layout.is_ram(end.number) for end in ends)
        if not steps[0].write:
            return "" if is_ram else f"{self._in_table(UNREADABLE, ends)} {RARELY} br_if $stuck"
        if is_ram:
            return f"{self._marks(steps, '')} {RARELY} br_if $stuck"
        guarded = self._in_table(GUARDED, ends)
        with self.aside():  # Outside RAM there are no marks, so look at one that is always set.
            instead = self._layout.space.read_only.start
            outside = f"{self._in_table(UNREADABLE, ends)} local.set $outside"
            marks = self._marks(steps, f"i32.const {instead} local.get $outside i32.eqz select")
        return f"{guarded} {RARELY} if {outside} {marks} br_if $stuck end"

    def _marks(self, steps: Sequence[Transfer], adjust: str) -> str:
        looks = (
            f"{self.push(step.address)} {adjust} {_LOADS[step.size]} offset={self._layout.marks}"
            for step in steps
        )
        return " ".join(looks) + " i32.or" * (len(steps) - 1)

    def _in_table(self, table: int, addresses: list[Value]) -> str:
        looks = (
            f"{self.push(address)} i32.const 16 i32.shr_u i32.load8_u offset={table}"
            for address in addresses
        )
        return " ".join(looks) + " i32.or" * (len(addresses) - 1)

    def _place(self, step: Transfer) -> str:
        base, offset = step.address.base_and_offset()
        return self.push(constant(self._layout.top - step.size - offset) - base)

    def _local_for(self, value: Value) -> str:
        name = self._known[value] = f"${'w' if value.wide else 't'}{len(self._known)}"
        self.locals[name] = "i64" if value.wide else "i32"
        return name


def neighbourhoods(steps: Sequence[Transfer]) -> dict[Transfer, list[Transfer]]:
    """Groups of accesses that one check can cover, each under its first."""
    groups: list[list[Transfer]] = []
    for step in steps:
        if groups and _are_near(groups[-1][-1], step):
            groups[-1].append(step)
        else:
            groups.append([step])
    return {group[0]: group for group in groups}


def _are_near(one: Transfer, other: Transfer) -> bool:
    same_base = one.address.base_and_offset()[0] is other.address.base_and_offset()[0]
    return one.write == other.write and same_base and abs(_offset(one) - _offset(other)) <= 4


def _offset(step: Transfer) -> int:
    return step.address.base_and_offset()[1]
