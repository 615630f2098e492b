"""Files as people save them, and files that are garbage."""

import random
import re

import pytest
from random_models import RandomModel
from shortcuts import CASES, sampled

import puzzle_dsl

CLEAN = """# Café puzzle
use futoshiki
clue edge "o" (a, b):
    if a <= b: b - a == 1
    else: a == 2 * b
board:
    . o .   .   .
    v       ^
    .   .   .   .

    .   .   .   3

    .   . < .   .
r1c1 != r4c4 - 1
"""
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.replace('"o"', "“o”")
    .replace("*", "×")
    .replace("  ", " \xa0")
    .encode("cp1252"),
    "shift-jis comment": CLEAN.replace("Café", "数独").encode("shift-jis"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "dos end": CLEAN.encode() + b"\x1a",
    "tabs": re.sub(r"(?m)^    ", "\t", CLEAN).encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "trailing spaces": CLEAN.replace("\n", " \t\n").encode(),
    "no last line end": CLEAN.rstrip().encode(),
    "typeset signs": CLEAN.replace("<=", "≤")
    .replace("!=", "≠")
    .replace("-", "−")
    .replace("*", "×")
    .encode(),
    "other arrows": CLEAN.replace(" v ", " ∨ ").replace("^", "∧").encode(),
    "capitals": CLEAN.replace("futo", "Futo").replace("r1c", "R1C").replace(" v ", " V ").encode(),
}


def answers(path, data):
    path.write_bytes(data)
    return sorted(map(str, puzzle_dsl.load(path).solutions()))


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_file_gives_the_clean_answer(name, tmp_path):
    clean = answers(tmp_path / "clean.puz", CLEAN.encode())
    assert len(clean) > 1
    assert answers(tmp_path / "saved.puz", SAVED[name]) == clean


@pytest.mark.parametrize(
    "text", ["var é in 1..2", 'use latin\nsize 2\nclue edge "•" (a, b): a < b']
)
def test_a_code_page_outside_a_comment_is_named(text, tmp_path):
    with pytest.raises(puzzle_dsl.PuzzleError, match="save it as UTF-8"):
        answers(tmp_path / "old.puz", text.encode("cp1252"))


def test_control_characters_do_not_reach_the_terminal():
    with pytest.raises(puzzle_dsl.PuzzleError) as caught:
        puzzle_dsl.loads('use "\x1b[2J.puz"')
    assert "\x1b" not in str(caught.value)


FRAGMENTS = [
    *"()[]{}:,.#<>^v-+*%=|\"'_ \t\n0129xé²٣−\x00",
    *[
        "\n    ",
        "..",
        "board:\n  ",
        "cages:\n  ",
        "\n---\n",
        " in ",
        " if ",
        " else ",
        " for ",
        "none",
        "not ",
    ],
    *[
        "use ",
        "size ",
        "grid",
        "var ",
        "let ",
        "clue ",
        "rule ",
        "require ",
        "rows",
        "r1c1",
        "99999999999",
        "[]",
    ],
]


def mutated(rng, text):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.randrange(len(text) + 1)
        other = rng.randrange(len(text) + 1)
        inserted = rng.choice(
            ["", rng.choice(FRAGMENTS), rng.choice(FRAGMENTS), text[other : other + 9]]
        )
        text = text[:at] + inserted + text[at + rng.choice([0, 0, 1, 1, 3, 12]) :]
    return text


@pytest.mark.parametrize("seed", sampled(range(4)))
def test_any_bytes_give_a_model_or_a_puzzle_error(seed, tmp_path):
    rng = random.Random(seed)
    samples = [path.read_text() for path in sorted(CASES.glob("*.puz"))]
    samples += [RandomModel(100 * seed + i).text for i in range(40)]
    path, loaded = tmp_path / "fuzz.puz", 0
    for _ in range(2000):
        data = mutated(rng, rng.choice(samples)).encode()
        if rng.random() < 0.05:
            data = data[: rng.randrange(20)] + rng.randbytes(rng.randrange(9)) + data[20:]
        path.write_bytes(data)
        errors = []
        for puzzle in puzzle_dsl.load_many(path, on_error=errors.append):
            puzzle.solve(time_limit=0.05)  # raises if the engine crashes or its answer is wrong
            loaded += 1
        assert all(error.line >= 1 and error.column >= 1 and str(error) for error in errors), data
    assert 100 < loaded < 1500
