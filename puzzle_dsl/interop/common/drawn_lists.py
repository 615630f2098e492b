"""The named lists in which an imported drawing is kept, and the warnings about them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.drawing.text.puz import as_string
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common import variants
from puzzle_dsl.model.figure import COLOURS
from puzzle_dsl.model.geometry import Position

_DRAWN_AS = {"yellow": "orange", "pink": "red"}
_LINE_WIDTH = 96


class Look(NamedTuple):
    """What tells two drawings of one name apart. They may mean two things, so each gets a list."""

    hint: str = ""  # goes on the list's name if another list has that name
    details: tuple[object, ...] = ()

    def but(self, hint: str = "", *details: object) -> Look:
        """A copy of the look with a further hint and further details."""
        return Look(f"{self.hint} {hint}".strip(), self.details + details)


PLAIN = Look()


def literal(tokens: Sequence[str]) -> str:
    """Return one token as a number or a text, and several as a list."""
    items = [t if re.fullmatch("0|-?[1-9][0-9]{0,8}", t) else as_string(t) for t in tokens or [""]]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"


def drawn_as(shape: str, colour: str) -> str:
    """Return the arguments that draw `each` in the nearest colour that we have."""
    colour = _DRAWN_AS.get(colour, colour)
    return f'"{shape}", each, "{colour}"' if colour in COLOURS[1:] else f'"{shape}", each'


class DrawnLists:
    """Gathers entries by name and look, and at `write` adds their lists to the puzzle."""

    def __init__(self, imported: Imported) -> None:
        self.imported = imported
        self.lost = 0  # drawings that are in no list, or only in part
        self._entries: dict[tuple[str, str, Look], dict[str, None]] = {}

    def keep(self, name: str, entry: str, targets: str, look: Look, *drawings: str) -> None:
        """Add an entry to a list. Each of the `drawings` is the arguments of a `draw` for it."""
        calls = " and ".join(f"draw({each})" for each in drawings)
        statement = calls and f"for {targets} in NAME: {calls}"
        self._entries.setdefault((_as_name(name), statement, look), {})[entry] = None

    def keep_drawn(self, name: str, entry: str, shape: str, colour: str, look: Look) -> None:
        self.keep(name, entry, "each", look, drawn_as(shape, colour))

    def keep_cage(self, name: str, cells: list[Position], look: Look) -> None:
        self.keep(name, variants.listed(cells), "each", look, '"cage", each')

    def _names(self) -> list[str]:
        hints: dict[str, set[str]] = {}
        for name, _, look in self._entries:
            hints.setdefault(name, set()).add(look.hint)
        names, seen = [], Counter[str]()
        for name, _, look in self._entries:
            name = _as_name(f"{name} {look.hint}") if len(hints[name]) > 1 else name
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name}_{seen[name]}")
        return names

    def write(self) -> None:
        """Add the lists to the puzzle, with a warning."""
        imported, names = self.imported, self._names()
        for name, ((_, statement, _), entries) in zip(names, self._entries.items(), strict=True):
            imported.statements += _list_named(name, entries)
            if statement:
                imported.statements.append(statement.replace("NAME", name, 1))
        if names:
            imported.warnings.append(
                f"this puzzle has drawings that carry no rule ({listed(names)}); "
                "if its prose gives them one, that rule is not applied. "
                "'convert --to puz' keeps them as lists, to add it to"
            )
        if self.lost:
            imported.warnings.append(
                f"{plural(self.lost, 'drawing')} beside the grid could not be kept whole, "
                "nor any rule of theirs"
            )


def _as_name(phrase: str) -> str:
    return re.sub(r"\W+", "_", phrase).strip("_")


def _list_named(name: str, entries: Iterable[str]) -> list[str]:
    whole = f"let {name} = [{', '.join(entries)}]"
    if len(whole) <= _LINE_WIDTH:
        return [whole]
    lines = [""]
    for entry in entries:
        if lines[-1] and len(lines[-1]) + len(entry) > _LINE_WIDTH - 6:
            lines.append("")
        lines[-1] += f" {entry},"
    return [f"let {name} = [", *[f"   {line}" for line in lines], "]"]
