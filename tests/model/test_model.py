import random

import pytest
from shortcuts import CASES, engine_for, model_of

from puzzle_dsl.model.domain import domain_of, union_of


def test_domains_behave_as_sets():
    rng = random.Random(0)
    for _ in range(500):
        one, other = (set(rng.sample(range(-8, 9), rng.randint(0, 12))) for _ in range(2))
        a, b = domain_of(one), domain_of(other)
        assert union_of([*a.spans, *b.spans]).spans == domain_of(one | other).spans
        assert a.intersection(b).values() == sorted(one & other)
        assert a.without(b).values() == sorted(one - other)
        assert {v for v in range(-10, 11) if a.contains(v)} == one
        assert a.size == len(one)


@pytest.mark.parametrize(
    "text",
    [
        *[
            (CASES / f"{name}.puz").read_text()
            for name in ("skyscrapers-4", "own-rule-kropki", "send-more-money")
        ],
        "var x, y in 60..200\nvar i in 1..2\nx * y == 67 * 71\n[x, y][i] == max(x, y) and i == 1 or x > 999",
    ],
)
def test_the_check_notices_any_one_wrong_value(text):
    model = model_of(text)
    values = engine_for(model).next_solution()
    assert model.is_solved_by(values)
    assert not model.is_solved_by(values[:-1])
    for variable in range(len(values)):
        for step in (-1, 1):
            wrong = values.copy()
            wrong[variable] += step
            assert not model.is_solved_by(wrong)
