"""Rounds of ever larger samples of a model's parts, so that a stop at any time has a result."""

from __future__ import annotations

from itertools import chain
from math import inf, log
from statistics import fmean, pstdev

from puzzle_dsl.engine.estimator.guides import Guide, guides_for
from puzzle_dsl.engine.estimator.parts import ModelPart
from puzzle_dsl.engine.estimator.sampler import NOTHING, Sampler
from puzzle_dsl.questions.intervals import Spread, scatter_of, spread_of

_RUNS = 16  # in a round, of all of a part's guides together
_FIRST_SIZE, _LARGEST_SIZE = 4, 20_000  # of a population
_GOOD_SCATTER = 0.5
_WORK_ON_SMALL_PART = 5000


class PartTally:
    """What is known of one part of a model: its exact count, or rounds of estimates."""

    def __init__(self, part: ModelPart, count: int | None) -> None:
        self.part, self.count = part, count
        self.guides: list[Guide] = []  # those still in the running
        self.rounds: list[tuple[int, list[list[float]]]] = []  # a size, and estimates by guide

    def best(self) -> tuple[int, list[float]]:
        """The size and estimates that tell most. The last round may have been cut short."""
        found = [(size, max(by_guide, key=_merit)) for size, by_guide in self.rounds]
        usable = [each for each in found if scatter_of(each[1]) < inf]
        if usable:
            return max(usable, key=lambda each: each[0] * len(each[1]) ** 2)
        # No guide has enough of its own, but theirs may do together.
        pooled = [(size, list(chain(*by_guide))) for size, by_guide in self.rounds]
        return next((each for each in pooled[::-1] if scatter_of(each[1]) < inf), (0, []))

    def keep_best_guides(self, count: int) -> None:
        ranked = zip(self.guides, map(_merit, self.rounds[-1][1]), strict=True)
        self.guides = [guide for guide, _ in sorted(ranked, key=lambda pair: -pair[1])][:count]


def _merit(estimates: list[float]) -> float:
    """A guide's score. A poor guide's estimates are mostly too low, and far apart."""
    hits = [each for each in estimates if each > NOTHING]
    if not hits:
        return NOTHING
    usual = fmean(hits) - 2 * pstdev(hits) + 3 * log(len(hits) / len(estimates))
    # But an estimate is seldom far too high, so one that towers shows what other guides miss.
    return max(usual, max(hits) - log(200))


class Survey:
    """The sampling of all of a model's parts, within a budget of work."""

    def __init__(self, sampler: Sampler, has_hidden: bool, work: int) -> None:
        self._sampler, self._has_hidden, self._work = sampler, has_hidden, work
        self.tallies = [
            PartTally(part, sampler.count(part, _WORK_ON_SMALL_PART if part.declared else 1 << 50))
            for part in sampler.parts
        ]
        self._last_cost = 0

    def uncounted(self) -> list[PartTally]:
        is_impossible = any(each.count == 0 for each in self.tallies)
        return [] if is_impossible else [each for each in self.tallies if each.count is None]

    def begin(self) -> None:
        """Run a first round, and then count exactly each part that it shows to be small."""
        tallies = self.uncounted()
        for tally in tallies:
            tally.guides = guides_for(tally.part, self._has_hidden)
        self._round(_FIRST_SIZE)
        for tally in tallies:
            share, estimates = self._work // (2 * len(tallies)), tally.best()[1]
            most = (1 + share) / (40 + 6 * len(tally.part.variables))
            if max(estimates, default=NOTHING) < log(most):
                tally.count = self._sampler.count(tally.part, share)

    def refine(self) -> None:
        """Run rounds until the work is spent, or for longer while the estimates are far apart."""
        size = _FIRST_SIZE
        while (tallies := self.uncounted()) and size < _LARGEST_SIZE:
            affordable = (self._work - self._sampler.work()) / self._last_cost
            is_even = all(scatter_of(each.best()[1]) < _GOOD_SCATTER for each in tallies)
            if affordable < 1.5 and is_even and all(len(each.guides) == 1 for each in tallies):
                return
            is_last = affordable < 12
            for tally in tallies:
                if tally.best()[1]:  # or else nothing tells them apart yet
                    tally.keep_best_guides(1 if is_last else (len(tally.guides) + 1) // 2)
            size = min(int(size * (max(2.0, affordable) if is_last else 4)), _LARGEST_SIZE)
            self._round(size)

    def _round(self, size: int) -> None:
        tallies, before = self.uncounted(), self._sampler.work()
        for tally in tallies:
            tally.rounds.append((size, [[] for _ in tally.guides]))
        for run in range(_RUNS):
            for tally in tallies:
                at = run % len(tally.guides)
                estimate = self._sampler.sample(tally.part, tally.guides[at], size)
                tally.rounds[-1][1][at].append(estimate)
        self._last_cost = 1 + self._sampler.work() - before

    def spread(self, tally: PartTally) -> Spread | None:
        """The spread of a part's count, or None if too few samples have reached a solution."""
        size, estimates = tally.best()
        return spread_of(estimates, size, self._sampler.volume(tally.part)) if estimates else None
