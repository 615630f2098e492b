"""A diagnosis as drawings and sentences."""

from __future__ import annotations

from puzzle_dsl.base.errors import printable
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.drawing.text.canvas import draw_board, side_by_side
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_layers, is_drawn, texts_of
from puzzle_dsl.drawing.text.spelling import as_typed, in_cells
from puzzle_dsl.model.board import Item
from puzzle_dsl.model.clues import BlankCell, Given, RegionClue, Statement, UnmarkedEdge
from puzzle_dsl.model.geometry import site_of_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.diagnose import ClueAt, Diagnosis


def describe_diagnosis(model: Model, report: Diagnosis, style: Style) -> list[str]:
    if report.unique is None:
        return ["it is not known how many solutions there are"]
    if report.rules_impossible and model.rules.reads_cell_clues:
        return ["no solution: the rules fail with the clues in these places, and with no clues"]
    if report.rules_impossible:
        return ["no solution: the rules alone are impossible, whatever the clues"]
    if len(report.solutions) > 1:
        return _several(model, report, style)
    if not report.solutions:
        these = (
            "this clue cannot hold"
            if len(report.conflict) == 1
            else f"these {len(report.conflict)} clues cannot hold together"
        )
        return [f"no solution: {these}", *_clues(model, report.conflict, style)]
    if not report.redundant:
        return ["one solution, and every clue is needed" if report.complete else "one solution"]
    these = (
        "this clue"
        if len(report.redundant) == 1
        else f"any one of these {len(report.redundant)} clues"
    )
    return [
        f"one solution, which stays the only one without {these}",
        *_clues(model, report.redundant, style),
    ]


def _clues(model: Model, clues: list[ClueAt], style: Style) -> list[str]:
    """The picture with nothing but these clues, and then where each is written."""
    lines = [printable(f"{c.file}:{c.line}:{c.column}: {c.text}") for c in clues]
    grid, everything = model.rules.grid, model.all_clues()
    if grid is None:
        return lines
    chosen = [everything[clue.id] for clue in clues]
    board, alphabet = model.board(chosen), model.grid_alphabet()
    for clue, located in zip(chosen, clues, strict=True):
        cells = [(row - 1, column - 1) for row, column in located.cells]
        own = board if isinstance(clue, Given) else board.layers.get(clue.layer, board)
        if isinstance(clue, Given) and clue.variable in model.rules.cell_of:
            own.put(site_of_cell(cells[0]), as_typed(style.fit(alphabet).show(clue.value)))
        elif isinstance(clue, BlankCell):
            own.put(site_of_cell(cells[0]), as_typed("~"))
        elif isinstance(clue, UnmarkedEdge):
            own.add(Item.mark(cells[0], cells[1], "~"))
        elif isinstance(clue, (RegionClue, Statement)):
            label = clue.label if isinstance(clue, RegionClue) and " " not in clue.label else "+"
            for site in set(map(site_of_cell, cells)).difference(in_cells(own)):
                own.put(site, as_typed(label))
    drawings = {"grid": draw_board(board, style.filling(alphabet))}
    drawings |= {name: draw_board(own, style) for name, own in board.layers.items()}
    return ["", side_by_side(drawings) if board.layers else drawings["grid"], "", *lines]


def _several(model: Model, report: Diagnosis, style: Style) -> list[str]:
    rules = model.rules
    count = len(report.differences) + len(report.other_differences)
    noun = "variable" if report.other_differences else "cell"
    lines = [f"several solutions: two of them differ in {plural(count, noun)}"]
    one, other = [texts_of(model, model.values_of(each), style) for each in report.solutions]
    edges = {
        rules.names[v]
        for v in [*rules.links.values(), *rules.borders.values()]
        if is_drawn(model, rules.declaration_of[v])
    }
    drawn = edges | {rules.names[v] for layer in rules.shown_layers() for v in layer.cell_of}
    if report.differences or any(name in drawn for name, _, _ in report.other_differences):
        texts = list(one)
        for at, name in enumerate(rules.names):
            if one[at] != other[at]:
                texts[at] = "?" if name in edges else f"{one[at]}/{other[at]}"
        lines += ["", draw_layers(model, texts, style), ""]
    lines += [
        f"{name} is {a} or {b}" for name, a, b in report.other_differences if name not in drawn
    ]
    shown = style.fit(model.grid_alphabet()).show
    givens = [
        f"r{r}c{c} == {v if isinstance(v, str) else shown(v)}" for r, c, v in report.suggested
    ]
    givens += [f"{name} == {value}" for name, value in report.other_suggested]
    return [*lines, f"to make it unique, add {', '.join(givens)}"] if givens else lines
