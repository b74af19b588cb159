"""Searches for the strong method's best settings, within the time that unpacking may take.

The effort is counted in work and never in seconds, so the same input always gives the same file.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from m68k_runner.export.packing.coding.parser import FORBIDDEN
from m68k_runner.export.packing.coding.tables import BIT
from m68k_runner.export.packing.model import Changes, Model
from m68k_runner.export.packing.payload import Payload
from m68k_runner.export.packing.strong import Strong

if TYPE_CHECKING:
    from m68k_runner.export.packing.coding.parser import Parser

Report = Callable[[float], None]
"""Something that is told what share of the work is done."""


def part(report: Report, start: float, end: float) -> Report:
    """Give the report for one part of the work."""
    return lambda share: report(start + share * (end - start))


class _Effort(NamedTuple):
    work: int
    fewest_tries: int
    most_tries: int
    tolerance: float
    """By how many bytes a model may be worse at the start."""


_FIRST_LOOK = _Effort(16_000_000, 8, 60, 0)
_ROUND, _ROUNDS = _Effort(300_000_000, 30, 2_000, 3), 3
_FEWEST_CONTEXTS_ALONE = 2  # with fewer, matches are always better
_LITERAL_FACTORS = 1.0, 0.92, 0.85, 0.8, 0.75, 0.7, 0.62, 0.52
_UNUSABLE = FORBIDDEN // (8 * BIT)  # the size with a model whose guesses cannot be written down
_PARSES, _THOROUGH_PARSES = 2, 6


class _Climb:
    """Tries changes to the model, and keeps the best that it has seen."""

    def __init__(self, coder: Strong, cycles: float, start: Model) -> None:
        self.coder, self._cycles = coder, cycles
        self.model = start.with_at_most(coder.most_contexts(cycles))
        self.size = coder.size(self.model)
        self._changes = Changes(self.model, has_matches=coder.has_matches)

    def go(self, effort: _Effort, report: Report = lambda _: None) -> None:
        """Anneal: at first it also goes on from slightly worse models, to get out of dead ends."""
        changes, most_contexts = self._changes, self.coder.most_contexts(self._cycles)
        changes.model, present, work, tries = self.model, self.size, 0, 0
        while True:
            done = max(work / effort.work, tries / effort.most_tries)
            if (done := min(done, tries / effort.fewest_tries)) >= 1:
                return
            report(done)
            model = changes.next(most_contexts)
            size = self.coder.size(model)
            if size < present + effort.tolerance * (1 - done) * changes.random():
                changes.model, present = model, size
            if size < self.size:
                self.model, self.size = model, size
            work, tries = work + self.coder.work(model), tries + 1

    def finish(self, report: Report) -> None:
        """Improve the model and the matches in turn."""
        for number in range(_ROUNDS):
            if number:
                self.parse_again(patience=4)
            self.go(_ROUND, part(report, number / _ROUNDS, (number + 1) / _ROUNDS))

    def parse_again(self, patience: int) -> None:
        """The mixer makes literals cheaper, so that fewer matches pay. That takes more time."""
        if not self.coder.has_matches:
            return
        kept, failures = self.coder.matches, 0
        for factor in _LITERAL_FACTORS:
            self.coder.parse(factor)
            model = self.model.with_at_most(self.coder.most_contexts(self._cycles))
            if model.contexts and (size := self.coder.size(model)) < self.size:
                self.model, self.size, kept = model, size, self.coder.matches
            elif (failures := failures + 1) == patience:
                break
        self.coder.matches = kept


def search(
    parser: "Parser", table_bytes: int, cycles: float, report: Report | None
) -> list[Payload]:
    """Give one payload that needs no table, and one with the best mixer if there is time for any.

    With nothing to report to, this takes only a first look. A full search goes on from there.
    """
    with_matches = Strong(parser, table_bytes, has_matches=True)
    for _ in range(_THOROUGH_PARSES if report else _PARSES):
        with_matches.parse()
    plain = min((Model((), node_rate=rate) for rate in range(3, 8)), key=with_matches.size)
    payloads = [with_matches.payload(plain)]

    alone = Strong(parser, table_bytes, has_matches=False)
    coders = [alone] if alone.most_contexts(cycles) >= _FEWEST_CONTEXTS_ALONE else []
    coders += [with_matches] if with_matches.most_contexts(cycles) else []
    start = Model(node_rate=plain.node_rate)
    climbs = [_Climb(coder, cycles, start) for coder in coders if table_bytes]
    for climb in climbs:
        climb.go(_FIRST_LOOK)
        climb.parse_again(patience=2)
    if best := min(climbs, key=lambda climb: climb.size, default=None):
        if report:
            best.finish(report)
        if best.size < _UNUSABLE:
            payloads.append(best.coder.payload(best.model))
    return payloads
