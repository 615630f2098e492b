"""python-constraint.

It lists every value of every variable, so it is given no helpers, whose ranges can be huge. It
searches the declared variables and tests the rules as they were stated. That also makes it a
check on the compiler's translation into constraints, which the other back ends share.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import constraint as library

from puzzle_dsl.backends.improving import by_restarts
from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds, conjuncts
from puzzle_dsl.model.terms import Bounds, Term, Variable, Within, variables_of

_MOST_LISTED_VALUES = 1024
_BASE = 32

# A variable of the library's: one of ours, and the weight of this digit of it, or 0 for all of it.
_Part = tuple[int, int]


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    stats["nodes"] = 0
    domains, declared = model.narrowed()[0], len(model.rules.names)
    searched = [*range(declared), *model.hidden]
    if any(domains[variable].size == 0 for variable in searched):
        return
    problem = library.Problem(library.BacktrackingSolver())
    parts = {v: _add_variable(problem, v, domains[v], deadline) for v in searched}
    # The library has no time limit, and Ctrl-C waits until it calls into Python.
    problem.addConstraint(_Clock(deadline, stats), [part for own in parts.values() for part in own])

    truths = [truth for required in model.requirements() for truth in conjuncts(required.truth)]
    truths += [
        Within(Variable(v, model.domains[v]), domains[v]) for v in searched if parts[v][0][1]
    ]
    for truth in truths:
        deadline.check()
        variables = [variable.index for variable in variables_of(truth)]
        scope = [part for variable in variables for part in parts[variable]]
        if not scope:  # the library would take an empty scope for every variable
            if bounds(truth, {})[0] == 0:
                return
        elif _is_plain_distinct(truth, scope):
            problem.addConstraint(library.AllDifferentConstraint(), scope)
        else:
            problem.addConstraint(_Holds(truth, domains, deadline), scope)

    completer = Completer(model, deadline)
    seen: set[tuple[int, ...]] = set()
    # With no variable there is one assignment, but the library finds none.
    for found in problem.getSolutionIter() if searched else [{}]:
        ranges = _ranges(list(found), domains, {}, found)
        solution = tuple(ranges[variable][0] for variable in range(declared))
        if solution not in seen:
            if model.hidden:
                seen.add(solution)
            yield completer.complete(list(solution))


improve = partial(by_restarts, search)


def _add_variable(problem: Any, variable: int, domain: Domain, deadline: Deadline) -> list[_Part]:
    deadline.check()
    if domain.size <= _MOST_LISTED_VALUES:
        problem.addVariable((variable, 0), domain.values()[::-1])  # it tries the last first
        return [(variable, 0)]
    weights = [1]
    while weights[0] * _BASE <= domain.high - domain.low:
        weights.insert(0, weights[0] * _BASE)
    for weight in weights:
        largest = min(_BASE - 1, (domain.high - domain.low) // weight)
        problem.addVariable((variable, weight), list(range(largest, -1, -1)))
    return [(variable, weight) for weight in weights]


def _is_plain_distinct(truth: Term, scope: list[_Part]) -> bool:
    return (
        isinstance(truth, AllDiffer)
        and all(isinstance(operand, Variable) for operand in truth.operands)
        and len(scope) == len(truth.operands)
        and all(weight == 0 for _, weight in scope)
    )


def _ranges(
    scope: Sequence[_Part],
    domains: list[Domain],
    remaining: Mapping[_Part, list[int]],
    assigned: Mapping[_Part, int],
) -> dict[int, Bounds]:
    ranges: dict[int, Bounds] = {}
    for part in scope:
        variable, weight = part
        values = [assigned[part]] if part in assigned else remaining[part]
        low, high = min(values), max(values)
        if weight:
            least, most = ranges.get(variable, (domains[variable].low,) * 2)
            low, high = least + weight * low, most + weight * high
        ranges[variable] = low, high
    return ranges


class _Clock(library.Constraint):  # type: ignore[misc]
    def __init__(self, deadline: Deadline, stats: dict[str, Any]) -> None:
        self._deadline = deadline
        self._stats = stats

    def preProcess(self, *_: object) -> None:
        """Stay in the problem even if there is only one variable."""

    def __call__(self, *_: object) -> bool:
        self._stats["nodes"] += 1
        self._deadline.check()
        return True


class _Holds(library.Constraint):  # type: ignore[misc]
    def __init__(self, truth: Term, domains: list[Domain], deadline: Deadline) -> None:
        self._truth = truth
        self._domains = domains
        self._deadline = deadline

    def __call__(
        self,
        scope: Sequence[_Part],
        remaining: Mapping[_Part, list[int]],
        assigned: Mapping[_Part, int],
        forward_check: object = False,
    ) -> bool:
        self._deadline.check()
        if bounds(self._truth, _ranges(scope, self._domains, remaining, assigned))[1] == 0:
            return False
        return not forward_check or bool(self.forwardCheck(scope, remaining, assigned))
