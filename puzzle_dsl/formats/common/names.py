"""The names of the language and the library, for readers that make .puz text."""

from puzzle_dsl.dsl.names import BUILT_INS, KEYWORDS
from puzzle_dsl.dsl.rule_sets import library_names

TAKEN_NAMES = frozenset([*KEYWORDS, *BUILT_INS])  # a reader must not declare these
LIBRARY_NAMES = library_names()  # with underscores
