"""Each of the solver's constraints on cells as an expression, which may stand under `or`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations, groupby, pairwise
from urllib.parse import unquote

from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku
from puzzle_dsl.interop.iss.board import CHAOS, Board, Cell, neighbours_among
from puzzle_dsl.interop.iss.codes import automaton_in, bytes_of, members_of
from puzzle_dsl.model.fault import Fault, quoted

# The rule set, and its rule.
_ON_CELLS = {
    "Thermo": ("thermometer", "thermo"),
    "Entropic": ("entropic", "entropic"),
    "Between": ("between", "between"),
    "Palindrome": ("palindrome", "palindrome"),
    "Zipper": ("zipper", "zipper"),
    "Arrow": ("arrow", "arrow"),
    "DoubleArrow": ("arrow", "double_arrow"),
    "CountingCircles": ("counting-circles", "counting_circles"),
}
_ON_NEIGHBOURS = {
    "WhiteDot": "abs({0} - {1}) == 1",
    "BlackDot": "({0} == 2 * {1} or {1} == 2 * {0})",
    "X": "{0} + {1} == 10",
    "V": "{0} + {1} == 5",
    "GreaterThan": "{0} > {1}",
}
# Each is given a line of cells, from the clue on, and the clue.
_OF_A_LINE = {
    "XSum": "any(line[1] == x and sum(line[1..x]) == n for x in 1..len(line))",
    "Skyscraper": "visible(line) == n",
    "HiddenSkyscraper": "any(increasing(line[1..i]) and line[i] > line[i + 1] == n\n"
    "    for i in 1..len(line) - 1)",
    "NumberedRoom": "line[line[1]] == n",
    "Lunchbox": "distinct(line) and all(\n"
    "    all(c == min(line) or c == max(line) for c in [line[i], line[j]])\n"
    "    implies sum(line[i + 1..j - 1]) == n for i, j in pairs(1..len(line)))",
}
ALL_LINES = "rows + columns + [reversed(line) for line in rows + columns]"
_USUAL_WHISPER = "5"
_LARGEST_DIGIT = 9


def all_of(truths: Iterable[str]) -> str:
    return " and ".join(truths) or "true"


def segments_in(arguments: list[str], is_break: Callable[[str], bool]) -> list[list[str]]:
    return [list(own) for breaks, own in groupby(arguments, is_break) if not breaks]


def _named_groups(arguments: list[str]) -> list[list[str]]:
    return segments_in(arguments, lambda each: each[:1] in ("", "_"))


class Truths:
    def __init__(self, board: Board, variant: ImportedSudoku) -> None:
        self.board, self.variant = board, variant
        self.cell = board.cell  # replaced, to shift the cells of a copy
        self.ties = "only-unclued"
        self.definitions: dict[str, str] = {}  # by what is defined: its name

    def of(self, kind: str, arguments: list[str]) -> list[str]:
        """All of them must hold."""
        if kind in _ON_CELLS:
            return [self._call(*_ON_CELLS[kind], self.names(arguments))]
        if kind in _ON_NEIGHBOURS:
            pairs = neighbours_among(self.cells(arguments))
            return [_ON_NEIGHBOURS[kind].format(*map(self.board.name, pair)) for pair in pairs]
        if kind in ("XSum", "Skyscraper", "HiddenSkyscraper", "NumberedRoom", "FullRank"):
            clues = [(bool(end), int(text)) for end, text in enumerate(arguments[1:3]) if text]
            return [self._of_line(kind, self.board.line(arguments[0], end), n) for end, n in clues]
        method = getattr(self, "_read" + re.sub("[A-Z]+", lambda m: f"_{m[0].lower()}", kind), None)
        if method is None or not kind.isalpha() or not kind[0].isupper():
            raise Fault(
                f"the rule {quoted(kind)} is not known here, and without it the answer would differ"
            )
        truths: str | list[str] = method(arguments)
        return [truths] if isinstance(truths, str) else truths

    def cells(self, arguments: list[str]) -> list[Cell]:
        return [self.cell(name) for name in arguments or [""]]

    def names(self, arguments: list[str]) -> str:
        return self.board.names(self.cells(arguments))

    def defined(self, stem: str, rest: str) -> str:
        """The name of a `let` that goes on like this."""
        if rest not in self.definitions:
            count = sum(name.startswith(stem) for name in self.definitions.values())
            self.definitions[rest] = stem + (str(count + 1) if count else "")
        return self.definitions[rest]

    def _call(self, rule_set: str, rule: str, *arguments: object) -> str:
        self.variant.use(rule_set)
        return f"{rule}({', '.join(map(str, arguments))})"

    def _of_line(self, kind: str, line: list[Cell], clue: int) -> str:
        body = self._rank() if kind == "FullRank" else _OF_A_LINE[kind]
        name = self.defined(
            re.sub("(?<=.)([A-Z])", r"_\1", kind).lower() + "_is", f"(line, n) = ({body})"
        )
        return f"{name}({self.board.listed(line)}, {clue})"

    def _rank(self) -> str:
        """In a Latin square four lines start with each value, so the rank tells the first."""
        lines = self.defined("ranked", f" = {ALL_LINES}")
        rank = f"count(other < line for other in {lines}) == n - 1"
        if len(self.board.values) == self.board.side:
            below = f"count(other[1] == line[1] and other < line for other in {lines})"
            rank = f"line[1] == lowest + (n - 1) // 4\n    and {below} == (n - 1) % 4"
        alone = f"\n    and count(other == line for other in {lines}) == 1"
        return rank + alone * (self.ties != "any")

    def _read_given(self, arguments: list[str]) -> list[str]:
        truths = []
        for name, *texts in (argument.split("_") for argument in arguments):
            cell, values = self.cell(name), {int(text) for text in texts}
            if not values <= set(self.board.values):
                raise ValueError
            if len(values) < len(self.board.values):
                if cell.group == CHAOS:
                    raise Fault("a given cannot name a region that is to be found")
                truths.append(
                    f"{self.board.name(cell)} in {{{', '.join(texts)}}}" if texts else "false"
                )
        return truths

    def _read_whisper(self, arguments: list[str]) -> str:
        gap, *cells = arguments if arguments[0].isdigit() else [_USUAL_WHISPER, *arguments]
        return self._call("whispers", "whisper_by", int(gap), self.names(cells))

    def _read_modular(self, arguments: list[str]) -> str:
        return self._call("modular", "modular_by", int(arguments[0]), self.names(arguments[1:]))

    def _read_sum_line(self, arguments: list[str]) -> str:
        is_loop = arguments[-1] == "LOOP"
        cells = self.names(arguments[1 : len(arguments) - is_loop])
        return self._call(
            "sum-line", "sum_loop" if is_loop else "sum_line", int(arguments[0]), cells
        )

    def _read_renban(self, arguments: list[str]) -> str:
        cells, names = self.cells(arguments), self.names(arguments)
        if len(set(cells)) < len(cells):  # the library would count the cell once
            raise Fault("the solver has no meaning for a Renban line that repeats a cell")
        if any(cell.group for cell in cells):
            return f"all(0 < abs(a - b) < {len(cells)} for a, b in pairs([{names}]))"
        return self._call("renban", "renban", names)

    def _read_lockout(self, arguments: list[str]) -> str:
        """Its ends differ, whatever the gap."""
        if int(arguments[0]) < 1 and self.cell(arguments[1]) == self.cell(arguments[-1]):
            raise ValueError
        return self._call(
            "lockout", "lockout_by", max(1, int(arguments[0])), self.names(arguments[1:])
        )

    def _read_cage(self, arguments: list[str]) -> list[str]:
        """A repeated cell is added again."""
        total = [f"sum({self.names(arguments[1:])}) == {int(arguments[0] or 0)}"]
        return [self._read_all_different(arguments[1:]), *total * bool(int(arguments[0] or 0))]

    def _read_all_different(self, arguments: list[str]) -> str:
        return f"distinct({self.board.names(dict.fromkeys(self.cells(arguments)))})"

    def _read_rellik_cage(self, arguments: list[str]) -> list[str]:
        total, cells = int(arguments[0]), self.names(arguments[1:])
        if total < 1:
            raise ValueError
        sizes = range(1, min(len(arguments) - 1, len(self.board.values)) + 1)
        ways = [
            list(w) for n in sizes for w in combinations(self.board.values, n) if sum(w) == total
        ]
        avoids = f"not any(all(v in [{cells}] for v in way) for way in {ways})"
        return [self._read_all_different(arguments[1:]), avoids]

    def _read_equality_cage(self, arguments: list[str]) -> list[str]:
        values, cells = self.board.values, self.names(arguments)
        half = len(values) // 2
        sorts = ["c % 2 == 0", f"c < {values[half]}", f"c > {values[-1 - half]}"]
        counts = [f"2 * count({sort} for c in [{cells}]) == {len(arguments)}" for sort in sorts]
        return [self._read_all_different(arguments), *counts]

    def _read_sum(self, arguments: list[str]) -> str:
        total, _, weights = arguments[0].partition("_=_")
        terms = [self.board.name(cell) for cell in self.cells(arguments[1:])]
        if weights:
            terms = [f"{int(w)} * {x}" for w, x in zip(weights.split("_"), terms, strict=True)]
        return f"sum({', '.join(terms)}) == {int(total)}"

    def _read_equal_sum(self, arguments: list[str]) -> list[str]:
        sums = [f"sum({self.names(each)})" for each in segments_in(arguments, "-".__eq__)]
        return [f"{sums[0]} == {other}" for other in sums[1:]]

    def _read_pill_arrow(self, arguments: list[str]) -> list[str]:
        length, cells, board = int(arguments[0]), self.cells(arguments[1:]), self.board
        if not 0 < length < len(cells):
            raise ValueError
        pill, path = sorted(cells[:length]), board.names(cells[length:])
        if all(board.is_like_grid(cell.group) for cell in cells):
            arrow = self._call("arrow", "pill_arrow", board.listed(pill), path)
        else:
            digits = [f"{10**at} * {board.name(cell)}" for at, cell in enumerate(pill[::-1])]
            arrow = f"sum({path}) == {' + '.join(digits)}"
        wide = pill[1:] if board.values[-1] > _LARGEST_DIGIT else []
        return [arrow, *(f"{board.name(cell)} <= {_LARGEST_DIGIT}" for cell in wide)]

    def _read_little_killer(self, arguments: list[str]) -> str:
        """Each side's diagonals turn the same way, so the first cell tells the heading."""
        cell, bottom, right = self.cell(arguments[1]), self.board.height - 1, self.board.width - 1
        headings = {
            "down-right": cell.column == 0 and cell.row < bottom,
            "up-left": cell.column == right and 0 < cell.row < bottom,
            "down-left": cell.row == 0 and cell.column > 0,
            "up-right": cell.row == bottom and 0 < cell.column < right,
        }
        (heading,) = [f'"{name}"' for name, fits in headings.items() if fits]
        return self._call(
            "little-killer", "little_killer", int(arguments[0]), self.board.name(cell), heading
        )

    def _read_sandwich(self, arguments: list[str]) -> str:
        return self._lunchbox(self.board.line(arguments[1], False), int(arguments[0]))

    def _read_lunchbox(self, arguments: list[str]) -> str:
        return self._lunchbox(self.cells(arguments[1:]), int(arguments[0]))

    def _lunchbox(self, cells: list[Cell], total: int) -> str:
        if len(cells) < 2:
            raise ValueError
        if len(cells) != len(self.board.values):
            return self._of_line("Lunchbox", cells, total)
        line = self.board.listed(cells)
        return f"distinct({line}) and sandwiched({line}, {{lowest, highest}}, {total})"

    def _read_quad(self, arguments: list[str]) -> list[str]:
        group, row, column = first = self.cell(arguments[0])
        block = [self.board.at(group, row + r, column + c) for r in (0, 1) for c in (0, 1)]
        if not group:
            return [
                self._call(
                    "quadruple", "quadruple", self.board.name(first), *map(int, arguments[1:])
                )
            ]
        return self._counts(block, Counter(map(int, arguments[1:])), ">=")

    def _counts(self, cells: list[Cell], counts: dict[int, int], relation: str) -> list[str]:
        listed = self.board.listed(cells)
        return [f"count(c == {v} for c in {listed}) {relation} {n}" for v, n in counts.items()]

    def _read_contain_at_least(self, arguments: list[str], relation: str = ">=") -> list[str]:
        return self._counts(
            self.cells(arguments[1:]), Counter(map(int, arguments[0].split("_"))), relation
        )

    def _read_contain_exact(self, arguments: list[str]) -> list[str]:
        return self._read_contain_at_least(arguments, "==")

    def _read_look_and_say(self, arguments: list[str]) -> list[str]:
        cells, pairs = (
            self.cells(arguments[1:]),
            zip(arguments[0][::2], arguments[0][1::2], strict=True),
        )
        return [self._counts(cells, {int(value): int(n)}, "==")[0] for n, value in pairs]

    def _read_same_values(self, arguments: list[str]) -> list[str]:
        size, rest = divmod(len(arguments) - 1, int(arguments[0]) or len(arguments))
        if rest or not size:
            raise ValueError
        cells = self.cells(arguments[1:])
        return self.same_values([cells[at : at + size] for at in range(0, len(cells), size)])

    def same_values(self, sets: list[list[Cell]]) -> list[str]:
        if len(sets[0]) == 1:
            return [" == ".join(self.board.names(each) for each in pair) for pair in pairwise(sets)]
        body = (
            "all(\n    count(c == v for c in xs) == count(c == v for c in ys) for v in grid_values)"
        )
        name = self.defined("same_values", f"(xs, ys) = sum(xs) == sum(ys) and {body}")
        return [f"{name}({', '.join(map(self.board.listed, pair))})" for pair in pairwise(sets)]

    def _read_indexing(self, arguments: list[str]) -> list[str]:
        rule, board = {"R": "row_index", "C": "column_index"}[arguments[0]], self.board
        if board.is_usual():
            return [self._call("indexer", rule, self.names(arguments[1:]))]
        return [
            f"grid[{board.name(c)}, {c.column + 1}] == {c.row + 1}"
            if arguments[0] == "R"
            else f"grid[{c.row + 1}, {board.name(c)}] == {c.column + 1}"
            for c in self.cells(arguments[1:])
        ]

    def _read_value_indexing(self, arguments: list[str]) -> str:
        value, index = self.names(arguments[:1]), self.names(arguments[1:2])
        return f"[{self.names(arguments[2:])}][{index}] == {value}"

    def _read_region_sum_line(self, arguments: list[str]) -> list[str]:
        """The cells in no region make pieces too, and the ends of a closed line are not joined."""
        if CHAOS in self.board.groups:
            raise ValueError
        regions = enumerate(self.variant.regions)
        region_of = {Cell("", *cell): index for index, cells in regions for cell in cells}
        pieces = [
            self.board.listed(own) for _, own in groupby(self.cells(arguments), region_of.get)
        ]
        return [self._call("region-sum", "region_sum", *pieces)] if len(pieces) > 1 else []

    def _read_count_distinct(self, arguments: list[str]) -> str:
        taken = f"count(any(c == v for c in [{self.names(arguments[1:])}]) for v in grid_values)"
        return f"{self.names(arguments[:1])} == {taken}"

    def _read_connected_values(self, arguments: list[str]) -> list[str]:
        board, group = self.board, arguments[0]
        values = "{" + ", ".join(str(int(each)) for each in arguments[1].split("_")) + "}"
        if board.is_like_grid(group):
            cells = f"{board.word_for(group)}[cells]" if group else "cells"
            nodes = f"[c for c in {cells} if c in {values}]"
            joined = f"connected({nodes})"
        else:
            (count, columns), word = board.groups[group], board.word_for(group)
            nodes = f"[i for i in 1..{count} if {word}[i] in {values}]"
            edges = f"[(i, i + 1) for i in 1..{count} if i % {columns} > 0]"
            joined = f"connected({nodes}, {edges} + [(i, i + {columns}) for i in 1..{count}])"
        size = f"== {int(arguments[2])}" if arguments[2:] and arguments[2] else "> 0"
        return [joined, f"len({nodes}) {size}"]

    def _read_pair(self, arguments: list[str], is_of_all: bool = False) -> list[str]:
        values = self.board.values
        places = [divmod(at, len(values)) for at in members_of(arguments[0])]
        rows = [[values[a], values[b]] for a, b in places if a < len(values)]
        table = self.defined("allowed", f" = {rows}")
        return [
            f"table([{self.names(list(pair))}], {table})"
            for group in _named_groups(arguments[1:])
            for pair in (combinations(group, 2) if is_of_all else pairwise(group))
        ]

    def _read_pair_x(self, arguments: list[str]) -> list[str]:
        return self._read_pair(arguments, True)

    def _read_binary(self, arguments: list[str], is_of_all: bool = False) -> list[str]:
        """An older form, whose last two digits are swapped."""
        key = arguments[0].translate(str.maketrans("-_", "_-"))
        return self._read_pair([key, *arguments[1:]], is_of_all)

    def _read_binary_x(self, arguments: list[str]) -> list[str]:
        return self._read_binary(arguments, True)

    def _read_regex(self, arguments: list[str]) -> list[str]:
        code = arguments[0]
        regex = "".join((unquote(code) if "%" in code else bytes_of(code).decode()).split())
        if not re.fullmatch(r"[-\w.,|*+?^()\[\]{}]*", regex):
            raise ValueError
        return [f'matches([{self.names(own)}], "{regex}")' for own in _named_groups(arguments[1:])]

    def _read_nfa(self, arguments: list[str]) -> list[str]:
        """A break between segments is one more value."""
        low, gap = self.board.values[0], self.board.values[-1] + 1
        rows, accepting = automaton_in(arguments[0], gap - low + 1)
        table = ",\n    ".join(str([e if len(e) > 1 else sum(e) for e in row]) for row in rows)
        name = self.defined("machine", f" = automaton({low}..{gap}, [\n    {table}], {accepting})")
        lines = [
            ", ".join(str(gap) if each == "-" else self.names([each]) for each in group)
            for group in _named_groups(arguments[1:])
        ]
        return [f"matches([{line}], {name})" for line in lines]

    def _in_regions(self, arguments: list[str]) -> str:
        """The grid's cells at the places of these regions' cells."""
        cells = self.cells(arguments)
        if any(cell.group != CHAOS for cell in cells):
            raise ValueError
        return self.board.listed(cell._replace(group="") for cell in cells)

    def _control(self, arguments: list[str]) -> str:
        if CHAOS not in self.board.groups:
            raise ValueError
        return self.names(arguments[:1]) + " + 1" * bool(int("".join(arguments[1:2]) or 0))

    def _read_chaos_count(self, arguments: list[str]) -> str:
        own = self.names(arguments[:1])
        counted = self._in_regions(arguments[2:]) if arguments[2:] else f"[{own}] + around({own})"
        name = self.defined("with_first", "(group) = count(together(c, group[1]) for c in group)")
        return f"{name}({counted}) == {self._control(arguments)}"

    def _read_chaos_arrow(self, arguments: list[str]) -> str:
        """The arms share their first cell, which counts once."""
        own = self.names(arguments[:1])
        arms = ", ".join(map(self._in_regions, segments_in(arguments[2:], "-".__eq__)))
        arms = arms or f"[{own}] + ray({own}, way) for way in headings"
        steps = "leading(together(arm[i], arm[i - 1]) for i in 2..len(arm))"
        name = self.defined("run_along", f"(arms) = 1 + sum({steps} for arm in arms)")
        return f"{name}([{arms}]) == {self._control(arguments)}"
