"""Running the statements of a block, which leaves a list of what must hold."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.expressions import Expressions, assign
from puzzle_dsl.dsl.evaluate.listing import Listing
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    as_truth,
    both,
    conjoin,
    implies,
    needs_of,
    negate,
    refuse_claim,
)
from puzzle_dsl.dsl.evaluate.needs import only_where, taken_needs
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.recording import CallLog
from puzzle_dsl.dsl.evaluate.scope import Function, Scope
from puzzle_dsl.dsl.evaluate.values import UNDEFINED, Group, Maybe
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.keywords import OBJECTIVE_KEYWORDS
from puzzle_dsl.dsl.syntax.objectives import first_name, without_first_name
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.calls import MEMBERSHIP, NO_CALL
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import ASSERTED, MISPLACED, All, Term

_OBJECTIVE_KEYWORDS: Final = set(OBJECTIVE_KEYWORDS)
NO_SUBJECT: Final = Group([])
_PLACEHOLDER: Final = pattern(r"\{([^\W\d]\w*)\}")


@final
class Goal:
    """An objective, before it is flattened."""

    def __init__(self, term: Term, is_minimum: bool, place: Place) -> None:
        self.term: Final = term
        self.is_minimum: Final = is_minimum
        self.place: Final = place


class Statements(Expressions):
    """The part of the interpreter that runs statements and calls the functions of files."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.calls: list[Node] = []  # the functions, rules and clues that are being run
        self.required: list[Requirement] = []
        self.guard: object = True  # the conditions on variables around the statement in hand
        self.subject = NO_SUBJECT
        self.written_at = Place(None, 1, 1)  # the user's own statement or clue that is in hand
        self.applied: Final[set[Module]] = set()  # those of which a rule or a clue has been used
        self._last_applied: Module | None = None
        self.prose: Final[dict[tuple[object, str], Module]] = {}  # each `rules` that is reached
        self.goal: Goal | None = None
        self.listing: Listing | None = None  # while a block of the puzzle's own text is run
        self.log: CallLog | None = None  # while any of that text is

    def declare_in_block(self, statement: Node, scope: Scope) -> None:
        raise NotImplementedError

    def run_block(self, block: Node, scope: Scope) -> None:
        for statement in block.children:
            self.run(statement, scope)

    def run(self, statement: Node, scope: Scope) -> None:
        if not self.calls and not statement.place.is_in_library():
            self.written_at = statement.place
        try:
            self.descend()
            listing = self.listing
            if listing is None or self.calls:
                self._run(statement, scope)
            else:
                start = listing.enter(self.required, self.figures)
                self._run(statement, scope)
                listing.leave(start, statement, scope, self.required, self.figures)
        except Fault as fault:
            raise fault.passing(statement.place) from None
        self.depth -= 1

    def _run(self, statement: Node, scope: Scope) -> None:
        kind, children = statement.kind, statement.children
        if kind == "objective":
            self._optimise(children[0].text, children[1], statement, scope)
        elif kind == "constraint" and _is_objective(statement, scope):
            self._optimise(first_name(statement), without_first_name(children[0]), statement, scope)
        elif kind == "constraint":
            mark = self.drawings()
            if self.log is None or self.calls:
                truth = self.truth(children[0], scope)
            else:
                truth = self._logged(children[0], statement, scope, self.log)
            if self.guard is not True:
                self.draw_only_if(self.guard, mark)
                truth = implies(self.guard, truth)
            if isinstance(truth, Term) and truth.claim == MISPLACED:
                refuse_claim(truth, "under 'not', before 'implies', in a condition or in a count")
            if truth is not True:
                name, size = self.subject.name, len(self.subject.items)
                self.required.append(Requirement(as_term(truth), statement.place, name, size))
            if len(self.required) > limits.CONSTRAINTS:
                raise Fault(f"this makes more than the limit of {limits.CONSTRAINTS:,} constraints")
        elif kind == "for":
            self._loop(children[0], children[1], children[2], scope)
        elif kind == "if":
            self._branch(children, scope)
        elif kind == "let":
            self.define(children[0], self.evaluate(children[1], scope), scope)
        elif kind == "function":
            self.define(children[0], Function(statement, scope), scope)
        elif kind == "hidden":
            self.declare_in_block(statement, scope)
        elif kind == "prose":
            self.prose[statement, self._filled_in(children[0].text, scope)] = scope.module
        elif kind == "require":
            holds = self.truth(children[0], scope)
            if isinstance(holds, Term) or self.guard is not True:
                raise Fault(
                    "'require' checks fixed values; on variables, write the constraint alone"
                )
            if holds is False:
                raise Fault(children[1].text)
        else:
            keyword = {"advice": "setting", "hidden_layer": "layer"}.get(kind, kind)
            keyword = "clue" if kind.endswith("_clue") else keyword
            raise Fault(f"'{keyword}' cannot stand inside a block; move it to the left margin")

    def _logged(self, part: Node, statement: Node, scope: Scope, log: CallLog) -> object:
        """Return the truth of a part of a constraint, and record the calls that it is made of."""
        children, first_figure = part.children, len(self.figures)
        if part.kind == "and":
            truths: list[object] = []
            for child in children:
                truths.append(self._logged(child, statement, scope, log))
                if truths[-1] is False:
                    return False
            return conjoin(truths)
        name = NO_CALL
        values: list[object] = []
        try:
            if part.kind == "call":
                name, values = children[0].text, self._each(children, scope, 1)
                mark = len(self.budget.needs)
                truth = as_truth(self.call(children[0], list(values), scope))
                truth = only_where(taken_needs(self.budget, mark), truth)
            elif len(children) == 3 and children[1].kind == "in" and children[2].kind == "set":
                name, values = MEMBERSHIP, self._each([children[0], children[2]], scope)
                if self.program.has_alphabets:
                    self.doubt_names(values[0], children[2], scope)
                truth = as_truth(self._is_in(values[0], values[1], True))
            else:
                truth = self.truth(part, scope)
        except Fault as fault:
            raise fault.passing(part.place) from None
        figures = [each for each in self.figures[first_figure:] if each.condition is None]
        if self.guard is not True:
            name, figures = NO_CALL, []
        if truth is True and name in (NO_CALL, "draw"):  # it states nothing
            if not figures:
                return True
            name, values = "draw", []
        call = log.add(name, values, truth if self.guard is True else None, statement, scope)
        if call is not None:
            call.figures = figures
            call.is_statement = part is statement.children[0] and self.listing is None
        return truth

    def _filled_in(self, text: str, scope: Scope) -> str:
        """The text with values in place of the names in braces of numbers and of lists of them."""
        parts: list[str] = _PLACEHOLDER.split(text)
        for at in range(1, len(parts), 2):
            name, parts[at] = parts[at], "{" + parts[at] + "}"
            try:
                value = self.look_up(name, scope)
            except Fault:
                self.budget.spend(1)  # past a limit, this fails too
                continue
            items = self.budget.items(value) if isinstance(value, Group) else [value]
            if all(isinstance(item, (int, str)) for item in items):
                parts[at] = self.budget.joined([str(item) for item in items], ", ")
        return self.budget.joined(parts, "")

    def _optimise(
        self, keyword: str, expression: Node | None, statement: Node, scope: Scope
    ) -> None:
        if expression is None:
            raise Fault(f"'{keyword}' takes one number, as in '{keyword} x + y'")
        if self.calls or self.guard is not True:
            raise Fault(f"'{keyword}' cannot stand in a rule, a clue, or a condition on variables")
        if self.goal is not None:
            raise Fault("a puzzle has at most one 'minimize' or 'maximize'; weigh both in one sum")
        term = as_term(self.evaluate(expression, scope))
        refuse_claim(term, "in an objective")
        self.goal = Goal(term, keyword.startswith("min"), statement.place)
        for need in needs_of([term]):  # where it has no value, there is no solution
            self.required.append(Requirement(as_term(need), statement.place, "", 0))

    def define(self, name: Node, value: object, scope: Scope) -> None:
        # Hiding a name in a loop would look like changing it, which it is not.
        text = name.text
        is_of_file = not self.calls and (text in scope.module.declared or text in scope.names)
        if is_of_file or scope.in_blocks(text) is not UNDEFINED:
            raise Fault(
                f"{quoted(name.text)} is already defined, and a name keeps its value", name.place
            )
        scope.bind(text, value)

    def _loop(self, targets: Node, collection: Node, block: Node, scope: Scope) -> None:
        subject, guard, inner = self.subject, self.guard, scope.child()
        mark = len(self.budget.needs)
        items = self.items_of(collection, scope)
        if (need := taken_needs(self.budget, mark)) is not True:
            truth = as_term(implies(guard, need))
            self.required.append(Requirement(truth, collection.place, "", 0))
        if self.listing is not None and not self.calls:
            self.listing.note_loop(collection, len(items), scope)
        named = 0  # by the targets
        for item in items:
            self.subject = item if isinstance(item, Group) and item.has_name() else subject
            self.guard = both(guard, item.present) if isinstance(item, Maybe) else guard
            value = item.value if isinstance(item, Maybe) else item
            if inner.count > named:  # the last round has defined something
                inner = scope.child()
            assign(targets, value, inner, self.budget)
            named = inner.count
            self.run_block(block, inner)
        self.subject, self.guard = subject, guard

    def _branch(self, parts: list[Node], scope: Scope) -> None:
        guard = self.guard
        undecided: object = True  # that no branch so far has been taken
        for at in range(0, len(parts), 2):
            is_else = at + 1 == len(parts)
            condition = True if is_else else self.condition(parts[at], scope)
            taken = both(undecided, condition)
            if taken is not False:
                self.guard = both(guard, taken)
                block = parts[at] if is_else else parts[at + 1]
                self.run_block(block, scope if taken is True else scope.child())
                self.guard = guard
            undecided = both(undecided, negate(condition))
            if undecided is False:
                break

    def apply(self, function: Function, arguments: list[object]) -> object:
        statement = function.statement
        name, parameters, body = statement.children
        if any(each is statement for each in self.calls):
            raise Fault(f"{quoted(name.text)} calls itself, which the language does not allow")
        if function.scope.module is not self._last_applied:
            self._last_applied = function.scope.module
            self.applied.add(function.scope.module)
        key = _call_key(function, arguments)
        value = self.results.get(key, UNDEFINED)
        if value is not UNDEFINED:
            return value
        effects, hidden_count = self.effects, self.hidden_count
        if function.scope.module.is_library and any(_is_shifted(each) for each in arguments):
            arguments = [_from_one(each) for each in arguments]
        scope = bind_arguments(name.text, parameters, arguments, function.scope)
        if statement.kind == "rule":
            value = conjoin([each.truth for each in self.collect(statement, scope, self.subject)])
            if self.hidden_count > hidden_count and isinstance(value, Term):
                value = whole = All([value])
                whole.claim = max(whole.claim, ASSERTED)
        else:
            self.calls.append(statement)
            value = self.evaluate(body, scope)
            self.calls.pop()
        if key is not None and self.effects == effects:
            self.results[key] = value
        return value

    def collect(self, statement: Node, scope: Scope, subject: Group) -> list[Requirement]:
        """Return what the block of a rule or a clue requires."""
        outer_required, outer_guard, outer_subject = self.required, self.guard, self.subject
        required: list[Requirement] = []
        self.required, self.guard, self.subject = required, True, subject
        self.calls.append(statement)
        conditions, self.conditions = self.conditions, 0
        mark = len(self.budget.needs)
        self.run_block(statement.children[-1], scope)
        del self.budget.needs[mark:]  # what is left is of prose or of declarations
        self.conditions = conditions
        self.calls.pop()
        self.required, self.guard, self.subject = outer_required, outer_guard, outer_subject
        return required


def _is_shifted(value: object) -> bool:
    return isinstance(value, Group) and value.first_index != 1


def _from_one(value: object) -> object:
    """The value, counted from 1 if it is a list, as the library's rules take it to be."""
    if isinstance(value, Group) and _is_shifted(value):
        return only_where(value.needs, Group(value.items, value.name))
    return value


def _call_key(function: Function, arguments: list[object]) -> object:
    """The key of a call's result; None for a truth, which a dict would take for a number."""
    for each in arguments:
        if isinstance(each, bool):
            return None
    if len(arguments) == 2:
        return (function, arguments[0], arguments[1])
    return (function, arguments[0]) if len(arguments) == 1 else (function, *arguments)


def _is_objective(constraint: Node, scope: Scope) -> bool:
    keyword = first_name(constraint)
    return (
        keyword in _OBJECTIVE_KEYWORDS
        and scope.local(keyword) is UNDEFINED
        and scope.module.known_home_of(keyword) is None
    )


def bind_arguments(name: str, parameters: Node, arguments: list[object], outer: Scope) -> Scope:
    scope = outer.child()
    names = parameters.children
    has_rest = len(names) > 0 and names[-1].kind == "rest"
    fixed = len(names) - int(has_rest)
    if len(arguments) < fixed or (len(arguments) > fixed and not has_rest):
        takes = ("at least " if has_rest else "") + plural(fixed, "argument")
        raise Fault(f"{name} takes {takes}, but is given {len(arguments)}")
    for at in range(fixed):
        if names[at].kind == "rest":
            raise Fault("only the last parameter can have a '*'", names[at].place)
        scope.bind(names[at].text, arguments[at])
    if has_rest:
        stars_and_name = names[-1].children
        wants_lists = len(stars_and_name) > 2 or stars_and_name[0].kind == "stars"
        scope.bind(stars_and_name[-1].text, _gathered(arguments[fixed:], wants_lists))
    if scope.count < len(names):
        raise Fault("two parameters have the same name", parameters.place)
    return scope


def _gathered(arguments: list[object], wants_lists: bool) -> Group:
    """The list for `*items` or `**lists`. A lone list is spread, for the latter if it has lists."""
    lone = _from_one(arguments[0]) if len(arguments) == 1 else None
    if not wants_lists:
        return lone if isinstance(lone, Group) else Group(arguments)
    whole = lone if isinstance(lone, Group) and lone.depth > 1 else Group(arguments)
    lists = Group([x if isinstance(x, (Group, Domain)) else Group([x]) for x in whole.items])
    lists.needs = whole.needs
    return lists
