"""A term worked out a column at a time has the values that it has row by row."""

import random
from itertools import product

import pytest

from puzzle_dsl.model.domain import domain_of
from puzzle_dsl.model.everywhere import Assignments
from puzzle_dsl.model.row_list import row_list
from puzzle_dsl.model.terms import (
    MIRRORED,
    Absolute,
    All,
    Compare,
    Constant,
    Not,
    Remainder,
    Some,
    Sum,
    Variable,
)


def number(rng, scope, depth):
    if depth == 0:
        return rng.choice([*scope, Constant(rng.randint(-3, 3))])
    parts = [rng.choice([number, truth])(rng, scope, depth - 1) for _ in range(2)]
    weights = [rng.randint(-3, 3) for _ in parts]
    return rng.choice([Sum(weights, parts, 2), Absolute(parts[0]), Remainder(*parts)])


def truth(rng, scope, depth):
    if depth == 0 or rng.random() < 0.5:
        left, right = (number(rng, scope, max(depth - 1, 0)) for _ in range(2))
        return Compare(left, rng.choice(list(MIRRORED)), right)
    parts = [truth(rng, scope, depth - 1) for _ in range(rng.randint(1, 3))]
    return rng.choice([All(parts), Some(parts), Not(parts[:1])])


def value(term, row):
    if isinstance(term, Variable):
        return row[term.index]
    return term.apply([value(operand, row) for operand in term.operands])


@pytest.mark.parametrize("seed", range(40))
def test_random_terms(seed):
    rng = random.Random(seed)
    domains = [sorted(rng.sample(range(-4, 5), rng.randint(1, 4))) for _ in range(3)]
    scope = [Variable(index, domain_of(values)) for index, values in enumerate(domains)]
    assignments, rows = Assignments(scope), list(product(*domains))
    amount, claim = number(rng, scope, 3), truth(rng, scope, 3)

    graph = assignments.rows_with(assignments.values_of(amount))
    assert graph.tuples() == [(*row, value(amount, row)) for row in rows]
    allowed = assignments.rows_where(assignments.values_of(claim))
    assert [allowed.has(list(row)) for row in rows] == [value(claim, row) == 1 for row in rows]
    listed = row_list(3, [row for row in reversed(rows) if value(claim, row)])
    assert listed == allowed and hash(listed) == hash(allowed) and listed != graph


def test_a_sum_whose_parts_pass_a_machine_word():
    huge = 10**15
    x = Variable(0, domain_of([huge - 1, huge]))
    total = Sum([huge], [x], -huge * (huge - 1))
    assert list(Assignments([x]).values_of(total)) == [0, huge]
