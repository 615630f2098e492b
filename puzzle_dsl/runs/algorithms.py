"""An algorithm's short name, such as `pre-gac+fc+mrv+lcv` or `anneal+cooling=0.99`."""

from __future__ import annotations

from typing import Any, NamedTuple

from puzzle_dsl.backends import plugins
from puzzle_dsl.backends.interface import WORDS, Options, check_options, for_backend, load_search
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.fault import quoted, suggestion

_SETTINGS = {
    "acceptance": float,
    "cooling": float,
    "tabu-length": float,
    "patience": float,
    "restarts": int,
    "sat-solver": str,
}


class Algorithm(NamedTuple):
    name: str
    options: Options
    constraints: str = ""  # the plugin that adds some to each puzzle


def algorithm_named(name: str, shared: Options) -> Algorithm:
    chosen: dict[str, Any] = {}
    for word in name.split("+"):
        for option, value in _choices_of(word):
            if chosen.setdefault(option, value) != value:
                raise PuzzleError(f"{quoted(name)} sets {option.replace('_', ' ')} twice")
    return algorithm_of(name, chosen, shared)


def algorithm_of(name: str, chosen: dict[str, Any], shared: Options) -> Algorithm:
    """The algorithm with these options, and those of the shared ones that its back end takes."""
    own = {option: value for option, value in chosen.items() if option != "constraints"}
    options = for_backend(shared, own.get("backend", shared.backend))._replace(**own)
    check_options(options)
    load_search(options.backend)
    return Algorithm(name, options, chosen.get("constraints", ""))


def _choices_of(word: str) -> list[tuple[str, object]]:
    """The options that a word sets, with their values. A plugin's name may set several."""
    key, _, text = word.partition("=")
    if word in WORDS:
        return [WORDS[word]]
    if key in _SETTINGS:
        try:
            return [(key.replace("-", "_"), _SETTINGS[key](text))]
        except ValueError:
            raise PuzzleError(f"{quoted(word)} needs a number, as in {key}=1") from None
    if kinds := [kind for kind in plugins.KINDS if plugins.find(kind, word)]:
        return [(kind, word) for kind in kinds]
    words = list(
        dict.fromkeys([*WORDS, *[x for kind in plugins.KINDS for x in plugins.named(kind)]])
    )
    advice = suggestion(key, [*words, *_SETTINGS]) or f"; the words are {', '.join(words)}"
    raise PuzzleError(f"{quoted(word)} is no part of an algorithm's name{advice}")
