"""SumoCue's strings: a killer as 3x3::k:..., and a jigsaw as SumoCueV1=..."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from puzzle_dsl.formats.common.documents import lines_from_first
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, cells_by_label, usual_boxes
from puzzle_dsl.model.fault import Fault

_SIZE = 9
_KILLER = re.compile(r"3x3:(d?):k:((?:[0-9]{1,6}:){80}[0-9]{1,6}):?")
_JIGSAW = re.compile(r"SumoCueV1(=[0-9]J[0-8]){81}")
_CAGES_A_TOTAL = 256


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return lines_from_first(ONE_A_LINE["sumocue"], lines)


def read(text: str) -> Imported:
    text, sudoku = text.strip(' \t,;"'), ImportedSudoku(_SIZE, _SIZE)
    if killer := _KILLER.fullmatch(text):
        sudoku.lay_latin_square(usual_boxes(_SIZE))
        if killer[1]:
            sudoku.use("diagonal")
        _read_cages(sudoku, [int(number) for number in killer[2].split(":")])
    elif _JIGSAW.fullmatch(text):
        sudoku.lay_latin_square(cells_by_label(re.findall("J(.)", text), _SIZE))
        for at, value in enumerate(re.findall("=(.)", text)):
            if value != "0":
                sudoku.give(divmod(at, _SIZE), int(value))
    elif text.startswith("SumoCueV1"):
        raise UnknownFormat(doubt="of SumoCueV1 strings, a jigsaw's 81 cells like =0J3 are read")
    else:
        raise Fault("a killer's string is 3x3::k: or 3x3:d:k:, then a number for each of 81 cells")
    return sudoku


def _read_cages(sudoku: ImportedSudoku, numbers: list[int]) -> None:
    """Add the cages. Each cell's number holds its cage's total and its cage's index."""
    totals: dict[int, int] = {}
    for at, number in enumerate(numbers):
        total, cage = divmod(number, _CAGES_A_TOTAL)
        if totals.setdefault(cage, total) != total:
            raise Fault(f"cell {at + 1} gives its cage another total than an earlier cell does")
    for cells, total in zip(cells_by_label(numbers, _SIZE), totals.values(), strict=True):
        if total or 1 < len(cells) <= _SIZE:  # a larger one is just the cells outside cages
            sudoku.add_cage(cells, total)
