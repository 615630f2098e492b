"""Thermometers, arrows and other lines that a solution bears out."""

from __future__ import annotations

import re
from random import Random

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.model.clues import Statement
from puzzle_dsl.model.grid import Position, beside, cell_name
from puzzle_dsl.model.model import Model

_SHARE_COVERED = 0.5
_SHORTEST, _LONGEST = 3, 7
_WALKS_A_CELL = 12


def _line_rules(modules: list[Module], text: str) -> list[ClueRule]:
    """Of each file whose rules the text does not call, the plainest that takes a row of cells."""
    found = []
    for module in modules:
        rules = [ClueRule(node, module) for node in module.statements if node.kind == "rule"]
        is_called = any(re.search(rf"(?<!rule )\b{rule.words[0]}\(", text) for rule in rules)
        rules = [rule for rule in rules if rule.takes_list and rule.count <= 2 and not is_called]
        found += sorted(rules, key=lambda rule: (rule.words[0] != module.name, rule.count))[:1]
    return found


def random_lines(model: Model, solution: list[int], rng: Random, deadline: Deadline) -> list[str]:
    """As statements. No two share a cell."""
    tester, free = ClueTester(model), set(model.rules.cell_of.values())
    rules = _line_rules(tester.program.modules, model.source.text)
    cells, lines = len(free), list[str]()

    def holds(rule: ClueRule, path: list[Position]) -> bool:
        deadline.check()
        clue = Statement(rule.statement.place, path)
        return tester.holds(clue, rule, solution) and bool(tester.figures())

    for _ in range(_WALKS_A_CELL * cells if rules else 0):
        if len(free) < (1 - _SHARE_COVERED) * cells:
            break
        rule = rules[len(lines) % len(rules)]
        path = _walk([rng.choice(sorted(free))], free, rng.choice((0, 1, 1)) + _SHORTEST, rng)
        if len(path) >= _SHORTEST and holds(rule, path):
            for _ in range(2 * _LONGEST):
                longer = _walk(path, free, min(_LONGEST, len(path) + 1), rng)
                path = longer if holds(rule, longer) else path
            free -= set(path)
            lines.append(f"{rule.words[0]}({', '.join(cell_name(*cell) for cell in path)})")
    return sorted(lines)


def _walk(path: list[Position], free: set[Position], length: int, rng: Random) -> list[Position]:
    while len(path) < length and (
        onward := [cell for cell in beside(path[-1]) if cell in free and cell not in path]
    ):
        path = [*path, rng.choice(onward)]
    return path
