"""The entries that a saved game or a link holds beside its puzzle."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.formats.common.progress import REMARK, Values, as_an_answer, as_it_stands, values_in
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.formats.translate import draft_under
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

WITH_ENTRIES = ("tatham", "pzprv3", "penpa", "sudokupad", "sudokumaker", "fpuzzles", "json")


def saved_entries(entry: Entry, model: Model, is_progress: bool) -> Values | None:
    """A player's, if there are any.

    Where progress is not asked for, the setter's answer will do.
    """
    grid = model.rules.grid
    if entry.format in ("line", "grid") and REMARK in entry.text:
        rows = "\n".join(entry.text.partition(REMARK)[2].split())
        return read_answer(model, Source(entry.name, rows, entry.first_line), is_progress)
    if entry.format not in WITH_ENTRIES or grid is None:
        return None
    try:
        draft = draft_under(entry.text, entry.format, entry.rules)[0]
        if draft.board.size != grid.size:
            raise Fault(
                f"this is {draft.board.height} by {draft.board.width}, "
                f"but the puzzle is {grid.height} by {grid.width}"
            )
    except Fault as fault:
        raise fault.report(Source(entry.name, "", entry.first_line)) from None
    if draft.progress and (values := values_in(model, draft.progress)):
        return as_it_stands(model, values)
    if draft.solution and not is_progress:
        return as_an_answer(model, values_in(model, draft.solution))
    return None


def own_answer(entry: Entry, model: Model) -> Values:
    values = saved_entries(entry, model, is_progress=False)
    if values is None:
        raise PuzzleError(
            "this holds no answer and no progress; name a file that has one", entry.name
        )
    return values
