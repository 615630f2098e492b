"""The easiest deduction that a state allows. After a success it starts from the easiest again.

Each technique finds no less in a state with fewer candidates. So the hardest that a puzzle needs
does not depend on the order of the steps, and for the grade alone many can be taken at once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.patterns import Patterns
from puzzle_dsl.explaining.pencil import EASY, EXPERT, EXTREME, HARD, MEDIUM, Deduction, Pencil
from puzzle_dsl.explaining.structure import OF_THE_RULES, Link, Rule, Structure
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
_STEPS_BETWEEN_POLLS = 16

Technique = Callable[[Pencil], Deduction | None]


class Finder:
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
        rounds = _ROUNDS_AMONG_MARKS if structure.is_of_marks else _ROUNDS_AMONG_NUMBERS
        self._techniques: list[tuple[int, Technique]] = [
            (EASY, self._all_at_once),
            (EASY, Pencil.naked_single),
            (EASY, Pencil.hidden_single),
            *([(EASY, self._own_marks), (EASY, self._link)] if structure.is_of_marks else []),
            (EASY, partial(self._one_rule, level=EASY)),
            (EASY, self._link),
            (MEDIUM, self._two_counts),
            (MEDIUM, patterns.intersection),
            (MEDIUM, partial(self._one_rule, level=MEDIUM)),
            (MEDIUM, partial(patterns.naked_set, size=2)),
            (HARD, partial(patterns.hidden_set, size=2)),
            *[
                (HARD, partial(technique, size=size))
                for size in (3, 4)
                for technique in (patterns.naked_set, patterns.hidden_set)
            ],
            (HARD, partial(patterns.fish, size=2)),
            *([] if structure.is_of_marks else [(HARD, self._every_filling)]),
            (EXPERT, partial(patterns.fish, size=3)),
            *([(MEDIUM, self._failure_at_once)] if structure.is_of_marks else []),
            (MEDIUM, self._joint_rules),
            *[
                (own, partial(self._supposition, level=own, most=most))
                for own, most in rounds.items()
            ],
        ]
        self._techniques.sort(key=lambda each: each[0])

    @cached_property
    def counts(self) -> Counts:
        return Counts(self.structure)

    @cached_property
    def supposer(self) -> Supposer:
        return Supposer(self.structure, self.deadline)

    def start(self, active: list[int]) -> Pencil:
        """The pencil marks that the givens among these clues leave."""
        pencil = Pencil(self.structure, {OF_THE_RULES, *active})
        clues = self.structure.model.all_clues()
        for clue in (clues[index] for index in active):
            if isinstance(clue, Given) and self.structure.full[clue.variable]:
                pencil.place(clue.variable, self.structure.bit_of(clue.variable, clue.value))
        return pencil

    def deductions(self, pencil: Pencil, hardest: int = EXTREME) -> Iterator[Deduction]:
        """Yields them in turn, for a solvable puzzle. Apply each before asking for the next."""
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
        return level, [
            variable for variable, is_placed in enumerate(pencil.is_placed) if not is_placed
        ]

    def level_needed(self, active: list[int], hardest: int) -> int | None:
        """None if the techniques up to the hardest do not finish the puzzle."""
        level, left_open = self.progress(active, hardest)
        return None if left_open else level

    def _all_at_once(self, pencil: Pencil) -> Deduction | None:
        if not (self._is_hurried and self._is_two_valued):
            return None
        return _leaving(Deduction("clue", EASY, []), self.supposer.fixpoint(pencil), pencil, True)

    def _link(self, pencil: Pencil) -> Deduction | None:
        found = pencil.link()
        if found is None or found.link is None:
            return None
        return self._with_like_links(found.link, pencil) or self.with_placements(found, pencil)

    def _own_marks(self, pencil: Pencil) -> Deduction | None:
        """What clues say of their own cells, such as that a numbered cell is white."""
        for link in pencil.links:
            if link.source == link.target and pencil.masks[link.target] & ~sum(link.allowed):
                return self._with_like_links(link, pencil)
        return None

    def _with_like_links(self, first: Link, pencil: Pencil) -> Deduction | None:
        """Joins into one step the links of one clue or, in a shading puzzle, of one rule."""
        is_own, masks = first.source == first.target, pencil.masks
        of_marks = self.structure.is_of_marks
        left: dict[int, int] = {}
        found = Deduction("clue", EASY, [first.rule])
        if is_own or of_marks:
            for link in pencil.links:
                is_alike = link.place is first.place if of_marks else link.rule is first.rule
                if is_alike and link.source == (link.target if is_own else first.source):
                    own = link.allowed_by(masks[link.source])
                    if masks[link.target] & ~own:
                        left[link.target] = left.get(link.target, -1) & own & masks[link.target]
                        found.rules.extend([] if link.rule in found.rules else [link.rule])
        found.link = first
        return _leaving(found, left, pencil, self._is_hurried)

    def _two_counts(self, pencil: Pencil) -> Deduction | None:
        found = self.counts.compared(pencil)
        return found and self.with_placements(found, pencil)

    def _one_rule(self, pencil: Pencil, level: int) -> Deduction | None:
        """Easy uses only placed numbers, and medium also pencil marks."""
        masks, state = pencil.masks, pencil.masks
        if not self.structure.wide or (self._is_two_valued and (self._is_hurried or level > EASY)):
            return None
        if level == EASY:
            rows = zip(masks, self.structure.full, pencil.is_placed, strict=True)
            state = [mask if is_placed else full for mask, full, is_placed in rows]
        reasoner, left = self.supposer.reasoner, dict[int, int]()
        reasoner.stand_at(state)
        for rule in self.structure.wide:
            if rule.owner in pencil.active and not (level == EASY and rule.name):
                for each in reasoner.implied([rule.index]):
                    if masks[each.variable] & ~each.left:
                        left[each.variable] = left.get(each.variable, -1) & each.left
                if left and not self._is_hurried:
                    found = Deduction("total" if rule.name else "clue", level, [rule])
                    return _leaving(found, dict(sorted(left.items())), pencil, False)
        return _leaving(Deduction("clue", level, []), left, pencil, True)

    def _every_filling(self, pencil: Pencil) -> Deduction | None:
        for rule in self.structure.wide:
            if len(rule.scope) <= _MOST_CELLS_TRIED and rule.owner in pencil.active:
                left = dict(zip(rule.scope, self.supported(rule, pencil.masks), strict=True))
                found = Deduction("total" if rule.name else "clue", HARD, [rule])
                if _leaving(found, left, pencil, self._is_hurried):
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
        """In a cell with two values, removing one places the other."""
        if all(self.structure.full[cell].bit_count() == 2 for cell, _ in found.removed):
            found.placed = [(cell, pencil.masks[cell] & ~lost) for cell, lost in found.removed]
            found.removed = []
        return found

    def _failure_at_once(self, pencil: Pencil) -> Deduction | None:
        """It is the simplest to tell. In a hurry, the look ahead finds it too."""
        return None if self._is_hurried else self._supposition(pencil, MEDIUM, 0)

    def _joint_rules(self, pencil: Pencil) -> Deduction | None:
        left = self.supposer.by_joints(pencil)
        if self._is_hurried or not left:
            return _leaving(Deduction("clues together", MEDIUM, []), left, pencil, True)
        rules, left = self.supposer.simplest_by_joints(pencil, left)
        found = Deduction("clues together", MEDIUM, [self.structure.rules[at] for at in rules])
        return _leaving(found, left, pencil, False)

    def _supposition(self, pencil: Pencil, level: int, most: int) -> Deduction | None:
        name, masks = _SUPPOSITIONS.get(level, "look ahead"), pencil.masks
        if self._is_hurried:
            left = self.supposer.without_failures(pencil, most, level >= EXPERT)
            return _leaving(Deduction(name, level, []), left, pencil, True)
        chain = self.supposer.shortest_failure(pencil, most, level >= EXPERT)
        if not chain and level == EXTREME:
            chain = self.supposer.failure_of_all(pencil)
        if not chain:
            return None
        used = dict.fromkeys(self.structure.rules[rule] for each in chain for rule in each.rules)
        found = Deduction(name, level, list(used))
        found.chain = chain
        found.removed = [(chain[0].variable, chain[0].left & masks[chain[0].variable])]
        return self.with_placements(found, pencil)


def _leaving(
    found: Deduction, left: dict[int, int], pencil: Pencil, is_whole: bool
) -> Deduction | None:
    """If a cell is left one value, placing it comes first: the removals wait, unless `is_whole`."""
    masks = pencil.masks
    narrowed = {cell: own & masks[cell] for cell, own in left.items() if masks[cell] & ~own}
    found.placed = [(cell, own) for cell, own in narrowed.items() if own.bit_count() == 1]
    if is_whole or not found.placed:
        found.removed = [(cell, masks[cell] & ~own) for cell, own in narrowed.items()]
    return found if narrowed else None
