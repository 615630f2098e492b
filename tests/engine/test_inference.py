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


def crowded_counts(rng):
    lines = ["var x[16] in 0..1"]
    for _ in range(5):
        terms = [
            f"x[{i}] == {rng.choice('0111')}" for i in rng.sample(range(1, 17), rng.randint(5, 12))
        ]
        count = f"count({', '.join(terms)}) {rng.choice(['==', '==', '==', '<=', '>='])} {len(terms) // 2 + rng.randint(-1, 1)}"
        lines.append(rng.choice([count, count, f"({count}) == (x[{rng.randint(1, 16)}] == 1)"]))
    return "\n".join(lines)


def steps_in_wide_domains(rng):
    low, top = rng.choice([(0, 40), (-50, 20), (1, 130)])
    middle = rng.choice([low + 3, low + 38, top - 3, min(top, low + 61)])
    lines = [
        f"var x[5] in {low}..{top}",
        f"for c in x: c in {middle - 2}..{middle + 2}",
        "distinct(x[1..3])",
    ]
    for pivot in range(1, 6):
        others = rng.sample([i for i in range(1, 6) if i != pivot], 3)
        ways = [f"x[{i}] == x[{pivot}] + {rng.choice([-2, -1, 1, 1, 2])}" for i in others]
        lines.append(" or ".join([f"x[{pivot}] == {middle + rng.randint(-2, 2)}", *ways]))
    return "\n".join(lines)


def loose_islands(rng):
    lines = [
        "use shading",
        "size 5",
        "connected(white_cells)",
        "apart(black)",
        f"shaded(cells) == {rng.randint(7, 9)}",
    ]
    return "\n".join([*lines, f"r{rng.randint(1, 5)}c{rng.randint(1, 5)} == black"])


@pytest.mark.parametrize("make", [crowded_counts, steps_in_wide_domains, loose_islands])
def test_partial_sums_offsets_and_rests_pass_the_audit(make):
    checked = 0
    for seed in range(25):
        text = make(random.Random(seed))
        expected = puzzle_dsl.loads(text).solve("sat", limit=300)
        if expected.complete:
            found, count = audited_solutions(text, expected.solutions, seed % 2)
            assert canonical(found) == canonical(expected.solutions), text
            checked += count
    assert checked > 1000


def test_a_full_room_is_settled_in_few_conflicts():
    """Without partial sums it takes over ten times as many."""
    text = "use shading\nsize 7\napart(black)\nconnected(white_cells)\nshaded(cells) == 22"
    result = puzzle_dsl.loads(text).count(time_limit=60)
    assert result.complete and result.count == 0
    assert result.stats["conflicts"] < 10_000


def test_a_step_to_a_neighbour_has_one_propagator_for_all_values():
    engine = engine_for(model_of(steps_in_wide_domains(random.Random(0))))
    assert sum(type(each).__name__ == "OffsetAmong" for each in engine.network.propagators) == 5
