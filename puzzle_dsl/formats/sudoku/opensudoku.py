"""OpenSudoku's XML: each <game> is a Sudoku on one line, or a game that the app has saved."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.progress import REMARK
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.unknown import UnknownFormat, name_of_xml
from puzzle_dsl.formats.common.xml_reader import XmlReader
from puzzle_dsl.model.fault import Fault


def _givens_in(data: str) -> str:
    """A game as a line. An export has each cell's value first, and last whether it is open."""
    version = re.match(r"\s*version: ?[0-9]+\s+", data)
    fields = list(filter(str.strip, data[version.end() :].split("|"))) if version else []
    step = len(fields) // 81
    if step < 2 or len(fields) % 81:
        return " ".join(data.split())  # as it is, for the reader of lines to take or refuse
    cells = zip(fields[::step], fields[step - 1 :: step], strict=True)
    givens = "".join(value if is_open == "0" else "." for value, is_open in cells)
    entries = "".join(fields[::step]).replace("0", ".")
    rows = " ".join(entries[at : at + 9] for at in range(0, 81, 9))  # or it is a second puzzle
    return givens if entries == givens else f"{givens} {REMARK}{rows}"


class _Games(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[Part] = []
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype

    def _refuse_doctype(self, root: str, *_: object) -> None:
        if root != "opensudoku":
            raise UnknownFormat(name_of_xml(root), place=self.here())
        raise Fault("a DOCTYPE is not read, as its entities could pass any limit", self.here())

    def open(self, name: str, attributes: dict[str, str]) -> None:
        super().open(name, attributes)
        if self.depth == 1 and name != "opensudoku":
            raise UnknownFormat(name_of_xml(name), place=self.here())
        if name == "game":
            data = attributes.get("data") or attributes.get("cells_data", "")
            self.found.append((self.here().line, _givens_in(data)))


def parts(lines: Iterable[str]) -> Iterator[Part]:
    games, since_game = _Games(), 0
    for line in chain(lines, [None]):
        games.feed("" if line is None else f"{line}\n", is_last=line is None)
        since_game = 0 if games.found else since_game + len(line or "") + 1
        if since_game > limits.FILE_BYTES:
            raise Fault(f"no game comes within the limit of {limits.FILE_BYTES:,} characters")
        yield from games.found
        games.found.clear()
