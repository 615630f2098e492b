"""Products as formulas, tables as clauses, and sums with partial sums, against brute force."""

import itertools
import random

import pytest
from latin_models import audited_solutions
from shortcuts import canonical, engine_for, model_of, solutions, words_of

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.core.bits import as_vec
from puzzle_dsl.engine.inference.boxes import empty_boxes
from puzzle_dsl.engine.optimising.optimiser import Optimiser


def brute_force(values, size, truths):
    """The truths read alike in Python, where the list has a dummy at 0."""
    code = compile(" and ".join(f"({each})" for each in truths), "truths", "eval")
    rows = itertools.product(values, repeat=size)
    return [list(row) for row in rows if eval(code, {"x": (0, *row)})]


def products(rng):
    values, size = range(rng.choice([-5, 0, 1]), 7), 4
    sample = [0, *rng.choices(values, k=size)]

    def factor():
        one, other = rng.sample(range(1, size + 1), 2)
        return rng.choice(
            [f"x[{one}]", f"(x[{one}] - x[{other}])", f"(10 * x[{one}] + x[{other}])"]
        )

    truths = []
    for relation in ("==", rng.choice(["<=", ">=", "!="])):
        total = " + ".join(" * ".join(factor() for _ in range(rng.randint(2, 4))) for _ in range(2))
        total = rng.choice([total, total, f"({total} - x[1]) % 7", f"({total}) // 5"])
        truths.append(f"{total} {relation} {eval(total, {'x': sample})}")
    truths[1] += rng.choice(["", " or x[1] == 2"])
    # Declared so wide that no term is a table.
    head = f"var x[{size}] in -30..30\nfor v in x: v in {values[0]}..{values[-1]}"
    return head, truths, values, size


def counts_of_values(rng):
    size, truths = 6, []
    for value in rng.sample(range(5), rng.choice([2, 5])):
        flags = " + ".join(f"(x[{at}] == {value})" for at in range(1, size + 1))
        truths.append(rng.choice(["{0} == x[{1}]", "x[{1}] == {0}"]).format(flags, value + 1))
    return f"var x[{size}] in 0..4", truths, range(5), size


def sums_in_ranges(rng):
    size, truths = 12, []
    for _ in range(6):
        total = " + ".join(f"x[{at}]" for at in rng.sample(range(1, size + 1), rng.randint(5, 8)))
        low = rng.randint(1, 3)
        truths.append(f"{total} in {set(range(low, low + rng.randint(1, 3)))}")
    return f"var x[{size}] in 0..1", truths, range(2), size


def small_tables(rng):
    size, truths = 6, []
    for _ in range(9):
        a, b, c = [f"x[{at}]" for at in rng.sample(range(1, size + 1), 3)]
        forms = [
            f"not ({a} == {b} == {c})",
            f"{a} == 0 or {b} == 0 or {a} == {b}",
            f"max({a}, {b}) != {c}",
        ]
        truths.append(rng.choice([*forms, f"({a} + {b} + {c}) % 2 == 1", f"{a} * {b} != {c}"]))
    return f"var x[{size}] in 0..3", truths, range(4), size


def extremes(rng):
    size, truths = 6, []
    for _ in range(5):
        members = ", ".join(f"x[{at}]" for at in rng.sample(range(1, size + 1), rng.randint(3, 5)))
        sides = rng.sample([f"{rng.choice(['max', 'min'])}({members})", str(rng.randint(1, 2))], 2)
        truth = f" {rng.choice(['==', '!=', '<', '<=', '>', '>='])} ".join(sides)
        if rng.random() < 0.4:
            other = rng.choice([members, members, "x[1], x[2], x[3], x[4], x[5]"])
            relation = rng.choice(["==", "==", "<", ">=", "!="])
            truth += f" and {rng.choice(['max', 'min'])}({other}) {relation} {rng.randint(1, 2)}"
        truths.append(
            rng.choice(
                [f"({truth}) == (x[{rng.randint(1, size)}] > 1)", f"{truth} or x[1] == x[2]", truth]
            )
        )
    return f"var x[{size}] in 0..3", truths, range(4), size


def wide_distances(rng):
    truths = []
    for _ in range(3):
        gap = rng.choice(["x[1] - x[2]", "x[1] + x[2] - 70", "2 * x[2] - x[1]", "x[1] + x[2]"])
        near, far = rng.randint(-1, 5), rng.randint(20, 90)
        forms = [
            f"abs({gap}) {rng.choice(['>', '>=', '!='])} {near}",
            f"abs({gap}) {rng.choice(['<', '<=', '!='])} {far}",
            f"{near} {rng.choice(['<', '<=', '!='])} abs({gap})",
            f"not ({far} {rng.choice(['<', '<=', '=='])} abs({gap}))",
            f"abs({gap}) not in { {near, far} }",
            f"abs({gap}) in {set(range(near, far))}",
            f"abs({gap}) == {near}",
        ]
        truths.append(rng.choice(forms))
    return "var x[2] in 1..70", truths, range(1, 71), 2


def wide_choices(rng):
    """Values on several pages of a variable."""
    truths, values = [], range(1, 141)
    for _ in range(6):
        one, other = rng.sample(["x[1]", "x[2]"], 2)
        chosen = f"{one} in {set(rng.sample(values, 50))}"
        truths.append(
            rng.choice([chosen, f"({chosen}) == ({other} % 3 == 0)", f"{chosen} or {other} < 9"])
        )
    return "var x[2] in 1..140", truths, values, 2


@pytest.mark.parametrize("items", ["1, 0, 0, 1", "true, false, false, true"])
def test_an_index_into_ones_and_zeros(items):
    text = f"var i in 0..5\nvar y in 0..1\ny == [{items}][i]"
    rows = [(1, 1), (2, 0), (3, 0), (4, 1)] + [(0, 0), (5, 0)] * ("true" in items)
    assert solutions(text) == canonical({"i": i, "y": y} for i, y in rows)


@pytest.mark.parametrize(
    "make",
    [
        products,
        counts_of_values,
        sums_in_ranges,
        small_tables,
        extremes,
        wide_distances,
        wide_choices,
    ],
)
def test_a_rewriting_keeps_the_solutions_and_passes_the_audit(make):
    checked = 0
    for seed in range(20):
        head, truths, values, size = make(random.Random(seed))
        text = "\n".join([head, *truths])
        expected = [{"x": row} for row in brute_force(values, size, truths)]
        assert solutions(text) == canonical(expected), text
        if len(expected) < 400:
            found, count = audited_solutions(text, expected, seed % 2)
            assert canonical(found) == canonical(expected), text
            checked += count
    assert checked > 1000


def test_a_product_needs_no_variable_in_the_search():
    engine = engine_for(model_of("var a, b, c in 1..100\na * a + b * b == c * c"))
    assert [type(each).__name__ for each in engine.network.propagators] == ["Formula"]


@pytest.mark.parametrize("seed", range(5))
def test_the_boxes_of_a_table_hold_just_what_is_no_row(seed):
    rng, covered = random.Random(seed), 0
    for _ in range(60):
        bits = [rng.sample(range(7), rng.randint(2, 4)) for _ in range(rng.randint(3, 4))]
        everything, share = set(itertools.product(*bits)), rng.choice([0.3, 0.9, 0.97])
        rows = {row for row in sorted(everything) if rng.random() < share}
        flat = as_vec([at for row in rows for at in row])
        boxes = empty_boxes([sum(1 << at for at in own) for own in bits], flat)
        if boxes is not None:
            inside = {
                row
                for row in everything
                for box in boxes
                if all(box[c] >> at & 1 for c, at in enumerate(row))
            }
            assert inside == everything - rows
            covered += 1
    assert covered > 10


def packing(rng):
    """Some flags of which no two neighbours are set, and their weights."""
    size = 40
    pairs = [pair for pair in itertools.combinations(range(size), 2) if rng.random() < 0.2]
    weights = rng.choices(rng.choice([[1], [1, 2], [1, 2, 3]]), k=size)
    total = " + ".join(f"{weight} * x[{at + 1}]" for at, weight in enumerate(weights))
    goals = [
        f"maximize {total}",
        f"minimize 7 - ({total})",
        f"var n in 0..120\nn == {total}\nmaximize n",
    ]
    lines = [f"var x[{size}] in 0..1", *[f"x[{a + 1}] + x[{b + 1}] < 2" for a, b in pairs]]

    def best(left):
        if not left:
            return 0
        first = min(left)
        near = {b for a, b in pairs if a == first} & left
        taken = weights[first] + best(left - near - {first})
        return max(taken, best(left - {first})) if near else taken

    return "\n".join([*lines, rng.choice(goals)]), weights, best(set(range(size)))


@pytest.mark.parametrize("seed", range(8))
def test_an_objective_with_partial_sums_has_the_true_optimum(seed):
    text, weights, best = packing(random.Random(seed))
    result = puzzle_dsl.loads(text).solve()
    assert result.optimal
    assert sum(w * x for w, x in zip(weights, result.solution["x"], strict=True)) == best


def test_the_partial_sums_of_an_objective_pass_the_audit():
    grown = 0
    for seed in range(8):
        text, _, _ = packing(random.Random(seed))
        model, best = model_of(text), puzzle_dsl.loads(text).solve("sat").solution
        objective = model.rules.objective
        least = objective.cost_of(model.values_of(best))
        optimiser = Optimiser(model, objective, 0, NEVER)
        engine = optimiser.engine
        engine.search.auditor = Auditor(engine.network, [words_of(engine, best["x"])])
        assert optimiser.within(least, False) is not None
        grown += engine.search.lazy_sums.cost is not None
    assert grown >= 3
