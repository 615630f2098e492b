"""What the variables in an area come to: on every back end, under the audit, and as told."""

import gc
import random

import pytest
from area_models import AreaModel
from latin_models import audited_solutions
from rule_sets import areas
from shortcuts import canonical, engine_for, model_of, restless_solutions, sampled, solutions

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.base.switches import SWITCHED_OFF
from puzzle_dsl.dsl.compiler import forget_compiled
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.model.clues import Given

LAND = "layer land of 0..1\nlet area = areas(c for c in cells if land[c] == 1)\n"


@pytest.mark.parametrize("first", sampled(range(0, 120, 10), every=12))
def test_every_back_end_agrees_with_plain_python(first):
    solved = 0
    for seed in range(first, first + 10):
        model = AreaModel(seed)
        expected = canonical(model.solutions())
        solved += bool(expected)
        assert solutions(model.text) == expected, model.text
        assert canonical(restless_solutions(model.text)[0]) == expected, model.text
        for backend, most in (("sat", 1000), ("cpsat", 200)):
            assert len(expected) > most or solutions(model.text, backend) == expected, model.text
    assert solved > 5


@pytest.mark.parametrize("ground", [areas.alone, areas.on_sudoku])
@pytest.mark.parametrize("seed", sampled(range(16), every=3))
def test_large_areas_pass_the_audit(ground, seed):
    """The known solutions come from a search without the audit, and are checked by the model."""
    text = ground(random.Random(seed)).text
    known = puzzle_dsl.loads(text).solve(limit=20, seed=1).solutions
    found, checked = audited_solutions(text, known, seed % 2, limit=3)
    assert len(found) == min(3, len(known)) > 0 and checked > 0


@pytest.mark.parametrize(
    "truth",
    [
        "sum(area[c]) == 17",
        "sum(x for x in cells if is_among(x, area[c])) == 17",
        "count(x % 2 == 1 for x in area[c]) == 2",
        "distinct(area[c])",
        "max(area[c]) - min(area[c]) < 4",
        "any(x == 9 for x in area[c])",
        "9 in area[c] and 1 not in area[c]",
        "all(x > 2 for x in area[c])",
        "all(x <= c + 2 for x in area[c])",
    ],
)
def test_there_is_no_variable_for_each_pair_of_cells(truth):
    model = model_of(f"use sudoku\nsize 9\n{LAND}for c in cells: land[c] == 1 implies {truth}")
    assert len(model.domains) < 81 * 80 // 2


@pytest.mark.parametrize(
    ("listed", "test"),
    [
        ("area[c]", "{0} == {1}"),
        ("[x + 1 for x in area[c] if x != 2]", "{0} != 2 and {0} + 1 == {1}"),
        ("[x + c - 1 for x in area[c]]", "{0} + c - 1 == {1}"),
    ],
)
@pytest.mark.parametrize("number", [1, 2, 7])
@pytest.mark.parametrize("backend", ["native", "sat"])
def test_a_number_in_an_area_is_the_value_of_one_of_its_cells(listed, test, number, backend):
    def solutions_with(truth):
        rule = f"for c in rows[1]: ({truth}) == (land[c] == 1)"
        return solutions(f"size 2\ngrid of 1..3\n{LAND}{rule}", backend)

    spelt_out = " or ".join(
        f"(is_among({x}, area[c]) and {test.format(x, number)})"
        for x in ("r1c1", "r1c2", "r2c1", "r2c2")
    )
    assert solutions_with(f"{number} in {listed}") == solutions_with(spelt_out) != []
    assert solutions_with(f"{number} not in {listed}") == solutions_with(f"not ({spelt_out})")


@pytest.mark.parametrize(
    ("total", "size", "solution", "decisions"),
    [
        (18, "len(area[r1c2]) <= 4", "126119 1100001", {0: [1, 2], 1: [1, 2], 2: [4, 5], 6: [1]}),
        (18, "len(area[r1c2]) == 4", "126119 1100001", {0: [1, 2], 1: [1, 2], 2: [4, 5], 6: [1]}),
        (10, "len(area[r1c1]) >= 3", "171211 1000100", {0: [4, 6], 11: [1], 4: [4, 6], 1: [4, 6]}),
    ],
)
def test_a_set_that_fits_only_the_grown_part_does_not_spoil_a_reason(
    total, size, solution, decisions
):
    """Beside 1 and 2, neither 4 nor 5 leads to 18. But {1, 4, 5, 8} seems to fit the three cells."""
    rule = f"sum(area[r1c2]) == {total} and distinct(area[r1c2]) and {size}"
    head = "size 2 by 3\ngrid of 1..9\nlinks of 0..1\nlet area = areas(l for l in links if l == 1)"
    engine = engine_for(model_of(f"{head}\n{rule}"))
    givens = [Given(v, int(digit), 0, 0) for v, digit in enumerate(solution.replace(" ", ""))]
    engine.start(givens, 0, NEVER)
    assert engine.next_solution()
    auditor = Auditor(engine.network, [list(engine.store.domain)])
    engine.start([], 0, NEVER)
    for variable, values in decisions.items():
        mask = sum(1 << value for value in values)
        auditor.check_propagation(engine.network.suppose(engine.numbers[variable].word, mask))
    assert auditor.checked


def test_a_huge_amount_times_a_large_size_does_not_overflow():
    model = model_of("""
        size 102
        grid of 0..1
        var big in 0..990000000000000
        let area = areas(c for c in cells if c == 1)
        sum(big if is_among(x, [r1c1]) else 0 for x in area[r1c1]) >= 1000
        len(area[r1c1]) <= 10240
    """)
    engine = engine_for(model)
    cells = [Given(cell, int(cell == 0), 0, 0) for cell in range(102 * 102)]
    engine.start([*cells, Given(102 * 102, 1000, 0, 0)], 0, NEVER)
    assert model.is_solved_by(engine.next_solution())


def test_the_sets_of_values_save_search():
    text = f"use sudoku\nsize 9\n{LAND}sum(area[r5c5]) == 7 and distinct(area[r5c5])\n"
    text += "len(area[r5c5]) == 3\nr5c5 == 3"
    assert puzzle_dsl.loads(text).solve().stats["nodes"] == 0
    SWITCHED_OFF.add("area-sets")
    try:
        forget_compiled()
        result = puzzle_dsl.loads(text).solve()
    finally:
        SWITCHED_OFF.clear()
    assert (result.status, result.stats["nodes"] > 0) == ("unsatisfiable", True)


@pytest.mark.parametrize(
    ("truth", "fact"),
    [
        ("sum(area[r1c2]) == 4", "in the area of r1c1 the sum is 5"),
        ("max(area[r1c2]) == 1", "in the area of r1c1 the largest is 2"),
        ("distinct(area[r1c2])", "the area of r1c1 has a value twice"),
        ("min(area[r1c2]) == 2", "the area of r1c1 is r1c1, r1c2 and r2c1"),
    ],
)
def test_a_wrong_answer_is_told_by_its_area(truth, fact):
    answer = {"grid": [[1, 2], [2, 1]], "land": [[1, 1], [1, 0]]}
    verdict = puzzle_dsl.loads(f"use latin\nsize 2\n{LAND}{truth}").verify(answer)
    assert fact in str(verdict)


def test_a_model_with_areas_is_freed():
    """The collector does not look into terms, so none may lead back to the compiler."""

    def objects_after(total):
        inner = "count(is_among(x, area[r1c1]) for x in area[c])"
        puzzle_dsl.loads(f"use latin\nsize 5\n{LAND}for c in cells: {inner} < {total}").solve()
        forget_compiled()
        gc.collect()
        return len(gc.get_objects())

    before = objects_after(3)
    assert objects_after(4) - before < 100
