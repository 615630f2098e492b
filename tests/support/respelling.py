"""Other ways to write the same puzzle. For a long run over random boards and the examples:

PYTHONPATH=benchmarks python tests/support/respelling.py FIRST_SEED PUZZLES
"""

import json
import random
import re
import sys
import tempfile
import textwrap
from collections import Counter, defaultdict
from pathlib import Path

import rewrites
from differential import load
from line_pictures import picture_of_lines
from random_boards import RandomBoard
from shortcuts import EXAMPLES, canonical, model_of

import puzzle_dsl
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.drawing.text.puz import drawn_pictures, typed_style
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.editing.gestures import editable_board
from puzzle_dsl.model.board import Form

LAYER = "plane"
_CELL = re.compile(r"\br(\d+)c(\d+)\b")
_CALL = re.compile(r"(\w+)\((r\d+c\d+(, r\d+c\d+)+)\)")
_OF_THE_GRID = re.compile(r"\b(r\d+c\d+|cells|rows|columns|regions|moves\(\d, \d\))(?!\w)")
_DECLARED = re.compile(r"(?m)^(?:let|param|rule) (\w+)")
# They tell a row from a column, by their values, their clues' signs or the order of their cells.
_NOT_TRANSPOSED = re.compile(
    r"\b(compass|pipelink|stostone|tatamibari|tracks|shakashaka|battleships|magnets|undead|indexer"
    r"|dominosa|signpost|firefly|chaos.construction)\b|\bgrid\[|\bboxes\(|\bdiagonals\b"
)
_OPPOSITES = {"rows": "columns", "row_of": "column_of", "height": "width", "up": "left"}
_OPPOSITES |= {"down": "right", "down-left": "up-right", "up-left": "up-left"}
_OPPOSITES |= {"down-right": "down-right"} | {b: a for a, b in _OPPOSITES.items()}


class Spelling:
    """A puzzle's text in parts. Each way of respelling returns whether it could be applied."""

    def __init__(self, text, folder, seed):
        self.original, self.folder, self.random = text, folder, random.Random(seed)
        self.model, document = model_of(text), Document(text)
        self.grid = self.model.rules.grid
        self.size = self.grid and (self.grid.height, self.grid.width)
        self.definitions, self.constraints, self.others = [], [], []
        for part, node in zip(document.statements, document.nodes(), strict=True):
            is_constraint = node.kind in ("constraint", "for", "if", "objective")
            (self.constraints if is_constraint else self.definitions).append("\n".join(part.typed))
        self.pictures = {part.name: "\n".join(part.typed) for part in document.pictures}
        self.is_transposed, self.names_back = False, {}

    def text(self):
        parts = [*self.definitions, *self.constraints, *self.pictures.values()]
        return "\n---\n".join([*self.others, "\n".join(parts)]) + "\n"

    def rewrite(self, change):
        self.definitions = list(map(change, self.definitions))
        self.constraints = list(map(change, self.constraints))

    def with_lines_called(self):
        calls = [each.place.meaning for each in self.model.rules.statements if each.place.meaning]
        rules = {call.partition("(")[0] for call in calls} & self.pictures.keys()
        if rules:
            self.constraints += calls
            self.pictures = {name: x for name, x in self.pictures.items() if name not in rules}
            self.state_size()
        return bool(rules)

    def state_size(self):
        self.definitions = [each for each in self.definitions if not each.startswith("size ")]
        self.definitions.insert(0, "size {} by {}".format(*self.size))

    def transposed(self):
        if not self.grid or _NOT_TRANSPOSED.search(self.original):
            return False
        board, box = editable_board(self.model), self.grid.box
        if board.items(Form.LINK, Form.BORDER, Form.WALL) or (
            box and box[0] != box[1] and not re.search(r"(?m)^use sudoku$", self.original)
        ):
            return False
        self.with_lines_called()
        style = typed_style("", "<" in self.model.in_force().forms[""].marks)
        drawn = drawn_pictures(rewrites.transposed_board(board), style)
        self.pictures = {name: f"{name}:\n{textwrap.indent(rows, '    ')}" for name, rows in drawn}
        self.rewrite(lambda text: _CELL.sub(r"r\2c\1", text))
        self.rewrite(
            lambda text: re.sub(r"\w+(-left|-right)?", lambda m: _OPPOSITES.get(m[0], m[0]), text)
        )
        if box:
            self.rewrite(
                lambda text: re.sub(r"^use sudoku$", f"use sudoku(box_height={box[1]})", text)
            )
        self.size, self.is_transposed = self.size[::-1], True
        self.state_size()
        return True

    def with_lines_drawn(self):
        paths = defaultdict(dict)
        for each in self.constraints:
            if (
                (call := _CALL.fullmatch(each))
                and call[1] not in self.pictures
                and self.is_line(call[1])
            ):
                paths[call[1]][each] = [(int(r) - 1, int(c) - 1) for r, c in _CELL.findall(each)]
        pictures = {
            x: picture_of_lines(x, list(own.values()), *self.size) for x, own in paths.items()
        }
        for rule, picture in pictures.items():
            if picture:
                self.pictures[rule] = "\n".join(picture)
                self.constraints = [each for each in self.constraints if each not in paths[rule]]
        return any(pictures.values())

    def is_line(self, rule):
        return any(rule in module.declared for module in self.model.program.modules)

    def a_constraint(self):
        """The index of a statement that is a clue, or None."""
        plain = [
            at
            for at, each in enumerate(self.constraints)
            if not re.match(r"(for|if|clue|rule|m..imize) ", each)
        ]
        return self.random.choice(plain) if plain else None

    def in_a_loop(self):
        at = self.a_constraint()
        if at is None:
            return False
        call = _CALL.fullmatch(self.constraints[at])
        if call and self.is_line(call[1]) and self.random.random() < 0.7:
            own = [x for x in map(_CALL.fullmatch, self.constraints) if x and x[1] == call[1]]
            self.constraints = [x for x in self.constraints if x not in [each[0] for each in own]]
            lists = ", ".join(f"[{each[2]}]" for each in own)
            has_head = call[1] == "arrow" or "(x, *xs)" in "".join(
                x for x in self.definitions if f"rule {call[1]}(" in x
            )
            arguments = "path[1], path[2..len(path)]" if has_head else "path"
            self.constraints.append(f"for path in [{lists}]: {call[1]}({arguments})")
        else:
            heading = self.random.choice(["for once in 1..1", "for once in [0]", "if true"])
            self.constraints[at] = f"{heading}:\n{textwrap.indent(self.constraints[at], '    ')}"
        return True

    def in_a_rule(self):
        at = self.a_constraint()
        if at is not None:
            self.constraints[at] = (
                f"rule moved():\n{textwrap.indent(self.constraints[at], '    ')}\nmoved()"
            )
        return at is not None

    def in_a_clue(self):
        at = self.a_constraint()
        if at is None or not self.grid or len(self.grid.positions()) < self.size[0] * self.size[1]:
            return False
        block = textwrap.indent(self.constraints[at], "    ")
        self.constraints[at] = f"clue region moved_here (area, number):\n{block}"
        rows = ["    " + " ".join("a" * self.size[1])] * self.size[0]
        self.pictures["moved_here"] = "\n".join(["moved_here:", *rows])
        return True

    def renamed(self):
        """Its own names, and the library's too unless a picture is named after one."""
        own = _DECLARED.findall("\n".join(self.definitions))
        own = [name for name in own if name not in self.model.rules.outputs]
        new = {name: f"my_{name[::-1]}" for name in own}
        is_new = re.compile(rf"\b({'|'.join(own) or '(?!)'})\b")
        self.rewrite(lambda text: is_new.sub(lambda m: new[m[0]], text))
        self.pictures = {
            new.get(name, name): text.replace(name, new.get(name, name), 1)
            for name, text in self.pictures.items()
        }
        uses = [each for each in self.definitions if each.startswith("use ")]
        if uses and self.pictures.keys() <= {"board", "regions", "cages", "corners", "moved_here"}:
            disguised = rewrites.library_in(self.folder)
            self.names_back = disguised.names_back
            self.rewrite(disguised)
        return bool(own or self.names_back)

    def on_a_layer(self):
        if not self.model.rules.grid_declaration or re.search(
            r"\b(grid|lowest|highest|grid_values|boxes|diagonals)\b", "".join(self.constraints)
        ):
            return False
        if self.model.rules.outputs or any(
            re.match(r"use .* on ", each) for each in self.definitions
        ):
            return False
        told = [each for each in self.definitions if re.match(r"(title|author) ", each)]
        path = self.folder / f"{self.random.getrandbits(64)}.puz"
        path.write_text(
            "\n".join(each for each in self.definitions if each not in told), encoding="utf-8"
        )
        self.definitions = [f'use "{path}" on {LAYER}']
        self.constraints = [_OF_THE_GRID.sub(rf"{LAYER}[\1]", each) for each in self.constraints]
        if "board" in self.pictures:
            self.pictures[LAYER] = self.pictures.pop("board").replace("board", LAYER, 1)
        return True

    def after_others(self):
        """The same statements, with one sign less or more in a picture."""
        text = self.text()
        start = len(text) - len("\n".join(self.pictures.values())) - 1
        signs = list(re.finditer(r"(?<= )[^\s#](?= |$)", text[start:], re.MULTILINE))
        for sign in self.random.sample(signs, min(3, len(signs))):
            other = self.random.choice([".", "o", self.random.choice(signs)[0]])
            self.others.append(text[: start + sign.start()] + other + text[start + sign.end() : -1])
        self.others.append(text[:-1])
        return True

    def puzzle(self):
        path = self.folder / "respelt.puz"
        path.write_text(self.text(), encoding="utf-8")
        loaded = []
        for puzzle in puzzle_dsl.load_many(path, on_error=loaded.append):
            loaded.append(puzzle)
            puzzle.count(1)
        assert isinstance(loaded[-1], puzzle_dsl.Puzzle), loaded[-1]
        return loaded[-1]

    def as_original(self, solution):
        text = re.sub(r"\w+", lambda m: self.names_back.get(m[0], m[0]), json.dumps(solution))
        solution = json.loads(text.replace(f'"{LAYER}"', '"grid"'))
        for name, rows in solution.items() if self.is_transposed else []:
            if isinstance(rows, dict):
                solution[name] = dict(zip(rows, map(_turned, reversed(rows.values())), strict=True))
            elif name == "grid" or name in self.model.rules.layers:
                solution[name] = _turned(rows)
        return solution


# In the order in which they can be applied.
WAYS = (
    Spelling.with_lines_called,
    Spelling.transposed,
    Spelling.with_lines_drawn,
    Spelling.in_a_loop,
    Spelling.in_a_clue,
    Spelling.in_a_rule,
    Spelling.renamed,
    Spelling.on_a_layer,
    Spelling.after_others,
)


def _turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def respelt(text, folder, seed):
    """A spelling in up to three ways at once, and their names."""
    order = random.Random(seed).sample(WAYS, len(WAYS))
    for count in range(2 + seed % 2, len(WAYS) + 1):
        spelling = Spelling(text, folder, seed)
        names = [way.__name__ for way in WAYS if way in order[:count] and way(spelling)]
        if len(names) >= 2 + seed % 2:
            break
    return spelling, names


def _cells_of(clues, is_transposed):
    return sorted(sorted(cell[::-1] if is_transposed else cell for cell in x.cells) for x in clues)


def _is_the_only_clash(model, clues):
    model = model
    every = range(len(model.all_clues()))
    parts = [model.keeping([at for at in every if at != clue.id]) for clue in clues]
    return all(list(Run(part, Options(limit=1)).assignments()) for part in parts)


def check(text, folder, seed):
    """Raises AssertionError where the spelling of this seed differs. Returns the ways applied."""
    spelling, ways = respelt(text, folder, seed)
    try:
        compare(text, spelling, "in_a_clue" not in ways)
    except Exception as error:
        raise AssertionError(f"seed {seed}, {ways}: {error!r}\n{spelling.text()}") from error
    return ways


def compare(text, spelling, keeps_cells):
    first, other = puzzle_dsl.loads(text), spelling.puzzle()
    found = list(other.solutions())
    assert canonical(map(spelling.as_original, found)) == canonical(first.solutions())
    for solution in found[:3]:
        assert other.verify(solution).valid, "its solution is refused"
    if found:
        printed = str(other.solve(limit=1))
        assert other.verify(printed).valid, f"what solve prints is refused:\n{printed}"
    wanted, got = first.diagnose(), other.diagnose()
    for fact in ("status", "unique", "rules_impossible"):
        assert getattr(got, fact) == getattr(wanted, fact), fact
    is_one = wanted.conflict and _is_the_only_clash(spelling.model, wanted.conflict)
    for fact in ["redundant"] + ["conflict"] * bool(is_one):
        theirs, ours = getattr(wanted, fact), getattr(got, fact)
        assert len(ours) == len(theirs), (fact, [x.text for x in ours], [x.text for x in theirs])
        if keeps_cells:
            assert _cells_of(ours, spelling.is_transposed) == _cells_of(theirs, False), fact


def main(first_seed, puzzles):
    tally, folder = Counter(), Path(tempfile.mkdtemp())
    examples = [path.read_text(encoding="utf-8") for path in EXAMPLES]
    for seed in range(first_seed, first_seed + puzzles):
        board = RandomBoard(seed)
        text = examples[seed // 3 % len(examples)] if seed % 3 == 0 else board.text
        try:
            if text is not board.text or load(board):
                tally.update([*check(text, folder, seed), "agreed"])
        except AssertionError as error:
            tally["failed"] += 1
            print(str(error)[:2500], flush=True)
    print(dict(tally))
    return tally["failed"] > 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
