"""What `puzzle_dsl.__all__` names is all that a typed program needs."""

import inspect
import re
import runpy
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from shortcuts import ROOT

import puzzle_dsl

PUBLIC = {name: getattr(puzzle_dsl, name) for name in puzzle_dsl.__all__}
MADE_BY_US = (puzzle_dsl.Puzzle, puzzle_dsl.State)


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("puzzle_dsl")


def annotated_parts(thing):
    """A function; or a class, with its constructor, its public methods and its properties."""
    parts = [thing] if inspect.isfunction(thing) or inspect.isclass(thing) else []
    for name, member in inspect.getmembers(thing) if inspect.isclass(thing) else []:
        member = member.fget if isinstance(member, property) else member
        is_public = name[0] != "_" or (name == "__init__" and thing not in MADE_BY_US)
        if is_public and inspect.isfunction(member):
            parts.append(member)
    return parts


def classes_in(hint):
    if isinstance(hint, list):
        return set().union(*map(classes_in, hint))
    own = {hint} if inspect.isclass(hint) and is_ours(hint) else set()
    return own.union(*map(classes_in, typing.get_args(hint)))


@pytest.mark.parametrize("name", PUBLIC)
def test_every_hint_resolves_to_public_types(name):
    hints = [PUBLIC[name]]
    for part in annotated_parts(PUBLIC[name]):
        hints += [hint for key, hint in typing.get_type_hints(part).items() if key[0] != "_"]
    assert classes_in(hints) - set(filter(inspect.isclass, PUBLIC.values())) == set()


def test_each_import_of_the_stub_is_one_public_name():
    stub = Path(puzzle_dsl.__file__).with_suffix(".pyi").read_text()
    assert sorted(re.findall(r" as (\w+)", stub)) == puzzle_dsl.__all__
    assert len(re.findall(r"(?m)^from ", stub)) == len(PUBLIC)
    assert set(PUBLIC) <= set(dir(puzzle_dsl)) and not hasattr(puzzle_dsl, "Nothing")


def test_the_reference_is_up_to_date():
    made = runpy.run_path(ROOT / "docs" / "make_python_reference.py")
    assert made["PAGE"].read_text() == made["page"](), "run docs/make_python_reference.py"


def test_each_name_and_member_has_a_docstring():
    """The options are described with the command line's."""
    public = runpy.run_path(ROOT / "docs" / "make_python_reference.py")["public"]()
    public = [x for x in public if puzzle_dsl._public()[x.name] != "puzzle_dsl.api.options"]
    assert [(x.name, part.name) for x in public for part in (x, *x.members) if not part.doc] == []


def test_loading_and_solving_import_no_other_question():
    script = (
        "import sys, puzzle_dsl; puzzle_dsl.loads('var x in 1..2').solve(); print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert "puzzle_dsl.api.puzzle" in done.stdout.split()
    assert not re.findall(r"puzzle_dsl\.(?:questions|explaining|editing|showing)", done.stdout)


def test_mypy_passes_a_users_script_and_catches_each_slip(tmp_path):
    """A line that ends in `# error: CODE` must get that error, and no other line any."""
    script = (ROOT / "tests" / "api" / "typed_script.py").read_text()
    (tmp_path / "script.py").write_text(script)
    command = [sys.executable, "-P", "-m", "mypy", "--strict", "--cache-dir=cache", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    found = re.findall(r"(?m)^script\.py:(\d+): error: .*\[([\w-]+)\]$", done.stdout)
    wanted = [
        (str(number), line.partition("# error: ")[2])
        for number, line in enumerate(script.split("\n"), 1)
        if "# error: " in line
    ]
    assert sorted(set(found)) == sorted(wanted) != [], done.stdout + done.stderr
    subprocess.run([sys.executable, "-P", tmp_path / "script.py"], cwd=ROOT, check=True)
