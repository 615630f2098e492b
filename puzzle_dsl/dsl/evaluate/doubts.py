"""Comparisons and ranges that most likely do not mean what their writer meant."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.scope import Scope
from puzzle_dsl.dsl.evaluate.texts import shared_alphabet, why_not_spelt
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    ChosenText,
    Group,
    bare,
    is_cell_variable,
    is_text,
)
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Notice, Place
from puzzle_dsl.model.terms import Term, Variable


class Doubts:
    """The part of the interpreter that warns."""

    def __init__(self, program: Program) -> None:
        self.program: Final = program
        self.effects = 0  # how many things have been drawn, warned of or declared
        self.conditions = 0  # how many are being evaluated, one inside another
        self.notices: Final[dict[Place, Notice]] = {}  # one for a place, however often it runs

    def warn(self, place: Place, text: str) -> None:
        self.effects += 1
        if place not in self.notices:
            self.notices[place] = Notice(place, text)

    def doubt_names(self, value: object, other: Node, scope: Scope) -> None:
        """Warn if the value is compared with a name from another `values` statement."""
        own = list(self.program.alphabet_of(value).names.values())
        if not own or not isinstance(value, Variable):
            return
        for name in other.children if other.kind in ("set", "list", "tuple", "range") else [other]:
            is_odd = name.kind == "name" and name.is_outer and name.text not in own
            home = scope.module.known_home_of(name.text) if is_odd else None
            is_mixed = home is not None and home.declared[name.text].kind == "values"
            if is_mixed and not name.place.is_in_library():
                theirs = f"{self.program.rules.names[value.index]} is one of {', '.join(own)}"
                self.warn(name.place, f"{theirs}; {quoted(name.text)} is of another 'values' line")
                return

    def doubt_variables(self, one: Variable, other: Variable, place: Place) -> None:
        own, theirs = [set(self.program.alphabet_of(x).names.values()) for x in (one, other)]
        if own and theirs and own.isdisjoint(theirs) and not place.is_in_library():
            both = " and ".join([self.program.rules.names[x.index] for x in (one, other)])
            self.warn(place, f"{both} each take the names of another 'values' line")

    def doubt_membership(self, item: object, group: Group, place: Place) -> None:
        """Warn if `c in cells` seems meant of places: as a condition, or with `c` among them."""
        cells = group.items
        is_of_cells = cells and is_cell_variable(item) and all(is_cell_variable(x) for x in cells)
        if is_of_cells and (self.conditions > 0 or any(cell is item for cell in cells)):
            self.doubt_comparison(item, "in", place)

    def doubt_words(self, group: Group, words: list[object], place: Place) -> None:
        """Warn if variables are compared with a word of their length that they cannot spell."""
        if self.conditions or place.is_in_library() or not (words and is_text(words[0])):
            return
        items = [bare(item) for item in group.items if item is not HOLE_ITEM]
        if any(isinstance(item, Term) for item in items):
            alphabet = shared_alphabet(items)
            for word in words[0].texts if isinstance(words[0], ChosenText) else words:
                fits = isinstance(word, str) and len(word) == len(items)
                if fits and (reason := why_not_spelt(str(word), alphabet)):
                    self.warn(place, reason)
                    return

    def doubt_comparison(self, cell: object, relation: str, place: Place) -> None:
        if is_cell_variable(cell) and not place.is_in_library():
            doubt = f"'{relation}' compares the values of cells, not their places"
            advice = "to ask whether a cell is one of some others, write is_among(cell, others)"
            self.warn(place, f"{doubt}; {advice}")

    def doubt_range(self, span: Node, first: object, last: object) -> None:
        is_backward = isinstance(first, int) and isinstance(last, int) and first > last
        if is_backward and all(_is_numeral(end) for end in span.children):
            advice = f"to count down, write reversed({last}..{first})"
            self.warn(span.place, f"the range {first}..{last} is empty; {advice}")

    def refuse_range_of_cells(self, first: object, last: object) -> None:
        geometry = self.program.geometry
        if geometry is not None and is_cell_variable(first) and is_cell_variable(last):
            (top, left), (bottom, right) = geometry.locate(first), geometry.locate(last)
            rows, columns = _span_between(top, bottom), _span_between(left, right)
            raise Fault(f"a range holds numbers, not cells; write grid[{rows}, {columns}]")


def _is_numeral(node: Node) -> bool:
    return (node.children[1] if node.kind == "signed" else node).kind == "number"


def _span_between(one: int, other: int) -> str:
    return str(one + 1) if one == other else f"{min(one, other) + 1}..{max(one, other) + 1}"
