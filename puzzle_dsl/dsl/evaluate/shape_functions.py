"""The built-in functions that list where a shape can lie on the grid."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction
from puzzle_dsl.dsl.evaluate.values import Budget, Group, constant, key_of, wrong_value
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position


def _block(geometry: Geometry, top: int, left: int, height: int, width: int) -> Group | None:
    """The cells of a rectangle, or None if it has a hole."""
    items: list[object] = []
    for row in range(top, top + height):
        for column in range(left, left + width):
            items.append(geometry.cells[row][column])
    block = Group(items)
    return None if block.has_optional else block


def _windows(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    height, width = [constant(argument, "a window's side") for argument in arguments]
    if min(height, width) < 1:
        raise Fault("a window's sides are 1 or more")
    found: list[object] = []
    for top in range(geometry.grid.height - height + 1):
        for left in range(geometry.grid.width - width + 1):
            budget.spend(height * width)
            if (block := _block(geometry, top, left, height, width)) is not None:
                found.append(block)
    return Group(found)


def _rectangles(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    grid, (row, column) = geometry.grid, geometry.locate(arguments[0])
    is_any = len(arguments) == 1 or arguments[1] is None or isinstance(arguments[1], str)
    size = 0 if is_any else constant(arguments[1], "a rectangle's number of cells")
    if is_any:
        shapes = [(h, w) for h in range(1, grid.height + 1) for w in range(1, grid.width + 1)]
    else:
        shapes = [(h, size // h) for h in range(1, min(size, grid.height) + 1) if size % h == 0]
    budget.spend(len(shapes) // 4)
    counts = [
        len(_starts(row, h, grid.height)) * len(_starts(column, w, grid.width)) for h, w in shapes
    ]
    if not geometry.rectangles:
        budget.foresee(sum([counts[i] * (1 + h * w // 4) for i, (h, w) in enumerate(shapes)]))
    budget.spend(sum(counts))
    found: list[object] = []
    for height, width in shapes:
        for top in _starts(row, height, grid.height):
            for left in _starts(column, width, grid.width):
                key = (top, left, height, width)
                if key not in geometry.rectangles:
                    budget.spend(height * width // 4)
                    geometry.rectangles[key] = _block(geometry, top, left, height, width)
                if (block := geometry.rectangles[key]) is not None:
                    found.append(block)
    return Group(found)


def _starts(inside: int, length: int, room: int) -> range:
    """Where a stretch of this length may start, so that it covers a place and stays in the room."""
    return range(max(0, inside - length + 1), min(inside, room - length) + 1)


def _orientations(drawing: object) -> list[list[Position]]:
    """Each way to turn or mirror a shape, as sorted cells of which the first is (0, 0)."""
    if not isinstance(drawing, str) or "x" not in drawing or drawing.strip("x./"):
        raise Fault('a shape is rows of x and . with / between them, as in "xxx/x.."')
    rows = drawing.split("/")
    cells = [(r, c) for r, row in enumerate(rows) for c, sign in enumerate(row) if sign == "x"]
    found: list[list[Position]] = []
    for turn in range(8):
        cells = sorted([(c, r) if turn % 2 else (-r, c) for r, c in cells])
        moved = [(r - cells[0][0], c - cells[0][1]) for r, c in cells]
        if moved not in found:
            found.append(moved)
    return found


def _placements(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    room = {geometry.locate(cell) for cell in budget.flattened(arguments[1:])}
    budget.spend(16 * len(arguments[0]) if isinstance(arguments[0], str) else 0)
    shapes = geometry.orientations.get(arguments[0]) if isinstance(arguments[0], str) else None
    if shapes is None:
        shapes = _orientations(arguments[0])
        geometry.orientations[str(arguments[0])] = shapes
    budget.spend(len(room) * len(shapes) * len(shapes[0]))
    found: list[object] = []
    width = geometry.grid.width
    numbers = {row * width + column for row, column in room}  # quicker to ask than pairs are
    for row, column in sorted(room):
        for shape in shapes:
            cell = row * width + column
            if all(0 <= column + c < width and cell + r * width + c in numbers for r, c in shape):
                found.append(geometry.group([(row + r, column + c) for r, c in shape], ""))
    return Group(found)


def _containing(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    lists = arguments[0]
    if not isinstance(lists, Group):
        raise wrong_value("containing takes a list of lists first", lists)
    if lists.holders is None:
        holders: dict[object, list[object]] = {}
        for each in budget.items(lists):
            for item in dict.fromkeys([key_of(item, budget) for item in budget.items(each)]):
                holders.setdefault(item, []).append(each)
        lists.holders = holders
    found = lists.holders.get(key_of(arguments[1], budget), [])
    budget.spend(len(found) >> 4)
    return Group(found)


SHAPES: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(_windows, "windows(h, w) | Each block of that shape with no hole, in reading order."),
    BuiltIn(
        _rectangles,
        "rectangles(c) | Each rectangle that has `c`.",
        "rectangles(c, n) | The same, but only those of `n` cells.",
    ),
    BuiltIn(
        _placements,
        'placements("xxx/x..", cells) | Each way to lay the shape on those cells, turned or '
        "mirrored.",
    ),
    BuiltIn(
        _containing,
        "containing(lists, item) | Those of the lists that have the item. A cell counts by its "
        "place.",
    ),
]
