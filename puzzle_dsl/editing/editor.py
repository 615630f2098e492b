"""A gesture as the smallest edit of a puzzle's text that reads back as it should."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import suppress

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.puz import drawn_pictures, typed_style
from puzzle_dsl.drawing.text.spelling import in_cells
from puzzle_dsl.dsl.syntax.document import Document, Part
from puzzle_dsl.editing.call_editor import CallEditor
from puzzle_dsl.editing.gestures import Gesture, applied, editable_board, without_regions
from puzzle_dsl.editing.in_place import InPlace, NoRoom
from puzzle_dsl.editing.parts import removal, with_rows
from puzzle_dsl.editing.readers import lines_of_rows, readers_of, shared_out
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.board import LESS, Board
from puzzle_dsl.model.clues import Listed
from puzzle_dsl.model.geometry import site_of_cell
from puzzle_dsl.model.model import Model


class Editor:
    """Turns gestures on a puzzle's grid, or on one of its layers, into edits of its text."""

    def __init__(self, entry: Entry, model: Model, layer: str = "") -> None:
        if entry.format != "puz":
            raise PuzzleError("only a .puz text can be drawn on; turn it into one first")
        if layer and layer not in [each.name for each in model.rules.shown_layers()]:
            raise PuzzleError("there is no such layer")
        self.entry, self.model, self.layer = entry, model, layer
        self.forms = model.in_force().forms[layer]
        self.before = editable_board(model)
        self.document = Document(entry.text)
        # Reading the pictures also tells their comments from their holes.
        self.readers = readers_of(self.document, model)

    def _own(self, board: Board) -> Board:
        return board.layers[self.layer] if self.layer else board

    def edit(self, gesture: Gesture) -> Entry:
        """Return the edited puzzle. Raises the rules' own PuzzleError if they cannot read it."""
        if gesture.kind == "line":
            return self._checked(CallEditor(self.document, self.model).written(gesture))
        before = self._own(self.before)
        after = applied(gesture, before, self.forms)
        if gesture.kind == "erase" and after == before:
            if not self.layer:
                for text in CallEditor(self.document, self.model).erasures(gesture.sites):
                    if text != self.entry.text:
                        return self._checked(text)
            after = without_regions(before, gesture.sites)
            listed = [each for each in self.model.rules.statements if isinstance(each, Listed)]
            figures = self.model.rules.figures + [x for each in listed for x in each.figures]
            drawn = {site_of_cell(cell) for figure in figures for cell in figure.cells}
            if after == before and drawn.intersection(gesture.sites):
                raise PuzzleError(
                    "this is drawn by a loop or by the rules; change the text instead"
                )
        if after == before:
            return self.entry
        whole = after
        if self.layer:
            whole = self.before.copy()
            whole.layers[self.layer] = after
        return self.entry._replace(text=self._text_of(whole))

    def _text_of(self, after: Board) -> str:
        whole = self._redrawn(after, is_whole=True)
        wanted = self._content(whole)
        read = in_cells(self._own(wanted))
        for site, text in in_cells(self._own(after)).items():
            if text.isdecimal() and not read.get(site, text).isdecimal():
                raise PuzzleError("a number alone is no clue here")  # it was taken for a shading
        for text in self._smaller_edits(after):
            with suppress(PuzzleError):
                if text == whole or self._content(text) == wanted:
                    return text
        if self._content(self._redrawn(self.before, is_whole=True)) != self.before:
            raise PuzzleError("this picture cannot be redrawn whole; change its text instead")
        return whole

    def _compiled(self, text: str) -> Model:
        return self.entry._replace(text=text).compile({})

    def _content(self, text: str) -> Board:
        return editable_board(self._compiled(text))

    def _checked(self, text: str) -> Entry:
        self._compiled(text)
        return self.entry._replace(text=text)

    def _smaller_edits(self, after: Board) -> Iterator[str]:
        if self.layer in self.readers:
            in_place = InPlace(self.entry.text, self.readers[self.layer])
            with suppress(NoRoom):
                yield in_place.edited(self._own(self.before), self._own(after))
        yield self._redrawn(after, is_whole=False)

    def _redrawn(self, after: Board, is_whole: bool) -> str:
        """The text with all its pictures drawn anew, or those that change."""
        document, margin = self.document, self.document.margin
        marks = [mark for forms in self.model.in_force().forms.values() for mark in forms.marks]
        style = typed_style(document.code(), LESS in marks)
        if any(symbol == "+" for _, symbol, _ in self.forms.labels):
            style = style._replace(corner="┼")
        old, new = (dict(drawn_pictures(each, style)) for each in (self.before, after))
        changes: dict[Part, list[str]] = {}
        of_lines = [each.picture for each in shared_out(document, self.model).lines]
        rows = lines_of_rows(self.readers)
        remarks: dict[tuple[str, int], str] = {}  # at the end of a picture's row
        for picture in [each for each in document.pictures if each not in of_lines]:
            drawing, own = new.pop(picture.name, None), rows.get(picture.name, [])
            if drawing is None and (is_whole or picture.name in old):
                changes |= removal(document, picture)
            elif drawing is not None and (is_whole or drawing != old.get(picture.name)):
                changes[picture] = with_rows(document, picture, drawing, own)
                remarks |= {
                    (picture.name, own.index(at.line)): text
                    for at, text in picture.comments()
                    if at.line in own
                }
        lines = [document.edited(changes).rstrip("\n")]
        for name, drawing in new.items():
            lines += ["", f"{margin}{name}:", textwrap.indent(drawing, margin + "    ")]
        if after.margins and all(each.keyword() != "size" for each in document.statements):
            lines.append(f"{margin}size {after.height} by {after.width}")  # or a margin is a row
        text = "\n".join(lines) + "\n"
        return self._with_remarks(text, remarks) if remarks else text

    def _with_remarks(self, text: str, remarks: dict[tuple[str, int], str]) -> str:
        lines = text.split("\n")
        rows = lines_of_rows(readers_of(Document(text), self._compiled(text)))
        for (name, row), remark in remarks.items():
            lines[rows[name][row] - 1] += f"  {remark}"
        return "\n".join(lines)
