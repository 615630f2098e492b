"""New puzzles: a random solution, every clue that it could carry, and then as few as will do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, OutOfTime, PuzzleError
from puzzle_dsl.drawing.text.puz import PuzFile, to_puz, write_puz
from puzzle_dsl.explaining.explain import level_of
from puzzle_dsl.explaining.pencil import EXTREME, GRADES, MEDIUM
from puzzle_dsl.generating.design import Design, Designer
from puzzle_dsl.generating.effort import SECOND, Effort
from puzzle_dsl.generating.symmetry import NEED_A_SQUARE, SYMMETRIES
from puzzle_dsl.generating.template import Template
from puzzle_dsl.generating.thinning import Thinning, is_unique
from puzzle_dsl.model.board import NO_CLUE
from puzzle_dsl.model.model import Model

DEFAULT_SECONDS = 30.0
_MOST_ATTEMPTS = 1000
_MOST_REPEATS = 30
_FAILURES_WITHOUT_GIVENS = 4
_TRIES_FOR_THE_GRADE = 15
_HOPELESS = 0.5  # of the variables, left open
# Work, for a grid of 100 cells.
_FOR_A_BETTER_ONE = 3 * SECOND
_FOR_A_GRADE = 2 * SECOND
_FOR_THINNING = 2.5 * SECOND
_WHEN_ASKED_FOR = 4  # times as much
_WITH_GIVENS = "Some cells are given, as no layout was found that its other clues settle."
_PARTIAL = "Partial: it has one solution, but no grade, and may have clues to spare."


@dataclass(frozen=True)
class NewPuzzle:
    """A puzzle with exactly one solution. Unless `complete`, it may have clues to spare."""

    text: str
    grade: str | None
    complete: bool


def seed_or_any(seed: int | None) -> int:
    return Random().randrange(1_000_000) if seed is None else seed


class Setter:
    """Makes the puzzles of one request."""

    def __init__(
        self,
        rules: str,
        size: tuple[int, int] | None,
        params: dict[str, str],
        difficulty: str | None,
        symmetry: str,
        options: Options,
    ) -> None:
        check_options(options)
        self._request = rules, size, params, difficulty, symmetry, options
        if difficulty not in (None, *GRADES):
            raise PuzzleError(f"the difficulty must be one of {', '.join(GRADES)}")
        if symmetry not in SYMMETRIES:
            raise PuzzleError(f"the symmetry must be one of {', '.join(SYMMETRIES)}")
        self.template = Template(rules, size, params)
        height, width = self.template.size
        if symmetry in NEED_A_SQUARE and height != width:
            raise PuzzleError(f"{symmetry} symmetry needs a square grid")
        self.level = GRADES.index(difficulty or GRADES[MEDIUM])
        self.is_exact = difficulty is not None
        self.symmetry, self.seed = symmetry, options.seed
        self.seconds = DEFAULT_SECONDS if options.time_limit is None else options.time_limit
        self._scale = max(1.0, height * width / 100) ** 2
        self._smallness = min(1.0, height * width / 64) ** 2  # a tiny grid may lack the grade
        self._in_hand: Thinning | None = None
        self._nearest: NewPuzzle | None = None  # to the grade, of those that are finished
        self._seen: set[str] = set()

    def __reduce__(self) -> tuple[type[Setter], tuple[object, ...]]:
        """Pickle only the request: a worker process that is not forked reads the rules anew."""
        return Setter, self._request

    def puzzles(self, number: int, made: Iterator[NewPuzzle] | None = None) -> Iterator[NewPuzzle]:
        """Yield different puzzles. `made` has each index's `puzzle`, if others work it out."""
        for index in range(1, number + 1):
            puzzle = self.puzzle(index) if made is None else next(made)
            for repeat in range(1, _MOST_REPEATS + 1):
                if _without_grade(puzzle.text) not in self._seen:
                    break
                if repeat == _MOST_REPEATS:
                    raise GaveUp(self._failure("that differs from those so far"))
                puzzle = self.puzzle(index, repeat)
            self._seen.add(_without_grade(puzzle.text))
            yield puzzle

    def puzzle(self, index: int, repeat: int = 0) -> NewPuzzle:
        """The puzzle that follows from the seed and these numbers, unless the time runs out."""
        self._in_hand = self._nearest = None
        try:
            with Deadline(self.seconds).in_force() as deadline:
                puzzle = self._one(Random(f"{self.seed} {index} {repeat}"), Effort(deadline))
        except PuzzleError as error:
            raise self.template.placed(error) from None
        except GaveUp:
            raise
        except OutOfTime:
            unfinished = self.unfinished()
            if unfinished is None:
                raise GaveUp(self._failure(f"in {self.seconds:g} s; allow more time")) from None
            return unfinished
        self._in_hand = self._nearest = None
        return puzzle

    def unfinished(self) -> NewPuzzle | None:
        """The puzzle in hand after a time limit or Ctrl-C, unless a grade was asked for."""
        nearest, in_hand, self._nearest, self._in_hand = self._nearest, self._in_hand, None, None
        if self.is_exact:
            return None
        if nearest is not None:
            return replace(nearest, complete=False)
        if in_hand is None or in_hand.kept is None:
            return None
        file = in_hand.file(in_hand.kept)
        file.comments, model = [_PARTIAL], self.template.compile(file)
        return None if _lacks(model) else NewPuzzle(self._written(file), None, False)

    def _written(self, file: PuzFile) -> str:
        return to_puz(self.template.compile(file)) if file.statements else write_puz(file)

    def _failure(self, ending: str) -> str:
        further = " further" if self._seen else ""
        grade = f" {GRADES[self.level]}" if self.is_exact else ""
        return f"found no{further}{grade} puzzle with one solution {ending}"

    def _one(self, rng: Random, effort: Effort) -> NewPuzzle:
        """A puzzle of the grade. Unless that was asked for, the nearest will do after some work."""
        miss, lack = len(GRADES), ""
        for tries, files in enumerate(self._attempts(rng, effort), 1):
            for file in files:
                # What is printed is read back, so that the checks do not rest on the selectors.
                model = self.template.compile(file)
                lack = _lacks(model)
                level = level_of(model, effort) if not lack and is_unique(model, effort) else None
                if level is not None and abs(level - self.level) < miss:
                    file.comments.insert(0, f"Grade: {GRADES[level]}. Seed: {self.seed}.")
                    miss = abs(level - self.level)
                    self._nearest = NewPuzzle(self._written(file), GRADES[level], True)
                if level is None or level >= self.level:
                    break
            is_tired = self._work_left(effort) <= 0 or tries >= _TRIES_FOR_THE_GRADE
            if self._nearest is not None and (miss == 0 or (is_tired and not self.is_exact)):
                return self._nearest
        why = lack or "these rules may have none at this size"
        raise GaveUp(self._failure(f"in {_MOST_ATTEMPTS} tries; {why}"))

    def _attempts(self, rng: Random, effort: Effort) -> Iterator[Iterator[PuzFile]]:
        """Each attempt's puzzles. If no layout is ever unique, givens are a last resort."""
        template, failures, lacking, lack = self.template, 0, 0, ""
        has_givens = template.has_givens
        may_give = template.has_cell_values and not has_givens and not template.advises("givens")
        for attempt in range(_MOST_ATTEMPTS):
            is_last_resort = may_give and failures >= _FAILURES_WITHOUT_GIVENS
            designer = Designer(template, attempt, has_givens or is_last_resort, rng, effort)
            design, level = None, EXTREME
            with effort.at_most(self._work_left(effort)):
                first = designer.first()
                lack = _lacks(first.full) if first else ""
                lacking += bool(lack)
                if first is not None and not lack:
                    first, level = self._near_the_grade(designer, first)
                    needs_any = self._nearest is None and (may_give or not self.is_exact)
                    if level == self.level or needs_any:
                        design = designer.unique(first)
                        failures += design is None
                        may_give = may_give and (design is None or is_last_resort)
            if lacking > attempt >= _FAILURES_WITHOUT_GIVENS:
                raise GaveUp(f"cannot invent the clues of these rules: {lack}")
            if design is not None and (level == self.level or not self.is_exact):
                yield self._files(designer, design, level)
            else:
                yield iter([])

    def _near_the_grade(self, designer: Designer, design: Design) -> tuple[Design, int]:
        """The design within a level, and that level. With no fallback, the next up will do."""
        levels = 2 if not self.is_exact and self._nearest is None else 1
        for level in range(self.level, min(EXTREME, self.level + levels)):
            design, share_open = designer.within(design, level, self._for(_FOR_A_GRADE))
            if not share_open:
                return design, level
            if share_open > _HOPELESS:
                break
        return design, EXTREME

    def _for(self, work: float) -> float:
        return work * self._scale * (_WHEN_ASKED_FOR if self.is_exact else 1)

    def _work_left(self, effort: Effort) -> float:
        """The work that a better puzzle is worth, which is bounded once there is a fallback."""
        if self.is_exact or self._nearest is None:
            return math.inf
        return self._smallness * self._for(_FOR_A_BETTER_ONE) - effort.spent

    def _files(self, designer: Designer, design: Design, level: int) -> Iterator[PuzFile]:
        """The design, thinned; and then, in case that is too easy, a harder one."""
        effort, harder = designer.effort, None
        level = level if level == self.level else level_of(design.full, effort)
        yield self._thinned(designer, design, level)
        if level == self.level and not designer.has_one_layout and not designer.with_givens:
            with effort.at_most(min(self._work_left(effort), self._for(_FOR_A_GRADE))):
                harder = designer.beyond(design, level)
        if harder is not None:
            yield self._thinned(designer, harder, level)

    def _thinned(self, designer: Designer, design: Design, level: int) -> PuzFile:
        self._in_hand = Thinning(self.template, design, level, designer.effort)
        file = self._in_hand.run(self.symmetry, designer.rng, self._for(_FOR_THINNING))
        if designer.with_givens and not self.template.has_givens:
            file.comments.append(_WITH_GIVENS)
        return file


def _without_grade(text: str) -> str:
    return text.partition("\n")[2]


def _lacks(model: Model) -> str:
    """Why the model would not pass for a puzzle of its kind, or ""."""
    for notice in model.notices:
        if notice.is_of_idle_rules:
            return notice.text
    board = model.board()
    items = [item for own in (board, *board.layers.values()) for item in own.items()]
    clues = {*board.figures.values(), *[item.clue for item in items]} - {NO_CLUE}
    return "" if board.holes or clues else "the board stays empty"
