"""An answer in Python's own types. pandas' labels are followed where they are the puzzle's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from puzzle_dsl.api.values import plain
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.rules import Rules


def answer_as_data(answer: Any, rules: Rules) -> Any:
    """Plain lists or a dict, in which a labelled array has an entry for each variable."""
    if _has_labels(answer):
        declared = [each.name for each in rules.declarations]
        if {*declared, *rules.names}.issuperset(answer.keys()):
            answer = dict(answer)
        elif len(declared) == 1:
            answer = {declared[0]: answer}
    if not isinstance(answer, Mapping):
        return plain(answer)
    data: dict[str, Any] = {}
    for name, value in answer.items():
        by_variable = _by_variable(name, value, rules) if _has_labels(value) else None
        data |= plain(by_variable or {name: value})
    return data


def _has_labels(value: object) -> bool:
    return hasattr(value, "to_dict") and hasattr(value, "keys")


def _by_variable(name: str, labelled: Any, rules: Rules) -> dict[str, Any] | None:
    """The items of a Series or a DataFrame by their variables; None if it has other labels."""
    cells = []
    for label, item in labelled.items():
        if _has_labels(item):
            cells += [(f"{name}[{row}, {label}]", value) for row, value in item.items()]
        else:
            cells.append((f"{name}[{label}]", item))
    known = {each.casefold(): each for each in rules.names} | {each: each for each in rules.names}
    found = [known.get(key) or known.get(key.casefold()) for key, _ in cells]
    are_texts = all(isinstance(label, str) for label, _ in labelled.items())
    if not (any(found) if are_texts else all(found)):  # numbers may just count from 0
        return None
    by_variable = {own or key: value for own, (key, value) in zip(found, cells, strict=True)}
    if len(by_variable) < len(cells):
        raise PuzzleError(f"the values of '{name}' have a label twice")
    return by_variable
