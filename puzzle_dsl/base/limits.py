"""How large a puzzle may be. docs/limits.md gives the same figures, and a test compares them."""

from typing import Final

FILE_BYTES: Final = 1_000_000
GRID_SIDE: Final = 200
VARIABLES: Final = 200_000
# Keeps every product of a bound and a coefficient well inside the engine's 64-bit integers.
NUMBER: Final = 10**15
SUM_MAGNITUDE: Final = 10**18
NESTING: Final = 100
CONSTRAINTS: Final = 500_000
STEPS: Final = 10_000_000
STEPS_A_CELL: Final = 2_000  # more
BUILT_BYTES: Final = 1_100_000_000
PATTERN_STATES: Final = 10_000
CLUE_STATEMENTS: Final = 500
USE_DEPTH: Final = 30
USED_FILES: Final = 200
