"""Logic puzzles written as they look, solved by an engine of our own."""

from puzzle_dsl.model.errors import OutOfTime, PuzzleError, WrongSolution
from puzzle_dsl.model.result import Result
from puzzle_dsl.puzzle import Puzzle, generate, load, load_many, loads

__all__ = [
    "OutOfTime",
    "Puzzle",
    "PuzzleError",
    "Result",
    "WrongSolution",
    "generate",
    "load",
    "load_many",
    "loads",
]

__version__ = "0.1.0"
