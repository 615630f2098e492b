"""A file's bytes, formatted: in its own encoding, with its own line ends, strings and comments."""

from __future__ import annotations

import codecs
import re
from collections import Counter

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.syntax.text import SEPARATORS, encoding_of, tidy
from puzzle_dsl.editing.formatting.puzzles import HasErrors, formatted
from puzzle_dsl.editing.typed import LINE_END, TypedText

_MARK = "\ufeff"
_STRING_OR_COMMENT = re.compile(r"""(["“”„][^"“”]*["“”]|['‘’][^'‘’]*['‘’])|#.*""")
_SEPARATOR = re.compile(f"[{SEPARATORS}]")
# To an editor this is one comment, and nothing but comments is in it.
_COMMENTS_IN_A_ROW = re.compile(
    rf"#(?:[^\r\n{SEPARATORS}]*[{SEPARATORS}][ \t]*(?=[#\r\n{SEPARATORS}]))*[^\r\n{SEPARATORS}]*"
)


def formatted_as_typed(typed: str, name: str, folder: str) -> str:
    """The formatted text, whose strings and comments keep even what `tidy` replaces."""
    line_ends = Counter(LINE_END.findall(typed))
    joined = typed
    if LINE_END.search(typed.rstrip()):  # or else the separators are this file's line ends
        joined = _COMMENTS_IN_A_ROW.sub(lambda match: _SEPARATOR.sub(" ", match[0]), typed)
    plain, places, originals = tidy(joined), TypedText(joined), LINE_END.split(typed)
    lines = formatted(plain, name, folder).split("\n")
    # The formatter adds no line, and takes out only empty ones.
    before = [(at, line) for at, line in enumerate(plain.split("\n")) if line.strip()]
    after = [at for at, line in enumerate(lines) if line.strip()]
    for at, (number, line) in zip(after, before, strict=True):
        for (start, stop), old in reversed(_kept_spans(lines[at], line)):
            own, first = places.typed_place(number, old.start)
            last = places.typed_place(number, old.stop)[1]
            kept = originals[own][first:last].rstrip(" \t")
            lines[at] = lines[at][:start] + kept + lines[at][stop:]
    line_end = max(line_ends, key=line_ends.__getitem__, default="\n")
    return (_MARK if typed.startswith(_MARK) else "") + line_end.join(lines)


def _kept_spans(new: str, old: str) -> list[tuple[tuple[int, int], range]]:
    """Where each string and the comment are in a formatted line, and where they were before."""
    found = []
    for now, then in zip(*map(_STRING_OR_COMMENT.finditer, (new, old)), strict=False):
        if now[1] and now[1] == then[1]:
            found.append((now.span(), range(*then.span())))
    code, ending = found[-1][0][1] if found else 0, old.rstrip()
    for sign in re.finditer("#", new):  # in a picture, the first may be a hole
        if sign.start() >= code and ending.endswith(comment := new[sign.start() :].rstrip()):
            return [*found, ((sign.start(), len(new)), range(len(ending) - len(comment), len(old)))]
    return found


def formatted_file(data: bytes, name: str, folder: str) -> bytes:
    encoding = encoding_of(data)
    if encoding in ("utf-16", "utf-32"):  # with its byte order named, the mark stays in the text
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    handler = "surrogateescape" if encoding == "utf-8" else "surrogatepass"
    try:
        typed = data.decode(encoding, handler)
        return formatted_as_typed(typed, name, folder).encode(encoding, handler)
    except UnicodeError:
        error = PuzzleError(f"this file is damaged: it is not all {encoding}", name)
        raise HasErrors([error]) from None
