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
# A kind is grouped by the first of these that it uses, unless it is listed.
_OF_BASES = {
    "loop": "Loops",
    "shading": "Shading",
    "division": "Areas",
    "latin": "Sudoku and Latin squares",
    "sudoku": "Sudoku and Latin squares",
}
_LISTED = {
    "Areas": "fillomino",
    "Lines and paths": "gokigen hidato signpost",
    "Loops": "pipelink ring-ring slitherlink",
    "Objects to place": "akari battleships magnets minesweeper star-battle tents undead",
    "Shading": "binairo nonogram shakashaka yin-yang",
    "Sudoku and Latin squares": "easy-as-abc samurai skyscrapers-gaps",
}


def description(rule_set: Path) -> str:
    """The comment that opens the file."""
    lines = takewhile(lambda line: line.startswith("# "), rule_set.read_text("utf-8").splitlines())
    text = " ".join(line[2:] for line in lines)
    return _CODE.sub(lambda found: f"`{found[0].strip('`')}`", text).replace("|", "\\|")


def group_of(part: str, puzzle: puzzle_dsl.Puzzle, name: str, rules: str) -> str:
    """The heading under which a solver would look for a kind, or for what a variant adds."""
    answer = puzzle.solve().solution
    if part == "kinds":
        listed = [title for title, names in _LISTED.items() if name in names.split()]
        bases = [
            title for base, title in _OF_BASES.items() if re.search(rf"(?m)^use {base}\b", rules)
        ]
        return [*listed, *bases, "Lines and paths" if "links" in answer else "Other numbers"][0]
    if len(answer) > 1:
        return "More to find than numbers"
    if re.search(r"(?m)^clue ", rules):
        return "Marks and margins"
    if re.search(r'draw\("(line|arrow)"', rules):
        return "Lines"
    return "Marked cells" if "\nrule " in rules else "The whole grid"


def files() -> dict[Path, str]:
    """What the page and each picture should hold."""
    contents: dict[Path, str] = {}

    def table(found: re.Match[str]) -> str:
        groups: dict[str, dict[str, str]] = {}
        for rule_set in sorted((LIBRARY / found[2]).glob("*.puz")):
            name = rule_set.stem.replace("_", "-")
            example = DOCS.parent / _EXAMPLES[found[2]] / f"{name}.puz"
            url = f"../{example.relative_to(DOCS.parent).as_posix()}"
            puzzle = puzzle_dsl.load(example)
            image = f'<img src="pictures/{name}.svg" alt="{name}" width="200">'
            group = groups.setdefault(
                group_of(found[2], puzzle, name, rule_set.read_text("utf-8")), {}
            )
            group[name] = f"| [`{name}`]({url}) | {description(rule_set)} | {image} |"
            contents[DOCS / "pictures" / f"{name}.svg"] = puzzle.convert("svg")
        lines = [""]
        for title, rows in sorted(groups.items()):
            lines.append(f"- [{title}](#{title.lower().replace(' ', '-')}): {', '.join(rows)}")
        for title, rows in sorted(groups.items()):
            lines += ["", f"### {title}", "", "| rule set | rules | example |", "|---|---|---|"]
            lines += rows.values()
        return found[1] + "\n".join(lines) + "\n\n" + found[3]

    page = DOCS / "library.md"
    contents[page] = _TABLE.sub(table, page.read_text("utf-8"))
    return contents


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
