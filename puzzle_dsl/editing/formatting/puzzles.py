"""A whole text, formatted. Each step stands only if the puzzle reads back as the same."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.syntax.document import Document, Picture, StatementPart
from puzzle_dsl.dsl.syntax.parser import tokens_in
from puzzle_dsl.editing.checking import check
from puzzle_dsl.editing.formatting.pictures import lined_up, shifted
from puzzle_dsl.editing.formatting.statements import INDENT, tidy_statements
from puzzle_dsl.editing.readers import readers_of
from puzzle_dsl.formats.entries import Entry, entries_in_text
from puzzle_dsl.formats.read_back import difference
from puzzle_dsl.model.model import Model


class HasErrors(Exception):
    def __init__(self, errors: list[PuzzleError]) -> None:
        self.errors = errors


def formatted(text: str, name: str, folder: str) -> str:
    """The formatted form of a text that has been through `tidy`. Raises HasErrors."""
    try:
        entries = list(entries_in_text(text, name, folder))
    except PuzzleError as error:
        raise HasErrors([error]) from None
    if entries[0].format != "puz":
        raise HasErrors([PuzzleError("this is no .puz text; 'convert --to puz' makes one", name)])
    findings = [check(entry, {}) for entry in entries]
    if errors := [error for each in findings for error in each.errors]:
        raise HasErrors(errors)
    lines = text.split("\n")
    for entry, found in reversed(list(zip(entries, findings, strict=True))):
        span = slice(entry.first_line - 1, entry.first_line + entry.text.count("\n"))
        if lines[span] == entry.text.split("\n"):  # not so inside a fence of Markdown
            lines[span] = _formatted_puzzle(entry, found.model).split("\n")
    return "\n".join(lines).rstrip("\n") + "\n"


def _formatted_puzzle(entry: Entry, model: Model | None) -> str:
    document = Document(entry.text)
    readers = {} if model is None else readers_of(document, model)
    code = tidy_statements(document, entry.text.split("\n"))
    in_columns = {n: row for reader in readers.values() for n, row in lined_up(reader).items()}
    for rows, tab in [(in_columns, 8), (in_columns, 4), ({}, 8), ({}, 4)]:
        moved = {n: row for each in document.pictures for n, row in shifted(each, tab).items()}
        text = "\n".join(_lines(document, code | moved | rows))
        text = re.sub(r"\n{3,}", "\n\n", text).strip("\n")
        if text == entry.text.strip("\n") or _is_same(document, model, entry._replace(text=text)):
            return text
    return entry.text


def _lines(document: Document, content: dict[int, str]) -> Iterator[str]:
    """The content of each line, with its comment put back."""
    indent, starts = "", _comment_starts(document, content)
    for part in document.parts:
        comments = {place.line: (place.column, text.rstrip()) for place, text in part.comments()}
        numbers = range(part.place.line, part.place.line + len(part.typed))
        for number in numbers:
            text = content.get(number, "")
            if isinstance(part, Picture) and number == part.place.line:
                text = part.typed[0].partition(":")[0].strip() + ":"
            column, comment = comments.get(number, (0, ""))
            if text:
                indent = text[: -len(text.lstrip())] if isinstance(part, StatementPart) else INDENT
                yield (f"{text}  ".ljust(starts.get(number, 0)) + comment).rstrip()
            elif comment and column > len(document.margin) + 1:
                below = [content[n] for n in numbers if n > number and content.get(n)]
                is_in_code = below and isinstance(part, StatementPart)
                yield (below[0][: -len(below[0].lstrip())] if is_in_code else indent) + comment
            else:
                yield comment


def _comment_starts(document: Document, content: dict[int, str]) -> dict[int, int]:
    """By line, the column for a comment that is in line with the ones next to it."""
    places = [p for part in document.parts for p, _ in part.comments() if content.get(p.line)]
    starts: dict[int, int] = {}
    for column, run in groupby(places, lambda place: place.column):
        numbers = [place.line for place in run]
        if len(numbers) > 1:
            start = max(column - 1, *(len(content[number]) + 2 for number in numbers))
            starts |= dict.fromkeys(numbers, start)
    return starts


def _is_same(document: Document, model: Model | None, entry: Entry) -> bool:
    other = Document(entry.text)
    try:
        copy = None if model is None or not other.pictures else entry.compile({})
    except PuzzleError:
        return False
    if model is not None and copy is not None:
        readers_of(other, copy)
        if _clues(model) != _clues(copy) or difference(model, copy):
            return False
    return _essence(document) == _essence(other)


def _clues(model: Model) -> list[object]:
    return [(clue.form(), clue.cells, clue.shown()) for clue in model.clues]


def _essence(document: Document) -> tuple[list[str], list[str]]:
    stream = tokens_in(document.code(), None)
    tokens = [t.kind if t.kind == "_NEWLINE" else t.kind + t.text for t in stream]
    return tokens, [text.rstrip() for part in document.parts for _, text in part.comments()]
