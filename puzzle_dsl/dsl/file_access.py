"""Reading the files that `use` names. A process that compiles a web page's text may read few."""

from __future__ import annotations

import os
from contextvars import ContextVar
from typing import Final, final

from puzzle_dsl.base import limits


@final
class FileAccess:
    """Which files may be read: any, unless `restrict_to` has been called."""

    def __init__(self) -> None:
        self.is_restricted = False
        self.folder: str | None = None

    def restrict_to(self, folder: str | None) -> None:
        """Allow only the files right in this folder that are not hidden; or with None, no file."""
        self.is_restricted = True
        self.folder = None if folder is None else os.path.realpath(folder)

    def allows(self, path: str) -> bool:
        if not self.is_restricted:
            return True
        folder, name = os.path.split(os.path.realpath(path))
        return folder == self.folder and not name.startswith(".")


FILE_ACCESS: Final = FileAccess()


# The used files of a puzzle that is being unpickled, by real path. They stand in for those on disk.
CARRIED_FILES: Final[ContextVar[dict[str, bytes] | None]] = ContextVar("carried", default=None)


def is_file(path: str) -> bool:
    carried = CARRIED_FILES.get()
    return os.path.isfile(path) or (carried is not None and os.path.realpath(path) in carried)


def read_used_file(path: str) -> bytes | None:
    carried = CARRIED_FILES.get()
    if carried is not None and path in carried:
        return carried[path]
    if not os.path.isfile(path):  # opening a pipe could wait for ever
        return None
    try:
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError:
        return None
