"""Puzzles as files to print: a booklet, or one puzzle as a page or as a picture."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.booklet import Booklet, BookPuzzle, authors_of
from puzzle_dsl.drawing.svg.pdf import to_pdf
from puzzle_dsl.drawing.svg.picture import SvgPicture
from puzzle_dsl.explaining.explain import level_of
from puzzle_dsl.explaining.pencil import GRADES
from puzzle_dsl.formats.common.uniqueness import only_answer
from puzzle_dsl.model.globals.predicate import refuse_python
from puzzle_dsl.model.model import Model

_SECONDS_FOR_A_GRADE = 10.0


def item_of(model: Model, options: Options, force: bool) -> BookPuzzle:
    """A puzzle for a booklet. One that is not unique needs `force`, and has no grade or answer."""
    picture, grade = SvgPicture(model, None).root, ""
    model.refuse_objective("a booklet takes only puzzles with one solution")
    refuse_python(model.rules, "a booklet")
    answer = only_answer(model, options, force)
    if answer is None:
        return BookPuzzle(blurb(model), grade, picture, None)
    with suppress(OutOfTime):
        grade = GRADES[level_of(model, Deadline(options.time_limit or _SECONDS_FOR_A_GRADE))]
    return BookPuzzle(blurb(model), grade, picture, SvgPicture(model, answer).root)


def booklet(
    items: Sequence[BookPuzzle], title: str = "", paper: str = "a4", per_page: int | None = None
) -> bytes:
    kinds = {each.blurb.kind for each in items}
    title = title or (kinds.pop() if len(kinds) == 1 else "") or "Puzzles"
    return to_pdf(Booklet(paper).whole(items, title, per_page), title, authors_of(items))
