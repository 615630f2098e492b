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
        self.relations: Final[dict[tuple[int, int], Pair]] = {}
        for each in propagators:
            if isinstance(each, Pair):
                self.relations[min(each.words), max(each.words)] = each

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
        waiting: list[tuple[i64, i64]] = [(0, values)]  # the values chosen, and those that fit
        for _ in range(_MOST_TRIALS):
            if not waiting:
                return sets if len(sets) <= WORD_BITS else None
            chosen, fitting = waiting.pop()
            if count_bits(chosen) == len(words):
                sets.append(chosen)
            elif count_bits(chosen | fitting) >= len(words):
                value = lowest_index(fitting)
                waiting.append((chosen, fitting ^ bit(value)))
                waiting.append((chosen | bit(value), (fitting ^ bit(value)) & partners[value]))
        return None
