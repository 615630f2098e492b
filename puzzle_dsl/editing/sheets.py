"""How the compiler read a puzzle's pictures: which characters are which cell."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.boards import Pictures
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.pictures.sheet import Sheet
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.model.model import Model


def sheet_of(document: Document, model: Model) -> Sheet | None:
    """Reading the pictures also tells the document their comments from their holes."""
    program = program_of(model)
    if program.shape is None or not document.pictures:
        return None
    clue_rules = ClueRules(program.modules)
    pictures = Pictures(document.pictures, clue_rules, model.source.name)
    return Sheet(pictures, (program.shape.height, program.shape.width), clue_rules)
