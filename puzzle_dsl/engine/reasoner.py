"""What one rule at a time rules out, and in how many rounds of that a supposition fails.

Every rule has a selector. A state has a mask of candidates for each declared variable, which is 0
if the variable is too wide for one. In a round, every rule works from the same state. So the number
of rounds does not depend on the order of the rules, of the cells or of the values.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.store import DECISION, ELSEWHERE, IS_0, IS_1
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.numbers.paged import PAGE_VALUES
from puzzle_dsl.engine.posting.context import RULE_BY_RULE
from puzzle_dsl.engine.posting.encoding import WordLiteral
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.model import Model

NO_VARIABLE: Final = -1
_PAGE: Final = (1 << PAGE_VALUES) - 1


@final
class Premise:
    """Rules that are used as one, and the variables that they read. Most have one rule."""

    def __init__(self, rules: list[int], scope: list[int]) -> None:
        self.rules: Final = rules
        self.scope: Final = scope


@final
class Consequence:
    """The candidates that some rules leave to a variable. With NO_VARIABLE, the rules fail."""

    def __init__(self, variable: int, left: int, rules: list[int]) -> None:
        self.variable: Final = variable
        self.left: Final = left
        self.rules: Final = rules


@final
class Reasoner:
    def __init__(
        self, model: Model, rules: list[list[Constraint]], full: list[int], deadline: Deadline
    ) -> None:
        definitions = model.rules.definitions + model.definitions
        self.engine: Final = Engine(
            model.domains, definitions, len(full), deadline, RULE_BY_RULE, rules
        )
        self.deadline: Final = deadline
        self.store: Final = self.engine.store
        self.network: Final = self.engine.network
        self.network.may_rest = False
        self.words: Final = [number.words for number in self.engine.numbers[: len(full)]]
        self.variable_of: Final = filled(len(self.store.domain), NO_VARIABLE)
        for variable, mask in enumerate(full):
            if mask:
                for word in self.words[variable]:
                    self.variable_of[word] = variable
        self.engine.start([], 0, deadline)

    def _literals(self, variable: int, mask: int) -> list[WordLiteral]:
        words = self.words[variable]
        if len(words) == 1:
            return [(words[0], mask)]
        return [
            (word, (mask >> page * PAGE_VALUES) & _PAGE | int(ELSEWHERE))
            for page, word in enumerate(words)
        ]

    def mask_of(self, variable: int) -> int:
        words, domain = self.words[variable], self.store.domain
        if len(words) == 1:
            return int(domain[words[0]])
        mask = 0
        for page, word in enumerate(words):
            mask |= (int(domain[word]) & _PAGE) << page * PAGE_VALUES
        return mask

    def _assume(self, state: list[int], more: list[WordLiteral]) -> bool:
        literals = [
            each for v, mask in enumerate(state) if mask for each in self._literals(v, mask)
        ]
        self.engine.search.assume(literals + more, False)
        return not self.engine.search.is_exhausted and self.network.propagate()

    def stand_at(self, state: list[int]) -> None:
        """Move to the state, with no rule in force. The questions below are asked of it."""
        if self.engine.search.conflicts:  # a step that used a learnt clause could not name its rule
            self.engine.start([], 0, self.deadline)
        self._assume(state, [])

    def _enter(self, rules: list[int]) -> bool:
        """Put the rules in force at a new level, which the caller leaves. False on failure."""
        self.network.count_work(2)
        self.store.open_level()
        for rule in rules:
            if not self.store.restrict(self.engine.selectors[rule], IS_1, DECISION):
                return False
        return self.network.propagate()

    def _impose(self, found: list[Consequence]) -> bool:
        for each in found:
            for word, mask in self._literals(each.variable, each.left):
                if not self.store.restrict(word, mask, DECISION):
                    return False
        return self.network.propagate()

    def implied(self, rules: list[int]) -> list[Consequence]:
        """What the propagators of the rules rule out."""
        store = self.store
        level, start = store.level, store.size
        found: list[Consequence] = []
        if self._enter(rules):
            for position in range(start, store.size):
                word = store.changed[position]
                variable = self.variable_of[word]
                if variable != NO_VARIABLE and store.latest[word] == position:
                    found.append(Consequence(variable, self.mask_of(variable), rules))
        else:
            found.append(Consequence(NO_VARIABLE, 0, rules))
        store.backtrack(level)
        return found

    def supported(self, rule: int, scope: list[int], state: list[int]) -> list[int]:
        """What one rule leaves to its variables, by trying every value."""
        alone = [mask & -mask for mask in state]  # the others play no part, so any value will do
        for variable in scope:
            alone[variable] = state[variable]
        switches = [
            (word, int(IS_1 if own == rule else IS_0))
            for own, word in enumerate(self.engine.selectors)
        ]
        if not self._assume(alone, switches):
            return [0] * len(scope)
        left, supported = [self.mask_of(variable) for variable in scope], [0] * len(scope)
        for at, variable in enumerate(scope):
            while untried := left[at] & ~supported[at]:
                value = untried & -untried
                tried = switches + self._literals(variable, value)
                if not (self._assume(alone, tried) and self.engine.search.advance()):
                    left[at] ^= value
                    continue
                for other in range(len(scope)):
                    supported[other] |= self.mask_of(scope[other])
                    wanted, words = left[other] & ~supported[other], self.words[scope[other]]
                    if len(words) == 1:
                        self.engine.search.heuristics.polarity.saved[words[0]] = wanted & -wanted
        return left

    def failing(self, tried: list[Consequence], rules: list[int]) -> list[Consequence]:
        """The suppositions that fail when all of these rules work together."""
        store, found = self.store, list[Consequence]()
        level = store.level
        if self._enter(rules):
            for supposed in tried:
                self.network.count_work(5)
                store.open_level()
                if not self._impose([supposed]):
                    found.append(supposed)
                store.backtrack(level + 1)
        store.backtrack(level)
        return found

    def rounds(
        self, supposed: Consequence, readers: list[list[Premise]], most: int
    ) -> list[list[Consequence]]:
        """The supposition, at most so many rounds, and the failure; or nothing if none comes.

        `readers` has the premises that read each variable.
        """
        level, history = self.store.level, [[supposed]]
        self.store.open_level()
        has_failed = False
        while history[-1] and not has_failed and len(history) <= most + 1:
            latest = history[-1]
            if not self._impose(latest):  # two of them leave a variable nothing
                has_failed = True
                break
            found: list[Consequence] = []
            for premise in {p: 0 for each in latest for p in readers[each.variable]}:
                own = self.implied(premise.rules)
                has_failed = len(own) > 0 and own[0].variable == NO_VARIABLE
                if has_failed:
                    found = own
                    break
                found += own
            history.append(found)
        self.store.backtrack(level)
        return history if has_failed else []

    def replayed(self, chain: list[Consequence]) -> list[Consequence]:
        """What each inference's rules say of its variable in turn, up to a failure; or nothing."""
        level, told = self.store.level, chain[:1]
        self.store.open_level()
        has_failed = not self._impose(told)
        for inference in chain[1:]:
            if has_failed:
                break
            variables = (inference.variable, NO_VARIABLE)
            own = [each for each in self.implied(inference.rules) if each.variable in variables]
            told += own[:1]
            has_failed = len(own) > 0 and (own[0].variable == NO_VARIABLE or not self._impose(own))
        self.store.backtrack(level)
        return told if has_failed else []

    def fixpoint(self, premises: list[Premise], readers: list[list[Premise]]) -> None:
        """Move the state on, until none of the premises alone rules out any more."""
        waiting = dict.fromkeys(premises, 0)
        while waiting:
            found = [each for premise in waiting for each in self.implied(premise.rules)]
            is_consistent = all(each.left for each in found) and self._impose(found)
            assert is_consistent, "the state has a solution"
            waiting = {premise: 0 for each in found for premise in readers[each.variable]}
