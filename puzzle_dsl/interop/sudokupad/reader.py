"""SudokuPad's own form. It is a drawing, in which only regions, cages and a few flags are rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.formats.common.documents import (
    check_sides,
    json_in_url,
    text_of,
    urls_or_json,
    well_formed,
    whole_number,
)
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.common.colours import ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, lines_in, numbers_in_rows
from puzzle_dsl.interop.common.lz_string import Json, unpack_from_url
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.strokes import middle_of
from puzzle_dsl.interop.common.variants import ON_FPUZZLES, Cells, names
from puzzle_dsl.interop.fpuzzles import reader as fpuzzles
from puzzle_dsl.interop.sudokupad.drawings import add_drawings
from puzzle_dsl.interop.sudokupad.own_data import KEYS, OWN_RULES, is_own, rules_in
from puzzle_dsl.interop.sudokupad.zipped import parse_either_form
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import all_cells

_DATA = re.compile(r"(?:^|[/=?&])(fpuzzles|fpuz|scl|ctc|scf)=?(N[4-7][^&#?\"]*|[^&#?\"]{30,})")
_UNPACKED = re.compile(r"(?s)(?:[^\s{]*[/=?&])?(?:scl|ctc)=?((?:\{|%7[Bb]).*)")
_METADATA = re.compile(r"(?s)([a-z]{3,20}): ?(.*)")
_FLAGS = ("antiknight", "antiking", "nonconsecutive")  # named as on f-puzzles
_CREDITS = ("title", "author", "rules")
_FOG = ("fow", "foglight")
_KNOWN = {"id", "metadata", "metaData", "title", "author", "rules", "cells", "regions", "cages"}
_KNOWN |= {"lines", "arrows", "underlays", "overlays", "global", "foglight", "triggereffect"}
_KNOWN |= {"cellSize", "videos", "settings", "duration", "solution", OWN_RULES}


def is_puzzle(data: Any) -> bool:
    return fpuzzles.is_puzzle(data, "cells")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return urls_or_json(ONE_A_LINE["sudokupad"], lines)


def _data_in(text: str) -> Any:
    if text.startswith("{"):
        return parse_either_form(text)
    if bare := _UNPACKED.match(text):
        return json_in_url(unquote(bare[1]) if bare[1][0] == "%" else bare[1], parse_either_form)
    if (found := _DATA.search(text)) is None:
        raise Fault(
            "this short link does not carry its puzzle, which stays on SudokuPad's server; "
            "open it, and share the long link, which goes on with scl or fpuz"
        )
    if found[1] == "scf":
        raise Fault("SudokuPad's form 'scf' is not read; share the puzzle as scl or fpuz")
    return json_in_url(unpack_from_url(found[2]), parse_either_form)


def read(text: str) -> Imported:
    data = _data_in(text.strip(' \t\n,;"<>'))
    if fpuzzles.is_puzzle(data):
        return fpuzzles.from_data(data)
    with well_formed("this puzzle of SudokuPad's"):
        return fpuzzles.from_data(rules) if (rules := rules_in(data)) else _PadReader(data).sudoku


class _PadReader:
    """Reads the data. The grid is the part of the board that has regions, or else a solution."""

    def __init__(self, data: Json) -> None:
        self.data = data
        self.metadata: Json = {key: data[key] for key in (*_CREDITS, "solution") if key in data}
        self.metadata |= data.get("metadata") or data.get("metaData") or {}
        self.cages = [cage for cage in data.get("cages") or [] if not self._is_metadata(cage)]
        height, width = len(data["cells"]), max(map(len, data["cells"]))
        check_sides(height, width)
        self.whole = set(all_cells((height, width)))
        self.top = self.left = 0  # of the grid, on the board
        self.houses: list[Cells] = []
        solution = text_of(self.metadata.get("solution"))
        self.numbers = self._lettered_numbers(solution)
        self.digits = numbers_in_rows([self.numbers.get(c, c) for c in solution], height, width)
        self._lay_grid(self._find_grid())
        self.scenery = Scenery(self.sudoku)
        self._read_digits()
        self._read_rules()
        add_drawings(data, self.scenery, (self.top, self.left))
        self.scenery.finish()
        self._warn_of_the_rest()

    def _lettered_numbers(self, solution: str) -> dict[str, str]:
        """Return the number for each letter, if the letters go on from 9 or are ours."""
        letters = "".join(sorted(set(solution.upper()) & set(KEYS[10:])))
        goes_on = "9" in solution and letters and KEYS[10:].startswith(letters)
        if not goes_on and not is_own(self.data):
            return {}
        return {c: str(n) for n, key in enumerate(KEYS) if n > 9 for c in (key, key.lower())}

    def _is_metadata(self, cage: Json) -> bool:
        """Whether it is no cage: fog, or one with no cells for a title, prose or a solution."""
        value, has_cells = text_of(cage.get("value")), any(cage.get("cells") or [])
        if (note := _METADATA.fullmatch(value)) and not has_cells:
            earlier = text_of(self.metadata.get("rules")) if note[1] == "rules" else ""
            self.metadata[note[1]] = f"{earlier}\n{note[2]}".strip()
        return not has_cells or value.lower() in _FOG

    def _cells(self, pairs: list[list[object]]) -> Cells:
        """The cells as places in the grid. The short form has `[{}]` for an empty list."""
        cells = [(whole_number(r), whole_number(c)) for r, c in filter(None, pairs)]
        return [(row - self.top, column - self.left) for row, column in cells]

    def _is_on(self, flag: str) -> bool:
        return str(self.metadata.get(flag)).lower() == "true" or flag in self.data.get("global", [])

    def _find_grid(self) -> list[Cells]:
        """Make the Sudoku of the part of the board that is its grid, and return its regions."""
        regions = [self._cells(each or []) for each in self.data.get("regions") or []]
        regions = [cells for cells in regions if cells and set(cells) != self.whole]
        covered = {cell for cells in regions for cell in cells}
        if not covered <= self.whole:
            raise ValueError
        is_tiled = set(map(len, regions)) == {len(regions)} and len(covered) == len(regions) ** 2
        own = covered if is_tiled else set(self.digits) or self.whole
        extent = self.whole if is_own(self.data) else own  # ours has no cells as a margin
        rows, columns = zip(*extent, strict=True)
        self.top, self.left = min(rows), min(columns)
        self.sudoku = ImportedSudoku(max(rows) - self.top + 1, max(columns) - self.left + 1)
        moved = {(row, column): (row - self.top, column - self.left) for row, column in own}
        self.sudoku.board.holes = set(self.sudoku.board.cells()) - set(moved.values())
        self.digits = {moved[cell]: digit for cell, digit in self.digits.items() if cell in own}
        regions = [[moved[cell] for cell in cells if cell in own] for cells in regions]
        return list(filter(None, regions))

    def _lay_grid(self, regions: list[Cells]) -> None:
        board, warn, values = self.sudoku.board, self.sudoku.warnings.append, self._values()
        lines = lines_in(range(board.height), range(board.width))
        hidden = [sorted(self._cells(cage["cells"])) for cage in self.cages if cage.get("unique")]
        if (
            (self._is_on("norowcol") and not all(line in hidden for line in lines))
            or board.holes
            or len(values) < max(board.size)
            or not all(map(self._differ, lines))
        ):
            lines = []
            warn("rows and columns may repeat a digit here, so no rule is applied to them")
        if not all(map(self._differ, regions)):
            regions = []
            warn(
                "the regions repeat a digit in the link's own solution, "
                "so no rule is applied to them"
            )
        self.houses = lines + list(map(sorted, regions))
        self.sudoku.lay_grid(values, lines, regions)

    def _values(self) -> range:
        """The digits that go in, with a warning where they have to be guessed."""
        board, used = self.sudoku.board, set(self.digits.values())
        side, is_square = max(board.size), board.height == board.width and not board.holes
        values = usual = range(1, (side if is_square else min(side, 9)) + 1)
        if used and (not used <= set(usual) or len(used) < min(side, 9)):
            values = range(min(used), max(used) + 1)
        if values != usual or not is_square:
            self.sudoku.warnings.append(
                f"the link does not say which digits go in; {values[0]} to {values[-1]} are taken"
            )
        return values

    def _differ(self, cells: Cells) -> bool:
        """Whether the cells differ in the puzzle's own solution, as far as it has one."""
        digits = [self.digits[cell] for cell in cells if cell in self.digits]
        return len(set(digits)) == len(digits)

    def _read_digits(self) -> None:
        for row, cells in enumerate(self.data["cells"]):
            for column, cell in enumerate(cells):
                (at,), value = self._cells([[row, column]]), text_of((cell or {}).get("value"))
                number, middle = self.numbers.get(value, value), middle_of(at)
                if self.sudoku.board.has(at) and re.fullmatch("[0-9]{1,2}", number):
                    self.sudoku.give(at, int(number))
                else:
                    self.scenery.text(middle, value)
                for key, rise in (("centremarks", 0), ("pencilMarks", 0.25)):
                    marks = " ".join(map(text_of, (cell or {}).get(key) or []))
                    self.scenery.text((middle[0] - rise, middle[1]), marks, look=Look("pencilled"))
        self.sudoku.solution = self.sudoku.filled(self.digits)

    def _total(self, cage: Json) -> int:
        """The cage's total, or 0. The mere label of a cage with repeats is no total."""
        text = text_of(cage.get("sum") or (cage.get("unique") and cage.get("value")) or "").strip()
        return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0

    def _read_rules(self) -> None:
        sudoku = self.sudoku
        sudoku.title, sudoku.author, sudoku.prose = (
            text_of(self.metadata.get(key)).replace("\\n", "\n") for key in _CREDITS
        )
        for flag in _FLAGS:
            if self._is_on(flag):
                sudoku.use(ON_FPUZZLES[flag].rule_set)
        unapplied = set(self.data.get("global", [])) - set(_FLAGS)
        if any(cage.get("unique") for cage in self.cages):
            unapplied.discard("disjoint")  # the site's importer has put it in cages
        for flag in sorted(unapplied, key=str):
            sudoku.warnings.append(f"the rule {quoted(flag)} is not applied")
        cages = [(cage, self._cells(cage["cells"])) for cage in self.cages]
        are_sums = all(
            sum(self.digits[cell] for cell in cells) == self._total(cage)
            for cage, cells in cages
            if self._total(cage) and set(cells) <= self.digits.keys()
        )
        for cage, cells in cages:
            self._read_cage(cage, cells, self._total(cage) if are_sums else 0)
        sudoku.warn_of_prose()
        if is_own(self.data):
            sudoku.warnings.append(
                "this link was written as a drawing, so it lacks rules of its puzzle"
            )

    def _read_cage(self, cage: Json, cells: Cells, total: int) -> None:
        label = text_of(cage.get("value")).strip()
        is_hidden = cage.get("hidden") or cage.get("style", "killer") in (None, "hidden")
        is_whole = all(map(self.sudoku.board.has, cells))
        is_unique = bool(cage.get("unique")) and is_whole and self._differ(cells)
        if is_unique and is_hidden and not total:
            if sorted(cells) not in self.houses:
                self.sudoku.state(f"distinct({names(cells)})")
        elif is_unique:
            self.sudoku.add_cage(cells, total)
        elif total and is_whole:
            self.sudoku.state(f"sum({names(cells)}) == {total}")
        look = ink_look(cage.get("outlineC") or cage.get("borderColor"))
        look = look.but(text_of(cage.get("style")).removeprefix("killer"))
        is_plain = is_unique and label in ("", str(total)) and look.hint in ("", "extraregion")
        if not is_hidden and not is_plain:
            self.scenery.cage(cells, label, look)

    def _warn_of_the_rest(self) -> None:
        unknown = [key for key, value in self.data.items() if value and key not in _KNOWN]
        if self.metadata.get("bgimage"):
            unknown.append("bgimage")
        if unknown:
            parts = listed(list(map(quoted, unknown)))
            self.sudoku.warnings.append(
                f"what this puzzle has under {parts} is not kept or applied"
            )
        cages = self.data.get("cages") or []
        has_lights = "foglight" in self.data or self.data.get("triggereffect")
        if has_lights or any(text_of(cage.get("value")).lower() in _FOG for cage in cages):
            leave_out_fog(self.sudoku)
