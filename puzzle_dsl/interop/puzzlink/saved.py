"""puzz.link's saved files, pzprv3: a head, and then the blocks that the kind has."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from puzzle_dsl.formats.common.documents import check_sides, text_of, well_formed
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.interop.common.saves import each_from
from puzzle_dsl.interop.puzzlink.blocks import SavedFile
from puzzle_dsl.interop.puzzlink.kinds import KINDS, Kind
from puzzle_dsl.interop.puzzlink.reader import empty_contents, finished, rule_set_called
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return each_from("pzprv3", enumerate(lines, 1))


def read(text: str) -> Imported:
    """Read a saved file. One that is on a single line, as in a url, has slashes for line breaks."""
    body, _, info = text.strip().partition("\nhistory:")[0].partition("\ninfo:")
    file = SavedFile(body.split("\n" if "\n" in body else "/"))
    try:
        with well_formed("this line"):
            result = _read(file)
    except Fault as fault:
        raise fault.passing(Place(None, file.at if "\n" in body else 1, 1)) from None
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        about = json.loads(info)["metadata"]
        result.author, result.prose = text_of(about.get("author")), text_of(about.get("comment"))
    return result


def _read(file: SavedFile) -> Imported:
    opening = re.fullmatch(r"pzprv3(?:\.([0-9]))?", file.line())
    if opening is None:
        raise Fault("a saved file of puzz.link starts with a line 'pzprv3'")
    file.version, rule_set = int(opening[1] or 0), rule_set_called(file.line())
    kind, is_variant = KINDS[rule_set], file.lines[file.at].startswith("v:")
    if is_variant:
        file.line()
    height = int(file.line())
    width = height if kind.is_square else int(file.line())
    check_sides(height, width)
    file.contents = empty_contents(kind, height, width, _flags(file, kind))
    file.entries = file.contents.board.copy()
    for block in kind.saved:
        block(file)
    file.contents.progress = file.entries if file.entries.items() else None
    return finished(file.contents, rule_set, is_variant)


def _flags(file: SavedFile, kind: Kind) -> list[str]:
    if kind.configs and file.version > 0:
        return [kind.configs[name] for name in file.line().split(",") if name]
    return [file.line()] if kind.flags.get(file.lines[file.at].strip()) else []
