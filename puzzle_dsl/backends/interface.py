"""What a back end is, and which there are."""

from __future__ import annotations

import importlib
import importlib.util
import math
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.model import Model


class Options(NamedTuple):
    backend: str = "native"
    time_limit: float | None = None
    limit: int | None = None  # no more solutions than this will be asked for
    seed: int = 0
    sat_solver: str = "cadical195"


# A search yields each solution once, as a value for every variable of the model, and ends when
# there are no more. It raises OutOfTime at the deadline, and adds its figures to the dict.
Assignments = Generator[list[int], None, None]
Search = Callable[[Model, Options, Deadline, dict[str, Any]], Assignments]


class Backend(NamedTuple):
    module: str
    library: str = ""  # what it imports; the extra that installs this has the back end's name


BACKENDS = {
    "native": Backend("puzzle_dsl.backends.native.backend"),
    "cpsat": Backend("puzzle_dsl.backends.cpsat", "ortools"),
    "sat": Backend("puzzle_dsl.backends.sat.backend", "pysat"),
    "constraint": Backend("puzzle_dsl.backends.python_constraint", "constraint"),
}
# Those of PySAT's that are incremental and take a conflict budget. Kissat and Lingeling are not.
SAT_SOLVERS = (
    "cadical195",
    "cadical153",
    "cadical300",
    "glucose3",
    "glucose4",
    "glucose42",
    "maplechrono",
    "maplecm",
    "maplesat",
    "mergesat3",
    "minisat22",
)
_loaded: dict[str, Search] = {}


def is_installed(name: str) -> bool:
    library = BACKENDS[name].library
    return not library or importlib.util.find_spec(library) is not None


def load_search(name: str) -> Search:
    if name not in _loaded:
        if name not in BACKENDS:
            raise PuzzleError(f"no back end is called '{name}'; there are {', '.join(BACKENDS)}")
        try:
            _loaded[name] = importlib.import_module(BACKENDS[name].module).search
        except ImportError as error:
            how = f"""in the project's folder, run: pip install ".[{name}]\""""
            raise PuzzleError(f"the {name} back end is not installed ({error}); {how}") from None
    return _loaded[name]


def check_options(options: Options) -> None:
    if options.sat_solver not in SAT_SOLVERS:
        raise PuzzleError(f"the SAT solver must be one of {', '.join(SAT_SOLVERS)}")
    limit = options.limit
    if limit is not None and limit < 1:
        raise PuzzleError(f"the limit must be 1 or more, not {limit}")
    seconds = options.time_limit
    if seconds is not None and (seconds < 0 or math.isnan(seconds)):
        raise PuzzleError(f"the time limit must be 0 or more seconds, not {seconds}")
