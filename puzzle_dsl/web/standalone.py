"""One HTML file in which a puzzle can be played. It has the page's own Play view, and no server."""

from __future__ import annotations

import json
import re
from base64 import b64encode
from html import escape
from pathlib import Path

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.formats.common.uniqueness import only_answer
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.web.board import about, board_of
from puzzle_dsl.web.finishing import to_put_down

_STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'(?m)^import (\{.*?\}) from "\./(\w+)\.js";$')
_EXPORT = re.compile(r"(?m)^export ((?:async )?(?:const|function|class) (\w+))")
_NO_NETWORK = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def to_html(model: Model, options: Options, force: bool) -> str:
    """A page to play in, in ASCII. Its puzzle is in base64, to stay text and hide the answer."""
    model.grid()
    try:
        best = best_only(model, options, Deadline(options.time_limit))
    except OutOfTime:
        raise PuzzleError("the best solution was not proved in time", model.source.name) from None
    answer = only_answer(best, options, force)
    puzzle = {
        "grid": board_of(model),
        "about": about(model),
        "answer": answer and answer[: len(model.rules.names)],
        "needed": answer and to_put_down(model, answer),
    }
    view = re.search(r'(?s)<main id="playing" hidden>.*?</main>', _text("index.html"))
    assert view is not None
    title = escape(about(model).partition("\n")[0] or "A puzzle")
    start = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="{_NO_NETWORK}">
<title>{title}</title>
<style>{_text("page.css")}{_text("board.css")}</style>
<header><h1>{title}</h1>
<div class="switch actions"><button id="undo">Undo</button><button id="redo">Redo</button></div>
</header>
<p id="notice" role="alert" hidden></p>
{view[0].replace(" hidden>", ">", 1)}
<script id="puzzle" type="text/plain">{b64encode(json.dumps(puzzle).encode()).decode()}</script>
"""
    code = "".join(_modules("standalone", {}))
    script = re.sub(r"[^\0-\x7f]", lambda letter: f"\\u{{{ord(letter[0]):x}}}", code)
    start = start.encode("ascii", "xmlcharrefreplace").decode()
    return f'{start}<script type="module">\n{script}</script>\n'


def _text(name: str) -> str:
    return (_STATIC / name).read_text("utf-8")


def _modules(name: str, done: dict[str, str]) -> list[str]:
    """A script and those that it imports, each as a constant that holds its exports."""
    code = _text(f"{name}.js")
    for _, imported in _IMPORT.findall(code):
        if imported not in done:
            _modules(imported, done)
    exports = ", ".join(own for _, own in _EXPORT.findall(code))
    code = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = module_\2;", code))
    done[name] = f"const module_{name} = (() => {{\n{code}return {{ {exports} }};\n}})();\n"
    return list(done.values())
