"""A long file of one-line Sudokus, read in blocks: an entry for each costs more than its search."""

from __future__ import annotations

from collections.abc import Iterator
from io import StringIO
from typing import TextIO

from puzzle_dsl.base import limits
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.formats.entries import Entry, ReadOptions, bounded_lines, entries_in_file

_WIDTH = 82  # with the line's end
_BLOCK = 200 * _WIDTH - 1  # characters, and then the rest of the line
_BARE = pattern(r"(?:[0-9.]{81}\n)+")


class BareLines:
    """Puzzles on consecutive lines, each of 81 cells and nothing else."""

    def __init__(self, first: Entry, text: str) -> None:
        self.first = first
        self.text = text

    def __len__(self) -> int:
        return len(self.text) // _WIDTH

    def entry(self, at: int) -> Entry:
        index, number = self.first.index + at, self.first.first_line + at
        text = self.text[at * _WIDTH : (at + 1) * _WIDTH - 1]
        return self.first._replace(index=index, first_line=number, text=text)


def entries_and_blocks(path: str, reading: ReadOptions, apart: int) -> Iterator[Entry | BareLines]:
    """A file's puzzles, with bare lines in blocks except among the first `apart`.

    It reads ahead, so the file must not be a pipe from a program that waits for each answer.
    """
    last: Entry | None = None
    bare = ""  # the block, of which the reader of entries has been shown only the first line
    unseen = 0  # lines that it has not been shown

    def lines_of(file: TextIO) -> Iterator[str]:
        nonlocal bare
        line = ""
        while block := file.read(_BLOCK) + file.readline(limits.FILE_BYTES + 1):
            # Once a bare line has been taken as a puzzle, so is each one that follows it.
            may_join = last and last.is_line and last.text == line and last.index >= apart
            if may_join and _BARE.fullmatch(f"{line}\n{block}"):
                bare, line = block, block[: _WIDTH - 1]
                yield line
            else:
                for line in bounded_lines(StringIO(block)):
                    yield line

    for last in entries_in_file(path, reading, lines_of):
        entry = last
        if unseen:
            entry = last._replace(index=last.index + unseen, first_line=last.first_line + unseen)
        if bare:
            lines, bare = BareLines(entry, bare), ""
            unseen += len(lines) - 1
            yield lines
        else:
            yield entry
