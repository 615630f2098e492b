"""The parts of a link's body: which places of a draft each fills, and in which code."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import isqrt
from typing import ClassVar, cast

from puzzle_dsl.formats.common.draft import Draft, Edge, Margin
from puzzle_dsl.interop.puzzlink.codes import (
    BLACK_CELLS,
    DIGITS,
    TOTALS,
    Code,
    Cursor,
    Items,
    Packed,
)
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_at,
    cell_name,
    connected_parts,
    is_cell,
    site_between,
)

_BITS = Packed(5, "#")
Params = dict[str, object]


class Part:
    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        raise NotImplementedError

    def finish(self, draft: Draft, params: Params) -> None:
        """Once all parts have been read."""

    def write(self, draft: Draft, params: Params) -> str:
        raise NotImplementedError


class OnSites(Part):
    """Items on the cells, or on other sites, row by row."""

    def __init__(
        self, code: Code, first: int = 1, stride: int = 2, is_optional: bool = False
    ) -> None:
        self.code, self.first, self.stride, self.is_optional = code, first, stride, is_optional

    def _sites(self, draft: Draft) -> list[Site]:
        ys, xs = (
            range(self.first, 2 * side + 1 - self.first, self.stride)
            for side in (draft.height, draft.width)
        )
        return list(product(ys, xs))

    def _is_own(self, text: str) -> bool:
        return text != "#"

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        sites = [] if self.is_optional and cursor.is_at_end() else self._sites(draft)
        for at, text in self.code.read(cursor, len(sites)).items():
            draft.add_label(sites[at], text)

    def write(self, draft: Draft, params: Params) -> str:
        sites = self._sites(draft)
        texts = [draft.cells.get(cell_at(s)) if is_cell(s) else draft.notes.get(s) for s in sites]
        items = {at: text for at, text in enumerate(texts) if text and self._is_own(text)}
        return self.code.write(items, len(sites)) if items or not self.is_optional else ""


class CellsAndHoles(OnSites):
    def _is_own(self, text: str) -> bool:
        return True


class Holes(OnSites):
    def __init__(self) -> None:
        super().__init__(_BITS, is_optional=True)

    def _is_own(self, text: str) -> bool:
        return text == "#"


class Optional(Part):
    """Parts that are all left out where none has anything to say."""

    def __init__(self, *parts: OnSites) -> None:
        self.parts = parts

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        if not cursor.is_at_end():
            for part in self.parts:
                part.read(cursor, draft, params)

    def write(self, draft: Draft, params: Params) -> str:
        return "".join(part.write(draft, params) for part in self.parts) if draft.cells else ""


def _sides(draft: Draft) -> list[list[Edge]]:
    cells = list(product(range(draft.height), range(draft.width)))
    return [
        [
            ((r, c), (r + down, c + across))
            for r, c in cells
            if r + down < draft.height and c + across < draft.width
        ]
        for down, across in ((0, 1), (1, 0))
    ]


def _read_walls(cursor: Cursor, draft: Draft) -> list[Edge]:
    return [sides[at] for sides in _sides(draft) for at in _BITS.read(cursor, len(sides))]


def _write_walls(draft: Draft, is_wall: Callable[[Edge], bool]) -> str:
    return "".join(
        _BITS.write({at: "#" for at, side in enumerate(sides) if is_wall(side)}, len(sides))
        for sides in _sides(draft)
    )


class Regions(Part):
    """Walls, and then perhaps a number for each region."""

    def __init__(self, code: Code | None = None) -> None:
        self.code = code

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        draft.walls = set(_read_walls(cursor, draft))
        regions = connected_parts(
            product(range(draft.height), range(draft.width)),
            {site_between(*e) for e in draft.walls},
        )
        numbers = self.code.read(cursor, len(regions)) if self.code else {}
        draft.regions["regions"] = [
            (cells, numbers.get(at, "")) for at, cells in enumerate(regions)
        ]

    def finish(self, draft: Draft, params: Params) -> None:
        """Holes come later in a link, and may cut a region in two."""
        regions = draft.regions["regions"]
        if holes := {cell for cell, text in draft.cells.items() if text == "#"}:
            regions[:] = [
                (piece, number)
                for cells, number in regions
                for piece in connected_parts(
                    set(cells) - holes, {site_between(*e) for e in draft.walls}
                )
            ]
        region_of = {cell: at for at, (cells, _) in enumerate(regions) for cell in cells}
        draft.walls = {(a, b) for a, b in draft.walls if region_of.get(a, -1) == region_of.get(b)}

    def write(self, draft: Draft, params: Params) -> str:
        regions = sorted(draft.regions.get("regions", []), key=lambda region: min(region[0]))
        region_of = {cell: at for at, (cells, _) in enumerate(regions) for cell in cells}
        text = _write_walls(
            draft, lambda side: side in draft.walls or len(set(map(region_of.get, side))) > 1
        )
        numbers = {at: number for at, (_, number) in enumerate(regions) if number}
        return text + (self.code.write(numbers, len(regions)) if self.code else "")


class Outlines(Regions):
    """For rules in which a wall inside a region means nothing."""

    def finish(self, draft: Draft, params: Params) -> None:
        super().finish(draft, params)
        draft.walls = set()


class Marks(Part):
    """Items on all sides between cells, as one list."""

    def __init__(self, code: Code) -> None:
        self.code = code

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        sides = [side for own in _sides(draft) for side in own]
        draft.marks = {sides[at]: mark for at, mark in self.code.read(cursor, len(sides)).items()}

    def write(self, draft: Draft, params: Params) -> str:
        sides = [side for own in _sides(draft) for side in own]
        marks = {at: draft.marks[side] for at, side in enumerate(sides) if side in draft.marks}
        return self.code.write(marks, len(sides))


class Prefixed(OnSites):
    """Which cells have a symbol, and then the items that follow it or stand alone."""

    def __init__(self, symbol: str, code: Code) -> None:
        super().__init__(code)
        self.symbol, self.marked = symbol, OnSites(Packed(5, symbol))

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        self.marked.read(cursor, draft, params)
        marked = dict(draft.cells)
        draft.cells.clear()
        super().read(cursor, draft, params)
        draft.cells |= {cell: self.symbol + draft.cells.get(cell, "") for cell in marked}

    def write(self, draft: Draft, params: Params) -> str:
        marked = {cell: self.symbol for cell, text in draft.cells.items() if self.symbol in text}
        rest = {cell: text.removeprefix(self.symbol) for cell, text in draft.cells.items()}
        first = self.marked.write(draft.but(cells=marked), params)
        return first + super().write(draft.but(cells=rest), params)


class Dominoes(Regions):
    """On puzz.link, a region of one cell may hold a pole."""

    def finish(self, draft: Draft, params: Params) -> None:
        super().finish(draft, params)
        if any(len(cells) == 1 for cells, _ in draft.regions["regions"]):
            params["lone_poles"] = True


class Differing(Part):
    """Walls between cells whose numbers differ, if there are any."""

    def _statement(self, side: Edge) -> str:
        return f"{cell_name(*side[0])} != {cell_name(*side[1])}"

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        if not cursor.is_at_end():
            draft.statements += map(self._statement, _read_walls(cursor, draft))

    def write(self, draft: Draft, params: Params) -> str:
        stated = set(draft.statements)
        return _write_walls(draft, lambda side: self._statement(side) in stated) if stated else ""


class Boxes(Part):
    """A Sudoku's, which take no room in a link. They are square there, but for a size of 6."""

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        pass

    def finish(self, draft: Draft, params: Params) -> None:
        size, side = draft.width, isqrt(draft.width)
        if draft.height != size:
            raise Fault("a Sudoku is square")
        if side * side == size or size == 6:
            return
        draft.rules = ["latin"]
        if side > 1:
            starts = range(1, size + 1, side)
            spans = [f"{start}..{min(size, start + side - 1)}" for start in starts]
            draft.statements += [f"distinct(grid[{a}, {b}])" for a, b in product(spans, repeat=2)]
            draft.warnings.append(f"puzz.link gives this size boxes of {side} by {side}")

    def write(self, draft: Draft, params: Params) -> str:
        return ""


class Margins(Part):
    """Side by side and line by line; within a line a place for each picture, the inner first."""

    def __init__(
        self, code: Code, sides: tuple[str, ...], pictures: tuple[str, ...] = ("board",)
    ) -> None:
        self.code, self.sides, self.pictures = code, sides, pictures

    def _places(self, draft: Draft) -> list[tuple[str, Margin]]:
        return [
            (picture, (side, index))
            for side in self.sides
            for index in range(draft.width if side in ("top", "bottom") else draft.height)
            for picture in self._depth(draft, side)
        ]

    def _depth(self, draft: Draft, side: str) -> tuple[str, ...]:
        return self.pictures

    def _clue(self, draft: Draft, picture: str, margin: Margin) -> str:
        pictures = (
            [draft.margins.get(picture, {})] if picture != "board" else draft.margins.values()
        )
        return next((each[margin] for each in pictures if margin in each), "")

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        places = self._places(draft)
        draft.margins = {picture: {} for picture in reversed(self.pictures)}
        for at, text in self.code.read(cursor, len(places)).items():
            clues, margin = draft.margins[places[at][0]], places[at][1]
            clues[margin] = f"{text} {clues.get(margin, '')}".strip()

    def write(self, draft: Draft, params: Params) -> str:
        texts = [self._clue(draft, *place) for place in self._places(draft)]
        return self.code.write({at: text for at, text in enumerate(texts) if text}, len(texts))


class Stacks(Margins):
    """A nonogram's. A line with no numbers is empty."""

    def _depth(self, draft: Draft, side: str) -> tuple[str, ...]:
        return self.pictures * (((draft.height if side == "top" else draft.width) + 1) // 2)

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        super().read(cursor, draft, params)
        draft.is_stacked = True
        for picture, margin in self._places(draft):
            draft.margins[picture].setdefault(margin, "0")

    def write(self, draft: Draft, params: Params) -> str:
        places = self._places(draft)
        items: Items = {}
        for at, place in enumerate(places):
            if at == 0 or place != places[at - 1]:
                numbers = [n for n in self._clue(draft, *place).split() if n != "0"]
                items |= dict(enumerate(reversed(numbers), at))
        return self.code.write(items, len(places))


class Totals(Part):
    """A Kakuro. Its top row and its left column are black, come last and are not in its size."""

    def _rim(self, draft: Draft) -> list[tuple[Position, str]]:
        """Each cell of them that looks at a white one, and how its total is written."""
        top = [((0, c), "{}\\") for c in range(1, draft.width) if (1, c) not in draft.cells]
        return top + [((r, 0), "\\{}") for r in range(1, draft.height) if (r, 1) not in draft.cells]

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        for at, text in BLACK_CELLS.read(cursor, draft.height * draft.width).items():
            draft.cells[at // draft.width + 1, at % draft.width + 1] = text
        draft.height, draft.width = draft.height + 1, draft.width + 1
        rim = self._rim(draft)
        draft.cells |= {
            (r, c): "#" for r in range(draft.height) for c in range(draft.width) if r * c == 0
        }
        for cell, form in rim:
            total = TOTALS[cursor.take(f"[{''.join(TOTALS)}]")]
            draft.cells[cell] = form.format(total) if total else "#"

    def write(self, draft: Draft, params: Params) -> str:
        characters = {total: text for text, total in reversed(TOTALS.items())}
        inner = {
            (r - 1) * (draft.width - 1) + c - 1: text
            for (r, c), text in draft.cells.items()
            if r * c
        }
        rim = [characters[draft.cells[cell].strip("#\\")] for cell, _ in self._rim(draft)]
        return BLACK_CELLS.write(inner, (draft.height - 1) * (draft.width - 1)) + "".join(rim)


class Setting(Part):
    """A param, before a slash."""

    def __init__(self, name: str) -> None:
        self.name = name

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        number = cursor.take("[0-9]{1,3}(/|$)", f"the number of {self.name} comes first")
        params[self.name] = int(number.rstrip("/"))

    def write(self, draft: Draft, params: Params) -> str:
        return f"{params[self.name]}/"


class Fleet(Part):
    """A letter for one of the usual fleets, or else how many ships there are, and each."""

    _USUAL: ClassVar = {
        letter: [n for n in range(longest, 0, -1) for _ in range(longest + 1 - n)]
        for letter, longest in zip("cde", (3, 4, 5), strict=True)
    }

    def _piece(self, length: int) -> str:
        return f"{DIGITS[length]}1" + _BITS.write(dict.fromkeys(range(length), "#"), length)

    def read(self, cursor: Cursor, draft: Draft, params: Params) -> None:
        if cursor.rest().startswith("//"):
            params["fleet"] = self._USUAL[cursor.take("//[cde]", "the fleet is c, d or e")[-1]]
            return
        pieces = {self._piece(n): n for n in range(1, len(DIGITS))}
        pieces |= {f"1{piece[0]}{piece[2:]}": n for piece, n in pieces.items()}
        count = int(cursor.take("/[0-9]{1,3}", "the fleet comes last")[1:])
        pattern = f"/({'|'.join(pieces)})(?!\\w)"
        lengths = [
            pieces[cursor.take(pattern, "only straight ships are read")[1:]] for _ in range(count)
        ]
        params["fleet"] = sorted(lengths, reverse=True)

    def write(self, draft: Draft, params: Params) -> str:
        fleet = sorted(cast("list[int]", params["fleet"]), reverse=True)
        usual = [f"//{letter}" for letter, each in self._USUAL.items() if each == fleet]
        return (
            usual[0]
            if usual
            else "".join(f"/{each}" for each in [len(fleet), *map(self._piece, fleet[::-1])])
        )
