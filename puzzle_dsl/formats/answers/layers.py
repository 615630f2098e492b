"""An answer's text, shared out among the layers. Each line keeps its number."""

from __future__ import annotations

import re

from puzzle_dsl.model.comments import comment_among_cells
from puzzle_dsl.model.model import Model

_NOT_DRAWN = re.compile(r"\w+ = |objective: ")
_HEADING = re.compile(r"(\w+)\s*:\s*(#.*)?")


def split_layers(model: Model, text: str) -> tuple[str, dict[str, str]]:
    """The text that is left for the grid, and the text of each layer that has any."""
    names = [layer.name for layer in model.rules.shown_layers()]
    if not names:
        return text, {}
    lines = text.split("\n")
    parts: dict[str, list[str]] = {}
    for at, line in enumerate(lines):
        heading = _HEADING.fullmatch(line.strip())
        if line.split() and set(line.split()) <= {"grid", *names} and line.split() != ["grid"]:
            alphabets = [each.alphabet for each in model.rules.declarations]
            parts |= _in_columns(lines, at, [name for each in alphabets for name in each.value_of])
            break
        if heading and heading[1] in names:
            parts[heading[1]] = _under_heading(lines, at)
    return "\n".join(lines), {name: "\n".join(own) for name, own in parts.items()}


def _in_columns(lines: list[str], top: int, names: list[str]) -> dict[str, list[str]]:
    """Take out of `lines` the layers that stand beside the grid, as `solve` prints them."""
    titles = list(re.finditer(r"\S+", lines[top]))
    ends = [title.start() for title in titles[1:]] + [max(map(len, lines))]
    drawn = [at for at in range(top + 1, len(lines)) if _is_drawn(lines[at], names)]
    parts = {
        title[0]: [
            line[title.start() : end].rstrip() if at in drawn else ""
            for at, line in enumerate(lines)
        ]
        for title, end in zip(titles, ends, strict=True)
    }
    grid = parts.pop("grid", [""] * len(lines))
    for at in [top, *drawn]:
        lines[at] = grid[at]
    return parts


def _is_drawn(line: str, names: list[str]) -> bool:
    """Whether the line is a part of a picture. A '#' is a hole unless a comment follows it."""
    return not _NOT_DRAWN.match(line) and (not line or comment_among_cells(line, names) > 0)


def _under_heading(lines: list[str], top: int) -> list[str]:
    """Take out of `lines` the picture under a heading, as a .puz file has it."""
    own, lines[top] = [""] * (top + 1), ""
    while len(own) < len(lines) and not _HEADING.fullmatch(lines[len(own)].strip()):
        own.append(lines[len(own)])
        lines[len(own) - 1] = ""
    return own
