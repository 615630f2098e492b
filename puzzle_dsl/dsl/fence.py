"""Which files `use` may read, for a process that compiles text from a web page."""

from __future__ import annotations

import os
from typing import Final, final


@final
class Fence:
    """Until it is put up, any file may be read."""

    def __init__(self) -> None:
        self.is_up = False
        self.folder: str | None = None

    def put_up(self, folder: str | None) -> None:
        """From now on, only the files right in this folder that are not hidden. None: no file."""
        self.is_up, self.folder = True, None if folder is None else os.path.realpath(folder)

    def allows(self, path: str) -> bool:
        if not self.is_up:
            return True
        folder, name = os.path.split(os.path.realpath(path))
        return folder == self.folder and not name.startswith(".")


FENCE: Final = Fence()
