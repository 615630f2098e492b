"""The easiest deduction that a state allows. After a success it starts from the easiest again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from puzzle_dsl.analysis.steps.patterns import Patterns
from puzzle_dsl.analysis.steps.pencil import EASY, EXPERT, EXTREME, HARD, MEDIUM, Deduction, Pencil
from puzzle_dsl.analysis.steps.structure import OF_THE_RULES, Rule, Structure
from puzzle_dsl.analysis.steps.totals import add_totals
from puzzle_dsl.backends.native.reasoner import NO_RULE, NO_VARIABLE, Consequence, Reasoner
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.model import Model

LONGEST_SHORT_CHAIN = 4  # about one minimal Sudoku in twenty needs more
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
        self._narrowed: dict[object, list[int]] = {}
        self._techniques: list[tuple[int, Technique]] = [
            (EASY, Pencil.naked_single),
            (EASY, Pencil.hidden_single),
            (EASY, self._link),
            (EASY, partial(self._one_rule, level=EASY)),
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
        """Until none is left. Each must be applied before the next, and a solution must exist."""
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
        """A clue that speaks of single cells does so for all of them in one step."""
        found = pencil.link()
        if found is None or found.link is None:
            return None
        if found.link.source != found.link.target:
            return self._with_placements(found, pencil)
        left = {
            link.target: sum(link.allowed)
            for link in pencil.links
            if link.rule is found.link.rule and link.source == link.target
        }
        return self._leaving(found, left, pencil)

    def _one_rule(self, pencil: Pencil, level: int) -> Deduction | None:
        """Easy goes by the placed numbers, medium by the pencil marks, and hard tries them all."""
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
            left = dict(zip(rule.scope, self._narrow(rule, state, level == HARD), strict=True))
            if any(masks[cell] & ~own for cell, own in left.items()):
                found = Deduction("total" if rule.name else "clue", level, [rule])
                return self._leaving(found, left, pencil)
        return None

    def _leaving(self, found: Deduction, left: dict[int, int], pencil: Pencil) -> Deduction:
        """Where a rule leaves a cell one value, that is written before any is struck out."""
        narrowed = {cell: own for cell, own in left.items() if pencil.masks[cell] & ~own}
        found.placed = [(cell, own) for cell, own in narrowed.items() if own.bit_count() == 1]
        if not found.placed:
            found.removed = [(cell, pencil.masks[cell] & ~own) for cell, own in narrowed.items()]
        return found

    def _narrow(self, rule: Rule, state: list[int], is_exact: bool) -> list[int]:
        key = (rule.index, is_exact, *[state[cell] for cell in rule.scope])
        if key not in self._narrowed:
            if len(self._narrowed) > _MOST_REMEMBERED:
                self._narrowed.clear()
            if not is_exact and self._reasoner.engine.search.conflicts:
                self._reasoner.forget()  # or the grade would depend on what came before
            self._narrowed[key] = self._reasoner.narrow(rule.index, rule.scope, state, is_exact)
        return self._narrowed[key]

    def _with_placements(self, found: Deduction, pencil: Pencil) -> Deduction:
        """Of two values, to strike out one is to write the other."""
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
        if chain[-1].variable != NO_VARIABLE and pencil.is_placed[chain[-1].variable]:
            chain[-1] = Consequence(NO_VARIABLE, 0, chain[-1].rule)  # it has no candidates to lose
        is_short = len(chain) - 2 <= LONGEST_SHORT_CHAIN
        used = dict.fromkeys(rules[each.rule] for each in chain if each.rule != NO_RULE)
        found = Deduction(
            "supposition" if is_short else "long supposition",
            EXPERT if is_short else EXTREME,
            list(used),
        )
        found.chain, found.removed = chain, [(chain[0].variable, chain[0].left)]
        return self._with_placements(found, pencil)

    def _worth_telling(self, chain: list[Consequence]) -> list[Consequence]:
        """Without the pencil marks that a placed number strikes out, which go without saying."""
        rules = self.structure.rules
        return [
            each
            for each in chain
            if each.left & (each.left - 1) == 0
            or each.rule == NO_RULE
            or not rules[each.rule].is_group
        ]
