"""What a reader or a writer of another format may know of the rules, without the compiler."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.alphabet import NUMBERS
from puzzle_dsl.model.geometry import Site, is_cell, is_corner
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.vocabulary import Vocabulary

# How numbers stand in a hole: as in 12\7, as in [5], or as they are.
RUNS: Final = "\\"
CROSS: Final = "[]"
PLAIN_HOLE: Final = ""

# What a rule for labels is found by: "cell", "corner" or "point"; a symbol; and what follows it,
# which is "bare" (nothing), "number", "list", "arrow" (a number and a heading) or "heading".
LabelKey = tuple[str, str, str]
_IN_A_CELL: Final = ["cell", "point"]
_ON_A_CORNER: Final = ["corner", "point"]
_ON_A_SIDE: Final = ["point"]
# For labels with no number, with one and with more.
_WITH_A_HEADING: Final[list[list[str]]] = [["heading", "arrow"], ["arrow"], []]
_WITH_NO_HEADING: Final = [["bare", "list"], ["number", "list"], ["list"]]


@final
class RuleSet:
    """One file in force: one of the library, one of the user's, or the puzzle's own text."""

    def __init__(self, name: str, layer: str, is_library: bool) -> None:
        self.name: Final = name  # with underscores; "" for the puzzle's own text
        self.layer: Final = layer  # that it takes for its grid
        self.is_library: Final = is_library
        self.uses: Final[list[RuleSet]] = []  # directly or not
        self.declared: Final[set[str]] = set()  # the names that it gives a meaning
        self.stated: Final[set[str]] = set()  # the kinds of its statements that state a rule
        self.set_params: Final[list[str]] = []  # those that have not been left at their default
        self.params: Final[dict[str, object]] = {}  # as plain data; only a model has their values


@final
class ClueForms:
    """The forms of item that the rules of the grid, or of one layer, can read."""

    def __init__(self) -> None:
        self.labels: Final[set[LabelKey]] = set()
        self.marks: Final[list[str]] = []
        self.margins: Final[list[str]] = []  # the pictures; "" for that of the puzzle's own text
        self.holes: Final[list[str]] = []  # of RUNS, CROSS and PLAIN_HOLE
        self.regions: Final[dict[str, bool]] = {}  # by picture: whether a region takes a value
        self.is_stacked = False  # a margin holds a list of numbers
        self.alphabet = NUMBERS
        self.vocabulary: Vocabulary | None = None  # if a cell may hold more than a number
        self.has_number_grid = False
        self.has_links = False
        self.has_borders = False
        self.reads_regions = False  # the rules ask which cells are in a region
        self.reads_walls = False  # and where a wall stands within one

    def reads(self, site: Site, label: Label) -> bool:
        return not self.labels.isdisjoint(label_keys(site, label))


@final
class InForce:
    """The rule sets of a puzzle, the used ones before their users, and what they can read."""

    def __init__(
        self, rule_sets: list[RuleSet], forms: dict[str, ClueForms], has_grid: bool
    ) -> None:
        self.used: Final = rule_sets[:-1]
        self.own: Final = rule_sets[-1]
        self.forms: Final = forms  # by layer; "" is the grid
        self.has_grid: Final = has_grid

    def names(self) -> list[str]:
        return [each.name for each in self.used]


def label_keys(site: Site, label: Label) -> list[LabelKey]:
    """The keys of the rules that could read a label at this site, the most fitting first."""
    endings = label_endings(label)
    return [(place, label.symbol, ending) for place in label_places(site) for ending in endings]


def label_places(site: Site) -> list[str]:
    return _IN_A_CELL if is_cell(site) else _ON_A_CORNER if is_corner(site) else _ON_A_SIDE


def label_endings(label: Label) -> list[str]:
    return (_WITH_A_HEADING if label.heading else _WITH_NO_HEADING)[min(len(label.numbers), 2)]
