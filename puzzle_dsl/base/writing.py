"""Writing a file, with an error that names it."""

from __future__ import annotations

import os
import stat
from contextlib import suppress

from puzzle_dsl.base.errors import PuzzleError


def write_file(path: str, content: str | bytes, appends: bool = False) -> None:
    try:
        with open(path, "ab" if appends else "wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise _unwritable(path, error) from None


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
