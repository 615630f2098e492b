"""Which earlier removals a deduction rests on, and the steps that a placement really needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from puzzle_dsl.engine.reasoner import NO_VARIABLE
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, HARD, Deduction, Pencil

Premises = list[tuple[int, int]]  # variables, each with values that must be gone


def premises_of(found: Deduction, pencil: Pencil, finder: Finder) -> Premises:
    """`pencil` is as it was before the deduction."""
    full, masks = finder.structure.full, pencil.masks
    return [
        (v, gone)
        for v, values in _read(found, pencil, finder)
        if (gone := values & full[v] & ~masks[v])
    ]


def _read(found: Deduction, pencil: Pencil, finder: Finder) -> Premises:
    technique, rules, link = found.technique, found.rules, found.link
    if technique == "naked single":
        return [(found.placed[0][0], -1)]
    if technique == "hidden single":
        return [(cell, found.placed[0][1]) for cell in rules[0].scope]
    if link is not None and finder.structure.is_of_marks:
        return [] if link.source == link.target else [(link.source, -1)]
    if link is not None:
        lost = sum(mask for _, mask in found.removed) or ~found.placed[0][1]
        sources = [] if link.source == link.target else link.allowed.items()
        return [(link.source, sum(own for own, allowed in sources if allowed & lost))]
    if technique.startswith("naked"):
        return [(cell, ~found.values) for cell in found.cells]
    if found.values and not found.counts:  # some values have few places in the first rules
        bases = rules[: {"X-wing": 2, "swordfish": 3}.get(technique, 1)]
        return [(cell, found.values) for base in bases for cell in base.scope]
    if technique in ("clue", "total"):
        return [(cell, -1) for cell in _needed_by_rule(found, pencil, finder)]
    cells = [cell for rule in rules for cell in rule.scope]
    cells += [each.variable for each in found.chain if each.variable != NO_VARIABLE]
    return [(cell, -1) for cell in (cells or range(len(pencil.masks)))]


def _needed_by_rule(found: Deduction, pencil: Pencil, finder: Finder) -> list[int]:
    """The cells that the deduction needs: placed ones, and those whose pencil marks it uses."""
    rule, full = found.rules[0], finder.structure.full
    needed = [cell for cell in rule.scope if pencil.is_placed[cell]]
    state = list(pencil.masks)
    lost = dict(found.removed) | {cell: ~value for cell, value in found.placed}
    if found.level > EASY:
        for cell in rule.scope:
            if cell not in needed and state[cell] != full[cell]:
                state[cell] = full[cell]
                left = zip(rule.scope, finder.narrow(rule, state, found.level == HARD), strict=True)
                if any(own & lost.get(other, 0) for other, own in left):
                    state[cell] = pencil.masks[cell]
                    needed.append(cell)
    return needed


class Trail:
    """Deductions in the order in which they were found."""

    def __init__(self) -> None:
        self.deductions: list[Deduction] = []
        self._premises: dict[Deduction, Premises] = {}
        self._struck_by: dict[int, list[tuple[int, Deduction]]] = defaultdict(list)

    def take(self, found: Deduction, pencil: Pencil, finder: Finder) -> None:
        self.deductions.append(found)
        self._premises[found] = premises_of(found, pencil, finder)
        for variable, mask in pencil.apply(found):
            self._struck_by[variable].append((mask, found))

    def leading_to(self, goal: Deduction, pencil: Pencil) -> Iterator[Deduction]:
        """The goal comes last. Apply each to the pencil before asking for the next."""
        waiting = [goal]
        while waiting:
            missing = (
                earlier
                for variable, values in self._premises[waiting[-1]]
                for mask, earlier in self._struck_by[variable]
                if mask & values & pencil.masks[variable]
            )
            if (earlier := next(missing, None)) is None:
                yield waiting.pop()
            else:
                waiting.append(earlier)
