"""The process's memory: how much it holds, and when its garbage is collected."""

import gc
import mmap


def resident_bytes() -> int:
    """The memory that this process holds, or 0 where the system does not tell."""
    try:
        with open("/proc/self/statm", "rb") as sizes:
            return int(sizes.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0


class collection_paused:
    """Pauses garbage collection, as building a model makes many objects and no garbage.

    Whoever turns the collector off turns it on again, so no order of threads can leave it off.
    """

    __slots__ = ("_was_enabled",)

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        if self._was_enabled:
            gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_enabled:
            gc.enable()
