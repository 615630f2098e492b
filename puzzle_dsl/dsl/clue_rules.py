"""The `clue` statements in force: what each mark, margin, region and number means."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model import limits
from puzzle_dsl.model.words import plural

_PARAMETERS: Final = {
    "cell_clue": "(cell, number)",
    "edge_clue": "(a, b)",
    "unmarked_clue": "(a, b)",
    "margin_clue": "(line, number) or (line, *numbers)",
    "hole_clue": "(cells, number)",
    "region_clue": "(cells), (cells, value) or (cells, value, sign)",
}
# How numbers stand in a hole: as in 12\7, or as in [5].
RUNS: Final = "\\"
CROSS: Final = "[]"


@final
class ClueRule:
    def __init__(self, statement: Node, module: Module) -> None:
        self.statement: Final = statement
        self.module: Final = module
        self.parameters: Final = statement.children[-2]
        self.words: Final = [word.text for word in statement.children[:-2]]
        self.count: Final = len(self.parameters.children)
        self.takes_list: Final = any(each.kind == "rest" for each in self.parameters.children)


@final
class ClueRules:
    def __init__(self, modules: list[Module]) -> None:
        self.cell: Final[dict[str, ClueRule]] = {}  # at most one
        self.edges: Final[dict[str, ClueRule]] = {}  # by mark
        self.margins: Final[
            dict[str, ClueRule]
        ] = {}  # by picture; "" for the puzzle's own, unnamed
        self.holes: Final[dict[str, ClueRule]] = {}  # by RUNS or CROSS
        self.regions: Final[dict[str, ClueRule]] = {}  # by picture
        self.unmarked: Final[list[tuple[ClueRule, list[str]]]] = []  # with the marks that lift each
        negative: list[ClueRule] = []
        count = 0
        for module in modules:
            for statement in module.statements:
                if statement.kind in _PARAMETERS:
                    count += 1
                    try:
                        if count > limits.CLUE_STATEMENTS:
                            raise Fault(f"there are more than the limit of {count - 1} 'clue's")
                        self._add(ClueRule(statement, module), negative)
                    except Fault as fault:
                        raise fault.passing(statement.place).passing(module.entry) from None
        for clue_rule in negative:
            self.unmarked.append((clue_rule, self._lifting_marks(clue_rule)))

    def all(self) -> list[ClueRule]:
        """But for the negative rules."""
        tables = (self.cell, self.edges, self.margins, self.holes, self.regions)
        return [clue_rule for table in tables for clue_rule in table.values()]

    def _add(self, clue_rule: ClueRule, negative: list[ClueRule]) -> None:
        kind, parameters = clue_rule.statement.kind, clue_rule.parameters.children
        counts = (1, 2, 3) if kind == "region_clue" else (2, 2, 2)
        plain = parameters[:-1] if kind == "margin_clue" else parameters
        if len(parameters) not in counts or any(p.kind != "name" for p in plain):
            has = plural(len(parameters), "parameter")
            raise Fault(
                f"this clue has {has}, but takes {_PARAMETERS[kind]}", clue_rule.parameters.place
            )
        if kind == "unmarked_clue":
            negative.append(clue_rule)
        elif kind == "cell_clue":
            _claim(self.cell, "", clue_rule, "a number in a cell")
        elif kind == "hole_clue":
            if clue_rule.words[0] not in (RUNS, CROSS):
                raise Fault(f'the numbers in a hole are drawn with "{RUNS}" or with "{CROSS}"')
            _claim(self.holes, clue_rule.words[0], clue_rule, "such a number in a hole")
        elif kind == "edge_clue":
            mark = clue_rule.words[0]
            if not mark or any(c.isspace() or c.isdigit() or c in '._#"' for c in mark):
                raise Fault("a mark cannot be empty or hold a space, a digit, '.', '_' or '#'")
            _claim(self.edges, mark, clue_rule, f"the mark {quoted(mark)}")
        else:
            name = (
                (clue_rule.words[0] if clue_rule.words else clue_rule.module.name)
                .lower()
                .replace("-", "_")
            )
            is_region = kind == "region_clue"
            if name == "board" or name in (self.margins if is_region else self.regions):
                raise Fault(f"the picture {quoted(name)} already has another meaning")
            what = f"the picture {quoted(name)}" if name else "a margin"
            _claim(self.regions if is_region else self.margins, name, clue_rule, what)

    def _lifting_marks(self, clue_rule: ClueRule) -> list[str]:
        for word in clue_rule.statement.children[:-2]:
            if word.text not in self.edges:
                raise Fault(f"no rule declares the mark {quoted(word.text)}", word.place)
        own = [s.children[0].text for s in clue_rule.module.statements if s.kind == "edge_clue"]
        return clue_rule.words or own


def _claim(table: dict[str, ClueRule], key: str, clue_rule: ClueRule, what: str) -> None:
    """A user's meaning replaces the library's, so that a later library cannot break a file."""
    other = table.get(key)
    if other is not None and other.module.is_library == clue_rule.module.is_library:
        where = other.module.name or "this file"
        raise Fault(f"{what} already has a meaning in {where}")
    if other is None or other.module.is_library:
        table[key] = clue_rule
