"""Which format a file is in, judged by as few of its first lines as will do."""

from __future__ import annotations

import re
from collections.abc import Iterator

from puzzle_dsl.formats.common import signs
from puzzle_dsl.formats.common.registry import reader
from puzzle_dsl.formats.common.signs import FEWEST_ROWS, has_content

UNKNOWN = "unknown"
_MOST_LINES = 200
_MOST_LINES_OF_PICTURES = 2000
_OPENING_LINES = 4
_FEWEST_CELLS = 12
# The keywords that a short file is unlikely to start with, and that prose comes near.
_RARE_KEYWORDS = ("links", "borders", "hidden", "values")


def recognise(lines: Iterator[str], head: list[str]) -> str:
    """The name of a format, or UNKNOWN. The lines that it takes are put in `head`."""
    content: list[str] = []
    found = ""
    is_in_picture = False  # then the statements of a .puz file may be still to come
    has_statement = False  # of a kind that other languages have too
    for line in lines:
        head.append(line)
        if not has_content(line):
            continue
        if signs.STATEMENT.match(line):
            return "puz"
        has_statement = has_statement or signs.COMMON_STATEMENT.match(line) is not None
        found = found or _format_shown_by(line, content)
        if found and not is_in_picture and not has_statement:
            return found  # at once: it may come from a program that waits for the answer
        is_in_picture = is_in_picture or signs.HEADING.match(line) is not None
        content.append(line)
        if len(content) > (_MOST_LINES_OF_PICTURES if is_in_picture else _MOST_LINES):
            if has_statement:
                return "puz"
            break
    if not found and signs.is_list_of_blocks(head):
        return "nonogram"
    if has_statement:
        return "array" if reader("array").has_arrays(content) else _puz_unless_named(content)
    return found or _kind_of_table(content)


def _format_shown_by(line: str, before: list[str]) -> str:
    if signs.SHORT_KILLER.match(line) or signs.PENCIL_MARKS.match(line):
        return "iss"
    if signs.starts_with_sudoku(line):
        return "grid" if len(before) >= FEWEST_ROWS and _has_rows(before) else "line"
    opens_object = line.lstrip().startswith("{") and signs.is_in_an_object(line)
    if (opens_object or signs.JSON.match(line)) and all(each.startswith("//") for each in before):
        return "json"
    if before and before[0].lstrip().startswith("<"):  # after XML's declaration and comments
        return next((n for n in ("webpbn", "opensudoku") if signs.OPENINGS[n].match(line)), "")
    if signs.NONOGRAM_CLUES.match(line) and any(map(signs.NONOGRAM_SIDE.match, before)):
        return "non"
    if len(before) < _OPENING_LINES:
        if name := signs.format_with_sign_in(line):
            return name
        has_size = any(each.strip(' ";,\t').isdigit() for each in before)
        for name, sign in signs.OPENINGS.items():
            is_in_place = has_size if name == "wroclaw" else name != "opensudoku" or not before
            if sign.match(line) and is_in_place:
                return name
    return ""


def _has_rows(content: list[str]) -> bool:
    """Whether the lines hold a grid, which would be lost as the title of one-line Sudokus."""
    from puzzle_dsl.formats.sudoku.line import fields_in
    from puzzle_dsl.formats.sudoku.rows import is_title, may_be_row, row_in

    others = [line for line in content if not fields_in(line)]
    rows = [line for line in others if (may_be_row(line) if is_title(line) else row_in(line, 1))]
    return len(rows) >= FEWEST_ROWS


def _puz_unless_named(content: list[str]) -> str:
    from puzzle_dsl.formats.common.unknown import name_shown_by

    return UNKNOWN if any(map(name_shown_by, content)) else "puz"


def _kind_of_table(content: list[str]) -> str:
    from puzzle_dsl.formats.common.unknown import name_shown_by
    from puzzle_dsl.formats.sudoku.line import fields_in
    from puzzle_dsl.formats.sudoku.rows import is_title, row_in

    if not content:
        return "puz"
    if any(name_shown_by(line) and not signs.URL.search(line) for line in content):
        return UNKNOWN
    if reader("array").has_arrays(content):
        return "array"
    is_object = signs.is_in_an_object("\n".join(content))
    if is_object and (content[-1].rstrip(' ;,"').endswith("}") or any(map(fields_in, content))):
        return "json"
    has_marks = sum(map(signs.is_row_of_marks, content)) > 1
    grids = [] if has_marks else [line for line in content if fields_in(line)]
    others = [line for line in content if line not in grids and not is_title(line)]
    rows = [row for line in others if (row := row_in(line, 1)) and not row.is_doubtful]
    # A row of a large grid can look like a whole small one, but not all of its rows can.
    if grids and len(grids) > len(rows):
        return "line"
    cells = sum(len(piece.text) or 1 for row in rows for piece in row.pieces)
    cells += sum(row.text.count("|") for row in rows)  # a frame's blanks may be spaces
    texts = [signs.without_urls(line) for line in content]
    if any(re.search(r"[a-z]\w*\(|[=!<>]=\s*\w", text) for text in texts):
        return "puz"
    if cells >= _FEWEST_CELLS:
        return "grid"
    return "puz" if _is_near_puz(texts) else UNKNOWN


def _is_near_puz(content: list[str]) -> bool:
    """Whether a line is nearly a statement. The parser explains such a slip best."""
    from difflib import get_close_matches

    keywords = {*signs.OWN_STATEMENTS, "let", "board"}.difference(_RARE_KEYWORDS)
    return any(
        signs.HEADING.match(line)
        or re.search(r"\br[0-9]+c[0-9]+\b", line)
        or get_close_matches(first.lower(), keywords, 1, 0.65)
        for line in content
        for first in re.findall(r"^\s*(\w+)", line)
    )
