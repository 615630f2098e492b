"""A draft of a variant Sudoku, filled in rule by rule. Several readers share it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.prose import unapplied_rule
from puzzle_dsl.interop.common.variants import Cells, listed, names
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position, box_for, cell_name


def usual_boxes(size: int) -> list[Cells]:
    """The rows, if the size is prime."""
    height, width = box_for(size)
    return [
        [(top + row, left + column) for row in range(height) for column in range(width)]
        for top in range(0, size, height)
        for left in range(0, size, width)
    ]


def lines_in(rows: range, columns: range) -> list[Cells]:
    across = [[(row, column) for column in columns] for row in rows]
    return across + [[(row, column) for row in rows] for column in columns]


def answer_in_rows(items: Sequence[object], height: int, width: int) -> Board | None:
    """From an item for each cell. Whatever is no number stands for a cell that is not checked."""
    answer = Draft(height, width)
    for at, text in enumerate(map(str, items)):
        if text.isascii() and text.isdigit() and len(text) < 9:
            answer.cells[divmod(at, width)] = text
    return (
        answer.board
        if len(items) == height * width and set(answer.cells.values()) - {"0"}
        else None
    )


def dot_rule(kind: str, a: str, b: str, value: int) -> str:
    if kind == "ratio":
        return f"{a} == {value} * {b} or {b} == {value} * {a}"
    return f"{a} + {b} == {value}" if kind == "sum" else f"abs({a} - {b}) == {value}"


class ImportedSudoku:
    def __init__(self, size: int) -> None:
        self.size = size
        self.draft = Draft(size, size)
        self.regions: list[Cells] = []
        self._caged: set[Position] = set()

    def lay_regions(self, regions: list[Cells]) -> None:
        """This comes first, as it gives the puzzle's kind."""
        for cells in regions:
            if len(cells) != self.size:
                has = f"has {len(cells)} cells, but a row has {self.size}"
                raise Fault(f"the region of {cell_name(*cells[0])} {has}")
        self.regions = sorted(map(sorted, regions))
        if self.regions == usual_boxes(self.size) and box_for(self.size)[0] > 1:
            self.draft.box = box_for(self.size)
            self.use("sudoku")
        elif self.regions in ([], usual_boxes(self.size)):
            self.use("latin")
        else:
            self.draft.regions["regions"] = [(cells, "") for cells in self.regions]
            self.use("jigsaw")

    def lay_any_grid(self, width: int, values: range, groups: list[Cells]) -> None:
        """In place of `lay_regions`, where the grid is no Latin square.

        No group repeats a value.
        """
        draft = self.draft
        draft.width, draft.states_size = width, True
        draft.preamble = f"grid of {values[0]}..{values[-1]}"
        lines = lines_in(range(draft.height), range(width))
        if all(line in groups for line in lines):
            draft.preamble += "\nfor line in rows + columns: distinct(line)"
            groups = [cells for cells in groups if cells not in lines]
        for cells in groups:
            self.state(f"distinct({names(cells)})")

    def add_regions(self, regions: list[Cells]) -> None:
        """After `lay_any_grid`. They may be of any size."""
        if regions:
            self.regions = sorted(map(sorted, regions))
            self.draft.regions["regions"] = [(cells, "") for cells in self.regions]
            self.define("clue region regions (region): distinct(region)")

    def define(self, text: str) -> None:
        """A rule that the library lacks."""
        if text not in self.draft.preamble:
            self.draft.preamble = f"{self.draft.preamble}\n{text}".strip()

    def warn_of_prose(self) -> None:
        """Once all rules have been stated."""
        draft = self.draft
        applied = "\n".join([*draft.rules, draft.preamble, *draft.statements])
        draft.warnings += filter(None, [unapplied_rule(draft.prose, applied)])

    def use(self, rule_set: str) -> None:
        if rule_set not in self.draft.rules:
            self.draft.rules.append(rule_set)

    def state(self, statement: str) -> None:
        self.draft.statements.append(statement)

    def call(self, rule_set: str, rule: str, *arguments: object) -> None:
        self.use(rule_set)
        self.state(f"{rule}({', '.join(map(str, arguments))})")

    def cage(self, cells: Cells, total: int) -> None:
        """A total of 0 is none."""
        if self._caged.isdisjoint(cells) and len(set(cells)) == len(cells):
            self.use("cages")
            self._caged.update(cells)
            self.draft.regions.setdefault("cages", []).append((cells, str(total or "")))
        else:  # a picture has one label for each cell
            self.state(
                f"distinct({names(cells)})" + f" and sum({names(cells)}) == {total}" * bool(total)
            )

    def diagonal(self, is_rising: bool) -> None:
        line = f"diagonals[{1 + is_rising}]"
        self.state(f'distinct({line}) and draw("shade", {line})')

    def disjoint_groups(self) -> None:
        if self.draft.box is not None and "sudoku" in self.draft.rules:
            self.use("disjoint-groups")
            return
        for same_place in zip(*self.regions, strict=True):
            self.state(f"distinct({names(same_place)})  # disjoint groups")

    def margin(self, rule_set: str, side: str, index: int, value: int) -> None:
        self.use(rule_set)
        clues = self.draft.margins.setdefault(rule_set, {})
        count = self.draft.width if side in ("top", "bottom") else self.draft.height
        if not 0 <= index < count or clues.setdefault((side, index), str(value)) != str(value):
            raise ValueError

    def region_sum(self, line: Cells) -> None:
        """The line is cut where it leaves a region. Cells that are in none do not count."""
        region_of = {cell: index for index, cells in enumerate(self.regions) for cell in cells}
        is_loop = len(line) > 2 and line[0] == line[-1]
        pieces: list[Cells] = []
        for cell in filter(region_of.__contains__, line):
            if not pieces or region_of[cell] != region_of[pieces[-1][-1]]:
                pieces.append([])
            pieces[-1].append(cell)
        if is_loop and len(pieces) > 1 and line[0] in region_of:
            last = pieces.pop()
            pieces[0] = last + pieces[0][1:]
        if pieces:
            self.call("region-sum", "region_sum", *map(listed, pieces))

    def state_dot(self, kind: str, one: Position, other: Position, value: int) -> None:
        """One for which there is no mark."""
        a, b = cell_name(*one), cell_name(*other)
        note = {"ratio": f"1:{value}", "sum": f"+{value}"}.get(kind, value)
        self.state(f'({dot_rule(kind, a, b, value)}) and draw("note", [{a}, {b}], "{note}")')

    def forbid(self, dots: list[tuple[str, int]], spared: Iterable[Iterable[Position]]) -> None:
        """No two neighbours but the spared ones are as these dots would have them."""
        name = f"dotted_{len(self.draft.statements) + 1}"
        rules = " or ".join(dot_rule(kind, "a", "b", value) for kind, value in dots)
        self.state(f"let {name} = [{', '.join(map(listed, spared))}]")
        is_spared = f"any(is_among(a, pair) and is_among(b, pair) for pair in {name})"
        self.state(f"for a, b in moves(0, 1): {is_spared} or not ({rules})")

    def use_marks(self, all_white: bool, all_black: bool, all_xv: bool) -> None:
        """Once all dots, Xs and Vs are drawn. The flags say which are all there."""
        marks = set("".join(self.draft.marks.values()))
        if all_black or marks & {"o", "*"}:
            settings = {(True, False): "(all_black=false)", (False, True): "(all_white=false)"}
            usual = "" if all_white else "(negative=false)"
            self.use("kropki" + settings.get((all_white, all_black), usual))
        elif all_white:
            self.use("non-consecutive")
        if all_xv or marks & {"X", "V"}:
            self.use("xv" if all_xv else "xv(negative=false)")
