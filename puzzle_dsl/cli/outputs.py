"""Files that a command writes. None may be one that it reads, or one that it writes already."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any

from puzzle_dsl.base.errors import PuzzleError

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


def write_file(path: str, content: str | bytes) -> None:
    try:
        with open(path, "wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise _unwritable(path, error) from None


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


def replace_file(path: str, content: bytes) -> None:
    """Replace a file's content so that, whatever happens, it has the old or the new one whole."""
    import tempfile

    target, temporary = os.path.realpath(path), ""
    try:
        os.close(os.open(target, os.O_WRONLY))  # a file that is read-only stays as it is
        old = os.stat(target)
        descriptor, temporary = tempfile.mkstemp(".tmp", ".puzzle-dsl-", os.path.dirname(target))
        with open(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        with suppress(OSError, AttributeError):  # only root may give a file away
            os.chown(temporary, old.st_uid, old.st_gid)
        os.chmod(temporary, stat.S_IMODE(old.st_mode))
        os.replace(temporary, target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _unwritable(path: str, error: OSError) -> PuzzleError:
    return PuzzleError(f"cannot write this file: {(error.strerror or '').lower()}", path)
