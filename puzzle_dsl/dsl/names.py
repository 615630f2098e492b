"""All keywords and built-in names, for completion and highlighting."""

from puzzle_dsl.dsl.evaluate.interpreter import ALL_BUILT_INS
from puzzle_dsl.dsl.syntax.keywords import KEYWORD_MEANINGS, keywords_of

KEYWORDS = sorted(keywords_of(KEYWORD_MEANINGS))
BUILT_INS = sorted(ALL_BUILT_INS)
