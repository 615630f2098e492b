"""What a `values` statement names, and which variables are written with it."""

from __future__ import annotations

from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.fault import Fault, quoted


def alphabet_in(domain: Node, module: Module) -> Alphabet:
    """The alphabet of the `values` statement whose names a domain uses, or else plain numbers."""
    for statement in module.sources_of(domain)[0]:
        if statement.kind == "values":
            return alphabet_of(statement)
    return NUMBERS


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
