"""Every term and constraint goes through everything that consumes one, and none is skipped."""

import itertools

import pytest
from shortcuts import BACKENDS, canonical, model_of

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of as model_of_puzzle
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.globals.congruent import AreCongruent, Congruent
from puzzle_dsl.model.globals.predicate import Satisfied, Satisfies
from puzzle_dsl.model.terms import Term, Variable, parts_of

VALUES = range(3)
# Seven variables are too many for a table, so that each term is flattened as itself.
HEAD = "var x[7] in 0..2\nlet s = sum(x[1..6])\nx[1] == 1 and x[2] == x[3]\n"
HEAD += "let ring = [(i, i % 7 + 1) for i in 1..7 if x[i] > 0]\n"
STATEMENTS = [
    "s * x[7] == 4",
    "s // (x[7] + 1) == 2",
    "s % (x[7] + 2) == 1",
    "abs(s - 5) == x[7]",
    "s in {2, 5}",
    "not (s < 4 and x[7] == 1) or s == 9",
    "distinct(x[3..5])",
    "visible(x) == 2",
    "sandwiched(x[2..7], {0, 2}, 1)",
    "max(x[2..7]) + min(x[2..7]) == 1",
    "x[x[7] + 4] == x[2] + x[1]",
    "table(x, [[1, 0, 0, 0, 0, 0, 1], [1, 2, 2, 0, 1, 0, 1]])",
    "matches(x, many(1), many(0), 2, many(0..2))",
    "leading(v > 0 for v in x) == 4",
    "connected([i for i in 1..7 if x[i] > 0], [(i, i + 1) for i in 1..6])",
    "circuit([x[4] + 1, x[5] + 1, x[7] + 1])",
    "loop(ring)",
    "acyclic(ring)",
    "len(areas(ring)[1]) == 3 and is_among(1, areas(ring)[7])",
    "sum(x[i] for i in areas(ring)[1]) == 5",
    "max(x[i] for i in areas(ring)[7]) == 2 and min(x[i] for i in areas(ring)[1]) == 0",
    "distinct(x[i] for i in areas(ring)[1])",
    "any(x[i] == 2 for i in areas(ring)[5]) != all(x[i] == 1 for i in areas(ring)[1])",
]
TEXTS = [HEAD + form.format(each) for each in STATEMENTS for form in ("{}", "x[6] == 0 or ({})")]


def leaves(kind):
    below = [each for each in kind.__subclasses__() if each.__module__.startswith("puzzle_dsl")]
    return {leaf for each in below for leaf in leaves(each)} or {kind}


def value_of(term, values):
    if isinstance(term, Variable):
        return values[term.index]
    return term.apply([value_of(operand, values) for operand in term.operands])


def test_the_texts_have_every_term_and_constraint():
    requirements = [each for text in TEXTS for each in model_of(text).requirements()]
    terms = {type(part) for each in requirements for part in parts_of(each.truth, Term)}
    constraints = {type(each) for text in TEXTS for each in model_of(text).constraints()}
    # Congruence needs a grid, and has no decomposition; dsl/library/test_kinds.py has it.
    # No text can ask for Python; api/test_with_constraint.py has that.
    assert leaves(Term) - terms == {AreCongruent, Satisfies}
    assert leaves(Constraint) - constraints == {Congruent, Satisfied}


@pytest.mark.parametrize("text", TEXTS)
def test_every_consumer_agrees_with_the_terms(text):
    terms = [each.truth for each in model_of(text).requirements()]
    rows = itertools.product(VALUES, repeat=7)
    right = [{"x": list(row)} for row in rows if all(value_of(term, row) for term in terms)]
    puzzle = puzzle_dsl.loads(text)
    for backend in BACKENDS:
        assert canonical(puzzle.solutions(backend)) == canonical(right) != [], backend
    for level in ("none", "fc", "ac3", "gac"):
        assert puzzle.count(propagation=level).count == len(right), level
    for backend in ("anneal", "tabu", "tabu-walk"):
        assert puzzle.solve(backend, time_limit=60).solution in right, backend
    assert puzzle.verify(right[0]).valid is True
    placed = dict(each for step in puzzle.explain().steps for each in step.other_placed)
    columns = enumerate(zip(*[each["x"] for each in right], strict=True), 1)
    assert placed == {f"x[{at}]": own[0] for at, own in columns if len(set(own)) == 1}
    diagnosis = puzzle.diagnose()
    assert diagnosis.unique == (len(right) == 1)
    assert diagnosis.solutions and all(each in right for each in diagnosis.solutions)
    assert all(puzzle.convert(to) for to in ("dimacs", "minizinc", "constraints"))


@pytest.mark.parametrize("consumer", [*BACKENDS[:3], "dimacs", "minizinc"])
def test_a_constraint_without_a_decomposition_is_not_skipped(consumer):
    puzzle = puzzle_dsl.loads(f"var {consumer}[2] in 0..1")
    model_of_puzzle(puzzle).clue_constraints.append(Constraint([0, 1]))
    with pytest.raises(TypeError, match="must take Constraint"):
        puzzle.solve(consumer) if consumer in BACKENDS else puzzle.convert(consumer)
