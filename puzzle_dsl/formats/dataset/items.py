"""The items of a board as objects of JSON, and back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from puzzle_dsl.formats.common.documents import whole_number
from puzzle_dsl.formats.dataset.places import point_at, site_at
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.geometry import (
    HEADINGS,
    Position,
    Site,
    Size,
    are_neighbours,
    cell_at,
    is_cell,
    is_corner,
    is_inside,
    margin_at,
    margin_sites,
)
from puzzle_dsl.model.in_force import ClueForms
from puzzle_dsl.model.label import Label

Json = dict[str, Any]

_KINDS = {Form.MARK: "edge", Form.TOTAL: "hole"}  # any other form but a label has its own name
_FORMS: dict[str, Form] = {
    _KINDS.get(form, form.value): form for form in Form if form is not Form.LABEL
}
_FORMS |= dict.fromkeys(("cell", "side", "corner"), Form.LABEL)


def items_on(board: Board) -> Iterator[tuple[str, Item]]:
    """Yield each item of the board and of its layers, with the layer's name."""
    for layer, own in {"": board, **board.layers}.items():
        yield from ((layer, item) for item in own.items())


def counted(cells: Iterable[Position]) -> list[list[int]]:
    return [[row + 1, column + 1] for row, column in cells]


def _shape_of(site: Site) -> str:
    return "cell" if is_cell(site) else "corner" if is_corner(site) else "side"


def as_json(item: Item, layer: str, forms: ClueForms) -> Json:
    """The item's fields, without those that are empty. A given has a `value` for its label."""
    form, label = item.form, item.label
    fields: Json = {"kind": _shape_of(item.site) if form is Form.LABEL else _KINDS.get(form, form)}
    fields |= {"cells": counted(item.cells)} if item.cells else {"at": point_at(item.site)}
    if item.value is not None:
        fields["value"] = forms.alphabet.named(item.value) if form is Form.LABEL else item.value
    else:
        fields |= {"numbers": label.numbers, "symbol": label.symbol}
        fields["heading"] = "" if form is Form.MARK else label.heading
    is_plain_margin = form is Form.MARGIN and len(forms.margins) == 1
    fields |= {"rule": "" if is_plain_margin else item.picture, "layer": layer}
    return {name: value for name, value in fields.items() if value not in ("", [])}


def cells_in(points: Any, size: Size) -> list[Position]:
    sites = [site_at(point) for point in points]
    if not all(is_cell(site) and is_inside(cell_at(site), size) for site in sites):
        raise ValueError
    return list(map(cell_at, sites))


def item_of(fields: Json, size: Size, forms: ClueForms) -> Item:
    """The item that `as_json` describes. It takes out the fields that it reads.

    Raises one of Python's own errors if they are not well formed.
    """
    kind = fields.pop("kind", "cell")
    form = _FORMS[kind]
    if form is Form.MARK:
        first, second = cells_in(fields.pop("cells"), size)
        if not are_neighbours(first, second):
            raise ValueError
        symbol = _text(fields.pop("symbol"))
        return Item.mark(second, first, LESS) if symbol == ">" else Item.mark(first, second, symbol)
    label = _label_in(fields, forms, form)
    if form is Form.REGION:
        return Item.region(_text(fields.pop("rule")), cells_in(fields.pop("cells"), size), label)
    site = site_at(fields.pop("at"))
    margin = margin_at(site, size)
    if form is Form.MARGIN:
        if margin is None or site not in margin_sites(margin[0], size):
            raise ValueError
        rule = forms.margins[0] if len(forms.margins) == 1 else _text(fields.pop("rule"))
        return Item(form, site, label, rule)
    shape = kind if form is Form.LABEL else "cell" if form is Form.TOTAL else "side"
    if margin is not None or shape != _shape_of(site):
        raise ValueError
    return Item(form, site, label)


def _label_in(fields: Json, forms: ClueForms, form: Form) -> Label:
    if "value" in fields:
        value, alphabet = fields.pop("value"), forms.alphabet
        if form is Form.LABEL and alphabet.names:
            return Label([], alphabet.show(whole_number(alphabet.value_of.get(value, value))))
        return Label([whole_number(value)])
    numbers = [each if each is None else whole_number(each) for each in fields.pop("numbers", [])]
    heading = fields.pop("heading", "")
    if heading not in ("", *HEADINGS):
        raise ValueError
    return Label(numbers, _text(fields.pop("symbol", "")), heading)


def _text(value: object) -> str:
    if not (isinstance(value, str) and value.isprintable()):
        raise ValueError
    return value
