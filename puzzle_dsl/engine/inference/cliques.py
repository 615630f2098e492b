"""Groups of variables that all differ, found among pairs that do."""

from typing import Final

_SMALLEST: Final = 4
_WORK: Final = 2_000_000  # neighbours looked at; cliques only add speed, so some may be missed


def cliques(pairs: list[tuple[int, int]]) -> list[list[int]]:
    """Large cliques, found greedily: each pair that is in none yet grows while a variable fits."""
    neighbours: dict[int, set[int]] = {}
    for one, other in pairs:
        neighbours.setdefault(one, set()).add(other)
        neighbours.setdefault(other, set()).add(one)
    found: list[list[int]] = []
    covered: set[tuple[int, int]] = set()
    work = 0
    for one, other in pairs:
        if (one, other) in covered or work > _WORK:
            continue
        clique = [one, other]
        fitting = neighbours[one] & neighbours[other]
        work += len(neighbours[one])
        while fitting:
            # The candidate with most neighbours leaves most others that still fit.
            best = max(sorted(fitting), key=lambda each: len(neighbours[each] & fitting))
            work += len(fitting) ** 2
            clique.append(best)
            fitting &= neighbours[best]
        if len(clique) >= _SMALLEST:
            found.append(sorted(clique))
            covered.update([(a, b) for a in clique for b in clique])
    return found
