"""The build, on a project of one module. A stand-in for mypyc hands it C, or fails."""

import os
import runpy
import shutil
import subprocess
import sys

import pytest
from shortcuts import ROOT

RELEASE = """
static void {0}_dealloc(PyObject *self) {{
    {1}
    Py_TYPE(self)->tp_free((PyObject *)self);
    {2}
}}
"""
USUAL = RELEASE.format("a", "CPy_TRASHCAN_BEGIN(self, a_dealloc)", "CPy_TRASHCAN_END(self)")
RESPELT = RELEASE.format("b", "CPy_TRASHCAN_BEGIN(op, b_dealloc)", "CPy_TRASHCAN_END(op)")
RENAMED = RELEASE.format("b", "CPy_DEFER(self, b_dealloc)", "CPy_DEFERRED(self)")
# Every spelling compiles, so that only the build's own check can refuse it.
HEADER = """
#include <Python.h>
#define CPy_TRASHCAN_BEGIN(op, dealloc)
#define CPy_TRASHCAN_END(op)
#define CPy_DEFER(op, dealloc)
#define CPy_DEFERRED(op)
"""
MYPYC = """
from setuptools import Extension
def mypycify(*_, **__):
    {}
"""
GIVES_C = MYPYC.format('return [Extension("puzzle_dsl.compiled__mypyc", ["__native_one.c"])]')
# As on Windows, where setuptools compiles the files one by one.
OTHER_COMPILER = """
from building.commands import BuildCompiled
usual = BuildCompiled.build_extensions
def as_other(self):
    self.compiler.compiler_type = "other"
    usual(self)
BuildCompiled.build_extensions = as_other
"""
FAILURES = {
    "no trashcan": (GIVES_C, ""),
    "every trashcan respelt": (GIVES_C, RESPELT),
    "one trashcan respelt": (GIVES_C, USUAL + RESPELT),
    "one trashcan renamed": (GIVES_C, USUAL + RENAMED),
    "the compiler fails": (GIVES_C, USUAL + "no C"),
    "mypyc exits": (MYPYC.format("raise SystemExit(1)"), USUAL),
    "mypyc exits with 0": (MYPYC.format("raise SystemExit(0)"), USUAL),
    "mypyc crashes": (MYPYC.format("assert False"), USUAL),
    "mypyc cannot be imported": ("import a_module_that_is_missing", USUAL),
}


def build(folder, mypyc, c, is_strict):
    """The finished process, and the compiled modules that it left."""
    shutil.copytree(ROOT / "building", folder / "building", dirs_exist_ok=True)
    shutil.copy(ROOT / "setup.py", folder)
    (folder / "mypyc").mkdir(exist_ok=True)
    (folder / "mypyc" / "__init__.py").touch()
    (folder / "mypyc" / "build.py").write_text(OTHER_COMPILER + mypyc)
    (folder / "__native_one.c").write_text(f'#include "runtime.h"\n{c}')
    (folder / "runtime.h").write_text(HEADER)
    done = subprocess.run(
        [sys.executable, "-B", "setup.py", "build_ext", "--build-lib", "lib"],
        cwd=folder,
        env=os.environ | {"PUZZLE_DSL_STRICT_BUILD": "1" * is_strict},
        capture_output=True,
        text=True,
    )
    return done, list(folder.glob("lib/**/*.so"))


def test_any_compiler_gets_the_safe_c_and_a_later_failure_leaves_nothing_of_it(tmp_path):
    done, compiled = build(tmp_path, GIVES_C, USUAL, is_strict=True)
    assert (done.returncode, len(compiled)) == (0, 1), done.stderr
    safe = "BEGIN(self, (PyType_IS_GC(Py_TYPE(self)) ? a_dealloc : NULL))"
    assert safe in (tmp_path / "__native_one.c").read_text()
    assert build(tmp_path, *FAILURES["mypyc exits"], is_strict=False)[1] == []


@pytest.mark.parametrize("failure", FAILURES)
def test_a_failure_leaves_the_package_interpreted(failure, tmp_path):
    done, compiled = build(tmp_path, *FAILURES[failure], is_strict=False)
    assert (done.returncode, compiled) == (0, []), done.stderr
    assert "warning: no compiled engine" in done.stderr
    assert ("with_safe_releases" in done.stderr) == ("trashcan" in failure)


@pytest.mark.parametrize("failure", ["one trashcan respelt", "mypyc exits with 0"])
def test_a_failure_ends_a_strict_build(failure, tmp_path):
    done, _ = build(tmp_path, *FAILURES[failure], is_strict=True)
    assert done.returncode == 1
    assert "error: no compiled engine" in done.stderr


def test_a_rewrite_that_matches_nothing_is_named():
    module = runpy.run_path(str(ROOT / "building" / "rewrites.py"))
    rewriter, names = module["Rewriter"](), module["REWRITES"]
    text = rewriter.rewritten("r = CPyDef_bits___count_bits(x);", *names)
    assert text == "r = count_bits(x);"
    assert set(rewriter.unmatched()) == set(names) - {"bit functions"}
