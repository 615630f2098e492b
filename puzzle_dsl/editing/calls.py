"""The rules that a gesture can call, and the calls that a text has."""

from __future__ import annotations

from functools import partial
from itertools import accumulate, groupby, pairwise

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.model.calls import NO_CALL, Call, Home
from puzzle_dsl.model.geometry import (
    ARROWS,
    HEADINGS,
    Position,
    Site,
    box_of,
    cell_at,
    cells_touching,
    heading_to,
    site_of_cell,
)
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.signatures import (
    CELL,
    HEADING,
    LETTERS,
    NUMBER,
    SHAPE,
    Signature,
    signature_of,
)

_PILL = 2  # cells, unless another number is typed
# The forms of a call.
MARKS, LINE, CORNER, POINTER, COPY, SPOT = "marks", "line", "corner", "pointer", "copy", "spot"


def form_of(signature: Signature) -> str:
    fixed, rest = signature.fixed, signature.rest
    if HEADING in fixed and fixed.count(CELL) == 1:
        return POINTER
    if fixed == (CELL,) and rest != CELL:
        return {NUMBER: CORNER, HEADING: SPOT}.get(rest, MARKS)
    if fixed == (SHAPE, SHAPE):
        return COPY
    is_marked = signature.shapes and not signature.is_line() and "cage" not in signature.shapes
    return MARKS if is_marked and (fixed, rest) == ((), CELL) else LINE


def takes_text(signature: Signature) -> bool:
    sorts = {*signature.fixed, signature.rest}
    is_unsure = not signature.shapes and len(signature.fixed) > 1
    return is_unsure or form_of(signature) == SPOT or not sorts.isdisjoint((NUMBER, LETTERS))


def signatures_in(model: Model) -> dict[str, Signature]:
    tester = ClueTester(model)
    modules = tester.program.modules
    rules = [ClueRule(node, m) for m in modules for node in m.statements if node.kind == "rule"]
    return {each.name: each for rule in rules if (each := signature_of(rule, tester))}


def arguments_for(signature: Signature, sites: list[Site], text: str, grid: Grid) -> list[object]:
    form = form_of(signature)
    tokens = text.replace(",", " ").split()
    cells = [cell_at(site) for site in sites]
    if form == SPOT:
        if not all(sign in ARROWS for sign in "".join(tokens)):
            raise PuzzleError("type its arrows, such as ^ v < >")
        return [cells[0], *[ARROWS[sign] for sign in "".join(tokens)]]
    if LETTERS in signature.fixed and tokens and all(map(str.isalnum, tokens)):
        return [*tokens, *cells]
    if not all(each.removeprefix("-").isdecimal() and each.isascii() for each in tokens):
        raise PuzzleError("type whole numbers, with spaces between")
    numbers = [int(each) for each in tokens]
    if not numbers and signature.shapes and takes_text(signature):
        wanted = "letters" if LETTERS in signature.fixed else "number"
        raise PuzzleError(f"type its {wanted}, and then Enter")
    if form == CORNER:  # where values are digits, 123 is three of them
        digits = [int(digit) for digit in "".join(tokens) if digit != "-"]
        return [cells_touching(sites[0])[0], *(digits if grid.domain.high <= 9 else numbers)]
    if form == POINTER:
        plain = {CELL: cells[0], HEADING: heading_to(sites[0], sites[-1])}
        return [plain.get(sort, numbers[0] if numbers else 0) for sort in signature.fixed]
    if form == COPY:  # the last cell is where the first one's copy goes
        shape = list(dict.fromkeys(cells[:-1]))
        (down, across) = (b - a for a, b in zip(cells[0], cells[-1], strict=True))
        return [shape, [(row + down, column + across) for row, column in shape]]
    if signature.rest == SHAPE:
        return [*_stretches(cells, numbers, grid)]
    if SHAPE in signature.fixed and signature.rest:
        length = numbers[0] if numbers else _PILL
        return [cells[:length], *cells[length:]]
    return [*numbers, cells] if SHAPE in signature.fixed else [*numbers, *cells]


def _stretches(cells: list[Position], lengths: list[int], grid: Grid) -> list[list[Position]]:
    """The line cut into stretches of the typed lengths, or else one for each box."""
    if not lengths and grid.box:
        return [list(run) for _, run in groupby(cells, partial(box_of, box=grid.box))]
    ends = [0, *accumulate(max(0, length) for length in lengths), len(cells)]
    return [cells[start:end] for start, end in pairwise(ends) if cells[start:end]]


def editable_calls(model: Model) -> list[Call]:
    """The calls of rules that are a statement each."""
    calls = [call for call in model.calls() if call.is_statement and call.name != NO_CALL]
    return [call for call in calls if call.home is not Home.BUILT_IN]


def headings_among(arguments: list[object]) -> list[str]:
    return [each for each in arguments if isinstance(each, str) and each in HEADINGS]


def has_only_cells(call: Call) -> bool:
    items = [x for each in call.arguments for x in (each if isinstance(each, list) else [each])]
    return all(isinstance(each, tuple) for each in items)


def anchor(call: Call, form: str) -> Site | None:
    """The site off its cells at which a call of the form CORNER or POINTER is drawn."""
    if not call.cells():
        return None
    (y, x), headings = site_of_cell(call.cells()[0]), headings_among(call.arguments)
    down, across = HEADINGS[headings[0]] if headings else (0, 0)
    return (y + 1, x + 1) if form == CORNER else (y - 2 * down, x - 2 * across)
