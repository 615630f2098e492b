"""A puzzle's files at one shape of grid, and what they have been compiled to."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.geometry import Geometry, Shape
from puzzle_dsl.dsl.evaluate.scope import FileNames, Scope
from puzzle_dsl.dsl.evaluate.step_functions import SIDE_HEADINGS
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import Module, layers_in
from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.globals.base import Flattening
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.rules import Rules
from puzzle_dsl.model.terms import Term, Variable

CONSTANTS: Final[dict[str, object]] = {
    "none": None,
    "true": True,
    "false": False,
    "headings": Group(list(SIDE_HEADINGS)),
}


@final
class Program:
    """The names of all of a puzzle's files at one shape, and the rules that they have made."""

    def __init__(
        self, modules: list[Module], overrides: dict[str, object], shape: Shape | None
    ) -> None:
        self.modules: Final = modules
        self.overrides: Final = overrides
        self.shape: Final = shape
        self.scopes: Final = {module: Scope(FileNames(module), None) for module in modules}
        self.built_in: Final[dict[str, object]] = dict(CONSTANTS)
        self.geometry: Geometry | None = None
        self.layers: Final[dict[str, Geometry]] = {}  # that have been laid
        self.layer_statements: Final = layers_in(modules)
        kinds = [statement.kind for module in modules for statement in module.statements]
        self.has_alphabets: Final = kinds.count("values") > 1  # so that names can be mixed up
        self.applied: Final[set[Module]] = set()  # those that have a part in the rules
        self.results: dict[object, object] = {}  # of the calls that the rules have made
        self.flattening: Flattening | None = None  # of the rules; the clues go on from there
        self.promises: Final[list[tuple[Module, Term, Term]]] = []  # of `normal_form`, and whose
        self.has_only_places = False  # while the values of the grid are being worked out
        self.rules: Final = Rules()

    def alphabet_of(self, value: object) -> Alphabet:
        """How a value is written: as a plain number, unless it is a declared variable."""
        if isinstance(value, Variable) and value.index < len(self.rules.names):
            return self.rules.declaration_of[value.index].alphabet
        return NUMBERS

    def __del__(self) -> None:
        """A function refers to its scope. Without that cycle, a model is freed at once."""
        for scope in self.scopes.values():
            scope.file.clear()


def program_of(model: Model) -> Program:
    assert isinstance(model.program, Program)
    return model.program
