"""The value of an expression."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.dsl.evaluate.area_lists import Area, Members
from puzzle_dsl.dsl.evaluate.area_measures import has_value
from puzzle_dsl.dsl.evaluate.arithmetic import divide, in_range, multiply, weighted_sum
from puzzle_dsl.dsl.evaluate.doubts import Doubts
from puzzle_dsl.dsl.evaluate.indexing import at_index, choose, subscript
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    as_truth,
    both,
    conjoin,
    implies,
    joined,
    negate,
    refuse_claim,
    where_defined,
)
from puzzle_dsl.dsl.evaluate.needs import only_where, taken_needs
from puzzle_dsl.dsl.evaluate.powers import power
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.relations import is_member, relate
from puzzle_dsl.dsl.evaluate.scope import Function, Scope
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    UNDEFINED,
    Budget,
    Group,
    bare,
    code_for,
    constant,
    describe,
    is_list,
    is_text,
    only_if,
    presence,
)
from puzzle_dsl.dsl.syntax.tree import Node, names_in, numeric_names
from puzzle_dsl.model.domain import Domain, interval, union_of
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.terms import Term, Variable

_RANGE_END: Final = "the end of a range"
_MOST_CASES: Final = 16
_NO_TERMS: Final[list[Term]] = []
_DEEPEST: Final = 2 * limits.NESTING


class Expressions(Doubts):
    """The part of the interpreter that evaluates expressions, with variables as symbols."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.budget: Final = Budget()
        self.depth: i64 = 0
        self.figures: list[Figure] = []  # drawn since they were last taken
        self.grid_styles = 0  # how often `draw` has set how the whole grid is shown
        self.hidden_count = 0  # of the hidden variables that calls have made
        self.results: dict[object, object] = {}  # of calls that had no effects, by their arguments

    def look_up(self, name: str, scope: Scope) -> object:
        raise NotImplementedError

    def call(self, name: Node, arguments: list[object], scope: Scope) -> object:
        raise NotImplementedError

    @final
    def drawings(self) -> tuple[int, int]:
        """How much has been drawn so far, as a mark for `draw_only_if`."""
        return len(self.figures), self.grid_styles

    def draw_only_if(self, condition: object, since: tuple[int, int]) -> None:
        """Show what has been drawn since the mark only in answers that meet the condition."""
        if condition is True:
            return
        if self.grid_styles > since[1]:
            raise Fault("walls and values are drawn in every answer, not under a condition")
        for figure in self.figures[since[0] :]:
            refuse_claim(as_term(condition), "in the condition of a drawing")
            figure.condition = as_term(conjoin([condition, figure.condition or True]))

    @final
    def descend(self) -> None:
        self.budget.spend(1)
        self.depth += 1
        if self.depth > _DEEPEST:
            raise Fault("with its names and calls written out, this is nested too deep")

    @final
    def evaluate(self, node: Node, scope: Scope) -> object:
        if node.kind == "name":
            value = (
                scope.file.values.get(node.text) if node.is_outer else scope.in_blocks(node.text)
            )
            if not (value is None or value is UNDEFINED or isinstance(value, Function)):
                self.budget.spent += 1
                return value
        try:
            self.descend()
            needs = self.budget.needs
            mark = len(needs)
            value = self._value_of(node, scope)
            if len(needs) > mark:
                value = only_where(taken_needs(self.budget, mark), value)
        except Fault as fault:
            raise fault.passing(node.place) from None
        self.depth -= 1
        return value

    def truth(self, node: Node, scope: Scope) -> object:
        value = self.evaluate(node, scope)
        try:
            return as_truth(value)
        except Fault as fault:
            raise fault.passing(node.place) from None

    def condition(self, node: Node, scope: Scope) -> object:
        self.conditions += 1
        truth = self.truth(node, scope)
        self.conditions -= 1
        return truth

    def _value_of(self, node: Node, scope: Scope) -> object:
        kind, children = node.kind, node.children
        if kind == "number":
            return node.number
        if kind == "comparison":
            return self._comparison(children, scope)
        if kind == "call":
            return self.call(children[0], self._each(children, scope, 1), scope)
        if kind == "or" or kind == "and":
            return self._joined(children, scope, kind == "or")
        if kind == "not":
            return negate(self.truth(children[0], scope))
        if kind == "sum":
            return self._sum(children, scope)
        if kind == "name":
            return self._meaning(node, scope)
        if kind == "product":
            return self._product(children, scope)
        if kind == "index":
            value = self.evaluate(children[0], scope)
            if len(children) == 2:
                return at_index(value, self.evaluate(children[1], scope), self.budget)
            return subscript(value, self._each(children, scope, 1), self.budget)
        if kind == "signed":
            return weighted_sum([_sign(children[0])], self._each(children[1:], scope))
        if kind == "range":
            first, last = self.evaluate(children[0], scope), self.evaluate(children[1], scope)
            self.refuse_range_of_cells(first, last)
            if isinstance(first, str):
                raise Fault(
                    "a range holds no texts; name letters with 'values A..Z', and write A..Z"
                )
            self.doubt_range(node, first, last)
            return interval(constant(first, _RANGE_END), constant(last, _RANGE_END))
        if kind in ("list", "tuple"):
            group = self._list(self._each(children, scope))
            group.is_tuple = kind == "tuple"
            return group
        if kind == "set":
            return self._set(self._each(children, scope))
        if kind == "comprehension":
            return self._comprehension(node, scope)
        if kind == "string":
            return node.text
        if kind == "power":
            base = self.evaluate(children[0], scope)
            return power(base, self.evaluate(children[2], scope), self.budget)
        return self._logic(kind, children, scope)

    def _meaning(self, name: Node, scope: Scope) -> object:
        """The value of a name. It is remembered if no block binds the name."""
        if not name.is_outer:
            return self.look_up(name.text, scope)
        value = scope.file.values.get(name.text, UNDEFINED)
        if value is UNDEFINED:
            value = scope.file.values[name.text] = self.look_up(name.text, scope)
        return value

    @final
    def _each(self, nodes: list[Node], scope: Scope, first: int = 0) -> list[object]:
        if len(nodes) == first + 1:
            return [self.evaluate(nodes[first], scope)]
        if len(nodes) == first + 2:
            return [self.evaluate(nodes[first], scope), self.evaluate(nodes[first + 1], scope)]
        return [self.evaluate(nodes[at], scope) for at in range(first, len(nodes))]

    def _list(self, items: list[object]) -> Group:
        group = Group(items)
        if group.depth > limits.NESTING:
            raise Fault(f"this list is nested more than {limits.NESTING} deep")
        return group

    def _logic(self, kind: str, children: list[Node], scope: Scope) -> object:
        """The value of an `implies` or a choice. What fixed values rule out is skipped."""
        if kind == "implies":
            condition = self.condition(children[0], scope)
            mark = self.drawings()
            consequence = condition is False or self.truth(children[1], scope)
            self.draw_only_if(condition, mark)
            return implies(condition, consequence)
        condition = self.condition(children[1], scope)
        if_true = self._value_if(condition, children[0], scope)
        if_false = self._value_if(negate(condition), children[2], scope)
        return choose(condition, if_true, if_false, self.budget)

    def _joined(self, children: list[Node], scope: Scope, is_or: bool) -> object:
        """The value of an `or` or an `and`. As in Python, what fixed values rule out is skipped."""
        first: Term | None = None  # most have one open part at most, and then need no list
        terms = _NO_TERMS
        for child in children:
            mark = self.drawings()
            truth = self.truth(child, scope)
            if not isinstance(truth, Term):
                if truth is not is_or:
                    continue
                if is_or and first is not None and self.drawings() != mark:  # x != 2 or draw(...)
                    self.draw_only_if(negate(joined(terms or [first], True)), mark)
                return truth
            if first is None:
                first = truth
            elif terms:
                terms.append(truth)
            else:
                terms = [first, truth]
        if first is None:
            return not is_or
        return joined(terms, is_or) if terms else first

    def _value_if(self, condition: object, node: Node, scope: Scope) -> object:
        if condition is False:
            return None
        mark = self.drawings()
        value = self.evaluate(node, scope)
        self.draw_only_if(condition, mark)
        return value

    def _comparison(self, children: list[Node], scope: Scope) -> object:
        left = self.evaluate(children[0], scope)
        if len(children) == 3 and children[1].kind == "relation":  # the commonest, with no list
            right = self.evaluate(children[2], scope)
            if self.program.has_alphabets:
                self.doubt_names(left, children[2], scope)
                self.doubt_names(right, children[0], scope)
                if isinstance(left, Variable) and isinstance(right, Variable):
                    self.doubt_variables(left, right, children[1].place)
            return self._related(left, children[1], right)
        truths: list[object] = []
        for at in range(1, len(children), 2):
            relation, operand = children[at], children[at + 1]
            if self.program.has_alphabets:
                self.doubt_names(left, operand, scope)
            if at > 1 and relation.text == "!=" and children[at - 2].text == "!=":
                advice = "for all to differ, write distinct(a, b, c)"
                self.warn(relation.place, f"in 'a != b != c', a may equal c; {advice}")
            if relation.kind == "relation":
                right = self.evaluate(operand, scope)
                truths.append(self._related(left, relation, right))
            elif operand.kind == "range" and at + 2 == len(children):
                right = None
                truths.append(self._between(left, operand, relation.kind == "in", scope))
            else:
                right = self.evaluate(operand, scope)
                if isinstance(right, Group):
                    self.doubt_membership(left, right, relation.place)
                    if isinstance(left, Group):
                        self.doubt_words(left, right.items, relation.place)
                truths.append(self._is_in(left, right, relation.kind == "in"))
            if truths[-1] is False:
                break
            left = right
        return truths[0] if len(truths) == 1 else conjoin(truths)

    def _is_in(self, item: object, collection: object, wanted: bool) -> object:
        if isinstance(collection, Area) and isinstance(item, int):
            found = has_value(collection, item, self.budget)
            return found if wanted else negate(found)
        return is_member(item, collection, wanted, self.budget)

    def _related(self, left: object, relation: Node, right: object) -> object:
        if self.conditions and left is right and relation.text in ("==", "!="):
            item = left
            if isinstance(left, Group) and left.items and not left.is_place:
                item = left.items[0]
            self.doubt_comparison(item, relation.text, relation.place)
        if isinstance(left, Group) and is_text(right):
            self.doubt_words(left, [right], relation.place)
        elif isinstance(right, Group) and is_text(left):
            self.doubt_words(right, [left], relation.place)
        return relate(left, relation.text, right, self.budget)

    def _between(self, item: object, span: Node, wanted: bool, scope: Scope) -> object:
        """The truth of `item in low..high`, the one place where a range may end in variables."""
        low, high = self.evaluate(span.children[0], scope), self.evaluate(span.children[1], scope)
        self.doubt_range(span, low, high)
        if isinstance(low, int) and isinstance(high, int):
            return is_member(item, interval(int(low), int(high)), wanted, self.budget)
        inside = conjoin(
            [relate(low, "<=", item, self.budget), relate(item, "<=", high, self.budget)]
        )
        operands = [as_term(low), as_term(item), as_term(high)]
        return inside if wanted else where_defined(negate(inside), operands)

    def _sum(self, children: list[Node], scope: Scope) -> object:
        first = self.evaluate(children[0], scope)
        if len(children) == 1:  # as in `minimize -x`, once the keyword is taken off
            return first
        second = self.evaluate(children[2], scope)
        if len(children) == 3 and isinstance(first, int) and isinstance(second, int):
            return in_range(int(first) + _sign(children[1]) * int(second))
        values, signs = [first, second], [1, _sign(children[1])]
        for at in range(4, len(children), 2):
            values.append(self.evaluate(children[at], scope))
            signs.append(_sign(children[at - 1]))
        if all(is_list(value) for value in values) and -1 not in signs:
            items: list[object] = []
            for value in values:
                items.extend(self.budget.items(value))
            return Group(items)
        if all(isinstance(value, str) for value in values) and -1 not in signs:
            return self.budget.joined([str(value) for value in values], "")
        return weighted_sum(signs, values)

    def _product(self, children: list[Node], scope: Scope) -> object:
        value = self.evaluate(children[0], scope)
        for at in range(1, len(children), 2):
            sign, operand = children[at].text, self.evaluate(children[at + 1], scope)
            value = multiply(value, operand) if sign == "*" else divide(value, sign, operand)
        return value

    def _set(self, members: list[object]) -> object:
        spans: list[tuple[int, int]] = []
        for member in members:
            if isinstance(member, Domain):
                self.budget.spend(len(member.spans))
                spans += member.spans
                continue
            for item in self.budget.flattened([member]):
                number = constant(item, "a member of a set" + _list_advice(item))
                spans.append((number, number))
        return union_of(spans)

    def _comprehension(self, node: Node, scope: Scope) -> object:
        collection = node.children[1].children[1]
        source = self.evaluate(collection, scope)
        if isinstance(source, Area) and all(each.kind == "filter" for each in node.children[2:]):
            return self._mapped_area(node, source, scope)
        items: list[object] = []
        self._gather_over(self._items(source, collection), node, 1, scope, True, items)
        return self._list(items)

    def _mapped_area(self, node: Node, source: Area, scope: Scope) -> Area:
        """A comprehension over an area. Where it reads a cell, each value of that is a case."""
        effects = self.effects
        area = Area(source.areas, source.node, self._mapped(node, source, scope))
        if self.effects != effects or not is_on("area-cases"):
            return area
        bound = names_in(node.children[1].children[0])
        for name in numeric_names([node.children[0], *node.children[2:]]):
            pivot = None if name in bound else scope.local(name)
            if isinstance(pivot, Variable) and area.pivot is None and _has_few_values(pivot):
                area.pivot = pivot
                for value in pivot.domain.values():
                    inner = scope.child()
                    inner.bind(name, value)
                    area.cases.append(
                        Area(source.areas, source.node, self._mapped(node, source, inner))
                    )
        return area

    def _mapped(self, node: Node, area: Area, scope: Scope) -> Members:
        """A comprehension's item for each node. All areas share it, so it is worked out once."""
        names = [name for part in [node.children[0], *node.children[2:]] for name in names_in(part)]
        bound = names_in(node.children[1].children[0])
        read = [scope.local(name) for name in names if name not in bound]
        key = (node, area.members, tuple([(type(value), value) for value in read]))
        known = self.results.get(key)
        if isinstance(known, Members):
            return known
        members, hidden_count = Members([], []), self.hidden_count
        for at, value in enumerate(area.members.values):
            found: list[object] = []
            if (present := area.members.present[at]) is not False:
                self._gather_over([value], node, 1, scope, present, found)
            item = found[0] if found else HOLE_ITEM
            members.values.append(bare(item))
            members.present.append(presence(item))
        if self.hidden_count == hidden_count:
            self.results[key] = members
        return members

    def _gather(
        self, node: Node, at: int, scope: Scope, present: object, items: list[object]
    ) -> None:
        """Append a comprehension's items, from its clause number `at` inward."""
        self.descend()
        if at == len(node.children):
            mark = self.drawings()
            items.append(only_if(present, self.evaluate(node.children[0], scope)))
            self.draw_only_if(present, mark)
        elif node.children[at].kind == "filter":
            present = both(present, self.condition(node.children[at].children[0], scope))
            if present is not False:
                self._gather(node, at + 1, scope, present, items)
        else:
            first_need = len(self.budget.needs)
            source = self.items_of(node.children[at].children[1], scope)
            self.budget.need_only_if(present, first_need)
            self._gather_over(source, node, at, scope, present, items)
        self.depth -= 1

    def _gather_over(
        self,
        source: list[object],
        node: Node,
        at: int,
        scope: Scope,
        present: object,
        items: list[object],
    ) -> None:
        targets, inner = node.children[at].children[0], scope.child()
        for item in source:
            assign(targets, bare(item), inner, self.budget)
            self._gather(node, at + 1, inner, both(present, presence(item)), items)

    def items_of(self, node: Node, scope: Scope) -> list[object]:
        return self._items(self.evaluate(node, scope), node)

    def _items(self, value: object, node: Node) -> list[object]:
        try:
            return self.budget.items(value)
        except Fault as fault:
            raise fault.passing(node.place) from None


def _has_few_values(variable: Variable) -> bool:
    domain = variable.domain
    return len(domain.spans) == 1 and domain.size <= _MOST_CASES and not variable.is_unknown


def _list_advice(item: object) -> str:
    if isinstance(item, str):
        return " (a list, in [ ], takes texts)"
    return " (a list, in [ ], takes variables)" if isinstance(item, Term) else ""


def _sign(node: Node) -> int:
    return -1 if node.text == "-" else 1


def assign(targets: Node, item: object, inner: Scope, budget: Budget) -> None:
    names = targets.children
    if len(names) == 1 and not names[0].children:
        inner.bind(names[0].text, item)
        return
    mark = len(budget.needs)
    parts = budget.items(item) if isinstance(item, (Group, Domain, str)) else []
    if (need := taken_needs(budget, mark)) is not True:  # a variable chose the list
        parts = [only_where(need, part) for part in parts]
    if len(parts) != len(names):
        has = f"has {plural(len(parts), 'part')}" if parts else f"is {describe(item)}"
        raise Fault(
            f"there are {len(names)} names here, but an item {has}", targets.place, code_for(item)
        )
    for at, name in enumerate(names):
        if name.children:
            assign(name, parts[at], inner, budget)
        else:
            inner.bind(name.text, parts[at])
