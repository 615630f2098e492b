"""The numbers that make an item a true clue of a solution, found by trying its rule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count, groupby, islice, product
from math import prod
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.generating.effort import Effort
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.clues import Clue, HoleClue, MarginClue, SiteClue, clue_for
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import Compare, Term

_LARGEST_TRIED = 400
_LARGEST_COUNT = 40
_SHORT_LISTS_TRIED = 100
_TOO_LARGE = 10**9
_GUESSES = [2**power for power in range(30)]  # one far out of range leaves no equation to read


class Fitter:
    """Tries items on a model's solutions. What an item requires is kept for the next solution."""

    def __init__(self, template: Template, model: Model, attempt: int, effort: Effort) -> None:
        self.template, self.model, self.attempt, self.effort = template, model, attempt, effort
        self.tester = ClueTester(model)
        self._required: dict[object, list[Term] | None] = {}

    def turn_to(self, solution: list[int], rng: Random) -> None:
        self.solution, self.rng = solution, rng
        self.values = dict.fromkeys(self.model.grid().positions(), 0)
        self.values |= {cell: solution[at] for at, cell in self.model.rules.cell_of.items()}

    def _read(self, item: Item) -> tuple[Clue, ClueRule]:
        grid, alphabet = self.model.grid(), self.model.grid_alphabet()
        rule = self.tester.clue_rules.rule_of(item, grid)
        assert rule is not None, "only what the rules can read is proposed"
        return clue_for(item, grid, alphabet, rule.takes_list), rule

    def _truths(self, tried: Item | tuple[Clue, ClueRule]) -> list[Term] | None:
        """What an item or a negative rule requires; None if refused, or with hidden variables."""
        key = tried if isinstance(tried, Item) else (tried[1], *tried[0].cells)
        if key not in self._required:
            self.effort.spend(0.4)
            clue, rule = self._read(tried) if isinstance(tried, Item) else tried
            found = self.tester.requirements_of(clue, rule)
            is_refused = self.tester.drop_hidden() or found is None
            self._required[key] = None if is_refused else [each.truth for each in found or []]
        return self._required[key]

    def _conjuncts(self, item: Item) -> list[Term]:
        return [part for truth in self._truths(item) or [] for part in conjuncts(truth)]

    def _value(self, term: Term) -> int:
        return self.tester.value_in(term, self.solution)

    def holds(self, tried: Item | tuple[Clue, ClueRule]) -> bool:
        self.effort.spend(0.05)
        truths = self._truths(tried)
        return truths is not None and all(map(self._value, truths))

    def is_hopeless(self, item: Item) -> bool:
        """Whether a part of the item's rule fails that is the same for two different numbers."""
        one, other = (set(self._conjuncts(_with_number(item, number))) for number in (2, 3))
        return any(truth.operands and not self._value(truth) for truth in one & other)

    def fitted(self, item: Item) -> Item | None:
        """The item as a true clue, with a number or a list for its `?`; None if there is none."""
        (clue, rule), numbers = self._read(item), item.label.numbers
        if not clue.cells:
            return None
        if len(numbers) > 1:  # the layout has settled the list's length
            for at in [at for at, number in enumerate(numbers) if number is None]:
                item = self._numbered(item, clue, at) or item
            return item
        if numbers and rule.takes_list:
            lists = (_with_numbers(item, each) for each in self._likely_lists(item, clue.cells))
            return next(filter(self.holds, lists), None)
        if numbers:
            return self._numbered(item, clue)
        return item if self.holds(item) else None

    def _numbered(self, item: Item, clue: Clue, at: int = 0) -> Item | None:
        """The item with a true number at that index of its label, or None."""
        is_of_numbers = self.model.rules.has_numbers_only()
        numbers: Iterable[int] = self._agreed_on(item, at)
        if not is_of_numbers:
            numbers = numbers or range(min(len(self.values), _LARGEST_COUNT) + 1)
        else:
            is_signed = item.form is Form.REGION and item.label.symbol
            solved = [] if is_signed else self.solved_for(item, at)
            numbers = chain(numbers, self._likely_numbers(clue), solved)
        least = self.template.advice("least_clue")
        if least is None:
            least = -_TOO_LARGE if is_of_numbers and not isinstance(clue, HoleClue) else 0
        tried = (_with_number(item, each, at) for each in numbers if least <= each < _TOO_LARGE)
        return next(filter(self.holds, tried), None)

    def _pointed_to(self, item: Item, guess: int, at: int) -> set[int]:
        """The numbers that would mend an equation of the rule, by how far the guess misses it."""
        found: set[int] = set()
        for truth in self._conjuncts(_with_number(item, guess, at)):
            if isinstance(truth, Compare) and truth.relation == "==":
                left, right = map(self._value, truth.operands)
                found |= {guess + left - right, guess + right - left}
        return found

    def _agreed_on(self, item: Item, at: int = 0) -> list[int]:
        """The numbers that two guesses both point to, which have thus found an equation."""
        return sorted(self._pointed_to(item, 2, at) & self._pointed_to(item, 3, at))

    def solved_for(self, item: Item, at: int = 0) -> Iterator[int]:
        """The numbers that ever larger guesses point to; none unless the rule is an equation."""
        for guess in _GUESSES:
            yield from sorted(self._pointed_to(item, guess, at))

    def _likely_numbers(self, clue: Clue) -> list[int]:
        """Small numbers, the likeliest first. As several may hold, attempts differ in the order."""
        first: list[int] = []
        values = [self.values.get(cell, 0) for cell in clue.cells]
        if isinstance(clue, (SiteClue, MarginClue)) and self.attempt % 3:
            first = sorted(set(self.values.values()), reverse=True)
            if self.attempt % 3 == 2:
                self.rng.shuffle(first)
        likely = [sum(values), prod(values), max(values) - min(values)]
        most = min(_LARGEST_TRIED, max(len(self.values), sum(map(abs, values))))
        return list(dict.fromkeys([*first, *likely, *range(most + 1)]))

    def _likely_lists(self, item: Item, cells: list[Position]) -> Iterator[list[int]]:
        """The lengths of the runs that a value makes in the cells; and then rising lists.

        Runs come first, since a line has too many lists to try each in every order.
        """
        for is_own, value in product((False, True), self.model.grid().domain.values()):
            runs = groupby((self.values[cell] == value) == is_own for cell in cells)
            yield [len(list(run)) for is_in, run in runs if is_in] or [0]
        # An equation most likely gives the list's sum. Every other attempt does not rely on that.
        totals = [each for each in self._agreed_on(item) if each >= 0 and self.attempt % 2 == 0]
        lists = (each for total in totals or count() for each in _partitions(total))
        yield from sorted(islice(lists, _SHORT_LISTS_TRIED), key=len)


def _partitions(total: int, least: int = 1) -> Iterator[list[int]]:
    """The rising lists with that sum, and with no part of several below `least`."""
    yield [total]
    for first in range(least, total // 2 + 1):
        yield from ([first, *rest] for rest in _partitions(total - first, first))


def _with_numbers(item: Item, numbers: Iterable[int | None]) -> Item:
    return item.with_label(Label(list(numbers), item.label.symbol, item.label.heading))


def _with_number(item: Item, number: int, at: int = 0) -> Item:
    numbers = item.label.numbers
    return _with_numbers(item, [*numbers[:at], number, *numbers[at + 1 :]])
