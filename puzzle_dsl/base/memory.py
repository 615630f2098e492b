"""The process's memory: how much it holds, and when its garbage is collected."""

import gc
import mmap
from collections.abc import Iterator
from contextlib import contextmanager


def resident_bytes() -> int:
    """The memory that this process holds, or 0 where the system does not tell."""
    try:
        with open("/proc/self/statm", "rb") as sizes:
            return int(sizes.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0


@contextmanager
def collection_paused() -> Iterator[None]:
    """Pause garbage collection, as building a model makes many objects and no garbage.

    Whoever turns the collector off turns it on again, so no order of threads can leave it off.
    """
    was_enabled = gc.isenabled()
    try:
        if was_enabled:
            gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()
