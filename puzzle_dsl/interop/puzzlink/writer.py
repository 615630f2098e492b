"""A puzzle as a link to puzz.link. It is read back, so that nothing is lost unnoticed."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.program import Program, program_of
from puzzle_dsl.dsl.evaluate.values import Group, constant
from puzzle_dsl.dsl.modules import STATES_NO_RULE
from puzzle_dsl.formats.common.draft import draft_of
from puzzle_dsl.formats.translate import compile_foreign
from puzzle_dsl.interop.common.pictured import pictured
from puzzle_dsl.interop.puzzlink.kinds import KINDS
from puzzle_dsl.model.fault import quoted
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source


def to_puzzlink(model: Model) -> str:
    rule_set = _rule_set(model)
    draft = draft_of(model, model.all_clues())
    kind, params = KINDS[rule_set], _params(model)
    draft.statements = _statements(model)
    name = kind.names.split()[0]
    flags = "".join(letter for letter, param, value in kind.flags if params[param] == value)
    try:
        body = "".join(part.write(draft, params) for part in kind.parts)
        size = f"{draft.width - kind.rim}/{draft.height - kind.rim}"
        link = f"https://puzz.link/p?{'/'.join(filter(None, [name, flags, size]))}/{body}"
        copy = compile_foreign(Source(model.source.name, link), "puzzlink", "", {})
    except (KeyError, IndexError, PuzzleError):
        raise _refusal(model, f"its {name} cannot hold one of this puzzle's clues") from None
    if _params(copy).keys() != params.keys():
        raise _refusal(model, f"its {name} has other rules at this size")
    if set(_statements(copy)) != set(draft.statements):
        raise _refusal(model, "it has no place for the puzzle's own statements")
    for param, value in _params(copy).items():
        if value != params[param]:
            raise _refusal(model, f"its {name} has no such setting of {quoted(param)}")
    for lost in sorted(pictured(model) ^ pictured(copy))[:1]:
        raise _refusal(model, f"its {name} would differ from this puzzle in {lost}")
    return link + "\n"


def _refusal(model: Model, cause: str) -> PuzzleError:
    return PuzzleError(f"this cannot be written for puzz.link: {cause}", model.source.name)


def _program(model: Model) -> Program:
    return program_of(model)


def _rule_set(model: Model) -> str:
    *used, own = _program(model).modules
    kinds = [module for module in used if module.is_library and module.name in KINDS]
    if not kinds:
        raise _refusal(model, "it has none of this puzzle's rule sets")
    if model.rules.shown_layers():
        raise _refusal(model, "it has no layers")
    extras = [module for module in used if module not in (kinds[-1], *kinds[-1].visible)]
    for extra in [module for module in extras if module.name != KINDS[kinds[-1].name].beside][:1]:
        raise _refusal(model, f"it has no rules of {extra.name}")
    if any(statement.kind not in (*STATES_NO_RULE, "constraint") for statement in own.statements):
        raise _refusal(model, "it has no place for the puzzle's own statements")
    return kinds[-1].name


def _statements(model: Model) -> list[str]:
    return [statement.name(model.source) for statement in model.rules.statements]


def _params(model: Model) -> dict[str, object]:
    scopes = _program(model).scopes
    values = {
        name: scope.names[name] for module, scope in scopes.items() for name in module.params()
    }
    return {
        name: sorted(constant(n, name) for n in value.items) if isinstance(value, Group) else value
        for name, value in values.items()
    }
