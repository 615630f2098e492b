"""`generate`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Generator
from contextlib import closing
from itertools import islice

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import GaveUp, PuzzleError, printable
from puzzle_dsl.cli.outputs import refuse_clashes, write_file
from puzzle_dsl.cli.terminal import Terminal, fit_for_output
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.page import Gallery
from puzzle_dsl.drawing.svg.pdf import is_pdf, require_library, to_pdf
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.generating.design import NoSolution
from puzzle_dsl.generating.setter import NewPuzzle, Setter, seed_or_any
from puzzle_dsl.runs import status
from puzzle_dsl.runs.batch import usable_cores
from puzzle_dsl.runs.pool import Pool
from puzzle_dsl.runs.task import WorkerLost

_AHEAD_A_WORKER = 8


def run_generate(arguments: Namespace, terminal: Terminal) -> None:
    if [arguments.svg, arguments.answers, "-" * arguments.json].count("-") > 1:
        raise PuzzleError("only one thing can go to standard output")
    if is_pdf(arguments.svg) or is_pdf(arguments.answers):
        require_library()
    seed = seed_or_any(arguments.seed)
    options = Options(seed=seed, time_limit=arguments.time_limit)
    setter = Setter(
        arguments.rules,
        arguments.size,
        dict(arguments.params),
        arguments.difficulty,
        arguments.symmetry,
        options,
    )
    refuse_clashes([arguments.svg, arguments.answers], setter.template.files)
    if setter.template.warning:
        terminal.warn(printable(f"warning: {setter.template.warning}"))
    made: list[NewPuzzle] = []
    if arguments.number > 1 and sys.stderr.isatty():
        terminal.estimate_total = lambda: arguments.number

    def show(puzzle: NewPuzzle) -> None:
        made.append(puzzle)
        is_quiet = "-" in (arguments.svg, arguments.answers)
        text = ""
        if arguments.json:
            fields = {"name": arguments.rules, "index": len(made), "seed": seed, **vars(puzzle)}
            text = (
                json.dumps({"status": "solved" if puzzle.complete else "unknown", **fields}) + "\n"
            )
        elif not is_quiet:
            text = "---\n" * (len(made) > 1) + fit_for_output(puzzle.text, "")
        terminal.finish(text, status.ANSWERED if puzzle.complete else status.UNANSWERED)
        if not puzzle.complete:
            terminal.warn(
                f"puzzle {len(made)} is partial: it has one solution, but may have clues to spare"
            )

    try:
        with closing(_on_all_cores(setter, arguments.number, arguments.jobs)) as found:
            for puzzle in setter.puzzles(arguments.number, found):
                show(puzzle)
    except WorkerLost as stop:
        terminal.warn(terminal.note_stop(stop))
    except (GaveUp, NoSolution) as stop:
        is_proved = isinstance(stop, NoSolution)
        message = stop.message if isinstance(stop, NoSolution) else str(stop)
        terminal.warn(message)
        result = {"name": arguments.rules, "index": len(made) + 1, "message": message}
        line = json.dumps({"status": "unsatisfiable" if is_proved else "unknown", **result}) + "\n"
        terminal.finish(line * arguments.json, status.REFUTED if is_proved else status.UNANSWERED)
    except KeyboardInterrupt:
        if unfinished := setter.unfinished():
            show(unfinished)
        else:
            terminal.warn(f"interrupted before puzzle {len(made) + 1} was found")
        raise
    finally:
        for path, with_answers in ((arguments.svg, False), (arguments.answers, True)):
            if path and made:
                sheet = _sheet(made, with_answers)
                if path == "-":
                    terminal.write(sheet.as_svg())
                else:
                    write_file(
                        path, to_pdf(sheet.pages(), sheet.title) if is_pdf(path) else sheet.as_svg()
                    )


def _on_all_cores(
    setter: Setter, number: int, jobs: int | None
) -> Generator[NewPuzzle, None, None]:
    workers = min(number, jobs or usable_cores())
    if workers == 1:
        yield from map(setter.puzzle, range(1, number + 1))
        return
    with closing(Pool(setter.puzzle)) as pool:
        pool.start(workers)
        indexes = iter(range(1, number + 1))
        ahead = deque(map(pool.submit, islice(indexes, _AHEAD_A_WORKER * workers)))
        while ahead:
            yield ahead.popleft().result()
            ahead.extend(map(pool.submit, islice(indexes, 1)))


def _sheet(made: list[NewPuzzle], with_answers: bool) -> Gallery:
    items = []
    for number, new in enumerate(made, 1):
        model = Entry("", "", number, 1, new.text).compile({})
        values = next(Run(model, Options(limit=1)).assignments()) if with_answers else None
        items.append((model, values, f"No. {number}, {new.grade or 'not graded'}"))
    told = blurb(items[0][0])
    title, rules = told.title or told.kind, told.rules
    return Gallery(items, f"{title}: answers") if with_answers else Gallery(items, title, rules)
