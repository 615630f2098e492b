"""Texts that stand for named values: a name for one variable, and a word for a list of them."""

from __future__ import annotations

from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.terms import Constant, Sum, Term, Variable


def unwrapped(term: Term) -> Term:
    """The term inside a sum that only says when it has a value; or else the term itself."""
    while isinstance(term, Sum) and term.weights == [1] and term.constant == 0:
        term = term.operands[0]
    return term


def shared_alphabet(values: list[object]) -> Alphabet | None:
    """The names that all of the variables' values have, or None. Fixed numbers are passed over."""
    shared: Alphabet | None = None
    waiting, seen = list(values), set[Term]()
    while waiting:
        value = waiting.pop()
        value = unwrapped(value) if isinstance(value, Term) else value
        if isinstance(value, Pick):
            if value not in seen:
                seen.add(value)
                waiting.extend(value.operands[1:])
        elif not isinstance(value, (int, Constant)):
            own = value.alphabet if isinstance(value, Variable) else None
            if own is None or not (shared is None or own is shared or own.names == shared.names):
                return None
            shared = own
    return shared


def value_called(text: str, alphabet: Alphabet) -> int | None:
    """The value with this name or glyph. Letter case counts only where two would fit."""
    value = alphabet.value_of.get(text)
    if value is None:
        value = alphabet.value_of.get(text.upper())
    return alphabet.value_of.get(text.lower()) if value is None else value


def known_value(text: str, alphabet: Alphabet) -> int:
    value = value_called(text, alphabet)
    if value is None:
        advice = suggestion(text, alphabet.names.values()) if len(text) > 1 else ""
        raise Fault(f"none of the variable's values is called {quoted(text)}{advice}")
    return value


def spelt(word: str, alphabet: Alphabet) -> list[int] | None:
    """The value of each letter; None if one is no value."""
    values: list[int] = []
    for letter in word:
        value = value_called(letter, alphabet)
        if value is None:
            return None
        values.append(value)
    return values


def why_not_spelt(word: str, alphabet: Alphabet | None) -> str:
    """Why no variables with this alphabet can spell the word; or ""."""
    if alphabet is None:
        return f"to spell {quoted(word)}, variables need letters for values, as from 'values A..Z'"
    for letter in word:
        if value_called(letter, alphabet) is None:
            return f"{quoted(word)} has {quoted(letter)}, which is none of the variables' values"
    return ""
