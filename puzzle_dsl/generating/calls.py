"""Thermometers, clones, quadruples and other calls of a `rule`, at random places."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.generating.effort import Effort
from puzzle_dsl.generating.pieces import Cutter
from puzzle_dsl.model.geometry import HEADINGS, Position, beside
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.signatures import (
    CELL,
    HEADING,
    NUMBER,
    SHAPE,
    Signature,
    letters_for,
    signature_of,
)

_SHARE_COVERED = 0.45
_SHARE_MARKED = 0.1  # by a rule that takes any cells
_LENGTHS = (3, 4, 4, 5, 5, 6, 7)
_SHAPE_SIZES = (4, 5, 6)
_TRIES = 60
_MOST_FAILURES = 15  # calls that leave no solution
_MOST_COPIES = 2

# For these calls, a solution near the last one, if there is any.
Solve = Callable[[list[str]], list[int] | None]


def _signatures(tester: ClueTester, text: str) -> list[Signature]:
    """Of each file that the text does not call: its plainest rule, and any twin that marks."""
    found: list[Signature] = []
    for module in tester.program.modules:
        rules = [ClueRule(node, module) for node in module.statements if node.kind == "rule"]
        if any(re.search(rf"(?<!rule )\b{rule.words[0]}\(", text) for rule in rules):
            continue
        rules.sort(key=lambda rule: (rule.words[0] != module.name, rule.count))
        own = [each for rule in rules if (each := signature_of(rule, tester)) and each.shapes]
        found += own[: 2 if all(map(_marks_cells, own[:2])) else 1]
    return found


def _marks_cells(signature: Signature) -> bool:
    is_plain = not signature.fixed and signature.rest == CELL
    return is_plain and not signature.is_line() and "cage" not in signature.shapes


class Calls:
    """A call's numbers are read off the solution.

    One with none is placed, and the solution yields.
    """

    def __init__(self, bare: Model, rng: Random, effort: Effort) -> None:
        assert bare.rules.grid is not None
        self.grid, self.rng, self.effort = bare.rules.grid, rng, effort
        self.tester = ClueTester(bare)
        self.variable_at = {c: v for v, c in bare.rules.cell_of.items()}
        self.signatures = _signatures(self.tester, bare.source.text)
        self.free = set(self.grid.positions())

    def placed(self, solution: list[int], solve: Solve) -> list[str]:
        """No two share a cell."""
        calls, waiting, cells = list[str](), list(self.signatures), len(self.free)
        failures = 0
        for _ in range(_TRIES * len(waiting)):
            if (
                not waiting
                or failures > _MOST_FAILURES
                or len(self.free) < (1 - _SHARE_COVERED) * cells
                or len(calls) > cells // 6 + 1
            ):
                break
            signature, taken = waiting[0], list[Position]()
            arguments = self._arguments(signature, solution, taken)
            if arguments is None:
                continue
            if NUMBER not in (*signature.fixed, signature.rest) and not self._holds(
                signature, arguments, solution
            ):
                found = solve([*calls, signature.call(arguments)])
                failures += found is None
                if found is None:
                    continue
                solution = found
            calls.append(signature.call(arguments))
            self.free.difference_update(taken)
            is_repeated = not _marks_cells(signature)
            if signature.fixed.count(SHAPE) > 1:  # the shapes must be told apart
                self.free.difference_update(*map(beside, taken))
                is_repeated = len(calls) < _MOST_COPIES
            waiting = waiting[1:] + [signature] * is_repeated
        return sorted(calls)

    def _holds(self, signature: Signature, arguments: list[object], solution: list[int]) -> bool:
        self.effort.spend(0.5)
        return self.tester.are_met(
            self.tester.requirements_of_call(signature.rule, arguments), solution
        )

    def _arguments(
        self, signature: Signature, solution: list[int], taken: list[Position]
    ) -> list[object] | None:
        """`taken` gains the cells that the call covers."""
        cells = self._cells(signature)
        if not cells:
            return None
        taken += cells
        unused, arguments = list(cells), list[object]()
        for at, sort in enumerate(signature.fixed):
            if sort == CELL:
                arguments.append(unused.pop(0))
            elif sort == SHAPE:
                length = (
                    len(unused) // signature.fixed[at:].count(SHAPE)
                    if not signature.rest
                    else min(2, len(unused))
                )
                arguments.append([unused.pop(0) for _ in range(length)])
            elif sort == HEADING:
                arguments.append(self._heading(cells[0]))
            else:
                arguments.append(0 if sort == NUMBER else self._word(signature))
        if signature.rest == CELL:
            arguments += unused
        elif signature.rest == SHAPE:
            arguments += self._stretches(unused)
        elif signature.rest == NUMBER:
            if self.tester.requirements_of_call(signature.rule, [*arguments, 1]) is None:
                return None
            taken += (
                near := [c for f in self.tester.figures() for c in f.cells if c in self.variable_at]
            )
            if not self.free.issuperset(near):
                return None
            chosen = self.rng.sample(near, self.rng.randint((len(near) + 1) // 2, len(near)))
            arguments += sorted(solution[self.variable_at[cell]] for cell in chosen)
        if signature.rest == SHAPE and len(arguments) < len(signature.fixed) + 2:
            return None
        if NUMBER not in (*signature.fixed, signature.rest):
            return (
                arguments if self.tester.requirements_of_call(signature.rule, arguments) else None
            )
        return next(
            (
                each
                for each in self._numbered(signature, arguments)
                if self._holds(signature, each, solution)
            ),
            None,
        )

    def _numbered(self, signature: Signature, arguments: list[object]) -> Iterator[list[object]]:
        places = [at for at, sort in enumerate(signature.fixed) if sort == NUMBER]
        most = max(self.grid.height, self.grid.width) * max(1, min(self.grid.domain.high, 25))
        for number in range(1, most + 1) if places else [0]:
            yield [number if at in places else each for at, each in enumerate(arguments)]

    def _cells(self, signature: Signature) -> list[Position]:
        rng, free, sorts = self.rng, sorted(self.free), (*signature.fixed, signature.rest)
        if not free:
            return []
        if "pointer" in signature.shapes:
            rim = [cell for cell in free if sum(self.grid.has(*each) for each in beside(cell)) == 3]
            return rng.sample(rim, min(1, len(rim)))
        if _marks_cells(signature):
            marked: list[Position] = []
            for cell in rng.sample(free, len(free)):
                marked += [cell] * all(each not in marked for each in beside(cell))
            return sorted(
                marked[
                    : max(1, round(_SHARE_MARKED * len(self.variable_at) * rng.uniform(0.6, 1.3)))
                ]
            )
        is_many = signature.rest in (CELL, SHAPE) or SHAPE in sorts
        length = rng.choice(_LENGTHS) if is_many else sorts.count(CELL)
        length = min(length, max(self.grid.height, self.grid.width)) + (signature.rest == SHAPE)
        if signature.is_line() or not is_many:
            path = [rng.choice(free)]
            while len(path) < length and (
                onward := [c for c in beside(path[-1]) if c in self.free and c not in path]
            ):
                path.append(rng.choice(onward))
            return path if len(path) >= min(length, _LENGTHS[0]) else []
        shape = sorted(
            Cutter([], "any", rng).grown(
                rng.choice(free), min(length - 1, rng.choice(_SHAPE_SIZES)), self.free
            )
        )
        cells = list(shape)
        for _ in range(sorts.count(SHAPE) - 1):
            shifts = [
                (row - shape[0][0], column - shape[0][1])
                for row, column in rng.sample(free, len(free))
            ]
            copies = (
                [(row + down, column + across) for row, column in shape] for down, across in shifts
            )
            apart = self.free.difference(cells, *map(beside, cells))
            if not (copy := next((each for each in copies if apart.issuperset(each)), None)):
                return []
            cells += copy
        return cells if len(shape) > 1 else []

    def _heading(self, cell: Position) -> str:
        """A diagonal that leads from the rim into the grid."""
        ways = [name for name, (down, across) in HEADINGS.items() if down and across]
        inward = [
            way
            for way in ways
            if self.grid.has(cell[0] + HEADINGS[way][0], cell[1] + HEADINGS[way][1])
        ]
        return self.rng.choice(inward or ways)

    def _word(self, signature: Signature) -> str:
        return "".join(self.rng.choices(letters_for(signature.rule), k=self.rng.choice((1, 2, 2))))

    def _stretches(self, path: list[Position]) -> list[list[Position]]:
        """By box, or else two cells to each."""
        box = self.grid.box
        keys = [(r // box[0], c // box[1]) if box else at // 2 for at, (r, c) in enumerate(path)]
        return [
            [cell for _, cell in own]
            for _, own in groupby(zip(keys, path, strict=True), lambda each: each[0])
        ]
