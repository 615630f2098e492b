"""`check_propagator`, on right, weak and unsound propagators."""

import itertools
import random

import pytest
from python_models import adds_up, all_differ, one_of, spread_singles

import puzzle_dsl
from puzzle_dsl import check_propagator


def less(a, b):
    return a < b


def by_bounds(domains):
    low, high = domains
    return [{v for v in low if v < max(high)}, {v for v in high if v > min(low)}]


def test_a_right_propagator_is_proved_on_small_domains():
    found = check_propagator(less, by_bounds, {"a": range(4), "b": [3, 1, 2]})
    assert found and (found.sound, found.gac, found.counterexample) == (True, True, None)
    assert repr(found) == "sound and GAC on all 105 parts of the domains"


def test_a_weak_propagator_is_shown_a_value_that_it_could_remove():
    found = check_propagator(all_differ, spread_singles, [range(1, 5)] * 3)
    assert (found.sound, found.gac, found.counterexample.solution) == (True, False, None)
    (at, value), domains = found.counterexample.unsupported, found.counterexample.domains
    rows = [row for row in itertools.product(*domains) if all_differ(*row)]
    assert value in found.counterexample.left[at] and value not in {row[at] for row in rows}
    assert sum(map(len, domains)) == 6


def test_an_off_by_one_gets_the_smallest_counterexample():
    def too_keen(domains):
        return [{v for v in domains[0] if v < max(domains[1]) - 1}, domains[1]]

    found = check_propagator(less, too_keen, [range(1, 10)] * 2)
    assert not found and not found.gac
    a, b = found.counterexample.solution
    assert (
        repr(found) == f"unsound: on [{{{a}}}, {{{b}}}] it fails, but ({a}, {a + 1}) is a solution"
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_removal_is_found_and_shown_in_a_few_values(seed):
    rng = random.Random(seed)
    count, size = rng.choice([(3, 3), (4, 5), (5, 6), (9, 9)])
    holds, sound = adds_up(count * size // 2)
    at, other = rng.sample(range(count), 2)
    value, trigger = rng.randrange(1, size), rng.randrange(size)

    def planted(domains):
        is_triggered = trigger in domains[other] and len(domains[other]) == 2
        left = sound(domains)
        left[at] -= {value} if is_triggered else set()
        return left

    domains = [range(size)] * count
    assert check_propagator(holds, sound, domains, tries=300).sound
    example = check_propagator(holds, planted, domains, seed=seed).counterexample
    assert holds(*example.solution) and example.solution[at] == value
    assert all(map(set.__contains__, example.domains, example.solution))
    assert value not in planted(example.domains)[at]
    assert sum(map(len, example.domains)) == count + 1


def test_gac_is_judged_where_the_domains_are_too_large_to_list():
    rng = random.Random(1)
    holds, propagate = one_of({tuple(rng.choices(range(9), k=6)) for _ in range(60)})
    found = check_propagator(holds, propagate, [range(9)] * 6, tries=200)
    assert (found.sound, found.gac, found.complete) == (True, True, False)
    assert not check_propagator(all_differ, spread_singles, [range(9)] * 6).gac


@pytest.mark.parametrize("domains", [[], [[]], [1, 2], [["a"]], [range(10**9)], None])
def test_wrong_domains_are_refused(domains):
    with pytest.raises(puzzle_dsl.PuzzleError, match="domains are a list"):
        check_propagator(less, by_bounds, domains)


def rising(*values):
    return all(a < b for a, b in itertools.pairwise(values))


def rising_by_two(domains):
    pairs = itertools.pairwise([{-9}, *domains])
    return [{v for v in own if v > min(before) + 1} for before, own in pairs]


def past_a_pair(domains):
    """Take any two values for a naked pair."""
    pair = next((own for own in domains if len(own) == 2), set())
    return [own if own == pair else own - pair for own in domains]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("holds", "propagate", "count", "size"),
    [
        (rising, rising_by_two, 8, 9),
        (adds_up(11)[0], adds_up(10)[1], 9, 9),
        (adds_up(105)[0], adds_up(106)[1], 12, 9),
        (all_differ, past_a_pair, 16, 16),
    ],
)
def test_a_fault_is_found_where_solutions_are_rare(holds, propagate, count, size, seed):
    found = check_propagator(holds, propagate, [range(1, size + 1)] * count, seed=seed)
    assert not found and holds(*found.counterexample.solution)


def test_with_no_solution_to_lose_nothing_is_approved():
    holds, propagate = one_of({(3, 1, 4, 1, 5, 8, 2, 6, 5, 3, 5, 8)})
    with pytest.raises(puzzle_dsl.PuzzleError, match="no solution was found"):
        check_propagator(holds, propagate, [range(9)] * 12)
