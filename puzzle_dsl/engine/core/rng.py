"""Seeded random numbers that cost no call into Python (Park and Miller's generator)."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits

_MODULUS: Final = 2_147_483_647


@final
class Rng:
    def __init__(self, seed: int) -> None:
        # Seeds that are close must not start alike.
        self.state: i64 = (seed * 1_103_515_245 + 987_654_321) % (_MODULUS - 1) + 1

    def below(self, bound: i64) -> i64:
        self.state = self.state * 48271 % _MODULUS
        return self.state % bound

    def one_of(self, values: i64) -> i64:
        """One of the mask's bits."""
        for _ in range(self.below(count_bits(values))):
            values &= values - 1
        return values & -values

    def fraction(self) -> float:
        return float(self.below(_MODULUS)) / float(_MODULUS)
