"""About how many solutions there are, where they are too many to count."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from math import exp, log, sqrt
from statistics import fmean, stdev

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.base.words import plural
from puzzle_dsl.engine.estimator import NOTHING, Estimator
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import Report, answering

USUAL_SECONDS = 4.0
_MOST_COUNTED = 2000
_WORK = 60_000_000  # about three seconds
_WANTED_HITS = 200  # tours that reach a solution
_FEWEST_HITS = 5
_MOST_DIGITS = 4000  # Python neither prints nor reads a much longer number


@dataclass(repr=False)
class Estimate(Report):
    """`low` to `high` is a 95% interval. If the solutions could be counted, all three agree."""

    estimate: int | None = None
    low: int = 0
    high: int | None = None
    exact: bool = False

    def in_words(self) -> str:
        if self.estimate is None or self.high is None:
            return f"at least {plural(self.low, 'solution')}" if self.low else "unknown"
        if self.exact:
            return plural(self.estimate, "solution") if self.estimate else "no solution"
        interval = f"{_short(self.low)} to {_short(self.high)}"
        return f"about {_short(self.estimate)} solutions (95% interval: {interval})"

    def __str__(self) -> str:
        return self.in_words()

    def _facts(self) -> list[str]:
        return [self.in_words()]


def estimate(model: Model, options: Options, report: Estimate) -> Estimate:
    model.refuse_objective("the number of best solutions cannot be estimated")
    if options.backend != "native" or options.is_textbook:
        raise PuzzleError("only the default engine estimates")
    seconds = USUAL_SECONDS if options.time_limit is None else options.time_limit
    with answering(report, model, options._replace(time_limit=seconds)) as deadline:
        counting = options._replace(limit=_MOST_COUNTED, time_limit=seconds / 2, jobs=1)
        counted = Run(model, counting).finish(keep=False)
        report.low, report.unique = counted.count, counted.unique
        if counted.complete:
            report.estimate, report.high, report.exact = counted.count, counted.count, True
        else:
            _summarise(_tours(model, options.seed, deadline), report)
        report.status = "solved" if report.estimate else "unsatisfiable"
    return report


def _tours(model: Model, seed: int, deadline: Deadline) -> list[float]:
    """Without the first ones, which are pruned by poor guesses and so vary more."""
    estimator, hits = Estimator(model, seed, deadline), 0
    tours: list[float] = []
    with suppress(OutOfTime):
        while estimator.work < _WORK or hits < _WANTED_HITS:
            tours.append(estimator.tour())
            hits += tours[-1] > NOTHING
    return tours[len(tours) // 8 :]


def _summarise(tours: list[float], report: Estimate) -> None:
    hits = sum(each > NOTHING for each in tours)
    if hits < _FEWEST_HITS:
        raise OutOfTime("too few tours have reached a solution")
    scale = max(tours)
    if scale > _MOST_DIGITS * log(10):
        raise PuzzleError(f"the number of solutions has more than {_MOST_DIGITS:,} digits")
    weights = [exp(each - scale) for each in tours]
    mean = fmean(weights)
    # The mean of few weights is skewed, so the interval is of its logarithm, and by Student's t.
    effective_count = sum(weights) ** 2 / sum(weight * weight for weight in weights)
    spread = (1.96 + 6 / effective_count) * stdev(weights) / sqrt(len(weights)) / mean
    middle = scale + log(mean)
    report.low = max(report.low, _rounded(middle - spread, ROUND_FLOOR))
    report.estimate = max(report.low, _rounded(middle, ROUND_HALF_EVEN))
    report.high = max(report.estimate, _rounded(middle + spread, ROUND_CEILING))


def _rounded(logarithm: float, rounding: str) -> int:
    """To four figures."""
    value = Context(prec=4, rounding=rounding).plus(Decimal(logarithm).exp())
    return int(value.to_integral_value(rounding))


def _short(number: int) -> str:
    return f"{number:,}" if number < 10**9 else f"{Decimal(number):.2e}".replace("e+", "e")
