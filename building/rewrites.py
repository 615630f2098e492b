"""Edits of the C that mypyc makes. Each is counted, so that one which no longer matches shows.

Those in REWRITES only save time. `with_safe_releases` keeps memory safe, so no build may lack it.
"""

from __future__ import annotations

import re
from collections import Counter

# By name: a pattern and its replacement. prelude.h defines what the replacements use.
REWRITES = {
    "top levels": (r"(?m)^(?=char CPyDef_\w+_top_level__\(void\) \{)", "NOT_OPTIMISED "),
    "wrappers": (r"(?m)^(?=PyObject \*CPyPy_\w+\(.*\{$)", "NOT_OPTIMISED "),
    # The compiler then inlines larger functions than it would by itself.
    "inlining": (r"(?m)^(?=(char|int64_t|double) CPyDef_\w+[^_]\(.*\{$)", "inline "),
    "bit functions": (r"= CPyDef_bits___(?=(highest_index|lowest_index|count_bits)\()", "= "),
    # Every shim defines this name, so two in one unit would clash.
    "package inits": (r"(?m)^PyMODINIT_FUNC PyInit___init__\(void\) \{.*\}$", ""),
}

_TRASHCAN = re.compile(r"CPy_TRASHCAN_BEGIN\(self, (\w+)\)")
_IF_COLLECTED = "CPy_TRASHCAN_BEGIN(self, (PyType_IS_GC(Py_TYPE(self)) ? "


class ChangedC(Exception):
    """mypyc's C is not what the edits here were written for."""


def with_safe_releases(texts: list[str]) -> list[str]:
    """The files of C, with a trashcan only for the objects that the collector tracks.

    Python defers a deep release by writing in the object's header for the collector. An acyclic
    class has none, so its neighbour in memory would be overwritten.
    """
    texts = [_TRASHCAN.sub(rf"{_IF_COLLECTED}\1 : NULL))", text) for text in texts]
    safe = sum(text.count(_IF_COLLECTED) for text in texts)
    # Each class frees its objects in one place, between the two ends of one trashcan.
    frees = sum(len(re.findall(r"\btp_free\(", text)) for text in texts)
    ends = sum(len(re.findall(r"TRASHCAN_\w+|_PyTrash_\w+", text)) for text in texts)
    if not safe or frees != safe or ends != 2 * safe:
        raise ChangedC("mypyc's C has changed: see with_safe_releases in building/rewrites.py")
    return texts


class Rewriter:
    def __init__(self) -> None:
        self._matches: Counter[str] = Counter()

    def rewritten(self, text: str, *names: str) -> str:
        for name in names:
            text, count = re.subn(*REWRITES[name], text)
            self._matches[name] += count
        return text

    def unmatched(self) -> list[str]:
        return [name for name in REWRITES if not self._matches[name]]
