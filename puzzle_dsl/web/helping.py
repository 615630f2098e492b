"""The editor's help, from the same code as the language server's. The text may have errors."""

from __future__ import annotations

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.editing.checking import check, entries_to_check
from puzzle_dsl.editing.formatting.files import formatted_as_typed
from puzzle_dsl.editing.formatting.puzzles import HasErrors
from puzzle_dsl.editing.help import Caret, Meaning
from puzzle_dsl.model.geometry import cell_name
from puzzle_dsl.web.asked import Answer, Asked


def error_as_json(error: PuzzleError, name: str) -> Answer:
    place = {"line": error.line, "column": error.column} if error.file == name else {}
    is_elsewhere = error.file not in (name, None) and error.line is not None
    where = f"{error.file}, line {error.line}: " if is_elsewhere else ""
    return {"message": where + error.message, "note": error.note, **place}


def _errors(asked: Asked, name: str, folder: str) -> Answer:
    entries = entries_to_check(asked.text, name, folder)
    with Deadline(asked.seconds).in_force():
        found = check(entries[min(asked.index, len(entries)) - 1], {})
    return {"errors": [error_as_json(error, name) for error in found.errors]}


def _caret(asked: Asked, name: str, folder: str) -> Caret:
    line, column = next(iter(asked.pairs("at")), (1, 1))
    return Caret(entries_to_check(asked.text, name, folder), line, max(1, column))


def _told(meaning: Meaning) -> Answer:
    return {"text": meaning.text, "code": meaning.code, "about": meaning.about}


def _complete(asked: Asked, name: str, folder: str) -> Answer:
    return {"words": [_told(meaning) for meaning in _caret(asked, name, folder).completions()]}


def _hover(asked: Asked, name: str, folder: str) -> Answer:
    caret = _caret(asked, name, folder)
    if (meaning := caret.meaning()) is not None:
        return _told(meaning)
    with Deadline(asked.seconds).in_force():
        model = check(caret.entry, {}).model if caret.entry.format == "puz" else None
    if model is None or (found := caret.cell(model)) is None:
        return {}
    layer, cell = found
    cell_of = (model.rules.layers[layer] if layer else model.rules).cell_of
    variable = next((v for v, own in cell_of.items() if own == cell), None)
    about = f"{layer}[{cell_name(*cell)}]" if layer else cell_name(*cell)
    return {"about": about, "variable": variable if caret.entry.index == asked.index else None}


def _format(asked: Asked, name: str, folder: str) -> Answer:
    try:
        return {"text": formatted_as_typed(asked.text, name, folder)}
    except HasErrors as found:
        raise found.errors[0] from None


HELP = {"errors": _errors, "complete": _complete, "hover": _hover, "format": _format}
