"""Running a program's top-level statements, and flattening what they require into its rules."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.listing import Listing
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.recording import CallLog
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.truths import Flattener
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.line_checks import check_both_ways, doubt_of_number
from puzzle_dsl.dsl.pictures.lines import DrawnCall, rule_drawn_in
from puzzle_dsl.dsl.syntax.tree import Node, has_kind
from puzzle_dsl.model.clues import Requirement, Statement
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_DECLARATIONS: Final = ("var", "hidden", "values", "let", "function", "param", "rule")
_RUN_IN_TURN: Final = ("constraint", "for", "if", "require", "objective", "prose")


@final
class RuleMaker:
    """Fills a program's rules."""

    def __init__(self, program: Program, drawn: dict[Node, DrawnCall]) -> None:
        self.program: Final = program
        self.rules: Final = program.rules
        self.interpreter: Final = Interpreter(program)
        self._drawn: Final = drawn  # the statements that stand for drawn lines
        self._log: Final = CallLog(self.rules)
        self._entries: Final[list[tuple[Requirement, Place]]] = []  # with its file's `use`

    def make(self) -> tuple[int, int] | None:
        """Make the rules; or if one has asked about the boxes too early, return their shape."""
        interpreter, program, rules = self.interpreter, self.program, self.rules
        statements = [(each, module) for module in program.modules for each in module.statements]
        interpreter.declare_grid()
        interpreter.declare_shown_layers()
        self._declare_visible_first(statements)
        for name in program.layer_statements:
            interpreter.geometry_of(name)
        fault: Fault | None = None
        for statement, module in statements:
            state = interpreter.state()
            try:
                self._take(statement, module)
            except Fault as found:
                if not rules.was_box_missed:
                    raise
                fault = fault or found  # it may be for the lack of boxes
                interpreter.recover(state)
            if rules.was_box_missed and rules.grid is not None and rules.grid.box is not None:
                return rules.grid.box
        if fault is not None:
            raise fault
        if not rules.declarations:
            example = "'use sudoku' or 'var x in 1..9'"
            message = f"there is nothing to solve: start with a line such as {example}"
            raise Fault(message, code=ErrorCode.NO_GRID)
        self._flatten()
        rules.notices.extend(interpreter.notices.values())
        rules.prose.update(interpreter.prose)
        program.applied.update(interpreter.applied)
        program.results = interpreter.results
        return None

    def _declare_visible_first(self, statements: list[tuple[Node, Module]]) -> None:
        """Declare the variables of a solution, before any hidden one can come among them."""
        if any(has_kind(each, "hidden") or each.kind == "hidden_layer" for each, _ in statements):
            for statement, module in statements:
                if statement.kind == "var":
                    self._take(statement, module)

    def _take(self, statement: Node, module: Module) -> None:
        if module.is_library and statement.kind == "let":
            return  # it is worked out if it is needed
        interpreter, rules = self.interpreter, self.rules
        start, goal = len(interpreter.required), interpreter.goal
        is_own = module is self.program.modules[-1]
        listing = Listing(rules.names) if is_own and statement.kind in ("for", "if") else None
        interpreter.written_at, interpreter.listing = module.entry, listing
        interpreter.log = self._log if is_own else None
        try:
            self._run(statement, module)
        except Fault as fault:
            raise fault.passing(statement.place).passing(module.entry) from None
        required, figures = interpreter.required[start:], interpreter.take_figures()
        self._entries.extend([(requirement, module.entry) for requirement in required])
        if required and not any(node.kind.endswith("_clue") for node in module.statements):
            interpreter.applied.add(module)
        if is_own and statement.kind == "constraint" and required and goal is interpreter.goal:
            clue = Statement(statement.place, [])
            clue.requirements, clue.figures = required, figures
            rules.statements.append(clue)
            return
        if listing is not None and goal is interpreter.goal:
            rules.statements.extend(listing.clues)
            required = [each for each in required if each not in listing.taken]
            figures = [each for each in figures if each not in listing.taken]
        rules.requirements.extend(required)
        rules.figures.extend(figures)

    def _run(self, statement: Node, module: Module) -> None:
        interpreter, scope = self.interpreter, self.program.scopes[module]
        if statement.kind in _DECLARATIONS:
            interpreter.declare(statement, module)
        elif statement.kind == "output":
            interpreter.add_output(statement, scope)
        elif statement.kind in _RUN_IN_TURN:
            interpreter.run(statement, scope)
        call = self._drawn.get(statement)
        rule = None if call is None else rule_drawn_in(call.rule, module)
        if call is not None and rule is not None:
            doubt = doubt_of_number(call, rule, interpreter.figures)
            if doubt:
                interpreter.warn(statement.place, doubt)
            if call.has_two_starts:
                check_both_ways(call, interpreter, scope)

    def _flatten(self) -> None:
        interpreter, rules = self.interpreter, self.rules
        flattener = Flattener(Helpers(rules.domains, rules.definitions, interpreter.budget))
        for requirement, entry in self._entries:
            try:
                rules.constraints.extend(flattener.flatten(requirement))
            except Fault as fault:
                raise fault.passing(entry) from None
        goal = interpreter.goal
        if goal is not None:
            rules.objective = flattener.objective(goal.term, goal.is_minimum, goal.place)
        for hint in interpreter.hints:
            rules.hints.extend(flattener.flatten(hint))
        rules.constraints.extend(rules.definitions)
        self.program.flattening = flattener
