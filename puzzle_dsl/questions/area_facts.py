"""The areas that a truth asks about: their cells, and sentences on what they are."""

from __future__ import annotations

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.model.geometry import site_of_cell
from puzzle_dsl.model.globals.area_folds import DISTINCT, MAX, AreaFold, folded
from puzzle_dsl.model.globals.areas import AreaWeight, Joins, SameArea
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Term, Variable, variables_of


class AreaFacts:
    def __init__(self, model: Model, supposed: Supposition) -> None:
        self.model, self.supposed = model, supposed

    def _parts(self, truth: Term) -> list[Term]:
        """The terms in a truth, without the edges of its areas, which span the whole grid."""
        found, seen = [truth], {truth}
        for term in found:
            for operand in self._inside(term):
                if operand not in seen:
                    found.append(operand)
                    seen.add(operand)
        return found

    def _inside(self, term: Term) -> list[Term]:
        if isinstance(term, AreaFold):
            return [term.amounts.operands[node] for node in self._area(term.joins, term.node)]
        return [] if isinstance(term, (AreaWeight, SameArea)) else term.operands

    def _area(self, joins: Joins, node: int, is_sure: bool = True) -> list[int]:
        """The nodes that surely, or else possibly, share an area with this one."""
        least, most = self.supposed.bounds(joins)
        return joins.area(node, least if is_sure else most)

    def variables_of(self, truth: Term) -> list[int]:
        """The declared variables that a truth is about. For an area, those are its cells."""
        rules, is_flat = self.model.rules, {Variable}.issuperset(map(type, truth.operands))
        parts = [] if is_flat else self._parts(truth)
        weights = [part for part in parts if isinstance(part, (AreaWeight, AreaFold))]
        if not weights and not any(isinstance(part, SameArea) for part in parts):
            return [each.index for each in variables_of(truth) if each.index < len(rules.names)]
        sites = {w.joins.graph.sites[node] for w in weights for node in self._area(w.joins, w.node)}
        found = [part.index for part in parts if isinstance(part, Variable)]
        found += [v for v, cell in rules.cell_of.items() if site_of_cell(cell) in sites]
        return [v for v in dict.fromkeys(found) if v < len(rules.names)]

    def in_question(self, truth: Term) -> list[str]:
        """Sentences on the first area of each sort that a truth asks about."""
        parts = self._parts(truth)
        pairs = [part for part in parts if isinstance(part, SameArea)]
        facts = [self._weight(part) for part in parts if isinstance(part, AreaWeight)][:1]
        facts += [self._fold(part) for part in parts if isinstance(part, AreaFold)][:1]
        if len(pairs) == 1:
            names = " and ".join(map(pairs[0].joins.graph.name, pairs[0].pair))
            is_joined = self.supposed.bounds(pairs[0])[0]
            facts.insert(0, f"{names} are {'in one area' if is_joined else 'in different areas'}")
        return facts

    def _fold(self, term: AreaFold) -> str:
        """What the area comes to; or only its cells, where the amounts may be shifted."""
        graph, kind, nodes = term.joins.graph, term.amounts.kind, self._area(term.joins, term.node)
        area, amounts = f"the area of {graph.name(min(nodes))}", self._inside(term)
        if nodes != self._area(term.joins, term.node, False):
            return f"{area} has {plural(len(nodes), 'cell')} so far"
        ends = [self.supposed.bounds(each) for each in amounts]
        is_plain = all(isinstance(each, Variable) for each in amounts)
        if not is_plain or any(low < high for low, high in ends):
            return f"{area} is {listed([graph.name(node) for node in sorted(nodes)], most=6)}"
        result = folded(kind, [low for low, _ in ends])
        if kind == DISTINCT:
            return f"{area} has {'no' if result else 'a'} value twice"
        return f"in {area} the {'largest' if kind == MAX else 'sum'} is {result}"

    def _weight(self, term: AreaWeight) -> str:
        sure, possible = [self._area(term.joins, term.node, each) for each in (True, False)]
        low, high = term.weights.of(sure), term.weights.of(possible)
        amount = str(low) if low == high else f"{low} to {high}"
        area = f"the area of {term.joins.graph.name(min(sure))}"
        if term.weights.is_size:
            return f"{area} has {amount} {'cell' if high == 1 else 'cells'}"
        return f"in {area} the count is {amount}"
