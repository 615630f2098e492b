"""A board's items as the givens and clues of a model, by running the rules that read them."""

from __future__ import annotations

from functools import partial
from typing import Final, final

from puzzle_dsl.dsl.clues.unknowns import required_with_unknowns
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.statements import NO_SUBJECT, bind_arguments
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.truths import Flattener
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule, ClueRules
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.clues import (
    Absence,
    BlankCell,
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    ItemClue,
    MarginClue,
    RegionClue,
    Requirement,
    SiteClue,
    UnmarkedEdge,
    clue_for,
)
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Site,
    cell_at,
    cells_touching,
    connected_parts,
    is_cell,
    site_between,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.place import Notice, Place

_RANKS: Final = {form: rank for rank, form in enumerate(Form, 1)}


@final
class ClueReader:
    """Adds clues to a model: those of the grid, or of the layer that it has turned to."""

    def __init__(self, program: Program, clue_rules: ClueRules, model: Model) -> None:
        self.program: Final = program
        self.clue_rules = clue_rules
        self.model: Final = model
        self.interpreter: Final = Interpreter(program)
        self.geometry = self.interpreter.geometry_of(clue_rules.layer)
        self.grid = self.geometry.grid
        model.domains = self.interpreter.domains = list(model.domains)
        model.hidden = self.interpreter.hidden = list(model.hidden)
        self.interpreter.results = dict(program.results)
        self.flattener: Final = Flattener(
            Helpers(model.domains, model.definitions, self.interpreter.budget)
        )
        if isinstance(program.flattening, Flattener):
            self.flattener.go_on_from(program.flattening)
            self.interpreter.budget.tests.update(program.flattening.helpers.budget.tests)
        self._marks_on: Final[dict[Site, list[str]]] = {}
        self._labelled: Final[set[Site]] = set()

    def turn_to(self, clue_rules: ClueRules) -> None:
        """Go on with the clues of another layer."""
        self.clue_rules = clue_rules
        self.geometry = self.interpreter.geometry_of(clue_rules.layer)
        self.grid = self.geometry.grid
        self._marks_on.clear()
        self._labelled.clear()

    def requirements_of(self, clue: Clue, clue_rule: ClueRule) -> list[Requirement]:
        """Return what the clue would require. Only hidden variables are added to the model."""
        arguments = self._arguments(clue, clue_rule)
        subject = arguments[0] if isinstance(arguments[0], Group) else NO_SUBJECT
        # A region's third argument is its sign, which may be written `?` too.
        count = min(2, len(arguments)) if isinstance(clue, RegionClue) else len(arguments)
        unknown = [at for at in range(count) if _is_unknown(arguments[at])]
        if not unknown:
            return self._run(clue_rule, subject, arguments)
        run = partial(self._run, clue_rule, subject)
        return required_with_unknowns(self.interpreter, run, arguments, unknown)

    def _run(self, clue_rule: ClueRule, subject: Group, values: list[object]) -> list[Requirement]:
        outer = self.program.scopes[clue_rule.module]
        scope = bind_arguments("a clue", clue_rule.parameters, values, outer)
        return self.interpreter.collect(clue_rule.statement, scope, subject)

    def _arguments(self, clue: Clue, clue_rule: ClueRule) -> list[object]:
        if isinstance(clue, RegionClue):
            clue.noun = clue_rule.parameters.children[0].text
        geometry, name = self.geometry, clue.group_name()
        arguments: list[object]
        if isinstance(clue, SiteClue):
            is_bare_arrow = clue_rule.takes_third and not clue.item.label.numbers
            spot = geometry.at(clue.item.site)
            arguments = [spot, UNKNOWN] if is_bare_arrow else [spot]
        elif name:
            arguments = [geometry.group(clue.cells, name)]
        else:
            arguments = [geometry.at(site_of_cell(cell)) for cell in clue.cells]
        arguments += clue.arguments()
        if isinstance(clue, HoleClue):
            arguments.append(geometry.at(site_of_cell(clue.hole)))
        takes_all = clue_rule.takes_list or len(arguments) <= clue_rule.count
        return arguments if takes_all else arguments[: clue_rule.count]

    def add(self, clue: Clue, clue_rule: ClueRule) -> None:
        self.interpreter.written_at, clue.layer = clue.place, self.clue_rules.layer
        try:
            clue.requirements = self.requirements_of(clue, clue_rule)
            for requirement in clue.requirements:
                self.model.clue_constraints.extend(self.flattener.flatten(requirement))
        except Fault as fault:
            raise fault.passing(clue.place).passing(clue_rule.module.entry) from None
        if self.interpreter.figures:
            clue.figures = self.interpreter.take_figures()
        if clue.requirements or not isinstance(clue, Absence):
            self.interpreter.applied.add(clue_rule.module)
        self.model.clues.append(clue)

    def read(self, board: Board, outlined: str) -> None:
        """Add the board's items. The rules ask about the regions of the picture `outlined`."""
        by_rank: dict[int, list[Item]] = {}
        for item in board.items():
            if item.value is not None and is_cell(item.site):
                self._give_in_cell(item, item.value)
            elif (rank := self._rank(item)) in by_rank:
                by_rank[rank].append(item)
            else:
                by_rank[rank] = [item]
        for item in [item for rank in sorted(by_rank) for item in by_rank[rank]]:
            if item.value is not None:
                self._give_on_side(item, item.form, item.value)
            elif item.form is Form.WALL:
                self._read_wall(item)
            else:
                self._read_clue(item, outlined)

    def _rank(self, item: Item) -> int:
        """The order of a model's clues: the givens, and then form by form."""
        if item.value is not None:
            return 0
        row, column = cell_at(item.site)
        is_in_cell = item.form is Form.LABEL and is_cell(item.site)
        return _RANKS[Form.TOTAL if is_in_cell and not self.grid.has(row, column) else item.form]

    def _warn(self, place: Place, warning: str) -> None:
        self.model.notices.append(Notice(place, warning))

    def _read_clue(self, item: Item, outlined: str) -> None:
        clue_rule = self.clue_rules.rule_of(item, self.grid)
        assert clue_rule is not None, "the pictures are read by these same rules"
        clue = clue_for(item, self.grid, self.clue_rules.alphabet, clue_rule.takes_list)
        self._check(clue, clue_rule)
        if isinstance(clue, SiteClue):
            is_zero = item.label.is_plain_number() and clue.value == 0
            if is_zero and not self.clue_rules.has_lattice and not self.grid.domain.contains(0):
                self._warn(item.place, "0 is no value of this grid, so it is read as a blank")
                return
            if self.clue_rules.blanks:
                self._labelled.add(item.site)
        elif isinstance(clue, EdgeClue) and self.clue_rules.unmarked:
            self._marks_on.setdefault(item.site, []).append(clue.mark)
        elif isinstance(clue, RegionClue):
            clue.is_outline = item.picture == outlined
            if self.model.source.origins is None and len(connected_parts(item.cells)) > 1:
                warning = f"the cells labelled {quoted(item.name)} do not all touch"
                self._warn(item.name_place, warning)
        self.add(clue, clue_rule)
        if isinstance(clue, MarginClue) and clue.value == 0 and _is_impossible(clue):
            self._warn(item.place, "this clue can never hold; for no clue, write '.'")

    def _check(self, clue: ItemClue, clue_rule: ClueRule) -> None:
        """Refuse a clue that has no cells to speak of, or says more than its rule reads."""
        item, label = clue.item, clue.item.label
        if not clue.cells:
            message = {
                Form.MARGIN: "this clue looks along nothing but holes",
                Form.TOTAL: f"this clue looks {label.heading or 'around'} at no cell",
            }.get(item.form, "this clue touches no cell")
            raise Fault(message, item.place)
        if item.form is Form.MARK and not all(self.grid.has(r, c) for r, c in clue.cells):
            raise Fault("this mark stands beside a hole", item.place)
        if item.form is Form.REGION and label.numbers and not clue_rule.takes_value:
            raise Fault(f"no rule reads a value in '{item.picture}'", item.place)
        if item.form is Form.REGION and label.symbol and not clue_rule.takes_third:
            sign = quoted(label.symbol)
            raise Fault(f"no rule reads the sign {sign} in '{item.picture}'", item.place)

    def _read_wall(self, wall: Item) -> None:
        """Take a wall that no rule asks about, and that is no side of a box, to stop a link."""
        one, other = cells_touching(wall.site)
        is_of_box = self.geometry.box_number(one) != self.geometry.box_number(other)
        if self.clue_rules.reads_walls or is_of_box:
            return
        if self.clue_rules.has_links:
            self._give_on_side(wall, Form.LINK, 0)
        elif self.clue_rules.regions:
            self._warn(wall.place, "this wall parts no regions, so it is left out")
        else:
            advice = "draw all of the grid's lines, or none"
            raise Fault(f"no rule reads this wall; {advice}", wall.place)

    def _give_in_cell(self, item: Item, value: int) -> None:
        domain, layer = self.grid.domain, self.clue_rules.layer
        if domain.size == 0:
            advice = "say what it means with: clue cell (c, n): ..."
            raise Fault(f"the cells have no values, and no rule reads this; {advice}", item.place)
        if layer and self.model.rules.layers[layer].is_hidden:
            raise Fault("a hidden layer has no givens; take away the word 'hidden'", item.place)
        if domain.contains(value):
            row, column = cell_at(item.site)
            self._give(self.grid.variables[row][column], value, item.place)
        elif item.label.number() != 0:  # a 0 that is no value is a blank
            values = self.clue_rules.alphabet.describe(domain)
            raise Fault(f"{item.text()} is outside {values}, the values of this grid", item.place)

    def _give_on_side(self, item: Item, form: Form, value: int) -> None:
        """Give a link or a border its value. A label gives it to whichever the side has."""
        rules, site = self.model.rules, item.site
        is_link = form is Form.LINK or (form is Form.LABEL and site in rules.links)
        variable = (rules.links if is_link else rules.borders).get(site)
        if variable is None:
            noun = "link or border" if form is Form.LABEL else form.value
            raise Fault(f"there is no {noun} at {site_name(site)}", item.place)
        domain, name = rules.domains[variable], rules.names[variable]
        if not domain.contains(value):
            raise Fault(f"{value} is outside {domain}, the values of {name}", item.place)
        self._give(variable, value, item.place)

    def _give(self, variable: int, value: int, place: Place) -> None:
        self.model.givens.append(Given(variable, value, place.line, place.column))

    def apply_negative_rules(self) -> list[Absence]:
        """Add a clue for each cell or side that has been read without one, and return those."""
        found: list[tuple[Absence, ClueRule]] = []
        for clue_rule in self.clue_rules.blanks:
            for cell in self.grid.positions():
                if site_of_cell(cell) not in self._labelled:
                    found.append((BlankCell(clue_rule.statement.place, [cell]), clue_rule))
        for clue_rule, lifting in self.clue_rules.unmarked:
            for one, other in self.grid.pairs():
                marks = self._marks_on.get(site_between(one, other))
                if marks is None or not any(mark in lifting for mark in marks):
                    found.append((UnmarkedEdge(clue_rule.statement.place, [one, other]), clue_rule))
        for clue, clue_rule in found:
            self.add(clue, clue_rule)
        return [clue for clue, _ in found]


def _is_unknown(argument: object) -> bool:
    return isinstance(argument, str) and argument == UNKNOWN


def _is_impossible(clue: Clue) -> bool:
    return any(bounds(requirement.truth, {})[1] == 0 for requirement in clue.requirements)
