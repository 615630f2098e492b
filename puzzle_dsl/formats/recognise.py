"""Which format a file is in, judged by as few of its first lines as will do."""

from __future__ import annotations

import importlib
import re
from collections.abc import Iterator
from types import ModuleType

INPUT_FORMATS = ("puz", "line", "grid", "json", "opensudoku", "wroclaw", "tatham", "fpuzzles")

STATEMENT = re.compile(
    r"\s*(use\s*[\"'“‘„]|use\s+\w+(\s*-\s*\w+)*\s*($|[(#])|size\s+\w+(\s+by\s+\w+)?\s*($|#)"
    r"|grid\s+of\b|var\s.*\bin\b|(let|param)\s.*=|(rule|clue|for|if)\s.*[(:]|board\s*:\s*($|#))"
)
_HEADING = re.compile(r"\s*[\w-]+\s*:\s*($|#)")
_SUDOKU_LINE = re.compile(r"[0-9.]{65}")
_WHOLE_SUDOKU = re.compile(r"[^#]{0,200}?(?=\.{0,80}[0-9])[0-9.]{65}")
_LINK = r"[\s\"]*(\S*(f-puzzles\.com|sudokupad\.app|crackingthecryptic\.com)/|(fpuzzles)?N4Ig)"
_GAME_ID = r"[\s\"]*(\S*\.html#)?[0-9]+(x[0-9]+)?[a-z0-9]*(:|%3A|#)[^\s:#]{4,}\s*$"
_SIGNS = {
    "fpuzzles": re.compile(_LINK),
    "tatham": re.compile(_GAME_ID),
    "opensudoku": re.compile(r"\s*<[?!a-zA-Z]"),
    "wroclaw": re.compile(r"(?i)[\s\"]*(START:|[GDLP]\"?([;,\t ]\"?[0-9]+\"?){2,}[;,\s]*$)"),
}
_JSON = re.compile(r"\s*(\{\s*($|[\"'}])|\[\s*($|[\[{\"])(?!.*[=!]=)|\[[^\]=]{160})")
FEWEST_ROWS = 4
_MOST_LINES = 200
_MOST_LINES_OF_PICTURES = 2000


def reader(name: str) -> ModuleType:
    """Imported when it is needed, to keep start-up short."""
    module = "json_data" if name == "json" else name
    return importlib.import_module(f"puzzle_dsl.formats.readers.{module}")


def has_content(line: str) -> bool:
    return line.lstrip()[:1] not in ("", "#")


def format_of_line(line: str) -> str:
    """Of a line that is a whole puzzle, whatever stands round it; else ""."""
    if not has_content(line) or line.lstrip().startswith("//"):
        return ""
    signs = {"line": _WHOLE_SUDOKU, "fpuzzles": _SIGNS["fpuzzles"], "tatham": _SIGNS["tatham"]}
    return next((name for name, sign in signs.items() if sign.match(line)), "")


def recognise(lines: Iterator[str], head: list[str]) -> str:
    """The lines that it takes are put in `head`. What is nothing else is "puz"."""
    content: list[str] = []
    found = ""
    is_in_picture = False  # then the statements of a .puz file may be still to come
    for line in lines:
        head.append(line)
        if not has_content(line):
            continue
        if STATEMENT.match(line):
            return "puz"
        found = found or _format_shown_by(line, content)
        if found and not is_in_picture:
            break  # at once: it may come from a program that waits for the answer
        is_in_picture = is_in_picture or _HEADING.match(line) is not None
        content.append(line)
        if len(content) > (_MOST_LINES_OF_PICTURES if is_in_picture else _MOST_LINES):
            break
    return found or _kind_of_table(content)


def _format_shown_by(line: str, before: list[str]) -> str:
    if _SUDOKU_LINE.match(line.lstrip()):
        return "grid" if len(before) >= FEWEST_ROWS and _has_rows(before) else "line"
    if _JSON.match(line) and all(each.startswith("//") for each in before):
        return "json"
    if len(before) < 4:
        has_size = any(each.strip(' ";,\t').isdigit() for each in before)
        for name, sign in _SIGNS.items():
            if sign.match(line) and (name != "wroclaw" or has_size):
                return name
    return ""


def _has_rows(content: list[str]) -> bool:
    """Then a grid comes before the lines, and would be lost as their title."""
    from puzzle_dsl.formats.readers.line import fields_in
    from puzzle_dsl.formats.readers.rows import is_row_with_words, is_title, row_in

    rows = [
        line
        for line in content
        if not fields_in(line) and (is_row_with_words(line) if is_title(line) else row_in(line, 1))
    ]
    return len(rows) >= FEWEST_ROWS


def _kind_of_table(content: list[str]) -> str:
    from puzzle_dsl.formats.readers.line import fields_in
    from puzzle_dsl.formats.readers.rows import is_title, row_in

    if not content:
        return "puz"
    grids = [line for line in content if fields_in(line)]
    rows = [
        row
        for line in content
        if line not in grids
        and not is_title(line)
        and (row := row_in(line, 1))
        and not row.is_doubtful
    ]
    # A row of a large grid can look like a whole small one, but not all of its rows can.
    if grids and len(grids) > len(rows):
        return "line"
    cells = sum(len(piece.text) or 1 for row in rows for piece in row.pieces)
    cells += sum(row.text.count("|") for row in rows)  # a frame's blanks may be spaces
    is_code = any(re.search(r"[a-z]\w*\(|[=!<>]=\s*\w", line) for line in content)
    return "grid" if cells >= 12 and not is_code else "puz"
