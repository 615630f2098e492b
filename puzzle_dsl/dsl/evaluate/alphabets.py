"""What a `values` statement names, and which variables are written with it."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.terms import Variable


def alphabet_in(domain: Node, module: Module) -> Alphabet:
    """The alphabet of the `values` statement whose names a domain uses, or else plain numbers."""
    for statement in module.sources_of(domain)[0]:
        if statement.kind == "values":
            return alphabet_of(statement)
    return NUMBERS


def name_values(items: list[object], alphabet: Alphabet) -> None:
    """Give the alphabet, if it has names, to each variable among the items and their lists."""
    for item in items if alphabet.names else []:
        if isinstance(item, Variable):
            item.alphabet = alphabet
        elif isinstance(item, Group):
            name_values(item.items, alphabet)


def names_of_indexes(keys: list[object], index: Node, module: Module) -> list[str]:
    """The name of each key, if all are texts or are written with one `values` statement."""
    names = [key for key in keys if isinstance(key, str)]
    if not names and all(isinstance(key, int) for key in keys):
        sources, built_in = module.sources_of(index)
        values = [statement for statement in sources if statement.kind == "values"]
        if len(values) == 1 and not built_in:  # `1..len(colours)` counts them, and names none
            known = alphabet_of(values[0]).names
            names = [known[key] for key in keys if isinstance(key, int) and key in known]
    return names if len(names) == len(keys) else []


def alphabet_of(values: Node) -> Alphabet:
    glyphs: dict[int, str] = {}
    for value, named in enumerate(values.children):
        for glyph in named.children[1:]:
            text = glyph.text
            is_taken = any(sign.isdigit() or sign in " ._#,?" for sign in text)
            if is_taken or not text or not text.isprintable():
                raise Fault("a glyph has no space, no digit, and none of . _ # , ?", glyph.place)
            if text in glyphs.values():
                raise Fault(f"another value already has the glyph {quoted(text)}", glyph.place)
            glyphs[value] = text
    names = {value: named.children[0].text for value, named in enumerate(values.children)}
    return Alphabet(glyphs, names)
