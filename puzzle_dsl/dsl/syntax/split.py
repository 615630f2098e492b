"""A file's pictures, set apart from its statements."""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.model.place import Place, Source

# Short labels side by side, cells and marks with no operator among them, or a region's value.
_ROW: Final = re.compile(
    r"(?!.*\b(in|or|if)\b)(\w{1,2}\s+)+\w{1,2}\s*|(?=.*[.|_]\s*[.|_\d]|[-+]{3})[\d\s._|+#<>^voXV*\\-]+"
    r"|\w{1,2}\s*=\s*[0-9]+.?(,.*)?"
)
_HEADING_AND_ROW: Final = re.compile(r"(?i)(board|cages|regions)\s*:\s*\S")


@final
class Picture:
    def __init__(self, name: str, place: Place) -> None:
        self.name: Final = name
        self.place: Final = place
        self.lines: Final[list[tuple[int, str]]] = []  # a line's number and its text


def split(text: str, source: Source | None) -> tuple[str, list[Picture]]:
    """The statements, each on its own line number, and the pictures."""
    statements: list[str] = []
    pictures: dict[str, Picture] = {}
    picture: Picture | None = None
    margin = -1  # how far the whole file is indented
    for index, line in enumerate(text.split("\n")):
        content = line.lstrip(" \t")
        indent = len(line) - len(content)
        statements.append("")
        if picture is not None and content and indent > margin:
            picture.lines.append((index + 1, line))
        elif content and not content.startswith("#"):
            if margin < 0:
                margin = indent
            name = _picture_name(content) if indent == margin else ""
            if name:
                picture = Picture(name, Place(source, index + 1, indent + 1))
                if name in pictures:
                    raise Fault(f"there is already a picture called '{name}'", picture.place)
                pictures[name] = picture
            else:
                _refuse_stray_row(content, picture, Place(source, index + 1, indent + 1))
                picture = None
                statements[-1] = line
    for finished in pictures.values():
        _check_not_empty(finished)
    return "\n".join(statements).rstrip("\n"), list(pictures.values())


def _picture_name(line: str) -> str:
    name, colon, rest = line.partition(":")
    if not colon:
        return ""
    name, rest = name.rstrip().replace("-", "_"), rest.strip()
    is_heading = name.isidentifier() and name != "else" and (not rest or rest.startswith("#"))
    return name.lower() if is_heading else ""


def _check_not_empty(picture: Picture) -> None:
    if not picture.lines:
        raise Fault(f"the rows of '{picture.name}' go under this line, indented", picture.place)


def _refuse_stray_row(content: str, above: Picture | None, place: Place) -> None:
    """No statement is cells alone, or starts with a picture's name."""
    if above is not None and _ROW.fullmatch(content):
        advice = f"every row goes indented under '{above.name}:'"
        raise Fault(f"this looks like a row of a picture; {advice}", place)
    heading = _HEADING_AND_ROW.match(content)
    if heading is not None:
        raise Fault(f"the rows of '{heading[1]}' go under this line, indented", place)
