"""Constraints and propagators in Python, against the built-in ones and brute force."""

import copy
import pickle
import random

import pytest
from python_models import MOST_SOLUTIONS, adds_up, all_differ, audit, random_pair, spread_singles
from shortcuts import BACKENDS, CASES, ROOT, canonical, sampled

import puzzle_dsl
from puzzle_dsl.backends.interface import LEVELS
from puzzle_dsl.formats.common.registry import WRITERS

LATIN = puzzle_dsl.loads("use latin\nsize 4")
DIAGONAL = ["r1c1", "r2c2", "r3c3", "r4c4"]
WIDE = puzzle_dsl.loads("var x[6] in 1..7\nx[1] < x[2]\nx[2] < x[3]\nx[3] < x[4]\nsum(x) == 22")


def less(a, b):
    return a < b


@pytest.mark.parametrize("first", sampled(range(10, 130, 10)))
def test_every_reason_of_a_propagator_passes_the_audit(first):
    assert sum(audit(seed) for seed in range(first, first + 10)) > 0


@pytest.mark.parametrize("first", sampled(range(200, 280, 10)))
def test_every_back_end_and_level_agrees_with_the_built_in_constraints(first):
    compared = 0
    for seed in range(first, first + 10):
        built_in, in_python = random_pair(seed, "" if seed % 3 else "minimize v0 - v2 + v3")
        expected = built_in.solve(limit=MOST_SOLUTIONS)
        ways = [{"backend": name} for name in BACKENDS[:3]]
        if max(map(len, built_in.variables.values())) < 1000:
            ways += [
                {"backend": "constraint"},
                {"propagation": random.Random(seed).choice(LEVELS[1:])},
            ]
        for options in ways if expected.complete else []:
            found = in_python.solutions(**options, time_limit=60)
            assert canonical(found) == canonical(expected.solutions), (seed, options)
            compared += 1
    assert compared


@pytest.mark.parametrize("propagate", [spread_singles, None])
@pytest.mark.parametrize("backend", BACKENDS)
def test_a_scope_too_large_for_a_table_is_taken_by_every_back_end(backend, propagate):
    puzzle = WIDE.with_constraint(WIDE.variables, all_differ, propagate)
    expected = WIDE.with_rules("distinct(x)").solutions()
    assert canonical(puzzle.solutions(backend)) == canonical(expected) != []


@pytest.mark.parametrize("level", [None, *LEVELS[2:]])
def test_a_propagator_saves_nodes(level):
    puzzle = puzzle_dsl.loads("var x[7] in 1..6")
    holds, propagate = adds_up(9)
    checked = puzzle.with_constraint(puzzle.variables, holds).solve(
        propagation=level, node_limit=10**4, limit=None
    )
    pruned = puzzle.with_constraint(puzzle.variables, holds, propagate).count(propagation=level)
    assert pruned.count == 28 and pruned.stats["nodes"] < min(checked.stats["nodes"], 200)


def test_the_engine_learns_short_reasons_through_a_propagator():
    """Only the last four variables clash. With all else in each reason, every start would fail anew."""

    def last_four_differ(domains):
        return domains[:-4] + spread_singles(domains[-4:])

    puzzle = puzzle_dsl.loads("var x[14] in 1..3")
    puzzle = puzzle.with_constraint(
        puzzle.variables, lambda *x: all_differ(*x[-4:]), last_four_differ
    )
    result = puzzle.count(propagation="engine", var_order="input", node_limit=500)
    assert result.status == "unsatisfiable"


def test_a_propagator_first_runs_when_the_givens_are_known():
    puzzle, seen = puzzle_dsl.load(CASES / "sudoku-9.puz"), []
    given = next(name for name, values in puzzle.variables.items() if len(values) == 1)
    scope = [given, *[name for name, values in puzzle.variables.items() if len(values) > 1][:2]]
    puzzle = puzzle.with_constraint(scope, lambda *_: True, lambda d: seen.append(len(d[0])) or d)
    assert [puzzle.count(propagation=level).count for level in (None, "fc", "gac")] == [1, 1, 1]
    assert set(seen) == {1}


def test_the_meaning_checks_each_solution_and_crosscheck_shows_an_unsound_propagator():
    idle = LATIN.with_constraint(DIAGONAL, all_differ, lambda domains: domains)
    assert idle.count().count == 48 and LATIN.count().count == 576
    unsound = LATIN.with_constraint(DIAGONAL, all_differ, lambda d: [d[0] - {2}, *d[1:]])
    report = unsound.crosscheck(["native", "sat"])
    assert report.disagreements[0].text == "sat has this solution, and native lacks it"


def test_the_other_questions_know_the_constraint():
    puzzle = puzzle_dsl.loads("use latin\nboard:\n  1 . .\n  . . .\n  . . .")
    puzzle = puzzle.with_constraint(["r1c2", "r1c3"], less).with_constraint(["r2c1", "r3c1"], less)
    solution = puzzle.solve().solution
    assert puzzle.candidates().candidates == [[[v] for v in row] for row in solution["grid"]]
    assert puzzle.verify(solution).solved and puzzle.estimate().estimate == 1
    assert puzzle.propagate("gac").status == "solved"
    assert puzzle.solve("tabu").solution == solution
    (violation,) = puzzle.verify([[1, 3, 2], [2, 1, 3], [3, 2, 1]]).violations
    assert "less(r1c2, r1c3)" in violation.text and violation.file == __file__
    assert "less(r1c2, r1c3)" in str(puzzle.explain())
    assert "less(r1c2, r1c3)" in str(puzzle.with_rules("r1c3 == 2").diagnose())
    assert (puzzle.constraints[-1].kind, puzzle.constraints[-1].variables) == (
        "python",
        ("r2c1", "r3c1"),
    )
    assert str(puzzle).endswith("# In Python: less(r2c1, r3c1)") and "<svg" in puzzle.svg()


def test_a_diagnosis_keeps_the_constraint_where_it_compiles_the_puzzle_anew():
    puzzle = puzzle_dsl.load(ROOT / "examples" / "tents.puz")
    name, solved = next(iter(puzzle.variables)), puzzle.candidates().candidates[0][0]
    kept = puzzle.with_constraint([name], lambda value: True)
    assert len(solved) == 1 and "<lambda>" in str(kept.diagnose())


def test_a_copy_keeps_the_constraint():
    puzzle = LATIN.with_constraint(DIAGONAL, all_differ, spread_singles)
    copies = [copy.deepcopy(puzzle), pickle.loads(pickle.dumps(puzzle)), puzzle.with_rules("")]
    assert [each.count().count for each in copies] == [48, 48, 48]
    result = LATIN.with_constraint(DIAGONAL, lambda *values: sum(values) == 4).solve()
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


@pytest.mark.parametrize("to", WRITERS)
def test_an_export_holds_the_constraint_or_says_that_it_cannot(to):
    puzzle = LATIN.with_constraint(DIAGONAL, all_differ, spread_singles)
    if to == "constraints":
        assert "all_differ(r1c1, r2c2, r3c3, r4c4), in Python" in puzzle.convert(to)
    elif to in ("dimacs", "minizinc"):
        assert len(puzzle.convert(to)) > len(LATIN.convert(to))
        with pytest.raises(puzzle_dsl.PuzzleError, match="'all_differ'"):
            WIDE.with_constraint(WIDE.variables, all_differ).convert(to)
    else:
        with pytest.raises(puzzle_dsl.PuzzleError, match="Python constraint 'all_differ'"):
            puzzle.convert(to, force=True)


def test_an_exported_formula_has_the_same_solutions():
    from pysat.formula import CNF
    from pysat.solvers import Solver

    text = LATIN.with_constraint(DIAGONAL, all_differ).convert("dimacs")
    with Solver(bootstrap_with=CNF(from_string=text)) as solver:
        assert sum(1 for _ in solver.enum_models()) == 48
    with pytest.raises(puzzle_dsl.PuzzleError, match="a booklet cannot hold"):
        puzzle_dsl.book(LATIN.with_constraint(DIAGONAL, all_differ), force=True)


@pytest.mark.parametrize("level", [None, "none", "fc", "gac"])
@pytest.mark.parametrize(
    "change",
    [
        lambda d: None,
        lambda d: False,
        lambda d: d[1:],
        lambda d: [1, 2, 3, 4],
        lambda d: [own | {10**30} for own in d],
        lambda d: [[[1]]] * 4,
        lambda d: "abcd",
    ],
)
def test_a_propagators_nonsense_is_refused_by_name(level, change):
    def mine(domains):
        return change(domains)

    with pytest.raises(puzzle_dsl.PuzzleError, match="the propagator 'mine' gave"):
        LATIN.with_constraint(DIAGONAL, all_differ, mine).crosscheck(["native"], propagation=level)


@pytest.mark.parametrize("backend", BACKENDS)
def test_what_the_functions_raise_or_forget_reaches_the_caller(backend):
    def forgets(*values):
        pass

    with pytest.raises(puzzle_dsl.PuzzleError, match="the constraint 'forgets' gave None"):
        LATIN.with_constraint(DIAGONAL, forgets).solve(backend)
    with pytest.raises(ZeroDivisionError):
        LATIN.with_constraint(DIAGONAL, lambda *values: 1 / 0).solve(backend)


def test_a_propagator_may_keep_and_spoil_its_sets_and_fail_once():
    kept, has_failed = [], []

    def hoards(domains):
        for old in kept:
            old.clear()
        if len(kept) > 40 and not has_failed:
            has_failed.append(True)
            raise KeyError("once")
        kept.extend(domains)
        return (sorted(own) for own in spread_singles(domains))

    puzzle = LATIN.with_constraint(DIAGONAL, all_differ, hoards)
    with pytest.raises(KeyError, match="once"):
        puzzle.count()
    assert puzzle.count().count == 48


@pytest.mark.parametrize(
    ("variables", "holds", "message"),
    [
        ("r1c1", less, "a list of names"),
        (["r1c1", "r1c5"], less, "no variable is called 'r1c5'"),
        ([(1, 1)], less, "such as 'r1c1'"),
        (["r1c1", "r1c1"], less, "only once"),
        ([], less, "one or more"),
        (["r1c1"], "r1c1 > 1", "holds must be a function"),
    ],
)
def test_a_wrong_call_is_refused_at_once(variables, holds, message):
    with pytest.raises(puzzle_dsl.PuzzleError, match=message):
        LATIN.with_constraint(variables, holds)


@pytest.mark.parametrize("options", [{}, {"propagation": "gac"}, {"backend": "sat"}])
def test_each_question_asks_the_function_anew(options):
    most = [1]
    puzzle = LATIN.with_constraint(["r1c1"], lambda value: value <= most[0])
    for most[0] in (1, 3, 2):
        assert puzzle.count(**options).count == 144 * most[0]


def test_crosscheck_names_a_propagator_that_all_rely_on():
    small = LATIN.with_constraint(DIAGONAL, all_differ, spread_singles)
    assert small.crosscheck(["native", "sat"]).unchecked == []
    assert small.crosscheck(["native", "constraint"]).unchecked == ["all_differ"]
    large = WIDE.with_constraint(WIDE.variables, all_differ, spread_singles)
    assert large.crosscheck(["native", "sat"]).unchecked == ["all_differ"]


def test_a_propagator_sees_numbers_in_digits_once_their_bounds_are_near():
    puzzle = puzzle_dsl.loads("var x, y in {0..4, 6..4000}").with_constraint(
        ["x", "y"], *adds_up(10)
    )
    found = puzzle.solve(limit=None, node_limit=20_000)
    assert sorted(each["x"] for each in found.solutions) == [0, 1, 2, 3, 4, 6, 7, 8, 9, 10]
    assert found.complete
