"""A puzzle's variables, constraints and clues."""

import dataclasses
import json

import pytest
from shortcuts import EXAMPLES, sampled

import puzzle_dsl
from puzzle_dsl.api import records
from puzzle_dsl.model.terms import Term

TEXT = """use futoshiki
use thermometer
board:
    1 . > .
    . .   .
    . .   .
thermo(r3c1, r2c1)
"""


def test_variables_are_in_order_and_narrowed_by_givens():
    variables = puzzle_dsl.loads(
        TEXT + "var q[2] in {7, -1}\nhidden var h in 1..2\nh < r2c2"
    ).variables
    assert list(variables) == [f"r{r}c{c}" for r in "123" for c in "123"] + ["q[1]", "q[2]"]
    assert (variables["r1c1"], variables["r1c2"], variables["q[2]"]) == ((1,), (1, 2, 3), (-1, 7))
    with pytest.raises(TypeError):
        variables["r1c1"] = (2,)


def test_wide_ranges_are_not_listed():
    variables = puzzle_dsl.loads(
        "var x in 1..1000000000000\nvar y in {-5, 1..1000000000000}"
    ).variables
    x, y = variables.values()
    assert x == range(1, 10**12 + 1) and len(y) == 10**12 + 1
    assert (y[0], y[1], y[-1], y[:3], next(iter(y))) == (-5, 1, 10**12, (-5, 1, 2), -5)
    assert 10**11 in y and 0 not in y


def test_constraints_and_clues_say_what_and_where():
    puzzle = puzzle_dsl.loads(TEXT)
    given, line, mark = puzzle.clues
    assert (given.kind, given.at, given.label, given.numbers, given.variables) == (
        "given",
        (1, 1),
        "1",
        (1,),
        ("r1c1",),
    )
    assert (line.kind, line.rule, line.cells, line.at, line.line) == (
        "statement",
        "thermo",
        ((3, 1), (2, 1)),
        None,
        7,
    )
    assert (mark.kind, mark.at, mark.label, mark.cells) == ("edge", (1, 2.5), "<", ((1, 3), (1, 2)))
    assert (mark.text, mark.file, mark.line, mark.column) == ("r1c3 < r1c2", "<text>", 4, 9)
    found = {
        (each.kind, each.subject, frozenset(each.variables), each.clue)
        for each in puzzle.constraints
    }
    assert found == {
        *[("distinct", f"row {i}", frozenset(f"r{i}c{j}" for j in "123"), None) for i in "123"],
        *[("distinct", f"column {i}", frozenset(f"r{j}c{i}" for j in "123"), None) for i in "123"],
        ("comparison", "", frozenset(["r3c1", "r2c1"]), line.id),
        ("comparison", "", frozenset(["r1c3", "r1c2"]), mark.id),
    }
    with pytest.raises(dataclasses.FrozenInstanceError):
        mark.label = ">"


@pytest.mark.parametrize("path", sampled(EXAMPLES), ids=lambda path: path.stem)
def test_the_records_of_every_example_are_plain_and_name_what_is_declared(path):
    puzzle = puzzle_dsl.load(path)
    ids = {None, *[clue.id for clue in puzzle.clues]}
    assert puzzle.constraints and all(each.clue in ids for each in puzzle.constraints)
    for each in puzzle.constraints + puzzle.clues:
        assert set(each.variables) <= puzzle.variables.keys() and each.text and each.line > 0
    json.dumps([dataclasses.asdict(clue) for clue in puzzle.clues])
    data = json.loads(puzzle.convert("json"))
    assert len(data["givens"]) == sum(clue.kind == "given" for clue in puzzle.clues)


def test_each_kind_of_constraint_is_a_class():
    def names(parent):
        return {parent.__name__}.union(*map(names, parent.__subclasses__()))

    assert records._KINDS.keys() <= names(Term)
