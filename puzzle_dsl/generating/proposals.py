"""Every clue that a solution could carry, found by trying each `clue` statement against it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import chain, combinations_with_replacement, groupby, islice, product
from math import prod
from random import Random

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.evaluate.step_functions import SIDE_HEADINGS
from puzzle_dsl.dsl.pictures.clue_rules import CROSS, PLAIN_HOLE, RUNS, ClueRule
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.generating.layouts import Regions
from puzzle_dsl.model.clues import Clue, EdgeClue, Given, HoleClue, MarginClue, RegionClue, SiteClue
from puzzle_dsl.model.globals.visible import count_visible
from puzzle_dsl.model.grid import SIDES, Position
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.site import Site, cells_touching, is_cell, is_corner, site_of_cell
from puzzle_dsl.model.terms import Compare

_NOWHERE = Place(None, 1, 1)
_LARGEST_TRIED = 400
_LARGEST_COUNT = 40
_MOST_IN_A_LIST = 4
_LARGEST_IN_A_LIST = 8
_TOO_LARGE = 10**9
_GUESSES = [2**power for power in range(30)]  # one far out of range leaves no equation to read


class Proposals:
    def __init__(
        self, model: Model, solution: list[int], attempt: int, seed: int, deadline: Deadline
    ) -> None:
        """With one seed, a solution that has changed a little gets mostly the same clues."""
        assert model.rules.grid is not None
        self.model, self.grid, self.solution = model, model.rules.grid, solution
        self.attempt, self.seed, self.rng, self.deadline = attempt, seed, Random(seed), deadline
        self.tester = ClueTester(model)
        self.clue_rules = self.tester.clue_rules
        self.values = dict.fromkeys(self.grid.positions(), 0) | {
            cell: solution[variable] for variable, cell in model.rules.cell_of.items()
        }

    def all(self, cages: dict[str, Regions], with_givens: bool) -> list[Given | Clue] | None:
        """With the model's own. None if some edge can neither carry a mark nor go without."""
        found: list[Given | Clue | None] = []
        for row, column in self.values if self.clue_rules.edges or self.clue_rules.unmarked else []:
            for other in ((row, column + 1), (row + 1, column)):
                marks = self._marks([(row, column), other]) if other in self.values else []
                if marks is None:
                    self.tester.check_rules()
                    return None
                found += marks
        with_givens = with_givens and not self.clue_rules.number_rule()
        labels = dict(self._labels(with_givens))
        found += [*labels.values(), *self._margins(), *self._holes(), *self._cages(cages)]
        found += [
            Given(variable, self.solution[variable], 0, 0)
            for variable, cell in self.model.rules.cell_of.items()
            if with_givens and site_of_cell(cell) not in labels
        ]
        layered = [v for layer in self.model.rules.shown_layers() for v in layer.cell_of]
        found += [Given(v, self.solution[v], 0, 0) for v in layered if with_givens]
        self.tester.check_rules()
        own = [c for c in self.model.clues if not (isinstance(c, SiteClue) and c.site in labels)]
        return [*map(self._with_number, own), *filter(None, found)]

    def _holds(self, clue: Clue, clue_rule: ClueRule) -> bool:
        self.deadline.check()
        return self.tester.holds(clue, clue_rule, self.solution)

    def _marks(self, cells: list[Position]) -> list[EdgeClue] | None:
        options = [
            [clue]
            for mark, clue_rule in self.clue_rules.edges.items()
            for ends in ([cells, cells[::-1]] if mark == "<" else [cells])
            if self._holds(clue := EdgeClue(_NOWHERE, ends, mark), clue_rule)
        ]
        self.rng.shuffle(options)
        for marks in [*options, [each for option in options for each in option]]:
            negatives = self.tester.negative_rules(cells, [clue.mark for clue in marks])
            if all(self._holds(*each) for each in negatives):
                return marks
        return None

    def _numbered(self, clue_with: Callable[[int], Clue], clue_rule: ClueRule) -> Clue | None:
        """The clue with a number that the solution obeys."""
        form = clue_with(0)
        numbers: Iterable[int] = self._small_numbers(form)
        solved, is_of_numbers = (
            self._solved_for(clue_with, clue_rule),
            self.model.rules.has_numbers_only(),
        )
        if not is_of_numbers:
            numbers = chain(islice(solved, 2), range(min(len(self.values), _LARGEST_COUNT) + 1))
        elif not (isinstance(form, RegionClue) and form.sign):
            numbers = chain(numbers, solved)
        least = -_TOO_LARGE if is_of_numbers and not isinstance(form, HoleClue) else 0
        for number in numbers:
            if least <= number < _TOO_LARGE and self._holds(clue := clue_with(number), clue_rule):
                return clue
        return None

    def _small_numbers(self, form: Clue) -> list[int]:
        """The likely ones come first. As several may hold, some attempts have another order."""
        first: list[int] = []
        values = [self.values.get(cell, 0) for cell in form.cells]
        if isinstance(form, (SiteClue, MarginClue)) and self.attempt % 3:
            first = sorted(set(self.values.values()), reverse=True)
            if self.attempt % 3 == 2:
                self.rng.shuffle(first)
        likely = [sum(values), count_visible(values), prod(values), max(values) - min(values)]
        most = min(_LARGEST_TRIED, max(len(self.values), sum(map(abs, values))))
        return list(dict.fromkeys([*first, *likely, *range(most + 1)]))

    def _solved_for(self, clue_with: Callable[[int], Clue], clue_rule: ClueRule) -> Iterator[int]:
        """Where the rule is an equation, by how much a guess misses says what the number is."""
        for guess in _GUESSES:
            for requirement in self.tester.requirements_of(clue_with(guess), clue_rule) or []:
                for truth in conjuncts(requirement.truth):
                    if isinstance(truth, Compare) and truth.relation == "==":
                        left, right = (
                            self.tester.value_in(side, self.solution) for side in truth.operands
                        )
                        yield from (guess + left - right, guess + right - left)

    def _labels(self, with_givens: bool) -> Iterator[tuple[Site, Clue]]:
        """Where the rules ask which cells have clues, only those that have one get a number."""
        points = product(range(2 * self.grid.height + 1), range(2 * self.grid.width + 1))
        corners = filter(is_corner, points) if self.clue_rules.has_corners else []
        sites = [*map(site_of_cell, self.values), *corners] if self.clue_rules.labels else []
        placed = self.model.labels()
        if self.model.rules.reads_cell_clues:
            sites = [site for site, label in placed.items() if not any(label.numbers)]
        for site in sites:
            rng = Random(hash((self.seed, site)))
            if with_givens and is_cell(site) and rng.random() < 0.5:
                continue
            forms = [each for each in self._forms(site) if each.numbers or site not in placed]
            rng.shuffle(forms)
            if clue := next(filter(None, (self._label_like(form, site) for form in forms)), None):
                yield site, clue

    def _forms(self, site: Site) -> list[Label]:
        """One label for each way in which a clue can be written there."""
        words = [word for rule in self.clue_rules.labels.values() for word in rule.words]
        forms = [
            Label(list(numbers), symbol, heading)
            for symbol in dict.fromkeys(["", *words])
            for numbers in ([], [0])
            for heading in ("", *SIDE_HEADINGS)
            if (symbol or numbers or heading) and (numbers or not heading or not symbol)
        ]
        found = [(form, self.clue_rules.rule_for(site, form)) for form in forms]
        return [
            form
            for form, rule in found
            if rule and (form.numbers or not (rule.takes_list or rule.count == 3))
        ]

    def _label_like(self, form: Label, site: Site) -> Clue | None:
        clue_rule = self.clue_rules.rule_for(site, form)
        cells = [cell for cell in cells_touching(site) if cell in self.values]
        if clue_rule is None or not cells:
            return None

        def clue_with(*numbers: int) -> Clue:
            return SiteClue(_NOWHERE, site, cells, Label(list(numbers), form.symbol, form.heading))

        if not form.numbers:
            return clue_with() if self._holds(clue_with(), clue_rule) else None
        if form.heading and not self.grid.seen_from(cells[0], form.heading):
            return None
        if clue_rule.takes_list:
            tried = (clue_with(*numbers) for numbers in _short_lists())
            return next((each for each in tried if self._holds(each, clue_rule)), None)
        clue = self._numbered(clue_with, clue_rule)
        is_blank = not self.clue_rules.has_lattice and not self.grid.domain.contains(0)
        return None if clue is None or (clue.value == 0 and is_blank) else clue

    def _margins(self) -> Iterator[Clue | None]:
        for picture, clue_rule in self.clue_rules.margins.items():
            found = {
                side: [self._margin(line, side, picture) for line in self._lines_from(side)]
                for side in (("top", "left") if clue_rule.takes_list else SIDES)
            }
            shown = {side: [each and each.shown() for each in own] for side, own in found.items()}
            opposite = [shown.get("bottom"), shown.get("right")]
            for side in ("top", "left") if [shown["top"], shown["left"]] == opposite else found:
                yield from found[side]

    def _lines_from(self, side: str) -> Iterator[list[Position]]:
        count = self.grid.width if side in ("top", "bottom") else self.grid.height
        return filter(None, (self.grid.line_from(side, at) for at in range(count)))

    def _margin(self, line: list[Position], side: str, picture: str) -> Clue | None:
        clue_rule = self.clue_rules.margins[picture]
        if not clue_rule.takes_list:
            return self._numbered(partial(MarginClue, _NOWHERE, line, side, picture), clue_rule)
        blocks = groupby(self.values[cell] != 0 for cell in line)
        stack = [len(list(run)) for is_filled, run in blocks if is_filled] or [0]
        clue = MarginClue(_NOWHERE, line, side, picture, [*stack])
        return clue if self._holds(clue, clue_rule) else None

    def _holes(self) -> Iterator[Clue | None]:
        holes = [
            (row, column)
            for row in range(self.grid.height if self.clue_rules.holes else 0)
            for column in range(self.grid.width)
            if not self.grid.has(row, column)
        ]
        if PLAIN_HOLE in self.clue_rules.holes:
            rule = self.clue_rules.holes[PLAIN_HOLE]
            yield from (self._numbered(partial(_number_in_hole, hole), rule) for hole in holes)
            return
        form = RUNS if RUNS in self.clue_rules.holes else CROSS
        numbered: list[Position] = []
        for hole in holes:
            # No rule sees two holes at once, so two numbers in one line might clash unnoticed.
            if form == CROSS and any(
                hole[0] == row or hole[1] == column for row, column in numbered
            ):
                continue
            numbered.append(hole)
            for heading in ("down", "right") if form == RUNS else ("",):
                cells = self.grid.seen_from(hole, heading)
                clue_rule = self.clue_rules.holes[form]
                if cells:
                    yield self._numbered(
                        partial(HoleClue, _NOWHERE, cells, hole, heading), clue_rule
                    )

    def _with_number(self, clue: Clue) -> Clue:
        if not isinstance(clue, RegionClue) or self.clue_rules.regions[clue.picture].count == 1:
            return clue
        clue_with = partial(RegionClue, _NOWHERE, clue.cells, "", clue.picture, sign="")
        return self._numbered(clue_with, self.clue_rules.regions[clue.picture]) or clue

    def _cages(self, cages: dict[str, Regions]) -> Iterator[Clue | None]:
        for picture, regions in cages.items():
            clue_rule = self.clue_rules.regions[picture]
            written = set(_texts_in(clue_rule.statement)) if clue_rule.count > 2 else set()
            signs = sorted(written & set("+-*/"))
            for cells in regions:
                rng = Random(hash((self.seed, *cells)))
                order = rng.sample(signs, len(signs)) if len(cells) > 1 else []
                if len(cells) > 2:  # as in a newspaper
                    order = [sign for sign in order if sign in "+*"]
                tried = (
                    self._numbered(
                        partial(RegionClue, _NOWHERE, cells, "", picture, sign=s), clue_rule
                    )
                    for s in [*order, ""]
                )
                yield next(filter(None, tried), None)


def _number_in_hole(hole: Position, number: int) -> Clue:
    clue = HoleClue(_NOWHERE, [hole], hole, "", number)
    clue.is_plain = True
    return clue


@cache
def _short_lists() -> list[tuple[int, ...]]:
    numbers = range(1, _LARGEST_IN_A_LIST + 1)
    lists = [
        each
        for length in range(1, _MOST_IN_A_LIST + 1)
        for each in combinations_with_replacement(numbers, length)
        if sum(each) <= _LARGEST_IN_A_LIST
    ]
    return [(0,), *lists]


def _texts_in(node: Node) -> Iterator[str]:
    if node.kind == "string":
        yield node.text
    for child in node.children:
        yield from _texts_in(child)
