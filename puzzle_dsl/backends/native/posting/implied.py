"""Stronger propagators and implied constraints, for a search that need not name its rules."""

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import WORD_BITS, bit, count_bits
from puzzle_dsl.backends.native.inference.crossings import SetGroup, confinements
from puzzle_dsl.backends.native.inference.equations import Equation, EquationFinder
from puzzle_dsl.backends.native.inference.pairs import PairRelations
from puzzle_dsl.backends.native.posting.distincts import DistinctPoster
from puzzle_dsl.backends.native.propagators.cage import sets_adding_up
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1
from puzzle_dsl.backends.native.propagators.grouped_sum import UNBOUNDED, GroupedSum
from puzzle_dsl.backends.native.propagators.value_sets import ValueSets
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import Linear

_MOST_SETS_OF_TWO: Final = 10  # with more, the relation says all that is worth saying
_LARGEST_WEIGHT: Final = 1 << 20  # so that no sum comes near UNBOUNDED


class ImpliedPoster(DistinctPoster):
    def _small_sum(self, linear: Linear) -> bool:
        """Post a sum of small natural numbers with what is known of their differences."""
        words = self._naturals(linear.scope) if 1 < len(linear.scope) <= WORD_BITS else []
        is_modest = max(map(abs, linear.weights), default=0) <= _LARGEST_WEIGHT
        if not words or not is_modest or abs(linear.bound) >= UNBOUNDED or linear.relation == "!=":
            return False
        by_weight: dict[int, list[int]] = {}
        for word, weight in zip(words, linear.weights, strict=True):
            by_weight.setdefault(weight, []).append(word)
        if linear.relation == "==" and set(by_weight) in ({1}, {-1}):
            selectors = [] if self._selector == NO_WORD else [int(self._selector)]
            self._sums.append(Equation(words, [], linear.weights[0] * linear.bound, selectors))
            self._equation(self._sums[-1])
        elif len(words) > 2:
            least = linear.bound if linear.relation == "==" else -UNBOUNDED
            self._grouped_sum(by_weight, least, linear.bound)
        else:
            return False
        return True

    def _equation(self, equation: Equation) -> None:
        words, total = equation.added, equation.total
        if not words:
            words, total = equation.subtracted, -total
        if equation.size() <= 1:
            self._clause([(word, 1 << total) for word in words if 0 <= total < WORD_BITS])
            return
        if len(words) == equation.size() and len(self.differences().partition(words)) == 1:
            sets = sets_adding_up(self._offered(words), len(words), total)
            if sets is not None and len(sets) <= WORD_BITS:
                self._value_sets(words, sets)
                return
        by_weight = {1: equation.added, -1: equation.subtracted}
        self._grouped_sum(by_weight, equation.total, equation.total)

    def _grouped_sum(self, by_weight: dict[int, list[int]], least: int, most: int) -> None:
        groups: list[list[int]] = []
        weights: list[int] = []
        for weight, words in by_weight.items():
            own = self.differences().partition(words) if words else []
            groups += own
            weights += [weight] * len(own)
        self._add(GroupedSum(groups, weights, least, most))

    def _value_sets(self, words: list[int], sets: list[int]) -> None:
        if not sets:
            self._clause([])
            return
        choice = self._choice_of(len(sets))
        self._add(ValueSets(words, sets, choice, self.differences().onlookers(words)))
        if self._selector == NO_WORD:
            self._set_groups.append(SetGroup(words, choice, sets))

    def _choice_of(self, count: int) -> int:
        choice = self.encoding.add_flag(count)
        if self._selector != NO_WORD:
            # While the selector is off, the choice must not float and repeat a solution.
            self.encoding.add_clause([(self._selector, IS_1), (choice, 1)])
        return choice

    def _offered(self, words: list[int]) -> i64:
        values: i64 = 0
        for word in words:
            values |= self.encoding.store.domain[word]
        return values

    def post_implied(self) -> None:
        """Call last. Each implied constraint holds only while those that it came from do."""
        if not self.may_imply:
            return
        self._post_sets_of_pairs()
        houses = self._houses() if self._sums or self._set_groups else []
        if self._sums:
            finder = EquationFinder(self.encoding.store.domain, self.differences())
            for equation in finder.implied(houses, self._sums):
                self._poll()
                self._selector = self._all_on(sorted(set(equation.selectors)))
                self._equation(equation)
            self._selector = NO_WORD
        words = [house.added for house in houses]
        for each in confinements(words, self._set_groups, len(self.encoding.store.domain)):
            self._add(each)

    def _post_sets_of_pairs(self) -> None:
        """Different values of which every two are related, as on a renban, form few sets."""
        related = PairRelations(self.encoding.propagators)
        if not related.relations:
            return
        groups = [[int(word) for word in group] for group in self.encoding.peer_groups]
        groups = [words for words in groups if 2 < len(words) <= WORD_BITS]
        covered: set[tuple[int, int]] = set()
        for words in groups + [list(pair) for pair in related.relations]:
            self._poll()
            if len(words) == 2 and (
                (words[0], words[1]) in covered or len(self.differences().partition(words)) > 1
            ):
                continue
            sets = related.value_sets(words, self._offered(words))
            if sets is not None and (len(words) > 2 or len(sets) <= _MOST_SETS_OF_TWO):
                self._value_sets(words, sets)
                covered.update([(a, b) for a in words for b in words])

    def _houses(self) -> list[Equation]:
        houses: list[Equation] = []
        for distinct in self.distincts:
            words = self._naturals(distinct.scope) if distinct.is_plain else []
            values = self._offered(words)
            if words and count_bits(values) == len(words):
                total = sum([value for value in range(WORD_BITS) if values & bit(value)])
                houses.append(Equation(words, [], total, []))
        return houses

    def _all_on(self, selectors: list[int]) -> i64:
        """A selector that is on exactly when all of these are."""
        if len(selectors) <= 1:
            return selectors[0] if selectors else NO_WORD
        both = self.encoding.add_flag(2)
        self.encoding.add_clause([(both, IS_1), *[(selector, IS_0) for selector in selectors]])
        for selector in selectors:
            self.encoding.add_clause([(both, IS_0), (selector, IS_1)])
        return both
