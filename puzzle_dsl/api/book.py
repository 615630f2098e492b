"""A booklet in the making, for the command `book` and the function."""

from __future__ import annotations

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.booklet import MOST_A_PAGE, BookPuzzle
from puzzle_dsl.drawing.svg.pdf import require_library
from puzzle_dsl.formats.pictures import check_paper, font_warning
from puzzle_dsl.model.model import Model
from puzzle_dsl.showing.publishing import booklet, item_of


class Book:
    def __init__(
        self, title: str, paper: str, per_page: int | None, options: Options, force: bool
    ) -> None:
        require_library()
        check_paper(paper)
        check_options(options)
        if per_page is not None and not (isinstance(per_page, int) and per_page > 0):
            raise PuzzleError(f"per_page must be a whole number of 1 or more, not {per_page!r}")
        if (per_page or 1) > MOST_A_PAGE:
            raise PuzzleError(f"a page takes at most {MOST_A_PAGE} puzzles")
        self.title, self.paper, self.per_page = str(title), paper, per_page
        self.options, self.force = options, force
        self.items: list[BookPuzzle] = []

    def add(self, model: Model) -> None:
        self.items.append(item_of(model, self.options, self.force))

    def font_warning(self) -> str:
        pictures = [x for each in self.items for x in (each.picture, each.answer) if x is not None]
        texts = [text for each in self.items for text in each.blurb]
        texts += [text for picture in pictures for text in picture.itertext()]
        return font_warning([self.title, *texts])

    def pdf(self) -> bytes:
        return booklet(self.items, self.title, self.paper, self.per_page)
