"""The build's steps are in building/. This file only hands them to setuptools."""

import os
import sys

from setuptools import Extension, setup

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
from building.commands import BuildCompiled, BuildWithTablesAndExamples

setup(
    # A placeholder: pip runs this file three times, and only the last run needs to make the C.
    ext_modules=[Extension("puzzle_dsl.compiled__mypyc", [])],
    cmdclass={"build_py": BuildWithTablesAndExamples, "build_ext": BuildCompiled},
)
