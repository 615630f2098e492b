"""A Sudoku as one line: 81 characters in reading order, with '.' or '0' for a blank."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.syntax.text import describe_character
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place, Source

_RULES: Final = "use sudoku"
_SHAPE: Final = Shape(9, 9, frozenset(), True)
_CELLS: Final = 81
_ROUNDED: Final = pattern(r"^\W*[0-9]([.,][0-9]+)?[eE]\+[0-9]{2}")
_ANOTHER_PUZZLE: Final = pattern(r"(?=[1-9]{0,80}[.0])[0-9.]{81}")


def compile_line(source: Source, params: dict[str, str]) -> Model:
    """The line's model. After a space or punctuation, the rest of the line is a remark."""
    try:
        program = script_for(_RULES, "", params).program(_SHAPE)
        model = Model(program.rules, source, program)
        text = source.text
        start = end = len(text) - len(text.lstrip())
        while end < len(text):
            code = ord(text[end])
            if 49 <= code <= 57:
                model.givens.append(Given(end - start, code - 48, 1, end + 1))
            elif code != 46 and code != 48:
                break
            end += 1
        if end < len(text) or end - start != _CELLS:
            _check_end(text, start, end)
    except Fault as fault:
        raise fault.report(source) from None
    return model


def _check_end(text: str, start: int, end: int) -> None:
    place = Place(None, 1, end + 1)
    if _ROUNDED.search(text):
        raise Fault("a spreadsheet has rounded this puzzle as a number; save it as text", place)
    if end < len(text) and text[end] not in " \t,;:#/|":
        raise Fault(f"{describe_character(text[end])}; a cell is 1 to 9, or '.' or '0'", place)
    if end - start != _CELLS:
        raise Fault(f"this line has {end - start} cells, but a Sudoku has {_CELLS}", place)
    another = _ANOTHER_PUZZLE.search(text, end)
    if another is not None:
        place = Place(None, 1, another.start() + 1)
        raise Fault("a second puzzle starts here; give it its own line", place)


def as_line(values: list[int]) -> str:
    return bytes([48 + value for value in values]).decode()
