"""Files that a command writes. None may be one that it reads, or one that it writes already."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.writing import write_file as write_file

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_STREAM = "-"


def _identity(path: str, stream: IO[Any] | None) -> object:
    """A value that is equal for all spellings of one file; None for a terminal or a pipe."""
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(stream.fileno()) if path == _STREAM and stream else os.stat(path)
        return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
    return None if path == _STREAM or "\0" in path else os.path.normcase(os.path.realpath(path))


def refuse_clashes(outputs: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Refuse an output that is also an input or another output. Standard output is always one."""
    read = {_identity(path, sys.stdin) for path in inputs}
    written = set()
    for path in [_STREAM, *(each for each in outputs if each and each != _STREAM)]:
        identity, name = _identity(path, sys.stdout), "<stdout>" if path == _STREAM else path
        if identity is not None and identity in read:
            raise PuzzleError("this file is being read, so nothing can be written there", name)
        if identity is not None and identity in written:
            raise PuzzleError("two outputs would go to this file; each needs its own", name)
        written.add(identity)


def write_output(path: str, content: bytes) -> None:
    """Write a file that is not text. The name - is standard output."""
    if path != _STREAM:
        write_file(path, content)
    elif sys.stdout.isatty():
        raise PuzzleError("this is no text for a terminal; name a file with -o")
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()


def write_drawing(
    path: str, as_svg: Callable[[], str], as_pages: Callable[[], list[Element]], title: str = ""
) -> str:
    """Write an SVG, or a PDF if the name says so. For the name -, return the SVG instead."""
    from puzzle_dsl.drawing.svg.pdf import is_pdf, to_pdf

    if path == _STREAM:
        return as_svg()
    write_file(path, to_pdf(as_pages(), title) if is_pdf(path) else as_svg())
    return ""
