"""Which earlier removals a deduction rests on, and the steps that a placement really needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, HARD, Deduction, Method, Pencil
from puzzle_dsl.explaining.suppositions import least_subset

Premises = list[tuple[int, int]]  # variables, each with values that must be gone


def _read(found: Deduction, masks: list[int], known: list[int], finder: Finder) -> Premises:
    """The premises of a deduction that was found from `masks`. The reader has at least `known`."""
    rules, arc = found.rules, found.arc
    match found.method:
        case Method.NAKED_SINGLE:
            return [(found.placed[0][0], -1)]
        case Method.HIDDEN_SINGLE:
            return [(cell, found.placed[0][1]) for cell in rules[0].scope]
        case Method.NAKED_SET:
            return [(cell, ~found.values) for cell in found.cells]
        case Method.INTERSECTION | Method.HIDDEN_SET | Method.FISH:
            return [(cell, found.values) for base in rules[: found.bases] for cell in base.scope]
        case Method.SEARCH:
            return [(cell, -1) for cell in range(len(masks))]
    if arc is not None:
        if arc.is_unary:
            return []
        if finder.structure.is_of_marks:
            return [(arc.source, -1)]
        lost = sum(mask for _, mask in found.removed) or ~found.placed[0][1]
        return [(arc.source, sum(own for own, allowed in arc.allowed.items() if allowed & lost))]
    scope = {cell for rule in rules for cell in rule.scope}
    scope.update(variable for variable, _ in found.placed + found.removed)
    news = [cell for cell in sorted(scope) if masks[cell] != known[cell]]
    if found.counts:
        return [(cell, -1) for cell in news]

    def is_enough(cells: list[int]) -> bool:
        state = list(known)
        for cell in cells:
            state[cell] = masks[cell]
        return _follows(found, state, finder)

    return [(cell, -1) for cell in least_subset(news, is_enough)]


def _follows(found: Deduction, state: list[int], finder: Finder) -> bool:
    """Whether the deduction can be made from these pencil marks."""
    reasoner, left = finder.supposer.reasoner, dict(enumerate(state))
    if found.level == EASY:  # it uses only what is placed
        rows = zip(state, finder.structure.full, strict=True)
        state = [mask if mask.bit_count() == 1 else full for mask, full in rows]
    if found.level == HARD and not found.chain:
        left |= zip(found.rules[0].scope, finder.supported(found.rules[0], state), strict=True)
    else:
        reasoner.stand_at(state)
        if found.chain:
            told = [(each.variable, each.left) for each in reasoner.replayed(found.chain)]
            has_placed = not found.placed or state[found.placed[0][0]].bit_count() == 2
            return has_placed and told == [(each.variable, each.left) for each in found.chain]
        left |= {c.variable: c.left for c in reasoner.implied([rule.index for rule in found.rules])}
    lost = found.removed + [(cell, ~value) for cell, value in found.placed]
    return not any(left[cell] & values for cell, values in lost)


class Trail:
    """Deductions in the order in which they were found."""

    def __init__(self, finder: Finder) -> None:
        self.finder = finder
        self._masks: dict[Deduction, list[int]] = {}  # from which it was found
        self._premises: dict[Deduction, Premises] = {}
        self._struck_by: dict[int, list[tuple[int, Deduction]]] = defaultdict(list)

    def take(self, found: Deduction, pencil: Pencil) -> None:
        self._masks[found] = list(pencil.masks)
        for variable, mask in pencil.apply(found):
            self._struck_by[variable].append((mask, found))

    def _premises_of(self, found: Deduction, known: list[int]) -> Premises:
        if found not in self._premises:
            masks = self._masks[found]
            # The reader may since have been told more.
            known = [own | other for own, other in zip(masks, known, strict=True)]
            read = _read(found, masks, known, self.finder)
            self._premises[found] = [(v, values & ~masks[v]) for v, values in read]
        return self._premises[found]

    def leading_to(self, goal: Deduction, pencil: Pencil) -> Iterator[Deduction]:
        """Yield what the goal needs, then the goal. Apply each to the pencil before the next."""
        waiting, known = [goal], list(pencil.masks)
        while waiting:
            missing = (
                earlier
                for variable, values in self._premises_of(waiting[-1], known)
                for mask, earlier in self._struck_by[variable]
                if mask & values & pencil.masks[variable]
            )
            if (earlier := next(missing, None)) is None:
                yield waiting.pop()
            else:
                waiting.append(earlier)
