"""Cells, lines, values and rules, named as the reader sees them."""

from __future__ import annotations

import re
from functools import cached_property

from puzzle_dsl.base.words import listed, plural
from puzzle_dsl.explaining.structure import Rule, Structure
from puzzle_dsl.model.clues import BlankCell, RegionClue, Statement
from puzzle_dsl.model.domain import BOOLEAN
from puzzle_dsl.model.geometry import cell_name, ends_of, is_cell, site_name
from puzzle_dsl.model.globals.acyclic import IsAcyclic
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.globals.loop import IsLoop
from puzzle_dsl.model.terms import Term
from puzzle_dsl.questions.wording import clue_name, rule_words

_CALL = re.compile(r"(\w+)\(.*\)")
_GLYPH_WORDS = {"·": "empty", "█": "filled", "★": "star"}
_GRAPH_NAMES: dict[type, str] = {
    IsLoop: "the loop",
    IsConnected: "the connection",
    IsAcyclic: "no loops",
}
_SIGNS = str.maketrans("*/-", "×÷−")

_MOST_NAMED = 6
_LONGEST_QUOTE = 90


def brief(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def region_name(clue: RegionClue) -> str:
    """After its picture, if that has a name such as `cages`."""
    noun = (
        clue.picture[:-1].replace("_", " ")
        if re.fullmatch(r"\w{2,}[^s]s", clue.picture)
        else "region"
    )
    noun = "box" if noun == "boxe" else noun
    return (
        f"the {f'{clue.shown().translate(_SIGNS)} '.lstrip()}{noun} at "
        f"{cell_name(*min(clue.cells))}"
    )


class Naming:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model = structure, structure.model
        self.positions = self.model.rules.cell_of
        self.names = [self.variable(variable) for variable in range(len(structure.full))]

    def is_edge(self, variable: int) -> bool:
        return self.model.rules.sites[variable] is not None and variable not in self.positions

    def is_line(self, variable: int) -> bool:
        """Whether it is a link or a border that is simply there or not."""
        return self.is_edge(variable) and self.model.domains[variable].spans == BOOLEAN.spans

    def variable(self, variable: int) -> str:
        rules = self.model.rules
        site = rules.sites[variable]
        if site is None or is_cell(site):
            return rules.names[variable]
        if rules.links.get(site) == variable:
            return "–".join(site_name(end) for end in ends_of(site, True))
        return site_name(site).replace(" side", "")

    @cached_property
    def _nouns(self) -> set[str]:
        """A value's name counts as a noun, such as "mine", if the rules use its plural."""
        places = dict.fromkeys(each.place for each in self.model.requirements())
        words = " ".join(rule_words(self.model, place) for place in places)
        return set(re.findall(r"(\w+)s\b", words))

    def _word(self, variable: int, value: int) -> str:
        alphabet = self.model.alphabet_of(variable)
        if self.is_line(variable):
            return "drawn" if value else "not drawn"
        shown = alphabet.names.get(value, "").replace("_", " ") or alphabet.show(value)
        return _GLYPH_WORDS.get(shown, shown)

    def value(self, variable: int, value: int, is_plural: bool = False) -> str:
        word = self._word(variable, value)
        if not word.isalpha() or len(word) < 3 or word not in self._nouns:
            return word
        return f"{word}s" if is_plural else f"{'an' if word[0] in 'aeiou' else 'a'} {word}"

    def values(self, variable: int, mask: int, joint: str = "or", is_plural: bool = False) -> str:
        values = self.structure.values_in(variable, mask)
        words = [self.value(variable, value, is_plural) for value in values]
        is_named = bool(self.model.alphabet_of(variable).names)
        if len(values) > 3 and values[-1] - values[0] == len(values) - 1 and not is_named:
            return f"{words[0]} to {words[-1]}"
        return listed(words, joint, 2 * _MOST_NAMED)

    def being(self, variables: list[int], mask: int) -> str:
        """As in "r1c1 and r1c2 are mines"."""
        if self.is_edge(variables[0]) and not self.is_line(variables[0]):
            return self.leaving(variables, mask, mask)
        are = len(variables) > 1
        values = self.values(variables[0], mask, is_plural=are)
        return f"{self.cells(variables)} {'are' if are else 'is'} {values}"

    def leaving(self, variables: list[int], before: int, left: int) -> str:
        """What is said of variables that lose all other candidates but those `left`."""
        first, are = variables[0], len(variables) > 1
        if self.is_edge(first) and not self.is_line(first):
            values = self.structure.values_in(first, left)
            amount = f"{listed([str(n) for n in values], 'or')} line{'s' * (values != [1])}"
            return (
                f"{self.cells(variables)} {'have' if are else 'has'} "
                f"{'no line' if values == [0] else amount}"
            )
        lost = before & ~left
        if left.bit_count() == 1 and (not lost or self.structure.is_of_marks):
            return self.being(variables, left)
        if lost.bit_count() > max(_MOST_NAMED, left.bit_count()):
            return f"{self.cells(variables)} can be only {self.values(first, left)}"
        return f"{self.cells(variables)} cannot be {self.values(first, lost)}"

    def so_many(self, number: int, variable: int, mask: int) -> str:
        """As in "2 mines", "1 black cell" or "3 lines"."""
        values = self.structure.values_in(variable, mask)
        word = self._word(variable, values[0])
        if self.is_line(variable):
            return plural(number, "line" if values[0] else "gap")
        if len(values) > 1 or not word.isalpha() or len(word) < 3:
            return f"{plural(number, 'cell')} with {self.values(variable, mask)}"
        return plural(number, word if word in self._nouns else f"{word} cell")

    def cells(self, variables: list[int]) -> str:
        ordered = sorted(variables)
        names = [self.variable(variable) for variable in ordered]
        cells = [self.positions[v] for v in ordered if v in self.positions]
        if len(cells) == len(ordered) > 3:
            (top, left), (bottom, right) = cells[0], cells[-1]
            is_straight = any(len({cell[axis] for cell in cells}) == 1 for axis in (0, 1))
            if is_straight and bottom - top + right - left == len(cells) - 1:
                return f"{names[0]} to {names[-1]}"
        return listed(names, most=_MOST_NAMED)

    def words(self, rule: Rule, truth: Term | None = None) -> str:
        """The rule's own words: the quoted comment on its line, if it has one."""
        return brief(rule_words(self.model, rule.requirement_of(truth).place))

    def rule(self, rule: Rule) -> str:
        clue, subject = rule.clue, rule.requirement.subject
        if rule.name:
            return f"the total of {self.cells(rule.scope)}"
        if isinstance(clue, RegionClue):
            return region_name(clue)
        if isinstance(clue, BlankCell):
            words = self.words(rule)
            return (f"'{words}' at " if words else "") + cell_name(*clue.cells[0])
        if clue is not None and not isinstance(clue, Statement):
            return clue_name(self.model, clue)
        if (
            subject
            and len(rule.scope) == rule.requirement.subject_size
            and not subject.startswith("region ")
        ):
            return subject
        return self._unnamed(rule)

    def _unnamed(self, rule: Rule) -> str:
        names, place = self.model.rules.names, (rule.clue or rule.requirement).place
        text = place.statement_text(self.model.source)
        drawn = [figure for figure in (rule.clue.figures if rule.clue else []) if figure.cells]
        if drawn and (call := _CALL.fullmatch(text)):
            return f"the {call[1].replace('_', ' ')} at {cell_name(*drawn[0].cells[0])}"
        if rule.is_group and len(rule.scope) > 2:
            cells = [self.positions.get(cell, (-cell - 1, -cell - 1)) for cell in rule.scope]
            is_row, is_column = (len({cell[axis] for cell in cells}) == 1 for axis in (0, 1))
            noun = "row" if is_row else "column" if is_column else "group"
            return f"the {noun} from {names[rule.scope[0]]} to {names[rule.scope[-1]]}"
        if rule.is_group and not self.words(rule):
            return f"{self.cells(rule.scope)}, which differ"
        first = rule.truths[0] if rule.truths else None
        if isinstance(first, GraphTruth):
            words = self.words(rule)
            return f"'{words}'" if words else _GRAPH_NAMES.get(type(first), f"'{brief(text)}'")
        return f"'{self.words(rule) or brief(text)}'"
