"""What is drawn in a puzzle's pictures, as givens and clues of its model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.dsl.flatten import Flattener
from puzzle_dsl.dsl.helpers import Helpers
from puzzle_dsl.dsl.interpreter import Interpreter, Program
from puzzle_dsl.dsl.meanings import Meaning, Meanings
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.regions import RegionPicture
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.pictures.sheet import Board
from puzzle_dsl.dsl.statements import NO_SUBJECT, bind_arguments
from puzzle_dsl.dsl.values import Group
from puzzle_dsl.model.grid import HOLE, Position, cell_name, line_name
from puzzle_dsl.model.model import Clue, Given, Model
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.place import Place


@final
class ClueReader:
    def __init__(self, program: Program, meanings: Meanings, model: Model) -> None:
        self.program: Final = program
        self.meanings: Final = meanings
        self.model: Final = model
        self.interpreter: Final = Interpreter(program)
        self.geometry: Final = self.interpreter.geometry()
        self.grid: Final = self.geometry.grid
        model.domains = list(model.domains)
        self.flattener: Final = Flattener(
            Helpers(model.domains, model.definitions, self.interpreter.budget)
        )
        self.marks_on: Final[dict[tuple[Position, Position], list[str]]] = {}

    def _add(self, clue: Clue, meaning: Meaning, arguments: list[object]) -> None:
        subject = arguments[0] if isinstance(arguments[0], Group) else NO_SUBJECT
        try:
            scope = bind_arguments(
                "a clue", meaning.parameters, arguments, self.program.scopes[meaning.module]
            )
            clue.requirements = self.interpreter.collect(meaning.statement, scope, subject)
            for requirement in clue.requirements:
                self.model.clue_constraints.extend(self.flattener.flatten(requirement))
        except Fault as fault:
            raise fault.passing(clue.place).passing(meaning.module.entry) from None
        self.model.clues.append(clue)

    def _warn(self, place: Place, warning: str) -> None:
        file, line, column = place.locate(self.model.source)
        self.model.warnings.append(f"{file}:{line}:{column}: warning: {warning}")

    def _cells(self, positions: list[Position]) -> list[object]:
        return [self.geometry.cells[row][column] for row, column in positions]

    def _check_holes(self, rows: list[list[Piece]]) -> None:
        for row, pieces in enumerate(rows):
            variables = self.grid.variables[row]
            for column, piece in enumerate(pieces):
                if (variables[column] == HOLE) != piece.is_hole() and not piece.is_blank():
                    state = "is no hole" if piece.is_hole() else "is a hole"
                    raise Fault(
                        f"{cell_name(row, column)} {state} in the other picture", piece.place()
                    )

    def read_board(self, board: Board, reading: Reading, margin: Meaning | None) -> None:
        self._check_holes(reading.rows)
        for row, cells in enumerate(reading.rows):
            for column, piece in enumerate(cells):
                if not piece.is_blank() and not piece.is_hole():
                    self._read_number(piece, row, column)
        for edge in board.edge_marks(reading):
            cells_beside = [edge.first, edge.second]
            if not all(self.grid.has(row, column) for row, column in cells_beside):
                raise Fault("this mark stands beside a hole", edge.piece.place())
            if self.meanings.unmarked:
                self.marks_on.setdefault((min(cells_beside), max(cells_beside)), []).append(
                    edge.mark
                )
            clue = Clue("edge", edge.piece.place(), cells_beside, edge.mark)
            self._add(clue, self.meanings.edges[edge.mark], self._cells(cells_beside))
        for piece in reading.shifted:
            self._warn(
                piece.place(), "this margin is out of line; its first clue is read as column 1's"
            )
        for side, index, piece in reading.margins:
            if margin is not None and not piece.is_blank():
                line, name = self.grid.line_from(side, index), line_name(side, index)
                if not line:
                    raise Fault("this clue looks along nothing but holes", piece.place())
                clue = Clue("margin", piece.place(), line, side, piece.number(), board.picture.name)
                self._add(clue, margin, [self.geometry.group(line, name), clue.value])
                if clue.value == 0 and _is_impossible(clue):
                    self._warn(clue.place, "this clue can never hold; for no clue, write '.'")

    def _read_number(self, piece: Piece, row: int, column: int) -> None:
        value, domain = piece.number(), self.grid.domain
        if value == 0 and not domain.contains(0):
            if self.meanings.cell:
                self._warn(piece.place(), "0 is no value of this grid, so it is read as a blank")
            return
        if self.meanings.cell:
            clue = Clue("cell", piece.place(), [(row, column)], "", value)
            self._add(clue, self.meanings.cell[""], [*self._cells(clue.cells), value])
        elif domain.contains(value):
            self.model.givens.append(
                Given(self.grid.variables[row][column], value, piece.line, piece.column)
            )
        else:
            raise Fault(f"{value} is outside {domain}, the values of this grid", piece.place())

    def read_regions(self, picture: RegionPicture, rows: list[list[Piece]]) -> None:
        self._check_holes(rows)
        name = picture.picture.name
        meaning = self.meanings.regions[name]
        takes_value = len(meaning.parameters.children) == 2
        for region in picture.regions(rows):
            label, written = region.label, region.value
            if written is not None and not takes_value:
                raise Fault(f"no rule reads a value in '{name}'", written.place())
            if not region.is_connected():
                self._warn(
                    label.place(), f"the cells labelled {quoted(label.text)} do not all touch"
                )
            value = None if written is None else written.number()
            clue = Clue("region", (written or label).place(), region.cells, label.text, value, name)
            subject = f"{meaning.parameters.children[0].text} {label.text}"
            arguments: list[object] = [self.geometry.group(region.cells, subject), value]
            self._add(clue, meaning, arguments[: 1 + int(takes_value)])

    def finish(self) -> None:
        """Apply the negative rules, now that all marks are known."""
        for meaning, lifting in self.meanings.unmarked:
            for row, column in self.grid.positions():
                for other in ((row, column + 1), (row + 1, column)):
                    marks = self.marks_on.get(((row, column), other), [])
                    if self.grid.has(other[0], other[1]) and not any(m in lifting for m in marks):
                        clue = Clue("unmarked", meaning.statement.place, [(row, column), other])
                        self._add(clue, meaning, self._cells(clue.cells))
        self.model.clue_constraints.extend(self.model.definitions)


def _is_impossible(clue: Clue) -> bool:
    return any(bounds(requirement.truth, {})[1] == 0 for requirement in clue.requirements)
