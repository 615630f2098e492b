"""Which promise of a `normal_form` holds for a puzzle.

A file can answer only for its own rules and for those that it uses. Any other rule, or a given,
could forbid the changes that the promise rests on.
"""

from __future__ import annotations

from functools import partial

from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.truths import Flattener
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.normal_form import NormalForm
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Term


def normal_form_of(model: Model, program: Program) -> NormalForm | None:
    if model.givens:
        return None
    for module, form, trace in program.promises:
        modules = [module, *module.visible]
        sources = [each.statements[0].place.source for each in modules if each.statements]
        if all(each.place.source in sources for each in model.requirements()):
            return NormalForm(form, trace, partial(_flattened, program))
    return None


def _flattened(program: Program, truth: Term, domains: list[Domain]) -> list[Constraint]:
    """A truth's constraints, with its helpers'. Made on demand, as only one back end asks."""
    definitions: list[Constraint] = []
    flattener = Flattener(Helpers(domains, definitions, Budget()))
    if isinstance(program.flattening, Flattener):
        flattener.go_on_from(program.flattening)
    try:
        return flattener.flatten(Requirement(truth, Place(None, 1, 1), "", 0)) + definitions
    except Fault:
        raise GaveUp("the normal form is too large") from None
