"""A library kind in disguise: other names, its colours swapped, and its grid transposed."""

import re
from functools import cache

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.text.puz import PuzFile, write_puz
from puzzle_dsl.dsl.names import BUILT_INS, KEYWORDS
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.dsl.settings import SETTINGS
from puzzle_dsl.editing.gestures import editable_board
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.geometry import HEADINGS, heading_to
from puzzle_dsl.model.label import Label

# Their rules, or the signs of their clues, tell a row from a column.
NOT_TRANSPOSED = {"compass", "pipelink", "stostone", "tatamibari", "tracks"}
_DECLARED = re.compile(r"(?m)^\s*(?:hidden )?(?:let|param|rule|var) (\w+)")
_TEXT_OR_NAME = re.compile(r'"[^"\n]*"|#.*|\w+')
_TURNED = str.maketrans("↑←↓→↗↙^<v>", "←↑→↓↙↗<^>v")


def write_library(folder):
    """Returns what renames a text. No file, name, value or drawing is left as it was."""
    texts = {name: open(path, encoding="utf-8").read() for name, path in library_paths().items()}  # noqa: SIM115
    whole = "\n".join(texts.values())
    names = set(_DECLARED.findall(whole)) | {"white", "black", "lamp", "dark", "mine", "safe"}
    names -= {*BUILT_INS, *KEYWORDS, *SETTINGS, "piece", "number", "region", "cage"}

    def renamed(text):
        text = re.sub(
            r"(?m)^use ([\w-]+)",
            lambda m: f'use "{folder}/{m[1].replace("-", "_")[::-1]}.puz"',
            text,
        )
        return _TEXT_OR_NAME.sub(lambda m: f"x{m[0][::-1]}" if m[0] in names else m[0], text)

    for name, text in texts.items():
        text = (
            re.sub(r'(?m)^values (\w+ "."), (\w+ ".")$', r"values \2, \1", text)
            if name != "gokigen"
            else text
        )
        text = re.sub(r'(?m)^draw\("walls"\)\n|^#.*\n', "", text)
        text = (
            re.sub(r"(?m)^clue margin \(", f"clue margin {name} (", text)
            if name in ("sandwich", "x_sum")
            else text
        )
        (folder / f"{name[::-1]}.puz").write_text(renamed(text), encoding="utf-8")
    renamed.names_back = {f"x{name[::-1]}": name for name in names}
    return renamed


library_in = cache(write_library)


def transposed(puzzle, preamble):
    model = model_of(puzzle)
    file = PuzFile(transposed_board(editable_board(model)))
    file.preamble, file.states_size = preamble, True
    file.has_inequalities = "<" in model.in_force().forms[""].marks
    return puzzle_dsl.loads(write_puz(file))


def transposed_board(board):
    turned = Board(board.width, board.height)
    turned.holes = {cell[::-1] for cell in board.holes}
    turned.margins, turned.is_stacked = list(board.margins), board.is_stacked
    turned.layers = {name: transposed_board(own) for name, own in board.layers.items()}
    for item in board.items():
        cells, label = [cell[::-1] for cell in item.cells], item.label
        if item.form is Form.REGION:
            turned.add(Item.region(item.picture, cells, label))
        elif item.form is Form.MARK:
            turned.add(Item.mark(*cells, label.symbol))
        else:
            heading = label.heading and heading_to((0, 0), HEADINGS[label.heading][::-1])
            label = Label(label.numbers, label.symbol.translate(_TURNED), heading)
            turned.add(Item(item.form, item.site[::-1], label, item.picture))
    return turned
