"""The `%%puz` cell of IPython and Jupyter."""

from __future__ import annotations

import shlex
import sys
from argparse import ArgumentParser, Namespace
from typing import Any, NoReturn

from puzzle_dsl.api.loading import loads
from puzzle_dsl.api.puzzle import Puzzle
from puzzle_dsl.base.errors import PuzzleError

_COMMANDS = ("solve", "count", "candidates", "diagnose", "explain", "hint", "show")


class _MagicLineParser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PuzzleError(message, note=" ".join(self.format_usage().split()))


def _parse(line: str) -> Namespace:
    parser = _MagicLineParser("%%puz", add_help=False)
    parser.add_argument("command", nargs="?", choices=_COMMANDS, default="solve")
    parser.add_argument("--as", dest="name", metavar="NAME")
    parser.add_argument("-D", dest="params", metavar="PARAM=VALUE", action="append", default=[])
    parser.add_argument("--rules", default="")
    parser.add_argument("--backend", default="native")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--limit", type=int)
    parser.add_argument("--all", action="store_true")
    try:
        arguments = parser.parse_args(shlex.split(line))
    except ValueError as error:
        parser.error(str(error))
    if not (arguments.name or "_").isidentifier():
        parser.error("--as takes the name of a variable")
    if (arguments.all or arguments.limit is not None) and arguments.command not in _COMMANDS[:2]:
        parser.error("--all and --limit are options of solve and count")
    return arguments


def _answer(puzzle: Puzzle, arguments: Namespace) -> object:
    if arguments.command == "show":
        return puzzle
    options = {"backend": arguments.backend, "time_limit": arguments.time_limit}
    if arguments.all or arguments.limit is not None:
        options["limit"] = arguments.limit
    return getattr(puzzle, arguments.command)(**options)


def _value(text: str, variables: dict[str, object]) -> object:
    if text.startswith("$") and text[1:] not in variables:
        raise PuzzleError(f"there is no variable called {text[1:]}")
    return variables[text[1:]] if text.startswith("$") else text


def load_ipython_extension(shell: Any) -> None:
    """Add the `%%puz` cell. `%load_ext puzzle_dsl` calls this."""

    def puz(line: str, cell: str) -> object:
        """Solve the puzzle in this cell, or: count, candidates, diagnose, explain, hint, show.

        --as NAME keeps the puzzle in a variable. -D, --rules, --backend, --time-limit, --limit and
        --all are as on the command line.
        """
        try:
            arguments = _parse(line)
            texts = dict(each.partition("=")[::2] for each in arguments.params)
            params = {name: _value(text, shell.user_ns) for name, text in texts.items()}
            # The empty line stands for the %%puz, so that lines keep their numbers.
            puzzle = loads(f"\n{cell}", params, rules=arguments.rules)
            for warning in puzzle.warnings:
                print(warning, file=sys.stderr)
            if arguments.name:
                shell.user_ns[arguments.name] = puzzle
            return _answer(puzzle, arguments)
        except PuzzleError as error:
            # IPython shows this one kind of error with no traceback.
            raise sys.modules["IPython.core.error"].UsageError(str(error)) from None

    # IPython would take the set in -D values={1,2} for Python.
    shell.register_magic_function(sys.modules["IPython.core.magic"].no_var_expand(puz), "cell")
