"""The params that a drawing states only in words or in a legend, if at all."""

from __future__ import annotations

import re

from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.board import Form


def settle_params(draft: Draft, notes: list[str]) -> None:
    """`notes` has what stands beside the grid. What is not said there is taken with a warning."""
    words = " ".join([*filter(None, notes), "|", draft.title, draft.prose])
    for at, use in enumerate(draft.rules):
        name = use.lower().replace("_", "-")
        if name in _PARAMS:
            param, find = _PARAMS[name]
            value, is_stated = find(draft, words)
            draft.rules[at] = f"{use}({param}={value})" if value else use
            if not is_stated:
                taken = f"it is taken as {value}" if value else "the library's is taken"
                draft.warnings.append(
                    f"the link does not say what '{param}' is; {taken}, "
                    f"unless -D {param}=... sets it"
                )


def _stars(draft: Draft, words: str) -> tuple[object, bool]:
    legend = words.partition("|")[0]
    if found := re.search(r"(?i)\b([1-9]) ?(stars?\b|[★☆*])|★ ([1-9])\b", words):
        return found[1] or found[3], True
    if "★" in legend:
        return legend.count("★"), True
    placed = (
        sum(item.text() != EMPTY for item in draft.solution.items(Form.LABEL)) // draft.height
        if draft.solution
        else 0
    )
    return placed or 1, placed > 0


def _letters(draft: Draft, words: str) -> tuple[object, bool]:
    if found := re.search(r"\bA ?(?:[-~–]|to) ?([B-L])\b", words):
        return ord(found[1]) - ord("A") + 1, True
    clues = [
        *draft.cells.values(),
        *[text for own in draft.margins.values() for text in own.values()],
    ]
    return max(
        (ord(text) - ord("A") + 1 for text in clues if re.fullmatch("[A-L]", text)), default=0
    ), False


def _fleet(draft: Draft, words: str) -> tuple[object, bool]:
    """Ships that lie level beside the grid."""
    ships = re.findall(r"(?<!\S)(o|←(?: \+)* →)(?!\S)", words.partition("|")[0])
    return sorted((len(ship.split()) for ship in ships), reverse=True), bool(ships)


def _mines(draft: Draft, words: str) -> tuple[object, bool]:
    found = re.search(r"(?i)\b([0-9]{1,4}) mines\b", words)
    return found and found[1], found is not None


_PARAMS = {
    "star-battle": ("stars", _stars),
    "easy-as-abc": ("letters", _letters),
    "battleships": ("fleet", _fleet),
    "minesweeper": ("mines", _mines),
}
