"""Cuts a region into blocks, each with one way in, and follows the variables through them."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from m68k_runner.cpu.jit.effect import YES, Effect
from m68k_runner.cpu.jit.memory import BRANCHED, JUMPED
from m68k_runner.cpu.jit.regions import Node, Region
from m68k_runner.cpu.jit.semantics import effect_of
from m68k_runner.cpu.jit.semantics.flow import RETURNS
from m68k_runner.cpu.jit.state import VARIABLES, changed
from m68k_runner.cpu.jit.values import Value, constant

_LONGEST = 64  # instructions, which bounds the depth of an expression


class Moment(NamedTuple):
    """The CPU at some point of a block, in terms of its variables at the start."""

    variables: Sequence[Value]
    changed: int
    cycles: int

    @classmethod
    def of(cls, variables: Sequence[Value], cycles: int) -> "Moment":
        """Work out which have changed."""
        return cls(variables, changed(variables), cycles)


class Work(NamedTuple):
    """An instruction, without its jump."""

    before: Moment
    effect: Effect


class Edge(NamedTuple):
    """A way out of a block."""

    when: Value
    moment: Moment
    target: "Block | None"
    """None leaves the region."""
    address: Value
    exit: int
    """See `memory.EXIT`."""
    is_surprise: bool
    """An `rts` that does not go back to its copied call."""


@dataclass(eq=False)
class Block:
    """Its last event is an edge that is always taken, or a trap."""

    address: int
    number: int
    events: list[Work | Edge] = field(default_factory=list)
    needs_locals: int = 0
    """The variables that must be in locals on the way in."""
    needs_saved: int = 0
    """Those that must be in memory."""
    carried: int = 0
    """Those that stay out of memory although they might be wanted, and are saved on leaving."""
    parked: int = 0
    """Those that are only in memory, because the block's loop has no use for them."""

    @property
    def edges(self) -> list[Edge]:
        """Its ways out."""
        return [event for event in self.events if isinstance(event, Edge)]

    @property
    def successors(self) -> "list[Block]":
        """Where they lead."""
        return [edge.target for edge in self.edges if edge.target]


class Graph:
    """A region's blocks."""

    def __init__(self, region: Region, patched: Container[int]) -> None:
        self._patched = patched
        self._starts: dict[Node, Block] = {}
        self._waiting: list[Node] = []
        self.entries = [self._block_at(node) for node in region.entries]
        while self._waiting:
            self._trace(self._waiting.pop())
        self.blocks = list(self._starts.values())

    def _block_at(self, node: Node) -> Block:
        if node not in self._starts:
            self._starts[node] = Block(node.instruction.address, len(self._starts))
            self._waiting.append(node)
        return self._starts[node]

    def _trace(self, node: Node) -> None:
        events, moment = self._starts[node].events, Moment.of(VARIABLES, 0)

        def edge(when: Value, to: Node | None, address: Value, at: Moment, how: int) -> None:
            target = self._block_at(to) if to else None
            surprise = node.instruction.name in RETURNS and when is not YES
            events.append(Edge(when, at, target, address, node.instruction.address + how, surprise))

        while True:
            effect = effect_of(node.instruction, moment.variables, self._patched)
            events.append(Work(moment, effect))
            moment = Moment.of(effect.variables, moment.cycles + effect.cycles)
            onward, address, how = node.following, constant(node.instruction.end), BRANCHED
            ends_a_loop = False
            if jump := effect.jump:
                kind = BRANCHED if jump.is_branch else JUMPED
                taken = Moment.of(jump.variables, moment.cycles)
                if node.goes_on:
                    edge(jump.when, node.taken, jump.target, taken, kind)
                    ends_a_loop = 0 < (jump.target.known or 0) <= node.instruction.address
                else:
                    onward, address, moment, how = node.taken, jump.target, taken, kind
                    if onward and node.instruction.name in RETURNS:
                        edge(
                            address.differs(onward.instruction.address), None, address, taken, kind
                        )
            elif not node.goes_on:
                return
            is_full = ends_a_loop or len(events) > _LONGEST
            if not onward or onward.ways_in > 1 or onward in self._starts or is_full:
                edge(YES, onward, address, moment, how)
                return
            node = onward
