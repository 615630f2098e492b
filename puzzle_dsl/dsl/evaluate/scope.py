"""The names that are set where an expression stands, and the functions that files define."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.values import UNDEFINED
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node


@final
class FileNames:
    """The names of one file, which all of its scopes share."""

    def __init__(self, module: Module) -> None:
        self.module: Final = module
        self.own: Final[dict[str, object]] = {}  # that its top level has set
        # What the names that no block binds have turned out to mean, as values and in calls.
        self.values: Final[dict[str, object]] = {}
        self.callees: Final[dict[str, object]] = {}

    def clear(self) -> None:
        self.own.clear()
        self.values.clear()
        self.callees.clear()


@final
class Scope:
    """The names that a block has set, or with no parent, those of a file.

    A block has few, so they are a chain: each scope holds one, and its further ones are in scopes
    between it and that of the block round it.
    """

    def __init__(self, file: FileNames, parent: Scope | None) -> None:
        self.file: Final = file
        self.parent = parent
        self.count = 0  # of the block's own names
        self._name = ""
        self._value: object = None

    @property
    def module(self) -> Module:
        return self.file.module

    @property
    def names(self) -> dict[str, object]:
        """The names that the file's top level has set."""
        return self.file.own

    def child(self) -> Scope:
        return Scope(self.file, self)

    def bind(self, name: str, value: object) -> None:
        """Set a name in this block, in place of any value that the block has given it."""
        if self.parent is None:
            self.file.own[name] = value
            self.file.callees.clear()
            return
        holder: Scope | None = self
        for _ in range(self.count):
            assert holder is not None
            if holder._name == name:
                holder._value = value
                return
            holder = holder.parent
        holder = self
        if self.count:
            holder = self.parent = Scope(self.file, self.parent)
        holder._name, holder._value = name, value
        self.count += 1

    def in_blocks(self, name: str) -> object:
        """What a block round here has set the name to; or else UNDEFINED."""
        scope: Scope | None = self
        while scope is not None:
            if scope._name == name:
                return scope._value
            scope = scope.parent
        return UNDEFINED

    def local(self, name: str) -> object:
        """What a block round here, or the file itself, has set the name to; or else UNDEFINED."""
        value = self.in_blocks(name)
        return self.file.own.get(name, UNDEFINED) if value is UNDEFINED else value

    def own_names(self) -> list[str]:
        """The names that this block has set, or those of the file at its top level."""
        names = list(self.file.own) if self.parent is None else []
        scope: Scope | None = self
        while scope is not None and len(names) < self.count:
            names.append(scope._name)
            scope = scope.parent
        return names


@final
class Function:
    """A user's `let f(x)` or `rule`."""

    def __init__(self, statement: Node, scope: Scope) -> None:
        self.statement: Final = statement
        self.scope: Final = scope
