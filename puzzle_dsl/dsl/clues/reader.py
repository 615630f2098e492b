"""What is drawn in a puzzle's pictures, as givens and clues of its model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.clues.unknowns import required_with_unknowns
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.statements import NO_SUBJECT, bind_arguments
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.truths import Flattener
from puzzle_dsl.dsl.pictures.boards import Board
from puzzle_dsl.dsl.pictures.clue_rules import CROSS, PLAIN_HOLE, RUNS, ClueRule, ClueRules
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.regions import Region
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.pictures.sheet import Sheet
from puzzle_dsl.model.clues import (
    Absence,
    BlankCell,
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    MarginClue,
    RegionClue,
    Requirement,
    SiteClue,
    UnmarkedEdge,
)
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_name,
    cells_touching,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.place import Notice, Place


@final
class ClueReader:
    def __init__(self, program: Program, clue_rules: ClueRules, model: Model) -> None:
        self.program: Final = program
        self.clue_rules = clue_rules
        self.model: Final = model
        self.interpreter: Final = Interpreter(program)
        self.geometry = self.interpreter.geometry_of(clue_rules.layer)
        self.grid = self.geometry.grid
        model.domains = self.interpreter.domains = list(model.domains)
        model.hidden = self.interpreter.hidden = list(model.hidden)
        self.interpreter.results = dict(program.results)
        self.flattener: Final = Flattener(
            Helpers(model.domains, model.definitions, self.interpreter.budget)
        )
        if isinstance(program.flattening, Flattener):
            self.flattener.go_on_from(program.flattening)
            self.interpreter.budget.tests.update(program.flattening.helpers.budget.tests)
        self.marks_on: Final[dict[tuple[Position, Position], list[str]]] = {}
        self._first_board: list[list[Piece]] = []
        self._labelled: Final[set[Site]] = set()
        self._erased: set[tuple[int, int]] = set()

    def turn_to(self, clue_rules: ClueRules) -> None:
        """To those of another layer."""
        self.clue_rules, self._first_board = clue_rules, []
        self.geometry = self.interpreter.geometry_of(clue_rules.layer)
        self.grid = self.geometry.grid
        self.marks_on.clear()
        self._labelled.clear()

    def requirements_of(self, clue: Clue, clue_rule: ClueRule) -> list[Requirement]:
        """What the clue would require. Only hidden variables are added to the model."""
        arguments = self._arguments(clue, clue_rule)
        subject = arguments[0] if isinstance(arguments[0], Group) else NO_SUBJECT
        outer = self.program.scopes[clue_rule.module]

        def run(values: list[object]) -> list[Requirement]:
            scope = bind_arguments("a clue", clue_rule.parameters, values, outer)
            return self.interpreter.collect(clue_rule.statement, scope, subject)

        # A region's third argument is its sign, which may be written `?` too.
        numbers = arguments[:2] if isinstance(clue, RegionClue) else arguments
        unknown = [i for i, each in enumerate(numbers) if isinstance(each, str) and each == UNKNOWN]
        if not unknown:
            return run(arguments)
        return required_with_unknowns(self.interpreter, run, arguments, unknown)

    def _arguments(self, clue: Clue, clue_rule: ClueRule) -> list[object]:
        if isinstance(clue, RegionClue):
            clue.noun = clue_rule.parameters.children[0].text
        geometry, name = self.geometry, clue.group_name()
        arguments: list[object]
        if isinstance(clue, SiteClue):
            is_bare_arrow = clue_rule.count == 3 and not clue.label.numbers
            arguments = [geometry.at(clue.site), *([UNKNOWN] if is_bare_arrow else [])]
        elif name:
            arguments = [geometry.group(clue.cells, name)]
        else:
            arguments = [geometry.at(site_of_cell(cell)) for cell in clue.cells]
        arguments += clue.numbers()
        if isinstance(clue, HoleClue):
            arguments.append(geometry.at(site_of_cell(clue.hole)))
        elif isinstance(clue, MarginClue) and not clue_rule.takes_list:
            arguments.append(clue.side)
        return arguments if clue_rule.takes_list else arguments[: clue_rule.count]

    def add(self, clue: Clue, clue_rule: ClueRule) -> None:
        if not isinstance(clue, RegionClue) and self._is_erased(clue.place):
            return
        self.interpreter.written_at, clue.layer = clue.place, self.clue_rules.layer
        try:
            clue.requirements = self.requirements_of(clue, clue_rule)
            for requirement in clue.requirements:
                self.model.clue_constraints.extend(self.flattener.flatten(requirement))
        except Fault as fault:
            raise fault.passing(clue.place).passing(clue_rule.module.entry) from None
        if self.interpreter.figures:
            clue.figures = self.interpreter.take_figures()
        if clue.requirements or not isinstance(clue, Absence):
            self.interpreter.applied.add(clue_rule.module)
        self.model.clues.append(clue)

    def _is_erased(self, place: Place) -> bool:
        return place.source is None and (place.line, place.column) in self._erased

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

    def read(self, sheet: Sheet, erased: set[tuple[int, int]]) -> None:
        """But for the clues at the `erased` lines and columns."""
        self._erased = erased
        for rows in [reading.rows for _, reading in sheet.boards] + sheet.region_rows:
            self._check_holes(rows)
        for cell, piece in sheet.givens:
            self._read_given(cell, piece)
        for kind, site, value, place in sheet.given_edges:
            self._read_given_edge(kind, site, value, place)
        for site, label in sheet.labels_without(erased).items():
            self._read_label(site, label, sheet.places[site])
        self._read_stray_walls(sheet)
        for board, reading in sheet.boards:
            self._read_board(board, reading, sheet.pictures.margins.get(board.picture.name))
        for name, region in sheet.regions:
            self._read_region(name, region, name == sheet.outlined)

    def _read_stray_walls(self, sheet: Sheet) -> None:
        """Those that are no border, and no side of a region or a box. Such a wall stops a link."""
        for site, place in sheet.stray_walls.items():
            one, other = cells_touching(site)
            if self.geometry.box_number(one) != self.geometry.box_number(other):
                continue
            if self.clue_rules.has_links:
                self._read_given_edge("links", site, 0, place)
            elif sheet.regions:
                self._warn(place, "this wall parts no regions, so it is left out")
            else:
                raise Fault("no rule reads this wall; draw all of the grid's lines, or none", place)

    def _read_board(self, board: Board, reading: Reading, margin: ClueRule | None) -> None:
        self._first_board = self._first_board or reading.rows
        for row, cells in enumerate(reading.rows if self.clue_rules.holes else []):
            for column, piece in enumerate(cells):
                if piece.has_clues:
                    self._read_hole(piece, (row, column))
        for edge in board.edge_marks(reading):
            cells_beside = [edge.first, edge.second]
            if not all(self.grid.has(row, column) for row, column in cells_beside):
                raise Fault("this mark stands beside a hole", edge.piece.place())
            if self.clue_rules.unmarked and not self._is_erased(edge.piece.place()):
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
        if box is not None and not self.clue_rules.regions and reading.lines:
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
            if len(pieces) > 1 and not clue_rule.takes_list:
                raise Fault("this margin already has a clue", pieces[1].place())
            numbers = [None if piece.is_unknown() else self._value_in(piece) for piece in pieces]
            clue = MarginClue(
                place, line, side, picture, numbers if clue_rule.takes_list else numbers[0]
            )
            clue.letter = (
                "" if all(p.is_number() for p in pieces) else " ".join([p.text for p in pieces])
            )
            self.add(clue, clue_rule)
            if clue.value == 0 and _is_impossible(clue):
                self._warn(place, "this clue can never hold; for no clue, write '.'")

    def _read_hole(self, piece: Piece, hole: Position) -> None:
        if piece.is_number() or piece.is_unknown():
            plain = HoleClue(piece.place(), [hole], hole, "", piece.known_number())
            plain.is_plain = True
            self.add(plain, self.clue_rules.holes[PLAIN_HOLE])
            return
        down, slash, across = piece.text.partition(RUNS)
        numbers = [("down", down, 0), ("right", across, len(down) + 1)]
        for heading, digits, offset in numbers if slash else [("", down[1:-1], 0)]:
            if digits:
                number = Piece(digits, piece.line, piece.column + offset)
                cells = self.grid.seen_from(hole, heading)
                if not cells:
                    raise Fault(f"this clue looks {heading or 'around'} at no cell", number.place())
                clue = HoleClue(number.place(), cells, hole, heading, number.known_number())
                self.add(clue, self.clue_rules.holes[RUNS if slash else CROSS])

    def _value_in(self, piece: Piece) -> int:
        value = (
            piece.number()
            if piece.is_number()
            else self.clue_rules.alphabet.value_of.get(piece.text)
        )
        if value is None:
            raise Fault(f"{quoted(piece.text)} is not a margin's clue", piece.place())
        return value

    def _read_given(self, cell: Position, piece: Piece) -> None:
        value, domain = self._value_in(piece), self.grid.domain
        if domain.size == 0:
            advice = "say what it means with: clue cell (c, n): ..."
            raise Fault(
                f"the cells have no values, and no rule reads this; {advice}", piece.place()
            )
        if self.clue_rules.layer and self.model.rules.layers[self.clue_rules.layer].is_hidden:
            raise Fault("a hidden layer has no givens; take away the word 'hidden'", piece.place())
        if domain.contains(value):
            self._give(self.grid.variables[cell[0]][cell[1]], value, piece.place())
        elif value != 0 or not piece.is_number():
            words = self.clue_rules.alphabet.words_for(domain)
            raise Fault(f"{piece.text} is outside {words}, the values of this grid", piece.place())

    def _read_given_edge(self, kind: str, site: Site, value: int, place: Place) -> None:
        rules = self.model.rules
        edges = (
            rules.links if kind == "links" or (not kind and site in rules.links) else rules.borders
        )
        if site not in edges:
            raise Fault(f"there is no {kind[:-1] or 'link or border'} at {site_name(site)}", place)
        domain = rules.domains[edges[site]]
        if not domain.contains(value):
            raise Fault(
                f"{value} is outside {domain}, the values of {rules.names[edges[site]]}", place
            )
        self._give(edges[site], value, place)

    def _give(self, variable: int, value: int, place: Place) -> None:
        if not self._is_erased(place):
            self.model.givens.append(Given(variable, value, place.line, place.column))

    def _read_label(self, site: Site, label: Label, place: Place) -> None:
        clue_rule = self.clue_rules.rule_for(site, label)
        cells = [cell for cell in cells_touching(site) if self.grid.has(cell[0], cell[1])]
        if clue_rule is None or not cells:
            raise Fault("this clue touches no cell", place)
        is_zero = label.numbers == [0] and not label.symbol and not label.heading
        if is_zero and not self.clue_rules.has_lattice and not self.grid.domain.contains(0):
            self._warn(place, "0 is no value of this grid, so it is read as a blank")
            return
        self._labelled.add(site)
        self.add(SiteClue(place, site, cells, label), clue_rule)

    def _read_region(self, name: str, region: Region, is_outline: bool) -> None:
        clue_rule, label, written = self.clue_rules.regions[name], region.label, region.value
        if written is not None and clue_rule.count < (3 if region.sign else 2):
            what = "a value" if clue_rule.count == 1 else f"the sign {quoted(region.sign)}"
            raise Fault(f"no rule reads {what} in '{name}'", written.place())
        if self.model.source.origins is None and not region.is_connected():
            self._warn(label.place(), f"the cells labelled {quoted(label.text)} do not all touch")
        place, sign = (written or label).place(), region.sign
        if self._is_erased(place):
            if not is_outline:
                return
            written, sign = None, ""  # the outline stays, as the rules ask about it
        value = None if written is None else written.known_number()
        clue = RegionClue(place, region.cells, label.text, name, value, sign)
        clue.is_unknown, clue.is_outline = written is not None and value is None, is_outline
        self.add(clue, clue_rule)

    def apply_negative_rules(self) -> None:
        """Once all clues are known."""
        for clue_rule in self.clue_rules.blanks:
            for row, column in self.grid.positions():
                if site_of_cell((row, column)) not in self._labelled:
                    blank = BlankCell(clue_rule.statement.place, [(row, column)])
                    if self._first_board:
                        blank.gap = self._first_board[row][column].place()
                    self.add(blank, clue_rule)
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


def _is_impossible(clue: Clue) -> bool:
    return any(bounds(requirement.truth, {})[1] == 0 for requirement in clue.requirements)
