"""What a `rule` takes and draws. The language has no types, so each form of call is tried."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import cycle, product

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.dsl.syntax.tree import names_in
from puzzle_dsl.model.calls import call_text

NUMBER, CELL, HEADING, SHAPE, LETTERS = "number", "cell", "heading", "shape", "letters"
_SORTS = (NUMBER, CELL, HEADING, SHAPE, LETTERS)
_MOST_PARAMETERS = 4
_MOST_CELLS = 4  # in a trial


@dataclass(frozen=True)
class Signature:
    """The sorts of argument that a rule takes, and the shapes that it draws."""

    rule: ClueRule
    fixed: tuple[str, ...]
    rest: str  # what it takes any number of, or ""
    shapes: frozenset[str]  # that it draws

    @property
    def name(self) -> str:
        return self.rule.texts[0]

    def is_line(self) -> bool:
        return not self.shapes.isdisjoint(("line", "arrow"))

    def call(self, arguments: list[object]) -> str:
        return call_text(self.name, arguments)


def letters_for(rule: ClueRule) -> str:
    """The letters that a rule's text may have: its file's first param that is a text."""
    defaults = [node.children[-1] for node in rule.module.statements if node.kind == "param"]
    return next((node.text for node in defaults if node.kind == "string"), "A")


def signature_of(rule: ClueRule, tester: ClueTester) -> Signature | None:
    """The first form of call that the rule accepts and, if any does, for which it draws."""
    parameters, grid = rule.parameters.children, tester.model.rules.grid
    if grid is None or not 0 < len(parameters) <= _MOST_PARAMETERS:
        return None
    rests = [""]
    if rule.takes_list:
        # A rule that asks whether it has lists is given them, since they can say more.
        wants_lists = len(parameters[-1].children) > 2 or "is_list" in names_in(rule.statement)
        rests = [SHAPE] if wants_lists else [CELL, HEADING, NUMBER]
    # Row by row and to and fro, so that they make a line.
    cells = sorted(grid.positions(), key=lambda c: (c[0], -c[1] if c[0] % 2 else c[1]))
    undrawn = None
    for fixed, rest in product(product(_SORTS, repeat=len(parameters) - rule.takes_list), rests):
        if not {CELL, SHAPE} & {*fixed, rest}:
            continue
        heading = "down-right" if HEADING in fixed else "down"
        plain = {NUMBER: 3, HEADING: heading, LETTERS: letters_for(rule)[:1]}
        unused = cycle(cells)
        arguments: list[object] = [
            plain.get(sort) or (next(unused) if sort == CELL else [next(unused), next(unused)])
            for sort in [*fixed] + [rest] * {"": 0, CELL: _MOST_CELLS}.get(rest, 2)
        ]
        required = tester.requirements_of_call(rule, arguments)
        if required is not None:
            found = Signature(rule, fixed, rest, frozenset(x.shape for x in tester.figures()))
            if found.shapes:
                return found
            # With nothing drawn, a cell cannot be told from a number. Those come first, by custom.
            is_likely = rest == CELL or fixed.count(NUMBER) == 0
            if required and undrawn is None and is_likely:
                undrawn = found
    return undrawn
