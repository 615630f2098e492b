"""About how many solutions there are, where they are too many to count."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from math import log, prod

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.engine.estimator.sampler import Sampler
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.intervals import interval_of
from puzzle_dsl.questions.oracle import Report, answering
from puzzle_dsl.questions.sampling import PartTally, Survey

USUAL_SECONDS = 4.0
_MOST_COUNTED = 2000
_WORK = 36_000_000  # one or two seconds
_MOST_DIGITS = 4000  # Python neither prints nor reads a much longer number
_LONGEST = _MOST_DIGITS * log(10)


@dataclass(repr=False)
class Estimate(Report):
    """A number of solutions, with a 95% interval. If they could be counted, all three agree."""

    estimate: int | None = None
    """The likeliest number, or None if time ran out first."""
    low: int = 0
    """The lower end of the interval."""
    high: int | None = None
    """The upper end, or None if it is not known."""
    exact: bool = False
    """Whether the solutions were counted."""

    def in_words(self) -> str:
        """The estimate as the command prints it."""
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
    if not options.is_default_engine:
        raise PuzzleError("only the default engine estimates")
    seconds = USUAL_SECONDS if options.time_limit is None else options.time_limit
    with answering(report, model, options._replace(time_limit=seconds)) as deadline:
        options = options._replace(limit=_MOST_COUNTED, time_limit=seconds / 2, jobs=1)
        run, solution = Run(model, options), None
        with suppress(OutOfTime):
            for values in run.assignments():
                solution = values
        report.low, report.unique = run.count, run.result().unique
        if run.is_complete:
            _settle(run.count, report)
        else:
            with collection_paused():
                _sample(model, options, solution, deadline, report)
        report.status = "solved" if report.estimate else "unsatisfiable"
    return report


def _settle(count: int, report: Estimate) -> None:
    _refuse_too_long(log(count or 1))
    report.estimate = report.low = report.high = count
    report.exact, report.unique = True, count == 1 if count else report.unique


def _sample(
    model: Model, options: Options, solution: list[int] | None, deadline: Deadline, report: Estimate
) -> None:
    sampler = Sampler(model, options.seed, deadline)
    if not sampler.is_consistent:
        _settle(0, report)
        return
    survey = Survey(sampler, bool(model.hidden), _WORK)
    with suppress(OutOfTime):
        survey.begin()
        hard = [tally for tally in survey.uncounted() if not tally.best()[1]]
        if solution and sum(bool(part.declared) for part in sampler.parts) > 1:
            for tally in hard:
                share = options._replace(time_limit=deadline.remaining() / (len(hard) + 1))
                tally.count = _count_alone(tally, model, solution, share)
        survey.refine()
    known = prod(tally.count for tally in survey.tallies if tally.count is not None)
    spreads = [survey.spread(tally) for tally in survey.uncounted()]
    if not spreads:
        _settle(known, report)
        return
    if None in spreads:
        report.low = max(report.low, known if solution and log(known) < _LONGEST else 0)
        raise OutOfTime("too few samples have reached a solution")
    low, middle, high = [log(known) + end for end in interval_of(list(filter(None, spreads)))]
    _refuse_too_long(high)
    report.low = max(report.low, _rounded(low, ROUND_FLOOR))
    report.estimate = max(report.low, _rounded(middle, ROUND_HALF_EVEN), 1)
    report.high = max(report.estimate, _rounded(high, ROUND_CEILING))


def _count_alone(
    tally: PartTally, model: Model, solution: list[int], options: Options
) -> int | None:
    """A part's count by search, with the other parts as in the solution; None if unfinished."""
    others = set(range(len(model.rules.names))).difference(tally.part.declared)
    givens = [Given(variable, solution[variable], 0, 0) for variable in sorted(others)]
    counted = Run(model.with_givens(givens), options).finish(keep=False)
    return counted.count if counted.complete else None


def _refuse_too_long(logarithm: float) -> None:
    if logarithm > _LONGEST:
        raise PuzzleError(f"the number of solutions has more than {_MOST_DIGITS:,} digits")


def _rounded(logarithm: float, rounding: str) -> int:
    """The number that has this logarithm, to four figures."""
    value = Context(prec=4, rounding=rounding).plus(Decimal(logarithm).exp())
    return int(value.to_integral_value(rounding))


def _short(number: int) -> str:
    return f"{number:,}" if number < 10**9 else f"{Decimal(number):.2e}".replace("e+", "e")
