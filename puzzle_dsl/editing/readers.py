"""How the compiler read a puzzle's pictures: which characters are which cell."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.boards import Pictures
from puzzle_dsl.dsl.pictures.clue_rules import readers_in
from puzzle_dsl.dsl.pictures.reader import PictureReader
from puzzle_dsl.dsl.pictures.sharing import SharedOut
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.model.model import Model


def shared_out(document: Document, model: Model) -> SharedOut:
    modules = program_of(model).modules
    return SharedOut(document.pictures, readers_in(modules), modules[-1])


def readers_of(document: Document, model: Model) -> dict[str, PictureReader]:
    """The reader of each layer's pictures. Reading tells the document's comments from holes."""
    shared, readers = shared_out(document, model), {}
    for name, own in shared.of_layer.items():
        pictures = Pictures(own, shared.readers[name], model.source.name)
        readers[name] = PictureReader(pictures, model.grid().size)
    return readers


def lines_of_rows(readers: dict[str, PictureReader]) -> dict[str, list[int]]:
    """For each picture, the line on which each row of the grid stands."""
    pictures = [each for reader in readers.values() for each in reader.rows.items()]
    return {name: [row[0].line for row in rows] for name, rows in pictures}
