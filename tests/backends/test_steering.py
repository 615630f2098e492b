"""A user's orders, hook and budget, on the textbook algorithms and on the default engine."""

import random

import pytest
from differential import load, random_puzzles
from random_models import RandomModel
from shortcuts import CASES, ENDLESS, ROOT, canonical, sampled

import puzzle_dsl
from puzzle_dsl.backends.interface import LEVELS

QUEENS = puzzle_dsl.load(CASES / "queens.puz", {"n": 7})
BOTH = pytest.mark.parametrize("level", ["fc", "engine"])


def mrv(state):
    return min(state.open, key=lambda v: len(state.domain(v)))


def figures(result):
    return result.solutions, {k: v for k, v in result.stats.items() if k != "seconds"}


def random_orders(seed):
    rng = random.Random(seed)
    orders = {
        "var_order": lambda state: rng.choice(state.open),
        "value_order": lambda state, v: sorted(state.domain(v), key=lambda _: rng.random()),
    }
    return {name: orders[name] for name in rng.sample(list(orders), rng.randint(1, 2))}


@pytest.mark.parametrize("level", [None, *LEVELS])
@pytest.mark.parametrize("name", ["queens", "futoshiki-4", "skyscrapers-4", "sudoku-6"])
def test_orders_in_python_give_the_same_nodes_as_ours(name, level):
    puzzle = puzzle_dsl.load(CASES / f"{name}.puz")
    for limit in (1, None):
        ours = puzzle.solve(limit=limit, propagation=level, var_order="mrv")
        own = {"var_order": mrv, "value_order": lambda state, v: state.domain(v)}
        assert figures(puzzle.solve(limit=limit, propagation=level, **own)) == figures(ours)
        assert ours.stats["nodes"] > 0


@pytest.mark.parametrize("first", sampled(range(0, 400, 50)))
def test_no_order_changes_the_solutions(first):
    for seed in range(first, first + 50):
        if not (puzzle := load(RandomModel(seed, has_objective=seed % 3 == 0))):
            continue
        expected = canonical(puzzle.solutions())
        for level in ("engine", random.Random(seed).choice(LEVELS[2:])):
            found = puzzle.solutions(propagation=level, **random_orders(seed))
            assert canonical(found) == expected, (seed, level)


@pytest.mark.parametrize("name", ["masyu", "nurikabe", "hidato", "shikaku", "numberlink", "tapa"])
def test_the_default_engine_follows_an_order_on_any_kind(name):
    puzzle = puzzle_dsl.load(ROOT / "examples" / f"{name}.puz")
    result = puzzle.solve(limit=None, propagation="engine", **random_orders(len(name)))
    assert result.complete and result.solutions == puzzle.solve().solutions


@BOTH
def test_the_first_solution_is_the_one_that_the_orders_lead_to(level):
    puzzle = puzzle_dsl.loads("var x[3] in 1..200\nvar y in 0..9999\ndistinct(x)\ny == sum(x) * 3")
    orders = {"var_order": lambda s: s.open[0], "value_order": lambda s, v: reversed(s.domain(v))}
    found = puzzle.solve(propagation=level, **orders).solution
    assert found == {"x": [200, 199, 198], "y": 1791}


def test_the_default_engine_learns_under_an_order_and_takes_the_named_ones():
    # The fault lies in the last variables, so plain backtracking meets it for every start.
    puzzle = puzzle_dsl.loads(
        "var a[12] in 1..2\nvar b[3] in 1..2\nb[1] != b[2]\nb[2] != b[3]\nb[1] + b[3] == 3"
    )
    nodes = {
        level: puzzle.count(propagation=level, var_order=lambda s: s.open[0]).stats["nodes"]
        for level in ("gac", "engine")
    }
    assert nodes["engine"] < 200 < 4096 < nodes["gac"]
    ours = QUEENS.solve(limit=None, propagation="engine", var_order="mrv")
    assert figures(QUEENS.solve(limit=None, propagation="engine", var_order=mrv)) == figures(ours)
    for order in ("input", "degree", "mrv-degree", "activity"):
        assert QUEENS.count(propagation="engine", var_order=order, value_order="random").count == 40


def test_a_state_says_what_is_open_and_stays_as_it_was():
    puzzle = puzzle_dsl.loads(
        "var a, b, c, d in 1..3\nvar wide in 5..99999\na < b\nb != c\nwide < 7"
    )
    states = []
    puzzle.solve(propagation="gac", var_order=lambda state: states.append(state) or state.open[0])
    root, next_one = states[:2]
    assert (root.open, root.depth) == (("a", "b", "c", "d", "wide"), 0)
    assert [root.domain(v) for v in root.open] == [
        (1, 2),
        (2, 3),
        (1, 2, 3),
        (1, 2, 3),
        range(5, 7),
    ]
    assert [root.neighbours(v) for v in "abd"] == [("b",), ("a", "c"), ()]
    assert (next_one.open[0], next_one.depth, next_one.domain("a")) == ("b", 1, (1,))
    with pytest.raises(puzzle_dsl.PuzzleError, match="did you mean 'wide'"):
        root.domain("wid")


@pytest.mark.parametrize("objective", ["", "maximize sum(i * q[i] for i in 1..7)"])
@pytest.mark.parametrize("level", [None, "none", "gac"])
def test_the_hook_and_the_budget_count_the_nodes_of_the_stats(level, objective):
    puzzle, depths = QUEENS.with_rules(objective), []
    whole = puzzle.count(propagation=level, on_node=lambda state: depths.append(state.depth))
    nodes = whole.stats["nodes"]
    assert len(depths) == nodes == puzzle.count(propagation=level).stats["nodes"]
    assert depths[0] == 1 == min(depths)
    assert puzzle.count(propagation=level, node_limit=nodes).complete
    cut = puzzle.count(propagation=level, node_limit=nodes - 1)
    assert (cut.status, cut.complete, cut.stats["nodes"]) == ("unknown", False, nodes - 1)
    assert cut.message == "gave up: the nodes are used up"
    with pytest.raises(puzzle_dsl.OutOfTime):
        list(puzzle.solutions(propagation=level, node_limit=3))


def test_a_budget_holds_for_a_plain_sudoku_and_on_several_cores():
    sudoku = puzzle_dsl.load(ROOT / "examples" / "sudoku-hard.puz")
    for puzzle in (sudoku, puzzle_dsl.loads(ENDLESS)):
        assert puzzle.count(node_limit=2, jobs=2).stats["nodes"] == 2
    assert sudoku.count().unique


@BOTH
@pytest.mark.parametrize("option", ["var_order", "value_order", "on_node"])
def test_an_exception_reaches_the_caller_and_leaves_the_puzzle_whole(level, option):
    calls = iter(range(9, -1, -1))

    def fails_later(state, variable=None):
        1 / next(calls)
        return state.domain(variable) if variable else (state.open or [""])[0]

    with pytest.raises(ZeroDivisionError):
        QUEENS.count(propagation=level, **{option: fails_later})
    assert QUEENS.count(propagation=level).count == 40


@BOTH
@pytest.mark.parametrize("answer", [None, 0, "q[99]", "q[1]", ["q[2]"], {}])
def test_a_variable_that_is_not_open_is_refused_by_name(level, answer):
    def my_order(state):
        return answer

    with pytest.raises(puzzle_dsl.PuzzleError, match="variable order 'my_order' gave") as caught:
        QUEENS.count(propagation=level, var_order=my_order)
    assert caught.value.file == __file__


@BOTH
@pytest.mark.parametrize(
    "change",
    [
        lambda values: None,
        lambda values: values[0],
        lambda values: values[1:],
        lambda values: values * 2,
        lambda values: [*values, 10**30],
        lambda values: map(str, values),
        lambda values: [v + 0.5 for v in values],
    ],
)
def test_values_that_are_no_arrangement_are_refused_by_name(level, change):
    def my_values(state, variable):
        return change(state.domain(variable))

    with pytest.raises(puzzle_dsl.PuzzleError, match="value order 'my_values' gave"):
        QUEENS.count(propagation=level, value_order=my_values)


@BOTH
def test_an_order_may_search_the_same_puzzle(level):
    def nested(state):
        assert QUEENS.count(limit=2, propagation=level).count == 2
        return mrv(state)

    assert QUEENS.count(propagation=level, var_order=nested).count == 40


def test_the_other_questions_take_an_order_or_refuse_it():
    for _, puzzle in random_puzzles(10):
        assert puzzle.candidates(var_order=mrv).variables == puzzle.candidates().variables
    for wrong in (
        lambda: QUEENS.estimate(node_limit=5),
        lambda: QUEENS.propagate("engine"),
        lambda: QUEENS.solve("sat", on_node=print),
        lambda: QUEENS.solve(on_node=3),
        lambda: QUEENS.solve(node_limit="3"),
        lambda: QUEENS.solve(var_order=3),
        lambda: QUEENS.solve(propagation="engine", value_order="lcv"),
    ):
        with pytest.raises(puzzle_dsl.PuzzleError):
            wrong()
