"""The words of the language, for completion and highlighting."""

from puzzle_dsl.dsl.evaluate.interpreter import built_in_names
from puzzle_dsl.dsl.evaluate.program import CONSTANTS
from puzzle_dsl.dsl.syntax.objectives import OBJECTIVE_WORDS
from puzzle_dsl.dsl.syntax.tables import load_tables

KEYWORDS = sorted({*load_tables()["keywords"], *OBJECTIVE_WORDS, "true", "false"})
BUILT_INS = sorted({*built_in_names(), *CONSTANTS} - {"none", "true", "false"})
