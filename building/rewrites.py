"""Edits of the C that mypyc makes. Each is counted, so that one which no longer matches shows."""

from __future__ import annotations

import re
from collections import Counter

# By name: a pattern and its replacement. prelude.h defines what the replacements use.
REWRITES = {
    "top levels": (r"(?m)^(?=char CPyDef_\w+_top_level__\(void\) \{)", "NOT_OPTIMISED "),
    "wrappers": (r"(?m)^(?=PyObject \*CPyPy_\w+\(.*\{$)", "NOT_OPTIMISED "),
    "constructors": (r"(?m)^(?=char CPyDef_\w+_____init__\(.*\{$)", "LITTLE_OPTIMISED "),
    "bit functions": (r"= CPyDef_bits___(?=(highest_index|lowest_index|count_bits)\()", "= "),
    # Python defers a deep release by writing in the object's header for the collector. An acyclic
    # class has none, so its neighbour in memory would be overwritten.
    "trashcans": (
        r"CPy_TRASHCAN_BEGIN\(self, (\w+)\)",
        r"CPy_TRASHCAN_BEGIN(self, (PyType_IS_GC(Py_TYPE(self)) ? \1 : NULL))",
    ),
    # Every shim defines this name, so two in one unit would clash.
    "package inits": (r"(?m)^PyMODINIT_FUNC PyInit___init__\(void\) \{.*\}$", ""),
}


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
