"""Why one rule rules a value out: the reason of the constraint at work in it."""

from __future__ import annotations

from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from puzzle_dsl.base.phrases import listed, plural, spelt
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.faults import Breach, why_false
from puzzle_dsl.explaining.naming import Naming, brief
from puzzle_dsl.explaining.structure import CellCount, Rule
from puzzle_dsl.explaining.suppositions import least_subset, unseen_in
from puzzle_dsl.model.clues import BlankCell, RegionClue, Requirement, Statement
from puzzle_dsl.model.geometry import cell_name
from puzzle_dsl.model.globals.acyclic import IsAcyclic
from puzzle_dsl.model.globals.area_folds import AreaFold
from puzzle_dsl.model.globals.areas import AreaWeight, SameArea
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.globals.congruent import AreCongruent
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.globals.loop import IsLoop
from puzzle_dsl.model.partial import Supposition, bounds, describe_miss
from puzzle_dsl.model.terms import All, Bounds, Compare, Sum, Term, Variable, parts_of, variables_of
from puzzle_dsl.questions.area_facts import AreaFacts
from puzzle_dsl.questions.wording import cells_added, is_sum_of_cells, total_in

_MOST_TRIED = 1500  # ways to fill a clue's cells
_MOST_CITED = 5
_MOST_PLACES = 9  # at which a rule is said to apply
_MOST_WAYS = 4  # that are listed
_OF_AREAS = (AreaWeight, SameArea, AreaFold, AreCongruent)
_TECHNIQUES: dict[type, str] = {
    IsConnected: "connection",
    IsLoop: "loop",
    IsAcyclic: "loop",
    Matches: "pattern",
}


class StepReason(NamedTuple):
    technique: str
    text: str
    key: object  # equal for values that go for the same reason


class Reasons:
    """The reasons that rules give under one state of the pencil marks."""

    def __init__(self, naming: Naming, counts: Counts, masks: list[int]) -> None:
        self.naming, self.counts, self.masks = naming, counts, masks
        self.structure, self.model = naming.structure, naming.model
        left = {v: self.structure.values_in(v, mask) for v, mask in enumerate(masks) if mask}
        self.ranges = {v: (values[0], values[-1]) for v, values in left.items()}

    def at_once(self, rule: Rule, variable: int, values: Bounds) -> StepReason | None:
        """The reason, if such a value alone breaks a part of the rule that can say why."""
        supposed = Supposition(self.ranges | {variable: values}, self.naming.names, variable)
        broken, of_marks = _first_false(rule, supposed), self.structure.is_of_marks
        if broken and of_marks and (count := self.counts.of_truth.get(broken)):
            return self._by_count(count, variable, values[0])
        truth = broken or (rule.truths[-1] if len(rule.truths) in (1, 2) else None)
        if truth and (breach := why_false(truth, supposed)):
            return self._by_breach(rule, truth, breach)
        if broken is None or not of_marks:
            return None
        claim = self.claim(rule, broken)
        if miss := _missed_total(rule, broken, supposed):
            return miss._replace(text=f"{claim}; otherwise {miss.text}")
        cited, settled = AreaFacts(self.model, supposed).variables_of(broken), supposed.settled()
        others = [v for v in cited if v in settled.ranges and v != variable]
        text = claim + self._as_placed(_needed_to_break(broken, others, supposed))
        return StepReason("clue", text, (rule.requirement_of(broken).place, others))

    def _by_breach(self, rule: Rule, truth: Term, breach: Breach) -> StepReason:
        title = self.naming.title(rule)
        if isinstance(truth, GraphTruth) and rule.clue is None and not title.is_quotation:
            opening = "otherwise"
        elif prose := self._prose(rule, truth):
            opening = f"{prose}; otherwise"
        else:  # the breach says more than the rule's source would
            opening = f"otherwise, for {title.text},"
        return StepReason(_technique(truth, breach), f"{opening} {breach.text}", breach.text)

    def failure(self, rule: Rule) -> str:
        """How the pencil marks break a rule, as a clause to follow "then"."""
        if rule.is_group:
            return self._failure_of_group(rule)
        supposed = Supposition(self.ranges, self.naming.names)
        truth = _first_false(rule, supposed)
        if truth and (count := self.counts.of_truth.get(truth)):
            return self._failure_of_count(count)
        why = None
        if truth:
            why = why_false(truth, supposed) or _missed_total(rule, truth, supposed)
        if why is None:
            return f"{self._cited(rule, truth)} cannot hold"
        if isinstance(truth, GraphTruth):
            return why.text
        return f"{self._cited(rule, truth)} cannot hold, as {why.text}"

    def _failure_of_count(self, count: CellCount) -> str:
        (has, still_open), name = count.tally(self.masks), self.count_name(count)
        if has > count.most:
            return f"{name} has {self.counted(count, has)}, and allows {count.most or 'none'}"
        room = has + len(still_open) or "none"
        return f"{name} needs {self.counted(count, count.least)}, and has room for {room}"

    def _failure_of_group(self, rule: Rule) -> str:
        name, masks, offered = self.naming.rule(rule), [self.masks[c] for c in rule.scope], 0
        for mask in masks:
            offered |= mask
            if mask.bit_count() == 1 and masks.count(mask) > 1:
                same = self.naming.being([c for c in rule.scope if self.masks[c] == mask], mask)
                return same if len(masks) == 2 else f"{same}, in {name}"
        if lacking := rule.values & ~offered:
            value = self.naming.values(rule.scope[0], lacking & -lacking)
            return f"{name} has no place for {value}"
        return f"{name} cannot be filled without a repeat"

    def _cited(self, rule: Rule, truth: Term | None) -> str:
        """A rule's title, with the place where it applies if the title does not say."""
        name, is_quotation = self.naming.title(rule)
        if not is_quotation or rule.clue is not None:
            return name
        if comment := self.naming.comment(rule, truth):
            name = f"'{comment}'"
        term = truth or All(rule.truths)
        areas = [part for part in parts_of(term, Term) if isinstance(part, (AreaWeight, AreaFold))]
        if areas:
            return f"{name} at {areas[0].joins.graph.name(areas[0].node)}"
        cells = [v.index for v in variables_of(term) if self.structure.has_mask(v.index)]
        return f"{name} at {self.naming.cells(cells)}" if 0 < len(cells) <= _MOST_PLACES else name

    def together(self, rules: list[Rule]) -> str:
        """What some rules say that work through areas or hidden variables."""
        places: dict[str, list[str]] = {}  # by claim: the clues that make it
        for rule in rules:
            unseen = (truth for truth in rule.truths if unseen_in(truth, self.structure))
            comment, name = self.naming.comment(rule, next(unseen, None)), self.naming.rule(rule)
            if isinstance(rule.clue, BlankCell):
                name = cell_name(*rule.clue.cells[0])
            names = places.setdefault(comment or f"{name} must hold", [])
            if comment and _is_drawn(rule):
                names.append(name)
        claims = [f"{x} ({listed(names, most=3)})" if names else x for x, names in places.items()]
        return "; ".join(claims if len(claims) <= 4 else [*claims[:4], "and more"])

    def _as_placed(self, variables: list[int], joint: str = "and") -> str:
        """Clauses such as ", and r1c1 is 3" for settled variables. `joint` opens the first."""
        alike: dict[str, list[int]] = {}
        for v in variables:
            alike.setdefault(self.naming.values(v, self.masks[v]), []).append(v)
        said = [self.naming.being(own, self.masks[own[0]]) for own in alike.values()]
        return f", {joint} {', and '.join(said[:_MOST_CITED])}" if said else ""

    def count_name(self, count: CellCount) -> str:
        rule, names = count.rule, self.naming.names
        is_whole = len(count.counted) == rule.requirement.subject_size and rule.requirement.subject
        if rule.clue is not None or is_whole:
            return self.naming.rule(rule)
        return f"the group from {names[min(count.counted)]} to {names[max(count.counted)]}"

    def counted(self, count: CellCount, number: int, numeral: str = "") -> str:
        """A phrase for a count, as in "2 mines". A `numeral` stands for the number."""
        things = self.naming.things(number, *next(iter(count.counted.items())))
        return f"{numeral or number} {things}"

    def _by_count(self, count: CellCount, variable: int, value: int) -> StepReason:
        (has, still_open), name = count.tally(self.masks), self.count_name(count)
        if not count.counted[variable] & self.structure.bit_of(variable, value):
            needs = f"needs {self.counted(count, count.least)}" + (f", has {has}," if has else "")
            left = plural(len(still_open), "place")
            return StepReason("counting", f"{name} {needs} and has just {left} left", count)
        if has:
            text = f"{name} already has its {self.counted(count, has)}"
        else:
            text = f"{name} allows {self.counted(count, 0, 'no')}"
        if count.rule.clue is None and (comment := self.naming.comment(count.rule)):
            sure = [v for v, own in count.counted.items() if self.masks[v] & ~own == 0]
            text = comment + (self._as_placed(sure) if has == 1 else f", and {text}")
        return StepReason("counting", text, count)

    def claim(self, rule: Rule, truth: Term | None) -> str:
        """What a rule says: in prose, or else by its source, or else only that it must hold."""
        bare = f"{self.naming.rule(rule)} must hold"
        return self._prose(rule, truth) or self._source(rule, truth) or bare

    def _prose(self, rule: Rule, truth: Term | None) -> str:
        """What a rule says, as the total of its subject or by its comment; or ""."""
        title, requirement = self.naming.title(rule), rule.requirement_of(truth)
        total = total_in(rule.truths[0]) if len(rule.truths) == 1 else None
        is_whole = total is not None and self._is_of_subject(total[0], rule, requirement)
        if total and is_whole and (has := total[0].describe_amount(str(total[1]), total[1] == 1)):
            subject = title.text if isinstance(rule.clue, RegionClue) else requirement.subject
            return f"{subject} {has}"
        comment = self.naming.comment(rule, truth)
        if comment and isinstance(rule.clue, BlankCell):
            return f"at {cell_name(*rule.clue.cells[0])}, {comment}"
        return f"for {title.text}, {comment}" if comment and not title.is_quotation else comment

    def _source(self, rule: Rule, truth: Term | None) -> str:
        """What a drawn clue says, by the source of its rule if the user wrote that; or ""."""
        title, place = self.naming.title(rule), rule.requirement_of(truth).place
        if title.is_quotation or not _is_drawn(rule) or place.is_in_library():
            return ""
        return f"{title.text} means '{brief(place.statement_text(self.model.source))}'"

    def _is_of_subject(self, amount: Term, rule: Rule, requirement: Requirement) -> bool:
        """Whether an amount takes just the cells of the group that the rule is named after."""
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
        """The reason of last resort: what the rule says, and the settled cells that it needs."""
        supposed = Supposition(self.ranges, self.naming.names)
        own = [t for t in rule.truths if any(v.index == variable for v in variables_of(t))]
        truth = next((each for each in own if not supposed.bounds(each)[0]), None)
        cited = needed if len(needed) <= _MOST_CITED else []
        claim = self._prose(rule, truth) or self._source(rule, truth)
        if not claim:
            return f"{self.naming.rule(rule)} allows no other{self._as_placed(cited, 'as')}"
        if cited and self.structure.is_of_marks:
            return claim + self._as_placed(cited)
        others = [v for v in rule.scope if v != variable and self.masks[v].bit_count() > 1]
        rest = self.naming.cells(others) if 0 < len(others) <= _MOST_CITED else "the rest"
        return f"{claim}, and no way to fill {rest} goes with that"

    def _by_group(self, rule: Rule, variable: int, lost: int) -> str:
        name, left = self.naming.rule(rule), self.masks[variable] & ~lost
        fixed = [c for c in rule.scope if self.masks[c].bit_count() == 1 and self.masks[c] & lost]
        if sum({self.masks[cell] for cell in fixed}) == lost:
            verb = "has" if len(fixed) == 1 else "have"
            return f"{self.naming.cells(fixed)} {verb} that, in {name}"
        rivals = [cell for cell in rule.scope if cell != variable and self.masks[cell] & left]
        if left.bit_count() == 1 and not rivals:
            return f"there is no other place for {self.naming.values(variable, left)} in {name}"
        return f"otherwise {name} cannot be filled without a repeat"

    def _by_order(self, rule: Rule) -> str:
        """The reason of a rule that is a chain such as a < b < c, or ""."""
        names: list[str] = []
        for truth in rule.truths:
            sides = [each.index for each in truth.operands if isinstance(each, Variable)]
            if not isinstance(truth, Compare) or "<" not in truth.relation or len(sides) < 2:
                return ""
            low, high = (self.naming.names[side] for side in sides)
            if names and names[-1] != low:
                return ""
            names = [*(names or [low]), "<" if truth.relation == "<" else "≤", high]
        chain = " ".join(names)
        return f"in {self.naming.rule(rule)}, {chain}, so each must leave room for the rest"

    def _by_ways(self, rule: Rule, variable: int, lost: int) -> str:
        """The sets, or the orders, that a rule's cells can take; or "" if there are many."""
        ways = self._ways(rule, self.masks)
        refused = set(self.structure.values_in(variable, lost))
        sets = sorted({tuple(sorted(way)) for way in ways})
        total = total_in(rule.truths[0])
        is_sum = total is not None and cells_added(total[0]) == set(rule.scope)
        name, show = self.naming.rule(rule), partial(self.naming.value, variable)
        written = [list(map(self.naming.value, rule.scope, way)) for way in ways[:_MOST_WAYS]]
        are_alike = written == [list(map(show, way)) for way in ways[:_MOST_WAYS]]
        is_ruled_out = not any(refused.intersection(each) for each in sets)
        if 0 < len(sets) <= _MOST_WAYS and is_ruled_out and are_alike:
            shown = ", or ".join(listed([show(value) for value in each]) for each in sets)
            if total is None or not is_sum:
                return f"{name} can hold only {shown}"
            if len(rule.scope) == 1:
                return f"it is the only cell of {name}"
            at_first = {tuple(sorted(way)) for way in self._ways(rule, self.structure.full)}
            left = "" if at_first == set(sets) else ", with what is left there,"
            return f"in {name}, {total[1]} in {spelt(len(rule.scope))} cells{left} is {shown}"
        are_few = 0 < len(ways) <= _MOST_WAYS and len(rule.scope) <= _MOST_CITED
        if are_few and refused.isdisjoint(way[rule.scope.index(variable)] for way in ways):
            shown = listed([" ".join(way) for way in written], "or")
            cells = listed([self.naming.names[v] for v in rule.scope])
            return f"in {name}, {cells} can be only {shown}"
        return ""

    def _ways(self, rule: Rule, masks: list[int]) -> list[tuple[int, ...]]:
        """Every way to fill a rule's cells from these candidates; none if too many need trying."""
        options = [self.structure.values_in(v, masks[v]) for v in rule.scope]
        if prod(map(len, options)) > _MOST_TRIED or rule.has_unlisted:
            return []
        apart = [
            [rule.scope.index(v) for v in c.scope]
            for c in rule.constraints
            if isinstance(c, Distinct) and c.is_plain and set(c.scope) <= set(rule.scope)
        ]

        def fits(way: tuple[int, ...]) -> bool:
            if any(len({way[at] for at in group}) < len(group) for group in apart):
                return False
            ranges = {v: (value, value) for v, value in zip(rule.scope, way, strict=True)}
            return all(bounds(truth, ranges)[1] for truth in rule.truths)

        return list(filter(fits, product(*options)))

    def _by_bounds(self, rule: Rule, variable: int, value: int) -> str:
        """How a sum of cells would miss its total with this value, or ""."""
        truth, here = rule.truths[0], f"with {value} in {self.naming.names[variable]}"
        is_equation = isinstance(truth, Compare) and truth.relation == "=="
        if len(rule.truths) > 1 or not is_equation or rule.has_unlisted:
            return ""
        ranges = self.ranges | {variable: (value, value)}
        total, other = sorted(truth.operands, key=lambda side: not is_sum_of_cells(side))
        if not cells_added(total):
            return ""
        cells, (least, most) = [each.index for each in variables_of(total)], bounds(other, ranges)
        low, high = bounds(total, ranges)
        if any(set(cells) <= set(group.scope) for group in self.structure.groups_of[cells[0]]):
            rest = [v for v in cells if v != variable]
            taken = {value} if variable in cells else set()
            values = {x for v in rest for x in self.structure.values_in(v, self.masks[v])}
            offered = sorted(values - taken)
            low = max(low, sum(taken) + sum(offered[: len(rest)]))
            high = min(high, sum(taken) + sum(offered[::-1][: len(rest)]))
        if low <= most and high >= least:
            return ""
        wanted = f"more than {most}" if low > most else f"less than {least}"
        amount = f"{describe_miss((low, high), most)}, {wanted}"
        names = self.naming.cells(cells)
        return f"in {self.naming.rule(rule)}, {here}, {names} would add up to {amount}"


def _is_drawn(rule: Rule) -> bool:
    """Whether a rule belongs to a clue in a picture."""
    return rule.clue is not None and not isinstance(rule.clue, Statement)


def _first_false(rule: Rule, supposed: Supposition) -> Term | None:
    return next((truth for truth in rule.truths if supposed.bounds(truth)[1] == 0), None)


def _technique(truth: Term, breach: Breach) -> str:
    if isinstance(breach.culprit, _OF_AREAS):
        return "area"
    kinds = {type(part) for part in (truth, *truth.operands)}
    return next((name for kind, name in _TECHNIQUES.items() if kind in kinds), "clue")


def _missed_total(rule: Rule, truth: Term, supposed: Supposition) -> StepReason | None:
    """The reason, if a false truth says that a sum is its clue's own number."""
    total = total_in(truth)
    if not (total and rule.clue and total[1] == rule.clue.value and isinstance(total[0], Sum)):
        return None
    actual = supposed.bounds(total[0])
    text = f"it would come to {describe_miss(actual, total[1])}"
    return StepReason("counting", text, actual[0] > total[1])


def _needed_to_break(truth: Term, variables: list[int], supposed: Supposition) -> list[int]:
    """The variables, among these, whose values it takes to make the truth false."""
    ranges = supposed.ranges
    rest = {v: own for v, own in ranges.items() if v not in variables}
    return least_subset(
        variables, lambda own: not bounds(truth, rest | {v: ranges[v] for v in own})[1]
    )
