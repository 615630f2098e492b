"""A gesture as the smallest edit of a puzzle's text that reads back as it should."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import suppress

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.drawing.text.lines import draw_lines
from puzzle_dsl.drawing.text.puz import drawn_pictures
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.syntax.document import Document, Part, Picture
from puzzle_dsl.editing.calls import calls_in, cells_called
from puzzle_dsl.editing.gestures import Gesture, applied, pictures_of
from puzzle_dsl.editing.in_place import InPlace, NoRoom
from puzzle_dsl.editing.sheets import shared_out, sheets_of
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.grid import cell_name
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.site import cell_at, is_cell, site_of_cell


class Editor:
    def __init__(self, entry: Entry, model: Model) -> None:
        if entry.format != "puz":
            raise PuzzleError("only a .puz text can be drawn on; turn it into one first")
        self.entry, self.model, self.grid = entry, model, grid_of(model)
        self.modules = program_of(model).modules
        self.clue_rules = ClueRules(self.modules)
        self.before = pictures_of(model, self.clue_rules)
        self.document = Document(entry.text)
        # Reading the pictures also tells their comments from their holes.
        self.sheet = sheets_of(self.document, model).get("")
        self.shared = shared_out(self.document, model)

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
        with suppress(NoRoom):
            if self.sheet is not None:
                yield InPlace(self.entry.text, self.sheet).edited(self.before, after)
        yield self._redrawn(after, is_whole=False)

    def _redrawn(self, after: Draft, is_whole: bool) -> str:
        """With all its pictures drawn anew, or those that change. Their comments go above."""
        document, margin = self.document, self.document.margin
        old, new = (
            dict(drawn_pictures(each.but(preamble=document.code())))
            for each in (self.before, after)
        )
        changes: dict[Part, list[str]] = {}
        of_lines = [each.picture for each in self.shared.lines]
        for picture in [each for each in document.pictures if each not in of_lines]:
            drawing = new.pop(picture.name, None)
            if drawing is None and (is_whole or picture.name in old):
                changes |= self._removal(picture)
            elif drawing is not None and (is_whole or drawing != old.get(picture.name)):
                changes[picture] = self._with_rows(picture, drawing)
        lines = [document.edited(changes).rstrip("\n")]
        for name, drawing in new.items():
            lines += ["", f"{margin}{name}:", textwrap.indent(drawing, margin + "    ")]
        if after.margins and all(each.keyword() != "size" for each in document.statements):
            lines.append(f"{margin}size {after.height} by {after.width}")  # or a margin is a row
        return "\n".join(lines) + "\n"

    def _with_rows(self, picture: Picture, drawing: str) -> list[str]:
        margin, first_row = self.document.margin, picture.lines[0][1]
        indent = min(first_row[: -len(first_row.lstrip())], margin + "    ", key=len)
        comments = [
            margin + text for at, text in picture.comments() if at.line > picture.place.line
        ]
        return [*comments, picture.typed[0], textwrap.indent(drawing, indent)]

    def _removal(self, picture: Picture) -> dict[Part, list[str]]:
        """The empty line above it goes too, unless a comment of it stays."""
        changes: dict[Part, list[str]] = {picture: self.document.comments_alone(picture)}
        at = self.document.parts.index(picture)
        above = self.document.parts[at - 1]
        if at and not changes[picture] and not above.typed[-1].strip():
            changes[above] = above.typed[:-1]
        return changes

    def _with_statement(self, statement: str) -> str:
        text, margin = self.entry.text.rstrip("\n"), self.document.margin
        if text.rpartition("\n")[2].startswith((margin + " ", margin + "\t")):
            text += "\n"
        return f"{text}\n{margin}{statement}\n"

    def _without_lines(self, gesture: Gesture) -> str:
        """Without the statements that are drawn on its cells. Their comments stay."""
        cells = {cell_at(site) for site in gesture.sites if is_cell(site)}
        called = cells_called(self.modules[-1], {cell_name(*cell): cell for cell in cells})
        lines = {
            each.place.line
            for each in self.model.rules.statements
            if called.get(each.place.line) or any(cells.intersection(f.cells) for f in each.figures)
        }
        document = self.document
        erased = [each for each in document.statements if each.place.line in lines]
        changes: dict[Part, list[str]] = {each: document.comments_alone(each) for each in erased}
        for drawn in self.shared.lines:
            kept = [path for path in drawn.paths() if cells.isdisjoint(path)]
            if not kept:
                changes |= self._removal(drawn.picture)
            elif kept != drawn.paths():
                changes[drawn.picture] = self._with_rows(
                    drawn.picture, draw_lines(kept, drawn.size())
                )
        return document.edited(changes)
