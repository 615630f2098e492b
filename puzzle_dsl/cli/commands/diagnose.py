"""`diagnose`."""

from __future__ import annotations

from puzzle_dsl.analysis.diagnose import ClueAt, Diagnosis, diagnose
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.formats.draft import draft_of
from puzzle_dsl.formats.writers.text import draw_draft, draw_grid
from puzzle_dsl.model.clues import Given, RegionClue, Statement, UnmarkedEdge
from puzzle_dsl.model.errors import printable
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.words import plural


class Diagnose(ReportCommand[Diagnosis]):
    report_type = Diagnosis

    def fill(self, model: Model, report: Diagnosis) -> None:
        diagnose(model, self.options, report)

    def in_words(self, model: Model, report: Diagnosis) -> list[str]:
        if report.unique is None:
            return ["it is not known how many solutions there are"]
        if report.rules_impossible:
            return ["no solution: the rules alone are impossible, whatever the clues"]
        if len(report.solutions) > 1:
            return self._several(model, report)
        if not report.solutions:
            these = (
                "this clue cannot hold"
                if len(report.conflict) == 1
                else f"these {len(report.conflict)} clues cannot hold together"
            )
            return [f"no solution: {these}", *self._clues(model, report.conflict)]
        if not report.redundant:
            return ["one solution" + ", and every clue is needed" * report.complete]
        these = (
            "this clue"
            if len(report.redundant) == 1
            else f"any one of these {len(report.redundant)} clues"
        )
        return [
            f"one solution, which stays the only one without {these}",
            *self._clues(model, report.redundant),
        ]

    def _clues(self, model: Model, clues: list[ClueAt]) -> list[str]:
        """The picture with nothing but these, and then where each is written."""
        lines = [printable(f"{c.file}:{c.line}:{c.column}: {c.text}") for c in clues]
        grid, everything = model.rules.grid, model.all_clues()
        if grid is None:
            return lines
        chosen = [everything[clue.id] for clue in clues]
        draft = draft_of(model, chosen)
        for clue, located in zip(chosen, clues, strict=True):
            cells = [(row - 1, column - 1) for row, column in located.cells]
            if isinstance(clue, Given):
                draft.cells[cells[0]] = self.style.fit(model.grid_alphabet()).show(clue.value)
            elif isinstance(clue, UnmarkedEdge):
                draft.add_mark(cells[0], cells[1], "~")
            elif isinstance(clue, (RegionClue, Statement)):
                label = clue.label if isinstance(clue, RegionClue) else "+"
                draft.cells = dict.fromkeys(cells, label) | draft.cells
        return ["", draw_draft(draft, self.style), "", *lines]

    def _several(self, model: Model, report: Diagnosis) -> list[str]:
        shown = self.style.fit(model.grid_alphabet()).show

        count = len(report.differences) + len(report.other_differences)
        noun = "variable" if report.other_differences else "cell"
        lines = [f"several solutions: two of them differ in {plural(count, noun)}"]
        if report.differences:
            pairs = zip(*map(model.values_of, report.solutions), strict=True)
            texts = [shown(a) if a == b else f"{shown(a)}/{shown(b)}" for a, b in pairs]
            lines += ["", draw_grid(model, texts, self.style), ""]
        lines += [f"{name} is {one} or {other}" for name, one, other in report.other_differences]
        givens = [f"r{row}c{column} == {shown(value)}" for row, column, value in report.suggested]
        givens += [f"{name} == {value}" for name, value in report.other_suggested]
        return lines + [f"to make it unique, add {', '.join(givens)}"] * bool(givens)
