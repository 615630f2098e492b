"""Logic puzzles written as they look, solved by an engine of our own."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from puzzle_dsl.api.loading import generate, load, load_many, loads
    from puzzle_dsl.api.puzzle import Puzzle
    from puzzle_dsl.base.errors import OutOfTime, PuzzleError, WrongSolution
    from puzzle_dsl.model.result import Result

__all__ = [
    "OutOfTime",
    "Puzzle",
    "PuzzleError",
    "Result",
    "WrongSolution",
    "generate",
    "load",
    "load_ipython_extension",
    "load_many",
    "loads",
]

__version__ = "0.1.0"


def load_ipython_extension(shell: object) -> None:
    """Add the `%%puz` cell. `%load_ext puzzle_dsl` calls this."""
    from puzzle_dsl.notebook import register

    register(shell)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import a name of the API on first use, since the command line does without it."""
        if name not in __all__:
            raise AttributeError(f"module 'puzzle_dsl' has no attribute '{name}'")
        from puzzle_dsl.api import loading, puzzle
        from puzzle_dsl.base import errors

        home = next(each for each in (errors, loading, puzzle) if hasattr(each, name))
        globals()[name] = getattr(home, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
