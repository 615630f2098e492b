"""The grid as the compiler sees it: the value that stands for each place."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.by_site import BySite
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    Budget,
    Group,
    LazyList,
    Maybe,
    Spot,
    as_place,
    is_cell_variable,
    key_of,
    wrong_value,
)
from puzzle_dsl.model.domain import Domain, interval
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    NUMBERED,
    Position,
    Site,
    box_of,
    cell_at,
    cell_name,
    ends_of,
    is_cell,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.grid import HOLE, NO_VALUE, Grid
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.rules import Rules
from puzzle_dsl.model.terms import Variable


@final
class Shape:
    """What is known of a puzzle's pictures before its rules are run."""

    def __init__(
        self, height: int, width: int, holes: frozenset[Position], is_stated: bool
    ) -> None:
        self.height: Final = height
        self.width: Final = width
        self.holes: Final = holes
        self.is_stated: Final = is_stated  # by `size`, rather than only drawn
        # These are filled only for rules that ask about them.
        self.labels: dict[Site, Label] = {}
        self.regions: list[tuple[str, list[Position]]] = []  # each with its name
        self.walls: set[Site] = set()  # that are drawn inside a region
        self.of_layers: dict[str, Shape] = {}  # for those that have pictures

    def of_layer(self, name: str) -> Shape:
        """A layer's shape. It has its own clues, and its own regions if it has any."""
        shape = self.of_layers.get(name) or Shape(self.height, self.width, self.holes, True)
        if not shape.regions:
            shape.regions, shape.walls = self.regions, self.walls
        return shape

    def grid_of(self, domain: Domain, variable_at: Callable[[int, int], int]) -> Grid:
        rows = [
            [HOLE if self._is_hole(r, c) else variable_at(r, c) for c in range(self.width)]
            for r in range(self.height)
        ]
        return Grid(rows, domain)

    def _is_hole(self, row: int, column: int) -> bool:
        return len(self.holes) > 0 and (row, column) in self.holes

    def grid_of_places(self) -> Grid:
        return self.grid_of(interval(1, 0), lambda row, column: NO_VALUE)


@final
class Geometry:
    """The values for the places of one layer. It shares all but its cells with its `base`."""

    def __init__(
        self, grid: Grid, rules: Rules, shape: Shape, layer: str = "", base: Geometry | None = None
    ) -> None:
        self.layer: Final = layer
        self._layers: Final[dict[int, str]] = {} if base is None else base._layers  # by variable
        self.grid: Final = grid
        self.rules: Final = rules
        self.shape: Final = shape
        self._spots: Final[BySite[Spot]] = BySite(grid.size) if base is None else base._spots
        self.cells: Final[list[list[object]]] = [
            [self._cell_item(index, (r, c)) for c, index in enumerate(row)]
            for r, row in enumerate(grid.variables)
        ]
        # Those that have been listed, by top, left, height and width. None if one has a hole.
        self.rectangles: Final[dict[tuple[int, int, int, int], Group | None]] = {}
        self.orientations: Final[dict[str, list[list[Position]]]] = {}  # of shapes, by drawing
        self.links: Final[BySite[Variable]] = BySite(grid.size) if base is None else base.links
        self.borders: Final[BySite[Variable]] = BySite(grid.size) if base is None else base.borders
        self.regions: Final = [self.group(cells, name) for name, cells in shape.regions]
        rules.region_names.update([each.name for each in self.regions])
        self.region_at: Final[BySite[Group]] = BySite(grid.size)
        self.region_numbers: Final[BySite[int]] = BySite(grid.size)
        for at, (name, cells) in enumerate(shape.regions):
            region = as_place(self.regions[at].items, name)
            for cell in cells:
                self.region_numbers.put(site_of_cell(cell), at + 1)
                self.region_at.put(site_of_cell(cell), region)
        self.labels: Final[BySite[Label]] = BySite(grid.size)
        for site, label in shape.labels.items():
            self.labels.put(site, label)
        # A list that is a node of a graph stands there as a number that no other node can be.
        self._site_of_list: Final[dict[object, Site]] = {}
        self._list_at: Final[dict[Site, Group]] = {}
        self.node_names: Final[dict[Site, str]] = {}

    def _cell_item(self, index: int, cell: Position) -> object:
        if index == HOLE:
            return HOLE_ITEM
        spot = self.spot(site_of_cell(cell))
        if index == NO_VALUE:
            return spot
        variable = Variable(index, self.grid.domain)
        variable.place = spot
        if self.layer:
            self._layers[index] = self.layer
        return variable

    def spot(self, site: Site) -> Spot:
        spot = self._spots.get(site)
        if spot is None:
            spot = Spot(site)
            self._spots.put(site, spot)
        return spot

    def at(self, site: Site) -> object:
        """The cell at a site, or else the spot. A node that is only a number is that number."""
        y, x = site
        if y == NUMBERED:
            return self._list_at[site] if x > limits.NUMBER else x
        if y & x & 1 and self.grid.has(y >> 1, x >> 1):
            return self.cells[y >> 1][x >> 1]
        return self.spot(site)

    def on_grid(self, y: int, x: int) -> object:
        """The cell or the spot at a site, or None for a place that touches no cell."""
        grid = self.grid
        if y & x & 1:
            return self.cells[y >> 1][x >> 1] if grid.has(y >> 1, x >> 1) else None
        top, left, bottom, right = y - 1 >> 1, x - 1 >> 1, y >> 1, x >> 1
        if grid.has(top, left) or grid.has(top, right):
            return self.spot((y, x))
        return self.spot((y, x)) if grid.has(bottom, left) or grid.has(bottom, right) else None

    def named_after(self, site: Site, items: list[object], start_of_name: str) -> Group:
        """A list whose name ends in that of the site, which is written out only if it is asked."""
        group = Group(items, start_of_name)
        group.named_after = self.spot(site)
        return group

    def group(self, positions: list[Position], name: str) -> Group:
        name = f"{name} of {self.layer}" if name and self.layer else name
        return Group([self.cells[r][c] for r, c in positions if self.grid.has(r, c)], name)

    def _site_if_any(self, place: object) -> Site | None:
        if isinstance(place, Variable) and place.place is None:
            return self.rules.sites[place.index] if place.index < len(self.rules.sites) else None
        spot = place.place if isinstance(place, Variable) else place
        return spot.site if isinstance(spot, Spot) else None

    def site_of(self, place: object) -> Site:
        spot = place.place if isinstance(place, Variable) else place
        if isinstance(spot, Spot):
            return spot.site
        site = self._site_if_any(place)
        if site is None:
            raise wrong_value("a cell of the grid belongs here", place)
        return site

    def is_node(self, item: object) -> bool:
        is_number = isinstance(item, int) and not isinstance(item, bool)
        return is_number or isinstance(item, Spot) or is_cell_variable(item)

    def layer_of(self, value: object, budget: Budget) -> str | None:
        """The layer of the first cell in a value, or None if it has no cell. "" is the grid."""
        if isinstance(value, Variable):
            return None if value.place is None else self._layers.get(value.index, "")
        if isinstance(value, Maybe):
            return self.layer_of(value.value, budget)
        if isinstance(value, Group):
            for item in value.items:
                budget.spend(1)
                if (layer := self.layer_of(item, budget)) is not None:
                    return layer
        return None

    def own(self, value: object, budget: Budget) -> object:
        """The value, with this layer's cell in the place of each cell."""
        if isinstance(value, Maybe):
            own = self.own(value.value, budget)
            return value if own is value.value else Maybe(value.present, own)
        if isinstance(value, LazyList):
            listed = Group(budget.items(value))
            own = self.own(listed, budget)
            return value if own is listed else own
        if isinstance(value, Group):
            budget.spend(len(value.items))
            items = [self.own(item, budget) for item in value.items]
            if all(item is value.items[at] for at, item in enumerate(items)):
                return value
            group = Group(items, value.name, value.has_holes)
            group.first_index, group.is_tuple = value.first_index, value.is_tuple
            group.is_place = value.is_place
            return group
        is_cell_or_spot = is_cell_variable(value) or isinstance(value, Spot)
        return self.at(self.site_of(value)) if is_cell_or_spot else value

    def node_site(self, node: object, budget: Budget) -> Site:
        if isinstance(node, Group):
            key = key_of(node, budget)
            if key not in self._site_of_list:
                name = self._as_text(node, budget)
                site = self._site_of_list[key] = NUMBERED, limits.NUMBER + 1 + len(self._list_at)
                self._list_at[site], self.node_names[site] = node, name
            return self._site_of_list[key]
        if not self.is_node(node):
            wanted = "a node is a cell, a corner, a number or a tuple of those"
            raise wrong_value(wanted, node)
        return (NUMBERED, int(node)) if isinstance(node, int) else self.site_of(node)

    def _as_text(self, node: object, budget: Budget) -> str:
        if isinstance(node, Group):
            return f"({budget.joined([self._as_text(part, budget) for part in node.items], ', ')})"
        if isinstance(node, (int, str)):
            return str(node)
        return site_name(self.node_site(node, budget))

    def ends_of_edge(self, item: object) -> tuple[Site, Site] | None:
        """The sites that a link or a border joins, or None for any other item."""
        site = self._site_if_any(item) if isinstance(item, Variable) else None
        if site is None or is_cell(site):
            return None
        return ends_of(site, self.links.get(site) is item)

    def edges(self, kind: str) -> BySite[Variable]:
        edges = self.links if kind == "links" else self.borders
        if not edges.values and not any(each.name == kind for each in self.rules.declarations):
            raise Fault(
                f"there are no {kind}: add a line such as '{kind} of 0..1'", code=ErrorCode.NO_GRID
            )
        return edges

    def cell(self, row: int, column: int) -> object:
        if self.grid.has(row, column):
            return self.cells[row][column]
        grid, name = self.grid, cell_name(row, column)
        if row < 0 or column < 0:
            raise Fault(f"there is no {name}: rows and columns count from 1")
        if row >= grid.height:
            raise Fault(f"there is no {name}: the grid has {plural(grid.height, 'row')}")
        if column >= grid.width:
            raise Fault(f"there is no {name}: the grid has {plural(grid.width, 'column')}")
        raise Fault(f"{name} is a hole in the grid")

    def as_rows(self) -> Group:
        """The value of `grid`, or of a layer's name. Its holes keep their indexes."""
        rows: list[object] = [Group(row, f"row {r + 1}", True) for r, row in enumerate(self.cells)]
        return Group(rows, f"the layer {self.layer}" if self.layer else "the grid")

    def locate(self, cell: object) -> Position:
        site = self.site_of(cell)
        if is_cell(site):
            return cell_at(site)
        raise wrong_value("a cell of the grid belongs here", cell)

    def box_number(self, cell: Position) -> int | None:
        rules = self.rules
        base_box = None if rules.grid is None else rules.grid.box
        box = self.grid.box or base_box or rules.foreseen_box
        if box is None:
            if not rules.is_sealed:
                rules.was_box_missed = True
            return None
        row, column = box_of(cell, box)
        return 1 + row * (self.grid.width // box[1]) + column


# What works out a built-in name that speaks of the grid. A value is given no arguments.
GridFunction = Callable[[Geometry, list[object], Budget], object]
