"""A puzzle's statements and the files that they use, compiled once for each shape of grid."""

from __future__ import annotations

import os
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.values import Group, constant
from puzzle_dsl.dsl.evaluate.variables import GRID_KINDS
from puzzle_dsl.dsl.file_access import read_used_file
from puzzle_dsl.dsl.modules import STATES_NO_RULE, Loader, Module
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule, ClueRules, readers_in
from puzzle_dsl.dsl.pictures.lines import DrawnCall, as_statement
from puzzle_dsl.dsl.rule_maker import RuleMaker
from puzzle_dsl.dsl.settings import check_settings
from puzzle_dsl.dsl.syntax.parser import parse
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.figure import SHAPES
from puzzle_dsl.model.in_force import InForce, RuleSet
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.place import Notice, Place

_REMEMBERED_SHAPES: Final = 8
_REMEMBERED_CONSTRAINTS: Final = 1000  # what is kept slows every collection of garbage


@final
class Script:
    """The statements of a puzzle and of the files that it uses, parsed and checked."""

    def __init__(
        self, statements: str, folder: str, params: dict[str, str], drawn: list[DrawnCall]
    ) -> None:
        loader = Loader()
        self._drawn: Final = {as_statement(call, call.path): call for call in drawn}
        nodes = parse(statements, None) + list(self._drawn)
        own = Module("", nodes, Place(None, 1, 1), False)
        loader.take_in(own, folder)
        self.modules: Final = loader.modules
        self.files: Final = loader.files
        self.readers: Final = readers_in(self.modules)
        self.clue_rules: Final = self.readers[""]
        self.reads_labels: Final = any(each.reads_labels for each in self.readers.values())
        self.reads_regions: Final = any(
            each.reads_regions or each.has_regions_for_boxes for each in self.readers.values()
        )
        check_settings(self.modules)
        self.overrides: Final = _overrides(params, loader.modules)
        self.size: Final = _stated_size(self.modules, self.overrides)
        self.expected: Final = _expected_clues(self.modules[:-1], list(self.readers.values()))
        # Whether they are the same for all puzzles of a shape, whatever the pictures show.
        self._are_rules_shared: Final = not (
            self.reads_labels or self.reads_regions or _has_clue_that_restyles(self.modules)
        )
        self._folder: Final = os.path.abspath(folder) if self.files else ""
        self._programs: Final[dict[object, Program]] = {}

    def has_grid(self) -> bool:
        own = [module for module in self.modules if not module.layer]
        return any(node.kind in GRID_KINDS for module in own for node in module.statements)

    def in_force(self, program: Program | None = None) -> InForce:
        """The files and what they can read, as plain data. A program gives the params' values."""
        found = {each: RuleSet(each.name, each.layer, each.is_library) for each in self.modules}
        for module, rule_set in found.items():
            rule_set.uses.extend([found[each] for each in module.visible])
            rule_set.declared.update(module.declared)
            rule_set.stated.update([x.kind for x in module.statements])
            rule_set.stated.difference_update(STATES_NO_RULE)
            for name in module.params():
                if name in module.settings or name in self.overrides:
                    rule_set.set_params.append(name)
                if program is not None:
                    rule_set.params[name] = _as_data(program.scopes[module].names[name])
        forms = {name: clue_rules.forms() for name, clue_rules in self.readers.items()}
        return InForce(list(found.values()), forms, self.has_grid())

    def idle_rule_sets(self, applied: set[Module], has_holes: bool) -> list[Notice]:
        """A warning for each used rule set of which the puzzle has no clue."""
        notices: list[Notice] = []
        for module, rules in self.expected.items():
            is_met_by_holes = has_holes and all(rule.needs_only_holes() for rule in rules)
            if module not in applied and not is_met_by_holes:
                nouns = " or ".join(dict.fromkeys([rule.noun() for rule in rules]))
                text = f"the rules of {module.name} are in force, but there is no {nouns}"
                notices.append(Notice(module.entry, text, is_of_idle_rules=True))
        return notices

    def is_stale(self, folder: str) -> bool:
        """Whether the files that it used are not those that it would use now."""
        if os.path.abspath(folder) != self._folder:
            return True
        return any(read_used_file(path) != content for path, content in self.files.items())

    def program(self, shape: Shape | None) -> Program:
        key = None if shape is None else (shape.height, shape.width, shape.holes, shape.is_stated)
        program = self._programs.get(key)
        if program is None:
            program = Program(self.modules, self.overrides, shape)
            box = RuleMaker(program, self._drawn).make()
            if box is not None:
                program = Program(self.modules, self.overrides, shape)
                program.rules.foreseen_box = box
                RuleMaker(program, self._drawn).make()
            program.rules.used_files.update(self.files)
            program.rules.in_force = self.in_force(program)
            has_blanks = any(each.blanks for each in self.readers.values())
            program.rules.reads_cell_clues = self.reads_labels or has_blanks
            program.rules.reads_regions = self.reads_regions
            program.rules.walls.update([] if shape is None else shape.walls)
            kept = sum([len(each.rules.constraints) for each in self._programs.values()])
            if len(self._programs) >= _REMEMBERED_SHAPES or kept > _REMEMBERED_CONSTRAINTS:
                self._programs.clear()
            if self._are_rules_shared:
                program.rules.is_sealed = True
                self._programs[key] = program
        return program


def _as_data(value: object) -> object:
    return [_as_data(each) for each in value.items] if isinstance(value, Group) else value


def _has_clue_that_restyles(modules: list[Module]) -> bool:
    """Whether a clue may set the boxes, or how the whole grid is drawn."""
    clues = {each: [x for x in each.statements if x.kind.endswith("_clue")] for each in modules}
    if not any(clues.values()):
        return False
    if any(_restyles(node) for nodes in clues.values() for node in nodes):
        return True
    restyling = [node for each in modules for node in each.declared.values() if _restyles(node)]
    return len(restyling) > 0 and any(
        node in restyling for module in modules for node in module.sources_of(*clues[module])[0]
    )


def _restyles(node: Node) -> bool:
    """Whether the node has a call that sets the boxes, or how the whole grid is drawn."""
    children = node.children
    if node.kind == "call":
        name, first = children[0].text, children[min(1, len(children) - 1)].text
        if name == "boxes" or (name == "draw" and first not in SHAPES):
            return True
    for child in children:
        if child.children and _restyles(child):
            return True
    return False


def _expected_clues(
    modules: list[Module], readers: list[ClueRules]
) -> dict[Module, list[ClueRule]]:
    """For each rule set that reads clues or else offers rules, those statements."""
    in_force = {clue_rule.statement for each in readers for clue_rule in each.all()}
    expected: dict[Module, list[ClueRule]] = {}
    for module in modules:
        clues = [node for node in module.statements if node in in_force]
        if all(node.children[0].text == UNKNOWN for node in clues):  # no puzzle needs a `?`
            clues = []
        offered = clues or [node for node in module.statements if node.kind == "rule"]
        if offered:
            expected[module] = [ClueRule(node, module) for node in offered]
    return expected


def _overrides(params: dict[str, str], modules: list[Module]) -> dict[str, object]:
    known = [name for module in modules for name in module.params()]
    values: dict[str, object] = {}
    for name, text in params.items():
        if name not in known:
            raise Fault(f"there is no param called {quoted(name)} to set{suggestion(name, known)}")
        blank = Module("", [], Place(None, 1, 1), False)
        program = Program([blank], {}, None)
        try:
            statements = parse(f"let value = {text}", None)
            if len(statements) > 1:
                raise Fault("it has more than one line")
            values[name] = Interpreter(program).evaluate(
                statements[0].children[1], program.scopes[blank]
            )
        except Fault as fault:
            raise Fault(f"{name} cannot be set to {quoted(text)}: {fault.message}") from None
    return values


def _stated_size(modules: list[Module], overrides: dict[str, object]) -> tuple[int, int] | None:
    size: tuple[int, int] | None = None
    interpreter: Interpreter | None = None  # only for a size that is more than a number
    for module in modules:
        for statement in module.statements:
            if statement.kind == "size":
                if interpreter is None and any(x.kind != "number" for x in statement.children):
                    interpreter = Interpreter(Program(modules, overrides, None))
                sides = [_side(node, module, interpreter) for node in statement.children]
                if size is not None and size != (sides[0], sides[-1]):
                    fault = Fault(f"the size is already {size[0]} by {size[1]}", statement.place)
                    raise fault.passing(module.entry)
                size = (sides[0], sides[-1])
    return size


def _side(node: Node, module: Module, interpreter: Interpreter | None) -> int:
    try:
        side = node.number
        if interpreter is not None:
            scope = interpreter.program.scopes[module]
            side = constant(interpreter.evaluate(node, scope), "a size")
        if not 1 <= side <= limits.GRID_SIDE:
            raise Fault(f"the size is {side}, but the limit is 1 to {limits.GRID_SIDE}")
    except Fault as fault:
        raise fault.passing(node.place) from None
    return side
