"""Laying a layer, and finding which one a call is about."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.dsl.evaluate.alphabets import alphabet_in, name_values
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.scope import Function
from puzzle_dsl.dsl.evaluate.values import Budget, Group, LazyList, Spot, wrong_value
from puzzle_dsl.dsl.evaluate.variables import Variables, declaration_of
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import cell_name
from puzzle_dsl.model.layer import Layer

_TAKEN: Final = ("board", "grid", "corners", "links", "borders")


def _cells_at(geometry: Geometry, key: object, budget: Budget) -> object:
    """A layer's cells at a key; None if that is no place, and so may be a row's number."""
    if isinstance(key, LazyList):
        key = Group(budget.items(key))
    if key is None:
        raise Fault("a cell of the grid belongs here, but this is none")
    if not isinstance(key, (Group, Spot)) and geometry.layer_of(key, budget) is None:
        return None
    own = geometry.own(key, budget)
    if isinstance(own, Spot):
        raise wrong_value("a layer has a variable for each cell", own)
    return own


class Layers(Variables):
    """The part of the interpreter that lays the layers."""

    def declare_shown_layers(self) -> None:
        for name, statements in self.program.layer_statements.items():
            if statements[0][0].kind != "hidden_layer":
                self.geometry_of(name)

    def geometry_of(self, layer: str) -> Geometry:
        """The geometry of a layer, or of the grid itself if the name is ""."""
        if not layer:
            return self.geometry()
        if layer not in self.program.layers and self.program.has_only_places:
            base = self.lay_places()
            shape = base.shape.of_layer(layer)
            self.program.layers[layer] = Geometry(base.grid, base.rules, shape, layer, base)
        elif layer not in self.program.layers:
            for statement, module in self.program.layer_statements[layer]:
                try:
                    self._lay_layer(layer, statement, module)
                except Fault as fault:
                    raise fault.passing(statement.place).passing(module.entry) from None
        return self.program.layers[layer]

    def layer_as_value(self, name: str) -> Group:
        geometry = self.geometry_of(name)
        rows = geometry.as_rows()
        rows.by_place = partial(_cells_at, geometry)
        return rows

    def _lay_layer(self, name: str, statement: Node, module: Module) -> None:
        if name.lower() in _TAKEN:
            raise Fault(f"{quoted(name)} cannot be the name of a layer")
        self.declare_grid()
        node, base, rules = statement.children[-1], self.lay_places(), self.program.rules
        self.enter(statement)
        if statement.kind == "grid":
            domain = self.domain_from(self.among_places(node, module), node)
        else:
            domain = self.domain_from(self.evaluate(node, self.program.scopes[module]), node)
        self.pending.pop()
        if name not in rules.layers:
            layer = self._new_layer(name, domain, statement.kind == "hidden_layer")
            rules.layers[name], shape = layer, base.shape.of_layer(name)
            self.program.layers[name] = Geometry(layer.grid, rules, shape, name, base)
        known = rules.layers[name]
        if known.grid.domain.spans != domain.spans:
            raise Fault(f"{name} is of {domain} here, but of {known.grid.domain} in another rule")
        if not known.declaration.alphabet.names:
            known.declaration.alphabet = alphabet_in(node, module)
            for row in self.program.layers[name].cells:
                name_values(row, known.declaration.alphabet)

    def _new_layer(self, name: str, domain: Domain, is_hidden: bool) -> Layer:
        rules, shape = self.program.rules, self.shape()
        if is_hidden:
            self.check_room(shape.height * shape.width)
            grid = shape.grid_of(domain, lambda row, column: self.new_hidden(domain).index)
            return Layer(grid, declaration_of(name, grid), is_hidden)
        self.reserve(name, shape.height * shape.width)
        grid = shape.grid_of(
            domain, lambda r, c: rules.add_variable(f"{name}[{cell_name(r, c)}]", domain, None)
        )
        rules.add_declaration(declaration_of(name, grid))
        return Layer(grid, rules.declarations[-1], is_hidden)

    def layer_among(self, arguments: list[object]) -> str | None:
        """The layer of the first cell in the arguments, or None if they have no cell."""
        return self.lay_places().layer_of(Group(arguments), self.budget)

    def home_for_call(self, function: Function, arguments: list[object], user: Module) -> Module:
        """The module whose function is meant. If it is on several layers, the cells choose."""
        home = function.scope.module
        twins = [each for each in user.visible if each.name == home.name and each is not home]
        if not twins or home is user:
            return home
        layer = self.layer_among(arguments)
        for twin in twins:
            if twin.layer == layer:
                return twin
        if home.layer not in ("", layer, user.layer):
            both = f"{home.layer} and {twins[0].layer}"
            advice = f"choose with cells such as {home.layer}[r1c1]"
            raise Fault(f"{home.name} is used on {both}; {advice}")
        return home
