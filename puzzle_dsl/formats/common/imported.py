"""What a reader makes of a puzzle in another format."""

from __future__ import annotations

from puzzle_dsl.drawing.text.puz import PuzFile
from puzzle_dsl.formats.common.registry import reader
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.place import Place


class Imported(PuzFile):
    """The puzzle as a .puz file, and what else the original holds.

    An item's place is in the original, so that errors can point there.
    """

    def __init__(self, board: Board, uses: list[str] | None = None) -> None:
        super().__init__(board, uses)
        self.statement_places: dict[int, Place] = {}  # by index, in the original
        self.has_places = True  # false if they are in a text that was unpacked from the original
        self.symbols: dict[int, str] = {}  # how the original writes the values
        self.warnings: list[str] = []
        self.doubts: list[str] = []  # warnings about the rules, which naming the rules settles
        self.progress: Board | None = None  # a player's entries
        self.solution: Board | None = None  # the setter's answer


def read_as(format_name: str, text: str, rules: list[str]) -> tuple[Imported, list[str]]:
    """Return the puzzle, and the rules still to use: a reader may take some for its own."""
    module = reader(format_name)
    if not hasattr(module, "read_under"):
        return module.read(text), rules
    imported, rules = module.read_under(text, rules)
    return imported, rules
