"""The values that each variable takes in some solution."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.domain import Domain, domain_of, only
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.questions.oracle import Oracle, Report, answering, oracle_for

_MOST_TRIED = 4000  # values of one variable; with more, the solutions are listed instead
_MOST_LISTED = 10_000


@dataclass(repr=False)
class Candidates(Report):
    """Each value in `candidates` is in a solution. If it is partial, `undecided` may be too."""

    candidates: list[list[Any]] | None = None  # rows of cells, if there is a grid
    variables: dict[str, Any] = field(default_factory=dict)  # the others, by name
    undecided: dict[str, Any] = field(default_factory=dict)  # by name, "grid" too


class _Tally:
    def __init__(self, domains: list[Domain]) -> None:
        self.seen: list[set[int]] = [set() for _ in domains]
        self.open = [d if d.size <= _MOST_TRIED else domain_of([]) for d in domains]

    def note(self, solution: list[int]) -> None:
        for variable, seen in enumerate(self.seen):
            if solution[variable] not in seen:
                seen.add(solution[variable])
                self.settle(variable, solution[variable])

    def settle(self, variable: int, value: int) -> None:
        self.open[variable] = self.open[variable].without(only(value))


def candidates(model: Model, options: Options, report: Candidates) -> Candidates:
    domains = model.domains[: len(model.rules.names)]
    tally = _Tally(domains)
    try:
        with answering(report, model, options) as deadline:
            oracle = oracle_for(best_only(model, options, deadline), [], options, deadline)
            is_wide = any(domain.size > _MOST_TRIED for domain in domains)
            limit = _MOST_LISTED if is_wide else 2
            found = oracle.solutions([], [], limit)
            for solution in found:
                tally.note(solution)
            report.status, report.unique = "solved" if found else "unsatisfiable", len(found) == 1
            if len(found) == limit:
                _try_each(oracle, tally)
                if is_wide:
                    raise GaveUp("too many values to try, and too many solutions to list")
    finally:
        report.candidates, report.variables = model.grid_and_others(
            [sorted(each) for each in tally.seen]
        )
        if not report.complete:
            listed = {domain: domain.values() for domain in set(tally.open)}  # many are shared
            report.undecided = model.solution([listed[domain].copy() for domain in tally.open])
    return report


def _try_each(oracle: Oracle, tally: _Tally) -> None:
    """Each solution vouches for a value in every cell, so the search is steered to new ones."""
    for variable in range(len(tally.open)):
        while tally.open[variable].size:
            value = tally.open[variable].low
            found = oracle.solutions([], [Given(variable, value, 0, 0)], 1)
            tally.settle(variable, value)
            for solution in found:
                tally.note(solution)
                for other, values in enumerate(tally.open):
                    if values.size:
                        oracle.prefer(other, values.high)
