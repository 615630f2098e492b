"""Why one rule rules a value out: the reason of the constraint at work in it."""

from __future__ import annotations

from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from puzzle_dsl.base.words import listed, plural, spelt
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.faults import why_false
from puzzle_dsl.explaining.naming import Naming, brief
from puzzle_dsl.explaining.structure import Count, Rule
from puzzle_dsl.explaining.suppositions import least_subset, unseen_in
from puzzle_dsl.model.clues import BlankCell, RegionClue, Requirement, Statement
from puzzle_dsl.model.geometry import cell_name
from puzzle_dsl.model.globals.acyclic import IsAcyclic
from puzzle_dsl.model.globals.area_folds import AreaFold
from puzzle_dsl.model.globals.areas import AreaWeight
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.globals.loop import IsLoop
from puzzle_dsl.model.partial import Supposition, bounds
from puzzle_dsl.model.terms import All, Bounds, Compare, Sum, Term, Variable, parts_of, variables_of
from puzzle_dsl.questions.area_facts import AreaFacts
from puzzle_dsl.questions.wording import is_sum_of_cells, total_in

_MOST_TRIED = 1500  # ways to fill a clue's cells
_MOST_CITED = 5
_MOST_WAYS = 4  # that are listed
_HOLDS = " must hold"
_TECHNIQUES: dict[type, str] = {
    IsConnected: "connection",
    IsLoop: "loop",
    IsAcyclic: "loop",
    Matches: "pattern",
}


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

    def at_once(self, rule: Rule, variable: int, values: Bounds) -> Reason | None:
        """The reason, if such a value alone breaks a part of the rule that has words."""
        supposed = Supposition(self.ranges | {variable: values}, self.naming.names, variable)
        broken = next((truth for truth in rule.truths if supposed.bounds(truth)[1] == 0), None)
        if broken in self.counts.of_truth and broken is not None and self.structure.is_of_marks:
            return self._by_count(self.counts.of_truth[broken], variable, values[0])
        truth = broken or next((t for t in rule.truths[::-1] if len(rule.truths) <= 2), None)
        if truth is not None and (fault := why_false(truth, supposed)):
            return self._by_fault(rule, truth, fault)
        if broken is None or not self.structure.is_of_marks:
            return None
        if amount := self._amount(rule, broken, supposed):
            return Reason(
                "counting", f"{self.claim(rule, broken)}; otherwise {amount}", "least" in amount
            )
        fixed = supposed.fixed()
        cited = AreaFacts(self.model, supposed.ranges, supposed.known).variables_of(broken)
        others = [v for v in cited if v in fixed and v != variable]
        key = rule.requirement_of(broken).place, others
        return Reason(
            "clue", self.claim(rule, broken) + self._as_placed(others, broken, supposed), key
        )

    def _by_fault(self, rule: Rule, truth: Term, fault: str) -> Reason:
        parts = [truth, *truth.operands]
        technique = next(
            (name for kind, name in _TECHNIQUES.items() if any(isinstance(p, kind) for p in parts)),
            "clue",
        )
        technique = "area" if " area" in fault else technique
        name, claim = self.naming.rule(rule), self.claim(rule, truth)
        if isinstance(truth, GraphTruth) and rule.clue is None and not name.startswith("'"):
            return Reason(technique, f"otherwise {fault}", fault)
        if claim.endswith(_HOLDS) or claim.startswith(f"{name} means"):  # the fault says more
            return Reason(technique, f"otherwise, for {name}, {fault}", fault)
        return Reason(technique, f"{claim}; otherwise {fault}", fault)

    def _amount(self, rule: Rule, truth: Term, supposed: Supposition) -> str:
        """Where something that is added up misses the clue's own number."""
        total = total_in(truth)
        if (
            total is None
            or rule.clue is None
            or total[1] != rule.clue.value
            or not isinstance(total[0], Sum)
        ):
            return ""
        low, high = supposed.bounds(total[0])
        return f"it would come to {f'at least {low}' if low > total[1] else f'at most {high}'}"

    def breach(self, rule: Rule) -> str:
        """How the pencil marks break this rule, in words that follow "then"."""
        name, supposed = self.naming.rule(rule), Supposition(self.ranges, self.naming.names)
        if rule.is_group:
            return self._breach_of_group(rule, name)
        truth = next((each for each in rule.truths if supposed.bounds(each)[1] == 0), None)
        if truth is not None and (count := self.counts.of_truth.get(truth)):
            has, still_open = count.tally(self.masks)
            if has > count.most:
                return (
                    f"{self.count_name(count)} has {self.counted(count, has)}, "
                    f"and allows {count.most or 'none'}"
                )
            room = has + len(still_open)
            return (
                f"{self.count_name(count)} needs {self.counted(count, count.least)}, "
                f"and has room for {room or 'none'}"
            )
        fault = (
            ""
            if truth is None
            else why_false(truth, supposed) or self._amount(rule, truth, supposed)
        )
        if fault and isinstance(truth, GraphTruth):
            return fault
        return f"{self.cited(rule, truth)} cannot hold" + f", as {fault}" * bool(fault)

    def _breach_of_group(self, rule: Rule, name: str) -> str:
        masks, offered = [self.masks[cell] for cell in rule.scope], 0
        for mask in masks:
            offered |= mask
            if mask.bit_count() == 1 and masks.count(mask) > 1:
                same = self.naming.being([c for c in rule.scope if self.masks[c] == mask], mask)
                return same if len(masks) == 2 else f"{same}, in {name}"
        if lacking := rule.values & ~offered:
            return (
                f"{name} has no place for {self.naming.values(rule.scope[0], lacking & -lacking)}"
            )
        return f"{name} cannot be filled without a repeat"

    def cited(self, rule: Rule, truth: Term | None = None) -> str:
        """Its name, and where it is if the name does not say."""
        name = self.naming.rule(rule)
        if not name.startswith("'") or rule.clue is not None:
            return name
        words = self.naming.words(rule, truth)
        name = f"'{words}'" if words else name
        term = truth or All(rule.truths)
        areas = [part for part in parts_of(term, Term) if isinstance(part, (AreaWeight, AreaFold))]
        if areas:
            return f"{name} at {areas[0].joins.graph.name(areas[0].node)}"
        cells = [v.index for v in variables_of(term) if self.structure.has_mask(v.index)]
        return (
            f"{name} at {self.naming.cells(cells)}" if 0 < len(cells) <= _MOST_CITED + 4 else name
        )

    def together(self, rules: list[Rule]) -> str:
        """What some rules say that work through areas or hidden variables."""
        named: dict[str, list[str]] = {}
        for rule in rules:
            unseen = (t for t in rule.truths if unseen_in(t, self.structure))
            words = self.naming.words(rule, next(unseen, None))
            is_placed = rule.clue is not None and not isinstance(rule.clue, Statement)
            name = (
                cell_name(*rule.clue.cells[0])
                if isinstance(rule.clue, BlankCell)
                else self.naming.rule(rule)
            )
            named.setdefault(words or f"{name}{_HOLDS}", []).extend(
                [name] * bool(is_placed and words)
            )
        claims = [
            words + f" ({listed(names, most=3)})" * bool(names) for words, names in named.items()
        ]
        return "; ".join(claims[:4]) + "; and more" * (len(claims) > 4)

    def _as_placed(
        self, variables: list[int], truth: Term | None = None, supposed: Supposition | None = None
    ) -> str:
        """Given the truth that they break, only those that it takes."""
        if truth is not None and supposed is not None:
            full = {v: own for v, own in supposed.ranges.items() if v not in variables}
            variables = least_subset(
                variables,
                lambda own: not bounds(truth, full | {v: supposed.ranges[v] for v in own})[1],
            )
        alike: dict[str, list[int]] = {}
        for variable in variables:
            alike.setdefault(self.naming.values(variable, self.masks[variable]), []).append(
                variable
            )
        said = [self.naming.being(own, self.masks[own[0]]) for own in alike.values()]
        return "".join(f", and {each}" for each in said[:_MOST_CITED])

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
        is_whole = total is not None and self._is_of_subject(total[0], rule, requirement)
        if total and is_whole and (has := total[0].words_for(str(total[1]), total[1] == 1)):
            return f"{name if isinstance(rule.clue, RegionClue) else requirement.subject} {has}"
        words = naming.words(rule, truth)
        if isinstance(rule.clue, BlankCell) and words:
            return f"at {cell_name(*rule.clue.cells[0])}, {words}"
        if name.startswith("'"):
            return words or name + _HOLDS
        if words:
            return f"for {name}, {words}"
        if (
            rule.clue is None
            or isinstance(rule.clue, Statement)
            or requirement.place.is_in_library()
        ):
            return name + _HOLDS
        return f"{name} means '{brief(requirement.place.statement_text(self.model.source))}'"

    def _is_of_subject(self, amount: Term, rule: Rule, requirement: Requirement) -> bool:
        """Whether it takes just the cells of the group that the rule is named after."""
        cells = [self.naming.positions.get(each.index) for each in variables_of(amount)]
        if not len(cells) == len(amount.operands) == requirement.subject_size:
            return False
        return rule.clue is None or not rule.clue.cells or set(cells) == set(rule.clue.cells)

    def of_rule(self, rule: Rule, variable: int, lost: int) -> str:
        """The reason for a removal that was found by propagating a rule or trying every filling."""
        if rule.is_group:
            return self._by_group(rule, variable, lost)
        value = self.structure.values_in(variable, lost)[-1]
        is_listed = not self.structure.is_of_marks and rule.clue is not None
        return (
            self._by_order(rule)
            or (self._by_ways(rule, variable, lost) if is_listed else "")
            or self._by_bounds(rule, variable, value)
        )

    def by_cells(self, rule: Rule, variable: int, needed: list[int]) -> str:
        """The last resort: what the rule says, and the settled cells that it works from."""
        supposed = Supposition(self.ranges, self.naming.names)
        open_truths = [truth for truth in rule.truths if not supposed.bounds(truth)[0]]
        truth = next(
            (t for t in open_truths if any(v.index == variable for v in variables_of(t))), None
        )
        claim = self.claim(rule, truth)
        if claim.endswith(_HOLDS):
            return f"{claim.removesuffix(_HOLDS)} allows no other" + self._as_placed(
                needed
            ).replace(", and", ", as", 1) * (len(needed) <= _MOST_CITED)
        if needed and len(needed) <= _MOST_CITED and self.structure.is_of_marks:
            return claim + self._as_placed(needed)
        return f"{claim}, and no way to fill {self._others(rule, variable)} goes with that"

    def _others(self, rule: Rule, variable: int) -> str:
        others = [v for v in rule.scope if v != variable and self.masks[v].bit_count() > 1]
        return self.naming.cells(others) if 0 < len(others) <= _MOST_CITED else "the rest"

    def _by_group(self, rule: Rule, variable: int, lost: int) -> str:
        name, left = self.naming.rule(rule), self.masks[variable] & ~lost
        fixed = [c for c in rule.scope if self.masks[c].bit_count() == 1 and self.masks[c] & lost]
        if sum({self.masks[cell] for cell in fixed}) == lost:
            return (
                f"{self.naming.cells(fixed)} {'has' if len(fixed) == 1 else 'have'} that, in {name}"
            )
        if left.bit_count() == 1 and not any(
            self.masks[c] & left for c in rule.scope if c != variable
        ):
            return f"there is no other place for {self.naming.values(variable, left)} in {name}"
        return f"otherwise {name} cannot be filled without a repeat"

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

    def _by_ways(self, rule: Rule, variable: int, lost: int) -> str:
        """The few sets, or the few orders, that its cells can take."""
        ways = self._ways(rule, self.masks)
        refused = set(self.structure.values_in(variable, lost))
        sets = sorted({tuple(sorted(way)) for way in ways})
        total = total_in(rule.truths[0])
        is_sum = total is not None and _cells_added(total[0]) == set(rule.scope)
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
        if (
            0 < len(ways) <= _MOST_WAYS
            and len(rule.scope) <= _MOST_CITED
            and all(way[rule.scope.index(variable)] not in refused for way in ways)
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
        is_equation = isinstance(truth, Compare) and truth.relation == "=="
        if len(rule.truths) > 1 or not is_equation or rule.has_unlisted:
            return ""
        ranges = self.ranges | {variable: (value, value)}
        total, other = sorted(truth.operands, key=lambda side: not is_sum_of_cells(side))
        if not _cells_added(total):
            return ""
        cells, (least, most) = [each.index for each in variables_of(total)], bounds(other, ranges)
        low, high = bounds(total, ranges)
        if any(set(cells) <= set(group.scope) for group in self.structure.groups_of[cells[0]]):
            rest = [v for v in cells if v != variable]
            taken = {value} if variable in cells else set()
            offered = sorted(
                {x for v in rest for x in self.structure.values_in(v, self.masks[v])} - taken
            )
            own = sum(taken)
            low = max(low, own + sum(offered[: len(rest)]))
            high = min(high, own + sum(offered[::-1][: len(rest)]))
        if low <= most and high >= least:
            return ""
        amount = (
            f"at least {low}, more than {most}"
            if low > most
            else f"at most {high}, less than {least}"
        )
        names = self.naming.cells(cells)
        return f"in {self.naming.rule(rule)}, {here}, {names} would add up to {amount}"


def _cells_added(term: Term) -> set[int]:
    """The variables, if it is just their sum, with each once."""
    cells = {each.index for each in variables_of(term)}
    return cells if is_sum_of_cells(term) and len(cells) == len(term.operands) else set()
