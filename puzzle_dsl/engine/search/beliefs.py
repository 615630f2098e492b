"""How likely each value is, by belief propagation over the "exactly one" groups of a model.

A group is a word's values, or one value's places in a full distinct. Choosing the likeliest value
leads a large, loosely clued grid to a solution with far fewer conflicts (Pesant, 2019). Beliefs
only guide decisions, so an error in them can cost time but never a solution.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.hidden_single import HiddenSingle
from puzzle_dsl.engine.search.branchers import Brancher

# A group tells an option how strong its rivals are. Leaving all of the option's own strength out
# is exact on a tree but overconfident on a grid; leaving none out is Sinkhorn's scaling.
_OWN_SHARE: Final = 0.8
_NEARLY_ZERO: Final = 1e-100
_FIRST_SWEEPS: Final = 10


@final
class ByBeliefs(Brancher):
    def __init__(self, store: Store, houses: list[HiddenSingle]) -> None:
        """List the groups of *options*. An option is a word with one of its values at the root."""
        super().__init__()
        self.store: Final = store
        self.option_word = vec[i64]()
        self.option_value = vec[i64]()
        self.group_start = vec[i64]([0])  # by group: its stretch of `members`
        self.members = vec[i64]()  # options
        first_option = filled(len(store.root), -1)
        for house in houses:
            for word in house.cells:
                if first_option[word] < 0:
                    first_option[word] = len(self.option_word)
                    self._add_word(word)
        for house in houses:
            values = house.values
            while values:
                value = values & -values
                values ^= value
                for word in house.cells:
                    if store.root[word] & value:
                        rank = count_bits(store.root[word] & (value - 1))
                        self.members = append(self.members, first_option[word] + rank)
                self.group_start = append(self.group_start, len(self.members))
        self.group_end: Final = self.group_start[1:]  # where the members that are out begin
        self.odds: Final = vec[float]([1.0] * len(self.option_word))  # 0 for one that is out
        self.divisor: Final = vec[float]([1.0] * len(self.members))  # of a member, by its group
        self.level: i64 = -1  # at the last decision

    def _add_word(self, word: i64) -> None:
        values = self.store.root[word]
        while values:
            self.members = append(self.members, len(self.option_word))
            self.option_word = append(self.option_word, word)
            self.option_value = append(self.option_value, values & -values)
            values &= values - 1
        self.group_start = append(self.group_start, len(self.members))

    def decide(self, learns: bool) -> bool:
        """Decide on the likeliest open option."""
        sweeps: i64 = 1
        if self.store.level != self.level + 1 or self.level < 0:
            self._bring_all_back()
            if self.level < 0 or self.store.level == 0:
                sweeps = _FIRST_SWEEPS
        self.level = self.store.level
        self._pick_likeliest()
        for _ in range(sweeps):
            for group in range(len(self.group_end)):
                if self.group_start[group] < self.group_end[group]:
                    self._update(group)
        return self._pick_likeliest() > 0.0

    def _bring_all_back(self) -> None:
        for option in range(len(self.odds)):
            self.odds[option] = 1.0
        for at in range(len(self.members)):
            self.odds[self.members[at]] /= self.divisor[at]
        for group in range(len(self.group_end)):
            self.group_end[group] = self.group_start[group + 1]

    def _pick_likeliest(self) -> float:
        """Pick the likeliest option and return its odds. Drop options that are no longer open."""
        odds, domain = self.odds, self.store.domain
        best = 0.0
        for option in range(len(odds)):
            if odds[option] > 0.0:
                word, value = self.option_word[option], self.option_value[option]
                if domain[word] & value == 0 or domain[word] == value:
                    odds[option] = 0.0
                elif odds[option] > best:
                    best, self.word, self.values = odds[option], word, value
        return best

    def _update(self, group: i64) -> None:
        odds, members, divisor = self.odds, self.members, self.divisor
        start, end = self.group_start[group], self.group_end[group]
        total = _NEARLY_ZERO
        at = start
        while at < end:
            option = members[at]
            if odds[option] > 0.0:
                odds[option] *= divisor[at]
                total += odds[option]
                at += 1
            else:
                end -= 1
                members[at], members[end] = members[end], option
                divisor[at], divisor[end] = divisor[end], divisor[at]
        self.group_end[group] = end
        for at in range(start, end):
            option = members[at]
            divisor[at] = total - _OWN_SHARE * odds[option]
            odds[option] /= divisor[at]
