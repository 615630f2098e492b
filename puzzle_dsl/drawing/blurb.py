"""What a solver is told of a puzzle: its title, its author, its kind, and its rules in prose."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.dsl.syntax.tree import has_kind
from puzzle_dsl.model.model import Model

# As in "# Hashi, or Bridges: ..." and "# thermo(cells): ...". Only its first sentence counts.
_OPENING = re.compile(r"(?m)\s*#\s*(?:([^:(,\n]{1,40})(?:[(,][^:\n]*)?: )?(.*?)(?:\.(?: |$)|$)")
_QUOTED = re.compile(r'(?m)^(?:clue \w+ "(.+?)")?.*#\s*"(.+)"\s*$')
_STAMP = re.compile(r"\A# Grade: .*\n")  # as `generate` writes it
_SPEAKS_FOR_ALL = re.compile(r"(?i)\brules\b")  # as in "Normal Sudoku rules apply"
_OWN_RULES = ("rule", "for", "if")


class Blurb(NamedTuple):
    title: str  # "" unless the file states one
    author: str
    kind: str
    rules: str


def blurb(model: Model) -> Blurb:
    modules = program_of(model).modules
    names: list[str] = []
    paragraphs: list[str] = []
    for module in modules:
        name, rules, _ = told_of(module, model)
        if name and not _is_part(module):
            names = [name, *[other for other in names if other not in name]]
        if module is modules[-1] and _has_prose(module):  # an imported puzzle's may say it all
            is_whole = _SPEAKS_FOR_ALL.search(rules)
            paragraphs = [each for each in paragraphs if not is_whole and each not in rules]
        paragraphs.append(rules)
    rules = " ".join(filter(None, paragraphs))
    return Blurb(_stated("title", modules), _stated("author", modules), " ".join(names), rules)


def told_of(module: Module, model: Model) -> tuple[str, str, str]:
    """One file's name, its rules as they apply here, and what its comments say of it."""
    name, remark = _from_comments(module, model)
    stated = " ".join(
        text for (_, text), home in (model.rules.prose | model.prose).items() if home is module
    )
    return name, stated if _has_prose(module) else remark, remark


def _has_prose(module: Module) -> bool:
    return module.is_library or any(has_kind(node, "prose") for node in module.statements)


def _stated(kind: str, modules: list[Module]) -> str:
    """The text of the last statement of a kind, so that a puzzle's own wins over a used file's."""
    nodes = [node for module in modules for node in module.statements if node.kind == kind]
    return nodes[-1].children[0].text if nodes else ""


def _is_part(module: Module) -> bool:
    return module.is_library and library_paths()[module.name].split(os.sep)[-2] == "parts"


def _from_comments(module: Module, model: Model) -> tuple[str, str]:
    """A name and rules, from a file's opening comment, or else from its quoted ones."""
    kinds = [node.kind for node in module.statements]
    if not module.name and not any(kind in _OWN_RULES or "clue" in kind for kind in kinds):
        return "", _quoted_comments(model.source.text)
    source = module.statements[0].place.source if module.statements else None
    text = _STAMP.sub("", (source or model.source).text)
    opening = _OPENING.match(text)
    is_call = opening is not None and text.startswith("(", opening.end(1))
    name = _capital(((not is_call and opening and opening[1]) or module.name).replace("_", " "))
    if opening and opening[2] and (module.name or opening[1]):
        return name, _capital(opening[2].replace("`", "")) + "."
    return name, _quoted_comments(text)


def _quoted_comments(text: str) -> str:
    said = "; ".join(dict.fromkeys(": ".join(filter(None, each)) for each in _QUOTED.findall(text)))
    return _capital(said) + "." if said else ""


def _capital(text: str) -> str:
    is_sign = text[1:2] in (":", " ") and not text.startswith("a ")
    return text if is_sign else text[:1].upper() + text[1:]
