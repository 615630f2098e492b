"""A gesture as the smallest edit of a puzzle's text that reads back as it should."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.drawing.text.puz import drawn_pictures
from puzzle_dsl.dsl.evaluate.program import CompiledRules
from puzzle_dsl.dsl.pictures.boards import Pictures
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.pictures.sheet import Sheet
from puzzle_dsl.dsl.syntax.split import Picture, split
from puzzle_dsl.editing.calls import calls_in, cells_called
from puzzle_dsl.editing.gestures import Gesture, applied, pictures_of
from puzzle_dsl.editing.in_place import InPlace, NoRoom
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.grid import cell_name
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.site import cell_at, is_cell, site_of_cell

_REMARK = re.compile(r"#\s*[^\W\d_]{2}.*")
_SIZE = re.compile(r"(?m)^\s*size\s")


class Editor:
    def __init__(self, entry: Entry, model: Model) -> None:
        if entry.format != "puz":
            raise PuzzleError("only a .puz text can be drawn on; turn it into one first")
        assert isinstance(model.rules, CompiledRules)
        self.entry, self.model, self.grid = entry, model, grid_of(model)
        self.modules = model.rules.program.modules
        self.clue_rules = ClueRules(self.modules)
        self.before = pictures_of(model, self.clue_rules)
        self.statements, self.pictures = split(entry.text, None)
        first = next(line for line in self.statements.split("\n") if line.strip())
        self.indent = first[: -len(first.lstrip())]  # of the whole file

    def edit(self, gesture: Gesture) -> Entry:
        """Raises PuzzleError, with the rules' own reason, if they cannot read the result."""
        if gesture.kind == "line":
            call = calls_in(self.modules).get(gesture.name)
            if call is None:
                raise PuzzleError("no such rule can be drawn")
            statement = call.written(gesture.sites, gesture.text, self.grid.domain.high <= 9)
            return self._checked(self._with_statement(statement))
        after = applied(gesture, self.before, self.clue_rules)
        if gesture.kind == "erase" and after.cells == self.before.cells:
            without = self._without_lines(gesture)
            if without != self.entry.text:
                return self._checked(without)
            drawn = {site_of_cell(cell) for each in self.model.rules.figures for cell in each.cells}
            if after == self.before and drawn.intersection(gesture.sites):
                raise PuzzleError(
                    "this is drawn by a loop or by the rules; change the text instead"
                )
        if after == self.before:
            return self.entry
        whole = self._redrawn(after, is_whole=True)
        wanted = self._content(whole)
        for cell, text in after.cells.items():
            if text.isdecimal() and not wanted.cells.get(cell, text).isdecimal():
                raise PuzzleError("a number alone is no clue here")  # it was taken for a shading
        for text in self._smaller_edits(after):
            with suppress(PuzzleError):
                if text == whole or self._content(text) == wanted:
                    return self.entry._replace(text=text)
        if self._content(self._redrawn(self.before, is_whole=True)) != self.before:
            raise PuzzleError("this picture cannot be redrawn whole; change its text instead")
        return self.entry._replace(text=whole)

    def _content(self, text: str) -> Draft:
        return pictures_of(self.entry._replace(text=text).compile({}), self.clue_rules)

    def _checked(self, text: str) -> Entry:
        self._content(text)
        return self.entry._replace(text=text)

    def _smaller_edits(self, after: Draft) -> Iterator[str]:
        own_name = os.path.splitext(os.path.basename(self.entry.name))[0].lower().replace("-", "_")
        with suppress(NoRoom):
            if self.pictures:
                pictures = Pictures(self.pictures, self.clue_rules, own_name)
                sheet = Sheet(pictures, (self.grid.height, self.grid.width), self.clue_rules)
                yield InPlace(self.entry.text, sheet).edited(self.before, after)
        yield self._redrawn(after, is_whole=False)

    def _redrawn(self, after: Draft, is_whole: bool) -> str:
        """With all its pictures drawn anew, or those that change. Their remarks go above."""
        old, new = (
            dict(drawn_pictures(replace(each, preamble=self.statements)))
            for each in (self.before, after)
        )
        lines = self.entry.text.rstrip("\n").split("\n")
        indent = self.indent
        for picture in self.pictures[::-1]:
            drawing = new.pop(picture.name, None)
            if is_whole or drawing != old.get(picture.name):
                _replace_picture(lines, picture, drawing, indent)
        for name, drawing in new.items():
            lines += ["", f"{indent}{name}:", textwrap.indent(drawing, indent + "    ")]
        if after.margins and not _SIZE.search(self.entry.text):  # or a margin could pass for a row
            lines.append(f"{indent}size {after.height} by {after.width}")
        return "\n".join(lines) + "\n"

    def _with_statement(self, statement: str) -> str:
        text = self.entry.text.rstrip("\n")
        indent = self.indent
        is_after_picture = text.rpartition("\n")[2].startswith((indent + " ", indent + "\t"))
        return f"{text}\n" + "\n" * is_after_picture + f"{indent}{statement}\n"

    def _without_lines(self, gesture: Gesture) -> str:
        """Without the statements that are drawn on its cells. Their remarks stay."""
        cells = {cell_at(site) for site in gesture.sites if is_cell(site)}
        called = cells_called(self.modules[-1], {cell_name(*cell): cell for cell in cells})
        firsts = [
            each.place.line - 1
            for each in self.model.rules.statements
            if called.get(each.place.line) or any(cells.intersection(f.cells) for f in each.figures)
        ]
        lines = self.entry.text.split("\n")
        for first in sorted(firsts, reverse=True):
            end, code = first, ""
            while end == first or code.count("(") > code.count(")"):
                code, end = code + lines[end].partition("#")[0], end + 1
            remarks = [line[line.index("#") :] for line in lines[first:end] if "#" in line]
            lines[first:end] = [self.indent + remark for remark in remarks]
        return "\n".join(lines)


def _replace_picture(lines: list[str], picture: Picture, drawing: str | None, indent: str) -> None:
    heading, last = picture.place.line - 1, picture.lines[-1][0]
    found = [_REMARK.search(line) for line in lines[heading + (drawing is not None) : last]]
    remarks = [indent + each[0] for each in found if each]
    own = picture.lines[0][1]
    step = min(own[: -len(own.lstrip())], indent + "    ", key=len)
    body = [] if drawing is None else [lines[heading], textwrap.indent(drawing, step)]
    is_gap_left = not (body or remarks) and heading > 0 and not lines[heading - 1].strip()
    lines[heading - is_gap_left : last] = remarks + body
