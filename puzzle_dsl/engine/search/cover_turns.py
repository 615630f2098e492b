"""When to look for an exact cover, and when the search takes its decisions from one.

A turn of the cover ends when it has searched long without a solution, or when other constraints
have often spoilt its covers. The usual search then has a turn, and each round is twice as long.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.covers.choices import Choices, choices_in
from puzzle_dsl.engine.covers.cover import MOST_OPTIONS, Cover, Discovery
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.search.schedule import Phase
from puzzle_dsl.engine.switches import is_on

_OPTIONS_A_CONFLICT: Final = 16  # a puzzle with fewer conflicts is not worth the probes
# Of the first round.
_NODES: Final = 200_000
_OWN_CONFLICTS: Final = 50
_OTHER_CONFLICTS: Final = 400


@final
class CoverTurns:
    def __init__(self) -> None:
        self.has_looked = not is_on("covers")
        self.choices: Choices | None = None  # that are yet to be probed
        self.cover: Cover | None = None
        self.scale: i64 = 1
        self.next_turn: i64 = 0  # a count of conflicts

    def discovery(
        self, network: Network, encoding: Encoding, conflicts: i64, is_urgent: bool
    ) -> Discovery | None:
        """At a fixpoint of the root. There is one at most in a search."""
        if not self.has_looked:
            self.has_looked = True
            with collection_paused():
                found = choices_in(network, encoding.numbers)
            self.choices = found if 0 < len(found.options) <= MOST_OPTIONS else None
        choices = self.choices
        if choices is None or not (
            is_urgent or conflicts * _OPTIONS_A_CONFLICT >= len(choices.options)
        ):
            return None
        with collection_paused():
            discovery = Discovery(network, encoding, choices)
        self.choices, self.cover = None, discovery.cover
        return discovery

    def is_waiting(self) -> bool:
        return not self.has_looked or self.choices is not None

    def phase_after(self, last: Phase, conflicts: i64) -> Phase | None:
        """None if it is the usual search's turn."""
        if last.covers:
            self.next_turn = conflicts + _OTHER_CONFLICTS * self.scale
            self.scale *= 2
        return None if self.cover is None or conflicts < self.next_turn else self.renewed()

    def renewed(self) -> Phase:
        assert self.cover is not None
        self.cover.solver.nodes_left = _NODES * self.scale
        return Phase(False, _OWN_CONFLICTS * self.scale, True)
