"""An answer exactly as `solve` prints it, whatever its values look like.

A glyph may look like a wall, a line or a heading. So the cells are found by drawing the grid with a
placeholder in each, and a reading counts only if drawing it gives the same text.
"""

from __future__ import annotations

import re
import textwrap

from puzzle_dsl.drawing.clues_in_place import is_pictorial, notes_of, with_note
from puzzle_dsl.drawing.text import spelling
from puzzle_dsl.drawing.text.canvas import draw_board, half_pitch
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_grid, solved_board, solved_style
from puzzle_dsl.dsl.pictures.lattice import Lattice
from puzzle_dsl.formats.answers.drawn import values_on_sides
from puzzle_dsl.model.alphabet import EMPTY, TYPED
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position, site_of_cell
from puzzle_dsl.model.model import Model

_PLACEHOLDER = "\ue000"
_NUMBER = re.compile(r"(?=(-?[0-9]{1,16}))")

Slots = dict[Position, tuple[int, int]]  # for each cell, its line and where it starts in that


def values_printed(model: Model, lines: list[str]) -> dict[int, int] | None:
    """The values whose drawing these lines are, or None."""
    if not model.rules.cell_of:
        return None
    text = _tidy("\n".join(lines))
    for style in (Style(), Style(unicode=False)):
        reader = _PrintedAnswer(model, style, text)
        for width in range(1, reader.widest + 1):
            slots = reader.slots(width)
            for shift in range(width):  # a first column of short values starts further in
                if values := reader.reading(slots, width, shift):
                    return values
    return None


def _tidy(text: str) -> str:
    return textwrap.dedent("\n".join(line.rstrip() for line in text.split("\n"))).strip("\n")


class _PrintedAnswer:
    def __init__(self, model: Model, style: Style, text: str) -> None:
        self.model, self.style, self.text, self.lines = model, style, text, text.split("\n")
        self.alphabet = style.fit(model.grid_alphabet())
        empty = model.grid_alphabet().value_of.get(EMPTY)
        self.empty_text = "" if empty is None else self.alphabet.show(empty)
        self.notes = notes_of(model, style.unicode) if is_pictorial(model) else {}
        self.look = solved_style(model, style)
        self.board = board = solved_board(model, ["0"] * len(model.rules.names), style)
        self.named = [*self.alphabet.names, *self.alphabet.glyphs]
        nothing = EMPTY if style.unicode else TYPED[EMPTY]
        self.unseen = next((v for v in self.named if self.alphabet.show(v) == nothing), empty)
        self.domain = domain = model.grid().domain
        shown = map(self.alphabet.show, [domain.low, domain.high, *self.named])
        margins = [item.text() for item in board.items(Form.MARGIN)]
        texts = [self.notes, spelling.marks_on_sides(board), spelling.in_cells(board)]
        others = [text for by_site in texts for text in by_site.values()]
        others += [] if board.is_stacked else margins
        self.widest = max(map(len, shown)) + max(map(len, others)) + len("()")

    def slots(self, width: int) -> Slots:
        cells = sorted(self.model.rules.cell_of.values())
        for cell in cells:
            self.board.put(site_of_cell(cell), spelling.as_typed(_PLACEHOLDER * width))
        lines = _tidy(draw_board(self.board, self.look)).split("\n")
        found = [
            (number, slot.start())
            for number, line in enumerate(lines)
            for slot in re.finditer(f"{_PLACEHOLDER}+", line)
        ]
        return dict(zip(cells, found, strict=False))

    def reading(self, slots: Slots, width: int, shift: int) -> dict[int, int] | None:
        lines, values = [" " * shift + line for line in self.lines], {}
        for variable, cell in self.model.rules.cell_of.items():
            number, start = slots[cell]
            line = lines[number] if number < len(lines) else ""
            value = self._value_in(line[start : start + width].ljust(width), cell)
            if value is None or number >= len(lines):
                return None
            values[variable] = value
            lines[number] = line[:start] + " " * width + line[start + width :]
        texts = {variable: self.alphabet.show(value) for variable, value in values.items()}
        if self.look.is_solved_lattice:
            try:
                on_sides = self._on_sides(lines, slots, width)
            except Fault:
                return None
            values |= on_sides
            texts |= {variable: str(value) for variable, value in on_sides.items()}
        every = [texts.get(variable, "?") for variable in range(len(self.model.rules.names))]
        return values if _tidy(draw_grid(self.model, every, self.style)) == self.text else None

    def _value_in(self, slot: str, cell: Position) -> int | None:
        """The value with the longest drawing that the slot holds, amid spaces and lines."""
        note, show = self.notes.get(site_of_cell(cell), ""), self.alphabet.show
        numbers = filter(self.domain.contains, map(int, _NUMBER.findall(slot)))
        drawings = {v: with_note(show(v), note, self.empty_text) for v in [*self.named, *numbers]}
        found = [value for value, drawing in drawings.items() if self._shows(slot, drawing)]
        return max(found, key=lambda value: len(drawings[value]), default=self.unseen)

    def _shows(self, slot: str, drawing: str) -> bool:
        if not self.look.is_solved_lattice:
            return slot.endswith(drawing)
        start = (len(slot) - 1) // 2 - (len(drawing) - 1) // 2
        return start >= 0 and slot.startswith(drawing, start)

    def _on_sides(self, lines: list[str], slots: Slots, width: int) -> dict[int, int]:
        (row, column), (number, start) = next(iter(slots.items()))
        half = half_pitch(width)
        left = start + (width - 1) // 2 - half * (2 * column + 1)
        columns = [left + 2 * half * at for at in range(self.board.width + 1)]
        top = number - 2 * row - 1
        lattice = Lattice(dict(enumerate(lines)), top, self.board.height, columns, "")
        return {v: value for v, value, _ in values_on_sides(self.model, lattice, False)}
