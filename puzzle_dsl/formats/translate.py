"""A puzzle in any format to its model, by way of a draft and .puz text."""

from __future__ import annotations

import re
import textwrap
from itertools import compress

from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.compiler import compile_puzzle, script_for
from puzzle_dsl.dsl.syntax.document import Document, Statement
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.progress import as_an_answer, broken_rule, values_in
from puzzle_dsl.formats.common.registry import reader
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

_BOX_HEIGHT = re.compile(r"(?m)^[^#\n]*\bbox_height\s*=\s*([0-9]+)")


def draft_under(text: str, format_name: str, rules: str) -> tuple[Imported, list[str]]:
    """Also gives what is left to use, as a reader may take some of the rules for its own."""
    module, names = reader(format_name), names_in(anchored_rules(rules))
    draft: Imported
    draft, names = (
        module.draft_under(text, names)
        if hasattr(module, "draft_under")
        else (module.draft(text), names)
    )
    return draft, list(map(rule_set, names))


def _keeping_boxes(uses: list[str], box_height: object) -> list[str]:
    """What else to use, so that new rules have the old boxes unless they name their own."""
    modules = script_for("\n".join(f"use {each}" for each in uses), "", {}).modules
    is_open = any(m.is_library and m.name == "sudoku" and not m.settings for m in modules)
    return [f"sudoku(box_height={box_height})"] if is_open else []


def _used_in(statement: Statement) -> str:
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
        draft, uses = draft_under(source.text, format_name, rules)
        if format_name in ("grid", "array", "json", "line") and not rules:
            reader("grid").refuse_unless_sudoku(draft)
    except Fault as fault:
        if format_name != "grid" or not re.search(r"[<>^∧∨]" if not rules else ".", source.text):
            raise fault.report(source) from None
        if not rules:
            fault.message += "; if this is no Sudoku, name its rules with --rules"
            raise fault.report(source) from None
        return _compile_picture(source, rules, params)
    if uses:
        if lays_grid(uses):
            kept = list(compress(draft.uses, staying(draft.uses, uses)))
            board = draft.board
            if board.box is not None and board.box != box_for(board.height):
                uses += _keeping_boxes(uses, board.box[0])
            board.box = None
            is_kept = are_variants(uses) and "grid of" not in draft.preamble
            draft.uses, draft.board = kept, board
            draft.preamble = draft.preamble if is_kept else ""
        draft.uses, draft.states_size = draft.uses + uses, True
    elif draft.symbols and all(len(each) == 1 for each in draft.symbols.values()):
        shown = ", ".join(f'"{each}"' for each in draft.symbols.values())
        draft.preamble += f'draw("values", {shown})'
    model = _compile_text(write_puz(draft), source, {}, params)
    _note_origins(model, draft)
    if draft.symbols and draft.symbols != model.grid_alphabet().glyphs:
        model.own_alphabet = Alphabet(draft.symbols)
    # With rules named, the user has answered what a title or the prose left open.
    own = [each for each in draft.warnings if not (rules and "--rules" in each)]
    if draft.solution and (
        broken := broken_rule(model, as_an_answer(model, values_in(model, draft.solution)))
    ):
        own.append(
            f"the answer that comes with this puzzle breaks '{broken}', "
            "so it has other rules than these"
        )
    model.notices[:0] = [Notice(Place(None, 0, 0), warning) for warning in own]
    return model


def _compile_text(
    text: str,
    source: Source,
    origins: dict[tuple[int, int], tuple[int, int]],
    params: dict[str, str],
) -> Model:
    translated = Source(source.name, text, source.first_line)
    translated.origins = origins
    return compile_puzzle(translated, "", params)


def _compile_picture(source: Source, rules: str, params: dict[str, str]) -> Model:
    """Rows with marks or margins among them are the board of a .puz file."""
    text = with_rules(f"board:\n{textwrap.indent(source.text, ' ')}", rules)
    origins = {
        (row + 1, column + 1): (row, column)
        for row, line in enumerate(source.text.split("\n"), 1)
        for column in range(1, len(line) + 1)
    }
    model = _compile_text(text, source, origins, params)
    if model.framed_box_height:
        for use in _keeping_boxes(rule_sets(rules), model.framed_box_height):
            return _compile_text(f"{text}\nuse {use}", source, origins, params)
    return model


def _note_origins(model: Model, draft: Imported) -> None:
    """Map the places of the .puz text to those of the original."""
    origins, board = model.source.origins, draft.board
    assert origins is not None
    read = {(item.form, item.site): item.place for item in board.items()}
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
    first = model.source.text.count("\n") - len(draft.statements) + 1
    found += [(first + index, 1, place) for index, place in draft.statement_places.items()]
    origins |= {
        (line, column): (at.line, at.column) for line, column, at in found if at and at.line
    }


def rules_in_force(statements: str) -> InForce:
    """What a puzzle with these statements would have in force, before it has a board."""
    return script_for(statements, "", {}).in_force()
