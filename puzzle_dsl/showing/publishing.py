"""Puzzles as files to print: a booklet, or one puzzle as a page or as a picture."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.booklet import Booklet, Item, authors_of
from puzzle_dsl.drawing.svg.pdf import lacking_letters, to_pdf, to_png
from puzzle_dsl.drawing.svg.picture import Picture
from puzzle_dsl.explaining.explain import level_of
from puzzle_dsl.explaining.pencil import GRADES
from puzzle_dsl.formats.common.uniqueness import only_answer
from puzzle_dsl.model.model import Model

_SECONDS_FOR_A_GRADE = 10.0


def item_of(model: Model, options: Options, force: bool) -> Item:
    """A puzzle for a booklet. One that is not unique needs `force`, and has no grade or answer."""
    picture, grade = Picture(model, None).root, ""
    model.refuse_objective("a booklet takes only puzzles with one solution")
    answer = only_answer(model, options, force)
    if answer is None:
        return Item(blurb(model), grade, picture, None)
    with suppress(OutOfTime):
        grade = GRADES[level_of(model, Deadline(options.time_limit or _SECONDS_FOR_A_GRADE))]
    return Item(blurb(model), grade, picture, Picture(model, answer).root)


def booklet(
    items: Sequence[Item], title: str = "", paper: str = "a4", per_page: int | None = None
) -> bytes:
    kinds = {each.blurb.kind for each in items}
    title = title or (kinds.pop() if len(kinds) == 1 else "") or "Puzzles"
    return to_pdf(Booklet(paper).whole(items, title, per_page), title, authors_of(items))


def as_picture_file(model: Model, to: str, paper: str = "a4") -> bytes:
    if to not in ("pdf", "png"):
        raise PuzzleError(f"no picture file is called '{to}'")
    picture, told = Picture(model, None).root, blurb(model)
    if to == "png":
        return to_png(picture)
    pages = Booklet(paper).single(Item(told, "", picture, None))
    return to_pdf(pages, told.title or told.kind, told.author)


def warning_about(texts: Sequence[str]) -> str:
    lacking = lacking_letters("".join(texts))
    return lacking and f"warning: no font here has {lacking[:20]}, so boxes stand in their place"
