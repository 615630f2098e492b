"""The events that the page plays are the real run's."""

import pytest
from shortcuts import CASES, ROOT, model_of

import puzzle_dsl
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.questions.trace import MOST_RECORDED, trace

LEVELS = ["none", "fc", "ac3", "gac", "sac", "sgac"]


def replayed(report):
    values, saved = [set(each) for each in report.start], []
    for kind, level, _, changes in report.events:
        if kind in ("guess", "try"):
            saved.append([set(each) for each in values])
        while len(saved) > level:
            values = saved.pop()
        for variable, lost in changes:
            assert values[variable] >= set(lost)
            values[variable] -= set(lost)
    return [sorted(each) for each in values]


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("name", ["futoshiki-4", "skyscrapers-4", "sudoku-6", "own-rule-killer"])
def test_a_search_replays_to_its_solution_with_the_commands_counts(name, level):
    text = (CASES / f"{name}.puz").read_text()
    report = trace(model_of(text), Options(propagation=level, var_order="mrv"), True)
    result = puzzle_dsl.loads(text).solve(propagation=level, var_order="mrv")
    assert not report.is_cut
    assert replayed(report) == [[value] for row in result.solution["grid"] for value in row]
    assert [event[0] for event in report.events].count("guess") == result.stats["nodes"]


@pytest.mark.parametrize("level", LEVELS[1:])
@pytest.mark.parametrize("name", ["sudoku-hard", "futoshiki", "skyscrapers", "variants/odd-even"])
def test_propagation_replays_from_full_domains_to_what_propagate_leaves(name, level):
    text = (ROOT / "examples" / f"{name}.puz").read_text()
    report = trace(model_of(text), Options(propagation=level), False)
    expected = puzzle_dsl.loads(text).propagate(level)
    left = [cell for row in expected.candidates for cell in row]
    assert report.end == left
    assert "guess" not in {event[0] for event in report.events}
    assert sum(map(len, report.start)) - sum(map(len, left)) == expected.removed
    assert report.is_cut or replayed(report) == left


def test_a_long_search_is_recorded_only_so_far():
    pigeons = "size 1 by 10\ngrid of 1..9\nfor i in 1..10: for j in 1..i - 1: cells[i] != cells[j]"
    report = trace(model_of(pigeons), Options(propagation="fc"), True)
    assert (report.status, report.is_cut) == ("unsatisfiable", True)
    assert len(report.events) <= MOST_RECORDED < report.stats["nodes"]
