"""The manual's examples, run as written.

A block with a file name after its language is saved under that name. In a `console` block, each
`$` line is run and must print the lines after it, where `...` stands for anything.
"""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from shortcuts import EXAMPLES, ROOT, json_lines, run

import puzzle_dsl
from puzzle_dsl.base.switches import SWITCHES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```")


def shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PYTHONIOENCODING": "utf-8"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, **options).stdout


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(console|python)", p.read_text())],
    ids=lambda p: p.name,
)
def test_examples_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for language, name, text in BLOCK.findall(page.read_text()):
        if name:
            if (tmp_path / name).exists():
                assert text in (tmp_path / name).read_text()
            (tmp_path / name).write_text(text)
        elif language == "python":
            subprocess.run([sys.executable, "-c", text], cwd=tmp_path, check=True)
        elif language == "console":
            for example in re.split(r"(?m)^\$ ", text)[1:]:
                command, _, shown = example.partition("\n")
                pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
                printed = shell(command, tmp_path)
                assert re.fullmatch(pattern, printed, re.DOTALL), f"{command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda p: p.stem)
def test_each_example_has_its_solutions(path):
    puzzle = puzzle_dsl.load(path)
    several = {"queens": 92, "magic-square": 8, "dominating-queens": 4, "golomb": 4}
    several |= {"map-colouring": 228, "job-shop": 100}
    several |= {"knights-tour": 8, "roster": 13, "travelling-salesman": 2}
    assert puzzle.count().count == several.get(path.stem, 1)
    assert puzzle.warnings == []


def test_each_rule_set_has_an_example_and_its_current_picture():
    wanted = runpy.run_path(ROOT / "docs" / "make_library.py")["files"]()
    library = {each["name"] for each in json_lines(run("rules", "--json"))}
    parts = {"latin", "cages", "shading", "loop", "division", "rooms", "unknown-regions"}
    parts.add("colour-nonogram")
    assert {path.stem for path in wanted} == library - parts | {"library"}
    for path, text in wanted.items():
        assert path.read_text() == text, f"{path.name} is out of date: run docs/make_library.py"


def test_the_readmes_times_and_every_switch_are_in_the_page_on_speed():
    speed = (ROOT / "docs" / "speed.md").read_text()
    times = re.findall(r"\| ([0-9.,]+) ms ", (ROOT / "README.md").read_text())
    assert times and [time for time in times if not re.search(rf"[ (]{time}[ )]", speed)] == []
    assert [name for name in SWITCHES if f"| `{name}` |" not in speed] == []
