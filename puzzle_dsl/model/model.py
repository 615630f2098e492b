"""A compiled puzzle: rules that many puzzles may share, and this puzzle's own clues.

The declared variables come first. Every later one is a helper, which the definitions make a
total function of the variables before it. So a full assignment and a solution are the same
thing, and dropping a rule or a clue never lets a solution count twice.
"""

from __future__ import annotations

from typing import Any, Final, final

from puzzle_dsl.model.constraints import Clause, Constraint
from puzzle_dsl.model.domain import Domain, only
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.grid import HOLE, Grid, Position
from puzzle_dsl.model.place import Notice, Place, Source
from puzzle_dsl.model.terms import Term

# A value for each declared name: a number, or lists of numbers with None for a hole.
Solution = dict[str, Any]


@final
class Requirement:
    """One truth that must hold, the statement that asked for it, and its constraints."""

    def __init__(self, truth: Term, place: Place, subject: str, subject_size: int) -> None:
        self.truth: Final = truth
        self.place: Final = place
        self.subject: Final = subject  # the group that it is about, such as "row 3", or ""
        self.subject_size: Final = subject_size
        self.constraints: list[Constraint] = []


@final
class Given:
    """A number in a cell, at a line and column of the puzzle's own text."""

    def __init__(self, variable: int, value: int, line: int, column: int) -> None:
        self.variable: Final = variable
        self.value: Final = value
        self.line: Final = line
        self.column: Final = column


@final
class Clue:
    """Any clue but a given.

    `kind` is "cell", "edge", "unmarked" (an edge under a negative rule), "margin", "hole",
    "region" or "statement". `label` is the mark as drawn, the margin's side, the heading in which
    a hole looks or the region's label.
    """

    def __init__(
        self,
        kind: str,
        place: Place,
        cells: list[Position],
        label: str = "",
        value: int | None = None,
        picture: str = "",
    ) -> None:
        self.kind: Final = kind
        self.place: Final = place
        self.cells: Final = cells
        self.label: Final = label
        self.value: Final = value
        self.picture: Final = picture
        self.requirements: list[Requirement] = []
        self.figures: list[Figure] = []
        self.sign = ""  # what follows a region's value
        self.stack: list[int] = []  # a margin's numbers, where it may have several
        self.hole: Position = (0, 0)  # where a clue of that kind stands
        self.gap = place  # where an unmarked edge's mark would stand

    def constraints(self) -> list[Constraint]:
        return [each for requirement in self.requirements for each in requirement.constraints]

    def shown(self) -> str:
        """Its numbers, as they are drawn."""
        if self.value is None:
            return " ".join([str(number) for number in self.stack])
        return f"{self.value}{self.sign}"


@final
class Declaration:
    """A name in a solution: `shape` is empty for a lone variable, else the array's lengths."""

    def __init__(self, name: str, shape: list[int], variables: list[int]) -> None:
        self.name: Final = name
        self.shape: Final = shape
        self.variables: Final = variables

    def read(self, values: list[Any]) -> object:
        items: list[object] = [None if v == HOLE else values[v] for v in self.variables]
        if not self.shape:
            return items[0]
        for length in self.shape[:0:-1]:
            items = [items[start : start + length] for start in range(0, len(items), length)]
        return items


@final
class Rules:
    """What a file's statements compile to at one size, before any picture is looked at."""

    def __init__(self) -> None:
        self.grid: Grid | None = None
        self.declarations: Final[list[Declaration]] = []
        self.names: Final[list[str]] = []  # of the declared variables
        self.domains: Final[list[Domain]] = []
        self.definitions: Final[list[Constraint]] = []
        self.requirements: Final[list[Requirement]] = []
        self.statements: Final[list[Clue]] = []  # the bare constraints of the puzzle's own text
        self.constraints: Final[list[Constraint]] = []  # those of the three lists above
        self.prepared: Final[dict[str, Any]] = {}  # what a back end keeps between puzzles
        self.figures: Final[list[Figure]] = []  # but not those of the statements
        self.notices: Final[list[Notice]] = []
        self.used_files: Final[dict[str, bytes]] = {}  # the user's, by real path
        self.symbols: dict[int, str] = {}  # how the grid's values are shown, if not as numbers
        self.program: Any = None  # the compiler's, for reading more clues

    def stating(self, statements: list[Clue]) -> Rules:
        """These rules with only some of their statements."""
        if len(statements) == len(self.statements):
            return self
        rules = Rules()
        rules.grid, rules.symbols, rules.program = self.grid, self.symbols, self.program
        rules.declarations.extend(self.declarations)
        rules.names.extend(self.names)
        rules.domains.extend(self.domains)
        rules.definitions.extend(self.definitions)
        rules.requirements.extend(self.requirements)
        rules.figures.extend(self.figures)
        rules.statements.extend(statements)
        rules.constraints.extend(self.definitions)
        for requirement in self.requirements + [r for s in statements for r in s.requirements]:
            rules.constraints.extend(requirement.constraints)
        return rules


@final
class Model:
    def __init__(self, rules: Rules, source: Source) -> None:
        self.rules: Final = rules
        self.source: Final = source
        self.domains = rules.domains  # replaced by a longer list where clues need helpers
        self.givens: Final[list[Given]] = []
        self.clues: Final[list[Clue]] = []
        self.definitions: Final[list[Constraint]] = []
        self.clue_constraints: Final[list[Constraint]] = []  # those of the two lists above
        self.notices: Final[list[Notice]] = []
        self.symbols = rules.symbols
        self.framed_box_height = 0  # where the board's frame shows other boxes than the rules have
        self.seconds = 0.0  # that it took to compile

    def warnings(self) -> list[str]:
        return [notice.located(self.source) for notice in self.notices]

    def constraints(self) -> list[Constraint]:
        """All but the givens."""
        return self.rules.constraints + self.clue_constraints

    def shelf(self) -> dict[str, Any]:
        """Where a back end keeps what it builds. Puzzles with only givens for clues share one."""
        return {} if self.clues else self.rules.prepared

    def requirements(self) -> list[Requirement]:
        clues = self.rules.statements + self.clues
        return self.rules.requirements + [each for clue in clues for each in clue.requirements]

    def all_clues(self) -> list[Given | Clue]:
        """All that could be taken out of the puzzle. An index here identifies a clue."""
        found: list[Given | Clue] = list(self.givens)
        return found + list(self.rules.statements + self.clues)

    def keeping(self, kept: list[int]) -> Model:
        """The same rules with only some of the clues."""
        everything = self.all_clues()
        clues = [everything[index] for index in kept]
        rules = self.rules.stating(
            [c for c in clues if isinstance(c, Clue) and c.kind == "statement"]
        )
        model = Model(rules, self.source)
        model.domains, model.symbols = self.domains, self.symbols
        model.definitions.extend(self.definitions)
        model.clue_constraints.extend(self.definitions)
        for clue in clues:
            if isinstance(clue, Given):
                model.givens.append(clue)
            elif clue.kind != "statement":
                model.clues.append(clue)
                model.clue_constraints.extend(clue.constraints())
        return model

    def with_givens(self, more: list[Given]) -> Model:
        model = Model(self.rules, self.source)
        model.domains = self.domains
        model.givens.extend(self.givens + more)
        model.clues.extend(self.clues)
        model.definitions.extend(self.definitions)
        model.clue_constraints.extend(self.clue_constraints)
        return model

    def narrowed(self) -> tuple[list[Domain], list[Constraint]]:
        """The whole model, with the givens and one-literal clauses folded into the domains."""
        domains = list(self.domains)
        for given in self.givens:
            domains[given.variable] = domains[given.variable].intersection(only(given.value))
        remaining: list[Constraint] = []
        for constraint in self.constraints():
            if isinstance(constraint, Clause) and len(constraint.literals) == 1:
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

    def values_of(self, solution: Solution) -> list[Any]:
        """The declared variables' values: the opposite of `solution`."""
        values: list[Any] = []
        for declared in self.rules.declarations:
            items = [solution[declared.name]]
            for _ in declared.shape:
                items = [part for item in items for part in item]
            values += [item for item in items if item is not None]
        return values


def _all_hold(constraints: list[Constraint], values: list[int]) -> bool:
    return all(constraint.holds(values) for constraint in constraints)
