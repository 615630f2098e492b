"""`check`: all errors and warnings, without solving."""

from __future__ import annotations

import json
from argparse import Namespace
from functools import partial

from puzzle_dsl.api.checking import checked
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.cli.files import entries_named
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.editing.checking import Problem
from puzzle_dsl.formats.entries import name_of
from puzzle_dsl.runs import status


def check_files(arguments: Namespace, terminal: Terminal) -> None:
    for path in arguments.files:
        entries = partial(entries_named, path, arguments)
        file = checked(name_of(path), entries, dict(arguments.params))
        if arguments.json:
            errors, warnings = [*map(_fields, file.errors)], [*map(_fields, file.warnings)]
            text = json.dumps({"name": file.name, "errors": errors, "warnings": warnings})
        else:
            text = str(file)
        terminal.finish(text + "\n", status.ANSWERED if file else status.BAD_INPUT)


def _fields(problem: PuzzleError | Problem) -> dict[str, object]:
    return {name: getattr(problem, name) for name in ("file", "line", "column", "message")}
