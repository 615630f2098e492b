"""A link of Penpa+: its parts, its rules, and the answer that it may hold."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import accumulate, product
from typing import Any

from puzzle_dsl.base.words import listed
from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.script import Script
from puzzle_dsl.formats.common.documents import (
    check_sides,
    json_in_link,
    lines_from_first,
    text_of,
    well_formed,
)
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.prose import quoted_sentence, unapplied_rule
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.formats.common.uses import rule_set
from puzzle_dsl.interop.penpa.answers import embedded_answer, entries_on
from puzzle_dsl.interop.penpa.clues import ClueReader, Origin, is_wall
from puzzle_dsl.interop.penpa.genres import rule_set_for, rules_in
from puzzle_dsl.interop.penpa.packing import inflated, lengthened, unescaped
from puzzle_dsl.interop.penpa.params import settle_params
from puzzle_dsl.interop.penpa.sheet import BORDER, Frame, Sheet
from puzzle_dsl.interop.puzzlink import reader as puzzlink
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import cell_at, cell_name, is_corner

_SQUARE = ("square", "sudoku", "kakuro")
_GRIDS = {"hex": "hexagons", "tri": "triangles", "iso": "a cube", "pyramid": "a pyramid"}
# The lines of a link's data, and the fields of its first.
_QUESTION, _ANSWER, _CELLS, _COLOURS, _TAGS = 3, 4, 5, 14, 17
_TURN, _TITLE, _AUTHOR, _SOURCE, _PROSE = 4, 15, 16, 17, 18
_ANY_GRID = "grid of 0..1  # only to draw on"


def parts(lines: Iterable[str]) -> Iterator[Part]:
    for number, line in lines_from_first(ONE_A_LINE["penpa"], lines):
        for link in re.split(r"[\s,;\"]+(?=https?://\S*[#?&]p=)", line.strip(' \t,;"')):
            yield number, link


def draft_under(text: str, rules: list[str]) -> tuple[Draft, list[str]]:
    fields = dict(re.findall(r"(?:^|[#?&])([pa])=([^&#]*)", text.strip(' \t,;"<>')))
    if "p" not in fields or fields["p"].startswith("http"):
        raise Fault("this link does not carry its puzzle; in Penpa+, take the long one from Share")
    lines = lengthened(inflated(fields["p"])).split("\n")
    with well_formed("this link of Penpa's"):
        link = _Link(lines)
        result = link.read(list(map(rule_set, rules)))
        if fields.get("a") and result.preamble != _ANY_GRID:
            answer = json_in_link(inflated(fields["a"]))
            result.solution = embedded_answer(answer, link.sheet(_QUESTION)).board
        if not link.is_ours:
            settle_params(result, link.notes)
    return result, []


def _script(uses: list[str], grid: str = "") -> Script:
    return script_for("\n".join([*(f"use {each}" for each in uses), grid]), "", {})


class _Link:
    def __init__(self, lines: list[str]) -> None:
        self.lines, self.head = lines + [""] * _TAGS, lines[0].split(",") + [""] * _PROSE
        grid = self.head[0]
        if grid[:1].isdigit():
            raise Fault("this link is of Penpa's first version; open it there, and share it again")
        if grid not in _SQUARE:
            raise Fault(
                f"this puzzle's grid is {_GRIDS.get(grid, quoted(grid))}; "
                "only grids of squares are read"
            )
        check_sides(int(self.head[2]), int(self.head[1]))
        rows, columns = int(self.head[2]) + 2 * BORDER, int(self.head[1]) + 2 * BORDER
        self.cells = [divmod(point, columns) for point in accumulate(self._json(_CELLS))]
        self.frame = _around(Frame(rows, columns, 0, 0, 0, 0), self.cells)
        self.is_ours = False
        self.notes: list[str] = []  # what is written beside the grid

    def _json(self, line: int) -> Any:
        return json_in_link(self.lines[line]) if self.lines[line][:1] in ("[", "{") else None

    def sheet(self, line: int) -> Sheet:
        return Sheet(self._json(line) or {}, self._json(_COLOURS) or {}, self.frame)

    def read(self, chosen: list[str]) -> Draft:
        title = unescaped(self.head[_TITLE]).removeprefix("Title:").strip()
        prose = unescaped(self.head[_PROSE], is_prose=True)
        tagged = rules_in(list(map(text_of, self._json(_TAGS) or [])))
        unknown, self.is_ours = tagged.unknown, tagged.is_ours
        is_replaced = bool(chosen) and _script(chosen).has_grid()
        uses, grid = chosen if is_replaced else tagged.uses + chosen, ""
        origin = Origin.OURS if self.is_ours else Origin.SETTER
        if ONE_A_LINE["puzzlink"].match(self.head[_SOURCE]):
            origin = Origin.IMPORT
        if not tagged.has_own_rules:
            uses = self._with_a_grid(uses, unknown, title)
        elif not _script(uses).has_grid():
            grid, origin = (tagged.grid, origin) if tagged.grid else (_ANY_GRID, Origin.DRAWING)
        script = _script(uses, grid)
        self._find_the_grid(script, origin)
        frame = self.frame
        result = Draft(frame.height, frame.width, uses, title=title, prose=prose, states_size=True)
        result.preamble = grid
        result.author = unescaped(self.head[_AUTHOR]).removeprefix("Author:").strip()
        own = {(row - frame.top, column - frame.left) for row, column in self.cells}
        result.cells = {
            cell: "#"
            for cell in product(range(frame.height), range(frame.width))
            if cell not in own
        }
        self.notes = ClueReader(self.sheet(_QUESTION), script, result, origin).read()
        result.progress = entries_on(self.sheet(_ANSWER)).board
        if origin == Origin.IMPORT:
            _warn_of_lost_clues(result, self.head[_SOURCE])
        if unknown and not is_replaced:
            result.warnings.append(
                f"no rule is applied for the genre tag {listed(list(map(quoted, unknown)))}"
            )
        if self.head[_TURN : _TURN + 3] != ["0", "1", "1"]:
            result.warnings.append(
                "Penpa shows this puzzle turned or mirrored; here it is as it was drawn"
            )
        if tagged.has_own_rules and not is_replaced:
            result.warnings.append(
                "this puzzle was written with rules or clues that Penpa+ has no tag for; "
                "those that it holds only as a drawing or in prose are not applied"
            )
        if prose and not self.is_ours:
            self._warn_of_prose(result, script)
        return result

    def _warn_of_prose(self, result: Draft, script: Script) -> None:
        """Only a Sudoku's usual rules can be told from others."""
        if any(module.name in ("sudoku", "jigsaw") for module in script.modules):
            names = [module.name.replace("_", "-") for module in script.modules]
            result.warnings += filter(None, [unapplied_rule(result.prose, "\n".join(names))])
        else:
            said = quoted_sentence(result.prose)
            result.warnings.append(
                f"the usual rules are applied, and no others that the prose may state: {said}"
            )

    def _with_a_grid(self, uses: list[str], unknown: list[str], title: str) -> list[str]:
        """Rules that lay no grid go on a Sudoku, or on a Latin square if no boxes are drawn."""
        if not uses:
            guess = rule_set_for(title) or rule_set_for(title.partition(" ")[0])
            tags = (
                f"the library has no rules for its genre tag {quoted(unknown[0])}"
                if unknown
                else "has no genre tag"
            )
            advice = (
                f"--rules {guess}, if its title is right"
                if guess
                else "--rules and its kind, such as --rules nurikabe"
            )
            raise Fault(
                "a link of Penpa+ is only a drawing, "
                f"and {tags if unknown else f'this one {tags}'}; add {advice}"
            )
        if _script(uses).has_grid():
            return uses
        has_boxes = any(map(is_wall, self.sheet(_QUESTION).edges))
        return ["sudoku" if has_boxes else "latin", *uses]

    def _find_the_grid(self, script: Script, origin: Origin) -> None:
        """Margins may be drawn on the board, outside a frame; and a Kakuro's totals off it."""
        sheet, frame = self.sheet(_QUESTION), self.frame
        totals = [cell_at(site) for site, symbol in sheet.symbols.items() if symbol[1] == "kakuro"]
        corners = [end for stroke in filter(is_wall, sheet.edges) for end in stroke[:2]]
        if totals:
            self.cells += [(row + frame.top, column + frame.left) for row, column in totals]
        elif script.clue_rules.margins and corners and all(map(frame.has, sheet.numbers)):
            ys, xs = zip(*corners, strict=True)
            self.cells = [
                (row, column)
                for row, column in self.cells
                if min(ys) <= 2 * (row - frame.top) < max(ys)
                and min(xs) <= 2 * (column - frame.left) < max(xs)
            ] or self.cells
        elif _is_on_corners(sheet, script, origin):
            steps = list(product((0, 1), repeat=2))
            self.cells = [(row + r, column + c) for row, column in self.cells for r, c in steps]
            frame = frame._replace(is_on_corners=True)
        self.frame = _around(frame, self.cells)


def _warn_of_lost_clues(result: Draft, source: str) -> None:
    """Penpa's importer passes over holes, and over the givens of some kinds."""
    with suppress(Fault):
        clues = puzzlink.draft(source).cells
        for cell in sorted(clues.keys() - result.cells.keys())[:1]:
            result.warnings.append(
                f"this lacks the {clues[cell]} in {cell_name(*cell)} of the puzz.link link that "
                "it names as its source; that link can be read as it is"
            )


def _is_on_corners(sheet: Sheet, script: Script, origin: Origin) -> bool:
    """Whether lines that join our cells run along the grid's own lines there, as a Firefly's do."""
    sites = list(filter(sheet.frame.has, sheet.sites()))
    if origin == Origin.OURS or not script.clue_rules.has_links or not all(map(is_corner, sites)):
        return False
    if origin == Origin.IMPORT:
        return any(module.name == "firefly" for module in script.modules)
    return bool(sites) and all(module.is_library for module in script.modules[:-1])


def _around(frame: Frame, cells: list[tuple[int, int]]) -> Frame:
    rows, columns = zip(*cells, strict=True)
    height, width = max(rows) - min(rows) + 1, max(columns) - min(columns) + 1
    check_sides(height, width)
    return frame._replace(top=min(rows), left=min(columns), height=height, width=width)
