"""Choices whose options take up all the room that there is, as pieces that fill a board do.

Each literal of a place is given to one choice, and an option *takes* the places in which it settles
a literal of its own choice. So options of two choices never take the same place. If the smallest
options of all choices take as many places as there are, then every place is taken, and no larger
option can hold.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.covers.places import Place, Places
from puzzle_dsl.engine.covers.probes import Settled
from puzzle_dsl.engine.posting.encoding import WordLiteral


@final
class Partition:
    def __init__(self, choices: list[list[int]], takers: list[list[int]]) -> None:
        self.choices: Final = choices
        self.takers: Final = takers  # by place: the options that take it, of which one holds
        self.taken: Final[dict[int, list[int]]] = {o: [] for choice in choices for o in choice}
        for place, options in enumerate(takers):
            for option in options:
                self.taken[option].append(place)

    def too_large(self) -> list[int]:
        found: list[int] = []
        for choice in self.choices:
            fewest = min([len(self.taken[option]) for option in choice])
            found += [option for option in choice if len(self.taken[option]) > fewest]
        return found


def partition_in(
    items: list[list[int]], settled: list[Settled], places: Places
) -> Partition | None:
    """The partition with most places, if any. `settled` has the literals that each option sets."""
    choices: list[list[int]] = []
    used: set[int] = set()
    for item in items:
        if item and used.isdisjoint(item):
            choices.append(item)
            used.update(item)
    takers: dict[Place, list[int]] = {}
    owners: dict[Place, set[int]] = {}
    for literal, (owner, options) in _owned(choices, settled).items():
        for place in places.of(literal):
            takers.setdefault(place, []).extend(options)
            owners.setdefault(place, set()).add(owner)
    families: dict[int, list[list[int]]] = {}
    for place, options in takers.items():
        if len(owners[place]) > 1:
            families.setdefault(place[0], []).append(options)
    best: list[list[int]] = []
    for family in families.values():
        filled = _filled_places(choices, family, len(settled))
        best = filled if len(filled) > len(best) else best
    if not best:
        return None
    taking = {option for options in best for option in options}
    return Partition([choice for choice in choices if not taking.isdisjoint(choice)], best)


def _owned(
    choices: list[list[int]], settled: list[Settled]
) -> dict[WordLiteral, tuple[int, list[int]]]:
    """By literal: the choice that leads to it most directly, and its options that do."""
    owned: dict[WordLiteral, tuple[int, list[int]]] = {}
    soonest: dict[WordLiteral, int] = {}
    for index, choice in enumerate(choices):
        leading: dict[WordLiteral, list[int]] = {}
        for option in choice:
            for literal in settled[option]:
                leading.setdefault(literal, []).append(option)
        for literal, options in leading.items():
            steps = min([settled[option][literal] for option in options])
            if literal not in owned or steps < soonest[literal]:
                owned[literal], soonest[literal] = (index, options), steps
    return owned


def _filled_places(
    choices: list[list[int]], takers: list[list[int]], option_count: int
) -> list[list[int]]:
    """The takers of the places that are sure to be filled. Rare places may be mere side effects."""
    takers = sorted(takers, key=len, reverse=True)
    sizes, most = [0] * option_count, 0
    for count, options in enumerate(takers, 1):
        for option in options:
            sizes[option] += 1
        if sum([_smallest(choice, sizes) for choice in choices]) >= count:
            most = count
    return takers[:most]


def _smallest(choice: list[int], sizes: list[int]) -> int:
    smallest = sizes[choice[0]]
    for option in choice:
        smallest = min(smallest, sizes[option])
        if smallest == 0:
            break
    return smallest
