"""puzz.link's saved files, pzprv3: blocks of words, one for each cell, side or corner."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import product

from puzzle_dsl.formats.common.documents import check_sides, text_of, well_formed
from puzzle_dsl.formats.common.draft import Draft, Edge
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.interop.common.saves import each_from
from puzzle_dsl.interop.puzzlink.codes import Cursor
from puzzle_dsl.interop.puzzlink.kinds import KINDS
from puzzle_dsl.interop.puzzlink.parts import Fleet, Params, Regions
from puzzle_dsl.interop.puzzlink.reader import finished, rule_set_called
from puzzle_dsl.interop.puzzlink.saved_kinds import CONFIGS, GIVING_VALUES, LAYOUTS, WORDS
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_name,
    cells_touching,
    connected_parts,
    site_between,
)
from puzzle_dsl.model.place import Place

_PENCIL_MARKS = re.compile(r"\[.*?\]")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return each_from("pzprv3", enumerate(lines, 1))


def draft(text: str) -> Draft:
    """On one line, as in a link, its lines are parted by slashes."""
    text = text.strip()
    body, _, info = re.split(r"\nhistory:", text)[0].partition("\ninfo:")
    file = _File(body.split("\n" if "\n" in body else "/"))
    try:
        with well_formed("this line"):
            result = file.read()
    except Fault as fault:
        raise fault.passing(Place(None, file.at if "\n" in body else 1, 1)) from None
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        about = json.loads(info)["metadata"]
        result.author, result.prose = text_of(about.get("author")), text_of(about.get("comment"))
    return result


class _File:
    def __init__(self, lines: list[str]) -> None:
        self.lines, self.at = lines, 0
        self.version = (
            int(self._line().partition(".")[2] or 0)
            if re.fullmatch(r"pzprv3(\.[0-9])?", lines[0].strip())
            else -1
        )
        self.params: Params = {}
        self.rule_set = ""
        self.given: set[Position] = set()
        self.draft, self.entries = Draft(1, 1), Draft(1, 1)

    def _line(self) -> str:
        if self.at == len(self.lines):
            raise Fault("this file is cut short")
        self.at += 1
        return self.lines[self.at - 1].strip()

    def read(self) -> Draft:
        if self.version < 0:
            raise Fault("a saved file of puzz.link starts with a line 'pzprv3'")
        self.rule_set = rule_set_called(self._line())
        is_variant = self.lines[self.at].startswith("v:")
        self.at += is_variant
        height = int(self._line())
        width = height if self.rule_set == "sudoku" else int(self._line())
        check_sides(height, width)
        self.draft, self.entries = Draft(height, width, states_size=True), Draft(height, width)
        self._read_flags()
        for step in LAYOUTS[self.rule_set].split():
            name, _, words = step.partition(":")
            getattr(self, f"_read_{name}")(*words.split(",") if words else [])
        self._settle()
        if self.entries.cells or self.entries.links or self.entries.borders:
            self.draft.progress = self.entries.board
        return finished(self.draft, self.rule_set, self.params, is_variant)

    def _read_flags(self) -> None:
        flags = {letter: (param, value) for letter, param, value in KINDS[self.rule_set].flags}
        if self.rule_set == "country_road" and self.version > 0:
            letters = [CONFIGS[name] for name in self._line().split(",") if name]
        else:
            letters = [self._line()] if self.lines[self.at].strip() in flags else []
        self.params.update(flags[letter] for letter in letters)

    def _settle(self) -> None:
        """A given part of a ship counts as shaded. A room's number stands in one of its cells."""
        draft, regions = self.draft, self.draft.regions.get("regions", [])
        if self.rule_set == "battleships" and self.entries.cells:
            self.entries.cells |= {cell: SOLID for cell in self.given if draft.cells[cell] != "~"}
        if any(isinstance(part, Regions) and part.code for part in KINDS[self.rule_set].parts):
            for at, (cells, _) in enumerate(regions):
                numbers = [draft.cells.pop(cell) for cell in cells if cell in draft.cells]
                regions[at] = cells, "".join(numbers[:1])

    def _block(self, rows: range, columns: range) -> Iterator[tuple[Position, str]]:
        for row in rows if columns else ():
            words = self._line().split()
            if len(words) != len(columns):
                raise Fault(f"this line has {len(words)} items, but should have {len(columns)}")
            yield from zip(product([row], columns), words, strict=True)
        if not columns:
            self.at += len(rows)

    def _cells(self, before: int = 0, after: int = 0) -> Iterator[tuple[Position, str]]:
        return self._block(
            range(-before, self.draft.height + after), range(-before, self.draft.width + after)
        )

    def _sides(self, has_rim: bool = False) -> Iterator[tuple[Site, str]]:
        height, width, first = self.draft.height, self.draft.width, int(not has_rim)
        for (row, column), word in self._block(range(height), range(first, width + 1 - first)):
            yield (2 * row + 1, 2 * column), word
        for (row, column), word in self._block(range(first, height + 1 - first), range(width)):
            yield (2 * row, 2 * column + 1), word

    def _put(self, cell: Position, word: str, way: str) -> None:
        clue, entry = WORDS[way](_PENCIL_MARKS.sub("", word) or ".") if word != "." else ("", "")
        if clue:
            self.draft.cells[cell] = clue
            if way in GIVING_VALUES and clue != "?":
                self.given.add(cell)
        if entry and cell not in self.given:
            self.entries.cells[cell] = entry

    def _read_cells(self, way: str) -> None:
        for cell, word in self._cells():
            self._put(cell, word, way)

    def _read_corners(self) -> None:
        for (row, column), word in self._cells(after=1):
            if word != ".":
                self.draft.notes[2 * row, 2 * column] = WORDS["number"](word)[0]

    def _read_skip(self) -> None:
        self._line()

    def _read_setting(self, name: str) -> None:
        self.params[name] = int(self._line())

    def _lay_regions(self, walls: set[Edge]) -> None:
        draft = self.draft
        draft.walls = walls
        everywhere = product(range(draft.height), range(draft.width))
        draft.regions["regions"] = [
            (cells, "") for cells in connected_parts(everywhere, {site_between(*e) for e in walls})
        ]

    def _read_walls(self, since_version: str = "0") -> None:
        """Earlier versions number the rooms instead."""
        if self.version < int(since_version):
            self._read_rooms()
        else:
            walls = [cells_touching(site) for site, word in self._sides() if word == "1"]
            self._lay_regions({(one, other) for one, other in walls})

    def _read_rooms(self) -> None:
        self._line()
        room = dict(self._cells())
        pairs = [
            ((r, c), other) for r, c in room for other in ((r, c + 1), (r + 1, c)) if other in room
        ]
        self._lay_regions({(one, other) for one, other in pairs if room[one] != room[other]})

    def _read_lines(self) -> None:
        if self.rule_set == "nurimaze" and not "".join(self.lines[self.at :]).strip():
            return  # they are only a help there, which older files lack
        for site, word in self._sides():
            if word != "0":
                self.entries.links[site] = str(max(0, int(word)))

    def _read_borders(self, has_rim: str = "") -> None:
        for site, word in self._sides(bool(has_rim)):
            if word.endswith("X"):
                self.draft.statements.append(
                    " != ".join(cell_name(*c) for c in cells_touching(site))
                )
            elif word != "0" and "#" not in map(self.draft.cells.get, cells_touching(site)):
                self.entries.borders[site] = str(int(int(word) > 0))

    def _read_loop_sides(self) -> None:
        if self.version:
            list(self._cells())
        self._read_borders("with the rim")

    def _read_marks(self) -> None:
        for site, word in self._sides():
            if word != "0":
                one, other = cells_touching(site)
                self.draft.add_mark(one, other, {"1": "o", "2": "*"}[word])

    def _read_dots(self) -> None:
        for y in range(1, 2 * self.draft.height):
            for x, sign in enumerate(self._line()[: 2 * self.draft.width - 1], 1):
                if sign != ".":
                    self.draft.add_label((y, x), {"1": "o", "2": "*", "X": "#"}[sign])

    def _read_fleet(self) -> None:
        head = self._line()
        pieces = [head, *[self._line() for _ in range(int(head))]] if head.isdigit() else ["", head]
        Fleet().read(Cursor("/" + "/".join(pieces), 0), self.draft, self.params)

    def _framed(
        self, cells: Iterable[tuple[Position, str]], way: str, pictures: Callable[[int], str]
    ) -> None:
        """A picture is chosen by how far outside a number stands."""
        height, width = self.draft.height, self.draft.width
        for (row, column), word in cells:
            sides = {
                "top": -row,
                "bottom": row - height + 1,
                "left": -column,
                "right": column - width + 1,
            }
            outside = [side for side, depth in sides.items() if depth > 0]
            if not outside:
                self._put((row, column), re.sub("^c(?=.)", "", word), way)  # a clue ticked off
            elif len(outside) == 1 and word not in (".", "-", "-2"):
                side, number = outside[0], int(word.removeprefix("c"))
                text = WORDS[way](f"q{number}")[0] if way == "letter" else str(number)
                clues = self.draft.margins.setdefault(pictures(sides[side]), {})
                at = side, column if side in ("top", "bottom") else row
                clues[at] = f"{clues.get(at, '')} {text}".strip()

    def _read_framed(self, way: str, far_sides: str = "0") -> None:
        self._framed(self._cells(1, int(far_sides)), way, lambda _: "board")

    def _read_poles(self) -> None:
        self.draft.margins = {"plus": {}, "minus": {}}
        self._framed(self._cells(2), "pole", lambda depth: "plus" if depth == 2 else "minus")

    def _read_stacks(self) -> None:
        draft, height, width = self.draft, self.draft.height, self.draft.width
        block = self._block(range(-((height + 1) // 2), height), range(-((width + 1) // 2), width))
        self._framed(block, "shade", lambda _: "board")
        draft.is_stacked, clues = True, draft.margins.setdefault("board", {})
        for at in [*product(["top"], range(width)), *product(["left"], range(height))]:
            clues.setdefault(at, "0")

    def _read_totals(self) -> None:
        """Our grid takes in the top row and the left column, which are black."""
        for (row, column), word in list(self._cells(1)):
            numbers = [str(max(0, int(n)) or "") for n in word.replace(".", "0").split(",")]
            across, down = (
                ("", numbers[0])
                if row < 0
                else (numbers[0], "")
                if column < 0
                else [*numbers, ""][:2]
            )
            if word != "." or min(row, column) < 0:
                self.draft.cells[row + 1, column + 1] = (
                    f"{down}\\{across}" if down or across else "#"
                )
        self._read_cells("entry")
        self.entries.cells = {
            (row + 1, column + 1): text for (row, column), text in self.entries.cells.items()
        }
        self.draft.height, self.draft.width = self.draft.height + 1, self.draft.width + 1
