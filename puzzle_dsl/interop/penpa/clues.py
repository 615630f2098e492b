"""A drawing as the clues that the rules in force can read. All else is kept as scenery."""

from __future__ import annotations

import re
from enum import Enum, auto

from puzzle_dsl.drawing.plan import QUARTERED
from puzzle_dsl.drawing.text.spelling import HOLE
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common.variants import ON_PENPA, Cells, names
from puzzle_dsl.interop.penpa import notation
from puzzle_dsl.interop.penpa.drawing import Drawing
from puzzle_dsl.interop.penpa.genres import BOXED, GENRES, IRREGULAR, Habit, declares, has_habit
from puzzle_dsl.interop.penpa.leftovers import Leftovers
from puzzle_dsl.interop.penpa.readings import PLAIN_SIGNS, readings
from puzzle_dsl.model import geometry
from puzzle_dsl.model.board import LESS, Form, Item
from puzzle_dsl.model.geometry import Site, cell_at, cells_touching, is_cell, site_of_cell
from puzzle_dsl.model.in_force import CROSS, PLAIN_HOLE, RUNS, InForce
from puzzle_dsl.model.label import NO_LABEL, UNKNOWN, Label

_NUMBER = re.compile("[0-9]{1,9}")
_REGION_VALUE = re.compile(r"([0-9]{1,12})([-+*/]?)")
_INEQUALITIES = ("<", ">", "^", "v")
_LEGEND = ("star", "battleship", "math")  # these symbols are no clues beside the grid
_CAGES = ON_PENPA["killercages"].rule  # the picture


class Origin(Enum):
    """Who made a drawing."""

    SETTER = auto()
    IMPORT = auto()  # Penpa made it from a URL of puzz.link, and writes a "?" as a blank
    OURS = auto()
    DRAWING = auto()  # ours, of rules that the library lacks, so nothing in it is a clue


class DrawingReader:
    """Puts a drawing's clues on a puzzle's board, and the rest among its statements."""

    def __init__(self, drawing: Drawing, rules: InForce, puzzle: Imported, origin: Origin) -> None:
        self.drawing, self.rules, self.forms = drawing, rules, rules.forms[""]
        self.puzzle, self.board, self.origin = puzzle, puzzle.board, origin
        self.leftovers = Leftovers(puzzle, drawing)
        self.legend: list[str] = []

    def read(self) -> list[str]:
        """Fill the puzzle. Return the texts and the signs that stand beside the grid."""
        self.puzzle.has_inequalities = LESS in self.forms.marks
        self._rename_letters()
        sites, frame = self.drawing.sites(), self.drawing.frame
        for site in filter(frame.has, sites):
            if not self._read_totals(site):
                self._read_site(site)
        self._read_outside([site for site in sites if not frame.has(site)])
        if self._has_habit(Habit.OMITS_ZERO) and self.origin != Origin.OURS:
            self._add_empty_lines()
        self._read_walls()
        self._read_lines()
        self._read_paths()
        self.leftovers.finish()
        return self.legend

    def _has_habit(self, habit: Habit) -> bool:
        return has_habit(self.rules.names(), habit)

    def _rename_letters(self) -> None:
        """Where letters are the values, let any others stand for the first ones."""
        writings, known = self.drawing.writings, self.forms.alphabet.value_of
        letters = sorted({x.text for x in writings.values() if re.fullmatch("[A-Za-z]", x.text)})
        if "A" in known and not known.keys() >= set(letters):
            own = {letter: chr(ord("A") + at) for at, letter in enumerate(letters)}
            writings |= {s: x._replace(text=own.get(x.text, x.text)) for s, x in writings.items()}
            old, new = "".join(own), "".join(own.values())
            self.puzzle.warnings.append(f"the letters {old} are written {new} here")

    def _read_totals(self, site: Site) -> bool:
        """Read a cell as a hole with the totals of its runs. False if it is no such cell."""
        small, symbol = self.drawing.small.get(site, {}), self.drawing.symbol_at(site)
        is_cut = is_cell(site) and (small or symbol.name == notation.CUT_IN_TWO.name)
        if RUNS not in self.forms.holes or not is_cut:
            return False
        self.board.holes.add(cell_at(site))
        for heading, parts in notation.TOTALS.items():
            totals = [int(small[part]) for part in parts if small.get(part, "").isdecimal()]
            if totals and totals[0]:
                self.board.add(Item.total(cell_at(site), heading, totals[0]))
        return True

    def _read_site(self, site: Site) -> None:
        drawing, forms = self.drawing, self.forms
        spellings, is_written = readings(drawing, site), site in drawing.writings
        if self.origin == Origin.IMPORT and spellings == [""] and is_written:
            is_white = self._has_habit(Habit.IMPORTS_WHITE_AS_BLANK)
            spellings = ["o", UNKNOWN, ""] if is_white else [UNKNOWN, ""]
        is_dark = drawing.surfaces.get(site) in notation.DARK
        totals = [each for each in spellings if _NUMBER.fullmatch(each)]
        text: str | None
        if CROSS in forms.holes and is_dark and totals:
            text = CROSS
            self.board.add(Item.total(cell_at(site), "", int(totals[0])))
        else:
            text = next((each for each in spellings if not each or self._take(site, each)), None)
        if site in drawing.small and not (text or "").startswith(QUARTERED):
            # A region's number is at the top left, though a setter may put a lone one anywhere.
            part = notation.TOP_LEFT if self.origin == Origin.OURS else min(drawing.small[site])
            self.leftovers.keep_small(site, part)
        is_framed = is_written and not drawing.symbol_at(site).signs()
        if text is None:
            self._keep(site)
        elif text.isdigit() and forms.has_number_grid and not forms.labels:
            # A given may stand in a circle or on a colour that means something of its own.
            self.leftovers.keep_surface(site)
            self._read_symbol(site)
        elif self.origin == Origin.SETTER and text and is_framed:
            self._read_symbol(site)  # a frame round a clue may change its meaning

    def _take(self, site: Site, text: str) -> bool:
        """Put what the text spells on the board. False if the rules cannot read it there."""
        forms, pair = self.forms, cells_touching(site)
        if self.origin == Origin.DRAWING:
            return False
        if text == HOLE and is_cell(site):
            is_black = self.drawing.surfaces.get(site) == notation.BLACK
            if is_hole := not forms.has_number_grid or bool(forms.holes) or is_black:
                self.board.holes.add(cell_at(site))
            return is_hole
        if len(pair) == 2 and (LESS if text in _INEQUALITIES else text) in forms.marks:
            return self.board.is_between_cells(site) and self._take_mark(site, text)
        if label := self._label(site, text):
            self.board.put(site, label)
            # Whatever Penpa shows there, a picture makes a hole or a cell of it by its label.
            if is_cell(site) and label.is_plain_number() and PLAIN_HOLE in forms.holes:
                self.board.holes.add(cell_at(site))
            elif is_cell(site):
                self.board.holes.discard(cell_at(site))
        return label is not None

    def _take_mark(self, site: Site, text: str) -> bool:
        first, second = cells_touching(site)
        mark = Item.mark(first, second, text)
        if text in _INEQUALITIES:
            mark = Item.mark(*((first, second) if text in "<^" else (second, first)), LESS)
            if mark.label.heading != geometry.ARROWS[text]:  # it points at no cell
                return False
        signs = self.drawing.symbol_at(site).signs() if site in self.drawing.writings else []
        if signs and signs[0] != text and signs[0] in self.forms.marks:  # a letter on a dot
            self.board.add(Item.mark(first, second, signs[0]))
        self.board.add(mark)
        return True

    def _label(self, site: Site, text: str) -> Label | None:
        """The given or the clue that a text spells, if the rules can read it at this site."""
        forms, number = self.forms, Label([int(text)]) if _NUMBER.fullmatch(text) else None
        if is_cell(site) and text in forms.alphabet.value_of:
            return Label([], text)
        if is_cell(site) and number and (forms.has_number_grid or PLAIN_HOLE in forms.holes):
            return number
        label = forms.vocabulary.label(text) if forms.vocabulary else number
        return label if label and forms.reads(site, label) else None

    def _keep(self, site: Site) -> None:
        self.leftovers.keep_surface(site)
        if site in self.drawing.writings:
            self.leftovers.keep_writing(site)
        self._read_symbol(site)

    def _read_symbol(self, site: Site) -> None:
        """Read a symbol that is no label: as the call of a variant's rule, or else as scenery."""
        if symbol := self.drawing.symbols.get(site):
            is_grey = is_cell(site) and self.leftovers.fill_of(site) == "grey"
            if not (is_grey and self._call(symbol.family(), [cell_at(site)])):
                self.leftovers.keep_symbol(site)

    def _call(self, tool: str, cells: Cells) -> bool:
        """State the rule that one of Penpa's tools draws. False if that is not in force."""
        if tool not in ON_PENPA or not declares(self.rules, ON_PENPA[tool].rule):
            return False
        self.puzzle.statements.append(f"{ON_PENPA[tool].rule}({names(cells)})")
        return True

    def _read_outside(self, sites: list[Site]) -> None:
        board, forms = self.board, self.forms
        board.margins, board.is_stacked = list(forms.margins), forms.is_stacked
        margins: dict[tuple[str, str, int], list[str]] = {}
        for site in sites:
            (row, column), writing = cell_at(site), self.drawing.writings.get(site)
            text = writing.text.strip() if writing else ""
            if site in self.drawing.small:
                self.leftovers.keep_small(site)
            margin = geometry.margin_at(site, board.size)
            is_in_line = is_cell(site) and (0 <= row < board.height or 0 <= column < board.width)
            is_clue = _NUMBER.fullmatch(text) or text in (UNKNOWN, *forms.alphabet.value_of)
            if not (forms.margins and margin and is_in_line and is_clue):
                self._add_to_legend(site, text)
            elif text != UNKNOWN or board.is_stacked:
                depth = max(-row, -column, row - board.height + 1, column - board.width + 1)
                texts = margins.setdefault((self._picture(margin[0], depth), *margin), [])
                if texts and not board.is_stacked:
                    self._keep(site)
                else:
                    texts.append(text)
        for (picture, side, index), texts in margins.items():
            if any(text in forms.alphabet.value_of for text in texts):
                label = Label([], " ".join(texts))
            else:
                label = Label([None if text == UNKNOWN else int(text) for text in texts])
            board.add_margin(picture, side, index, label)

    def _picture(self, side: str, depth: int) -> str:
        """The picture of a margin. The first is furthest out, unless a corner says otherwise."""
        (height, width), pictures = self.board.size, self.forms.margins
        near, far = (-depth, -depth), (height + depth - 1, width + depth - 1)
        named = self._picture_shown(site_of_cell(near if side in ("top", "left") else far))
        return named or pictures[max(0, len(pictures) - depth)]

    def _picture_shown(self, site: Site) -> str:
        """The picture of margins that is called after the value whose symbol stands here, or ""."""
        alphabet, signs = self.forms.alphabet, self.drawing.symbol_at(site).signs()
        shown = [name for value, name in alphabet.names.items() if alphabet.show(value) in signs]
        return next((name for name in shown if name in self.forms.margins), "")

    def _add_to_legend(self, site: Site, text: str) -> None:
        """Note what stands beside the grid. Unless it can tell a param or a margin, keep it too."""
        symbol = self.drawing.symbol_at(site)
        self.legend += [text, *symbol.signs()[:1]]
        if site in self.drawing.symbols:
            is_legend = symbol.family() in _LEGEND or bool(self._picture_shown(site))
        else:
            is_legend = any(declares(self.rules, genre.param) for genre in GENRES.values())
        if not is_legend or (text and self.origin in (Origin.OURS, Origin.DRAWING)):
            self._keep(site)

    def _add_empty_lines(self) -> None:
        board, picture = self.board, self.forms.margins[0]
        empty = [
            site
            for ends in (("top", "bottom"), ("left", "right"))
            for site, far in zip(*(geometry.margin_sites(x, board.size) for x in ends), strict=True)
            if not board.at(site, Form.MARGIN, picture) + board.at(far, Form.MARGIN, picture)
        ]
        for site in empty:
            board.put(site, Label([0]), Form.MARGIN, picture)
        if empty and self.origin == Origin.SETTER:
            warning = "a line with no numbers is taken as empty, and not as unknown"
            self.puzzle.warnings.append(warning)

    def _read_walls(self) -> None:
        board, cages, pictures = self.board, self.drawing.cages, list(self.forms.regions)
        walls = set(filter(board.is_between_cells, (x.middle() for x in self.drawing.walls)))
        regions = geometry.connected_parts(board.cells(), walls)
        if cages and _CAGES in pictures:
            pictures.remove(_CAGES)
            self._add_regions(_CAGES, cages)
        else:
            for cage in cages:
                self.leftovers.cage(cage, self._claim_text(cage))
        if declares(self.rules, "box_height") or self._has_habit(Habit.DRAWS_BOXES):
            self._read_boxes(regions, walls)
        elif pictures:
            self._add_regions(pictures[0], regions)
            if self.forms.reads_walls:
                for site in walls.difference(geometry.walls_between(regions, list(walls))):
                    board.put(site, NO_LABEL, Form.WALL)
        elif self.forms.has_borders:
            for site in walls:
                board.put(site, Label([1]), Form.BORDER)
        elif self._has_habit(Habit.WALLS_PART_VALUES):
            pairs = sorted(map(cells_touching, walls))
            self.puzzle.statements += [f"{names([a])} != {names([b])}" for a, b in pairs]
        else:
            self.leftovers.keep_walls(self._unexplained(walls, regions))

    def _claim_text(self, cells: Cells, form: str = "(?s).*") -> str:
        """The first text that waits in these cells, as in 12*; or "" if it is not of this form."""
        waiting = self.leftovers.waiting
        site = min((site for site in map(site_of_cell, cells) if site in waiting), default=(0, 0))
        text = waiting.get(site, "").replace(" ", "").translate(PLAIN_SIGNS)
        if not re.fullmatch(form, text):
            return ""
        waiting.pop(site, None)
        return text

    def _add_regions(self, picture: str, regions: list[Cells]) -> None:
        for cells in regions:
            label = NO_LABEL
            if self.forms.regions[picture]:
                text = self._claim_text(cells, rf"{_REGION_VALUE.pattern}|\?")
                if value := _REGION_VALUE.fullmatch(text):
                    label = Label([int(value[1])], value[2])
            if own := set(filter(self.board.has, cells)):
                self.board.add(Item.region(picture, own, label))

    def _read_boxes(self, regions: list[Cells], walls: set[Site]) -> None:
        board, size, uses = self.board, self.board.height, self.puzzle.uses
        height, width = (max(axis) + 1 for axis in zip(*regions[0], strict=True))
        is_even = all(len(cells) == size for cells in regions)
        is_usual = regions == geometry.boxes(board.cells(), (height, width))
        if is_even and height * width == size and is_usual:
            board.box = height, width
            if board.box != geometry.box_for(size) and self.origin != Origin.OURS:
                uses.append(f"{BOXED}(box_height={height})")
        elif is_even and BOXED in uses:
            uses[uses.index(BOXED)] = IRREGULAR
            for cells in regions:
                board.add(Item.region("regions", cells))
        elif BOXED in self.rules.names():
            board.box = geometry.box_for(size)
            self.leftovers.keep_walls(walls)

    def _is_taken(self, cell: geometry.Position) -> bool:
        return cell in self.board.holes or bool(self.board.at(site_of_cell(cell)))

    def _unexplained(self, walls: set[Site], regions: list[Cells]) -> set[Site]:
        """The walls that outline no clue. In a puzzle of lines, a bare outline is a white clue."""
        if not self.forms.has_links:
            return walls
        bare = [pair for pair in map(cells_touching, walls) if not any(map(self._is_taken, pair))]
        lone = {cells[0] for cells in regions if len(cells) == 1}
        for site in map(site_of_cell, lone.intersection(cell for pair in bare for cell in pair)):
            if self.origin != Origin.IMPORT and self._label(site, "o0→"):
                self._take(site, "o")
        return {wall for wall in walls if not any(map(self._is_taken, cells_touching(wall)))}

    def _read_lines(self) -> None:
        board, forms, loose = self.board, self.forms, []
        for stroke in self.drawing.lines:
            ends = [cell_at(end) for end in stroke[:2] if is_cell(end)]
            if forms.has_links and stroke.is_unit() and ends and all(map(board.has, ends)):
                count = 2 if stroke.style == notation.DOUBLE else 1
                board.put(stroke.middle(), Label([count]), Form.LINK)
            elif not (forms.has_links and len(ends) == 1 and self._is_taken(ends[0])):
                loose.append(stroke)
        if forms.has_links or forms.has_borders:
            for site in filter(board.is_between_cells, self.drawing.crosses):
                board.put(site, Label([0]), Form.LINK if forms.has_links else Form.BORDER)
        for edge in self.drawing.edges:
            if edge.is_unit():
                is_dotted = edge.style in notation.DOTTED and self.origin == Origin.SETTER
                if is_dotted and board.is_between_cells(edge.middle()):
                    loose.append(edge)
            elif not self._has_habit(Habit.DRAWS_DIAGONALS):
                loose.append(edge)
        self.leftovers.keep_strokes(loose)

    def _read_paths(self) -> None:
        for tool, paths in self.drawing.paths.items():
            for path in paths:
                is_on_grid = len(path) > 1 and all(map(self.board.has, path))
                if not (is_on_grid and self._call(tool, path)):
                    self.leftovers.path(path, "grey", is_arrow=tool in ("arrows", "direction"))
                    if tool == "thermo":
                        self.leftovers.mark(site_of_cell(path[0]), "grey", "circle")
        if self.drawing.has_polygons:
            warning = "this puzzle has polygons, which are not kept, nor any rule of theirs"
            self.puzzle.warnings.append(warning)
