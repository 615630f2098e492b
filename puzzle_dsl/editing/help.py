"""What an editor asks about a place in a puzzle's text. That text may be half typed."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import NamedTuple

from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.evaluate.interpreter import ALL_BUILT_INS
from puzzle_dsl.dsl.modules import Module, declared_names
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.rule_sets import library_name, library_names, library_paths, library_text
from puzzle_dsl.dsl.syntax.document import Document, Picture
from puzzle_dsl.dsl.syntax.keywords import KEYWORD_MEANINGS, keywords_of
from puzzle_dsl.dsl.syntax.tree import Node, binding_of
from puzzle_dsl.editing import repairs
from puzzle_dsl.editing.readers import readers_of
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.comments import comment_in_code, without_strings
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position, all_cells
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place

_USE = re.compile(r"""\s*use\s+(?:["“'](?P<file>[^"”']*)|(?P<name>[\w-]*))""")
_KINDS = {"rule": "function", "function": "function", "var": "variable", "hidden": "variable"}
_MOST_REPAIRS = 20
_MOST_SHOWN = 12  # lines of a definition


class Meaning(NamedTuple):
    """A name, and what is known of it."""

    text: str
    kind: str  # "keyword", "function", "variable", "constant" or "module"
    code: str = ""
    about: str = ""
    file: str = ""  # where it is defined; "" if it is built in
    line: int = 1
    column: int = 1


class Caret:
    """A place in a file that has these entries. `line` and `column` count from 1."""

    def __init__(self, entries: list[Entry], line: int, column: int) -> None:
        entry = [entries[0], *(each for each in entries if each.first_line <= line)][-1]
        self.entry, self.column = entry, column
        self.lines = entry.text.split("\n")
        self.line = min(max(1, line - entry.first_line + 1), len(self.lines))
        self.text = self.lines[self.line - 1]
        self.document = Document(entry.text)
        self.part = [part for part in self.document.parts if part.place.line <= self.line][-1]

    def cell(self, model: Model) -> tuple[str, Position] | None:
        """The layer and the cell that are drawn here, if any."""
        is_drawn = self.entry.format == "puz" and isinstance(self.part, Picture)
        readers = readers_of(self.document, model) if is_drawn else {}
        for layer, reader in readers.items():
            for rows in reader.rows.values():
                for row, column in all_cells(reader.size):
                    piece = rows[row][column]
                    is_under = 0 <= self.column - piece.column < len(piece.text)
                    if is_under and piece.line == self.line:
                        return layer, (row, column)
        return None

    def meaning(self) -> Meaning | None:
        """The meaning of the name that stands here, if any."""
        use = _USE.match(self.text)
        if use is not None and use.start(use.lastgroup or 0) < self.column <= use.end() + 1:
            return self._used(use)
        code = without_strings(self.text)[: comment_in_code(self.text)]
        names = [m[0] for m in re.finditer(r"\w+", code) if m.start() < self.column <= m.end() + 1]
        if not names or (isinstance(self.part, Picture) and self.line > self.part.place.line):
            return None
        modules = self._modules()
        if isinstance(self.part, Picture):
            return self._reader_of(self.part, modules)
        if use is not None and code[: self.column].count("("):  # a param of the rule set
            modules = modules[:-1]
        return self._local(names[0], modules) or self._meanings(modules).get(names[0])

    def completions(self) -> list[Meaning]:
        before = self.text[: self.column - 1]
        use = _USE.fullmatch(before)
        if use is not None:
            return [] if use["file"] is not None else [*map(_rule_set, library_names())]
        is_row = isinstance(self.part, Picture) and self.line > self.part.place.line
        if is_row or comment_in_code(before) < len(before) or '"' in without_strings(before):
            return []
        above = [part for part in self.document.statements if part.place.line <= self.line][-1:]
        nearby = re.findall(
            r"\bfor\b([\w, ()]+?)\bin\b|\blet\s+(\w+)\s*="
            r"|\b(?:rule|clue|let)\b[^(=]*\(([^)]*)\)",
            "\n".join(line for part in above for line in part.typed),
        )
        bound = {name for each in nearby for name in re.findall(r"\w+", " ".join(each))}
        local = {name: Meaning(name, "variable") for name in sorted(bound)}
        return list((local | self._meanings(self._modules())).values())

    def _modules(self) -> list[Module]:
        """The text's modules, with as few lines left out as it takes to parse."""
        lines = self.lines
        for _ in range(_MOST_REPAIRS):
            document = Document("\n".join(lines))
            try:
                return script_for(document.code(), self.entry.folder, {}).modules
            except Fault as fault:
                if fault.place is None or fault.place.source is not None:
                    break
                at = min(fault.place.line, len(lines)) - 1
                top = [part.place.line - 1 for part in document.parts if part.place.line <= at + 1]
                span = repairs.statement_around(lines, top[-1], at)
                repaired = repairs.without_statement(lines, span)
                lines = repairs.without_block(lines, at) if repaired == lines else repaired
        return []

    def _meanings(self, modules: list[Module]) -> dict[str, Meaning]:
        meanings = _own_names()
        for module in modules:  # each comes after those that it uses, and hides their names
            for statement in module.statements:
                for name in declared_names(statement):
                    meanings[name.text] = self._defined(name, statement, module)
        return meanings

    def _local(self, name: str, modules: list[Module]) -> Meaning | None:
        for module in modules[-1:]:
            own = [each for each in module.statements if each.place.line == self.part.place.line]
            if own and not module.name and own[0].kind != "use":
                binder = binding_of(name, own[0], Place(None, self.line, self.column))
                if binder is not None and binder not in declared_names(own[0]):
                    code = self.lines[binder.place.line - 1].strip()
                    return Meaning(name, "variable", code, "", *self._located(binder.place))
        return None

    def _reader_of(self, picture: Picture, modules: list[Module]) -> Meaning | None:
        """The rule that gives the picture its meaning."""
        with suppress(Fault):
            clue_rules = ClueRules(modules)
            rule = clue_rules.regions.get(picture.name) or clue_rules.margins.get(picture.name)
            for module in modules:
                if rule is not None and rule.statement in module.statements:
                    meaning = self._defined(rule.statement, rule.statement, module)
                    return meaning._replace(text=picture.name)
        return None

    def _located(self, place: Place) -> tuple[str, int, int]:
        if place.source is None:
            return self.entry.name, self.entry.first_line + place.line - 1, place.column
        name = place.source.name
        path = library_paths()[name[:-4]] if place.is_in_library() else name
        return path, place.line, place.column

    def _defined(self, name: Node, statement: Node, module: Module) -> Meaning:
        source = statement.place.source
        lines = self.lines if source is None else source.text.split("\n")
        first = last = statement.place.line
        margin = statement.place.column - 1
        while last < len(lines) and len(lines[last]) - len(lines[last].lstrip()) > margin:
            last += 1
        code = lines[first - 1 : last]
        if len(code) > _MOST_SHOWN:
            code[_MOST_SHOWN:] = ["    ..."]
        about = _comment_above(lines, first)
        if not about and module.is_library:  # its heading may speak of all its rules
            about = " ".join(x[2:] for x in lines if x.startswith("# ") and f"{name.text}(" in x)
        kind = _KINDS.get(statement.kind, "constant")
        return Meaning(name.text, kind, "\n".join(code), about, *self._located(name.place))

    def _used(self, use: re.Match[str]) -> Meaning | None:
        if use["file"] is None:
            name = library_name(use["name"])
            return None if name is None else _rule_set(name)
        path = os.path.join(self.entry.folder, use["file"])
        return Meaning(use["file"], "module", f'use "{use["file"]}"', "", path)


def _own_names() -> dict[str, Meaning]:
    """The keywords and built-in names. For one that is both, the keyword also tells the value."""
    names: dict[str, Meaning] = {}
    for name, built_in in ALL_BUILT_INS.items():
        kind, meanings = "function" if built_in.is_function else "constant", built_in.meanings
        names[name] = Meaning(name, kind, "\n".join(meanings), "\n\n".join(meanings.values()))
    for name, form in zip(keywords_of(KEYWORD_MEANINGS), KEYWORD_MEANINGS, strict=True):
        names[name] = Meaning(name, "keyword", form, KEYWORD_MEANINGS[form])
    return names


def _comment_above(lines: list[str], number: int) -> str:
    first = number - 1
    while first > 0 and lines[first - 1].lstrip().startswith("#"):
        first -= 1
    return " ".join(line.strip().lstrip("# ") for line in lines[first : number - 1])


def _rule_set(name: str) -> Meaning:
    lines = library_text(name).split("\n")
    code = next(at for at, line in enumerate(lines, 1) if not line.startswith("#"))
    shown, about = name.replace("_", "-"), _comment_above(lines, code)
    return Meaning(shown, "module", f"use {shown}", about, library_paths()[name])
