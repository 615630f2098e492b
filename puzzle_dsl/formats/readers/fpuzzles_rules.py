"""Each rule of f-puzzles as the library's. One that is not known is an error."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.formats.draft import Draft, are_neighbours
from puzzle_dsl.model.grid import HEADINGS, Position, cell_name

_CELL = re.compile(r"R([0-9]{1,3})C([0-9]{1,3})")
_SWITCHES = {
    "antiknight": "anti-knight",
    "antiking": "anti-king",
    "disjointgroups": "disjoint-groups",
}
_DIAGONALS = {"diagonal-": "diagonals[1]", "diagonal+": "diagonals[2]"}
# The rule set, and its rule.
_LINES = {
    "thermometer": ("thermometer", "thermo"),
    "slowthermometer": ("thermometer", "slow_thermo"),
    "palindrome": ("palindrome", "palindrome"),
    "renban": ("renban", "renban"),
    "whispers": ("whispers", "whisper"),
    "betweenline": ("between", "between"),
    "entropicline": ("entropic", "entropic"),
    "zipperline": ("zipper", "zipper"),
    "regionsumline": ("region-sum", "region_sum"),
}
_CELLS = {
    "odd": ("odd-even", "odd"),
    "even": ("odd-even", "even"),
    "minimum": ("min-max", "minimum"),
    "maximum": ("min-max", "maximum"),
    "columnindexer": ("indexer", "column_index"),
    "rowindexer": ("indexer", "row_index"),
}
_MARGINS = {"sandwichsum": "sandwich", "xsum": "x-sum", "skyscraper": "skyscrapers"}
_OTHERS = ("killercage", "extraregion", "littlekillersum", "arrow", "clone", "quadruple")
_DOTS = {"difference": ("o", 1), "ratio": ("*", 2)}
_WITH_VALUE = {"whispers", "killercage", "littlekillersum", "xv", *_MARGINS, *_DOTS}
_HEADINGS = {"DL": "down-left", "DR": "down-right", "UL": "up-left", "UR": "up-right"}


def _names(cells: list[Position]) -> str:
    return ", ".join(cell_name(*cell) for cell in cells)


class Translation:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.negatives: set[str] = set()
        self.has_unusual_dots = False
        self._caged: set[Position] = set()

    def add(self, key: str, value: Any) -> None:
        try:
            self._add(key, value)
        except (KeyError, TypeError, ValueError, IndexError, AttributeError):
            raise Fault(
                f"the rule {quoted(key)} is not in the form that f-puzzles writes"
            ) from None

    def _add(self, key: str, value: Any) -> None:
        if key in _SWITCHES:
            if key == "disjointgroups" and self.draft.box is None:
                raise Fault("'disjointgroups' is known only with the usual boxes")
            self._use(_SWITCHES[key])
        elif key in _DIAGONALS:
            line = _DIAGONALS[key]
            self.draft.statements.append(f'distinct({line}) and draw("shade", {line})')
        elif key == "nonconsecutive":
            self.negatives.add(key)
        elif key == "negative":
            for name in value:
                if name not in ("ratio", "xv"):
                    raise Fault(f"the negative rule {quoted(str(name))} is not known here")
                self.negatives.add(name)
        elif key in (*_LINES, *_CELLS, *_MARGINS, *_DOTS, *_OTHERS, "xv"):
            if key not in _WITH_VALUE and any(item.get("value") for item in value):
                raise Fault(f"the rule {quoted(key)} is not known with a value")
            if key in _CELLS:
                marked = [name for item in value for name in item.get("cells") or [item["cell"]]]
                self._call(*_CELLS[key], _names(self._cells(marked)))
            else:
                for item in value:
                    self._add_item(key, item)
        else:
            raise Fault(
                f"the rule {quoted(key)} is not known here, and without it the answer would differ"
            )

    def _use(self, rule_set: str) -> None:
        if rule_set not in self.draft.rules:
            self.draft.rules.append(rule_set)

    def _call(self, rule_set: str, rule: str, *arguments: object) -> None:
        self._use(rule_set)
        self.draft.statements.append(f"{rule}({', '.join(map(str, arguments))})")

    def _place(self, name: str) -> Position:
        match = _CELL.fullmatch(name.upper())
        if match is None:
            raise ValueError
        return int(match[1]) - 1, int(match[2]) - 1

    def _cells(self, names: list[str]) -> list[Position]:
        cells = [self._place(name) for name in names]
        if not cells or not all(0 <= min(cell) <= max(cell) < self.draft.height for cell in cells):
            raise ValueError
        return cells

    def _add_item(self, key: str, item: dict[str, Any]) -> None:
        text = "" if item.get("value") is None else str(item["value"]).strip()
        if key == "xv":
            if text:
                self._mark(item, {"X": "X", "V": "V"}[text.upper()])
            return
        if text and not re.fullmatch("[0-9]{1,9}", text):
            raise Fault(f"the rule {quoted(key)} has the value {quoted(text)}, which is no number")
        if key in _LINES:
            for line in item["lines"]:
                self._line(key, self._cells(line), text)
        elif key in _DOTS:
            self._dot(key, item, int(text or _DOTS[key][1]))
        elif key in _MARGINS:
            self._margin(_MARGINS[key], self._place(item["cell"]), text)
        elif key == "littlekillersum":
            self._little_killer(item, text)
        elif key in ("killercage", "extraregion"):
            self._cage(self._cells(item["cells"]), text)
        elif key == "arrow":
            circle = self._cells(item["cells"])
            head = (
                ("arrow", _names(circle))
                if len(circle) == 1
                else ("pill_arrow", f"[{_names(circle)}]")
            )
            for line in item["lines"]:
                self._call("arrow", *head, _names(self._cells(line[1:])))
        elif key == "clone":
            shapes = [f"[{_names(self._cells(item[part]))}]" for part in ("cells", "cloneCells")]
            self._call("clone", "clone", *shapes)
        elif item["values"]:
            block = sorted(self._cells(item["cells"]))
            if block != [(block[0][0] + r, block[0][1] + c) for r in (0, 1) for c in (0, 1)]:
                raise ValueError
            self._call("quadruple", "quadruple", _names(block[:1]), *map(int, item["values"]))

    def _line(self, key: str, cells: list[Position], value: str) -> None:
        is_loop = len(cells) > 2 and cells[0] == cells[-1]
        if key == "renban":
            cells = list(dict.fromkeys(cells))  # a line may come back to a cell
        if key == "regionsumline":
            pieces = [cells[:1]]
            for cell in cells[1:]:
                if self._region_of(cell) != self._region_of(pieces[-1][-1]):
                    pieces.append([])
                pieces[-1].append(cell)
            if is_loop and len(pieces) > 1:
                last = pieces.pop()
                pieces[0] = last + pieces[0][1:]
            self._call(*_LINES[key], *[f"[{_names(piece)}]" for piece in pieces])
        elif value:
            self._call("whispers", "whisper_by", value, _names(cells))
        else:
            self._call(*_LINES[key], _names(cells))

    def _region_of(self, cell: Position) -> object:
        if "regions" in self.draft.regions:
            return [cell in cells for cells, _ in self.draft.regions["regions"]]
        height, width = self.draft.box or (1, self.draft.width)
        return cell[0] // height, cell[1] // width

    def _mark(self, item: dict[str, Any], mark: str) -> None:
        one, other = self._cells(item["cells"])
        if not are_neighbours(one, other):
            raise ValueError
        self.draft.add_mark(one, other, mark)

    def _dot(self, key: str, item: dict[str, Any], value: int) -> None:
        if value == _DOTS[key][1]:
            self._mark(item, _DOTS[key][0])
            return
        self.has_unusual_dots = True
        a, b = (cell_name(*cell) for cell in self._cells(item["cells"]))
        rule = f"{a} == {value} * {b} or {b} == {value} * {a}"
        rule, note = (
            (rule, f"1:{value}") if key == "ratio" else (f"abs({a} - {b}) == {value}", value)
        )
        self.draft.statements.append(f'({rule}) and draw("note", [{a}, {b}], "{note}")')

    def _margin(self, rule_set: str, place: Position, value: str) -> None:
        (row, column), size = place, self.draft.height
        sides = {-1: "top", size: "bottom"} if 0 <= column < size else {-1: "left", size: "right"}
        outside, index = (row, column) if 0 <= column < size else (column, row)
        self._use(rule_set)
        clues = self.draft.margins.setdefault(rule_set, {})
        if not 0 <= index < size or (sides[outside], index) in clues:
            raise ValueError
        if value:
            clues[sides[outside], index] = value

    def _little_killer(self, item: dict[str, Any], total: str) -> None:
        heading = _HEADINGS[item["direction"]]
        (row, column), (down, across) = self._place(item["cell"]), HEADINGS[heading]
        first = self._cells([f"R{row + down + 1}C{column + across + 1}"])
        if total:
            self._call("little-killer", "little_killer", total, _names(first), f'"{heading}"')

    def _cage(self, cells: list[Position], total: str) -> None:
        if self._caged.isdisjoint(cells):
            self._use("cages")
            self._caged.update(cells)
            self.draft.regions.setdefault("cages", []).append((cells, total))
        else:  # a picture has one label for each cell
            adds_up = f" and sum({_names(cells)}) == {total}" if total else ""
            self.draft.statements.append(f"distinct({_names(cells)}){adds_up}")

    def finish(self) -> None:
        marks = set("".join(self.draft.marks.values()))
        white, black = "nonconsecutive" in self.negatives, "ratio" in self.negatives
        if self.has_unusual_dots and (white or black):
            raise Fault("a negative rule is not known beside dots that have values of their own")
        if black or marks & {"o", "*"}:
            settings = {(True, False): "(all_black=false)", (False, True): "(all_white=false)"}
            self._use("kropki" + settings.get((white, black), "" if white else "(negative=false)"))
        elif white:
            self._use("non-consecutive")
        if "xv" in self.negatives or marks & {"X", "V"}:
            self._use("xv" if "xv" in self.negatives else "xv(negative=false)")
