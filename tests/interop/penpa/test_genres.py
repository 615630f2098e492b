"""A link of Penpa+ tells its kind, and holds its answer."""

import re

import pytest
from shortcuts import EXAMPLES, ROOT, canonical, error_of, needs_data
from site_urls import VARIANTS, rows_of

import puzzle_dsl
from puzzle_dsl.interop.penpa.packing import deflated, inflated

KINDS = [p for p in EXAMPLES if (ROOT / "puzzle_dsl/dsl/library/kinds" / p.name.replace("-", "_")).exists() and p.parent.name == "examples"]  # fmt: skip


@pytest.mark.parametrize("path", KINDS + [p for p in VARIANTS if p.stem in ("thermometer", "arrow", "xv", "odd-even", "sandwich", "anti-king")], ids=lambda path: path.stem)  # fmt: skip
def test_every_kind_comes_back_from_penpa_with_its_answer(path):
    puzzle = puzzle_dsl.load(path)
    copy = puzzle_dsl.loads(puzzle.convert("penpa"))
    assert canonical(copy.solutions()) == canonical(puzzle.solutions())
    assert copy.verify().valid and (not copy.warnings or path in VARIANTS)


def redrawn(link, old, new):
    data = re.search("&p=([^&]*)", link)[1]
    assert re.search(old, inflated(data))
    return link.replace(data, deflated(re.sub(old, new, inflated(data))))


def test_a_link_of_penpa_needs_its_kind_and_tells_of_another_answer():
    link = puzzle_dsl.load(ROOT / "examples/nurikabe.puz").convert("penpa").strip()
    untagged = redrawn(link, r'\["nurikabe".*\]', "[]")
    assert error_of(untagged).message.endswith("add --rules nurikabe, if its title is right")
    assert puzzle_dsl.loads(untagged, rules="nurikabe").count().count == 1
    assert "the answer that comes with this puzzle breaks" in puzzle_dsl.loads(untagged, rules="cave").warnings[-1]  # fmt: skip
    assert "grid is hexagons" in error_of(redrawn(link, "^square", "hex")).message


@needs_data
def test_penpas_public_puzzles_give_their_embedded_answers():
    for row in rows_of("penpa"):
        kind = {"Irregular Sudoku": "jigsaw"}.get(row["genre"], row["genre"].lower())
        if "&a=" in row["link"] and "(" not in kind:
            puzzle = puzzle_dsl.loads(row["link"], rules=kind)
            assert puzzle.count(2).unique and puzzle.verify().valid and not puzzle.warnings, kind
