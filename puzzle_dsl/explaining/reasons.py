"""Why one rule rules a value out: the reason of the constraint at work in it."""

from __future__ import annotations

from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from puzzle_dsl.base.words import listed, plural, spelt
from puzzle_dsl.explaining.blocks import block_reason, value_of_blocks
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.naming import Naming
from puzzle_dsl.explaining.structure import Count, Rule
from puzzle_dsl.model.clues import BlankCell, MarginClue, RegionClue, Statement
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.globals.visible import CountVisible
from puzzle_dsl.model.grid import cell_name
from puzzle_dsl.model.partial import bounds, bounds_with
from puzzle_dsl.model.terms import Bounds, Compare, Term, Variable, variables_of
from puzzle_dsl.questions.area_facts import AreaFacts
from puzzle_dsl.questions.wording import is_sum_of_cells, total_in

_MOST_TRIED = 1500  # ways to fill a clue's cells
_MOST_CITED = 5
_MOST_WAYS = 4  # that are listed


class Reason(NamedTuple):
    technique: str
    text: str
    key: object = None  # equal for values that go for the same reason


class Reasons:
    def __init__(self, naming: Naming, counts: Counts, masks: list[int]) -> None:
        self.naming, self.counts, self.masks = naming, counts, masks
        self.structure, self.model = naming.structure, naming.model
        left = {v: self.structure.values_in(v, mask) for v, mask in enumerate(masks) if mask}
        self.ranges = {v: (values[0], values[-1]) for v, values in left.items()}

    def at_once(self, rule: Rule, variable: int, value: int) -> Reason | None:
        """The reason, if this value alone breaks a part of the rule that can be put into words."""
        if text := self._by_blocks(rule, variable, value):
            return Reason("blocks", text, text)
        total = total_in(rule.truths[0]) if rule.truths else None
        if total is not None and isinstance(total[0], CountVisible):
            text = self._by_heights(rule, total[1], variable, value)
            return Reason("clue", text, text)
        if not self.structure.is_of_marks:
            return None
        ranges, known = self.ranges | {variable: (value, value)}, dict[Term, Bounds]()
        truth = next((t for t in rule.truths if bounds_with(t, ranges, known)[1] == 0), None)
        if truth is None:
            return None
        if truth in self.counts.of_truth:
            return self._by_count(self.counts.of_truth[truth], variable, value)
        fixed = {v: low for v, (low, high) in ranges.items() if low == high}
        if isinstance(truth, GraphTruth):
            fault = truth.words_for_failure("", fixed, [])
            return Reason(
                "loop" if not isinstance(truth, IsConnected) else "connection",
                f"otherwise {fault}",
                fault,
            )
        if isinstance(truth, Matches):
            return None
        facts = AreaFacts(self.model, ranges, known)
        if areas := facts.in_question(truth):
            return Reason("area", f"{self.claim(rule, truth)}; otherwise {areas[0]}", areas[0])
        others = [v for v in facts.variables_of(truth) if v in fixed and v != variable]
        key = rule.requirement_of(truth).place, others
        return Reason("clue", self.claim(rule, truth) + self._as_placed(others), key)

    def _as_placed(self, variables: list[int]) -> str:
        if len(variables) > _MOST_CITED:
            return ", and nothing else fits what is there so far"
        alike: dict[str, list[int]] = {}
        for variable in variables:
            alike.setdefault(self.naming.values(variable, self.masks[variable]), []).append(
                variable
            )
        return "".join(
            f", and {self.naming.being(own, self.masks[own[0]])}" for own in alike.values()
        )

    def count_name(self, count: Count) -> str:
        rule = count.rule
        is_whole = len(count.counted) == rule.requirement.subject_size and rule.requirement.subject
        if rule.clue is not None or is_whole:
            return self.naming.rule(rule)
        cells = sorted(count.counted)
        first, last = self.naming.variable(cells[0]), self.naming.variable(cells[-1])
        return f"the group from {first} to {last}"

    def counted(self, count: Count, number: int) -> str:
        return self.naming.so_many(number, *next(iter(count.counted.items())))

    def _by_count(self, count: Count, variable: int, value: int) -> Reason:
        (has, still_open), name = count.tally(self.masks), self.count_name(count)
        if not count.counted[variable] & self.structure.bit_of(variable, value):
            needs = f"needs {self.counted(count, count.least)}" + (f", has {has}," if has else "")
            left = plural(len(still_open), "place")
            return Reason("counting", f"{name} {needs} and has just {left} left", count)
        number = self.counted(count, has)
        text = f"{name} already has its {number}" if has else f"{name} allows no{number[1:]}"
        if count.rule.clue is None and (words := self.naming.words(count.rule)):
            sure = [v for v, own in count.counted.items() if self.masks[v] & ~own == 0]
            text = words + (self._as_placed(sure) if has == 1 else f", and {text}")
        return Reason("counting", text, count)

    def claim(self, rule: Rule, truth: Term | None = None) -> str:
        """What a rule says."""
        naming, requirement = self.naming, rule.requirement_of(truth)
        name, total = naming.rule(rule), total_in(rule.truths[0]) if len(rule.truths) == 1 else None
        is_whole = total is not None and len(total[0].operands) == requirement.subject_size
        if total and is_whole and (has := total[0].words_for(str(total[1]), total[1] == 1)):
            return f"{name if isinstance(rule.clue, RegionClue) else requirement.subject} {has}"
        words = naming.words(rule, truth)
        if isinstance(rule.clue, BlankCell) and words:
            return f"at {cell_name(*rule.clue.cells[0])}, {words}"
        if name.startswith("'"):
            return words or f"{name} must hold"
        if words:
            return f"for {name}, {words}"
        if (
            rule.clue is None
            or isinstance(rule.clue, Statement)
            or requirement.place.is_in_library()
        ):
            return f"{name} must hold"
        return f"{name} means '{requirement.place.statement_text(self.model.source)}'"

    def of_rule(self, rule: Rule, variable: int, lost: int) -> str:
        """The reason for a removal that was found by propagating a rule or trying every filling."""
        value = self.structure.values_in(variable, lost)[-1]
        return (
            self._by_order(rule)
            or self._by_ways(rule, variable, lost)
            or self._by_bounds(rule, variable, value)
            or self._by_trial(rule)
        )

    def _by_order(self, rule: Rule) -> str:
        """Of a chain such as a < b < c."""
        names: list[str] = []
        for truth in rule.truths:
            sides = [each.index for each in truth.operands if isinstance(each, Variable)]
            if not isinstance(truth, Compare) or "<" not in truth.relation or len(sides) < 2:
                return ""
            low, high = map(self.naming.variable, sides)
            if names and names[-1] != low:
                return ""
            names += [*([low] if not names else []), truth.relation.replace("<=", "≤"), high]
        chain = " ".join(names)
        return f"in {self.naming.rule(rule)}, {chain}, so each must leave room for the rest"

    def is_of_areas(self, rule: Rule) -> bool:
        facts = AreaFacts(self.model, self.ranges, {})
        return any(facts.in_question(truth) for truth in rule.truths)

    def _by_trial(self, rule: Rule) -> str:
        if self.is_of_areas(rule):
            return f"{self.claim(rule)}, and otherwise an area would grow too large, or be shut in"
        return f"{self.claim(rule)}, and no way to fill its other cells goes with that"

    def _by_blocks(self, rule: Rule, variable: int, value: int) -> str:
        """Where the rule is that a margin's numbers are the lengths of its line's blocks."""
        clue, pattern = rule.clue, rule.truths[0] if len(rule.truths) == 1 else None
        if not (isinstance(clue, MarginClue) and clue.stack and isinstance(pattern, Matches)):
            return ""
        lengths = [n for n in clue.stack if n]
        filled = value_of_blocks(pattern, tuple(lengths))
        if filled is None:
            return ""
        line = [item.index for item in pattern.operands if isinstance(item, Variable)]
        ranges = map(self.ranges.__getitem__, line)
        known = [None if low < high else low == filled for low, high in ranges]
        names = [self.naming.variable(v) for v in line]
        why = block_reason(lengths, known, line.index(variable), value != filled, names)
        return f"in {clue.group_name().partition(' from')[0]}, {why}"

    def _by_heights(self, rule: Rule, seen: int, variable: int, height: int) -> str:
        claim, tallest = self.claim(rule), self.model.domains[variable].high
        if seen == 1:
            return f"{claim}, so the first hides all the others"
        if rule.scope.index(variable) + 1 + tallest - height < seen:
            return f"{claim}, and one so tall and so near would hide too many"
        low, high = bounds(rule.truths[0].operands[0], self.ranges | {variable: (height, height)})
        if not low <= seen <= high:
            fault = f"at least {low}" if low > seen else f"at most {high}"
            return f"{claim}, but then {fault} would be in sight"
        return f"{claim}, but then every order of the rest would hide too many or too few"

    def _by_ways(self, rule: Rule, variable: int, lost: int) -> str:
        """The few sets, or the few orders, that its cells can take."""
        ways = self._ways(rule, self.masks)
        refused = set(self.structure.values_in(variable, lost))
        sets = sorted({tuple(sorted(way)) for way in ways})
        is_sum = (total := total_in(rule.truths[0])) is not None and is_sum_of_cells(total[0])
        name, show = self.naming.rule(rule), partial(self.naming.value, variable)
        if 0 < len(sets) <= _MOST_WAYS and not any(refused.intersection(each) for each in sets):
            shown = ", or ".join(listed([show(value) for value in each]) for each in sets)
            if total is None or not is_sum:
                return f"{name} can hold only {shown}"
            if len(rule.scope) == 1:
                return f"it is the only cell of {name}"
            at_first = {tuple(sorted(way)) for way in self._ways(rule, self.structure.full)}
            is_plain = at_first == set(sets)
            left = "" if is_plain else ", with what is left there,"
            return f"in {name}, {total[1]} in {spelt(len(rule.scope))} cells{left} is {shown}"
        if 0 < len(ways) <= _MOST_WAYS and all(
            way[rule.scope.index(variable)] not in refused for way in ways
        ):
            shown = listed([" ".join(map(show, way)) for way in ways], "or")
            cells = listed([self.naming.variable(v) for v in rule.scope])
            return f"in {name}, {cells} can be only {shown}"
        return ""

    def _ways(self, rule: Rule, masks: list[int]) -> list[tuple[int, ...]]:
        options = [self.structure.values_in(v, masks[v]) for v in rule.scope]
        if prod(map(len, options)) > _MOST_TRIED or rule.has_unlisted:
            return []
        apart = [
            [rule.scope.index(v) for v in c.scope]
            for c in rule.constraints
            if isinstance(c, Distinct) and c.is_plain and set(c.scope) <= set(rule.scope)
        ]
        return [
            way
            for way in product(*options)
            if all(len({way[at] for at in group}) == len(group) for group in apart)
            and all(
                bounds(truth, {v: (x, x) for v, x in zip(rule.scope, way, strict=True)})[1]
                for truth in rule.truths
            )
        ]

    def _by_bounds(self, rule: Rule, variable: int, value: int) -> str:
        truth, here = rule.truths[0], f"with {value} in {self.naming.variable(variable)}"
        if len(rule.truths) > 1 or not isinstance(truth, Compare) or truth.relation != "==":
            return ""
        ranges = self.ranges | {variable: (value, value)}
        total, other = sorted(truth.operands, key=lambda side: not is_sum_of_cells(side))
        if not is_sum_of_cells(total):
            return ""
        cells, (least, most) = [each.index for each in variables_of(total)], bounds(other, ranges)
        low, high = bounds(total, ranges)
        if rule.most_barred >= len(rule.scope) or all(
            any(set(cells) <= set(g.scope) for g in self.structure.groups_of[v]) for v in cells[:1]
        ):
            rest = [v for v in cells if v != variable]
            own = value if variable in cells else 0
            offered = sorted(
                {x for v in rest for x in self.structure.values_in(v, self.masks[v])} - {own}
            )
            low, high = (
                max(low, own + sum(offered[: len(rest)])),
                min(high, own + sum(offered[::-1][: len(rest)])),
            )
        if low <= most and high >= least:
            return ""
        amount = (
            f"at least {low}, more than {most}"
            if low > most
            else f"at most {high}, less than {least}"
        )
        names = self.naming.cells(cells)
        return f"in {self.naming.rule(rule)}, {here}, {names} would add up to {amount}"
