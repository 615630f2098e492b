"""A title and the rules in words, from the comment that opens each file of rules."""

from __future__ import annotations

import os
import re

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.model.model import Model

# As in "# Hashi, or Bridges: ..." and "# thermo(cells): ...". Only its first sentence counts.
_OPENING = re.compile(r"(?m)\s*#\s*(?:([^:(,\n]{1,40})(?:[(,][^:\n]*)?: )?(.*?)(?:\.(?: |$)|$)")
_WORDS = re.compile(r'(?m)^(?:clue \w+ "(.+?)")?.*#\s*"(.+)"\s*$')


def blurb(model: Model, own_text: str, own_name: str) -> tuple[str, str]:
    """`own_text` stands in for the puzzle's own, which has no name if it only uses others."""
    names: list[str] = []
    sentences: list[str] = []
    for module, scope in program_of(model).scopes.items():
        source = module.statements[0].place.source if module.statements else None
        text = own_text if source is None else source.text
        opening = _OPENING.match(text)
        name = (opening and opening[1]) or (own_name if source is None else module.name)
        words = [": ".join(filter(None, each)) for each in _WORDS.findall(text)]
        said = [opening[2]] if opening else words
        for param in module.params():
            said = [each.replace(f"`{param}`", _shown(scope.names.get(param))) for each in said]
        is_part = module.is_library and "parts" in library_paths()[module.name].split(os.sep)[-2:]
        name = _capital(name.replace("_", " "))
        if name and not is_part:
            names = [name, *[other for other in names if other not in name]]
        if said:
            is_line = any(node.kind == "rule" for node in module.statements) and opening
            sentences.append(f"{name}: " * bool(is_line) + "; ".join(said) + ".")
    return " ".join(names), " ".join(map(_capital, sentences))


def _capital(text: str) -> str:
    is_sign = text[1:2] in (":", " ") and not text.startswith("a ")
    return text if is_sign else text[:1].upper() + text[1:]


def _shown(value: object) -> str:
    return ", ".join(map(str, value.items)) if isinstance(value, Group) else str(value)
