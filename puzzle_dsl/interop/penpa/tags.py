"""The tags of a link that we write: Penpa's own, and those from which we read its rules back."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import STATES_NO_RULE
from puzzle_dsl.formats.common.progress import broken_rule
from puzzle_dsl.formats.replacing import lays_grid
from puzzle_dsl.formats.translate import compile_foreign
from puzzle_dsl.interop.common.pictured import pictured
from puzzle_dsl.interop.penpa.genres import OWN_RULES, tag_for
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

# Under these Penpa assumes boxes, or takes a lone number for a legend, and may then see a conflict
# in the right answer.
_ASSUMING = {"nonconsecutive", "starbattle", "tomtom"}


def tags_for(model: Model, answer: list[int] | None, link: Callable[[list[str]], str]) -> list[str]:
    """Tags for as many rules as are read back rightly. If any is left out, one says so."""
    genres, uses, has_more = _rules(model)
    if _ASSUMING & set(genres) or any("box_height" in use for use in uses):
        genres.append("noconflict")
    own, wanted = [OWN_RULES, *_grid(model)], pictured(model)
    for stated in _fewer_and_fewer(uses, own, has_more):
        try:
            copy = compile_foreign(Source("", link(genres + stated)), "penpa", "", {})
        except PuzzleError:
            continue
        shown = pictured(copy)
        if shown == wanted and OWN_RULES not in stated:
            return genres + stated
        if shown <= wanted and not _rejects(copy, model, answer or []):
            return genres + stated + own * (OWN_RULES not in stated)
    return [*genres, OWN_RULES]


def _fewer_and_fewer(uses: list[str], own: list[str], has_more: bool) -> Iterator[list[str]]:
    yield uses + own * has_more
    yield [use for use in uses if lays_grid([use.removeprefix("use ")])][:1] + own
    yield own


def _rejects(copy: Model, model: Model, answer: list[int]) -> bool:
    value_of = dict(zip(model.rules.names, answer, strict=False))
    values = {at: value_of[name] for at, name in enumerate(copy.rules.names) if name in value_of}
    return bool(broken_rule(copy, values))


def _grid(model: Model) -> list[str]:
    """Only if a number in a cell is that cell's value."""
    domains = [model.domains[variable] for variable in model.rules.cell_of]
    if not domains or model.labels() or model.grid_alphabet().names:
        return []
    return [f"grid of {min(each.low for each in domains)}..{max(each.high for each in domains)}"]


def _rules(model: Model) -> tuple[list[str], list[str], bool]:
    """Penpa's genres, the `use` lines, and whether the puzzle has other rules than theirs."""
    program = program_of(model)
    *used, own = program.modules
    library = [module for module in used if module.is_library and not module.layer]
    outermost = [
        module for module in library if not any(module in other.visible for other in library)
    ]
    uses = []
    for module in library:
        values = {name: program.scopes[module].names[name] for name in module.params()}
        own_params = [
            name for name in values if name in module.settings or name in program.overrides
        ]
        settings = ", ".join(f"{name}={_written(values[name])}" for name in own_params)
        if settings or module in outermost:
            uses.append(f"use {module.name.replace('_', '-')}" + f"({settings})" * bool(settings))
    has_more = len(library) < len(used) or any(
        node.kind not in STATES_NO_RULE for node in own.statements
    )
    return [tag_for(module.name) for module in outermost], uses, has_more


def _written(value: object) -> str:
    if isinstance(value, Group):
        return f"[{', '.join(map(_written, value.items))}]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()
