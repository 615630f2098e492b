"""Patterns, shapes, and the rule sets that puzz.link's checker cannot judge, against brute force."""

import itertools
import random
import re

import pytest
from public_data import DATA
from shortcuts import (
    BACKENDS,
    EXAMPLES,
    canonical,
    count,
    error_of,
    needs_data,
    restless_solutions,
    sampled,
    solutions,
)

import puzzle_dsl

LINKED = """balance-loop castle-wall compass double-back double-choco firefly geradeweg nanro nurimaze
pipelink regional-yajilin ring-ring sashigane stostone sukoro tapa-like-loop tatamibari yajisan-kazusan"""


def latin_squares(size):
    rows = itertools.permutations(itertools.permutations(range(1, size + 1)), size)
    return [
        grid for grid in rows if all(len(set(line)) == size for line in zip(*grid, strict=True))
    ]


@pytest.mark.parametrize(
    "regex", ["1*2+3?", "(12|3){2,}.?", "[^2]*2{2}[1-3]*", "(1?2)*|3{1,3}.*", "(|1)(2*)*3+"]
)
def test_a_regular_expression_means_what_it_does_in_python(regex):
    words = ["".join(word) for word in itertools.product("123", repeat=5)]
    right = [{"x": list(map(int, word))} for word in words if re.fullmatch(regex, word)]
    assert solutions(f'var x[5] in 1..3\nmatches(x, "{regex}")') == canonical(right) != []


@pytest.mark.parametrize("regex", ["(1", "1)", "[]", "*", "1{3,2}", "é"])
def test_a_broken_regular_expression(regex):
    assert "this pattern" in error_of(f'var x[2] in 1..3\nmatches(x, "{regex}")').message


def test_an_automaton_may_have_a_choice():
    assert (
        count("var x[4] in 0..1\nmatches(x, automaton(0..1, [[1, [1, 2]], [3, 3], [0, 0]], [3]))")
        == 8
    )


def cuts_into(total, values):
    sums = set(itertools.accumulate(values))
    return sum(values) % total == 0 and sums >= set(range(total, sum(values), total))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("use sum-line\nsum_line(4, r1c1, r1c2, r2c2, r2c3)", lambda g: cuts_into(4, g[0][:2] + g[1][1:])),
        ("use numbered-rooms\nboard:\n    2 . . .\n    . . . .\n    3 . . .", lambda g: g[0][g[0][0] - 1] == 2 and g[2][g[2][0] - 1] == 3),
    ],
)  # fmt: skip
def test_a_variant_keeps_the_latin_squares_that_obey_it(text, holds):
    right = [{"grid": grid} for grid in latin_squares(3) if holds(grid)]
    assert solutions(f"use latin\nsize 3\n{text}") == canonical(right) != []


def test_cipher_totals():
    text = 'use latin\nuse cipher(letters="AB")\nsize 3\ncipher_cage("A", r1c1, r1c2)\ncipher_cage("B", r1c3, r2c3)'
    totals = [
        (grid, [grid[0][0] + grid[0][1], grid[0][2] + grid[1][2]]) for grid in latin_squares(3)
    ]
    assert solutions(text) == canonical({"grid": g, "cipher": c} for g, c in totals if c[0] != c[1])


def test_chaos_construction_has_each_way_to_cut_each_square():
    cells = list(itertools.product(range(3), repeat=2))
    steps = [(a, b) for a in cells for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    pieces = {frozenset([a, b, c]) for a, b in steps for via, c in steps if via == b and c != a}
    cuts = [cut for cut in itertools.combinations(pieces, 3) if len(frozenset().union(*cut)) == 9]
    right = [
        all(len({g[r][c] for r, c in own}) == 3 for own in cut)
        for g in latin_squares(3)
        for cut in cuts
    ]
    assert count("use chaos-construction\nsize 3") == sum(right)
    assert (
        count("use chaos-construction\nboard:\n    1 . .\n    . . .\n    . . .") == sum(right) // 3
    )


def test_doublers_and_schrodinger_cells():
    sudokus = [each["grid"] for each in puzzle_dsl.loads("use sudoku\nsize 4").solutions()]
    spots = [
        p
        for p in itertools.permutations(range(4))
        if len({(r // 2, c // 2) for r, c in enumerate(p)}) == 4
    ]
    assert count("use doublers\nsize 4") == sum(
        len({g[r][c] for r, c in enumerate(p)}) == 4 for g in sudokus for p in spots
    )
    for each in itertools.islice(puzzle_dsl.loads("use schrodinger\nsize 4").solutions(), 200):
        held = [
            [{a, b or a} for a, b in zip(*pair, strict=True)]
            for pair in zip(each["grid"], each["second"], strict=True)
        ]
        boxes = [held[r][c : c + 2] + held[r + 1][c : c + 2] for r in (0, 2) for c in (0, 2)]
        for house in [*held, *zip(*held, strict=True), *boxes]:
            assert sorted(v for cell in house for v in cell) == [0, 1, 2, 3, 4]
    # The doubled cells are a diagonal. Its pairs are 01, 02 or 12, and the rest follows.
    assert count("use schrodinger\nsize 2") == 2 * 3


def test_kakurasu_beside_a_hole():
    text = "use kakurasu\nsize 2 by 3\nboard:\n    . . . 3\n    # . . .\n    . . 2"
    found = [each["grid"] for each in puzzle_dsl.loads(text).solutions()]
    assert sorted(found, key=str) == [
        [["black", "black", "white"], [None, colour, "black"]] for colour in ("black", "white")
    ]


def shape_of(cells):
    turns = [
        [(r * a, c * b)[::way] for r, c in cells]
        for a in (1, -1)
        for b in (1, -1)
        for way in (1, -1)
    ]
    return min(sorted((r - min(own)[0], c - min(own)[1]) for r, c in own) for own in turns)


def part_with(cell, colours):
    part = [cell]
    for r, c in part:
        beside = [(r + 1, c), (r - 1, c), (r, c + 1), (r, c - 1)]
        part += [x for x in beside if colours.get(x) == colours[cell] and x not in part]
    return part


@pytest.mark.parametrize("backend", [*BACKENDS, "restless"])
def test_same_shapes(backend):
    cells = list(itertools.product(range(3), range(3 if backend == "constraint" else 4)))
    one, other = random.Random(backend).sample(cells, 2)
    pair = ", ".join(f"r{r + 1}c{c + 1}" for r, c in (one, other))
    text = f"size 3 by {len(cells) // 3}\ngrid of 0..1\nr{one[0] + 1}c{one[1] + 1} != r{other[0] + 1}c{other[1] + 1}\n"
    text += f"same_shapes([(a, b) for a, b in moves(0, 1) if a == b], [({pair})])"
    colourings = [
        dict(zip(cells, each, strict=True)) for each in itertools.product((0, 1), repeat=len(cells))
    ]
    right = [
        c
        for c in colourings
        if c[one] != c[other] and shape_of(part_with(one, c)) == shape_of(part_with(other, c))
    ]
    assert (
        (len(restless_solutions(text)[0]) if backend == "restless" else count(text, backend))
        == len(right)
        > 0
    )


@pytest.mark.parametrize("path", sampled([p for p in EXAMPLES if p.stem in LINKED.split()], 3))
def test_an_example_goes_through_a_link_and_every_question(path):
    puzzle = puzzle_dsl.load(path)
    result = puzzle.solve()
    assert puzzle_dsl.loads(puzzle.convert("puzzlink")).solve().solution == result.solution
    assert puzzle.crosscheck(["native", "sat", "cpsat"], limit=2).agree
    verdict = puzzle.verify(str(result))
    assert (verdict.valid, verdict.blanks) == (True, 0)
    assert puzzle.diagnose().unique and puzzle.explain(time_limit=100).grade


@needs_data
@pytest.mark.long
def test_published_links_of_these_kinds_are_unique():
    lines = [
        line.split("\t") for line in (DATA / "links" / "published.tsv").read_text().splitlines()
    ]
    links = [
        line[1] for line in lines if line[0] in ("dbchoco", "firefly", "sashigane", "nurimaze")
    ]
    assert [puzzle_dsl.loads(link).count(2).count for link in links] == [1] * 29
