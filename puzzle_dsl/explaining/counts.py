"""Rules that say how many of some cells have some value, and what two of them say together."""

from __future__ import annotations

from collections import Counter

from puzzle_dsl.explaining.pencil import MEDIUM, Deduction, Method, Pencil
from puzzle_dsl.explaining.structure import CellCount, Rule, Structure
from puzzle_dsl.model.everywhere import evaluate_everywhere
from puzzle_dsl.model.terms import (
    Compare,
    Constant,
    Sum,
    Term,
    compare,
    variables_of,
)


def _count_in(structure: Structure, rule: Rule, truth: Term) -> CellCount | None:
    if not isinstance(truth, Compare) or truth.relation == "!=":
        return None
    total, bound = truth.operands
    if not isinstance(total, Sum) or not isinstance(bound, Constant) or set(total.weights) != {1}:
        return None
    counted: dict[int, int] = {}
    for operand in total.operands:
        scope = variables_of(operand)
        if operand.low < 0 or operand.high > 1 or len(scope) != 1:
            return None
        if not structure.has_mask(scope[0].index) or scope[0].index in counted:
            return None
        rows, values = evaluate_everywhere(operand, scope)
        own = [row[0] for row, counts in zip(rows, values, strict=True) if counts]
        counted[scope[0].index] = sum(structure.bit_of(scope[0].index, value) for value in own)
    wanted = bound.low - total.constant
    allowed = [n for n in range(len(counted) + 1) if compare(n, truth.relation, wanted)]
    return CellCount(rule, counted, allowed[0], allowed[-1]) if allowed else None


class Counts:
    def __init__(self, structure: Structure) -> None:
        stated = [(rule, truth) for rule in structure.rules for truth in rule.truths]
        self.of_truth = {t: count for rule, t in stated if (count := _count_in(structure, rule, t))}
        holders: dict[tuple[int, int], list[CellCount]] = {}
        for count in self.of_truth.values():
            for literal in count.counted.items():
                holders.setdefault(literal, []).append(count)
        self.overlapping: list[tuple[CellCount, CellCount]] = []
        for count in self.of_truth.values():
            shared = Counter(other for each in count.counted.items() for other in holders[each])
            self.overlapping += [(count, x) for x in shared if x is not count and shared[x] > 1]

    def compared(self, pencil: Pencil) -> Deduction | None:
        """A deduction where one count bounds shared cells, and so settles the rest of another."""
        masks = pencil.masks
        tallies = {count: count.tally(masks) for count in self.of_truth.values()}
        for one, other in self.overlapping:
            if one.rule.owner not in pencil.active or other.rule.owner not in pencil.active:
                continue
            (has, cells), (other_has, other_cells) = tallies[one], tallies[other]
            shared = [v for v in other_cells if one.counted.get(v) == other.counted[v]]
            own = [v for v in other_cells if v not in shared]
            if len(shared) < 2 or not own:
                continue
            least, most = one.least - has - (len(cells) - len(shared)), one.most - has
            are_all = other.least - other_has - most >= len(own)
            if are_all or other.most - other_has - least <= 0:
                found = Deduction(Method.TWO_COUNTS, MEDIUM, [one.rule, other.rule])
                found.counts, found.cells = [one, other], shared
                found.bound = most if are_all else least
                found.removed = [
                    (v, masks[v] & (~other.counted[v] if are_all else other.counted[v]))
                    for v in own
                ]
                return found
        return None
