"""The error for a file in a format that is not read, which names the format where it can."""

from __future__ import annotations

import re

from puzzle_dsl.formats.common.registry import READERS
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_NAMES = {
    r"sgtatham/puzzles/\w+/(\w{1,20})\.html": r"a game of Simon Tatham's (\1)",
    r"^\s*(?:include \"\w+\.mzn\"|constraint\s.*;|solve\s+satisfy)": "a MiniZinc model",
    r"^p cnf \d": "a DIMACS file",
    r"^\((?:set-logic|declare-\w+) ": "an SMT-LIB file",
    r"^language (?:ESSENCE|Essence)": "an Essence model",
    r"^\[problem\]": "a puzzle from janko.at",
    r"^%PDF-": "a PDF document",
    r"^.PNG|^GIF8|^.{6}JFIF|^.{6}Exif": "an image",
    r"^\{\\rtf": "an RTF document",
    r"ipuz\.org/(?:crossword|acrostic|wordsearch)": "an ipuz crossword",
}
_HOST = re.compile(r"^[\s\"]*(?:[a-z]+://|www\.)([\w.-]{1,60})")
_ELEMENTS = {
    "html": "a web page",
    "svg": "an SVG image",
    "instance": "XCSP3",
}


def name_shown_by(line: str) -> str:
    for sign, name in _NAMES.items():
        if found := re.search(sign, line):
            return found.expand(name)
    return ""


def name_of_url(line: str) -> str:
    name, host = name_shown_by(line), _HOST.match(line)
    return f"a link to {host[1]} with no plain Sudoku in it" if host and not name else name


def name_of_xml(root: str) -> str:
    return _ELEMENTS.get(root.lower(), "XML that is neither OpenSudoku's nor webpbn's")


class UnknownFormat(Fault):
    """The fault of a file that looks like `name`. `doubt` is the flaw in the nearest reading."""

    def __init__(self, name: str = "", doubt: str = "", place: Place | None = None) -> None:
        message = "this format is not known" + (f": it looks like {name}" if name else "")
        super().__init__(f"{message} ({doubt})" if doubt else message, place)
        self.note = f"these are read: {'; '.join(each.title for each in READERS.values())}"
