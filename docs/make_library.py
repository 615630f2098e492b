"""Rewrites the tables and pictures of library.md from the rule sets and their examples.

Run it with the package installed: python -P docs/make_library.py
"""

from __future__ import annotations

import re
from itertools import takewhile
from pathlib import Path

import puzzle_dsl

DOCS = Path(__file__).parent
LIBRARY = DOCS.parent / "puzzle_dsl" / "dsl" / "library"
_EXAMPLES = {"kinds": "examples", "variants": "examples/variants"}
_TABLE = re.compile(r"(<!-- table of (\w+) -->\n).*?(<!-- end of table -->)", re.DOTALL)
# Quoted already, or a call, or a character that Markdown would take for its own.
_CODE = re.compile(r"`[^`]+`|\b\w+\([^()]*\)|[^\s,]*[\\*<>#|^\[][^\s,]*")


def description(rule_set: Path) -> str:
    """The comment that opens the file."""
    lines = takewhile(lambda line: line.startswith("# "), rule_set.read_text("utf-8").splitlines())
    text = " ".join(line[2:] for line in lines)
    return _CODE.sub(lambda found: f"`{found[0].strip('`')}`", text).replace("|", "\\|")


def files() -> dict[Path, str]:
    """What the page and each picture should hold."""
    contents: dict[Path, str] = {}

    def table(found: re.Match[str]) -> str:
        rows = ["| rule set | rules | example |", "|---|---|---|"]
        for rule_set in sorted((LIBRARY / found[2]).glob("*.puz")):
            name = rule_set.stem.replace("_", "-")
            example = DOCS.parent / _EXAMPLES[found[2]] / f"{name}.puz"
            link = f"../{example.relative_to(DOCS.parent).as_posix()}"
            image = f'<img src="pictures/{name}.svg" alt="{name}" width="240">'
            rows.append(f"| [`{name}`]({link}) | {description(rule_set)} | {image} |")
            contents[DOCS / "pictures" / f"{name}.svg"] = puzzle_dsl.load(example).convert("svg")
        return found[1] + "\n" + "\n".join(rows) + "\n\n" + found[3]

    page = DOCS / "library.md"
    contents[page] = _TABLE.sub(table, page.read_text("utf-8"))
    return contents


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
