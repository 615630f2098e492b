"""The top of the syntax tree: a file as statements, pictures and the gaps between them.

It is lossless. Each line belongs to one part, as it was typed, so any text comes back unchanged,
even one with errors. A statement's expressions are `Node`s, which are parsed on demand.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.syntax.parser import parse
from puzzle_dsl.dsl.syntax.text import visible
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.comments import comment_among_cells, comment_in_code, without_strings
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place, Source

# Short labels side by side, cells and marks with no operator among them, or a region's value.
_ROW: Final = pattern(
    r"(?!.*\b(in|or|if)\b)(\w{1,2}\s+)+\w{1,2}\s*|(?=.*[.|_]\s*[.|_\d]|[-+]{3})[\d\s._|+#<>^voXV*\\-]+"
    r"|\w{1,2}\s*=\s*[0-9]+.?(,.*)?"
)
_HEADING_AND_ROW: Final = pattern(r"(?i)(board|cages|regions)\s*:\s*\S")
_BRANCH: Final = pattern(r"(elif|else)\b")
_KEYWORD: Final = pattern(r"""\s*(\w+)(?:\s+[\w(]|\s*["'“‘„])""")


class Part:
    """Lines that belong together. A plain `Part` is a gap: empty lines and comments."""

    def __init__(self, place: Place) -> None:
        self.place: Final = place
        self.typed: Final[list[str]] = []

    def comment_start(self, number: int) -> int:
        return comment_in_code(self.typed[number - self.place.line])

    def comments(self) -> list[tuple[Place, str]]:
        found: list[tuple[Place, str]] = []
        for index, line in enumerate(self.typed):
            number = self.place.line + index
            start = line.find("#", self.comment_start(number))
            if start >= 0:
                found.append((Place(self.place.source, number, start + 1), line[start:]))
        return found


@final
class StatementPart(Part):
    """A statement at the left margin, with the block under it."""

    def keyword(self) -> str:
        """The first name, if an operand follows that. It serves where the text may not parse."""
        match = _KEYWORD.match(self.typed[0])
        return "" if match is None else str(match[1])


@final
class Picture(Part):
    """A heading such as `board:`, with the indented rows under it."""

    def __init__(self, name: str, place: Place) -> None:
        super().__init__(place)
        self.name: Final = name
        self.lines: Final[list[tuple[int, str]]] = []  # the rows: a line's number and its text
        # By line. Among cells a '#' may be a hole, so only a reader that knows the rules can tell.
        self.comment_starts: Final[dict[int, int]] = {}

    def heading(self) -> str:
        """The picture's name, in the letter case in which it is typed."""
        return self.typed[0].partition(":")[0].strip().replace("-", "_")

    def repeated(self) -> Fault:
        return Fault(f"there is already a picture called '{self.name}'", self.place)

    def uncommented(self, spellings: list[str]) -> list[tuple[int, str]]:
        """The rows without comments, for rules that give these spellings a meaning."""
        for number, text in self.lines:
            self.comment_starts[number] = comment_among_cells(text, spellings)
        return [(number, text[: self.comment_starts[number]]) for number, text in self.lines]

    def comment_start(self, number: int) -> int:
        if self.lines and not self.comment_starts:
            self.uncommented([])
        start = self.comment_starts.get(number)
        return super().comment_start(number) if start is None else start


@final
class Document:
    """A file's text, cut into parts."""

    def __init__(self, text: str, source: Source | None = None) -> None:
        self.source: Final = source
        self.parts: Final[list[Part]] = []
        self.margin = ""  # how the whole file is indented
        last: Part | None = None
        gap: list[str] = []
        open_brackets = 0
        lines = text.split("\n")
        for index, line in enumerate(lines):
            content = line.lstrip(" \t")
            indent = len(line) - len(content)
            is_indented = indent > len(self.margin)
            if isinstance(last, Picture) and content and is_indented:
                last.lines.append((index + 1, visible(line)))
            elif not content or content.startswith("#"):
                gap.append(line)
                continue
            else:
                if last is None:
                    self.margin = line[:indent]
                name = _picture_name(content) if indent == len(self.margin) else ""
                goes_on = is_indented or open_brackets > 0 or _is_branch(content)
                if name or not (goes_on and isinstance(last, StatementPart)):
                    self._add_gap(gap, index + 1)
                    place = Place(source, index + 1, indent + 1)
                    last = Picture(name, place) if name else StatementPart(place)
                    self.parts.append(last)
                    gap.clear()
                    open_brackets = 0
                open_brackets += brackets_opened(content)
            assert last is not None
            if gap:
                last.typed.extend(gap)
                gap.clear()
            last.typed.append(line)
        self._add_gap(gap, len(lines) + 1)
        self.pictures: Final = [part for part in self.parts if isinstance(part, Picture)]
        self.statements: Final = [part for part in self.parts if isinstance(part, StatementPart)]

    def _add_gap(self, lines: list[str], next_number: int) -> None:
        if lines:
            self.parts.append(Part(Place(self.source, next_number - len(lines), 1)))
            self.parts[-1].typed.extend(lines)

    def text(self) -> str:
        return self.edited({})

    def edited(self, changes: dict[Part, list[str]]) -> str:
        """The text, with other lines in place of some parts."""
        return "\n".join([line for part in self.parts for line in changes.get(part, part.typed)])

    def comments_alone(self, part: Part) -> list[str]:
        """The lines that keep a part's comments when it is taken out."""
        return [self.margin + text for _, text in part.comments()]

    def code(self) -> str:
        """The statements alone, each line at its own number. Refuses a misplaced picture."""
        self._check_pictures()
        lines: list[str] = []
        for statement in self.statements:
            while len(lines) < statement.place.line - 1:
                lines.append("")
            lines.extend(statement.typed)
        return "\n".join(lines)

    def nodes(self) -> list[Node]:
        """The syntax tree of each of `statements`."""
        return parse(self.code(), self.source)

    def _check_pictures(self) -> None:
        names: set[str] = set()
        above: Picture | None = None
        for part in self.parts:
            if isinstance(part, Picture):
                if part.heading() in names:
                    raise part.repeated()
                names.add(part.heading())
                above = part
            elif isinstance(part, StatementPart):
                _refuse_stray_row(part, above)
                above = None
        for picture in self.pictures:
            if not picture.lines:
                raise _rows_not_below(picture.name, picture.place)


def brackets_opened(line: str) -> int:
    count = 0
    code = without_strings(line)
    for at in range(len(code)):
        sign = ord(code[at])
        if sign == ord("(") or sign == ord("[") or sign == ord("{"):
            count += 1
        elif sign == ord(")") or sign == ord("]") or sign == ord("}"):
            count -= 1
        elif sign == ord("#"):
            break
    return count


def _is_branch(line: str) -> bool:
    return line.startswith("el") and _BRANCH.match(line) is not None


def _picture_name(line: str) -> str:
    if ":" not in line:
        return ""
    name, _, rest = line.partition(":")
    name, rest = name.rstrip().replace("-", "_"), rest.strip()
    is_heading = name.isidentifier() and name != "else" and (not rest or rest.startswith("#"))
    return name.lower() if is_heading else ""


def _refuse_stray_row(statement: StatementPart, above: Picture | None) -> None:
    """Refuse a statement that is cells alone, or that starts with a picture's name."""
    content = statement.typed[0].lstrip(" \t")
    if above is not None and _ROW.fullmatch(content):
        advice = f"every row goes indented under '{above.name}:'"
        raise Fault(
            f"this looks like a row of a picture; {advice}", statement.place, ErrorCode.STRAY_ROW
        )
    heading = _HEADING_AND_ROW.match(content) if ":" in content else None
    if heading is not None:
        raise _rows_not_below(heading[1], statement.place)


def _rows_not_below(name: str, place: Place) -> Fault:
    return Fault(
        f"the rows of '{name}' go under this line, indented", place, ErrorCode.ROWS_NOT_BELOW
    )
