"""A puzzle's own statements, such as its lines, as the rules of f-puzzles."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import STATES_NO_RULE, Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.interop.fpuzzles.drawings import LINES_THAT_THE_SITES_DRAW, OURS, drawings_of, named
from puzzle_dsl.interop.fpuzzles.reader_rules import CELLS, DIRECTIONS, LINES
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import quoted
from puzzle_dsl.model.figure import SHAPES
from puzzle_dsl.model.geometry import HEADINGS, Position
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.terms import Variable

# The rule sets that only offer rules to call.
CALLED = {name.replace("-", "_") for name, _ in [*LINES.values(), *CELLS.values()]}
CALLED |= {"clone", "quadruple", "little_killer"}
_LINE_KEYS = {rule: key for key, (_, rule) in LINES.items()}
_CELL_KEYS = {rule: key for key, (_, rule) in CELLS.items()}
# For these the site has no drawing of its own, so the library's is added.
_UNDRAWN = {rule for key, (_, rule) in LINES.items() if key not in LINES_THAT_THE_SITES_DRAW}
_UNDRAWN |= {rule for _, rule in CELLS.values() if "index" in rule}


class Document(dict[str, Any]):
    def add(self, key: str, item: object) -> None:
        self.setdefault(key, []).append(item)

    def draw(self, key: str, **item: object) -> None:
        self.add(key, item | {"fromConstraint": OURS})


class Statements:
    def __init__(self, model: Model, document: Document, regions: list[list[Position]]) -> None:
        self.model, self.document, self.program = model, document, program_of(model)
        self.region_of = {cell: at for at, cells in enumerate(regions) for cell in cells}

    def add_all(self, own: Module) -> None:
        for statement in own.statements:
            if statement.kind not in (*STATES_NO_RULE, "let", "grid"):
                try:
                    self._add_statement(statement)
                except (ValueError, KeyError, IndexError):
                    text = statement.place.statement_text(self.model.source)
                    raise PuzzleError(f"they have no rule for {quoted(text)}") from None

    def _add_statement(self, statement: Node) -> None:
        """A loop may draw, and may say that cells differ. Regions are among the clues."""
        if statement.kind == "constraint":
            self._add(statement.children[0])
        elif statement.kind == "for":
            interpreter = Interpreter(self.program)
            interpreter.run(statement, self.program.scopes[self.program.modules[-1]])
            for requirement in interpreter.required:
                if not isinstance(requirement.truth, AllDiffer):
                    raise ValueError
                self._distinct(self._cells(*requirement.truth.operands))
            self._draw(interpreter, shows_a_rule=False)
        elif statement.kind != "region_clue":
            raise ValueError

    def _draw(self, interpreter: Interpreter, shows_a_rule: bool) -> None:
        size = self.document["size"]
        diagonals = [line for key, line in _diagonals(size).items() if key in self.document]
        for figure in interpreter.take_figures():
            is_diagonal = figure.shape == "shade" and figure.colour == "grey"
            if figure.condition is None and not (is_diagonal and sorted(figure.cells) in diagonals):
                for key, item in drawings_of(figure):
                    self.document.add(
                        key, item | {"fromConstraint": OURS} if shows_a_rule else item
                    )

    def _value(self, node: Node) -> Any:
        scope = self.program.scopes[self.program.modules[-1]]
        return Interpreter(self.program).evaluate(node, scope)

    def _cells(self, *values: object) -> list[Position]:
        found: list[Position] = []
        for value in values:
            if isinstance(value, Group):
                found += self._cells(*value.items)
            elif isinstance(value, Variable):
                found.append(self.model.rules.cell_of[value.index])
            else:
                raise ValueError
        return found

    def _names(self, *values: object) -> list[str]:
        return list(map(named, self._cells(*values)))

    def _add(self, node: Node) -> None:
        kinds = [child.kind for child in node.children]
        if node.kind == "and":
            for child in node.children:
                self._add(child)
        elif node.kind == "call":
            rule, arguments = node.children[0].text, node.children[1:]
            if rule != "draw":
                self._call(rule, list(map(self._value, arguments)))
            is_figure = rule == "draw" and self._value(arguments[0]) in SHAPES
            if is_figure or rule.removesuffix("_by") in _UNDRAWN:
                interpreter = Interpreter(self.program)
                interpreter.evaluate(node, self.program.scopes[self.program.modules[-1]])
                self._draw(interpreter, shows_a_rule=not is_figure)
        elif node.kind == "comparison" and kinds[1:] == ["in", "set"]:
            ((row, column),) = self._cells(self._value(node.children[0]))
            allowed, cell = self._value(node.children[2]), self.document["grid"][row][column]
            if not isinstance(allowed, Domain) or "givenPencilMarks" in cell:
                raise ValueError
            numbers = range(self.document["size"] + 1)
            cell["givenPencilMarks"] = [number for number in numbers if allowed.contains(number)]
        else:
            raise ValueError

    def _call(self, rule: str, arguments: list[Any]) -> None:
        add, first, rest = self.document.add, arguments[0], arguments[1:]
        if (rule, first) == ("modular_by", 3):
            self._call("modular", rest)
        elif rule in _LINE_KEYS:
            if rule == "region_sum" and any(isinstance(each, Group) for each in arguments):
                self._check_pieces(arguments)
            self._line(_LINE_KEYS[rule], self._names(*arguments), {})
        elif rule in ("whisper_by", "lockout_by", "modular_by") and isinstance(first, int):
            self._line(_LINE_KEYS[rule[:-3]], self._names(*rest), {"value": str(first)})
        elif rule in ("minimum", "maximum") and rule in self.document:
            raise ValueError  # there, all such cells are one group
        elif rule in _CELL_KEYS:
            for name in self._names(*arguments):
                add(_CELL_KEYS[rule], {"cells": [name]} if "index" in rule else {"cell": name})
        elif rule in ("arrow", "pill_arrow"):
            circle = self._names(first)
            start = min(self._cells(first), key=lambda c: _steps(c, self._cells(*rest)[0]))
            add("arrow", {"cells": circle, "lines": [[named(start), *self._names(*rest)]]})
        elif rule == "counting_circles":
            add("countingcircles", {"cells": self._names(*arguments)})
        elif rule == "clone":
            add("clone", {"cells": self._names(first), "cloneCells": self._names(*rest)})
        elif rule == "quadruple":
            ((row, column),) = self._cells(first)
            block = [named((row + r, column + c)) for r in (0, 1) for c in (0, 1)]
            values = rest[0].items if isinstance(rest[0], Group) else rest
            if not all(isinstance(value, int) for value in values):
                raise ValueError
            add("quadruple", {"cells": block, "values": values})
        elif rule == "little_killer":
            self._little_killer(first, self._cells(rest[0])[0], rest[1])
        elif rule == "distinct":
            self._distinct(self._cells(*arguments))
        else:
            raise ValueError

    def _check_pieces(self, pieces: list[Any]) -> None:
        """There, a line is cut wherever it leaves a region."""
        homes = [{self.region_of[cell] for cell in self._cells(piece)} for piece in pieces]
        cells = self._cells(*pieces)
        if any(len(a) > 1 or len(b) > 1 or a == b for a, b in pairwise(homes)):
            raise ValueError
        if len(cells) != len(set(cells)):
            raise ValueError

    def _line(self, key: str, names: list[str], more: dict[str, str]) -> None:
        self.document.add(key, {"lines": [names], **more})

    def _little_killer(self, total: object, first: Position, heading: str) -> None:
        (down, across), size = HEADINGS[heading], self.document["size"]
        path = [(first[0] + at * down, first[1] + at * across) for at in range(-1, size)]
        inside = [cell for cell in path if 0 <= min(cell) <= max(cell) < size]
        if path[0] in inside or not isinstance(total, int) or total <= 0:
            raise ValueError
        direction = {each: key for key, each in DIRECTIONS.items()}[heading]
        item = {"cell": named(path[0]), "direction": direction, "value": str(total)}
        self.document.add("littlekillersum", {**item, "cells": list(map(named, inside))})

    def _distinct(self, cells: list[Position]) -> None:
        size = self.document["size"]
        if keys := [key for key, line in _diagonals(size).items() if line == sorted(cells)]:
            self.document[keys[0]] = True
        else:
            key = "extraregion" if len(cells) == size else "killercage"
            self.document.add(key, {"cells": list(map(named, cells))})


def _diagonals(size: int) -> dict[str, list[Position]]:
    return {
        "diagonal-": [(at, at) for at in range(size)],
        "diagonal+": [(at, size - 1 - at) for at in range(size)],
    }


def _steps(one: Position, other: Position) -> int:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])
