"""A puzzle's own statements, sorted into rules, params, calls on cells, and the rest."""

from __future__ import annotations

import json
import os
import re
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.formats.dataset.items import Json
from puzzle_dsl.model.comments import comment_in_code
from puzzle_dsl.model.model import Model

CELL = re.compile(r"r[0-9]+c[0-9]+")
_CALL = re.compile(r"(\w+) ?\(([-0-9rc, \[\]]+)\)")
_PARAM = re.compile(r"param (\w+) ?= ?(.*)")
_PLAIN_SIZE = re.compile(r"size [0-9]+( by [0-9]+)?")
_USE = re.compile(r'("[^"]*"|[\w-]+) ?(?:\((.*)\))? ?(on \w+)?')
_USED_FILE = re.compile(
    r"""(?m)^([ \t]*use[ \t]*)(?:["“”„]([^"“”\n]*)["“”]|['‘’]([^'‘’\n]*)['‘’])"""
)


class OwnText:
    """The parts of a model's own text, with the values that its params were set to."""

    def __init__(self, model: Model) -> None:
        self.rules: list[str] = []  # what follows each `use`
        self.params: Json = {}
        self.calls: list[Json] = []
        self.others: list[str] = []
        self.files = _used_files(model)
        self._model, program = model, program_of(model)
        self._overridden = program.overrides
        is_line = re.match(r"\s*[0-9.]{81}", model.source.text)  # which is compiled with no text
        document = Document("use sudoku" if is_line else model.source.text)
        for statement in document.statements:
            lines = [line.removeprefix(document.margin) for line in statement.typed]
            self._add(_without_folders("\n".join(lines)))
        for node in program.modules[-1].statements:
            if node.place.meaning:  # a drawn line
                self._add(node.place.meaning)
        for rule_set in model.in_force().used:
            files = [f'"{x}"' for x in self.files if os.path.splitext(x)[0] == rule_set.name]
            for name in filter(self._overridden.__contains__, rule_set.params):
                target = rule_set.name if rule_set.is_library else files[0]
                self._set(target, rule_set.layer, name, _expression(rule_set.params[name]))

    def _add(self, text: str) -> None:
        code = " ".join(line[: comment_in_code(line)].strip() for line in text.split("\n"))
        if re.match(r'use[ \t"]', code):
            self.rules.append(code.removeprefix("use").strip())
        elif param := _PARAM.fullmatch(code):
            name, expression = param.groups()
            if name in self._overridden:
                expression = _expression(self._model.in_force().own.params[name])
                text = f"param {name} = {expression}"
            if (value := _data_or_none(expression)) is None:
                self.others.append(text)
            else:
                self.params[name] = value
        elif (call := _CALL.fullmatch(code)) and (arguments := _arguments(call[2])):
            self.calls.append({"kind": "statement", "rule": call[1], "arguments": arguments})
        elif not (_PLAIN_SIZE.fullmatch(code) and self._model.rules.grid):
            self.others.append(text)

    def _set(self, target: str, layer: str, name: str, expression: str) -> None:
        """Have the `use` of a rule set give its param this value, and no other `use` another."""
        setting, on = f"{name}={expression}", layer and f"on {layer}"
        old = re.compile(rf"\b{name} ?=(?:[^,(\[{{]|\[.*?\]|\{{.*?\}})+,? ?")
        is_set = False
        for at, use in enumerate(self.rules):
            parts = _USE.fullmatch(use)
            if parts is not None and (parts[3] or "") == on:
                settings = [old.sub("", parts[2] or "").rstrip(", ")]
                if parts[1].replace("-", "_") == target.replace("-", "_"):
                    settings, is_set = [*settings, setting], True
                listed = ", ".join(filter(None, settings))
                self.rules[at] = f"{parts[1]}{listed and f'({listed})'} {on}".rstrip()
        if not is_set:
            self.rules.append(f"{target}({setting}) {on}".rstrip())


def _used_files(model: Model) -> dict[str, str]:
    """The text of each file of the user's, by a name with no folder."""
    files: dict[str, str] = {}
    for module in program_of(model).modules[:-1]:
        if module.is_library:
            continue
        source = module.statements[0].place.source if module.statements else None
        name = f"{module.name}.puz" if source is None else os.path.basename(source.name)
        text = "" if source is None else _without_folders(source.text)
        if files.setdefault(name, text) != text:
            raise PuzzleError(f"two used files are called {name}; rename one", model.source.name)
    return files


def _without_folders(text: str) -> str:
    return _USED_FILE.sub(lambda use: f'{use[1]}"{os.path.basename(use[2] or use[3] or "")}"', text)


def _expression(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_expression, value))}]"
    if isinstance(value, str):
        return f"'{value}'" if '"' in value else f'"{value}"'
    return str(value).lower()


def _data_or_none(expression: str) -> Any:
    """The value of an expression that is written alike in JSON."""
    try:
        return None if "\\" in expression else json.loads(expression)
    except (ValueError, RecursionError):
        return None


def _arguments(text: str) -> Any:
    """The numbers, cells and lists that a call is given, if there is a cell among them."""
    return CELL.search(text) and _data_or_none("[" + CELL.sub(r'"\g<0>"', text) + "]")
