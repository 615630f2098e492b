"""Gestures that write, change or erase the call of a rule."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.drawing.text.lines import draw_lines
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.syntax.document import Document, Part
from puzzle_dsl.editing.calls import (
    CORNER,
    MARKS,
    POINTER,
    SPOT,
    Called,
    arguments_for,
    calls_in,
    form_of,
    signatures_in,
)
from puzzle_dsl.editing.gestures import Gesture
from puzzle_dsl.editing.parts import removal, with_rows, with_statement
from puzzle_dsl.editing.sheets import shared_out
from puzzle_dsl.model.geometry import HEADINGS, Position, Site, cell_at, is_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.signatures import Signature


class CallEditor:
    def __init__(self, document: Document, model: Model) -> None:
        self.document, self.model, self.grid = document, model, grid_of(model)
        self.signatures = signatures_in(model)
        self.statement_at = {each.place.line: each for each in document.statements}
        self.calls = [
            each
            for each in calls_in(program_of(model).modules[-1], self.grid)
            if each.line in self.statement_at
        ]

    def _form(self, call: Called) -> str:
        return form_of(self.signatures[call.name]) if call.name in self.signatures else ""

    def written(self, gesture: Gesture) -> str:
        """A call of the same rule in the same place is replaced."""
        signature = self.signatures.get(gesture.name)
        if signature is None:
            raise PuzzleError("no such rule can be drawn")
        own = [call for call in self.calls if call.name == gesture.name]
        if form_of(signature) == MARKS:
            return self._toggled(
                signature, [call for call in own if call.is_plain], [*map(cell_at, gesture.sites)]
            )
        arguments = arguments_for(signature, gesture.sites, gesture.text, self.grid)
        cells = [
            cell
            for each in arguments
            for cell in (each if isinstance(each, list) else [each])
            if isinstance(cell, tuple)
        ]
        headings = [each for each in arguments if isinstance(each, str) and each in HEADINGS]
        same = [
            c
            for c in own
            if [*c.cells] == cells and ([*c.headings] == headings or form_of(signature) != POINTER)
        ]
        if not same:
            return with_statement(self.document, signature.call(arguments))
        return self._replaced(
            {call: signature.call(arguments) * (call is same[0]) for call in same}
        )

    def _toggled(self, signature: Signature, calls: list[Called], cells: list[Position]) -> str:
        """One call holds all the cells that it can, as a rule may count them or tell them apart."""
        new = [
            cell for cell in dict.fromkeys(cells) if not any(cell in call.cells for call in calls)
        ]
        if not new:
            return self._without_cells(calls, set(cells))
        if signature.rest and calls:
            return self._replaced({calls[-1]: signature.call([*calls[-1].cells, *new])})
        statements = (
            [signature.call([*new])] if signature.rest else [signature.call([cell]) for cell in new]
        )
        return with_statement(self.document, f"\n{self.document.margin}".join(statements))

    def _without_cells(self, calls: list[Called], cells: set[Position]) -> str:
        changes = {}
        for call in calls:
            kept: list[object] = [cell for cell in call.cells if cell not in cells]
            if len(kept) < len(call.cells):
                changes[call] = self.signatures[call.name].call(kept) * bool(kept)
        return self._replaced(changes)

    def _replaced(self, texts: dict[Called, str]) -> str:
        """Their comments stay. An empty text takes the call away."""
        document, changes = self.document, dict[Part, list[str]]()
        for call, text in texts.items():
            statement = self.statement_at[call.line]
            lines = document.comments_alone(statement)
            if text and len(statement.typed) == 1 == len(lines):
                code = statement.typed[0][: statement.comment_start(call.line)]
                lines = [document.margin + text + statement.typed[0][len(code.rstrip()) :]]
            elif text:
                lines.append(document.margin + text)
            changes[statement] = lines
        return document.edited(changes)

    def erasures(self, sites: list[Site]) -> Iterator[str]:
        """Texts without what lies on those sites, from the topmost things down."""
        cells = {cell_at(site) for site in sites if is_cell(site)}
        yield self._replaced({c: "" for c in self.calls if c.anchor(self._form(c)) in sites})
        marks = [call for call in self.calls if self._form(call) in (MARKS, SPOT)]
        yield self._without_cells(
            [call for call in marks if call.is_plain and self._form(call) == MARKS], cells
        )
        yield self._replaced({call: "" for call in marks if cells.intersection(call.cells)})
        yield from self._without_lines(cells, len(sites) == 1)
        yield self._replaced(
            {c: "" for c in self.calls if self._form(c) == POINTER and cells.intersection(c.cells)}
        )

    def _without_lines(self, cells: set[Position], is_click: bool) -> Iterator[str]:
        """A click takes only the last of those that cross there."""
        document = self.document
        apart = {c.line for c in self.calls if self._form(c) in (CORNER, POINTER)}
        named = {call.line for call in self.calls if cells.intersection(call.cells)}
        lines = [
            each.place.line
            for each in self.model.rules.statements
            if each.place.line in self.statement_at.keys() - apart
            and (each.place.line in named or any(cells.intersection(f.cells) for f in each.figures))
        ]
        erased = [self.statement_at[line] for line in (lines[-1:] if is_click else lines)]
        changes: dict[Part, list[str]] = {each: document.comments_alone(each) for each in erased}
        for drawn in shared_out(document, self.model).lines:
            gone = [path for path in drawn.paths() if not cells.isdisjoint(path)]
            kept = [path for path in drawn.paths() if path not in (gone[-1:] if is_click else gone)]
            if gone and not (is_click and changes):
                if kept:
                    rows = draw_lines(kept, drawn.size())
                    changes[drawn.picture] = with_rows(document, drawn.picture, rows)
                else:
                    changes |= removal(document, drawn.picture)
        yield document.edited(changes)
