"""Someone's answer to a puzzle, whole or in part: a picture, `name = value` lines, or JSON."""

from __future__ import annotations

import json
import re
from functools import cached_property
from itertools import pairwise

from puzzle_dsl.drawing.clues_in_place import is_pictorial
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.formats.answers.characters import values_in_characters
from puzzle_dsl.formats.answers.drawn import values_drawn
from puzzle_dsl.formats.answers.items import items_of, meaning_of
from puzzle_dsl.formats.answers.layers import split_layers
from puzzle_dsl.formats.answers.logic_grid import split_logic_grid
from puzzle_dsl.formats.answers.printed import values_printed
from puzzle_dsl.formats.answers.rows import rows_of
from puzzle_dsl.formats.sudoku.grid import table_in
from puzzle_dsl.formats.sudoku.rows import row_label
from puzzle_dsl.formats.sudoku.symbols import value_of
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.declarations import Declaration
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.geometry import cell_name
from puzzle_dsl.model.grid import HOLE, Grid
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place, Source

_ASSIGNMENT = re.compile(r"\s*,?\s*(\w+(?:\[[^\]=]+\])?)\s*=\s*(?=[-\w\[.{\"'])")
_ASSIGNMENTS = "lines such as 'x = 3' or 'q = [2, 4, 1, 3]'"
_HEADING = re.compile(r"\s*[\w-]+\s*:\s*(#.*)?$")
_FENCE = re.compile(r"(?m)^[ \t]*```[\w-]*[ \t]*$")
_COMMA, _QUOTE = re.compile(", *"), re.compile("[\"']")
_JSON = re.compile(r'\s*(\{\s*"|\[\s*\[)')
_MOST_BITS = 1000  # Python refuses to print a number that is far longer
_START = Place(None, 1, 1)
_BLANK = re.compile(r"(?<!\w)(None|[._])(?!\w)")
_NAME = re.compile(r"(?<![\w\"'])(?!null\b)([^\W\d]\w*)(?![\w\"'\[]|\s*=)")
_REMARK = re.compile(r"\s*#\s*[^\W\d_]{2}|(.*: )?objective: -?[0-9]+ \(")


def read_answer(model: Model, source: Source, is_progress: bool = False) -> dict[int, int]:
    """The value of each variable that the answer fills in. In progress, a bare side is open."""
    reader = _AnswerReader(model, is_progress)
    if "```" in source.text:  # as Markdown has it
        source = Source(source.name, _FENCE.sub("", source.text), source.first_line)
    if model.rules.outputs:  # they follow from the rest, so they are skipped
        lines = source.text.split("\n")
        lines = ["" if x.strip().partition(" = ")[0] in model.rules.outputs else x for x in lines]
        source = Source(source.name, "\n".join(lines), source.first_line)
    try:
        text, of_layers = split_layers(model, source.text)
        for name, picture in of_layers.items():
            own = _AnswerReader(model.on_layer(model.rules.layers[name]), is_progress)
            own.read(picture)
            reader.values |= own.values
        text, in_table = split_logic_grid(model.rules, text)
        reader.values |= in_table
        left = [line for line in text.split("\n") if line.strip() and not _REMARK.match(line)]
        if left or not (of_layers or in_table):
            reader.read(text)
    except Fault as fault:
        raise fault.report(source) from None
    except RecursionError:
        raise Fault("this answer is nested too deep").report(source) from None
    return reader.values


def read_data(model: Model, data: object) -> dict[int, int]:
    """The same, from a solution or a grid's rows in Python's own types."""
    reader = _AnswerReader(model, False)
    try:
        if not isinstance(data, (dict, list, int)):
            raise Fault("an answer is a text, a grid's rows, or values by name")
        reader.read_data(data, takes_truths=True)
    except Fault as fault:
        raise fault.report(Source("<answer>", "")) from None
    return reader.values


class _AnswerReader:
    def __init__(self, model: Model, is_progress: bool) -> None:
        self.model, self.is_progress = model, is_progress
        self.declarations = {each.name: each for each in model.rules.declarations}
        self.values: dict[int, int] = {}

    def read(self, text: str) -> None:
        if (values := values_in_characters(self.model, text)) is not None:
            for variable, value in values.items():
                self._set(variable, value, _START)
            return
        is_json = _JSON.match(text) and not self.model.grid_alphabet().glyphs
        if not (self.is_progress or is_json) and self.read_printed(text):
            return
        if text.lstrip().startswith(("{", "[")):
            self.read_json(text)
        else:
            self.read_text(text)

    def read_json(self, text: str) -> None:
        try:
            data = json.loads(text, object_pairs_hook=_each_name_once)
        except ValueError as error:
            place = Place(None, getattr(error, "lineno", 1), getattr(error, "colno", 1))
            raise Fault("this is not valid JSON", place) from None
        self.read_data(data)

    def read_data(self, data: object, takes_truths: bool = False) -> None:
        """Read a solution, a grid's rows, or what `solve --json` printed."""
        if isinstance(data, dict) and "status" in data and "solutions" in data:
            if not isinstance(data["solutions"], list) or len(data["solutions"]) != 1:
                raise Fault("this result must hold exactly one solution")
            data = data["solutions"][0]
        if not isinstance(data, dict):
            data = {next(iter(self.declarations)) if len(self.declarations) == 1 else "grid": data}
        for name, value in data.items():
            self._assign(str(name), value, _START, takes_truths)

    def read_printed(self, text: str) -> bool:
        """Read the text if it is just what `solve` prints, and return whether it is."""
        drawing, assignments = [], []
        for number, line in enumerate(text.split("\n"), 1):
            if line.partition(" = ")[0] in self.declarations and " = " in line:
                assignments.append((number, line))
            elif not _REMARK.match(line) or line.lstrip().startswith("#"):
                drawing.append(line)
        values = values_printed(self.model, drawing)
        if values is None:
            return False
        for variable, value in values.items():
            self._set(variable, value, _START)
        for number, line in assignments:
            self._read_assignments(number, line)
        return True

    def read_text(self, text: str) -> None:
        lines = list(enumerate(text.split("\n"), 1))
        headings = [number for number, line in lines if _HEADING.match(line)]
        if headings:  # a whole .puz file, or a drawing for each margin rule
            boards = [n for n in headings if lines[n - 1][1].strip().lower().startswith("board")]
            lines = _picture_under(lines, (boards or headings)[0])
        picture = Picture("board", Place(None, lines[0][0] if lines else 1, 1))
        has_names = False
        for number, line in lines:
            if _ASSIGNMENT.match(line) and not line.lstrip()[0].isdigit():
                has_names = True
                self._read_assignments(number, line)
            elif line.strip() and not _REMARK.match(line):
                picture.lines.append((number, line))
        grid = self.model.rules.grid
        if picture.lines and grid is not None:
            self._read_picture(picture, grid)
        elif picture.lines or not has_names:
            form = "a picture of the grid" if grid else _ASSIGNMENTS
            first = picture.lines[0][0] if picture.lines else 1
            raise Fault(f"an answer is {form}", Place(None, first, 1))

    def _read_assignments(self, number: int, line: str) -> None:
        rest = line.partition("#")[0].rstrip()
        while rest:
            place = Place(None, number, len(line) - len(line.lstrip()) + 1)
            match = _ASSIGNMENT.match(rest)
            try:
                if match is None:
                    raise ValueError
                rest = _NAME.sub(r'"\1"', _BLANK.sub("null", rest[match.end() :])).replace("'", '"')
                value, end = json.JSONDecoder().raw_decode(rest)
            except ValueError:
                raise Fault("a value is written 'x = 3' or 'q = [2, ., 1]'", place) from None
            self._assign(match[1], value, place)
            rest = rest[end:]

    def _assign(self, name: str, value: object, place: Place, takes_truths: bool = False) -> None:
        if name in self.model.rules.outputs:
            return
        declaration = self.declarations.get(name) or self._lone_variable(name, place)
        items = items_of(declaration, value)
        if items is None and isinstance(value, dict) and type(declaration) is Declaration:
            for index, item in value.items():
                written = ", ".join(map(str, index)) if isinstance(index, tuple) else index
                self._assign(f"{name}[{written}]", item, place, takes_truths)
            return
        if items is None:
            raise Fault(f"{quoted(name)} must be {declaration.describe_shape()}", place)
        for variable, given in zip(declaration.variables, items, strict=True):
            item = given
            if isinstance(given, str):
                is_hole = variable == HOLE
                alphabet = declaration.alphabet if is_hole else self.model.alphabet_of(variable)
                item = meaning_of(given, alphabet, is_hole)
            elif takes_truths and isinstance(given, int):
                item = int(given)
            if item is None:
                continue
            if type(item) is not int or variable == HOLE or item.bit_length() > _MOST_BITS:
                shown = json.dumps(given, default=repr, skipkeys=True)
                raise Fault(f"{quoted(name)} cannot hold {quoted(shown)} there", place)
            self._set(variable, item, place)

    @cached_property
    def _variable_named(self) -> dict[str, int]:
        return {name: variable for variable, name in enumerate(self.model.rules.names)}

    def _lone_variable(self, name: str, place: Place) -> Declaration:
        """One variable, such as `r1c1` or `q[3]`, as if it were declared by itself."""
        named = self._variable_named
        variable = named.get(name)
        if variable is None:
            variable = named.get(_COMMA.sub(", ", _QUOTE.sub("", name)))
        if variable is None:
            advice = suggestion(name, named if "[" in name else self.declarations)
            raise Fault(f"the puzzle has nothing called {quoted(name)}{advice}", place)
        return Declaration(name, [], [variable])

    def _set(self, variable: int, value: int, place: Place) -> None:
        model = self.model
        if (
            value == 0
            and variable in model.rules.cell_of
            and not model.domains[variable].contains(0)
        ):
            return
        if self.values.setdefault(variable, value) != value:
            raise Fault(f"{self.model.rules.names[variable]} is given two values", place)

    def _read_picture(self, picture: Picture, grid: Grid) -> None:
        _refuse_rows_out_of_order(picture)
        if is_pictorial(self.model):
            for variable, value, place in values_drawn(self.model, picture, self.is_progress):
                self._set(variable, value, place)
            return
        try:
            rows = rows_of(self._in_numbers(picture), self.model, grid, are_numbers=True)
        except Fault:
            rows = self._rows_as_people_keep_them(picture, grid)
            if not rows:
                raise
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell.is_number():
                    if not grid.has(row, column):
                        raise Fault(f"{cell_name(row, column)} is a hole", cell.place())
                    self._set(grid.variables[row][column], cell.number(), cell.place())

    def _in_numbers(self, picture: Picture) -> Picture:
        """The picture with the values in place of the symbols that a rule draws for them."""
        alphabet = self.model.grid_alphabet()
        if self.model.own_alphabet is not None or _has_digits_as_symbols(picture, alphabet):
            wanted = f"the puzzle's symbols, such as {alphabet.show(1)}"
            raise Fault(f"an answer is a grid of {wanted}", picture.place)
        translated = Picture(picture.name, picture.place)
        translated.lines.extend((at, alphabet.in_numbers(line)) for at, line in picture.lines)
        return translated

    def _rows_as_people_keep_them(self, picture: Picture, grid: Grid) -> list[list[Piece]]:
        """The rows of a Sudoku's answer in CSV, a frame or letters; none if it is not that."""
        size, alphabet = grid.height, list(self.model.grid_alphabet().glyphs.values())
        if grid.width != size or grid.domain.spans != ((1, size),) or self.model.clues:
            return []
        try:
            table = table_in(picture.lines)
            return [
                [Piece(str(value_of(c, alphabet, size) or "."), c.line, c.column) for c in cells]
                for cells in table
                if len(table) == size
            ]
        except Fault:
            if alphabet:
                raise
            return []


def _each_name_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    for name, value in pairs:
        if value != fields[name] and value is not fields[name]:
            raise Fault(f"{quoted(name)} is given two values", _START)
    return fields


def _has_digits_as_symbols(picture: Picture, alphabet: Alphabet) -> bool:
    """Whether it is written in symbols such as 0 to F, in which a digit is not its own value."""
    glyphs = alphabet.glyphs.items()
    is_shifted = any(glyph.isdigit() and glyph != str(value) for value, glyph in glyphs)
    letters = [glyph for _, glyph in glyphs if glyph.isalpha()]
    return is_shifted and any(each in line for each in letters for _, line in picture.lines)


def _refuse_rows_out_of_order(picture: Picture) -> None:
    """Refuse rows whose labels, such as `Row 3:`, do not rise. The labels are not read."""
    labelled = [(at, row) for at, line in picture.lines if (row := row_label(line)) is not None]
    for (_, before), (at, row) in pairwise(labelled):
        if row <= before:
            raise Fault(f"row {row} stands after row {before}", Place(None, at, 1))


def _picture_under(lines: list[tuple[int, str]], heading: int) -> list[tuple[int, str]]:
    """The lines from the heading to the next heading or statement, and those that set a name."""
    kept = []
    is_inside = False
    for number, line in lines:
        is_statement = line[:2].isalpha()
        if _HEADING.match(line) or is_statement:
            is_inside = number == heading
        if (is_inside and number != heading) or (line[:1].isalpha() and _ASSIGNMENT.match(line)):
            kept.append((number, line))
    return kept
