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
    """The values that are in some solution. If it is partial, the `undecided` ones may be too."""

    candidates: list[list[Any]] | None = None
    """The grid's rows, with a list of values for each cell; None if there is no grid."""
    variables: dict[str, Any] = field(default_factory=dict)
    """The same for each other declared name."""
    undecided: dict[str, Any] = field(default_factory=dict)
    """In a partial answer, the values that are not settled: by name, "grid" too."""


class _Findings:
    """For each variable, the values that were seen in a solution, and those still to try."""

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
    findings = _Findings(domains)
    try:
        with answering(report, model, options) as deadline:
            oracle = oracle_for(best_only(model, options, deadline), [], options, deadline)
            is_wide = any(domain.size > _MOST_TRIED for domain in domains)
            limit = _MOST_LISTED if is_wide else 2
            found = oracle.solutions([], [], limit)
            for solution in found:
                findings.note(solution)
            report.status, report.unique = "solved" if found else "unsatisfiable", len(found) == 1
            if len(found) == limit:
                _try_each(oracle, findings)
                if is_wide:
                    raise GaveUp("too many values to try, and too many solutions to list")
    finally:
        seen = [sorted(each) for each in findings.seen]
        report.candidates, report.variables = model.grid_and_others(seen)
        if not report.complete:
            listed = {domain: domain.values() for domain in set(findings.open)}  # many are shared
            report.undecided = model.solution([listed[domain].copy() for domain in findings.open])
    return report


def _try_each(oracle: Oracle, findings: _Findings) -> None:
    """Try each open value. A solution vouches for one in every cell, so steer to new ones."""
    for variable in range(len(findings.open)):
        while findings.open[variable].size:
            value = findings.open[variable].low
            found = oracle.solutions([], [Given(variable, value, 0, 0)], 1)
            findings.settle(variable, value)
            for solution in found:
                findings.note(solution)
                for other, values in enumerate(findings.open):
                    if values.size:
                        oracle.prefer(other, values.high)
