"""The rules that new puzzles are set for, as text that works from any folder."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import islice
from typing import Any

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.compiler import compile_puzzle, script_for
from puzzle_dsl.dsl.pictures.boards import stem_of
from puzzle_dsl.dsl.settings import setting, stated
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.formats.common.draft import Draft, draft_of
from puzzle_dsl.formats.common.uses import rule_sets
from puzzle_dsl.formats.entries import entries_in_file
from puzzle_dsl.model.clues import Clue, Given, RegionClue
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.in_force import RUNS
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

_USUAL_SIZE = 9
_USED_FILE = re.compile(r"""(?m)^(use\s*)["'“‘„]([^"'”’\n]*)["'”’“]""")


class Template:
    """If the rules come from a puzzle of the wanted size, its holes and regions are kept."""

    def __init__(self, rules: str, size: tuple[int, int] | None, params: dict[str, str]) -> None:
        self.name = rules
        self.frame: Draft | None = None
        self.size = size
        uses = rule_sets(rules)
        self.warning = ""
        self._own: Source | None = None  # the file that is written out
        self.text = "\n".join(self._stated(each) for each in uses)
        try:
            if not script_for(self.text, "", {}).has_grid():
                self.text = f"use sudoku\n{self.text}"
            for name, value in params.items():
                self._set(name, value)
            script = script_for(self.text, "", {})
            self.clue_rules = script.clue_rules
            self._modules = script.modules
            self.has_layer_of_regions = any(
                x.layer and x.reads_regions for x in script.readers.values()
            )
            self.files = [*script.files, *(use.strip('"') for use in uses if use.startswith('"'))]
        except Fault as fault:
            raise self.placed(fault.report(Source(rules, self.text))) from None
        self._advice: dict[str, Any] = {}
        if self.size is None:
            self.size = _USUAL_SIZE, _USUAL_SIZE
            usual = self.advice("usual_size") or _USUAL_SIZE
            self.size = (usual, usual) if isinstance(usual, int) else (usual[0], usual[1])
            self._advice = {}
        if not 1 <= min(self.size) <= max(self.size) <= limits.GRID_SIDE:
            raise PuzzleError(f"the size must be from 1 to the limit of {limits.GRID_SIDE}")
        kinds = {node.kind for m in self._modules if not m.layer for node in m.statements}
        # A `let` may offer a word that reads clues, with no rule that uses it.
        self.reads_labels = any(
            not module.sources_of(node)[1].isdisjoint(("clue_at", "symbol_at", "clues"))
            for module in self._modules
            for node in module.statements
            if node.kind not in ("let", "function", "advice")
        )
        self.reads_clues = self.reads_labels or bool(self.clue_rules.blanks)  # where they stand
        self.has_cell_values = "grid" in kinds
        self.is_of_numbers = self.clue_rules.has_number_grid and not kinds & {"links", "borders"}

    def has_givens(self) -> bool:
        """Puzzles of cages, runs, blocks or stars have none, nor have most of the shading kinds."""
        rules = self.clue_rules
        if self.advice("givens") is not None:
            return bool(self.advice("givens"))
        if not self.is_of_numbers:
            return self.has_cell_values and not rules.all()
        is_two_valued = any(
            [part.number for part in node.children[0].children] == [0, 1]
            for module in self._modules
            for node in module.statements
            if node.kind == "grid"
        )
        return not (
            any(rule.takes_list for rule in rules.margins.values())
            or RUNS in rules.holes
            or any(rule.count > 1 or is_two_valued for rule in rules.regions.values())
        )

    def advises(self, name: str) -> bool:
        return stated(name, self._modules) is not None

    def advice(self, name: str, **names: object) -> Any:
        """What a `setting` says, or None."""
        assert self.size is not None
        try:
            if names or name not in self._advice:
                self._advice[name] = setting(
                    name, self._modules, self.size[0], self.size[1], **names
                )
        except Fault as fault:
            raise fault.report(Source(self.name, self.text)) from None
        return self._advice[name]

    def _stated(self, use: str) -> str:
        """The first file is written out. Two in one text would share their names and marks."""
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
        self.size = self.size or script.size
        if document.pictures:
            self._keep_frame(compile_puzzle(source, entry.folder, {}))
        sizes = [each for each in document.statements if each.keyword() == "size"]
        lines = document.edited({part: [] for part in [*document.pictures, *sizes]}).split("\n")
        text = "\n".join(line.removeprefix(document.margin) for line in lines).strip("\n")
        stem = re.sub(r"\W", "_", stem_of(path))
        if len(script.clue_rules.margins) > 1 or "," in self.name:
            text = re.sub(
                r"(?m)^clue\s+margin\s*\(",
                f"clue margin {stem if stem.isidentifier() else 'own'} (",
                text,
            )
        return _USED_FILE.sub(lambda m: f'{m[1]}"{os.path.join(entry.folder, m[2])}"', text)

    def _keep_frame(self, model: Model) -> None:
        grid = model.rules.grid
        assert grid is not None
        if self.size in (None, (grid.height, grid.width)):
            self.size = grid.height, grid.width
            regions = [clue for clue in model.clues if isinstance(clue, RegionClue)]
            valued = {clue.picture for clue in regions if clue.shown()}
            self.frame = draft_of(model, [each for each in regions if each.picture not in valued])

    def _set(self, name: str, value: str) -> None:
        """Write a param into the text, so that the puzzle does not need it given again."""
        modules = script_for(self.text, "", {name: value}).modules
        own = re.compile(rf"(?m)^param\s+{name}\s*=.*")
        self.text = own.sub(lambda _: f"param {name} = {value}", self.text)
        for module in modules[:-1]:
            if name in module.params() and not module.is_library:
                raise Fault(f'set {quoted(name)} where its file is used: use "FILE"({name}=...)')
            if name in module.params():
                bare = re.compile(rf"(?m)^use {module.name.replace('_', '[-_]')}$")
                use = f"use {module.name.replace('_', '-')}({name}={value})"
                if found := bare.search(self.text):
                    self.text = self.text[: found.start()] + use + self.text[found.end() :]
                else:
                    self.text += f"\n{use}"

    def blank(self) -> Draft:
        assert self.size is not None
        draft = Draft(*self.size, preamble=self.text, states_size=True)
        draft.margins = {name: {} for name in self.clue_rules.margins}
        draft.is_stacked = any(
            clue_rule.takes_list for clue_rule in self.clue_rules.margins.values()
        )
        holes = [(row - 1, column - 1) for row, column in self.advice("holes") or []]
        draft.cells = {
            cell: "#" for cell in holes if cell[0] < draft.height and cell[1] < draft.width
        }
        if self.frame is not None:
            draft.cells, draft.regions = dict(self.frame.cells), dict(self.frame.regions)
        return draft

    def drawn(self, model: Model, clues: Iterable[Given | Clue], lines: list[str]) -> Draft:
        draft, blank = draft_of(model, clues), self.blank()
        draft.preamble, draft.is_stacked, draft.statements = blank.preamble, blank.is_stacked, lines
        draft.states_size = self.clue_rules.has_lattice
        if not len(blank.margins) == 1 == len(draft.margins):
            draft.margins = blank.margins | draft.margins
        if "<" in self.clue_rules.edges:
            draft.quote_marks()
        return draft

    def compile(self, draft: Draft) -> Model:
        model = compile_puzzle(Source(self.name, write_puz(draft)), "", {})
        model.refuse_objective("only puzzles with one solution are generated")
        return model

    def placed(self, error: PuzzleError) -> PuzzleError:
        """An error in our text, which the user has not seen, at its place in their own file."""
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
