"""Logic puzzles written as they look, solved by an engine of our own."""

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
    """What `%load_ext puzzle_dsl` runs. It adds the `%%puz` cell."""
    from puzzle_dsl.notebook import register

    register(shell)
