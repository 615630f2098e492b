"""What is drawn in a puzzle's pictures, as givens and clues of its model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.clue_rules import CROSS, RUNS, ClueRule, ClueRules
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter, Program
from puzzle_dsl.dsl.evaluate.statements import NO_SUBJECT, bind_arguments
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.truths import Flattener
from puzzle_dsl.dsl.pictures.boards import Board
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.regions import RegionPicture
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.model.clues import (
    CellClue,
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    MarginClue,
    RegionClue,
    Requirement,
    UnmarkedEdge,
)
from puzzle_dsl.model.grid import HOLE, Position, cell_name
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.place import Notice, Place


@final
class ClueReader:
    def __init__(self, program: Program, clue_rules: ClueRules, model: Model) -> None:
        self.program: Final = program
        self.clue_rules: Final = clue_rules
        self.model: Final = model
        self.interpreter: Final = Interpreter(program)
        self.geometry: Final = self.interpreter.geometry()
        self.grid: Final = self.geometry.grid
        model.domains = list(model.domains)
        self.flattener: Final = Flattener(
            Helpers(model.domains, model.definitions, self.interpreter.budget)
        )
        self.marks_on: Final[dict[tuple[Position, Position], list[str]]] = {}
        self._first_board: list[list[Piece]] = []

    def requirements_of(self, clue: Clue, clue_rule: ClueRule) -> list[Requirement]:
        """What the clue would require. The model is left as it is."""
        arguments = self._arguments(clue, clue_rule)
        subject = arguments[0] if isinstance(arguments[0], Group) else NO_SUBJECT
        outer = self.program.scopes[clue_rule.module]
        scope = bind_arguments("a clue", clue_rule.parameters, arguments, outer)
        return self.interpreter.collect(clue_rule.statement, scope, subject)

    def _arguments(self, clue: Clue, clue_rule: ClueRule) -> list[object]:
        if isinstance(clue, RegionClue):
            clue.noun = clue_rule.parameters.children[0].text
        geometry, name = self.geometry, clue.group_name()
        arguments: list[object] = [geometry.cells[row][column] for row, column in clue.cells]
        arguments = [geometry.group(clue.cells, name)] if name else arguments
        arguments += clue.numbers()
        return arguments if clue_rule.takes_list else arguments[: clue_rule.count]

    def add(self, clue: Clue, clue_rule: ClueRule) -> None:
        self.interpreter.written_at = clue.place
        try:
            clue.requirements = self.requirements_of(clue, clue_rule)
            for requirement in clue.requirements:
                self.model.clue_constraints.extend(self.flattener.flatten(requirement))
        except Fault as fault:
            raise fault.passing(clue.place).passing(clue_rule.module.entry) from None
        if self.interpreter.figures:
            clue.figures = self.interpreter.take_figures()
        if clue.requirements or not isinstance(clue, UnmarkedEdge):
            self.interpreter.applied.add(clue_rule.module)
        self.model.clues.append(clue)

    def _warn(self, place: Place, warning: str) -> None:
        self.model.notices.append(Notice(place, warning))

    def _check_holes(self, rows: list[list[Piece]]) -> None:
        for row, pieces in enumerate(rows):
            variables = self.grid.variables[row]
            for column, piece in enumerate(pieces):
                if (variables[column] == HOLE) != piece.is_hole() and not piece.is_blank():
                    state = "is no hole" if piece.is_hole() else "is a hole"
                    raise Fault(
                        f"{cell_name(row, column)} {state} in the other picture", piece.place()
                    )

    def read_board(self, board: Board, reading: Reading, margin: ClueRule | None) -> None:
        self._check_holes(reading.rows)
        self._first_board = self._first_board or reading.rows
        for row, cells in enumerate(reading.rows):
            for column, piece in enumerate(cells):
                if piece.has_clues:
                    self._read_hole(piece, (row, column))
                elif not piece.is_blank() and not piece.is_hole():
                    self._read_number(piece, row, column)
        for edge in board.edge_marks(reading):
            cells_beside = [edge.first, edge.second]
            if not all(self.grid.has(row, column) for row, column in cells_beside):
                raise Fault("this mark stands beside a hole", edge.piece.place())
            if self.clue_rules.unmarked:
                self.marks_on.setdefault((min(cells_beside), max(cells_beside)), []).append(
                    edge.mark
                )
            clue = EdgeClue(edge.piece.place(), cells_beside, edge.mark)
            self.add(clue, self.clue_rules.edges[edge.mark])
        for piece in reading.shifted:
            self._warn(
                piece.place(), "this margin is out of line; its first clue is read as column 1's"
            )
        self._check_frame(reading)
        if margin is not None:
            self._read_margins(reading, margin, board.picture.name)

    def _check_frame(self, reading: Reading) -> None:
        box = self.grid.box
        if box is not None and not self.clue_rules.regions:
            width = reading.width_between_bars()
            if width not in (0, box[1]):
                self.model.framed_box_height = height = self.grid.width // width
                advice = f"for those, write 'use sudoku(box_height={height})'"
                shown = f"the frame shows boxes {width} wide, but the rules' are {box[1]} wide"
                self._warn(reading.rows[0][0].place(), f"{shown}; {advice}")

    def _read_margins(self, reading: Reading, clue_rule: ClueRule, picture: str) -> None:
        stacks: dict[tuple[str, int], list[Piece]] = {}
        for side, index, piece in reading.margins:
            if not piece.is_blank():
                stacks.setdefault((side, index), []).append(piece)
        for (side, index), pieces in stacks.items():
            line, place = self.grid.line_from(side, index), pieces[0].place()
            if not line:
                raise Fault("this clue looks along nothing but holes", place)
            numbers = [piece.number() for piece in pieces]
            clue = MarginClue(
                place, line, side, picture, numbers if clue_rule.takes_list else numbers[0]
            )
            self.add(clue, clue_rule)
            if clue.value == 0 and _is_impossible(clue):
                self._warn(place, "this clue can never hold; for no clue, write '.'")

    def _read_hole(self, piece: Piece, hole: Position) -> None:
        down, slash, across = piece.text.partition(RUNS)
        numbers = [("down", down, 0), ("right", across, len(down) + 1)]
        for heading, digits, offset in numbers if slash else [("", down[1:-1], 0)]:
            if digits:
                number = Piece(digits, piece.line, piece.column + offset)
                cells = self.grid.seen_from(hole, heading)
                if not cells:
                    raise Fault(f"this clue looks {heading or 'around'} at no cell", number.place())
                clue = HoleClue(number.place(), cells, hole, heading, number.number())
                self.add(clue, self.clue_rules.holes[RUNS if slash else CROSS])

    def _read_number(self, piece: Piece, row: int, column: int) -> None:
        value, domain = piece.number(), self.grid.domain
        if value == 0 and not domain.contains(0):
            if self.clue_rules.cell:
                self._warn(piece.place(), "0 is no value of this grid, so it is read as a blank")
            return
        if self.clue_rules.cell:
            clue = CellClue(piece.place(), [(row, column)], value)
            self.add(clue, self.clue_rules.cell[""])
        elif domain.contains(value):
            self.model.givens.append(
                Given(self.grid.variables[row][column], value, piece.line, piece.column)
            )
        else:
            raise Fault(f"{value} is outside {domain}, the values of this grid", piece.place())

    def read_regions(self, picture: RegionPicture, rows: list[list[Piece]]) -> None:
        self._check_holes(rows)
        name = picture.picture.name
        clue_rule = self.clue_rules.regions[name]
        for region in picture.regions(rows):
            label, written = region.label, region.value
            if written is not None and clue_rule.count < (3 if region.sign else 2):
                what = "a value" if clue_rule.count == 1 else f"the sign {quoted(region.sign)}"
                raise Fault(f"no rule reads {what} in '{name}'", written.place())
            if self.model.source.origins is None and not region.is_connected():
                self._warn(
                    label.place(), f"the cells labelled {quoted(label.text)} do not all touch"
                )
            value = None if written is None else written.number()
            clue = RegionClue(
                (written or label).place(), region.cells, label.text, name, value, region.sign
            )
            self.add(clue, clue_rule)

    def finish(self) -> None:
        """Apply the negative rules, now that all marks are known."""
        for clue_rule, lifting in self.clue_rules.unmarked:
            for row, column in self.grid.positions():
                for other in ((row, column + 1), (row + 1, column)):
                    marks = self.marks_on.get(((row, column), other), [])
                    if self.grid.has(other[0], other[1]) and not any(m in lifting for m in marks):
                        clue = UnmarkedEdge(clue_rule.statement.place, [(row, column), other])
                        if self._first_board:
                            upper, down = self._first_board[row][column], other[0] - row
                            after = 0 if down else len(upper.text)
                            clue.gap = Place(None, upper.line + down, upper.column + after)
                        self.add(clue, clue_rule)
        self.model.clue_constraints.extend(self.model.definitions)
        self.model.notices.extend(self.interpreter.notices.values())


def _is_impossible(clue: Clue) -> bool:
    return any(bounds(requirement.truth, {})[1] == 0 for requirement in clue.requirements)
