"""The two steps that setuptools runs: copying the package, and compiling part of it."""

from __future__ import annotations

import hashlib
import os
import platform
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import version
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

from building.modules import compiled_sources
from building.rewrites import ChangedC, Rewriter, with_safe_releases
from building.units import Unit, library_units, shim_units

# For CI and for wheels: what would only make a user's install slow is then an error.
_IS_STRICT = bool(os.environ.get("PUZZLE_DSL_STRICT_BUILD"))
_IS_QUICK = bool(os.environ.get("PUZZLE_DSL_QUICK_BUILD"))
_IS_CHECKED = _IS_QUICK or bool(os.environ.get("PUZZLE_DSL_CHECKED_BUILD"))
# Reading the types of installed libraries would take longer than all the rest of mypyc's work.
_ONLY_OUR_CODE = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
# A newer compiler's warnings, even those that it makes errors, must not cost the compiled engine.
_FLAGS = [
    "-g0",
    "-fvisibility=hidden",
    "-fno-plt",
    "-w",
    "-Wno-error=incompatible-pointer-types",
    "-Wno-error=int-conversion",
    *(["-mpopcnt"] if platform.machine() == "x86_64" and sys.platform == "linux" else []),
]


class BuildWithTablesAndExamples(build_py):
    def run(self) -> None:
        # A compiled module left by an earlier build would win the import over its new source.
        shutil.rmtree(os.path.join(self.build_lib, "puzzle_dsl"), ignore_errors=True)
        super().run()
        if not self.editable_mode:
            code = "import puzzle_dsl.dsl.modules as modules; modules.save_parsed_library()"
            subprocess.run([sys.executable, "-B", "-c", code], cwd=self.build_lib, check=True)
            shutil.copytree("examples", os.path.join(self.build_lib, "puzzle_dsl", "examples"))


class BuildCompiled(build_ext):
    """The compiling step. If it fails, the package is still installed, to run interpreted."""

    def run(self) -> None:
        folders = [self.build_lib, "."] if self.inplace else [self.build_lib]
        try:
            self.distribution.ext_modules = self.extensions = self._translated()
            self.swig_opts = None  # the one option that cannot be finalised twice
            self.finalize_options()
            super().run()
        except (Exception, SystemExit) as error:  # mypyc exits when it cannot translate
            reason = f"{type(error).__name__}: {error}"
            if _IS_STRICT:
                raise SystemExit(f"error: no compiled engine: {reason}") from error
            self.distribution.ext_modules = self.extensions = []
            # All or nothing: a module's shim is useless without the library behind it.
            for folder in folders:
                for path in list(Path(folder, "puzzle_dsl").rglob(f"*{EXTENSION_SUFFIXES[0]}")):
                    path.unlink()
            print(f"warning: no compiled engine, so it will be slow: {reason}", file=sys.stderr)

    def _translated(self) -> list[Extension]:
        """The library, then its shims. Their C is safe for any compiler to take as it is."""
        from mypyc.build import mypycify

        extensions: list[Extension] = mypycify(
            [*_ONLY_OUR_CODE, *compiled_sources()],
            group_name="puzzle_dsl.compiled",
            target_dir=os.path.join(self.build_temp, "c"),
            multi_file=True,
            opt_level="2",
            debug_level="0",
        )
        paths = [p for p in map(Path, extensions[0].sources) if p.name.startswith("__native")]
        texts = with_safe_releases([path.read_text(encoding="utf-8") for path in paths])
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return extensions

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "unix":
            self._build_in_units(self.extensions[0], self.extensions[1:])
        else:
            super().build_extensions()

    def _build_in_units(self, library: Extension, shims: list[Extension]) -> None:
        # Python's own flags ask for warnings. Looking for them takes a third of the time, even
        # with -w. A flag with a comma, such as -Wp,-D..., is for another tool.
        flags = self.compiler.compiler_so
        flags[:] = [flag for flag in flags if not flag.startswith("-W") or "," in flag]
        folders = [*library.include_dirs, *sorted({os.path.dirname(s) for s in library.sources})]
        headers = sorted(Path(self.build_temp, "c").rglob("*.h"))
        context = [sys.version, version("mypy"), *self.compiler.compiler_so]
        context += [header.read_text(encoding="utf-8") for header in headers]
        rewriter = Rewriter()
        own_units = library_units(library.sources, rewriter, _IS_CHECKED)
        shared = shim_units({shim.name: shim.sources[0] for shim in shims}, rewriter)
        if unmatched := rewriter.unmatched():
            message = f"mypyc's C has changed: see {', '.join(unmatched)} in building/rewrites.py"
            if _IS_STRICT:
                raise ChangedC(message)
            print(f"warning: {message}", file=sys.stderr)
        units = own_units + [unit for unit, _ in shared]
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            objects = list(threads.map(lambda unit: self._compile(unit, folders, context), units))
        self._write_library(objects[: len(own_units)], [library.name])
        for (_, modules), shim_object in zip(shared, objects[len(own_units) :], strict=True):
            self._write_library([shim_object], modules)

    def _compile(self, unit: Unit, folders: list[str], context: list[str]) -> str:
        """Compile a unit. Its object is named by all that goes into it, so none is ever stale."""
        level = os.environ.get("MYPYC_OPT_LEVEL")
        flags = [f"-O{level or (0 if _IS_QUICK else unit.level)}", *_FLAGS]
        digest = hashlib.sha256("\0".join([unit.text, *flags, *context]).encode()).hexdigest()
        folder = Path(self.build_temp, "units", f"{unit.name}{flags[0]}")
        finished = folder / f"{digest}.o"
        if not finished.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            source = folder / f"{unit.name}.c"
            source.write_text(unit.text, encoding="utf-8")
            options = {"include_dirs": folders, "extra_postargs": flags}
            (made,) = self.compiler.compile([str(source)], str(folder), **options)
            os.replace(made, finished)
        return str(finished)

    def _write_library(self, objects: list[str], modules: list[str]) -> None:
        first, *copies = map(self.get_ext_fullpath, modules)
        self.compiler.force = True
        self.compiler.link_shared_object(objects, first)
        for path in copies:
            os.makedirs(os.path.dirname(path), exist_ok=True)
            shutil.copy(first, path)
