"""How the compiler read a puzzle's pictures: which characters are which cell."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.boards import Pictures
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.pictures.reader import PictureReader
from puzzle_dsl.dsl.pictures.sharing import SharedOut
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.model.model import Model


def shared_out(document: Document, model: Model) -> SharedOut:
    modules = program_of(model).modules
    readers = {name: ClueRules(modules, name) for name in ["", *model.rules.layers]}
    return SharedOut(document.pictures, readers, modules[-1])


def sheets_of(document: Document, model: Model) -> dict[str, PictureReader]:
    """By layer. Reading the pictures also tells the document their comments from their holes."""
    program, sheets = program_of(model), {}
    for name, own in shared_out(document, model).of_layer.items():
        assert program.shape is not None
        clue_rules = ClueRules(program.modules, name)
        pictures = Pictures(own, clue_rules, model.source.name)
        sheets[name] = PictureReader(
            pictures, (program.shape.height, program.shape.width), clue_rules
        )
    return sheets


def lines_of_rows(sheets: dict[str, PictureReader]) -> dict[str, list[int]]:
    """By picture: the line on which each row of the grid stands."""
    found: dict[str, list[int]] = {}
    for sheet in sheets.values():
        pictures = [(board.picture, reading.rows) for board, reading in sheet.boards]
        pictures += zip(
            [each.picture for each in sheet.pictures.regions], sheet.region_rows, strict=True
        )
        found |= {picture.name: [row[0].line for row in rows] for picture, rows in pictures}
    return found
