"""The links of puzz.link, pzv.jp and their mirrors: ...?kind/flags/columns/rows/body."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from puzzle_dsl.formats.common.documents import check_sides, lines_from_first
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.puzzlink.codes import Cursor
from puzzle_dsl.interop.puzzlink.kinds import KINDS
from puzzle_dsl.interop.puzzlink.parts import Params
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.place import Place

_START = re.compile(r"[^?]*\?(?:type=\w+&)?([\w+-]+?)(?:_edit|_play)?(?![\w+-])(/v:[^/]*)?")
_NO_PART_OF_IT = re.compile(r"/*([&#?].*)?$")  # as sites and chat programs add to a link
_RULE_SETS = {name: rule_set for rule_set, kind in KINDS.items() for name in kind.names.split()}


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return lines_from_first(ONE_A_LINE["puzzlink"], lines)


def draft(text: str) -> Draft:
    text = re.sub("(?i)%2[bf]|%3a", lambda code: unquote(code[0]), text.strip(' \t,;"<>'))
    start = _START.match(text)
    if start is None:
        raise Fault("a link of puzz.link is like https://puzz.link/p?nurikabe/5/5/...")
    text = text[: start.end()] + _NO_PART_OF_IT.sub("", text[start.end() :], count=1)
    name, cursor = start[1].lower(), Cursor(text, start.end())
    try:
        rule_set = rule_set_called(name)
    except Fault as fault:
        raise fault.passing(Place(None, 1, start.start(1) + 1)) from None
    kind = KINDS[rule_set]
    letters = cursor.take("(/[a-z]+(?=/))?")[1:]
    params: Params = {param: value for letter, param, value in kind.flags if letter in letters}
    for flag in letters:
        if flag not in kind.harmless_flags and all(flag != each[0] for each in kind.flags):
            message = (
                f"the flag '{flag}' changes the rules or the encoding of {name}, and is not read"
            )
            raise Fault(message, Place(None, 1, start.end() + 2))
    size = cursor.take("/[0-9]{1,9}/[0-9]{1,9}(/|$)", "the columns and the rows follow the kind")
    width, height = map(int, size.split("/")[1:3])
    check_sides(height, width)
    found = Draft(height, width, states_size=True)
    for part in kind.parts:
        part.read(cursor, found, params)
    cursor.take("$", "the grid is already full")
    return finished(found, rule_set, params, bool(start[2]))


def rule_set_called(name: str) -> str:
    if name not in _RULE_SETS:
        advice = suggestion(name, _RULE_SETS) or "; docs/formats.md lists those that are"
        raise Fault(f"the puzz.link kind {quoted(name)} is not read{advice}")
    return _RULE_SETS[name]


def finished(found: Draft, rule_set: str, params: Params, is_variant: bool) -> Draft:
    """With its rules, once all of its parts have been read."""
    kind = KINDS[rule_set]
    for part in kind.parts:
        part.finish(found, params)
    settings = ", ".join(f"{param}={str(value).lower()}" for param, value in params.items())
    found.rules = found.rules or [rule_set.replace("_", "-") + f"({settings})" * bool(settings)]
    found.rules[:0] = [kind.beside] * bool(kind.beside)
    if is_variant:
        found.warnings.append(
            "this link is marked as a variant, but only the usual rules are applied"
        )
    return found
