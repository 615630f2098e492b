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


def readers_of(document: Document, model: Model) -> dict[str, PictureReader]:
    """The reader of each layer's pictures. Reading tells the document's comments from holes."""
    program, readers = program_of(model), {}
    for name, own in shared_out(document, model).of_layer.items():
        clue_rules = ClueRules(program.modules, name)
        pictures = Pictures(own, clue_rules, model.source.name)
        readers[name] = PictureReader(pictures, model.grid().size, clue_rules)
    return readers


def lines_of_rows(readers: dict[str, PictureReader]) -> dict[str, list[int]]:
    """For each picture, the line on which each row of the grid stands."""
    found: dict[str, list[int]] = {}
    for reader in readers.values():
        pictures = [(board.picture, reading.rows) for board, reading in reader.boards]
        regions = [each.picture for each in reader.pictures.regions]
        for picture, rows in [*pictures, *zip(regions, reader.region_rows, strict=True)]:
            found[picture.name] = [row[0].line for row in rows]
    return found
