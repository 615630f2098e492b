"""The easiest deduction that a state allows. After a success it starts from the easiest again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.reasoner import NO_RULE, NO_VARIABLE, Consequence, Reasoner
from puzzle_dsl.explaining.counts import Counts
from puzzle_dsl.explaining.patterns import Patterns
from puzzle_dsl.explaining.pencil import EASY, EXPERT, EXTREME, HARD, MEDIUM, Deduction, Pencil
from puzzle_dsl.explaining.structure import OF_THE_RULES, Link, Rule, Structure
from puzzle_dsl.explaining.totals import add_totals
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model

# The most links of a supposition, by level.
_LONGEST_CHAIN = {EXPERT: 4}  # about one minimal Sudoku in twenty needs more
_LONGEST_AMONG_MARKS = {MEDIUM: 2, HARD: 4, EXPERT: 8}
_MOST_CELLS_TRIED = 16  # a wider rule is left to its propagators
_MOST_REMEMBERED = 100_000

Technique = Callable[[Pencil], Deduction | None]


class Finder:
    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.deadline = deadline
        self.structure = structure = Structure(model, deadline)
        patterns = Patterns(structure)
        add_totals(structure, patterns)
        for rule in structure.wide:
            structure.bar_repeats(rule)
        self.counts = Counts(structure)
        self._narrowed: dict[object, list[int]] = {}
        self._techniques: list[tuple[int, Technique]] = [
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
            (HARD, partial(self._one_rule, level=HARD)),
            (EXPERT, partial(patterns.fish, size=3)),
            (EXPERT, self._supposition),
        ]
        self._looks_ahead = structure.is_of_marks or model.rules.has_walls
        if self._looks_ahead:  # it is the usual way on, and is graded by its length
            self._techniques[-4:] = [(MEDIUM, self._supposition)]
            self._techniques.sort(key=lambda each: each[0])

    @cached_property
    def _reasoner(self) -> Reasoner:
        rules = [rule.constraints for rule in self.structure.rules]
        return Reasoner(self.structure.model, rules, self.deadline)

    def start(self, active: list[int]) -> Pencil:
        """The pencil marks that the givens among these clues leave."""
        pencil, clues = (
            Pencil(self.structure, {OF_THE_RULES, *active}),
            self.structure.model.all_clues(),
        )
        for clue in (clues[index] for index in active):
            if isinstance(clue, Given) and self.structure.full[clue.variable]:
                pencil.place(clue.variable, self.structure.bit_of(clue.variable, clue.value))
        return pencil

    def deductions(self, pencil: Pencil, hardest: int = EXTREME) -> Iterator[Deduction]:
        """Yields them in turn, for a solvable puzzle. Apply each before asking for the next."""
        while not all(pencil.is_placed):
            self.deadline.check()
            tried = (technique(pencil) for level, technique in self._techniques if level <= hardest)
            found = next(filter(None, tried), None)
            if found is None or found.level > hardest:
                return
            yield found

    def level_needed(self, active: list[int], hardest: int) -> int | None:
        """None if the techniques up to the hardest do not finish the puzzle."""
        pencil, level = self.start(active), EASY
        for deduction in self.deductions(pencil, hardest):
            pencil.apply(deduction)
            level = max(level, deduction.level)
        return level if all(pencil.is_placed) else None

    def _link(self, pencil: Pencil) -> Deduction | None:
        found = pencil.link()
        if found is None or found.link is None:
            return None
        return self._with_like_links(found.link, pencil) or self._with_placements(found, pencil)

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
        return self._leaving(found, left, pencil) if left else None

    def _two_counts(self, pencil: Pencil) -> Deduction | None:
        found = self.counts.compared(pencil)
        return found and self._with_placements(found, pencil)

    def _one_rule(self, pencil: Pencil, level: int) -> Deduction | None:
        """Easy uses only placed numbers, medium also pencil marks, and hard tries every filling."""
        masks, state = pencil.masks, pencil.masks
        if level == EASY and self.structure.wide:
            rows = zip(masks, self.structure.full, pencil.is_placed, strict=True)
            state = [mask if is_placed else full for mask, full, is_placed in rows]
        for rule in self.structure.wide:
            is_too_hard = (level == EASY and rule.name) or (
                level == HARD and len(rule.scope) > _MOST_CELLS_TRIED
            )
            if is_too_hard or rule.owner not in pencil.active:
                continue
            left = dict(zip(rule.scope, self.narrow(rule, state, level == HARD), strict=True))
            if any(masks[cell] & ~own for cell, own in left.items()):
                found = Deduction("total" if rule.name else "clue", level, [rule])
                return self._leaving(found, left, pencil)
        return None

    def _leaving(self, found: Deduction, left: dict[int, int], pencil: Pencil) -> Deduction:
        """If a rule leaves a cell one value, placing it comes before any removal."""
        narrowed = {cell: own for cell, own in left.items() if pencil.masks[cell] & ~own}
        found.placed = [(cell, own) for cell, own in narrowed.items() if own.bit_count() == 1]
        if not found.placed:
            found.removed = [(cell, pencil.masks[cell] & ~own) for cell, own in narrowed.items()]
        return found

    def narrow(self, rule: Rule, state: list[int], is_exact: bool) -> list[int]:
        key = (rule.index, is_exact, *[state[cell] for cell in rule.scope])
        if key not in self._narrowed:
            if len(self._narrowed) > _MOST_REMEMBERED:
                self._narrowed.clear()
            if not is_exact and self._reasoner.engine.search.conflicts:
                self._reasoner.forget()  # or the grade would depend on what came before
            self._narrowed[key] = self._reasoner.narrow(rule.index, rule.scope, state, is_exact)
        return self._narrowed[key]

    def _with_placements(self, found: Deduction, pencil: Pencil) -> Deduction:
        """In a cell with two values, removing one places the other."""
        if all(self.structure.full[cell].bit_count() == 2 for cell, _ in found.removed):
            found.placed = [(cell, pencil.masks[cell] & ~lost) for cell, lost in found.removed]
            found.removed = []
        return found

    def _supposition(self, pencil: Pencil) -> Deduction | None:
        rules = self.structure.rules
        in_force = {rule.index for rule in rules if rule.owner in pencil.active}
        chains = [
            self._worth_telling(each) for each in self._reasoner.failures(pencil.masks, in_force)
        ]
        if not chains:
            return None
        # Among the shortest, one that leaves its cell the fewest candidates.
        chain = min(chains, key=lambda c: (len(c), pencil.masks[c[0].variable].bit_count()))
        cited = _cited(chain) + chain[-1].unseen
        if chain[-1].variable != NO_VARIABLE and pencil.is_placed[chain[-1].variable]:
            chain[-1] = Consequence(NO_VARIABLE, 0, chain[-1].rule)  # it has no candidates to lose
        longest = _LONGEST_AMONG_MARKS if self._looks_ahead else _LONGEST_CHAIN
        level = next((own for own, most in longest.items() if len(chain) - 2 <= most), EXTREME)
        used = dict.fromkeys(rules[rule] for rule in cited if rule != NO_RULE)
        name = {EXPERT: "supposition", EXTREME: "long supposition"}.get(level, "look ahead")
        found = Deduction(name, level, list(used))
        alike = [
            other[0].left
            for other in (chains if len(chain) == 2 else [chain])
            if other[0].variable == chain[0].variable and _cited(other) == _cited(chain)
        ]
        found.chain, found.removed = chain, [(chain[0].variable, sum(alike))]
        return self._with_placements(found, pencil)

    def _worth_telling(self, chain: list[Consequence]) -> list[Consequence]:
        """Leaves out the obvious removals: those of a placed number from its groups."""
        rules = self.structure.rules
        return [
            each
            for each in chain
            if each.left & (each.left - 1) == 0
            or each.rule == NO_RULE
            or not rules[each.rule].is_group
        ]


def _cited(chain: list[Consequence]) -> list[int]:
    return [each.rule for each in chain]
