"""An algorithm's short name, such as `pre-gac+fc+mrv+lcv` or `anneal+cooling=0.99`."""

from __future__ import annotations

from typing import Any

from puzzle_dsl.backends import interface
from puzzle_dsl.backends.interface import Options, check_options, load_search
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.fault import quoted, suggestion

_TOKENS: dict[str, tuple[str, object]] = {
    **{name: ("backend", name) for name in interface.BACKENDS},
    **{name: ("propagation", name) for name in interface.LEVELS},
    **{f"pre-{name}": ("preprocess", name) for name in interface.LEVELS},
    **{f"queue-{name}": ("queue", name) for name in interface.QUEUES},
    **{name: ("var_order", name) for name in interface.VARIABLE_ORDERS},
    **{name: ("value_order", name) for name in interface.VALUE_ORDERS},
    "no-learning": ("learning", False),
}
_SETTINGS = {
    "acceptance": float,
    "cooling": float,
    "tabu-length": float,
    "patience": float,
    "restarts": int,
    "sat-solver": str,
}


def options_for(algorithm: str, shared: Options) -> Options:
    chosen: dict[str, Any] = {}
    for token in algorithm.split("+"):
        key, _, text = token.partition("=")
        if token in _TOKENS:
            name, value = _TOKENS[token]
        elif key in _SETTINGS:
            try:
                name, value = key.replace("-", "_"), _SETTINGS[key](text)
            except ValueError:
                raise PuzzleError(f"{quoted(token)} needs a number, as in {key}=1") from None
        else:
            known = f"; the words are {', '.join(_TOKENS)}"
            advice = suggestion(key, [*_TOKENS, *_SETTINGS]) or known
            raise PuzzleError(f"{quoted(token)} is no part of an algorithm's name{advice}")
        if chosen.setdefault(name, value) != value:
            raise PuzzleError(f"{quoted(algorithm)} sets {name.replace('_', ' ')} twice")
    options = shared._replace(**chosen)
    check_options(options)
    load_search(options.backend)
    return options
