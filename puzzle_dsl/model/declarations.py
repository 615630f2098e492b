"""The names in a solution, and the shapes in which their values are given."""

from math import prod
from typing import Any, Final, final

from puzzle_dsl.model.alphabet import NUMBERS
from puzzle_dsl.model.grid import HOLE

# A value for each declared name: a number or a value's name, or lists of them with None for a hole.
Solution = dict[str, Any]


class Declaration:
    """A name and its variables. `shape` is empty for a lone one, else the array's lengths."""

    def __init__(self, name: str, shape: list[int], variables: list[int]) -> None:
        self.name: Final = name
        self.shape: Final = shape
        self.variables: Final = variables
        self.alphabet = NUMBERS
        self.index_names: list[str] = []  # of an array whose one index is a text or a named value

    def known(self, values: list[Any]) -> list[object]:
        items: list[object] = [None if v == HOLE else values[v] for v in self.variables]
        return [self.alphabet.named(item) for item in items] if self.alphabet.names else items

    def read(self, values: list[Any]) -> object:
        return _nested(self.known(values), self.shape)

    def items_in(self, data: object) -> list[Any] | None:
        """An item for each of `variables`: the opposite of `read`. None if the shape is wrong."""
        return _flat(data, self.shape)

    def describe_shape(self) -> str:
        return f"a list of {' by '.join([str(length) for length in self.shape])} values"


@final
class EdgeDeclaration(Declaration):
    """`links` or `borders`: rows of those that are drawn across, then of those drawn down."""

    def __init__(self, name: str, planes: dict[str, list[int]], variables: list[int]) -> None:
        super().__init__(name, [len(variables)], variables)
        self.planes: Final = planes

    def read(self, values: list[Any]) -> object:
        items, rows = self.known(values), {}
        for name, (height, width) in self.planes.items():
            rows[name] = [items[row * width : (row + 1) * width] for row in range(height)]
            items = items[height * width :]
        return rows

    def items_in(self, data: object) -> list[Any] | None:
        items: list[Any] = []
        for name, shape in self.planes.items():
            own = _flat(data.get(name), shape) if isinstance(data, dict) else None
            if own is None:
                return None
            items += own
        return items

    def describe_shape(self) -> str:
        return " and ".join([f'"{name}", {h} by {w}' for name, (h, w) in self.planes.items()])


def _nested(items: list[object], shape: list[int]) -> object:
    if not shape:
        return items[0]
    for at in range(len(shape) - 1, 0, -1):
        length = shape[at]
        items = [items[i * length : (i + 1) * length] for i in range(prod(shape[:at]))]
    return items


def _flat(data: object, shape: list[int]) -> list[Any] | None:
    items: list[Any] = [data]
    for length in shape:
        if not all(isinstance(item, list) and len(item) == length for item in items):
            return None
        items = [part for item in items for part in item]
    return items
