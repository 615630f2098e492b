"""`fmt` keeps every comment, changes no meaning, and is idempotent."""

import os
import random
import re
import resource
import textwrap
from pathlib import Path

import pytest
from shortcuts import EXAMPLES, canonical, run, sampled

import puzzle_dsl
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.editing.formatting.files import formatted_file

LIBRARY = [Path(path) for path in library_paths().values()]


def fmt(text):
    return formatted_file(text.encode(), "t.puz", "").decode()


def meaning(text):
    """The model as MiniZinc, and the puzzle as it is drawn."""
    puzzle = puzzle_dsl.loads(text)
    model = str(puzzle.solve()) if "double-choco" in text else puzzle.convert("minizinc")
    return re.sub(r"%.*", "", model), puzzle.svg() if "board:" in text else ""


def roughened(text, chance):
    """With other indents and spaces, and a numbered remark on many lines."""
    lines, indent, is_picture = [], chance.choice(["  ", "\t", "      "]), False
    for number, line in enumerate(text.split("\n")):
        if line[:1].strip():
            is_picture = re.fullmatch(r"[\w-]+:", line) is not None
        if not is_picture and not re.search("[\"'#]", line):
            line = re.sub(", ", lambda _: chance.choice([",", " ,  "]), line)
            line = re.sub(" (==|!=|<=|\\+) ", lambda m: chance.choice([m[1], f"  {m[1]} "]), line)
        line = re.sub("^    ", indent, line)
        if line.strip() and "#" not in line and chance.random() < 0.4:
            line += f"   # remark é{number}"
        lines += [line + " " * chance.randrange(2)] + [""] * 3 * (not line)
    return "\n".join(lines)


def holds_promises(text, is_puzzle=True):
    tidy = fmt(text)
    assert fmt(tidy) == tidy
    remarks = re.compile(r"(?m)# (?:remark|[A-Z\"][a-z]).*?(?= *$)")
    assert remarks.findall(tidy) == remarks.findall(text)
    assert not is_puzzle or meaning(tidy) == meaning(text)
    return tidy


@pytest.mark.parametrize("path", EXAMPLES + LIBRARY, ids=lambda path: path.stem)
def test_our_own_files_are_formatted(path):
    assert fmt(path.read_text()) == path.read_text()


@pytest.mark.parametrize("path", sampled(EXAMPLES + LIBRARY))
def test_a_rough_copy_comes_back(path):
    text = path.read_text()
    tidy = holds_promises(roughened(text, random.Random(path.name)), path in EXAMPLES)
    assert re.sub(r" +# remark é\d+", "", tidy).split() == text.split()
    assert "\t" not in tidy and " \n" not in tidy and "\n\n\n" not in tidy


@pytest.mark.parametrize(
    "rules",
    sampled(["sudoku", "futoshiki", "skyscrapers", "killer", "kakuro", "masyu", "kropki"], 3),
)
def test_generated_puzzles_with_rows_out_of_line(rules):
    rules = "sudoku,kropki" if rules == "kropki" else rules
    text = run("generate", rules, "--size", 6, "--seed", 1).stdout
    assert holds_promises(text) == text
    if rules in ("sudoku", "killer", "kakuro", "masyu"):
        chance = random.Random(rules)
        holds_promises(re.sub(r"(?<= )\.(?= )", lambda _: "." + " " * chance.randrange(3), text))


CASES = {
    "use  sudoku ( box_height = 2 )\nsize 4\nr1c1<-r1c2+ 9\n": (
        "use sudoku(box_height=2)\nsize 4\nr1c1 < -r1c2 + 9\n"
    ),
    "var q [ 3 ] in 1 .. 3\nfor i in 1..2 :\n\tif not(i==1):q[i]>1#why\n\t# and\n\telse : true\n": (
        "var q[3] in 1..3\nfor i in 1..2:\n    if not (i == 1): q[i] > 1  #why\n    # and\n    else: true\n"
    ),
    "\n\n  var x in 1..9\n\n\n\n  maximize -x\n---\nvar y in{1,2}": (
        "var x in 1..9\n\nmaximize -x\n---\nvar y in {1, 2}\n"
    ),
    "var x,y in 1..20\ntable([x,y],[\n[ 1, 12],\n[10,  2],\n])\n": (
        "var x, y in 1..20\ntable([x, y], [\n    [ 1, 12],\n    [10,  2],\n])\n"
    ),
    """
    use sudoku
    board:
     1 .|.  .
       . . | . 2 # the key
      --+--
     .   .|. .
     . .|3 .
    """: """
    use sudoku
    board:
        1 . | . .
        . . | . 2  # the key
        ----+----
        . . | . .
        . . | 3 .
    """,
    """
    use futoshiki
    board:
      1<.  .
           v
      .  . .
      . . > .
    """: """
    use futoshiki
    board:
        1 < .   .
                v
        .   .   .
        .   . > .
    """,
    """
    use skyscrapers
    size 3
    board:
        .  3 . .  .
        1 . .  . 2
        . .   . . .
        . . . . .
        . . 1 . .
    """: """
    use skyscrapers
    size 3
    board:
        . 3 . . .
        1 . . . 2
        . . . . .
        . . . . .
        . . 1 . .
    """,
    """
    use kenken
    cages:
      a  a
       b cc
      a=3+,b=2,cc=1
    """: """
    use kenken
    cages:
        a  a
        b cc
        a = 3+, b = 2, cc = 1
    """,
}


@pytest.mark.parametrize(("rough", "tidy"), CASES.items())
def test_layout(rough, tidy):
    rough, tidy = textwrap.dedent(rough), textwrap.dedent(tidy).lstrip("\n")
    assert fmt(rough) == tidy == fmt(tidy)
    if "---\n" not in rough:
        assert canonical(puzzle_dsl.loads(rough).solutions()) == canonical(
            puzzle_dsl.loads(tidy).solutions()
        )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_a_file_stays_as_it_was_saved(encoding, end):
    rough, tidy = "var  x in 1..2 # Größe\u00a0eins\n", "var x in 1..2  # Größe\u00a0eins\n"
    data = rough.replace("\n", end).encode(encoding)
    assert formatted_file(data, "t.puz", "") == tidy.replace("\n", end).encode(encoding)


def test_the_command(tmp_path):
    rough, broken, link = tmp_path / "rough.puz", tmp_path / "broken.puz", tmp_path / "link.puz"
    rough.write_text("var  x in 1..2")
    rough.chmod(0o640)
    link.symlink_to(rough)
    broken.write_text("var  x in 1..2\nx  > y")
    assert run("fmt", "--check", rough).returncode == 1
    assert rough.read_text() == "var  x in 1..2"
    assert run("fmt", broken, link).returncode == 2
    assert (rough.read_text(), broken.read_text()) == ("var x in 1..2\n", "var  x in 1..2\nx  > y")
    assert link.is_symlink() and rough.stat().st_mode & 0o777 == 0o640
    assert run("fmt", "--check", rough).returncode == 0
    assert run("fmt", "-", stdin="var  x in 1..2").stdout == "var x in 1..2\n"
    done = run("fmt", "-", stdin="x  >")
    assert (done.returncode, done.stdout) == (2, "x  >")


def test_a_full_disk_loses_nothing(tmp_path):
    path, text = tmp_path / "long.puz", "var  x in 1..2\n" + "# a remark\n" * 200
    path.write_text(text)
    done = run("fmt", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
    assert (done.returncode, "cannot write" in done.stderr) == (2, True)
    assert (path.read_text(), os.listdir(tmp_path)) == (text, ["long.puz"])


def test_a_remark_after_a_line_of_marks_keeps_the_marks():
    text = "use futoshiki\nboard:\n    . .\n    v    # the key\n    . .\n"
    assert [each["grid"] for each in puzzle_dsl.loads(text).solutions()] == [[[2, 1], [1, 2]]]
