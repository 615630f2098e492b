"""What writers bring from MiniZinc, C and Python, and how each thing is written here.

A line is searched for these only once it has failed to parse. No pattern matches valid code.
"""

from __future__ import annotations

import re

from puzzle_dsl.dsl.syntax.keywords import OPERATOR_KEYWORDS
from puzzle_dsl.model.comments import without_strings

_LONGEST_LINE = 1000  # some patterns take quadratic time
_COMMENT = "a comment starts with '#'"
_BOTH_WAYS = "for 'if and only if', compare the two truths: (a > 1) == (b > 1)"
_DECLARE = "a variable is declared as 'var x in 1..9', and an array as 'var xs[3] in 1..9'"
_BLOCK = "a block starts with ':', and is the indented lines under it"
_LOOP = "a loop is written 'for i in 1..9:'"
_EACH = "write the value first: sum(xs[i] for i in 1..9 if i > 1)"
_FIXED = "nothing changes its value: name a new one with 'let', or compare with '=='"
# The start of a name or a number, which cannot go on an expression.
_NAME = r"(?!(?:and|or|not|in|if|else|for|implies|by)\b)\w"


# How a line starts.
_STATEMENTS = {
    rf"%|//|/\*|\(\*|;|--+ *\w+ +{_NAME}": _COMMENT,
    r"(def|function|predicate|fn) +\w": "write 'let f(x) = ...', or 'rule f(x): ...'",
    r"(hidden +)?layer +\w+ +in\b": "a layer's values come after 'of': layer shade of 0..1",
    r"var +\w+ *=(?!=)": "'var' takes 'in' and a range; to name a value, write 'let'",
    r"m(in|ax)imi[sz]e *:": "there is no ':' after this word: write 'minimize x'",
    r"output +\w+ *$": "an output has a name and a value: output total = x + y",
    r"var +(?!in\b)[^:]*:|array *\[.*\] *of\b|var +(int|bool) +(?!in\b)\w": _DECLARE,
    rf"(par +)?(int|bool|float|string|set +of +\w+) *: *\w+ *(=(?!=)|;|$)|const +{_NAME}": (
        "a fixed value is named with 'let n = 3', or with 'param n = 3' if it may be set"
    ),
    rf"(int|bool|long|auto) +{_NAME}": "write 'var x in 1..9' for an unknown, or 'let n = 3'",
    rf"enum +{_NAME}": "named values are listed as: values red, green, blue",
    rf"(constraint|assert) +{_NAME}": "a constraint stands alone, with no word before it",
    r"solve +satisfy\b": "leave this line out: a puzzle is solved without it",
    r"solve +m(in|ax)imi[sz]e\b": "leave out 'solve': write 'minimize x' or 'maximize x'",
    rf'(import|include|from) +({_NAME}|")': "rules are brought in with 'use': use sudoku",
    rf"return +{_NAME}": "there is no 'return': a function is one expression, 'let f(x) = ...'",
    rf"while\b *({_NAME}.*|\(.*\) *)[:{{]": f"there is no 'while': {_LOOP}",
    r"for *\(.*[;:].*\)|for +\w+ *=(?!=)": _LOOP,
    r"(\} *)?(else +if|elseif|elsif) +[\w(]": "write 'elif'",
    r"(for|if|elif|else|rule|clue)\b[^:]*(\)|\b(?!in\b)\w+) *\{ *$": _BLOCK,
}
# Anywhere in a line.
_SIGNS = {
    rf"/\*|(%|//) *(?!not\b)[^\W\d]\w* +(?!(mod|div|xor|iff|then|where)\b){_NAME}": _COMMENT,
    r"<-+>|<=+>|[↔⇔]": _BOTH_WAYS,
    r"-+>|==+>|[→⇒⟹]": "write 'implies' for '{}'",
    r"=>": "write '>=' for 'at least', or 'implies' for 'if ... then'",
    r"=<": "write '<=' for 'at most'",
    r"<>|=/=|!==|~=|=\\=": "write '!=' for '{}'",
    r"===": "write '==' for '==='",
    r"\\/|\|\|": "write 'or' for '{}'",
    r"/\\|&&": "write 'and' for '{}'",
    r"[¬~]": "write 'not' for '{}'",
    r"∈": "write 'in' for '∈'",
    r"∉": "write 'not in' for '∉'",
    r"<<|>>": "'{}' is not in the language: multiply with '*', or divide with '//'",
    r"(\+\+|--)(?= *(;|$))|(\+|-|\*|//?|%)=(?!=)": _FIXED,
    r":=": "a value is named with 'let x = ...', and compared with '=='",
    r"\?(?=.*:)": "a choice is written: a if condition else b",
    r"\|(?= *\w+( *, *\w+)* +in\b)": "write 'for' in place of '|': [xs[i] for i in 1..9]",
    r"\[\|": "a table is a list of lists: [[1, 2], [3, 4]]",
    r"\b(forall|exists) *\(\w+( *, *\w+)* +in\b.*\) *\(": (
        "write 'for i in 1..9: ...', or all(... for i in 1..9), or any(... for i in 1..9)"
    ),
    r"\b(sum|product|min|max|count) *\(\w+( *, *\w+)* +in\b.*\) *\(": _EACH,
    r"(?<=[\w\]]\[)[^\[\]]*:(?=[^\[\]]*\])": "a slice is a range with both ends: xs[1..3]",
    r"\.\.[<=]": "a range is written 1..9, with both ends included",
    r"\\(?= *$)": "a statement goes on to the next line only while a bracket is open",
    r"\blambda\b[\w ,]*:": "a function has a name: let f(x) = ...",
}
# In place of an operator.
_OPERATORS = {
    "mod": "write '%' for 'mod'",
    "div": "write '//' for 'div'",
    "xor": "for 'xor', compare the two truths: (a > 1) != (b > 1)",
    "iff": _BOTH_WAYS,
    "is": "to compare, write '==' or '!='",
    "to": "a range is written 1..9",
    "where": "write 'if' for 'where': in its block if it follows a 'for' line",
    "then": "there is no 'then': write 'if a: b', 'a implies b', or 'x if a else y'",
    "do": _BLOCK,
    "union": "'union' is not in the language: '+' joins lists",
    **dict.fromkeys(["intersect", "diff"], "filter one set by the other: [x for x in a if x in b]"),
    "subset": "for 'subset', write all(x in b for x in a)",
    **{name: f"write '{name}' in small letters" for name in OPERATOR_KEYWORDS},
}


def habit_in(line: str, column: int) -> tuple[int, str] | None:
    """The column and the advice of the first habit, unless it lies past the error at `column`."""
    if len(line) > _LONGEST_LINE:
        return None
    start = len(line) - len(line.lstrip())
    end = len(without_strings(line).partition("#")[0])
    if line.startswith(('"""', "'''"), start):
        return start + 1, _COMMENT
    for form, advice in _STATEMENTS.items():
        if re.match(form, line[start:end]):
            return start + 1 if advice == _COMMENT else column, advice
    code = without_strings(line[:end])
    found = [
        (match.start() + 1, rank, advice.replace("{}", match[0]))
        for rank, (form, advice) in enumerate(_SIGNS.items())
        if (match := re.search(form, code)) and match.start() < column
    ]
    return (min(found)[0], min(found)[2]) if found else None


def advice_for_operator(name: str) -> str:
    """What to write for a name that stands between two values, or ""."""
    return "" if name in OPERATOR_KEYWORDS else _OPERATORS.get(name.lower(), "")
