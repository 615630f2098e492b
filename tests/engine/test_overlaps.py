"""The equations that follow from sums which share cells, against brute force."""

import itertools
import random
from typing import NamedTuple

import pytest
from latin_models import audited_solutions
from shortcuts import canonical, engine_for, model_of, sampled, switched_off

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.engine.inference.equations import Equation
from puzzle_dsl.engine.inference.overlaps import overlaps

WORDS = 7


def holds(equation, values):
    added, subtracted = ([values[w] for w in own] for own in (equation.added, equation.subtracted))
    return sum(added) - sum(subtracted) == equation.total


def random_equation(rng, planted, selector, may_subtract):
    """It is true of the planted values, but for a slip now and then."""
    words = rng.sample(range(WORDS), rng.randint(2, 5))
    cut = rng.randint(1, len(words)) if may_subtract and rng.random() < 0.5 else len(words)
    total = sum(planted[w] for w in words[:cut]) - sum(planted[w] for w in words[cut:])
    return Equation(words[:cut], words[cut:], total + (rng.random() < 0.05), [selector])


def test_each_equation_follows_from_those_whose_selectors_it_has():
    rows, found = list(itertools.product(range(3), repeat=WORDS)), []
    for rng in map(random.Random, range(60)):
        planted = rng.choice(rows)
        stated = [random_equation(rng, planted, at, at > 1) for at in range(rng.randint(3, 7))]
        truths = [{row for row in rows if holds(each, row)} for each in stated]
        known = {each.key() for each in stated}
        implied = overlaps(stated[2:], stated[:2], set(known), WORDS)
        for each in implied:
            assert all(
                holds(each, row) for row in set.intersection(*[truths[s] for s in each.selectors])
            )
            assert len({*each.added, *each.subtracted}) == each.size() < 5
        assert len(known | {each.key() for each in implied}) == len(known) + len(implied)
        found += implied
    assert len(found) > 100
    assert any(len(each.selectors) > 2 for each in found), "none comes from an implied one"


def test_two_sums_that_differ_only_in_their_totals_leave_a_contradiction():
    sums = [Equation([0, 1, 2], [], 6, []), Equation([2, 1, 0], [], 7, [])]
    assert [(each.size(), abs(each.total)) for each in overlaps(sums, [], set(), 3)] == [(0, 1)]


class Sums(NamedTuple):
    head: str
    statements: list  # each is Python too
    rows: list  # all that the head allows


def random_sums(seed):
    """Sums, arrows and `!=` on few variables, whose values may reach the top of a word."""
    rng = random.Random(seed)
    low, top, names = rng.choice([0, 1, 1, 58]), rng.choice([2, 3]), "abcdef"
    values = range(low, low + top + 1)
    head = f"var {', '.join(names)} in {values[0]}..{values[-1]}\n"
    rows = list(itertools.product(values, repeat=len(names)))
    if rng.random() < 0.5:
        head += f"distinct({', '.join(names[: len(values)])})\n"
        rows = [row for row in rows if len(set(row[: len(values)])) == len(values)]
    planted, statements = dict(zip(names, rng.choice(rows), strict=True)), []
    for _ in range(rng.randint(2, 5)):
        terms = rng.sample(names, rng.randint(2, 5))
        terms += terms[:1] * (rng.random() < 0.1)
        signs = rng.choices([" + ", " - "], [1, rng.choice([0, 0.7])], k=len(terms) - 1)
        total = terms[0] + "".join(map(str.__add__, signs, terms[1:]))
        statements.append(f"{total} == {eval(total, dict(planted)) + (rng.random() < 0.07)}")
    statements += [" != ".join(rng.sample(names, 2)) for _ in range(rng.randrange(3))]
    return Sums(head, statements, rows)


def rows_where(statements, rows):
    return list(
        filter(
            eval(
                f"lambda row: (lambda a, b, c, d, e, f: {' and '.join(statements) or True})(*row)"
            ),
            rows,
        )
    )


def implied_count(text):
    return len(engine_for(model_of(text)).posted.inferred_sums)


@pytest.mark.parametrize("first", sampled(range(0, 800, 100)))
def test_the_solutions_are_the_same_with_and_without_them(first):
    changed = 0
    for head, statements, rows in map(random_sums, range(first, first + 100)):
        text = head + "\n".join(statements)
        known = [dict(zip("abcdef", row, strict=True)) for row in rows_where(statements, rows)]
        with switched_off("overlaps"):
            without = implied_count(text)
            assert canonical(puzzle_dsl.loads(text).solutions()) == canonical(known), text
        changed += implied_count(text) > without
        assert canonical(puzzle_dsl.loads(text).solutions()) == canonical(known), text
        assert canonical(audited_solutions(text, known, False)[0]) == canonical(known), text
    assert changed > 30


@pytest.mark.parametrize("first", sampled(range(0, 400, 50)))
def test_an_equation_goes_with_either_sum_that_it_came_from(first):
    implied = 0
    for seed in range(first, first + 50):
        (head, statements, rows), rng = random_sums(seed), random.Random(seed)
        model = model_of(head + "\n".join(statements))
        clues = list(range(len(model.all_clues())))[-len(statements) :]
        solver = IncrementalSolver(model, clues, 0, NEVER)
        implied += len(solver.engine.posted.inferred_sums)
        for _ in range(5):
            kept = rng.sample(
                range(len(clues)), len(clues) - rng.randint(0, min(2, len(clues) - 1))
            )
            found = solver.solutions([clues[at] for at in sorted(kept)], [], len(rows))
            expected = rows_where([statements[at] for at in kept], rows)
            assert sorted(tuple(values[:6]) for values in found) == expected, seed
    assert implied > 30
