"""What an answer's areas are, in words."""

from __future__ import annotations

from puzzle_dsl.model.globals.areas import AreaWeight, Joins, SameArea
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds_with
from puzzle_dsl.model.site import site_of_cell
from puzzle_dsl.model.terms import Bounds, Term, Variable, variables_of


class AreaFacts:
    def __init__(self, model: Model, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> None:
        self.model, self.ranges, self.known = model, ranges, known

    def _parts(self, truth: Term) -> list[Term]:
        """Without the edges of areas, which are all of the grid."""
        found, seen = [truth], {truth}
        for term in found:
            for operand in [] if isinstance(term, (AreaWeight, SameArea)) else term.operands:
                found += [] if operand in seen else [operand]
                seen.add(operand)
        return found

    def _area(self, joins: Joins, node: int, is_sure: bool = True) -> list[int]:
        least, most = bounds_with(joins, self.ranges, self.known)
        return joins.area(node, least if is_sure else most)

    def variables_of(self, truth: Term) -> list[int]:
        """The declared ones that it is about; for an area, its cells."""
        rules, parts = self.model.rules, self._parts(truth)
        weights = [part for part in parts if isinstance(part, AreaWeight)]
        if not weights and not any(isinstance(part, SameArea) for part in parts):
            return [each.index for each in variables_of(truth) if each.index < len(rules.names)]
        sites = {w.joins.graph.sites[node] for w in weights for node in self._area(w.joins, w.node)}
        found = [part.index for part in parts if isinstance(part, Variable)]
        found += [v for v, cell in rules.cell_of.items() if site_of_cell(cell) in sites]
        return [v for v in dict.fromkeys(found) if v < len(rules.names)]

    def in_question(self, truth: Term) -> list[str]:
        parts = self._parts(truth)
        pairs = [part for part in parts if isinstance(part, SameArea)]
        facts = [self._weight(part) for part in parts if isinstance(part, AreaWeight)][:1]
        for pair in pairs if len(pairs) == 1 else []:
            names = " and ".join(pair.joins.graph.name(node) for node in pair.pair)
            is_joined = bounds_with(pair, self.ranges, self.known)[0]
            facts.insert(0, f"{names} are {'in one area' if is_joined else 'in different areas'}")
        return facts

    def _weight(self, term: AreaWeight) -> str:
        sure, possible = [self._area(term.joins, term.node, each) for each in (True, False)]
        low, high = term.weights.of(sure), term.weights.of(possible)
        amount = str(low) if low == high else f"{low} to {high}"
        area = f"the area of {term.joins.graph.name(min(sure))}"
        if term.weights.is_size:
            return f"{area} has {amount} cell{'s' * (high != 1)}"
        return f"in {area} the count is {amount}"
