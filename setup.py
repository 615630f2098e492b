"""Compiles the engine, the checker and the .puz compiler with mypyc, where a C compiler works."""

import os
import sys
from glob import glob

from mypyc.build import mypycify
from setuptools import setup
from setuptools.command.build_ext import build_ext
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


# Calls within a group are direct. Two groups, so that two cores can compile them.
engine = sources("model/*.py", "backends/native/**/*.py")
compiler = sources("dsl/**/*.py", "formats/sudoku_line.py")
groups = [(engine, "puzzle_dsl.engine"), (compiler, "puzzle_dsl.compiler")]
extensions = mypycify(engine + compiler, separate=groups, debug_level="0")
if os.name == "posix":
    for extension in extensions:
        # Without this, GCC may not inline one function of a shared library into another.
        extension.extra_compile_args = [*extension.extra_compile_args, "-fvisibility=hidden"]
        if extension.name != "puzzle_dsl.engine__mypyc":
            extension.extra_compile_args.append("-O1")  # as fast for this code, and builds sooner

setup(
    ext_modules=extensions,
    cmdclass={"build_ext": BuildOrFallBack},
    options={"build_ext": {"parallel": 2}},
)
