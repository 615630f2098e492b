"""The rules that a gesture can call, known by their parameters and by what they draw."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node, names_in
from puzzle_dsl.model.grid import HEADINGS, Position, cell_name
from puzzle_dsl.model.site import Site, cell_at

_HEADING_OF = {step: heading for heading, step in HEADINGS.items()}


class Call(NamedTuple):
    """A line's cells come after any numbers. A corner has a cell and then numbers."""

    name: str
    form: str  # "line", "corner" or "pointer"
    takes_numbers: bool
    # A pointer's arguments, as 0: its cell, 1: its heading, 2: its number.
    order: tuple[int, ...] = ()

    def written(self, sites: list[Site], text: str, has_digits: bool) -> str:
        """Where values are digits, 123 on a corner is three of them."""
        numbers = text.replace(",", " ").split()
        if not all(each.removeprefix("-").isdecimal() for each in numbers):
            raise PuzzleError("type whole numbers, with spaces between")
        cells = [cell_name(*cell_at(site)) for site in sites]
        if self.form == "line":
            arguments = numbers + cells
        elif not numbers:
            raise PuzzleError("type its number, and then Enter")
        elif self.form == "corner":
            first = cell_name(*cell_at((sites[0][0] - 1, sites[0][1] - 1)))
            arguments = [first, *("".join(numbers) if has_digits else numbers)]
        else:
            parts = cells[0], _heading(sites), ", ".join(numbers)
            arguments = [parts[at] for at in self.order]
        return f"{self.name}({', '.join(arguments)})"


def _heading(sites: list[Site]) -> str:
    down, across = ((b > a) - (b < a) for a, b in zip(sites[0], sites[-1], strict=True))
    return '"' + _HEADING_OF.get((down, across), "") + '"'


def calls_in(modules: list[Module]) -> dict[str, Call]:
    rules = [
        (node, module) for module in modules for node in module.statements if node.kind == "rule"
    ]
    return {call.name: call for node, module in rules if (call := _call(node, module.is_library))}


def _call(rule: Node, is_library: bool) -> Call | None:
    name, parameters = rule.children[0].text, rule.children[1].children
    if not parameters:
        return None
    names = [names_in(each)[0] for each in parameters]
    is_flat = parameters[-1].kind == "rest" and len(parameters[-1].children) == 2
    for shape, *arguments in _arguments_of("draw", rule):
        words = [each.text for each in arguments]
        if shape.text == "pointer" and len(names) == 3 and sorted(words) == sorted(names):
            return Call(name, "pointer", True, tuple(map(words.index, names)))
        if shape.text == "note" and is_flat and len(names) == 2 and words[1:] == names[1:]:
            return Call(name, "corner", True)
    drawn, measured = (
        {word for each in _arguments_of(function, rule) for x in each for word in names_in(x)}
        for function in ("draw", "len")
    )
    if is_flat and set(names[:-1]) <= drawn - measured:
        return Call(name, "line", False)
    # A user's rule gets a tool in any case. What comes before its cells may be numbers.
    return None if is_library else Call(name, "line", is_flat)


def _arguments_of(function: str, node: Node) -> Iterator[list[Node]]:
    if node.kind == "call" and node.children[0].text == function and node.children[1:]:
        yield node.children[1:]
    for child in node.children:
        yield from _arguments_of(function, child)


def cells_called(own: Module, cells: dict[str, Position]) -> dict[int, list[Position]]:
    """By its line: the cells that are written out in each call of a rule at the left margin."""
    found = {}
    for statement in own.statements:
        call = statement.children[0] if statement.kind == "constraint" else statement
        if call.kind == "call" and own.known_home_of(call.children[0].text) is not None:
            found[statement.place.line] = [cells[x] for x in names_in(call) if x in cells]
    return found
