"""Declaring variables: the grid, links, borders, arrays and hidden ones."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.dsl.evaluate.alphabets import alphabet_in, name_values, names_of_indexes
from puzzle_dsl.dsl.evaluate.geometry import Geometry, Shape
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.scope import Scope
from puzzle_dsl.dsl.evaluate.statements import Statements
from puzzle_dsl.dsl.evaluate.values import HOLE_ITEM, Group, Spot, constant, key_of, wrong_value
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.declarations import Declaration, EdgeDeclaration
from puzzle_dsl.model.domain import FALSE, Domain, domain_of, interval
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Site,
    cell_name,
    heading_to,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.grid import HOLE, Grid
from puzzle_dsl.model.terms import Variable

GRID_KINDS: Final = ("grid", "links", "borders")

State = tuple[tuple[int, int, int, int, int], list[Requirement], object, Group]


class Variables(Statements):
    """The part of the interpreter that declares variables."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.pending: Final[list[Node]] = []  # declarations that are being worked out
        self.hints: Final[list[Requirement]] = []  # what `likely` was given
        # Where hidden variables go: those of a clue belong to its puzzle, not to the rules.
        self.domains = program.rules.domains
        self.hidden = program.rules.hidden
        if program.shape is not None:
            self.budget.limit += limits.STEPS_A_CELL * program.shape.height * program.shape.width

    def among_places(self, node: Node, module: Module) -> object:
        """The value of an expression while the cells are only places."""
        raise NotImplementedError

    def enter(self, statement: Node) -> None:
        if statement in self.pending:
            raise Fault("this is defined in terms of itself", statement.place)
        self.pending.append(statement)

    def domain_from(self, value: object, node: Node) -> Domain:
        try:
            if isinstance(value, Group) and any(isinstance(item, str) for item in value.items):
                raise Fault(
                    "a variable's values cannot be texts; name them, as in 'values cat, dog'"
                )
            if not isinstance(value, Domain):
                value = domain_of([constant(item, "a value") for item in self.budget.items(value)])
            if value.size == 0:
                raise Fault("there are no values in this range")
        except Fault as fault:
            raise fault.passing(node.place) from None
        return value

    def check_room(self, count: int) -> None:
        if len(self.program.rules.names) + len(self.hidden) + count > limits.VARIABLES:
            raise Fault(f"this makes more than the limit of {limits.VARIABLES:,} variables")
        self.budget.spend(count + len(self.program.rules.declarations) // 64)

    def refuse_taken(self, name: str) -> None:
        rules = self.program.rules
        if name in rules.outputs or any(each.name == name for each in rules.declarations):
            raise Fault(f"a solution already has something called {quoted(name)}")

    def reserve(self, name: str, count: int) -> None:
        self.check_room(count)
        self.refuse_taken(name)
        if self.hidden:
            raise Fault(f"{quoted(name)} cannot be declared in terms of a hidden variable")

    def new_hidden(self, domain: Domain) -> Variable:
        self.effects += 1
        self.hidden_count += 1
        self.hidden.append(len(self.domains))
        self.domains.append(domain)
        return Variable(self.hidden[-1], domain)

    def drop_hidden(self, variable: Variable) -> None:
        """Take back a hidden variable that no constraint uses."""
        self.domains[variable.index] = FALSE
        if variable.index in self.hidden:
            self.hidden.remove(variable.index)

    def state(self) -> State:
        """The state of the run, for `recover` to go back to."""
        counts = self.depth, self.conditions, len(self.calls), len(self.pending), len(self.hidden)
        return counts, self.required, self.guard, self.subject

    def recover(self, state: State) -> None:
        """Go on from an earlier state, after a fault has cut a block short."""
        counts, self.required, self.guard, self.subject = state
        self.depth, self.conditions, calls, pending, hidden = counts
        for variable in self.hidden[hidden:]:
            self.domains[variable] = FALSE
        del self.calls[calls:], self.pending[pending:], self.hidden[hidden:]

    def declare_in_block(self, statement: Node, scope: Scope) -> None:
        for name, value in self.variables_of(statement, scope):
            self.define(name, value, scope)

    def variables_of(self, statement: Node, scope: Scope) -> list[tuple[Node, object]]:
        """Make the variables of a `var` or a `hidden var`. Return each name with its value."""
        rules, values = self.program.rules, statement.children[-1]
        is_hidden, given = statement.kind == "hidden", self.evaluate(values, scope)
        is_empty = isinstance(given, Domain) and given.size == 0  # so may the arrays be
        domain = FALSE if is_empty else self.domain_from(given, values)
        found: list[tuple[Node, object]] = []
        for declared in statement.children[:-1]:
            name = declared.children[0].text
            try:
                indexes = [self._index_set(node, scope) for node in declared.children[1:]]
                lengths, count = _lengths(name, indexes)
                if is_empty and count > 0:
                    self.domain_from(given, values)
                if is_hidden:
                    self.check_room(count)
                else:
                    self.reserve(name, count)
                first = len(self.domains)
                array = self._array(name, [], indexes, domain, is_hidden)
                found.append((declared.children[0], array))
            except Fault as fault:
                raise fault.passing(declared.place) from None
            if is_hidden and scope.module.is_library:
                continue
            alphabet = alphabet_in(values, scope.module)
            name_values([array], alphabet)
            if not is_hidden:
                declaration = Declaration(name, lengths, list(range(first, first + count)))
                declaration.alphabet = alphabet
                if len(indexes) == 1 and not isinstance(indexes[0], int):
                    keys, index = self.budget.items(indexes[0]), declared.children[1]
                    declaration.index_names = names_of_indexes(keys, index, scope.module)
                rules.add_declaration(declaration)
        return found

    def _index_set(self, node: Node, scope: Scope) -> object:
        """A length or a list of indexes. Those of a text are its letters, each once."""
        value = self.evaluate(node, scope)
        return (
            Group(list(dict.fromkeys(self.budget.items(value))))
            if isinstance(value, str)
            else value
        )

    def _array(
        self, name: str, chosen: list[str], indexes: list[object], domain: Domain, is_hidden: bool
    ) -> object:
        self.budget.spend(1)
        if is_hidden and not indexes:
            return self.new_hidden(domain)
        label = f"{name}[{self.budget.joined(chosen, ', ')}]" if chosen else name
        if not indexes:
            return Variable(self.program.rules.add_variable(label, domain, None), domain)
        index = indexes[0]
        if not isinstance(index, (Group, Domain)):
            index = interval(1, constant(index, ""))
        keys, rest = self.budget.items(index), indexes[1:]
        texts = ["" if is_hidden else self._key_as_text(key) for key in keys]
        parts = [self._array(name, [*chosen, text], rest, domain, is_hidden) for text in texts]
        array = Group(parts, name if is_hidden else label)
        if isinstance(index, Domain) and len(index.spans) == 1:
            array.first_index = index.low
        elif not isinstance(indexes[0], int):
            array.by_key, array.keys = self._by_key(name, keys, parts), keys
        return array

    def _by_key(self, name: str, keys: list[object], parts: list[object]) -> dict[object, object]:
        """An array's parts by their keys: by place, unless that confuses two layers' cells."""
        for by_place in (True, False):
            found = {key_of(key, self.budget, by_place): parts[at] for at, key in enumerate(keys)}
            if len(found) == len(keys):
                return found
        raise Fault(f"the list of indexes of {quoted(name)} has an item twice")

    def _key_as_text(self, key: object) -> str:
        if isinstance(key, Group):
            return self.budget.joined([self._key_as_text(item) for item in key.items], ", ")
        if isinstance(key, Variable) and key.index < len(self.program.rules.names):
            return self.program.rules.names[key.index]
        if not isinstance(key, (int, str, Spot)):
            raise wrong_value("an index is a fixed place or value", key)
        return site_name(key.site) if isinstance(key, Spot) else str(key)

    def geometry(self) -> Geometry:
        if self.program.geometry is None:
            self.declare_grid()
        if self.program.geometry is None and self.program.layer_statements:
            self.lay_places()
        if self.program.geometry is None:
            advice = "add a line such as 'use sudoku', 'use latin' or 'grid of 1..9'"
            raise Fault(f"there is no grid: {advice}", code=ErrorCode.NO_GRID)
        return self.program.geometry

    def declare_grid(self) -> None:
        """Lay the grid, the links and the borders, unless that has been done."""
        if self.program.has_only_places:
            self.lay_places()
            return
        if self.program.geometry is not None:
            return
        for kind in GRID_KINDS:
            for module in self.program.modules:
                for statement in module.statements:
                    if statement.kind == kind and not (kind == "grid" and module.layer):
                        try:
                            self._lay(statement, module)
                        except Fault as fault:
                            raise fault.passing(statement.place).passing(module.entry) from None

    def _lay(self, statement: Node, module: Module) -> None:
        node, kind, rules = statement.children[0], statement.kind, self.program.rules
        self.enter(statement)
        domain = self.domain_from(self.among_places(node, module), node)
        self.pending.pop()
        for earlier in rules.declarations:
            is_laid = isinstance(earlier, EdgeDeclaration) or earlier is rules.grid_declaration
            if is_laid and earlier.name == kind:
                last = max([HOLE, *earlier.variables])
                known = domain if last == HOLE else rules.domains[last]
                if known.spans != domain.spans:
                    these = "the grid is" if kind == "grid" else f"the {kind} are"
                    raise Fault(f"{these} of {domain} here, but of {known} in another rule")
                return
        if kind == "grid":
            self._lay_grid(domain)
        else:
            self._lay_edges(kind, domain)
        alphabet = rules.declarations[-1].alphabet = alphabet_in(node, module)
        for row in self.lay_places().cells if kind == "grid" else []:
            name_values(row, alphabet)

    def shape(self) -> Shape:
        if self.program.shape is None:
            advice = "the puzzle needs a 'board:' picture, or a line such as 'size 9'"
            raise Fault(f"the grid has no size: {advice}", code=ErrorCode.NO_GRID)
        return self.program.shape

    def lay_places(self) -> Geometry:
        program = self.program
        if program.geometry is None:
            grid = program.rules.grid = self.shape().grid_of_places()
            program.geometry = Geometry(grid, program.rules, self.shape())
        return program.geometry

    def _lay_grid(self, domain: Domain) -> None:
        shape, rules = self.shape(), self.program.rules
        self.reserve("grid", shape.height * shape.width)
        grid = rules.grid = shape.grid_of(
            domain, lambda r, c: rules.add_variable(cell_name(r, c), domain, site_of_cell((r, c)))
        )
        rules.grid_declaration = declaration_of("grid", grid)
        rules.add_declaration(rules.grid_declaration)
        self.program.geometry = Geometry(grid, rules, shape)

    def _lay_edges(self, kind: str, domain: Domain) -> None:
        geometry, rules, is_link = self.lay_places(), self.program.rules, kind == "links"
        grid = geometry.grid
        own, terms = (rules.links, geometry.links) if is_link else (rules.borders, geometry.borders)
        self.reserve(kind, 2 * grid.height * grid.width)
        # Each plane's first site, and its rows and columns.
        height, width = grid.size
        across = (1, 2, height, width - 1) if is_link else (0, 1, height + 1, width)
        down = (2, 1, height - 1, width) if is_link else (1, 0, height, width + 1)
        variables: list[int] = []
        for top, left, rows, columns in (across, down):
            for y in range(top, top + 2 * rows, 2):
                for x in range(left, left + 2 * columns, 2):
                    name = _edge_name(is_link, (y, x), grid)
                    variables.append(rules.add_variable(name, domain, (y, x)) if name else HOLE)
                    if name:
                        own[y, x] = variables[-1]
                        terms.put((y, x), Variable(variables[-1], domain))
        shapes = {"horizontal": [across[2], across[3]], "vertical": [down[2], down[3]]}
        rules.add_declaration(EdgeDeclaration(kind, shapes, variables))


def declaration_of(name: str, grid: Grid) -> Declaration:
    return Declaration(name, [*grid.size], [variable for row in grid.variables for variable in row])


def _edge_name(is_link: bool, side: Site, grid: Grid) -> str:
    """The name of a link or a border, as it is written in a rule; "" if the side has none."""
    y, x = side
    top, left, bottom, right = y - 1 >> 1, x - 1 >> 1, y >> 1, x >> 1
    has_first, has_second = grid.has(top, left), grid.has(bottom, right)
    if has_first and has_second:
        return (
            f"{'link' if is_link else 'border'}({cell_name(top, left)}, {cell_name(bottom, right)})"
        )
    if is_link or not (has_first or has_second):
        return ""
    cell = (top, left) if has_first else (bottom, right)
    return f'border({cell_name(cell[0], cell[1])}, "{heading_to(site_of_cell(cell), side)}")'


def _lengths(name: str, indexes: list[object]) -> tuple[list[int], int]:
    """An array's lengths, and its number of variables."""
    if len(indexes) > limits.NESTING:
        raise Fault(f"{quoted(name)} has more than {limits.NESTING} indexes")
    lengths: list[int] = []
    count = 1
    for index in indexes:
        if isinstance(index, Group):
            lengths.append(len([item for item in index.items if item is not HOLE_ITEM]))
        else:
            lengths.append(index.size if isinstance(index, Domain) else constant(index, "a length"))
        if lengths[-1] < 0:
            raise Fault(f"the length of {quoted(name)} is {lengths[-1]}; it must be 0 or more")
        count = min(count * lengths[-1], limits.VARIABLES + 1)
    return lengths, count
