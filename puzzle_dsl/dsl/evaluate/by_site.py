"""A table with a place for each site of a grid, which is far quicker than a dict of sites."""

from __future__ import annotations

from typing import Final, Generic, TypeVar, final

from puzzle_dsl.model.geometry import Site, Size

T = TypeVar("T")


@final
class BySite(Generic[T]):
    def __init__(self, size: Size) -> None:
        self._rows: Final = 2 * size[0] + 1
        self._columns: Final = 2 * size[1] + 1
        self._inside: list[T | None] = []  # row by row, once it has a value
        self._outside: Final[dict[Site, T]] = {}
        self.values: Final[list[T]] = []  # in the order in which they were put

    def get(self, site: Site) -> T | None:
        y, x = site
        if 0 <= y < self._rows and 0 <= x < self._columns:
            return self._inside[y * self._columns + x] if self._inside else None
        return self._outside.get(site) if self._outside else None

    def put(self, site: Site, value: T) -> None:
        y, x = site
        self.values.append(value)
        if 0 <= y < self._rows and 0 <= x < self._columns:
            self._inside = self._inside or [None] * (self._rows * self._columns)
            self._inside[y * self._columns + x] = value
        else:
            self._outside[site] = value
