"""What any drawing of a model's board must know of it, be that SVG or another site's."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.model.board import NO_CLUE, Board, Form, Item
from puzzle_dsl.model.figure import IN_PLACE_OF_A_LABEL, Figure
from puzzle_dsl.model.geometry import SIDES, is_cell, margin_at, site_of_cell
from puzzle_dsl.model.label import UNKNOWN, Label

PRINTED_SIGNS = str.maketrans("*/-", "×÷−")
OUTWARD = dict(zip(SIDES, ((-1, 0), (1, 0), (0, -1), (0, 1)), strict=True))  # down and across
CLOCKWISE = ("up", "right", "down", "left")
QUARTERED = "╳"  # with four numbers, this symbol cuts its cell in four


def quarters(label: Label) -> dict[str, str]:
    """The text in each quarter of the label's cell, by heading; nothing if the cell is not cut."""
    texts = [text.strip(UNKNOWN) for text in label.written_numbers()]
    is_cut = label.symbol == QUARTERED and len(texts) == len(CLOCKWISE)
    return dict(zip(CLOCKWISE, texts, strict=True)) if is_cut else {}


class Plan:
    """The clues of a board and of its layers in the order of drawing, and the room for them."""

    def __init__(self, board: Board) -> None:
        self.board, layers = board, {"": board, **board.layers}
        self.is_stacked = any(each.is_stacked for each in layers.values())
        self._layer_of = {x.clue: name for name, each in layers.items() for x in each.items()}
        self._items = {item.clue: item for each in layers.values() for item in each.items()}
        self._items.pop(NO_CLUE, None)
        self.has_points = not all(is_cell(item.site) for item in self.items(Form.LABEL))
        in_place = [figure for figure in board.figures if figure.shape in IN_PLACE_OF_A_LABEL]
        self.replaced = {site_of_cell(figure.cells[0]): figure for figure in in_place}
        self.depths = self._margin_depths()
        self.margins = list(dict.fromkeys(picture for _, picture in self.depths))
        self.walled = self._walled_picture()

    def items(self, form: Form) -> list[Item]:
        """The items of one form, on whatever layer."""
        return [item for _, item in sorted(self._items.items()) if item.form is form]

    def clues(self) -> Iterator[tuple[int, list[Figure], str, Item | None]]:
        """Each clue's number, figures, layer and item. First come the rules', as NO_CLUE."""
        figures: dict[int, list[Figure]] = {NO_CLUE: []}
        for figure, clue in self.board.figures.items():
            figures.setdefault(clue, []).append(figure)
        for clue in sorted({*figures, *self._items}):
            yield clue, figures.get(clue, []), self._layer_of.get(clue, ""), self._items.get(clue)

    def side_of(self, margin: Item) -> str:
        found = margin_at(margin.site, self.board.size)
        assert found is not None
        return found[0]

    def _margin_depths(self) -> dict[tuple[str, str], range]:
        """For a side and a picture: the places that its numbers take, from the grid outward."""
        longest: dict[tuple[str, str], int] = {}
        for margin in self.items(Form.MARGIN):
            key = self.side_of(margin), margin.picture
            longest[key] = max(longest.get(key, 1), len(margin.text().split()))
        depths, used = {}, dict.fromkeys(SIDES, 0)
        for (side, picture), count in longest.items():
            depths[side, picture] = range(used[side], used[side] + count)
            used[side] += count
        return depths

    def _walled_picture(self) -> str:
        """The picture whose regions get thick walls, unless boxes do: at best one of no values."""
        regions = self.items(Form.REGION)
        valued = {region.picture for region in regions if region.text()}
        regions.sort(key=lambda region: region.picture in valued)
        return regions[0].picture if regions and self.board.box is None else ""
