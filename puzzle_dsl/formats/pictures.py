"""A puzzle as a page of PDF, or as a PNG picture."""

from __future__ import annotations

from collections.abc import Iterable

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg import pdf
from puzzle_dsl.drawing.svg.booklet import PAPERS, Booklet, BookPuzzle
from puzzle_dsl.drawing.svg.picture import SvgPicture
from puzzle_dsl.formats.common.uniqueness import warn
from puzzle_dsl.model.model import Model


def check_paper(paper: str) -> None:
    if paper not in PAPERS:
        raise PuzzleError(f"the paper must be one of {', '.join(PAPERS)}")


def to_pdf(model: Model, paper: str) -> bytes:
    check_paper(paper)
    picture, told = SvgPicture(model, None).root, blurb(model)
    pages = Booklet(paper).single(BookPuzzle(told, "", picture, None))
    warn(model, font_warning([*told, *picture.itertext()]))
    return pdf.to_pdf(pages, told.title or told.kind, told.author)


def to_png(model: Model) -> bytes:
    picture = SvgPicture(model, None).root
    content = pdf.to_png(picture)
    warn(model, font_warning(picture.itertext()))
    return content


def font_warning(texts: Iterable[str]) -> str:
    """A warning that names the letters which no font has, or ""."""
    lacking = pdf.lacking_letters("".join(texts))
    return lacking and f"no font here has {lacking[:20]}, so boxes stand in their place"
