"""Names for a user's orders, constraints and back ends."""

from __future__ import annotations

import re
from collections.abc import Callable

from puzzle_dsl.api.options import Solver, ValueOrder, VariableOrder
from puzzle_dsl.api.puzzle import Puzzle, model_of
from puzzle_dsl.backends import interface, plugins
from puzzle_dsl.base.callbacks import in_short, nonsense, require_function
from puzzle_dsl.base.errors import PuzzleError

# It must be one word of an algorithm's name, and no formula in a spreadsheet.
_NAME = re.compile(r"[^\W\d][\w-]*")


def register(
    name: str,
    *,
    var_order: VariableOrder | None = None,
    value_order: ValueOrder | None = None,
    constraints: Callable[[Puzzle], Puzzle] | None = None,
    backend: Solver | None = None,
    complete: bool = True,
) -> None:
    """Give a name to one or more functions, for options, experiments and the page's Watch.

    `constraints` returns the puzzle that it is given, with constraints added. A `backend` that may
    miss a solution must say `complete=False`. A later call replaces what has the name.
    """
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        rule = "a letter, and then letters, digits, _ or -"
        raise PuzzleError(f"a plugin's name is {rule}; {in_short(name)} is not")
    if name in interface.WORDS:
        raise PuzzleError(f"'{name}' is built in; give the plugin another name")
    offered = zip(plugins.KINDS, (var_order, value_order, constraints, backend), strict=True)
    functions = {kind: function for kind, function in offered if function is not None}
    if not functions:
        raise PuzzleError(f"register needs a function for one of {', '.join(plugins.KINDS)}")
    for kind, function in functions.items():
        require_function(kind, function)
    for kind, function in functions.items():
        plugins.add(kind, name, function, complete)


def with_named_constraints(puzzle: Puzzle, name: str) -> Puzzle:
    """The puzzle with the constraints that are registered under this name, if there is a name."""
    if not name:
        return puzzle
    interface.check_choice("constraints", name, ())
    plugin = plugins.find("constraints", name)
    assert plugin is not None
    extended = plugin.function(puzzle)
    names = model_of(extended).rules.names if isinstance(extended, Puzzle) else None
    if not isinstance(extended, Puzzle) or names != model_of(puzzle).rules.names:
        wanted = "it must give a puzzle with the same variables"
        raise nonsense("plugin", plugin.function, extended, wanted)
    return extended
