"""The propagators for a linear constraint: the strongest that fits its form."""

from puzzle_dsl.backends.native.encoding import ALWAYS, WordLiteral, linear_propagators
from puzzle_dsl.backends.native.posting.base import as_bit_indexes, words_of
from puzzle_dsl.backends.native.posting.implied import ImpliedPoster
from puzzle_dsl.backends.native.propagators.cage import Cage, sets_adding_up
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1, CountOnes
from puzzle_dsl.backends.native.propagators.less import Less
from puzzle_dsl.backends.native.propagators.pair import Pair, Relation
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import (
    Linear,
)


class SumPoster(ImpliedPoster):
    def _sum(self, linear: Linear, guard: WordLiteral) -> None:
        """It holds wherever the guard does."""
        if guard == ALWAYS and (
            self._count(linear)
            or (self.may_imply and self._small_sum(linear))
            or self._linear_pair(linear)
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

    def _count(self, linear: Linear) -> bool:
        words = self._plain_words_of(linear)
        if not words or self._values_of(linear.scope) > IS_0 | IS_1:
            return False
        sign, is_exact = linear.weights[0], linear.relation == "=="
        least = sign * linear.bound if is_exact or sign < 0 else 0
        most = sign * linear.bound if is_exact or sign > 0 else len(words)
        if least <= 0 and most == len(words) - 1:
            self._clause([(word, IS_0) for word in words])
        else:
            self._add(CountOnes(words, least, most))
        if is_exact and 3 * most <= len(words):
            self.rare_ones.extend(words)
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
