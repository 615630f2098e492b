"""Calls of line rules, drawn as pictures."""

from __future__ import annotations

import re
import textwrap
from itertools import pairwise

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.dsl.pictures.clue_rules import readers_in
from puzzle_dsl.dsl.pictures.lines import LinePicture, Path, leading_parameters, rule_drawn_in
from puzzle_dsl.dsl.syntax.document import Document, Part
from puzzle_dsl.model.calls import Call, call_text
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import touching_runs
from puzzle_dsl.model.model import Model


def draw_lines(paths: list[Path], size: tuple[int, int]) -> str:
    height, width = size
    rows = [list(" " * (4 * width) if y & 1 else ".   " * width) for y in range(2 * height - 1)]
    for path in paths:
        for one, other in pairwise(path):
            y, x = one[0] + other[0], 2 * (one[1] + other[1])
            slope = (other[0] - one[0]) * (other[1] - one[1])
            if one[0] == other[0]:
                rows[y][x - 1 : x + 2] = "---"
            else:
                stroke = "|\\/"[slope]
                rows[y][x] = stroke if rows[y][x] in (" ", stroke) else "X"
            rows[2 * other[0]][4 * other[1]] = "+"
    for row, column in [path[0] for path in paths]:
        rows[2 * row][4 * column] = "O"
    return "\n".join("".join(row).rstrip() for row in rows)


def _reads_back(paths: list[Path], size: tuple[int, int]) -> bool:
    text = "lines:\n" + textwrap.indent(draw_lines(paths, size), " ")
    try:
        return sorted(LinePicture(Document(text).pictures[0], Budget()).paths()) == sorted(paths)
    except Fault:
        return False


def _is_written_out(call: Call, typed: list[str]) -> bool:
    """Whether the lines hold just the call with the names of several cells, and no comment."""
    names = call_text(call.name, call.cells())
    return len(call.cells()) > 1 and "".join(typed).replace(" ", "") == names.replace(" ", "")


def with_lines_drawn(text: str, model: Model) -> str:
    """The text with pictures for its lines. One that would cross another stays a call.

    It has the same statements as the model's own text, though perhaps on other lines.
    """
    grid, document, modules = model.rules.grid, Document(text), program_of(model).modules
    if grid is None:
        return text
    size, taken = (grid.height, grid.width), {picture.name for picture in document.pictures}
    readers = readers_in(modules).values()
    clues = {each.place.line for each in model.rules.statements}
    calls = {x.place.line: x for x in model.calls() if x.is_statement and x.place.line in clues}
    drawn: dict[str, list[Path]] = {}
    changes: dict[Part, list[str]] = {}
    compiled = Document(model.source.text).statements
    for statement, same in zip(document.statements, compiled, strict=True):
        call = calls.get(same.place.line)
        if call is None or not _is_written_out(call, statement.typed):
            continue
        name, rule = call.name.lower(), rule_drawn_in(call.name, modules[-1])
        is_taken = name in taken or any(x.lower() == name and x != call.name for x in drawn)
        if (
            not rule
            or rule.children[0].text != call.name
            or rule.children[1].children[-1].kind != "rest"
        ):
            continue
        if is_taken or any(each.reads_picture(name) for each in readers):
            continue
        path, own = tuple(call.cells()), call.figures
        has_stroke = any(each.shape in ("line", "arrow") for each in own)
        leading = set(path[: len(leading_parameters(rule))])
        is_line = has_stroke or not rule.place.is_in_library()
        is_line &= leading <= {cell for each in own for cell in each.cells}
        paths = [*drawn.get(call.name, []), path]
        if is_line and len(touching_runs(list(path))) == 1 and _reads_back(paths, size):
            drawn[call.name], changes[statement] = paths, []
    margin, lines = document.margin, [document.edited(changes).rstrip("\n")]
    for name, paths in drawn.items():
        lines += ["", f"{margin}{name}:", textwrap.indent(draw_lines(paths, size), margin + "    ")]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)) + "\n" if drawn else text
