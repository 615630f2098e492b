"""A puzzle's pictures, shared out: to the grid, to each layer, and to the rules of lines."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.boards import Size, wrong_size
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.dsl.pictures.lines import DrawnCall, LinePicture, rule_drawn_in
from puzzle_dsl.dsl.syntax.document import Picture


@final
class SharedOut:
    def __init__(self, pictures: list[Picture], readers: dict[str, ClueRules], own: Module) -> None:
        self.of_layer: Final[dict[str, list[Picture]]] = {}  # the grid, "", comes first
        self.lines: Final[list[LinePicture]] = []
        self.calls: Final[list[DrawnCall]] = []
        found: dict[str, list[Picture]] = {"": []}
        for picture in pictures:
            layers = [name for name, each in readers.items() if each.reads_picture(picture.name)]
            layers.sort(key=lambda name: readers[name].board != picture.name)
            rule = None if layers else rule_drawn_in(picture.name, own)
            if len(layers) > 1 and readers[layers[0]].board != picture.name:
                both = " and ".join([name or "the grid" for name in layers])
                raise Fault(f"the rules on {both} all read '{picture.name}'", picture.place)
            if rule is None:
                found.setdefault(layers[0] if layers else "", []).append(picture)
            else:
                self.lines.append(LinePicture(picture))
                self.calls.extend(self.lines[-1].calls(rule))
        self.of_layer.update(
            {name: own_pictures for name, own_pictures in found.items() if own_pictures}
        )

    def check_lines(self, size: Size) -> None:
        for each in self.lines:
            if each.size() != size:
                raise wrong_size(each.picture, each.size(), size)
