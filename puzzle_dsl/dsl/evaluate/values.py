"""What an expression can stand for while a file is compiled.

A value is an int, a bool, None, a str, a Term (anything with a variable in it), a Domain (a range
or a set), a Group (a list), a Function or a Many.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model import limits
from puzzle_dsl.model.deadline import NEVER
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.terms import Term

_STEPS_BETWEEN_POLLS: Final = 50_000


@final
class Group:
    def __init__(self, items: list[object], name: str = "", has_holes: bool = False) -> None:
        self.items: Final = items
        self.name: Final = name  # such as "row 3"
        self.has_holes: Final = has_holes  # then a Maybe keeps its index whether it is there or not
        depth = 0
        has_optional = False
        for item in items:
            if isinstance(item, Group):
                depth = max(depth, item.depth)
            elif isinstance(item, Maybe):
                has_optional = True
        self.depth: Final[int] = depth + 1
        self.has_optional: Final = has_optional


@final
class Maybe:
    """An item of a list that is there only if a truth holds. A hole is one that never is."""

    def __init__(self, present: object, value: object) -> None:
        self.present: Final = present
        self.value: Final = value


HOLE_ITEM: Final = Maybe(False, 0)


@final
class Many:
    """A part of a pattern: any number of items in a row, each one of the values."""

    def __init__(self, values: Domain) -> None:
        self.values: Final = values


@final
class Scope:
    def __init__(self, module: Module, parent: Scope | None) -> None:
        self.module: Final = module
        self.parent: Final = parent
        self.names: Final[dict[str, object]] = {}

    def child(self) -> Scope:
        return Scope(self.module, self)


@final
class Function:
    """A user's `let f(x)` or `rule`."""

    def __init__(self, statement: Node, scope: Scope) -> None:
        self.statement: Final = statement
        self.scope: Final = scope


@final
class Budget:
    """Every loop of the compiler pays here, so that no file can keep it busy for long."""

    def __init__(self) -> None:
        self.spent = 0
        self._next_poll = _STEPS_BETWEEN_POLLS

    def restart(self) -> None:
        self.spent, self._next_poll = 0, _STEPS_BETWEEN_POLLS

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self._next_poll:
            if self.spent > limits.STEPS:
                raise Fault(f"expanding this takes more than the limit of {limits.STEPS:,} steps")
            self._next_poll = min(self.spent + _STEPS_BETWEEN_POLLS, limits.STEPS)
            NEVER.check()  # lets Ctrl-C through

    def items(self, value: object) -> list[object]:
        """The items of a list, a range or a set, without holes."""
        if isinstance(value, Group):
            self.spend(len(value.items))
            if value.has_holes:
                return [item for item in value.items if item is not HOLE_ITEM]
            return value.items
        if isinstance(value, Domain):
            self.spend(value.size)
            return list(value.values())
        raise Fault(f"a list or a range belongs here, but this is {describe(value)}")

    def flattened(self, values: list[object]) -> list[object]:
        flat: list[object] = []
        for value in values:
            if isinstance(value, (Group, Domain)):
                flat += self.flattened(self.items(value))
            else:
                flat.append(value)
        return flat


def describe(value: object) -> str:
    if isinstance(value, bool) or (isinstance(value, Term) and value.is_truth):
        return "a truth value"
    if isinstance(value, int):
        return f"the number {value}"
    if isinstance(value, Term):
        return "a number that depends on variables"
    if isinstance(value, Maybe):
        return "an item that a condition on variables may leave out"
    if isinstance(value, Group):
        return value.name or "a list"
    if isinstance(value, Domain):
        return "a range"
    if isinstance(value, Many):
        return "a part of a pattern"
    return "none" if value is None else "a text"


def constant(value: object, what: str) -> int:
    if isinstance(value, int):
        return int(value)
    raise Fault(f"{what} must be a fixed number, but this is {describe(value)}")
