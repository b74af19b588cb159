"""Arranges blocks as nested loops, since WebAssembly has no goto.

In each list of parts, every edge leads forwards, or back to the head of a loop around it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from m68k_runner.cpu.jit.blocks import Block


@dataclass(eq=False)
class Loop:
    """Blocks that can all reach each other."""

    head: Block
    parts: "list[Block | Loop]"
    members: set[Block]


def nest(blocks: Sequence[Block], head: Block | None = None) -> list[Block | Loop]:
    """Find the loops among some blocks, without the edges to `head`. This is Kosaraju's method."""
    inside = set(blocks)
    onward = {
        block: [to for to in block.successors if to in inside and to is not head]
        for block in blocks
    }
    backward: dict[Block, list[Block]] = {block: [] for block in blocks}
    for block, targets in onward.items():
        for target in targets:
            backward[target].append(block)

    parts: list[Block | Loop] = []
    taken: set[Block] = set()
    for first in reversed(list(_depth_first(blocks, onward.__getitem__, set()))):
        members = set(_depth_first([first], backward.__getitem__, taken))
        if len(members) > 1 or (members and first in onward[first]):
            others = [block for block in blocks if block in members and block is not first]
            parts.append(Loop(first, nest([first, *others], first), members))
        elif members:
            parts.append(first)
    return parts


def all_loops(parts: Iterable[Block | Loop]) -> Iterator[Loop]:
    """At any depth."""
    for part in parts:
        if isinstance(part, Loop):
            yield part
            yield from all_loops(part.parts)


def _depth_first(
    starts: Iterable[Block], neighbours: Callable[[Block], list[Block]], seen: set[Block]
) -> Iterator[Block]:
    """Each block not yet seen, after all that it leads to."""
    path: list[Block] = []
    ways = [iter(starts)]
    while ways:
        if block := next((block for block in ways[-1] if block not in seen), None):
            seen.add(block)
            path.append(block)
            ways.append(iter(neighbours(block)))
        else:
            ways.pop()
            if path:
                yield path.pop()
