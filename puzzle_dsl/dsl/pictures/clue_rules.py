"""The `clue` statements in force: what each mark, margin, region and number means."""

from __future__ import annotations

from typing import Final, TypeVar, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.alphabets import alphabet_in
from puzzle_dsl.dsl.modules import Module, layers_in
from puzzle_dsl.dsl.scoping import built_ins_used
from puzzle_dsl.dsl.syntax.parser import parse
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Site, is_cell
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.in_force import (
    CROSS,
    PLAIN_HOLE,
    RUNS,
    ClueForms,
    LabelKey,
    label_endings,
    label_places,
)
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.vocabulary import ANY_ARROW, Vocabulary

_Key = TypeVar("_Key")

_OF_LABELS: Final = (
    "(cell, number), (cell, number, heading), (cell, *numbers), or after a symbol (cell)"
)
_OF_HOLES: Final = "(cells, number) or (cells, number, hole), or with no quotes (hole, number)"
# For each kind of `clue` statement: the parameters that it takes, and what its items are called.
_KINDS: Final = {
    "cell_clue": (_OF_LABELS, "{symbol} in a cell"),
    "corner_clue": (_OF_LABELS, "{symbol} on a corner"),
    "point_clue": (_OF_LABELS, "{symbol} on the grid"),
    "blank_clue": ("(cell)", ""),
    "edge_clue": ("(a, b)", "mark {symbol}"),
    "unmarked_clue": ("(a, b)", ""),
    "margin_clue": ("(line, number), (line, number, side) or (line, *numbers)", "margin clue"),
    "hole_clue": (_OF_HOLES, "number in a hole"),
    "region_clue": ("(cells), (cells, value) or (cells, value, sign)", "picture '{name}:'"),
}
_LABEL_KINDS: Final = ("cell_clue", "corner_clue", "point_clue")
_LISTING_KINDS: Final = (*_LABEL_KINDS, "margin_clue")  # these may take *numbers
# What follows a label's symbol, by the number of its rule's parameters.
_FORMS: Final = ("", "bare", "number", "arrow")
_READ_LABELS: Final = frozenset(["clue_at", "symbol_at", "clues"])
_READ_REGIONS: Final = frozenset(["regions", "region_of", "is_wall"])
_READ_PICTURES: Final = _READ_LABELS | _READ_REGIONS
_READ_BOXES: Final = frozenset(["box_or_region"])


@final
class ClueRule:
    """One `clue` statement, or a `rule`, with the file that has it."""

    def __init__(self, statement: Node, module: Module) -> None:
        self.statement: Final = statement
        self.module: Final = module
        self.parameters: Final = statement.children[-2]
        self.texts: Final = [node.text for node in statement.children[:-2]]
        self.count: Final = len(self.parameters.children)
        self.takes_list: Final = any(each.kind == "rest" for each in self.parameters.children)
        self.takes_value: Final = self.count > 1  # a number follows its place
        self.takes_third: Final = self.count > 2  # and then a label's arrow, or a region's sign

    def noun(self) -> str:
        """What the items or the calls that this rule reads are called in a message."""
        kind, name = self.statement.kind, self.statement.children[0].text
        if kind == "rule":
            return f"{name}(...)"
        if kind == "hole_clue" and name == RUNS:
            return "total in a hole"
        return _KINDS[kind][1].format(name=name, symbol=quoted(name) if name else "number")

    def needs_only_holes(self) -> bool:
        """Whether holes are clues of this rule even with no number in them."""
        return self.statement.kind == "hole_clue" and self.texts != [RUNS]


@final
class ClueRules:
    """The `clue` statements of the files that are on one layer, or on the grid."""

    def __init__(self, everything: list[Module], layer: str = "") -> None:
        modules = [module for module in everything if module.layer == layer]
        self.layer: Final = layer
        self.board: Final = layer.lower() or "board"  # its picture's name
        self.labels: Final[dict[LabelKey, ClueRule]] = {}
        self.blanks: Final[list[ClueRule]] = []
        self.edges: Final[dict[str, ClueRule]] = {}  # by mark
        self.margins: Final[dict[str, ClueRule]] = {}  # by picture; "" for the file's own
        self.holes: Final[dict[str, ClueRule]] = {}  # by RUNS, CROSS or PLAIN_HOLE
        self.regions: Final[dict[str, ClueRule]] = {}  # by picture
        self.unmarked: Final[list[tuple[ClueRule, list[str]]]] = []  # with the marks that lift each
        negative: list[ClueRule] = []
        count = 0
        for module in modules:
            for statement in module.statements:
                if statement.kind in _KINDS:
                    count += 1
                    try:
                        if count > limits.CLUE_STATEMENTS:
                            raise Fault(f"there are more than the limit of {count - 1} 'clue's")
                        self._add(ClueRule(statement, module), negative)
                    except Fault as fault:
                        raise fault.passing(statement.place).passing(module.entry) from None
        for clue_rule in negative:
            self.unmarked.append((clue_rule, self._lifting_marks(clue_rule)))

        kinds: set[str] = set()
        asked: set[str] = set()
        grids: list[Alphabet] = []
        for module in modules:
            asked.update(built_ins_used(module.statements, module, _READ_PICTURES))
            for statement in module.statements:
                kinds.add(statement.kind)
                if statement.kind == "grid":
                    grids.append(alphabet_in(statement.children[0], module))
        self.reads_labels: Final = not asked.isdisjoint(_READ_LABELS)
        self.reads_regions: Final = not asked.isdisjoint(_READ_REGIONS)
        self.reads_walls: Final = "is_wall" in asked
        # Unlike the other names for regions, this one changes nothing in how a board is read.
        self.has_regions_for_boxes: Final = "regions" in self.regions and any(
            built_ins_used(each.statements, each, _READ_BOXES) for each in everything
        )
        self.is_stacked: Final = any(rule.takes_list for rule in self.margins.values())
        self.has_borders: Final = "borders" in kinds
        self.has_links: Final = "links" in kinds
        if layer:
            grids = [
                alphabet_in(s.children[-1], module) for s, module in layers_in(everything)[layer]
            ]
            grids.sort(key=lambda alphabet: not alphabet.names)
        self.alphabet: Final = grids[0] if grids else NUMBERS  # the grid's
        self.has_number_grid: Final = len(grids) > 0 and not self.alphabet.names
        self.only_asks_for_regions = False  # then those that another layer reads will do
        self._add_silent_rules(modules or everything)
        self.has_corners: Final = any(place != "cell" for place, _, _ in self.labels)
        # Elsewhere the lines on a board are only decoration, and a 0 may be a blank.
        self.has_lattice: Final = (
            self.reads_labels
            or self.reads_regions
            or self.has_corners
            or self.has_borders
            or self.has_links
            or len(self.alphabet.names) > 0
        )
        self.vocabulary: Final = self._vocabulary()

    def _add_silent_rules(self, modules: list[Module]) -> None:
        """Add rules that read what others ask about, where no `clue` gives it a meaning."""
        own, is_unread = modules[-1], self.reads_labels and not self.labels and not self.holes
        if is_unread and (not self.has_number_grid or asks_for_labels(modules)):
            self._add(ClueRule(parse("clue cell (c, n): true", None)[0], own), [])
        if self.reads_regions and not self.regions:
            self._add(ClueRule(parse("clue region regions (region): true", None)[0], own), [])
            self.only_asks_for_regions = True

    def _vocabulary(self) -> Vocabulary | None:
        if not self.labels and not self.alphabet.names:
            return None
        symbols = [symbol for rule in self.labels.values() for symbol in rule.texts]
        has_arrows = any(ending in ("arrow", "heading") for _, _, ending in self.labels)
        symbols = [each for each in symbols if not (has_arrows and each == ANY_ARROW)]
        return Vocabulary(symbols, list(self.alphabet.value_of), has_arrows)

    def reads_picture(self, name: str) -> bool:
        is_corners = name == "corners" and self.has_corners
        return name == self.board or name in self.regions or name in self.margins or is_corners

    def number_rule(self) -> ClueRule | None:
        """The rule that reads a plain number in a cell."""
        return self.rule_for((1, 1), Label([0]))

    def rule_for(self, site: Site, label: Label) -> ClueRule | None:
        for place in label_places(site):
            for ending in label_endings(label):
                clue_rule = self.labels.get((place, label.symbol, ending))
                if clue_rule is not None:
                    return clue_rule
        return None

    def rule_of(self, item: Item, grid: Grid) -> ClueRule | None:
        """The rule that reads an item as a clue, if there is one."""
        if item.form is Form.MARK:
            return self.edges.get(item.label.symbol)
        if item.form is Form.REGION:
            return self.regions.get(item.picture)
        if item.form is Form.TOTAL:
            return self.holes.get(RUNS if item.label.heading else CROSS)
        if item.form is Form.MARGIN:  # the board's own margins are those of the only rule
            only = next(iter(self.margins.values())) if len(self.margins) == 1 else None
            return self.margins.get(item.picture) or self.margins.get("") or only
        if is_cell(item.site) and not grid.has(item.site[0] >> 1, item.site[1] >> 1):
            return self.holes.get(PLAIN_HOLE)
        return self.rule_for(item.site, item.label)

    def all(self) -> list[ClueRule]:
        """The rules that read an item: all but the negative ones."""
        tables = (self.edges, self.margins, self.holes, self.regions)
        return [*self.labels.values(), *[each for table in tables for each in table.values()]]

    def forms(self) -> ClueForms:
        """What these rules can read, as plain data."""
        forms = ClueForms()
        forms.labels.update(self.labels)
        forms.marks.extend(self.edges)
        forms.margins.extend(self.margins)
        forms.holes.extend(self.holes)
        forms.regions.update({name: rule.takes_value for name, rule in self.regions.items()})
        forms.is_stacked = self.is_stacked
        forms.alphabet, forms.vocabulary = self.alphabet, self.vocabulary
        forms.has_number_grid = self.has_number_grid
        forms.has_links, forms.has_borders = self.has_links, self.has_borders
        forms.reads_regions, forms.reads_walls = self.reads_regions, self.reads_walls
        return forms

    def _add(self, clue_rule: ClueRule, negative: list[ClueRule]) -> None:
        kind, parameters = clue_rule.statement.kind, clue_rule.parameters.children
        plain = parameters[:-1] if kind in _LISTING_KINDS else parameters
        if len(parameters) not in _counts(clue_rule) or any(p.kind != "name" for p in plain):
            has = plural(len(parameters), "parameter")
            raise Fault(
                f"this clue has {has}, but takes {_KINDS[kind][0]}", clue_rule.parameters.place
            )
        if kind == "unmarked_clue":
            negative.append(clue_rule)
        elif kind == "blank_clue":
            self.blanks.append(clue_rule)
        elif kind in _LABEL_KINDS:
            self._add_label_rule(clue_rule, kind.removesuffix("_clue"))
        elif kind == "hole_clue":
            if clue_rule.texts not in ([RUNS], [CROSS], []):
                raise Fault(f'the numbers in a hole are drawn with "{RUNS}" or with "{CROSS}"')
            _claim(self.holes, "".join(clue_rule.texts), clue_rule, "such a number in a hole")
        elif kind == "edge_clue":
            mark = clue_rule.texts[0]
            if not mark or any(c.isspace() or c.isdigit() or c in '._#"' for c in mark):
                raise Fault("a mark cannot be empty or hold a space, a digit, '.', '_' or '#'")
            _claim(self.edges, mark, clue_rule, f"the mark {quoted(mark)}")
        else:
            name = (
                (clue_rule.texts[0] if clue_rule.texts else clue_rule.module.name)
                .lower()
                .replace("-", "_")
            )
            is_region = kind == "region_clue"
            if name == "board" or name in (self.margins if is_region else self.regions):
                raise Fault(f"the picture {quoted(name)} already has another meaning")
            what = f"the picture {quoted(name)}" if name else "a margin"
            _claim(self.regions if is_region else self.margins, name, clue_rule, what)

        if PLAIN_HOLE in self.holes and self.number_rule() is not None:
            raise Fault("a plain number cannot be both a hole and the clue of a cell")

    def _add_label_rule(self, clue_rule: ClueRule, kind: str) -> None:
        form = "list" if clue_rule.takes_list else _FORMS[clue_rule.count]
        for symbol in clue_rule.texts or [""]:
            is_odd = not symbol or any(c.isspace() or c.isdigit() or c in "._#," for c in symbol)
            if clue_rule.texts and (is_odd or not symbol.isprintable()):
                raise Fault("a symbol cannot be empty or hold a space, a digit or one of . _ # ,")
            if symbol == ANY_ARROW and form == "number":
                _claim(self.labels, (kind, "", "heading"), clue_rule, f"an arrow in a {kind}")
            else:
                what = f"the symbol {quoted(symbol)}" if symbol else "a number"
                _claim(self.labels, (kind, symbol, form), clue_rule, f"{what} in a {kind}")

    def _lifting_marks(self, clue_rule: ClueRule) -> list[str]:
        for node in clue_rule.statement.children[:-2]:
            if node.text not in self.edges:
                raise Fault(f"no rule declares the mark {quoted(node.text)}", node.place)
        own = [s.children[0].text for s in clue_rule.module.statements if s.kind == "edge_clue"]
        return clue_rule.texts or own


def readers_in(modules: list[Module]) -> dict[str, ClueRules]:
    """The `clue` statements of the grid, whose name is "", and of each layer."""
    readers = {"": ClueRules(modules)}
    return readers | {name: ClueRules(modules, name) for name in layers_in(modules)}


def asks_for_labels(modules: list[Module]) -> bool:
    """Whether a rule asks for labels. A name that a file only offers does not count."""
    for module in modules:
        used = [x for x in module.statements if x.kind not in ("let", "function", "advice")]
        if built_ins_used(used, module, _READ_LABELS):
            return True
        if not module.sources_of(*used)[1].isdisjoint(_READ_LABELS):
            return True
    return False


def _counts(clue_rule: ClueRule) -> list[int]:
    """The numbers of parameters that such a rule may have."""
    kind = clue_rule.statement.kind
    if clue_rule.takes_list:
        return [2]
    if kind == "region_clue" or (kind in _LABEL_KINDS and clue_rule.texts):
        return [1, 2, 3]
    if kind in _LISTING_KINDS or (kind == "hole_clue" and clue_rule.texts):
        return [2, 3]
    return [1] if kind == "blank_clue" else [2]


def _claim(table: dict[_Key, ClueRule], key: _Key, clue_rule: ClueRule, what: str) -> None:
    """Enter a rule. A user's replaces the library's, so that a later library breaks no file."""
    other = table.get(key)
    if other is not None and other.module.is_library == clue_rule.module.is_library:
        where = other.module.name or "this file"
        raise Fault(f"{what} already has a meaning in {where}")
    if other is None or other.module.is_library:
        table[key] = clue_rule
