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
    as_vec,
    filled,
    highest_index,
    lowest_index,
    magnitude,
)
from puzzle_dsl.engine.inference.differences import Differences

_NO_TILE: Final = -1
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
        self.total = total
        self.selectors: Final = selectors

    def size(self) -> int:
        return len(self.added) + len(self.subtracted)

    def key(self) -> int:
        """A hash that an equation shares with its negative. A collision only loses an equation."""
        key = i64(self.total)
        for word in self.added:
            key += _scattered(word)
        for word in self.subtracted:
            key -= _scattered(word)
        return int(magnitude(key))


def _scattered(word: i64) -> i64:
    """A number of 40 bits, such that sums of these seldom agree."""
    bits = (word + 1) * 0x9E37_79B1 & 0x7FFF_FFFF
    bits = (bits ^ bits >> 15) * 0x2C1B_3C6D & 0x7FFF_FFFF
    return (bits ^ bits >> 13) * 0x297A_2D39 >> 12 & (1 << 40) - 1


@final
class Tiling:
    """Sums that share no word."""

    def __init__(self, word_count: i64) -> None:
        self.tiles: Final[list[Equation]] = []
        self.tile_of: Final = filled(word_count, _NO_TILE)  # by word
        self._is_inside: Final = filled(word_count, 0)  # scratch, by word; all 0 between calls

    def take(self, tile: Equation) -> bool:
        if any(self.tile_of[word] != _NO_TILE for word in tile.added):
            return False
        for word in tile.added:
            self.tile_of[word] = len(self.tiles)
        self.tiles.append(tile)
        return True

    def remainder(self, houses: list[Equation], may_stick_out: bool) -> Equation:
        """What is left of the houses without the tiles that lie wholly, or mostly, in them."""
        left, inside = Equation([], [], 0, []), filled(len(self.tiles), 0)
        for house in houses:
            left.total += house.total
            left.selectors.extend(house.selectors)
            for word in house.added:
                self._is_inside[word] = 1
                if self.tile_of[word] == _NO_TILE:
                    left.added.append(word)
                else:
                    inside[self.tile_of[word]] += 1
        for index, tile in enumerate(self.tiles):
            if inside[index]:
                outside = len(tile.added) - inside[index]
                is_taken = outside == 0 or (may_stick_out and outside < inside[index])
                if is_taken:
                    left.total -= tile.total
                    if tile.selectors:
                        left.selectors.extend(tile.selectors)
                if outside:
                    for word in tile.added:
                        if (self._is_inside[word] == 0) == is_taken:
                            (left.subtracted if is_taken else left.added).append(word)
        for house in houses:
            for word in house.added:
                self._is_inside[word] = 0
        return left


@final
class _Unions:
    """The unions of disjoint houses that a tiling leaves few cells of, by branch and bound.

    Of each tile, the cells inside or the cells outside are left, whichever are fewer.
    """

    def __init__(self, tiling: Tiling, houses: list[Equation]) -> None:
        uncovered = len(tiling.tiles)  # these count as one more tile, which lies mostly outside
        self._cells: Final = filled(2 * uncovered + 2, 0)  # by tile: those outside, and inside
        self._cells[2 * uncovered] = 1 << 30
        for index, tile in enumerate(tiling.tiles):
            self._cells[2 * index] = len(tile.added)
        self._tiles_in: Final = vec[vec[i64]]([as_vec(house.added) for house in houses])
        for own in self._tiles_in:
            for at in range(len(own)):
                index_or_none = tiling.tile_of[own[at]]
                own[at] = i64(uncovered) if index_or_none == _NO_TILE else index_or_none
                self._cells[2 * own[at]] -= 1
        self._found: Final[list[int]] = []  # each is the cells left, and below that the union

    def shortest(self) -> list[int]:
        """A mask of houses for each of the best unions, from the best down."""
        self._choose(0, 0, 0)
        count = len(self._tiles_in)
        everyone = (1 << count) - 1
        unions = [each & everyone for each in sorted(self._found)]
        if everyone in self._found:  # none is left: a union and the rest then leave the same
            unions = [own for own in unions if not own >> count - 1 or own == everyone]
        return unions[:_MOST_UNIONS]

    def _choose(self, house: i64, union: i64, left: i64) -> None:
        """Try this house and the later ones outside the union, and inside it."""
        if house == len(self._tiles_in):
            if union:
                self._found.append(int(left) << int(house) | int(union))
            return
        is_run_over = union != 0 and union >> house - 1 == 0
        may_join = len(self._tiles_in) <= _ALL_UNIONS_UP_TO or not is_run_over
        cells, tiles = self._cells, self._tiles_in[house]
        for side in range(i64(2) if may_join else i64(1)):
            more = left
            for tile in tiles:
                more += i64(cells[2 * tile + side] < cells[2 * tile + 1 - side])
                cells[2 * tile + side] += 1
            if more <= _MOST_CELLS:
                self._choose(house + 1, union | side << house, more)
            for tile in tiles:
                cells[2 * tile + side] -= 1


def _tilings(sums: list[Equation], most: int, word_count: i64) -> list[Tiling]:
    tilings: list[Tiling] = []
    for each in sums:
        if not any(tiling.take(each) for tiling in tilings) and len(tilings) < most:
            tilings.append(Tiling(word_count))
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
        families = _tilings(houses, _MOST_FAMILIES, len(self.domains))
        for tiling in _tilings(sums, _MOST_TILINGS if is_on("innies") else 0, len(self.domains)):
            hidden_cages += [tiling.remainder([house], False) for house in houses]
            for family in families:
                if len(family.tiles) < WORD_BITS:
                    for union in _Unions(tiling, family.tiles).shortest():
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


def _unknown(equations: list[Equation], known: set[int]) -> list[Equation]:
    """The equations that are new and not trivial, which are then added to `known`."""
    found: list[Equation] = []
    for each in equations:
        key = each.key()
        if key not in known and (each.size() or each.total):
            known.add(key)
            found.append(each)
    return found
