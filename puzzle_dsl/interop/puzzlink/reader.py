"""The urls of puzz.link, pzv.jp and their mirrors: ...?kind/flags/columns/rows/body."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from puzzle_dsl.formats.common.documents import check_sides, lines_from_first
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.puzzlink.codes import Cursor
from puzzle_dsl.interop.puzzlink.kinds import KINDS, Kind
from puzzle_dsl.interop.puzzlink.sections import Contents
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.place import Place

_START = re.compile(r"[^?]*\?(?:type=\w+&)?([\w+-]+?)(?:_edit|_play)?(?![\w+-])(/v:[^/]*)?")
_APPENDED = re.compile(r"/*([&#?].*)?$")  # as sites and chat programs add to a url
_RULE_SETS = {name: rule_set for rule_set, kind in KINDS.items() for name in kind.names.split()}
_VARIANT = "this link is marked as a variant, but only the usual rules are applied"


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return lines_from_first(ONE_A_LINE["puzzlink"], lines)


def read(text: str) -> Contents:
    text = text.strip(' \t,;"<>')
    if "%" in text:
        text = re.sub("(?i)%2[bf]|%3a", lambda code: unquote(code[0]), text)
    start = _START.match(text)
    if start is None:
        raise Fault("a link of puzz.link is like https://puzz.link/p?nurikabe/5/5/...")
    text = text[: start.end()] + _APPENDED.sub("", text[start.end() :], count=1)
    name, cursor = start[1].lower(), Cursor(text, start.end())
    rule_set = rule_set_called(name, Place(None, 1, start.start(1) + 1))
    kind, flags = KINDS[rule_set], cursor.take("(/[a-z]+(?=/))?")[1:]
    for flag in flags:
        if flag not in kind.flags:
            message = f"the flag '{flag}' changes the rules or the encoding of {name}"
            raise Fault(f"{message}, and is not read", Place(None, 1, start.end() + 2))
    size = cursor.take("/[0-9]{1,9}/[0-9]{1,9}(/|$)", "the columns and the rows follow the kind")
    width, height = map(int, size.split("/")[1:3])
    contents = empty_contents(kind, height, width, flags)
    for section in kind.url:
        section.read(cursor, contents)
    cursor.take("$", "the grid is already full")
    return finished(contents, rule_set, is_variant=bool(start[2]))


def rule_set_called(name: str, place: Place | None = None) -> str:
    if name not in _RULE_SETS:
        advice = suggestion(name, _RULE_SETS) or "; docs/formats.md lists those that are"
        raise Fault(f"the puzz.link kind {quoted(name)} is not read{advice}", place)
    return _RULE_SETS[name]


def empty_contents(kind: Kind, height: int, width: int, flags: Iterable[str]) -> Contents:
    check_sides(height, width)
    contents = Contents(Board(height + kind.rim, width + kind.rim))
    for flag in flags:
        contents.params |= kind.flags[flag]
    return contents


def finished(contents: Contents, rule_set: str, is_variant: bool) -> Contents:
    """Return the contents with their board completed and their rules named."""
    kind, name = KINDS[rule_set], rule_set.replace("_", "-")
    for section in kind.url:
        section.finish(contents)
    settings = ", ".join(f"{key}={str(value).lower()}" for key, value in contents.params.items())
    contents.uses = contents.uses or [f"{name}({settings})" if settings else name]
    if kind.beside:
        contents.uses.insert(0, kind.beside)
    if is_variant:
        contents.warnings.append(_VARIANT)
    return contents
