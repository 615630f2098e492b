"""Each of the solver's constraints on cells as an expression, which may stand under `or`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import combinations, groupby, pairwise
from urllib.parse import unquote

from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, unknown_rule
from puzzle_dsl.interop.common.rule_texts import ALONG_A_LINE, count_rule, look_and_say
from puzzle_dsl.interop.common.variants import OF_RULE, ON_ISS, Usage
from puzzle_dsl.interop.iss.codes import automaton_in, bytes_of, members_of
from puzzle_dsl.interop.iss.grid import CHAOS, Cell, IssGrid, neighbours_among
from puzzle_dsl.model.fault import Fault

FROM_BOTH_ENDS = ("XSum", "Skyscraper", "HiddenSkyscraper", "NumberedRoom", "FullRank")
_ON_NEIGHBOURS = {
    "WhiteDot": "abs({0} - {1}) == 1",
    "BlackDot": "({0} == 2 * {1} or {1} == 2 * {0})",
    "X": "{0} + {1} == 10",
    "V": "{0} + {1} == 5",
    "GreaterThan": "{0} > {1}",
}
# Each is given a line of cells, from the clue on, and the clue.
_OF_A_LINE = {
    "HiddenSkyscraper": "any(increasing(line[1..i]) and line[i] > line[i + 1] == n\n"
    "    for i in 1..len(line) - 1)",
    "Lunchbox": "distinct(line) and all(\n"
    "    all(c == min(line) or c == max(line) for c in [line[i], line[j]])\n"
    "    implies sum(line[i + 1..j - 1]) == n for i, j in pairs(1..len(line)))",
}
ALL_LINES = "rows + columns + [reversed(line) for line in rows + columns]"
_RULE_OF = {
    kind: each.rule
    for kind, each in ON_ISS.items()
    if each.usage not in (Usage.SWITCH, Usage.NEGATIVE)
}
_USUAL_WHISPER = "5"
_LARGEST_DIGIT = 9


def clues_at_ends(arguments: list[str]) -> list[tuple[bool, int]]:
    """The clues of a row or a column, each with whether it stands at the far end."""
    return [(end == 1, int(text)) for end, text in enumerate(arguments[1:3]) if text]


def _segments(arguments: list[str], is_break: Callable[[str], bool]) -> list[list[str]]:
    return [list(own) for breaks, own in groupby(arguments, is_break) if not breaks]


def _named_groups(arguments: list[str]) -> list[list[str]]:
    return _segments(arguments, lambda each: each[:1] in ("", "_"))


class Truths:
    """Turns constraints into expressions, and gathers the `let`s that those need."""

    def __init__(self, grid: IssGrid, sudoku: ImportedSudoku) -> None:
        self.grid, self.sudoku = grid, sudoku
        self.cell = grid.cell  # replaced, to shift the cells of a copy
        self.ties = "only-unclued"
        self.definitions: dict[str, str] = {}  # by what is defined: its name

    def of(self, kind: str, arguments: list[str]) -> list[str]:
        """The expressions that must all hold for a constraint."""
        if kind in _READERS:
            truths = _READERS[kind](self, arguments)
            return [truths] if isinstance(truths, str) else truths
        if kind in _ON_NEIGHBOURS:
            pairs = neighbours_among(self.cells(arguments))
            return [_ON_NEIGHBOURS[kind].format(*map(self.grid.name, pair)) for pair in pairs]
        if kind in FROM_BOTH_ENDS:
            clues = clues_at_ends(arguments)
            return [self._of_line(kind, self.grid.line(arguments[0], far), n) for far, n in clues]
        if kind not in _RULE_OF:
            raise unknown_rule(kind)
        return [self._call(_RULE_OF[kind], self.names(arguments))]

    def cells(self, arguments: list[str]) -> list[Cell]:
        return list(map(self.cell, arguments or [""]))

    def names(self, arguments: list[str]) -> str:
        return self.grid.names(self.cells(arguments))

    def defined(self, stem: str, rest: str) -> str:
        """The name of the `let` that has `rest` after its name. It is defined if it is new."""
        if rest not in self.definitions:
            count = sum(name.startswith(stem) for name in self.definitions.values())
            self.definitions[rest] = stem + (str(count + 1) if count else "")
        return self.definitions[rest]

    def _call(self, rule: str, *arguments: object) -> str:
        self.sudoku.use(OF_RULE[rule].rule_set)
        return f"{rule}({', '.join(map(str, arguments))})"

    def _of_line(self, kind: str, line: list[Cell], clue: int) -> str:
        if kind in ON_ISS:
            text = ALONG_A_LINE[ON_ISS[kind].rule]
            body = text.format(line="line", n="n", first="line[1]", least=1)
        else:
            body = self._rank() if kind == "FullRank" else _OF_A_LINE[kind]
        stem = re.sub("(?<=.)([A-Z])", r"_\1", kind).lower() + "_is"
        return f"{self.defined(stem, f'(line, n) = ({body})')}({self.grid.listed(line)}, {clue})"

    def _rank(self) -> str:
        """The rule of a line's rank. In a Latin square, four lines start with each value."""
        lines = self.defined("ranked", f" = {ALL_LINES}")
        rank = f"count(other < line for other in {lines}) == n - 1"
        if len(self.grid.values) == self.grid.side:
            below = f"count(other[1] == line[1] and other < line for other in {lines})"
            rank = f"line[1] == lowest + (n - 1) // 4\n    and {below} == (n - 1) % 4"
        if self.ties == "any":
            return rank
        return f"{rank}\n    and count(other == line for other in {lines}) == 1"

    def _given(self, arguments: list[str]) -> list[str]:
        truths = []
        for name, *texts in (argument.split("_") for argument in arguments):
            cell, values = self.cell(name), {int(text) for text in texts}
            if not values <= set(self.grid.values):
                raise ValueError
            if len(values) < len(self.grid.values):
                if cell.group == CHAOS:
                    raise Fault("a given cannot name a region that is to be found")
                allowed = f"{self.grid.name(cell)} in {{{', '.join(texts)}}}"
                truths.append(allowed if texts else "false")
        return truths

    def _whisper(self, arguments: list[str]) -> str:
        gap, *cells = arguments if arguments[0].isdigit() else [_USUAL_WHISPER, *arguments]
        return self._call("whisper_by", int(gap), self.names(cells))

    def _modular(self, arguments: list[str]) -> str:
        return self._call("modular_by", int(arguments[0]), self.names(arguments[1:]))

    def _sum_line(self, arguments: list[str]) -> str:
        if arguments[-1] == "LOOP":
            return self._call("sum_loop", int(arguments[0]), self.names(arguments[1:-1]))
        return self._call("sum_line", int(arguments[0]), self.names(arguments[1:]))

    def _renban(self, arguments: list[str]) -> str:
        cells = self.cells(arguments)
        names = self.grid.names(cells)
        if len(set(cells)) < len(cells):  # the library would count the cell once
            raise Fault("the solver has no meaning for a Renban line that repeats a cell")
        if any(cell.group for cell in cells):
            return f"all(0 < abs(a - b) < {len(cells)} for a, b in pairs([{names}]))"
        return self._call("renban", names)

    def _lockout(self, arguments: list[str]) -> str:
        """Read a lockout line, whose ends differ whatever the gap."""
        if int(arguments[0]) < 1 and self.cell(arguments[1]) == self.cell(arguments[-1]):
            raise ValueError
        return self._call("lockout_by", max(1, int(arguments[0])), self.names(arguments[1:]))

    def _cage(self, arguments: list[str]) -> list[str]:
        """Read a cage, in whose total a repeated cell counts again."""
        truths = [self._all_different(arguments[1:])]
        if total := int(arguments[0] or 0):
            truths.append(f"sum({self.names(arguments[1:])}) == {total}")
        return truths

    def _all_different(self, arguments: list[str]) -> str:
        return f"distinct({self.grid.names(dict.fromkeys(self.cells(arguments)))})"

    def _rellik_cage(self, arguments: list[str]) -> list[str]:
        total, cells, values = int(arguments[0]), self.names(arguments[1:]), self.grid.values
        if total < 1:
            raise ValueError
        sizes = range(1, min(len(arguments) - 1, len(values)) + 1)
        ways = [list(way) for n in sizes for way in combinations(values, n) if sum(way) == total]
        avoids = f"not any(all(v in [{cells}] for v in way) for way in {ways})"
        return [self._all_different(arguments[1:]), avoids]

    def _equality_cage(self, arguments: list[str]) -> list[str]:
        values, cells = self.grid.values, self.names(arguments)
        half = len(values) // 2
        sorts = ["c % 2 == 0", f"c < {values[half]}", f"c > {values[-1 - half]}"]
        counts = [f"2 * count({sort} for c in [{cells}]) == {len(arguments)}" for sort in sorts]
        return [self._all_different(arguments), *counts]

    def _sum(self, arguments: list[str]) -> str:
        total, _, weights = arguments[0].partition("_=_")
        terms = [self.grid.name(cell) for cell in self.cells(arguments[1:])]
        if weights:
            terms = [f"{int(w)} * {x}" for w, x in zip(weights.split("_"), terms, strict=True)]
        return f"sum({', '.join(terms)}) == {int(total)}"

    def _equal_sum(self, arguments: list[str]) -> list[str]:
        sums = [f"sum({self.names(each)})" for each in _segments(arguments, "-".__eq__)]
        return [f"{sums[0]} == {other}" for other in sums[1:]]

    def _pill_arrow(self, arguments: list[str]) -> list[str]:
        length, cells, grid = int(arguments[0]), self.cells(arguments[1:]), self.grid
        if not 0 < length < len(cells):
            raise ValueError
        pill, path = sorted(cells[:length]), grid.names(cells[length:])
        if all(grid.is_like_grid(cell.group) for cell in cells):
            arrow = self._call("pill_arrow", grid.listed(pill), path)
        else:
            digits = [f"{10**at} * {grid.name(cell)}" for at, cell in enumerate(pill[::-1])]
            arrow = f"sum({path}) == {' + '.join(digits)}"
        wide = pill[1:] if grid.values[-1] > _LARGEST_DIGIT else []
        return [arrow, *(f"{grid.name(cell)} <= {_LARGEST_DIGIT}" for cell in wide)]

    def _little_killer(self, arguments: list[str]) -> str:
        """Read a little killer. Its first cell tells its heading, as each side has only one."""
        cell, bottom, right = self.cell(arguments[1]), self.grid.height - 1, self.grid.width - 1
        headings = {
            "down-right": cell.column == 0 and cell.row < bottom,
            "up-left": cell.column == right and 0 < cell.row < bottom,
            "down-left": cell.row == 0 and cell.column > 0,
            "up-right": cell.row == bottom and 0 < cell.column < right,
        }
        (heading,) = [f'"{name}"' for name, fits in headings.items() if fits]
        return self._call("little_killer", int(arguments[0]), self.grid.name(cell), heading)

    def _sandwich(self, arguments: list[str]) -> str:
        return self._sandwiched(self.grid.line(arguments[1], False), int(arguments[0]))

    def _lunchbox(self, arguments: list[str]) -> str:
        return self._sandwiched(self.cells(arguments[1:]), int(arguments[0]))

    def _sandwiched(self, cells: list[Cell], total: int) -> str:
        if len(cells) < 2:
            raise ValueError
        if len(cells) != len(self.grid.values):
            return self._of_line("Lunchbox", cells, total)
        line = self.grid.listed(cells)
        return f"distinct({line}) and sandwiched({line}, {{lowest, highest}}, {total})"

    def _quad(self, arguments: list[str]) -> list[str]:
        group, row, column = first = self.cell(arguments[0])
        last = self.grid.at(group, row + 1, column + 1)
        if group:
            block = [first, Cell(group, row, column + 1), Cell(group, row + 1, column), last]
            return self._counts(block, arguments[1:], ">=")
        return [self._call("quadruple", self.grid.name(first), *map(int, arguments[1:]))]

    def _counts(self, cells: list[Cell], values: list[str], comparison: str) -> list[str]:
        """Compare how often the cells hold each value with how often it is listed."""
        counts = Counter(map(int, values)).items()
        return [count_rule(self.grid.listed(cells), v, comparison, times) for v, times in counts]

    def _look_and_say(self, arguments: list[str]) -> list[str]:
        return look_and_say(f"[{self.names(arguments[1:])}]", arguments[0])

    def _contain(self, arguments: list[str], comparison: str) -> list[str]:
        return self._counts(self.cells(arguments[1:]), arguments[0].split("_"), comparison)

    def _same_values(self, arguments: list[str]) -> list[str]:
        size, rest = divmod(len(arguments) - 1, int(arguments[0]) or len(arguments))
        if rest or not size:
            raise ValueError
        cells = self.cells(arguments[1:])
        return self.same_values([cells[at : at + size] for at in range(0, len(cells), size)])

    def same_values(self, sets: list[list[Cell]]) -> list[str]:
        if len(sets[0]) == 1:
            return [" == ".join(self.grid.names(each) for each in pair) for pair in pairwise(sets)]
        counts = "count(c == v for c in xs) == count(c == v for c in ys) for v in grid_values"
        name = self.defined("same_values", f"(xs, ys) = sum(xs) == sum(ys) and all(\n    {counts})")
        return [f"{name}({', '.join(map(self.grid.listed, pair))})" for pair in pairwise(sets)]

    def _indexing(self, arguments: list[str]) -> list[str]:
        rule, grid = {"R": "row_index", "C": "column_index"}[arguments[0]], self.grid
        if grid.is_usual():
            return [self._call(rule, self.names(arguments[1:]))]
        return [
            f"grid[{grid.name(c)}, {c.column + 1}] == {c.row + 1}"
            if arguments[0] == "R"
            else f"grid[{c.row + 1}, {grid.name(c)}] == {c.column + 1}"
            for c in self.cells(arguments[1:])
        ]

    def _value_indexing(self, arguments: list[str]) -> str:
        value, index = self.names(arguments[:1]), self.names(arguments[1:2])
        return f"[{self.names(arguments[2:])}][{index}] == {value}"

    def _region_sum_line(self, arguments: list[str]) -> list[str]:
        """Read a line whose ends are never joined. The cells in no region make pieces too."""
        if CHAOS in self.grid.groups:
            raise ValueError
        regions = enumerate(self.sudoku.regions)
        region_of = {Cell("", *cell): index for index, cells in regions for cell in cells}
        pieces = [self.grid.listed(own) for _, own in groupby(self.cells(arguments), region_of.get)]
        return [self._call("region_sum", *pieces)] if len(pieces) > 1 else []

    def _count_distinct(self, arguments: list[str]) -> str:
        taken = f"count(any(c == v for c in [{self.names(arguments[1:])}]) for v in grid_values)"
        return f"{self.names(arguments[:1])} == {taken}"

    def _connected_values(self, arguments: list[str]) -> list[str]:
        grid, group = self.grid, arguments[0]
        values = "{" + ", ".join(str(int(each)) for each in arguments[1].split("_")) + "}"
        if grid.is_like_grid(group):
            cells = f"{grid.array_of(group)}[cells]" if group else "cells"
            nodes = f"[c for c in {cells} if c in {values}]"
            joined = f"connected({nodes})"
        else:
            (count, columns), array = grid.groups[group], grid.array_of(group)
            nodes = f"[i for i in 1..{count} if {array}[i] in {values}]"
            edges = f"[(i, i + 1) for i in 1..{count} if i % {columns} > 0]"
            joined = f"connected({nodes}, {edges} + [(i, i + {columns}) for i in 1..{count}])"
        size = f"== {int(arguments[2])}" if arguments[2:] and arguments[2] else "> 0"
        return [joined, f"len({nodes}) {size}"]

    def _pair(self, arguments: list[str], is_of_all: bool = False) -> list[str]:
        values = self.grid.values
        places = [divmod(at, len(values)) for at in members_of(arguments[0])]
        rows = [[values[a], values[b]] for a, b in places if a < len(values)]
        table = self.defined("allowed", f" = {rows}")
        return [
            f"table([{self.names(list(pair))}], {table})"
            for group in _named_groups(arguments[1:])
            for pair in (combinations(group, 2) if is_of_all else pairwise(group))
        ]

    def _binary(self, arguments: list[str], is_of_all: bool = False) -> list[str]:
        """Read the older form of a pair, in whose key the last two digits are swapped."""
        key = arguments[0].translate(str.maketrans("-_", "_-"))
        return self._pair([key, *arguments[1:]], is_of_all)

    def _regex(self, arguments: list[str]) -> list[str]:
        code = arguments[0]
        regex = "".join((unquote(code) if "%" in code else bytes_of(code).decode()).split())
        if not re.fullmatch(r"[-\w.,|*+?^()\[\]{}]*", regex):
            raise ValueError
        return [f'matches([{self.names(own)}], "{regex}")' for own in _named_groups(arguments[1:])]

    def _nfa(self, arguments: list[str]) -> list[str]:
        """Read an automaton, for which a break between segments is one more value."""
        low, gap = self.grid.values[0], self.grid.values[-1] + 1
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
        return self.grid.listed(cell._replace(group="") for cell in cells)

    def _control(self, arguments: list[str]) -> str:
        if CHAOS not in self.grid.groups:
            raise ValueError
        cell, offset = self.names(arguments[:1]), int("".join(arguments[1:2]) or 0)
        return f"{cell} + 1" if offset else cell

    def _chaos_count(self, arguments: list[str]) -> str:
        own = self.names(arguments[:1])
        counted = self._in_regions(arguments[2:]) if arguments[2:] else f"[{own}] + around({own})"
        name = self.defined("with_first", "(group) = count(together(c, group[1]) for c in group)")
        return f"{name}({counted}) == {self._control(arguments)}"

    def _chaos_arrow(self, arguments: list[str]) -> str:
        """Read an arrow whose arms share their first cell, which counts once."""
        own = self.names(arguments[:1])
        arms = ", ".join(map(self._in_regions, _segments(arguments[2:], "-".__eq__)))
        arms = arms or f"[{own}] + ray({own}, way) for way in headings"
        steps = "leading(together(arm[i], arm[i - 1]) for i in 2..len(arm))"
        name = self.defined("run_along", f"(arms) = 1 + sum({steps} for arm in arms)")
        return f"{name}([{arms}]) == {self._control(arguments)}"


# The constraints that are more than a call of a library rule on their cells.
_READERS: dict[str, Callable[[Truths, list[str]], str | list[str]]] = {
    "Given": Truths._given,
    "Whisper": Truths._whisper,
    "Modular": Truths._modular,
    "SumLine": Truths._sum_line,
    "Renban": Truths._renban,
    "Lockout": Truths._lockout,
    "Cage": Truths._cage,
    "AllDifferent": Truths._all_different,
    "RellikCage": Truths._rellik_cage,
    "EqualityCage": Truths._equality_cage,
    "Sum": Truths._sum,
    "EqualSum": Truths._equal_sum,
    "PillArrow": Truths._pill_arrow,
    "LittleKiller": Truths._little_killer,
    "Sandwich": Truths._sandwich,
    "Lunchbox": Truths._lunchbox,
    "Quad": Truths._quad,
    "ContainAtLeast": partial(Truths._contain, comparison=">="),
    "ContainExact": partial(Truths._contain, comparison="=="),
    "LookAndSay": Truths._look_and_say,
    "SameValues": Truths._same_values,
    "Indexing": Truths._indexing,
    "ValueIndexing": Truths._value_indexing,
    "RegionSumLine": Truths._region_sum_line,
    "CountDistinct": Truths._count_distinct,
    "ConnectedValues": Truths._connected_values,
    "Pair": Truths._pair,
    "PairX": partial(Truths._pair, is_of_all=True),
    "Binary": Truths._binary,
    "BinaryX": partial(Truths._binary, is_of_all=True),
    "Regex": Truths._regex,
    "NFA": Truths._nfa,
    "ChaosCount": Truths._chaos_count,
    "ChaosArrow": Truths._chaos_arrow,
}
