"""Thermometers, clones, quadruples and other calls of a `rule`, at random places."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.generating.effort import Effort
from puzzle_dsl.generating.pieces import Cutter
from puzzle_dsl.model.geometry import HEADINGS, Position, beside, box_of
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


def _signatures(tester: ClueTester) -> list[Signature]:
    """The plainest rule that draws, and any twin that marks, of each file that is not yet used."""
    found: list[Signature] = []
    called, text = {call.name for call in tester.model.calls()}, tester.program.modules[-1]
    users = [each for each in text.statements if each.kind.endswith(("rule", "clue"))]
    built_on = {each for user in users for each in text.sources_of(user)[0] if each is not user}
    for module in tester.program.modules:
        rules = [ClueRule(node, module) for node in module.statements if node.kind == "rule"]
        if any(rule.texts[0] in called or rule.statement in built_on for rule in rules):
            continue
        rules.sort(key=lambda rule: (rule.texts[0] != module.name, rule.count))
        own = [each for rule in rules if (each := signature_of(rule, tester)) and each.shapes]
        found += own[: 2 if all(map(_marks_cells, own[:2])) else 1]
    return found


def _marks_cells(signature: Signature) -> bool:
    is_plain = not signature.fixed and signature.rest == CELL
    return is_plain and not signature.is_line() and "cage" not in signature.shapes


def _takes_numbers(signature: Signature) -> bool:
    return NUMBER in (*signature.fixed, signature.rest)


class Calls:
    """Places calls. Numbers are read off the solution; a call with none may change that."""

    def __init__(self, bare: Model, rng: Random, effort: Effort) -> None:
        self.grid, self.rng, self.effort = bare.grid(), rng, effort
        self.tester = ClueTester(bare)
        self.variable_at = {c: v for v, c in bare.rules.cell_of.items()}
        self.signatures = _signatures(self.tester)
        self.free = set(self.grid.positions())

    def placed(self, solution: list[int], solve: Solve) -> list[str]:
        """The texts of some calls, of which no two share a cell."""
        calls, waiting, cells = list[str](), list(self.signatures), len(self.free)
        failures = 0
        for _ in range(_TRIES * len(waiting)):
            is_full = len(self.free) < (1 - _SHARE_COVERED) * cells or len(calls) > cells // 6 + 1
            if is_full or not waiting or failures > _MOST_FAILURES:
                break
            signature = waiting[0]
            taken = self._cells(signature)
            arguments = self._arguments(signature, solution, taken) if taken else None
            if arguments is None:
                continue
            if not _takes_numbers(signature) and not self._holds(signature, arguments, solution):
                found = solve([*calls, signature.call(arguments)])
                if found is None:
                    failures += 1
                    continue
                solution = found
            calls.append(signature.call(arguments))
            self.free.difference_update(taken)
            is_repeated = not _marks_cells(signature)
            if signature.fixed.count(SHAPE) > 1:  # the shapes must be told apart
                self.free.difference_update(*map(beside, taken))
                is_repeated = len(calls) < _MOST_COPIES
            waiting = [*waiting[1:], signature] if is_repeated else waiting[1:]
        return sorted(calls)

    def _holds(self, signature: Signature, arguments: list[object], solution: list[int]) -> bool:
        self.effort.spend(0.5)
        required = self.tester.requirements_of_call(signature.rule, arguments)
        return self.tester.are_met(required, solution)

    def _arguments(
        self, signature: Signature, solution: list[int], taken: list[Position]
    ) -> list[object] | None:
        """The arguments of a call on the cells `taken`, which gain any more that it draws on."""
        unused, arguments = list(taken), list[object]()
        for at, sort in enumerate(signature.fixed):
            if sort == CELL:
                arguments.append(unused.pop(0))
            elif sort == SHAPE:
                share = len(unused) // signature.fixed[at:].count(SHAPE)
                length = min(2, len(unused)) if signature.rest else share
                arguments.append([unused.pop(0) for _ in range(length)])
            elif sort == HEADING:
                arguments.append(self._heading(taken[0]))
            else:
                arguments.append(0 if sort == NUMBER else self._letters(signature))
        if signature.rest == CELL:
            arguments += unused
        elif signature.rest == SHAPE:
            arguments += self._stretches(unused)
        elif signature.rest == NUMBER:
            if self.tester.requirements_of_call(signature.rule, [*arguments, 1]) is None:
                return None
            near = [c for f in self.tester.figures() for c in f.cells if c in self.variable_at]
            taken += near
            if not self.free.issuperset(near):
                return None
            chosen = self.rng.sample(near, self.rng.randint((len(near) + 1) // 2, len(near)))
            arguments += sorted(solution[self.variable_at[cell]] for cell in chosen)
        if signature.rest == SHAPE and len(arguments) < len(signature.fixed) + 2:
            return None
        if _takes_numbers(signature):
            tried = self._numbered(signature, arguments)
            return next((each for each in tried if self._holds(signature, each, solution)), None)
        return arguments if self.tester.requirements_of_call(signature.rule, arguments) else None

    def _numbered(self, signature: Signature, arguments: list[object]) -> Iterator[list[object]]:
        places = [at for at, sort in enumerate(signature.fixed) if sort == NUMBER]
        most = max(self.grid.height, self.grid.width) * max(1, min(self.grid.domain.high, 25))
        for number in range(1, 1 + (most if places else 1)):
            yield [number if at in places else each for at, each in enumerate(arguments)]

    def _cells(self, signature: Signature) -> list[Position]:
        """Random free cells, in the arrangement that the rule draws; none if that fails."""
        rng, free, sorts = self.rng, sorted(self.free), (*signature.fixed, signature.rest)
        if not free:
            return []
        if "pointer" in signature.shapes:
            rim = [cell for cell in free if sum(self.grid.has(*each) for each in beside(cell)) == 3]
            return rng.sample(rim, min(1, len(rim)))
        if _marks_cells(signature):
            marked: list[Position] = []
            for cell in rng.sample(free, len(free)):
                if all(each not in marked for each in beside(cell)):
                    marked.append(cell)
            wanted = round(_SHARE_MARKED * len(self.variable_at) * rng.uniform(0.6, 1.3))
            return sorted(marked[: max(1, wanted)])
        is_many = signature.rest in (CELL, SHAPE) or SHAPE in sorts
        length = rng.choice(_LENGTHS) if is_many else sorts.count(CELL)
        length = min(length, max(self.grid.height, self.grid.width)) + (signature.rest == SHAPE)
        if signature.is_line() or not is_many:
            return self._path(rng.choice(free), length)
        seed, size = rng.choice(free), min(length - 1, rng.choice(_SHAPE_SIZES))
        shape = sorted(Cutter([], "any", rng).grown(seed, size, self.free))
        cells, (top, left) = list(shape), shape[0]
        for _ in range(sorts.count(SHAPE) - 1):
            starts = rng.sample(free, len(free))
            copies = ([(y + r - top, x + c - left) for r, c in shape] for y, x in starts)
            apart = self.free.difference(cells, *map(beside, cells))
            if not (copy := next(filter(apart.issuperset, copies), None)):
                return []
            cells += copy
        return cells if len(shape) > 1 else []

    def _path(self, start: Position, length: int) -> list[Position]:
        path = [start]
        for _ in range(length - 1):
            if onward := [c for c in beside(path[-1]) if c in self.free and c not in path]:
                path.append(self.rng.choice(onward))
        return path if len(path) >= min(length, _LENGTHS[0]) else []

    def _heading(self, cell: Position) -> str:
        """A diagonal that leads from the rim into the grid."""
        ways = {way: (cell[0] + y, cell[1] + x) for way, (y, x) in HEADINGS.items() if y and x}
        inward = [way for way, reached in ways.items() if self.grid.has(*reached)]
        return self.rng.choice(inward or list(ways))

    def _letters(self, signature: Signature) -> str:
        return "".join(self.rng.choices(letters_for(signature.rule), k=self.rng.choice((1, 2, 2))))

    def _stretches(self, path: list[Position]) -> list[list[Position]]:
        """The path, cut where it enters another box; or with no boxes, into pairs."""
        if (box := self.grid.box) is None:
            return [path[at : at + 2] for at in range(0, len(path), 2)]
        return [list(cells) for _, cells in groupby(path, lambda cell: box_of(cell, box))]
