"""Which propagators and clauses stand for each constraint of a model."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import WORD_BITS, count_bits
from puzzle_dsl.engine.core.store import IS_0, IS_1, NO_WORD
from puzzle_dsl.engine.inference.boxes import empty_boxes
from puzzle_dsl.engine.inference.cliques import cliques
from puzzle_dsl.engine.inference.counts import implied_counts
from puzzle_dsl.engine.inference.disjunctions import Disjunction, Disjunctions
from puzzle_dsl.engine.inference.formulas import Formulas
from puzzle_dsl.engine.numbers.paged import pages_of
from puzzle_dsl.engine.numbers.small import NATURAL, SmallNumber
from puzzle_dsl.engine.posting.area_folds import post_folds
from puzzle_dsl.engine.posting.context import IMPLYING, Context, as_bit_indexes, words_of
from puzzle_dsl.engine.posting.distincts import differ, post_distinct
from puzzle_dsl.engine.posting.encoding import ALWAYS
from puzzle_dsl.engine.posting.formulas import post_formulas
from puzzle_dsl.engine.posting.graphs import aliases_in, post_areas, post_graph, word_literals
from puzzle_dsl.engine.posting.implied import choice_of, post_implied
from puzzle_dsl.engine.posting.sums import post_same, post_sum
from puzzle_dsl.engine.propagators.arrangements import Arrangements
from puzzle_dsl.engine.propagators.automaton import Accepted
from puzzle_dsl.engine.propagators.cage import sets_adding_up
from puzzle_dsl.engine.propagators.delegate import Delegate
from puzzle_dsl.engine.propagators.graphs.negation import GraphNegation
from puzzle_dsl.engine.propagators.graphs.subtours import NoSubtour
from puzzle_dsl.engine.propagators.long_automaton import LongAccepted
from puzzle_dsl.engine.propagators.offset_among import OffsetAmong
from puzzle_dsl.engine.propagators.pair import Pair, Relation
from puzzle_dsl.engine.propagators.product import Multiply
from puzzle_dsl.engine.propagators.table import Rows, TableFilter
from puzzle_dsl.engine.propagators.visible import VisibleCount
from puzzle_dsl.model.constraints import (
    Clause,
    Constraint,
    Decomposition,
    Linear,
    Product,
    Reified,
    clause_of,
    is_equation_of_two,
)
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, Domain, only
from puzzle_dsl.model.globals.area_folds import SUM, AreaFolds
from puzzle_dsl.model.globals.areas import Areas, with_areas_joined
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.circuit import Circuit
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.graph_base import GraphConstraint, ReifiedGraph
from puzzle_dsl.model.globals.loop import Loop
from puzzle_dsl.model.globals.predicate import Satisfied
from puzzle_dsl.model.globals.sandwich import Sandwich
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import Visible

_WIDEST_AS_CLAUSES: Final = 4  # columns


def post_model(
    domains: list[Domain],
    constraints: list[Constraint],
    conditional: list[list[Constraint]],
    kept: set[int],
    strength: int,
    deadline: Deadline,
) -> Context:
    """Post the constraints, each conditional group under a selector, and then what they imply.

    The variables in `kept` matter beyond the constraints, so no rewriting may leave one out.
    """
    constraints, may_imply = with_areas_joined(constraints), strength == IMPLYING
    selected = [each for group in conditional for each in group]
    aliases = aliases_in(constraints, selected, domains) if may_imply and is_on("aliases") else {}
    kept = kept.union(aliases.values(), [v for each in selected for v in each.scope])
    formulas = Formulas(constraints, domains, kept, may_imply and is_on("formulas"))
    kept.update([variable for each in formulas.read() for variable in each.scope])

    context = Context(formulas.domains_left(), deadline, strength, aliases)
    post_formulas(context, formulas)
    _post_unconditional(context, formulas.others, kept)
    context.selectors.extend([_post_conditional(context, group) for group in conditional])
    post_implied(context)
    return context


def _post_unconditional(context: Context, constraints: list[Constraint], kept: set[int]) -> None:
    if context.aliases:
        constraints = [
            c
            for c in constraints
            if not (is_equation_of_two(c) and max(c.scope) in context.aliases)
        ]
    if context.may_imply and is_on("counts"):
        context.inferred.extend(implied_counts(constraints, context.domains))
        constraints = constraints + context.inferred
        context.add_new_variables()
    if context.may_imply and is_on("disjunctions"):
        constraints = _restate(context, Disjunctions(constraints, context.domains, kept))
    context.about_areas.extend([c for c in constraints if isinstance(c, (Areas, AreaFolds))])
    _post_all(context, constraints)
    # A distinct knows more than its pairs do, also where the user wrote only the pairs.
    if not context.is_plain and is_on("cliques"):
        for clique in cliques(context.differing, len(context.domains)):
            context.inferred.append(distinct := Distinct(clique))
            post_distinct(context, distinct)


def _restate(context: Context, found: Disjunctions) -> list[Constraint]:
    """Post the restated disjunctions, and return the constraints that are still to be posted."""
    for disjunction in found.disjunctions:
        if not _offset_among(context, disjunction):
            for clause in disjunction.by_value(context.domains):
                context.poll()
                context.post_clause(clause)
    for flag in found.definitions:
        context.post_clause(clause_of([(flag, FALSE)]))
    context.left_out.update(found.definitions)
    return found.others


def _offset_among(context: Context, disjunction: Disjunction) -> bool:
    numbers, bound = context.encoding.numbers, context.domains[disjunction.pivot]
    for variable, allowed in disjunction.literals:
        if variable != disjunction.pivot:
            return False
        bound = bound.without(allowed)
    pivot = pages_of(numbers[disjunction.pivot])
    others = [(pages_of(numbers[other]), offset) for other, offset in disjunction.offsets()]
    members = [pivot, *[pages for pages, _ in others]]
    pages = [page for own in members for page in own]
    if not others or not all(members) or len({page.word for page in pages}) < len(pages):
        return False
    if not all(page.layout.is_contiguous for page in pages):
        return False
    context.add(OffsetAmong(pivot, [int(page.layout.mask_of(bound)) for page in pivot], others))
    return True


def _post_conditional(context: Context, constraints: list[Constraint]) -> int:
    """Post constraints that hold only while a new selector word is 1, and return that word."""
    selector = len(context.domains)
    context.domains.append(BOOLEAN)
    context.add_new_variables()
    word = context.encoding.numbers[selector].words[0]
    context.selector = word
    _post_all(context, constraints)
    context.leave_selector()
    # While it is off, the helpers of a decomposition must not float and repeat a solution.
    for helper in range(selector + 1, len(context.domains)):
        context.post_clause(
            clause_of([(selector, TRUE), (helper, only(context.domains[helper].low))])
        )
    return word


def _post_all(context: Context, constraints: list[Constraint]) -> None:
    # Distinct goes first, because other propagators gain from knowing of it.
    for constraint in constraints:
        if isinstance(constraint, Distinct):
            context.poll()
            post_distinct(context, constraint)
    for constraint in constraints:
        if _goes_early(context, constraint):
            _post(context, constraint)
    for constraint in constraints:
        if not (isinstance(constraint, Distinct) or _goes_early(context, constraint)):
            _post(context, constraint)


def _goes_early(context: Context, constraint: Constraint) -> bool:
    return isinstance(constraint, Linear) and constraint.relation == "!=" and context.may_imply


def _post(context: Context, constraint: Constraint) -> None:
    context.poll()
    if not _post_directly(context, constraint):
        _post_parts(context, constraint.decompose)


def _post_parts(context: Context, fill: Callable[[Decomposition], None]) -> None:
    parts = Decomposition(context.domains)
    fill(parts)
    context.add_new_variables()
    _post_all(context, parts.constraints)


@final
class _PostedAtOnce(Decomposition):
    """A decomposition that posts each part as it comes, and makes no object for a clause."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.domains)
        self._context: Final = context

    def new_variable(self, domain: Domain) -> int:
        variable = super().new_variable(domain)
        self._context.add_new_variables()
        return variable

    def add(self, constraint: Constraint) -> None:
        _post(self._context, constraint)

    def end_clause(self, start: i64) -> None:
        stack, encoding = self.stack, self._context.encoding
        for at in range(start, stack.size):
            if encoding.natural[stack.at(at)[0]] == NO_WORD:
                super().end_clause(start)
                return
        for at in range(start, stack.size):
            variable, allowed = stack.at(at)
            encoding.add_literal(encoding.natural[variable], allowed.mask)
        stack.size = start
        self._context.poll()
        self._context.end_clause()


def _post_reified_graph(context: Context, reified: ReifiedGraph) -> None:
    inner, flag = reified.inner, context.encoding.numbers[reified.flag].words[0]
    context.branch_last.extend([reified.flag, len(context.domains)])
    selector = _post_conditional(context, [inner])
    context.add_clause([(flag, IS_0), (selector, IS_1)])
    context.add_clause([(flag, IS_1), (selector, IS_0)])
    context.add(GraphNegation(inner, word_literals(context, inner.nodes + inner.edges), flag))


def _post_directly(context: Context, constraint: Constraint) -> bool:
    encoding = context.encoding
    if isinstance(constraint, Clause):
        context.post_clause(constraint)
    elif isinstance(constraint, Linear):
        post_sum(context, constraint, ALWAYS)
    elif isinstance(constraint, Reified):
        if post_same(context, constraint):
            return True
        flag = encoding.numbers[constraint.flag]
        post_sum(context, constraint.linear, encoding.literals(flag, TRUE)[0])
        post_sum(context, constraint.linear.negation(), encoding.literals(flag, FALSE)[0])
    elif isinstance(constraint, Product):
        left, right, result = context.numbers_of(constraint.scope)
        context.add(Multiply(left, right, result))
    elif isinstance(constraint, Table):
        return _table(context, constraint)
    elif isinstance(constraint, Visible):
        return _visible(context, constraint)
    elif isinstance(constraint, Automaton):
        return _automaton(context, constraint)
    elif isinstance(constraint, Sandwich):
        return context.may_imply and _sandwich(context, constraint)
    elif isinstance(constraint, GraphConstraint):
        if isinstance(constraint, Loop):
            constraint.relax(_PostedAtOnce(context))
        post_graph(context, constraint)
    elif isinstance(constraint, Circuit):
        _post_parts(context, constraint.relax)
        context.add(NoSubtour(context.numbers_of(constraint.scope), constraint.first))
    elif isinstance(constraint, ReifiedGraph):
        _post_reified_graph(context, constraint)
    elif isinstance(constraint, Areas):
        post_areas(context, constraint)
    elif isinstance(constraint, AreaFolds):
        if constraint.kind != SUM:
            _post_parts(context, constraint.relax)
        post_folds(context, constraint)
    elif isinstance(constraint, Satisfied):
        if not constraint.predicate.has_propagator and constraint.fits_a_table(context.domains):
            return False
        domains = [context.domains[variable] for variable in constraint.scope]
        context.add(Delegate(constraint.predicate, context.numbers_of(constraint.scope), domains))
    else:
        return False
    return True


def _table(context: Context, table: Table) -> bool:
    smalls = context.smalls(table.scope)
    if not smalls:
        return False
    key: object = table.rows
    if any(number.layout is not NATURAL for number in smalls):
        key = (table.rows, tuple([number.layout for number in smalls]))
    if key not in context.relations and key not in context.rows:
        rows = as_bit_indexes(table.rows.values, smalls)
        if len(smalls) == 2:
            context.relations[key] = Relation(rows)
        else:
            context.rows[key] = Rows(len(smalls), rows)
    if len(smalls) == 2:
        pair = Pair(smalls[0].word, smalls[1].word, context.relations[key])
        context.add(pair)
    elif not (context.may_imply and _as_clauses(context, table, context.rows[key], smalls)):
        context.add(TableFilter(words_of(smalls), context.rows[key]))
    return True


def _as_clauses(context: Context, table: Table, rows: Rows, smalls: list[SmallNumber]) -> bool:
    if len(smalls) > _WIDEST_AS_CLAUSES or not is_on("table-clauses"):
        return False
    domains = [int(n.layout.mask_of(context.domains[table.scope[i]])) for i, n in enumerate(smalls)]
    key = (rows, tuple(domains))
    if key not in context.boxes:
        context.boxes[key] = empty_boxes(domains, rows.listed)
    boxes = context.boxes[key]
    for box in boxes or []:
        for at, number in enumerate(smalls):
            context.encoding.add_literal(number.word, domains[at] & ~box[at])
        context.end_clause()
    return boxes is not None


def _visible(context: Context, visible: Visible) -> bool:
    words = context.naturals(visible.scope)
    if not words or len(set(words)) < len(words) or len(words) >= WORD_BITS:
        return False
    heights = context.values_of(visible.line)
    if heights & 1 or count_bits(heights) < len(visible.line) or not differ(context, visible.line):
        heights = 0
    context.add(VisibleCount(words[:-1], words[-1], heights))
    return True


def _sandwich(context: Context, sandwich: Sandwich) -> bool:
    """Post a sandwich in a house, with an arrangement for each filling in each position."""
    words, values = context.naturals(sandwich.scope), context.values_of(sandwich.scope)
    crusts = NATURAL.mask_of(sandwich.crusts) & values
    is_house = len(words) == count_bits(values) and differ(context, sandwich.scope)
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
            arrangements += [outside[:i] + middle + outside[i:] for i in range(len(outside) + 1)]
    if not 0 < len(arrangements) <= WORD_BITS:
        return False
    context.add(Arrangements(words, values, arrangements, choice_of(context, len(arrangements))))
    return True


def _automaton(context: Context, automaton: Automaton) -> bool:
    words = context.naturals(automaton.scope)
    unfixed = [variable for variable in automaton.scope if context.domains[variable].size > 1]
    if not words or len(set(unfixed)) < len(unfixed):
        return False
    dfa = automaton.dfa
    context.add(Accepted(words, dfa) if len(dfa.moves) <= WORD_BITS else LongAccepted(words, dfa))
    return True
