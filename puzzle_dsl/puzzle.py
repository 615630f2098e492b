"""The Python API: load a puzzle, and ask it questions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.dsl.file_access import CARRIED_FILES
from puzzle_dsl.dsl.syntax.text import tidy
from puzzle_dsl.formats.convert import convert
from puzzle_dsl.formats.entries import Entry, ReadOptions, entries_in_file, entries_in_text
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source
from puzzle_dsl.model.result import Result

if TYPE_CHECKING:  # imported when used, to keep start-up short
    from puzzle_dsl.analysis.candidates import Candidates
    from puzzle_dsl.analysis.crosscheck import Crosscheck
    from puzzle_dsl.analysis.diagnose import Diagnosis
    from puzzle_dsl.analysis.explain import Explanation
    from puzzle_dsl.analysis.hint import Hint
    from puzzle_dsl.analysis.propagate import Propagation
    from puzzle_dsl.analysis.verify import Verdict

Params = Mapping[str, object]


class Puzzle:
    """Made by `load`, `loads` and `load_many`.

    The methods that search share their keywords: `backend`, `time_limit` in seconds, `seed`, and
    the options of single back ends.
    """

    def __init__(self, entry: Entry, params: Params | None) -> None:
        self._params = _as_text(params)
        self._model = entry.compile(self._params)
        # A later change of the working folder must not change what a copy is made from.
        self._entry = entry.anchored() if self._model.rules.used_files else entry
        self.name = entry.name
        self.index = entry.index

    @property
    def warnings(self) -> list[str]:
        return self._model.warnings()

    def solve(self, backend: str = "native", *, limit: int | None = 1, **options: Any) -> Result:
        """The first solution, or up to `limit` of them; all if it is None."""
        return Run(self._model, Options(backend, limit=limit, **options)).finish(keep=True)

    def count(self, limit: int | None = None, **options: Any) -> Result:
        """Count solutions, without keeping them. `limit=2` settles whether there is just one."""
        return Run(self._model, Options(limit=limit, **options)).finish(keep=False)

    def solutions(
        self, backend: str = "native", *, limit: int | None = None, **options: Any
    ) -> Iterator[Solution]:
        """Each solution once, found when it is asked for. Raises OutOfTime at the time limit."""
        with closing(
            Run(self._model, Options(backend, limit=limit, **options)).assignments()
        ) as found:
            yield from map(self._model.solution, found)

    def crosscheck(self, backends: Sequence[str] | None = None, **options: Any) -> Crosscheck:
        """Compare the solutions of these back ends, or of all that are installed."""
        from puzzle_dsl.analysis import crosscheck as analysis

        defaults: dict[str, Any] = {
            "limit": analysis.DEFAULT_LIMIT,
            "time_limit": analysis.DEFAULT_SECONDS,
        }
        names = analysis.chosen_backends(backends)
        return analysis.crosscheck(
            self._model, names, Options(**(defaults | options)), analysis.Crosscheck()
        )

    def verify(self, answer: str | Solution, **options: Any) -> Verdict:
        """Judge a solution, or an answer's text. Either may have blanks."""
        from puzzle_dsl.analysis.verify import verify
        from puzzle_dsl.formats.answer import read_answer

        return verify(self._model, read_answer(self._model, _as_source(answer)), Options(**options))

    def propagate(self, propagation: str = "gac", **options: Any) -> Propagation:
        """What this level of propagation leaves, with no search."""
        from puzzle_dsl.analysis.propagate import Propagation, propagate

        return propagate(self._model, Options(propagation=propagation, **options), Propagation())

    def candidates(self, **options: Any) -> Candidates:
        """The values that each cell takes in some solution."""
        from puzzle_dsl.analysis.candidates import Candidates, candidates

        return candidates(self._model, Options(**options), Candidates())

    def diagnose(self, **options: Any) -> Diagnosis:
        """The clues that clash, where two solutions differ, or the clues that can each go."""
        from puzzle_dsl.analysis.diagnose import Diagnosis, diagnose

        return diagnose(self._model, Options(**options), Diagnosis())

    def explain(self, steps: int | None = None, **options: Any) -> Explanation:
        """A path that a person can follow, or its first steps."""
        from puzzle_dsl.analysis.explain import Explanation, explain

        return explain(self._model, Options(**options), steps, Explanation())

    def hint(self, answer: str | Solution | None = None, **options: Any) -> Hint:
        """The mistakes in an answer, or in a saved game's progress; or else the next step."""
        from puzzle_dsl.analysis.hint import Hint, hint
        from puzzle_dsl.formats.answer import read_answer, saved_progress

        model = self._model
        source = saved_progress(self._entry, model) if answer is None else _as_source(answer)
        entries = {} if source is None else read_answer(model, source, is_progress=True)
        return hint(model, entries, Options(**options), Hint())

    def convert(self, to: str) -> str:
        """As "puz", "line", "puzzlink", "fpuzzles", "sudokupad", "svg", "dimacs" or "minizinc"."""
        return convert(self._model, to)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is compiled anew, from the text and from the used files as they were."""
        return _restored, (self._entry, self._params, self._model.rules.used_files)

    def __repr__(self) -> str:
        return f"<Puzzle {self.index} of {self.name}>"


def load(
    path: str | os.PathLike[str], params: Params | None = None, *, format: str = "", rules: str = ""
) -> Puzzle:
    """The one puzzle in a file. `params` sets what the file declares with `param`.

    `format` and `rules` override what the content suggests, as on the command line.
    """
    return _only(entries_in_file(os.fspath(path), ReadOptions(format, rules)), params)


def loads(text: str, params: Params | None = None, *, format: str = "", rules: str = "") -> Puzzle:
    """The one puzzle in a text. Its `use "FILE"` looks in the working folder."""
    return _only(entries_in_text(text, "<text>", "", ReadOptions(format, rules)), params)


def load_many(
    path: str | os.PathLike[str],
    params: Params | None = None,
    *,
    format: str = "",
    rules: str = "",
    on_error: Callable[[PuzzleError], object] | None = None,
) -> Iterator[Puzzle]:
    """A file's puzzles, read one at a time. With `on_error`, bad ones go there instead."""
    for found in _puzzles_or_errors(
        entries_in_file(os.fspath(path), ReadOptions(format, rules)), params
    ):
        if isinstance(found, Puzzle):
            yield found
        elif on_error is None:
            raise found
        else:
            on_error(found)


def _puzzles_or_errors(
    entries: Iterator[Entry], params: Params | None
) -> Iterator[Puzzle | PuzzleError]:
    try:
        for entry in entries:
            try:
                yield Puzzle(entry, params)
            except PuzzleError as error:
                yield error
    except PuzzleError as error:
        if error.line is None:  # not a fault in the text: the file cannot be read
            raise
        yield error


def generate(
    rules: str | os.PathLike[str],
    size: int | tuple[int, int] | None = None,
    params: Params | None = None,
    *,
    number: int = 1,
    seed: int | None = None,
    difficulty: str | None = None,
    symmetry: str = "none",
    time_limit: float | None = None,
) -> Iterator[Puzzle]:
    """New puzzles with one solution. Raises OutOfTime if the request cannot be met."""
    from puzzle_dsl.analysis.generate import Setter, seed_or_any

    shape = (size, size) if isinstance(size, int) else size
    options = Options(seed=seed_or_any(seed), time_limit=time_limit)
    setter = Setter(os.fspath(rules), shape, _as_text(params), difficulty, symmetry, options)
    for index, new in enumerate(setter.puzzles(number), 1):
        warning = "" if new.complete else "partial: time ran out, so it may have clues to spare"
        yield Puzzle(Entry("<generated>", "", index, 1, new.text, warning=warning), None)


def model_of(puzzle: Puzzle) -> Model:
    """For the package's own use."""
    return puzzle._model


def _as_source(answer: str | Solution) -> Source:
    import json

    return Source("<answer>", tidy(answer) if isinstance(answer, str) else json.dumps(answer))


def _as_text(params: Params | None) -> dict[str, str]:
    return {name: _expression(value) for name, value in params.items()} if params else {}


def _expression(value: object) -> str:
    """A text is an expression already."""
    if isinstance(value, bool) or value is None:
        return str(value).lower()
    if isinstance(value, (list, tuple, range, set, frozenset)):
        items = ", ".join(repr(i) if isinstance(i, str) else _expression(i) for i in value)
        return f"{{{items}}}" if isinstance(value, (set, frozenset)) else f"[{items}]"
    return str(value)


def _restored(entry: Entry, params: dict[str, str], used_files: dict[str, bytes]) -> Puzzle:
    token = CARRIED_FILES.set(used_files)
    try:
        return Puzzle(entry, params)
    finally:
        CARRIED_FILES.reset(token)


def _only(entries: Iterator[Entry], params: Params | None) -> Puzzle:
    puzzle = Puzzle(next(entries), params)
    for second in entries:
        message = "a second puzzle starts here; load_many reads a file of several"
        raise PuzzleError(message, second.name, second.first_line, 1)
    return puzzle
