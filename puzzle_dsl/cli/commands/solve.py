"""`solve` and `count`."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache, cached_property
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import BACKENDS, Options, check_options, load_search
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import OutOfTime, PuzzleError, WrongSolution
from puzzle_dsl.cli.best_so_far import showing_best
from puzzle_dsl.cli.outputs import refuse_clashes, write_file
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line, legend, result_fields
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.engine.sudoku9.lines import LineSolver
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Item, Output
from puzzle_dsl.showing.results import closing_words, solution_as_line, summary

_MOST_DRAWN = 100


@cache
def _line_solver() -> LineSolver:
    return LineSolver()


class Count(PuzzleCommand):
    gives_solutions = False

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)
        load_search(self.options.backend)
        self.is_read_by_a_person = sys.stdout.isatty()
        self.scheduler: str | None = None
        self.expected: int | None = getattr(arguments, "expect", None)
        if self.expected is not None:
            self.options = self.options._replace(limit=self.expected + 1)

    def spread_over(self, jobs: int, scheduler: str | None) -> bool:
        if scheduler and (self.gives_solutions or not BACKENDS[self.options.backend].is_complete):
            return False
        self.options, self.scheduler = self.options._replace(jobs=jobs), scheduler
        return True

    @cached_property
    def takes_shortcut(self) -> bool:
        """Whether a plain Sudoku line may skip its model, which takes longer than its search."""
        options = self.options
        is_usual = options._replace(limit=None, time_limit=None) == Options() and not self.params
        has_time = options.time_limit is None or options.time_limit >= 0.01
        is_short = options.limit == 1 and not self.as_json
        return (
            is_usual
            and has_time
            and (is_short if self.gives_solutions else options.limit in (1, 2))
        )

    def __call__(self, item: Item, output: Output) -> None:
        is_plain = isinstance(item, Entry) and item.is_line and not (item.rules or item.warning)
        if not (is_plain and self.is_one_of_many and self._answer_line(item, output)):
            output.write("")  # what is held must not wait for a long search
            super().__call__(item, output)

    def _answer_line(self, entry: Any, output: Output) -> bool:
        solver, limit, started = _line_solver(), self.options.limit or 1, perf_counter()
        count = solver.count(entry.text, limit) if self.takes_shortcut else -1
        if count < 0:
            return False
        result = Outcome("solved" if count else "unsatisfiable", count, count < limit, {})
        if self.as_json or self.shows_stats:
            result.stats = {"backend": "native", "compiled": IS_COMPILED}
            result.stats |= {"nodes": solver.search.nodes, "conflicts": solver.search.conflicts}
            result.stats["seconds"] = perf_counter() - started
        text = f"{solver.solution()}\n" if count and self.gives_solutions else ""
        output.hold(text + self.closing(entry, None, result, ""), self.exit_status(result))
        return True

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        run = Run(model, self.options)
        try:
            with self.showing_best(run, model):
                drawn = self.search(entry, model, run, output)
        except KeyboardInterrupt:
            if self.is_told_if_interrupted(run):
                closing = self.closing(entry, model, run.result(), "interrupted")
                output.write(self.best_so_far(entry, model, run) + closing)
            raise
        result = run.result()
        output.finish(
            drawn
            + self.best_so_far(entry, model, run)
            + self.closing(entry, model, result, "out of time"),
            self.exit_status(result),
        )

    def exit_status(self, result: Outcome) -> int:
        if self.expected is None or result.status == "unknown":
            return status.BY_RESULT[result.status]
        return status.ANSWERED if result.count == self.expected else status.REFUTED

    def is_told_if_interrupted(self, run: Run) -> bool:
        """A batch resumes with this puzzle, so a result that says nothing yet is left out."""
        return not self.is_one_of_many or run.count > 1 or run.best is not None

    def showing_best(self, run: Run, model: Model) -> AbstractContextManager[None]:
        if self.is_one_of_many or model.rules.objective is None:
            return nullcontext()
        return showing_best(run)

    def best_so_far(self, entry: Entry, model: Model, run: Run) -> str:
        if run.unproved is None or self.as_json or not self.gives_solutions:
            return ""
        return f"{self.heading(entry)}{draw_solution(model, run.unproved, self.style)}\n"

    def search(self, entry: Entry, model: Model, run: Run, output: Output) -> str:
        """Returns what is still to be printed before the closing words."""
        if self.scheduler is None or model.rules.objective is not None:
            run.finish(keep=self.gives_solutions)
        else:
            from puzzle_dsl.runs.parts import count_on_cluster

            with suppress(OutOfTime):
                count_on_cluster(run, entry, self.params, self.scheduler, output)
        return ""

    def closing(self, entry: Entry, model: Model | None, result: Outcome, stopped_by: str) -> str:
        if self.as_json:
            more = {} if model is None else legend(model)
            if self.expected is not None:
                more["expected"] = self.expected
            return json_line(entry, result_fields(result, self.gives_solutions) | more)
        words = closing_words(result, self.gives_solutions and self.options.limit == 1, stopped_by)
        if self.expected is not None and self.exit_status(result) == status.REFUTED:
            return f"{self.prefix(entry)}{words}, but expected {self.expected}\n"
        words = words and f"{self.prefix(entry)}{words}\n"
        if (
            result.status == "unsatisfiable"
            and self.is_read_by_a_person
            and not self.is_one_of_many
        ):
            words = "no solution; 'puzzle-dsl diagnose' says which clues clash\n"
        return words + self.stats_line(result.stats)


class Solve(Count):
    gives_solutions = True

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.options = self.options._replace(limit=None if arguments.all else arguments.limit or 1)
        self.svg: str | None = arguments.svg
        if self.svg and (arguments.all or (self.options.limit or 0) > _MOST_DRAWN):
            raise PuzzleError(
                f"--svg draws up to {_MOST_DRAWN} solutions; say how many with --limit"
            )
        if self.svg == "-" and self.as_json:
            raise PuzzleError("the SVG and the JSON cannot both go to standard output")

    def refusal_of_many(self) -> str:
        return "--svg draws one puzzle; choose it with --index N" if self.svg else ""

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        if self.svg:
            self._draw(self.svg, entry, model, output)
        elif self.as_json and self.options.limit != 1:
            self._stream(entry, model, output)
        else:
            super().answer(entry, model, output)

    def _stream(self, entry: Entry, model: Model, output: Output) -> None:
        from puzzle_dsl.cli.json_stream import JsonStream

        run, stream = Run(model, self.options), JsonStream(entry, output)

        def ending(**changes: object) -> str:
            if run.unproved is not None:
                stream.add(model.reported(run.unproved))
            return stream.ending(result_fields(run.result(), True) | legend(model) | changes)

        try:
            with suppress(OutOfTime), self.showing_best(run, model):
                for values in run.assignments():
                    stream.add(model.reported(values))
        except KeyboardInterrupt:
            if self.is_told_if_interrupted(run):
                output.write(ending())
            raise
        except (WrongSolution, MemoryError) as error:
            if stream.has_begun:  # the error gets a line of its own, so this one must be whole
                output.write(ending(message=str(error)))
            raise
        output.finish(ending(), status.BY_RESULT[run.result().status])

    def _draw(self, path: str, entry: Entry, model: Model, output: Output) -> None:
        from puzzle_dsl.drawing.svg.picture import grid_of

        grid_of(model)
        refuse_clashes([path], model.rules.used_files)
        run = Run(model, self.options)
        try:
            with self.showing_best(run, model):
                run.finish(keep=True)
        except KeyboardInterrupt:
            if run.best is not None:
                self._write_drawing(path, entry, model, run.result(), "interrupted", output)
            raise
        self._write_drawing(path, entry, model, run.result(), "out of time", output)

    def _write_drawing(
        self,
        path: str,
        entry: Entry,
        model: Model,
        result: Outcome,
        stopped_by: str,
        output: Output,
    ) -> None:
        from puzzle_dsl.drawing.svg.page import answers_as_svg, gallery_of_answers
        from puzzle_dsl.drawing.svg.pdf import is_pdf, to_pdf

        answers = [model.values_of(solution) for solution in result.solutions]
        if answers and path == "-":
            if result.optimal is False:
                output.warn(summary(result, stopped_by))
            output.finish(answers_as_svg(model, answers), status.BY_RESULT[result.status])
            return
        if answers:
            drawing = to_pdf(gallery_of_answers(model, answers).pages()) if is_pdf(path) else None
            write_file(path, drawing or answers_as_svg(model, answers))
        shown = [] if self.as_json else zip(answers, result.solutions, strict=True)
        drawn = [draw_solution(model, values, self.style, each) + "\n" for values, each in shown]
        text = "\n".join(drawn) + self.closing(entry, model, result, stopped_by)
        output.finish(text, status.BY_RESULT[result.status])

    def search(self, entry: Entry, model: Model, run: Run, output: Output) -> str:
        if self.as_json:
            return super().search(entry, model, run, output)
        last = ""
        try:
            for values in run.assignments():
                if entry.is_line:
                    last = solution_as_line(model, values) + "\n"
                else:
                    heading = self.heading(entry) if run.count == 1 else ""
                    space = "\n" if self.options.limit != 1 or self.is_one_of_many else ""
                    last = f"{heading}{draw_solution(model, values, self.style)}\n{space}"
                if run.count != self.options.limit:
                    output.write(last)
                    last = ""
        except OutOfTime:
            pass
        return last
