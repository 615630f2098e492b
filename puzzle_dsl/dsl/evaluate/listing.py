"""Which parts of a block in the puzzle's own text are clues, and not rules.

A loop over a list that the file writes out is a short way to give several clues. A loop over the
grid or over a range states a rule. Whatever is drawn is a clue in either.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.scope import Scope
from puzzle_dsl.dsl.evaluate.values import Group, Spot
from puzzle_dsl.dsl.syntax.tree import Node, free_names
from puzzle_dsl.model.clues import Listed, Requirement
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import site_name
from puzzle_dsl.model.place import LONGEST_STATEMENT, Place
from puzzle_dsl.model.terms import Variable

# What the loops round a statement go through.
_ONCE: Final = 0
_A_LIST: Final = 1
_A_SWEEP: Final = 2
_OF_A_LIST: Final = ("len", "reversed")
_OF_LISTS: Final = ("enumerate", "zip")

Start = tuple[int, int, int]


@final
class Listing:
    """Gathers the clues of one block while it is run."""

    def __init__(self, names: list[str]) -> None:
        self.clues: Final[list[Listed]] = []
        self._names: Final = names  # of the variables
        self._rounds = _ONCE
        self.taken: Final[set[object]] = set()  # the requirements and figures of the clues

    def enter(self, required: list[Requirement], figures: list[Figure]) -> Start:
        """Return what `leave` needs to know of the state before a statement."""
        return len(required), len(figures), self._rounds

    def note_loop(self, collection: Node, length: int, scope: Scope) -> None:
        if length > 1:
            is_list = self._rounds == _ONCE and _is_written_out(collection, scope)
            self._rounds = _A_LIST if is_list else _A_SWEEP

    def leave(
        self,
        start: Start,
        statement: Node,
        scope: Scope,
        required: list[Requirement],
        figures: list[Figure],
    ) -> None:
        """Make a clue of what the statement has added, if that is one."""
        first, figure_count, rounds = start
        self._rounds = rounds
        if statement.kind == "constraint":
            is_clue = rounds != _A_SWEEP or len(figures) > figure_count
        else:
            is_clue = statement.kind == "for" and rounds == _A_LIST
        if not is_clue or all(each in self.taken for each in required[first:]):
            return
        place = Place(statement.place.source, statement.place.line, statement.place.column)
        place.bindings = self._bindings(statement, scope)
        if statement.kind == "constraint":
            old = required[first]
            required[first] = Requirement(old.truth, place, old.subject, old.subject_size)
        clue = Listed(place, [])
        clue.requirements = [each for each in required[first:] if each not in self.taken]
        clue.figures = [each for each in figures[figure_count:] if each not in self.taken]
        self.taken.update([*clue.requirements, *clue.figures])
        self.clues.append(clue)

    def _bindings(self, statement: Node, scope: Scope) -> dict[str, str]:
        found: dict[str, str] = {}
        for name in free_names(statement):
            if name not in scope.module.declared:
                text = self._as_text(scope.local(name), LONGEST_STATEMENT)
                if text:
                    found[name] = text
        return found

    def _as_text(self, value: object, room: int) -> str:
        """A value as it could be written; "" if that is too long, or says no more than its name."""
        if isinstance(value, Variable):
            return self._names[value.index] if value.index < len(self._names) else ""
        if isinstance(value, Spot):
            return site_name(value.site)
        if isinstance(value, str):
            return f'"{value}"' if len(value) < room else ""
        if not isinstance(value, Group):
            return str(value).lower() if isinstance(value, int) else ""
        parts: list[str] = []
        for item in value.items:
            parts.append(self._as_text(item, room - 2) if room > 0 else "")
            room -= len(parts[-1]) + 2
            if not parts[-1]:
                return ""
        return f"[{', '.join(parts)}]" if parts else ""


def _is_written_out(collection: Node, scope: Scope) -> bool:
    """Whether a collection is items in brackets, such lists joined, or the indexes of one."""
    waiting, seen = [collection], {collection}
    for node in waiting:
        kind, children = node.kind, node.children
        if kind == "name" and node.text in scope.module.declared:
            parts = [scope.module.declared[node.text]]
        elif kind in ("let", "param", "range") or (
            kind == "call" and children[0].text in _OF_A_LIST
        ):
            parts = children[-1:]
        elif kind == "call" and children[0].text in _OF_LISTS:
            if scope.module.known_home_of(children[0].text) is not None:
                return False
            parts = [each for each in children[1:] if each.kind != "number"]
        elif kind == "sum":
            parts = children[::2]
        elif kind in ("list", "tuple", "set") and children and children[0].kind != "comprehension":
            parts = []
        else:
            return False
        waiting += [part for part in parts if part not in seen]
        seen.update(parts)
    return True
