"""What the page can ask about a puzzle's text."""

from __future__ import annotations

import os
from base64 import b64encode
from collections.abc import Callable
from dataclasses import asdict
from typing import TypeVar

from puzzle_dsl.api.plugins import with_named_constraints
from puzzle_dsl.api.puzzle import Puzzle, model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.plugins import as_bad_input
from puzzle_dsl.base.errors import PuzzleError, WrongSolution
from puzzle_dsl.drawing.svg.booklet import PAPERS
from puzzle_dsl.drawing.svg.page import answers_as_svg
from puzzle_dsl.dsl.file_access import FILE_ACCESS
from puzzle_dsl.formats.entries import Entry, entries_in_text
from puzzle_dsl.questions.crosscheck import chosen_backends
from puzzle_dsl.questions.trace import trace, trace_of_answer
from puzzle_dsl.showing.publishing import booklet, item_of
from puzzle_dsl.web.asked import Answer, Asked
from puzzle_dsl.web.authoring import EDITS, edited, new_text
from puzzle_dsl.web.drawing import drawing
from puzzle_dsl.web.helping import HELP, error_as_json
from puzzle_dsl.web.playing import give_hint, is_finished
from puzzle_dsl.web.standalone import to_html

T = TypeVar("T")

WITHOUT_A_PUZZLE = ("blank", "generate")
_MOST_COMPARED = 100
_MOST_COUNTED = 10_000
_SECONDS_TO_COUNT = 2.0


def answer(asked: Asked) -> Answer:
    """The answer to the page's question. A text that came in a URL may read no file."""
    has_files = asked.file is not None and "shared" not in asked.settings
    folder = os.path.dirname(os.path.abspath(asked.file or "")) if has_files else None
    FILE_ACCESS.restrict_to(folder)
    name = os.path.basename(asked.file or "puzzle.puz")
    about: Answer = {}
    try:
        if asked.question in WITHOUT_A_PUZZLE:
            return new_text(asked)
        if asked.question in HELP:
            return HELP[asked.question](asked, name, folder or "")
        entries = list(entries_in_text(asked.text, name, folder or ""))
        if asked.question in OF_ALL:
            return OF_ALL[asked.question](entries, asked)
        entry = entries[min(asked.index, len(entries)) - 1]
        about = {"puzzles": len(entries), "index": entry.index, "format": entry.format}
        if asked.question in EDITS:
            return about | edited(entry, entry.compile({}), asked)
        return about | QUESTIONS[asked.question](Puzzle(entry, None), asked)
    except WrongSolution as bug:
        return about | {"error": {"message": str(bug)}}
    except Exception as error:
        return about | {"error": error_as_json(as_bad_input(error), name)}


def _solve(puzzle: Puzzle, asked: Asked) -> Answer:
    result = puzzle.solve(limit=2, time_limit=asked.seconds)
    values = [model_of(puzzle).values_of(each) for each in result.solutions]
    return asdict(result) | {"unique": result.unique, "byVariable": values}


def _count(puzzle: Puzzle, asked: Asked) -> Answer:
    return asdict(puzzle.count(_MOST_COUNTED, time_limit=min(asked.seconds, _SECONDS_TO_COUNT)))


def _estimate(puzzle: Puzzle, asked: Asked) -> Answer:
    """The estimate as text, since the numbers may be too large for JavaScript."""
    report = puzzle.estimate(time_limit=min(asked.seconds, _SECONDS_TO_COUNT))
    return {"words": None if report.estimate is None else report.in_words()}


def _candidates(puzzle: Puzzle, asked: Asked) -> Answer:
    report, model = puzzle.candidates(time_limit=asked.seconds), model_of(puzzle)
    is_filled = report.status != "unsatisfiable" and (report.candidates or report.variables)
    values = model.values_of_parts(report.candidates, report.variables) if is_filled else []
    return asdict(report) | {"byVariable": values}


def _crosscheck(puzzle: Puzzle, asked: Asked) -> Answer:
    share = asked.seconds / len(chosen_backends(None))
    report = puzzle.crosscheck(limit=_MOST_COMPARED, time_limit=share)
    return asdict(report) | {"agree": report.agree}


def _trace(puzzle: Puzzle, asked: Asked) -> Answer:
    settings, options = asked.settings, Options(time_limit=asked.seconds)
    model = model_of(with_named_constraints(puzzle, settings.get("constraints", "")))
    if backend := settings.get("backend"):
        recorded = trace_of_answer(model, options._replace(backend=backend))
    else:
        chosen = {name: settings.get(name) for name in ("propagation", "var_order", "value_order")}
        options = options._replace(**chosen)  # type: ignore[arg-type]
        recorded = trace(model, options, settings.get("search") == "true")
    return vars(recorded) | {"hasObjective": model.rules.objective is not None}


def _of_each(entries: list[Entry], make: Callable[[Entry], T]) -> list[T]:
    made = []
    for entry in entries:
        try:
            made.append(make(entry))
        except PuzzleError as error:
            raise PuzzleError(f"puzzle {entry.index}: {error.message.partition(';')[0]}") from None
    return made


def _puz_of_all(entries: list[Entry], _: Asked) -> Answer:
    texts = _of_each(entries, lambda entry: Puzzle(entry, None).convert("puz"))
    return {"text": "---\n".join(texts)}


def _book(entries: list[Entry], asked: Asked) -> Answer:
    options = Options(time_limit=asked.seconds)
    items = _of_each(entries, lambda entry: item_of(entry.compile({}), options, False))
    paper = asked.settings.get("paper", "a4")
    return {"base64": b64encode(booklet(items, paper=paper if paper in PAPERS else "a4")).decode()}


def _export(puzzle: Puzzle, asked: Asked) -> Answer:
    to = asked.settings.get("to", "puz")
    if to == "html":
        return {"text": to_html(model_of(puzzle), Options(time_limit=asked.seconds), False)}
    notices = model_of(puzzle).notices
    known, text = len(notices), puzzle.convert(to)
    return {"text": text, "losses": [notice.text for notice in notices[known:]]}


def _draw_answer(puzzle: Puzzle, asked: Asked) -> Answer:
    result, model = puzzle.solve(time_limit=asked.seconds), model_of(puzzle)
    if result.solution is None:
        raise PuzzleError("no solution was found, so there is none to draw")
    return {"text": answers_as_svg(model, [model.values_of(result.solution)])}


QUESTIONS: dict[str, Callable[[Puzzle, Asked], Answer]] = {
    "draw": lambda puzzle, _: drawing(model_of(puzzle)),
    "count": _count,
    "estimate": _estimate,
    "solve": _solve,
    "diagnose": lambda puzzle, asked: asdict(puzzle.diagnose(time_limit=asked.seconds)),
    "candidates": _candidates,
    "explain": lambda puzzle, asked: asdict(puzzle.explain(time_limit=asked.seconds)),
    "crosscheck": _crosscheck,
    "trace": _trace,
    "puz": lambda puzzle, _: {"text": puzzle.convert("puz")},
    "answer": _draw_answer,
    "export": _export,
    "check": lambda puzzle, asked: give_hint(model_of(puzzle), asked),
    "hint": lambda puzzle, asked: give_hint(model_of(puzzle), asked),
    "finished": lambda puzzle, asked: is_finished(model_of(puzzle), asked),
}
OF_ALL = {"book": _book, "puz-of-all": _puz_of_all}
KNOWN = (*QUESTIONS, *WITHOUT_A_PUZZLE, *EDITS, *HELP, *OF_ALL)
