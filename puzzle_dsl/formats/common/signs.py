"""What a single line shows of the format that it belongs to."""

from __future__ import annotations

import re

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.syntax.keywords import STATEMENT_KEYWORDS
from puzzle_dsl.formats.common.registry import FORMATS

FEWEST_ROWS = 4

# What must follow a keyword for its line to be a statement that only a .puz file has.
OWN_STATEMENTS = {
    "use": r"\s*[\"'“‘„]|\s+\w+(\s*-\s*\w+)*(\s+on\s+\w+)?\s*($|[(#])",
    "size": r"\s+\w+(\s+by\s+\w+)?\s*($|#)",
    **dict.fromkeys(["grid", "links", "borders"], r"\s+of\b"),
    "hidden": r"\s+var\s",
    "values": r"\s+\w+\s*(\"[^\"]*\"\s*)?,\s*[^\W\d]",
    "var": r"\s.*\bin\b",
    "param": r"\s.*=",
    **dict.fromkeys(["rule", "clue"], r"\s.*[(:]"),
}
# The same for statements that many programming languages have as well.
COMMON_STATEMENTS = {"let": r"\s.*=", "for": r"\s.*[(:]", "if": r"\s.*[(:]"}


def _any_of(endings: dict[str, str]) -> str:
    return "|".join(f"{each}({endings[each]})" for each in STATEMENT_KEYWORDS if each in endings)


STATEMENT = pattern(rf"\s*({_any_of(OWN_STATEMENTS)}|board\s*:\s*($|#))")
COMMON_STATEMENT = pattern(rf"\s*({_any_of(COMMON_STATEMENTS)})")
HEADING = pattern(r"\s*[\w-]+\s*:\s*($|#)")
DATASET_KEY = "puzzle_dsl"  # of an object that `convert --to json` wrote
JSON = pattern(r"\s*(\{\s*($|[\"'}])|\[\s*($|[\[{\"])(?!.*[=!]=)|\[[^\]=]{160})")
# An object of JSON's or JavaScript's opens: a brace and a key, on one line or two.
_OBJECT = pattern(r"\{\s*\\?[\"']{0,2}[A-Za-z_]\w*\\?[\"']{0,2}\s*:")
URL = pattern(r"(?i)(\b[a-z]{3,5}://|\bwww\.|\b(puzz\.link|pzv\.jp)/)[^\s,;\"]*")
HODOKU = pattern(r"\s*(:[^:\s]*:[^:\s]*:(?=[0-9.+]{60})|(?=[0-9.]*\+)(?=[0-9.+]{82}))")
SIZE_LINE = pattern(
    r"\s*(?:([1-9])(?: *[\t,;] *| +)([1-9])|([1-9][0-9])(?: *[\t,;] *| +)(\3)"
    r"|([0-9]+) ?[x×] ?([0-9]+)) *"
)

_SUDOKU_LINE = pattern(r"\s*[0-9.]{65}")
_WHOLE_SUDOKU = pattern(r"[^#]{0,200}?(?=\.{0,80}[0-9])[0-9.]{65}")
_RUN_OF_CELLS = pattern(r"[0-9.]{16}")
NINE_MARKS = "(?![.0]{9})" + "".join(f"[.0{digit}]" for digit in range(1, 10))
_ROW_OF_MARKS = pattern(rf"[\s|]*({NINE_MARKS}[\s|]*){{9}}")

# A total or an arrow for each cell.
SHORT_KILLER = pattern(r"\s*(?=[0-9A-Za-j^<v>`',.]{81}\s*$).*[<^`]")
# Nine places for each cell, with 1 to 9 in turn or a dot.
PENCIL_MARKS = pattern(r"\s*(?:[1.][2.][3.][4.][5.][6.][7.][8.][9.]){81}\s*$")
ONE_A_LINE = {name: pattern(each.line_sign) for name, each in FORMATS.items() if each.line_sign}
_LINE_HINTS = [(hint, name) for name in ONE_A_LINE for hint in FORMATS[name].line_hints]
OPENINGS = {name: pattern(each.opening_sign) for name, each in FORMATS.items() if each.opening_sign}
TWO_SIDES = pattern(r"\s*([0-9]{1,3})[ \t]+([0-9]{1,3})\s*")
_BLOCKS = pattern(r"\s*([0-9]{1,3}[^\d\s,;|.]?[ \t,]*)*")
NONOGRAM_SIDE = pattern(r"(?i)\s*(width|height)\s+([0-9]+)\s*$")
NONOGRAM_CLUES = pattern(r"(?i)\s*(rows|columns)(\s+[0-9]+)?\s*$")


def has_content(line: str) -> bool:
    return line.lstrip()[:1] not in ("", "#")


def is_list_of_blocks(lines: list[str]) -> bool:
    """Whether the start of a file is a nonogram's clues, after a ':' or after its two sides.

    A Sudoku may have its size above it too, but then its rows are equally long, and far fewer.
    """
    marks = [at for at, line in enumerate(lines) if line.startswith(":")]
    if marks:
        rows = lines[marks[0] + 1 : marks[1] if len(marks) > 1 else None]
        return any(map(str.strip, rows)) and all(map(_BLOCKS.fullmatch, rows))
    content = list(filter(has_content, lines))
    if not content or (sides := TWO_SIDES.fullmatch(content[0])) is None:
        return False
    rows, count = content[1:], int(sides[1]) + int(sides[2])
    is_ragged = len({len(row.split()) for row in rows}) > 1 or "#" in map(str.strip, lines)
    is_long = len(rows) > max(int(sides[1]), int(sides[2])) or len(lines) > 200
    is_sparse = all(len(row.split()) <= (max(map(int, sides.groups())) + 1) // 2 for row in rows)
    is_plain = all(re.fullmatch(r"[0-9 \t]*", row) for row in rows)
    return is_plain and is_long and is_sparse and (is_ragged or len(rows) == count)


def is_row_of_marks(line: str) -> bool:
    """Whether the line is nine cells of nine characters, with a place for each candidate."""
    return _ROW_OF_MARKS.fullmatch(line) is not None


def starts_with_sudoku(line: str) -> bool:
    return bool(HODOKU.match(line) or (_SUDOKU_LINE.match(line) and not is_row_of_marks(line)))


def without_urls(line: str) -> str:
    """The line with spaces in place of its URLs, so that the rest keeps its columns."""
    return URL.sub(lambda url: " " * len(url[0]), line)


def format_with_sign_in(line: str) -> str:
    """The first format of `ONE_A_LINE` whose sign the line has; else ""."""
    for hint, name in _LINE_HINTS:
        if hint in line and ONE_A_LINE[name].match(line):
            return name
    return ""


def format_of_line(line: str) -> str:
    """The format of a line that is a whole puzzle, whatever stands round it; else ""."""
    if not has_content(line) or line.lstrip().startswith("//") or is_row_of_marks(line):
        return ""
    if name := format_with_sign_in(line):
        return name
    if _WHOLE_SUDOKU.match(line) or HODOKU.match(line):
        return "json" if is_in_an_object(line) else "line"
    return ""


def is_in_an_object(text: str) -> bool:
    """Whether the text has a JSON object and no grid outside it, so its digits may be anything."""
    run = _RUN_OF_CELLS.search(text)
    before = text[: run.start()] if run else text
    is_open = run is None or before.count("{") > before.count("}")
    return is_open and _OBJECT.search(before) is not None
