"""The way from a command line to its command, and from an error to an exit status."""

from __future__ import annotations

import importlib
import os
import sys
from argparse import Namespace

from puzzle_dsl.backends import plugins
from puzzle_dsl.backends.interface import VALUE_ORDERS, VARIABLE_ORDERS, backend_for, check_choice
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.cli.arguments import make_parser
from puzzle_dsl.cli.files import ask_of_each
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.runs import status

_NOT_COMPILED = (
    "warning: the engine is not compiled, so it will be slow; "
    "install a C compiler and Python's headers, then install puzzle-dsl again"
)
_OPEN_OPTIONS = {"var_order": VARIABLE_ORDERS, "value_order": VALUE_ORDERS, "constraints": ()}


def main(argv: list[str] | None = None) -> int:
    if sys.stderr is None:  # closed, and `print` would send warnings to standard output instead
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    argv = sys.argv[1:] if argv is None else argv
    arguments = make_parser(argv[0] if argv else "").parse_args(argv)
    with Terminal() as terminal:
        try:
            _run(arguments, terminal)
        except PuzzleError as error:
            terminal.warn(str(error))
            return max(terminal.status, status.BAD_INPUT)
        except KeyboardInterrupt:
            return status.INTERRUPTED
        except OSError as error:
            # Python flushes once more as it exits, which would fail again, and loudly.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):
                terminal.warn(f"error: {error.strerror or error}")
                return max(terminal.status, status.BAD_INPUT)
        return terminal.status


def _run(arguments: Namespace, terminal: Terminal) -> None:
    if sys.stdout is None:
        raise PuzzleError("standard output is closed, so there is nowhere to print the answer")
    if not IS_COMPILED and hasattr(arguments, "time_limit"):
        terminal.warn(_NOT_COMPILED)
    _load_plugins(arguments)
    module, name = arguments.implementation.split(":")
    command = getattr(importlib.import_module(f"puzzle_dsl.cli.commands.{module}"), name)
    if isinstance(command, type):
        ask_of_each(command(arguments), arguments, terminal)
    else:
        command(arguments, terminal)


def _load_plugins(arguments: Namespace) -> None:
    """Run the plugins' files, and then check the options that they may have added choices to."""
    for path in arguments.plugins or []:
        plugins.load_file(path)
    backend_for(getattr(arguments, "backend", "native"))
    for name, built_in in _OPEN_OPTIONS.items():
        if choice := getattr(arguments, name, None):
            check_choice(name, choice, built_in)
