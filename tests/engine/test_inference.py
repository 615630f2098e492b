"""Implied constraints and their propagators: audited, under selectors, and by what they save."""

import random

import pytest
from latin_models import audited_solutions, compare, random_text
from shortcuts import canonical, engine_for, model_of, solutions

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.incremental import IncrementalSolver


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_every_step_of_a_search_keeps_the_solutions(first):
    assert sum(compare(seed) for seed in range(first, first + 20)) > 1000


def test_the_audit_notices_a_solution_that_is_ruled_out():
    engine = engine_for(model_of("use latin\nsize 3"))
    engine.search.auditor = Auditor(engine.network, [[1] + [2] * 9])  # nothing but 1s
    with pytest.raises(AssertionError, match="rules out a solution"):
        engine.next_solution()


@pytest.mark.parametrize("seed", range(30))
def test_an_implied_constraint_goes_with_the_clues_that_it_came_from(seed):
    model, rng = model_of(random_text(seed)), random.Random(seed)
    clues = list(range(len(model.all_clues())))
    solver = IncrementalSolver(model, clues, 0, NEVER)
    for _ in range(4):
        kept = sorted(rng.sample(clues, len(clues) - rng.randint(0, 2)))
        fresh = engine_for(model.keeping(kept))
        expected = [
            values for _, values in zip(range(60), iter(fresh.next_solution, None), strict=False)
        ]
        found = solver.solutions(kept, [], 60)
        assert len(found) == len(expected)
        assert len(found) == 60 or sorted(found) == sorted(expected)


@pytest.mark.parametrize(
    "rules",
    [
        # The third row of the band is left to make 46.
        "sum(grid[1..2, 1..3]) == 30\nsum(grid[1..2, 4..6]) == 30\nsum(grid[1..2, 7..9]) == 29",
        # Two rows' worth of cells add up to 90 at least.
        "sum(rows[1]) + sum(rows[2]) + r3c1 <= 90",
        "for v in 1..9: count(c == v for c in rows[1] + rows[5] + [r9c9]) in {0, 2}",
        "for a in grid[1, 1..5]:\n    for b in grid[1, 1..5]: abs(a - b) < 5\n"
        "distinct(grid[1, 1..5])\nr1c9 == 5",
    ],
)
def test_what_follows_from_several_constraints_needs_no_search(rules):
    result = puzzle_dsl.loads(f"use sudoku\nsize 9\n{rules}").solve(time_limit=20)
    assert (result.status, result.stats["nodes"]) == ("unsatisfiable", 0)


@pytest.mark.parametrize("size", ["3", "8"])
def test_a_chain_of_neighbours_on_narrow_and_wide_domains(size):
    last = int(size) ** 2
    snake = [
        (r, c if r % 2 else int(size) + 1 - c)
        for r in range(1, int(size) + 1)
        for c in range(1, int(size) + 1)
    ]
    text = f"size {size}\ngrid of 1..{last}\ndistinct(cells)\n"
    text += f"for c in cells: c == {last} or any(b == c + 1 for b in neighbours(c))\n"
    text += "".join(f"r{r}c{c} == {i + 1}\n" for i, (r, c) in enumerate(snake) if i % 9 == 0)
    known = list(puzzle_dsl.loads(text).solutions("sat"))
    assert canonical(audited_solutions(text, known, False)[0]) == canonical(known) != []


@pytest.mark.parametrize("seed", range(40))
def test_the_search_by_bands_hands_over_without_loss(seed):
    rng = random.Random(seed)
    full = puzzle_dsl.loads("use sudoku\nsize 9").solve(seed=seed + 1).solutions[0]["grid"]
    cells = rng.sample([(r, c) for r in range(9) for c in range(9)], 45)
    text = "use sudoku\nsize 9\n"
    for i, (r, c) in enumerate(cells):
        marks = {full[r][c] if rng.random() < 0.995 else 1, *rng.sample(range(1, 10), i // 30 * 2)}
        text += f"r{r + 1}c{c + 1} in {marks}\n"
    assert solutions(text) == solutions(text, "sat")
