"""Each deduction as one sentence, in the puzzle's words."""

from __future__ import annotations

from itertools import groupby, islice

from puzzle_dsl.base.words import listed, plural
from puzzle_dsl.explaining.faults import MIRRORED
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.naming import Naming
from puzzle_dsl.explaining.pencil import Deduction
from puzzle_dsl.explaining.reasons import Reason, Reasons
from puzzle_dsl.explaining.structure import Count, Link, Rule
from puzzle_dsl.model.terms import Compare, Variable

_RELATIONS = {
    "<": "less than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
    "==": "equal to",
}
_MOST_CLAUSES = 5
_MOST_COMPARED = 24  # of the cells that one rule settles
_MOST_LINKS = 4  # in one sentence
_ROOM_FOR_AN_OUTCOME = 50
LONGEST_STEP = 270  # with its number and its technique, it then fits in 300 characters


class Narrator:
    def __init__(self, finder: Finder) -> None:
        self.structure = finder.structure
        self.model = finder.structure.model
        self.counts = finder.counts
        self.finder = finder
        self.naming = naming = Naming(finder.structure)
        self._values, self._cells, self._name = naming.values, naming.cells, naming.rule

    def parted(self, found: Deduction, masks: list[int]) -> Deduction:
        """The part of a rule's deductions that shares one reason, and so makes one sentence."""
        if not _is_of_one_rule(found):
            return found
        structure, rule = self.structure, found.rules[0]
        reasons = Reasons(self.naming, self.counts, masks)
        lost = _lost(found, masks)
        first: Reason | None = None
        kept: dict[int, int] = {}
        for variable, mask in islice(lost.items(), _MOST_COMPARED):
            for value in structure.values_in(variable, mask)[:_MOST_COMPARED]:
                own = reasons.at_once(rule, variable, (value, value))
                first = first or own
                if own is not None and first is not None and own.key == first.key:
                    kept[variable] = kept.get(variable, 0) | structure.bit_of(variable, value)
        if first is None:
            return found
        part = Deduction(first.technique, found.level, found.rules)
        part.chain = found.chain
        part.placed = [(v, value) for v, value in found.placed if kept.get(v) == lost[v]]
        if (
            structure.is_of_marks
            and not part.placed
            and any(masks[v].bit_count() > _MOST_COMPARED for v in kept)
        ):
            return found  # a reason for each of so many values would never end
        part.removed = [] if part.placed else list(kept.items())
        part.cells = sorted(first.key.counted if isinstance(first.key, Count) else kept)
        return part

    def _outcome(self, found: Deduction, masks: list[int], most: int = _MOST_CLAUSES) -> str:
        alike: dict[tuple[str, bool], list[tuple[int, int]]] = {}
        for variable, mask in found.placed or found.removed:
            said = self._clause(found, masks, [variable], mask).removeprefix(
                self.naming.names[variable]
            )
            alike.setdefault((said, self.naming.is_edge(variable)), []).append((variable, mask))
        clauses = [
            self._clause(found, masks, [v for v, _ in own], own[0][1]) for own in alike.values()
        ]
        if len(clauses) > most:
            others = sum(map(len, list(alike.values())[most - 1 :]))
            clauses[most - 1 :] = [
                f"{others} more {'are settled' if found.placed else 'lose candidates'}"
            ]
        return (
            ", and ".join([", ".join(clauses[:-1]), clauses[-1]])
            if len(clauses) > 1
            else clauses[0]
        )

    def _clause(self, found: Deduction, masks: list[int], variables: list[int], mask: int) -> str:
        if found.placed:
            return self.naming.being(variables, mask)
        return self.naming.leaving(variables, masks[variables[0]], masks[variables[0]] & ~mask)

    def told(self, found: Deduction, masks: list[int]) -> tuple[str, list[str]]:
        """A sentence, and for a long supposition its steps. `masks` are the pencil marks before."""
        substeps: list[str] = []
        if len(found.chain) > 2:
            why, substeps = self._by_chain(found, masks)
        else:
            why = self._reason(found, masks)
        text = f"{self._outcome(found, masks)}: {why}"
        if len(text) > LONGEST_STEP:
            text = f"{self._outcome(found, masks, 2)}: {why}"
        return _fitted(text), [_fitted(each) for each in substeps]

    def _by_rules(self, rules: list[Rule], variable: int, lost: int, masks: list[int]) -> str:
        reasons = Reasons(self.naming, self.counts, masks)
        if not rules:
            return "nothing else can be there"
        if len(rules) > 1:
            return f"nothing else goes with these together: {reasons.together(rules)}"
        values, own = self.structure.values_in(variable, masks[variable]), []
        for is_lost, run in groupby(
            values, lambda value: bool(self.structure.bit_of(variable, value) & lost)
        ):
            span = list(run)
            own += [reasons.at_once(rules[0], variable, (span[0], span[-1]))] if is_lost else []
        if own and own[0] is not None and all(each and each.text == own[0].text for each in own):
            return own[0].text
        if text := rules[0].name or reasons.of_rule(rules[0], variable, lost):
            return text
        needed = self.finder.supposer.cells_needed(
            rules[0], [*masks[:variable], lost, *masks[variable + 1 :]]
        )
        return reasons.by_cells(rules[0], variable, [cell for cell in needed if cell != variable])

    def _reason(self, found: Deduction, masks: list[int]) -> str:
        technique, rules = found.technique, [self._name(rule) for rule in found.rules]
        variable, mask = (found.placed or found.removed)[0]
        if technique == "naked single":
            return "that is its only candidate left"
        if technique == "hidden single":
            return f"there is no other place for {self._values(variable, mask)} in {rules[0]}"
        if found.counts:
            return self._by_counts(found, Reasons(self.naming, self.counts, masks))
        if found.link and found.link.source == found.link.target and len(found.rules) > 1:
            return self.naming.words(found.rules[0], found.link.truth) or "their clues say so"
        if found.link is not None:
            return self._by_link(
                found.link, masks[found.link.source], Reasons(self.naming, self.counts, masks)
            )
        if not found.values and technique != "search":
            return self._by_rules(found.rules, variable, _lost(found, masks)[variable], masks)
        if technique == "search":
            return (
                "otherwise a search finds no way on"
                if found.placed
                else f"suppose it is; then a search (guesses: {found.guesses}) finds no way on"
            )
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
        is_plain = len(sides) == 2 and not self.naming.words(link.rule, truth)
        if not (isinstance(truth, Compare) and is_plain and truth.relation in _RELATIONS):
            if source_mask == self.structure.full[link.source]:
                return f"{claim}, and no value of {other} goes with that"
            return f"{claim}, and {self.naming.being([link.source], source_mask)}"
        relation = truth.relation if sides[0] == link.target else truth.relation.translate(MIRRORED)
        left = self.structure.values_in(link.source, source_mask)
        if len(left) > 1 and relation != "==":
            end = ("at most", left[-1]) if "<" in relation else ("at least", left[0])
            values = f"{end[0]} {self.naming.value(link.source, end[1])}"
        return f"it is {_RELATIONS[relation]} {other}, which is {values}"

    def _by_chain(self, found: Deduction, before: list[int]) -> tuple[str, list[str]]:
        """In one sentence if it is short, or else with a list of steps."""
        supposed, *middle, last = found.chain
        masks, rules, naming = list(before), self.structure.rules, self.naming
        masks[supposed.variable] = supposed.left
        links = list[str]()
        substeps = [f"suppose {naming.being([supposed.variable], supposed.left)}"]
        for each in middle:
            variable, own = each.variable, [rules[at] for at in each.rules]
            if not (lost := masks[variable] & ~each.left):
                continue
            left = masks[variable] & each.left
            said = naming.leaving(
                [variable], left if left.bit_count() == 1 else masks[variable], left
            )
            substeps.append(f"then {said}: {self._by_rules(own, variable, lost, masks)}")
            if left.bit_count() == 1 or not own[0].is_group:  # the rest goes without saying
                links = [
                    link
                    for link in links
                    if not link.startswith(f"{naming.names[variable]} cannot")
                ]
                links.append(f"{said} ({listed([self._name(rule) for rule in own], most=2)})")
            masks[variable] = left
        reasons, own = Reasons(naming, self.counts, masks), [rules[at] for at in last.rules]
        end = (
            reasons.breach(own[0])
            if len(own) == 1
            else f"these cannot all hold: {reasons.together(own)}"
        )
        start = naming.being([supposed.variable], supposed.left).replace(
            naming.names[supposed.variable], "it", 1
        )
        whole = f"suppose {start}; then {', '.join([*links, 'and ' * bool(links) + end])}"
        if len(links) <= _MOST_LINKS and len(whole) <= LONGEST_STEP - _ROOM_FOR_AN_OUTCOME:
            return whole, []
        return f"suppose {start}; after {plural(len(substeps) - 1, 'step')}, {end}", [
            *substeps,
            f"but now {end}",
        ]


def _is_of_one_rule(found: Deduction) -> bool:
    is_direct = (found.technique == "clue" and found.link is None) or len(found.chain) == 2
    return is_direct and len(found.rules) == 1


def _lost(found: Deduction, masks: list[int]) -> dict[int, int]:
    return dict(found.removed) | {v: masks[v] & ~value for v, value in found.placed}


def _fitted(text: str) -> str:
    """Only names of a great length make it too long."""
    return text if len(text) <= LONGEST_STEP else text[: LONGEST_STEP - 1] + "…"
