"""The parts of the search, each alone: the profile, the schedules and the branchers."""

import pytest
from shortcuts import engine_for, model_of, solutions

from puzzle_dsl.base.switches import SWITCHED_OFF, SWITCHES
from puzzle_dsl.dsl.compiler import forget_compiled
from puzzle_dsl.engine.search.beliefs import ByBeliefs
from puzzle_dsl.engine.search.profile import Profile, classify
from puzzle_dsl.engine.search.schedule import Phase, luby, schedule_for


def search_for(text):
    search = engine_for(model_of(text)).search
    assert search.network.propagate()
    search.store.settle_root()
    return search


@pytest.mark.parametrize(
    ("text", "traits"),
    [
        ("var x[9] in 0..1\nsum(x) == 4", {"is_boolean"}),
        ("use latin\nsize 5", {"is_small"}),
        ("use latin\nsize 20", set()),
        ("var x[6] in 1..9\nsum(x) == 30", {"is_small", "is_of_sums"}),
    ],
)
def test_a_model_is_classified_by_its_variables_and_sums(text, traits):
    search = search_for(text)
    profile = classify(search.network, search.heuristics.variables)
    assert {
        name for name in ("is_boolean", "is_small", "is_of_sums") if getattr(profile, name)
    } == traits


def test_the_luby_sequence():
    assert [luby(index) for index in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


def kinds_of_phase(profile, is_optimising, until):
    schedule, phase, conflicts, kinds = (
        schedule_for(profile, is_optimising, 100),
        Phase(False, 10),
        0,
        [],
    )
    while (conflicts := conflicts + phase.conflicts) < until:
        phase = schedule.after(phase, conflicts, len(kinds) + 1)
        kinds.append(phase.learns)
    return kinds


def test_each_schedule_has_its_mix_of_phases():
    assert all(kinds_of_phase(Profile(True, False, False, False), False, 10_000))
    assert not any(kinds_of_phase(Profile(False, True, True, False), False, 10_000))
    assert any(kinds_of_phase(Profile(False, True, True, False), False, 9_000_000))
    assert set(kinds_of_phase(Profile(False, True, False, False), True, 10_000)[-9:]) == {
        True,
        False,
    }


def word_of(search, variable):
    return search.heuristics.variables.word_of[variable]


def test_by_variable_takes_the_smallest_domain_until_another_is_far_more_active():
    search = search_for("var x, y in 1..9\ny < 3")
    brancher = search.heuristics.by_variable
    assert brancher.decide(True) and (brancher.word, brancher.values) == (
        word_of(search, 1),
        1 << 1,
    )
    for _ in range(20):
        search.heuristics.variables.activity.bump(word_of(search, 0), 0)
    assert brancher.decide(True) and brancher.word == word_of(search, 0)


def test_by_value_takes_the_most_active_value():
    search = search_for("var x, y in 1..9")
    search.heuristics.variables.activity.bump(word_of(search, 1), 1 << 7)
    assert search.heuristics.by_value.decide(False)
    assert (search.heuristics.by_value.word, search.heuristics.by_value.values) == (
        word_of(search, 1),
        1 << 7,
    )


def test_by_beliefs_takes_the_likeliest_value():
    search = search_for("var x[4] in 1..4\ndistinct(x)\nx[1] < 3\nx[2] > 1\nx[3] > 1")
    brancher = ByBeliefs(search.store, search.heuristics.houses)
    assert brancher.decide(True)
    assert (brancher.word, brancher.values) == (word_of(search, 0), 1 << 1)  # in 6 solutions of 8


def test_no_brancher_has_a_decision_once_all_is_fixed():
    search = search_for("var x in 1..2\nx > 1")
    assert not search.heuristics.by_variable.decide(True) and not search.heuristics.by_value.decide(
        True
    )


MODELS = [
    "use skyscrapers\nsize 5\nvisible(rows[2]) == 3\nvisible(columns[2]) == 4\nr1c1 + r5c5 == 4\nsum(rows[3][1..3]) == 9\nr4c4 == 1",
    "var x[8] in 0..2\nsum(i * x[i] for i in 1..8) <= 21\nmaximize sum((i * i % 7) * x[i] for i in 1..8)",
]


@pytest.mark.parametrize("switch", SWITCHES)
def test_a_switch_changes_no_solution(switch):
    expected = [solutions(text) for text in MODELS]
    forget_compiled()
    SWITCHED_OFF.add(switch)
    try:
        assert [solutions(text) for text in MODELS] == expected
    finally:
        SWITCHED_OFF.clear()
        forget_compiled()
