"""A model as a solver sees it: groups without repeats, arcs between two cells, and wider rules."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.numbers.paged import PAGE_VALUES, PagedNumber
from puzzle_dsl.engine.numbers.small import BitLayout, SmallNumber
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.model.clues import Clue, HoleClue, RegionClue, Requirement, Statement
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.everywhere import evaluate_everywhere
from puzzle_dsl.model.globals.distinct import AllDiffer, Distinct
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.globals.visible import Visible
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import All, Compare, Term, Variable, variables_of

OF_THE_RULES: Final = -1
_MOST_CANDIDATES: Final = 400
_RULES_BETWEEN_POLLS: Final = 16
_MOST_PAIRS: Final = 4096  # of values, in an arc


@final
class Rule:
    """A clue, a requirement of the rules, or one group. `owner` is an index in `all_clues`."""

    def __init__(self, index: int, owner: int, clue: Clue | None, requirement: Requirement) -> None:
        self.index: Final = index
        self.owner: Final = owner
        self.clue: Final = clue
        self.requirement: Final = requirement  # the first
        self.truths: list[Term] = []
        self.scope: list[int] = []  # its variables that have a mask
        self.constraints: list[Constraint] = []
        self.has_unlisted = False  # whether it has variables that are hidden or too wide
        self.is_group = False
        self.values = 0  # of a group that holds each of them
        self.derivation = ""  # of a total that no clue states: how it follows, as a sentence

    def requirement_of(self, truth: Term | None) -> Requirement:
        """The requirement that states the truth, or else the rule's first."""
        own = self.clue.requirements if self.clue else []
        return next((each for each in own if truth in conjuncts(each.truth)), self.requirement)


@final
class CellArc:
    """What the candidates of `source` allow in `target`. In a truth on one cell, they are one."""

    def __init__(self, rule: Rule, truth: Term, source: int, target: int) -> None:
        self.rule: Final = rule
        self.truth: Final = truth
        self.source: Final = source
        self.target: Final = target
        self.allowed: Final[dict[int, int]] = {}  # by the source's bit
        self.is_unary: Final = source == target
        self.place: Final = rule.requirement_of(truth).place

    def allowed_by(self, values: int) -> int:
        allowed = 0
        while values:
            allowed |= self.allowed.get(values & -values, 0)
            values &= values - 1
        return allowed


@final
class CellCount:
    """A truth that from `least` to `most` of some variables take a value that counts."""

    def __init__(self, rule: Rule, counted: dict[int, int], least: int, most: int) -> None:
        self.rule: Final = rule
        self.counted: Final = counted  # by variable: the mask of the values that count
        self.least: Final = least
        self.most: Final = most

    def tally(self, masks: list[int]) -> tuple[int, list[int]]:
        """The number of variables that count already, and the variables that still may."""
        rows = self.counted.items()
        sure = [v for v, own in rows if masks[v] & ~own == 0]
        return len(sure), [v for v, own in rows if masks[v] & own and masks[v] & ~own]


@final
class Structure:
    """A model's rules, sorted by how a person uses them, and the masks of its variables."""

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.model: Final = model
        self.pages: Final[list[list[BitLayout]]] = []  # by variable; none if it is too wide
        self.full: Final[list[int]] = []  # by variable: the mask of its domain, or 0
        self._lay_out()
        self.rules: Final[list[Rule]] = []
        self.groups: Final[list[Rule]] = []
        self.groups_of: Final[list[list[Rule]]] = [[] for _ in self.full]
        self.arcs: Final[list[CellArc]] = []
        self.wide: Final[list[Rule]] = []
        definitions = model.rules.definitions + model.definitions
        self._views: Final = {d.scope[-1]: d for d in definitions if isinstance(d, Visible)}
        self._seen: Final[set[tuple[int, frozenset[int]]]] = set()
        for requirement in model.rules.requirements:
            self._poll(deadline)
            self._add(OF_THE_RULES, None, [requirement])
        for index, clue in enumerate(model.all_clues()):
            if isinstance(clue, Clue) and clue.requirements:
                self._poll(deadline)
                self._add(index, clue, clue.requirements)
        # True of shading and lines, where looking ahead is the usual way on.
        self.is_of_marks: Final = (
            not self.groups
            or model.rules.has_edges()
            or all(mask.bit_count() == 2 for mask in self.full)
            or any(isinstance(truth, GraphTruth) for rule in self.rules for truth in rule.truths)
        )

    def _poll(self, deadline: Deadline) -> None:
        if len(self.rules) % _RULES_BETWEEN_POLLS == 0:
            deadline.check()

    def _lay_out(self) -> None:
        """Give each value the bit that the engine does, so that it can take the masks unchanged."""
        encoding = Encoding()
        for domain in self.model.domains[: len(self.model.rules.names)]:
            encoding.add_variable(domain)
            number = encoding.numbers[-1]
            if isinstance(number, SmallNumber):
                self.pages.append([number.layout])
                self.full.append(int(encoding.store.domain[number.words[0]]))
            elif isinstance(number, PagedNumber) and domain.size <= _MOST_CANDIDATES:
                self.pages.append([page.layout for page in number.pages])
                self.full.append((1 << domain.size) - 1)
            else:
                self.pages.append([])
                self.full.append(0)

    def has_mask(self, variable: int) -> bool:
        """Whether the variable has pencil marks: it is visible, and has few enough values."""
        return variable < len(self.full) and self.full[variable] != 0

    def bit_of(self, variable: int, value: int) -> int:
        mask = 0
        for at, page in enumerate(self.pages[variable]):
            mask |= int(page.bit_of(value)) << at * PAGE_VALUES
        return mask

    def values_in(self, variable: int, mask: int) -> list[int]:
        pages, bits = self.pages[variable], (1 << PAGE_VALUES) - 1
        if len(pages) == 1:
            return pages[0].values_in(mask)
        return [
            value
            for at, page in enumerate(pages)
            for value in page.values_in(mask >> at * PAGE_VALUES & bits)
        ]

    def new_rule(self, owner: int, clue: Clue | None, requirement: Requirement) -> Rule:
        self.rules.append(Rule(len(self.rules), owner, clue, requirement))
        return self.rules[-1]

    def _add(self, owner: int, clue: Clue | None, requirements: list[Requirement]) -> None:
        others: list[tuple[Requirement, Term]] = []
        for requirement in requirements:
            for truth in conjuncts(requirement.truth):
                members = self._members(truth)
                if not members:
                    others.append((requirement, truth))
                elif (owner, frozenset(members)) not in self._seen:
                    self._seen.add((owner, frozenset(members)))
                    self._add_group(self.new_rule(owner, clue, requirement), members)
        if not others:
            return
        rule = self.new_rule(owner, clue, others[0][0])
        rule.truths = [truth for _, truth in others]
        rule.constraints = [each for required in requirements for each in required.constraints]
        variables = variables_of(All([requirement.truth for requirement in requirements]))
        rule.scope = [variable.index for variable in variables if self.has_mask(variable.index)]
        rule.has_unlisted = len(variables) > len(rule.scope)
        self._add_arcs(rule)
        is_wide = len(variables) > 2 or rule.has_unlisted or not _has_few_pairs(variables)
        if is_wide or isinstance(clue, (RegionClue, HoleClue)):
            self.wide.append(rule)

    def _members(self, truth: Term) -> list[int]:
        """The variables, if the truth only says that they differ."""
        is_unequal = isinstance(truth, Compare) and truth.relation == "!="
        if not is_unequal and not isinstance(truth, AllDiffer):
            return []
        members = [each.index for each in truth.operands if isinstance(each, Variable)]
        if not members or len(set(members)) < len(truth.operands) or max(members) >= len(self.full):
            return []
        pages = self.pages[members[0]]
        return members if pages and all(self.pages[m] == pages for m in members) else []

    def _add_group(self, group: Rule, members: list[int]) -> None:
        group.is_group, group.scope, group.constraints = True, members, [Distinct(members)]
        values = 0
        for member in members:
            values |= self.full[member]
            self.groups_of[member].append(group)
        group.values = values if values.bit_count() == len(members) else 0
        self.groups.append(group)

    def _add_arcs(self, rule: Rule) -> None:
        by_pair: dict[frozenset[int], list[Term]] = {}
        for truth in rule.truths:
            variables = variables_of(truth)
            indexes = [variable.index for variable in variables]
            if _has_few_pairs(variables) and all(self.has_mask(index) for index in indexes):
                by_pair.setdefault(frozenset(indexes), []).append(truth)
        for truths in by_pair.values():
            truth = truths[0] if len(truths) == 1 else All(truths)
            scope = variables_of(truth)
            rows, holds = evaluate_everywhere(truth, scope)
            for target in range(len(scope)):
                source = len(scope) - 1 - target
                arc = CellArc(rule, truth, scope[source].index, scope[target].index)
                for at, row in enumerate(rows):
                    if holds[at]:
                        own = self.bit_of(arc.source, row[source])
                        allowed = self.bit_of(arc.target, row[target])
                        arc.allowed[own] = arc.allowed.get(own, 0) | allowed
                self.arcs.append(arc)

    def bar_repeats(self, rule: Rule) -> None:
        """Tell the rule which of its cells differ because of a group that always holds."""
        scope = set(rule.scope)
        barred = {frozenset(g.scope) for g in self.groups if g.owner == rule.owner >= 0}
        for variable in rule.scope:
            for group in self.groups_of[variable]:
                is_lasting = group.clue is None or isinstance(group.clue, (RegionClue, Statement))
                shared = frozenset(scope.intersection(group.scope))
                if is_lasting and len(shared) > 1 and not any(shared <= other for other in barred):
                    barred.add(shared)
                    rule.constraints.append(Distinct(sorted(shared)))
        # `visible` is defined outside its clue, so it does not know that its cells differ.
        counts = {variable for constraint in rule.constraints for variable in constraint.scope}
        rule.constraints.extend([self._views[v] for v in sorted(counts) if v in self._views])


def _has_few_pairs(variables: list[Variable]) -> bool:
    if len(variables) == 2:
        return variables[0].domain.size * variables[1].domain.size <= _MOST_PAIRS
    return len(variables) == 1
