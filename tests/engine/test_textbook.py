import csv
import itertools
import random

import naive
import pytest
from public_data import DATA, wroclaw
from random_models import RandomModel
from shortcuts import CASES, ENDLESS, canonical, json_lines, needs_data, run

import puzzle_dsl
from puzzle_dsl.backends.interface import LEVELS, QUEUES, VALUE_ORDERS, VARIABLE_ORDERS

SUDOKU = CASES / "sudoku-9.puz"


def random_puzzles(seeds):
    for seed in seeds:
        model = RandomModel(seed)
        try:
            puzzle = puzzle_dsl.loads(model.text)
        except puzzle_dsl.PuzzleError:
            continue
        if "2000" not in model.text and "3800" not in model.text:  # too slow to probe
            yield model, puzzle


@pytest.mark.parametrize("level", LEVELS)
def test_every_setting_finds_exactly_the_solutions(level):
    rng = random.Random(level)
    for model, puzzle in random_puzzles(rng.sample(range(10_000), 120)):
        options = {
            "propagation": level,
            "preprocess": rng.choice([None, *LEVELS]),
            "queue": rng.choice(QUEUES),
            "var_order": rng.choice(VARIABLE_ORDERS),
            "value_order": rng.choice(VALUE_ORDERS),
        }
        expected = canonical(naive.all_solutions(model.text, model.givens, model.clues))
        assert canonical(puzzle.solutions(**options)) == expected, f"{options}\n{model.text}"


@pytest.mark.parametrize(
    "options", [*[{"propagation": level} for level in LEVELS], {"learning": False}]
)
@pytest.mark.parametrize(
    ("text", "count"),
    [
        ((CASES / "queens.puz").read_text(), 92),
        ((CASES / "sudoku-4-empty.puz").read_text(), 288),
        ((CASES / "sudoku-9-clashing-givens.puz").read_text(), 0),
        ((CASES / "skyscrapers-4.puz").read_text(), 1),
        ("var x in -5000..5000\nvar y in 1..2\nx * y == 4242", 2),
    ],
)
def test_known_counts(text, count, options):
    result = puzzle_dsl.loads(text).count(**options)
    assert (result.count, result.complete) == (count, True)


def test_the_figures_of_a_tree_small_enough_to_draw():
    """a=1: b=1 fails, b=2 leads to two failures of c. Likewise a=2."""
    triangle = puzzle_dsl.loads("var a, b, c in 1..2\ndistinct(a, b, c)")

    def figures(level):
        stats = triangle.count(propagation=level).stats
        return stats["nodes"], stats["conflicts"], stats["backtracks"], stats["revisions"]

    assert figures("none") == (10, 6, 5, 0)
    assert figures("fc") == (4, 2, 3, 6)
    assert figures("ac3")[:3] == (2, 2, 1)
    assert figures("gac")[:3] == figures("sac")[:3] == (0, 0, 0)


def test_stronger_levels_and_better_orders_try_fewer_values():
    def nodes(**options):
        return puzzle_dsl.load(SUDOKU).count(**options).stats["nodes"]

    by_level = [nodes(propagation=level) for level in ("none", "fc", "ac3", "gac")]
    assert by_level == sorted(set(by_level), reverse=True)
    assert nodes(propagation="fc", var_order="mrv") < by_level[1]
    assert nodes(propagation="fc", preprocess="gac") < by_level[1]


@pytest.mark.parametrize(
    ("options", "first"),
    [
        ({"var_order": "input"}, [1, 3, 1]),
        ({"var_order": "degree"}, [2, 1, 2]),
        ({"var_order": "mrv"}, [2, 1, 2]),
        ({"value_order": "lcv"}, [2, 3, 1]),
    ],
)
def test_orders_decide_the_first_solution(options, first):
    text = "var a in 1..4\nvar b in {1, 3}\nvar c in 1..2\na != b\nb != c"
    assert list(puzzle_dsl.loads(text).solve(**options).solution.values()) == first


def fixpoint(domains, constraints):
    """Generalised arc consistency, by brute force."""
    while True:
        before = dict(domains)
        for scope, holds in constraints:
            rows = [row for row in itertools.product(*[domains[v] for v in scope]) if holds(*row)]
            domains = domains | {v: sorted({row[i] for row in rows}) for i, v in enumerate(scope)}
        if domains == before:
            return domains


def test_gac_is_exact_on_any_constraint():
    rng = random.Random(0)
    forms = ["{0} + 2 * {1} + {2} == 11", "{0} * {1} == {2} + 3", "{0} + {1} + {2} + {3} == 9"]
    forms += ["distinct({0}, {1}, {2}, {3})", "max({0}, {1}) - min({2}, {3}) == 2", "{0} < {1}"]
    names = {"distinct": lambda *xs: len(set(xs)) == len(xs)}
    for _ in range(150):
        domains = {name: sorted(rng.sample(range(6), rng.randint(2, 4))) for name in "abcde"}
        texts = [rng.choice(forms).format(*rng.sample("abcde", 4)) for _ in range(2)]
        scopes = [
            [name for name in "abcde" if name in text.replace("distinct", "").replace("max", "")]
            for text in texts
        ]
        constraints = [
            (s, eval(f"lambda {','.join(s)}: {t}", names))
            for s, t in zip(scopes, texts, strict=True)
        ]
        expected = fixpoint(domains, constraints)
        declarations = [f"var {name} in {values}" for name, values in domains.items()]
        found = puzzle_dsl.loads("\n".join(declarations + texts)).propagate("gac")
        if all(expected.values()):
            assert found.variables == expected
        else:
            assert found.status == "unsatisfiable"


@needs_data
@pytest.mark.long
def test_removed_values_match_zelios():
    with open(CASES / "forum_hardest_1106.removed.tsv") as table:
        rows = list(csv.DictReader((line for line in table if line[0] != "#"), delimiter="\t"))
    puzzles = puzzle_dsl.load_many(DATA / "sudoku9" / "forum_hardest_1106.txt")
    for row, puzzle in zip(rows, puzzles, strict=True):
        for level in ("ac3", "gac", "sac", "sgac"):
            assert puzzle.propagate(level).removed == int(row[level])


@needs_data
@pytest.mark.parametrize(
    ("name", "backtracking", "forward_checking"),
    [("4_0", 295, 125), ("5_1", 4664, 1711), ("6_2", 161_079, 56_986)],
)
def test_nodes_match_wozniak(name, backtracking, forward_checking):
    rules = 'use latin\nclue edge "<" (a, b): a < b and a < size and b > 1'
    text = (
        wroclaw(DATA / "wroclaw" / f"test_futo_{name}.txt").as_puz().replace("use futoshiki", rules)
    )
    for level, published in (("none", backtracking), ("fc", forward_checking)):
        stats = puzzle_dsl.loads(text).count(propagation=level).stats
        assert stats["nodes"] - stats["conflicts"] + 1 == published


def test_the_queue_changes_the_work_but_not_the_outcome():
    fifo, mrv, pfa = (puzzle_dsl.load(SUDOKU).propagate("ac3", queue=queue) for queue in QUEUES)
    assert fifo.candidates == mrv.candidates == pfa.candidates
    assert max(mrv.stats["revisions"], pfa.stats["revisions"]) < fifo.stats["revisions"]


def test_the_propagate_command():
    text = "use latin\nboard:\n  1 . .\n  . . .\n  . . #\nvar wide in 1..100000\nwide > r1c2"
    done = run("propagate", "-", "--propagation", "fc", "--json", stdin=text)
    (line,) = json_lines(done)
    assert line["candidates"] == [
        [[1], [2, 3], [2, 3]],
        [[2, 3], [1, 2, 3], [1, 2, 3]],
        [[2, 3], [1, 2, 3], None],
    ]
    assert (done.returncode, line["status"], line["removed"], line["assigned"]) == (
        0,
        "unknown",
        4,
        0,
    )
    assert "wide in 1..100000" in run("propagate", "-", "--propagation", "fc", stdin=text).stdout
    assert run("propagate", CASES / "sudoku-9-clashing-givens.puz").returncode == 1
    assert "100% complete" in run("propagate", SUDOKU, "--propagation", "sgac").stdout
    assert run("propagate", SUDOKU, "--propagation", "sgac", "--time-limit", "0").returncode == 3


@pytest.mark.parametrize("level", LEVELS)
def test_the_time_limit_holds(level):
    assert puzzle_dsl.loads(ENDLESS).solve(propagation=level, time_limit=0.1).status == "unknown"


def test_an_option_of_another_back_end_is_refused():
    with pytest.raises(puzzle_dsl.PuzzleError, match="an option of native, not of sat"):
        puzzle_dsl.load(SUDOKU).solve("sat", propagation="gac")
    with pytest.raises(puzzle_dsl.PuzzleError, match="must be one of none"):
        puzzle_dsl.load(SUDOKU).solve(propagation="ac4")
