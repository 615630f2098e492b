"""About how likely a sum of independent terms is to meet its bound.

It is the saddlepoint approximation (Daniels, 1954), which unlike a bell curve holds in the tails.
"""

from __future__ import annotations

from math import exp, log
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

_NEWTON_STEPS: Final = 10
_TWO_PI: Final = 6.283185307179586


@final
class Terms:
    """Terms of 0, step, 2 step, ..., where each value is exp(lean) times as likely as the last."""

    def __init__(self, room: i64) -> None:
        self.size: i64 = 0  # of the runs of equal terms
        self.repeats: Final = vec[float]([0.0] * room)
        self.steps: Final = vec[float]([0.0] * room)
        self.lengths: Final = vec[float]([0.0] * room)  # how many values each has
        self.leans: Final = vec[float]([0.0] * room)
        self.highest = self.finest = 0.0  # the largest sum, and the smallest step
        self.mean = self.variance = 0.0  # under the last tilt
        self.work: i64 = 0

    def clear(self) -> None:
        self.size, self.highest, self.finest = 0, 0.0, 1e300

    def add(self, step: float, length: float, lean: float) -> None:
        self.highest += step * (length - 1.0)
        self.finest = min(self.finest, step)
        at = self.size - 1
        if at < 0 or self.steps[at] != step or self.lengths[at] != length or self.leans[at] != lean:
            at, self.size = self.size, self.size + 1
            self.repeats[at], self.steps[at] = 0.0, step
            self.lengths[at], self.leans[at] = length, lean
        self.repeats[at] += 1.0

    def log_chance(self, bound: float, is_equation: bool) -> float:
        """The log of the chance that the sum equals the bound, or else is at most the bound."""
        highest, margin = self.highest, 0.4 * self.finest
        if self.size == 0 or (bound >= highest and not is_equation):
            return 0.0
        target = bound if is_equation else bound + 0.5 * self.finest
        # At either end the tilt would be infinite.
        below, above = max(margin, target), max(margin, highest - target)
        tilt = 0.0
        for _ in range(_NEWTON_STEPS):  # on the log odds, which are nearly straight in the tilt
            self._find_moments(tilt)
            mean, rest = max(self.mean, 0.1 * margin), max(highest - self.mean, 0.1 * margin)
            error = log(below * rest / (above * mean))
            tilt += error * mean * rest / (highest * self.variance)
            if abs(error) < 0.02:
                break
        exponent = -tilt * target
        for at in range(self.size):
            length, lean = self.lengths[at], self.leans[at]
            gain = _log_total(length, lean + tilt * self.steps[at]) - _log_total(length, lean)
            exponent += self.repeats[at] * gain
        exponent, spread = min(exponent, 0.0), _TWO_PI * self.variance
        if is_equation:
            return exponent - 0.5 * log(1.0 + spread)
        tail = exponent - 0.5 * log(4.0 + tilt * tilt * spread)
        return tail if tilt < 0.0 else log(1.0 - exp(tail))

    def _find_moments(self, tilt: float) -> None:
        mean, variance = 0.0, 1e-3 * self.finest * self.finest
        self.work += 2 * self.size
        for at in range(self.size):
            step, length = self.steps[at], self.lengths[at]
            slope = self.leans[at] + tilt * step
            fall = abs(slope)
            if fall * length < 0.01:
                own_variance = (length * length - 1.0) / 12.0
                own_mean = 0.5 * (length - 1.0) + slope * own_variance
            else:
                one, whole = 1.0 / _lost(fall), 1.0 / _lost(fall * length)
                own_mean = one - 1.0 - length * (whole - 1.0)
                own_mean = own_mean if slope < 0.0 else length - 1.0 - own_mean
                own_variance = one * (one - 1.0) - length * length * whole * (whole - 1.0)
            mean += self.repeats[at] * step * own_mean
            variance += self.repeats[at] * step * step * max(own_variance, 0.0)
        self.mean, self.variance = mean, variance


def _log_total(length: float, slope: float) -> float:
    """The logarithm of 1 + exp(slope) + exp(2 slope) + ..., with so many terms."""
    if slope == 0.0:
        return log(length)
    fall = abs(slope)
    return max(slope, 0.0) * (length - 1.0) + log(_lost(fall * length) / _lost(fall))


def _lost(fall: float) -> float:
    """1 - exp(-fall), also where that is tiny."""
    return fall * (1.0 - 0.5 * fall) if fall < 1e-5 else 1.0 - exp(-fall)
