"""`book`, and `convert --to pdf` and `png`, read back by Poppler."""

import re
import shutil
import struct
import subprocess

import pytest
from shortcuts import ROOT, run

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
FOUR = "use sudoku\nboard:\n  1 . . .\n  . . . 2\n  . 1 . .\n  . . 4 .\n"
OTHERS = [ROOT / "examples" / f"{name}.puz" for name in ("masyu", "sudoku", "variants/thermometer")]


def pages_of(path):
    text = subprocess.run(
        ["pdftotext", "-raw", path, "-"], capture_output=True, encoding="utf-8", check=True
    ).stdout
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def test_a_booklet_of_mixed_kinds(tmp_path):
    (tmp_path / "own.puz").write_text(
        f'title "Łódź <b> $x$ Задача"\nauthor "Ζωή"\n{FOUR}', encoding="utf-8"
    )
    done = run(
        "book",
        tmp_path / "own.puz",
        *OTHERS,
        "-o",
        tmp_path / "b.pdf",
        "--title",
        "Sunday",
        "--per-page",
        "2",
    )
    assert (done.returncode, done.stderr) == (0, "")
    front, first, second, answers = pages = pages_of(tmp_path / "b.pdf")
    assert front.startswith("Sunday 4 puzzles by Ζωή") and front.count("Masyu") == 1
    assert "Sudoku (nos. 1, 3)" in front and "In no. 3: Write a number from 1 to 9" in front
    assert "1. Łódź <b> $x$ Задача Sudoku · by Ζωή · easy" in first and "2. Masyu" in first
    assert "3. Sudoku" in second and answers.startswith("Answers") and "`" not in front
    assert [page.split()[-1] for page in pages] == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    ("paper", "size"),
    [("a4", "595.276 x 841.89"), ("letter", "612 x 792"), ("a5", "419.528 x 595.276")],
)
def test_paper(paper, size, tmp_path):
    run("book", "-", "-o", tmp_path / "b.pdf", "--paper", paper, stdin=FOUR)
    assert (
        size
        in subprocess.run(["pdfinfo", tmp_path / "b.pdf"], capture_output=True, text=True).stdout
    )


def test_a_puzzle_that_is_not_unique_is_refused_at_its_place(tmp_path):
    command = "book", "-", "-o", tmp_path / "b.pdf"
    text = f"{FOUR}---\nuse sudoku\nsize 4\n"
    refused = run(*command, stdin=text)
    assert refused.returncode == 2 and re.search(":8:1: error: .*several solutions", refused.stderr)
    assert not (tmp_path / "b.pdf").exists()
    assert run(*command, "--force", stdin=text).returncode == 0
    assert "2. Sudoku" not in pages_of(tmp_path / "b.pdf")[-1]


def test_a_letter_that_no_font_has_is_named(tmp_path):
    done = run(
        "book", "-", "-o", tmp_path / "b.pdf", "--title", "A \U00013000\U0010fffd", stdin=FOUR
    )
    assert (
        done.returncode == 0 and done.stderr.count("\n") == 1 and "no font here has" in done.stderr
    )


def test_one_puzzle_as_a_page_and_as_a_picture(tmp_path):
    for to in ("pdf", "png"):
        assert (
            run("convert", "-", "--to", to, "-o", tmp_path / f"p.{to}", stdin=FOUR).returncode == 0
        )
    (page,) = pages_of(tmp_path / "p.pdf")
    assert page.startswith("Sudoku Write a number from 1 to 4") and sorted(
        page.split()[-4:]
    ) == list("1124")
    assert struct.unpack(">II", (tmp_path / "p.png").read_bytes()[16:24]) == (352, 352)
