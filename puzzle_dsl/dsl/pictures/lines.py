"""A picture that is named after a rule. Each line that is drawn in it is a call of that rule."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.boards import check_size
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.calls import call_text
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, cell_name
from puzzle_dsl.model.place import Place

Path = tuple[Position, ...]

_STEPS_A_CELL: Final = 10  # of a path, which becomes a name in a call
_STARTS: Final = "Oo@*○●"
_CELLS: Final = "._+#·" + _STARTS
_LEVEL: Final = "-─━−–—"
_UPRIGHT: Final = "|│┃"
_FALLING: Final = "\\╲xX╳"
_RISING: Final = "/╱xX╳"


class DrawnCall(NamedTuple):
    """The call that one drawn line stands for."""

    rule: str
    path: Path
    takes_list: bool  # the rule takes the cells as one list
    line: int  # and column, of the path's first cell
    column: int
    has_two_starts: bool


def rule_drawn_in(heading: str, own: Module) -> Node | None:
    """The rule of that name, if a row of cells can be all of its arguments.

    Letter case counts only where it tells two rules apart.
    """
    found: dict[str, Node] = {}
    for module in [own, *own.visible]:
        for name, statement in module.declared.items():
            if name.lower() == heading.lower() and statement.kind in ("rule", "function"):
                found.setdefault(name, statement)
    drawable = [name for name, rule in found.items() if _takes_cells(rule)]
    if heading in found and heading not in drawable:
        return None
    if len(drawable) > 1 and heading not in drawable:
        raise Fault(f"{quoted(heading)} could be the rule {' or '.join(drawable)}")
    return found.get(heading, found[drawable[0]]) if drawable else None


def _takes_cells(rule: Node) -> bool:
    parameters = rule.children[1].children
    return len(parameters) == 1 or (len(parameters) > 1 and parameters[-1].kind == "rest")


def leading_parameters(rule: Node) -> list[str]:
    """The parameters that take a line's first cells, before the one that gathers the rest."""
    return [each.text for each in rule.children[1].children[:-1]]


def as_statement(call: DrawnCall, path: Path) -> Node:
    """The statement that calls the line's rule with these cells."""
    place, is_list = Place(None, call.line, call.column), call.takes_list and len(path) > 1
    place.meaning = call_text(call.rule, [list(path)] if is_list else path)
    cells = [Node("name", place, [], cell_name(row, column)) for row, column in path]
    arguments = [Node("list", place, cells)] if is_list else cells
    called = Node("call", place, [Node("name", place, [], call.rule), *arguments])
    return Node("constraint", place, [called])


class LinePicture:
    """The cells of a picture of lines, and which of them its strokes join."""

    def __init__(self, picture: Picture, budget: Budget) -> None:
        self.budget: Final = budget
        self.picture: Final = picture
        self.places: Final[dict[Position, Place]] = {}
        self.starts: Final[set[Position]] = set()
        self.joined: Final[dict[Position, list[Position]]] = {}
        self.columns: list[int] = []  # of the cells, in a line of text
        self.height = 0
        strokes: list[tuple[int, int, str, Place]] = []  # with the row above and the offset
        for number, typed in picture.uncommented([]):
            text = typed.expandtabs()
            offsets = [at for at, sign in enumerate(text) if sign in _CELLS]
            if offsets:
                self._add_row(offsets, text, number)
            for found in re.finditer(r"\S", text):
                sign, place = found[0], Place(None, number, found.start() + 1)
                if sign not in _CELLS + (_LEVEL if offsets else _UPRIGHT + _FALLING + _RISING):
                    known = "a cell is . or +, a line starts at O, and - | / \\ join cells"
                    raise Fault(f"{quoted(sign)} has no meaning here: {known}", place)
                if sign not in _CELLS:
                    strokes.append((self.height - 1, found.start(), sign, place))
        if not self.height:
            raise Fault(f"'{picture.name}' has no cells", picture.place)
        check_size(self.size(), picture)
        for row, offset, sign, place in strokes:
            self._add_stroke(row, offset, sign, place)

    def size(self) -> tuple[int, int]:
        return self.height, len(self.columns)

    def _add_row(self, offsets: list[int], text: str, number: int) -> None:
        self.columns = self.columns or offsets
        if offsets != self.columns:
            odd = min(set(offsets) ^ set(self.columns))
            message = f"the cells of row {self.height + 1} do not stand under those of row 1"
            raise Fault(message, Place(None, number, odd + 1))
        for column, offset in enumerate(offsets):
            self.places[self.height, column] = Place(None, number, offset + 1)
            if text[offset] in _STARTS:
                self.starts.add((self.height, column))
        self.height += 1

    def _add_stroke(self, row: int, offset: int, sign: str, place: Place) -> None:
        left = len([at for at in self.columns if at <= offset]) - 1
        is_under_a_cell = offset in self.columns
        ends: list[tuple[Position, Position]] = []
        if sign in _LEVEL:
            ends.append(((row, left), (row, left + 1)))
        if sign in _UPRIGHT and is_under_a_cell:
            ends.append(((row, left), (row + 1, left)))
        if sign in _FALLING and not is_under_a_cell:
            ends.append(((row, left), (row + 1, left + 1)))
        if sign in _RISING and not is_under_a_cell:
            ends.append(((row, left + 1), (row + 1, left)))
        if not ends or any(cell not in self.places for pair in ends for cell in pair):
            raise Fault(f"this {quoted(sign)} does not join two cells", place)
        for one, other in ends:
            if other not in self.joined.setdefault(one, []):
                self.joined[one].append(other)
                self.joined.setdefault(other, []).append(one)

    def paths(self) -> list[Path]:
        """The paths from each start to each end. A line with no start begins at its first end."""
        found: list[Path] = []
        seen: set[Position] = set()
        ends = sorted([cell for cell, others in self.joined.items() if len(others) == 1])
        for first in sorted(self.starts) + ends + sorted(self.joined):
            if first not in seen:
                found += self._paths_from(first, seen)
        return found

    def _paths_from(self, first: Position, seen: set[Position]) -> list[Path]:
        found: list[Path] = []
        path: list[Position] = []
        waiting = [(0, first)]  # each with the length of the path before it
        while waiting:
            length, cell = waiting.pop()
            path[length:] = [cell]
            place, is_loop = self.places[cell], length > 0 and cell == first
            onward = [each for each in self.joined.get(cell, []) if path[-2:-1] != [each]]
            if is_loop:  # it is not walked backwards too
                waiting, onward = [each for each in waiting if each != (1, path[-2])], []
            elif cell in seen or (cell != first and cell in self.starts and onward):
                raise Fault("two lines meet here; write one of them as a call instead", place)
            is_fork = len(onward) > 1 and not (cell == first and len(onward) == 2)
            if is_fork and first not in self.starts:
                raise Fault("this line forks, so mark its start with O", place)
            seen.add(cell)
            if not onward:
                self.budget.spend(_STEPS_A_CELL * len(path))
                found.append(tuple(path))
            waiting += [(len(path), each) for each in sorted(onward)[::-1]]
        return found

    def calls(self, rule: Node) -> list[DrawnCall]:
        name, takes_list = rule.children[0].text, rule.children[1].children[-1].kind != "rest"
        calls: list[DrawnCall] = []
        taken: set[Position] = set()
        for path in self.paths():
            own = next((cell for cell in path if cell not in taken), path[0])  # past any fork
            taken.update(path)
            at, has_two_starts = self.places[own], path[-1] != path[0] and path[-1] in self.starts
            calls.append(DrawnCall(name, path, takes_list, at.line, at.column, has_two_starts))
        return calls
