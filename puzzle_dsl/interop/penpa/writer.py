"""Any puzzle on a grid as a URL of Penpa+, with the answer for its checker."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from itertools import pairwise

from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.interop.penpa.drawing import BORDER
from puzzle_dsl.interop.penpa.notation import CHECKED, GREY_LINE, NORMAL, PLAIN, SHADES, WALL
from puzzle_dsl.interop.penpa.packing import deflated, escaped, shortened
from puzzle_dsl.interop.penpa.pen import Pen
from puzzle_dsl.interop.penpa.tags import tags_for
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.geometry import Site, ends_of, site_of_cell
from puzzle_dsl.model.model import Model

_SITE = "https://swaroopg92.github.io/penpa-edit/"
_VERSION = [3, 1, 0]
_PIXELS_A_CELL = 38
_Entries = Iterator[tuple[str, str]]  # each with what the checker calls its kind
# By what the checker calls a kind of entry: its list, and the player's tool with its setting.
_KINDS = {
    "surface": (0, "surface", ["", 1]),
    "loopline": (1, "combi", ["linex", ""]),
    "loopedge": (2, "combi", ["edgex", ""]),
    "number": (4, "number", ["1", 2]),
} | {kind: (5, "symbol", [name, 1]) for kind, name in CHECKED.values()}


def to_penpa(model: Model, find_answer: Callable[[], list[int] | None]) -> str:
    page, answer = _Page(model), find_answer()
    lists: list[list[str]] = [[] for _ in range(6)]
    for kind, entry in page.entries(answer or []):
        lists[_KINDS[kind][0]].append(entry)
        page.checked[kind] = None
    url = page.url(tags_for(model, answer, page.url))
    return f"{url}&a={deflated(_json(list(map(sorted, lists))))}\n" if any(lists) else url + "\n"


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False)


class _Page(Pen):
    """A question with the settings of its page, and what the checker would see drawn on it."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.checked: dict[str, None] = {}  # the kinds of entry
        self.has_given_lines = bool(self.board.items(Form.LINK))  # a player may draw over them
        self.has_frame = not model.rules.borders or self._is_rim_forced()
        self.labels = model.labels()

    def _is_rim_forced(self) -> bool:
        """Whether the rules draw the whole rim, as round areas. If not, the grid is only dots."""
        rules, is_inner = self.model.rules, self.board.is_between_cells
        domains, _ = Model(rules, self.model.source).narrowed()
        return not any(domains[v].contains(0) for s, v in rules.borders.items() if not is_inner(s))

    def url(self, tags: list[str]) -> str:
        frame, told = self.frame, blurb(self.model)
        columns, rows = frame.columns - 2 * BORDER, frame.rows - 2 * BORDER
        middle = frame.point((frame.rows - 2 * frame.top, frame.columns - 2 * frame.left))
        size = [_PIXELS_A_CELL * (columns + 1), _PIXELS_A_CELL * (rows + 1)]
        head = ["square", columns, rows, _PIXELS_A_CELL, 0, 1, 1, *size, middle, middle, 0, 0, 0, 0]
        head += [f"Title: {escaped(told.title or told.kind)}", f"Author: {escaped(told.author)}"]
        head += ["", escaped(told.rules, is_prose=True), "OFF", "false"]
        settings = list(self.checked)
        if "loopline" in settings and self.has_given_lines:
            settings.append("ignoreloopline")
        above, before = frame.top - BORDER, frame.left - BORDER
        cells = [frame.point(site_of_cell(cell)) for cell in sorted(self.shown)]
        _, tool, setting = _KINDS[next(iter(settings), "surface")]
        grid_lines = "2" if self.model.rules.has_edges() else "1"  # dashed or solid
        grid_style = [grid_lines, "2", "1"] if self.has_frame else ["3", "1", "2"]
        lines = [
            ",".join(map(str, head)),
            _json([above, rows - frame.height - above, before, columns - frame.width - before]),
            "~".join(map(_json, [grid_style, tool, setting])),
            _json(self.tables),
            "",
            _json([point - earlier for earlier, point in pairwise([0, *cells])]),
            "[]",
            _json({f"sol_{kind}": True for kind in settings}),
            *map(_json, ["x", "x", _VERSION]),
            *["", '"x"', "1", _json(self.colours), "x", "{}"],
            _json(tags),
            "false",
        ]
        return f"{_SITE}#m=solve&p=" + deflated(shortened("\n".join(lines)))

    def entries(self, answer: list[int]) -> _Entries:
        """The entries that a player must draw, and that the checker can see."""
        model, given = self.model, {each.variable for each in self.model.givens}
        for variable, (site, value) in enumerate(zip(model.rules.sites, answer, strict=False)):
            if site is None or variable in given:
                continue
            if variable in model.rules.cell_of:
                yield from self._in_cell(site, value)
            elif value and (self.board.is_between_cells(site) or not self.has_frame):
                is_link = model.rules.links.get(site) == variable
                yield from self._line(ends_of(site, is_link), is_link, min(value, 2))

    def _in_cell(self, site: Site, value: int) -> _Entries:
        glyph, point, (y, x) = self.alphabet.show(value), self.frame.key(site), site
        if glyph == SOLID:
            if self.tables["surface"].get(point) not in SHADES:
                yield "surface", point
        elif glyph == EMPTY or (site in self.labels and self.alphabet.names):
            return
        elif glyph in ("╲", "╱"):
            way = 1 if glyph == "╲" else -1
            yield from self._line(((y - 1, x - way), (y + 1, x + way)), False, 1)
        elif symbol := self.value_symbols.get(glyph):
            kind = CHECKED[symbol.letter][0]
            yield kind, f"{point},{1 if kind == 'star' else symbol.number}{symbol.letter}"
        elif self.tables["number"].get(point, [])[1:] != [PLAIN, NORMAL]:
            yield "number", f"{point},{glyph if glyph.isalnum() and glyph.isascii() else value}"

    def _line(self, ends: tuple[Site, Site], is_link: bool, count: int) -> _Entries:
        key = self.frame.key(*ends)
        if not is_link and self.tables["lineE"].get(key) != WALL:
            yield "loopedge", f"{key},{count}"
        is_given = self.has_given_lines and self.tables["line"].get(key) in (WALL, GREY_LINE)
        if is_link and not is_given:
            yield "loopline", f"{key},{count}"
