"""When Régin's matching runs. It soon ends a search that counts pigeons, and slows any other."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.distincts import matchings
from puzzle_dsl.engine.propagators.matching import Matching
from puzzle_dsl.engine.switches import is_on

_BETWEEN_TURNS: Final = 8  # times as many conflicts from one to the next


@final
class MatchingTurns:
    def __init__(self, network: Network, posted: Context) -> None:
        self.network: Final = network
        self.posted: Final = posted
        self.matchings: list[Matching] = []

    def follow(self, stuck_for: i64, first: i64) -> None:
        """Wake or lull the matchings, after so many conflicts without a solution."""
        if stuck_for >= first and not self.network.is_extended and is_on("matching"):
            self.matchings = matchings(self.posted, may_rest=True)
            self.network.extend(list(self.matchings))
        while stuck_for >= _BETWEEN_TURNS * first:
            first *= _BETWEEN_TURNS
        is_turn = first <= stuck_for < first + first // 2 or not is_on("matching-turns")
        for matching in self.matchings:
            matching.is_asleep = not is_turn
