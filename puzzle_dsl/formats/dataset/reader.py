"""An object that `convert --to json` wrote, compiled as the .puz text that stands for it."""

from __future__ import annotations

import json
import os
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from puzzle_dsl.drawing.text.puz import drawn_pictures, typed_style
from puzzle_dsl.dsl.compiler import compile_puzzle, script_for
from puzzle_dsl.dsl.file_access import CARRIED_FILES
from puzzle_dsl.dsl.syntax.text import tidy
from puzzle_dsl.formats.common.documents import check_sides, parse_json, well_formed, whole_number
from puzzle_dsl.formats.common.signs import DATASET_KEY
from puzzle_dsl.formats.dataset.items import Json, cells_in, item_of, items_on
from puzzle_dsl.formats.dataset.statements import CELL
from puzzle_dsl.formats.translate import with_rules
from puzzle_dsl.model.board import LESS, Board, Item
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.geometry import Size
from puzzle_dsl.model.in_force import ClueForms
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

VERSION = 1
_FIELDS: dict[str, type] = {"size": list, "rules": list, "params": dict, "holes": list}
_FIELDS |= {"givens": list, "clues": list, "statements": list, "files": dict}
_LONGEST_QUOTE = 100


def compile_object(source: Source, folder: str, rules: str, params: dict[str, str]) -> Model:
    """The object's model. Its own files stand in for any that lie in `folder`."""
    try:
        reader = _ObjectReader(parse_json(source.text))
    except Fault as fault:
        raise fault.report(source) from None
    try:
        with _carrying(reader.fields["files"], folder):
            text = reader.text(folder, params)
            translated = Source(
                source.name, with_rules(text, rules) if rules else text, source.first_line
            )
            translated.origins = {}
            model = compile_puzzle(translated, folder, params)
        if not rules:
            reader.refuse_losses(model)
    except Fault as fault:
        raise Fault(fault.message).report(source) from None  # its place is not one in the file
    return model


@contextmanager
def _carrying(files: Json, folder: str) -> Iterator[None]:
    with well_formed('"files"'):
        own = {os.path.realpath(os.path.join(folder, x)): files[x].encode() for x in files}
    token = CARRIED_FILES.set((CARRIED_FILES.get() or {}) | own)
    try:
        yield
    finally:
        CARRIED_FILES.reset(token)


class _ObjectReader:
    def __init__(self, data: Any) -> None:
        if not isinstance(data, dict) or data.get(DATASET_KEY) != VERSION:
            raise Fault(f'"{DATASET_KEY}" must be {VERSION}; a later release may have written this')
        self.fields: Json = {}
        for name, kind in _FIELDS.items():
            if name not in data and (near := suggestion(name, data.keys() - _FIELDS.keys())):
                raise Fault(f'this has no "{name}"{near}')
            self.fields[name] = kind() if data.get(name) is None else data[name]
            if not isinstance(self.fields[name], kind):
                raise Fault(f'"{name}" must be {"a list" if kind is list else "an object"}')
        self.placed: list[tuple[str, Item, object]] = []  # with its layer and its object

    def text(self, folder: str, params: dict[str, str]) -> str:
        fields, size = self.fields, self._size()
        with well_formed('"rules", "params" or "statements"'):
            lines = ["use " + each for each in fields["rules"]]
            lines += [f"param {name} = {_json(x)}" for name, x in _filled(fields["params"]).items()]
            lines += [f"size {size[0]} by {size[1]}"] if size else []
            lines += ["" + each for each in fields["statements"]]
        drawn = []
        for each in fields["givens"] + fields["clues"]:
            with well_formed(_shown(each)):
                if each.get("kind") == "statement":
                    lines.append(_call(_filled(each)))
                else:
                    drawn.append(each)
        code = tidy("\n".join(lines))
        if not drawn and not fields["holes"]:
            return code + "\n"
        if size is None:
            raise Fault('"size" must say how many rows and columns the grid has')
        forms = script_for(code, folder, params).in_force().forms
        style = typed_style(code, any(LESS in each.marks for each in forms.values()))
        if any(symbol == "+" for _, symbol, _ in forms[""].labels):
            style = style._replace(corner="┼")
        with well_formed("a clue"):
            pictures = drawn_pictures(self._board(drawn, size, forms), style)
        return code + "".join(f"\n\n{x}:\n{textwrap.indent(y, '    ')}" for x, y in pictures) + "\n"

    def _size(self) -> Size | None:
        if not self.fields["size"]:
            return None
        with well_formed('"size"'):
            height, width = map(whole_number, self.fields["size"])
        check_sides(height, width)
        return height, width

    def _board(self, drawn: list[Json], size: Size, forms: dict[str, ClueForms]) -> Board:
        boards = {layer: Board(*size) for layer in forms}
        with well_formed('"holes"'):
            holes = cells_in(self.fields["holes"], size)
        for layer, board in boards.items():
            board.margins, board.is_stacked = list(forms[layer].margins), forms[layer].is_stacked
            board.holes.update(holes)
        for each in drawn:
            with well_formed(_shown(each)):
                fields = _filled(each)
                layer = fields.pop("layer", "")
                item = item_of(fields, size, forms[layer])
            _refuse_unread(fields, each)
            boards[layer].add(item)
            self.placed.append((layer, item, each))
        grid = boards.pop("")
        grid.layers = boards
        return grid

    def refuse_losses(self, model: Model) -> None:
        """Refuse an item that the pictures could not hold, or that the rules read as another."""
        read = {_look(*each) for each in items_on(model.board())} if self.placed else set()
        for layer, item, fields in self.placed:
            if _look(layer, item) not in read:
                raise Fault(f"{_shown(fields)} clashes with another clue, or these rules lack it")


def _look(layer: str, item: Item) -> tuple[object, ...]:
    return layer, item.form, item.site, item.label, item.cells


def _filled(fields: Json) -> Json:
    """The fields that are not null, which a table of objects may have added."""
    return {name: value for name, value in fields.items() if value is not None}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _shown(fields: object) -> str:
    return textwrap.shorten(_json(fields), _LONGEST_QUOTE, placeholder=" ...")


def _refuse_unread(left: Json, fields: Json) -> None:
    if left:
        raise Fault(f"{quoted(next(iter(left)))} means nothing in {_shown(fields)}")


def _call(fields: Json) -> str:
    left = {name: x for name, x in fields.items() if name not in ("kind", "rule", "arguments")}
    _refuse_unread(left, fields)
    if not (fields["rule"].isidentifier() and isinstance(fields["arguments"], list)):
        raise ValueError
    return f"{fields['rule']}({_argument(fields['arguments'])[1:-1]})"


def _argument(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_argument, value))}]"
    return value if isinstance(value, str) and CELL.fullmatch(value) else str(whole_number(value))
