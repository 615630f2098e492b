"""Under CI, a skip that tests/skips.txt does not list fails the run."""

import os
import shutil
import subprocess
import sys

import pytest
from shortcuts import ROOT

FILES = {
    "skips.txt": "# A remark.\nno data\n    *::test_listed[*]  *::test_other_reason\n",
    "test_module.py": "import pytest\npytest.importorskip('no_such_module', reason='no data')",
    "test_some.py": """
import pytest

@pytest.mark.parametrize("n", [1, 2])
def test_listed(n): pytest.skip("no data")

def test_other_reason(): pytest.skip("no time")

@pytest.mark.skip(reason="no data")
def test_marked(): pass

def test_given_up(): pytest.xfail("too hard")
""",
}
UNLISTED = [
    "tests/test_module.py: no data",
    "tests/test_some.py::test_given_up: too hard",
    "tests/test_some.py::test_marked: no data",
    "tests/test_some.py::test_other_reason: no time",
]


@pytest.mark.parametrize(
    ("arguments", "unlisted"),
    [("-n 0", UNLISTED), ("-n 1", UNLISTED), ("tests/test_some.py::test_listed", [])],
)
def test_a_skip_must_be_listed_with_its_reason(tmp_path, arguments, unlisted):
    (tmp_path / "tests").mkdir()
    (tmp_path / "puzzle_dsl").symlink_to(ROOT / "puzzle_dsl")
    (tmp_path / "pytest.ini").write_text(f"[pytest]\npythonpath = '{ROOT}/tests/support'\n")
    shutil.copy(ROOT / "tests" / "conftest.py", tmp_path / "tests")
    for name, text in FILES.items():
        (tmp_path / "tests" / name).write_text(text)
    command = [sys.executable, "-P", "-m", "pytest", "--color=no", *arguments.split()]
    strict = {**os.environ, "ONLY_LISTED_SKIPS": "1"}
    done = subprocess.run(command, cwd=tmp_path, env=strict, capture_output=True, text=True)
    told = [line for line in done.stdout.splitlines() if "not listed" in line]
    assert [line.partition("skips.txt: ")[2] for line in told] == unlisted
    assert done.returncode == bool(unlisted), done.stdout + done.stderr
