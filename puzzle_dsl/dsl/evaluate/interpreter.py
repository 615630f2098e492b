"""What names mean: declarations, the grid and the built-ins.

A file's top-level names are worked out when first needed, so their order does not matter and a
rule set can be used before its size or its arguments are written.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.advice import advice_for_name
from puzzle_dsl.dsl.evaluate.alphabets import alphabet_of
from puzzle_dsl.dsl.evaluate.area_lists import as_area
from puzzle_dsl.dsl.evaluate.area_measures import MEASURES, measure_of
from puzzle_dsl.dsl.evaluate.built_in import BuiltIn, by_name
from puzzle_dsl.dsl.evaluate.edge_functions import EDGES
from puzzle_dsl.dsl.evaluate.effects import EFFECTS
from puzzle_dsl.dsl.evaluate.functions import FUNCTIONS, ListFunction
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction, Shape
from puzzle_dsl.dsl.evaluate.graph_functions import GRAPHS
from puzzle_dsl.dsl.evaluate.grid_functions import CELL_VALUES, DIMENSIONS, GROUPS, PICTURE
from puzzle_dsl.dsl.evaluate.layers import Layers
from puzzle_dsl.dsl.evaluate.logic import as_term, refuse_claim
from puzzle_dsl.dsl.evaluate.program import CONSTANTS, Program
from puzzle_dsl.dsl.evaluate.relations import relate
from puzzle_dsl.dsl.evaluate.scope import Function, Scope
from puzzle_dsl.dsl.evaluate.shape_functions import SHAPES
from puzzle_dsl.dsl.evaluate.step_functions import FOUR_HEADINGS, STEPS
from puzzle_dsl.dsl.evaluate.values import UNDEFINED, ChosenText, Maybe, Spot, describe, is_list
from puzzle_dsl.dsl.modules import LAYER_KINDS, Module, declared_names
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import site_name
from puzzle_dsl.model.outputs import Output
from puzzle_dsl.model.terms import Term

_CELL_NAME: Final = pattern(r"[rR]([0-9]{1,9})[cC]([0-9]{1,9})")
_STEPS_AN_OUTPUT: Final = 8

# The built-in names, by what their functions are given.
_OF_LISTS: Final = by_name(FUNCTIONS)
_OF_THE_SHAPE: Final = by_name(DIMENSIONS)
_OF_THE_VALUES: Final = by_name(CELL_VALUES)
_OF_THE_GRID: Final = by_name(GROUPS + PICTURE + STEPS + SHAPES + EDGES + GRAPHS)
_EFFECTS: Final = by_name(EFFECTS)
_ALSO_OF_NUMBERS: Final = {*by_name(GRAPHS), "is_among"}  # which then need no grid
ALL_BUILT_INS: Final[dict[str, BuiltIn[object]]] = {
    **_OF_LISTS,
    **_OF_THE_SHAPE,
    **_OF_THE_VALUES,
    **_OF_THE_GRID,
    **_EFFECTS,
    FOUR_HEADINGS.name: FOUR_HEADINGS,
}
_FUNCTION_NAMES: Final = {name for name, each in ALL_BUILT_INS.items() if each.is_function}


@final
class _OfLists:
    def __init__(self, built_in: BuiltIn[ListFunction]) -> None:
        self.built_in: Final = built_in
        self.is_measure: Final = built_in.name in MEASURES  # which an area may answer unlisted


@final
class _OfTheGrid:
    def __init__(self, built_in: BuiltIn[GridFunction]) -> None:
        self.built_in: Final = built_in


_BUILT_IN_CALLEES: Final[dict[str, object]] = {
    **{name: _OfTheGrid(each) for name, each in _OF_THE_GRID.items() if each.is_function},
    **{name: _OfLists(each) for name, each in _OF_LISTS.items()},
}


@final
class Interpreter(Layers):
    """Runs a program's statements, and gives each name its meaning."""

    def look_up(self, name: str, scope: Scope) -> object:
        value = self._users(name, scope)
        if isinstance(value, Function) or (value is UNDEFINED and name in _FUNCTION_NAMES):
            raise Fault(f"{quoted(name)} needs its arguments, as in {name}(...)")
        if value is not UNDEFINED:
            return value
        built_in, layer = self.program.built_in, scope.module.layer
        key = f"{name} on {layer}" if layer and name not in CONSTANTS else name
        if key not in built_in:
            built_in[key] = self._built_in(name, scope)
        return built_in[key]

    def call(self, name: Node, arguments: list[object], scope: Scope) -> object:
        callee = scope.file.callees.get(name.text) if name.is_outer else None
        if callee is None:
            callee = self._callee(name, scope)
        if isinstance(callee, Function):
            if self.program.layer_statements:
                return self._apply_across_layers(name.text, callee, arguments, scope.module)
            return self.apply(callee, arguments)
        if isinstance(callee, _OfLists):
            if len(arguments) == 1 and callee.is_measure:
                area = as_area(arguments[0], self.budget)
                measured = None if area is None else measure_of(area, name.text, self.budget)
                if measured is not None:
                    return measured
            callee.built_in.check_count(len(arguments))
            return callee.built_in.function(arguments, self.budget)
        if isinstance(callee, _OfTheGrid):
            geometry = self._geometry_for(name.text, arguments, scope.module)
            callee.built_in.check_count(len(arguments))
            return callee.built_in.function(geometry, arguments, self.budget)
        if (effect := _EFFECTS.get(name.text)) is not None:
            effect.check_count(len(arguments))
            self.effects += 1
            mark = len(self.budget.needs)
            effect.function(self, arguments, scope.module)
            del self.budget.needs[mark:]  # an effect requires nothing
            return True
        what = describe(self.look_up(name.text, scope))
        raise Fault(f"{quoted(name.text)} is {what}, so it cannot be called")

    def _callee(self, name: Node, scope: Scope) -> object:
        """What a call of the name means, or UNDEFINED. It is remembered if no block binds that."""
        callee = self._users(name.text, scope)
        if not isinstance(callee, Function):  # a variable called `sum` does not hide the function
            callee = _BUILT_IN_CALLEES.get(name.text, UNDEFINED)
        if name.is_outer:
            scope.file.callees[name.text] = callee
        return callee

    def _geometry_for(self, name: str, arguments: list[object], caller: Module) -> Geometry:
        """The geometry of the layer that a call of a built-in function is about."""
        program = self.program
        if program.geometry is not None and not program.layer_statements:
            return program.geometry
        if program.geometry is None and not program.has_only_places and name in _ALSO_OF_NUMBERS:
            one_hole = Shape(1, 1, frozenset([(0, 0)]), True)
            return Geometry(one_hole.grid_of_places(), program.rules, one_hole)
        layer = self.layer_among(arguments) if program.layer_statements else None
        return self.geometry_of(caller.layer if layer is None else layer)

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

    def among_places(self, node: Node, module: Module) -> object:
        program = self.program
        built_in = module.sources_of(node)[1]
        if not any(name in _OF_THE_GRID for name in built_in):
            return self.evaluate(node, program.scopes[module])
        apart = Program(program.modules, program.overrides, program.shape)
        apart.has_only_places = True
        return Interpreter(apart).evaluate(node, apart.scopes[module])

    def add_output(self, statement: Node, scope: Scope) -> None:
        name, rules = statement.children[0].text, self.program.rules
        self.refuse_taken(name)
        rules.outputs[name] = self._output(self.evaluate(statement.children[1], scope), None)

    def _output(self, value: object, present: Term | None) -> Output:
        self.budget.spend(_STEPS_AN_OUTPUT + (len(value) if isinstance(value, str) else 0))
        if isinstance(value, Maybe):
            return self._output(value.value, as_term(value.present))
        if is_list(value):
            return Output([self._output(x, None) for x in self.budget.items(value)], present)
        if isinstance(value, Spot):
            return Output(site_name(value.site), present)
        if isinstance(value, ChosenText):
            output = self._output(value.position, present)
            output.alphabet = Alphabet({}, dict(enumerate(value.texts)))
            return output
        is_fixed = value is None or isinstance(value, (int, str))
        for term in [each for each in (value, present) if isinstance(each, Term)]:
            refuse_claim(term, "in an output")
        output = Output(value if is_fixed else as_term(value), present)
        output.alphabet = self.program.alphabet_of(value)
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

    def _built_in(self, name: str, scope: Scope) -> object:
        layer = scope.module.layer
        if name in _OF_THE_GRID:
            return _OF_THE_GRID[name].function(self.geometry_of(layer), [], self.budget)
        if name in _OF_THE_VALUES:
            domain = self.geometry_of(layer).grid.domain
            if domain.size == 0:
                raise Fault(f"there is no {quoted(name)} while the cells have no values")
            return _OF_THE_VALUES[name].function(domain)
        if name in _OF_THE_SHAPE:
            return _OF_THE_SHAPE[name].function(self.shape())
        cell = _CELL_NAME.fullmatch(name)
        if cell is not None:
            return self.geometry_of(layer).cell(int(cell[1]) - 1, int(cell[2]) - 1)
        raise unknown_name(name, scope.module, scope.own_names())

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
            for declared, value in self.variables_of(statement, scope):
                scope.names[declared.text] = value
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
        first = values[0]
        for at, value in enumerate(values):
            if value is not first and relate(value, "==", first, self.budget) is not True:
                both = f"{describe(value)} here, but to {describe(first)} elsewhere"
                raise Fault(f"{name} is set to {both}", settings[at][0].place)
        return first


def is_built_in(name: str) -> bool:
    return name in CONSTANTS or name in ALL_BUILT_INS or _CELL_NAME.fullmatch(name) is not None


def unknown_name(name: str, module: Module, local_names: list[str]) -> Fault:
    known = [*CONSTANTS, *ALL_BUILT_INS, *local_names]
    known += [own for each in [module, *module.visible] for own in each.declared]
    advice = advice_for_name(name) or suggestion(name, known)
    if any(x.kind == "output" and x.children[0].text == name for x in module.statements):
        advice = f"; 'output' only shows a value, so name it first with 'let {name} = ...'"
    return Fault(
        f"nothing is called {quoted(name)}{advice}", code=ErrorCode.UNKNOWN_NAME, name=name
    )
