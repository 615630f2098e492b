"""Where houses cross groups whose values are one of some sets."""

from typing import Final, final

from puzzle_dsl.engine.core.bits import as_vec, count_bits
from puzzle_dsl.engine.inference.differences import Differences, members_of
from puzzle_dsl.engine.propagators.confined import Confined, Crossing


@final
class SetGroup:
    def __init__(self, words: list[int], choice: int, sets: list[int]) -> None:
        self.words: Final = words
        self.choice: Final = choice
        self.sets: Final = sets


def confinements(
    houses: list[list[int]], groups: list[SetGroup], word_count: int
) -> list[Confined]:
    """Locked candidates between a house and a group. Between two houses they do not pay."""
    if not houses:
        return []
    index = Differences()
    index.cover(word_count)
    for group in groups:
        index.add(as_vec(group.words))
    found: list[Confined] = []
    for house in houses:
        shares = index.shares(house)
        taken: list[int] = []  # by family of crossings that share no cell: its cells
        families: list[list[Crossing]] = []
        for at in range(0, len(shares), 2):
            group, share = groups[shares[at]], shares[at + 1]
            if 1 < count_bits(share) < min(len(house), len(group.words)):
                family = 0
                while family < len(taken) and taken[family] & int(share):
                    family += 1
                if family == len(taken):
                    taken.append(0)
                    families.append([])
                taken[family] |= share
                shared = members_of(share, house)
                others = [word for word in group.words if not any(word == own for own in shared)]
                families[family].append(Crossing(shared, others, group.choice, group.sets))
        found += [Confined(house, crossings) for crossings in families]
    return found
