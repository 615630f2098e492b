"""The build that users get and the checked build must make the same searches.

With the first installed, and the second in FOLDER:
PYTHONPATH=benchmarks python tests/support/both_builds.py FOLDER
"""

import json
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import latin_models
import made_puzzles
import natural
import rule_sets
from area_models import AreaModel
from differential import load
from graph_models import GraphModel
from lattice_models import LoopBoard, ShadedBoard
from librt.vecs import pop, vec
from mypy_extensions import i64
from random_boards import RandomBoard
from random_models import RandomModel
from shortcuts import EXAMPLES

import puzzle_dsl
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.engine import IS_COMPILED

SEEDS = 100
MOST_SOLUTIONS = 30


class Record(NamedTuple):
    sort: str
    searches: dict  # by puzzle: its solutions in their order, its nodes and its conflicts


def sort_of_build():
    """What a read just past the end of a vec shows. The memory there is still the vec's own."""
    store = Store()
    store.domain, _ = pop(vec[i64]([1, 2, 4]))
    try:
        store.seen(2)
    except IndexError:
        return "checked" if IS_COMPILED else "interpreted"
    return "unchecked"


def puzzles():
    """Each with its name, and the number of solutions to ask for."""
    for path in EXAMPLES:
        yield f"{path.parent.name}/{path.name}", puzzle_dsl.load(path), 2
    drawn = {each.name: each.rules for each in rule_sets.drawn(0, 1)}
    for name, rules in (natural.models() | drawn).items():
        yield name, puzzle_dsl.loads(rules.text), rules.limit or MOST_SOLUTIONS
    for seed in range(SEEDS):
        makers = (RandomModel, RandomBoard, GraphModel, AreaModel, ShadedBoard, LoopBoard)
        models = {make.__name__: make(seed) for make in makers}
        models["objective"] = RandomModel(seed, has_objective=True)
        loaded = {name: load(model) for name, model in models.items()}
        loaded["Latin"] = puzzle_dsl.loads(latin_models.random_text(seed))
        sudoku = made_puzzles.random_sudoku(3, 0.3, random.Random(seed))
        loaded["Sudoku"] = puzzle_dsl.loads(sudoku.as_line())
        for name, puzzle in loaded.items():
            if puzzle:
                yield f"{name} {seed}", puzzle, MOST_SOLUTIONS


def record():
    searches = {}
    for name, puzzle, limit in puzzles():
        result = puzzle.solve(limit=limit)
        searches[name] = [result.solutions, result.stats["nodes"], result.stats["conflicts"]]
    return Record(sort_of_build(), searches)


def faults(usual, checked):
    """What is wrong with the two records, in lines."""
    found = [
        f"the build that should be {sort} is {own.sort}"
        for sort, own in (("unchecked", usual), ("checked", checked))
        if own.sort != sort
    ]
    names = sorted(usual.searches.keys() | checked.searches.keys())
    differing = [name for name in names if usual.searches.get(name) != checked.searches.get(name)]
    return found + [f"the searches differ on {name}" for name in differing]


def recorded_with(folders):
    """The record of a new process, which looks for the package in these folders first."""
    path = os.pathsep.join([*folders, os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, __file__, "--record"]
    output = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": path})
    return Record(*json.loads(output))


def main(folder):
    with ThreadPoolExecutor() as threads:
        usual, checked = threads.map(recorded_with, [[], [folder]])
    if found := faults(usual, checked):
        sys.exit("\n".join(found))
    conflicts = sum(search[-1] for search in usual.searches.values())
    print(f"both builds make the same {len(usual.searches)} searches, with {conflicts} conflicts")


if __name__ == "__main__":
    if sys.argv[1] == "--record":
        json.dump(record(), sys.stdout)
    else:
        main(sys.argv[1])
