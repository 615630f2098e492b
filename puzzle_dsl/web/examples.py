"""The examples that come with the package."""

from __future__ import annotations

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def examples_folder() -> Path:
    folder = _PACKAGE / "examples"
    return folder if folder.is_dir() else _PACKAGE.parent / "examples"  # a checkout, run in place


def examples() -> list[dict[str, str]]:
    paths = sorted(examples_folder().rglob("*.puz"), key=lambda each: (len(each.parts), each.stem))
    return [
        {"name": path.stem, "group": path.parent.name, "text": path.read_text("utf-8")}
        for path in paths
    ]
