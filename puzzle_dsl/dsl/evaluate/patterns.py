"""`matches` and `many`: a pattern along a line, made an automaton by the subset construction."""

from __future__ import annotations

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.values import Budget, Group, Many, constant
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import FALSE, TRUE, Domain, interval, only, union_of
from puzzle_dsl.model.fault import Fault


def values_of_part(part: object) -> Domain:
    if isinstance(part, Domain):
        return part
    value = constant(part, "a part of a pattern")
    return TRUE if value == 1 else FALSE if value == 0 else only(value)


def check_state_count(count: int) -> None:
    if count > limits.PATTERN_STATES:
        raise Fault(f"this pattern needs more than the limit of {limits.PATTERN_STATES:,} states")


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
    ends: set[int] = set()
    for values, _ in parts:
        for low, high in values.spans:
            ends.add(low)
            ends.add(high + 1)
    cuts = sorted(ends)
    return [interval(cuts[at], cuts[at + 1] - 1) for at in range(len(cuts) - 1)]


def _with_skips(state: int, repeating: int) -> int:
    """A `many` may be left out, so the part after it can come next as well."""
    while skipped := (state & repeating) << 1 & ~state:
        state |= skipped
    return state


def dfa_for(pattern: list[object], budget: Budget) -> Dfa:
    """While it is built, a state has a bit for each part that can come next."""
    parts = _parts_in(pattern, budget)
    stretches = _stretches(parts)
    budget.spend(len(parts) * (len(stretches) + len(parts) // 64) // 4)
    repeating = 0
    takers = [0] * len(stretches)
    for index, (values, repeats) in enumerate(parts):
        repeating |= int(repeats) << index
        for at, stretch in enumerate(stretches):
            takers[at] |= int(values.contains(stretch.low)) << index
    states = [_with_skips(1, repeating)]
    numbers = {states[0]: 0}
    moves: list[list[tuple[Domain, int]]] = []
    while len(moves) < len(states):
        budget.spend(len(stretches) * (1 + len(parts) // 64))
        values_to: dict[int, Domain] = {}
        for at, stretch in enumerate(stretches):
            if taking := states[len(moves)] & takers[at]:
                following = _with_skips(taking & repeating | (taking & ~repeating) << 1, repeating)
                number = numbers.setdefault(following, len(states))
                if number == len(states):
                    states.append(following)
                before = values_to.get(number)
                values_to[number] = (
                    stretch if before is None else union_of([*before.spans, *stretch.spans])
                )
        check_state_count(len(states))
        moves.append([(values, number) for number, values in values_to.items()])
    return Dfa(moves, [state >> len(parts) == 1 for state in states])
