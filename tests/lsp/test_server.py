"""The language server through Neovim, and the extension for VS Code."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from shortcuts import ROOT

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


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_the_extension_packs(tmp_path):
    folder = shutil.copytree(EXTENSION, tmp_path / "vscode")
    for command in (["install", "--silent", "--ignore-scripts"], ["run", "package"]):
        subprocess.run(["npm", *command], cwd=folder, check=True, timeout=280)
    (packed,) = folder.glob("*.vsix")
    needed = ("extension.js", "puz.tmLanguage.json", "node_modules/vscode-languageclient/node.js")
    assert {f"extension/{name}" for name in needed} <= set(zipfile.ZipFile(packed).namelist())
