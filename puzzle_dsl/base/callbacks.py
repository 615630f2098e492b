"""How a user's Python function is named in a message, and blamed for nonsense."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError


class Nonsense(PuzzleError):
    """A user's function has returned or asked what it may not. No report absorbs this error."""


def function_name(function: object) -> str:
    """The function's name. A text, which names a function, is returned as it is."""
    if isinstance(function, str):
        return function
    function = getattr(function, "func", function)  # of a `partial`
    return str(getattr(function, "__name__", type(function).__name__))


def function_place(function: object) -> tuple[str, int]:
    """The file and the line that define the function, as far as Python knows them."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    return ("<python>", 1) if code is None else (code.co_filename, code.co_firstlineno)


def in_short(value: object) -> str:
    import reprlib

    return reprlib.repr(value)


def nonsense(role: str, function: object, returned: object, wanted: str) -> Nonsense:
    message = f"the {role} '{function_name(function)}' gave {in_short(returned)}, but {wanted}"
    return Nonsense(message, *function_place(function))


def require_function(keyword: str, function: object) -> None:
    if not callable(function):
        raise PuzzleError(f"{keyword} must be a function, not {in_short(function)}")
