"""`explain`: each step follows from what it cites, by another back end, and the grades rise."""

import drafts
import grades
import pytest
import tatham
from differential import random_puzzles
from drafts import KINDS, assignments, givens_at, kind_name
from shortcuts import CASES, EXAMPLES, ROOT, json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.explain import Explanation, explain
from puzzle_dsl.explaining.path import Path
from puzzle_dsl.model.constraints import clause_of
from puzzle_dsl.model.domain import domain_of
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.rules import Rules

each_kind = pytest.mark.parametrize("kind", KINDS, ids=kind_name)

# All but the last have several solutions. That one takes minutes.
NOT_EXPLAINED = ("queens", "magic-square", "knights-tour", "roster", "chaos-construction")


def counterexample(model, structure, masks, step):
    """A model of the pencil marks, the rules that the step cites, and its outcome denied."""
    rules = Rules()
    rules.names.extend(model.rules.names)
    rules.domains.extend([domain_of(structure.values_in(*each)) for each in enumerate(masks)])
    rules.domains.extend(model.domains[len(masks) :])
    rules.constraints.extend(model.rules.definitions + model.definitions)
    for rule in step.rules:
        rules.constraints.extend(rule.constraints)
    if step.chain:  # what a supposed number strikes out goes without saying
        rules.constraints.extend([Distinct(group.scope) for group in structure.groups])
    denied = step.removed + [(cell, masks[cell] & ~value) for cell, value in step.placed]
    literals = [(cell, domain_of(structure.values_in(cell, lost))) for cell, lost in denied if lost]
    rules.constraints.append(clause_of(literals))
    return Model(rules, model.source)


class CheckedPath(Path):
    """Each step that is told must follow from the marks that the steps told before it leave."""

    def _take(self, deduction):
        if deduction.technique != "search":
            denied = counterexample(self.model, self.structure, self.pencil.masks, deduction)
            assert assignments(denied, 1) == [], deduction.technique
        return super()._take(deduction)


def check_each_step(model):
    return {step.technique for step in CheckedPath(model, [], NEVER).steps()}


@pytest.mark.parametrize(
    "name",
    [
        *("akari", "hashi", "heyawake", "hitori", "kakuro", "kenken", "masyu", "minesweeper"),
        *("nonogram", "shikaku", "slitherlink", "star-battle", "tents", "variants/arrow"),
    ],
)
def test_each_step_of_an_example_follows_from_the_rules_that_it_cites(name):
    assert check_each_step(model_of(puzzle_dsl.load(ROOT / "examples" / f"{name}.puz")))


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("killer", "in the 3 cage at r2c1, 3 in two cells is 1 and 2"),
        ("skyscrapers", "would hide too many"),
        ("nonogram", "which can start only from r2c1 to r2c5, would not fit"),
        ("minesweeper", "the 2 in r4c4 already has its 2 mines"),
        ("minesweeper", "and the 1 in r2c3 is then full"),
        ("hitori", "is cut off"),
        ("slitherlink", "the loop branches"),
        ("variants/arrow", "would add up to at least 6, more than 5"),
        ("variants/thermometer", "r3c5 < r3c4 < r2c4"),
    ],
)
def test_a_step_gives_the_reason_of_the_constraint_at_work(name, reason):
    texts = [
        step.text for step in puzzle_dsl.load(ROOT / "examples" / f"{name}.puz").explain().steps
    ]
    assert any(reason in text for text in texts)
    assert not any("(line " in text for text in texts)


def test_counting_is_no_supposition():
    for name in ("minesweeper", "akari"):
        assert puzzle_dsl.load(ROOT / "examples" / f"{name}.puz").explain().grade == "medium"


@each_kind
def test_each_step_follows_from_the_rules_that_it_cites(kind):
    for seed in range(3):
        assert "naked single" in check_each_step(model_of(drafts.sound(kind, seed)))


@pytest.mark.parametrize(
    "technique",
    ["pointing", "claiming", "naked pair", "hidden pair", "naked triple", "X-wing", "supposition"],
)
def test_each_named_technique_is_met_and_is_sound(technique):
    grade = "medium" if technique in ("pointing", "claiming", "naked pair") else "expert"
    for puzzle in puzzle_dsl.generate("sudoku", 9, number=1000, seed=0, difficulty=grade):
        if technique in {step.technique for step in puzzle.explain().steps}:
            assert technique in check_each_step(model_of(puzzle))
            return
    pytest.fail("no puzzle needed it")


@each_kind
def test_with_several_solutions_it_loses_none_and_finds_all_they_share(kind):
    for seed in range(2):
        model = drafts.loosened(kind, seed)
        report = explain(model, Options(), None, Explanation())
        everything = assignments(model, None)
        possible = {pair for values in everything for pair in enumerate(values)}
        removed = givens_at(model, [each for step in report.steps for each in step.removed])
        assert not possible & {(each.variable, each.value) for each in removed}
        shared = sum(len({s[v] for s in everything}) == 1 for v in range(len(model.rules.names)))
        assert len(model.givens) + sum(len(step.placed) for step in report.steps) == shared
        assert report.grade is None


@pytest.mark.parametrize(
    "path",
    [p for p in EXAMPLES if p.stem not in NOT_EXPLAINED and "imize " not in p.read_text()],
    ids=lambda p: p.stem,
)
def test_it_finishes_each_example(path):
    puzzle = puzzle_dsl.load(path)
    report, answer = puzzle.explain(), puzzle.solve("sat").solution
    placed = [each for step in report.steps for each in step.placed]
    others = dict(each for step in report.steps for each in step.other_placed)
    model = model_of(puzzle)
    assert report.grade in grades.GRADES
    assert len(placed) + len(others) + len(model.givens) == len(model.rules.names)
    assert all(answer["grid"][row - 1][column - 1] == value for row, column, value in placed)
    values = [model.alphabet_of(v).named(x) for v, x in enumerate(model.values_of(answer))]
    by_name = dict(zip(model.rules.names, values, strict=True))
    assert all(by_name[name] == value for name, value in others.items())


def test_it_finishes_random_models_that_have_one_solution():
    for seed, puzzle in random_puzzles(200):
        is_unique = puzzle.count(2, backend="sat").count == 1
        assert (puzzle.explain().grade is not None) == is_unique, seed


def test_a_step_is_in_the_puzzles_words():
    text = "use futoshiki\nboard:\n . < . < .\n .   .   .\n .   .   ."
    steps = [step.text for step in puzzle_dsl.loads(text).explain(2).steps]
    assert steps[0] == "r1c2 cannot be 1: it is more than r1c1, which is at least 1"


def test_a_margin_of_1_is_an_easy_step():
    text = "use skyscrapers\nboard:\n   1 . . .\n" + " . . . . . .\n" * 4 + "   . . . ."
    (step,) = puzzle_dsl.loads(text).explain(1).steps
    assert (step.grade, step.placed) == ("easy", [[1, 1, 4]])
    assert step.text.endswith("shows 1 building; otherwise the first would not hide all the others")


def test_one_step_is_a_hint():
    path = CASES / "sudoku-9.puz"
    (hint,), (whole,) = (
        json_lines(run("explain", path, "--json", *more)) for more in (["--steps", "1"], [])
    )
    assert hint["steps"] == whole["steps"][:1]
    assert {"technique", "text", "placed", "removed"} <= set(hint["steps"][0])
    assert run("explain", path).stdout.splitlines()[-1].startswith(f"grade: {whole['grade']}")


@pytest.mark.skipif(not tatham.IS_INSTALLED, reason="sgt-puzzles is not installed")
@pytest.mark.parametrize("game", [game for game in grades.LEVELS if game != "pearl"])
def test_grades_rise_with_tathams_levels(game):
    least = 0.6 if game == "loopy" else 0.75  # its levels are nearest to each other
    assert grades.spearman(grades.graded(game, 6, 1)) > least


def test_a_pattern_that_starts_with_an_expression_is_read_from_no_name():
    printed = run("explain", ROOT / "examples" / "sashigane.puz").stdout
    assert "otherwise its pattern breaks at the " in printed and "read from ," not in printed
