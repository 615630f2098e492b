"""The keywords that the methods of a puzzle share, typed so that an editor can offer them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, ForwardRef, Literal, TypedDict

from puzzle_dsl.api.values import plain
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.state import State
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.fault import suggestion

if TYPE_CHECKING:
    from puzzle_dsl import Puzzle
else:  # its module imports this one
    Puzzle = ForwardRef("Puzzle", module="puzzle_dsl.api.puzzle")

VariableOrder = Callable[[State], str]
"""A function from a search's state to the open variable that is to be assigned next."""
ValueOrder = Callable[[State, str], Iterable[int]]
"""A function from a state and a variable to its values, in the order to try them."""
Solver = Callable[[Puzzle], Iterable[Mapping[str, Any]]]
"""A back end of one's own: a function from a puzzle to its solutions."""

# Each admits any text too, as a program may have its choice in a variable.
Backend = (
    Literal["native", "cpsat", "sat", "constraint", "anneal", "tabu", "tabu-walk", "labelling"]
    | str
    | Solver
)
"""A back end: its name, or a function."""
Level = Literal["none", "nc", "fc", "ac3", "gac", "sac", "sgac", "engine"] | str
"""A textbook level of propagation; or "engine", for the default engine in a chosen order."""


class _Common(TypedDict, total=False):
    time_limit: float | None
    seed: int
    sat_solver: str
    jobs: int
    preprocess: Level | None
    queue: Literal["fifo", "mrv", "pfa"] | str | None
    var_order: (
        Literal["input", "mrv", "degree", "mrv-degree", "activity"] | str | VariableOrder | None
    )
    value_order: Literal["ascending", "lcv", "random"] | str | ValueOrder | None
    learning: bool
    node_limit: int | None
    on_node: Callable[[State], object] | None
    acceptance: float | None
    cooling: float | None
    tabu_length: float | None
    patience: float | None
    restarts: int | None


class SolveOptions(_Common, total=False):
    """The keywords of `solve` and `solutions`: the command line's options, and `on_node`."""

    propagation: Level | None


class SearchOptions(SolveOptions, total=False):
    """The keywords of `count` and of the other questions that search."""

    backend: Backend


class CrosscheckOptions(SolveOptions, total=False):
    """The keywords of `crosscheck`. Each back end gets those that it takes."""

    limit: int | None


class PropagateOptions(_Common, total=False):
    """The keywords of `propagate`."""

    backend: Backend


class UnknownOption(PuzzleError, TypeError):
    """Bad input, and also what Python raises for a wrong keyword."""


def as_options(keywords: Mapping[str, object], **named: Any) -> Options:
    for name in keywords:
        if name not in Options._fields:
            known = Options._fields
            advice = suggestion(name, known) or f"; there are {', '.join(known)}"
            raise UnknownOption(f"there is no option called '{name}'{advice}")
    chosen = {**named, **keywords}
    return Options(**{name: plain(x) if hasattr(x, "item") else x for name, x in chosen.items()})
