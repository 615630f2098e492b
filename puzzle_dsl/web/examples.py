"""The examples that come with the package."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from puzzle_dsl.api.loading import loads
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.svg.canvas import as_text
from puzzle_dsl.drawing.svg.picture import to_svg
from puzzle_dsl.drawing.svg.table import draw_table

_PACKAGE = Path(__file__).parents[1]
_MOST_NAMES = 16


def examples_folder() -> Path:
    folder = _PACKAGE / "examples"
    return folder if folder.is_dir() else _PACKAGE.parent / "examples"  # a checkout, run in place


@cache
def examples() -> list[dict[str, str]]:
    paths = sorted(examples_folder().rglob("*.puz"), key=lambda each: (len(each.parts), each.stem))
    return [
        {"name": path.stem, "group": path.parent.name, "text": path.read_text("utf-8")}
        for path in paths
    ]


@cache
def picture_of(group: str, name: str) -> str | None:
    """An example's picture, as SVG."""
    for example in examples():
        if (example["group"], example["name"]) == (group, name):
            model = model_of(loads(example["text"]))
            if model.rules.grid is None:
                return as_text(draw_table(model.rules.names[:_MOST_NAMES], {}))
            return to_svg(model)
    return None
