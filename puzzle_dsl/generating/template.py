"""The rules that new puzzles are set for, as text that works from any folder."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from functools import cached_property
from itertools import groupby, islice
from typing import Any

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.puz import PuzFile, write_puz
from puzzle_dsl.dsl.compiler import compile_puzzle, script_for
from puzzle_dsl.dsl.pictures.boards import stem_of
from puzzle_dsl.dsl.pictures.clue_rules import asks_for_labels
from puzzle_dsl.dsl.settings import setting, stated
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.formats.common.uses import rule_sets
from puzzle_dsl.formats.entries import entries_in_file
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Size, is_inside
from puzzle_dsl.model.in_force import RUNS
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

_USUAL_SIZE = 9
_PERCENT_OF_HOLES = 20  # where they carry clues; else half as many
_USED_FILE = re.compile(r"""(?m)^(use\s*)["'“‘„]([^"'”’\n]*)["'”’“]""")


class Template:
    """The text of the rules at one size, and what they say about the look of their puzzles."""

    def __init__(self, rules: str, size: Size | None, params: dict[str, str]) -> None:
        self.name, self._stated_size, self.warning = rules, size, ""
        self._own: Source | None = None  # the file that is written out
        self._frame: Board | None = None  # that file's board, if it has the wanted size
        uses = rule_sets(rules)
        self.text = "\n".join(map(self._text_for, uses))
        try:
            if not script_for(self.text, "", {}).has_grid():
                self.text = f"use sudoku\n{self.text}"
            for name, value in params.items():
                self._set(name, value)
            script = script_for(self.text, "", {})
        except Fault as fault:
            raise self.placed(fault.report(Source(rules, self.text))) from None
        self.clue_rules, self._modules = script.clue_rules, script.modules
        self.has_layer_of_regions = any(
            x.layer and x.reads_regions for x in script.readers.values()
        )
        self.files = [*script.files, *(use.strip('"') for use in uses if use.startswith('"'))]
        self._advice: dict[str, Any] = {}
        self.size: Size = self._stated_size or (_USUAL_SIZE, _USUAL_SIZE)
        if self._stated_size is None and (usual := self.advice("usual_size")):
            self.size = (usual, usual) if isinstance(usual, int) else (usual[0], usual[1])
        if not 1 <= min(self.size) <= max(self.size) <= limits.GRID_SIDE:
            raise PuzzleError(f"the size must be from 1 to the limit of {limits.GRID_SIDE}")
        kinds = {node.kind for m in self._modules if not m.layer for node in m.statements}
        self.reads_labels = asks_for_labels(self._modules)
        self.reads_clues = self.reads_labels or bool(self.clue_rules.blanks)  # where they stand
        self.has_cell_values = "grid" in kinds
        self.is_of_numbers = self.clue_rules.has_number_grid and not kinds & {"links", "borders"}
        self.has_runs = RUNS in self.clue_rules.holes

    @cached_property
    def blank(self) -> Board:
        """The board that every puzzle starts from: the frame's holes and its valueless regions."""
        board = Board(*self.size)
        holes = [(row - 1, column - 1) for row, column in self.advice("holes") or []]
        board.holes = {cell for cell in holes if is_inside(cell, self.size)}
        if self._frame is None:
            return board
        board.holes, regions = self._frame.holes, self._frame.items(Form.REGION)
        valued = {region.picture for region in regions if region.text()}
        return board.with_items(region for region in regions if region.picture not in valued)

    @cached_property
    def cages(self) -> list[str]:
        """The pictures whose regions are cut to fit a solution."""
        return [
            name
            for name, rule in self.clue_rules.regions.items()
            if name not in self.blank.regions()
            and (self.advice("region_values") or (rule.takes_value and self.is_of_numbers))
        ]

    @cached_property
    def outlines(self) -> list[str]:
        """The pictures whose regions are drawn before there is a solution."""
        settled = [*self.blank.regions(), *self.cages]
        return [name for name in self.clue_rules.regions if name not in settled]

    @cached_property
    def has_givens(self) -> bool:
        """Whether cells are filled in: not if the rules have clues that should be enough."""
        rules = self.clue_rules
        if self.advises("givens"):
            return bool(self.advice("givens"))
        if not self.is_of_numbers:
            return self.has_cell_values and not rules.all()
        # These clues cover the whole grid, and none of them is ever taken away.
        has_cages = any(rule.takes_value for rule in rules.regions.values())
        if has_cages or self.has_runs or rules.is_stacked:
            return False
        return not (rules.regions and self._has_flags_for_values())

    def _has_flags_for_values(self) -> bool:
        """Whether the values are 0 and 1, which shade a cell more than they number it."""
        board = self.blank.copy()
        for picture in self.outlines:  # the values may depend on the sizes of the regions
            for _, row in groupby(board.cells(), lambda cell: cell[0]):
                board.add(Item.region(picture, row))
        with suppress(PuzzleError):
            domain = self.compile(self.file_of(board, [])).grid().domain
            return (domain.low, domain.high) == (0, 1)
        return False

    def percent_of_holes(self) -> int:
        """The advised share of holes; or some, if they carry clues or nothing else could."""
        if self.advises("hole_share"):
            return int(self.advice("hole_share"))
        if self.clue_rules.holes:
            return _PERCENT_OF_HOLES
        return 0 if self.clue_rules.all() or self.has_cell_values else _PERCENT_OF_HOLES // 2

    def advises(self, name: str) -> bool:
        return stated(name, self._modules) is not None

    def advice(self, name: str, **names: object) -> Any:
        """The value of a `setting`, or None."""
        height, width = self.size
        try:
            if names or name not in self._advice:
                self._advice[name] = setting(name, self._modules, height, width, **names)
        except Fault as fault:
            raise fault.report(Source(self.name, self.text)) from None
        return self._advice[name]

    def _text_for(self, use: str) -> str:
        """A `use` statement, or the first file's own text. Two would share names and marks."""
        if not use.startswith('"') or self._own is not None:
            return f"use {use}"
        path = use.strip('"')
        entry, *more = islice(entries_in_file(path), 2)
        if more:
            self.warning = f"{path} holds several puzzles; only the rules of the first are used"
        if entry.format != "puz":
            raise PuzzleError("rules come from the library or from a .puz file", path)
        source = self._own = Source(os.path.relpath(path), entry.text, entry.first_line)
        try:
            document = Document(entry.text)
            script = script_for(document.code(), entry.folder, {})
        except Fault as fault:
            raise fault.report(source) from None
        self._stated_size = self._stated_size or script.size
        if document.pictures:
            board = compile_puzzle(source, entry.folder, {}).board()
            if self._stated_size in (None, board.size):
                self._stated_size, self._frame = board.size, board
        sizes = [each for each in document.statements if each.keyword() == "size"]
        lines = document.edited({part: [] for part in [*document.pictures, *sizes]}).split("\n")
        text = "\n".join(line.removeprefix(document.margin) for line in lines).strip("\n")
        stem = re.sub(r"\W", "_", stem_of(path))
        if len(script.clue_rules.margins) > 1 or "," in self.name:
            name = stem if stem.isidentifier() else "own"
            text = re.sub(r"(?m)^clue\s+margin\s*\(", f"clue margin {name} (", text)
        return _USED_FILE.sub(lambda m: f'{m[1]}"{os.path.join(entry.folder, m[2])}"', text)

    def _set(self, name: str, value: str) -> None:
        """Write a param into the text, so that the puzzle does not need it given again."""
        modules = script_for(self.text, "", {name: value}).modules
        own = re.compile(rf"(?m)^param\s+{name}\s*=.*")
        self.text = own.sub(lambda _: f"param {name} = {value}", self.text)
        for module in [each for each in modules[:-1] if name in each.params()]:
            if not module.is_library:
                raise Fault(f'set {quoted(name)} where its file is used: use "FILE"({name}=...)')
            bare = re.compile(rf"(?m)^use {module.name.replace('_', '[-_]')}$")
            use = f"use {module.name.replace('_', '-')}({name}={value})"
            if found := bare.search(self.text):
                self.text = self.text[: found.start()] + use + self.text[found.end() :]
            else:
                self.text += f"\n{use}"

    def file_of(self, board: Board, calls: list[str]) -> PuzFile:
        """The file of a puzzle with these rules, this board and these calls."""
        rules, file = self.clue_rules, PuzFile(board.copy())
        if len(rules.margins) > 1 or not board.margins:
            file.board.margins = list(dict.fromkeys([*rules.margins, *board.margins]))
        file.board.is_stacked = rules.is_stacked
        file.preamble, file.statements = self.text, list(calls)
        file.states_size, file.has_inequalities = rules.has_lattice, LESS in rules.edges
        return file

    def compile(self, file: PuzFile) -> Model:
        model = compile_puzzle(Source(self.name, write_puz(file)), "", {})
        model.refuse_objective("only puzzles with one solution are generated")
        return model

    def placed(self, error: PuzzleError) -> PuzzleError:
        """The error at its place in the user's own file, as they have not seen our text."""
        if error.file != self.name or error.line is None:
            return error
        if self._own is not None and error.excerpt.strip():
            for number, line in enumerate(self._own.text.split("\n"), self._own.first_line):
                if line.endswith(error.excerpt):
                    column = (error.column or 1) + len(line) - len(error.excerpt)
                    name = self._own.name
                    return PuzzleError(error.message, name, number, column, line, error.note)
        advice = (
            "--size sets the size, and a puzzle's file as the rules gives its holes and regions"
        )
        return PuzzleError(error.message, self.name, note=error.note and advice)
