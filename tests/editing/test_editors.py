"""The language server through a real client, its answers, and the words of each highlighter."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from pygments.lexers import get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, Number
from shortcuts import EXAMPLES, ROOT

from puzzle_dsl.dsl.words import BUILT_INS, KEYWORDS
from puzzle_dsl.editing.help import Cursor
from puzzle_dsl.editing.meanings import MEANINGS
from puzzle_dsl.formats.entries import Entry

EXTENSION = ROOT / "editors" / "vscode"
DRAFT = """\
use sudoku
use thermometer
thermos(r1c1, r1c2)
r1c1 = 1
board:
    1 . . .
    . . . .
    . . . .
    . . . .
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim_set_up_as_the_manual_says(tmp_path):
    (tmp_path / "draft.puz").write_text(DRAFT)
    setup = re.search(r"(?s)```lua\n(.*?)```", (ROOT / "docs" / "editors.md").read_text())[1]
    (tmp_path / "init.lua").write_text(setup)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    session = f"luafile {Path(__file__).with_name('session.lua')}"
    done = subprocess.run(
        ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "draft.puz", "-c", session],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "HOME": str(tmp_path)},
        capture_output=True,
        timeout=150,
    )
    seen = json.loads(done.stdout)
    assert "failure" not in seen, seen
    assert [mark[:3] for mark in seen["errors"]] == [[3, 1, 1], [4, 6, 1]]
    assert {"thermo", "distinct", "for"} <= set(seen["completions"])
    assert seen["several"] == [[1, 1, 3, "several solutions"]]
    assert seen["cell"]["contents"]["value"] == "r1c2: candidates 2 3 4"
    assert "rise from the bulb" in seen["rule"]["contents"]["value"]
    assert "No two are equal" in seen["built_in"]["contents"]["value"]
    assert seen["definition"]["uri"].endswith("variants/thermometer.puz")
    assert seen["definition"]["range"]["start"] == {"line": 1, "character": 5}
    assert [mark[:2] for mark in seen["clash"]] == [[1, 1], [6, 5], [7, 7]]
    assert seen["text"][2] == "thermo(r1c1, r1c2)  # é😀"


def cursor(text):
    """At the `@`."""
    before = text[: text.index("@")].split("\n")
    return Cursor(Entry("t.puz", "", 1, 1, text.replace("@", "")), len(before), len(before[-1]) + 1)


@pytest.mark.parametrize(
    ("text", "file", "line", "about"),
    [
        ("# The gap.\nlet gap = 2\nvar x in 1..@gap\nx > > 1", "t.puz", 2, "The gap."),
        ("let a = 1\nrule low(a):\n    @a < 3", "t.puz", 2, ""),
        ("var q[3] in 1..3\nfor i in 1..3:\n    q[@i] != 1", "t.puz", 2, ""),
        ("use star-@battle", "star_battle.puz", 1, "Star Battle"),
        ("use sudoku(box_@height=2)", "sudoku.puz", 5, ""),
        ("use killer\n@cages:\n    a a\n    b b", "cages.puz", None, ""),
        ("let rows = 3\nvar x in 1..@rows", "t.puz", 1, ""),
    ],
)
def test_definitions(text, file, line, about):
    word = cursor(text).word()
    assert Path(word.file).name.replace("starbattle", "star_battle") == file
    assert line in (word.line, None) and about in word.about


def test_completions_suit_their_place():
    def offered(text):
        return {word.text for word in cursor(text).completions()}

    assert "sudoku" in offered("use su@") and "distinct" not in offered("use su@")
    assert {"black", "line", "apart"} <= offered("use shading\nfor line in rows:\n    count(@")
    assert offered("use sudoku  # a@") == offered("use sudoku\nboard:\n    1 @") == set()


def test_every_word_has_a_meaning():
    assert sorted(MEANINGS) == sorted({*KEYWORDS, *BUILT_INS})


def test_the_grammar_for_vs_code_has_the_languages_words():
    patterns = json.loads((EXTENSION / "puz.tmLanguage.json").read_text())["patterns"]
    words = {each["name"]: each["match"][3:-3].split("|") for each in patterns[1:]}
    assert (words["keyword.control.puz"], words["support.function.puz"]) == (KEYWORDS, BUILT_INS)


def test_the_page_has_the_languages_keywords():
    script = (ROOT / "puzzle_dsl" / "web" / "static" / "highlight.js").read_text()
    pattern = re.search(r'KEYWORDS = "(.*)"', script)[1].replace("\\\\w", "")
    spelt = pattern.replace("m(?:in|ax)imi[sz]e", "minimize minimise maximize maximise")
    assert sorted(set(re.findall("[a-z]+", spelt))) == KEYWORDS


def test_pygments_finds_the_lexer():
    lexer = get_lexer_for_filename("any.puz")
    tokens = list(lexer.get_tokens("board:\n    # 1 v  # why\nfor r in rows: low(r)  # so\n"))
    for token in [(Name.Label, "board"), (Number.Integer, "1"), (Keyword, "for")]:
        assert token in tokens
    assert (Name.Builtin, "rows") in tokens
    assert [text for kind, text in tokens if kind in Comment] == ["# why", "# so"]
    for path in EXAMPLES:
        tokens = list(lexer.get_tokens(path.read_text()))
        assert "".join(text for _, text in tokens) == path.read_text()
        assert Error not in {kind for kind, _ in tokens}


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_the_extension_packs(tmp_path):
    folder = shutil.copytree(EXTENSION, tmp_path / "vscode")
    for command in (["install", "--silent", "--ignore-scripts"], ["run", "package"]):
        subprocess.run(["npm", *command], cwd=folder, check=True, timeout=280)
    (packed,) = folder.glob("*.vsix")
    needed = ("extension.js", "puz.tmLanguage.json", "node_modules/vscode-languageclient/node.js")
    assert {f"extension/{name}" for name in needed} <= set(zipfile.ZipFile(packed).namelist())
