"""How an answer shows itself to `repr`, to `print` and to a notebook."""

from __future__ import annotations

from typing import Any, Protocol

from puzzle_dsl.base.errors import PuzzleError


class View(Protocol):
    """What shows an answer together with its puzzle, of which the answer's fields say nothing."""

    def text(self, answer: Any) -> str: ...

    def svg(self, answer: Any) -> str: ...


class Shown:
    __slots__ = ("_view",)
    _view: View

    def _facts(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {', '.join(self._facts())}>"

    def __str__(self) -> str:
        return self._view.text(self) if hasattr(self, "_view") else repr(self)

    def svg(self) -> str:
        """The answer as a picture."""
        if not hasattr(self, "_view"):
            raise PuzzleError("only what a method of a puzzle has returned can be drawn")
        return self._view.svg(self)

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except PuzzleError:
            return None

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        """Print the answer for IPython, in short if it stands in a list."""
        printer.text(repr(self) if len(printer.stack) > 1 else str(self))
