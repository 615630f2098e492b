"""New puzzles: a random solution, every clue that it could carry, and then as few as will do."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, OutOfTime, PuzzleError
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.text.puz import to_puz, write_puz
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, EXPERT, EXTREME, GRADES
from puzzle_dsl.generating.design import Design, Designer
from puzzle_dsl.generating.symmetry import NEED_A_SQUARE, SYMMETRIES
from puzzle_dsl.generating.template import Template
from puzzle_dsl.generating.thinning import Thinning
from puzzle_dsl.model.model import Model

DEFAULT_SECONDS = 30.0
_MOST_ATTEMPTS = 1000
_FAILURES_WITHOUT_GIVENS = 12
_SHARE_WITHOUT_GIVENS = 0.85  # of the time limit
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
        if difficulty not in (None, *GRADES):
            raise PuzzleError(f"the difficulty must be one of {', '.join(GRADES)}")
        if symmetry not in SYMMETRIES:
            raise PuzzleError(f"the symmetry must be one of {', '.join(SYMMETRIES)}")
        self.template = Template(rules, size, params)
        if symmetry in NEED_A_SQUARE and len(set(self.template.size or ())) > 1:
            raise PuzzleError(f"{symmetry} symmetry needs a square grid")
        self.level = None if difficulty is None else GRADES.index(difficulty)
        self.symmetry, self.seed = symmetry, options.seed
        self.seconds = DEFAULT_SECONDS if options.time_limit is None else options.time_limit
        self._in_hand: tuple[Design, Thinning] | None = None
        self._seen: set[str] = set()

    def puzzles(self, number: int) -> Iterator[NewPuzzle]:
        for index in range(1, number + 1):
            try:
                with Deadline(self.seconds).in_force() as deadline:
                    puzzle = self._one(Random(f"{self.seed} {index}"), deadline)
                yield puzzle
            except PuzzleError as error:
                raise self.template.placed(error) from None
            except GaveUp:
                raise
            except OutOfTime:
                unfinished = self.unfinished()
                if unfinished is None:
                    raise GaveUp(self._failure(f"in {self.seconds:g} s; allow more time")) from None
                yield unfinished

    def unfinished(self) -> NewPuzzle | None:
        """After a time limit or Ctrl-C: the puzzle in hand, unless a grade was asked for."""
        if self._in_hand is None or self._in_hand[1].kept is None or self.level is not None:
            return None
        draft, self._in_hand = self._draft(self._in_hand[0], self._in_hand[1].kept), None
        draft.comments = [
            "Partial: it has one solution, but no grade, and may have clues to spare."
        ]
        is_whole = not _lacks(self.template.compile(draft))
        return NewPuzzle(self._written(draft), None, False) if is_whole else None

    def _written(self, draft: Draft) -> str:
        return to_puz(self.template.compile(draft)) if draft.statements else write_puz(draft)

    def _failure(self, ending: str) -> str:
        wanted = "" if self.level is None else f" {GRADES[self.level]}"
        return f"found no{' further' * bool(self._seen)}{wanted} puzzle with one solution {ending}"

    def _one(self, rng: Random, deadline: Deadline) -> NewPuzzle:
        lack = ""
        for design, remark in self._designs(rng, deadline):
            thinning = Thinning(design.full, self.level, deadline)
            self._in_hand = design, thinning
            kept = thinning.run(self.symmetry, rng)
            draft = None if kept is None else self._draft(design, kept)
            if draft is not None and self.level != EASY and not self.template.is_of_numbers:
                draft = self._without_spare_totals(draft, rng, deadline)
            if draft is not None and (text := write_puz(draft)) not in self._seen:
                # What is printed is read back, so that the checks do not rest on the selectors.
                model = self.template.compile(draft)
                lack = _lacks(model)
                level = None if lack else _level_of(model, deadline)
                if level is not None and self.level in (None, level):
                    self._seen.add(text)
                    self._in_hand = None
                    draft.comments = [f"Grade: {GRADES[level]}. Seed: {self.seed}.", *remark]
                    return NewPuzzle(self._written(draft), GRADES[level], True)
            self._in_hand = None
        why = lack or "these rules may have none at this size"
        raise GaveUp(self._failure(f"in {_MOST_ATTEMPTS} tries; {why}"))

    def _designs(self, rng: Random, deadline: Deadline) -> Iterator[tuple[Design, list[str]]]:
        """Each with any remark on it. A kind that has no givens gets some as a last resort."""
        template, failures, lacking, lack = self.template, 0, 0, ""
        has_givens = template.has_givens()
        # Margins alone may say too little, as with few letters in Easy as ABC.
        may_give = template.is_of_numbers or bool(template.clue_rules.margins)
        patience = Deadline(self.seconds * (_SHARE_WITHOUT_GIVENS if may_give else 1))
        for attempt in range(_MOST_ATTEMPTS):
            deadline.check()
            is_stuck = failures >= _FAILURES_WITHOUT_GIVENS or not patience.remaining()
            is_last_resort = is_stuck and may_give and not has_givens
            with_givens = has_givens or is_last_resort
            designer = Designer(template, attempt, rng, deadline if with_givens else patience)
            design = None
            with suppress(OutOfTime):
                first = designer.first(with_givens)
                lack = _lacks(first.full) if first else ""
                lacking += bool(lack)
                if first is not None and not lack:
                    design = first if with_givens else designer.settled(first)
                    failures += design is None
            if lacking > attempt >= _FAILURES_WITHOUT_GIVENS:
                raise GaveUp(f"cannot invent the clues of these rules: {lack}")
            if design is not None:
                yield design, [_WITH_GIVENS] * is_last_resort

    def _draft(self, design: Design, kept: list[int]) -> Draft:
        clues = design.full.all_clues()
        return self.template.drawn(design.full, [clues[index] for index in kept], design.lines)

    def _without_spare_totals(self, draft: Draft, rng: Random, deadline: Deadline) -> Draft:
        """Among shading and lines, a region may go without its number."""
        hardest = EXTREME if self.level is None else self.level
        for name, regions in draft.regions.items():
            numbered = [at for at, (_, number) in enumerate(regions) if number]
            for at in rng.sample(numbered, len(numbered)):
                own = [(c, "" if i == at else n) for i, (c, n) in enumerate(draft.regions[name])]
                fewer = draft.but(regions=draft.regions | {name: own})
                with suppress(PuzzleError):  # these rules need the number
                    model = self.template.compile(fewer)
                    if _is_unique(model, deadline) and _is_within(model, hardest, deadline):
                        draft = fewer
        return draft


def _lacks(model: Model) -> str:
    """Why this would not pass for a puzzle of its kind."""
    for notice in model.notices:
        if notice.is_of_idle_rules:
            return notice.text
    grid = model.rules.grid
    has_holes = grid is not None and len(grid.positions()) < grid.height * grid.width
    return "" if has_holes or any(map(model.drawn, model.all_clues())) else "the board stays empty"


def _is_unique(model: Model, deadline: Deadline) -> bool:
    return len(IncrementalSolver(model, [], 0, deadline).solutions([], [], 2)) == 1


def _is_within(model: Model, hardest: int, deadline: Deadline) -> bool:
    every = list(range(len(model.all_clues())))
    return hardest == EXTREME or Finder(model, deadline).level_needed(every, hardest) is not None


def _level_of(model: Model, deadline: Deadline) -> int | None:
    """As `explain` grades it, but without the steps of an extreme one. None if it is not unique."""
    if not _is_unique(model, deadline):
        return None
    finder = Finder(model, deadline)
    level = finder.level_needed(list(range(len(model.all_clues()))), EXPERT)
    return EXTREME if level is None or not all(finder.structure.full) else level
