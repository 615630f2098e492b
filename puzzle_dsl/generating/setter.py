"""New puzzles: a random solution, every clue that it could carry, and then as few as will do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, OutOfTime, PuzzleError
from puzzle_dsl.drawing.text.puz import to_puz, write_puz
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.explain import level_of
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EXTREME, GRADES, MEDIUM
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.generating.design import Design, Designer
from puzzle_dsl.generating.effort import SECOND, Effort, size_of
from puzzle_dsl.generating.erasing import erased
from puzzle_dsl.generating.symmetry import NEED_A_SQUARE, SYMMETRIES
from puzzle_dsl.generating.template import Template
from puzzle_dsl.generating.thinning import Thinning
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


@dataclass(frozen=True)
class NewPuzzle:
    """It has exactly one solution. If it is not `complete`, it may have clues to spare."""

    text: str
    grade: str | None
    complete: bool


def seed_or_any(seed: int | None) -> int:
    return Random().randrange(1_000_000) if seed is None else seed


class Setter:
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
        if symmetry in NEED_A_SQUARE and len(set(self.template.size or ())) > 1:
            raise PuzzleError(f"{symmetry} symmetry needs a square grid")
        self.level = GRADES.index(difficulty or GRADES[MEDIUM])
        self.is_exact = difficulty is not None
        self.symmetry, self.seed = symmetry, options.seed
        self.seconds = DEFAULT_SECONDS if options.time_limit is None else options.time_limit
        height, width = self.template.size or (1, 1)
        self._scale = max(1.0, height * width / 100) ** 2
        self._in_hand: tuple[Design, Thinning] | None = None
        self._nearest: NewPuzzle | None = None  # to the grade, of those that are finished
        self._seen: set[str] = set()

    def __reduce__(self) -> tuple[type[Setter], tuple[object, ...]]:
        """A worker process that is not forked reads the rules anew."""
        return Setter, self._request

    def puzzles(self, number: int, made: Iterator[NewPuzzle] | None = None) -> Iterator[NewPuzzle]:
        """No two are alike.

        `made` has what `puzzle` gives for each index, if others work that out.
        """
        for index in range(1, number + 1):
            puzzle = self.puzzle(index) if made is None else next(made)
            for repeat in range(1, _MOST_REPEATS + 1):
                if _without_comments(puzzle.text) not in self._seen:
                    break
                if repeat == _MOST_REPEATS:
                    raise GaveUp(self._failure("that differs from those so far"))
                puzzle = self.puzzle(index, repeat)
            self._seen.add(_without_comments(puzzle.text))
            yield puzzle

    def puzzle(self, index: int, repeat: int = 0) -> NewPuzzle:
        """It depends only on the seed and these numbers, unless the time runs out."""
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
        """After a time limit or Ctrl-C: the puzzle in hand, unless a grade was asked for."""
        nearest, in_hand, self._nearest, self._in_hand = self._nearest, self._in_hand, None, None
        if self.is_exact or (nearest is None and (in_hand is None or in_hand[1].kept is None)):
            return None
        if nearest is not None or in_hand is None:
            return nearest and replace(nearest, complete=False)
        draft = self._draft(in_hand[0], in_hand[1].kept or [])
        draft.comments = [
            "Partial: it has one solution, but no grade, and may have clues to spare."
        ]
        return (
            None
            if _lacks(self.template.compile(draft))
            else NewPuzzle(self._written(draft), None, False)
        )

    def _written(self, draft: Draft) -> str:
        return to_puz(self.template.compile(draft)) if draft.statements else write_puz(draft)

    def _failure(self, ending: str) -> str:
        wanted = f" {GRADES[self.level]}" if self.is_exact else ""
        return f"found no{' further' * bool(self._seen)}{wanted} puzzle with one solution {ending}"

    def _one(self, rng: Random, effort: Effort) -> NewPuzzle:
        """Unless a grade was asked for, the nearest will do after some work."""
        miss, lack = len(GRADES), ""
        for tries, drafts in enumerate(self._attempts(rng, effort), 1):
            for draft in drafts:
                # What is printed is read back, so that the checks do not rest on the selectors.
                model = self.template.compile(draft)
                lack = _lacks(model)
                level = None if lack else _level_of(model, effort)
                if level is not None and abs(level - self.level) < miss:
                    draft.comments.insert(0, f"Grade: {GRADES[level]}. Seed: {self.seed}.")
                    miss = abs(level - self.level)
                    self._nearest = NewPuzzle(self._written(draft), GRADES[level], True)
                if level is None or level >= self.level:
                    break
            is_tired = self._work_left(effort) <= 0 or tries >= _TRIES_FOR_THE_GRADE
            if self._nearest is not None and (miss == 0 or (is_tired and not self.is_exact)):
                return self._nearest
        why = lack or "these rules may have none at this size"
        raise GaveUp(self._failure(f"in {_MOST_ATTEMPTS} tries; {why}"))

    def _attempts(self, rng: Random, effort: Effort) -> Iterator[Iterator[Draft]]:
        """A kind that has no givens gets some as a last resort, if no layout is ever unique."""
        template, failures, lacking, lack = self.template, 0, 0, ""
        has_givens = template.has_givens()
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
                    if level == self.level or (
                        self._nearest is None and (may_give or not self.is_exact)
                    ):
                        design = designer.unique(first)
                        failures += design is None
                        may_give = may_give and (design is None or is_last_resort)
            if lacking > attempt >= _FAILURES_WITHOUT_GIVENS:
                raise GaveUp(f"cannot invent the clues of these rules: {lack}")
            is_wanted = level == self.level or not self.is_exact
            drafts = self._drafts(designer, design, level, effort) if design and is_wanted else []
            yield (each.but(comments=[_WITH_GIVENS] * is_last_resort) for each in drafts)

    def _near_the_grade(self, designer: Designer, design: Design) -> tuple[Design, int]:
        """With a level that it is within. With nothing to fall back on, the next one will do."""
        may_rise = not self.is_exact and self._nearest is None
        for level in range(self.level, min(EXTREME, self.level + 1 + may_rise)):
            design, share_open = designer.within(design, level, self._for(_FOR_A_GRADE))
            if not share_open:
                return design, level
            if share_open > _HOPELESS:
                break
        return design, EXTREME

    def _for(self, work: float) -> float:
        return work * self._scale * (_WHEN_ASKED_FOR if self.is_exact else 1)

    def _work_left(self, effort: Effort) -> float:
        """With a puzzle to fall back on, the search for a better one has a limit."""
        is_unbounded = self.is_exact or self._nearest is None
        height, width = self.template.size or (1, 1)
        share = min(1.0, height * width / 64) ** 2  # a tiny grid may have none of the grade
        return math.inf if is_unbounded else share * self._for(_FOR_A_BETTER_ONE) - effort.spent

    def _drafts(
        self, designer: Designer, design: Design, level: int, effort: Effort
    ) -> Iterator[Draft]:
        """If the first is too easy, a harder one may follow."""
        level = level if level == self.level else level_of(design.full, effort)
        yield self._thinned(design, level, designer.rng, effort)
        if level == self.level and not designer.layouts.is_fixed() and not designer.with_givens:
            harder = None
            with effort.at_most(min(self._work_left(effort), self._for(_FOR_A_GRADE))):
                harder = designer.beyond(design, level)
            if harder is not None:
                yield self._thinned(harder, level, designer.rng, effort)

    def _thinned(self, design: Design, level: int, rng: Random, effort: Effort) -> Draft:
        thinning = Thinning(self.template, design.full, level, effort)
        work = self._for(_FOR_THINNING)
        self._in_hand = design, thinning
        draft = self._draft(design, thinning.run(self.symmetry, rng, work))

        def will_do(model: Model) -> bool:
            effort.spend(5 * size_of(model))
            every = list(range(len(model.all_clues())))
            return _is_unique(model, effort) and (
                level == EXTREME or Finder(model, effort).level_needed(every, level) is not None
            )

        return erased(self.template, design, draft, will_do, rng, effort, work)

    def _draft(self, design: Design, kept: list[int]) -> Draft:
        clues = design.full.all_clues()
        return self.template.drawn(
            design.full, [clues[index] for index in kept], design.layout.calls
        )


def _without_comments(text: str) -> str:
    return text.partition("\n")[2]


def _lacks(model: Model) -> str:
    """Why this would not pass for a puzzle of its kind."""
    for notice in model.notices:
        if notice.is_of_idle_rules:
            return notice.text
    board = model.board()
    items = [item for own in (board, *board.layers.values()) for item in own.items()]
    clues = {*board.figures.values(), *[item.clue for item in items]} - {NO_CLUE}
    return "" if board.holes or clues else "the board stays empty"


def _is_unique(model: Model, deadline: Deadline) -> bool:
    return len(IncrementalSolver(model, [], 0, deadline).solutions([], [], 2)) == 1


def _level_of(model: Model, deadline: Deadline) -> int | None:
    """None if it is not unique."""
    return level_of(model, deadline) if _is_unique(model, deadline) else None
