"""A drawing as the clues that the rules in force can read. All else is kept as scenery."""

from __future__ import annotations

import re
from enum import Enum, auto
from itertools import product

from puzzle_dsl.dsl.script import Script
from puzzle_dsl.formats.common.draft import Draft, Edge, edge_between
from puzzle_dsl.interop.common.colours import ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.variants import Cells, names
from puzzle_dsl.interop.penpa import signs
from puzzle_dsl.interop.penpa.sheet import (
    BOTTOM_LEFT,
    CANDIDATES,
    DOWN,
    RIGHT,
    TOP_LEFT,
    TOP_RIGHT,
    Sheet,
    Stroke,
)
from puzzle_dsl.model.geometry import (
    ARROWS,
    Position,
    Site,
    box_for,
    cell_at,
    cell_name,
    cells_touching,
    connected_parts,
    is_cell,
    is_corner,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.in_force import CROSS, PLAIN_HOLE, RUNS
from puzzle_dsl.model.label import Label

_Pen = tuple[str, int]  # a colour and a style
_THIN = (1, 11, 12, 13, 80)
_DOTTED = (12, 13)
# From the middle of a cell to each of its parts, in quarters.
_OFFSETS = ((-1, -1), (-1, 1), (1, -1), (1, 1), (-1, 0), (0, 1), (0, -1), (1, 0))
_VALUE = re.compile(r"[0-9]{1,12}[-+*/]?")
_NUMBERS = re.compile(r"[0-9]{1,9}|\?")
_CALLS = {"thermo": "thermo", "arrows": "arrow"}
_LOOKS = {"1": "white", "8": "white", "2": "black"}
_PARITIES = {"circle": "odd", "square": "even"}


class Origin(Enum):
    SETTER = auto()
    IMPORT = auto()  # Penpa made it from a link of puzz.link, and writes a "?" as a blank
    OURS = auto()
    DRAWING = auto()  # ours, of rules that the library lacks, so nothing in it is a clue


def is_wall(stroke: Stroke) -> bool:
    return stroke.is_unit and stroke.style not in _THIN


class ClueReader:
    def __init__(self, sheet: Sheet, script: Script, draft: Draft, origin: Origin) -> None:
        self.sheet, self.rules, self.draft = sheet, script.clue_rules, draft
        self.origin = origin
        self.in_force = {module.name for module in script.modules}
        self.declared = {name for module in script.modules for name in module.declared}
        self.scenery = Scenery(draft)
        self.values: dict[Position, str] = {}  # that wait for a region
        self.notes: list[str] = []

    def read(self) -> list[str]:
        """Fills the draft. Gives what is written or drawn beside the grid, in words."""
        self._rename_letters()
        sites = self.sheet.sites()
        for site in filter(self.sheet.frame.has, sites):
            self._read_site(site)
        self._read_outside([site for site in sites if not self.sheet.frame.has(site)])
        self._read_empty_lines()
        self._read_walls()
        self._read_lines()
        self._read_paths()
        for cell, text in self.values.items():
            self.scenery.text(
                (cell[0] + 0.5, cell[1] + 0.5), text, look=self._ink(site_of_cell(cell))
            )
        self.scenery.finish()
        return self.notes

    def _has(self, cell: Position) -> bool:
        return self.sheet.frame.has(site_of_cell(cell)) and self.draft.cells.get(cell) != "#"

    def _rename_letters(self) -> None:
        """Where letters are the values, any others stand for the first ones."""
        numbers, known = self.sheet.numbers, self.rules.alphabet.value_of
        letters = sorted({n.text for n in numbers.values() if re.fullmatch("[A-Za-z]", n.text)})
        if "A" in known and not known.keys() >= set(letters):
            own = {letter: chr(ord("A") + at) for at, letter in enumerate(letters)}
            numbers |= {
                site: n._replace(text=own[n.text]) for site, n in numbers.items() if n.text in own
            }
            self.draft.warnings.append(
                f"the letters {''.join(own)} are written {''.join(own.values())} here"
            )

    def _takes(self, site: Site, text: str) -> bool:
        rules, is_number = self.rules, text.isascii() and text.isdigit() and len(text) < 10
        if self.origin == Origin.DRAWING:
            return not text
        if not is_cell(site) and not is_corner(site) and re.sub("[>^v]", "<", text) in rules.edges:
            return all(map(self._has, cells_touching(site)))
        if is_cell(site):
            if text == "#":
                return (
                    not rules.has_number_grid
                    or bool(rules.holes)
                    or self.sheet.surface_at(site) == signs.BLACK
                )
            if text in rules.alphabet.value_of or (
                is_number and (rules.has_number_grid or PLAIN_HOLE in rules.holes)
            ):
                return True
            if re.fullmatch(r"\[[0-9]{1,9}\]", text):
                return CROSS in rules.holes
        label = (
            rules.vocabulary.label(text) if rules.vocabulary else Label([0]) if is_number else None
        )
        return not text or (label is not None and rules.rule_for(site, label) is not None)

    def _read_site(self, site: Site) -> None:
        cell, symbol = cell_at(site), self.sheet.symbols.get(site, (0, ""))
        small = self.sheet.small.get(cell, {}) if is_cell(site) else {}
        if RUNS in self.rules.holes and is_cell(site) and (small or symbol[1] == "kakuro"):
            down, across = (
                next((small[part] for part in parts if small.get(part, "").isdigit()), "").lstrip(
                    "0"
                )
                for parts in ((BOTTOM_LEFT, DOWN), (TOP_RIGHT, RIGHT))
            )
            self.draft.cells[cell] = f"{down}\\{across}" if down or across else "#"
            return
        readings = signs.readings(self.sheet, site)
        if self.origin == Origin.IMPORT and readings == [""] and site in self.sheet.numbers:
            readings = ["o", "?", ""] if "castle_wall" in self.in_force else ["?", ""]
        text = next((each for each in readings if self._takes(site, each)), None)
        if small and not (text or "").startswith("╳"):
            self._read_small(cell, small)
        if text is None:
            self._keep(site)
        elif text and not is_cell(site) and re.sub("[>^v]", "<", text) in self.rules.edges:
            one, other = cells_touching(site)
            dots = signs.symbol_signs(symbol)[:1] if site in self.sheet.numbers else []
            under = [dot for dot in dots if dot != text and dot in self.rules.edges]
            self.draft.marks[one, other] = "".join([*under, text])
        elif text:
            self.draft.add_label(site, text)
        is_framed = site in self.sheet.numbers and not signs.symbol_signs(symbol)
        if text and text.isdigit() and self.rules.has_number_grid and not self.rules.labels:
            self._keep_look(site)
        elif self.origin == Origin.SETTER and text and is_framed:
            self._keep_symbol(site)  # a frame round a clue may change its meaning

    def _read_small(self, cell: Position, small: dict[int, str]) -> None:
        """A region's number is at the top left, though a setter may put a lone one anywhere."""
        part = TOP_LEFT if TOP_LEFT in small or self.origin == Origin.OURS else min(small)
        for own, text in small.items():
            if own == part:
                self.values[cell] = text
            else:
                down, across = _OFFSETS[own]
                self.scenery.text((cell[0] + 0.5 + down / 4, cell[1] + 0.5 + across / 4), text)

    def _keep_look(self, site: Site) -> None:
        """A given may stand in a circle or on a colour that means something of its own."""
        if self.sheet.surface_at(site) or site in self.sheet.symbols:
            del self.sheet.numbers[site]
            self._keep(site)

    def _ink(self, site: Site) -> Look:
        style = number.style if (number := self.sheet.numbers.get(site)) else 0
        return ink_look(self.sheet.number_colours.get(site) or signs.TEXT_COLOURS.get(style))

    def _keep(self, site: Site) -> None:
        sheet = self.sheet
        if surface := sheet.surface_at(site):
            colour = sheet.surface_colours.get(site, "").removeprefix("white")
            colour = colour or signs.SURFACE_COLOURS.get(surface, "grey")
            self.scenery.shade(cell_at(site), colour, Look("", (surface * (colour == "grey"),)))
        if site in sheet.numbers:
            self._keep_number(site)
        self._keep_symbol(site)

    def _keep_number(self, site: Site) -> None:
        sheet, at, look = self.sheet, (site[0] / 2, site[1] / 2), self._ink(site)
        number, text = sheet.numbers[site], signs.number_text(sheet.numbers[site])
        has_arrow = text.endswith(tuple(signs.ARROWS))
        if number.turn or number.mode == CANDIDATES:
            words = text if has_arrow else number.text
            look = look.but("pencilled" * (number.mode == CANDIDATES))
            self.scenery.text(at, words, number.turn, look=look)
        elif has_arrow:
            self.scenery.arrow(at, ARROWS[text[-1]])
            self.scenery.text(at, text[:-1].strip("?"), look=look)
        elif is_cell(site) and sheet.frame.has(site) and site not in sheet.symbols:
            self.values[cell_at(site)] = number.text
        else:
            self.scenery.text(at, number.text, look=look)

    def _keep_symbol(self, site: Site) -> None:
        """A symbol's number is its colour or the way that it faces, so each gets a list."""
        if (symbol := self.sheet.symbols.get(site)) is None:
            return
        (number, name), at = symbol, (site[0] / 2, site[1] / 2)
        form, own, custom = (
            signs.family(name),
            signs.symbol_signs(symbol),
            self.sheet.symbol_colours.get(site),
        )
        colour = custom or _LOOKS.get(str(number), "grey")
        if _PARITIES.get(form) in self.declared and colour == "grey" and is_cell(site):
            self.draft.statements.append(f"{_PARITIES[form]}({cell_name(*cell_at(site))})")
        elif form == "arrow" and own:
            self.scenery.arrow(at, ARROWS[own[0]], Look("", (name, custom)))
        elif form == "inequality" and own:
            self.scenery.text(at, {"^": "∧", "v": "∨"}.get(own[0], own[0]))
        else:
            look = Look("", (name, str(number), custom))
            form = re.sub("[^a-z]", "", form.lower())
            self.scenery.mark(site, colour if form in _PARITIES else "", form, look)

    def _read_outside(self, sites: list[Site]) -> None:
        pictures = list(self.rules.margins)
        self.draft.margins = {picture: {} for picture in pictures}
        self.draft.is_stacked = any(rule.takes_list for rule in self.rules.margins.values())
        for site in sites:
            (row, column), height, width = cell_at(site), self.draft.height, self.draft.width
            depths = {
                "top": -row,
                "bottom": row - height + 1,
                "left": -column,
                "right": column - width + 1,
            }
            sides = [side for side, depth in depths.items() if depth > 0]
            text = self.sheet.numbers[site].text.strip() if site in self.sheet.numbers else ""
            is_clue = _NUMBERS.fullmatch(text) or text in self.rules.alphabet.value_of
            if not (pictures and is_cell(site) and len(sides) == 1 and is_clue):
                self._note(site, text)
            elif text != "?" or self.draft.is_stacked:
                clues = self.draft.margins[self._picture(pictures, sides[0], depths[sides[0]])]
                at = sides[0], column if sides[0] in ("top", "bottom") else row
                if at in clues and not self.draft.is_stacked:
                    self._keep(site)
                else:
                    clues[at] = f"{clues.get(at, '')} {text}".strip()

    def _read_empty_lines(self) -> None:
        """Nobody but us writes a nonogram's 0."""
        if "nonogram" not in self.in_force or self.origin == Origin.OURS:
            return
        draft = self.draft
        clues = next(iter(draft.margins.values()))
        lines = [("top", "bottom", at) for at in range(draft.width)]
        lines += [("left", "right", at) for at in range(draft.height)]
        empty = [(near, at) for near, far, at in lines if not {(near, at), (far, at)} & {*clues}]
        clues |= dict.fromkeys(empty, "0")
        if empty and self.origin == Origin.SETTER:
            draft.warnings.append("a line with no numbers is taken as empty, and not as unknown")

    def _picture(self, pictures: list[str], side: str, depth: int) -> str:
        """Of several, the first is furthest out, unless a sign in the corner says otherwise."""
        near = side in ("top", "left")
        corner = (
            (-depth, -depth)
            if near
            else (self.draft.height + depth - 1, self.draft.width + depth - 1)
        )
        sign = signs.symbol_signs(self.sheet.symbols.get(site_of_cell(corner), (0, "")))
        named = {"+": "plus", "−": "minus"}.get("".join(sign))
        return named if named in pictures else pictures[max(0, len(pictures) - depth)]

    def _note(self, site: Site, text: str) -> None:
        """Stars, ships, poles and words beside the grid are a legend, and no clues."""
        symbol = self.sheet.symbols.get(site, (0, ""))
        is_legend = signs.family(symbol[1]) in ("star", "battleship", "math")
        self.notes += [text, *signs.symbol_signs(symbol)[:1]]
        has_params = self.declared & {"stars", "letters", "fleet", "mines"}
        is_legend = is_legend or (bool(has_params) and site not in self.sheet.symbols)
        if not is_legend or (text and self.origin in (Origin.OURS, Origin.DRAWING)):
            self._keep(site)

    def _read_walls(self) -> None:
        draft, rules = self.draft, self.rules
        pairs = [cells_touching(stroke.middle) for stroke in filter(is_wall, self.sheet.edges)]
        walls = {edge_between(*pair) for pair in pairs if all(map(self._has, pair))}
        cells = filter(self._has, product(range(draft.height), range(draft.width)))
        regions = connected_parts(cells, {site_between(*e) for e in walls})
        pictures = list(rules.regions)
        if self.sheet.cages and "cages" in pictures:
            self._lay(pictures.pop(pictures.index("cages")), self.sheet.cages)
        else:
            for cage in self.sheet.cages:
                self.scenery.cage(cage, self._value_in(cage))
        if "box_height" in self.declared or "samurai" in self.in_force:
            self._read_boxes(regions, walls)
        elif pictures:
            self._lay(pictures[0], regions)
            home = {cell: at for at, own in enumerate(regions) for cell in own}
            draft.walls = {(a, b) for a, b in walls if home[a] == home[b] and rules.reads_walls}
        else:
            self._read_lone_walls(walls)

    def _value_in(self, cells: Cells) -> str:
        return next(
            (signs.plain_value(self.values.pop(c)) for c in sorted(cells) if c in self.values), ""
        )

    def _lay(self, picture: str, regions: list[Cells]) -> None:
        own = self.draft.regions[picture] = []
        for cells in regions:
            texts = [
                signs.plain_value(self.values[cell])
                for cell in sorted(cells)
                if cell in self.values
            ]
            is_valued = (
                self.rules.regions[picture].count > 1
                and texts
                and (_VALUE.fullmatch(texts[0]) or texts[0] == "?")
            )
            own.append(
                (
                    list(filter(self._has, cells)),
                    self._value_in(cells).strip("?") if is_valued else "",
                )
            )

    def _read_boxes(self, regions: list[Cells], walls: set[Edge]) -> None:
        draft, size = self.draft, self.draft.height
        height, width = (max(axis) + 1 for axis in zip(*regions[0], strict=True))
        homes = [{(row // height, column // width) for row, column in cells} for cells in regions]
        is_even = all(len(cells) == size for cells in regions)
        if is_even and height * width == size and all(len(home) == 1 for home in homes):
            draft.box = height, width
            is_unsaid = draft.box != box_for(size) and self.origin != Origin.OURS
            draft.rules += [f"sudoku(box_height={height})"] * is_unsaid
        elif is_even and "sudoku" in draft.rules:
            draft.rules[draft.rules.index("sudoku")] = "jigsaw"
            draft.regions["regions"] = [(cells, "") for cells in regions]
        elif "sudoku" in self.in_force:
            draft.box = box_for(size)
            self._keep_walls(walls)

    def _read_lone_walls(self, walls: set[Edge]) -> None:
        """In a puzzle of lines, an outline round a clue is only its look, or else a blank clue."""
        draft = self.draft
        if self.rules.has_borders:
            draft.borders = {(a[0] + b[0] + 1, a[1] + b[1] + 1): "1" for a, b in walls}
        elif "fillomino" in self.in_force:
            draft.statements += [f"{cell_name(*a)} != {cell_name(*b)}" for a, b in sorted(walls)]
        else:
            cells = filter(self._has, product(range(draft.height), range(draft.width)))
            parts = (
                connected_parts(cells, {site_between(*e) for e in walls})
                if self.rules.has_links
                else []
            )
            lone = [cell for cell, *others in parts if not others and cell not in draft.cells]
            own = {cell for wall in walls if not draft.cells.keys() & set(wall) for cell in wall}
            for cell in lone if self.origin != Origin.IMPORT else []:
                if cell in own and self._takes(site_of_cell(cell), "o0→"):
                    draft.cells[cell] = "o"
            is_look = draft.cells.keys() if self.rules.has_links else set()
            self._keep_walls({wall for wall in walls if not is_look & set(wall)})

    def _keep_walls(self, walls: set[Edge]) -> None:
        for (row, column), (far_row, far_column) in sorted(walls):
            self.scenery.line([((row + far_row + 1) / 2, (column + far_column + 1) / 2)], "black")

    def _read_lines(self) -> None:
        draft, loose = self.draft, []
        for stroke in self.sheet.lines:
            ends = [cell_at(end) for end in stroke[:2] if is_cell(end)]
            if (
                self.rules.has_links
                and stroke.is_unit
                and len(ends) == 2
                and all(map(self._has, ends))
            ):
                draft.links[stroke.middle] = "2" if stroke.style == 30 else "1"
            elif not (self.rules.has_links and len(ends) == 1 and ends[0] in draft.cells):
                loose.append(stroke)
        for site in filter(self.sheet.frame.has, self.sheet.crosses):
            if (self.rules.has_links or self.rules.has_borders) and all(
                map(self._has, cells_touching(site))
            ):
                (draft.links if self.rules.has_links else draft.borders)[site] = "0"
        loose += [
            edge
            for edge in self.sheet.edges
            if (not edge.is_unit and "diagonal" not in self.in_force) or self._is_dotted_wall(edge)
        ]
        for (colour, style), path in _joined(loose):
            self.scenery.line([(y / 2, x / 2) for y, x in path], colour, look=Look("", (style,)))

    def _is_dotted_wall(self, edge: Stroke) -> bool:
        is_inner = edge.is_unit and all(map(self._has, cells_touching(edge.middle)))
        return is_inner and edge.style in _DOTTED and self.origin == Origin.SETTER

    def _read_paths(self) -> None:
        for name, paths in self.sheet.paths.items():
            for path in paths:
                if (
                    _CALLS.get(name) in self.declared
                    and len(path) > 1
                    and all(map(self._has, path))
                ):
                    self.draft.statements.append(f"{_CALLS[name]}({names(path)})")
                    continue
                self.scenery.path(path, "grey", is_arrow=name in ("arrows", "direction"))
                if name == "thermo":
                    self.scenery.mark(site_of_cell(path[0]), "grey", "circle")
        if self.sheet.polygons:
            self.draft.warnings.append(
                "this puzzle has polygons, which are not kept, nor any rule of theirs"
            )


def _joined(strokes: list[Stroke]) -> list[tuple[_Pen, list[Site]]]:
    """Strokes of one colour and style as lines, which end wherever they stop or fork."""
    beside: dict[tuple[_Pen, Site], list[Site]] = {}
    for one, other, style, colour in strokes:
        beside.setdefault(((colour, style), one), []).append(other)
        beside.setdefault(((colour, style), other), []).append(one)
    is_joint = {key: len(others) == 2 for key, others in beside.items()}
    lines = []
    for pen, start in sorted(beside, key=lambda key: (is_joint[key], key)):
        while beside[pen, start]:
            path = [start]
            while beside[pen, path[-1]] and (len(path) == 1 or is_joint[pen, path[-1]]):
                path.append(beside[pen, path[-1]].pop())
                beside[pen, path[-1]].remove(path[-2])
            lines.append((pen, path))
    return lines
