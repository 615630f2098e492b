"""SudokuPad's own form. It is a drawing, in which only regions, cages and a few flags are rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any
from urllib.parse import unquote

from puzzle_dsl.base.words import listed
from puzzle_dsl.formats.common.documents import (
    check_sides,
    json_in_link,
    links_or_json,
    text_of,
    well_formed,
    whole_number,
)
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.common.colours import ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, answer_in_rows, lines_in
from puzzle_dsl.interop.common.lz_string import unpack
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.variants import Cells, names
from puzzle_dsl.interop.fpuzzles import reader as fpuzzles
from puzzle_dsl.interop.sudokupad.drawings import add_drawings
from puzzle_dsl.interop.sudokupad.own_links import KEYS, OWN_RULES, is_own, rules_in
from puzzle_dsl.interop.sudokupad.zipped import parse_either_form
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, cell_at

Item = dict[str, Any]
_DATA = re.compile(r"(?:^|[/=?&])(fpuzzles|fpuz|scl|ctc|scf)=?(N[4-7][^&#?\"]*|[^&#?\"]{30,})")
_UNPACKED = re.compile(r"(?s)(?:[^\s{]*[/=?&])?(?:scl|ctc)=?((?:\{|%7[Bb]).*)")
_METADATA = re.compile(r"(?s)([a-z]{3,20}): ?(.*)")
_FLAGS = {"antiknight": "anti-knight", "antiking": "anti-king", "nonconsecutive": "non-consecutive"}
_FOG = ("fow", "foglight")
_KNOWN = {"id", "metadata", "metaData", "title", "author", "rules", "cells", "regions", "cages"}
_KNOWN |= {"lines", "arrows", "underlays", "overlays", "global", "foglight", "triggereffect"}
_KNOWN |= {"cellSize", "videos", "settings", "duration", "solution", OWN_RULES}


def is_puzzle(data: Any) -> bool:
    rows = data.get("cells") if isinstance(data, dict) else None
    return isinstance(rows, list) and any(
        isinstance(row, list) and any(isinstance(cell, dict) for cell in row) for row in rows
    )


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return links_or_json(ONE_A_LINE["sudokupad"], lines)


def _data_in(text: str) -> Any:
    if text.startswith("{"):
        return parse_either_form(text)
    if bare := _UNPACKED.match(text):
        return json_in_link(unquote(bare[1]) if bare[1][0] == "%" else bare[1], parse_either_form)
    if (found := _DATA.search(text)) is None:
        raise Fault(
            "this short link does not carry its puzzle, which stays on SudokuPad's server; "
            "open it, and share the long link, which goes on with scl or fpuz"
        )
    if found[1] == "scf":
        raise Fault("SudokuPad's form 'scf' is not read; share the puzzle as scl or fpuz")
    return json_in_link(unpack(unquote(found[2]).strip()), parse_either_form)


def draft(text: str) -> Draft:
    data = _data_in(text.strip(' \t\n,;"<>'))
    if fpuzzles.is_puzzle(data):
        return fpuzzles.draft_of_data(data)
    with well_formed("this puzzle of SudokuPad's"):
        return fpuzzles.draft_of_data(rules) if (rules := rules_in(data)) else _Reader(data).draft


class _Reader:
    """The grid is the part of the board that has regions, or else digits in the solution."""

    def __init__(self, data: Item) -> None:
        self.data = data
        self.metadata: Item = {
            key: data[key] for key in ("title", "author", "rules", "solution") if key in data
        }
        self.metadata |= data.get("metadata") or data.get("metaData") or {}
        self.cages = [cage for cage in data.get("cages") or [] if not self._is_metadata(cage)]
        height, width = len(data["cells"]), max(map(len, data["cells"]))
        check_sides(height, width)
        self.whole = set(product(range(height), range(width)))
        self.top = self.left = 0
        self.houses: list[Cells] = []
        solution = text_of(self.metadata.get("solution"))
        self.numbers = self._lettered_numbers(solution)
        answer = answer_in_rows([self.numbers.get(c, c) for c in solution], height, width)
        self.digits = {cell_at(x.site): x.text() for x in answer.items()} if answer else {}
        self.variant = self._grid([self._cells(each or []) for each in data.get("regions") or []])
        self.draft = self.variant.draft
        self.scenery = Scenery(self.draft)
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

    def _is_metadata(self, cage: Item) -> bool:
        """Older links keep their title, prose and solution in cages that have no cells."""
        value, has_cells = text_of(cage.get("value")), any(cage.get("cells") or [])
        if (note := _METADATA.fullmatch(value)) and not has_cells:
            earlier = text_of(self.metadata.get("rules")) if note[1] == "rules" else ""
            self.metadata[note[1]] = f"{earlier}\n{note[2]}".strip()
        return not has_cells or value.lower() in _FOG

    def _cells(self, pairs: list[list[object]]) -> Cells:
        """The short form turns an empty list into one that holds `{}`."""
        cells = [(whole_number(r), whole_number(c)) for r, c in filter(None, pairs)]
        return [(row - self.top, column - self.left) for row, column in cells]

    def _is_on(self, flag: str) -> bool:
        return str(self.metadata.get(flag)).lower() == "true" or flag in self.data.get("global", [])

    def _grid(self, regions: list[Cells]) -> ImportedSudoku:
        regions = [cells for cells in regions if cells and set(cells) != self.whole]
        covered = {cell for cells in regions for cell in cells}
        if not covered <= self.whole:
            raise ValueError
        is_tiled = (
            all(len(cells) == len(regions) for cells in regions)
            and len(covered) == len(regions) ** 2
        )
        own = covered if regions and is_tiled else set(self.digits) or self.whole
        board = self.whole if is_own(self.data) else own  # ours has no cells as a margin
        (self.top, bottom), (self.left, right) = [
            (min(axis), max(axis)) for axis in zip(*board, strict=True)
        ]
        height, width = bottom - self.top + 1, right - self.left + 1
        self.digits = {
            (r - self.top, c - self.left): v for (r, c), v in self.digits.items() if (r, c) in own
        }
        regions = [
            [(r - self.top, c - self.left) for r, c in cells if (r, c) in own] for cells in regions
        ]
        holes = {
            (r, c)
            for r, c in product(range(height), range(width))
            if (r + self.top, c + self.left) not in own
        }
        variant = self._laid(height, width, list(filter(None, regions)), holes)
        variant.draft.cells |= dict.fromkeys(holes, "#")
        return variant

    def _laid(
        self, height: int, width: int, regions: list[Cells], holes: set[Position]
    ) -> ImportedSudoku:
        variant, side = ImportedSudoku(height), max(height, width)
        used = sorted(set(map(int, self.digits.values())))
        usual = range(1, (side if height == width and not holes else min(side, 9)) + 1)
        values = (
            usual
            if not used or (set(used) <= set(usual) and len(used) >= min(side, 9))
            else range(used[0], used[-1] + 1)
        )
        if values != usual or holes or height != width:
            variant.draft.warnings.append(
                f"the link does not say which digits go in; {values[0]} to {values[-1]} are taken"
            )
        lines = lines_in(range(height), range(width))
        hidden = [sorted(self._cells(cage["cells"])) for cage in self.cages if cage.get("unique")]
        if (
            (self._is_on("norowcol") and not all(line in hidden for line in lines))
            or holes
            or len(values) < side
            or not all(map(self._differ, lines))
        ):
            lines = []
            variant.draft.warnings.append(
                "rows and columns may repeat a digit here, so no rule is applied to them"
            )
        if not all(map(self._differ, regions)):
            variant.draft.warnings.append(
                "the regions repeat a digit in the link's own solution, "
                "so no rule is applied to them"
            )
            regions = []
        self.houses = lines + list(map(sorted, regions))
        if lines and height == width and values == usual:
            is_even = all(len(cells) == side for cells in regions)
            variant.lay_regions(regions if is_even else [])
            variant.add_regions([] if is_even else regions)
        else:
            variant.lay_any_grid(width, values, lines)
            variant.add_regions(regions)
        return variant

    def _differ(self, cells: Cells) -> bool:
        """In the link's solution, as far as it has one."""
        digits = [self.digits[cell] for cell in cells if cell in self.digits]
        return len(set(digits)) == len(digits)

    def _has(self, cell: Position) -> bool:
        is_inside = 0 <= cell[0] < self.draft.height and 0 <= cell[1] < self.draft.width
        return is_inside and self.draft.cells.get(cell) != "#"

    def _read_digits(self) -> None:
        draft = self.draft
        for row, cells in enumerate(self.data["cells"]):
            for column, cell in enumerate(cells):
                (at,), value = self._cells([[row, column]]), text_of((cell or {}).get("value"))
                number, middle = self.numbers.get(value, value), (at[0] + 0.5, at[1] + 0.5)
                if self._has(at) and re.fullmatch("[0-9]{1,2}", number):
                    draft.cells[at] = number
                else:
                    self.scenery.text(middle, value)
                for key, rise in (("centremarks", 0), ("pencilMarks", 0.25)):
                    marks = " ".join(map(text_of, (cell or {}).get(key) or []))
                    self.scenery.text((middle[0] - rise, middle[1]), marks, look=Look("pencilled"))
        if self.digits:
            draft.solution = Draft(draft.height, draft.width, cells=self.digits).board

    def _total(self, cage: Item) -> int:
        """Unless it has a sum, the number of a cage with repeats means something else."""
        text = text_of(cage.get("sum") or (cage.get("unique") and cage.get("value")) or "").strip()
        return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0

    def _read_rules(self) -> None:
        variant, draft = self.variant, self.draft
        draft.title, draft.author, draft.prose = (
            text_of(self.metadata.get(key)).replace("\\n", "\n")
            for key in ("title", "author", "rules")
        )
        for flag, rule_set in _FLAGS.items():
            if self._is_on(flag):
                variant.use(rule_set)
        is_in_cages = any(cage.get("unique") for cage in self.cages)  # as its importer puts it
        for flag in set(self.data.get("global", [])) - {*_FLAGS, *["disjoint"] * is_in_cages}:
            draft.warnings.append(f"the rule {quoted(flag)} is not applied")
        cages = [(cage, self._cells(cage["cells"])) for cage in self.cages]
        are_sums = all(
            sum(int(self.digits[cell]) for cell in cells) == self._total(cage)
            for cage, cells in cages
            if self._total(cage) and set(cells) <= self.digits.keys()
        )
        for cage, cells in cages:
            self._read_cage(cage, cells, self._total(cage) if are_sums else 0)
        variant.warn_of_prose()
        if is_own(self.data):
            draft.warnings.append(
                "this link was written as a drawing, so it lacks rules of its puzzle"
            )

    def _read_cage(self, cage: Item, cells: Cells, total: int) -> None:
        label = text_of(cage.get("value")).strip()
        is_hidden = cage.get("hidden") or cage.get("style", "killer") in (None, "hidden")
        is_whole = all(map(self._has, cells))
        is_unique = bool(cage.get("unique")) and is_whole and self._differ(cells)
        if is_unique and is_hidden and not total:
            if sorted(cells) not in self.houses:
                self.variant.state(f"distinct({names(cells)})")
        elif is_unique:
            self.variant.cage(cells, total)
        elif total and is_whole:
            self.variant.state(f"sum({names(cells)}) == {total}")
        look = ink_look(cage.get("outlineC") or cage.get("borderColor"))
        look = look.but(text_of(cage.get("style")).removeprefix("killer"))
        is_plain = is_unique and label in ("", str(total)) and look.hint in ("", "extraregion")
        if not is_hidden and not is_plain:
            self.scenery.cage(cells, label, look)

    def _warn_of_the_rest(self) -> None:
        unknown = [key for key, value in self.data.items() if value and key not in _KNOWN]
        unknown += ["bgimage"] * bool(self.metadata.get("bgimage"))
        if unknown:
            parts = listed(list(map(quoted, unknown)))
            self.draft.warnings.append(f"what this puzzle has under {parts} is not kept or applied")
        cages = self.data.get("cages") or []
        has_lights = "foglight" in self.data or self.data.get("triggereffect")
        if has_lights or any(text_of(cage.get("value")).lower() in _FOG for cage in cages):
            leave_out_fog(self.draft)
