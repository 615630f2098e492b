"""`crosscheck`: several back ends' solutions, compared."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from puzzle_dsl.backends.interface import BACKENDS, check_options, for_backend
from puzzle_dsl.base.errors import printable
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line, result_fields
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.crosscheck import (
    DEFAULT_LIMIT,
    DEFAULT_SECONDS,
    Crosscheck,
    chosen_backends,
    crosscheck,
)
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput
from puzzle_dsl.showing.results import summary

_CUT_SHORT = " The limit stopped them, so the whole sets were not compared."
_EXIT_STATUS = {True: status.ANSWERED, False: status.UNTRUSTED, None: status.UNANSWERED}


class CompareBackends(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        seconds = DEFAULT_SECONDS if arguments.time_limit is None else arguments.time_limit
        limit = arguments.limit or DEFAULT_LIMIT
        self.options = self.options._replace(limit=limit, time_limit=seconds)
        self.backends = chosen_backends(arguments.backends)
        self.has_own_backend = any(name not in BACKENDS for name in self.backends)
        for name in self.backends:
            check_options(for_backend(self.options, name))

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        report = Crosscheck()
        try:
            crosscheck(model, self.backends, self.options, report)
        except KeyboardInterrupt:
            if not self.is_one_of_many:
                output.write(self._show(entry, model, report, "interrupted"))
            raise
        output.finish(self._show(entry, model, report, "out of time"), _EXIT_STATUS[report.agree])

    def _show(self, entry: Entry, model: Model, report: Crosscheck, stopped_by: str) -> str:
        if self.as_json:
            fields = {
                "status": report.status,
                "agree": report.agree,
                "backends": {name: result_fields(r, False) for name, r in report.backends.items()},
                "disagreements": [asdict(each) for each in report.disagreements],
                "unchecked": report.unchecked,
            }
            return json_line(entry, fields)
        rows = [("back end", "answer", "seconds")] + [
            (name, result.message or summary(result, stopped_by), f"{result.stats['seconds']:.4f}")
            for name, result in report.backends.items()
        ]
        widths = [max(len(row[column]) for row in rows) for column in range(3)]
        lines = [f"{a:{widths[0]}}  {b:{widths[1]}}  {c:>{widths[2]}}" for a, b, c in rows]
        if self.shows_stats:
            lines += [self.stats_line(result.stats).rstrip() for result in report.backends.values()]
        lines += ["", self._verdict(report)]
        if report.agree and report.unchecked:
            names = printable(", ".join(report.unchecked))
            lines.append(f"They all rely on the propagator for {names}; try check_propagator.")
        for each in report.disagreements:
            if each.solution is None:
                lines.append(each.text)
            else:
                values = model.values_of(each.solution)
                lines += [f"{each.text}:", draw_solution(model, values, self.style, {})]
        return self.block(entry, lines)

    def _verdict(self, report: Crosscheck) -> str:
        finished = report.finished
        unfinished = ", ".join(str(name) for name in self.backends if name not in finished)
        if report.agree is False:
            return "The back ends DISAGREE."
        left_out = f" Did not finish: {unfinished}." if unfinished else ""
        if report.agree:
            result = report.backends[finished[0]]
            cut = "" if result.complete else _CUT_SHORT
            return f"{', '.join(finished)} agree: {summary(result)}.{cut}{left_out}"
        advice = ' For more back ends, run: pip install ".[all]"' if len(self.backends) < 2 else ""
        return f"Could not tell: it takes two back ends that finish.{left_out}{advice}"
