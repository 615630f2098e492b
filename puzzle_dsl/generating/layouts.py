"""The layouts of a kind: the strategies that its rules and settings call for."""

from __future__ import annotations

from contextlib import suppress
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.puz import PuzFile
from puzzle_dsl.drawing.text.spelling import as_typed
from puzzle_dsl.generating import strategies
from puzzle_dsl.generating.pieces import Piece
from puzzle_dsl.generating.strategies import CanHold, Layout, Strategy
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.board import Item
from puzzle_dsl.model.geometry import Position, Site, site_of_cell
from puzzle_dsl.model.label import Label

_CHANCES = 840  # every number up to 8 divides it


class Layouts:
    def __init__(self, template: Template, rng: Random) -> None:
        self.template, self.rng, advice = template, rng, template.advice
        self.has_piece_clues = template.advises("piece_clues") or template.advises("centre_clue")
        self._clues_of: dict[tuple[int, tuple[Position, ...]], dict[Site, Label]] = {}
        self.strategies: list[Strategy] = []  # none if there is only one layout
        if template.percent_of_holes() and not template.blank.holes:
            holes = strategies.HolesBeforeRuns if template.has_runs else strategies.Holes
            self.strategies.append(holes(template, rng))
        if advice("piece_size"):
            self.strategies.append(strategies.Pieces(template, rng))
        if template.outlines and isinstance(advice("region_size"), list):
            self.strategies.append(strategies.RegionsOfSizes(template, rng))
        elif template.outlines:
            self.strategies.append(strategies.RegionsByHalving(template, rng))
        if advice("all_numbered"):
            self.strategies.append(strategies.NumbersThroughout(template, rng))
        elif labels := self._labels_to_scatter():
            self.strategies.append(strategies.ScatteredLabels(template, rng, labels))

    def _labels_to_scatter(self) -> list[Label]:
        """The advised labels; or, if the rules ask where clues are, one to mark their places."""
        template, rules = self.template, self.template.clue_rules
        if template.advice("scattered"):
            return [as_typed(str(each)) for each in template.advice("scattered")]
        if not template.reads_clues or self.has_piece_clues or template.advice("free_clues"):
            return []
        labels = [Label([None])] if rules.number_rule() else []
        labels += [Label([], symbol) for rule in rules.labels.values() for symbol in rule.texts]
        for label in labels:
            with suppress(PuzzleError):
                template.compile(self.file_of(Layout(labels={template.blank.cells()[0]: label})))
                return [label]
        return []

    def first(self, can_hold: CanHold) -> Layout:
        """A random layout. As few would have a solution, it is built up from parts that do."""
        layout = Layout()
        for strategy in self.strategies:
            layout = strategy.first(layout, can_hold)
        return layout

    def changed(self, layout: Layout, cell: Position) -> Layout:
        return self.rng.choice(self.strategies).changed(layout, cell)

    def file_of(self, layout: Layout) -> PuzFile:
        template, board = self.template, self.template.blank.copy()
        board.holes |= layout.holes
        pictures = layout.regions
        if template.advice("region_values") == "equal":  # so that no cage binds the solution yet
            pictures = {name: [[cell] for cell in board.cells()] for name in template.cages}
        for picture, regions in pictures.items():
            for cells in regions:
                board.add(Item.region(picture, cells))
        labels = {site_of_cell(cell): own for cell, own in layout.labels.items() if board.has(cell)}
        if self.has_piece_clues:
            for number, piece in _numbered_pieces(layout):
                labels |= self._piece_clues(piece, number)
        for site, label in labels.items():
            board.put(site, label)
        file = template.file_of(board, layout.calls)
        file.states_size = True
        if (largest := template.advice("largest_value")) is not None:
            file.statements.append(f"for cell in cells: cell <= {largest}")
        return file

    def _piece_clues(self, piece: Piece, number: int) -> dict[Site, Label]:
        key, advice = (number, tuple(piece)), self.template.advice
        if key not in self._clues_of:
            names: dict[str, object] = {"piece": [[r + 1, c + 1] for r, c in piece]}
            names |= {"number": number, "chance": Random(hash(key)).randrange(_CHANCES)}
            y, x = (min(own) + max(own) + 1 for own in zip(*piece, strict=True))
            texts = {(y, x): advice("centre_clue", **names)}
            in_cells = advice("piece_clues", **names) or []
            texts.update(zip(map(site_of_cell, piece), in_cells, strict=False))
            self._clues_of[key] = {s: as_typed(str(t)) for s, t in texts.items() if t is not None}
        return self._clues_of[key]


def _numbered_pieces(layout: Layout) -> list[tuple[int, Piece]]:
    """The layout's pieces; or else its regions, each shuffled in a way that outlasts a change."""
    regions = [cells for own in layout.regions.values() for cells in own]
    shuffled = ((1, Random(hash(cells[0])).sample(cells, len(cells))) for cells in regions)
    return list(enumerate(layout.pieces, 1) if layout.pieces else shuffled)
