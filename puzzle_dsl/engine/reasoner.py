"""What a few of a model's rules rule out, and through which steps a supposition fails.

Every rule is a selector, so each explanation names the rule that it comes from. A state has a mask
for each declared variable, which is 0 if the variable is too wide for one word.
"""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.store import DECISION, IS_0, IS_1
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.posting.context import RULE_BY_RULE
from puzzle_dsl.engine.posting.encoding import WordLiteral
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.model import Model

NO_RULE: Final = -1
NO_VARIABLE: Final = -1


@final
class Consequence:
    def __init__(self, variable: int, left: int, rule: int) -> None:
        self.variable: Final = variable  # in the last of a chain: the one left empty, if any
        self.left: Final = left  # in the last of a chain: the value left with no place, if any
        self.rule: Final = rule
        self.unseen: Final[list[int]] = []  # in the last: rules that acted on hidden variables


@final
class Reasoner:
    def __init__(self, model: Model, rules: list[list[Constraint]], deadline: Deadline) -> None:
        definitions = model.rules.definitions + model.definitions
        declared = len(model.rules.names)
        self.engine: Final = Engine(
            model.domains, definitions, declared, deadline, RULE_BY_RULE, rules
        )
        self.deadline: Final = deadline
        self.store: Final = self.engine.store
        self.words: Final = [number.words[0] for number in self.engine.numbers[:declared]]
        self.variable_of: Final = {word: variable for variable, word in enumerate(self.words)}
        self.rule_of: Final = filled(len(self.store.domain), NO_RULE)  # by selector or helper
        for rule, word in enumerate(self.engine.selectors):
            self.rule_of[word] = rule
            for constraint in rules[rule]:
                self._adopt(constraint.scope, rule)
        for definition in definitions[::-1]:
            newest = self.engine.numbers[max(definition.scope)].words[0]
            self._adopt(definition.scope, self.rule_of[newest])
        self.forget()

    def _adopt(self, scope: list[int], rule: i64) -> None:
        for variable in scope:
            if variable >= len(self.words):
                for word in self.engine.numbers[variable].words:
                    if self.rule_of[word] == NO_RULE:
                        self.rule_of[word] = rule

    def forget(self) -> None:
        """Drop the learnt clauses, since a step that used one could not name its rule."""
        self.engine.start([], 0, self.deadline)

    def _literals(self, state: list[int], rules: set[int]) -> list[WordLiteral]:
        literals = [(self.words[variable], mask) for variable, mask in enumerate(state) if mask]
        for rule, word in enumerate(self.engine.selectors):
            literals.append((word, IS_1 if rule in rules else IS_0))
        return literals

    def narrow(self, rule: int, scope: list[int], state: list[int], is_exact: bool) -> list[int]:
        """What one rule leaves to its variables: by its propagators, or by trying every value."""
        alone = [mask & -mask for mask in state]  # the others play no part, so any value will do
        for variable in scope:
            alone[variable] = state[variable]
        search, literals = self.engine.search, self._literals(alone, {rule})
        search.assume(literals, False)
        if search.is_exhausted or not self.engine.network.propagate():
            return [0] * len(scope)
        left = [int(self.store.domain[self.words[variable]]) for variable in scope]
        if not is_exact:
            return left
        supported = [0] * len(scope)
        for at, variable in enumerate(scope):
            while untried := left[at] & ~supported[at]:
                value = untried & -untried
                search.assume([*literals, (self.words[variable], value)], False)
                if not search.advance():
                    left[at] ^= value
                    continue
                for other in range(len(scope)):
                    word = self.words[scope[other]]
                    supported[other] |= self.store.domain[word]
                    wanted = left[other] & ~supported[other]
                    search.heuristics.polarity.saved[word] = wanted & -wanted
        return left

    def failures(self, state: list[int], rules: set[int]) -> list[list[Consequence]]:
        """For each value whose supposition fails: it, what follows from it, and the failure."""
        self.forget()
        store, network, search = self.store, self.engine.network, self.engine.search
        literals = self._literals(state, rules)
        search.assume(literals, False)
        is_consistent = not search.is_exhausted and network.propagate()
        assert is_consistent, "the state has a solution"
        chains: list[list[Consequence]] = []
        already_gone: list[Consequence] = []
        for variable, mask in enumerate(state):
            word, values = self.words[variable], mask if mask & (mask - 1) else 0
            while values:
                supposed = Consequence(variable, values & -values, NO_RULE)
                values &= values - 1
                network.count_work(5)
                store.open_level()
                if not store.restrict(word, supposed.left, DECISION):
                    already_gone.append(supposed)
                elif not network.propagate():
                    chains.append(self._chain(supposed))
                store.backtrack(1)
        for supposed in already_gone:
            search.assume([*literals, (self.words[supposed.variable], supposed.left)], False)
            if not search.is_exhausted and not network.propagate():
                chains.append(self._chain(supposed))
        return chains

    def _chain(self, supposed: Consequence) -> list[Consequence]:
        store, learner = self.store, self.engine.search.heuristics.learner
        learner.load_conflict()
        emptied = self.variable_of.get(store.failed_word, NO_VARIABLE)
        chain = [Consequence(emptied, self._cited_value(), self._cited_rule())]
        position = store.size - 1
        while position >= 0:
            word = store.changed[position]
            is_needed = learner.step_back(position)
            if is_needed and word in self.variable_of:
                left = store.before[position] & ~store.lost_at(position)
                chain.append(Consequence(self.variable_of[word], left, self._cited_rule()))
            elif is_needed and word not in self.engine.selectors:
                chain[0].unseen.append(self._cited_rule())
            position -= 1
        return [supposed, *chain[::-1]]

    def _cited_value(self) -> int:
        """The value, if all that the latest explanation says is that one of its cells has it."""
        cited = self.engine.search.heuristics.learner.cited
        masks = {
            int(cited.masks[at]) for at in range(cited.size) if cited.words[at] in self.variable_of
        }
        mask = masks.pop() if len(masks) == 1 else 0
        return 0 if mask & (mask - 1) else mask

    def _cited_rule(self) -> i64:
        """The rule that owns the latest explanation's selector, or else one of its helpers."""
        cited = self.engine.search.heuristics.learner.cited
        rule: i64 = NO_RULE
        for at in range(cited.size):
            own = self.rule_of[cited.words[at]]
            if own != NO_RULE and (
                rule == NO_RULE or self.engine.selectors[own] == cited.words[at]
            ):
                rule = own
        return rule
