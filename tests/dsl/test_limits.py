"""Files that ask too much."""

import os
import re
import resource

import pytest
from shortcuts import ROOT, json_lines, run

import puzzle_dsl
from puzzle_dsl.base import limits


def doubling(first, step):
    return f"{first}\n" + "".join(step.format(i + 1, i) + "\n" for i in range(90))


DEEP = doubling("grid of 0..1\nsize 2\nlet l0 = [1, 1]", "let l{0} = [l{1}, l{1}]")
LONG_WORDS = (
    f'grid of 0..1\nsize 2\nlet word = "{"x" * 100_000}"\nlet words = [word for i in 1..99999]\n'
)
LINES = "grid of 0..1\nrule f(*p): p[1] == 1\nf:\n"
# One line to and fro, with a twig at each of its cells.
FORKED = "".join(
    f" {'O' if at == 0 else '+'}{'-+' * 199}\n"
    f" {' '.join('|' * 200)}\n {' '.join('+' * 200)}\n {' ' * (398 * (at % 2 == 0))}|\n"
    for at in range(60)
)[:-2].rstrip()

TOO_MUCH = {
    "the layer of a list": DEEP + "layer s of 0..1\nlen(neighbours(l90)) == 2",
    "a list on a layer": DEEP + "layer s of 0..1\nlen(s[l90]) == 2",
    "a list as a key": DEEP + "len(containing(rows, l90)) == 0",
    "a list as an index": DEEP + "var x[[l90]] in 0..1",
    "a list as a node": DEEP + "len(areas(cells)[l90]) == 1",
    "a list as a place": DEEP + "areas(cells)[r1c1] == l90",
    "prose": LONG_WORDS + 'rules "{words}"',
    "a warning": LONG_WORDS + "warn(words)",
    "a name": LONG_WORDS + "var x[[(word, i) for i in 1..99999]] in 0..1",
    "an output of texts": LONG_WORDS + "output shown = words",
    "an output of lists": DEEP + "output shown = l90",
    "a choice of lists": DEEP + "len([l90, l90][r1c1 + 1]) == 2",
    "placements": LONG_WORDS + "for i in 1..99999: len(placements(word, [])) == 0",
    "forks": LINES + FORKED,
    "a picture of lines": LINES + f" {'. ' * 300}\n" * 3,
    "file": "var a in 1..2\n" + "a > 0\n" * 200_000,
    "line": "var a in 1..2\n#" + "x" * 1_100_000,
    "board": "use latin\nboard:\n" + f"  {'. ' * 201}\n" * 201,
    "variables": "var x[1000, 1000, 1000] in 1..2",
    "number": "var a in 1..1" + "0" * 5000,
    "overflow": "var a in 1..1000000000\na * a * a > 0",
    "wide sum": "var x[2000] in 999999999999999..1000000000000000\nsum(x[i] - x[i + 1000] for i in 1..1000) == 0",
    "brackets": "var a in 1..2\n" + "(" * 5000 + "a > 0" + ")" * 5000,
    "nots": "var a in 1..2\n" + "not " * 5000 + "a > 0",
    "loop": "var a in 1..2\nfor i in 1..1000000000000: a > 0",
    "idle loops": "var a in 1..2\nfor i in 1..9999: for j in 1..9999: for k in 1..9999: true",
    "constraints": "var a, b in 1..2\nfor i in 1..600000: a < b",
    "calls": doubling("var a in 1..2\nlet f0(x) = x", "let f{0}(x) = f{1}(2 * x) + f{1}(2 * x + 1)")
    + "f40(0) == a",
    "lists": doubling("var a in 1..2\nlet l0 = [a]", "let l{0} = [l{1}, l{1}]") + "sum(l90) > 0",
    "concatenation": doubling("var a in 1..2\nlet l0 = [a]", "let l{0} = l{1} + l{1}"),
    "squares": doubling("var a in 1..2\nlet n0 = 2", "let n{0} = n{1} * n{1}"),
    "sparse set": "let s = {2 * i for i in 1..100000}\nvar a in s\nfor i in 1..400000: a in s or a != i",
    "clue_rules": "use latin\nsize 2\n" + "clue edge none (a, b): a != b\n" * 501,
    "pattern": "var x[30] in 0..1\nmatches(x, many(0..1), 1, [{0, 1} for i in 1..20])",
    "json": "[\n" + "[0, 0],\n" * 200_000,
    "nested json": '{"grid": ' + "[" * 100_000,
    "xml": "<opensudoku>\n" + "<name>a</name>\n" * 100_000,
    "nested xml": "<opensudoku>" + "<a>" * 100_000,
    "graphs": "use shading\nsize 60\nfor c in cells: connected(black_cells)",
    "rectangles": "use shading\nsize 200\nfor box in rectangles(r100c100): shaded(box) > 0",
    "terms on a large grid": "use shading\nsize 200\nsum(a * b for a in cells for b in cells) > 0",
    "game id": "999x999:a1b2",
    "pairs": "var x[20000] in 1..9\nnot distinct(x)",
    "names": "var a in 0..1\nlet n0 = a\n"
    + "".join(f"let n{i + 1} = n{i} * a\n" for i in range(999)),
}


def with_slow(names):
    slow = ("terms on a large grid", "graphs", "tiling")
    slow += ("a choice of lists", "calls", "an output of lists")
    return [pytest.param(x, marks=[pytest.mark.long] if x in slow else []) for x in names]


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (1500 << 20, 1500 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("name", with_slow(TOO_MUCH))
def test_past_a_limit_comes_a_refusal(name):
    done = run("solve", "-", stdin=TOO_MUCH[name], preexec_fn=cap_memory_and_time)
    assert done.returncode == 2
    assert re.search("limit|nested", done.stderr.partition("\n")[0])
    assert len(done.stderr) < 1000


WITHIN = {
    "100 by 100": "size 100\ngrid of 1..5\nfor a, b in moves(1, 2) + moves(0, 1): a != b",
    "tiling": "use division\nsize 12\ntiled_with([box for c in cells for box in rectangles(c) if is_among(c, box[1])])",
    "latin 100": "use latin\nsize 100",
    "1000 terms": "var x[1000] in -1000..1000\nsum(i * x[i] for i in 1..1000) == 1234567",
    "shared terms": doubling("var a, b in 0..1\nlet t0 = a < b", "let t{0} = t{1} and t{1}")
    + "t90",
    "shared sums": doubling("var a, b in 0..0\nlet t0 = a + b", "let t{0} = t{1} + t{1}")
    + "t90 == 0",
}


@pytest.mark.parametrize("name", with_slow(WITHIN))
def test_within_the_limits_comes_an_answer(name):
    done = run("solve", "-", "--json", stdin=WITHIN[name], preexec_fn=cap_memory_and_time)
    assert json_lines(done)[0]["status"] == "solved"


def test_a_chain_of_use_has_an_end(tmp_path):
    for i in range(40):
        (tmp_path / f"{i}.puz").write_text(f'use "{i + 1}.puz"\nuse "{i + 1}.puz"')
    (tmp_path / "40.puz").write_text("var a in 1..2")
    assert puzzle_dsl.load(tmp_path / "15.puz").count().count == 2
    with pytest.raises(puzzle_dsl.PuzzleError, match="chain of 'use'"):
        puzzle_dsl.load(tmp_path / "0.puz")


def test_the_manual_states_every_limit():
    rows = re.findall(r"(?m)^\|.*?\| ±?([\d,]+)", (ROOT / "docs" / "limits.md").read_text())
    stated = sorted(int(figure.replace(",", "")) for figure in rows)
    assert stated == sorted(value for name, value in vars(limits).items() if name.isupper())


def test_freeing_a_deep_tree_writes_only_its_own_memory():
    text = "var x in 0..1\n" + "not " * 300 + "x == 1"
    done = run("count", "-", stdin=text, env={**os.environ, "PYTHONMALLOC": "debug"})
    assert (done.returncode, "nested more than" in done.stderr) == (2, True)
