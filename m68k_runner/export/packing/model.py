"""The strong method's settings for one file, and the changes that the search tries on them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

_ALL = (1 << 32) - 1
# A context has a 1 for each bit that it looks at: 8 of the present byte, and 24 before them.
# The first are for 68k code, whose opcodes have fields of 4, 3, 3, 3 and 3 bits.
_LIKELY = (
    *(0x000000FF, 0x0000F1BF, 0x00FF00FF, 0x0000FFFF, 0x0030FFF8, 0x00F0F0FF, 0x00003FF8),
    *(0x00FFFFFF, 0xFF00FFFF, 0xFF0000FF, 0xFFFFFFFF, 0x0000F0FF, 0x00F000FF, 0x00F1C0C0),
    *(0xF0F0F0F0, 0xFF00FF00, 0x000000F0, 0x0000FF00, 0x00FCFCFF, 0xC0C0C0FF),
)
_WITH_THE_MATCH = 0xFF0000FF, 0xF80000F8
_FIRST_CONTEXTS = 5
_SHIFTS, _NODE_RATES, _BOOSTS = range(1, 9), range(2, 10), range(0, 2048)
_MASK_BYTES, _BOOST_BYTES, _MATCH_BYTES = 4, 8, 16  # what they add to the unpacker


@dataclass(frozen=True)
class Model:
    """asm/unpack/mixer.i and matches.i explain the fields."""

    contexts: tuple[int, ...] = _LIKELY[:_FIRST_CONTEXTS]
    divisor: int = 0xF100
    rate: int = 3
    decay: int = 4
    boost: int = 512
    node_rate: int = 4
    sees_the_match: bool = False

    @property
    def extra_bytes(self) -> int:
        """The bytes that it takes in the file."""
        options = _BOOST_BYTES * bool(self.boost) + _MATCH_BYTES * self.sees_the_match
        return _MASK_BYTES * len(self.contexts) + options * bool(self.contexts)

    @property
    def ignored(self) -> list[int]:
        """The contexts as the unpacker has them."""
        return [context ^ _ALL for context in self.contexts]

    @property
    def is_possible(self) -> bool:
        """Whether the unpacker's instructions can hold these numbers."""
        shifts_fit = self.rate in _SHIFTS and self.decay in _SHIFTS
        return shifts_fit and self.boost in _BOOSTS and self.node_rate in _NODE_RATES

    def with_at_most(self, count: int) -> "Model":
        """Drop the last contexts."""
        return replace(self, contexts=self.contexts[:count])


class Changes:
    """An endless series of changes to `model`: first the likely ones, and then random ones."""

    def __init__(self, model: Model, *, has_matches: bool) -> None:
        self.model, self._has_matches = model, has_matches
        self.random = Random(0).random  # only this one is the same in every version of Python
        self._likely = self._likely_changes()

    def next(self, most_contexts: int) -> Model:
        """Give a model that is a little different, and has at least one context."""
        while True:
            changed = next(self._likely, None) or self._random_change()
            if len(changed.contexts) > most_contexts:
                changed = _without(changed, self._below(most_contexts))
            if changed.contexts and changed.is_possible and changed != self.model:
                return changed

    def _likely_changes(self) -> Iterator[Model]:
        for contexts in _LIKELY[:10], _LIKELY[10:], ():
            for number in range(12):
                yield self._tuned(number // 2, 1 - number % 2 * 2)
            for context in _WITH_THE_MATCH * self._has_matches:
                yield replace(_with(self.model, context), sees_the_match=True)
            for context in contexts:
                if context not in self.model.contexts:
                    yield _with(self.model, context)
            for index in reversed(range(len(self.model.contexts))):
                yield _without(self.model, index)

    def _tuned(self, setting: int, step: int) -> Model:
        model = self.model
        halved_or_doubled = model.boost // 2 if step > 0 else 2 * model.boost
        return (
            replace(model, rate=model.rate + step, boost=halved_or_doubled),
            replace(model, decay=model.decay + step),
            replace(model, rate=model.rate - step, decay=model.decay + step),
            replace(model, boost=model.boost * (3 + step) // 3 + 16 * step),
            replace(model, boost=0, rate=model.rate - 1, decay=model.decay + 1 + (step > 0)),
            replace(model, node_rate=model.node_rate + step),
        )[setting]

    def _random_change(self) -> Model:
        model, dice = self.model, self._below(100)
        contexts, index = list(model.contexts), self._below(len(model.contexts))
        if dice < 6:
            return self._tuned(self._below(6), 1 - 2 * self._below(2))
        if dice < 8:
            return replace(model, divisor=0xE000 | self._below(8) << 10 | self._below(2) << 8)
        if dice < 11:
            return _without(model, index)
        if dice < 24:
            pool = contexts if dice < 18 else _LIKELY
            contexts.append(pool[self._below(len(pool))])
            index = -1
        first, width = self._below(32), 1 + self._below(2) * self._below(8)
        field = (1 << width) - 1 << first & _ALL
        contexts[index] = contexts[index] & ~field | (0 if contexts[index] >> first & 1 else field)
        return replace(model, contexts=tuple(contexts))

    def _below(self, limit: int) -> int:
        return int(self.random() * limit)


def _with(model: Model, context: int) -> Model:
    return replace(model, contexts=(*model.contexts, context))


def _without(model: Model, index: int) -> Model:
    return replace(model, contexts=model.contexts[:index] + model.contexts[index + 1 :])
