"""What the statements that `check` took out may have given to the rest of the puzzle."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import cache

from puzzle_dsl.base.errors import ErrorCode, PuzzleError
from puzzle_dsl.dsl.rule_sets import library_name, library_names, library_text
from puzzle_dsl.model.comments import comment_in_code, without_strings

_BRINGS_RULES = ("use", "import", "include", "from")
# Without such a statement the pictures may mean something else.
_LAYS_THE_GRID = ("size", "grid", "links", "borders", "values", "layer", "clue", *_BRINGS_RULES)
_LISTS_NAMES = ("values", "enum")
_DECLARES_NOTHING = ("for", "if", "elif", "not", "constraint", "assert", "return", "print")
_KNOWN = (*_LAYS_THE_GRID, *_DECLARES_NOTHING, "var", "let", "param", "rule", "def", "title")
_DECLARES = re.compile(r"\s*(?:(?:hidden\s+)?\S+\s+(?=\w))?(.*?)(?:\bin\b|[=(:]|$)")
_LOOKS_DECLARING = re.compile(r"\s*[^\s(\[,]+\s+\w|\s*\w+\s*:?=(?!=)")
_TYPED_NAME = re.compile(r":\s*(\w+)\s*(?:;|$)")  # as in MiniZinc
_RUN_TOGETHER = re.compile(r"^\s*(?:let|param)\W?(\w+)")
_WITH_A_STRAY_SIGN = re.compile(r"(\w*)[$@`?\\~^;§](\w*)")
_PLAIN_HEADING = re.compile(r"\s*(if |elif |else\b|for [\w, ()]+ in |rule \w+\([\w, *]*\))")


class Losses:
    """What has been taken out so far, and so may be missed."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self.damaged: list[str] = []  # patterns for the names that a stray sign may have spoilt
        self.has_grid = False  # any statement or picture may have been meant to give one
        self.has_any_name = False  # as a file of rules may declare
        self.has_rules = False  # then any picture may have been right
        self.bound: dict[int, set[str] | None] = {}  # by line, what a heading above it may bind

    def may_explain(self, error: PuzzleError, line: int | None) -> bool:
        """Whether the error may be about a grid or a name that was taken out."""
        if error._code not in (ErrorCode.NO_GRID, ErrorCode.UNKNOWN_NAME):
            return False
        bound = set() if line is None else self.bound.get(line, set())
        if self.has_any_name or bound is None:
            return True
        if error._code is ErrorCode.NO_GRID:
            return self.has_grid
        is_damaged = any(re.fullmatch(each, error._name) for each in self.damaged)
        return is_damaged or error._name in self.names | bound

    def add_picture(self, heading: str = "") -> None:
        self.has_rules = self.has_grid = True
        self.names |= _names_in(heading)

    def add_heading(self, heading: str, block: list[int]) -> None:
        plain = _PLAIN_HEADING.match(heading)
        for line in block:
            above = self.bound.get(line, set())
            self.bound[line] = (
                None if plain is None or above is None else above | _names_in(plain[0])
            )

    def add_statement(self, line: str) -> None:
        line = line[: comment_in_code(line)]
        if not line.strip():
            return
        self.has_grid = True
        declared = _declared_in(line)
        self.names |= declared
        halves = _WITH_A_STRAY_SIGN.findall(line) if declared else []
        self.damaged += [rf"{start}\w?{end}" for start, end in halves]
        keyword = _keyword_of(line)
        self.has_rules |= keyword in _LAYS_THE_GRID
        if keyword in _BRINGS_RULES:
            self.has_any_name |= without_strings(line) != line or bool(re.search("[\"'.]", line))
            self.names |= _library_names()


def _names_in(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def _keyword_of(line: str) -> str:
    """The keyword that most likely starts the line. It may be misspelt, or lack its space."""
    first, *others = line.lower().removeprefix("hidden ").split() or [""]
    if others and library_name(others[-1].partition("(")[0]) and first not in _KNOWN:
        return "use"
    starts = [re.split(r"\W", first)[0], *([first] if others else [])]
    near = [each for start in starts for each in get_close_matches(start, _KNOWN, 1, 0.65)]
    is_call = re.match(r"\w+[(\[]", first) and starts[0] not in _KNOWN
    return near[0] if near and not is_call else ""


def _declared_in(line: str) -> set[str]:
    names = {*_TYPED_NAME.findall(line), *_RUN_TOGETHER.findall(line)}
    for inner in [line, line.partition(":")[2]]:
        first = [*inner.split(), ""][0]
        if first in _LISTS_NAMES or _keyword_of(inner) in ("values", "layer"):
            names |= _names_in(inner)
        elif first not in _DECLARES_NOTHING and _LOOKS_DECLARING.match(inner):
            declared = _DECLARES.match(re.sub(r"\[.*?\]", "", inner))
            names |= _names_in(declared[1]) if declared else set()
    return names | set(re.findall(r"\bon\s+(\w+)", line))


@cache
def _library_names() -> set[str]:
    """The names that some rule set declares."""
    declaring = re.compile(r"(?m)^(?:let|rule|param|var|hidden|layer|values) .*")
    lines = [line for name in library_names() for line in declaring.findall(library_text(name))]
    return {name for line in lines for name in _declared_in(line)}
