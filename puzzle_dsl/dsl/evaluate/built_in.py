"""The record by which a built-in name is declared."""

from __future__ import annotations

from typing import Final, Generic, TypeVar, final

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.model.fault import Fault

F = TypeVar("F", covariant=True)


@final
class BuiltIn(Generic[F]):
    """A built-in name: how it is written, what it means, and the function that works it out.

    Each row is `form | meaning`, as in the manual, which docs/make_reference.py makes from these.
    The forms give the name and the numbers of arguments. A last parameter that ends in `...` stands
    for any number of them, even none. A form without brackets is a value.
    """

    def __init__(self, function: F, *rows: str) -> None:
        self.function: Final = function
        self.meanings: Final = {row.partition(" | ")[0]: row.partition(" | ")[2] for row in rows}
        forms = list(self.meanings)
        self.name: Final = forms[0].partition("(")[0]
        self.is_function: Final = "(" in forms[0]
        counts = [1 + form.count(",") - form.count("...") for form in forms]
        self._fewest: Final = min(counts)
        self._most: Final = None if any("..." in form for form in forms) else max(counts)

    def check_count(self, given: int) -> None:
        """Refuse a number of arguments that no form has."""
        fewest, most = self._fewest, self._most
        if given >= fewest and (most is None or given <= most):
            return
        takes = plural(most or fewest, "argument")
        if most != fewest:
            takes = f"at least {takes}" if most is None else f"{fewest} or {takes}"
        forms = listed(list(self.meanings), "or")
        raise Fault(f"{self.name} takes {takes}, but is given {given}; write {forms}")


def by_name(built_ins: list[BuiltIn[F]]) -> dict[str, BuiltIn[F]]:
    return {each.name: each for each in built_ins}
