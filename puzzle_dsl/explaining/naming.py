"""Cells, lines, values and rules, named as the reader sees them."""

from __future__ import annotations

import re
from functools import cached_property
from typing import NamedTuple

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.explaining.structure import Rule, Structure
from puzzle_dsl.model.calls import Home
from puzzle_dsl.model.clues import BlankCell, RegionClue, Statement
from puzzle_dsl.model.domain import BOOLEAN
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import cell_name, cells_touching, heading_to, is_cell
from puzzle_dsl.model.globals.acyclic import IsAcyclic
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.loop import IsLoop
from puzzle_dsl.model.terms import Term
from puzzle_dsl.questions.wording import clue_name, is_edge, quoted_comment

_GLYPH_NAMES = {"·": "empty", "█": "filled", "★": "star"}
_GRAPH_NAMES: dict[type, str] = {
    IsLoop: "the loop",
    IsConnected: "the connection",
    IsAcyclic: "no loops",
}
_SIDE_TOWARD = {"up": "top", "down": "bottom", "left": "left", "right": "right"}
_SIGNS = str.maketrans("*/-", "×÷−")

_MOST_NAMED = 6
_LONGEST_QUOTE = 90


class Title(NamedTuple):
    """What a rule is called: a name, or a quotation of its comment or its source."""

    text: str
    is_quotation: bool = False


def brief(text: str, longest: int = _LONGEST_QUOTE) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def region_name(clue: RegionClue) -> str:
    """A name such as "the 7 cage at r1c1". The noun is its picture's name, if that is a plural."""
    noun = "region"
    if re.fullmatch(r"\w{2,}[^s]s", clue.picture):
        noun = "box" if clue.picture == "boxes" else clue.picture[:-1].replace("_", " ")
    if shown := clue.shown():
        noun = f"{shown.translate(_SIGNS)} {noun}"
    return f"the {noun} at {cell_name(*min(clue.cells))}"


class Naming:
    """The names and short phrases of one puzzle. Sets of values are given as masks."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.model = structure, structure.model
        self.positions = self.model.rules.cell_of
        self.names = [self._variable(variable) for variable in range(len(structure.full))]

    def _is_line(self, variable: int) -> bool:
        """Whether a variable is a link or a border that is simply there or not."""
        return is_edge(self.model, variable) and self.model.domains[variable].spans == BOOLEAN.spans

    def _counts_lines(self, variable: int) -> bool:
        """Whether a variable is a link or a border whose value is a number of lines."""
        return is_edge(self.model, variable) and not self._is_line(variable)

    def _variable(self, variable: int) -> str:
        rules = self.model.rules
        site = rules.sites[variable]
        if site is None or is_cell(site):
            return rules.names[variable]
        cell, beyond = sorted(cells_touching(site), key=lambda each: min(each) < 0)
        if rules.links.get(site) == variable:
            return f"{cell_name(*cell)}–{cell_name(*beyond)}"
        return f"the {_SIDE_TOWARD[heading_to(cell, beyond)]} of {cell_name(*cell)}"

    @cached_property
    def _nouns(self) -> set[str]:
        """The names that count as nouns, such as "mine": the rules' comments use their plurals."""
        places = dict.fromkeys(each.place for each in self.model.requirements())
        comments = " ".join(quoted_comment(self.model, place) for place in places)
        return set(re.findall(r"(\w+)s\b", comments))

    def _bare_value(self, variable: int, value: int) -> str:
        alphabet = self.model.alphabet_of(variable)
        if self._is_line(variable):
            return "drawn" if value else "not drawn"
        shown = alphabet.names.get(value, "").replace("_", " ") or alphabet.show(value)
        return _GLYPH_NAMES.get(shown, shown)

    def value(self, variable: int, value: int, is_plural: bool = False) -> str:
        name = self._bare_value(variable, value)
        if not name.isalpha() or len(name) < 3 or name not in self._nouns:
            return name
        return f"{name}s" if is_plural else f"{'an' if name[0] in 'aeiou' else 'a'} {name}"

    def values(self, variable: int, mask: int, joint: str = "or", is_plural: bool = False) -> str:
        values = self.structure.values_in(variable, mask)
        names = [self.value(variable, value, is_plural) for value in values]
        is_named = bool(self.model.alphabet_of(variable).names)
        if len(values) > 3 and values[-1] - values[0] == len(values) - 1 and not is_named:
            return f"{names[0]} to {names[-1]}"
        return listed(names, joint, 2 * _MOST_NAMED)

    def being(self, variables: list[int], left: int, lost: int = 0) -> str:
        """A clause such as "r1c1 and r1c2 are mines", of variables that keep and lose values."""
        predicate = self.predicate(variables[0], left, lost, len(variables) > 1)
        return f"{self.cells(variables)} {predicate}"

    def predicate(self, variable: int, left: int, lost: int = 0, is_plural: bool = False) -> str:
        """What is said of a variable that keeps and loses values, such as "cannot be 3"."""
        if self.is_denial(variable, left, lost):
            return f"cannot be {self.values(variable, lost)}"
        if self._counts_lines(variable):
            values, verb = self.structure.values_in(variable, left), "have" if is_plural else "has"
            amount = "no" if values == [0] else listed([str(n) for n in values], "or")
            return f"{verb} {amount} {'line' if values in ([0], [1]) else 'lines'}"
        if self._is_settling(left, lost):
            values_left = self.values(variable, left, is_plural=is_plural)
            return f"{'are' if is_plural else 'is'} {values_left}"
        return f"can be only {self.values(variable, left)}"

    def _is_settling(self, left: int, lost: int) -> bool:
        return not lost or (left.bit_count() == 1 and self.structure.is_of_marks)

    def is_denial(self, variable: int, left: int, lost: int) -> bool:
        """Whether the predicate tells the values that are lost, and not those that are left."""
        is_short = lost.bit_count() <= max(_MOST_NAMED, left.bit_count())
        return is_short and not self._is_settling(left, lost) and not self._counts_lines(variable)

    def things(self, number: int, variable: int, mask: int) -> str:
        """The noun for so many variables with these values, such as "mines" or "black cell"."""
        values, ending = self.structure.values_in(variable, mask), "" if number == 1 else "s"
        name = self._bare_value(variable, values[0])
        if self._is_line(variable):
            return ("line" if values[0] else "gap") + ending
        if len(values) > 1 or not name.isalpha() or len(name) < 3:
            return f"cell{ending} with {self.values(variable, mask)}"
        return (name if name in self._nouns else f"{name} cell") + ending

    def cells(self, variables: list[int], joint: str = "and") -> str:
        ordered = sorted(variables)
        names = [self.names[variable] for variable in ordered]
        if len(ordered) > 3 and self._line_noun(ordered):
            (top, left), (bottom, right) = self.positions[ordered[0]], self.positions[ordered[-1]]
            if bottom - top + right - left == len(ordered) - 1:
                return f"{names[0]} to {names[-1]}"
        return listed(names, joint, _MOST_NAMED)

    def comment(self, rule: Rule, truth: Term | None = None) -> str:
        """The quoted comment on the line that states a rule's truth, or ""."""
        return brief(quoted_comment(self.model, rule.requirement_of(truth).place))

    def rule(self, rule: Rule) -> str:
        return self.title(rule).text

    def title(self, rule: Rule) -> Title:
        clue, subject = rule.clue, rule.requirement.subject
        if rule.derivation:
            return Title(f"the total of {self.cells(rule.scope)}")
        if isinstance(clue, RegionClue):
            return Title(region_name(clue))
        if isinstance(clue, BlankCell):
            comment, cell = self.comment(rule), cell_name(*clue.cells[0])
            return Title(f"'{comment}' at {cell}", True) if comment else Title(cell)
        if clue is not None and not isinstance(clue, Statement):
            return Title(clue_name(self.model, clue))
        is_whole = len(rule.scope) == rule.requirement.subject_size
        # A region's label is only in the file's text, so the reader of a picture cannot find it.
        if subject and is_whole and subject not in self.model.rules.region_names:
            return Title(subject)
        return self._of_statement(rule)

    @cached_property
    def _drawn_by(self) -> dict[Figure, str]:
        """For each figure that a rule draws, the name by which the puzzle calls that rule."""
        calls = self.model.calls()
        return {x: call.name for call in calls if call.home != Home.BUILT_IN for x in call.figures}

    def _of_statement(self, rule: Rule) -> Title:
        source = (rule.clue or rule.requirement).place.statement_text(self.model.source)
        drawn = [figure for figure in rule.clue.figures if figure.cells] if rule.clue else []
        if drawn and (name := self._drawn_by.get(drawn[0])):
            return Title(f"the {name.replace('_', ' ')} at {cell_name(*drawn[0].cells[0])}")
        if rule.is_group and len(rule.scope) > 2:
            first, last = (self.model.rules.names[rule.scope[at]] for at in (0, -1))
            return Title(f"the {self._line_noun(rule.scope) or 'group'} from {first} to {last}")
        if comment := self.comment(rule):
            return Title(f"'{comment}'", True)
        if rule.is_group:
            return Title(f"{self.cells(rule.scope)}, which differ")
        if rule.truths and type(rule.truths[0]) in _GRAPH_NAMES:
            return Title(_GRAPH_NAMES[type(rule.truths[0])])
        return Title(f"'{brief(source)}'", True)

    def _line_noun(self, variables: list[int]) -> str:
        """The noun "row" or "column" if the variables are cells of one, or else ""."""
        if all(variable in self.positions for variable in variables):
            for axis, noun in enumerate(("row", "column")):
                if len({self.positions[variable][axis] for variable in variables}) == 1:
                    return noun
        return ""
