"""Puzzles as URLs of puzz.link, for every kind of the library that cspuz_core solves too."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import kinds
import public_data
from pencil_kinds import Published, published
from public_data import DATA

import puzzle_dsl
from puzzle_dsl.interop.puzzlink.kinds import KINDS

ARCHIVED = "the archive's, with a URL"
REWRITTEN = "the archive's, written as URLs"
POSTED = "links/published.tsv"
MADE = "made from the seed"

# The archive has these with no URL. Its Minesweeper gives the total, which a URL cannot.
_UNWRITTEN = ("battleships", "easy-as-abc", "moon-or-sun", "snake", "tents")
_OTHER_FOLDERS = {"kakuro": "kakuro", "nonogram": "nonogram", "star-battle": "starbattle"}
_FROM_EACH_FOLDER = 10
_MADE_KINDS = (
    "castle-wall",
    "compass",
    "double-back",
    "geradeweg",
    "minesweeper",
    "nanro",
    "regional-yajilin",
    "ring-ring",
    "stostone",
    "sukoro",
    "yajisan-kazusan",
)
_MADE_OF_EACH = 5
_JUNK = re.compile(r"(\.0|%22)$")  # neither solver reads a URL with this
_HAVE_JUNK = ("masyu", "shikaku")  # in other kinds' URLs, `.0` may be two clues


class Entrant(NamedTuple):
    kind: str
    source: str
    text: str  # what we read
    url: str  # what cspuz_core reads, or "" if it has no such puzzle
    archived: Published | None = None  # with its answer


def entrants(seed: int, is_wanted: Callable[[str], bool]) -> Iterator[Entrant]:
    if DATA.is_dir():
        for make in (_archived, _from_other_folders, _posted):
            yield from (each for each in make() if is_wanted(each.kind))
    for kind in filter(is_wanted, _MADE_KINDS):
        for puzzle in puzzle_dsl.generate(kind, number=_MADE_OF_EACH, seed=seed):
            url = _url_of(puzzle)
            yield Entrant(kind, MADE, url, _without_last_gap(url) if kind == "ring-ring" else url)


def _url_of(puzzle: puzzle_dsl.Puzzle) -> str:
    return puzzle.convert("puzzlink").strip()


def _without_last_gap(url: str) -> str:
    """The URL without its count of the cells after the last hole, which cspuz_core refuses."""
    return url[:-1] if _url_of(puzzle_dsl.loads(url[:-1])) == url else url


def _archived() -> Iterator[Entrant]:
    for path in sorted((DATA / "kinds").glob("*.jsonl")):
        for each in published(path.parent, path.stem):
            if each.kind in _UNWRITTEN:
                url = _url_of(puzzle_dsl.loads(each.text))
                yield Entrant(each.kind, REWRITTEN, url, url, each)
            else:
                url = each.link if "cspuz_ms" in each.record else ""
                yield Entrant(each.kind, ARCHIVED, each.link or each.text, url, each)


def _from_other_folders() -> Iterator[Entrant]:
    found = {
        kind: [text for text, _ in kinds.published(folder)]
        for kind, folder in _OTHER_FOLDERS.items()
    }
    found["skyscrapers"] = [square.as_puz() for square, _ in public_data.janko("skyscrapers")]
    for kind, texts in found.items():
        for text in texts[:: len(texts) // _FROM_EACH_FOLDER]:
            url = _url_of(puzzle_dsl.loads(text))
            yield Entrant(kind, REWRITTEN, url, url)


def _posted() -> Iterator[Entrant]:
    own_names = {name: own for own, kind in KINDS.items() for name in kind.names.split()}
    with open(DATA / "links" / "published.tsv", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            kind, url = own_names[row["kind"]].replace("_", "-"), row["link"]
            url = _JUNK.sub("", url) if kind in _HAVE_JUNK else url
            yield Entrant(kind, POSTED, url, url)
