"""What a click, a key or a drag does to a puzzle's pictures."""

from __future__ import annotations

from copy import deepcopy
from typing import NamedTuple, TypeVar

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.draft import Draft, Edge, Margin, Region, draft_of
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.model.geometry import Position, Site, cell_at, cells_touching, is_cell, is_corner
from puzzle_dsl.model.model import Model

_Key = TypeVar("_Key")

KINDS = ("write", "toggle", "region", "edge", "line", "erase")
_LESS = "<"
_POINTING = {"<": 0, "^": 0, ">": 1, "v": 1}  # at the upper or left cell, or at the other


class Gesture(NamedTuple):
    """A site just outside the grid is a margin's."""

    kind: str
    sites: list[Site]
    text: str = ""
    name: str = ""  # of a picture or a rule; or "links" or "borders"


def pictures_of(model: Model) -> Draft:
    """With a table of margins for each rule, and all in an order that can be compared."""
    draft = draft_of(model, model.all_clues())
    clue_rules = ClueRules(program_of(model).modules, model.rules.layer)
    draft.layers = {
        layer.name: pictures_of(model.on_layer(layer)) for layer in model.rules.shown_layers()
    }
    if len(clue_rules.margins) == 1:
        own = {at: text for clues in draft.margins.values() for at, text in clues.items()}
        draft.margins = dict.fromkeys(clue_rules.margins, own)
    draft.margins = {name: {} for name in clue_rules.margins} | draft.margins
    draft.is_stacked = any(rule.takes_list for rule in clue_rules.margins.values())
    draft.regions = {name: sorted(own) for name, own in sorted(draft.regions.items())}
    if _LESS in clue_rules.edges:
        draft.quote_marks()
    return draft


def margin_at(site: Site, draft: Draft) -> Margin | None:
    y, x = site
    if not 0 <= y <= 2 * draft.height:
        return "top" if y < 0 else "bottom", x // 2
    return None if 0 <= x <= 2 * draft.width else ("left" if x < 0 else "right", y // 2)


def edge_at(site: Site) -> Edge:
    one, other = cells_touching(site)
    return one, other


def applied(gesture: Gesture, before: Draft, clue_rules: ClueRules) -> Draft:
    draft = deepcopy(before)
    if gesture.kind == "region":
        _set_region(draft, gesture, clue_rules)
    elif gesture.kind == "edge":
        edges = draft.links if gesture.name == "links" else draft.borders
        is_there = all(edges.get(site) == gesture.text for site in gesture.sites)
        for site in gesture.sites:
            _set(edges, site, "" if is_there else gesture.text)
    else:
        for site in gesture.sites:
            _write(draft, site, gesture, clue_rules)
    if gesture.kind == "erase" and draft != before and not draft.links:
        # A lattice with no walls is read as one region, which nobody has drawn.
        draft.regions = {
            name: own
            for name, own in draft.regions.items()
            if own[1:] or own[0][1] or len(own[0][0]) < draft.height * draft.width
        }
    return draft


def without_regions(draft: Draft, sites: list[Site]) -> Draft:
    """Of one picture only. Those with values, such as cages, lie on top."""
    cells = [cell_at(site) for site in sites if is_cell(site)]
    for name in sorted(
        draft.regions, key=lambda own: not any(text for _, text in draft.regions[own])
    ):
        kept = [each for each in draft.regions[name] if set(each[0]).isdisjoint(cells)]
        if kept != draft.regions[name]:
            return draft.but(regions=draft.regions | {name: kept})
    return draft


def _set(table: dict[_Key, str], key: _Key, text: str, toggles: bool = False) -> None:
    if text and not (toggles and table.get(key) == text):
        table[key] = text
    else:
        table.pop(key, None)


def _write(draft: Draft, site: Site, gesture: Gesture, clue_rules: ClueRules) -> None:
    text, toggles = gesture.text, gesture.kind == "toggle"
    if margin := margin_at(site, draft):
        if gesture.kind == "erase":  # the outermost
            next((own for own in reversed(draft.margins.values()) if margin in own), {}).pop(
                margin, None
            )
            return
        if not draft.margins:
            raise PuzzleError("no rule reads a margin")
        if draft.is_stacked and margin[0] in ("bottom", "right"):
            raise PuzzleError("these numbers stand above the grid and to its left")
        own = draft.margins.get(gesture.name, next(iter(draft.margins.values())))
        _set(own, margin, " ".join(text.replace(",", " ").split()), toggles)
    elif " " in text:
        raise PuzzleError("a clue has no space in it")
    elif is_cell(site):
        _set(draft.cells, cell_at(site), text, toggles)
    elif not text:
        for table in (draft.notes, draft.links, draft.borders):
            table.pop(site, None)
        if not is_corner(site):
            draft.marks.pop(edge_at(site), None)
    elif is_corner(site) or not clue_rules.edges:
        _set(draft.notes, site, text, toggles)
    else:
        _set_mark(draft, edge_at(site), gesture, _LESS in clue_rules.edges)


def _set_mark(draft: Draft, edge: Edge, gesture: Gesture, has_less: bool) -> None:
    """Clicks turn an inequality round, and then take it away."""
    text, toggles = gesture.text, gesture.kind == "toggle"
    if has_less and text in _POINTING:
        signs = "<>" if edge[0][0] == edge[1][0] else "^v"
        after = {signs[0]: signs[1], signs[1]: ""}.get(draft.marks.get(edge, ""), signs[0])
        text = after if toggles else signs[_POINTING[text]]
    _set(draft.marks, edge, '"V"' if has_less and text == "V" else text, toggles)


def _set_region(draft: Draft, gesture: Gesture, clue_rules: ClueRules) -> None:
    """Its cells leave the regions that they were in."""
    if gesture.name not in clue_rules.regions:
        raise PuzzleError("no rule reads such a region")
    cells = sorted({cell_at(site) for site in gesture.sites})
    others: list[Region] = []
    for own, text in draft.regions.get(gesture.name, []):
        rest: list[Position] = [cell for cell in own if cell not in cells]
        others += [(rest, text)] * bool(rest)
    draft.regions[gesture.name] = sorted([*others, (cells, gesture.text)])
