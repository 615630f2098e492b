"""A variant Sudoku that a reader builds up rule by rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.prose import unapplied_rule
from puzzle_dsl.interop.common.rule_texts import MARK_OF, Dot, dot_rule
from puzzle_dsl.interop.common.variants import OF_RULE, Cells, Variant, listed, names
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.calls import call_text
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    all_boxes,
    box_for,
    cell_name,
    margin_at,
    margin_sites,
    region_numbers,
    site_of_cell,
)
from puzzle_dsl.model.label import NO_LABEL, Label


def unknown_rule(name: str, noun: str = "rule") -> Fault:
    consequence = "and without it the answer would differ"
    return Fault(f"the {noun} {quoted(name)} is not known here, {consequence}")


def usual_boxes(size: int) -> list[Cells]:
    """The boxes of a Sudoku of this size, which are its rows if the size is prime."""
    return all_boxes((size, size), box_for(size))


def lines_in(rows: range, columns: range) -> list[Cells]:
    """The rows of a rectangle, and then its columns."""
    across = [[(row, column) for column in columns] for row in rows]
    return across + [[(row, column) for row in rows] for column in columns]


def cells_by_label(labels: Iterable[object], width: int) -> list[Cells]:
    """Group the cells, given a label for each in reading order. None stands for no group."""
    groups: dict[object, Cells] = {}
    for at, label in enumerate(labels):
        if label is not None:
            groups.setdefault(label, []).append(divmod(at, width))
    return list(groups.values())


def numbers_in_rows(entries: Sequence[object], height: int, width: int) -> dict[Position, int]:
    """The numbers of an answer that has an entry for each cell. Any other has none."""
    numbers = {
        divmod(at, width): int(text)
        for at, text in enumerate(map(str, entries))
        if text.isascii() and text.isdigit() and len(text) < 9
    }
    return numbers if len(entries) == height * width and any(numbers.values()) else {}


class ImportedSudoku(Imported):
    """A variant Sudoku that is being read. Its grid is laid first, as that gives its kind."""

    def __init__(self, height: int, width: int) -> None:
        super().__init__(Board(height, width))
        self.regions: list[Cells] = []  # the boxes, or what stands in their place
        self._caged: set[Position] = set()

    def lay_latin_square(self, regions: list[Cells]) -> None:
        """Lay a Sudoku, a jigsaw or a plain Latin square. Each region is as large as a row."""
        size = self.board.height
        for cells in regions:
            if len(cells) != size:
                has = f"has {len(cells)} cells, but a row has {size}"
                raise Fault(f"the region of {cell_name(*cells[0])} {has}")
        self.regions, usual = sorted(map(sorted, regions)), usual_boxes(size)
        if self.regions == usual and box_for(size)[0] > 1:
            self.lay_sudoku(usual)
        elif self.regions in ([], usual):
            self.use("latin")
        else:
            self._draw_regions()
            self.use("jigsaw")

    def lay_sudoku(self, boxes: list[Cells]) -> None:
        """Lay a Sudoku, given its usual boxes."""
        self.regions, self.board.box = boxes, box_for(self.board.height)
        self.use("sudoku")

    def lay_grid(self, values: range, lines: list[Cells], regions: list[Cells]) -> None:
        """Lay any grid in which these lines and regions repeat no value."""
        height, width = self.board.size
        all_lines = lines_in(range(height), range(width))
        has_all_lines = all(line in lines for line in all_lines)
        if has_all_lines and height == width and values == range(1, height + 1):
            if all(len(cells) == height for cells in regions):
                self.lay_latin_square(regions)
                return
            self.lay_latin_square([])
        else:
            self.states_size = True
            self.define(f"grid of {values[0]}..{values[-1]}")
            if has_all_lines:
                self.define("for line in rows + columns: distinct(line)")
                lines = [line for line in lines if line not in all_lines]
            self.statements += [f"distinct({names(line)})" for line in lines]
        if regions:
            self.regions = sorted(map(sorted, regions))
            self._draw_regions()
            self.define("clue region regions (region): distinct(region)")

    def _draw_regions(self) -> None:
        for cells in self.regions:
            self.board.add(Item.region("regions", cells))

    def filled(self, numbers: dict[Position, int]) -> Board | None:
        """A board of this size with only these numbers; None if there are none."""
        board = Board(*self.board.size)
        for cell, number in numbers.items():
            board.put(site_of_cell(cell), Label([number]))
        return board if numbers else None

    def give(self, cell: Position, number: int) -> None:
        self.board.put(site_of_cell(cell), Label([number]))

    def define(self, text: str) -> None:
        """Put a declaration or a rule above the pictures, once."""
        if text not in self.preamble:
            self.preamble = f"{self.preamble}\n{text}".strip()

    def use(self, rule_set: str) -> None:
        if rule_set not in self.uses:
            self.uses.append(rule_set)

    def state(self, *truths: str) -> None:
        """Add one statement, which says that all of these hold."""
        self.statements.append(" and ".join(truths))

    def call(self, rule: str, *arguments: object) -> None:
        """State a call of a library rule, whose arguments are plain data."""
        self.use(OF_RULE[rule].rule_set)
        self.state(call_text(rule, arguments))

    def switch_on(self, variant: Variant) -> None:
        """Apply a variant that holds all over the grid."""
        height, width = self.board.size
        if variant.rule_set == "diagonal" and height != width:
            self.add_shaded_group(diagonal(variant, height, width))
        elif variant.rule_set == "diagonal":
            line = "diagonals[2]" if variant.rule == "rising" else "diagonals[1]"
            self.state(f"distinct({line})", f'draw("shade", {line})')
        elif variant.rule_set == "disjoint-groups" and "sudoku" not in self.uses:
            for same_place in zip(*self.regions, strict=True):
                self.state(f"distinct({names(same_place)})  # disjoint groups")
        else:
            self.use(variant.rule_set)

    def add_shaded_group(self, cells: Cells) -> None:
        self.state(f"distinct({names(cells)})", f'draw("shade", {listed(cells)})')

    def add_cage(self, cells: Cells, total: int = 0) -> None:
        """Add a cage without repeats. A total of 0 is none."""
        if self._caged.isdisjoint(cells) and len(set(cells)) == len(cells):
            self.use("cages")
            self._caged.update(cells)
            self.board.add(Item.region("cages", cells, Label([total]) if total else NO_LABEL))
        elif total:  # a picture has room for only one cage in a cell
            self.state(f"distinct({names(cells)})", f"sum({names(cells)}) == {total}")
        else:
            self.state(f"distinct({names(cells)})")

    def add_margin(self, variant: Variant, site: Site, number: int) -> None:
        """Add a clue outside. Raises ValueError if the site is in no margin or has another."""
        board, label = self.board, Label([number])
        margin = margin_at(site, board.size)
        is_in_margin = margin is not None and site in margin_sites(margin[0], board.size)
        earlier = board.label_at(site, Form.MARGIN, variant.rule_set)
        if not is_in_margin or earlier not in (None, label):
            raise ValueError
        self.use(variant.rule_set)
        board.put(site, label, Form.MARGIN, variant.rule_set)

    def add_arrow(self, circle: Cells, line: Cells) -> None:
        if len(circle) == 1:
            self.call("arrow", *circle, *line)
        else:
            self.call("pill_arrow", circle, *line)

    def add_region_sum(self, line: Cells) -> None:
        """Add a line that is cut where it leaves a region. Cells in no region do not count."""
        region_of = region_numbers(self.regions)
        counted = [cell for cell in line if cell in region_of]
        pieces = [list(piece) for _, piece in groupby(counted, region_of.get)]
        is_loop = len(line) > 2 and line[0] == line[-1]
        if is_loop and len(pieces) > 1 and line[0] in region_of:
            last = pieces.pop()
            pieces[0] = last + pieces[0][1:]
        if pieces:
            self.call("region_sum", *pieces)

    def add_dot(self, dot: Dot) -> None:
        """Draw the dot's mark, or state its rule if the library has no mark for it."""
        if mark := MARK_OF.get((dot.relation, dot.number)):
            self.board.add(Item.mark(*dot.pair, mark))
            return
        rule = dot_rule(dot.relation, dot.number, *[cell_name(*cell) for cell in dot.pair])
        note = {"ratio": "1:", "sum": "+"}.get(dot.relation, "") + str(dot.number)
        self.state(f"({rule})", call_text("draw", ["note", list(dot.pair), note]))

    def forbid(self, dots: list[tuple[str, int]], spared: Iterable[Iterable[Position]]) -> None:
        """State that no neighbours, except the spared pairs, have these relations and numbers."""
        name = f"dotted_{len(self.statements) + 1}"
        rules = " or ".join(dot_rule(relation, number, "a", "b") for relation, number in dots)
        self.state(f"let {name} = [{', '.join(map(listed, spared))}]")
        is_spared = f"any(is_among(a, pair) and is_among(b, pair) for pair in {name})"
        self.state(f"for a, b in moves(0, 1): {is_spared} or not ({rules})")

    def use_marks(self, all_white: bool, all_black: bool, all_xv: bool) -> None:
        """Use the rules of the marks that have been drawn. The flags say which are all shown."""
        rule_sets = {OF_RULE[mark.label.symbol].rule_set for mark in self.board.items(Form.MARK)}
        if all_black:
            self.use("kropki" if all_white else "kropki(all_white=false)")
        elif "kropki" in rule_sets:
            self.use("kropki(all_black=false)" if all_white else "kropki(negative=false)")
        elif all_white:
            self.use("non-consecutive")
        if all_xv or "xv" in rule_sets:
            self.use("xv" if all_xv else "xv(negative=false)")

    def warn_of_prose(self) -> None:
        """Warn if the prose says more than the rules that have been stated so far."""
        applied = "\n".join([*self.uses, self.preamble, *self.statements])
        if warning := unapplied_rule(self.prose, applied):
            self.warnings.append(warning)


def diagonal(variant: Variant, height: int, width: int) -> Cells:
    """The rising or the falling diagonal, from a top corner as far as the grid goes."""
    steps = range(min(height, width))
    return [(at, width - 1 - at if variant.rule == "rising" else at) for at in steps]
