"""Any answer of the Python API, as the command line prints it and as a picture."""

from __future__ import annotations

from typing import NamedTuple

from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.explaining.explain import Explanation
from puzzle_dsl.explaining.hint import Hint
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.result import Result
from puzzle_dsl.questions.candidates import Candidates
from puzzle_dsl.questions.diagnose import Diagnosis
from puzzle_dsl.showing import pictures
from puzzle_dsl.showing.diagnosis import describe_diagnosis
from puzzle_dsl.showing.results import closing_line, solution_as_line
from puzzle_dsl.showing.texts import describe_candidates, describe_explanation, describe_hint

Answer = Result | Candidates | Diagnosis | Explanation | Hint

_MOST_DRAWN = 4  # solutions
_MOST_TOLD = 5  # steps


class Showing(NamedTuple):
    """The view of an answer: its puzzle, and what was asked."""

    model: Model
    is_line: bool
    asked: int | None  # the most solutions or steps; for a hint, how many entries it was given

    def text(self, answer: Answer) -> str:
        if isinstance(answer, Result):
            return self._result(answer)
        return "\n".join(self._lines(answer) + answer.caveats())

    def _lines(self, report: Candidates | Diagnosis | Explanation | Hint) -> list[str]:
        if isinstance(report, Candidates):
            return describe_candidates(self.model, report, Style())
        if isinstance(report, Diagnosis):
            return describe_diagnosis(self.model, report, Style())
        if isinstance(report, Explanation):
            return describe_explanation(report, self.asked)
        return describe_hint(self.model, report, bool(self.asked))

    def _closing(self, result: Result) -> list[str]:
        line = closing_line(result, self.asked == 1 and bool(result.solutions))
        return [line] if line else []

    def _result(self, result: Result) -> str:
        model = self.model
        space = "" if self.asked == 1 or result.optimal is False else "\n"
        drawings = [
            solution_as_line(model, model.values_of(each))
            if self.is_line
            else draw_solution(model, model.values_of(each), Style(), each) + space
            for each in result.solutions
        ]
        return "\n".join(drawings + self._closing(result))

    def _result_svg(self, result: Result) -> str:
        solutions = map(self.model.values_of, result.solutions[:_MOST_DRAWN])
        lines = self._closing(result)
        known = [{v: [value] for v, value in enumerate(values)} for values in solutions]
        if len(result.solutions) > _MOST_DRAWN:
            lines.append(f"these are the first {_MOST_DRAWN}")
        return pictures.captioned([pictures.drawn(self.model, x) for x in known or [{}]], lines)

    def svg(self, answer: Answer) -> str:
        model = self.model
        if isinstance(answer, Result):
            return self._result_svg(answer)
        lines = self._lines(answer)
        if isinstance(answer, Candidates):
            picture, lines = pictures.of_candidates(model, answer), lines[-1:]
        elif isinstance(answer, Diagnosis):
            picture = pictures.of_diagnosis(model, answer)
            remedy = lines[-1:] if answer.suggested or answer.other_suggested else []
            lines = lines[:1] + [clue.text for clue in answer.conflict] + remedy
        else:
            mistakes = answer.mistakes if isinstance(answer, Hint) else []
            picture = pictures.of_steps(model, answer.steps, mistakes)
            if len(lines) > _MOST_TOLD + 2:
                lines = [*lines[:_MOST_TOLD], "… print() gives every step", lines[-1]]
        return pictures.captioned([picture], lines + answer.caveats())
