"""Sums that follow from other sums: "innies and outies", and sums that crowd the same groups.

A house, which is a group that holds each of its values once, has a known total. So has a union of
houses. Take from it the sums that lie mostly inside, and a short equation may be left.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import (
    WORD_BITS,
    bit,
    bits_below,
    filled,
    highest_index,
    lowest_index,
)
from puzzle_dsl.engine.inference.differences import Differences

_MOST_CELLS: Final = 8  # in an equation that crosses houses
_MOST_CROSSING: Final = 12
_SLACK_PER_CELL: Final = 3  # in ranking them, one cell more is as bad as this much more slack
_ALL_UNIONS_UP_TO: Final = 9  # houses side by side; of more, only runs are tried
_MOST_UNIONS: Final = 20  # of one family of houses
_MOST_TILINGS: Final = 3
_MOST_FAMILIES: Final = 5  # of houses that share no word, such as the rows
_MOST_SLACK_LOST: Final = 8  # by merging, beside the looser of the two
_MOST_MERGED: Final = 24  # sums


@final
class Equation:
    """The added words, less the subtracted ones, make the total while all the selectors are on."""

    def __init__(
        self, added: list[int], subtracted: list[int], total: int, selectors: list[int]
    ) -> None:
        self.added: Final = added
        self.subtracted: Final = subtracted
        self.total: Final = total
        self.selectors: Final = selectors

    def size(self) -> int:
        return len(self.added) + len(self.subtracted)

    def key(self) -> tuple[tuple[int, ...], tuple[int, ...], int]:
        """A key that is the same for an equation and its negative."""
        added, subtracted = tuple(sorted(self.added)), tuple(sorted(self.subtracted))
        if added > subtracted:
            return added, subtracted, self.total
        return subtracted, added, -self.total


@final
class Tiling:
    """Sums that share no word."""

    def __init__(self) -> None:
        self.tiles: Final[list[Equation]] = []
        self.tile_of: Final[dict[int, int]] = {}

    def take(self, tile: Equation) -> bool:
        if any(word in self.tile_of for word in tile.added):
            return False
        for word in tile.added:
            self.tile_of[word] = len(self.tiles)
        self.tiles.append(tile)
        return True

    def remainder(self, houses: list[Equation], may_stick_out: bool) -> Equation:
        """What is left of the houses without the tiles that lie wholly, or mostly, in them."""
        inside: dict[int, list[int]] = {}
        innies: list[int] = []
        total = 0
        for house in houses:
            total += house.total
            for word in house.added:
                index = self.tile_of.get(word, -1)
                if index < 0:
                    innies.append(word)
                else:
                    inside.setdefault(index, []).append(word)
        outies: list[int] = []
        selectors = [selector for house in houses for selector in house.selectors]
        for index, words in inside.items():
            tile = self.tiles[index]
            outside = len(tile.added) - len(words)
            if outside == 0 or (may_stick_out and outside < len(words)):
                outies += [word for word in tile.added if word not in words] if outside else []
                total -= tile.total
                selectors += tile.selectors
            else:
                innies += words
        return Equation(innies, outies, total, selectors)

    def short_unions(self, houses: list[Equation]) -> list[tuple[int, int]]:
        """Unions of disjoint houses that leave few cells: those cells, and a mask of the houses."""
        uncovered = len(self.tiles)
        tiles_in = [
            vec[i64]([self.tile_of.get(word, uncovered) for word in house.added])
            for house in houses
        ]
        sizes = vec[i64]([len(tile.added) for tile in self.tiles] + [1 << 30])
        inside = filled(len(sizes), 0)
        found: list[tuple[int, int]] = []
        union: i64 = 0
        left: i64 = 0
        left_of_all = -1
        for toggled in _toggles(len(houses)):
            union ^= bit(toggled)
            step: i64 = 1 if union & bit(toggled) else -1
            for tile in tiles_in[toggled]:
                left -= min(inside[tile], sizes[tile] - inside[tile])
                inside[tile] += step
                left += min(inside[tile], sizes[tile] - inside[tile])
            if union == bits_below(len(houses)):
                left_of_all = left
            if union and left <= _MOST_CELLS:
                found.append((left, union))
        if left_of_all == 0:  # then a union and the rest of the houses leave the same
            last, everyone = 1 << len(houses) - 1, (1 << len(houses)) - 1
            found = [(cells, own) for cells, own in found if not own & last or own == everyone]
        return sorted(found)[:_MOST_UNIONS]


def _toggles(count: int) -> list[int]:
    """An order of adding and removing houses that visits every union, or every run, of them."""
    if count <= _ALL_UNIONS_UP_TO:
        return [lowest_index(step) for step in range(1, 1 << count)]
    return [i for start in range(count) for _ in range(2) for i in range(start, count)]


def _tilings(sums: list[Equation], most: int) -> list[Tiling]:
    tilings: list[Tiling] = []
    for each in sums:
        if not any(tiling.take(each) for tiling in tilings) and len(tilings) < most:
            tilings.append(Tiling())
            tilings[-1].take(each)
    return tilings


@final
class EquationFinder:
    def __init__(self, domains: vec[i64], differences: Differences) -> None:
        self.domains: Final = domains
        self.differences: Final = differences
        self._slacks: Final[dict[Equation, int]] = {}

    def implied(self, houses: list[Equation], sums: list[Equation]) -> list[Equation]:
        """The new equations that follow from the houses and the sums, which subtract nothing."""
        known = {each.key() for each in sums + houses}
        hidden_cages: list[Equation] = []
        crossing: list[Equation] = []
        families = _tilings(houses, _MOST_FAMILIES)
        for tiling in _tilings(sums, _MOST_TILINGS if is_on("innies") else 0):
            hidden_cages += [tiling.remainder([house], False) for house in houses]
            for family in families:
                if len(family.tiles) < WORD_BITS:
                    for _, union in tiling.short_unions(family.tiles):
                        chosen = [h for i, h in enumerate(family.tiles) if union >> i & 1]
                        crossing.append(tiling.remainder(chosen, True))
        found = _unknown(hidden_cages, known)
        crossing = _unknown(crossing, known)
        crossing.sort(key=lambda each: _SLACK_PER_CELL * each.size() + self.slack(each))
        return found + crossing[:_MOST_CROSSING] + _unknown(self._merged(sums), known)

    def slack(self, equation: Equation) -> int:
        """How far the total is from the nearer of the least and the most that it could be."""
        if equation not in self._slacks:
            least, most = self._bounds(equation.added)
            least_taken, most_taken = self._bounds(equation.subtracted)
            total = equation.total
            self._slacks[equation] = min(total - least + most_taken, most - least_taken - total)
        return self._slacks[equation]

    def _bounds(self, words: list[int]) -> tuple[int, int]:
        least = most = 0
        if words:
            for group in self.differences.partition(words):
                values: i64 = 0
                for word in group:
                    values |= self.domains[word]
                size = len(group)
                least += size * int(lowest_index(values)) + size * (size - 1) // 2
                most += size * int(highest_index(values)) - size * (size - 1) // 2
        return least, most

    def _merged(self, sums: list[Equation]) -> list[Equation]:
        """Merge sums that run through the same groups, as together they may have less slack."""
        loose = [each for each in sums if len(self.differences.partition(each.added)) > 1]
        if len(loose) > _MOST_MERGED or not is_on("merged-sums"):
            return []
        mergers = [m for i, one in enumerate(loose) for m in self._mergers(one, loose[:i])]
        found: list[Equation] = []
        while mergers:
            _, both, one, other = min(mergers, key=lambda merger: merger[0])
            loose = [each for each in loose if each is not one and each is not other]
            mergers = [each for each in mergers if each[2] in loose and each[3] in loose]
            mergers += self._mergers(both, loose)
            loose.append(both)
            found.append(both)
        return found

    def _mergers(
        self, one: Equation, others: list[Equation]
    ) -> list[tuple[int, Equation, Equation, Equation]]:
        """Pairs of sums that are worth adding up: the slack, the merged sum and its two parts."""
        found: list[tuple[int, Equation, Equation, Equation]] = []
        for other in others:
            words = one.added + other.added
            if len(set(words)) == len(words) <= WORD_BITS:
                both = Equation(words, [], one.total + other.total, one.selectors + other.selectors)
                if self.slack(both) <= max(self.slack(one), self.slack(other)) + _MOST_SLACK_LOST:
                    found.append((self.slack(both), both, one, other))
        return found


def _unknown(
    equations: list[Equation], known: set[tuple[tuple[int, ...], tuple[int, ...], int]]
) -> list[Equation]:
    """The equations that are new and not trivial, which are then added to `known`."""
    found: list[Equation] = []
    for each in equations:
        key = each.key()
        if key not in known and (each.size() or each.total):
            known.add(key)
            found.append(each)
    return found
