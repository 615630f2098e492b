"""The propagators for a linear constraint: the strongest that fits its form."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import ALL_BITS, as_vec, bit, count_bits, filled
from puzzle_dsl.engine.core.store import IS_0, IS_1, NO_WORD
from puzzle_dsl.engine.numbers.paged import pages_of
from puzzle_dsl.engine.posting.context import Context, as_bit_indexes, words_of
from puzzle_dsl.engine.posting.distincts import differ, keep_distinct
from puzzle_dsl.engine.posting.encoding import ALWAYS, WordLiteral, linear_propagators
from puzzle_dsl.engine.posting.implied import post_small_sum
from puzzle_dsl.engine.propagators.cage import Cage, sets_adding_up
from puzzle_dsl.engine.propagators.count import CountTrue
from puzzle_dsl.engine.propagators.less import Less
from puzzle_dsl.engine.propagators.pair import Pair, Relation
from puzzle_dsl.engine.propagators.same import Same
from puzzle_dsl.engine.propagators.tally import FlagTally
from puzzle_dsl.model.constraints import Linear, Reified

_MOST_SPELT_OUT: Final = 5  # flags
_FEWEST_TALLIED: Final = 3


def post_sum(context: Context, linear: Linear, guard: WordLiteral) -> None:
    """Post a linear constraint that holds wherever the guard does."""
    if _count(context, linear, guard):
        return
    if guard == ALWAYS and (
        (context.may_imply and (_tally(context, linear) or post_small_sum(context, linear)))
        or _linear_pair(context, linear)
    ):
        return
    if not _cage(context, linear, guard):
        terms = context.numbers_of(linear.scope)
        for each in linear_propagators(linear.weights, terms, linear.relation, linear.bound, guard):
            context.add(each)


def _count(context: Context, linear: Linear, guard: WordLiteral) -> bool:
    """Post a sum of flags, each added or subtracted. False if the sum has another form."""
    weights, scope = linear.weights, linear.scope
    for at, variable in enumerate(scope):
        domain = context.domains[variable]
        if domain.low < 0 or domain.high > 1 or not (weights[at] == 1 or weights[at] == -1):
            return False
    count, subtracted = len(scope), 0
    flags, masks = filled(count, 0), filled(count, IS_1)
    for at, variable in enumerate(scope):
        flags[at] = context.encoding.natural[variable]
        if weights[at] < 0:
            masks[at], subtracted = i64(IS_0), subtracted + 1
    most = linear.bound + subtracted
    if linear.relation == "!=":
        return count <= _MOST_SPELT_OUT and _spell_out(context, flags, masks, most, guard)
    least = most if linear.relation == "==" else 0
    if most < 0 or least > count:
        context.add_clause([_opposite(guard)])
    elif least <= 0 and most == count - 1:
        _rule_out(context, flags, masks, -1, guard)
    elif least > 0 or most < count:
        context.add(CountTrue(flags, masks, least, most, guard))
    is_plain_total = least == most and (subtracted == 0 or subtracted == count)
    if guard == ALWAYS and is_plain_total and 3 * abs(linear.bound) <= count:
        context.true_first.extend([int(word) for word in flags])
    return True


def _tally(context: Context, linear: Linear) -> bool:
    """Post an equation of flags and one other number. False if the sum has another form."""
    if linear.relation != "==" or len(linear.scope) <= _FEWEST_TALLIED or not is_on("tallies"):
        return False
    domains, numbers = context.domains, context.numbers_of(linear.scope)
    others = [at for at, v in enumerate(linear.scope) if domains[v].low < 0 or domains[v].high > 1]
    if len(others) != 1 or not set(linear.weights) <= {1, -1}:
        return False
    own, sign = others[0], linear.weights[others[0]]
    literals = [
        (number.words[0], IS_0 if linear.weights[at] == sign else IS_1)
        for at, number in enumerate(numbers)
        if at != own
    ]
    offset = sign * linear.bound - (linear.weights.count(sign) - 1)
    context.add(FlagTally(literals, numbers[own], offset))
    return True


def _spell_out(
    context: Context, flags: vec[i64], masks: vec[i64], total: int, guard: WordLiteral
) -> bool:
    """Add a clause against each way for exactly `total` of the literals to be true."""
    for chosen in range(bit(len(flags))):
        if count_bits(chosen) == total:
            _rule_out(context, flags, masks, chosen, guard)
    return True


def _rule_out(
    context: Context, flags: vec[i64], masks: vec[i64], chosen: i64, guard: WordLiteral
) -> None:
    """Add a clause against just the chosen literals being true. They have a bit each; -1 is all."""
    for at in range(len(flags)):
        is_chosen = chosen == -1 or chosen >> at & 1 == 1
        context.encoding.add_literal(flags[at], ~masks[at] if is_chosen else masks[at])
    context.encoding.add_literal(guard[0], ~guard[1])
    context.end_clause()


def post_same(context: Context, reified: Reified) -> bool:
    linear = reified.linear
    if linear.relation == "<=" or linear.bound != 0 or sorted(linear.weights) != [-1, 1]:
        return False
    first, second = [pages_of(number) for number in context.numbers_of(linear.scope)]
    if not first or not second or first[0].layout is not second[0].layout:
        return False
    flag = context.encoding.numbers[reified.flag].words[0]
    if linear.relation == "!=":
        opposite, flag = flag, context.encoding.add_flag(2)
        for value in (IS_0, IS_1):
            context.encoding.add_clause([(flag, value), (opposite, value)])
    context.add(Same(flag, words_of(first), words_of(second)))
    return True


def _cage(context: Context, linear: Linear, guard: WordLiteral) -> bool:
    is_plain_total = linear.relation == "==" and set(linear.weights) in ({1}, {-1})
    words = context.naturals(linear.scope) if is_plain_total else []
    if len(words) < 2 or not differ(context, linear.scope):
        return False
    total = linear.weights[0] * linear.bound
    sets = sets_adding_up(context.values_of(linear.scope), len(words), total)
    if sets is not None:
        context.add(Cage(words, sets, guard))
    return sets is not None


def _linear_pair(context: Context, linear: Linear) -> bool:
    smalls = context.smalls(linear.scope) if len(linear.scope) == 2 else []
    if not smalls:
        return False
    first, second = smalls
    weight, other_weight = linear.weights
    is_plain_difference = linear.bound == 0 and weight == -other_weight
    if linear.relation == "!=" and is_plain_difference and first.layout is second.layout:
        keep_distinct(context, words_of(smalls))
        if context.selector == NO_WORD:
            context.differing.append((linear.scope[0], linear.scope[1]))
        return True
    is_comparison = linear.relation == "<=" and weight == -other_weight and abs(weight) == 1
    if is_comparison and first.layout.is_contiguous and second.layout.is_contiguous:
        lower, upper = (first, second) if weight > 0 else (second, first)
        gap = lower.layout.first - upper.layout.first - linear.bound
        context.add(Less(lower.word, upper.word, gap))
        return True
    left, right = context.domains[linear.scope[0]], context.domains[linear.scope[1]]
    are_unequal = differ(context, linear.scope)
    form = (weight, other_weight, linear.relation, linear.bound)
    key = (form, left.spans, right.spans, are_unequal)
    if key not in context.relations:
        rows = [
            value
            for a in left.values()
            for b in right.values()
            if linear.accepts(weight * a + other_weight * b) and not (are_unequal and a == b)
            for value in (a, b)
        ]
        context.relations[key] = Relation(as_bit_indexes(as_vec(rows), smalls))
    context.add(Pair(first.word, second.word, context.relations[key]))
    return True


def _opposite(literal: WordLiteral) -> WordLiteral:
    return literal[0], ALL_BITS & ~literal[1]
