"""What a back end is, and which there are."""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from puzzle_dsl.backends import plugins
from puzzle_dsl.base.callbacks import function_name, in_short, require_function
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import PuzzleError, missing_extra
from puzzle_dsl.model.model import Model

Choice = str | Callable[..., Any]  # a name, or a user's function
ENGINE = "engine"  # as a level of propagation: the default engine, with the orders that are named


class Options(NamedTuple):
    backend: Choice = "native"
    time_limit: float | None = None
    limit: int | None = None  # no more solutions than this will be asked for
    seed: int = 0
    sat_solver: str = "cadical195"
    jobs: int = 1  # processes for one search of the default engine
    # The native engine's. Any of the first five asks for a textbook algorithm, but for `ENGINE`.
    propagation: str | None = None
    preprocess: str | None = None
    queue: str | None = None
    var_order: Choice | None = None
    value_order: Choice | None = None
    learning: bool = True
    node_limit: int | None = None
    on_node: Callable[..., Any] | None = None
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
        return self.propagation != ENGINE and bool(
            self.propagation or self.preprocess or self.queue or self.var_order or self.value_order
        )

    @property
    def is_steered(self) -> bool:
        """Whether the search has an order, a hook or a budget that is the caller's choice."""
        return (
            bool(self.var_order or self.value_order or self.on_node) or self.node_limit is not None
        )

    @property
    def is_default_engine(self) -> bool:
        """Whether the native engine is left to search as it likes."""
        return self.backend == "native" and not (self.is_textbook or self.is_steered)

    @property
    def has_plugins(self) -> bool:
        choices = self.backend, self.var_order, self.value_order
        return any(callable(each) or (each and each not in WORDS) for each in choices)

    @property
    def backend_name(self) -> str:
        return function_name(self.backend)


# A search yields each solution once, as a value for every variable of the model, and ends when
# there are no more. It raises OutOfTime at the deadline, and adds its figures to the dict.
Assignments = Generator[list[int], None, None]
Search = Callable[[Model, Options, Deadline, dict[str, Any]], Assignments]


class Backend(NamedTuple):
    module: str
    library: str = ""  # what it imports; the extra that installs this has the back end's name
    is_complete: bool = True  # whether it can show that there are no more solutions
    function: Callable[..., Any] | None = None  # a user's, which the module calls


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
# The words of an algorithm's name, such as `pre-gac+fc+mrv`, and the option that each sets.
WORDS: dict[str, tuple[str, object]] = {
    **{name: ("backend", name) for name in BACKENDS},
    **{name: ("propagation", name) for name in (*LEVELS, ENGINE)},
    **{f"pre-{name}": ("preprocess", name) for name in LEVELS},
    **{f"queue-{name}": ("queue", name) for name in QUEUES},
    **{name: ("var_order", name) for name in VARIABLE_ORDERS},
    **{name: ("value_order", name) for name in VALUE_ORDERS},
    "no-learning": ("learning", False),
}
_CALLS_A_FUNCTION = "puzzle_dsl.api.own_backend"  # only the API can give it a puzzle
_LOCAL = ("anneal", "tabu", "tabu-walk")
# For each option that belongs to some back ends only: those, and its choices or its range.
_OWN_OPTIONS: dict[str, tuple[tuple[str, ...], tuple[Any, ...]]] = {
    "propagation": (("native",), (*LEVELS, ENGINE)),
    "preprocess": (("native",), LEVELS),
    "queue": (("native",), QUEUES),
    "var_order": (("native",), VARIABLE_ORDERS),
    "value_order": (("native",), VALUE_ORDERS),
    "learning": (("native",), (False, True)),
    "node_limit": (("native",), (0, 10**18)),
    "on_node": (("native",), ()),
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


def backend_for(choice: Choice) -> Backend:
    """The back end that has this name, or that calls this function."""
    if not isinstance(choice, str):
        require_function("a back end that is no name", choice)
        return Backend(_CALLS_A_FUNCTION, function=choice)
    if choice in BACKENDS:
        return BACKENDS[choice]
    if plugin := plugins.find("backend", choice):
        return Backend(_CALLS_A_FUNCTION, "", plugin.is_complete, plugin.function)
    known = ", ".join([*BACKENDS, *plugins.named("backend")])
    raise PuzzleError(f"no back end is called '{choice}'; there are {known}")


def load_search(choice: Choice) -> Search:
    module = backend_for(choice).module
    name = choice if isinstance(choice, str) else module
    if name not in _loaded:
        try:
            _loaded[name] = importlib.import_module(module).search
        except ImportError as error:
            raise missing_extra(f"the {name} back end", name, error) from None
    return _loaded[name]


def load_improve(choice: Choice) -> Search:
    """A search that yields ever better solutions, and ends when the last is proved the best."""
    load_search(choice)
    improve: Search = importlib.import_module(backend_for(choice).module).improve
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
            owners = " and ".join(backends)
            raise PuzzleError(f"{spelling} is an option of {owners}, not of {options.backend_name}")
        if not allowed:
            require_function(name, value)
        elif isinstance(allowed[0], str):
            check_choice(name, value, allowed)
        elif not (isinstance(value, (int, float)) and allowed[0] <= value <= allowed[1]):
            raise PuzzleError(
                f"{spelling} must be from {allowed[0]} to {allowed[1]:,}, not {in_short(value)}"
            )
    if options.propagation == ENGINE and (
        options.preprocess or options.queue or options.value_order == "lcv"
    ):
        raise PuzzleError("preprocess, queue and lcv are for a textbook level, not for the engine")


def check_choice(name: str, value: object, built_in: tuple[str, ...]) -> None:
    """Refuse a value that is none of an option's choices. Some options take a user's function."""
    is_open = name in plugins.KINDS
    if value in built_in or (is_open and callable(value)):
        return
    if not (is_open and isinstance(value, str) and plugins.find(name, value)):
        choices = ", ".join([*built_in, *(plugins.named(name) if is_open else [])])
        wanted = f"one of {choices}" if choices else "a name that a plugin has registered"
        raise PuzzleError(f"{name.replace('_', '-')} must be {wanted}")


def for_backend(options: Options, backend: Choice) -> Options:
    """The options without those that belong to other back ends."""
    foreign = [name for name, (backends, _) in _OWN_OPTIONS.items() if backend not in backends]
    return options._replace(
        backend=backend, **{name: Options._field_defaults[name] for name in foreign}
    )
