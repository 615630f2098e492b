"""The entries that a saved game or a URL holds beside its puzzle."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.formats.common.progress import REMARK, Values, as_an_answer, as_it_stands, values_in
from puzzle_dsl.formats.common.registry import Trait, has_trait
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.formats.translate import read_foreign
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source


def saved_entries(entry: Entry, model: Model, is_progress: bool) -> Values | None:
    """A player's entries; or else, unless only progress is asked for, the setter's answer."""
    grid = model.rules.grid
    if has_trait(entry.format, Trait.REMARK) and REMARK in entry.text:
        rows = "\n".join(entry.text.partition(REMARK)[2].split())
        return read_answer(model, Source(entry.name, rows, entry.first_line), is_progress)
    if not has_trait(entry.format, Trait.ENTRIES) or grid is None:
        return None
    try:
        imported, _ = read_foreign(entry.text, entry.format, entry.rules)
        height, width = imported.board.size
        if (height, width) != grid.size:
            wanted = f"{grid.height} by {grid.width}"
            raise Fault(f"this is {height} by {width}, but the puzzle is {wanted}")
    except Fault as fault:
        raise fault.report(Source(entry.name, "", entry.first_line)) from None
    if imported.progress and (values := values_in(model, imported.progress)):
        return as_it_stands(model, values)
    if imported.solution and not is_progress:
        return as_an_answer(model, values_in(model, imported.solution))
    return None


def own_answer(entry: Entry, model: Model) -> Values:
    values = saved_entries(entry, model, is_progress=False)
    if values is None:
        message = "this holds no answer and no progress; name a file that has one"
        raise PuzzleError(message, entry.name)
    return values
