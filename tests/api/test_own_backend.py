"""A function from a puzzle to its solutions, as a back end."""

import contextlib
import itertools
import threading

import pytest
from differential import load
from random_models import RandomModel
from shortcuts import CASES, ENDLESS, ROOT, canonical, wait_until

import puzzle_dsl

QUEENS = puzzle_dsl.load(CASES / "queens.puz", {"n": 5})


def brute_force(puzzle):
    for values in itertools.product(*puzzle.variables.values()):
        if puzzle.verify(answer := dict(zip(puzzle.variables, values, strict=True)), search=False):
            yield answer


def by_gac(puzzle):
    return puzzle.solutions(propagation="gac")


def test_a_function_or_its_name_is_a_back_end(registry):
    puzzle_dsl.register("brute", backend=brute_force)
    assert canonical(QUEENS.solutions("brute")) == canonical(QUEENS.solutions())
    assert QUEENS.solve(brute_force).stats["backend"] == "brute_force"
    report = QUEENS.crosscheck(["native", "brute", by_gac])
    assert report.agree and list(report.backends) == ["native", "brute", "by_gac"]
    assert "brute" not in QUEENS.crosscheck().backends


@pytest.mark.parametrize("backend", [brute_force, by_gac])
def test_it_optimises_whether_it_yields_all_solutions_or_the_best(backend):
    puzzle = QUEENS.with_rules("maximize q[1] + q[5]")
    result, expected = puzzle.solve(backend, limit=None), puzzle.solve(limit=None)
    assert (result.objective, result.optimal) == (expected.objective, True)
    assert canonical(result.solutions) == canonical(expected.solutions)


def test_it_serves_every_shape_of_solution():
    puzzles = [load(RandomModel(seed, has_objective=seed % 2)) for seed in range(40)]
    names = ["masyu", "nurikabe", "map-colouring", "variants/doublers", "samurai", "hashi"]
    puzzles += [puzzle_dsl.load(ROOT / "examples" / f"{name}.puz") for name in names]
    puzzles.append(QUEENS.with_constraint(["q[1]"], lambda value: value > 2))
    for puzzle in filter(None, puzzles):
        found = puzzle.solutions(lambda given: given.solutions())
        assert canonical(found) == canonical(puzzle.solutions())


@pytest.mark.parametrize("q", [[1, 2, 3, 4, 5], [1, 3, 5, 2, 10**30]])
def test_a_wrong_solution_is_caught(q):
    with pytest.raises(puzzle_dsl.WrongSolution, match="the <lambda> back end"):
        QUEENS.solve(lambda puzzle: [{"q": q}])


def test_a_repeated_or_a_lost_solution_is_caught():
    def twice(puzzle):
        return [*puzzle.solutions()] * 2

    def loses(puzzle):
        return [*puzzle.solutions()][1:]

    with pytest.raises(puzzle_dsl.WrongSolution, match="a solution twice"):
        QUEENS.count(backend=twice)
    texts = [each.text for each in QUEENS.crosscheck(["native", twice, loses]).disagreements]
    assert texts == [
        "twice gives this solution twice",
        "native has this solution, and loses lacks it",
    ]


@pytest.mark.parametrize(
    "returned",
    [
        None,
        3,
        {"q": [1, 3, 5, 2, 4]},
        [None],
        [{}],
        [{"q": [1, 3]}],
        [{"q": [1, 3, 5, 2, None]}],
        [{"q": "1352x"}],
        [{"q": [1, 3, 5, 2, 4.5]}],
    ],
)
def test_nonsense_is_refused_by_name(returned):
    def mine(puzzle):
        return returned

    with pytest.raises(puzzle_dsl.PuzzleError, match="the back end 'mine' gave"):
        QUEENS.crosscheck(["native", mine])


def test_an_incomplete_back_end_proves_nothing(registry):
    puzzle_dsl.register("gives-up", backend=lambda puzzle: [], complete=False)
    assert QUEENS.solve("gives-up").status == "unknown"
    with pytest.raises(puzzle_dsl.PuzzleError, match="cannot optimise"):
        QUEENS.with_rules("maximize q[1]").solve("gives-up")


def test_the_time_limit_reaches_a_search_that_the_function_begins():
    result = puzzle_dsl.loads(ENDLESS).count(backend=lambda p: p.solve().solutions, time_limit=0.1)
    assert result.status == "unknown"


def test_the_time_limit_stops_the_functions_own_loop_though_it_catches_the_first_ring():
    def endless(puzzle):
        yield from puzzle.solve().solutions
        with contextlib.suppress(BaseException):
            while True:
                pass
        while True:
            with contextlib.suppress(Exception):
                sum(each for each in range(10**7))

    threads = threading.active_count()
    result = QUEENS.count(backend=endless, time_limit=0.5)
    assert (result.status, result.count) == ("unknown", 1)
    wait_until(lambda: threading.active_count() <= threads)


def test_an_exception_reaches_the_caller_and_a_part_of_a_puzzle_is_refused():
    with pytest.raises(ZeroDivisionError):
        QUEENS.solve(lambda puzzle: (1 / 0 for _ in "once"))
    with pytest.raises(puzzle_dsl.PuzzleError, match="nothing called 'p'"):
        QUEENS.crosscheck(["native", lambda puzzle: [puzzle.verify({"p": 1})]])
    for question in (QUEENS.diagnose, QUEENS.candidates):
        with pytest.raises(puzzle_dsl.PuzzleError, match="takes whole puzzles"):
            question(backend=by_gac)


@pytest.mark.parametrize(
    ("name", "functions"),
    [
        ("mrv", {"var_order": print}),
        ("sat", {"var_order": print}),
        ("a+b", {"var_order": print}),
        ("=1", {"backend": print}),
        (print, {"backend": print}),
        ("mine", {}),
        ("mine", {"backend": "native"}),
    ],
)
def test_a_wrong_registration_is_refused(registry, name, functions):
    with pytest.raises(puzzle_dsl.PuzzleError):
        puzzle_dsl.register(name, **functions)


def test_a_wrong_solution_is_told_by_a_rule_that_it_breaks():
    def all_ones(puzzle):
        yield dict.fromkeys(puzzle.variables, 1)

    with pytest.raises(puzzle_dsl.WrongSolution, match=r"wrong solution: .* has 1 "):
        QUEENS.solve(all_ones)
    assert QUEENS.crosscheck(all_ones).agree is False
