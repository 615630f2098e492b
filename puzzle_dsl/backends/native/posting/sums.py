"""The propagators for a linear constraint: the strongest that fits its form."""

from itertools import combinations
from typing import Final

from puzzle_dsl.backends.native.bits import ALL_BITS
from puzzle_dsl.backends.native.encoding import ALWAYS, WordLiteral, linear_propagators
from puzzle_dsl.backends.native.posting.base import as_bit_indexes, words_of
from puzzle_dsl.backends.native.posting.distincts import pages_of
from puzzle_dsl.backends.native.posting.implied import ImpliedPoster
from puzzle_dsl.backends.native.propagators.cage import Cage, sets_adding_up
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1, CountTrue
from puzzle_dsl.backends.native.propagators.less import Less
from puzzle_dsl.backends.native.propagators.pair import Pair, Relation
from puzzle_dsl.backends.native.propagators.same import Same
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import (
    Linear,
    Reified,
)

_MOST_SPELT_OUT: Final = 5  # flags


class SumPoster(ImpliedPoster):
    def _sum(self, linear: Linear, guard: WordLiteral) -> None:
        """It holds wherever the guard does."""
        if self._count(linear, guard):
            return
        if guard == ALWAYS and (
            (self.may_imply and self._small_sum(linear)) or self._linear_pair(linear)
        ):
            return
        if not self._cage(linear, guard):
            terms = self._numbers(linear.scope)
            for each in linear_propagators(
                linear.weights, terms, linear.relation, linear.bound, guard
            ):
                self._add(each)

    def _plain_words_of(self, linear: Linear) -> list[int]:
        """The words of a sum whose weights are all 1, or all -1; else none."""
        is_plain = set(linear.weights) in ({1}, {-1}) and linear.relation != "!="
        return self._naturals(linear.scope) if is_plain else []

    def _count(self, linear: Linear, guard: WordLiteral) -> bool:
        """A sum of flags, each added or subtracted."""
        weights = linear.weights
        for at, variable in enumerate(linear.scope):
            domain = self.domains[variable]
            if domain.low < 0 or domain.high > 1 or abs(weights[at]) != 1:
                return False
        literals = [
            (self.encoding.numbers[variable].words[0], IS_1 if weights[at] > 0 else IS_0)
            for at, variable in enumerate(linear.scope)
        ]
        count, most = len(literals), linear.bound + weights.count(-1)
        if linear.relation == "!=":
            return count <= _MOST_SPELT_OUT and self._spell_out(literals, most, guard)
        least = most if linear.relation == "==" else 0
        if most < 0 or least > count:
            self._clause([_opposite(guard)])
        elif least <= 0 and most == count - 1:
            self._clause([_opposite(each) for each in [*literals, guard]])
        elif least > 0 or most < count:
            self._add(CountTrue(literals, least, most, guard))
        if (
            guard == ALWAYS
            and least == most
            and abs(sum(weights)) == count
            and 3 * abs(linear.bound) <= count
        ):
            self.rare_ones.extend([word for word, _ in literals])
        return True

    def _spell_out(self, literals: list[WordLiteral], total: int, guard: WordLiteral) -> bool:
        """A clause against each way to have so many true."""
        for chosen in combinations(literals, total) if total >= 0 else []:
            own = [_opposite(each) if each in chosen else each for each in literals]
            self._clause([*own, _opposite(guard)])
        return True

    def _same(self, reified: Reified) -> bool:
        linear = reified.linear
        if linear.relation == "<=" or linear.bound != 0 or sorted(linear.weights) != [-1, 1]:
            return False
        first, second = [pages_of(number) for number in self._numbers(linear.scope)]
        if not first or not second or first[0].layout is not second[0].layout:
            return False
        flag = self.encoding.numbers[reified.flag].words[0]
        if linear.relation == "!=":
            opposite, flag = flag, self.encoding.add_flag(2)
            for value in (IS_0, IS_1):
                self.encoding.add_clause([(flag, value), (opposite, value)])
        self._add(Same(flag, words_of(first), words_of(second)))
        return True

    def _cage(self, linear: Linear, guard: WordLiteral) -> bool:
        words = self._plain_words_of(linear) if linear.relation == "==" else []
        if len(words) < 2 or not self.differ(linear.scope):
            return False
        total = linear.weights[0] * linear.bound
        sets = sets_adding_up(self._values_of(linear.scope), len(words), total)
        if sets is not None:
            self._add(Cage(words, sets, guard))
        return sets is not None

    def _linear_pair(self, linear: Linear) -> bool:
        smalls = self._smalls(linear.scope) if len(linear.scope) == 2 else []
        if not smalls:
            return False
        first, second = smalls
        weight, other_weight = linear.weights
        is_plain_difference = linear.bound == 0 and weight == -other_weight
        if linear.relation == "!=" and is_plain_difference and first.layout is second.layout:
            self._keep_distinct(words_of(smalls))
            if self._selector == NO_WORD:
                self._differing.append((linear.scope[0], linear.scope[1]))
            return True
        is_comparison = linear.relation == "<=" and weight == -other_weight and abs(weight) == 1
        if is_comparison and first.layout.is_contiguous and second.layout.is_contiguous:
            lower, upper = (first, second) if weight > 0 else (second, first)
            gap = lower.layout.first - upper.layout.first - linear.bound
            self._add(Less(lower.word, upper.word, gap))
            return True
        left, right = self.domains[linear.scope[0]], self.domains[linear.scope[1]]
        differ = self.differ(linear.scope)
        key = (weight, other_weight, linear.relation, linear.bound, left.spans, right.spans, differ)
        if key not in self._relations:
            rows = [
                [a, b]
                for a in left.values()
                for b in right.values()
                if linear.accepts(weight * a + other_weight * b) and not (differ and a == b)
            ]
            self._relations[key] = Relation(as_bit_indexes(rows, smalls))
        self._add(Pair(first.word, second.word, self._relations[key]))
        return True


def _opposite(literal: WordLiteral) -> WordLiteral:
    return literal[0], ALL_BITS & ~literal[1]
