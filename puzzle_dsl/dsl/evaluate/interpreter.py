"""What names mean: declarations, the grid and the built-ins.

A file's top-level names are worked out when first needed, so their order does not matter and a
rule set can be used before its size or its arguments are written.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import Code
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.advice import advice_for_name
from puzzle_dsl.dsl.evaluate.alphabets import alphabet_of
from puzzle_dsl.dsl.evaluate.area_lists import as_area
from puzzle_dsl.dsl.evaluate.area_measures import MEASURES, measure_of
from puzzle_dsl.dsl.evaluate.arithmetic import relate
from puzzle_dsl.dsl.evaluate.figures import figure_for, symbols_for, words_in
from puzzle_dsl.dsl.evaluate.functions import FUNCTIONS, expect
from puzzle_dsl.dsl.evaluate.geometry import GROUP_NAMES, VALUE_NAMES, Geometry, Shape
from puzzle_dsl.dsl.evaluate.graph_functions import GRAPH_FUNCTIONS
from puzzle_dsl.dsl.evaluate.grid_functions import GRID_FUNCTIONS
from puzzle_dsl.dsl.evaluate.layers import Layers
from puzzle_dsl.dsl.evaluate.logic import as_term, as_truth, refuse_claim
from puzzle_dsl.dsl.evaluate.program import CONSTANTS, Program
from puzzle_dsl.dsl.evaluate.values import (
    UNDEFINED,
    Function,
    Group,
    Maybe,
    Scope,
    Spot,
    describe,
    is_list,
)
from puzzle_dsl.dsl.evaluate.variables import NO_SIZE
from puzzle_dsl.dsl.modules import LAYER_KINDS, Module, declared_names
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.fault import Fault, NotSquare, quoted, suggestion
from puzzle_dsl.model.figure import STROKED, Figure
from puzzle_dsl.model.geometry import cell_name, site_name
from puzzle_dsl.model.model import Rules
from puzzle_dsl.model.outputs import Output
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Term, Variable

_CELL_NAME: Final = pattern(r"[rR]([0-9]{1,9})[cC]([0-9]{1,9})")
_EFFECTS: Final = ("draw", "warn", "likely", "normal_form")
_DIMENSIONS: Final = ("size", "height", "width")
_STEPS_AN_OUTPUT: Final = 8


@final
class Interpreter(Layers):
    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.hints: Final[list[Requirement]] = []
        self.has_alphabets = program.has_alphabets

    def look_up(self, name: str, scope: Scope) -> object:
        value = self._users(name, scope)
        if isinstance(value, Function) or (value is UNDEFINED and _is_built_in_function(name)):
            raise Fault(f"{quoted(name)} needs its arguments, as in {name}(...)")
        if value is not UNDEFINED:
            return value
        built_in, layer = self.program.built_in, scope.module.layer
        key = f"{name} on {layer}" if layer and name not in CONSTANTS else name
        if key not in built_in:
            built_in[key] = self._built_in(name, scope)
        return built_in[key]

    def call(self, name: str, arguments: list[object], scope: Scope) -> object:
        value = self._users(name, scope)
        if isinstance(value, Function):
            if self.program.layer_statements:
                return self._apply_across_layers(name, value, arguments, scope.module)
            return self.apply(value, arguments)
        # A variable called `count` or `sum` does not stop the function from being called.
        if len(arguments) == 1 and name in MEASURES:
            area = as_area(arguments[0], self.budget)
            measured = None if area is None else measure_of(area, name, self.budget)
            if measured is not None:
                return measured
        if name in FUNCTIONS:
            return FUNCTIONS[name](arguments, self.budget)
        if name == "draw":
            self.effects += 1
            if scope.module.is_library and self._has_loose_variable(arguments[1:2]):
                return True  # its rule holds of any variables, but only cells can be drawn
            return self._draw(arguments, scope.module.layer)
        if name == "likely":
            expect(arguments, 1, name)
            self.effects += 1
            self.hints.append(Requirement(as_term(as_truth(arguments[0])), self.written_at, "", 0))
            return True
        if name == "normal_form":
            return self._promise(arguments, scope)
        if name == "warn":
            self.warn(self.written_at, " ".join(words_in(arguments, self.budget)))
            return True
        if (name in GRAPH_FUNCTIONS or name == "is_among") and not self._has_grid():
            return GRID_FUNCTIONS[name](_without_grid(self.program.rules), arguments, self.budget)
        if name in GRID_FUNCTIONS:
            layer = self.layer_among(arguments) if self.program.layer_statements else None
            geometry = self.geometry_of(scope.module.layer if layer is None else layer)
            return GRID_FUNCTIONS[name](geometry, arguments, self.budget)
        raise Fault(
            f"{quoted(name)} is {describe(self.look_up(name, scope))}, so it cannot be called"
        )

    def _promise(self, arguments: list[object], scope: Scope) -> bool:
        expect(arguments, 2, "normal_form")
        if self.calls or self.guard is not True or self.conditions:
            raise Fault("'normal_form' cannot stand in a rule, a clue, or a condition on variables")
        form, trace = [as_term(as_truth(each)) for each in arguments]
        refuse_claim(trace, "in a trace")
        self.effects += 1
        self.program.promises.append((scope.module, form, trace))
        return True

    def _apply_across_layers(
        self, name: str, function: Function, arguments: list[object], user: Module
    ) -> object:
        home = self.home_for_call(function, arguments, user)
        if home is not function.scope.module:
            function = Function(home.declared[name], self.program.scopes[home])
        if home.layer and home.layer != user.layer:
            geometry = self.geometry_of(home.layer)
            arguments = [geometry.own(each, self.budget) for each in arguments]
        return self.apply(function, arguments)

    def is_cell(self, value: object) -> bool:
        geometry = self.program.geometry
        return isinstance(value, Variable) and geometry is not None and geometry.is_node(value)

    def _has_loose_variable(self, values: list[object]) -> bool:
        return any(
            isinstance(x, Variable) and not self.is_cell(x) for x in self.budget.flattened(values)
        )

    def _has_grid(self) -> bool:
        return self.program.geometry is not None or self.program.has_only_places

    def among_places(self, node: Node, module: Module) -> object:
        program = self.program
        built_in = module.sources_of(node)[1]
        if not any(name in GROUP_NAMES or name in GRID_FUNCTIONS for name in built_in):
            return self.evaluate(node, program.scopes[module])
        apart = Program(program.modules, program.overrides, program.shape)
        apart.has_only_places = True
        return Interpreter(apart).evaluate(node, apart.scopes[module])

    def refuse_range_of_cells(self, first: Variable, last: Variable) -> None:
        if self.is_cell(first) and self.is_cell(last):
            (top, left), (bottom, right) = [self.geometry().locate(end) for end in (first, last)]
            rows, columns = _span_between(top, bottom), _span_between(left, right)
            raise Fault(f"a range holds numbers, not cells; write grid[{rows}, {columns}]")

    def doubt_names(self, value: object, other: Node, scope: Scope) -> None:
        rules = self.program.rules
        if not isinstance(value, Variable) or value.index >= len(rules.names):
            return
        own = list(rules.declaration_of[value.index].alphabet.names.values())
        for name in other.children if other.kind in ("set", "list", "tuple", "range") else [other]:
            is_odd = own and name.kind == "name" and name.is_outer and name.text not in own
            home = scope.module.known_home_of(name.text) if is_odd else None
            is_mixed = home is not None and home.declared[name.text].kind == "values"
            if is_mixed and not name.place.is_in_library():
                theirs = f"{rules.names[value.index]} is one of {', '.join(own)}"
                self.warn(name.place, f"{theirs}; {quoted(name.text)} is of another 'values' line")
                return

    def doubt_variables(self, one: Variable, other: Variable, place: Place) -> None:
        rules = self.program.rules
        if max(one.index, other.index) < len(rules.names) and not place.is_in_library():
            own, theirs = [rules.declaration_of[x.index].alphabet.names for x in (one, other)]
            if own and theirs and set(own.values()).isdisjoint(theirs.values()):
                both = f"{rules.names[one.index]} and {rules.names[other.index]}"
                self.warn(place, f"{both} each take the names of another 'values' line")

    def _draw(self, arguments: list[object], layer_name: str) -> bool:
        rules, geometry = self.program.rules, self.geometry_of(layer_name)
        if (
            len(arguments) > 1
            and isinstance(named := arguments[1], Group)
            and named.by_place is not None
        ):
            layer_name = self.layer_among([named]) or ""  # as in draw("walls", region)
            if arguments[0] in ("values", "walls"):
                geometry, arguments = self.geometry_of(layer_name), [arguments[0], *arguments[2:]]
        layer = rules.layers.get(layer_name)
        if arguments and isinstance(arguments[0], str) and arguments[0] == "values":
            declaration = rules.grid_declaration if layer is None else layer.declaration
            alphabet = Alphabet(symbols_for(arguments[1:], geometry, self.budget))
            assert declaration is not None, "places have no values"
            if not rules.is_sealed:
                declaration.alphabet = alphabet
            self.grid_styles += 1
        elif arguments == ["walls"]:
            if layer is None and not rules.is_sealed:
                rules.has_walls = True
            elif layer is not None and not rules.is_sealed:
                layer.has_walls = True
            self.grid_styles += 1
        else:
            figure = figure_for(arguments, self.geometry(), self.budget)
            self.figures.append(figure)
            strokes = figure.strokes() if figure.shape in STROKED else []
            if len(strokes) > 1:
                ends = f"{cell_name(*strokes[0][-1])} and {cell_name(*strokes[1][0])}"
                self.warn(self.written_at, f"this line has a gap: {ends} do not touch")
        return True

    def add_output(self, statement: Node, scope: Scope) -> None:
        name, rules = statement.children[0].text, self.program.rules
        if name in rules.outputs or any(each.name == name for each in rules.declarations):
            raise Fault(f"a solution already has something called {quoted(name)}")
        rules.outputs[name] = self._output(self.evaluate(statement.children[1], scope), None)

    def _output(self, value: object, present: Term | None) -> Output:
        self.budget.spend(_STEPS_AN_OUTPUT + (len(value) if isinstance(value, str) else 0))
        if isinstance(value, Maybe):
            return self._output(value.value, as_term(value.present))
        if is_list(value):
            return Output([self._output(x, None) for x in self.budget.items(value)], present)
        if isinstance(value, Spot):
            return Output(site_name(value.site), present)
        is_fixed = value is None or isinstance(value, (int, str))
        for term in [each for each in (value, present) if isinstance(each, Term)]:
            refuse_claim(term, "in an output")
        output, rules = Output(value if is_fixed else as_term(value), present), self.program.rules
        if isinstance(value, Variable) and value.index < len(rules.names):
            output.alphabet = rules.declaration_of[value.index].alphabet
        return output

    def take_figures(self) -> list[Figure]:
        figures, self.figures = self.figures, []
        return [figure for figure in figures if figure.cells]

    def _users(self, name: str, scope: Scope) -> object:
        """What a file says that the name means, or UNDEFINED."""
        value = scope.local(name)
        home = scope.module.known_home_of(name) if value is UNDEFINED else None
        if home is None:
            return value
        names = self.program.scopes[home].names
        if name not in names:
            self.declare(home.declared[name], home)
        return names[name]

    def meaning(self, name: Node, scope: Scope) -> object:
        if not name.is_outer:
            return self.look_up(name.text, scope)
        value = scope.outer.get(name.text, UNDEFINED)
        if value is UNDEFINED:
            value = scope.outer[name.text] = self.look_up(name.text, scope)
        return value

    def _built_in(self, name: str, scope: Scope) -> object:
        if name in GROUP_NAMES:
            return self.geometry_of(scope.module.layer).named(name)
        if name in VALUE_NAMES:
            domain = self.geometry_of(scope.module.layer).grid.domain
            if domain.size == 0:
                raise Fault(f"there is no {quoted(name)} while the cells have no values")
            return {"lowest": domain.low, "highest": domain.high, "grid_values": domain}[name]
        if name in _DIMENSIONS:
            return self._dimension(name)
        cell = _CELL_NAME.fullmatch(name)
        if cell is not None:
            return self.geometry_of(scope.module.layer).cell(int(cell[1]) - 1, int(cell[2]) - 1)
        raise unknown_name(name, scope.module, list(scope.names))

    def _dimension(self, name: str) -> int:
        shape = self.program.shape
        if shape is None:
            raise Fault(NO_SIZE, code=Code.NO_GRID)
        if name != "size":
            return shape.height if name == "height" else shape.width
        if shape.height != shape.width and not shape.is_stated:
            raise NotSquare(shape.height, shape.width)
        return max(shape.height, shape.width)

    def declare(self, statement: Node, module: Module) -> None:
        """Give a top-level declaration's names their values, unless that has been done."""
        scope, name = self.program.scopes[module], declared_names(statement)[0].text
        if name in scope.names:
            return
        if statement.kind in LAYER_KINDS:
            scope.names[name] = self.layer_as_value(name)
            return
        self.enter(statement)
        hidden_count = self.hidden_count  # they are not those of the call that first needs the name
        if statement.kind in ("var", "hidden"):
            for word, value in self.variables_of(statement, scope):
                scope.names[word.text] = value
        elif statement.kind == "values":
            for number, text in alphabet_of(statement).names.items():
                scope.names[text] = number
        elif statement.kind == "param":
            scope.names[name] = self._param(name, statement, scope)
        elif statement.kind == "let":
            scope.names[name] = self.evaluate(statement.children[1], scope)
        else:
            scope.names[name] = Function(statement, scope)
        self.hidden_count = hidden_count
        self.pending.pop()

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


def built_in_names() -> list[str]:
    return [*_DIMENSIONS, *GROUP_NAMES, *VALUE_NAMES, *GRID_FUNCTIONS, *_EFFECTS, *FUNCTIONS]


def is_built_in(name: str) -> bool:
    return name in CONSTANTS or name in built_in_names() or _CELL_NAME.fullmatch(name) is not None


def unknown_name(name: str, module: Module, local_names: list[str]) -> Fault:
    known = [*CONSTANTS, *built_in_names(), *local_names]
    known += [word for each in [module, *module.visible] for word in each.declared]
    advice = advice_for_name(name) or suggestion(name, known)
    if any(x.kind == "output" and x.children[0].text == name for x in module.statements):
        advice = f"; 'output' only shows a value, so name it first with 'let {name} = ...'"
    return Fault(f"nothing is called {quoted(name)}{advice}", code=Code.UNKNOWN_NAME, name=name)


def _is_built_in_function(name: str) -> bool:
    return name in FUNCTIONS or name in GRID_FUNCTIONS or name in _EFFECTS


def _without_grid(rules: Rules) -> Geometry:
    """For a graph whose nodes are numbers."""
    shape = Shape(1, 1, frozenset([(0, 0)]), True)
    return Geometry(shape.grid_of_places(), rules, shape)


def _span_between(one: int, other: int) -> str:
    return str(one + 1) if one == other else f"{min(one, other) + 1}..{max(one, other) + 1}"
