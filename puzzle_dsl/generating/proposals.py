"""Every clue that a solution could carry, found by trying each `clue` statement against it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import chain, combinations_with_replacement, groupby, islice, product
from math import prod
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.evaluate.step_functions import SIDE_HEADINGS
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.generating.effort import Effort
from puzzle_dsl.generating.layouts import Regions
from puzzle_dsl.generating.runs import runs_in
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.clues import (
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    MarginClue,
    RegionClue,
    Requirement,
    SiteClue,
)
from puzzle_dsl.model.geometry import (
    HEADINGS,
    SIDES,
    Position,
    Site,
    cells_touching,
    is_cell,
    is_corner,
    margin_site,
    site_of_cell,
)
from puzzle_dsl.model.in_force import CROSS, PLAIN_HOLE, RUNS
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Compare
from puzzle_dsl.model.vocabulary import ANY_ARROW
from puzzle_dsl.questions.wording import is_blank

_NOWHERE = Place(None, 1, 1)
_LARGEST_TRIED = 400
_LARGEST_COUNT = 40
_MOST_IN_A_LIST = 4
_LARGEST_IN_A_LIST = 8
_TOO_LARGE = 10**9
_GUESSES = [2**power for power in range(30)]  # one far out of range leaves no equation to read


class Proposals:
    """With one seed, a solution that has changed a little gets mostly the same clues."""

    def __init__(
        self, template: Template, model: Model, attempt: int, seed: int, effort: Effort
    ) -> None:
        assert model.rules.grid is not None
        self.template, self.model, self.grid = template, model, model.rules.grid
        self.attempt, self.seed, self.effort = attempt, seed, effort
        self.tester = ClueTester(model)
        self.clue_rules = self.tester.clue_rules
        self.solution: list[int] = []
        self.values: dict[Position, int] = {}
        self._required: dict[object, list[Requirement] | None] = {}
        self.total_of_run = cache(self._total_of_run)

    def all(
        self, solution: list[int], cages: dict[str, Regions], with_givens: bool
    ) -> list[Given | Clue] | None:
        """With the model's own. None if some edge can neither carry a mark nor go without."""
        self.solution, self.rng, rules = solution, Random(self.seed), self.model.rules
        self.values = dict.fromkeys(self.grid.positions(), 0) | {
            c: solution[v] for v, c in rules.cell_of.items()
        }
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
        shown = [v for v, cell in rules.cell_of.items() if site_of_cell(cell) not in labels]
        shown += [v for layer in rules.shown_layers() for v in layer.cell_of]
        shown += [*rules.links.values(), *rules.borders.values()]
        found += [
            Given(v, solution[v], 0, 0)
            for v in (shown if with_givens else [])
            if not is_blank(self.model, v, solution[v]) and not self._is_on_the_rim(v)
        ]
        self.tester.check_rules()
        own = [
            clue
            for clue in self.model.clues
            if not (isinstance(clue, SiteClue) and clue.item.site in labels)
            and not (isinstance(clue, RegionClue) and clue.picture in cages)
        ]
        return [*map(self._with_number, own), *filter(None, found)]

    def _is_on_the_rim(self, variable: int) -> bool:
        site = self.model.rules.sites[variable]
        return site is not None and not all(self.grid.has(*cell) for cell in cells_touching(site))

    def _requirements(self, clue: Clue, clue_rule: ClueRule) -> list[Requirement] | None:
        """None if the rule refuses it, or needs hidden variables for it."""
        key = clue_rule, clue.shown(), clue.name(self.model.source), *clue.cells
        if key not in self._required:
            self.effort.spend(0.4)
            found = self.tester.requirements_of(clue, clue_rule)
            self._required[key] = found if self.tester.are_met([], self.solution) else None
        return self._required[key]

    def _holds(self, clue: Clue, clue_rule: ClueRule) -> bool:
        self.effort.spend(0.05)
        return self.tester.are_met(self._requirements(clue, clue_rule), self.solution)

    def _total_of_run(self, values: tuple[int, ...]) -> int:
        """The number that a hole's rule makes of these values, if it is an equation; or 0."""
        run = max(runs_in(set(self.grid.positions())), key=len)[: len(values)]
        held, rule = dict(zip(run, values, strict=True)), self.clue_rules.holes[RUNS]
        self.solution = [domain.low for domain in self.model.domains]
        for variable, cell in self.model.rules.cell_of.items():
            self.solution[variable] = held.get(cell, self.solution[variable])
        solved = self._solved_for(partial(_total, run, run[0], "right"), rule)
        return max(islice(solved, 2), default=0)

    def _marks(self, cells: list[Position]) -> list[EdgeClue] | None:
        options = [
            [clue]
            for mark, clue_rule in self.clue_rules.edges.items()
            for ends in ([cells, cells[::-1]] if mark == "<" else [cells])
            if self._holds(clue := EdgeClue(Item.mark(ends[0], ends[1], mark)), clue_rule)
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
        is_of_numbers = self.model.rules.has_numbers_only()
        # Two guesses that point to one number have found an equation for it.
        numbers: Iterable[int] = sorted(
            set.intersection(*(self._pointed_to(clue_with(n), n, clue_rule) for n in (2, 3)))
        )
        if not is_of_numbers:
            numbers = numbers or range(min(len(self.values), _LARGEST_COUNT) + 1)
        else:
            is_signed = isinstance(form, RegionClue) and form.item.label.symbol
            numbers = chain(
                numbers,
                self._small_numbers(form),
                [] if is_signed else self._solved_for(clue_with, clue_rule),
            )
        least = self.template.advice("least_clue")
        if least is None:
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
        likely = [sum(values), prod(values), max(values) - min(values)]
        most = min(_LARGEST_TRIED, max(len(self.values), sum(map(abs, values))))
        return list(dict.fromkeys([*first, *likely, *range(most + 1)]))

    def _pointed_to(self, clue: Clue, guess: int, clue_rule: ClueRule) -> set[int]:
        """Where the rule is an equation, by how much a guess misses says what the number is."""
        found: set[int] = set()
        for requirement in self._requirements(clue, clue_rule) or []:
            for truth in conjuncts(requirement.truth):
                if isinstance(truth, Compare) and truth.relation == "==":
                    left, right = (
                        self.tester.value_in(side, self.solution) for side in truth.operands
                    )
                    found |= {guess + left - right, guess + right - left}
        return found

    def _solved_for(self, clue_with: Callable[[int], Clue], clue_rule: ClueRule) -> Iterator[int]:
        for guess in _GUESSES:
            yield from sorted(self._pointed_to(clue_with(guess), guess, clue_rule))

    def _labels(self, with_givens: bool) -> Iterator[tuple[Site, Clue]]:
        """Where the rules ask which cells have clues, only those that have one get a number."""
        points = product(range(2 * self.grid.height + 1), range(2 * self.grid.width + 1))
        corners = filter(is_corner, points) if self.clue_rules.has_corners else []
        sites = [*map(site_of_cell, self.values), *corners] if self.clue_rules.labels else []
        placed = self.model.labels()
        if self.template.reads_clues and not self.template.advice("free_clues"):
            is_final = self.template.advises("scattered") or self.template.advises("piece_clues")
            sites = [
                s
                for s, label in placed.items()
                if UNKNOWN in label.text() or not (is_final or label.numbers)
            ]
        for site in sites:
            rng = Random(hash((self.seed, site)))
            if with_givens and is_cell(site) and rng.random() < 0.5:
                continue
            own, forms = placed.get(site), self._forms(site)
            if own is not None and len(own.numbers) > 1:
                yield site, self._filled_in(own, site)
                continue
            if own is not None and own.text() != UNKNOWN:
                forms = [each for each in forms if each.numbers and each.symbol == own.symbol]
            elif self.template.advises("piece_clues"):
                forms = [each for each in forms if each.symbol not in self._placed_symbols(placed)]
            rng.shuffle(forms)
            forms.sort(
                key=lambda form: not form.numbers and (own is not None or self.template.reads_clues)
            )
            if clue := next(filter(None, (self._label_like(form, site) for form in forms)), None):
                yield site, clue

    def _placed_symbols(self, placed: dict[Site, Label]) -> set[str]:
        """Those that the rules read as they stand. No more of them can be added."""
        return (
            {label.symbol for label in placed.values() if label.symbol}
            if self.template.reads_labels
            else set()
        )

    def _filled_in(self, label: Label, site: Site) -> Clue:
        """Each `?` of a list in turn."""
        cells = [cell for cell in cells_touching(site) if cell in self.values]
        numbers = list(label.numbers)

        def clue_with(at: int, number: int | None) -> Clue:
            return SiteClue(
                Item(
                    Form.LABEL,
                    site,
                    Label([*numbers[:at], number, *numbers[at + 1 :]], label.symbol),
                ),
                cells,
            )

        rule = self.clue_rules.rule_for(site, label)
        for at in range(len(numbers) if rule else 0):
            if (
                rule
                and numbers[at] is None
                and isinstance(found := self._numbered(partial(clue_with, at), rule), SiteClue)
            ):
                numbers = found.item.label.numbers
        return clue_with(0, numbers[0])

    def _forms(self, site: Site) -> list[Label]:
        """One label for each way in which a clue can be written there."""
        words = [
            word
            for rule in self.clue_rules.labels.values()
            for word in rule.words
            if word not in (UNKNOWN, ANY_ARROW)
        ]
        forms = [
            Label(list(numbers), symbol, heading)
            for symbol in dict.fromkeys(["", *words])
            for numbers in ([], [0])
            for heading in ("", *(HEADINGS if self.template.is_of_numbers else SIDE_HEADINGS))
            if (symbol or numbers or heading) and (numbers or not (heading and symbol))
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
            return SiteClue(
                Item(Form.LABEL, site, Label(list(numbers), form.symbol, form.heading)), cells
            )

        if not form.numbers:
            return clue_with() if self._holds(clue_with(), clue_rule) else None
        down, across = HEADINGS.get(form.heading, (0, 0))
        if self._is_refused_outright(clue_with(2), clue_with(3), clue_rule):
            return None
        if form.heading and not self.grid.has(cells[0][0] + down, cells[0][1] + across):
            return None
        if clue_rule.takes_list:
            tried = (clue_with(*numbers) for numbers in _short_lists())
            return next((each for each in tried if self._holds(each, clue_rule)), None)
        clue = self._numbered(clue_with, clue_rule)
        may_be_blank = not self.clue_rules.has_lattice and not self.grid.domain.contains(0)
        return None if clue is None or (clue.value == 0 and may_be_blank) else clue

    def _is_refused_outright(self, one: Clue, other: Clue, clue_rule: ClueRule) -> bool:
        """Whether a part of the rule fails that is the same for both numbers."""
        first, second = (
            {
                truth
                for each in self._requirements(clue, clue_rule) or []
                for truth in conjuncts(each.truth)
            }
            for clue in (one, other)
        )
        return any(
            truth.operands and not self.tester.value_in(truth, self.solution)
            for truth in first & second
        )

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
        alphabet = self.model.grid_alphabet()
        site = margin_site(side, line[0][1 if side in ("top", "bottom") else 0], self.grid.size)

        def labelled(label: Label) -> Clue:
            item = Item(Form.MARGIN, site, label, picture)
            return MarginClue(item, self.grid, alphabet, clue_rule.takes_list)

        def clue_with(number: int) -> Clue:
            return labelled(Label([number]))

        if clue_rule.takes_list:
            runs = _run_lengths([self.values[cell] for cell in line], self.grid.domain.values())
            stacks = (labelled(Label(lengths)) for lengths in runs)
            return next((clue for clue in stacks if self._holds(clue, clue_rule)), None)
        clue = self._numbered(clue_with, clue_rule)
        # A number that is no total of anything stands for a value of the grid.
        if clue is not None and clue.value is not None and clue.value in alphabet.names:
            is_value = next(self._solved_for(clue_with, clue_rule), None) is None
            if is_value and alphabet.show(clue.value).isalpha():
                return labelled(Label([], alphabet.show(clue.value)))
        return clue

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
                    yield self._numbered(partial(_total, cells, hole, heading), clue_rule)

    def _with_number(self, clue: Clue) -> Clue:
        if not isinstance(clue, RegionClue) or self.clue_rules.regions[clue.picture].count == 1:
            return clue
        clue_with = partial(_cage, clue.picture, clue.cells, "")
        return self._numbered(clue_with, self.clue_rules.regions[clue.picture]) or clue

    def _cages(self, cages: dict[str, Regions]) -> Iterator[Clue | None]:
        for picture, regions in cages.items():
            clue_rule = self.clue_rules.regions[picture]
            written = set(_texts_in(clue_rule.statement)) if clue_rule.count > 2 else set()
            for cells in map(sorted, regions):
                if clue_rule.count == 1:
                    yield RegionClue(Item.region(picture, cells))
                    continue
                signs = self.template.advice("signs", piece=[[r + 1, c + 1] for r, c in cells])
                signs = sorted(written & set("+-*/")) if signs is None else signs
                order = (
                    Random(hash((self.seed, *cells))).sample(signs, len(signs))
                    if len(cells) > 1
                    else []
                )
                tried = (
                    self._numbered(partial(_cage, picture, cells, s), clue_rule)
                    for s in [*order, ""]
                )
                yield next(filter(None, tried), None)


def _number_in_hole(hole: Position, number: int) -> Clue:
    return HoleClue(Item(Form.LABEL, site_of_cell(hole), Label([number])), [hole])


def _total(cells: list[Position], hole: Position, heading: str, number: int) -> Clue:
    return HoleClue(Item.total(hole, heading, number), cells)


def _cage(picture: str, cells: list[Position], sign: str, number: int) -> Clue:
    return RegionClue(Item.region(picture, cells, Label([number], sign)))


def _run_lengths(line: list[int], values: Iterable[int]) -> Iterator[list[int | None]]:
    """Those of all other values than one, and then those of that one."""
    for is_own, value in product((False, True), values):
        runs = groupby((each == value) == is_own for each in line)
        yield [len(list(run)) for is_in, run in runs if is_in] or [0]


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
