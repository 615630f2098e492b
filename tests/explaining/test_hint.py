"""`hint`: mistakes against all solutions, and steps that lead to something right."""

from random import Random

import drafts
import pytest
from drafts import KINDS, assignments, kind_name
from shortcuts import ROOT, json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.explaining.hint import Hint, hint

SUDOKU = "use sudoku\nboard:\n 1 . . .\n . . . 2\n . 1 . .\n . . 4 ."


@pytest.mark.parametrize("kind", KINDS, ids=kind_name)
def test_the_mistakes_are_the_entries_that_are_in_no_solution(kind):
    model, rng = drafts.loosened(kind, 0), Random(1)
    possible = {pair for values in assignments(model, None) for pair in enumerate(values)}
    free = sorted(set(model.rules.cell_of) - {each.variable for each in model.givens})
    entries = {v: rng.choice(list(model.domains[v].values())) for v in rng.sample(free, 8)}
    wrong = [(v, x) for v, x in sorted(entries.items()) if (v, x) not in possible]
    cells = [model.rules.cell_of[v] for v, _ in wrong]
    report = hint(model, entries, Options(), Hint())
    assert wrong and not report.steps
    assert report.mistakes == [
        [r + 1, c + 1, x] for (r, c), (_, x) in zip(cells, wrong, strict=True)
    ]


@pytest.mark.parametrize(
    "name", ["futoshiki", "killer", "slitherlink", "akari", "nonogram", "hashi"]
)
def test_hints_alone_finish_a_puzzle_and_each_ends_at_its_first_entry(name):
    model = model_of(puzzle_dsl.load(ROOT / "examples" / f"{name}.puz"))
    (solution,), names, entries = assignments(model, 2), model.rules.names, {}
    while not (report := hint(model, entries, Options(), Hint())).finished:
        *before, last = report.steps
        assert not report.mistakes and not any(map(written, before))
        placed = [f"r{r}c{c}" for r, c, _ in last.placed] + [each for each, _ in last.other_placed]
        assert placed and not set(map(names.index, placed)) & set(entries)
        entries |= {names.index(each): solution[names.index(each)] for each in placed}
    assert len(entries) + len(model.givens) == len(names)


def written(step):
    return {each[-1] for each in step.placed + step.other_placed} - {0, "dark", "white"}


@pytest.mark.parametrize("name", ["hashi", "slitherlink", "shikaku", "akari", "nurikabe", "masyu"])
def test_the_first_hint_is_short_and_marks_something(name):
    steps = puzzle_dsl.load(ROOT / "examples" / f"{name}.puz").hint().steps
    assert len(steps) <= 4 and written(steps[-1]) and "round the grid" not in steps[-1].text


def test_entries_that_are_wrong_only_together():
    report = puzzle_dsl.loads("use latin\nsize 3").hint("1 1 .\n. . 2\n. . .")
    assert (report.only_together, report.mistakes) == (True, [[1, 1, 1], [1, 2, 1]])


def test_the_command_names_a_mistake(tmp_path):
    (tmp_path / "p.puz").write_text(SUDOKU)
    solution = puzzle_dsl.loads(SUDOKU).solve("sat").solution["grid"]
    wrong = solution[0][1] % 4 + 1
    done = run("hint", tmp_path / "p.puz", "-", stdin=f"1 {wrong} . .\n" + ". . . .\n" * 3)
    assert (done.returncode, done.stdout) == (1, f"the {wrong} in r1c2 is wrong\n")
    (answer,) = json_lines(run("hint", tmp_path / "p.puz", "--json"))
    assert answer["mistakes"] == [] and answer["steps"][-1]["placed"]


def saved_games():
    line = next(puzzle_dsl.generate("sudoku", 9, seed=3)).convert("line").strip()[:81]
    blank = line.index(".")
    right = puzzle_dsl.loads(line).solve().solution["grid"][blank // 9][blank % 9]
    state = line[:blank] + str(right % 9 + 1) + line[blank + 1 :]
    rows = ["\n".join(each[at : at + 9] for at in range(0, 81, 9)) for each in (line, state)]
    cells = "".join(
        f"{x.replace('.', '0')}|-|{int(g == '.')}|" for x, g in zip(state, line, strict=True)
    )
    texts = [
        f"[Puzzle]\n{rows[0]}\n[State]\n{rows[1]}\n",
        f'<opensudoku><game data="version: 1&#10;{cells}"/></opensudoku>',
    ]
    return texts, [[blank // 9 + 1, blank % 9 + 1, right % 9 + 1]]


def test_a_saved_game_carries_its_progress():
    texts, mistakes = saved_games()
    for text in texts:
        puzzle = puzzle_dsl.loads(text)
        assert puzzle.count(2).unique and puzzle.hint().mistakes == mistakes


def test_a_saved_game_of_tathams_carries_the_moves_that_are_not_undone():
    fields = [
        *[("SAVEFILE", "Simon Tatham's Portable Puzzle Collection"), ("VERSION", "1")],
        *[("GAME", "Solo"), ("PARAMS", "2x2"), ("CPARAMS", "2x2"), ("DESC", "1f2a1d4a")],
        *[("NSTATES", "3"), ("STATEPOS", "2"), ("MOVE", "R1,0,1"), ("MOVE", "R2,0,1")],
    ]
    text = "".join(f"{name:8}:{len(value)}:{value}\n" for name, value in fields)
    assert puzzle_dsl.loads(text).hint().mistakes == [[1, 2, 1]]
