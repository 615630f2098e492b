"""`propagate`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from puzzle_dsl.analysis.propagate import Propagation, propagate
from puzzle_dsl.backends.interface import check_options
from puzzle_dsl.cli.question import Question, json_line
from puzzle_dsl.dsl.fault import plural
from puzzle_dsl.formats.drawing import draw_grid
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.domain import domain_of, interval
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.batch import Output


class Propagate(Question):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        report = Propagation()
        try:
            propagate(model, self.options, report)
        except KeyboardInterrupt:
            if not self.is_one_of_many:
                output.write(self._show(entry, model, report))
            raise
        exit_status = status.REFUTED if report.status == "unsatisfiable" else status.ANSWERED
        output.finish(
            self._show(entry, model, report), exit_status if report.complete else status.UNANSWERED
        )

    def _show(self, entry: Entry, model: Model, report: Propagation) -> str:
        if self.as_json:
            return json_line(entry, vars(report))
        time = f"{report.stats['seconds'] * 1000:.2f} ms"
        if report.status == "unsatisfiable":
            words = f"no solution: propagation shows it in {time}"
            return f"{self.prefix(entry)}{words}\n{self.stats_line(report.stats)}"
        assigned = plural(report.assigned, "variable" if report.candidates is None else "cell")
        lines = [
            *self._candidates(model, report),
            f"{plural(report.removed, 'value')} removed, {assigned} assigned, "
            f"{report.percent:g}% complete, {time}"
            + ("" if report.complete else " (stopped early)"),
        ]
        space = "\n" if self.is_one_of_many else ""
        return self.heading(entry) + "\n".join(lines) + "\n" + self.stats_line(report.stats) + space

    def _candidates(self, model: Model, report: Propagation) -> list[str]:
        grid = model.rules.grid
        if report.candidates is None and not report.variables:
            return []
        left: list[Any] = model.values_of({"grid": report.candidates, **report.variables})
        sets = [
            str(domain_of(each) if isinstance(each, list) else interval(each["low"], each["high"]))
            for each in left
        ]
        lines, cell_count = [], 0
        if grid is not None:
            cell_count = len(grid.positions())
            is_digits = grid.domain.low >= 0 and grid.domain.high <= 9
            marks = [
                ("" if is_digits else ",").join(map(str, each))
                if isinstance(each, list)
                else sets[i]
                for i, each in enumerate(left[:cell_count])
            ]
            lines.append(draw_grid(model, marks, self.style))
        for variable in range(cell_count, len(left)):
            is_fixed = isinstance(left[variable], list) and len(left[variable]) == 1
            shown = f"= {left[variable][0]}" if is_fixed else f"in {sets[variable]}"
            lines.append(f"{model.rules.names[variable]} {shown}")
        return lines
