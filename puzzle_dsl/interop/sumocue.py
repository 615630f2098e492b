"""SumoCue's strings: a killer as 3x3::k:..., and a jigsaw as SumoCueV1=..."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from puzzle_dsl.formats.common.documents import lines_from_first
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, usual_boxes
from puzzle_dsl.interop.common.variants import Cells
from puzzle_dsl.model.fault import Fault

_SIZE = 9
_KILLER = re.compile(r"3x3:(d?):k:((?:[0-9]{1,6}:){80}[0-9]{1,6}):?")
_JIGSAW = re.compile(r"SumoCueV1(=[0-9]J[0-8]){81}")
_CAGES_A_TOTAL = 256


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return lines_from_first(ONE_A_LINE["sumocue"], lines)


def draft(text: str) -> Draft:
    text, variant = text.strip(' \t,;"'), ImportedSudoku(_SIZE)
    if killer := _KILLER.fullmatch(text):
        variant.lay_regions(usual_boxes(_SIZE))
        if killer[1]:
            variant.use("diagonal")
        _read_cages(variant, [int(number) for number in killer[2].split(":")])
    elif _JIGSAW.fullmatch(text):
        regions: dict[str, Cells] = {}
        for at, (value, region) in enumerate(re.findall("=(.)J(.)", text)):
            regions.setdefault(region, []).append(divmod(at, _SIZE))
            variant.draft.cells |= {divmod(at, _SIZE): value} if value != "0" else {}
        variant.lay_regions(list(regions.values()))
    elif text.startswith("SumoCueV1"):
        raise UnknownFormat(doubt="of SumoCueV1 strings, a jigsaw's 81 cells like =0J3 are read")
    else:
        raise Fault("a killer's string is 3x3::k: or 3x3:d:k:, then a number for each of 81 cells")
    return variant.draft


def _read_cages(variant: ImportedSudoku, numbers: list[int]) -> None:
    """Each number holds its cage's total and its cage's index."""
    cages: dict[int, Cells] = {}
    totals: dict[int, int] = {}
    for at, number in enumerate(numbers):
        total, cage = divmod(number, _CAGES_A_TOTAL)
        cages.setdefault(cage, []).append(divmod(at, _SIZE))
        if totals.setdefault(cage, total) != total:
            raise Fault(f"cell {at + 1} gives its cage another total than an earlier cell does")
    for cage, cells in cages.items():
        if totals[cage] or 1 < len(cells) <= _SIZE:  # a larger one is just the cells outside cages
            variant.cage(cells, totals[cage])
