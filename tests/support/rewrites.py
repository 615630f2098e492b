"""A library kind in disguise: other names, its colours swapped, and its grid transposed."""

import re
from functools import cache

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.dsl.settings import SETTINGS
from puzzle_dsl.dsl.words import BUILT_INS, KEYWORDS
from puzzle_dsl.editing.gestures import pictures_of

# Their rules, or the signs of their clues, tell a row from a column.
NOT_TRANSPOSED = {"compass", "pipelink", "stostone", "tatamibari", "tracks"}
_DECLARED = re.compile(r"(?m)^\s*(?:hidden )?(?:let|param|rule|var) (\w+)")
_TEXT_OR_NAME = re.compile(r'"[^"\n]*"|#.*|\w+')
_TURNED = str.maketrans("↑←↓→↗↙^<v>", "←↑→↓↙↗<^>v")
_SIDES = {"top": "left", "left": "top", "bottom": "right", "right": "bottom"}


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
    draft = transposed_draft(pictures_of(model_of(puzzle)))
    return puzzle_dsl.loads(write_puz(draft.but(preamble=preamble, states_size=True)))


def transposed_draft(draft):
    def runs_swapped(text):
        return "\\".join(text.split("\\")[::-1]).translate(_TURNED)

    return draft.but(
        height=draft.width,
        width=draft.height,
        box=None,
        cells={cell[::-1]: runs_swapped(text) for cell, text in draft.cells.items()},
        notes={site[::-1]: text for site, text in draft.notes.items()},
        marks={(a[::-1], b[::-1]): text.translate(_TURNED) for (a, b), text in draft.marks.items()},
        margins={
            name: {(_SIDES[side], at): text for (side, at), text in own.items()}
            for name, own in draft.margins.items()
        },
        regions={
            name: [(sorted(cell[::-1] for cell in cells), text) for cells, text in own]
            for name, own in draft.regions.items()
        },
        layers={name: transposed_draft(own) for name, own in draft.layers.items()},
    )
