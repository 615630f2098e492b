"""New puzzles: a random solution, every clue that it could carry, and then as few as will do."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from puzzle_dsl.analysis.setting.proposals import Proposals
from puzzle_dsl.analysis.setting.shapes import random_holes, random_regions
from puzzle_dsl.analysis.setting.symmetry import NEED_A_SQUARE, SYMMETRIES, orbits
from puzzle_dsl.analysis.setting.template import Template
from puzzle_dsl.analysis.steps.finder import Finder
from puzzle_dsl.analysis.steps.pencil import EXPERT, EXTREME, GRADES
from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.backends.native.incremental import IncrementalSolver
from puzzle_dsl.dsl.clue_rules import RUNS
from puzzle_dsl.dsl.clue_tester import ClueTester
from puzzle_dsl.formats.draft import Draft, draft_of
from puzzle_dsl.formats.writers.puz import write_puz
from puzzle_dsl.model.clues import (
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    MarginClue,
    RegionClue,
    SiteClue,
    UnmarkedEdge,
)
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.errors import GaveUp, OutOfTime, PuzzleError
from puzzle_dsl.model.model import Model

DEFAULT_SECONDS = 30.0
_MOST_ATTEMPTS = 1000
_ATTEMPTS_WITHOUT_GIVENS = 30
_SHARE_WITHOUT_GIVENS = 0.25  # of the time limit
_SECONDS_FOR_A_SHAPE = 0.5


class NoSolution(PuzzleError):
    """The rules have none, so there is nothing to set."""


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
        self._in_hand: tuple[Model, list[int]] | None = None  # unique, and still being thinned
        self._seen: set[str] = set()

    def puzzles(self, number: int) -> Iterator[NewPuzzle]:
        for index in range(1, number + 1):
            try:
                yield self._one(Random(f"{self.seed} {index}"), Deadline(self.seconds))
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
        if self._in_hand is None or self.level is not None:
            return None
        draft, self._in_hand = self._draft(*self._in_hand), None
        draft.comments = [
            "Partial: it has one solution, but no grade, and may have clues to spare."
        ]
        return NewPuzzle(write_puz(draft), None, False)

    def _failure(self, ending: str) -> str:
        wanted = "" if self.level is None else f" {GRADES[self.level]}"
        return f"found no{' further' * bool(self._seen)}{wanted} puzzle with one solution {ending}"

    def _one(self, rng: Random, deadline: Deadline) -> NewPuzzle:
        patience = Deadline(self.seconds * _SHARE_WITHOUT_GIVENS)
        for attempt in range(_MOST_ATTEMPTS):
            self._in_hand = None
            full = self._with_every_clue(attempt, rng, deadline)
            if full is None:
                continue
            if attempt < _ATTEMPTS_WITHOUT_GIVENS and _needs_unusual_givens(full, patience):
                continue
            if (kept := self._thinned(full, rng, deadline)) is None:
                continue
            draft = self._draft(full, kept)
            if (text := write_puz(draft)) in self._seen:
                continue
            # What is printed is read back, so that the checks do not rest on the selectors.
            level = _level_of(self.template.compile(draft), deadline)
            if level is not None and self.level in (None, level):
                self._seen.add(text)
                self._in_hand = None
                draft.comments = [f"Grade: {GRADES[level]}. Seed: {self.seed}."]
                return NewPuzzle(write_puz(draft), GRADES[level], True)
        raise GaveUp(
            self._failure(f"in {_MOST_ATTEMPTS} tries; these rules may have none at this size")
        )

    def _frame(self, rng: Random) -> tuple[Draft, bool]:
        """The holes and regions, which come before the solution; and whether any are random."""
        draft, clue_rules = self.template.blank(), self.template.clue_rules
        missing = [
            n
            for n, each in clue_rules.regions.items()
            if each.count == 1 and n not in draft.regions
        ]
        for name in missing:
            draft.regions[name] = [(c, "") for c in random_regions(draft.height, draft.width, rng)]
        lacks_holes = bool(clue_rules.holes) and not draft.cells
        if lacks_holes:
            holes = random_holes(draft.height, draft.width, RUNS in clue_rules.holes, rng)
            draft.cells = dict.fromkeys(holes, "#")
        return draft, bool(missing) or lacks_holes

    def _with_every_clue(self, attempt: int, rng: Random, deadline: Deadline) -> Model | None:
        deadline.check()
        frame, is_random = self._frame(rng)
        model = self.template.compile(frame)
        clues = model.all_clues()
        model = model.keeping([i for i, c in enumerate(clues) if not isinstance(c, UnmarkedEdge)])
        patience = (
            Deadline(min(deadline.remaining(), _SECONDS_FOR_A_SHAPE)) if is_random else deadline
        )
        try:
            found = IncrementalSolver(model, [], rng.randrange(1, 2**30), patience).solutions(
                [], [], 1
            )
        except OutOfTime:
            deadline.check()
            return None
        if not found and not is_random:
            raise NoSolution("these rules have no solution at this size", self.template.name)
        proposed = Proposals(model, found[0], attempt, rng, deadline).all() if found else None
        if proposed is None:
            return None
        return self.template.compile(self._drawn(model, [*model.clues, *proposed]))

    def _draft(self, full: Model, kept: list[int]) -> Draft:
        clues = full.all_clues()
        return self._drawn(full, [clues[index] for index in kept])

    def _drawn(self, model: Model, clues: list[Given | Clue]) -> Draft:
        draft, blank = draft_of(model, clues), self.template.blank()
        draft.preamble, draft.is_stacked = blank.preamble, blank.is_stacked
        draft.margins = (
            draft.margins
            if len(blank.margins) == 1 == len(draft.margins)
            else blank.margins | draft.margins
        )
        if "<" in self.template.clue_rules.edges:  # a bare V between rows could be an inequality
            draft.marks = {edge: mark.replace("V", '"V"') for edge, mark in draft.marks.items()}
        return draft

    def _thinned(self, full: Model, rng: Random, deadline: Deadline) -> list[int] | None:
        """The clues that stay. None if even all of them will not do, or the grade is too low."""
        clues, tester = full.all_clues(), ClueTester(full)
        spare = {at: clue for at, clue in enumerate(clues) if _may_go(clue, tester)}
        fixed = [index for index in range(len(clues)) if index not in spare]
        solver = IncrementalSolver(full, list(spare), 0, deadline)
        if len(solver.solutions(list(spare), [], 2)) != 1:
            return None
        finder = None if self.level in (None, EXTREME) else Finder(full, deadline)
        hardest = self.level or 0
        if finder is not None and finder.level_needed([*fixed, *spare], hardest) is None:
            return None

        def can_go(dropped: list[int], rest: list[int]) -> bool:
            if solver.needs(rest, dropped) or (
                finder and finder.level_needed(fixed + rest, hardest) is None
            ):
                return False
            self._in_hand = full, fixed + rest
            return True

        groups = orbits(full.rules, spare, self.symmetry)
        rng.shuffle(groups)
        groups.sort(key=lambda group: not isinstance(clues[group[0]], Given))  # marks are the theme
        kept = fixed + _thin_out(groups, can_go)
        return None if finder and finder.level_needed(kept, hardest) != hardest else kept


def _needs_unusual_givens(full: Model, patience: Deadline) -> bool:
    """Puzzles of cages, runs, blocks or stars are printed without givens, if they can be."""
    assert full.rules.grid is not None
    is_two_valued = full.rules.grid.domain.size == 2
    if not any(
        (isinstance(clue, MarginClue) and clue.stack)
        or (isinstance(clue, HoleClue) and clue.heading)
        or (isinstance(clue, RegionClue) and (clue.shown() or is_two_valued))
        for clue in full.clues
    ):
        return False
    others = [at for at, clue in enumerate(full.all_clues()) if not isinstance(clue, Given)]
    try:
        patience.check()
        return (
            len(IncrementalSolver(full.keeping(others), [], 0, patience).solutions([], [], 2)) > 1
        )
    except OutOfTime:
        return False


def _may_go(clue: Given | Clue, tester: ClueTester) -> bool:
    """Cages, a hole's totals and stacked margins are complete by custom. So are negative rules."""
    if isinstance(clue, Given):
        return True
    if isinstance(clue, MarginClue):
        return not clue.stack
    return isinstance(clue, (SiteClue, EdgeClue)) and not tester.left_by(clue)


def _thin_out(groups: list[list[int]], can_go: Callable[[list[int], list[int]], bool]) -> list[int]:
    """Each group goes if it can. While most can, several are tried at once."""
    kept: list[int] = []
    at, stride = 0, 1
    while at < len(groups):
        dropped = [index for group in groups[at : at + stride] for index in group]
        if can_go(dropped, kept + [index for group in groups[at + stride :] for index in group]):
            at += stride
            stride = 1 if kept else 2 * stride
        elif stride > 1:
            stride //= 2
        else:
            kept += dropped
            at += 1
    return kept


def _level_of(model: Model, deadline: Deadline) -> int | None:
    """As `explain` grades it, but without the steps of an extreme one. None if it is not unique."""
    if len(IncrementalSolver(model, [], 0, deadline).solutions([], [], 2)) != 1:
        return None
    finder = Finder(model, deadline)
    level = finder.level_needed(list(range(len(model.all_clues()))), EXPERT)
    return EXTREME if level is None or not all(finder.structure.full) else level
