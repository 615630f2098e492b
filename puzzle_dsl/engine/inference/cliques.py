"""Groups of variables that all differ, found among pairs that do."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled

_SMALLEST: Final = 4
_WORK: Final = 20_000_000  # neighbours looked at; cliques only add speed, so some may be missed


def cliques(pairs: list[tuple[int, int]], variable_count: int) -> list[list[int]]:
    """Large cliques, found greedily: each pair that is in none yet grows while a variable fits."""
    if not pairs:
        return []
    neighbours, marks = _neighbours(pairs, variable_count), filled(variable_count, 0)
    found: list[list[int]] = []
    covered: set[int] = set()
    work: i64 = 0
    for one, other in pairs:
        if work > _WORK or (covered and one * variable_count + other in covered):
            continue
        clique = [one, other]
        fitting = _common(neighbours[one], neighbours[other], marks)
        work += len(neighbours[one])
        while len(fitting) > 0 and len(clique) + len(fitting) >= _SMALLEST:
            best = _best_connected(fitting, neighbours, marks)
            work += len(fitting) * len(neighbours[best])
            clique.append(best)
            fitting = _common(fitting, neighbours[best], marks)
        if len(clique) >= _SMALLEST:
            found.append(sorted(clique))
            covered.update([a * variable_count + b for a in clique for b in clique])
    return found


def _neighbours(pairs: list[tuple[int, int]], variable_count: i64) -> vec[vec[i64]]:
    """By variable: the others that it is paired with, each once."""
    neighbours = vec[vec[i64]]([vec[i64]()] * variable_count)
    for one, other in pairs:
        neighbours[one] = append(neighbours[one], other)
        neighbours[other] = append(neighbours[other], one)
    marks = filled(variable_count, 0)
    for variable in range(variable_count):
        if len(neighbours[variable]) > 1:
            neighbours[variable] = _common(neighbours[variable], neighbours[variable], marks)
    return neighbours


def _common(some: vec[i64], others: vec[i64], marks: vec[i64]) -> vec[i64]:
    """The variables in both, each once. `marks` is all 0 between calls."""
    for variable in some:
        marks[variable] = 1
    common = vec[i64]()
    for variable in others:
        if marks[variable]:
            common = append(common, variable)
            marks[variable] = 0
    for variable in some:
        marks[variable] = 0
    return common


def _best_connected(candidates: vec[i64], neighbours: vec[vec[i64]], marks: vec[i64]) -> i64:
    """The candidate with most neighbours among the others; the lowest, among equals."""
    for variable in candidates:
        marks[variable] = 1
    best, most = i64(0), i64(-1)
    for variable in candidates:
        count: i64 = 0
        for neighbour in neighbours[variable]:
            count += marks[neighbour]
        if count > most or (count == most and variable < best):
            best, most = variable, count
    for variable in candidates:
        marks[variable] = 0
    return best
