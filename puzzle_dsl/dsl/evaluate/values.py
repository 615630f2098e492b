"""What an expression can stand for while a file is compiled.

A value is an int, a bool, None, a str, a Term (anything with a variable in it), a Domain (a range
or a set), a Group or a LazyList (a list), a Spot, a ChosenText, a Lookup, a Function, a Many or
a Dfa.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.base import limits
from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.memory import resident_bytes
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Site, site_name
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import All, Compare, Term, Variable, variables_of

_STEPS_BETWEEN_POLLS: Final = 50_000
_LETTERS_A_STEP: Final = 4
_MOST_AT_ONCE: Final = 1 << 40  # past any limit, and small enough to add to a machine word


@final
@mypyc_attr(acyclic=True)
class Group:
    """A list of values."""

    def __init__(self, items: list[object], name: str = "", has_holes: bool = False) -> None:
        self.items: Final = items
        self._name: Final = name
        self.named_after: Spot | None = None  # a place whose name ends its own
        self.has_holes: Final = has_holes  # then a Maybe keeps its index whether it is there or not
        depth = 0
        has_optional = has_lists = False
        for item in items:
            if isinstance(item, Group):
                depth = max(depth, item.depth)
            elif isinstance(item, Maybe):
                has_optional = True
            elif isinstance(item, (Domain, LazyList)):
                has_lists = True
        self.depth: Final[int] = depth + 1
        self.has_optional: Final = has_optional
        # Whether every item is there, and is no list.
        self.is_plain: Final = depth == 0 and not has_optional and not has_lists
        self.first_index = 1
        self.is_tuple = False  # written in round brackets, so it can be a node of a graph
        self.is_place = False  # a region or an area: `==` asks whether another has the same cells
        self.by_key: dict[object, object] | None = None  # if it is indexed by a list's items
        self.keys: list[object] | None = None  # those items
        self.needs: object = True  # the truth that it has a value, if a variable chose it
        self.is_chosen = False  # then each of its items has those needs too
        self.by_place: Callable[[object, Budget], object] | None = None  # a layer's, by its cells
        self.sites: set[Site] | None = None  # of its items, once they have been asked for
        self.holders: dict[object, list[object]] | None = None  # its items, by what they hold

    @property
    def name(self) -> str:
        """What the list is called, such as "row 3"; or ""."""
        return self._name + site_name(self.named_after.site) if self.named_after else self._name

    def has_name(self) -> bool:
        return self._name != ""


@final
@mypyc_attr(acyclic=True)
class Spot:
    """A place that has no variable: a corner, a side, a hole, or a cell with no value."""

    def __init__(self, site: Site) -> None:
        self.site: Final = site


@final
class ChosenText:
    """One of some texts, all different, at a position from 0 that depends on variables."""

    def __init__(
        self, position: Term, texts: list[str], letters: Callable[[Budget], Group]
    ) -> None:
        self.position: Final = position
        self.texts: Final = texts
        self.letters: Final = letters


class LazyList:
    """A list that is long to write out, and of which a few things can be said without that."""

    def items(self, budget: Budget) -> list[object]:
        raise NotImplementedError

    def is_same_as(self, other: LazyList) -> object:
        """The truth that two such lists have the same places."""
        raise NotImplementedError


class Lookup:
    """A value that has an index, but is no list."""

    def at(self, key: object, budget: Budget) -> object:
        raise NotImplementedError


def as_place(items: list[object], name: str = "") -> Group:
    group = Group(items, name)
    group.is_place = True
    return group


def key_of(value: object, budget: Budget, by_place: bool = True) -> object:
    """A key that is equal for the same variable, place or constant, and for lists of the same.

    By place, a cell is the same on every layer.
    """
    if isinstance(value, Variable):
        return value.place if by_place and value.place is not None else value
    if isinstance(value, Group):
        budget.spend(len(value.items))
        return tuple([key_of(item, budget, by_place) for item in value.items])
    if isinstance(value, Maybe):
        raise wrong_value("an index is a fixed place or value", value)
    return value


@final
@mypyc_attr(acyclic=True)
class Maybe:
    """An item of a list that is there only if a truth holds. A hole is one that never is."""

    def __init__(self, present: object, value: object) -> None:
        self.present: Final = present
        self.value: Final = value


HOLE_ITEM: Final = Maybe(False, 0)
UNDEFINED: Final = Group([])


@final
class Many:
    """A part of a pattern: any number of items in a row, each one of the values."""

    def __init__(self, values: Domain) -> None:
        self.values: Final = values


@final
class Budget:
    """The steps that compiling may take. Every loop pays, so no file keeps it busy for long."""

    def __init__(self) -> None:
        self.limit: i64 = limits.STEPS
        self.tests: dict[Variable, list[Compare]] = {}  # of `variable == value`, to be shared
        self.areas: dict[Term, object] = {}  # by their edges, which as a term can hold no cycle
        self.regexes: dict[object, Dfa] = {}  # so that each is compiled once
        # The needs of the lists that have just been read, which pass to what is made of them.
        self.needs: Final[list[object]] = []
        self.spent: i64 = 0
        self._next_poll: i64 = _STEPS_BETWEEN_POLLS
        self._bytes_at_first_poll = 0

    def restart(self) -> None:
        self.spent, self._next_poll, self._bytes_at_first_poll = 0, _STEPS_BETWEEN_POLLS, 0

    def spend(self, steps: int) -> None:
        self.spent += i64(min(steps, _MOST_AT_ONCE))
        if self.spent > self._next_poll:
            self._poll()

    def _poll(self) -> None:
        if self.spent > self.limit:
            raise Fault(f"expanding this takes more than the limit of {self.limit:,} steps")
        self._next_poll = min(self.spent + _STEPS_BETWEEN_POLLS, self.limit)
        check_deadline_in_force()  # which also lets Ctrl-C through
        self._check_memory()

    def _check_memory(self) -> None:
        """Steps measure time, and on a large grid there are enough of them to fill the memory."""
        held = resident_bytes()
        self._bytes_at_first_poll = self._bytes_at_first_poll or held
        if held - self._bytes_at_first_poll > limits.BUILT_BYTES:
            raise Fault(f"expanding this takes more than the limit of {limits.BUILT_BYTES:,} bytes")

    def foresee(self, steps: int) -> None:
        """Refuse at once what would be refused after much work."""
        if int(self.spent) + steps > int(self.limit):
            self.spend(steps)

    def items(self, value: object) -> list[object]:
        """The items of a list, a range or a set, without holes; or the letters of a text."""
        if isinstance(value, Group):
            self.read(value)
            if value.has_holes:
                return [item for item in value.items if item is not HOLE_ITEM]
            return value.items
        if isinstance(value, Domain):
            self.spend(value.size)
            return list(value.values())
        if isinstance(value, LazyList):
            items = value.items(self)
            self.spend(4 * len(items))
            return items
        if isinstance(value, str):
            self.spend(len(value))
            return list(value)
        if isinstance(value, ChosenText):
            return self.items(value.letters(self))
        if isinstance(value, Maybe) and isinstance(value.value, (Group, Domain, LazyList)):
            mark = len(self.needs)
            items = [only_if(value.present, item) for item in self.items(value.value)]
            self.need_only_if(value.present, mark)
            return items
        raise wrong_value("a list or a range belongs here", value)

    def read(self, group: Group) -> None:
        """Pay for the list's items, and note what it needs."""
        self.spend(len(group.items))
        if group.needs is not True:
            self.needs.append(group.needs)

    def need_only_if(self, present: object, mark: int) -> None:
        """Have the needs from the mark on count only where a truth holds."""
        for at in range(mark, len(self.needs)):
            self.needs[at] = only_if(present, self.needs[at])

    def joined(self, texts: list[str], between: str) -> str:
        """The texts as one, which is paid for before it is made."""
        self.spend(len(texts) + sum([len(text) for text in texts]) // _LETTERS_A_STEP)
        return between.join(texts)

    def flattened(self, values: list[object]) -> list[object]:
        """The values, with each list replaced by its items. Do not change the result."""
        if len(values) == 1 and isinstance(lone := values[0], Group) and lone.is_plain:
            return self.items(lone)
        if not any(is_list(bare(value)) for value in values):
            return values
        flat: list[object] = []
        for value in values:
            if is_list(bare(value)):
                flat += self.flattened(self.items(value))
            else:
                flat.append(value)
        return flat


def is_truth(value: object) -> bool:
    return isinstance(value, bool) or (isinstance(value, Term) and value.is_truth)


def is_list(value: object) -> bool:
    return isinstance(value, (Group, Domain, LazyList))


def is_text(value: object) -> bool:
    return isinstance(value, (str, ChosenText))


def is_cell_variable(value: object) -> bool:
    return isinstance(value, Variable) and value.place is not None


def bare(item: object) -> object:
    """The value of a list's item, whether or not it is there."""
    return item.value if isinstance(item, Maybe) else item


def presence(item: object) -> object:
    """The truth that a list's item is there."""
    return item.present if isinstance(item, Maybe) else True


def only_if(present: object, item: object) -> object:
    """The item, left out unless a truth holds."""
    if present is True:
        return item
    if not isinstance(item, Maybe):
        return Maybe(present, item)
    both = [truth for truth in (present, item.present) if truth is not True]
    terms = [truth for truth in both if isinstance(truth, Term)]
    return Maybe(All(terms) if len(terms) == len(both) else False, item.value)


def describe(value: object) -> str:
    if is_truth(value):
        return "a truth value"
    if isinstance(value, int):
        return f"the number {value}"
    if isinstance(value, Term):
        return "a number that depends on variables"
    if isinstance(value, ChosenText):
        return "a text that depends on variables"
    if isinstance(value, Maybe):
        return "an item that a condition on variables may leave out"
    if isinstance(value, Group):
        return value.name or "a list"
    if isinstance(value, Domain):
        return "a range"
    if isinstance(value, Spot):
        return f"the place {site_name(value.site).removeprefix('the ')}, which has no value"
    if isinstance(value, LazyList):
        return "an area"
    if isinstance(value, Lookup):
        return "all the areas; choose one with [cell]"
    if isinstance(value, Dfa):
        return "an automaton"
    if isinstance(value, Many):
        return "a part of a pattern"
    return "none" if value is None else "a text"


def code_for(value: object) -> ErrorCode:
    """The code of a fault that refuses this value."""
    is_open = isinstance(value, ChosenText) or (isinstance(value, Term) and not value.is_truth)
    return ErrorCode.NOT_FIXED if is_open else ErrorCode.OTHER


def wrong_value(wanted: str, value: object) -> Fault:
    """The fault that says what is wanted, and what the value is instead."""
    return Fault(f"{wanted}, but this is {describe(value)}", code=code_for(value))


def constant(value: object, what: str) -> int:
    if isinstance(value, int):
        return int(value)
    if isinstance(value, Term) and value.needs is not None and not variables_of(value):
        # It is made of a list that a variable chose, but is the same for each choice.
        may_have_a_value = bounds(value.needs, {})[1]
        if may_have_a_value:
            return bounds(value, {})[0]
    raise wrong_value(f"{what} must be a fixed number", value)
