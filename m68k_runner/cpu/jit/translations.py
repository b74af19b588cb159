"""Keeps translations in step with code that changes.

The bytes that a translation was made from are marked, so a write to them comes to the interpreter,
and from there to `note_write`. Then:

- A changed operand, such as an immediate or a displacement, is from then on read from memory.
- The old translation is put aside, and comes back if its bytes do.
- An instruction that keeps changing otherwise gets a translation to itself.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from m68k_runner.cpu.interface import HOST_CALL
from m68k_runner.cpu.jit.blocks import Graph, Work
from m68k_runner.cpu.jit.decoder import decode
from m68k_runner.cpu.jit.emitter import emit
from m68k_runner.cpu.jit.memory import Layout
from m68k_runner.cpu.jit.operands import Decoded
from m68k_runner.cpu.jit.regions import explore
from m68k_runner.cpu.jit.runtime import CAPACITY, LABELS, Runtime

EMPTY = 8
"""So many zero bytes are not worth translating."""
_RESTLESS = 2  # changes


class Unmapped(Exception):
    """An access to where nothing answers, or a write to where none is allowed."""

    def __init__(self, address: int, write: bool = False) -> None:
        self.address, self.write = address, write


@dataclass(eq=False)
class _Translation:
    entries: dict[int, int]
    """The values for `Memory.entries`, by address."""
    source: dict[range, bytes]
    addresses: frozenset[int]


class Translations:
    """Owns the runtime, and is the `regions.Code`."""

    def __init__(self, layout: Layout, is_assembled: Callable[[int], bool]) -> None:
        self.runtime = Runtime(layout)
        self.memory = self.runtime.memory
        self.is_assembled = is_assembled
        self.patched: set[int] = set()
        self.made = self.dropped = 0
        """Instructions that were translated, and those that were dropped again."""
        self._layout = layout
        self._changes: Counter[int] = Counter()
        self._decoded: dict[int, Decoded] = {}
        self._users: defaultdict[int, list[_Translation]] = defaultdict(list)
        self._shelf: defaultdict[int, list[_Translation]] = defaultdict(list)

    def decode(self, address: int) -> Decoded:
        """The instruction that is there now. It stays the same object while its bytes stay."""
        known = self._decoded.get(address)
        if known is None or self.memory.read(address, len(known.code)) != known.code:
            known = self._decoded[address] = decode(self._fetch, address)
        return known

    def instruction(self, address: int) -> Decoded | None:
        """See `Code.instruction`."""
        if address & 1 or not self._layout.is_ram(address):
            return None
        if not self.memory.load(address, EMPTY) or self.memory.load(address, 2) == HOST_CALL:
            return None
        try:
            return self.decode(address)
        except Unmapped:
            return None

    def has_entry(self, address: int) -> bool:
        """See `Code.has_entry`."""
        return (
            not address & 1 and address < self._layout.top and self.memory.entries[address >> 1] > 0
        )

    def is_restless(self, instruction: Decoded) -> bool:
        """See `Code.is_restless`."""
        span = range(instruction.address, instruction.end)
        return bool(self._changes) and any(self._changes[at] > _RESTLESS for at in span)

    def provide(self, address: int) -> bool:
        """See that there is an entry at an address. False if there is nothing to translate."""
        if self.has_entry(address):
            return True
        for old in self._shelf.get(address, ()):
            if all(self.memory.read(at.start, len(at)) == code for at, code in old.source.items()):
                self._install(old)
                return True
        first = self.instruction(address)
        if first:
            self._install(self._translate(first))
        return first is not None

    def note_write(self, address: int, data: bytes) -> None:
        """Call this before a write that may hit code."""
        if not self.memory.is_marked(address, len(data)):
            return
        old = self.memory.read(address, len(data))
        for at, before, after in zip(range(address, address + len(data)), old, data, strict=True):
            if before != after and self._users.get(at):
                self.patched.add(at)
                self._changes[at] += 1
                for translation in list(self._users[at]):
                    self._drop(translation)

    def _fetch(self, address: int) -> int:
        if not self._layout.is_ram(address):
            raise Unmapped(address)
        return self.memory.load(address, 2)

    def _translate(self, first: Decoded) -> _Translation:
        if self.runtime.functions == CAPACITY:
            self._start_afresh()
        region = explore(self, first)
        graph = Graph(region, self.patched)
        function = emit(graph, self._layout)
        number = self.runtime.add(function.text)
        self.made += len(region.nodes)
        entries = {
            at: number * LABELS + label for label, at in reversed([*enumerate(function.entries)])
        }
        addresses = frozenset(_fixed_bytes(graph))
        source = {span: self.memory.read(span.start, len(span)) for span in _spans(addresses)}
        translation = _Translation(entries, source, addresses)
        for address in entries:
            self._shelf[address].append(translation)
        return translation

    def _install(self, translation: _Translation) -> None:
        for address, entry in translation.entries.items():
            if not self.has_entry(address):
                self.memory.entries[address >> 1] = entry
        for address in translation.addresses:
            if translation not in self._users[address]:
                self._users[address].append(translation)
        for span in translation.source:
            self.memory.mark(span, True)

    def _drop(self, translation: _Translation) -> None:
        self.dropped += 1
        for address, entry in translation.entries.items():
            if self.memory.entries[address >> 1] == entry:
                self.memory.entries[address >> 1] = 0
        for address in translation.addresses:
            self._users[address].remove(translation)
        for span in _spans(at for at in translation.addresses if not self._users[at]):
            self.memory.mark(span, False)
        self.memory.mark(self._layout.space.read_only, True)

    def _start_afresh(self) -> None:
        old, self.runtime = self.runtime, Runtime(self._layout)
        self.memory = self.runtime.memory
        self.memory.state[:] = old.memory.state
        for region in self._layout.space.ram:
            self.memory.write(region.start, old.memory.read(region.start, len(region)))
        old.close()
        self._users.clear()
        self._shelf.clear()


def _fixed_bytes(graph: Graph) -> Iterator[int]:
    for block in graph.blocks:
        for event in block.events:
            if isinstance(event, Work):
                instruction, unfixed = event.effect.instruction, event.effect.unfixed
                yield from set(range(instruction.address, instruction.end)) - unfixed


def _spans(addresses: Iterable[int]) -> Iterator[range]:
    """Runs of addresses in a row."""
    members = set(addresses)
    starts = sorted(address for address in members if address - 1 not in members)
    stops = sorted(address + 1 for address in members if address + 1 not in members)
    return map(range, starts, stops)
