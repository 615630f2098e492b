"""The sets of values that are left to different words of which every two are related."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import (
    WORD_BITS,
    bit,
    count_bits,
    filled,
    highest_index,
    lowest_index,
)
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.propagators.pair import Pair

_MOST_TRIALS: Final = 2000


@final
class PairRelations:
    def __init__(self, propagators: list[Propagator]) -> None:
        self.relations: Final[dict[tuple[int, int], Pair]] = {}  # the lower word comes first
        for each in propagators:
            if isinstance(each, Pair):
                first, second = int(each.first), int(each.second)
                self.relations[min(first, second), max(first, second)] = each

    def value_sets(self, words: list[int], values: i64) -> list[int] | None:
        """The sets of values for words of one layout. None if a pair is unrelated, or over 62."""
        partners = filled(WORD_BITS, 0)  # by value: those that may stand with it somewhere
        for i, word in enumerate(words):
            for other in words[:i]:
                pair = self.relations.get((min(word, other), max(word, other)))
                if pair is None:
                    return None
                for value in range(highest_index(values) + 1):
                    partners[value] |= pair.forward[value] | pair.backward[value]
        sets: list[int] = []
        # A stack of the values chosen, and those that fit. Each step takes one value out of those.
        chosen, fitting, top = filled(WORD_BITS + 2, 0), filled(WORD_BITS + 2, values), i64(0)
        for _ in range(i64(_MOST_TRIALS)):
            if top < 0 or len(sets) > WORD_BITS:
                return sets if len(sets) <= WORD_BITS else None
            if count_bits(chosen[top]) == len(words):
                sets.append(chosen[top])
                top -= 1
            elif count_bits(chosen[top] | fitting[top]) < len(words):
                top -= 1
            else:
                value = lowest_index(fitting[top])
                fitting[top] ^= bit(value)
                chosen[top + 1] = chosen[top] | bit(value)
                fitting[top + 1] = fitting[top] & partners[value]
                top += 1
        return None
