"""Random boards as puzz.link's urls, and their answers in its terms.

An answer is a set of (y, x, value), in doubled coordinates, for each site that is not empty.
"""

from shortcuts import engine_for

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.interop.puzzlink.kinds import KINDS
from puzzle_dsl.model.clues import Given

# puzz.link's name for each of our rule sets.
NAMES = {name: each.names.split()[0] for name, each in KINDS.items()}
RIMS = {NAMES[name]: each.rim for name, each in KINDS.items()}
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
# puzz.link's numbers for our values, where they differ.
THEIR_VALUES = {
    "gokigen": [31, 32],
    "shakashaka": [0, 5, 4, 3, 2],
    "tents": [0, 2],
    "yinyang": [1, 2],
}


def accepted(ask, url, **among):
    """Return the checker's answers, and the sites that a player fills. It has no empty answer."""
    verdict = ask(judge=url, **among)
    answers = {frozenset(map(tuple, answer)) for answer in verdict["answers"]}
    return answers - {frozenset()}, set(map(tuple, verdict["open"]))


def solved(kind, puzzle, open_sites, **options):
    """Return our solutions as answers in puzz.link's terms."""
    model, shift = model_of(puzzle), 2 * RIMS[kind]
    sites = [(y - shift, x - shift) for y, x in model.rules.sites]
    found = []
    for solution in puzzle.solutions(**options):
        values = model.values_of(solution)
        values = [THEIR_VALUES[kind][v] for v in values] if kind in THEIR_VALUES else values
        pairs = zip(sites, values, strict=True)
        found.append(frozenset((*site, v) for site, v in pairs if v and site in open_sites))
    assert len(found) == len(set(found))
    return set(found) - {frozenset()}


def boards(ask, kind, count):
    """Yield random urls with their puzzles. Two in three are chosen for having a solution."""
    seeds = iter(range(1, 10**6))
    for number in range(count):
        for _ in range(60):
            url = ask(make=kind, seed=next(seeds))
            try:
                puzzle = puzzle_dsl.loads(url)
            except puzzle_dsl.PuzzleError as error:
                assert not accepted(ask, url)[0], f"{url}: {error}"
                continue
            if number % 3 == 0 or puzzle.count(1).count:
                yield url, puzzle
                break


def is_solution(puzzle, answer, open_sites):
    """Return whether the answer solves a puzzle whose values are those of puzz.link."""
    model = model_of(puzzle)
    wanted = dict.fromkeys(open_sites, 0) | {(y, x): value for y, x, value in answer}
    givens = [
        Given(variable, wanted.pop(site), 1, 1)
        for variable, site in enumerate(model.rules.sites)
        if site in wanted
    ]
    engine = engine_for(model.with_givens(givens))
    return not any(wanted.values()) and engine.next_solution() is not None


def packed(open_sites, *groups):
    """Return the width and a bit for each open site; then each group of answers, a digit a site."""
    width = 1 + max((x for _, x in open_sites), default=0)
    mask = sum(1 << y * width + x for y, x in open_sites)

    def digits(answer):
        values = {(y, x): value for y, x, value in answer}
        return "".join(DIGITS[values.get(site, 0)] for site in sorted(open_sites))

    return [f"{width} {mask:x}", *(" ".join(sorted(map(digits, group))) for group in groups)]


def unpacked(layout, *groups):
    width, mask = map(int, layout.split(), (10, 16))
    sites = [divmod(at, width) for at in range(mask.bit_length()) if mask >> at & 1]

    def answer(digits):
        pairs = zip(sites, map(DIGITS.index, digits), strict=True)
        return frozenset((*site, value) for site, value in pairs if value)

    return set(sites), *(set(map(answer, group.split())) for group in groups)
