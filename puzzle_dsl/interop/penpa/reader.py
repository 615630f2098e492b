"""A URL of Penpa+: its parts, its rules, and the answer that it may hold."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import accumulate
from typing import Any

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.drawing.text.spelling import in_cells
from puzzle_dsl.formats.common import documents
from puzzle_dsl.formats.common.documents import check_sides, json_in_url
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.prose import quoted_sentence, unapplied_rule
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.formats.common.uses import rule_set
from puzzle_dsl.formats.translate import rules_in_force
from puzzle_dsl.interop.penpa import genres
from puzzle_dsl.interop.penpa.answers import embedded_answer, entries_on
from puzzle_dsl.interop.penpa.clues import DrawingReader, Origin
from puzzle_dsl.interop.penpa.drawing import BORDER, Drawing, Frame
from puzzle_dsl.interop.penpa.notation import CUT_IN_TWO
from puzzle_dsl.interop.penpa.packing import inflated, lengthened, unescaped
from puzzle_dsl.interop.penpa.params import settle_params
from puzzle_dsl.interop.puzzlink import reader as puzzlink
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import all_cells, cell_at, is_corner, site_name
from puzzle_dsl.model.in_force import InForce

_SQUARE = ("square", "sudoku", "kakuro")
_GRIDS = {"hex": "hexagons", "tri": "triangles", "iso": "a cube", "pyramid": "a pyramid"}
# The lines of a URL's data, and the fields of its first.
_QUESTION, _ANSWER, _CELLS, _COLOURS, _TAGS = 3, 4, 5, 14, 17
_TURN, _TITLE, _AUTHOR, _SOURCE, _PROSE = 4, 15, 16, 17, 18
_ANY_GRID = "grid of 0..1  # only to draw on"


def parts(lines: Iterable[str]) -> Iterator[Part]:
    for number, line in documents.lines_from_first(ONE_A_LINE["penpa"], lines):
        for url in re.split(r"[\s,;\"]+(?=https?://\S*[#?&]p=)", line.strip(' \t,;"')):
            yield number, url


def read_under(text: str, rules: list[str]) -> tuple[Imported, list[str]]:
    fields = dict(re.findall(r"(?:^|[#?&])([pa])=([^&#]*)", text.strip(' \t,;"<>')))
    if "p" not in fields or fields["p"].startswith("http"):
        raise Fault("this link does not carry its puzzle; in Penpa+, take the long one from Share")
    lines = lengthened(inflated(fields["p"])).split("\n")
    with documents.well_formed("this link of Penpa's"):
        return _Data(lines).read(list(map(rule_set, rules)), fields.get("a", "")), []


def _rules(uses: list[str], grid: str = "") -> InForce:
    return rules_in_force("\n".join([*(f"use {each}" for each in uses), grid]))


class _Data:
    """The lines of a URL's data, and where its grid lies on Penpa's page."""

    def __init__(self, lines: list[str]) -> None:
        self.lines, self.head = lines + [""] * _TAGS, lines[0].split(",") + [""] * _PROSE
        grid = self.head[0]
        if grid[:1].isdigit():
            raise Fault("this link is of Penpa's first version; open it there, and share it again")
        if grid not in _SQUARE:
            shape = _GRIDS.get(grid, quoted(grid))
            raise Fault(f"this puzzle's grid is {shape}; only grids of squares are read")
        check_sides(int(self.head[2]), int(self.head[1]))
        rows, columns = int(self.head[2]) + 2 * BORDER, int(self.head[1]) + 2 * BORDER
        self.cells = [divmod(point, columns) for point in accumulate(self._json(_CELLS))]
        self.frame = _around(Frame(rows, columns, 0, 0, 0, 0), self.cells)
        self.title = unescaped(self.head[_TITLE]).removeprefix("Title:").strip()

    def _json(self, line: int) -> Any:
        return json_in_url(self.lines[line]) if self.lines[line][:1] in ("[", "{") else None

    def _drawing(self, line: int) -> Drawing:
        return Drawing(self._json(line) or {}, self._json(_COLOURS) or {}, self.frame)

    def read(self, chosen: list[str], answer: str) -> Imported:
        """The puzzle, under the rules of its tags and the chosen ones. `answer` is still packed."""
        tagged = genres.rules_in(list(map(documents.text_of, self._json(_TAGS) or [])))
        is_replaced = bool(chosen) and _rules(chosen).has_grid
        uses, grid = chosen if is_replaced else tagged.uses + chosen, ""
        origin = Origin.OURS if tagged.is_ours else Origin.SETTER
        if ONE_A_LINE["puzzlink"].match(self.head[_SOURCE]):
            origin = Origin.IMPORT
        if not tagged.has_own_rules:
            uses = self._with_a_grid(uses, tagged.unknown)
        elif not _rules(uses).has_grid:
            grid, origin = (tagged.grid, origin) if tagged.grid else (_ANY_GRID, Origin.DRAWING)
        rules = _rules(uses, grid)
        puzzle = Imported(self._bare_board(rules, origin), uses)
        puzzle.title, puzzle.preamble, puzzle.states_size = self.title, grid, True
        puzzle.author = unescaped(self.head[_AUTHOR]).removeprefix("Author:").strip()
        puzzle.prose = unescaped(self.head[_PROSE], is_prose=True)
        question = self._drawing(_QUESTION)
        legend = DrawingReader(question, rules, puzzle, origin).read()
        puzzle.progress = entries_on(self._drawing(_ANSWER))
        if origin == Origin.IMPORT:
            _warn_of_lost_clues(puzzle, self.head[_SOURCE])
        if tagged.unknown and not is_replaced:
            tags = listed(list(map(quoted, tagged.unknown)))
            puzzle.warnings.append(f"no rule is applied for the genre tag {tags}")
        if self.head[_TURN : _TURN + 3] != ["0", "1", "1"]:
            warning = "Penpa shows this puzzle turned or mirrored; here it is as it was drawn"
            puzzle.warnings.append(warning)
        if tagged.has_own_rules and not is_replaced:
            puzzle.warnings.append(
                "this puzzle was written with rules or clues that Penpa+ has no tag for; "
                "those that it holds only as a drawing or in prose are not applied"
            )
        if answer and grid != _ANY_GRID:
            puzzle.solution = embedded_answer(json_in_url(inflated(answer)), question)
        if not tagged.is_ours:
            puzzle.warnings += filter(None, [puzzle.prose and _prose_warning(puzzle.prose, rules)])
            settle_params(puzzle, legend)
        return puzzle

    def _with_a_grid(self, uses: list[str], unknown: list[str]) -> list[str]:
        """The rules, on a Sudoku if they lay no grid, or on a Latin square if it has no walls."""
        if not uses:
            guess = genres.rule_set_for(self.title) or genres.rule_set_for(self.title.split(" ")[0])
            cause, advice = "this one has no genre tag", "and its kind, such as --rules nurikabe"
            if unknown:
                cause = f"the library has no rules for its genre tag {quoted(unknown[0])}"
            advice = f"{guess}, if its title is right" if guess else advice
            raise Fault(f"a link of Penpa+ is only a drawing, and {cause}; add --rules {advice}")
        if _rules(uses).has_grid:
            return uses
        return [genres.BOXED if self._drawing(_QUESTION).walls else genres.UNBOXED, *uses]

    def _bare_board(self, rules: InForce, origin: Origin) -> Board:
        """Find the grid and its holes. Penpa's cells may include margins, and leave out totals."""
        drawing, frame = self._drawing(_QUESTION), self.frame
        cells = [(row - frame.top, column - frame.left) for row, column in self.cells]
        totals = [site for site, each in drawing.symbols.items() if each.name == CUT_IN_TWO.name]
        corners = [end for wall in drawing.walls for end in wall[:2]]
        if totals:
            cells += map(cell_at, totals)
        elif rules.forms[""].margins and corners and all(map(frame.has, drawing.writings)):
            ys, xs = (range(min(axis), max(axis)) for axis in zip(*corners, strict=True))
            cells = [(r, c) for r, c in cells if 2 * r in ys and 2 * c in xs] or cells
        elif _is_on_corners(drawing, rules, origin):
            cells = [(row + r, column + c) for row, column in cells for r, c in all_cells((2, 2))]
            frame = frame._replace(is_on_corners=True)
        on_page = {(row + frame.top, column + frame.left) for row, column in cells}
        self.frame = frame = _around(frame, on_page)
        board = Board(frame.height, frame.width)
        board.holes = set(board.cells()) - {(r - frame.top, c - frame.left) for r, c in on_page}
        return board


def _prose_warning(prose: str, rules: InForce) -> str:
    """A warning of rules that only the prose states. Only a Sudoku's usual ones can be told."""
    if genres.BOXED in rules.names() or genres.IRREGULAR in rules.names():
        return unapplied_rule(prose, "\n".join(rules.names()).replace("_", "-"))
    said = quoted_sentence(prose)
    return f"the usual rules are applied, and no others that the prose may state: {said}"


def _warn_of_lost_clues(puzzle: Imported, source: str) -> None:
    """Warn if Penpa's importer has passed over a hole, or a given, as it does for some kinds."""
    with suppress(Fault):
        clues = in_cells(puzzlink.read(source).board)
        if lost := min(clues.keys() - in_cells(puzzle.board).keys(), default=None):
            puzzle.warnings.append(
                f"this lacks the {clues[lost]} in {site_name(lost)} of the puzz.link link that "
                "it names as its source; that link can be read as it is"
            )


def _is_on_corners(drawing: Drawing, rules: InForce, origin: Origin) -> bool:
    """Whether the lines that join our cells run along the sides of Penpa's."""
    sites = list(filter(drawing.frame.has, drawing.sites()))
    if origin == Origin.OURS or not rules.forms[""].has_links or not all(map(is_corner, sites)):
        return False
    if origin == Origin.IMPORT:
        return genres.has_habit(rules.names(), genres.Habit.IMPORTS_ON_CORNERS)
    return bool(sites) and all(each.is_library for each in rules.used)


def _around(frame: Frame, cells: Iterable[tuple[int, int]]) -> Frame:
    rows, columns = zip(*cells, strict=True)
    height, width = max(rows) - min(rows) + 1, max(columns) - min(columns) + 1
    check_sides(height, width)
    return frame._replace(top=min(rows), left=min(columns), height=height, width=width)
