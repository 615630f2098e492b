"""The arguments of `draw`."""

from __future__ import annotations

from puzzle_dsl.base.words import plural
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.values import Budget, wrong_value
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.figure import COLOURS, SHAPES, Figure
from puzzle_dsl.model.geometry import HEADINGS


def words_in(arguments: list[object], budget: Budget) -> list[str]:
    words = budget.flattened(arguments)
    for word in words:
        if not isinstance(word, (int, str)):
            raise wrong_value("a text or a fixed number belongs here", word)
    texts = [str(word) for word in words]
    budget.joined(texts, " ")  # as they will be
    return texts


def symbols_for(arguments: list[object], geometry: Geometry, budget: Budget) -> dict[int, str]:
    words, domain = words_in(arguments, budget), geometry.grid.domain
    if len(words) != domain.size or not words or len(set(words)) < len(words):
        raise Fault(f"the grid has {plural(domain.size, 'value')}; give each a symbol of its own")
    symbols = {value: words[at] for at, value in enumerate(domain.values())}
    own = [word for value, word in symbols.items() if word != str(value)]
    if any(len(word) != 1 or word in " ._#" or not word.isprintable() for word in own):
        raise Fault("a symbol is one character, and not a space, '.', '_' or '#'")
    return symbols


def figure_for(arguments: list[object], geometry: Geometry, budget: Budget) -> Figure:
    if len(arguments) < 2 or not isinstance(arguments[0], str):
        raise Fault('draw takes a shape and cells, as in draw("line", cells)')
    shape = arguments[0]
    if shape not in SHAPES:
        raise Fault(f"no shape is called {quoted(shape)}; there are {', '.join(SHAPES)}")
    cells = [geometry.locate(cell) for cell in budget.flattened(arguments[1:2])]
    words = words_in(arguments[2:], budget)
    if shape in ("pointer", "bead") and (not words or words[0] not in HEADINGS):
        raise Fault(f"a {shape} takes a heading first: {', '.join(HEADINGS)}")
    if shape == "pipe" and not all(word in HEADINGS for word in words):
        raise Fault(f"after its cell a pipe takes headings: {', '.join(HEADINGS)}")
    if shape in ("note", "pointer", "cage", "pipe", "bead"):
        return Figure(shape, cells, COLOURS[0], words)
    if len(words) > 1 or (words and words[0] not in COLOURS):
        raise Fault(f"after its cells a {shape} takes one colour: {', '.join(COLOURS)}")
    return Figure(shape, cells, (words or list(COLOURS))[0], [])
