"""The keywords that the methods of a puzzle share, typed so that an editor can offer them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from puzzle_dsl.api.values import plain
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.fault import suggestion

# Each admits any text too, as a program may have its choice in a variable.
Backend = (
    Literal["native", "cpsat", "sat", "constraint", "anneal", "tabu", "tabu-walk", "labelling"]
    | str
)
Level = Literal["none", "nc", "fc", "ac3", "gac", "sac", "sgac"] | str


class _Common(TypedDict, total=False):
    time_limit: float | None
    seed: int
    sat_solver: str
    jobs: int
    preprocess: Level | None
    queue: Literal["fifo", "mrv", "pfa"] | str | None
    var_order: Literal["input", "mrv", "degree", "mrv-degree", "activity"] | str | None
    value_order: Literal["ascending", "lcv", "random"] | str | None
    learning: bool
    acceptance: float | None
    cooling: float | None
    tabu_length: float | None
    patience: float | None
    restarts: int | None


class SolveOptions(_Common, total=False):
    propagation: Level | None


class SearchOptions(SolveOptions, total=False):
    backend: Backend


class CrosscheckOptions(SolveOptions, total=False):
    limit: int | None


class PropagateOptions(_Common, total=False):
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
