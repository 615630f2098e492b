"""`solve` and `count`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache, cached_property, partial
from time import perf_counter

from puzzle_dsl.backends.interface import Options, backend_for, check_options, load_search
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import OutOfTime, PuzzleError, printable
from puzzle_dsl.cli.best_so_far import showing_best
from puzzle_dsl.cli.outputs import refuse_clashes, write_drawing
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line, legend, result_fields
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.engine.sudoku9.lines import LineSolver
from puzzle_dsl.formats.bare_lines import BareLines
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput, Item
from puzzle_dsl.showing.results import closing_line, solution_as_line, summary

_MOST_DRAWN = 100

# From a result and what stopped its search, to the text that is left to print.
Ending = Callable[[Outcome, str], str]


@cache
def _line_solver() -> LineSolver:
    return LineSolver()


def _outcome(count: int, limit: int) -> Outcome:
    return Outcome("solved" if count else "unsatisfiable", count, count < limit, {})


class CountSolutions(PuzzleCommand):
    gives_solutions = False

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)
        load_search(self.options.backend)
        self.is_read_by_a_person = sys.stdout.isatty()
        self.scheduler: str | None = None
        self.expected: int | None = arguments.expect
        if self.expected is not None:
            self.options = self.options._replace(limit=self.expected + 1)

    def spread_over(self, jobs: int, scheduler: str | None) -> bool:
        if scheduler and not self._counts_in_parts():
            return False
        self.options, self.scheduler = self.options._replace(jobs=jobs), scheduler
        return True

    def _counts_in_parts(self) -> bool:
        """Whether a count can be cut up. A plugin or a budget of nodes needs the whole search."""
        options = self.options
        is_whole = self.constraints or options.node_limit or options.has_plugins
        return not (self.gives_solutions or is_whole) and backend_for(options.backend).is_complete

    @cached_property
    def takes_shortcut(self) -> bool:
        """Whether a plain Sudoku line may skip its model, which takes longer than its search."""
        options = self.options
        is_usual = options._replace(limit=None, time_limit=None) == Options()
        is_usual = is_usual and not (self.params or self.constraints)
        has_time = options.time_limit is None or options.time_limit >= 0.01
        if self.gives_solutions:
            return is_usual and has_time and options.limit == 1 and not self.as_json
        return is_usual and has_time and options.limit in (1, 2)

    def __call__(self, item: Item | BareLines, output: BatchOutput) -> None:
        if not (isinstance(item, Entry) and self._answer_line(item, output)):
            output.write("")  # what is held must not wait for a long search
            super().__call__(item, output)

    def _answer_line(self, entry: Entry, output: BatchOutput) -> bool:
        """Answer a batch's plain Sudoku line without a model. Return whether that was possible."""
        is_plain = entry.is_line and not (entry.rules or entry.warning)
        if not (is_plain and self.is_one_of_many and self.takes_shortcut):
            return False
        solver, limit, started = _line_solver(), self.options.limit or 1, perf_counter()
        count = solver.count(entry.text, limit)
        if count < 0:
            return False
        result = _outcome(count, limit)
        if self.as_json or self.shows_stats:
            result.stats = {"backend": "native", "compiled": IS_COMPILED}
            result.stats |= {"nodes": solver.search.nodes, "conflicts": solver.search.conflicts}
            result.stats["seconds"] = perf_counter() - started
        text = f"{solver.solution()}\n" if count and self.gives_solutions else ""
        output.hold(text + self.closing(entry, None, result, ""), self.exit_status(result))
        return True

    def takes_bare_lines(self) -> bool:
        return self.takes_shortcut and not (self.as_json or self.shows_stats)

    def answer_lines(self, lines: BareLines, output: BatchOutput) -> None:
        solver, limit, first = _line_solver(), self.options.limit or 1, lines.first
        name, prefix = printable(first.name), self.prefix(first)
        results = [_outcome(count, limit) for count in range(limit + 1)]
        statuses = [self.exit_status(result) for result in results]
        endings = [self.closing(first, None, each, "").removeprefix(prefix) for each in results]
        texts: list[str] = []
        worst = status.ANSWERED
        for number, line in enumerate(lines.text.splitlines(), first.first_line):
            count = solver.count(line, limit)
            if count < 0:
                output.finish("".join(texts), worst, len(texts))
                texts = []
                super().__call__(lines.entry(number - first.first_line), output)
                continue
            text = endings[count] and f"{name}:{number}: {endings[count]}"
            texts.append(f"{solver.solution()}\n{text}" if count and self.gives_solutions else text)
            if statuses[count] > worst:
                worst = statuses[count]
        output.finish("".join(texts), worst, len(texts))

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        run = Run(model, self.options)
        with self.searching(run, output, partial(self.closing, entry, model)):
            if self.scheduler is None or model.rules.objective is not None:
                run.finish(keep=False)
            else:
                from puzzle_dsl.runs.parts import count_on_cluster

                count_on_cluster(run, entry, self.params, self.scheduler, output)

    @contextmanager
    def searching(self, run: Run, output: BatchOutput, ending: Ending) -> Iterator[None]:
        """Let the block search, and then print the ending, even after Ctrl-C or the time limit."""
        try:
            with suppress(OutOfTime), nullcontext() if self.is_one_of_many else showing_best(run):
                yield
        except KeyboardInterrupt:
            # A batch resumes with this puzzle, so a result that says nothing yet is left out.
            if not self.is_one_of_many or run.count > 1 or run.best is not None:
                output.write(ending(run.result(), "interrupted"))
            raise
        result = run.result()
        output.finish(ending(result, "out of time"), self.exit_status(result))

    def exit_status(self, result: Outcome) -> int:
        if self.expected is None or result.status == "unknown":
            return status.BY_RESULT[result.status]
        return status.ANSWERED if result.count == self.expected else status.REFUTED

    def closing(self, entry: Entry, model: Model | None, result: Outcome, stopped_by: str) -> str:
        """The line that follows any solutions, and the statistics; or the result as JSON."""
        if self.as_json:
            more = {} if model is None else legend(model)
            if self.expected is not None:
                more["expected"] = self.expected
            return json_line(entry, result_fields(result, self.gives_solutions) | more)
        line = closing_line(result, self.gives_solutions and self.options.limit == 1, stopped_by)
        if self.expected is not None and self.exit_status(result) == status.REFUTED:
            return f"{self.prefix(entry)}{line}, but expected {self.expected}\n"
        is_advised = self.is_read_by_a_person and not self.is_one_of_many
        if is_advised and result.status == "unsatisfiable":
            line = "no solution; 'puzzle-dsl diagnose' says which clues clash"
        return (line and f"{self.prefix(entry)}{line}\n") + self.stats_line(result.stats)


class Solve(CountSolutions):
    gives_solutions = True

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.options = self.options._replace(limit=None if arguments.all else arguments.limit or 1)
        if self.svg and (arguments.all or (self.options.limit or 0) > _MOST_DRAWN):
            advice = "say how many with --limit"
            raise PuzzleError(f"--svg draws up to {_MOST_DRAWN} solutions; {advice}")

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        run = Run(model, self.options)
        if self.svg:
            self._draw(self.svg, entry, run, output)
        elif self.as_json:
            self._print_json(entry, run, output)
        else:
            self._print_text(entry, run, output)

    def _print_text(self, entry: Entry, run: Run, output: BatchOutput) -> None:
        model, last = run.model, ""  # the last that is asked for goes out with the ending

        def ending(result: Outcome, stopped_by: str) -> str:
            text = last
            if run.unproved is not None:
                text = f"{self.heading(entry)}{draw_solution(model, run.unproved, self.style)}\n"
            return text + self.closing(entry, model, result, stopped_by)

        with self.searching(run, output, ending):
            for values in run.assignments():
                if entry.is_line:
                    text = solution_as_line(model, values) + "\n"
                else:
                    heading = self.heading(entry) if run.count == 1 else ""
                    space = "\n" if self.options.limit != 1 or self.is_one_of_many else ""
                    text = f"{heading}{draw_solution(model, values, self.style)}\n{space}"
                if run.count == self.options.limit:
                    last = text
                else:
                    output.write(text)

    def _print_json(self, entry: Entry, run: Run, output: BatchOutput) -> None:
        from puzzle_dsl.cli.json_stream import JsonStream

        model, stream = run.model, JsonStream(entry, output)

        def ending(result: Outcome, _stopped_by: str = "", **changes: object) -> str:
            if run.unproved is not None:
                stream.add(model.reported(run.unproved))
            return stream.ending(result_fields(result, True) | legend(model) | changes)

        try:
            with self.searching(run, output, ending):
                for values in run.assignments():
                    stream.add(model.reported(values))
        except Exception as error:
            if stream.has_begun:  # the error gets a line of its own, so this one must be whole
                output.write(ending(run.result(), message=str(error)))
            raise

    def _draw(self, path: str, entry: Entry, run: Run, output: BatchOutput) -> None:
        from puzzle_dsl.drawing.svg.page import answers_as_svg, gallery_of_answers

        model = run.model
        model.grid()  # a puzzle without one is refused before the work
        refuse_clashes([path], model.rules.used_files)

        def ending(result: Outcome, stopped_by: str) -> str:
            answers = [model.values_of(solution) for solution in result.solutions]
            as_svg = partial(answers_as_svg, model, answers)
            as_pages = gallery_of_answers(model, answers).pages
            if answers and (svg := write_drawing(path, as_svg, as_pages)):
                if result.optimal is False:
                    output.warn(summary(result, stopped_by))
                return svg
            shown = [] if self.as_json else zip(answers, result.solutions, strict=True)
            drawn = [draw_solution(model, each, self.style, named) + "\n" for each, named in shown]
            return "\n".join(drawn) + self.closing(entry, model, result, stopped_by)

        with self.searching(run, output, ending):
            run.finish(keep=True)
