"""When to look for an exact cover, and when the search takes its decisions from one.

A turn of the cover ends when it has searched long without a solution, or when other constraints
have often spoilt its covers. The usual search then has a turn, and each round is twice as long.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.covers.choices import choices_in, long_choices
from puzzle_dsl.engine.covers.cover import MOST_OPTIONS, Cover, Discovery
from puzzle_dsl.engine.covers.probes import crowding
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.search.schedule import Phase

# In conflicts. Probing an option costs about one, which an easier puzzle would not earn back.
_FIRST_LOOK: Final = 50
_AN_OPTION_IF_MUCH: Final = 1 / 16  # where the options are much of the model
_AN_OPTION: Final = 1.0
_AN_OPTION_IF_UNLIKELY: Final = 30
_CROWDED: Final = 0.05  # pieces that fill a board are at least so much in each other's way
_MUCH: Final = 1 / 4  # options for each open word
# Of the first round.
_NODES: Final = 200_000
_OWN_CONFLICTS: Final = 50
_OTHER_CONFLICTS: Final = 400


@final
class CoverTurns:
    def __init__(self) -> None:
        self.is_waiting = is_on("covers")  # to probe
        self.is_counted = False
        self.is_much = False
        self.probe_at: i64 = _FIRST_LOOK  # a count of conflicts, like the next
        self.next_turn: i64 = 0
        self.cover: Cover | None = None
        self.scale: i64 = 1

    def is_due(self, conflicts: i64, is_last_chance: bool) -> bool:
        is_hopeful = self.is_much or not self.is_counted
        return self.is_waiting and (conflicts >= self.probe_at or (is_last_chance and is_hopeful))

    def discovery(
        self, network: Network, encoding: Encoding, conflicts: i64, is_last_chance: bool
    ) -> Discovery | None:
        """Look for a cover if that is due, at a fixpoint of the root. A search looks once."""
        if not self.is_counted:
            self._size_up(network, encoding)
        if not self.is_due(conflicts, is_last_chance):
            return None
        self.is_waiting = False
        choices = choices_in(network, encoding)
        if len(choices.options) > MOST_OPTIONS:
            return None
        discovery = Discovery(network, encoding, choices)
        self.cover = discovery.cover
        return discovery

    def _size_up(self, network: Network, encoding: Encoding) -> None:
        choices = long_choices(network, encoding)
        count = len({option for choice in choices for option in choice})
        self.is_counted, self.is_waiting = True, len(choices) > 1 and count <= MOST_OPTIONS
        if self.is_waiting and crowding(network, choices) >= _CROWDED:
            self.is_much = count >= _MUCH * int(network.store.count_open_words())
            self.probe_at = int(count * (_AN_OPTION_IF_MUCH if self.is_much else _AN_OPTION))
        else:
            self.probe_at = _AN_OPTION_IF_UNLIKELY * max(count, _FIRST_LOOK)

    def phase_after(self, last: Phase, conflicts: i64) -> Phase | None:
        """The cover's next phase, or None if it is the usual search's turn."""
        if last.covers:
            self.next_turn = conflicts + _OTHER_CONFLICTS * self.scale
            self.scale *= 2
        return None if self.cover is None or conflicts < self.next_turn else self.renewed()

    def renewed(self) -> Phase:
        assert self.cover is not None
        self.cover.solver.nodes_left = _NODES * self.scale
        return Phase(False, _OWN_CONFLICTS * self.scale, True)
