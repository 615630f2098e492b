"""A draft of a variant Sudoku, filled in rule by rule. Several readers share it."""

from __future__ import annotations

from collections.abc import Iterable

from puzzle_dsl.drawing.draft import Draft, box_for
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.model.grid import Position, cell_name

Cells = list[Position]


def names(cells: Iterable[Position]) -> str:
    return ", ".join(cell_name(*cell) for cell in cells)


def listed(cells: Iterable[Position]) -> str:
    return f"[{names(cells)}]"


def usual_boxes(size: int) -> list[Cells]:
    """The rows, if the size is prime."""
    height, width = box_for(size)
    return [
        [(top + row, left + column) for row in range(height) for column in range(width)]
        for top in range(0, size, height)
        for left in range(0, size, width)
    ]


class Variant:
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
        if not 0 <= index < self.size or clues.setdefault((side, index), str(value)) != str(value):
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
