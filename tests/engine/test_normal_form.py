"""A promised normal form spares search, and never a solution."""

import random

import pytest
from rule_sets.planting import beside, grid, name, walk
from shortcuts import count, error_of, model_of, run, sampled, solutions

import puzzle_dsl
from puzzle_dsl.base.switches import SWITCHED_OFF


def numberlink(rng, height, width, holes=0):
    """The ends of some paths by cell, and the cells of the board."""
    cells = sorted(rng.sample(grid(height, width), height * width - holes))
    free, ends = list(cells), {}
    for number in range(1, height * width):
        longest = rng.randint(3, height + width)
        path = walk(rng, free, lambda path, _, most=longest: len(path) < most) if free else []
        if len(path) > 1 and (number < 4 or rng.random() < 0.5):
            ends |= {path[0]: number, path[-1]: number}
            free = [cell for cell in free if cell not in path]
    return ends, cells


def text_of(ends, cells, height, width):
    signs = {cell: str(ends.get(cell, ".")) for cell in cells}
    rows = [" ".join(signs.get((r, c), "#") for c in range(width)) for r in range(height)]
    return "use numberlink\nboard:\n" + "".join(f"    {row}\n" for row in rows)


def routings(ends, cells):
    """Each as the set of its steps, found by walking."""

    def onward(path, numbers, taken, steps):
        if not numbers:
            yield steps
            return
        first, last = [cell for cell in ends if ends[cell] == numbers[0]]
        path = path or [first]
        for cell in beside(path[-1]):
            further = steps | {tuple(sorted((path[-1], cell)))}
            if cell == last:
                yield from onward([], numbers[1:], taken, further)
            elif cell in cells and cell not in ends and cell not in taken:
                yield from onward([*path, cell], numbers, taken | {cell}, further)

    return list(onward([], sorted(set(ends.values())), frozenset(), frozenset()))


def steps_of(solution):
    links = solution["links"]
    return frozenset(
        ((r, c), (r + down, c + 1 - down))
        for down, plane in enumerate(("horizontal", "vertical"))
        for r, row in enumerate(links[plane])
        for c, value in enumerate(row)
        if value
    )


@pytest.mark.parametrize("first", sampled(range(0, 600, 50), every=3))
def test_numberlink_has_the_solutions_that_walking_finds(first):
    unique = several = 0
    for seed in range(first, first + 50):
        rng = random.Random(seed)
        height, width = rng.choice([(3, 3), (3, 5), (4, 4), (5, 4), (5, 5)])
        ends, cells = numberlink(rng, height, width, rng.choice([0, 0, 1, 3]))
        text = text_of(ends, cells, height, width)
        expected = routings(ends, cells) if len(ends) > height else None
        if expected is not None and len(expected) < 500:
            assert model_of(text).normal_form is not None
            found = list(map(steps_of, puzzle_dsl.loads(text).solutions()))
            assert sorted(map(sorted, found)) == sorted(map(sorted, expected)), text
            unique, several = unique + (len(found) == 1), several + (len(found) > 1)
    assert unique > 1 and several > 5


BENT = "use numberlink\nboard:\n    1 . .\n    . . .\n    . . 1\n"


@pytest.mark.parametrize(
    "more",
    [
        "sum(links) == 8",
        "link(r3c1, r3c2) == 1",
        f"sum(links_of({name((1, 1))})) == 2 and sum(links_of(r1c3)) == 2",
    ],
)
def test_a_further_rule_ends_the_promise(more):
    assert model_of(BENT + more).normal_form is None
    assert solutions(BENT + more) == solutions(BENT + more, "sat") != []


@pytest.mark.parametrize("rows", [["1 . 1", ". . .", "1 . 1"], ["? . ?", ". . .", "? . ?"]])
def test_numberlink_promises_nothing_unless_each_number_is_twice(rows):
    text = "use numberlink\nboard:\n" + "".join(f"    {row}\n" for row in rows)
    assert model_of(text).normal_form is None
    assert solutions(text) == solutions(text, "sat")


# Any solution can be sorted, and one that was not has two different values.
SORTED = (
    "var x[4] in 1..3\nsum(x) == {}\nnormal_form(all(x[i] <= x[i + 1] for i in 1..3), x[1] < x[4])"
)


@pytest.mark.parametrize(("total", "expected"), [(3, 0), (4, 1), (5, 4), (8, 19), (12, 1)])
def test_a_promise_in_any_rules(total, expected):
    text = SORTED.format(total)
    assert model_of(text).normal_form is not None
    assert (count(text), solutions(text)) == (expected, solutions(text, "sat"))
    assert run("count", "-", "--jobs", "2", stdin=text).stdout.split()[0] in (str(expected), "no")


def test_crosscheck_finds_a_false_promise():
    text = "var x in 1..3\nnormal_form(x == 1, false)"
    assert "DISAGREE" in run("crosscheck", "-", stdin=text).stdout


def test_a_promise_cannot_depend_on_a_variable():
    text = "var x in 1..3\nif x > 1: normal_form(x == 2, true)"
    assert "cannot stand in" in error_of(text).message


def test_the_promise_spares_most_of_a_proof():
    rows = ["1 . . . . 2", *[". . . . . ."] * 4, "2 . . . . 1"]
    text = "use numberlink\nboard:\n" + "".join(f"    {row}\n" for row in rows)
    promised = puzzle_dsl.loads(text).count(time_limit=100)
    SWITCHED_OFF.add("normal-forms")
    try:
        plain = puzzle_dsl.loads(text).count(time_limit=100)
    finally:
        SWITCHED_OFF.clear()
    assert promised.status == plain.status == "unsatisfiable"
    assert 3 * promised.stats["conflicts"] < plain.stats["conflicts"]
