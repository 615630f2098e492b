"""`check`: all errors and warnings, without solving."""

from __future__ import annotations

import json
from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.cli.files import entries_named
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.editing.checking import MOST_ERRORS, Problem, check
from puzzle_dsl.formats.entries import name_of
from puzzle_dsl.runs import status


def check_files(arguments: Namespace, terminal: Terminal) -> None:
    for path in arguments.files:
        name = name_of(path)
        errors: list[PuzzleError] = []
        warnings: list[Problem] = []
        is_cut_short = False
        try:
            for entry in entries_named(path, arguments):
                found = check(entry, dict(arguments.params))
                errors += found.errors
                warnings += found.warnings
                is_cut_short |= len(found.errors) >= MOST_ERRORS
        except PuzzleError as error:
            errors.append(error)
        if arguments.json:
            fields = {"errors": [*map(_fields, errors)], "warnings": [*map(_fields, warnings)]}
            text = json.dumps({"name": name, **fields})
        else:
            problems: list[PuzzleError | Problem] = [*errors, *warnings]
            problems.sort(key=lambda each: (each.file != name, each.line or 0, each.column or 0))
            counts = [(len(errors), "error"), (len(warnings), "warning")]
            summary = ", ".join(plural(*each) for each in counts if each[0]) or "ok"
            summary += ", and there may be more" if is_cut_short else ""
            text = "\n".join([*map(str, problems), printable(f"{name}: {summary}")])
        terminal.finish(text + "\n", status.BAD_INPUT if errors else status.ANSWERED)


def _fields(problem: PuzzleError | Problem) -> dict[str, object]:
    return {name: getattr(problem, name) for name in ("file", "line", "column", "message")}
