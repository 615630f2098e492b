"""Whole statements and pictures, put into a text or taken out of it. No comment is lost."""

from __future__ import annotations

import textwrap
from collections.abc import Container

from puzzle_dsl.dsl.syntax.document import Document, Part, Picture


def with_rows(
    document: Document, picture: Picture, drawing: str, but_on: Container[int] = ()
) -> list[str]:
    """A picture's lines with new rows. Its comments go above it, except those on these lines."""
    margin, first_row = document.margin, picture.lines[0][1]
    indent = min(first_row[: -len(first_row.lstrip())], margin + "    ", key=len)
    comments = [
        margin + text
        for at, text in picture.comments()
        if at.line > picture.place.line and at.line not in but_on
    ]
    return [*comments, picture.typed[0], textwrap.indent(drawing, indent)]


def removal(document: Document, picture: Picture) -> dict[Part, list[str]]:
    """The changes that remove a picture, and the empty line above unless a comment stays."""
    changes: dict[Part, list[str]] = {picture: document.comments_alone(picture)}
    at = document.parts.index(picture)
    above = document.parts[at - 1]
    if at and not changes[picture] and not above.typed[-1].strip():
        changes[above] = above.typed[:-1]
    return changes


def with_statement(document: Document, statement: str) -> str:
    text, margin = document.text().rstrip("\n"), document.margin
    if text.rpartition("\n")[2].startswith((margin + " ", margin + "\t")):
        text += "\n"
    return f"{text}\n{margin}{statement}\n"
