"""What a back end is, and which there are."""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import PuzzleError, missing_extra
from puzzle_dsl.model.model import Model


class Options(NamedTuple):
    backend: str = "native"
    time_limit: float | None = None
    limit: int | None = None  # no more solutions than this will be asked for
    seed: int = 0
    sat_solver: str = "cadical195"
    jobs: int = 1  # processes for one search of the default engine
    # The native engine's. Any of the first five asks for a textbook algorithm.
    propagation: str | None = None
    preprocess: str | None = None
    queue: str | None = None
    var_order: str | None = None
    value_order: str | None = None
    learning: bool = True
    # Local search's. None is the paper's setting.
    acceptance: float | None = None
    cooling: float | None = None
    tabu_length: float | None = None
    patience: float | None = None
    restarts: int | None = None

    def level_or(self, default: str) -> str:
        """The level of propagation. A queue order with no level named asks for AC-3."""
        return self.propagation or ("ac3" if self.queue and not self.preprocess else default)

    @property
    def is_textbook(self) -> bool:
        return bool(
            self.propagation or self.preprocess or self.queue or self.var_order or self.value_order
        )


# A search yields each solution once, as a value for every variable of the model, and ends when
# there are no more. It raises OutOfTime at the deadline, and adds its figures to the dict.
Assignments = Generator[list[int], None, None]
Search = Callable[[Model, Options, Deadline, dict[str, Any]], Assignments]


class Backend(NamedTuple):
    module: str
    library: str = ""  # what it imports; the extra that installs this has the back end's name
    is_complete: bool = True  # whether it can show that there are no more solutions


BACKENDS = {
    "native": Backend("puzzle_dsl.backends.native"),
    "cpsat": Backend("puzzle_dsl.backends.cpsat", "ortools"),
    "sat": Backend("puzzle_dsl.backends.sat.backend", "pysat"),
    "constraint": Backend("puzzle_dsl.backends.python_constraint", "constraint"),
    "anneal": Backend("puzzle_dsl.backends.local.backend", is_complete=False),
    "tabu": Backend("puzzle_dsl.backends.local.backend", is_complete=False),
    "tabu-walk": Backend("puzzle_dsl.backends.local.backend", is_complete=False),
    "labelling": Backend("puzzle_dsl.backends.labelling", is_complete=False),
}
LEVELS = ("none", "nc", "fc", "ac3", "gac", "sac", "sgac")
QUEUES = ("fifo", "mrv", "pfa")
VARIABLE_ORDERS = ("input", "mrv", "degree", "mrv-degree", "activity")
VALUE_ORDERS = ("ascending", "lcv", "random")
_LOCAL = ("anneal", "tabu", "tabu-walk")
# For each option that belongs to some back ends only: those, and its choices or its range.
_OWN_OPTIONS: dict[str, tuple[tuple[str, ...], tuple[Any, ...]]] = {
    "propagation": (("native",), LEVELS),
    "preprocess": (("native",), LEVELS),
    "queue": (("native",), QUEUES),
    "var_order": (("native",), VARIABLE_ORDERS),
    "value_order": (("native",), VALUE_ORDERS),
    "learning": (("native",), (False, True)),
    "acceptance": (("anneal", "tabu-walk"), (0, 1)),
    "cooling": (("anneal",), (0, 1)),
    "tabu_length": (("tabu", "tabu-walk"), (0, 1000)),
    "patience": (_LOCAL, (1, 10**9)),
    "restarts": (_LOCAL, (0, 10**9)),
}
_FIRST_OWN = Options._fields.index("propagation")
_USUAL = Options()[_FIRST_OWN:]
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
            raise missing_extra(f"the {name} back end", name, error) from None
    return _loaded[name]


def load_improve(name: str) -> Search:
    """A search that yields ever better solutions, and ends when the last is proved the best."""
    load_search(name)
    improve: Search = importlib.import_module(BACKENDS[name].module).improve
    return improve


def check_options(options: Options) -> None:
    if options.sat_solver not in SAT_SOLVERS:
        raise PuzzleError(f"the SAT solver must be one of {', '.join(SAT_SOLVERS)}")
    limit = options.limit
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise PuzzleError(f"the limit must be a whole number of 1 or more, not {limit!r}")
    if not isinstance(options.jobs, int) or options.jobs < 1:
        raise PuzzleError(f"jobs must be a whole number of 1 or more, not {options.jobs!r}")
    seconds = options.time_limit
    if seconds is not None and not (isinstance(seconds, (int, float)) and seconds >= 0):
        raise PuzzleError(f"the time limit must be 0 or more seconds, not {seconds!r}")
    if not isinstance(options.seed, int):
        raise PuzzleError(f"the seed must be a whole number, not {options.seed!r}")
    if options[_FIRST_OWN:] != _USUAL:
        _check_own_options(options)


def _check_own_options(options: Options) -> None:
    for name, (backends, allowed) in _OWN_OPTIONS.items():
        value, spelling = getattr(options, name), name.replace("_", "-")
        if value == Options._field_defaults[name]:
            continue
        if options.backend not in backends:
            raise PuzzleError(
                f"{spelling} is an option of {' and '.join(backends)}, not of {options.backend}"
            )
        if isinstance(allowed[0], str):
            if value not in allowed:
                raise PuzzleError(f"{spelling} must be one of {', '.join(allowed)}")
        elif not allowed[0] <= value <= allowed[1]:
            raise PuzzleError(
                f"{spelling} must be from {allowed[0]} to {allowed[1]:,}, not {value}"
            )


def for_backend(options: Options, backend: str) -> Options:
    """The options without those that belong to other back ends."""
    foreign = [name for name, (backends, _) in _OWN_OPTIONS.items() if backend not in backends]
    return options._replace(
        backend=backend, **{name: Options._field_defaults[name] for name in foreign}
    )
