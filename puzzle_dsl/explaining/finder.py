"""The easiest deduction that a state allows. After a success it starts from the easiest again.

Each technique finds no less in a state with fewer candidates. So the hardest that a puzzle needs
does not depend on the order of the steps, and for the grade alone many can be taken at once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.patterns import Patterns
from puzzle_dsl.explaining.pencil import (
    EASY,
    EXPERT,
    EXTREME,
    HARD,
    MEDIUM,
    Deduction,
    Method,
    Pencil,
)
from puzzle_dsl.explaining.structure import OF_THE_RULES, CellArc, Rule, Structure
from puzzle_dsl.explaining.suppositions import Supposer
from puzzle_dsl.explaining.totals import add_totals
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model

# The most rounds between a supposition and its failure, by level.
_ROUNDS_AMONG_NUMBERS = {EXPERT: 2, EXTREME: 10**6}
_ROUNDS_AMONG_MARKS = {MEDIUM: 1, HARD: 2, EXPERT: 4, EXTREME: 10**6}
_SUPPOSITIONS = {EXPERT: "supposition", EXTREME: "long supposition"}
_MOST_CELLS_TRIED = 16  # a wider rule is left to its propagators
_MOST_REMEMBERED = 100_000
_STEPS_BETWEEN_POLLS = 16  # `generate` counts the polls as work, so they decide its puzzles

Technique = Callable[[Pencil], Deduction | None]


class Finder:
    """The techniques for one model, in order from the easiest."""

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.deadline = deadline
        self.structure = structure = Structure(model, deadline)
        patterns = Patterns(structure)
        add_totals(structure, patterns)
        for rule in structure.wide:
            structure.bar_repeats(rule)
        self._supported: dict[object, list[int]] = {}
        self._steps = 0
        # In a hurry, a deduction is all that its technique finds, and has no reason.
        self._is_hurried = False
        self._is_two_valued = all(mask.bit_count() <= 2 for mask in structure.full)
        self._techniques = self._easiest_first(patterns)

    def _easiest_first(self, patterns: Patterns) -> list[tuple[int, Technique]]:
        of_marks = self.structure.is_of_marks
        techniques: list[tuple[int, Technique | None]] = [
            (EASY, self._all_at_once),
            (EASY, Pencil.naked_single),
            (EASY, Pencil.hidden_single),
            (EASY, self._own_marks if of_marks else None),
            (EASY, self._arc if of_marks else None),
            (EASY, partial(self._one_rule, level=EASY)),
            (EASY, None if of_marks else self._arc),
            (MEDIUM, self._two_counts),
            (MEDIUM, patterns.intersection),
            (MEDIUM, partial(self._one_rule, level=MEDIUM)),
            (MEDIUM, partial(patterns.naked_set, size=2)),
            (MEDIUM, self._failure_at_once if of_marks else None),
            (MEDIUM, self._joint_rules),
            (HARD, partial(patterns.hidden_set, size=2)),
            (HARD, partial(patterns.naked_set, size=3)),
            (HARD, partial(patterns.hidden_set, size=3)),
            (HARD, partial(patterns.naked_set, size=4)),
            (HARD, partial(patterns.hidden_set, size=4)),
            (HARD, partial(patterns.fish, size=2)),
            (HARD, None if of_marks else self._every_filling),
            (EXPERT, partial(patterns.fish, size=3)),
        ]
        for level, most in (_ROUNDS_AMONG_MARKS if of_marks else _ROUNDS_AMONG_NUMBERS).items():
            techniques.append((level, partial(self._supposition, level=level, most=most)))
        return sorted([(level, own) for level, own in techniques if own], key=lambda each: each[0])

    @cached_property
    def counts(self) -> Counts:
        return Counts(self.structure)

    @cached_property
    def supposer(self) -> Supposer:
        return Supposer(self.structure, self.deadline)

    def start(self, active: list[int], entries: Sequence[Given] = ()) -> Pencil:
        """The pencil marks that the givens among these clues, and a player's entries, leave."""
        pencil = Pencil(self.structure, {OF_THE_RULES, *active})
        clues = self.structure.model.all_clues()
        for clue in [*(clues[index] for index in active), *entries]:
            if isinstance(clue, Given) and self.structure.full[clue.variable]:
                pencil.place(clue.variable, self.structure.bit_of(clue.variable, clue.value))
        return pencil

    def deductions(self, pencil: Pencil, hardest: int = EXTREME) -> Iterator[Deduction]:
        """Yield the deductions of a solvable puzzle. Apply each before asking for the next."""
        while not all(pencil.is_placed):
            self._steps += 1
            if self._steps % _STEPS_BETWEEN_POLLS == 0:
                self.deadline.check()
            tried = (technique(pencil) for level, technique in self._techniques if level <= hardest)
            found = next(filter(None, tried), None)
            if found is None:
                return
            yield found

    def progress(self, active: list[int], hardest: int) -> tuple[int, list[int]]:
        """The hardest level used, and the variables that steps up to `hardest` leave open."""
        pencil, level = self.start(active), EASY
        self._is_hurried = True
        try:
            for deduction in self.deductions(pencil, hardest):
                pencil.apply(deduction)
                level = max(level, deduction.level)
        finally:
            self._is_hurried = False
        return level, [v for v, is_placed in enumerate(pencil.is_placed) if not is_placed]

    def level_needed(self, active: list[int], hardest: int) -> int | None:
        """The hardest level used, or None if steps up to `hardest` do not finish the puzzle."""
        level, left_open = self.progress(active, hardest)
        return None if left_open else level

    def _all_at_once(self, pencil: Pencil) -> Deduction | None:
        if not (self._is_hurried and self._is_two_valued):
            return None
        return self._in_bulk(EASY, self.supposer.fixpoint(pencil), pencil)

    def _arc(self, pencil: Pencil) -> Deduction | None:
        found = pencil.strongest_arc()
        if found is None or found.arc is None:
            return None
        return self._with_like_arcs(found.arc, pencil) or self.with_placements(found, pencil)

    def _own_marks(self, pencil: Pencil) -> Deduction | None:
        """A deduction from what clues say of their own cells: a numbered cell is white, say."""
        for arc in pencil.arcs:
            if arc.is_unary and pencil.masks[arc.target] & ~sum(arc.allowed):
                return self._with_like_arcs(arc, pencil)
        return None

    def _with_like_arcs(self, first: CellArc, pencil: Pencil) -> Deduction | None:
        """One deduction from the like arcs of one clue or, in a shading puzzle, of one rule."""
        masks, of_marks = pencil.masks, self.structure.is_of_marks
        if not (first.is_unary or of_marks):
            return None
        left: dict[int, int] = {}
        found = Deduction(Method.CLUE, EASY, [first.rule])
        for arc in pencil.arcs:
            is_alike = arc.place is first.place if of_marks else arc.rule is first.rule
            if is_alike and arc.source == (arc.target if first.is_unary else first.source):
                own = arc.allowed_by(masks[arc.source])
                if masks[arc.target] & ~own:
                    left[arc.target] = left.get(arc.target, -1) & own
                    if arc.rule not in found.rules:
                        found.rules.append(arc.rule)
        found.arc = first
        return self._leaving(found, left, pencil)

    def _two_counts(self, pencil: Pencil) -> Deduction | None:
        found = self.counts.compared(pencil)
        return found and self.with_placements(found, pencil)

    def _one_rule(self, pencil: Pencil, level: int) -> Deduction | None:
        """A deduction from one wide rule. At EASY it uses placed values, but no pencil marks."""
        masks, state = pencil.masks, pencil.masks
        if not self.structure.wide or (self._is_two_valued and (self._is_hurried or level > EASY)):
            return None
        if level == EASY:
            rows = zip(masks, self.structure.full, pencil.is_placed, strict=True)
            state = [mask if is_placed else full for mask, full, is_placed in rows]
        reasoner, left = self.supposer.reasoner, dict[int, int]()
        reasoner.stand_at(state)
        for rule in self.structure.wide:
            if rule.owner in pencil.active and not (level == EASY and rule.derivation):
                for each in reasoner.implied([rule.index]):
                    if masks[each.variable] & ~each.left:
                        left[each.variable] = left.get(each.variable, -1) & each.left
                if left and not self._is_hurried:
                    return self._leaving(_by_rule(rule, level), dict(sorted(left.items())), pencil)
        return self._in_bulk(level, left, pencil)

    def _every_filling(self, pencil: Pencil) -> Deduction | None:
        for rule in self.structure.wide:
            if len(rule.scope) <= _MOST_CELLS_TRIED and rule.owner in pencil.active:
                left = dict(zip(rule.scope, self.supported(rule, pencil.masks), strict=True))
                if found := self._leaving(_by_rule(rule, HARD), left, pencil):
                    return found
        return None

    def supported(self, rule: Rule, state: list[int]) -> list[int]:
        key = (rule.index, *[state[cell] for cell in rule.scope])
        if key not in self._supported:
            if len(self._supported) > _MOST_REMEMBERED:
                self._supported.clear()
            self._supported[key] = self.supposer.reasoner.supported(rule.index, rule.scope, state)
        return self._supported[key]

    def with_placements(self, found: Deduction, pencil: Pencil) -> Deduction:
        """The deduction, with placements for its removals if their cells have only two values."""
        if all(self.structure.full[cell].bit_count() == 2 for cell, _ in found.removed):
            found.placed = [(cell, pencil.masks[cell] & ~lost) for cell, lost in found.removed]
            found.removed = []
        return found

    def _failure_at_once(self, pencil: Pencil) -> Deduction | None:
        """A supposition that fails at once. It is simplest to tell; a look ahead finds it too."""
        return None if self._is_hurried else self._supposition(pencil, MEDIUM, 0)

    def _joint_rules(self, pencil: Pencil) -> Deduction | None:
        left = self.supposer.by_joints(pencil)
        if self._is_hurried or not left:
            return self._in_bulk(MEDIUM, left, pencil)
        rules, left = self.supposer.simplest_by_joints(pencil, left)
        used = [self.structure.rules[at] for at in rules]
        return self._leaving(Deduction(Method.CLUES_TOGETHER, MEDIUM, used), left, pencil)

    def _supposition(self, pencil: Pencil, level: int, most: int) -> Deduction | None:
        if self._is_hurried:
            left = self.supposer.without_failures(pencil, most, level >= EXPERT)
            return self._in_bulk(level, left, pencil)
        chain = self.supposer.shortest_failure(pencil, most, level >= EXPERT)
        if not chain and level == EXTREME:
            chain = self.supposer.failure_of_all(pencil)
        if not chain:
            return None
        used = dict.fromkeys(self.structure.rules[rule] for each in chain for rule in each.rules)
        name = _SUPPOSITIONS.get(level, "look ahead")
        found = Deduction(Method.SUPPOSITION, level, list(used), name)
        found.chain = chain
        found.removed = [(chain[0].variable, chain[0].left & pencil.masks[chain[0].variable])]
        return self.with_placements(found, pencil)

    def _in_bulk(self, level: int, left: dict[int, int], pencil: Pencil) -> Deduction | None:
        """A hurried deduction, which leaves only these candidates and cites no rule."""
        return self._leaving(Deduction(Method.CLUE, level, []), left, pencil)

    def _leaving(self, found: Deduction, left: dict[int, int], pencil: Pencil) -> Deduction | None:
        """The deduction, made to leave only these candidates; or None if none would go.

        If a cell is left one value, placing it comes first: the removals wait, unless in a hurry.
        """
        masks = pencil.masks
        narrowed = {cell: own & masks[cell] for cell, own in left.items() if masks[cell] & ~own}
        found.placed = [(cell, own) for cell, own in narrowed.items() if own.bit_count() == 1]
        if self._is_hurried or not found.placed:
            found.removed = [(cell, masks[cell] & ~own) for cell, own in narrowed.items()]
        return found if narrowed else None


def _by_rule(rule: Rule, level: int) -> Deduction:
    return Deduction(Method.TOTAL if rule.derivation else Method.CLUE, level, [rule])
