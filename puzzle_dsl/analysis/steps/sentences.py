"""Each deduction as one sentence, in the puzzle's words."""

from __future__ import annotations

from puzzle_dsl.analysis.steps.pencil import HARD, Deduction
from puzzle_dsl.analysis.steps.structure import Link, Rule, Structure
from puzzle_dsl.analysis.wording import (
    clue_name,
    place_words,
    rule_words,
    total_in,
)
from puzzle_dsl.backends.native.reasoner import NO_RULE, NO_VARIABLE, Consequence
from puzzle_dsl.model.clues import MarginClue, Statement
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.terms import Compare, Variable
from puzzle_dsl.model.words import listed

_RELATIONS = {
    "<": "less than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
    "==": "equal to",
}
_MIRRORED = str.maketrans("<>", "><")
_MOST_CLAUSES = 5
_LONGEST_CHAIN = 24


class Narrator:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model = structure, structure.model
        self.names = self.model.rules.names
        self.positions = self.model.rules.cell_of

    def _shown(self, variable: int, value: int) -> str:
        return self.model.alphabet_of(variable).show(value)

    def _values(self, variable: int, mask: int, joint: str = "or") -> str:
        values = self.structure.values_in(variable, mask)
        if len(values) > 3 and values[-1] - values[0] == len(values) - 1:
            return f"{self._shown(variable, values[0])} to {self._shown(variable, values[-1])}"
        return listed([self._shown(variable, value) for value in values], joint, len(values))

    def _cells(self, variables: list[int]) -> str:
        return listed([self.names[variable] for variable in variables])

    def _name(self, rule: Rule) -> str:
        if rule.name:
            return f"the total of {self._cells(rule.scope)}"
        if rule.clue is not None and not isinstance(rule.clue, Statement):
            return clue_name(self.model, rule.clue)
        if rule.requirement.subject and len(rule.scope) == rule.requirement.subject_size:
            return rule.requirement.subject
        if rule.is_group and len(rule.scope) > 2:
            cells = [self.positions.get(cell, (-cell - 1, -cell - 1)) for cell in rule.scope]
            noun = (
                "row"
                if len({r for r, _ in cells}) == 1
                else "column"
                if len({c for _, c in cells}) == 1
                else "group"
            )
            return f"the {noun} from {self.names[rule.scope[0]]} to {self.names[rule.scope[-1]]}"
        place = (rule.clue or rule.requirement).place
        return f"'{rule_words(self.model, place) or place.statement_text(self.model.source)}'"

    def _outcome(self, deduction: Deduction) -> str:
        verbs = ("is", "are") if deduction.placed else ("cannot be", "cannot be")
        alike: dict[str, list[int]] = {}
        for variable, mask in deduction.placed or deduction.removed:
            alike.setdefault(self._values(variable, mask), []).append(variable)
        clauses = [
            f"{self._cells(cells)} {verbs[len(cells) > 1]} {values}"
            for values, cells in alike.items()
        ]
        if len(clauses) > _MOST_CLAUSES:
            others = sum(map(len, list(alike.values())[_MOST_CLAUSES - 1 :]))
            clauses[_MOST_CLAUSES - 1 :] = [f"{others} more cells lose candidates"]
        return (
            ", and ".join([", ".join(clauses[:-1]), clauses[-1]])
            if len(clauses) > 1
            else clauses[0]
        )

    def sentence(self, deduction: Deduction) -> str:
        return f"{self._outcome(deduction)}: {self._reason(deduction)}"

    def _reason(self, found: Deduction) -> str:
        technique, rules = found.technique, [self._name(rule) for rule in found.rules]
        variable, mask = (found.placed or found.removed)[0]
        if technique == "naked single":
            return "that is its only candidate left"
        if technique == "hidden single":
            return f"there is no other place for {self._values(variable, mask)} in {rules[0]}"
        if found.link is not None:
            return self._by_link(found.link, found.values)
        if technique in ("clue", "total"):
            rule = found.rules[0]
            is_line = isinstance(
                rule.clue, MarginClue
            )  # nobody needs telling that a row has no repeats
            repeats = ", with no repeats" if rule.most_barred and not is_line else ""
            if repeats and rule.most_barred < len(rule.scope):
                repeats += " in cells that see each other"
            tried = "; try every way to fill its cells" if found.level == HARD else ""
            return rule.name or f"{self._claim(rule)}{repeats}{tried}"
        if found.chain:
            return self._by_chain(found)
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

    def _claim(self, rule: Rule) -> str:
        """What a rule says."""
        requirement, clue = rule.requirement, rule.clue
        truth, subject = rule.truths[0], requirement.subject
        if len(rule.truths) == 1 and subject:
            total = total_in(truth)
            is_whole = total is not None and len(total[0].operands) == requirement.subject_size
            if total and is_whole and (has := total[0].words_for(str(total[1]), total[1] == 1)):
                return f"{subject} {has}"
            if isinstance(truth, Matches) and isinstance(clue, MarginClue) and clue.stack:
                return f"{subject} has the pattern {clue.shown()}"
        places = [each.place for each in (clue.requirements if clue else [requirement])]
        words = list(dict.fromkeys(rule_words(self.model, place) for place in places))
        if clue is not None and all(words):
            return f"{self._name(rule)} means that {listed(words)}"
        if all(words):
            return f"in {subject}, {words[0]}" if subject else words[0]
        if clue is not None and not isinstance(clue, Statement):
            lines = dict.fromkeys(place.statement_text(self.model.source) for place in places)
            return f"{clue_name(self.model, clue)} means {listed([repr(line) for line in lines])}"
        place = (clue or requirement).place
        within = f" in {subject}" if subject and clue is None else ""
        statement = place.statement_text(self.model.source)
        return f"'{statement}' ({place_words(self.model, place)}) must hold{within}"

    def _by_link(self, link: Link, source_mask: int) -> str:
        truth, other = link.truth, self.names[link.source]
        if link.source == link.target:
            return self._claim(link.rule)
        values = self._values(link.source, source_mask)
        sides = [side.index for side in truth.operands if isinstance(side, Variable)]
        if not (isinstance(truth, Compare) and len(sides) == 2 and truth.relation in _RELATIONS):
            if source_mask == self.structure.full[link.source]:
                return f"{self._claim(link.rule)}, and no value of {other} goes with that"
            return f"{self._claim(link.rule)}, and {other} is {values}"
        relation = (
            truth.relation if sides[0] == link.target else truth.relation.translate(_MIRRORED)
        )
        left = self.structure.values_in(link.source, source_mask)
        if len(left) > 1 and relation != "==":
            end = ("at most", left[-1]) if "<" in relation else ("at least", left[0])
            values = f"{end[0]} {self._shown(link.source, end[1])}"
        return f"it is {_RELATIONS[relation]} {other}, which is {values}"

    def _by_chain(self, found: Deduction) -> str:
        supposed, *middle, last = found.chain
        start = (
            f"it is {self._values(supposed.variable, supposed.left)}" if found.placed else "it is"
        )
        links = [
            f"{self.names[c.variable]} is {self._values(c.variable, c.left)}{self._cited(c)}"
            for c in middle
        ]
        if len(links) > _LONGEST_CHAIN:
            half = _LONGEST_CHAIN // 2
            links[half:-half] = [f"{len(links) - 2 * half} more steps follow"]
        if last.variable != NO_VARIABLE:
            end = f"{self.names[last.variable]} has no candidate left{self._cited(last)}"
        elif last.rule == NO_RULE:
            end = "the rules cannot hold"
        else:
            rule = self.structure.rules[last.rule]
            name = self._name(rule)
            is_unplaced = name.startswith("'") and rule.clue is None
            end = f"{name} cannot hold" + f" in {self._cells(rule.scope)}" * is_unplaced
            if last.left & rule.values:
                number = self._values(rule.scope[0], last.left)
                end = f"{name} has no place for {number}"
        return f"suppose {start}; then {', '.join([*links, f'and {end}' if links else end])}"

    def _cited(self, each: Consequence) -> str:
        return "" if each.rule == NO_RULE else f" ({self._name(self.structure.rules[each.rule])})"
