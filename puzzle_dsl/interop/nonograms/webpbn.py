"""webpbn's XML. Its DOCTYPE is accepted, but nothing is fetched and no entity is expanded."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from xml.etree.ElementTree import Element, TreeBuilder, tostring

from puzzle_dsl.formats.common.documents import well_formed, whole
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.xml_reader import XmlReader
from puzzle_dsl.interop.common.colours import colour_name
from puzzle_dsl.interop.nonograms.blocks import Blocks, nonogram
from puzzle_dsl.model.fault import Fault, quoted

_CREDITS = ("title", "author", "copyright")


class _XmlTree(XmlReader):
    """The elements of an XML text, each with the number of its line."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.builder = TreeBuilder()
        self.lines: dict[Element, int] = {}
        self.parser.CharacterDataHandler = self.builder.data
        self.parser.EntityDeclHandler = self._refuse_entity
        self.parser.SkippedEntityHandler = self._add_character
        self.feed(text, is_last=True)
        self.root = self.builder.close()

    def _add_character(self, name: str, *_: object) -> None:
        """Add a character such as &copy;. The DTD has HTML's names, so it need not be fetched."""
        self.builder.data(html.unescape(f"&{name};"))

    def _refuse_entity(self, name: str, *_: object) -> None:
        message = f"the entity {quoted(name)} is not read, as entities could pass any limit"
        raise Fault(message, self.here())

    def open(self, name: str, attributes: dict[str, str]) -> None:
        super().open(name, attributes)
        self.lines[self.builder.start(name, attributes)] = self.here().line

    def close(self, name: str) -> None:
        super().close(name)
        self.builder.end(name)


def parts(lines: Iterable[str]) -> Iterator[Part]:
    """Yield each puzzle of a set, with those of the set's credits that it lacks."""
    parsed = _XmlTree(whole(lines))
    for puzzle in list(parsed.root.iter("puzzle")):
        puzzle.extend(
            e for e in list(parsed.root) if e.tag in _CREDITS and puzzle.find(e.tag) is None
        )
        puzzle.tail = None
        yield parsed.lines[puzzle], tostring(puzzle, "unicode")


def read(text: str) -> Imported:
    puzzle = next(_XmlTree(text).root.iter("puzzle"), None)
    if puzzle is None or puzzle.get("type", "grid") != "grid":
        raise Fault("only a <puzzle> of the type 'grid' is read, and no triddler")
    with well_formed("this nonogram"):
        clues = {each.get("type"): _clues(each, puzzle) for each in puzzle.findall("clues")}
        rows, columns = (clues["rows"], clues["columns"]) if clues else _from_the_goal(puzzle)
    names = {each.get("name", ""): _name(each) for each in puzzle.findall("color")}
    result = nonogram(rows, columns, names)
    result.title, result.author, notice = ((puzzle.findtext(tag) or "").strip() for tag in _CREDITS)
    result.comments = [notice]
    return result


def _name(colour: Element) -> str:
    name = colour.get("name", "")
    return name if name.isalpha() else colour_name((colour.text or "").strip())


def _clues(clues: Element, puzzle: Element) -> list[Blocks]:
    usual = puzzle.get("defaultcolor", "black")
    return [
        [(int(count.text or ""), count.get("color", usual)) for count in line.findall("count")]
        for line in clues.findall("line")
    ]


def _from_the_goal(puzzle: Element) -> tuple[list[Blocks], list[Blocks]]:
    """Return the rows' and the columns' blocks of a file that has only the finished picture."""
    colours = {".": "white", "X": "black"}
    colours |= {each.attrib["char"]: each.attrib["name"] for each in puzzle.findall("color")}
    goals = [each for each in puzzle.findall("solution") if each.get("type", "goal") == "goal"]
    image = re.findall(r"\|([^|\n]+)\|", goals[0].findtext("image") or "")
    rows = [[colours[sign] for sign in row] for row in image]

    def blocks(line: Iterable[str]) -> Blocks:
        runs = [(len(list(run)), colour) for colour, run in groupby(line)]
        return [run for run in runs if run[1] != puzzle.get("backgroundcolor", "white")]

    return list(map(blocks, rows)), list(map(blocks, zip(*rows, strict=True)))
