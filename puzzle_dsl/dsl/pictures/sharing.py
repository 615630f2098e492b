"""A puzzle's pictures, shared out: to the grid, to each layer, and to the rules of lines."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.boards import wrong_size
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.pictures.line_checks import refuse_number
from puzzle_dsl.dsl.pictures.lines import DrawnCall, LinePicture, rule_drawn_in
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Size


@final
class SharedOut:
    """A puzzle's pictures, sorted by the layer or the rule of lines that reads each."""

    def __init__(self, pictures: list[Picture], readers: dict[str, ClueRules], own: Module) -> None:
        self.readers: Final = readers
        self.of_layer: Final[dict[str, list[Picture]]] = {}  # the grid, "", comes first
        self.lines: Final[list[LinePicture]] = []
        self.calls: Final[list[DrawnCall]] = []
        found: dict[str, list[Picture]] = {"": []}
        self._budget: Final = Budget()
        taken: set[object] = set()  # letter case may tell apart rules and layers, but no more
        for picture in pictures:
            try:
                layers = _layers_reading(picture, readers)
                rule = None if layers else rule_drawn_in(picture.heading(), own)
                meaning = rule or (picture.name, tuple(layers))
                if meaning in taken:
                    raise picture.repeated()
                taken.add(meaning)
                if rule is not None:
                    self._add_lines(picture, rule)
                for layer in layers or ([""] if rule is None else []):
                    found.setdefault(layer, []).append(picture)
            except Fault as fault:
                raise fault.passing(picture.place) from None
        self.of_layer.update(
            {name: own_pictures for name, own_pictures in found.items() if own_pictures}
        )

    def _add_lines(self, picture: Picture, rule: Node) -> None:
        self.lines.append(LinePicture(picture, self._budget))
        calls = self.lines[-1].calls(rule)
        if calls:
            refuse_number(rule)
        self.calls.extend(calls)

    def check_lines(self, size: Size) -> None:
        for each in self.lines:
            if each.size() != size:
                raise wrong_size(each.picture, each.size(), size)


def _layers_reading(picture: Picture, readers: dict[str, ClueRules]) -> list[str]:
    """The layers that read a picture. One whose board it is wins over all others."""
    layers = [name for name, each in readers.items() if each.reads_picture(picture.name)]
    boards = [name for name in layers if readers[name].board == picture.name]
    claiming = [name for name in layers if not readers[name].only_asks_for_regions]
    exact = [name for name in boards if name == picture.heading()]
    layers = exact or boards or claiming or layers[:1]
    if len(layers) > 1 and picture.name != "regions":
        both = " and ".join([name or "the grid" for name in layers])
        raise Fault(f"the rules on {both} all read '{picture.name}'")
    return layers
