"""Tom Dillon's tdoku, SIMD C++ for 9×9 Sudoku alone, through its shared library."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from time import perf_counter

from rivals import Outcome
from squares import Square


def load(library: str) -> Callable[[Square, int, float], Outcome]:
    solve = ctypes.CDLL(library).TdokuSolverDpllTriadSimd
    size = ctypes.c_size_t
    solve.argtypes = [ctypes.c_char_p, size, ctypes.c_uint32, ctypes.c_char_p, ctypes.c_void_p]
    solve.restype = size
    solution, guesses = ctypes.create_string_buffer(82), size()

    def tdoku(square: Square, limit: int, seconds: float) -> Outcome:
        line = square.as_line().strip().encode()
        started = perf_counter()
        found = solve(line, limit, 0, solution, ctypes.byref(guesses))
        return found, perf_counter() - started

    return tdoku
