"""The Language Server Protocol's side of `editing`."""

from __future__ import annotations

import asyncio
import io
import json
import os
import re
import sys
from bisect import bisect_left
from contextlib import suppress
from importlib.metadata import version
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path
from pygls.workspace import TextDocument

from puzzle_dsl.base import limits
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.dsl.syntax.text import tidy
from puzzle_dsl.editing.checking import check
from puzzle_dsl.editing.formatting.files import formatted_as_typed
from puzzle_dsl.editing.formatting.puzzles import HasErrors
from puzzle_dsl.editing.help import Caret, Meaning
from puzzle_dsl.editing.typed import TypedText
from puzzle_dsl.formats.entries import open_text
from puzzle_dsl.lsp import analysis
from puzzle_dsl.lsp.analysis import Diagnostic
from puzzle_dsl.model.geometry import Position, cell_name
from puzzle_dsl.model.model import Model

_SECONDS_TO_CHECK = 0.08  # what takes longer is left to the other process
_PAUSE_IN_TYPING = 0.15
_SECONDS_FOR_HOVER = 2.0
_LONGEST_REPLY = 1 << 26
_MARKED = re.compile(r"[-\w]+|\S")


class _Open:
    """One version of a text."""

    def __init__(self, path: str, typed: str, version: int | None) -> None:
        self.path, self.typed, self.version = path, typed, version
        self.places = TypedText(typed)
        self.entries = analysis.entries_of(tidy(typed), path)
        self.models: dict[int, Model] = {}  # by the entry's index
        self.cells: dict[str, Any] = {}  # likewise, from the other process
        self.task: asyncio.Task[None] | None = None


# pygls also ends a line at a form feed or U+2028, and would apply an edit in the wrong place.
TextDocument.lines = property(  # type: ignore[method-assign, assignment, unused-ignore]
    lambda document: io.StringIO(document.source, newline="").readlines()
)

server = LanguageServer("puzzle-dsl", version("puzzle-dsl"))
_open: dict[str, _Open] = {}


def _units(text: str) -> int:
    return int(server.workspace.position_codec.client_num_units(text))


def _column(line: str, units: int) -> int:
    """The index in the line of what the client counts in its own units."""
    return bisect_left(range(len(line)), units, key=lambda column: _units(line[:column]))


def _position(places: TypedText, line: int, column: int) -> types.Position:
    """The client's position for a place in the tidy text, whose numbers count from 1."""
    at, index = places.typed_place(line - 1, column - 1)
    return types.Position(at, _units(places.lines[at][:index]))


def _caret(uri: str, position: types.Position) -> Caret:
    text = _open[uri]
    at = min(position.line, len(text.places.lines) - 1)
    line, column = text.places.tidy_place(at, _column(text.places.lines[at], position.character))
    return Caret(text.entries, line + 1, column + 1)


def _publish(uri: str, text: _Open, marks: list[Diagnostic]) -> None:
    diagnostics, lines = [], tidy(text.typed).split("\n")
    for severity, line, column, message in marks:
        token = _MARKED.match(lines[min(line, len(lines)) - 1], column - 1)
        end = token.end() + 1 if token else column + 1
        span = types.Range(_position(text.places, line, column), _position(text.places, line, end))
        level = types.DiagnosticSeverity[severity]
        diagnostics.append(types.Diagnostic(span, message, level, source="puzzle-dsl"))
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(uri, diagnostics, text.version)
    )


def _forget(uri: str) -> None:
    old = _open.pop(uri, None)
    if old is not None and old.task is not None:
        old.task.cancel()


def _refresh(uri: str) -> None:
    _forget(uri)
    document = server.workspace.get_text_document(uri)
    text = _open[uri] = _Open(to_fs_path(uri) or "puzzle.puz", document.source, document.version)
    marks: list[Diagnostic] = []
    with Deadline(_SECONDS_TO_CHECK).in_force() as deadline:
        for entry in text.entries:
            found = check(entry, {})
            marks += analysis.diagnostics_of(entry, found)
            if found.model is not None:
                text.models[entry.index] = found.model
            if not deadline.remaining():
                break
    _publish(uri, text, marks)
    if text.models or not deadline.remaining():
        text.task = asyncio.ensure_future(_analyse(uri, text, marks))


async def _analyse(uri: str, text: _Open, shown: list[Diagnostic]) -> None:
    await asyncio.sleep(_PAUSE_IN_TYPING)
    pipe = asyncio.subprocess.PIPE
    # -P: no module is taken from the folder that the editor has open.
    worker = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", analysis.__name__, stdin=pipe, stdout=pipe, limit=_LONGEST_REPLY
    )
    try:
        assert worker.stdin is not None and worker.stdout is not None
        worker.stdin.write(json.dumps({"text": tidy(text.typed), "path": text.path}).encode())
        worker.stdin.close()
        async for line in worker.stdout:
            state = json.loads(line)
            text.cells, marks = state["cells"], [Diagnostic(*each) for each in state["marks"]]
            if marks != shown:
                _publish(uri, text, shown := marks)
    finally:
        with suppress(ProcessLookupError):
            worker.kill()


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _changed(params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
    _refresh(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def _saved(params: types.DidSaveTextDocumentParams) -> None:
    name = os.path.basename(to_fs_path(params.text_document.uri) or "")
    for uri in [uri for uri, text in _open.items() if f'{name}"' in text.typed]:
        _refresh(uri)  # it may use that file


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: types.DidCloseTextDocumentParams) -> None:
    _forget(params.text_document.uri)
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(params.text_document.uri, [])
    )


def _markdown(meaning: Meaning) -> types.MarkupContent:
    text = f"```puz\n{meaning.code}\n```\n{meaning.about}" if meaning.code else meaning.about
    return types.MarkupContent(types.MarkupKind.Markdown, text.strip())


def _candidates(known: dict[str, Any] | None, layer: str, cell: Position) -> str:
    if known is None:
        return ": its candidates are not known yet"
    if not known["rows"].get(layer):
        return "" if known["rows"] else ": no candidates"
    values = known["rows"][layer][cell[0]][cell[1]]
    if not isinstance(values, list):
        return ", a hole"
    more = "" if known["complete"] else ", and maybe more"
    return f": candidates {' '.join(map(str, values))}{more}"


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def _hover(params: types.HoverParams) -> types.Hover | None:
    uri = params.text_document.uri
    text, caret = _open[uri], _caret(uri, params.position)
    if (meaning := caret.meaning()) is not None:
        return types.Hover(_markdown(meaning))
    index = caret.entry.index
    with Deadline(_SECONDS_FOR_HOVER).in_force():
        model = text.models.get(index) or check(caret.entry, {}).model
    if model is None or (cell := caret.cell(model)) is None:
        return None
    if str(index) not in text.cells and text.task is not None:
        await asyncio.wait([text.task], timeout=_SECONDS_FOR_HOVER)
    layer, position = cell
    name = f"{layer}[{cell_name(*position)}]" if layer else cell_name(*position)
    told = name + _candidates(text.cells.get(str(index)), layer, position)
    return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, told))


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
def _complete(params: types.CompletionParams) -> list[types.CompletionItem]:
    return [
        types.CompletionItem(
            meaning.text,
            kind=types.CompletionItemKind[meaning.kind.title()],
            detail=meaning.code.partition("\n")[0],
            documentation=meaning.about,
        )
        for meaning in _caret(params.text_document.uri, params.position).completions()
    ]


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def _define(params: types.DefinitionParams) -> types.Location | None:
    uri = params.text_document.uri
    meaning = _caret(uri, params.position).meaning()
    if meaning is None or not meaning.file:
        return None
    places = _open[uri].places
    if meaning.file != _open[uri].path:
        uri, places = from_fs_path(os.path.abspath(meaning.file)) or uri, _as_saved(meaning.file)
    start = _position(places, meaning.line, meaning.column)
    return types.Location(uri, types.Range(start, start))


def _as_saved(path: str) -> TypedText:
    if not os.path.isfile(path):
        return TypedText("")
    with suppress(OSError, ValueError), open_text(path) as file:
        return TypedText(file.read(limits.FILE_BYTES).removeprefix("\ufeff"))
    return TypedText("")


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
def _format(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    text = _open[params.text_document.uri]
    try:
        new = formatted_as_typed(text.typed, text.path, os.path.dirname(text.path))
    except HasErrors:
        return []
    end = types.Position(len(text.places.lines) - 1, _units(text.places.lines[-1]))
    whole = types.Range(types.Position(0, 0), end)
    return [] if new == text.typed else [types.TextEdit(whole, new)]
