"""Stronger propagators and implied constraints, for a search that need not name its rules."""

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import WORD_BITS, are_distinct, as_vec, count_bits
from puzzle_dsl.engine.core.store import IS_0, IS_1, NO_WORD
from puzzle_dsl.engine.inference.crossings import SetGroup, confinements
from puzzle_dsl.engine.inference.equations import Equation, EquationFinder
from puzzle_dsl.engine.inference.overlaps import overlaps
from puzzle_dsl.engine.inference.pairs import PairRelations
from puzzle_dsl.engine.numbers.small import NATURAL
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.propagators.cage import sets_adding_up
from puzzle_dsl.engine.propagators.grouped_sum import UNBOUNDED, GroupedSum
from puzzle_dsl.engine.propagators.pair import Pair, Relation
from puzzle_dsl.engine.propagators.value_sets import ValueSets
from puzzle_dsl.model.constraints import Linear

_MOST_SETS_OF_TWO: Final = 10  # with more, the relation says all that is worth saying
_LARGEST_WEIGHT: Final = 1 << 20  # so that no sum comes near UNBOUNDED


def post_small_sum(context: Context, linear: Linear) -> bool:
    """Post a sum of small natural numbers with what is known of their differences."""
    if len(linear.scope) == 2 and linear.relation != "==":
        return False
    words = context.naturals(linear.scope) if 1 < len(linear.scope) <= WORD_BITS else []
    is_modest = max(map(abs, linear.weights), default=0) <= _LARGEST_WEIGHT
    if not words or not is_modest or abs(linear.bound) >= UNBOUNDED or linear.relation == "!=":
        return False
    by_weight: dict[int, list[int]] = {}
    for word, weight in zip(words, linear.weights, strict=True):
        by_weight.setdefault(weight, []).append(word)
    is_equation = linear.relation == "==" and all(w == 1 or w == -1 for w in by_weight)
    selectors = [] if context.selector == NO_WORD else [int(context.selector)]
    if is_equation and len(by_weight) == 2 and len(words) > 2 and are_distinct(words):
        context.balances.append(Equation(by_weight[1], by_weight[-1], linear.bound, selectors))
    if is_equation and len(by_weight) == 1:
        context.sums.append(Equation(words, [], linear.weights[0] * linear.bound, selectors))
        _equation(context, context.sums[-1])
    elif len(words) > 2:
        least = linear.bound if linear.relation == "==" else -UNBOUNDED
        _grouped_sum(context, by_weight, least, linear.bound)
    else:
        return False
    return True


def _equation(context: Context, equation: Equation) -> None:
    words, total = equation.added, equation.total
    if not words:
        words, total = equation.subtracted, -total
    if equation.size() <= 1:
        context.add_clause([(word, 1 << total) for word in words if 0 <= total < WORD_BITS])
        return
    if len(words) == equation.size() and len(context.differences().partition(words)) == 1:
        sets = sets_adding_up(_offered(context, words), len(words), total)
        if sets is not None and len(sets) <= WORD_BITS:
            _value_sets(context, words, sets)
            return
    if equation.size() == 2 and len(equation.added) == 1:
        _offset_pair(context, equation)
        return
    by_weight = {1: equation.added, -1: equation.subtracted}
    _grouped_sum(context, by_weight, equation.total, equation.total)


def _offset_pair(context: Context, equation: Equation) -> None:
    """Post that one word is another plus the total."""
    one, other = equation.added[0], equation.subtracted[0]
    if equation.total == 0 and len(context.differences().partition([one, other])) == 1:
        context.add_clause([])
        return
    values = [v for v in range(WORD_BITS) if 0 <= v + equation.total < WORD_BITS]
    rows = as_vec([each for value in values for each in (value + equation.total, value)])
    context.add(Pair(one, other, Relation(rows)))


def _grouped_sum(context: Context, by_weight: dict[int, list[int]], least: int, most: int) -> None:
    groups: list[list[int]] = []
    weights: list[int] = []
    for weight, words in by_weight.items():
        own = context.differences().partition(words) if words else []
        groups += own
        weights += [weight] * len(own)
    context.add(GroupedSum(groups, weights, least, most))


def _value_sets(context: Context, words: list[int], sets: list[int]) -> None:
    if not sets:
        context.add_clause([])
        return
    choice = choice_of(context, len(sets))
    context.add(ValueSets(words, sets, choice, context.differences().common_peers(words)))
    if context.selector == NO_WORD:
        context.set_groups.append(SetGroup(words, choice, sets))


def choice_of(context: Context, count: int) -> int:
    choice = context.encoding.add_flag(count)
    if context.selector != NO_WORD:
        # While the selector is off, the choice must not float and repeat a solution.
        context.encoding.add_clause([(context.selector, IS_1), (choice, 1)])
    return choice


def _offered(context: Context, words: list[int]) -> i64:
    values: i64 = 0
    for word in words:
        values |= context.encoding.store.domain[word]
    return values


def post_implied(context: Context) -> None:
    """Post the implied constraints, after all others. Each holds only while its sources do."""
    if not context.may_imply:
        return
    if is_on("value-sets"):
        _post_sets_of_pairs(context)
    stated = context.sums + context.balances
    houses = _houses(context) if stated or context.set_groups else []
    if stated:
        domains = context.encoding.store.domain
        implied: list[Equation] = []
        if context.encoding.peer_groups:  # all that it finds rests on words that differ
            implied = EquationFinder(domains, context.differences()).implied(houses, context.sums)
        if is_on("overlaps"):
            known = {each.key() for each in stated + houses + implied}
            plain = [each for each in stated if are_distinct(each.added)]
            implied += overlaps(plain, houses, known, len(domains))
        for equation in implied:
            context.poll()
            context.inferred_sums.append(equation)
            context.selector = _all_on(context, sorted(set(equation.selectors)))
            first = len(context.encoding.propagators)
            _equation(context, equation)
            for each in context.encoding.propagators[first:]:
                each.is_costly = True  # it says little that the stated ones do not say sooner
        context.selector = NO_WORD
    words = [house.added for house in houses] if is_on("locked-candidates") else []
    for own in confinements(words, context.set_groups, len(context.encoding.store.domain)):
        context.add(own)


def _post_sets_of_pairs(context: Context) -> None:
    """Post the few sets left to different values that are pairwise related, as on a renban."""
    related = PairRelations(context.encoding.propagators)
    if not related.relations:
        return
    groups = [[int(word) for word in group] for group in context.encoding.peer_groups]
    groups = [words for words in groups if 2 < len(words) <= WORD_BITS]
    covered: set[tuple[int, int]] = set()
    for words in groups + [list(pair) for pair in related.relations]:
        context.poll()
        if len(words) == 2 and (
            (words[0], words[1]) in covered or len(context.differences().partition(words)) > 1
        ):
            continue
        sets = related.value_sets(words, _offered(context, words))
        if sets is not None and (len(words) > 2 or len(sets) <= _MOST_SETS_OF_TWO):
            _value_sets(context, words, sets)
            covered.update([(a, b) for a in words for b in words])


def _houses(context: Context) -> list[Equation]:
    houses: list[Equation] = []
    for distinct in context.distincts:
        words = context.naturals(distinct.scope) if distinct.is_plain else []
        values = _offered(context, words)
        if words and count_bits(values) == len(words):
            houses.append(Equation(words, [], sum(NATURAL.values_in(values)), []))
    return houses


def _all_on(context: Context, selectors: list[int]) -> i64:
    """A selector that is on exactly when all of these are."""
    if len(selectors) <= 1:
        return selectors[0] if selectors else NO_WORD
    return context.encoding.flag_for_any([(selector, IS_0) for selector in selectors], IS_0)
