"""`solve` and `count`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.backends.interface import check_options, load_search
from puzzle_dsl.backends.run import Run
from puzzle_dsl.cli.question import Question, json_line, result_fields, summary
from puzzle_dsl.formats.drawing import draw_solution
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.formats.sudoku_line import as_line
from puzzle_dsl.model.errors import OutOfTime
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.result import Result
from puzzle_dsl.runs import status
from puzzle_dsl.runs.batch import Output


class Count(Question):
    gives_solutions = False

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)
        load_search(self.options.backend)

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        run = Run(model, self.options)
        try:
            drawn = self.search(entry, model, run, output)
        except KeyboardInterrupt:
            # A batch resumes with this puzzle, so a result that says nothing yet is left out.
            if not self.is_one_of_many or run.count > 1:
                output.write(self.closing(entry, run.result(), "interrupted"))
            raise
        result = run.result()
        output.finish(
            drawn + self.closing(entry, result, "out of time"), status.BY_RESULT[result.status]
        )

    def search(self, entry: Entry, model: Model, run: Run, output: Output) -> str:
        """Returns what is still to be printed before the closing words."""
        run.finish(keep=self.gives_solutions)
        return ""

    def closing(self, entry: Entry, result: Result, stopped_by: str) -> str:
        if self.as_json:
            return json_line(entry, result_fields(result, self.gives_solutions))
        needs_no_words = self.gives_solutions and self.options.limit == 1 and result.count == 1
        words = "" if needs_no_words else f"{self.prefix(entry)}{summary(result, stopped_by)}\n"
        return words + self.stats_line(result.stats)


class Solve(Count):
    gives_solutions = True

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.options = self.options._replace(limit=None if arguments.all else arguments.limit or 1)

    def search(self, entry: Entry, model: Model, run: Run, output: Output) -> str:
        if self.as_json:
            return super().search(entry, model, run, output)
        last = ""
        try:
            for values in run.assignments():
                if entry.is_line:
                    last = as_line(values) + "\n"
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
