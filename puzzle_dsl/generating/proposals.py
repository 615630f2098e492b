"""Every clue that a solution could carry: the items that are tried, for each form of clue."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from puzzle_dsl.dsl.evaluate.step_functions import SIDE_HEADINGS
from puzzle_dsl.dsl.syntax.tree import nodes_of
from puzzle_dsl.generating.fitting import Fitter
from puzzle_dsl.generating.shapes import Regions
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.geometry import (
    HEADINGS,
    SIDES,
    Position,
    Site,
    all_cells,
    is_cell,
    margin_sites,
    site_of_cell,
)
from puzzle_dsl.model.in_force import CROSS, PLAIN_HOLE, RUNS
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.vocabulary import ANY_ARROW
from puzzle_dsl.questions.wording import is_blank

_OPEN = Label([None])


def is_open(label: Label) -> bool:
    """Whether the label has a `?`, which a solution is to fill in."""
    return None in label.numbers or label.symbol == UNKNOWN


class Proposals:
    """The clues of one solution. With one seed, a solution near it gets mostly the same."""

    def __init__(self, fitter: Fitter, solution: list[int], seed: int) -> None:
        self.fitter, self.solution, self.seed, self.rng = fitter, solution, seed, Random(seed)
        self.template, self.model, self.grid = fitter.template, fitter.model, fitter.model.grid()
        self.tester, self.rules = fitter.tester, fitter.tester.clue_rules
        fitter.turn_to(solution, self.rng)

    def board(self, cages: dict[str, Regions], with_givens: bool) -> Board | None:
        """The model's board with every clue; None if a side can neither have a mark nor lack it."""
        marks = self._marks()
        if marks is None:
            return None
        with_givens = with_givens and not self.rules.number_rule()
        labels = {item.site: item for item in self._labels(with_givens)}
        board = self.model.board(self.model.clues)
        items: list[Item | None] = [
            self._with_value(own) if own.form is Form.REGION else own
            for own in board.items()
            if own.picture not in cages and (own.form is Form.REGION or own.site not in labels)
        ]
        items += [*marks, *labels.values(), *self._margins(), *self._holes(sorted(board.holes))]
        items += self._cages(cages)
        board = board.with_items(filter(None, items))
        if with_givens:
            for layer, given in self._givens(board):
                if layer or not (is_cell(given.site) and given.site in labels):
                    board.layers.get(layer, board).add(given)
        return board

    def _with_value(self, region: Item) -> Item:
        if not self.rules.regions[region.picture].takes_value:
            return region
        return self.fitter.fitted(region.with_label(_OPEN)) or region

    def _givens(self, board: Board) -> Iterator[tuple[str, Item]]:
        """The values that show, except on the rim, each with its layer."""
        rules = self.model.rules
        shown = [*rules.cell_of, *rules.links.values(), *rules.borders.values()]
        for variable in shown + [v for layer in rules.shown_layers() for v in layer.cell_of]:
            value = self.solution[variable]
            found = self.model.value_item(variable, value)
            is_inside = found and board.is_between_cells(found[1].site)
            if found and is_inside and not is_blank(self.model, variable, value):
                yield found

    def _marks(self) -> list[Item] | None:
        found: list[Item] = []
        if not self.rules.edges and not self.rules.unmarked:
            return found
        for one, other in self.grid.pairs():
            marks = self._marks_between(one, other)
            if marks is None:
                return None
            found += marks
        return found

    def _marks_between(self, one: Position, other: Position) -> list[Item] | None:
        """One true mark, or all if the negative rules ask for that; None if neither will do."""
        pairs = [(one, other), (other, one)]
        tried = [
            Item.mark(*pair, symbol)
            for symbol in self.rules.edges
            for pair in (pairs if symbol == LESS else pairs[:1])
        ]
        true = list(filter(self.fitter.holds, tried))
        self.rng.shuffle(true)
        for marks in [*([mark] for mark in true), true]:
            negative = self.tester.negative_rules([one, other], [each.text() for each in marks])
            if all(map(self.fitter.holds, negative)):
                return marks
        return None

    def _labels(self, with_givens: bool) -> Iterator[Item]:
        template, placed, forms = self.template, self.model.labels(), self._forms()
        # Where the rules read the symbols that pieces have placed, no more of those can be added.
        are_fixed = template.reads_labels and template.advises("piece_clues")
        fixed = {label.symbol for label in placed.values() if label.symbol and are_fixed}
        for site in self._sites_for_labels(placed):
            rng, own = Random(hash((self.seed, site))), placed.get(site)
            if with_givens and is_cell(site) and rng.random() < 0.5:
                continue
            tried = [each for each in forms if self._can_be_read(site, each)]
            if own is not None and len(own.numbers) > 1:
                tried = [own]
            elif own is not None and own.text() != UNKNOWN:
                tried = [each for each in tried if each.numbers and each.symbol == own.symbol]
            else:
                tried = [each for each in tried if each.symbol not in fixed]
            rng.shuffle(tried)
            if own is not None or template.reads_clues:
                tried.sort(key=lambda label: not label.numbers)
            if item := next(filter(None, (self._label(site, each) for each in tried)), None):
                yield item

    def _sites_for_labels(self, placed: dict[Site, Label]) -> list[Site]:
        """All cells and corners; or, if the rules ask where clues are, those that need a number."""
        template, (height, width) = self.template, self.grid.size
        if template.reads_clues and not template.advice("free_clues"):
            is_final = template.advises("scattered") or template.advises("piece_clues")
            return [s for s, own in placed.items() if is_open(own) or not (is_final or own.numbers)]
        sites = list(map(site_of_cell, self.grid.positions())) if self.rules.labels else []
        corners = [(2 * y, 2 * x) for y, x in all_cells((height + 1, width + 1))]
        return sites + corners if self.rules.has_corners else sites

    def _forms(self) -> list[Label]:
        """A label for each way in which the rules' symbols, a `?` and an arrow go together."""
        symbols = [each for rule in self.rules.labels.values() for each in rule.texts]
        return [
            Label(list(numbers), symbol, heading)
            for symbol in dict.fromkeys(["", *symbols])
            if symbol not in (UNKNOWN, ANY_ARROW)
            for numbers in ([], [None])
            for heading in ("", *(HEADINGS if self.template.is_of_numbers else SIDE_HEADINGS))
            if numbers or bool(symbol) != bool(heading)
        ]

    def _can_be_read(self, site: Site, label: Label) -> bool:
        rule = self.rules.rule_for(site, label)
        return rule is not None and bool(label.numbers or not (rule.takes_list or rule.takes_third))

    def _label(self, site: Site, label: Label) -> Item | None:
        """A true clue of this form, or None."""
        item = Item(Form.LABEL, site, label)
        cells = self.grid.cells_at(site)
        if not cells or len(label.numbers) != 1:
            return self.fitter.fitted(item)
        down, across = HEADINGS.get(label.heading, (0, 0))
        points_out = not self.grid.has(cells[0][0] + down, cells[0][1] + across)
        found = None if self.fitter.is_hopeless(item) or points_out else self.fitter.fitted(item)
        is_zero_blank = not self.rules.has_lattice and not self.grid.domain.contains(0)
        return None if found and found.label.number() == 0 and is_zero_blank else found

    def _margins(self) -> Iterator[Item | None]:
        """The clues of all four sides; or of two, for lists or where the other two say the same."""
        for picture, rule in self.rules.margins.items():
            found = {
                side: [self._margin(site, picture) for site in margin_sites(side, self.grid.size)]
                for side in (("top", "left") if rule.takes_list else SIDES)
            }
            labels = {side: [each and each.label for each in own] for side, own in found.items()}
            if [labels["top"], labels["left"]] == [labels.get("bottom"), labels.get("right")]:
                del found["bottom"], found["right"]
            for items in found.values():
                yield from items

    def _margin(self, site: Site, picture: str) -> Item | None:
        item = self.fitter.fitted(Item(Form.MARGIN, site, _OPEN, picture))
        if item is None or self.rules.margins[picture].takes_list:
            return item
        alphabet, number = self.model.grid_alphabet(), item.label.number()
        # A number that is no total of anything stands for a value of the grid.
        if number in alphabet.names and next(self.fitter.solved_for(item), None) is None:
            name = alphabet.show(number)
            return item.with_label(Label([], name)) if name.isalpha() else item
        return item

    def _holes(self, holes: list[Position]) -> Iterator[Item | None]:
        items: list[Item] = []
        if PLAIN_HOLE in self.rules.holes:
            items = [Item(Form.LABEL, site_of_cell(hole), _OPEN) for hole in holes]
        elif RUNS in self.rules.holes:
            items = [Item.total(hole, way, None) for hole in holes for way in ("down", "right")]
        elif CROSS in self.rules.holes:
            # No rule sees two holes at once, so two numbers in one line might clash unnoticed.
            apart: list[Position] = []
            for hole in holes:
                if all(hole[0] != row and hole[1] != column for row, column in apart):
                    apart.append(hole)
            items = [Item.total(hole, "", None) for hole in apart]
        return map(self.fitter.fitted, items)

    def _cages(self, cages: dict[str, Regions]) -> Iterator[Item | None]:
        """Each cage with a true value, under one of the signs that its rule speaks of, or none."""
        for picture, regions in cages.items():
            rule = self.rules.regions[picture]
            strings = nodes_of("string", rule.statement) if rule.takes_third else []
            written = {each.text for each in strings}
            for cells in map(sorted, regions):
                if not rule.takes_value:
                    yield Item.region(picture, cells)
                    continue
                signs = self.template.advice("signs", piece=[[r + 1, c + 1] for r, c in cells])
                signs = sorted(written & set("+-*/")) if signs is None else signs
                order = Random(hash((self.seed, *cells))).sample(signs, len(signs))
                labels = [Label([None], sign) for sign in order if len(cells) > 1]
                tried = (Item.region(picture, cells, label) for label in [*labels, _OPEN])
                yield next(filter(None, map(self.fitter.fitted, tried)), None)
