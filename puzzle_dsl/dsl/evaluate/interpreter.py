"""What names mean: declarations, the grid and the built-ins.

A file's top-level names are worked out when first needed, so their order does not matter and a
rule set can be used before its size or its arguments are written.
"""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.dsl.advice import advice_for_name
from puzzle_dsl.dsl.evaluate.arithmetic import relate
from puzzle_dsl.dsl.evaluate.figures import figure_for, symbols_for, words_in
from puzzle_dsl.dsl.evaluate.functions import FUNCTIONS
from puzzle_dsl.dsl.evaluate.geometry import GROUP_NAMES, VALUE_NAMES, Geometry
from puzzle_dsl.dsl.evaluate.grid_functions import GRID_FUNCTIONS
from puzzle_dsl.dsl.evaluate.statements import Statements
from puzzle_dsl.dsl.evaluate.values import Function, Group, Scope, constant, describe
from puzzle_dsl.dsl.fault import Fault, quoted, suggestion
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model import limits
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.drawn import STROKED, Figure
from puzzle_dsl.model.grid import HOLE, Grid, Position, cell_name
from puzzle_dsl.model.model import Declaration, Rules
from puzzle_dsl.model.site import site_of_cell
from puzzle_dsl.model.terms import Variable

_CELL_NAME: Final = re.compile(r"[rR]([0-9]{1,9})[cC]([0-9]{1,9})")
_CONSTANTS: Final[dict[str, object]] = {"none": None, "true": True, "false": False}
_EFFECTS: Final = ("draw", "warn")
_DIMENSIONS: Final = ("size", "height", "width")
_UNDEFINED: Final = Group([])
_NO_SIZE: Final = (
    "the grid has no size: the puzzle needs a 'board:' picture, or a line such as 'size 9'"
)


@final
class Shape:
    def __init__(
        self, height: int, width: int, holes: frozenset[Position], is_stated: bool
    ) -> None:
        self.height: Final = height
        self.width: Final = width
        self.holes: Final = holes
        self.is_stated: Final = is_stated  # by `size`, rather than only drawn


@final
class Program:
    """The names of all of a puzzle's files at one shape, and the rules that they have made."""

    def __init__(
        self, modules: list[Module], overrides: dict[str, object], shape: Shape | None
    ) -> None:
        self.modules: Final = modules
        self.overrides: Final = overrides
        self.shape: Final = shape
        self.scopes: Final = {module: Scope(module, None) for module in modules}
        self.built_in: Final[dict[str, object]] = dict(_CONSTANTS)
        self.geometry: Geometry | None = None
        self.applied: Final[set[Module]] = set()  # those that have a part in the rules
        self.rules: Final[CompiledRules] = CompiledRules(self)


@final
class CompiledRules(Rules):
    """Rules that know their program, which can read more clues for them."""

    def __init__(self, program: Program) -> None:
        super().__init__()
        self.program: Final = program

    def blank(self) -> Rules:
        return CompiledRules(self.program)


@final
class Interpreter(Statements):
    def __init__(self, program: Program) -> None:
        super().__init__()
        self.program: Final = program
        self._pending: Final[list[Node]] = []  # declarations that are being worked out
        self.figures: list[Figure] = []  # drawn since they were last taken

    def look_up(self, name: str, scope: Scope) -> object:
        value = self._users(name, scope)
        if isinstance(value, Function) or (value is _UNDEFINED and _is_built_in_function(name)):
            raise Fault(f"{quoted(name)} needs its arguments, as in {name}(...)")
        if value is not _UNDEFINED:
            return value
        built_in = self.program.built_in
        if name not in built_in:
            built_in[name] = self._built_in(name, scope)
        return built_in[name]

    def call(self, name: str, arguments: list[object], scope: Scope) -> object:
        value = self._users(name, scope)
        if isinstance(value, Function):
            return self.apply(value, arguments)
        # A variable called `count` or `sum` does not stop the function from being called.
        if name in FUNCTIONS:
            return FUNCTIONS[name](arguments, self.budget)
        if name == "draw":
            return self._draw(arguments)
        if name == "warn":
            self.warn(self.written_at, " ".join(words_in(arguments, self.budget)))
            return True
        if name in GRID_FUNCTIONS:
            return GRID_FUNCTIONS[name](self.geometry(), arguments, self.budget)
        raise Fault(
            f"{quoted(name)} is {describe(self.look_up(name, scope))}, so it cannot be called"
        )

    def is_cell(self, value: object) -> bool:
        geometry = self.program.geometry
        return (
            geometry is not None
            and isinstance(value, Variable)
            and value.index in geometry.position_of
        )

    def refuse_range_of_cells(self, first: Variable, last: Variable) -> None:
        if self.is_cell(first) and self.is_cell(last):
            (top, left), (bottom, right) = [self.geometry().locate(end) for end in (first, last)]
            rows, columns = _span_between(top, bottom), _span_between(left, right)
            raise Fault(f"a range holds numbers, not cells; write grid[{rows}, {columns}]")

    def _draw(self, arguments: list[object]) -> bool:
        if arguments and isinstance(arguments[0], str) and arguments[0] == "values":
            alphabet = Alphabet(symbols_for(arguments[1:], self.geometry(), self.budget))
            assert self.program.rules.grid_declaration is not None
            self.program.rules.grid_declaration.alphabet = alphabet
        else:
            figure = figure_for(arguments, self.geometry(), self.budget)
            self.figures.append(figure)
            strokes = figure.strokes() if figure.shape in STROKED else []
            if len(strokes) > 1:
                ends = f"{cell_name(*strokes[0][-1])} and {cell_name(*strokes[1][0])}"
                self.warn(self.written_at, f"this line has a gap: {ends} do not touch")
        return True

    def take_figures(self) -> list[Figure]:
        figures, self.figures = self.figures, []
        return [figure for figure in figures if figure.cells]

    def _users(self, name: str, scope: Scope) -> object:
        """What a file says that the name means, or _UNDEFINED."""
        outer: Scope | None = scope
        while outer is not None:
            value = outer.names.get(name, _UNDEFINED)
            if value is not _UNDEFINED:
                return value
            outer = outer.parent
        home = scope.module.home_of(name)
        if home is None:
            return _UNDEFINED
        self.declare(home.declared[name], home)
        return self.program.scopes[home].names[name]

    def _built_in(self, name: str, scope: Scope) -> object:
        if name in GROUP_NAMES:
            return self.geometry().named(name)
        if name in VALUE_NAMES:
            domain = self.geometry().grid.domain
            return {"lowest": domain.low, "highest": domain.high, "grid_values": domain}[name]
        if name in _DIMENSIONS:
            return self._dimension(name)
        cell = _CELL_NAME.fullmatch(name)
        if cell is not None:
            return self.geometry().cell(int(cell[1]) - 1, int(cell[2]) - 1)
        known = [
            *_CONSTANTS,
            *_DIMENSIONS,
            *GROUP_NAMES,
            *VALUE_NAMES,
            *GRID_FUNCTIONS,
            *_EFFECTS,
            *FUNCTIONS,
            *scope.names,
        ]
        known += [
            word for module in [scope.module, *scope.module.visible] for word in module.declared
        ]
        advice = advice_for_name(name) or suggestion(name, known)
        raise Fault(f"nothing is called {quoted(name)}{advice}")

    def _dimension(self, name: str) -> int:
        shape = self.program.shape
        if shape is None:
            raise Fault(_NO_SIZE)
        if name != "size":
            return shape.height if name == "height" else shape.width
        if shape.height != shape.width and not shape.is_stated:
            drawn = f"{shape.height} by {shape.width}"
            raise Fault(
                f"the picture is {drawn}, but the rules are for a square; "
                f"if no row or column is missing, say 'size {drawn}'"
            )
        return max(shape.height, shape.width)

    def _enter(self, statement: Node) -> None:
        if statement in self._pending and statement.kind == "grid":
            advice = "write 'size', 'height * width' or a number"
            raise Fault(f"the grid has no cells until its values are known; {advice}")
        if statement in self._pending:
            raise Fault("this is defined in terms of itself", statement.place)
        self._pending.append(statement)

    def declare(self, statement: Node, module: Module) -> None:
        """Give a top-level declaration's names their values, unless that has been done."""
        scope, first = self.program.scopes[module], statement.children[0]
        name = first.children[0].text if statement.kind == "var" else first.text
        if name in scope.names:
            return
        self._enter(statement)
        if statement.kind == "var":
            self._declare_variables(statement, scope)
        elif statement.kind == "param":
            scope.names[name] = self._param(name, statement, scope)
        elif statement.kind == "let":
            scope.names[name] = self.evaluate(statement.children[1], scope)
        else:
            scope.names[name] = Function(statement, scope)
        self._pending.pop()

    def _param(self, name: str, statement: Node, scope: Scope) -> object:
        if name in self.program.overrides:
            return self.program.overrides[name]
        settings = scope.module.settings.get(name)
        if settings is None:
            return self.evaluate(statement.children[1], scope)
        values = [self.evaluate(node, self.program.scopes[user]) for node, user in settings]
        for at in range(1, len(values)):
            if (
                values[at] is not values[0]
                and relate(values[at], "==", values[0], self.budget) is not True
            ):
                message = f"{name} is set to {describe(values[at])} here"
                raise Fault(
                    f"{message}, but to {describe(values[0])} elsewhere", settings[at][0].place
                )
        return values[0]

    def _domain(self, node: Node, scope: Scope) -> Domain:
        value = self.evaluate(node, scope)
        try:
            if not isinstance(value, Domain):
                value = domain_of([constant(item, "a value") for item in self.budget.items(value)])
            if value.size == 0:
                raise Fault("there are no values in this range")
        except Fault as fault:
            raise fault.passing(node.place) from None
        return value

    def _reserve(self, name: str, count: int) -> None:
        rules = self.program.rules
        if len(rules.domains) + count > limits.VARIABLES:
            raise Fault(f"this makes more than the limit of {limits.VARIABLES:,} variables")
        self.budget.spend(count + len(rules.declarations) // 64)
        if any(declaration.name == name for declaration in rules.declarations):
            raise Fault(f"a solution already has something called {quoted(name)}")

    def _declare_variables(self, statement: Node, scope: Scope) -> None:
        domain = self._domain(statement.children[-1], scope)
        for declared in statement.children[:-1]:
            name = declared.children[0].text
            try:
                lengths = [
                    constant(self.evaluate(n, scope), "a length") for n in declared.children[1:]
                ]
                count = 1
                for length in lengths:
                    if length < 1:
                        raise Fault(
                            f"the length of {quoted(name)} is {length}; it must be 1 or more"
                        )
                    count = min(count * length, limits.VARIABLES + 1)
                if len(lengths) > limits.NESTING:
                    raise Fault(f"{quoted(name)} has more than {limits.NESTING} indexes")
                self._reserve(name, count)
            except Fault as fault:
                raise fault.passing(declared.place) from None
            rules = self.program.rules
            first = len(rules.domains)
            scope.names[name] = self._array(name, [], lengths, domain)
            rules.add_declaration(Declaration(name, lengths, list(range(first, first + count))))

    def _array(self, name: str, indexes: list[str], lengths: list[int], domain: Domain) -> object:
        self.budget.spend(1)
        label = f"{name}[{', '.join(indexes)}]" if indexes else name
        if not lengths:
            return Variable(self.program.rules.add_variable(label, domain, None), domain)
        parts = [[*indexes, str(at + 1)] for at in range(lengths[0])]
        return Group([self._array(name, part, lengths[1:], domain) for part in parts], label)

    def geometry(self) -> Geometry:
        if self.program.geometry is None:
            self.declare_grid()
        if self.program.geometry is None:
            raise Fault(
                "there is no grid: add a line such as 'use sudoku', 'use latin' or 'grid of 1..9'"
            )
        return self.program.geometry

    def declare_grid(self) -> None:
        for module in self.program.modules:
            for statement in module.statements:
                if statement.kind == "grid":
                    try:
                        self._enter(statement)
                        self._lay_grid(
                            self._domain(statement.children[0], self.program.scopes[module])
                        )
                        self._pending.pop()
                    except Fault as fault:
                        raise fault.passing(statement.place).passing(module.entry) from None

    def _lay_grid(self, domain: Domain) -> None:
        program, shape = self.program, self.program.shape
        if shape is None:
            raise Fault(_NO_SIZE)
        if program.geometry is not None:
            earlier = program.geometry.grid.domain
            if earlier.spans != domain.spans:
                raise Fault(f"the grid is of {domain} here, but of {earlier} in another rule")
            return
        rules = program.rules
        self._reserve("grid", shape.height * shape.width)
        variables = [
            [
                HOLE
                if (r, c) in shape.holes
                else rules.add_variable(cell_name(r, c), domain, site_of_cell((r, c)))
                for c in range(shape.width)
            ]
            for r in range(shape.height)
        ]
        grid = rules.grid = Grid(variables, domain)
        cells = [variable for row in variables for variable in row]
        rules.grid_declaration = Declaration("grid", [shape.height, shape.width], cells)
        rules.add_declaration(rules.grid_declaration)
        program.geometry = Geometry(grid, rules.cell_of)


def _is_built_in_function(name: str) -> bool:
    return name in FUNCTIONS or name in GRID_FUNCTIONS or name in _EFFECTS


def _span_between(one: int, other: int) -> str:
    return str(one + 1) if one == other else f"{min(one, other) + 1}..{max(one, other) + 1}"
