"""The tags of a URL that we write: Penpa's own, and those from which we read its rules back."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.progress import broken_rule
from puzzle_dsl.formats.replacing import lays_grid
from puzzle_dsl.formats.translate import compile_foreign
from puzzle_dsl.interop.common.pictured import pictured
from puzzle_dsl.interop.penpa.genres import OWN_RULES, Habit, has_habit, tag_for
from puzzle_dsl.model.in_force import RuleSet
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source


def tags_for(model: Model, answer: list[int] | None, url: Callable[[list[str]], str]) -> list[str]:
    """Tags for as many rules as are read back rightly. If any is left out, one says so."""
    rules = model.in_force()
    library = [each for each in rules.used if each.is_library and not each.layer]
    outermost = [x.name for x in library if not any(x in other.uses for other in library)]
    uses = [_use(each) for each in library if each.set_params or each.name in outermost]
    genres = list(map(tag_for, outermost))
    has_own_boxes = any("box_height" in each.set_params for each in library)
    if has_own_boxes or has_habit(outermost, Habit.SEES_FALSE_CONFLICTS):
        genres.append("noconflict")
    own, wanted = [OWN_RULES, *_grid(model)], pictured(model)
    is_all = len(library) == len(rules.used) and not rules.own.stated
    laying = [use for use in uses if lays_grid([use.removeprefix("use ")])]
    for stated in (uses if is_all else uses + own, laying[:1] + own, own):
        try:
            copy = compile_foreign(Source("", url(genres + stated)), "penpa", "", {})
        except PuzzleError:
            continue
        shown = pictured(copy)
        if shown == wanted and OWN_RULES not in stated:
            return genres + stated
        if shown <= wanted and not _rejects(copy, model, answer or []):
            return genres + (stated if OWN_RULES in stated else stated + own)
    return [*genres, OWN_RULES]


def _rejects(copy: Model, model: Model, answer: list[int]) -> bool:
    value_of = dict(zip(model.rules.names, answer, strict=False))
    values = {at: value_of[name] for at, name in enumerate(copy.rules.names) if name in value_of}
    return bool(broken_rule(copy, values))


def _grid(model: Model) -> list[str]:
    """The statement that lays the grid, if a number in a cell is that cell's value."""
    domains = [model.domains[variable] for variable in model.rules.cell_of]
    if not domains or model.labels() or model.grid_alphabet().names:
        return []
    return [f"grid of {min(each.low for each in domains)}..{max(each.high for each in domains)}"]


def _use(rule_set: RuleSet) -> str:
    name = rule_set.name.replace("_", "-")
    settings = ", ".join(f"{x}={_written(rule_set.params[x])}" for x in rule_set.set_params)
    return f"use {name}({settings})" if settings else f"use {name}"


def _written(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()
