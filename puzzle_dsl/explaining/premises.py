"""Which earlier removals a deduction rests on, and the steps that a placement really needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, HARD, Deduction, Pencil
from puzzle_dsl.explaining.suppositions import least_subset

Premises = list[tuple[int, int]]  # variables, each with values that must be gone


def _read(found: Deduction, masks: list[int], known: list[int], finder: Finder) -> Premises:
    """`masks` are the pencil marks from which it was found. The reader has at least the `known`."""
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
    if technique == "search":
        return [(cell, -1) for cell in range(len(masks))]
    scope = {cell for rule in rules for cell in rule.scope} | {
        v for v, _ in found.placed + found.removed
    }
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
    reasoner, left = finder.supposer.reasoner, dict(enumerate(state))
    if found.level == EASY:  # it uses only what is placed
        state = [
            m if m.bit_count() == 1 else full
            for m, full in zip(state, finder.structure.full, strict=True)
        ]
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
        """The goal comes last. Apply each to the pencil before asking for the next."""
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
