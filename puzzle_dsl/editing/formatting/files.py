"""A file's bytes, formatted: in its own encoding, with its own line ends and comments."""

from __future__ import annotations

import codecs
import re
from collections import Counter

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.syntax.text import encoding_of, tidy
from puzzle_dsl.editing.formatting.puzzles import HasErrors, formatted

_MARK = "\ufeff"
_LINE_END = re.compile(r"\r\n|\r|\n")


def formatted_as_typed(typed: str, name: str, folder: str) -> str:
    """Comments keep even those characters that `tidy` replaces."""
    text = formatted(tidy(typed), name, folder)
    restored: dict[str, list[str]] = {}  # two comments may differ only in what was replaced
    for line in [] if typed.isascii() else _LINE_END.split(typed):
        for sign in re.finditer("#", line):
            ending = line[sign.start() :].rstrip()
            restored.setdefault(tidy(ending).rstrip(), []).append(ending)
    lines = text.split("\n")
    for at, line in enumerate(lines):
        for sign in re.finditer("#", line):
            if endings := restored.get(line[sign.start() :]):
                lines[at] = line[: sign.start()] + endings.pop(0)
                break
    line_end: str = Counter(_LINE_END.findall(typed) or ["\n"]).most_common(1)[0][0]
    return _MARK * typed.startswith(_MARK) + line_end.join(lines)


def formatted_file(data: bytes, name: str, folder: str) -> bytes:
    encoding = encoding_of(data)
    if encoding in ("utf-16", "utf-32"):  # with its byte order named, the mark stays in the text
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    handler = "surrogateescape" if encoding == "utf-8" else "surrogatepass"
    try:
        typed = data.decode(encoding, handler)
        return formatted_as_typed(typed, name, folder).encode(encoding, handler)
    except UnicodeError:
        raise HasErrors(
            [PuzzleError(f"this file is damaged: it is not all {encoding}", name)]
        ) from None
