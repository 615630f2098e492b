"""The lower bound from unsat cores: against brute force, under the audit, and on known optima."""

import itertools
import random

import pytest
from shortcuts import model_of, sampled, words_of

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.optimising.core_guided import CoreGuided

ENOUGH = 10**9  # conflicts


def search_for(model):
    objective = model.rules.objective
    cost = dict(zip(objective.scope, objective.weights, strict=True))
    declared = len(model.rules.names)
    engine = Engine(model.domains, model.constraints(), declared, NEVER, also_read=list(cost))
    engine.start(model.givens, 0, NEVER)
    return CoreGuided(engine, cost)


def random_problem(rng):
    """Its text, and all of its solutions. The truths read alike in Python."""
    size, values = rng.choice([(12, range(2)), (12, range(2)), (7, range(-1, 2)), (6, range(4))])
    truths = []
    for _ in range(rng.randint(size // 2, 2 * size)):
        a, b, c = [f"x[{at}]" for at in rng.sample(range(1, size + 1), 3)]
        top = values[-1]
        forms = [f"{a} < {top} or {b} < {top}", f"{a} + {b} + {c} <= {2 * top}"] * 2
        truths.append(rng.choice([*forms, f"{a} > 0 or {b} > 0 or {c} > 0", f"{a} != {b}"]))
    weights = rng.choices(rng.choice([[1], [-1], [1, 2, 3], range(-9, 30)]), k=size)
    total = " + ".join(f"{weight} * x[{at}]" for at, weight in enumerate(weights, 1))
    text = "\n".join([f"var x[{size}] in {values[0]}..{values[-1]}", *truths, f"maximize {total}"])
    code = compile(" and ".join(f"({each})" for each in truths), "truths", "eval")
    rows = itertools.product(values, repeat=size)
    return text, [list(row) for row in rows if eval(code, {"x": (0, *row)})]


@pytest.mark.parametrize("first", sampled(range(0, 400, 50), every=3))
def test_the_bound_reaches_the_optimum_and_the_audit_keeps_every_best_solution(first):
    grown = 0
    for seed in range(first, first + 50):
        text, rows = random_problem(random.Random(seed))
        model = model_of(text)
        objective, search = model.rules.objective, search_for(model)
        found = [model.values_of({"x": row}) for row in rows]
        least = min(map(objective.cost_of, found), default=None)
        best = [words_of(search.engine, v) for v in found if objective.cost_of(v) == least]
        search.engine.search.auditor = Auditor(search.engine.network, best[:20])
        reached, cost = None, objective.cost_bounds(model.domains)[1]
        while (values := search.within(cost, ENOUGH)) is not None:
            assert values[: len(rows[0])] in rows and search.lowest <= least, text
            reached = objective.cost_of(values)
            cost = reached - 1
            if reached == least:  # from here on the best solutions may be ruled out
                search.engine.search.auditor = None
        assert (reached, search.lowest > cost) == (least, True), text
        grown += search.engine.search.has_grown
    assert grown > 20


def test_one_of_many_with_a_price_each_takes_a_word_for_each_and_little_search():
    model = model_of("var x[300] in 0..1\nsum(x) <= 1\nmaximize sum(i * x[i] for i in 1..300)")
    search = search_for(model)
    assert search.within(-301, ENOUGH) is None
    assert search.engine.search.conflicts < 10 and len(search.engine.store.domain) < 700
    assert search_for(model).within(-300, ENOUGH)[299] == 1


def test_a_core_that_is_too_long_to_count_still_gives_a_true_bound():
    model = model_of("var x[70] in 0..1\nsum(x) >= 2\nany(v == 1 for v in x)\nminimize sum(x)")
    search = search_for(model)
    while search.within(70, ENOUGH) is not None:
        assert 1 <= search.lowest <= 2
    assert search.is_spent


@pytest.mark.parametrize("seed", range(60))
def test_a_total_with_a_name_keeps_to_its_own_domain_and_constraints(seed):
    rng = random.Random(seed)
    text, rows = random_problem(rng)
    rules, _, total = text.rpartition("maximize ")
    sums = sorted(eval(total, {"x": (0, *row)}) for row in rows) or [0]
    low, high = sorted(rng.choices([-999, 999, *rng.choices(sums, k=2)], k=2))
    allowed = rng.choice([range(low, high + 1)] * 2 + [range(low, high + 1, 2)])
    unlike, best = rng.choice([None, None, sums[-1]]), rng.choice([min, max])
    equation = rng.choice([f"n == {total}", f"3 + {total} - n == 3"])
    lines = [f"var n in {set(allowed)}", equation, f"{best.__name__}imize 2 * n + 1"]
    result = puzzle_dsl.loads(rules + "\n".join(lines + [f"n != {unlike}"] * bool(unlike))).solve()
    fitting = [n for n in sums if rows and n in allowed and n != (unlike or None)]
    assert result.objective == best([2 * n + 1 for n in fitting], default=None)
    assert not fitting or result.solution["n"] == best(fitting)


BOARD = "size {}\ngrid of 0..1\n"
ON_A_DIAGONAL = "abs(row_of(a) - row_of(b)) == abs(column_of(a) - column_of(b))"


@pytest.mark.parametrize(
    "goal",
    [
        "maximize sum(cells)",
        "maximize count(c != 0 for c in cells)",
        "var n in 0..144\nn == sum(cells)\nmaximize n",
    ],
)
@pytest.mark.parametrize(
    ("rules", "most"),
    [
        ("for a, b in moves(1, 2): a + b <= 1", 72),
        ("for c in cells: c == 1 implies sum(around(c)) == 0", 36),
        (f"for a, b in pairs(cells):\n    if {ON_A_DIAGONAL}: a * b == 0", 22),
        ("for line in rows + columns: sum(line) < 2", 12),
    ],
    ids=["knights", "kings", "bishops", "rooks"],
)
def test_the_most_pieces_that_do_not_attack_each_other_need_little_search(rules, most, goal):
    result = puzzle_dsl.loads(f"{BOARD.format(12)}{rules}\n{goal}").solve(time_limit=60)
    assert (result.objective, result.optimal) == (most, True)
    assert result.stats["conflicts"] < 5000


@pytest.mark.parametrize("seed", sampled(range(12), every=3))
def test_the_two_searches_by_turns_beside_cp_sat(seed):
    rng = random.Random(seed)
    weights = [rng.randint(1, rng.choice([1, 4, 50])) for _ in range(64)]
    rule = rng.choice(
        [
            "for w in windows(2, 2): sum(w) <= 2",
            "for c in cells: c == 0 or sum(neighbours(c)) < 2",
            "for a, b in moves(1, 1) + moves(0, 2): a == 0 or b == 0",
        ]
    )
    total = f"sum({weights}[i] * cells[i] for i in 1..64)"
    goal = rng.choice([f"maximize {total}", f"var n in 0..3300\nn == {total} + 5\nminimize 9 - n"])
    puzzle = puzzle_dsl.loads(f"{BOARD.format(8)}{rule}\n{goal}")
    ours = puzzle.solve(time_limit=60)
    assert (ours.optimal, ours.objective) == (True, puzzle.solve("cpsat").objective)
