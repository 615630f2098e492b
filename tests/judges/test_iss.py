"""Our solutions of a constraint string beside those of Interactive Sudoku Solver.

ISS names a checkout of sigh/Interactive-Sudoku-Solver. JUDGED_BOARDS sets how many strings are tried
for each constraint.
"""

import os
import random

import pytest
from judges import judge

import puzzle_dsl

STRINGS = int(os.environ.get("JUDGED_BOARDS", "20"))
LIMIT = 300
ON_CELLS = "Thermo Renban Between Palindrome Zipper Arrow DoubleArrow CountingCircles WhiteDot BlackDot X V GreaterThan RegionSumLine AllDifferent CountDistinct Entropic"
ON_A_NUMBER = {"Whisper": 3, "Modular": 4, "Lockout": 3, "Cage": 12, "Sum": 12, "PillArrow": 3}
SWITCHES = "AntiKnight AntiKing AntiConsecutive StrictKropki StrictXV DisjointSets Windoku NoBoxes"
OTHERS = "Given Quad LittleKiller Sandwich XSum Skyscraper Indexing Diagonal Jigsaw"
KINDS = [*ON_CELLS.split(), *ON_A_NUMBER, *SWITCHES.split(), *OTHERS.split()]


@pytest.fixture(scope="module")
def ask():
    with judge("iss_judge.mjs", os.environ.get("ISS")) as ask:
        yield ask


def path(rng, size, length):
    """A king's walk, which may cross itself or close."""
    cells = [(rng.randint(1, size), rng.randint(1, size))]
    may_repeat = rng.random() < 0.3
    for _ in range(length - 1):
        row, column = cells[-1]
        steps = [(row + r, column + c) for r in (-1, 0, 1) for c in (-1, 0, 1) if r or c]
        steps = [cell for cell in steps if 1 <= min(cell) <= max(cell) <= size]
        cells.append(rng.choice([c for c in steps if may_repeat or c not in cells] or steps))
    return [f"R{row}C{column}" for row, column in cells]


def constraint(rng, kind, size):
    cells = path(rng, size, rng.randint(1, 6))
    if kind in ("CountingCircles", "CountDistinct"):  # on a repeated cell it runs out of memory
        cells = sorted(set(cells))
    line, values = f"{rng.choice('RC')}{rng.randint(1, 2)}", range(1, size + 1)
    arguments = {
        "Given": [f"{cell}_" + "_".join(map(str, rng.sample(values, 2))) for cell in cells[:2]],
        "Quad": [f"R{rng.randint(1, 2)}C2", *rng.choices(values, k=rng.randint(1, 3))],
        "LittleKiller": [rng.randint(2, 10), rng.choice(["R1C2", "R2C1", "R1C1", f"R{size}C2", f"R2C{size}", f"R1C{size}"])],
        "Sandwich": [rng.choice([0, 2, 3, 5]), line],
        "XSum": [line, *rng.choices(["", 1, 3, 5, 6, 8, 10], k=2)],
        "Skyscraper": [line, *rng.choices(["", 1, 2, 3], k=2)],
        "Indexing": [rng.choice("RC"), *cells[:2]],
        "Diagonal": [rng.choice([1, -1])],
        "Jigsaw": [rng.choice(["0011001122222222", "0001011122232333", "0000111111111111"])],
    }  # fmt: skip
    arguments |= {name: [rng.randint(0, most), *cells] for name, most in ON_A_NUMBER.items()}
    arguments |= dict.fromkeys(ON_CELLS.split(), cells) | {name: [] for name in SWITCHES.split()}
    return "~".join(map(str, [f".{kind}".replace("Given", ""), *arguments[kind]]))


def string(ask, rng, kind):
    size = 9 if kind == "Entropic" else 4 if kind == "Jigsaw" else rng.choice([4, 4, 5, 6])
    kinds = [kind, *rng.choices([kind, rng.choice(KINDS)], k=rng.choice([0, 1, 1, 2]))]
    # With values from 0 it loses solutions of a sandwich, such as 3 1 2 0 for a sum of 3.
    is_from_0 = rng.random() < 0.25 and "Sandwich" not in kinds
    shape = f".Shape~{size}x{size}" + (f"~0-{size - 1}" if is_from_0 else "")
    text = shape + "".join(constraint(rng, each, size) for each in kinds)
    for first in ask(text=text, limit=1) or []:  # so that all solutions can be listed
        given = rng.sample(range(size * size), {4: 0, 5: 7, 6: 12, 9: 45}[size])
        text += "." + "".join(f"~R{at // size + 1}C{at % size + 1}_{first[at]}" for at in given)
    return text


def ours(text, limit):
    try:
        puzzle = puzzle_dsl.loads(text, format="iss")
    except puzzle_dsl.PuzzleError:
        return None
    result = puzzle.solve(limit=limit, time_limit=5)
    grids = [[value for row in each["grid"] for value in row] for each in result.solutions]
    return None if result.status == "unknown" else grids


@pytest.mark.parametrize("kind", KINDS)
def test_it_finds_just_our_solutions(ask, kind):
    rng, compared = random.Random(kind), 0
    for _ in range(STRINGS):
        text = string(ask, rng, kind)
        theirs, own = ask(text=text, limit=LIMIT), ours(text, LIMIT)
        if theirs is not None and own is not None:
            compared += 1
            assert len(own) == len(theirs), text
            assert len(own) == LIMIT or sorted(own) == sorted(theirs), text
    assert compared > 0


@pytest.mark.long
def test_each_of_its_examples_that_is_read_has_its_solution(ask):
    compared = 0
    for text in ask(examples=True):
        own = ours(text, 2) if text.lstrip().startswith((".", "#")) else None
        if own is not None and (theirs := ask(text=text, limit=2)) is not None:
            compared += 1
            assert len(own) == len(theirs) and (len(own) > 1 or own == theirs), text
    assert compared > 50
