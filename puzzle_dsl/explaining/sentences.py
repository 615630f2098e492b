"""Each deduction as one sentence, in the puzzle's own terms."""

from __future__ import annotations

from itertools import groupby, islice

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.naming import Naming, brief
from puzzle_dsl.explaining.pencil import Deduction, Method
from puzzle_dsl.explaining.reasons import Reasons, StepReason
from puzzle_dsl.explaining.structure import CellArc, CellCount, Rule
from puzzle_dsl.model.terms import MIRRORED, Compare, Variable
from puzzle_dsl.questions.wording import is_edge

_RELATIONS = {
    "<": "less than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
    "==": "equal to",
}
_MOST_CLAUSES = 5
_MOST_COMPARED = 24  # of the cells that one rule settles
_MOST_INFERENCES = 4  # in one sentence
_ROOM_FOR_AN_OUTCOME = 50
LONGEST_STEP = 270  # with its number and its technique, it then fits in 300 characters


class Narrator:
    """Tells deductions. `masks` are always the pencil marks before the deduction."""

    def __init__(self, finder: Finder) -> None:
        self.finder, self.structure, self.counts = finder, finder.structure, finder.counts
        self.naming = Naming(finder.structure)

    def _reasons(self, masks: list[int]) -> Reasons:
        return Reasons(self.naming, self.counts, masks)

    def parted(self, found: Deduction, masks: list[int]) -> Deduction:
        """The part of a rule's deductions that shares one reason, and so makes one sentence."""
        is_direct = (found.method is Method.CLUE and found.arc is None) or len(found.chain) == 2
        if not is_direct or len(found.rules) != 1:
            return found
        structure, reasons, lost = self.structure, self._reasons(masks), _lost(found, masks)
        first: StepReason | None = None
        kept: dict[int, int] = {}
        for variable, mask in islice(lost.items(), _MOST_COMPARED):
            for value in structure.values_in(variable, mask)[:_MOST_COMPARED]:
                own = reasons.at_once(found.rules[0], variable, (value, value))
                first = first or own
                if own is not None and first is not None and own.key == first.key:
                    kept[variable] = kept.get(variable, 0) | structure.bit_of(variable, value)
        if first is None:
            return found
        part = Deduction(found.method, found.level, found.rules, first.technique)
        part.chain = found.chain
        part.placed = [(v, value) for v, value in found.placed if kept.get(v) == lost[v]]
        is_wide = any(masks[v].bit_count() > _MOST_COMPARED for v in kept)
        if structure.is_of_marks and is_wide and not part.placed:
            return found  # a reason for each of so many values would never end
        part.removed = [] if part.placed else list(kept.items())
        part.cells = sorted(first.key.counted if isinstance(first.key, CellCount) else kept)
        return part

    def told(self, found: Deduction, masks: list[int]) -> tuple[str, list[str]]:
        """A deduction's sentence, and for a long supposition its substeps."""
        substeps: list[str] = []
        if len(found.chain) > 2:
            why, substeps = self._by_chain(found, masks)
        else:
            why = self._reason(found, masks)
        text = f"{self._outcome(found, masks, _MOST_CLAUSES)}: {why}"
        if len(text) > LONGEST_STEP:
            text = f"{self._outcome(found, masks, 2)}: {why}"
        # Only very long names leave anything to cut.
        return brief(text, LONGEST_STEP), [brief(each, LONGEST_STEP) for each in substeps]

    def _outcome(self, found: Deduction, masks: list[int], most: int) -> str:
        """What a deduction settles or removes, in at most so many clauses."""
        changes = {v: (value, 0) for v, value in found.placed}
        changes = changes or {v: (masks[v] & ~lost, masks[v] & lost) for v, lost in found.removed}
        alike: dict[tuple[str, bool], list[int]] = {}
        for v, change in changes.items():
            key = self.naming.predicate(v, *change), is_edge(self.structure.model, v)
            alike.setdefault(key, []).append(v)
        clauses = [self.naming.being(own, *changes[own[0]]) for own in alike.values()]
        if len(clauses) > most:
            others = sum(map(len, list(alike.values())[most - 1 :]))
            fate = "are settled" if found.placed else "lose candidates"
            clauses[most - 1 :] = [f"{others} more {fate}"]
        return _series(clauses)

    def _reason(self, found: Deduction, masks: list[int]) -> str:
        naming, (variable, mask) = self.naming, (found.placed or found.removed)[0]
        match found.method:
            case Method.NAKED_SINGLE:
                return "that is its only candidate left"
            case Method.HIDDEN_SINGLE:
                group = naming.rule(found.rules[0])
                return f"there is no other place for {naming.values(variable, mask)} in {group}"
            case Method.INTERSECTION | Method.NAKED_SET | Method.HIDDEN_SET | Method.FISH:
                return self._by_pattern(found, variable)
            case Method.TWO_COUNTS:
                return self._by_counts(found, self._reasons(masks))
            case Method.SEARCH if found.placed:
                return "otherwise a search finds no way on"
            case Method.SEARCH:
                return f"suppose it is; then a search (guesses: {found.guesses}) finds no way on"
        if found.arc is None:
            return self._by_rules(found.rules, variable, _lost(found, masks)[variable], masks)
        if found.arc.is_unary and len(found.rules) > 1:
            return naming.comment(found.rules[0], found.arc.truth) or "their clues say so"
        return self._by_arc(found.arc, masks)

    def _by_pattern(self, found: Deduction, variable: int) -> str:
        naming, groups = self.naming, [self.naming.rule(rule) for rule in found.rules]
        values = naming.values(variable, found.values, "and")
        match found.method:
            case Method.INTERSECTION:
                places = naming.cells(found.cells, "or")
                return f"the {values} of {groups[0]} is in {places}, and so in {groups[1]}"
            case Method.NAKED_SET:
                return f"in {groups[0]}, {naming.cells(found.cells)} take {values} between them"
            case Method.HIDDEN_SET:
                return f"in {groups[0]}, {values} can go only in {naming.cells(found.cells)}"
        bases, covers = listed(groups[: found.bases]), listed(groups[found.bases :])
        return f"{bases} have their {values} only in {covers}"

    def _by_rules(self, rules: list[Rule], variable: int, lost: int, masks: list[int]) -> str:
        reasons, structure = self._reasons(masks), self.structure
        if not rules:
            return "nothing else can be there"
        if len(rules) > 1:
            return f"nothing else goes with these together: {reasons.together(rules)}"
        rule, values = rules[0], structure.values_in(variable, masks[variable])
        runs = groupby(values, lambda value: bool(structure.bit_of(variable, value) & lost))
        spans = [list(run) for is_lost, run in runs if is_lost]
        own = [reasons.at_once(rule, variable, (span[0], span[-1])) for span in spans]
        if own and own[0] is not None and all(each and each.text == own[0].text for each in own):
            return own[0].text
        if text := rule.derivation or reasons.of_rule(rule, variable, lost):
            return text
        supposed = [*masks[:variable], lost, *masks[variable + 1 :]]
        needed = self.finder.supposer.cells_needed(rule, supposed)
        return reasons.by_cells(rule, variable, [cell for cell in needed if cell != variable])

    def _by_counts(self, found: Deduction, reasons: Reasons) -> str:
        one, other = found.counts
        variable, mask = (found.placed or found.removed)[0]
        are_all = bool(other.counted[variable] & mask) == bool(found.placed)
        bound = "allows at most" if are_all else "needs at least"
        first = f"{reasons.count_name(one)} {bound} {reasons.counted(one, found.bound)}"
        then = "needs all of its others" if are_all else "is then full"
        shared = self.naming.cells(found.cells)
        return f"{first} among {shared}, and {reasons.count_name(other)} {then}"

    def _by_arc(self, arc: CellArc, masks: list[int]) -> str:
        naming, truth, source = self.naming, arc.truth, arc.source
        claim, other = self._reasons(masks).claim(arc.rule, truth), naming.names[source]
        if arc.is_unary:
            return claim
        sides = [side.index for side in truth.operands if isinstance(side, Variable)]
        is_plain = len(sides) == 2 and not naming.comment(arc.rule, truth)
        if not (isinstance(truth, Compare) and is_plain and truth.relation in _RELATIONS):
            if masks[source] == self.structure.full[source]:
                return f"{claim}, and no value of {other} goes with that"
            return f"{claim}, and {naming.being([source], masks[source])}"
        relation = truth.relation if sides[0] == arc.target else MIRRORED[truth.relation]
        left = self.structure.values_in(source, masks[source])
        values = naming.values(source, masks[source])
        if len(left) > 1 and relation != "==":
            bound, end = ("at most", left[-1]) if "<" in relation else ("at least", left[0])
            values = f"{bound} {naming.value(source, end)}"
        return f"it is {_RELATIONS[relation]} {other}, which is {values}"

    def _by_chain(self, found: Deduction, before: list[int]) -> tuple[str, list[str]]:
        """The reason of a supposition, and its substeps if one sentence has no room for them."""
        supposed, *middle, last = found.chain
        masks, rules, naming = list(before), self.structure.rules, self.naming
        masks[supposed.variable] = supposed.left
        substeps = [f"suppose {naming.being([supposed.variable], supposed.left)}"]
        # For the one sentence: each inference, with its variable if it only denies values.
        inferences: list[tuple[str, int | None]] = []
        for each in middle:
            variable, own = each.variable, [rules[at] for at in each.rules]
            if not (lost := masks[variable] & ~each.left):
                continue
            left = masks[variable] & each.left
            denied = 0 if left.bit_count() == 1 else lost
            said = naming.being([variable], left, denied)
            substeps.append(f"then {said}: {self._by_rules(own, variable, lost, masks)}")
            if left.bit_count() == 1 or not own[0].is_group:  # the rest goes without saying
                text = f"{said} ({listed([naming.rule(rule) for rule in own], most=2)})"
                is_denial = naming.is_denial(variable, left, denied)
                inferences = [earlier for earlier in inferences if earlier[1] != variable]
                inferences.append((text, variable if is_denial else None))
            masks[variable] = left
        end = self._failure([rules[at] for at in last.rules], self._reasons(masks))
        start = f"suppose it {naming.predicate(supposed.variable, supposed.left)}"
        whole = f"{start}; then {_series([*(text for text, _ in inferences), end])}"
        has_room = len(whole) <= LONGEST_STEP - _ROOM_FOR_AN_OUTCOME
        if has_room and len(inferences) <= _MOST_INFERENCES:
            return whole, []
        steps = plural(len(substeps) - 1, "step")
        return f"{start}; after {steps}, {end}", [*substeps, f"but now {end}"]

    def _failure(self, rules: list[Rule], reasons: Reasons) -> str:
        if len(rules) == 1:
            return reasons.failure(rules[0])
        return f"these cannot all hold: {reasons.together(rules)}"


def _series(clauses: list[str]) -> str:
    return ", ".join([*clauses[:-1], f"and {clauses[-1]}"]) if len(clauses) > 1 else clauses[0]


def _lost(found: Deduction, masks: list[int]) -> dict[int, int]:
    return dict(found.removed) | {v: masks[v] & ~value for v, value in found.placed}
