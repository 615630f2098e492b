"""A user's propagator, tried against brute force on parts of some domains."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product
from math import prod
from operator import index
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.predicate import MOST_LISTED, Holds, Predicate, Propagate, Values

_MOST_ENUMERATED = 200_000  # assignments
_BOXES = 100  # among which those are shared, if the domains have more
_GUESSES = 200  # at a solution for each box to lie round


@dataclass(frozen=True)
class Counterexample:
    """Domains on which a propagator is at fault. Without any one of their values, it is not."""

    domains: list[set[int]]
    """What the propagator was given."""
    left: list[set[int]]
    """What it left; all empty if it failed. Where it is only weak, this is at its fixpoint."""
    solution: tuple[int, ...] | None
    """An assignment that holds and that it has ruled out; None if it is only weak."""
    unsupported: tuple[int, int] | None
    """The position, from 0, and the value that it has kept though no solution has it; or None."""

    def __str__(self) -> str:
        outcome = f"leaves {_written(self.left)}" if all(self.left) else "fails"
        outcome = "removes nothing" if self.left == self.domains else outcome
        facts = f"on {_written(self.domains)} it {outcome}"
        if self.unsupported is None:
            return f"{facts}, but {self.solution} is a solution"
        at, value = self.unsupported
        return f"{facts}, but no solution has {value} in domains[{at}]"


def _written(domains: list[set[int]]) -> str:
    return "[" + ", ".join("{" + str(sorted(each))[1:-1] + "}" for each in domains) + "]"


@dataclass(frozen=True, repr=False)
class PropagatorCheck:
    """What `check_propagator` has found. It is false unless the propagator is sound."""

    sound: bool
    """Whether it has never removed a value of a solution."""
    gac: bool
    """Whether it is sound and, called until nothing changes, has left only values of solutions."""
    counterexample: Counterexample | None
    """Why it is not sound; or else why it is not GAC; or None."""
    tried: int
    """On how many parts of the domains it was tried."""
    complete: bool
    """Whether those were all the parts that there are, so that a pass is a proof."""

    def __bool__(self) -> bool:
        return self.sound

    def __repr__(self) -> str:
        if not self.sound:
            return f"unsound: {self.counterexample}"
        extent = f"on {self.tried:,} random parts of the domains"
        extent = f"on all {self.tried:,} parts of the domains" if self.complete else extent
        if self.gac:
            return f"sound and GAC {extent}"
        return f"sound {extent}, but not GAC: {self.counterexample}"


def check_propagator(
    holds: Holds,
    propagate: Propagate,
    domains: Iterable[Iterable[int]] | Mapping[str, Iterable[int]],
    *,
    tries: int = 4000,
    seed: int = 0,
) -> PropagatorCheck:
    """Try a propagator against brute force, on parts of these domains, one for each variable.

    It tries every part if there are at most `tries`, and else so many random ones. Raises
    `PuzzleError` if the domains are too large for it to find any solution.
    """
    whole, random = _listed(domains), Random(seed)
    judge = _Judge(Predicate(holds, propagate), whole, random)
    is_complete = prod(2 ** len(values) - 1 for values in whole) <= tries
    parts = _every_part(whole) if is_complete else judge.random_parts(random, tries)
    weak, tried = None, 0
    for tried, part in enumerate(parts, 1):
        if judge.lost_solution(part):
            return PropagatorCheck(False, False, _shrunk(judge.lost_solution, part), tried, False)
        if weak is None and judge.needless_value(part):
            weak = _shrunk(judge.needless_value, part)
    return PropagatorCheck(True, weak is None, weak, tried, is_complete)


def _listed(domains: Iterable[Iterable[int]] | Mapping[str, Iterable[int]]) -> Values:
    try:
        each = domains.values() if isinstance(domains, Mapping) else domains
        listed = [sorted(set(map(index, islice(values, MOST_LISTED + 1)))) for values in each]
    except TypeError:
        listed = []
    if not (listed and all(0 < len(values) <= MOST_LISTED for values in listed)):
        raise PuzzleError(
            f"domains are a list with 1 to {MOST_LISTED:,} whole numbers in each item"
        )
    return listed


def _every_part(whole: Values) -> Iterator[Values]:
    subsets = [
        [list(part) for size in range(1, len(values) + 1) for part in combinations(values, size)]
        for values in whole
    ]
    return map(list, product(*subsets))


def _shrunk(fault_in: Callable[[Values], Counterexample | None], part: Values) -> Counterexample:
    """The fault, on as few of these values as still show one."""
    fault, is_shrinking = fault_in(part), True
    assert fault is not None
    while is_shrinking:
        is_shrinking = False
        for at, value in [(at, value) for at, values in enumerate(part) for value in values[::-1]]:
            smaller = [*part[:at], [each for each in part[at] if each != value], *part[at + 1 :]]
            if smaller[at] and (found := fault_in(smaller)):
                part, fault, is_shrinking = smaller, found, True
    return fault


def _some_point(random: Random, rows: list[tuple[int, ...]], domains: Values) -> Sequence[int]:
    """One of the rows, or as often any assignment."""
    return (
        random.choice(rows) if rows and random.random() < 0.5 else list(map(random.choice, domains))
    )


def _guess(random: Random, domains: Values) -> list[int]:
    """An assignment, which may be low, high, all different or in order, as rare solutions are."""
    skew, is_high = random.choice([1, 1, 2, 4, 8, 16]), random.random() < 0.5
    differs, point = random.random() < 0.4, list[int]()
    for values in domains:
        left = (differs and [value for value in values if value not in point]) or values
        at = int(random.random() ** skew * len(left))
        point.append(left[~at if is_high else at])
    ordered = sorted(point, reverse=random.random() < 0.5)
    fits = all(map(list.__contains__, domains, ordered))
    return ordered if fits and random.random() < 0.3 else point


class _Judge:
    """The solutions in some boxes of the domains, as bit sets. Small domains are one box."""

    def __init__(self, predicate: Predicate, whole: Values, random: Random) -> None:
        if not predicate.has_propagator:
            raise PuzzleError("check_propagator needs a propagator")
        self.predicate, self.whole = predicate, whole
        self.boxes: list[Values] = []
        self.rows: list[tuple[int, ...]] = []
        self.rows_of_box: list[list[tuple[int, ...]]] = []
        is_small = prod(map(len, whole)) <= _MOST_ENUMERATED
        for _ in range(1 if is_small else _BOXES):
            self.boxes.append(whole if is_small else self._random_box(random))
            self.rows_of_box.append(predicate.rows(self.boxes[-1]))
            self.rows += self.rows_of_box[-1]
        if not (is_small or self.rows):
            raise PuzzleError(
                "no solution was found in these domains, so nothing could be checked; give fewer "
                f"values or variables, best with at most {_MOST_ENUMERATED:,} assignments"
            )
        self.rows_with: list[dict[int, int]] = []  # by position and value
        for at, values in enumerate(whole):
            bits = {value: bytearray(len(self.rows) // 8 + 1) for value in values}
            for number, row in enumerate(self.rows):
                bits[row[at]][number // 8] |= 1 << number % 8
            self.rows_with.append({v: int.from_bytes(bits[v], "little") for v in values})

    def _random_box(self, random: Random) -> Values:
        """A part that brute force can cover. It lies round a solution, if one can be found."""
        guesses = (_guess(random, self.whole) for _ in range(_GUESSES))
        centre = next(filter(self.predicate.holds, guesses), None) or _some_point(
            random, self.rows, self.whole
        )
        box = [[value] for value in centre]
        others = [
            (at, v) for at, values in enumerate(self.whole) for v in values if v != centre[at]
        ]
        random.shuffle(others)
        size = 1
        for at, value in others:
            if (larger := size // len(box[at]) * (len(box[at]) + 1)) <= _MOST_ENUMERATED // _BOXES:
                box[at].append(value)
                size = larger
        return list(map(sorted, box))

    def random_parts(self, random: Random, count: int) -> Iterator[Values]:
        """Yield parts of every density. Half of them have a solution, which could be lost."""
        yield self.whole
        for _ in range(count - 1):
            box, density = random.randrange(len(self.boxes)), random.random()
            source = random.choice([self.whole, self.boxes[box]])
            kept = _some_point(random, self.rows_of_box[box], self.boxes[box])
            yield [
                sorted({kept[at], *[value for value in values if random.random() < density]})
                if random.random() < 0.8
                else [kept[at]]
                for at, values in enumerate(source)
            ]

    def _rows_in(self, part: Values) -> int:
        rows = -1
        for at, values in enumerate(part):
            rows &= sum(self.rows_with[at][value] for value in values)
        return rows

    def lost_solution(self, part: Values) -> Counterexample | None:
        left = self.predicate.propagated(part) or [[] for _ in part]
        if not (lost := self._rows_in(part) & ~self._rows_in(left)):
            return None
        solution = self.rows[(lost & -lost).bit_length() - 1]
        return Counterexample(list(map(set, part)), list(map(set, left)), solution, None)

    def needless_value(self, part: Values) -> Counterexample | None:
        """A value of no solution that is left at the fixpoint. That is known only inside a box."""
        if not any(all(map(set.issubset, map(set, part), box)) for box in self.boxes):
            return None
        left, rows = part, self._rows_in(part)
        while (after := self.predicate.propagated(left)) != left:
            if after is None:
                return None
            left = after
        for at, values in enumerate(left):
            for value in values:
                if not rows & self.rows_with[at][value]:
                    return Counterexample(
                        list(map(set, part)), list(map(set, left)), None, (at, value)
                    )
        return None
