"""An answer with shading, symbols or lines, as it is printed or as a player would type it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.drawing.clues_in_place import needs_lattice, notes_of, without_note
from puzzle_dsl.dsl.pictures.lattice import Lattice, lattice_of_size
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.formats.answers.rows import rows_of
from puzzle_dsl.model.alphabet import EMPTY, SOLID, Alphabet
from puzzle_dsl.model.clues import EdgeClue
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Site, all_cells, cell_name, ends_of, is_cell, site_of_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place

_NUMBER = re.compile(r"-?[0-9]{1,15}")
# The signs that have a line in each direction.
_TOWARD = {
    (-1, 0): "+|╹┃┛┫┗┣┻╋║",
    (1, 0): "+|╻┃┓┫┏┣┳╋║",
    (0, -1): "+-╸┛┓┫━┻┳╋═",
    (0, 1): "+-╺┗┏┣━┻┳╋═",
}
_OPEN = (".", "_", "?")

Found = Iterator[tuple[int, int, Place]]  # a variable, its value, and where that is drawn


def values_drawn(model: Model, picture: Picture, is_progress: bool) -> Found:
    grid = model.grid()
    lines = {number: text.expandtabs() for number, text in picture.lines}
    alphabet, notes = model.grid_alphabet(), [notes_of(model, False), notes_of(model, True)]
    crossed: set[Site] = set()
    if needs_lattice(model):
        signs = "".join(text for text in [*alphabet.value_of, *notes[0].values()] if len(text) == 1)
        lattice = lattice_of_size(lines, grid.height, grid.width, signs)
        if lattice is None:
            wanted = f"{2 * grid.height + 1} lines: corners and cells in turn, evenly spaced"
            raise Fault(f"this answer is drawn as 'solve' prints it, in {wanted}", picture.place)
        rows, crossed = lattice.rows(), lattice.crossed
        yield from values_on_sides(model, lattice, is_progress)
    else:
        rows = rows_of(picture, model, grid, are_numbers=False)
    for row, column in all_cells(grid.size) if alphabet.names and not alphabet.glyphs else []:
        piece, is_clue = rows[row][column], site_of_cell((row, column)) in notes[0]
        if piece.text.isalpha() and not (grid.has(row, column) or is_clue):
            raise Fault(f"{cell_name(row, column)} is a hole", piece.place())
    for variable, (row, column) in model.rules.cell_of.items():
        piece, site = rows[row][column], site_of_cell((row, column))
        bare = [without_note(piece.text, each.get(site, "")) for each in notes]
        text = next((each for each in bare if each is not None), piece.text)
        if text == "" or (piece.is_blank() and site in crossed):
            text = EMPTY if EMPTY in alphabet.value_of else "."
        if text not in _OPEN:
            yield variable, _value(alphabet, text, piece), piece.place()


def _value(alphabet: Alphabet, text: str, piece: Piece) -> int:
    value = alphabet.value_of.get(SOLID if set(text) == {SOLID} else text)
    if value is not None:
        return value
    if not _NUMBER.fullmatch(number := alphabet.in_numbers(text) if not alphabet.names else text):
        known = listed([alphabet.show(each) for each in alphabet.names] or ["a number"], "or")
        message = f"a cell is {known}, or '.' if it is open, but this is {quoted(text)}"
        raise Fault(message, piece.place())
    return int(number)


def values_on_sides(model: Model, lattice: Lattice, is_progress: bool) -> Found:
    """Yield the links and borders. A bare side has no line, but is open if others have an `x`."""
    written = {site: piece for site, piece in lattice.pieces.items() if not is_cell(site)}
    marked = [clue.item.site for clue in model.clues if isinstance(clue, EdgeClue)]
    clued = {*model.labels(), *marked}
    entered = {site: piece for site, piece in written.items() if site not in clued}
    has_crosses = is_progress or any(piece.text == "x" for piece in entered.values())
    rules = model.rules
    for variables, drawn in ((rules.links, lattice.links), (rules.borders, lattice.walls)):
        for site, variable in variables.items():
            piece, place = entered.get(site), lattice.place_of(site)
            if piece is None and site in drawn:
                yield variable, drawn[site], place
            elif piece is None:
                if not has_crosses and not (site in written and _may_hide(lattice, site, drawn)):
                    yield variable, 0, place
            elif piece.text == "x" or piece.is_number():
                yield variable, piece.number() if piece.is_number() else 0, place
            elif piece.text != "?":
                raise Fault(f"{quoted(piece.text)} is not a line, a number, x or ?", piece.place())


def _may_hide(lattice: Lattice, site: Site, drawn: dict[Site, int]) -> bool:
    """Whether the clue on a side may cover a line, as neither end shows that there is none."""
    ends = ends_of(site, drawn is lattice.links)
    return all(
        end in lattice.pieces or lattice.sign_at(end) in _TOWARD[site[0] - end[0], site[1] - end[1]]
        for end in ends
    )
