"""Rewrites the manual's tables of built-in names and formats, and the highlighters' name lists.

Run it with the package installed: python -P docs/make_reference.py
"""

from __future__ import annotations

import json
import re
from pathlib import Path

from puzzle_dsl.dsl.evaluate.edge_functions import EDGES
from puzzle_dsl.dsl.evaluate.effects import EFFECTS
from puzzle_dsl.dsl.evaluate.functions import FUNCTIONS
from puzzle_dsl.dsl.evaluate.graph_functions import GRAPHS
from puzzle_dsl.dsl.evaluate.grid_functions import CELL_VALUES, DIMENSIONS, GROUPS, PICTURE
from puzzle_dsl.dsl.evaluate.shape_functions import SHAPES
from puzzle_dsl.dsl.evaluate.step_functions import FOUR_HEADINGS, STEPS
from puzzle_dsl.dsl.names import BUILT_INS, KEYWORDS
from puzzle_dsl.dsl.syntax.keywords import CLUE_KINDS
from puzzle_dsl.formats.common.registry import READERS, WRITERS

ROOT = Path(__file__).parent.parent
_TABLE = re.compile(r"(<!-- table of (\w+) -->\n).*?(<!-- end of table -->)", re.DOTALL)
_TABLES = {
    "lists": FUNCTIONS,
    "grid": DIMENSIONS + CELL_VALUES + GROUPS,
    "effects": EFFECTS,
    "edges": EDGES,
    "graphs": GRAPHS,
    "picture": PICTURE,
    "steps": [FOUR_HEADINGS, *STEPS, *SHAPES],
}
# The page colours no built-in name, so it takes these for keywords only in their places.
_ON_THE_PAGE = {
    **{name: f"{name} of" for name in ("grid", "links", "borders")},
    **{name: rf"{name}(?= +\w+ *=)" for name in ("output", "setting")},
    **{name: f"{name}(?= +[\"'“])" for name in ("title", "author", "rules")},
    "clue": f"clue(?: +(?:{'|'.join(CLUE_KINDS)}))?",
    "layer": r"layer(?= +\w+ +of)",
    "on": r"on(?= +\w+ *$)",
}


def _rows(table: str) -> list[list[str]]:
    """The cells of a table, with its headings first."""
    if table == "readers":
        return [["`--format`", "what it is", "notes", "puzzles in a file"]] + [
            [f"`{name}`", each.title, each.details, each.puzzles] for name, each in READERS.items()
        ]
    if table == "writers":
        return [["`convert --to`", "gives"]] + [
            [f"`{name}`", each.gives] for name, each in WRITERS.items()
        ]
    meanings = [pair for built_in in _TABLES[table] for pair in built_in.meanings.items()]
    return [["built in", "meaning"]] + [[f"`{form}`", meaning] for form, meaning in meanings]


def _table(found: re.Match[str]) -> str:
    rows = _rows(found[2])
    lines = [f"| {' | '.join(cells)} |" for cells in rows]
    lines.insert(1, "|---" * len(rows[0]) + "|")
    return found[1] + "\n" + "\n".join(lines) + "\n\n" + found[3]


def _manual(text: str) -> str:
    return _TABLE.sub(_table, text)


def _vs_code(text: str) -> str:
    grammar, lists = json.loads(text), {"keyword.control": KEYWORDS, "support.function": BUILT_INS}
    patterns = {each.get("name"): each for each in grammar["patterns"]}
    for scope, names in lists.items():
        patterns[f"{scope}.puz"]["match"] = rf"\b({'|'.join(names)})\b"
    return json.dumps(grammar, indent=2, ensure_ascii=False) + "\n"


def _page(text: str) -> str:
    parts = [_ON_THE_PAGE.get(name, name) for name in KEYWORDS if name not in (*CLUE_KINDS, "of")]
    before, _, after = re.split(r"(?m)(?<=^const KEYWORDS = )(.*)", text)
    return f"{before}{json.dumps('|'.join(parts), ensure_ascii=False)};{after}"


def files() -> dict[Path, str]:
    """What each file should hold."""
    rewriters = {
        "docs/language.md": _manual,
        "docs/grids.md": _manual,
        "docs/formats.md": _manual,
        "editors/vscode/puz.tmLanguage.json": _vs_code,
        "puzzle_dsl/web/static/highlight.js": _page,
    }
    return {ROOT / name: f((ROOT / name).read_text("utf-8")) for name, f in rewriters.items()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
