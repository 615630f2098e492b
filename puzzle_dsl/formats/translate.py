"""A puzzle in another format, compiled as the .puz text that stands for it."""

from __future__ import annotations

import re
import textwrap
from functools import partial
from itertools import compress

from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.compiler import compile_board, compile_puzzle, script_for
from puzzle_dsl.dsl.syntax.document import Document, StatementPart
from puzzle_dsl.formats.common.imported import Imported, read_as
from puzzle_dsl.formats.common.progress import as_an_answer, broken_rule, values_in
from puzzle_dsl.formats.common.registry import Trait, has_trait, reader
from puzzle_dsl.formats.common.uses import anchored_rules, names_in, rule_set, rule_sets
from puzzle_dsl.formats.replacing import are_variants, lays_grid, staying
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.clues import ItemClue
from puzzle_dsl.model.comments import comment_in_code
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import box_for
from puzzle_dsl.model.in_force import InForce
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Notice, Place, Source

Origins = dict[tuple[int, int], tuple[int, int]]  # as in `Source`
_BOX_HEIGHT = re.compile(r"(?m)^[^#\n]*\bbox_height\s*=\s*([0-9]+)")


def read_foreign(text: str, format_name: str, rules: str) -> tuple[Imported, list[str]]:
    """Return the puzzle, and the text after `use` for each rule set that is still to add."""
    imported, names = read_as(format_name, text, names_in(anchored_rules(rules)) if rules else [])
    return imported, list(map(rule_set, names))


def _keeping_boxes(uses: list[str], box_height: object) -> list[str]:
    """The rule set to add, if any, so that new rules which name no boxes have the old ones."""
    modules = script_for("\n".join(f"use {each}" for each in uses), "", {}).modules
    is_open = any(m.is_library and m.name == "sudoku" and not m.settings for m in modules)
    return [f"sudoku(box_height={box_height})"] if is_open else []


def _used_in(statement: StatementPart) -> str:
    return " ".join(line[: comment_in_code(line)] for line in statement.typed).strip()[3:]


def with_rules(text: str, rules: str) -> str:
    """A .puz text with other rules. Its lines keep their numbers."""
    uses, document = rule_sets(rules), Document(text)
    if lays_grid(uses):
        old = [each for each in document.statements if each.keyword() == "use"]
        stays = staying(list(map(_used_in, old)), uses)
        old = [each for at, each in enumerate(old) if not stays[at]]
        if stated := _BOX_HEIGHT.search("\n".join(line for each in old for line in each.typed)):
            uses += _keeping_boxes(uses, stated[1])
        text = document.edited({each: [""] * len(each.typed) for each in old})
    return text + "".join(f"\n{document.margin}use {each}" for each in uses)


def compile_foreign(source: Source, format_name: str, rules: str, params: dict[str, str]) -> Model:
    try:
        imported, uses = read_foreign(source.text, format_name, rules)
        if has_trait(format_name, Trait.PLAIN_SUDOKU) and not rules:
            reader("grid").refuse_unless_sudoku(imported)
    except Fault as fault:
        if format_name == "grid" and rules and source.text.strip("\n"):
            return _compile_picture(source, rules, params)
        if format_name == "grid" and re.search("[<>^∧∨]", source.text):
            fault.message += "; if this is no Sudoku, name its rules with --rules"
        raise fault.report(source) from None
    symbols = imported.symbols
    if uses:
        _add_rules(imported, uses)
    elif symbols and all(len(each) == 1 for each in symbols.values()):
        shown = ", ".join(f'"{each}"' for each in symbols.values())
        imported.preamble += f'draw("values", {shown})'
    model = _compile_directly(imported, source, params) or _compile_drawn(imported, source, params)
    if imported.has_places and imported.statement_places:
        model.source.origins = (model.source.origins or {}) | _statement_origins(model, imported)
    if symbols and symbols != model.grid_alphabet().glyphs:
        model.own_alphabet = Alphabet(symbols)
    warnings = imported.warnings + ([] if rules else imported.doubts)
    answer = imported.solution
    if answer and (broken := broken_rule(model, as_an_answer(model, values_in(model, answer)))):
        warnings.append(
            f"the answer that comes with this puzzle breaks '{broken}', "
            "so it has other rules than these"
        )
    model.notices[:0] = [Notice(Place(None, 0, 0), warning) for warning in warnings]
    return model


def _add_rules(imported: Imported, uses: list[str]) -> None:
    """Add these rule sets to the puzzle, and take out what they replace."""
    if lays_grid(uses):
        imported.uses = list(compress(imported.uses, staying(imported.uses, uses)))
        board = imported.board
        if board.box is not None and board.box != box_for(board.height):
            uses = uses + _keeping_boxes(uses, board.box[0])
        board.box = None
        if not are_variants(uses) or "grid of" in imported.preamble:
            imported.preamble = ""
    imported.uses, imported.states_size = imported.uses + uses, True


def _compile_directly(imported: Imported, source: Source, params: dict[str, str]) -> Model | None:
    """The model without the detour through pictures, if it is sure to be the same."""
    if imported.has_inequalities:
        return None
    translated = Source(source.name, write_puz(imported, has_pictures=False), source.first_line)
    translated.origins, translated.with_pictures = {}, partial(write_puz, imported)
    return compile_board(translated, imported.board, params)


def _compile_drawn(imported: Imported, source: Source, params: dict[str, str]) -> Model:
    model = _compile_text(write_puz(imported), source, {}, params)
    if imported.has_places:
        model.source.origins = _item_origins(model, imported)
    return model


def _compile_text(text: str, source: Source, origins: Origins, params: dict[str, str]) -> Model:
    translated = Source(source.name, text, source.first_line)
    translated.origins = origins
    return compile_puzzle(translated, "", params)


def _compile_picture(source: Source, rules: str, params: dict[str, str]) -> Model:
    """Compile rows with marks or margins among them as the board of a .puz file."""
    text = with_rules(f"board:\n{textwrap.indent(source.text, ' ')}", rules)
    origins = {
        (row + 1, column + 1): (row, column)
        for row, line in enumerate(source.text.split("\n"), 1)
        for column in range(1, len(line) + 1)
    }
    model = _compile_text(text, source, origins, params)
    box_height = model.framed_box_height
    if box_height and (uses := _keeping_boxes(rule_sets(rules), box_height)):
        return _compile_text(f"{text}\nuse {uses[0]}", source, origins, params)
    return model


def _item_origins(model: Model, imported: Imported) -> Origins:
    """For each place in the pictures that has one, its place in the original."""
    read = {(item.form, item.site): item.place for item in imported.board.items()}
    found = [
        (given.line, given.column, read.get((Form.LABEL, site)))
        for given in model.givens
        if (site := model.rules.sites[given.variable]) is not None
    ]
    found += [
        (clue.place.line, clue.place.column, read.get((clue.item.form, clue.item.site)))
        for clue in model.clues
        if isinstance(clue, ItemClue)
    ]
    return {(line, column): (at.line, at.column) for line, column, at in found if at and at.line}


def _statement_origins(model: Model, imported: Imported) -> Origins:
    first = model.source.text.count("\n") - len(imported.statements) + 1
    places = imported.statement_places.items()
    return {(first + index, 1): (at.line, at.column) for index, at in places if at.line}


def rules_in_force(statements: str) -> InForce:
    """The rules that a puzzle with these statements has in force, before it has a board."""
    return script_for(statements, "", {}).in_force()
