"""Rewrites the reference at the end of docs/python.md from the docstrings of the public names.

Run it with the package installed: python -P docs/make_python_reference.py

The docstring of a field or an alias is the string under it, or else the comment beside or above it.
"""

from __future__ import annotations

import ast
import importlib
import inspect
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import puzzle_dsl

PAGE = Path(__file__).parent / "python.md"
_START = "<!-- The rest is written by make_python_reference.py. -->\n"
_WIDTH = 110


class Described(NamedTuple):
    """A public name, or a member of a public class."""

    name: str
    form: str
    doc: str
    members: tuple[Described, ...] = ()


@cache
def _source(module: str) -> tuple[ast.Module, list[str]]:
    path = Path(puzzle_dsl.__file__).parents[1] / f"{module.replace('.', '/')}.py"
    text = path.read_text("utf-8")
    return ast.parse(text), text.split("\n")


def _written(node: ast.AST) -> str:
    return ast.unparse(node).replace("puzzle_dsl.", "")


def _doc_of_assignment(node: ast.stmt, following: ast.stmt | None, module: str) -> str:
    if isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant):
        return inspect.cleandoc(following.value.value)
    lines = _source(module)[1]
    beside, above = lines[node.end_lineno - 1].partition("  # ")[2], lines[node.lineno - 2].strip()
    comment = beside or (above[2:] if above.startswith("# ") else "")
    return comment and f"{comment[0].upper()}{comment[1:].removesuffix('.')}."


def _function(node: ast.FunctionDef) -> str:
    if any(ast.unparse(each).endswith("property") for each in node.decorator_list):
        return f"{node.name}: {_written(node.returns)}"
    arguments = _written(node.args).removeprefix("self").removeprefix(", ").replace("=", " = ")
    return f"{node.name}({arguments}) -> {_written(node.returns)}"


def _described_in(body: list[ast.stmt], module: str, only: str = "") -> Iterator[Described]:
    """Yield what the statements define. Of a function's overloads, the last is the whole."""
    for node, following in zip(body, [*body[1:], None], strict=True):
        if isinstance(node, ast.FunctionDef):
            yield Described(node.name, _function(node), ast.get_docstring(node) or "")
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            is_field = isinstance(node, ast.AnnAssign)
            name = _written(node.target if is_field else node.targets[0])
            form = f"{name}: {_written(node.annotation)}" if is_field else _written(node)
            yield Described(name, form, _doc_of_assignment(node, following, module))
        elif isinstance(node, ast.ClassDef) and node.name == only:
            yield _class(node, module)


def _class(node: ast.ClassDef, module: str) -> Described:
    """The class with its public members, those that it has from private bases first."""
    members: dict[str, Described] = {}
    shown_bases = []
    for name in map(ast.unparse, node.bases):
        base = getattr(importlib.import_module(module), name, None)
        if name in ("Exception", "TimeoutError", *puzzle_dsl.__all__):
            shown_bases.append(name)
        elif getattr(base, "__module__", "").startswith("puzzle_dsl"):
            members |= {each.name: each for each in _find(base.__module__, name).members}
    members |= {x.name: x for x in _described_in(node.body, module) if x.name[0] != "_"}
    form = f"class {node.name}" + "".join(f"({name})" for name in shown_bases)
    ordered = sorted(members.values(), key=lambda each: each.form.startswith(f"{each.name}("))
    return Described(node.name, form, ast.get_docstring(node) or "", tuple(ordered))


def _find(module: str, name: str) -> Described:
    return {each.name: each for each in _described_in(_source(module)[0].body, module, name)}[name]


def public() -> list[Described]:
    return [_find(puzzle_dsl._public()[name], name) for name in puzzle_dsl.__all__]


def _item(each: Described) -> str:
    doc = textwrap.fill(" ".join(each.doc.split()), _WIDTH, break_on_hyphens=False)
    return f"- `{each.form}`" + (doc and "\\\n" + textwrap.indent(doc, "  "))


def _section(each: Described) -> str:
    members = "\n".join(map(_item, each.members))
    bases = each.form.removeprefix(f"class {each.name}").strip("()")
    parts = [f"### {each.name}", each.doc, bases and f"It extends `{bases}`.", members]
    return "\n\n".join(filter(None, parts))


def page() -> str:
    """What the page should hold."""
    names = public()
    classes = [each for each in names if each.form.startswith("class ")]
    functions = [each for each in names if each.form.startswith(f"{each.name}(")]
    aliases = [each for each in names if each not in classes + functions]
    classes.sort(key=lambda each: each.name != "Puzzle")
    parts = ["### Functions", "\n".join(map(_item, functions)), *map(_section, classes)]
    parts += ["### Aliases", "\n".join(map(_item, aliases))]
    return PAGE.read_text("utf-8").partition(_START)[0] + _START + "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
