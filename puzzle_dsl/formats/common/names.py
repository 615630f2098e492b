"""The names that a reader must not declare in the .puz text that it makes."""

from puzzle_dsl.dsl.words import BUILT_INS, KEYWORDS

TAKEN_NAMES = frozenset([*KEYWORDS, *BUILT_INS])
