"""No output is written over an input, and a closed stream is no crash."""

import subprocess

import pytest
from shortcuts import PROGRAM

SMALL = 'use sudoku\nsize 4\nuse "rules.svg"\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "main.puz").write_text(SMALL)
    (tmp_path / "rules.svg").write_text('use "deeper.svg"\n')
    (tmp_path / "deeper.svg").write_text("r1c1 < r1c2\n")
    (tmp_path / "link.svg").symlink_to("main.puz")
    (tmp_path / "plain.txt").write_text("1...\n" + "....\n" * 3)
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        "solve main.puz --svg ./main.puz",
        "solve main.puz --svg link.svg",
        "solve main.puz --svg deeper.svg",
        "solve plain.txt --rules rules.svg --svg deeper.svg",
        "solve - --svg main.puz < main.puz",
        "solve plain.txt >> plain.txt",
        "solve main.puz --svg plain.txt >> plain.txt",
        "generate main.puz --svg deeper.svg",
        "generate sudoku --size 4 --svg new.svg --answers ./new.svg",
        "experiment main.puz --plot deeper.svg",
        "experiment main.puz --csv new.svg --plot ./new.svg",
    ],
)
def test_no_output_overwrites_an_input_or_another_output(command, folder):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = subprocess.run(
        f"{' '.join(PROGRAM)} {command}", shell=True, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 2 and ("being read" in done.stderr or "two outputs" in done.stderr)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    "command", ["solve main.puz", "rules", "generate sudoku --size 4", "random-board --fraction 1"]
)
def test_a_closed_stream_is_no_crash(command, folder):
    def shell(redirection):
        return subprocess.run(
            f"{' '.join(PROGRAM)} {command} {redirection}",
            shell=True,
            cwd=folder,
            capture_output=True,
            text=True,
        )

    closed = shell(">&-")
    assert (closed.returncode, closed.stderr) == (
        2,
        "error: standard output is closed, so there is nowhere to print the answer\n",
    )
    assert shell("2>&-").returncode == 0
