"""Which propagators and clauses stand for each constraint of a model."""

from typing import final

from puzzle_dsl.backends.native.bits import WORD_BITS, count_bits
from puzzle_dsl.backends.native.cliques import cliques
from puzzle_dsl.backends.native.encoding import ALWAYS
from puzzle_dsl.backends.native.inference.counts import implied_counts
from puzzle_dsl.backends.native.inference.disjunctions import Disjunctions
from puzzle_dsl.backends.native.numbers.small import NATURAL
from puzzle_dsl.backends.native.posting.base import as_bit_indexes, words_of
from puzzle_dsl.backends.native.posting.graphs import GraphPoster
from puzzle_dsl.backends.native.propagators.arrangements import Arrangements
from puzzle_dsl.backends.native.propagators.automaton import Accepted
from puzzle_dsl.backends.native.propagators.cage import sets_adding_up
from puzzle_dsl.backends.native.propagators.long_automaton import LongAccepted
from puzzle_dsl.backends.native.propagators.pair import Pair, Relation
from puzzle_dsl.backends.native.propagators.product import Multiply
from puzzle_dsl.backends.native.propagators.table import Rows, TableFilter
from puzzle_dsl.backends.native.propagators.visible import VisibleCount
from puzzle_dsl.model.constraints import (
    Clause,
    Constraint,
    Linear,
    Product,
    Reified,
    decompose,
    is_equation_of_two,
)
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, only
from puzzle_dsl.model.globals.areas import Areas
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.graph_base import GraphConstraint, ReifiedGraph
from puzzle_dsl.model.globals.sandwich import Sandwich
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import Visible


@final
class Poster(GraphPoster):
    def post_model(self, constraints: list[Constraint], read_elsewhere: set[int]) -> None:
        """Variables in `read_elsewhere` matter beyond these constraints, and so must be kept."""
        if self.twins:
            constraints = [
                c for c in constraints if not (is_equation_of_two(c) and max(c.scope) in self.twins)
            ]
        if self.may_imply:
            constraints = constraints + implied_counts(constraints, self.domains)
            self._add_new_variables()
            constraints = self._restate(Disjunctions(constraints, self.domains, read_elsewhere))
        self.post_all(constraints)
        # A distinct knows more than its pairs do, also where the user wrote only the pairs.
        for clique in [] if self.is_plain else cliques(self._differing):
            self._distinct(Distinct(clique))

    def _restate(self, found: Disjunctions) -> list[Constraint]:
        """Returns the constraints that are still to be posted."""
        for disjunction in found.disjunctions:
            for clause in disjunction.by_value(self.domains):
                self._poll()
                self._any_of(clause)
        for flag in found.definitions:
            self._any_of(Clause([(flag, FALSE)]))
        self.left_out.update(found.definitions)
        return found.others

    def post_conditional(self, constraints: list[Constraint]) -> int:
        """They hold only while the word that is returned is 1."""
        selector = len(self.domains)
        self.domains.append(BOOLEAN)
        self._add_new_variables()
        word = self.encoding.numbers[selector].words[0]
        self._selector = word
        self.post_all(constraints)
        self._leave_selector()
        # While it is off, the helpers of a decomposition must not float and repeat a solution.
        for helper in range(selector + 1, len(self.domains)):
            self._any_of(Clause([(selector, TRUE), (helper, only(self.domains[helper].low))]))
        return word

    def post_all(self, constraints: list[Constraint]) -> None:
        # Distinct goes first, because other propagators gain from knowing of it.
        for constraint in constraints:
            if isinstance(constraint, Distinct):
                self._poll()
                self._distinct(constraint)
        rest = [each for each in constraints if not isinstance(each, Distinct)]
        if self.may_imply:
            rest.sort(key=lambda each: not (isinstance(each, Linear) and each.relation == "!="))
        for constraint in rest:
            self._poll()
            if not self._post_directly(constraint):
                parts = decompose(constraint, self.domains)
                self._add_new_variables()
                self.post_all(parts)

    def _post_directly(self, constraint: Constraint) -> bool:
        encoding = self.encoding
        if isinstance(constraint, Clause):
            self._any_of(constraint)
        elif isinstance(constraint, Linear):
            self._sum(constraint, ALWAYS)
        elif isinstance(constraint, Reified):
            if self._same(constraint):
                return True
            flag = encoding.numbers[constraint.flag]
            self._sum(constraint.linear, encoding.literals(flag, TRUE)[0])
            self._sum(constraint.linear.negation(), encoding.literals(flag, FALSE)[0])
        elif isinstance(constraint, Product):
            left, right, result = self._numbers(constraint.scope)
            self._add(Multiply(left, right, result))
        elif isinstance(constraint, Table):
            return self._table(constraint)
        elif isinstance(constraint, Visible):
            return self._visible(constraint)
        elif isinstance(constraint, Automaton):
            return self._automaton(constraint)
        elif isinstance(constraint, Sandwich):
            return self.may_imply and self._sandwich(constraint)
        elif isinstance(constraint, GraphConstraint):
            self._graph(constraint)
        elif isinstance(constraint, ReifiedGraph):
            self._reified_graph(constraint)
        elif isinstance(constraint, Areas):
            self._areas(constraint)
        else:
            return False
        return True

    def _table(self, table: Table) -> bool:
        smalls = self._smalls(table.scope)
        if not smalls:
            return False
        key = (table.rows, tuple([number.layout for number in smalls]))
        if key not in self._relations and key not in self._rows:
            rows = as_bit_indexes([list(row) for row in table.rows], smalls)
            if len(smalls) == 2:
                self._relations[key] = Relation(rows)
            else:
                self._rows[key] = Rows(len(smalls), rows)
        if len(smalls) == 2:
            pair = Pair(smalls[0].word, smalls[1].word, self._relations[key])
            self._add(pair)
        else:
            self._add(TableFilter(words_of(smalls), self._rows[key]))
        return True

    def _visible(self, visible: Visible) -> bool:
        words = self._naturals(visible.scope)
        if not words or len(set(words)) < len(words) or len(words) >= WORD_BITS:
            return False
        heights = self._values_of(visible.line)
        if heights & 1 or count_bits(heights) < len(visible.line) or not self.differ(visible.line):
            heights = 0
        self._add(VisibleCount(words[:-1], words[-1], heights))
        return True

    def _sandwich(self, sandwich: Sandwich) -> bool:
        """In a house, an arrangement for each filling and each place that it can have."""
        words, values = self._naturals(sandwich.scope), self._values_of(sandwich.scope)
        crusts = NATURAL.mask_of(sandwich.crusts) & values
        is_house = len(words) == count_bits(values) and self.differ(sandwich.scope)
        if not is_house or count_bits(crusts) != 2:
            return False
        arrangements: list[list[int]] = []
        for size in range(len(words) - 1):
            fillings = sets_adding_up(values & ~crusts, size, sandwich.total)
            if fillings is None:
                return False
            for filling in fillings:
                outside = [int(values & ~crusts & ~filling)] * (len(words) - size - 2)
                middle = [int(crusts), *[filling] * size, int(crusts)]
                arrangements += [
                    outside[:i] + middle + outside[i:] for i in range(len(outside) + 1)
                ]
        if not 0 < len(arrangements) <= WORD_BITS:
            return False
        self._add(Arrangements(words, values, arrangements, self._choice_of(len(arrangements))))
        return True

    def _automaton(self, automaton: Automaton) -> bool:
        words = self._naturals(automaton.scope)
        unfixed = [variable for variable in automaton.scope if self.domains[variable].size > 1]
        if not words or len(set(unfixed)) < len(unfixed):
            return False
        dfa = automaton.dfa
        self._add(Accepted(words, dfa) if len(dfa.moves) <= WORD_BITS else LongAccepted(words, dfa))
        return True
