"""Each deduction as one sentence, in the puzzle's words."""

from __future__ import annotations

from itertools import islice

from puzzle_dsl.base.words import listed
from puzzle_dsl.engine.reasoner import NO_RULE, NO_VARIABLE, Consequence
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.naming import Naming
from puzzle_dsl.explaining.pencil import Deduction
from puzzle_dsl.explaining.reasons import Reason, Reasons
from puzzle_dsl.explaining.structure import Count, Link
from puzzle_dsl.model.terms import Compare, Variable

_RELATIONS = {
    "<": "less than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
    "==": "equal to",
}
_MIRRORED = str.maketrans("<>", "><")
_MOST_CLAUSES = 5
_MOST_COMPARED = 24  # of the cells that one rule settles
_LONGEST_CHAIN = 24


class Narrator:
    def __init__(self, finder: Finder) -> None:
        self.structure, self.model, self.counts = (
            finder.structure,
            finder.structure.model,
            finder.counts,
        )
        self.naming = naming = Naming(finder.structure)
        self._values, self._cells, self._name = naming.values, naming.cells, naming.rule

    def parted(self, found: Deduction, masks: list[int]) -> tuple[Deduction, Reason | None]:
        """The part of a rule's deductions that shares one reason, and so makes one sentence."""
        is_direct = (found.technique == "clue" and found.link is None) or len(found.chain) == 2
        if not is_direct or len(found.rules) != 1:
            return found, None
        structure, rule = self.structure, found.rules[0]
        reasons = Reasons(self.naming, self.counts, masks)
        lost = dict(found.removed) | {v: masks[v] & ~value for v, value in found.placed}
        first: Reason | None = None
        kept: dict[int, int] = {}
        for variable, mask in islice(lost.items(), _MOST_COMPARED):
            for value in structure.values_in(variable, mask):
                own = reasons.at_once(rule, variable, value)
                first = first or own
                if own is not None and first is not None and own.key == first.key:
                    kept[variable] = kept.get(variable, 0) | structure.bit_of(variable, value)
        if first is None:
            return found, None
        part = Deduction(first.technique, found.level, found.rules)
        part.placed = [(v, value) for v, value in found.placed if kept.get(v) == lost[v]]
        part.removed = [] if part.placed else list(kept.items())
        part.cells = sorted(first.key.counted if isinstance(first.key, Count) else kept)
        return part, first

    def _outcome(self, deduction: Deduction) -> str:
        alike: dict[str, list[tuple[int, int]]] = {}
        for variable, mask in deduction.placed or deduction.removed:
            alike.setdefault(self._values(variable, mask), []).append((variable, mask))
        clauses = [
            self.naming.being([v for v, _ in own], own[0][1])
            if deduction.placed
            else f"{self._cells([v for v, _ in own])} cannot be {values}"
            for values, own in alike.items()
        ]
        if len(clauses) > _MOST_CLAUSES:
            others = sum(map(len, list(alike.values())[_MOST_CLAUSES - 1 :]))
            clauses[_MOST_CLAUSES - 1 :] = [f"{others} more cells lose candidates"]
        return (
            ", and ".join([", ".join(clauses[:-1]), clauses[-1]])
            if len(clauses) > 1
            else clauses[0]
        )

    def sentence(self, deduction: Deduction, masks: list[int], reason: Reason | None) -> str:
        """`masks` are the pencil marks before it."""
        why = reason.text if reason else self._reason(deduction, masks)
        return f"{self._outcome(deduction)}: {why}"

    def _reason(self, found: Deduction, masks: list[int]) -> str:
        technique, rules = found.technique, [self._name(rule) for rule in found.rules]
        variable, mask = (found.placed or found.removed)[0]
        if technique == "naked single":
            return "that is its only candidate left"
        if technique == "hidden single":
            return f"there is no other place for {self._values(variable, mask)} in {rules[0]}"
        if found.chain:
            return self._by_chain(found, Reasons(self.naming, self.counts, masks))
        if found.link is not None or technique in ("clue", "total", "two counts"):
            reasons = Reasons(self.naming, self.counts, masks)
            if found.counts:
                return self._by_counts(found, reasons)
            if found.link and found.link.source == found.link.target and len(found.rules) > 1:
                return self.naming.words(found.rules[0], found.link.truth) or "their clues say so"
            if found.link is not None:
                return self._by_link(found.link, masks[found.link.source], reasons)
            lost = masks[variable] & ~mask if found.placed else mask
            return found.rules[0].name or reasons.of_rule(found.rules[0], variable, lost)
        if technique == "search":
            return f"suppose it is; then a search (guesses: {found.guesses}) finds no way on"
        cells, values = self._cells(found.cells), self._values(variable, found.values, "and")
        if technique in ("pointing", "claiming"):
            places = cells.replace(" and ", " or ")
            return f"the {values} of {rules[0]} is in {places}, and so in {rules[1]}"
        if technique.startswith("naked"):
            return f"in {rules[0]}, {cells} take {values} between them"
        if technique.startswith("hidden"):
            return f"in {rules[0]}, {values} can go only in {cells}"
        size = 2 if technique == "X-wing" else 3
        return f"{listed(rules[:size])} have their {values} only in {listed(rules[size:])}"

    def _by_counts(self, found: Deduction, reasons: Reasons) -> str:
        one, other = found.counts
        variable, mask = (found.placed or found.removed)[0]
        are_all = bool(other.counted[variable] & mask) == bool(found.placed)
        bound = "allows at most" if are_all else "needs at least"
        first = f"{reasons.count_name(one)} {bound} {reasons.counted(one, found.values)}"
        then = "needs all of its others" if are_all else "is then full"
        return f"{first} among {self._cells(found.cells)}, and {reasons.count_name(other)} {then}"

    def _by_link(self, link: Link, source_mask: int, reasons: Reasons) -> str:
        truth, other = link.truth, self.naming.variable(link.source)
        claim = reasons.claim(link.rule, truth)
        if link.source == link.target:
            return claim
        values = self._values(link.source, source_mask)
        sides = [side.index for side in truth.operands if isinstance(side, Variable)]
        if not (isinstance(truth, Compare) and len(sides) == 2 and truth.relation in _RELATIONS):
            if source_mask == self.structure.full[link.source]:
                return f"{claim}, and no value of {other} goes with that"
            return f"{claim}, and {self.naming.being([link.source], source_mask)}"
        relation = (
            truth.relation if sides[0] == link.target else truth.relation.translate(_MIRRORED)
        )
        left = self.structure.values_in(link.source, source_mask)
        if len(left) > 1 and relation != "==":
            end = ("at most", left[-1]) if "<" in relation else ("at least", left[0])
            values = f"{end[0]} {self.naming.value(link.source, end[1])}"
        return f"it is {_RELATIONS[relation]} {other}, which is {values}"

    def _by_chain(self, found: Deduction, reasons: Reasons) -> str:
        supposed, *middle, last = found.chain
        start = (
            f"it is {self._values(supposed.variable, supposed.left)}" if found.placed else "it is"
        )
        links = [self.naming.being([c.variable], c.left) + self._cited(c, reasons) for c in middle]
        if len(links) > _LONGEST_CHAIN:
            half = _LONGEST_CHAIN // 2
            links[half:-half] = [f"{len(links) - 2 * half} more steps follow"]
        if last.variable != NO_VARIABLE:
            is_binary = self.structure.full[last.variable].bit_count() == 2
            fault = "can be neither way" if is_binary else "has no candidate left"
            end = f"{self.naming.variable(last.variable)} {fault}{self._cited(last, reasons)}"
        elif last.rule == NO_RULE:
            end = "the rules cannot hold"
        elif reasons.is_of_areas(self.structure.rules[last.rule]):
            end = "some area cannot be completed as its clues ask"
        else:
            rule = self.structure.rules[last.rule]
            name = self._name(rule)
            is_unplaced = name.startswith("'") and rule.clue is None and len(rule.scope) < 10
            end = f"{name} fails" + (f" in {self._cells(rule.scope)}" if is_unplaced else "")
            if last.left & rule.values:
                number = self._values(rule.scope[0], last.left)
                end = f"{name} has no place for {number}"
        if not links:
            return f"otherwise {end}"
        return f"suppose {start}; then {', '.join(links)}, and {end}"

    def _cited(self, each: Consequence, reasons: Reasons) -> str:
        if each.rule == NO_RULE:
            return ""
        rule = self.structure.rules[each.rule]
        # One propagator serves all the clues about areas, so it cannot say which was at work.
        return f" ({'the areas' if reasons.is_of_areas(rule) else self._name(rule)})"
