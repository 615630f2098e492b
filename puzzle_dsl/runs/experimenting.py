"""`experiment`, from Python."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from puzzle_dsl.api.loading import load_many
from puzzle_dsl.api.options import SearchOptions, as_options
from puzzle_dsl.api.plugins import with_named_constraints
from puzzle_dsl.api.puzzle import Puzzle, entry_of, model_of, params_of
from puzzle_dsl.api.values import FilePath, plain
from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.callbacks import Nonsense, in_short
from puzzle_dsl.base.errors import PuzzleError, WrongSolution
from puzzle_dsl.runs.algorithms import Algorithm, algorithm_named, algorithm_of
from puzzle_dsl.runs.experiment import Trial, error_columns, measure, random_boards
from puzzle_dsl.runs.pool import Pool

_FRACTIONS = tuple(step / 20 for step in range(20))

_Run = tuple[Trial, Puzzle]


def experiment(
    puzzles: Puzzle | FilePath | Iterable[Puzzle | FilePath] = (),
    algorithms: str | Sequence[str] | Mapping[str, str | SearchOptions] = "native",
    *,
    limit: int | None = 1,
    propagate: bool = False,
    time_limit: float | None = 10.0,
    node_limit: int | None = None,
    seed: int = 0,
    orders: Sequence[int] = (),
    fractions: Sequence[float] = _FRACTIONS,
    boards: int = 20,
    jobs: int = 1,
) -> list[dict[str, Any]]:
    """A row for each puzzle and algorithm, with the columns of the command's CSV file.

    An algorithm is a name such as "fc+mrv". A mapping gives each label a name, or the options of
    `count`. `limit=None` finds all solutions. `orders` adds random boards, as the command does.
    """
    chosen = {"limit": limit, "time_limit": time_limit, "node_limit": node_limit, "seed": seed}
    check_options(shared := as_options({}, jobs=jobs, **chosen))
    each_algorithm = list(_algorithms(algorithms, shared._replace(jobs=1)))
    cases: list[tuple[Puzzle, float | None]] = [(puzzle, None) for puzzle in _puzzles(puzzles)]
    for entry, fraction in random_boards(
        plain(orders), plain(fractions), range(seed, seed + boards)
    ):
        cases.append((Puzzle(entry, None), fraction))
    runs = [
        (Trial(entry_of(puzzle), fraction, algorithm, params_of(puzzle), propagate), puzzle)
        for puzzle, fraction in cases
        for algorithm in each_algorithm
    ]
    if shared.jobs == 1 or not hasattr(os, "fork"):
        return [_row(runs, at) for at in range(len(runs))]
    with closing(Pool(partial(_row, runs))) as pool:
        pool.start(shared.jobs, "fork")  # a fork has the user's functions, which may not pickle
        return [job.result() for job in [pool.submit(at) for at in range(len(runs))]]


def _puzzles(puzzles: Puzzle | FilePath | Iterable[Puzzle | FilePath]) -> Iterator[Puzzle]:
    is_several = isinstance(puzzles, Iterable) and not isinstance(puzzles, str)
    listed: Any = puzzles if is_several else [puzzles]
    for each in listed:
        yield from [each] if isinstance(each, Puzzle) else load_many(each)


def _algorithms(
    algorithms: str | Sequence[str] | Mapping[str, str | SearchOptions], shared: Options
) -> Iterator[Algorithm]:
    names = algorithms.split(",") if isinstance(algorithms, str) else algorithms
    for label in names:
        own = algorithms[label] if isinstance(algorithms, Mapping) else label
        if isinstance(own, str):
            yield algorithm_named(own.strip(), shared)._replace(name=str(label).strip())
        elif isinstance(algorithms, Mapping) and isinstance(own, Mapping):
            options = as_options(own)
            yield algorithm_of(str(label), {name: getattr(options, name) for name in own}, shared)
        else:
            forms = "a name such as 'fc+mrv', or in a dict {label: options}"
            raise PuzzleError(f"an algorithm is {forms}; {in_short(own)} is neither")


def _row(runs: list[_Run], at: int) -> dict[str, Any]:
    trial, puzzle = runs[at]
    row = trial.empty_row()
    try:
        measure(trial, model_of(with_named_constraints(puzzle, trial.algorithm.constraints)), row)
    except Nonsense:
        raise
    except (PuzzleError, WrongSolution) as error:
        row |= error_columns(error)
    return row
