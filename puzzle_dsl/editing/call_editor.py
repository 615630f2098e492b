"""Gestures that write, change or erase the call of a rule."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.lines import draw_lines
from puzzle_dsl.dsl.syntax.document import Document, Part
from puzzle_dsl.editing.calls import (
    CORNER,
    MARKS,
    POINTER,
    SPOT,
    anchor,
    arguments_for,
    editable_calls,
    form_of,
    has_only_cells,
    headings_among,
    signatures_in,
)
from puzzle_dsl.editing.gestures import Gesture
from puzzle_dsl.editing.parts import removal, with_rows, with_statement
from puzzle_dsl.editing.readers import shared_out
from puzzle_dsl.model.calls import Call, cells_among
from puzzle_dsl.model.clues import Listed
from puzzle_dsl.model.geometry import Position, Site, cell_at, is_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.signatures import Signature


class CallEditor:
    """Turns gestures into texts in which the call of a rule is added, changed or erased."""

    def __init__(self, document: Document, model: Model) -> None:
        self.document, self.model, self.grid = document, model, model.grid()
        self.signatures = signatures_in(model)
        self.statement_at = {each.place.line: each for each in document.statements}
        self.calls = [
            call for call in editable_calls(model) if call.place.line in self.statement_at
        ]

    def _calls_of(self, *forms: str) -> list[Call]:
        names = {name for name, each in self.signatures.items() if form_of(each) in forms}
        return [call for call in self.calls if call.name in names]

    def written(self, gesture: Gesture) -> str:
        """The text with the gesture's call, which replaces one of the same rule in that place."""
        signature = self.signatures.get(gesture.name)
        if signature is None:
            raise PuzzleError("no such rule can be drawn")
        own = [call for call in self.calls if call.name == gesture.name]
        if form_of(signature) == MARKS:
            marks = [call for call in own if has_only_cells(call)]
            return self._toggled(signature, marks, [cell_at(site) for site in gesture.sites])
        arguments = arguments_for(signature, gesture.sites, gesture.text, self.grid)
        same = [call for call in own if call.cells() == cells_among(arguments)]
        if form_of(signature) == POINTER:
            same = [c for c in same if headings_among(c.arguments) == headings_among(arguments)]
        if not same:
            return with_statement(self.document, signature.call(arguments))
        return self._replaced(dict.fromkeys(same, "") | {same[0]: signature.call(arguments)})

    def _toggled(self, signature: Signature, calls: list[Call], cells: list[Position]) -> str:
        """The text with the cells marked, or unmarked if all are.

        One call holds all the cells that it can, as a rule may count them or tell them apart.
        """
        marked = {cell for call in calls for cell in call.cells()}
        new: list[object] = [cell for cell in dict.fromkeys(cells) if cell not in marked]
        if not new:
            return self._without_cells(calls, set(cells))
        if signature.rest and calls:
            return self._replaced({calls[-1]: signature.call([*calls[-1].cells(), *new])})
        groups = [new] if signature.rest else [[cell] for cell in new]
        statements = map(signature.call, groups)
        return with_statement(self.document, f"\n{self.document.margin}".join(statements))

    def _without_cells(self, calls: list[Call], cells: set[Position]) -> str:
        changes = {}
        for call in calls:
            kept: list[object] = [cell for cell in call.cells() if cell not in cells]
            if len(kept) < len(call.cells()):
                changes[call] = self.signatures[call.name].call(kept) if kept else ""
        return self._replaced(changes)

    def _replaced(self, texts: dict[Call, str]) -> str:
        """The text with these calls replaced, or taken away by "". Their comments stay."""
        document, changes = self.document, dict[Part, list[str]]()
        for call, text in texts.items():
            statement = self.statement_at[call.place.line]
            lines = document.comments_alone(statement)
            if text and len(statement.typed) == 1 == len(lines):
                code = statement.typed[0][: statement.comment_start(call.place.line)]
                lines = [document.margin + text + statement.typed[0][len(code.rstrip()) :]]
            elif text:
                lines.append(document.margin + text)
            changes[statement] = lines
        return document.edited(changes)

    def erasures(self, sites: list[Site]) -> Iterator[str]:
        """Texts without what lies on those sites, from the topmost things down."""
        cells = {cell_at(site) for site in sites if is_cell(site)}
        anchors = {c: anchor(c, form) for form in (CORNER, POINTER) for c in self._calls_of(form)}
        yield self._replaced({call: "" for call, site in anchors.items() if site in sites})
        yield self._without_cells([c for c in self._calls_of(MARKS) if has_only_cells(c)], cells)
        yield self._without_calls(self._calls_of(MARKS, SPOT), cells)
        yield self._without_lines(cells, len(sites) == 1)
        yield self._without_calls(self._calls_of(POINTER), cells)

    def _without_calls(self, calls: list[Call], cells: set[Position]) -> str:
        return self._replaced({call: "" for call in calls if cells.intersection(call.cells())})

    def _without_lines(self, cells: set[Position], is_click: bool) -> str:
        """The text without the lines through the cells. A click takes only the last of them."""
        document = self.document
        apart = {call.place.line for call in self._calls_of(CORNER, POINTER)}
        erasable = self.statement_at.keys() - apart
        named = {call.place.line for call in self.calls if cells.intersection(call.cells())}
        lines = [
            each.place.line
            for each in self.model.rules.statements
            if each.place.line in erasable
            and not isinstance(each, Listed)
            and (each.place.line in named or any(cells.intersection(f.cells) for f in each.figures))
        ]
        erased = [self.statement_at[line] for line in (lines[-1:] if is_click else lines)]
        changes: dict[Part, list[str]] = {each: document.comments_alone(each) for each in erased}
        for drawn in shared_out(document, self.model).lines:
            paths = drawn.paths()
            gone = [path for path in paths if not cells.isdisjoint(path)]
            kept = [path for path in paths if path not in (gone[-1:] if is_click else gone)]
            if gone and not (is_click and changes):
                if kept:
                    rows = draw_lines(kept, drawn.size())
                    changes[drawn.picture] = with_rows(document, drawn.picture, rows)
                else:
                    changes |= removal(document, drawn.picture)
        return document.edited(changes)
