"""Exact covers, in every spelling of a tiling, against a plain search."""

import itertools
import random

import natural
import pytest
from latin_models import audited_solutions
from rule_sets import tilings
from rule_sets.planting import grid, name, partition
from shortcuts import canonical, engine_for, model_of, run, sampled, solutions

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.covers.exact_cover import FOUND, NONE, ExactCover, OptionSets
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.model.clues import Given

PENTOMINOES = (natural.MODELS / "pentomino.puz").read_text()


@pytest.mark.parametrize("seed", range(10))
def test_algorithm_x_finds_a_cover_if_there_is_one(seed):
    rng, found = random.Random(seed), 0
    for _ in range(20):
        count = rng.choice([12, 20, 70, 140])
        options = [set(rng.sample(range(12), rng.choice([3, 4, 4, 5, 5]))) for _ in range(count)]
        clashes, live = OptionSets(count, count), OptionSets(1, count)
        for one, other in itertools.product(range(count), repeat=2):
            if options[one] & options[other]:
                clashes.add(one, other)
        allowed = rng.sample(range(count), min(count, 30))
        for option in allowed:
            live.add(0, option)
        items = [[at for at in range(count) if item in options[at]] for item in range(12)]
        solver = ExactCover(clashes, items, count)
        solver.nodes_left = 10**6
        solver.start(live)
        while (outcome := solver.search(3)) not in (FOUND, NONE):
            pass
        covers = [
            chosen
            for size in (3, 4)
            for chosen in itertools.combinations(sorted(allowed), size)
            if sum(len(options[at]) for at in chosen)
            == 12
            == len(set().union(*[options[at] for at in chosen]))
        ]
        assert (outcome == FOUND) == bool(covers)
        assert not covers or tuple(sorted(list(solver.chosen)[: solver.depth])) in covers
        found += bool(covers)
    assert 0 < found < 20


def fillings(pieces, height, width):
    """Each way to lay all the pieces, as a piece's number by cell."""
    board, found = set(grid(height, width)), [{}]
    for number, piece in enumerate(pieces, 1):
        forms = natural.turns(tilings.shape_of(piece))
        ways = [{(r + y, c + x) for r, c in form} for form in forms for y, x in board]
        ways = [way for way in ways if way <= board]
        found = [
            laid | dict.fromkeys(way, number)
            for laid in found
            for way in ways
            if way.isdisjoint(laid)
        ]
    return found


def look_at_once(search):
    search.cover_turns.is_counted, search.cover_turns.probe_at = True, 0


def check(text, expected):
    """Whether the audited search has used a cover."""
    searches = []
    found, _ = audited_solutions(
        text, expected, True, lambda s: (look_at_once(s), searches.append(s))
    )
    assert canonical(found) == canonical(expected), text
    assert solutions(text) == canonical(expected), text
    return searches[0].cover_turns.cover is not None


def rows_of(laid, height, width):
    return {"grid": [[laid[r, c] for c in range(width)] for r in range(height)]}


@pytest.mark.parametrize("spelling", sampled(sorted(tilings.SPELLINGS), every=6))
def test_every_spelling_is_searched_as_a_cover_and_loses_no_tiling(spelling):
    covers = 0
    for seed in range(6):
        rng = random.Random(seed)
        height, width = rng.choice([(4, 5), (4, 6), (5, 5)])
        pieces = partition(rng, grid(height, width), range(4, 7))
        lines = [f"size {height} by {width}", f"grid of 1..{len(pieces)}"]
        lines += tilings.rules_for(pieces, spelling, "c")
        expected = fillings(pieces, height, width)
        if seed % 2:  # a rule that the cover knows nothing of
            cells = rng.sample(grid(height, width), 6)
            lines.append(f"({' + '.join(map(name, cells))}) % 3 == 1")
            expected = [laid for laid in expected if sum(laid[c] for c in cells) % 3 == 1]
        if len(expected) < 700:
            covers += check("\n".join(lines), [rows_of(each, height, width) for each in expected])
    assert covers >= 2


@pytest.mark.parametrize("seed", sampled(range(12), every=6))
@pytest.mark.parametrize("spelling", ["any of all", "full sums", "table"])
def test_pieces_that_leave_room_need_not_cover_every_cell(spelling, seed):
    rng = random.Random(seed)
    pieces = sorted(partition(rng, grid(4, 5), range(5, 7)), key=len, reverse=True)
    pieces[0] = pieces[0][:-1]
    lines = ["size 4 by 5", f"grid of 1..{len(pieces)}", *tilings.rules_for(pieces, spelling, "c")]
    text = "\n".join([*lines, f"r1c1 + r4c5 == {rng.randint(3, 6)}", "r2c2 < r3c4 <= r1c5"])
    check(text, list(puzzle_dsl.loads(text).solutions("sat")))


@pytest.mark.parametrize("name", ["pentomino", "pentomino-cover", "pentomino-5x8", "soma"])
def test_each_piece_and_each_cell_is_an_item(name):
    engine = engine_for(model_of((natural.MODELS / f"{name}.puz").read_text()))
    while engine.next_solution():
        pass
    pieces_and_cells = {"pentomino-5x8": 8 + 40, "soma": 7 + 27}.get(name, 12 + 60)
    assert len(engine.search.cover_turns.cover.items) == pieces_and_cells
    assert engine.search.conflicts < 1000


def test_a_cover_goes_with_an_objective_and_with_jobs():
    text = PENTOMINOES.replace("size 3 by 20", "size 4 by 15")
    assert (
        run("count", "-", "--jobs", "2", stdin=text).stdout.replace(",", "") == "1472 solutions\n"
    )
    every = [each["grid"] for each in puzzle_dsl.loads(PENTOMINOES).solutions()]
    best = puzzle_dsl.loads(PENTOMINOES + "maximize sum(rows[1]) + r2c3").solve(time_limit=100)
    assert (best.objective, best.optimal) == (max(sum(g[0]) + g[1][2] for g in every), True)


@pytest.mark.parametrize("seed", range(4))
def test_a_cover_serves_questions_under_assumptions(seed):
    rng = random.Random(seed)
    pieces = partition(rng, grid(5, 7), range(5, 7))
    lines = ["size 5 by 7", f"grid of 1..{len(pieces)}", "r1c1 < r5c7"]
    model = model_of("\n".join(lines + tilings.rules_for(pieces, "any of all", "c")))
    engine, solver = engine_for(model), IncrementalSolver(model, [], 0, NEVER)
    every = [values[:35] for values in iter(engine.next_solution, None)]
    for _ in range(60):
        cells = rng.sample(range(35), rng.randint(1, 3))
        fixed = [Given(cell, rng.randint(1, len(pieces)), 0, 0) for cell in cells]
        expected = [row for row in every if all(row[g.variable] == g.value for g in fixed)]
        found = solver.solutions([], fixed, len(every) + 1)
        assert sorted(values[:35] for values in found) == sorted(expected)
    assert solver.engine.search.cover_turns.cover is not None


def test_the_candidates_of_a_tiling():
    puzzle = puzzle_dsl.loads(PENTOMINOES)
    every = [each["grid"] for each in puzzle.solutions()]
    expected = [[sorted({g[r][c] for g in every}) for c in range(20)] for r in range(3)]
    assert puzzle.candidates(time_limit=60).candidates == expected
