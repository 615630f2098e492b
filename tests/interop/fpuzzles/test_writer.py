"""Links to f-puzzles and SudokuPad, read back."""

import json
import random
import re

import pytest
from shortcuts import EXAMPLES, canonical, run

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import pack, unpack

VARIANTS = [p for p in EXAMPLES if p.parent.name == "variants" or p.stem in ("killer", "jigsaw")]
NOT_HELD = {"counting-circles", "chaos-construction", "cipher", "doublers", "loop-sudoku"}
NOT_HELD |= {"numbered-rooms", "schrodinger", "sum-line", "yin-yang-sudoku"}


@pytest.mark.parametrize("to", ["fpuzzles", "sudokupad"])
@pytest.mark.parametrize("path", VARIANTS, ids=lambda path: path.stem)
def test_a_link_has_the_same_solutions_or_is_refused_by_name(path, to):
    puzzle = puzzle_dsl.load(path)
    if path.stem in NOT_HELD and to == "sudokupad":
        assert puzzle.convert(to).startswith("https://sudokupad.app/scl")  # as a drawing
        return
    if path.stem in NOT_HELD:
        with pytest.raises(
            puzzle_dsl.PuzzleError, match=path.stem.replace("-", "[-_]") + "|on the layer"
        ):
            puzzle.convert(to)
        return
    link = puzzle.convert(to)
    assert re.search("(load=|app/fpuzzles|app/scl)[A-Za-z0-9]+$", link)
    assert canonical(puzzle_dsl.loads(link).solutions()) == canonical(puzzle.solutions())


def test_a_rule_of_the_users_own_is_refused_by_name(tmp_path):
    (tmp_path / "own.puz").write_text("use sudoku\nsize 4\nr1c1 * r2c2 == 6\n")
    refusal = run("convert", tmp_path / "own.puz", "--to", "fpuzzles")
    assert (refusal.returncode, refusal.stdout) == (2, "")
    assert "r1c1 * r2c2 == 6" in refusal.stderr


def test_any_text_is_packed_in_letters_and_digits():
    rng = random.Random(1)
    for _ in range(200):
        letters = rng.choice(["ab", "}|~_>?\x7f", [chr(code) for code in range(300)]])
        text = json.dumps({"size": "".join(rng.choices(letters, k=rng.randrange(400)))})
        assert pack(text).isalnum()
        assert unpack(pack(text)) == text
