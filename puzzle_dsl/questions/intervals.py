"""A 95% interval for a product of counts, from unbiased estimates of each. All are logarithms."""

from __future__ import annotations

from math import exp, hypot, inf, log, sqrt
from statistics import fmean, stdev, variance
from typing import NamedTuple

from puzzle_dsl.engine.estimator.sampler import NOTHING

_FEWEST_HITS = 4  # estimates above 0
# Beyond this, all of the estimates may be too low by any factor, with nothing in them to show it.
_MOST_SCATTER = 1.2
# Student's 95% would do for a bell curve. These estimates are skewed, so it is more like his 98%.
_DEVIATIONS = 2.3
_SKEW = 1.3  # samples that lack the large estimates are both too low and too close together
_MARKOV = log(40)  # an unbiased estimate is 40 times too large at most once in 40


class Spread(NamedTuple):
    mean: float
    below: float  # how far the count may lie below the mean
    lift: float  # what the mean probably lacks of rare and large estimates
    above: float  # how far the count may lie above the two together


def scatter_of(estimates: list[float]) -> float:
    """The standard deviation of the estimates above 0, or infinity if they are too few."""
    hits = [each for each in estimates if each > NOTHING]
    return stdev(hits) if len(hits) >= _FEWEST_HITS else inf


def spread_of(estimates: list[float], size: int, ceiling: float) -> Spread:
    """The spread of a count that is at most `ceiling`, from estimates by populations of `size`."""
    hits, scale = [each for each in estimates if each > NOTHING], max(estimates)
    count, hit_count = len(estimates), len(hits)
    weights = [exp(each - scale) for each in estimates]
    mean = scale + log(fmean(weights))
    error = stdev(weights) / sqrt(count) / fmean(weights)
    # A sample mostly lacks the rare, large estimates. But the logarithms are near to a bell curve,
    # and its width tells what those would add (Cox's method; Land, 1972).
    width = variance(hits)
    expected = fmean(hits) + width / 2 + log(hit_count / count)
    doubt = sqrt(width / hit_count + width**2 / (2 * hit_count - 2) + 1 / hit_count - 1 / count)
    deviations = _DEVIATIONS + 5 / (hit_count - 1)
    unseen = 3 / (count * size)  # even if all agree, a share this small may have been missed
    mean = min(mean, ceiling)
    below = min(deviations * error, _MARKOV) + unseen
    lift, above = max(0.0, expected - mean), _SKEW * deviations * max(error, doubt) + unseen
    if sqrt(width) > _MOST_SCATTER or mean + lift + above > ceiling:
        return Spread(mean, below, ceiling - mean, 0.0)
    return Spread(mean, below, lift, above)


def interval_of(spreads: list[Spread]) -> tuple[float, float, float]:
    """The low end, the estimate and the high end of the product."""
    middle = sum(each.mean for each in spreads)
    above = sum(each.lift for each in spreads) + hypot(*[each.above for each in spreads])
    return middle - hypot(*[each.below for each in spreads]), middle, middle + above
