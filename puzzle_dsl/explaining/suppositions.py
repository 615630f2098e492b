"""Suppositions that fail, and what rules say together through areas or hidden variables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.reasoner import NO_VARIABLE, Consequence, Premise, Reasoner
from puzzle_dsl.explaining.pencil import Pencil, bits_in
from puzzle_dsl.explaining.structure import Rule, Structure
from puzzle_dsl.model.globals.areas import Joins
from puzzle_dsl.model.terms import All, Term, Variable, parts_of

_MOST_SUPPOSED = 16  # candidates of one variable: nobody tries more
_MOST_COMPARED = 6

Item = TypeVar("Item")


def least_subset(items: list[Item], is_enough: Callable[[list[Item]], bool]) -> list[Item]:
    """A subset that is enough, and has no item to spare.

    The last items are dropped first, and several at once while that works.
    """
    kept, end, stride = list[Item](), len(items), max(1, len(items) // 2)
    while end > 0:
        start = max(0, end - stride)
        if is_enough(items[:start] + kept):
            end, stride = start, 2 * stride
        elif end - start > 1:
            stride = (end - start) // 2
        else:
            kept, end = [items[start], *kept], start
    return kept


class Supposer:
    """Puts suppositions to the engine. A *joint* is a set of rules that share something unseen."""

    def __init__(self, structure: Structure, deadline: Deadline) -> None:
        self.structure = structure
        constraints = [rule.constraints for rule in structure.rules]
        self.reasoner = Reasoner(structure.model, constraints, structure.full, deadline)
        self._all_joints = _joints(structure)
        self._active: set[int] | None = None
        self._plain: list[Premise] = []
        self._joints: list[Premise] = []
        self._readers: dict[bool, list[list[Premise]]] = {}  # without the joints, and with them

    def _stand_at(self, pencil: Pencil) -> None:
        self.reasoner.stand_at(pencil.masks)
        if pencil.active is self._active:
            return
        self._active = active = pencil.active
        self._plain = [
            Premise([r.index], r.scope) for r in self.structure.rules if r.owner in active
        ]
        self._joints = [
            Premise([r.index for r in own], sorted({v for r in own for v in r.scope}))
            for own in ([r for r in joint if r.owner in active] for joint in self._all_joints)
        ]
        for with_joints, premises in ((False, self._plain), (True, self._plain + self._joints)):
            readers = self._readers[with_joints] = [list[Premise]() for _ in pencil.masks]
            for premise in premises:
                for variable in premise.scope:
                    readers[variable].append(premise)

    def fixpoint(self, pencil: Pencil) -> dict[int, int]:
        """The candidates that are left when no one rule says any more."""
        self._stand_at(pencil)
        self.reasoner.fixpoint(self._plain, self._readers[False])
        return {v: self.reasoner.mask_of(v) for v, done in enumerate(pencil.is_placed) if not done}

    def by_joints(self, pencil: Pencil) -> dict[int, int]:
        """The candidates that the joints leave to the variables that they narrow."""
        left: dict[int, int] = {}
        if self._all_joints:
            self._stand_at(pencil)
            for joint in self._joints:
                for each in self.reasoner.implied(joint.rules):
                    left[each.variable] = left.get(each.variable, -1) & each.left
        return left

    def simplest_by_joints(
        self, pencil: Pencil, left: dict[int, int]
    ) -> tuple[list[int], dict[int, int]]:
        """The fewest rules that give a part of what `by_joints` has just found, and that part."""
        every = [rule for joint in self._joints for rule in joint.rules]
        first = sorted(left, key=lambda v: left[v].bit_count() > 1)[:_MOST_COMPARED]
        options = [(self._needed(Consequence(v, left[v], every)), v) for v in first]
        rules, variable = min(options, key=lambda x: (left[x[1]].bit_count() > 1, len(x[0])))
        return rules, {variable: left[variable]}

    def _needed(self, found: Consequence) -> list[int]:
        def is_enough(rules: list[int]) -> bool:
            return any(
                each.variable == found.variable and not each.left & ~found.left
                for each in self.reasoner.implied(rules)
            )

        return least_subset(found.rules, is_enough)

    def _failing(self, pencil: Pencil) -> list[Consequence]:
        """The suppositions that fail, after however many rounds."""
        self._stand_at(pencil)
        tried = [
            Consequence(variable, bit, [])
            for variable, mask in enumerate(pencil.masks)
            if 1 < mask.bit_count() <= _MOST_SUPPOSED
            for bit in bits_in(mask)
        ]
        return self.reasoner.failing(tried, [premise.rules[0] for premise in self._plain])

    def without_failures(self, pencil: Pencil, most: int, with_joints: bool) -> dict[int, int]:
        left: dict[int, int] = {}
        for each in self._failing(pencil):
            if self.reasoner.rounds(each, self._readers[with_joints], most):
                left[each.variable] = left.get(each.variable, -1) & ~each.left
        return left

    def shortest_failure(self, pencil: Pencil, most: int, with_joints: bool) -> list[Consequence]:
        """The shortest chain among the first few suppositions that fail in the fewest rounds."""
        failing, found = self._failing(pencil), list[list[list[Consequence]]]()
        failing.sort(key=lambda each: pencil.masks[each.variable].bit_count())
        for each in failing:
            if most < 0:
                break
            if history := self.reasoner.rounds(each, self._readers[with_joints], most):
                depth = len(history) - 1 - (history[-1][0].variable == NO_VARIABLE)
                found = [*found, history] if found and len(history) >= len(found[0]) else [history]
                most = depth - (len(found) >= _MOST_COMPARED)
        return min(map(self._chain, found), key=len, default=[])

    def failure_of_all(self, pencil: Pencil) -> list[Consequence]:
        """A chain whose failure takes several rules at once, as they share some part."""
        failing = self._failing(pencil)[:_MOST_COMPARED]
        every = Consequence(NO_VARIABLE, 0, [premise.rules[0] for premise in self._plain])
        chains = [self._chain([[each], [every]]) for each in failing]
        return min(chains, key=lambda chain: len(chain[-1].rules), default=[])

    def cells_needed(self, rule: Rule, masks: list[int]) -> list[int]:
        """The settled variables that are needed to make the rule fail."""
        full = self.structure.full
        settled = [v for v in rule.scope if masks[v].bit_count() == 1 and masks[v] != full[v]]

        def is_enough(cells: list[int]) -> bool:
            dropped = set(settled) - set(cells)
            self.reasoner.stand_at([full[v] if v in dropped else m for v, m in enumerate(masks)])
            return any(each.variable == NO_VARIABLE for each in self.reasoner.implied([rule.index]))

        return least_subset(settled, is_enough)

    def _chain(self, history: list[list[Consequence]]) -> list[Consequence]:
        """The history as a chain with no inference, and no rule in an inference, to spare."""
        replayed = self.reasoner.replayed
        supposed, *inferences = replayed([each for own in history for each in own])
        if not inferences:  # no rule is needed
            return [supposed, Consequence(NO_VARIABLE, 0, [])]
        last = Consequence(NO_VARIABLE, 0, inferences[-1].rules)
        needed = least_subset(inferences[:-1], lambda own: bool(replayed([supposed, *own, last])))
        chain = [supposed, *needed, last]

        def is_enough(at: int, rules: list[int]) -> bool:
            own = Consequence(chain[at].variable, chain[at].left, rules)
            return bool(replayed([*chain[:at], own, *chain[at + 1 :]]))

        for at, each in enumerate(chain):
            if len(each.rules) > 1:
                rules = least_subset(each.rules, partial(is_enough, at))
                chain[at] = Consequence(each.variable, each.left, rules)
        return replayed(chain)


def unseen_in(truth: Term, structure: Structure) -> set[object]:
    """What a truth has that is not on the page: its areas, and variables with no pencil marks."""
    parts = parts_of(truth, Term)
    variables = [part.index for part in parts if isinstance(part, Variable)]
    found: set[object] = {part.graph for part in parts if isinstance(part, Joins)}
    return found.union(v for v in variables if not structure.has_mask(v))


def _joints(structure: Structure) -> list[list[Rule]]:
    joints: list[tuple[set[object], list[Rule]]] = []
    for rule in structure.rules:
        shared = unseen_in(All(rule.truths), structure)
        if shared:
            joined = [each for each in joints if each[0] & shared]
            joints = [each for each in joints if not each[0] & shared]
            rules = [other for _, own in joined for other in own]
            joints.append((shared.union(*[own for own, _ in joined]), [*rules, rule]))
    return [rules for _, rules in joints if len(rules) > 1]
