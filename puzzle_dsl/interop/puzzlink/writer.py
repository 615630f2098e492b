"""A puzzle as a url of puzz.link. It is read back, so that nothing is lost unnoticed."""

from __future__ import annotations

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.translate import compile_foreign
from puzzle_dsl.interop.common.pictured import pictured
from puzzle_dsl.interop.puzzlink.kinds import KINDS, Kind
from puzzle_dsl.interop.puzzlink.sections import Contents, Params
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import quoted
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

_OWN_STATEMENTS = "it has no place for the puzzle's own statements"


def to_puzzlink(model: Model) -> str:
    kind, params = _kind(model), _params(model)
    contents, name = Contents(model.board()), kind.names.split()[0]
    contents.params, contents.statements = params, _statements(model)
    flags = "".join(x for x, own in kind.flags.items() if own and own.items() <= params.items())
    size = f"{contents.board.width - kind.rim}/{contents.board.height - kind.rim}"
    try:
        body = "".join(section.write(contents) for section in kind.url)
        url = f"https://puzz.link/p?{'/'.join(filter(None, [name, flags, size]))}/{body}"
        copy = compile_foreign(Source(model.source.name, url), "puzzlink", "", {})
    except (KeyError, IndexError, PuzzleError):
        raise _refusal(model, f"its {name} cannot hold one of this puzzle's clues") from None
    if _params(copy).keys() != params.keys():
        raise _refusal(model, f"its {name} has other rules at this size")
    if set(_statements(copy)) != set(contents.statements):
        raise _refusal(model, _OWN_STATEMENTS)
    for param, value in _params(copy).items():
        if value != params[param]:
            raise _refusal(model, f"its {name} has no such setting of {quoted(param)}")
    if lost := pictured(model) ^ pictured(copy):
        raise _refusal(model, f"its {name} would differ from this puzzle in {min(lost)}")
    return url + "\n"


def _refusal(model: Model, cause: str) -> PuzzleError:
    return PuzzleError(f"this cannot be written for puzz.link: {cause}", model.source.name)


def _kind(model: Model) -> Kind:
    """Return the puzzle's kind on puzz.link. Raises PuzzleError if it has any other rules."""
    in_force = model.in_force()
    known = [each for each in in_force.used if each.is_library and each.name in KINDS]
    if not known:
        raise _refusal(model, "it has none of this puzzle's rule sets")
    if model.rules.shown_layers():
        raise _refusal(model, "it has no layers")
    main, kind = known[-1], KINDS[known[-1].name]
    for each in in_force.used:
        if each not in (main, *main.uses) and each.name != kind.beside:
            raise _refusal(model, f"it has no rules of {each.name}")
    if in_force.own.stated - {"constraint"}:
        raise _refusal(model, _OWN_STATEMENTS)
    return kind


def _statements(model: Model) -> list[str]:
    return [statement.name(model.source) for statement in model.rules.statements]


def _params(model: Model) -> Params:
    used = model.in_force().used
    return {name: _in_order(value) for each in used for name, value in each.params.items()}


def _in_order(value: object) -> object:
    """Return a list or a range as a sorted list, since a url keeps no order; else the value."""
    if isinstance(value, Domain) and value.size <= limits.VARIABLES:
        value = value.values()
    return sorted(value, key=repr) if isinstance(value, list) else value
