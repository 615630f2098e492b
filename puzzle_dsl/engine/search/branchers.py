"""The next decision: what has been most active in conflicts, for the size of its domain."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import count_bits, fill, filled
from puzzle_dsl.engine.core.store import ELSEWHERE, NO_WORD
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.paged import PagedNumber
from puzzle_dsl.engine.search.open_variables import NO_VARIABLE, OpenVariables
from puzzle_dsl.engine.search.polarity import Polarity

_LARGEST_SIZE: Final = 255
_UNKNOWN: Final = -1


def _size_weights(exponent: float) -> vec[float]:
    """By a domain's size: what its variable's activity is multiplied by."""
    return vec[float]([max(size, 1) ** -exponent for size in range(_LARGEST_SIZE + 1)])


_SMALLEST_FIRST: Final = _size_weights(5.0)
_SMALL_FIRST: Final = _size_weights(2.0)
_BALANCED: Final = _size_weights(1.5)
_ACTIVE_FIRST: Final = _size_weights(1.0)


class Brancher:
    def __init__(self) -> None:
        self.word: i64 = NO_WORD
        self.values: i64 = 0

    def decide(self, learns: bool) -> bool:
        """Set `word`, and the `values` to restrict it to. False if it has nothing to decide."""
        raise NotImplementedError


class ByVariable(Brancher):
    """The most active variable, at its saved value. Without learning, small domains count more."""

    def __init__(self, variables: OpenVariables, polarity: Polarity) -> None:
        super().__init__()
        self.store: Final = variables.store
        self.variables: Final = variables
        self.activity: Final = variables.activity
        self.polarity: Final = polarity

    def decide(self, learns: bool) -> bool:
        self.values = 0
        variable = self.best_variable(learns)
        if variable == NO_VARIABLE:
            variable = self.variables.first_of_last()
        if variable == NO_VARIABLE:
            return False
        self._decide_in(variable)
        return True

    def decision_on(self, variable: i64) -> tuple[int, int]:
        """The word and the values that it would decide, had it chosen this open variable."""
        self.values = 0
        self._decide_in(variable)
        return int(self.word), int(self.values)

    @final
    def _decide_in(self, variable: i64) -> None:
        self.word = self.variables.word_of[variable]
        if self.word == NO_WORD:
            self._decide_in_wide(self.variables.numbers[variable])
        else:
            self.values = self.polarity.pick(self.word, self.store.domain[self.word], self.values)

    def best_variable(self, learns: bool) -> i64:
        variables, weights = self.variables, _BALANCED if learns else _SMALLEST_FIRST
        best = variables.most_active_in_heap()
        best_score = -1.0 if best == NO_VARIABLE else self.score(best, weights[2])
        variables.set_fixed_aside()
        for at in range(variables.fixed_count, variables.scan_end()):
            variable = variables.order[at]
            size = min(variables.size_of(variable), i64(_LARGEST_SIZE))
            if (score := self.score(variable, weights[size])) > best_score:
                best, best_score = variable, score
        return best

    @final
    def score(self, variable: i64, weight: float) -> float:
        variables = self.variables
        if variables.word_of[variable] == NO_WORD and variable >= variables.declared_count:
            return 0.0  # a wide helper may have far more values than its inputs
        return self.activity.of_variable[variable] * weight

    def _decide_in_wide(self, number: Number) -> None:
        """Pick the most significant open digit, or an open page: the saved value's if possible."""
        not_a_value: i64 = ELSEWHERE if isinstance(number, PagedNumber) else 0
        for word in number.words:
            values = self.store.domain[word]
            is_saved = not_a_value != 0 and self.polarity.saved[word] & values & ~not_a_value != 0
            if values & (values - 1) and (self.word == NO_WORD or is_saved):
                self.word = word
        self.values = self.polarity.pick(self.word, self.store.domain[self.word] & ~not_a_value, 0)


@final
class ByValue(ByVariable):
    """The most active value. One with two places in a house counts as a domain of two."""

    def __init__(
        self, variables: OpenVariables, polarity: Polarity, houses: list[vec[i64]]
    ) -> None:
        super().__init__(variables, polarity)
        self.houses: Final = vec[vec[i64]](houses if is_on("two-places") else [])
        self.houses_of: Final = vec[vec[i64]]([vec[i64]()] * len(self.store.domain))  # by word
        for index in range(len(self.houses)):
            for cell in self.houses[index]:
                self.houses_of[cell] = append(self.houses_of[cell], index)
        self.twice_placed: Final = filled(len(self.houses), _UNKNOWN)  # by house: such values

    def best_variable(self, learns: bool) -> i64:
        variables, weights = self.variables, _ACTIVE_FIRST if learns else _SMALL_FIRST
        activity, domain = self.activity, self.store.domain
        best = variables.most_active_in_heap()
        best_score = -1.0 if best == NO_VARIABLE else activity.of_variable[best] * weights[2]
        best_values: i64 = 0
        variables.set_fixed_aside()
        for at in range(variables.fixed_count, variables.scan_end()):
            variable = variables.order[at]
            word = variables.word_of[variable]
            if word == NO_WORD:
                size = min(variables.numbers[variable].size(self.store), i64(_LARGEST_SIZE))
                if (score := self.score(variable, weights[size])) > best_score:
                    best, best_score, best_values = variable, score, i64(0)
                continue
            values, top = domain[word], activity.top[word]
            weight = weights[count_bits(values)]
            tie_break = 1e-6 * activity.of_variable[variable]
            if weight * (top + tie_break) > best_score:
                score = weight * (activity.highest_among(word, values) + tie_break)
                if score > best_score:
                    best, best_score, best_values = variable, score, values
        pair_weight = weights[2] * (1.0 if learns else 0.5)
        fill(self.twice_placed, _UNKNOWN)
        for at in range(variables.fixed_count, variables.scan_end()):
            word = variables.word_of[variables.order[at]]
            if word != NO_WORD and pair_weight * activity.top[word] > best_score:
                paired = self._twice_placed(word)
                if (score := pair_weight * activity.highest_among(word, paired)) > best_score:
                    best, best_score, best_values = variables.order[at], score, paired
        if best_values:
            self.values = activity.most_active(variables.word_of[best], best_values)
        return best

    def _twice_placed(self, word: i64) -> i64:
        """The word's values that have just two places in one of its houses."""
        domain, found = self.store.domain, i64(0)
        for house in self.houses_of[word]:
            if self.twice_placed[house] == _UNKNOWN:
                once, twice, thrice = i64(0), i64(0), i64(0)
                for cell in self.houses[house]:
                    values = domain[cell]
                    thrice |= twice & values
                    twice |= once & values
                    once |= values
                self.twice_placed[house] = twice ^ thrice
            found |= self.twice_placed[house]
        return found & domain[word]


@final
class BySweep(Brancher):
    """The last open declared variable, whatever the conflicts were about.

    What is learnt then speaks of the edge of the part that is done, and so serves every way to do
    that part, as the states of dynamic programming do.
    """

    def __init__(self, variables: OpenVariables, polarity: Polarity) -> None:
        super().__init__()
        self.store: Final = variables.store
        self.polarity: Final = polarity
        declared = variables.word_of[: variables.declared_count]
        self.words: Final = vec[i64]([word for word in declared if word != NO_WORD])
        self.era: i64 = -1
        self.left: i64 = 0  # in this era of the store, the words from here on are fixed

    def decide(self, learns: bool) -> bool:
        store = self.store
        if self.era != store.era:
            self.era, self.left = store.era, len(self.words)
        while self.left:
            self.word = self.words[self.left - 1]
            values = store.domain[self.word]
            if values & (values - 1):
                self.values = self.polarity.pick(self.word, values, 0)
                return True
            self.left -= 1
        return False
