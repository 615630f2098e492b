"""A puzzle, and the questions that Python can ask it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, Unpack, cast, overload

import puzzle_dsl  # an annotation that goes through it imports its type only when it is resolved
from puzzle_dsl.api.labels import answer_as_data
from puzzle_dsl.api.options import (
    Backend,
    CrosscheckOptions,
    Level,
    PropagateOptions,
    SearchOptions,
    SolveOptions,
    as_options,
)
from puzzle_dsl.api.values import Params, Rows, params_as_text, plain
from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.file_access import CARRIED_FILES
from puzzle_dsl.dsl.syntax.text import tidy
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.globals.predicate import PythonStatement, forget_python, python_statements
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source
from puzzle_dsl.model.predicate import Holds, Predicate, Propagate
from puzzle_dsl.model.result import Result
from puzzle_dsl.model.shown import Shown

if TYPE_CHECKING:  # imported when used, to keep start-up short
    from puzzle_dsl.showing.answers import Showing

Answer = str | Solution | Rows | Result
"""An answer, which may have blanks: its text, values by name, a grid's rows, or a `Result`."""
_Added = tuple[list[str], Holds, Propagate | None]  # the arguments of `with_constraint`
_Records = TypeVar("_Records")
_Shown = TypeVar("_Shown", bound=Shown)


class Puzzle:
    """A compiled puzzle, as `load`, `loads` and `load_many` return it.

    The methods that search share their keywords: `backend`, `time_limit` in seconds, `seed`, and
    the options of single back ends.
    """

    name: str
    """The file that it was read from."""
    index: int
    """The puzzle's place in that file, from 1."""

    def __init__(self, entry: Entry, params: Params | None) -> None:
        self._params = params_as_text(params)
        self._model = entry.compile(self._params)
        # A later change of the working folder must not change what a copy is made from.
        self._entry = entry.anchored() if self._model.rules.used_files else entry
        self._model.recipe = self._entry, self._params
        self.name = entry.name
        self.index = entry.index
        self._records: dict[object, object] = {}

    @property
    def warnings(self) -> list[str]:
        """The warnings about the puzzle's text, and about what `convert` could not keep."""
        return self._model.warnings()

    @property
    def variables(self) -> Mapping[str, Sequence[int]]:
        """Each variable's values, ascending, by name and in declared order. A given has one.

        The values are a tuple, or a `range` or the like where there are thousands.
        """
        from puzzle_dsl.api.records import variables_in

        return self._kept(variables_in)

    @property
    def constraints(self) -> tuple[puzzle_dsl.ConstraintRecord, ...]:
        """What the rules require, and then what the clues do. The givens are in `variables`."""
        from puzzle_dsl.api.records import constraints_in

        return self._kept(constraints_in)

    @property
    def clues(self) -> tuple[puzzle_dsl.ClueRecord, ...]:
        """The givens, the puzzle's own constraints, and all else that its pictures hold."""
        from puzzle_dsl.api.records import clues_in

        return self._kept(clues_in)

    def _kept(self, make: Callable[[Model], _Records]) -> _Records:
        if make not in self._records:
            self._records[make] = make(self._model)
        return cast(_Records, self._records[make])

    def solve(
        self, backend: Backend = "native", *, limit: int | None = 1, **options: Unpack[SolveOptions]
    ) -> Result:
        """The first solution, or up to `limit` of them; all if it is None.

        With an objective they are the best ones. Ctrl-C then returns the best so far.
        """
        return self._search(as_options(options, backend=backend, limit=limit), keep=True)

    def count(self, limit: int | None = None, **options: Unpack[SearchOptions]) -> Result:
        """Count solutions, without keeping them. `limit=2` settles whether there is just one."""
        return self._search(as_options(options, limit=limit), keep=False)

    def estimate(self, **options: Unpack[SearchOptions]) -> puzzle_dsl.Estimate:
        """About how many solutions there are, with a 95% interval, within a few seconds."""
        from puzzle_dsl.questions.estimate import Estimate, estimate

        return estimate(model_of(self), as_options(options), Estimate())

    def _search(self, options: Options, keep: bool) -> Result:
        run = Run(model_of(self), options)
        try:
            result = Result(**vars(run.finish(keep)))
        except KeyboardInterrupt:
            if run.best is None or not keep:
                raise
            result = Result(**vars(run.result()))
            result.message = "interrupted"
        if not keep:
            result.solutions = []
        return self._shown(result, options.limit)

    def _shown(self, answer: _Shown, asked: int | None = None) -> _Shown:
        recipe = _recipe(self._model)
        # A result is shown without the user's functions, so it pickles even if they do not.
        answer._view = _View(
            recipe._replace(added=[]) if isinstance(answer, Result) else recipe, asked
        )
        return answer

    def solutions(
        self,
        backend: Backend = "native",
        *,
        limit: int | None = None,
        **options: Unpack[SolveOptions],
    ) -> Iterator[Solution]:
        """Each solution once, found when it is asked for. Raises OutOfTime at the time limit."""
        return self._each(as_options(options, backend=backend, limit=limit))

    def _each(self, options: Options) -> Iterator[Solution]:
        with closing(Run(model_of(self), options).assignments()) as found:
            yield from map(self._model.reported, found)

    def crosscheck(
        self, backends: Sequence[Backend] | None = None, **options: Unpack[CrosscheckOptions]
    ) -> puzzle_dsl.Crosscheck:
        """Compare the solutions of these back ends, or of all that are installed."""
        from puzzle_dsl.questions import crosscheck as analysis

        limit, seconds = analysis.DEFAULT_LIMIT, analysis.DEFAULT_SECONDS
        chosen = as_options(options, limit=limit, time_limit=seconds)
        names = analysis.chosen_backends(backends)
        return analysis.crosscheck(model_of(self), names, chosen, analysis.Crosscheck())

    def verify(
        self, answer: Answer | None = None, *, search: bool = True, **options: Unpack[SearchOptions]
    ) -> puzzle_dsl.Verdict:
        """Judge an answer, which may have blanks. To grade one, read the verdict's `solved`.

        With None, it judges what a saved game or a URL holds. `search=False` neither fills the
        blanks nor looks for the optimum. Raises `PuzzleError` if the answer cannot be read.
        """
        from puzzle_dsl.formats.answers.saved import own_answer
        from puzzle_dsl.questions.verify import verify

        values = own_answer(self._entry, self._model) if answer is None else self._read(answer)
        return verify(model_of(self), values, as_options(options), search)

    def _read(self, answer: object, is_progress: bool = False) -> dict[int, int]:
        from puzzle_dsl.formats.answers.reader import read_answer, read_data

        if isinstance(answer, str):
            return read_answer(self._model, Source("<answer>", tidy(answer)), is_progress)
        if isinstance(answer, Result) and answer.solution is None:
            raise PuzzleError("this result holds no solution")
        data = answer.solution if isinstance(answer, Result) else answer
        try:
            return read_data(self._model, answer_as_data(data, self._model.rules))
        except (RecursionError, ValueError):
            raise PuzzleError("this answer is nested too deep, or a number is too long") from None

    def propagate(
        self, propagation: Level = "gac", **options: Unpack[PropagateOptions]
    ) -> puzzle_dsl.Propagation:
        """The values that this level of propagation leaves, with no search."""
        from puzzle_dsl.questions.propagate import Propagation, propagate

        return propagate(
            model_of(self), as_options(options, propagation=propagation), Propagation()
        )

    def candidates(self, **options: Unpack[SearchOptions]) -> puzzle_dsl.Candidates:
        """The values that each cell takes in some solution."""
        from puzzle_dsl.questions.candidates import Candidates, candidates

        return self._shown(candidates(model_of(self), as_options(options), Candidates()))

    def diagnose(self, **options: Unpack[SearchOptions]) -> puzzle_dsl.Diagnosis:
        """The clues that clash, where two solutions differ, or the clues that can each go."""
        from puzzle_dsl.questions.diagnose import Diagnosis, diagnose

        return self._shown(diagnose(model_of(self), as_options(options), Diagnosis()))

    def explain(
        self, steps: int | None = None, **options: Unpack[SearchOptions]
    ) -> puzzle_dsl.Explanation:
        """A path that a person can follow, or its first steps."""
        from puzzle_dsl.explaining.explain import Explanation, explain

        steps = plain(steps)
        return self._shown(
            explain(model_of(self), as_options(options), steps, Explanation()), steps
        )

    def hint(
        self, answer: Answer | None = None, **options: Unpack[SearchOptions]
    ) -> puzzle_dsl.Hint:
        """The mistakes in an answer, or in a saved game's progress; or else the next step."""
        from puzzle_dsl.explaining.hint import Hint, hint
        from puzzle_dsl.formats.answers.saved import saved_entries

        model = model_of(self)
        if answer is None:
            entries = saved_entries(self._entry, model, is_progress=True) or {}
        else:
            entries = self._read(answer, is_progress=True)
        return self._shown(hint(model, entries, as_options(options), Hint()), len(entries))

    def svg(self, solution: Answer | None = None) -> str:
        """A picture of the puzzle, with a solution or part of one filled in. It is not checked."""
        from puzzle_dsl.showing.pictures import captioned, drawn

        values = {} if solution is None else self._read(solution)
        return captioned([drawn(self._model, {v: [value] for v, value in values.items()})], [])

    @overload
    def convert(  # type: ignore[overload-overlap]
        self,
        to: Literal["pdf", "png"],
        *,
        force: bool = False,
        paper: str = "a4",
        backend: Backend = "native",
        time_limit: float | None = None,
    ) -> bytes: ...

    @overload
    def convert(
        self,
        to: str,
        *,
        force: bool = False,
        paper: str = "a4",
        backend: Backend = "native",
        time_limit: float | None = None,
    ) -> str: ...

    def convert(
        self,
        to: str,
        *,
        force: bool = False,
        paper: str = "a4",
        backend: Backend = "native",
        time_limit: float | None = None,
    ) -> str | bytes:
        """The puzzle as `convert --to` writes it: bytes for "pdf" and "png", and else a text.

        With `force`, a format with an answer check is written even if the puzzle is not unique;
        `backend` and `time_limit` are for that search. What the format loses goes to `warnings`.
        """
        from puzzle_dsl.formats.convert import convert
        from puzzle_dsl.formats.read_back import difference

        check_options(chosen := as_options({}, backend=backend, time_limit=time_limit))
        if to == "puz" and self._params and difference(self._model, self._entry.compile({})):
            raise PuzzleError("a .puz file would not keep these params; write them in the file")
        return convert(model_of(self), to, chosen, force, paper)

    def with_rules(self, text: str) -> Puzzle:
        """A new puzzle, with these statements added. This one stays as it is."""
        from textwrap import dedent, indent

        from puzzle_dsl.drawing.text.puz import to_puz
        from puzzle_dsl.dsl.syntax.document import Document

        entry = self._entry
        own = entry.text if entry.format == "puz" and not entry.rules else to_puz(self._model)
        added = indent(dedent(tidy(text)), Document(own).margin)
        longer = entry._replace(text=f"{own}\n{added}", format="puz", rules="")
        try:
            return _restored(*_recipe(self._model)._replace(entry=longer))
        except PuzzleError as error:
            line = (error.line or 0) - entry.first_line - own.count("\n")
            if error.file != entry.name or line < 1:
                raise
            place = "<rules>", line, error.column
            raise PuzzleError(error.message, *place, error.excerpt, error.note) from None

    def with_constraint(
        self, variables: Iterable[str], holds: Holds, propagate: Propagate | None = None
    ) -> Puzzle:
        """A new puzzle, in which `holds(*values)` is true of these variables too.

        `propagate(domains)` gets a set of values for each of them, and returns the sets that are
        left. An empty one is a failure. `check_propagator` tests that it loses no solution.
        """
        from puzzle_dsl.backends.state import NamedVariables

        if isinstance(variables, str) or not isinstance(variables, Iterable):
            raise PuzzleError(f"variables are a list of names, not {variables!r:.40}")
        scope = list(map(NamedVariables(self._model).index, variables))
        if not scope or len(set(scope)) < len(scope):
            raise PuzzleError("a constraint needs one or more variables, and each only once")
        puzzle = Puzzle.__new__(Puzzle)
        vars(puzzle).update(vars(self), _records={})
        statement = PythonStatement(Predicate(holds, propagate), scope, self._model.rules)
        puzzle._model = self._model.with_statement(statement)
        return puzzle

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the text and the used files as they were, from which a copy is compiled anew."""
        return _restored, tuple(_recipe(self._model))

    def __repr__(self) -> str:
        return f"<Puzzle {self.index} of {self.name}>"

    def __str__(self) -> str:
        added, source = python_statements(self._model.rules), self._model.source
        bare = _restored(*_recipe(self._model)._replace(added=[])) if added else self
        lines = [f"# In Python: {statement.name(source)}" for statement in added]
        return "\n".join([bare.convert("puz").rstrip("\n"), *lines])

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except PuzzleError:
            return None


def entry_of(puzzle: Puzzle) -> Entry:
    """The text that the puzzle was compiled from, for the package's own use."""
    return puzzle._entry


def params_of(puzzle: Puzzle) -> dict[str, str]:
    return puzzle._params


def model_of(puzzle: Puzzle) -> Model:
    """The puzzle's model, ready for a new question; for the package's own use."""
    forget_python(puzzle._model.rules)
    return puzzle._model


def remade(model: Model) -> Puzzle:
    """The puzzle that the model is of, compiled anew."""
    return _restored(*_recipe(model))


class _Recipe(NamedTuple):
    """All that a puzzle is made from."""

    entry: Entry
    params: dict[str, str]
    used_files: dict[str, bytes]
    added: list[_Added]


def _recipe(model: Model) -> _Recipe:
    entry, params = cast(tuple[Entry, dict[str, str]], model.recipe)
    added = [
        (each.names, each.predicate.meaning, each.predicate.propagator)
        for each in python_statements(model.rules)
    ]
    return _Recipe(entry, params, model.rules.used_files, added)


class _View(NamedTuple):
    """An answer's way to show itself. It holds no model, so that it is light, and pickles."""

    recipe: _Recipe
    asked: int | None

    def _showing(self) -> Showing:
        from puzzle_dsl.showing.answers import Showing

        return Showing(_restored(*self.recipe)._model, self.recipe[0].is_line, self.asked)

    def text(self, answer: Any) -> str:
        return self._showing().text(answer)

    def svg(self, answer: Any) -> str:
        return self._showing().svg(answer)


def _restored(
    entry: Entry, params: dict[str, str], used_files: dict[str, bytes], added: Iterable[_Added] = ()
) -> Puzzle:
    token = CARRIED_FILES.set(used_files)
    try:
        puzzle = Puzzle(entry, params)
    finally:
        CARRIED_FILES.reset(token)
    for constraint in added:
        puzzle = puzzle.with_constraint(*constraint)
    return puzzle
