"""Which clues must come and go together, for a puzzle to look symmetric."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.model.board import Item
from puzzle_dsl.model.geometry import Site, Size

# Where a site goes, given the bottom right corner.
SYMMETRIES: dict[str, Callable[[int, int, int, int], Site]] = {
    "none": lambda y, x, bottom, right: (y, x),
    "rotational": lambda y, x, bottom, right: (bottom - y, right - x),
    "quarter": lambda y, x, bottom, right: (x, bottom - y),
    "mirror": lambda y, x, bottom, right: (y, right - x),
    "flip": lambda y, x, bottom, right: (bottom - y, x),
    "diagonal": lambda y, x, bottom, right: (x, y),
}
NEED_A_SQUARE = ("quarter", "diagonal")


def orbit_of(item: Item, size: Size, symmetry: str) -> object:
    """What is the same for all items that the symmetry turns into each other."""
    images = [item.site]
    for _ in range(3):
        images.append(SYMMETRIES[symmetry](*images[-1], 2 * size[0], 2 * size[1]))
    return item.form, item.picture, item.value is None, min(images)
