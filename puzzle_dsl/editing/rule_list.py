"""The rules in force, in prose; and the edits that add one, remove one or set its param."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.blurb import told_of
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.rule_sets import library_name, no_such_rule_set
from puzzle_dsl.dsl.syntax.document import Document, StatementPart, brackets_opened
from puzzle_dsl.model.comments import comment_in_code, without_strings
from puzzle_dsl.model.model import Model

_GENERAL = ("for", "if", "rule")
_USE = re.compile(
    r"""\s*use\s+([\w-]+|["'“].*?["'”])\s*(?:\((.*)\))?(\s*\bon\s+\w+)?\s*""", re.DOTALL
)


def rules_in_force(model: Model) -> Iterator[dict[str, Any]]:
    program, document = program_of(model), Document(model.source.text)
    for at, module in enumerate(program.modules):
        name, rules, remark = told_of(module, model)
        if not module.is_library and not rules:  # it has no prose, so its statements stand for them
            rules = " ".join(
                f"{node.place.statement_text(model.source)};"
                for node in module.statements
                if node.kind.endswith("_clue") or node.kind in _GENERAL
            ).removesuffix(";")
        names = program.scopes[module].names
        values = {each: _as_text(names.get(each)) for each in module.params()}
        is_used = _use_of(module, document) is not None
        may_set = is_used or module.is_library or module is program.modules[-1]
        if rules or is_used or (values and may_set):
            yield {
                "id": at,
                "name": name or "Your own rules",
                "words": rules or remark,
                "isRemovable": is_used,
                "params": values if may_set else {},
            }


def _as_text(value: object) -> str:
    if isinstance(value, Group):
        return f"[{', '.join(map(_as_text, value.items))}]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def _code(statement: StatementPart) -> str:
    return " ".join(line[: comment_in_code(line)].strip() for line in statement.typed)


def _on_layer(module: Module) -> str:
    return f" on {module.layer}" if module.layer else ""


def _use_of(module: Module, document: Document) -> StatementPart | None:
    for statement in document.statements:
        found = _USE.fullmatch(_code(statement))
        if found and module.name and (found[3] or "").split() == _on_layer(module).split():
            stem = re.split(r"[/\\]", found[1].strip("\"'“”"))[-1].removesuffix(".puz")
            if stem.replace("-", "_").lower() == module.name.replace("-", "_").lower():
                return statement
    return None


def _module(model: Model, number: int) -> Module:
    modules = program_of(model).modules
    if not 0 <= number < len(modules):
        raise PuzzleError("there is no such rule set")
    return modules[number]


def with_rule_set(text: str, name: str, arguments: str = "") -> str:
    """The text with one more `use`, below the last."""
    if library_name(name) is None:
        raise PuzzleError(no_such_rule_set(name))
    document = Document(text)
    line = f"{document.margin}use {name.replace('_', '-')}{arguments}"
    uses = [each for each in document.statements if each.keyword() == "use"]
    return document.edited({uses[-1]: [*uses[-1].typed, line]}) if uses else f"{line}\n{text}"


def without_rule_set(model: Model, number: int) -> str:
    document = Document(model.source.text)
    use = _use_of(_module(model, number), document)
    if use is None:
        raise PuzzleError("another rule set brings this one in")
    return document.edited({use: document.comments_alone(use)})


def with_param(model: Model, number: int, name: str, value: str) -> str:
    module, document = _module(model, number), Document(model.source.text)
    has_comment = comment_in_code(value) < len(value)
    is_one_value = value.isprintable() and not brackets_opened(value) and not has_comment
    if name not in module.params() or not is_one_value:
        raise PuzzleError("this cannot be set so")
    if not module.name:
        line = module.declared[name].place.line
        statement = next(each for each in document.statements if each.place.line == line)
        return _restated(document, statement, f"param {name} = {value}")
    use = _use_of(module, document)
    if use is None or (found := _USE.fullmatch(_code(use))) is None:
        return with_rule_set(document.text(), module.name, f"({name}={value}){_on_layer(module)}")
    others = [x for x in _split(found[2] or "") if x and x.partition("=")[0].strip() != name]
    arguments = ", ".join([*others, f"{name}={value}"])
    return _restated(document, use, f"use {found[1]}({arguments}){_on_layer(module)}")


def _split(arguments: str) -> Iterator[str]:
    """The arguments, cut at the commas that are in no bracket and no text."""
    start = 0
    for comma in re.finditer(",", without_strings(arguments)):
        if not brackets_opened(arguments[: comma.start()]):
            yield arguments[start : comma.start()].strip()
            start = comma.end()
    yield arguments[start:].strip()


def _restated(document: Document, statement: StatementPart, code: str) -> str:
    """The text with new code for a statement. Its last comment stays beside it, others above."""
    *above, last = [text for _, text in statement.comments()] or [""]
    lines = [*above, f"{code}  {last}".rstrip()]
    return document.edited({statement: [document.margin + line for line in lines]})
