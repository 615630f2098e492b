"""The compiled statements of a puzzle, which other puzzles of its size may share."""

from __future__ import annotations

from typing import Any, final

from puzzle_dsl.model.calls import Call
from puzzle_dsl.model.clues import Clue, Requirement
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.declarations import Declaration
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, Site, cell_at, is_cell, site_of_cell
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.in_force import InForce
from puzzle_dsl.model.layer import Layer
from puzzle_dsl.model.objective import Objective
from puzzle_dsl.model.outputs import Output
from puzzle_dsl.model.place import Notice

# For each `rules` statement that has been reached, with its text: the file that has it.
Prose = dict[tuple[object, str], object]


@final
class Rules:
    """What a file's statements compile to at one size, before any picture is looked at."""

    def __init__(self) -> None:
        self.is_sealed = False  # other puzzles may share them, so no clue may change them
        self.was_box_missed = False  # a rule has asked for a cell's box while there was none
        self.foreseen_box: tuple[int, int] | None = None  # that a later statement lays
        self.grid: Grid | None = None
        self.declarations: list[Declaration] = []
        self.grid_declaration: Declaration | None = None
        self.layers: dict[str, Layer] = {}
        self.layer = ""  # in a view from `on_layer`, the one that stands as the grid
        self.links: dict[Site, int] = {}  # the variables
        self.borders: dict[Site, int] = {}
        self.hidden: list[int] = []
        self.reads_cell_clues = False  # then one clue's presence changes what others mean
        self.reads_regions = False  # likewise for a region's
        self.region_names: set[str] = set()  # as the subjects of requirements
        self.walls: set[Site] = set()  # that are drawn inside a region, if they ask for them
        self.names: list[str] = []  # of the declared variables
        self.sites: list[Site | None] = []  # of the same; None for one off the grid
        self.cell_of: dict[int, Position] = {}  # by variable, for those on cells
        self.declaration_of: list[Declaration] = []  # by variable
        self.domains: list[Domain] = []
        self.definitions: list[Constraint] = []
        self.requirements: list[Requirement] = []
        self.statements: list[Clue] = []  # the constraints that the puzzle's own text lists
        self.constraints: list[Constraint] = []  # those of the three lists above
        self.calls: list[Call] = []  # that the puzzle's own text makes
        self.hints: list[Constraint] = []  # they need not hold, but most likely do
        self.objective: Objective | None = None
        self.outputs: dict[str, Output] = {}
        self.prepared: dict[str, Any] = {}  # what a back end keeps between puzzles
        self.has_walls = False  # an answer then has one between every two values that differ
        self.figures: list[Figure] = []  # but not those of the statements
        self.notices: list[Notice] = []
        self.prose: Prose = {}
        self.in_force: InForce | None = None
        self.used_files: dict[str, bytes] = {}  # the user's, by real path

    def add_variable(self, name: str, domain: Domain, site: Site | None) -> int:
        variable = len(self.names)
        self.names.append(name)
        self.domains.append(domain)
        self.sites.append(site)
        if site is not None and is_cell(site):
            self.cell_of[variable] = cell_at(site)
        return variable

    def add_declaration(self, declaration: Declaration) -> None:
        """Add the declaration of all the variables that have been added since the last one."""
        self.declarations.append(declaration)
        self.declaration_of.extend([declaration] * (len(self.names) - len(self.declaration_of)))

    def site_of(self, variable: int) -> tuple[str, Site] | None:
        """The layer and the site of a variable; None for one off the grid. The grid is ""."""
        site = self.sites[variable]
        if site is not None:
            return "", site
        layer = None if self.layer else self.layers.get(self.declaration_of[variable].name)
        return None if layer is None else (layer.name, site_of_cell(layer.cell_of[variable]))

    def shown_layers(self) -> list[Layer]:
        return [layer for layer in self.layers.values() if not layer.is_hidden]

    def on_layer(self, layer: Layer) -> Rules:
        rules = Rules()
        rules.layer, rules.has_walls, rules.in_force = layer.name, layer.has_walls, self.in_force
        rules.grid, rules.grid_declaration = layer.grid, layer.declaration
        rules.declarations.append(layer.declaration)
        rules.declaration_of.extend(self.declaration_of)
        for variable, name in enumerate(self.names):
            cell = layer.cell_of.get(variable)
            rules.add_variable(
                name, self.domains[variable], None if cell is None else site_of_cell(cell)
            )
        return rules

    def has_edges(self) -> bool:
        return len(self.links) + len(self.borders) > 0

    def has_numbers_only(self) -> bool:
        """Whether the grid's solution is a number in each cell, with nothing between them."""
        declaration = self.grid_declaration
        is_numeric = declaration is not None and not declaration.alphabet.names
        return is_numeric and not self.has_edges()

    def stating(self, statements: list[Clue]) -> Rules:
        """A copy of the rules with only some of their statements."""
        return self if len(statements) == len(self.statements) else self.varied(statements, [])

    def varied(self, statements: list[Clue], more: list[Requirement]) -> Rules:
        """A copy to solve with: it has these statements, more requirements and no objective."""
        from copy import copy  # here, to keep start-up short

        rules = copy(self)  # all else is shared, as nothing changes rules that have been made
        rules.objective, rules.hints, rules.prepared = None, [], {}
        rules.requirements, rules.statements = self.requirements + more, list(statements)
        rules.constraints = list(self.definitions)
        for requirement in rules.requirements + [r for s in statements for r in s.requirements]:
            rules.constraints.extend(requirement.constraints)
        return rules
