"""The keywords, each as it is written, with what it means. This module imports none of ours."""

from __future__ import annotations

from typing import Final

# These start a statement, and are ordinary names anywhere else.
_DECLARING: Final = {
    "use NAME": 'Takes in a rule set from the library, or with "FILE" one of your own.',
    "size N": "As a statement, the grid's shape. As a value, the length of its side.",
    "grid of DOMAIN": "Gives each cell a variable. As a value, the cells: `grid[row, column]`.",
    "links of DOMAIN": "Declares the variables that join cells. As a value, all of them.",
    "borders of DOMAIN": "Declares the variables on the sides of cells. As a value, all of them.",
    "layer NAME of DOMAIN": "One more variable for each cell. NAME[c] is that at the place of c.",
    "setting name = EXPR": "Advice to `generate`, such as region_size. It changes no solution.",
    "var x, q[n] in DOMAIN": "Declares variables, whose values are to be found.",
    "hidden var x in DOMAIN": "Declares variables that are no part of a solution.",
    'values red, green "▲"': "Names 0, 1 and so on, with glyphs if you like. A..Z names letters.",
    "let name = EXPR": "Names a value, or with parameters a function.",
    "param name = EXPR": "A name that -D name=... or `use NAME(name=...)` can set.",
    "rule name(a, b): BLOCK": "A constraint with a name. A call of it is a truth value.",
    "clue KIND (parameters): BLOCK": "Says what a part of a picture means.",
    'require EXPR, "message"': "Stops with this error unless a condition on fixed values holds.",
    'title "words"': "The puzzle's title, for a link or a booklet.",
    'author "name"': "Who set the puzzle, for a link or a booklet.",
    'rules "words"': "The rules in prose. A name in braces stands for its value.",
    "output name = EXPR": "Shows a value with each solution.",
}
_OBJECTIVES: Final = {
    "minimize EXPR": "Asks for the solution in which this is least.",
    "minimise EXPR": "Asks for the solution in which this is least.",
    "maximize EXPR": "Asks for the solution in which this is greatest.",
    "maximise EXPR": "Asks for the solution in which this is greatest.",
}
_CLUE_KINDS: Final = {
    "cell": "`clue cell (c, n)` is run for each number or symbol in a cell.",
    "corner": "`clue corner (corner, n)` is run for each clue on a corner.",
    "point": "`clue point (place, n)` is run for each clue in a cell, on a side or on a corner.",
    "edge": '`clue edge "o" (a, b)` is run for each such mark between two cells.',
    "margin": "`clue margin (line, n)` is run for each clue outside the grid.",
    "hole": "`clue hole (hole, n)` is run for each number in a cell that has no variable.",
    "region": "`clue region NAME (cells, value)` is run for each region of the picture NAME.",
}
# These and the operators are reserved.
_BLOCKS: Final = {
    "for x in XS: BLOCK": "Repeats for each item.",
    "if EXPR: BLOCK": "The block holds if the condition does. That may depend on variables.",
    "elif EXPR: BLOCK": "A further case of the `if` above.",
    "else: BLOCK": "The case in which no condition above holds.",
}
_OPERATORS: Final = {
    "in": "Whether a value is in a range, a set or a list.",
    "and": "Both hold.",
    "or": "At least one holds.",
    "not": "It does not hold.",
    "implies": "If the left side holds, so does the right.",
}
_OTHERS: Final = {
    "by": "Parts the rows from the columns: size 4 by 6.",
    "of": "Comes before a domain, or in `clue edge none of`, before marks.",
    "on": "`use RULES on NAME` gives the rule set that layer for its grid.",
    "true": "The truth that always holds. It counts as 1.",
    "false": "The truth that never holds. It counts as 0.",
    "none": "No value: what a missing clue or neighbour is.",
}


def keywords_of(forms: dict[str, str]) -> list[str]:
    """The keyword that each form starts with."""
    return [form.split()[0].removesuffix(":") for form in forms]


KEYWORD_MEANINGS: Final = _DECLARING | _OBJECTIVES | _CLUE_KINDS | _BLOCKS | _OPERATORS | _OTHERS
DECLARING_KEYWORDS: Final = keywords_of(_DECLARING)
OBJECTIVE_KEYWORDS: Final = keywords_of(_OBJECTIVES)
STATEMENT_KEYWORDS: Final = keywords_of(_DECLARING | _OBJECTIVES | _BLOCKS)
CLUE_KINDS: Final = keywords_of(_CLUE_KINDS)
OPERATOR_KEYWORDS: Final = keywords_of(_OPERATORS)
RESERVED: Final = keywords_of(_BLOCKS | _OPERATORS)
