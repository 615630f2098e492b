"""A compiled puzzle: rules that many puzzles may share, and this puzzle's own clues.

The declared variables come first, and a solution is a value for each. A later one is hidden, or a
helper, which the definitions make a total function of the variables before it. So where none is
hidden, a solution has one full assignment, whichever rules and clues are dropped.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Final, final

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.board import NO_CLUE, Board, Form, Item
from puzzle_dsl.model.calls import Call
from puzzle_dsl.model.clues import Clue, Given, ItemClue, MarginClue, Requirement, SiteClue
from puzzle_dsl.model.constraints import Clause, Constraint
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.domain import Domain, only
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Site, all_cells, is_cell
from puzzle_dsl.model.globals.areas import with_areas_joined
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.in_force import InForce
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.layer import Layer
from puzzle_dsl.model.normal_form import NormalForm
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.place import Notice, Source
from puzzle_dsl.model.rules import Prose, Rules
from puzzle_dsl.model.terms import Bounds, Term, variables_of


@final
class Model:
    """A puzzle as variables and constraints: its rules, its givens and its other clues."""

    def __init__(self, rules: Rules, source: Source, program: object = None) -> None:
        self.rules: Final = rules
        self.program: Final = program  # the compiler's, which can read more clues for these rules
        self.source: Final = source
        self.domains = rules.domains  # replaced by a longer list where clues need helpers
        self.hidden = rules.hidden  # likewise
        self.givens: Final[list[Given]] = []
        self.clues: Final[list[Clue]] = []
        self.definitions: Final[list[Constraint]] = []
        self.clue_constraints: Final[list[Constraint]] = []  # those of the two lists above
        self.notices: Final[list[Notice]] = []
        self.prose: Final[Prose] = {}  # what the clues add to that of the rules
        self.own_alphabet: Alphabet | None = None  # for the grid, if its file has one
        self.framed_box_height = 0  # where the board's frame shows other boxes than the rules have
        self.normal_form: NormalForm | None = None  # a model with other clues does not have it
        self.seconds = 0.0  # that it took to compile
        # Compiles the puzzle anew, without what its pictures have at these lines and columns.
        self.erased_at: Callable[[set[tuple[int, int]]], Model] | None = None
        self.recipe: object = None  # from which the API makes this puzzle again, for a back end

    def on_layer(self, layer: Layer) -> Model:
        """A view in which the layer is the grid. It serves only to draw it and to read it."""
        model = Model(self.rules.on_layer(layer), self.source, self.program)
        model.domains = self.domains
        model.givens.extend([given for given in self.givens if given.variable in layer.cell_of])
        model.clues.extend([clue for clue in self.clues if clue.layer == layer.name])
        return model

    def grid(self) -> Grid:
        """The grid. Raises PuzzleError if the puzzle has none."""
        if self.rules.grid is None:
            raise PuzzleError("only a puzzle with a grid can be drawn", self.source.name)
        return self.rules.grid

    def in_force(self) -> InForce:
        assert self.rules.in_force is not None
        return self.rules.in_force

    def calls(self) -> list[Call]:
        return self.rules.calls

    def grid_clues(self) -> list[Clue]:
        """The clues of the grid, without those of other layers."""
        return [clue for clue in self.clues if clue.layer == self.rules.layer]

    def grid_alphabet(self) -> Alphabet:
        declaration = self.rules.grid_declaration
        return self.own_alphabet or (NUMBERS if declaration is None else declaration.alphabet)

    def alphabet_of(self, variable: int) -> Alphabet:
        declaration = self.rules.declaration_of[variable]
        is_of_grid = declaration is self.rules.grid_declaration
        return self.grid_alphabet() if is_of_grid else declaration.alphabet

    def value_item(self, variable: int, value: int) -> tuple[str, Item] | None:
        """The item that shows a variable's value, with its layer; None if it is off the grid."""
        found, alphabet = self.rules.site_of(variable), self.alphabet_of(variable)
        if found is None:
            return None
        layer, site = found
        if not is_cell(site):
            form = Form.LINK if self.rules.links.get(site) == variable else Form.BORDER
            item = Item(form, site, Label([value]))
        elif alphabet.names:
            item = Item(Form.LABEL, site, Label([], alphabet.show(value)))
        else:
            item = Item(Form.LABEL, site, Label([value]))
        item.value = value
        return layer, item

    def board(self, clues: Iterable[Given | Clue] | None = None) -> Board:
        """A new board with these givens and clues, or else all, and with what the rules draw."""
        rules = self.rules
        board = _bare_board(self.grid())
        board.layers = {layer.name: _bare_board(layer.grid) for layer in rules.shown_layers()}
        board.figures = {each: NO_CLUE for each in rules.figures if each.condition is None}
        for site in sorted(rules.walls):
            board.put(site, NO_LABEL, Form.WALL)
        for number, clue in enumerate(self.all_clues() if clues is None else clues):
            found: tuple[str, Item] | None = None
            if isinstance(clue, Given):
                found = self.value_item(clue.variable, clue.value)
            else:
                board.figures |= {each: number for each in clue.figures if each.condition is None}
                if isinstance(clue, ItemClue):
                    found = clue.layer, clue.item.with_label(clue.item.label)
            if found is not None:
                layer, item = found
                if layer not in ("", rules.layer) and layer not in board.layers:  # it is hidden
                    board.layers[layer] = _bare_board(self.grid())
                own = board.layers.get(layer, board)
                item.clue = number
                own.add(item)
                own.is_stacked = own.is_stacked or (isinstance(clue, MarginClue) and clue.is_stack)
        return board

    def figures(self) -> list[Figure]:
        """All that the rules and the clues draw, under whatever condition."""
        clues = self.rules.statements + self.clues
        return self.rules.figures + [figure for clue in clues for figure in clue.figures]

    def figures_in(self, values: list[int]) -> list[Figure]:
        """The figures that are drawn under a condition which these values meet."""
        ranges = {variable: (value, value) for variable, value in enumerate(values)}
        return [
            f for f in self.figures() if f.condition is not None and bounds(f.condition, ranges)[0]
        ]

    def labels(self) -> dict[Site, Label]:
        return {c.item.site: c.item.label for c in self.grid_clues() if isinstance(c, SiteClue)}

    def warnings(self) -> list[str]:
        return [notice.located(self.source) for notice in self.notices]

    def constraints(self) -> list[Constraint]:
        """The constraints of the rules and the clues, without the givens."""
        constraints = self.rules.constraints + self.clue_constraints
        return with_areas_joined(constraints) if self.definitions else constraints

    def backend_cache(self) -> dict[str, Any]:
        """Where a back end keeps what it builds. Puzzles with only givens for clues share one."""
        has_own = self.clues or self.clue_constraints or len(self.domains) > len(self.rules.domains)
        return {} if has_own else self.rules.prepared

    def requirements(self) -> list[Requirement]:
        clues = self.rules.statements + self.clues
        return self.rules.requirements + [each for clue in clues for each in clue.requirements]

    def refuse_hidden(self, method: str) -> None:
        if self.hidden:
            raise PuzzleError(f"{method} cannot take hidden variables", self.source.name)

    def visible_requirements(self) -> list[Requirement]:
        """The requirements that say nothing of a hidden variable."""
        if not self.hidden:
            return self.requirements()
        declared = len(self.rules.names)
        return [
            each
            for each in self.requirements()
            if all(variable.index < declared for variable in variables_of(each.truth))
        ]

    def all_clues(self) -> list[Given | Clue]:
        """The givens and clues that could be taken out of the puzzle. An index identifies one."""
        found: list[Given | Clue] = list(self.givens)
        return found + list(self.rules.statements + self.clues)

    def keeping(self, kept: list[int]) -> Model:
        """The same rules with only some of the clues."""
        everything = self.all_clues()
        clues = [everything[index] for index in kept]
        stated = set(self.rules.statements)
        rules = self.rules.stating([x for x in clues if isinstance(x, Clue) and x in stated])
        model = self._without_clues(rules)
        model.clue_constraints.extend(self.definitions)
        for clue in clues:
            if isinstance(clue, Given):
                model.givens.append(clue)
            elif clue not in stated:
                model.clues.append(clue)
                model.clue_constraints.extend(clue.constraints())
        return model

    def refuse_objective(self, reason: str) -> None:
        objective = self.rules.objective
        if objective is not None:
            file, line, column = objective.place.locate(self.source)
            raise PuzzleError(
                f"'{objective.keyword()}' is in force, but {reason}", file, line, column
            )

    def costing_at_most(self, cost: int | None) -> Model:
        """A model with no objective, whose solutions are those within the cost, if one is given."""
        objective, erased_at = self.rules.objective, self.erased_at
        if objective is None:
            return self
        bound = [] if cost is None else [objective.at_most(cost)]
        model = self._under(self.rules.varied(self.rules.statements, bound), [])
        model.recipe = self.recipe
        if erased_at is not None:
            value = None if cost is None else objective.value_at(cost)
            model.erased_at = partial(_erased_within, erased_at, value)
        return model

    def with_givens(self, more: list[Given]) -> Model:
        return self._under(self.rules, more)

    def with_statement(self, statement: Clue) -> Model:
        """The same puzzle with one more statement, which is about declared variables only."""
        rules = self.rules.varied([*self.rules.statements, statement], [])
        rules.objective, rules.hints = self.rules.objective, self.rules.hints
        model = self._under(rules, [])
        model.notices.extend(self.notices)
        model.prose.update(self.prose)
        model.framed_box_height, model.seconds = self.framed_box_height, self.seconds
        model.recipe = self.recipe
        if self.erased_at is not None:
            model.erased_at = partial(_erased_with, self.erased_at, statement)
        return model

    def in_form(self, form: NormalForm, has_trace: bool) -> Model:
        """A model that keeps to the normal form. It may have more helpers, after this one's."""
        model = self._under(self.rules, [])
        model.domains = list(self.domains)
        model.clue_constraints.extend(form.constraints(has_trace, model.domains))
        return model

    def _without_clues(self, rules: Rules) -> Model:
        """A model of these rules that has this one's variables, and none of its clues."""
        model = Model(rules, self.source, self.program)
        model.domains, model.hidden = self.domains, self.hidden
        model.own_alphabet = self.own_alphabet
        model.definitions.extend(self.definitions)
        return model

    def _under(self, rules: Rules, more: list[Given]) -> Model:
        model = self._without_clues(rules)
        model.givens.extend(self.givens + more)
        model.clues.extend(self.clues)
        model.clue_constraints.extend(self.clue_constraints)
        return model

    def narrowed(self) -> tuple[list[Domain], list[Constraint]]:
        """The whole model, with the givens and one-literal clauses folded into the domains."""
        domains = list(self.domains)
        for given in self.givens:
            domains[given.variable] = domains[given.variable].intersection(only(given.value))
        remaining: list[Constraint] = []
        for constraint in self.constraints():
            if isinstance(constraint, Clause) and len(constraint.scope) == 1:
                variable, allowed = constraint.literals[0]
                domains[variable] = domains[variable].intersection(allowed)
            else:
                remaining.append(constraint)
        return domains, remaining

    def is_solved_by(self, values: list[int]) -> bool:
        if len(values) != len(self.domains):
            return False
        for variable, domain in enumerate(self.domains):
            if not domain.contains(values[variable]):
                return False
        for given in self.givens:
            if values[given.variable] != given.value:
                return False
        return _all_hold(self.rules.constraints, values) and _all_hold(
            self.clue_constraints, values
        )

    def solution(self, values: list[Any]) -> Solution:
        """Whatever is known of each variable, by name and in its declared shape."""
        return {declared.name: declared.read(values) for declared in self.rules.declarations}

    def outputs(self, values: list[int]) -> Solution:
        if not self.rules.outputs:
            return {}
        ranges = {variable: (value, value) for variable, value in enumerate(values)}
        known: dict[Term, Bounds] = {}
        return {name: output.value(ranges, known) for name, output in self.rules.outputs.items()}

    def reported(self, values: list[int]) -> Solution:
        """A whole solution, with its outputs."""
        return self.solution(values) | self.outputs(values)

    def grid_and_others(self, values: list[Any]) -> tuple[Any, Solution]:
        """A solution in two parts: the grid's rows, or None; and the other names."""
        others, declaration = self.solution(values), self.rules.grid_declaration
        return None if declaration is None else others.pop(declaration.name), others

    def values_of_parts(self, grid: Any, others: Solution) -> list[Any]:
        declaration = self.rules.grid_declaration
        return self.values_of(others if declaration is None else {declaration.name: grid, **others})

    def values_of(self, solution: Solution) -> list[Any]:
        """The declared variables' values: the opposite of `solution`."""
        values: list[Any] = []
        for declared in self.rules.declarations:
            items = declared.items_in(solution[declared.name]) or []
            values += [declared.alphabet.numbered(item) for item in items if item is not None]
        return values


def _bare_board(grid: Grid) -> Board:
    board = Board(grid.height, grid.width, grid.box)
    board.holes = {cell for cell in all_cells(grid.size) if not grid.has(cell[0], cell[1])}
    return board


def _erased_within(
    erased_at: Callable[[set[tuple[int, int]]], Model],
    value: int | None,
    places: set[tuple[int, int]],
) -> Model:
    """The erased model within a value of the objective, which may be another cost there."""
    model = erased_at(places)
    objective = model.rules.objective
    if objective is None or value is None:
        return model.costing_at_most(None)
    return model.costing_at_most((value - objective.constant) // objective.scale)


def _erased_with(
    erased_at: Callable[[set[tuple[int, int]]], Model],
    statement: Clue,
    places: set[tuple[int, int]],
) -> Model:
    return erased_at(places).with_statement(statement)


def _all_hold(constraints: list[Constraint], values: list[int]) -> bool:
    return all(constraint.holds(values) for constraint in constraints)
