"""Chooses what to translate in one go: all that can be reached from an address, within reason.

A short subroutine is copied into each caller. Its `rts` still takes its address from the stack, and
leaves the region unless that is the expected one.
"""

from dataclasses import dataclass, field
from typing import Protocol

from m68k_runner.cpu.jit.effect import Trap
from m68k_runner.cpu.jit.operands import Decoded
from m68k_runner.cpu.jit.semantics import affects_flow, effect_of
from m68k_runner.cpu.jit.semantics.flow import CALLS, RETURNS

_LARGEST = 800  # instructions; the time to compile grows faster than their number
_LARGEST_COPY = 100
_BRANCHES = "bcc", "dbcc"


class Code(Protocol):
    """The guest's memory, as the translator may use it."""

    patched: set[int]
    """Bytes of translated code that the guest has changed."""

    def instruction(self, address: int) -> Decoded | None:
        """None where there is nothing to translate."""

    def is_assembled(self, address: int) -> bool:
        """See `Host.is_assembled`."""

    def has_entry(self, address: int) -> bool:
        """Whether a translation can be entered here."""

    def is_restless(self, instruction: Decoded) -> bool:
        """Whether it changes so often that it had better be a region of its own."""


@dataclass(eq=False)
class Node:
    """One copy of an instruction. A way on that has no node leaves the region."""

    instruction: Decoded
    returns: tuple[int, ...]
    """The return addresses of the copied calls that lead here."""
    following: "Node | None" = None
    taken: "Node | None" = None
    goes_on: bool = True
    ways_in: int = 0


@dataclass
class Region:
    """The first entry is where it was asked for. The others follow calls of other regions."""

    entries: list[Node] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)


def explore(code: Code, first: Decoded) -> Region:
    """The region that starts with an instruction."""
    return _Explorer(code, first).region


class _Explorer:
    def __init__(self, code: Code, first: Decoded) -> None:
        self._code = code
        self._generated = not code.is_assembled(first.address)
        self._room = 1 if code.is_restless(first) else _LARGEST
        root = Node(first, ())
        self.region = Region([root], [root])
        self._seen: dict[object, Node] = {(first.address, (), None): root}
        self._weights: dict[int, int] = {}
        self._waiting = [root]
        while self._waiting:
            self._connect(self._waiting.pop())

    def _connect(self, node: Node) -> None:
        instruction, returns = node.instruction, node.returns
        target, node.goes_on = self._ways_on(instruction)
        if instruction.name in RETURNS and returns:
            node.taken = self._reach(node, returns[-1], returns[:-1])
        elif instruction.name in CALLS:
            if target and self._weight(target) <= min(_LARGEST_COPY, self._free // 2):
                node.taken = self._reach(node, target, (*returns, instruction.end))
            elif after := self._reach(node, instruction.end, returns):
                self.region.entries.append(after)
        elif target:
            node.taken = self._reach(node, target, returns)
        if node.goes_on:
            node.following = self._reach(node, instruction.end, returns)

    @property
    def _free(self) -> int:
        return self._room - len(self.region.nodes)

    def _reach(self, origin: Node, address: int, returns: tuple[int, ...]) -> Node | None:
        # Beyond a jump there may be a variable, which must not be taken for code.
        is_code = self._generated or self._code.is_assembled(address)
        if not is_code and affects_flow(origin.instruction):
            return None
        instruction = self._code.instruction(address)
        if instruction is None:
            return None
        # A branch is copied for each way to it, which puts it beside the comparison that it tests.
        way = origin.instruction.address if instruction.name in _BRANCHES else None
        node = self._seen.get((address, returns, way))
        if node is None:
            is_done = not returns and self._code.has_entry(address)
            if is_done or self._free <= 0 or self._code.is_restless(instruction):
                return None
            node = self._seen[address, returns, way] = Node(instruction, returns)
            self.region.nodes.append(node)
            self._waiting.append(node)
        node.ways_in += 1
        return node

    def _ways_on(self, instruction: Decoded) -> tuple[int | None, bool]:
        """The fixed target of a jump, unless the host must see that; and whether it may go on."""
        if not affects_flow(instruction):
            return None, True
        effect = effect_of(instruction, patched=self._code.patched)
        if (jump := effect.jump) is None:
            return None, not any(
                isinstance(step, Trap) and step.when.known for step in effect.steps
            )
        target = jump.target.known
        is_safe = target and (jump.is_branch or self._code.is_assembled(target))
        return target if is_safe and jump.when.known != 0 else None, not jump.when.known

    def _weight(self, routine: int) -> int:
        """How many instructions a copy has. Too many, if it is recursive or no code."""
        if routine not in self._weights:
            self._weights[routine] = _LARGEST
            if len(self._weights) < _LARGEST_COPY and self._code.instruction(routine):
                self._weights[routine] = self._count(routine)
        return self._weights[routine]

    def _count(self, routine: int) -> int:
        seen: set[int] = set()
        waiting, copies = [routine], 0
        while waiting and len(seen) <= _LARGEST_COPY:
            address = waiting.pop()
            if address in seen or not (instruction := self._code.instruction(address)):
                continue
            seen.add(address)
            target, goes_on = self._ways_on(instruction)
            if instruction.name in CALLS:
                is_own = target and self._code.instruction(target)
                copies += self._weight(target) if target and is_own else 0
                target, goes_on = None, True
            waiting += [target] if target else []
            waiting += [instruction.end] if goes_on else []
        return len(seen) + copies
