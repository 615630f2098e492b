"""Compiles the engine, the checker and the .puz compiler with mypyc, where a C compiler works."""

import os
import shutil
import subprocess
import sys
from glob import glob

from mypyc.build import mypycify
from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

# These subclass Python's own classes, or must run bytecode for Ctrl-C to be noticed.
INTERPRETED = {
    "__init__.py",
    "backend.py",
    "deadline.py",
    "errors.py",
    "fault.py",
    "parser.py",
    "result.py",
    "rule_sets.py",
    "text.py",
    "tokens.py",
}


def sources(*patterns: str) -> list[str]:
    paths = [path for p in patterns for path in glob(f"puzzle_dsl/{p}", recursive=True)]
    return sorted(path for path in paths if os.path.basename(path) not in INTERPRETED)


class BuildWithTablesAndExamples(build_py):
    def run(self) -> None:
        # A compiled module left by an earlier build would win the import over its new source.
        shutil.rmtree(os.path.join(self.build_lib, "puzzle_dsl"), ignore_errors=True)
        super().run()
        if not self.editable_mode:
            tables = os.path.join(self.build_lib, "puzzle_dsl", "dsl", "grammar.tables")
            code = "import sys, puzzle_dsl.dsl.parser as p; p.load_parser(sys.argv[1])"
            subprocess.run([sys.executable, "-B", "-c", code, tables], check=True)
            shutil.copytree("examples", os.path.join(self.build_lib, "puzzle_dsl", "examples"))


class BuildOrFallBack(build_ext):
    def build_extensions(self) -> None:
        try:
            super().build_extensions()
        except (BaseError, CCompilerError, OSError) as error:
            # All or nothing: a module's stub is useless without the library behind it.
            for output in self.get_outputs():
                if os.path.exists(output):
                    os.remove(output)
            self.extensions = []
            print(f"warning: no compiled engine, so it will be slow: {error}", file=sys.stderr)


compiled = sources(
    "model/*.py",
    "backends/native/**/*.py",
    "backends/local/*.py",
    "dsl/**/*.py",
    "formats/sudoku_line.py",
    "analysis/steps/structure.py",
    "analysis/steps/patterns.py",
    "analysis/steps/pencil.py",
)
level = os.environ.get("MYPYC_OPT_LEVEL", "2")  # 0 builds sooner, and runs slower
extensions = mypycify(compiled, group_name="puzzle_dsl.compiled", opt_level=level, debug_level="0")
if os.name == "posix":
    # Without this, GCC may not inline one function of a shared library into another.
    extensions[0].extra_compile_args.append("-fvisibility=hidden")

setup(
    ext_modules=extensions,
    cmdclass={"build_py": BuildWithTablesAndExamples, "build_ext": BuildOrFallBack},
)
