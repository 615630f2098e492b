"""Games that Simon Tatham's programs have saved."""

import shutil
import subprocess

import pytest

import puzzle_dsl


@pytest.mark.skipif(
    not shutil.which("sgt-solo", path="/usr/games"), reason="Tatham's games are not installed"
)
@pytest.mark.parametrize(
    ("game", "kind"),
    [
        ("solo", "2x3x"),
        ("solo", "6jk"),
        ("keen", "5dx"),
        ("towers", "5dh"),
        ("unequal", "5adk"),
        ("pattern", "7x10"),
    ],
)
def test_a_saved_game_has_one_solution(game, kind, tmp_path):
    subprocess.run(
        [f"/usr/games/sgt-{game}", "--generate", "1", f"{kind}#1", "--save", "game"],
        cwd=tmp_path,
        check=True,
    )
    assert puzzle_dsl.load(next(tmp_path.iterdir())).count().unique
