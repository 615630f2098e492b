"""An experiment's rows, as a table and as plots. Means are over the puzzles that were answered."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from statistics import fmean
from typing import Any

from puzzle_dsl.runs.experiment import BOARD_NAME, Row

_MEANS = ("seconds", "nodes", "backtracks", "revisions", "removed")
_MARKERS = "os^vDPX*"


def _grouped(rows: Iterable[Row], *columns: str) -> dict[tuple[str, ...], list[Row]]:
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[column] for column in columns), []).append(row)
    return groups


def _mean(rows: list[Row], column: str) -> float | None:
    values = [float(row[column]) for row in rows if row["answered"] == "1" and row[column]]
    return fmean(values) if values else None


def _success(rows: list[Row]) -> float:
    return 100 * fmean(row["answered"] == "1" for row in rows)


def summarise(rows: list[Row]) -> list[dict[str, Any]]:
    """A line of totals and means for each size and algorithm."""
    groups = _grouped(rows, "size", "algorithm")
    return [
        {
            "size": int(size) if size else None,
            "algorithm": algorithm,
            "puzzles": len(own),
            "answered": sum(row["answered"] == "1" for row in own),
            **{column: _mean(own, column) for column in _MEANS},
        }
        for (size, algorithm), own in sorted(groups.items(), key=lambda item: int(item[0][0] or 0))
    ]


def as_table(summary: list[dict[str, Any]]) -> str:
    def text(column: str, value: object) -> str:
        if isinstance(value, float):
            places = 2 if value < 1000 else 0
            return f"{value:,.{6 if column == 'seconds' else places}f}"
        return "-" if value is None else str(value)

    columns = [
        name for name in summary[0] if name not in _MEANS or any(line[name] for line in summary)
    ]
    cells = [columns] + [[text(name, line[name]) for name in columns] for line in summary]
    widths = [max(len(line[at]) for line in cells) for at in range(len(columns))]
    return "".join(
        "  ".join(
            cell.ljust(width) if name == "algorithm" else cell.rjust(width)
            for name, cell, width in zip(columns, line, widths, strict=True)
        )
        + "\n"
        for line in cells
    )


def _spans_fractions(rows: list[Row]) -> bool:
    """Whether the fraction given was varied on purpose, not just by a few files' chance."""
    fractions = {float(row["given"]) for row in rows}
    are_boards = all(row["puzzle"].startswith(BOARD_NAME) for row in rows)
    return max(fractions) - min(fractions) > (0 if are_boards else 0.15)


def plot(rows: list[Row], path: str) -> None:
    """Plot nodes and time by size; and for sizes with several fractions, success and time."""
    from matplotlib.figure import Figure

    rows = [row for row in rows if row["size"]]
    by_size = sorted(_grouped(rows, "size").items(), key=lambda item: int(item[0][0]))
    panels = [(size, own) for (size,), own in by_size if _spans_fractions(own)]
    figure = Figure(figsize=(max(8, 3.6 * (len(panels) + 1)), 6.4), layout="constrained")
    axes = figure.subplots(2, len(panels) + 1, squeeze=False)
    algorithms = [name for (name,) in _grouped(rows, "algorithm")]

    def draw(
        on: Any, own: list[Row], x: str, y: str, measure: Callable[[list[Row]], float | None]
    ) -> None:
        lines = _grouped(own, "algorithm")
        for number, algorithm in enumerate(algorithms):
            groups = _grouped(lines.get((algorithm,), []), x)
            xs = sorted(groups, key=lambda key: float(key[0]))
            ys = [measure(groups[key]) for key in xs]
            heights = [float("nan") if each is None else each for each in ys]
            style = {"marker": _MARKERS[number % len(_MARKERS)], "markersize": 4}
            on.plot([float(key[0]) for key in xs], heights, label=algorithm, **style)
        on.set(xlabel="fraction given" if x == "given" else x, ylabel=y)
        on.grid(alpha=0.3)
        if y.startswith("mean") and any(v > 0 for line in on.lines for v in line.get_ydata()):
            on.set_yscale("log", nonpositive="mask")

    for column, (size, own) in enumerate(panels):
        draw(axes[0][column], own, "given", "answered, %", _success)
        draw(axes[1][column], own, "given", "mean seconds", lambda group: _mean(group, "seconds"))
        axes[0][column].set(title=f"size {size}", ylim=(-4, 104))
    effort = "nodes" if _mean(rows, "nodes") else "revisions"
    draw(axes[0][-1], rows, "size", f"mean {effort}", lambda group: _mean(group, effort))
    draw(axes[1][-1], rows, "size", "mean seconds", lambda group: _mean(group, "seconds"))
    for on in axes[:, -1]:
        on.set_xticks([int(size) for (size,), _ in by_size])
    figure.legend(
        handles=list(axes[0][-1].lines),
        loc="outside lower center",
        ncols=min(4, len(algorithms) or 1),
    )
    figure.savefig(path, dpi=90)
