"""A variant Sudoku as a URL of f-puzzles. What the site cannot hold is refused."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.uniqueness import quick_answer
from puzzle_dsl.interop.common.imported_sudoku import usual_boxes
from puzzle_dsl.interop.common.lz_string import Json, compact_json, pack
from puzzle_dsl.interop.common.sudoku_elements import Element, SudokuElements
from puzzle_dsl.interop.common.variants import Usage
from puzzle_dsl.interop.fpuzzles.drawings import (
    LINES_THAT_THE_SITES_DRAW,
    OF_A_RULE,
    drawings_of,
    named,
)
from puzzle_dsl.interop.fpuzzles.reader_rules import DIRECTIONS
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import heading_to, region_numbers
from puzzle_dsl.model.model import Model

_DIRECTION_OF = {heading: key for key, heading in DIRECTIONS.items()}


def to_fpuzzles(model: Model) -> str:
    try:
        data = fpuzzles_data(fpuzzles_elements(model))
    except PuzzleError as error:
        message = f"this cannot be written for f-puzzles: {error.message}"
        raise PuzzleError(message, model.source.name) from None
    if answer := quick_answer(model):
        data["solution"] = [answer[variable] for variable in model.rules.cell_of]
    return f"https://www.f-puzzles.com/?load={pack(compact_json(data))}\n"


def fpuzzles_elements(model: Model) -> SudokuElements:
    sudoku = SudokuElements(model, lambda variant: variant.fpuzzles)
    if "latin" not in sudoku.rule_sets:
        raise PuzzleError("it holds only a square with each number once in a line")
    return sudoku


def fpuzzles_data(sudoku: SudokuElements) -> Json:
    """The site's JSON for the puzzle, without a solution."""
    data: Json = {"size": sudoku.size}
    for variant in sudoku.switches:
        if variant.fpuzzles in ("ratio", "xv"):
            data.setdefault("negative", []).append(variant.fpuzzles)
        else:
            data[variant.fpuzzles] = True
    data["grid"] = _grid(sudoku)
    for each in sudoku.contents:
        if isinstance(each, Element) and each.variant.usage is Usage.SWITCH:
            data[each.variant.fpuzzles] = True
            continue
        for key, item in drawings_of(each) if isinstance(each, Figure) else _keyed_items(each):
            data.setdefault(key, []).append(item)
    data |= {"title": sudoku.title, "ruleset": sudoku.blurb.rules}
    if sudoku.blurb.author:
        data["author"] = sudoku.blurb.author
    return data


def _grid(sudoku: SudokuElements) -> list[list[Json]]:
    rows: list[list[Json]] = [[{} for _ in range(sudoku.size)] for _ in range(sudoku.size)]
    region_of = region_numbers(sorted(sudoku.regions))
    for (row, column), usual in region_numbers(usual_boxes(sudoku.size)).items():
        if region_of.get((row, column)) != usual:
            rows[row][column]["region"] = region_of.get((row, column))
    for (row, column), value in sudoku.givens.items():
        rows[row][column] |= {"value": value, "given": True}
    for (row, column), values in sudoku.candidates.items():
        rows[row][column]["givenPencilMarks"] = values
    return rows


def _keyed_items(element: Element) -> Iterator[tuple[str, Json]]:
    """The element's items with their keys, and then its drawings if the site has none for it."""
    key, usage = element.variant.fpuzzles, element.variant.usage
    is_indexer = element.variant.rule_set == "indexer"
    if usage is Usage.EACH:
        for name in map(named, element.cells):
            yield key, {"cells": [name]} if is_indexer else {"cell": name}
    else:
        yield key, _item(element)
    if usage is Usage.MARGIN and key != "sandwichsum":
        text = {"cells": [named(element.head[0])], "value": str(element.numbers[0])}
        yield "text", {**text, "fontC": "#000000", "size": 0.7, **OF_A_RULE}
    is_line = usage in (Usage.LINE, Usage.LINE_BY)
    if is_indexer or (is_line and key not in LINES_THAT_THE_SITES_DRAW):
        for figure in element.figures:
            yield from [(key, item | OF_A_RULE) for key, item in drawings_of(figure)]


def _item(element: Element) -> Json:
    key, usage = element.variant.fpuzzles, element.variant.usage
    cells, head = list(map(named, element.cells)), list(map(named, element.head))
    value = {"value": str(element.numbers[0])} if element.numbers else {}
    if usage in (Usage.LINE, Usage.LINE_BY):
        return {"lines": [cells], **value}
    if usage is Usage.MARGIN:
        return {"cell": head[0], **value}
    if key == "littlekillersum":
        direction = _DIRECTION_OF[heading_to(element.head[0], element.cells[0])]
        return {"cell": head[0], "direction": direction, **value, "cells": cells}
    if key == "arrow":
        return {"cells": head, "lines": [list(map(named, element.shaft()))]}
    if key == "clone":
        return {"cells": head, "cloneCells": cells}
    if key == "quadruple":
        return {"cells": cells, "values": element.numbers}
    if key == "xv":
        return {"cells": cells, "value": element.variant.rule}
    return {"cells": cells, **value}
