"""`matches` and `many`: a pattern along a line, made an automaton by the subset construction."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.values import Budget, Group, Many, constant
from puzzle_dsl.model.domain import Domain, interval, only, union_of
from puzzle_dsl.model.machine import Machine

_MOST_STATES: Final = 10_000


def values_of_part(part: object) -> Domain:
    return part if isinstance(part, Domain) else only(constant(part, "a part of a pattern"))


def _parts_in(items: list[object], budget: Budget) -> list[tuple[Domain, bool]]:
    """Each part's values, and whether it stands for any number of items."""
    parts: list[tuple[Domain, bool]] = []
    for item in items:
        if isinstance(item, Group):
            parts += _parts_in(budget.items(item), budget)
        elif isinstance(item, Many):
            parts.append((item.values, True))
        else:
            parts.append((values_of_part(item), False))
    return parts


def _stretches(parts: list[tuple[Domain, bool]]) -> list[Domain]:
    """The number line, cut so that no part tells two values of one stretch apart."""
    cuts = sorted({end for part in parts for a, b in part[0].spans for end in (a, b + 1)})
    return [interval(cuts[at], cuts[at + 1] - 1) for at in range(len(cuts) - 1)]


def _with_skips(waiting: list[int], parts: list[tuple[Domain, bool]]) -> frozenset[int]:
    """The parts that can come next, given that a `many` may be left out."""
    found: set[int] = set()
    for index in waiting:
        while index not in found:
            found.add(index)
            if index < len(parts) and parts[index][1]:
                index += 1
    return frozenset(found)


def machine_for(pattern: list[object], budget: Budget) -> Machine:
    parts = _parts_in(pattern, budget)
    stretches = _stretches(parts)
    states = [_with_skips([0], parts)]
    numbers = {states[0]: 0}
    moves: list[list[tuple[Domain, int]]] = []
    while len(moves) < len(states):
        state = states[len(moves)]
        budget.spend(len(state) * len(stretches))
        spans_to: dict[int, list[tuple[int, int]]] = {}
        for stretch in stretches:
            taking = [i for i in state if i < len(parts) and parts[i][0].contains(stretch.low)]
            if taking:
                following = _with_skips([i if parts[i][1] else i + 1 for i in taking], parts)
                if following not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                spans_to.setdefault(numbers[following], []).extend(stretch.spans)
        if len(states) > _MOST_STATES:
            raise Fault(f"this pattern needs more than the limit of {_MOST_STATES:,} states")
        moves.append([(union_of(spans), number) for number, spans in spans_to.items()])
    return Machine(moves, [len(parts) in state for state in states])
