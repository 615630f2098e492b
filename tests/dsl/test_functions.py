"""Circuits, lists that compare, indexes from any range, outputs, and the model in print."""

import itertools
import math
import pickle
import random

import pytest
from shortcuts import BACKENDS, ROOT, count, error_of, json_lines, restless_solutions, run

import puzzle_dsl


def found(text, name, backend="native"):
    return sorted(each[name] for each in puzzle_dsl.loads(text).solutions(backend))


def is_circuit(successors, first):
    at, seen = 0, set()
    while 0 <= at < len(successors) and at not in seen:
        seen.add(at)
        at = successors[at] - first
    return at == 0 and len(seen) == len(successors)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("seed", range(8))
def test_circuits_in_random_graphs(seed, backend):
    chance = random.Random(seed)
    size, first = 1 + seed % 6, chance.choice([-2, 0, 1, 7])
    nodes = range(first - 1, first + size + 1)
    allowed = [chance.sample(nodes, min(len(nodes), 5)) for _ in range(size)]
    text = f"var next[{first}..{first + size - 1}] in {nodes[0]}..{nodes[-1]}\n"
    text += "".join(f"next[{first + at}] in {set(own)}\n" for at, own in enumerate(allowed))
    every = sorted(map(list, itertools.product(*allowed)))
    circuits = [each for each in every if is_circuit(each, first)]
    assert found(text + "circuit(next)", "next", backend) == circuits
    if size < 5:
        assert count(text + "not circuit(next)", backend) == len(every) - len(circuits)


def test_a_circuit_explains_itself_rightly():
    solutions, _ = restless_solutions("var next[7] in 1..7\ncircuit(next)")
    assert len({tuple(each["next"]) for each in solutions}) == len(solutions) == math.factorial(6)


def test_knights_tours_have_their_published_number():
    path = ROOT / "examples" / "knights-tour.puz"
    assert puzzle_dsl.load(path, {"height": 6, "width": 6}).count().count == 9862
    assert puzzle_dsl.load(path, {"height": 5, "width": 5}).count().count == 0


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("relation", ["<", "<=", ">", ">="])
@pytest.mark.parametrize("lengths", [(2, 2), (1, 3), (3, 2)])
def test_lists_compare_as_in_python(lengths, relation, backend):
    text = f"var a[{lengths[0]}], b[{lengths[1]}] in 0..2\na {relation} b"
    lists = [list(itertools.product(range(3), repeat=length)) for length in lengths]
    assert count(text, backend) == sum(
        eval(f"{a} {relation} {b}") for a in lists[0] for b in lists[1]
    )


@pytest.mark.parametrize("backend", BACKENDS)
def test_indexes_from_any_range(backend):
    text = "var x[0..2], i in -1..3\nx[0] == 3 and x[1..2] == [1, 2]\nx[i] == 3"
    assert found(text, "i", backend) == [0]
    assert count("var m[-1..1, 5..6] in 0..1\nm[-1, 6] == 1 and sum(m[0]) == 2", backend) == 8
    assert "counted from 0" in error_of("var x[0..2] in 0..1\nx[3] == 1").message


@pytest.mark.parametrize("backend", BACKENDS)
def test_outputs_are_shown_and_make_no_solution_of_their_own(backend):
    text = "var x, y in 1..2\nx < y\noutput total = x + y\noutput both = [y, x == 1]"
    (answer,) = json_lines(run("solve", "-", "--all", "--json", "--backend", backend, stdin=text))
    assert answer["solutions"] == [{"x": 1, "y": 2, "total": 3, "both": [2, True]}]
    assert "total = 3" in run("solve", "-", stdin=text).stdout
    assert puzzle_dsl.loads(text).verify(answer["solutions"][0]).valid


def test_with_rules_makes_a_new_puzzle():
    puzzle = puzzle_dsl.loads("1..." + "." * 12)
    narrower = puzzle.with_rules("r1c2 == 2").with_rules("r1c3 < r1c4")
    assert (puzzle.count().count, narrower.count().count) == (72, 12)
    assert pickle.loads(pickle.dumps(narrower)).count().count == 12
    with pytest.raises(puzzle_dsl.PuzzleError, match="nothing is called"):
        puzzle.with_rules("nobody > 1")


def test_the_model_in_print_tells_distinct_from_pairs():
    head = "var x[3] in 1..2\n"
    whole = puzzle_dsl.loads(head + "distinct(x)").convert("constraints")
    pairs = puzzle_dsl.loads(head + "for a, b in pairs(x): a != b").convert("constraints")
    assert "alldifferent" in whole.lower() and pairs.count("≠") >= 3
