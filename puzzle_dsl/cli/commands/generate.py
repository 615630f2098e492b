"""`generate`: new puzzles with one solution."""

from __future__ import annotations

import json
from argparse import Namespace
from collections import deque
from collections.abc import Generator
from contextlib import closing
from itertools import islice

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import GaveUp, PuzzleError, printable
from puzzle_dsl.cli.outputs import refuse_clashes, write_drawing
from puzzle_dsl.cli.terminal import Terminal, fit_for_output
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.page import Gallery
from puzzle_dsl.drawing.svg.pdf import is_pdf, require_library
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.generating.design import NoSolution
from puzzle_dsl.generating.setter import NewPuzzle, Setter, seed_or_any
from puzzle_dsl.runs import status
from puzzle_dsl.runs.batch import usable_cores
from puzzle_dsl.runs.pool import Pool
from puzzle_dsl.runs.task import WorkerLost

_AHEAD_A_WORKER = 8


def run_generate(arguments: Namespace, terminal: Terminal) -> None:
    sheets = [arguments.svg, arguments.answers]
    if sheets.count("-") + int(arguments.json) > 1:
        raise PuzzleError("only one thing can go to standard output")
    if any(map(is_pdf, sheets)):
        require_library()
    generation = _Generation(arguments, terminal)
    template = generation.setter.template
    refuse_clashes(sheets, template.files)
    if template.warning:
        terminal.warn(printable(f"warning: {template.warning}"))
    if arguments.number > 1:
        terminal.expect(lambda: arguments.number)
    try:
        generation.run()
    finally:
        for path, with_answers in ((arguments.svg, False), (arguments.answers, True)):
            if path and generation.made:
                sheet = _sheet(generation.made, with_answers)
                terminal.write(write_drawing(path, sheet.as_svg, sheet.pages, sheet.title))


class _Generation:
    """The puzzles of one command, each printed as soon as it is made."""

    def __init__(self, arguments: Namespace, terminal: Terminal) -> None:
        self.arguments, self.terminal, self.seed = arguments, terminal, seed_or_any(arguments.seed)
        options = Options(seed=self.seed, time_limit=arguments.time_limit)
        params, wishes = dict(arguments.params), (arguments.difficulty, arguments.symmetry)
        self.setter = Setter(arguments.rules, arguments.size, params, *wishes, options)
        self.made: list[NewPuzzle] = []

    def run(self) -> None:
        setter, number = self.setter, self.arguments.number
        workers = min(number, self.arguments.jobs or usable_cores())
        try:
            with closing(_in_order(setter, number, workers)) as found:
                for puzzle in setter.puzzles(number, found):
                    self._show(puzzle)
        except WorkerLost as stop:
            self.terminal.warn(self.terminal.note_stop(stop))
        except NoSolution as stop:
            self._give_up("unsatisfiable", stop.message)
        except GaveUp as stop:
            self._give_up("unknown", str(stop))
        except KeyboardInterrupt:
            if unfinished := setter.unfinished():
                self._show(unfinished)
            else:
                self.terminal.warn(f"interrupted before puzzle {len(self.made) + 1} was found")
            raise

    def _show(self, puzzle: NewPuzzle) -> None:
        self.made.append(puzzle)
        arguments, index, text = self.arguments, len(self.made), ""
        if not arguments.json and "-" not in (arguments.svg, arguments.answers):
            text = ("---\n" if index > 1 else "") + fit_for_output(puzzle.text, "")
        result = "solved" if puzzle.complete else "unknown"
        self._finish(result, {"index": index, "seed": self.seed, **vars(puzzle)}, text)
        if not puzzle.complete:
            caveat = "it has one solution, but may have clues to spare"
            self.terminal.warn(f"puzzle {index} is partial: {caveat}")

    def _give_up(self, result: str, message: str) -> None:
        self.terminal.warn(message)
        self._finish(result, {"index": len(self.made) + 1, "message": message})

    def _finish(self, result: str, fields: dict[str, object], text: str = "") -> None:
        if self.arguments.json:
            text = json.dumps({"status": result, "name": self.arguments.rules, **fields}) + "\n"
        self.terminal.finish(text, status.BY_RESULT[result])


def _in_order(setter: Setter, number: int, workers: int) -> Generator[NewPuzzle, None, None]:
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
