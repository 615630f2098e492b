"""A variant Sudoku as a URL of f-puzzles. What the site cannot hold is refused."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.uniqueness import quick_answer
from puzzle_dsl.interop.common.exported_sudoku import ExportedSudoku, Feature
from puzzle_dsl.interop.common.imported_sudoku import usual_boxes
from puzzle_dsl.interop.common.lz_string import Json, compact_json, pack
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
        data = fpuzzles_data(exported_for_fpuzzles(model))
    except PuzzleError as error:
        message = f"this cannot be written for f-puzzles: {error.message}"
        raise PuzzleError(message, model.source.name) from None
    if answer := quick_answer(model):
        data["solution"] = [answer[variable] for variable in model.rules.cell_of]
    return f"https://www.f-puzzles.com/?load={pack(compact_json(data))}\n"


def exported_for_fpuzzles(model: Model) -> ExportedSudoku:
    sudoku = ExportedSudoku(model, lambda variant: variant.fpuzzles)
    if "latin" not in sudoku.rule_sets:
        raise PuzzleError("it holds only a square with each number once in a line")
    return sudoku


def fpuzzles_data(sudoku: ExportedSudoku) -> Json:
    """The site's JSON for the puzzle, without a solution."""
    data: Json = {"size": sudoku.size}
    for variant in sudoku.switches:
        if variant.fpuzzles in ("ratio", "xv"):
            data.setdefault("negative", []).append(variant.fpuzzles)
        else:
            data[variant.fpuzzles] = True
    data["grid"] = _grid(sudoku)
    for each in sudoku.contents:
        if isinstance(each, Feature) and each.variant.usage is Usage.SWITCH:
            data[each.variant.fpuzzles] = True
            continue
        for key, item in drawings_of(each) if isinstance(each, Figure) else _keyed_items(each):
            data.setdefault(key, []).append(item)
    data |= {"title": sudoku.title, "ruleset": sudoku.blurb.rules}
    if sudoku.blurb.author:
        data["author"] = sudoku.blurb.author
    return data


def _grid(sudoku: ExportedSudoku) -> list[list[Json]]:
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


def _keyed_items(feature: Feature) -> Iterator[tuple[str, Json]]:
    """The feature's items with their keys, and then its drawings if the site has none for it."""
    key, usage = feature.variant.fpuzzles, feature.variant.usage
    is_indexer = feature.variant.rule_set == "indexer"
    if usage is Usage.EACH:
        for name in map(named, feature.cells):
            yield key, {"cells": [name]} if is_indexer else {"cell": name}
    else:
        yield key, _item(feature)
    if usage is Usage.MARGIN and key != "sandwichsum":
        text = {"cells": [named(feature.head[0])], "value": str(feature.numbers[0])}
        yield "text", {**text, "fontC": "#000000", "size": 0.7, **OF_A_RULE}
    is_line = usage in (Usage.LINE, Usage.LINE_BY)
    if is_indexer or (is_line and key not in LINES_THAT_THE_SITES_DRAW):
        for figure in feature.figures:
            yield from [(key, item | OF_A_RULE) for key, item in drawings_of(figure)]


def _item(feature: Feature) -> Json:
    key, usage = feature.variant.fpuzzles, feature.variant.usage
    cells, head = list(map(named, feature.cells)), list(map(named, feature.head))
    value = {"value": str(feature.numbers[0])} if feature.numbers else {}
    if usage in (Usage.LINE, Usage.LINE_BY):
        return {"lines": [cells], **value}
    if usage is Usage.MARGIN:
        return {"cell": head[0], **value}
    if key == "littlekillersum":
        direction = _DIRECTION_OF[heading_to(feature.head[0], feature.cells[0])]
        return {"cell": head[0], "direction": direction, **value, "cells": cells}
    if key == "arrow":
        return {"cells": head, "lines": [list(map(named, feature.shaft()))]}
    if key == "clone":
        return {"cells": head, "cloneCells": cells}
    if key == "quadruple":
        return {"cells": cells, "values": feature.numbers}
    if key == "xv":
        return {"cells": cells, "value": feature.variant.rule}
    return {"cells": cells, **value}
