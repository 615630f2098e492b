"""A constraint's meaning and its propagator, as a user's Python functions.

All that they return is checked here. No value of theirs is passed on, only choices among ours.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import Any, Final

from puzzle_dsl.base.callbacks import function_name, in_short, nonsense, require_function
from puzzle_dsl.base.deadline import check_deadline_in_force

Holds = Callable[..., object]
"""A constraint's meaning: a function from a value for each variable to True or False."""
Propagate = Callable[[list[set[int]]], Iterable[Iterable[int]]]
"""A function from a set of values for each variable to the sets that are left."""
Values = list[list[int]]  # of each variable, ascending

MOST_ROWS: Final = 60_000  # assignments that are tried to make a table
MOST_LISTED: Final = 3782  # values of a variable that the engine keeps one by one
_NEARLY_ASSIGNED: Final = 100  # assignments that are left


class Predicate:
    def __init__(self, holds: Holds, propagate: Propagate | None = None) -> None:
        require_function("holds", holds)
        if propagate is not None:
            require_function("propagate", propagate)
        self.meaning, self.propagator = holds, propagate
        self.name = function_name(holds)
        self.has_propagator = propagate is not None

    def holds(self, values: Sequence[int]) -> bool:
        truth: Any = self.meaning(*values)
        if isinstance(truth, int) or getattr(truth, "shape", None) == ():  # or a scalar of NumPy's
            return bool(truth)
        raise nonsense("constraint", self.meaning, truth, "it must give True or False")

    def rows(self, domains: Values) -> list[tuple[int, ...]]:
        """The assignments that the constraint allows."""
        allowed = []
        for row in product(*domains):
            check_deadline_in_force()
            if self.holds(row):
                allowed.append(row)
        return allowed

    def narrowed(self, domains: Values) -> Values | None:
        """The values that are left after one round of propagation; None if the constraint fails."""
        sizes = list(map(len, domains))
        size = prod(sizes)
        if size > 1 and self.has_propagator:
            return self.propagated(domains)
        if size > _NEARLY_ASSIGNED and size > max(sizes):
            return domains
        rows = self.rows(domains)
        return [sorted(set(column)) for column in zip(*rows, strict=True)] if rows else None

    def propagated(self, domains: Values) -> Values | None:
        """What one call of the propagator leaves; None if it fails."""
        assert self.propagator is not None
        check_deadline_in_force()
        returned = self.propagator(list(map(set, domains)))
        sets = self._as_sets(returned, len(domains))
        left = []
        for values, kept in zip(domains, sets, strict=True):
            left.append([value for value in values if value in kept])
            if len(left[-1]) < len(kept):
                given = f"domains[{len(left) - 1}], which is {in_short(set(values))}"
                raise nonsense("propagator", self.propagator, kept, f"it may not add to {given}")
        return left if all(left) else None

    def _as_sets(self, returned: object, count: int) -> list[set[object]]:
        # Unpacking runs the user's generators, whose own errors must not be taken for nonsense.
        parts = list(returned) if isinstance(returned, Iterable) else []
        if len(parts) == count and all(type(part) is set for part in parts):
            return parts
        if len(parts) == count and all(isinstance(part, Iterable) for part in parts):
            listed = [list(part) for part in parts]
            if all(value.__hash__ is not None for part in listed for value in part):
                return list(map(set, listed))
        wanted = f"it must give a set of values for each of its variables, which are {count}"
        raise nonsense("propagator", self.propagator, returned, wanted)

    def widened(self, failing: Values, widest: Values, order: Iterable[int]) -> Values:
        """Domains on which the constraint still fails, with as many values put back as may be.

        What is not put back is the reason for the failure. Variables are asked about in `order`.
        """
        domains = list(failing)
        for at in order:
            if len(widest[at]) > len(failing[at]):
                domains[at] = widest[at]
                if self.narrowed(domains) is not None:
                    domains[at] = failing[at]
        return domains
