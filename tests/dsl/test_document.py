import random
from pathlib import Path

import pytest

from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.dsl.syntax.document import Document, Picture, StatementPart

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").rglob("*.puz"))
TEXTS = [Path(path).read_text(encoding="utf-8") for path in [*EXAMPLES, *library_paths().values()]]

MIXED = """\
# opening

use sudoku(  # which boxes
box_height=2)
board:  # the givens
    1 . # .  # A hard start
# at the margin
    # . . .

if true:  # always

    draw("values", "#", "(")  # glyphs
else: r1c1 == 1
# closing
"""


def test_every_example_and_library_file_comes_back_unchanged_with_a_node_for_each_statement():
    for text in TEXTS:
        document = Document(text)
        assert document.text() == text
        assert [n.place.line for n in document.nodes()] == [
            s.place.line for s in document.statements
        ]


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_text_comes_back_unchanged_with_each_part_at_its_line(seed):
    rng = random.Random(seed)
    for text in rng.sample(TEXTS, 60):
        for _ in range(8):
            at = rng.randrange(len(text) + 1)
            text = (
                text[:at] + rng.choice(["\n", " ", "\t", "#", "(", '"', ":", ""]) + text[at + 1 :]
            )
        document, lines = Document(text), text.split("\n")
        assert document.text() == text
        for part in document.parts:
            assert lines[part.place.line - 1 :][: len(part.typed)] == part.typed


def test_parts_hold_their_brackets_blocks_and_branches():
    parts = [(type(p), p.place.line, len(p.typed)) for p in Document(MIXED).parts]
    assert [each for each in parts if each[0] in (StatementPart, Picture)] == [
        (StatementPart, 3, 2),
        (Picture, 5, 4),
        (StatementPart, 10, 4),
    ]


def test_a_hole_or_a_string_is_no_comment():
    comments = [(at.line, text) for part in Document(MIXED).parts for at, text in part.comments()]
    assert comments == [
        (1, "# opening"),
        (3, "# which boxes"),
        (5, "# the givens"),
        (6, "# A hard start"),
        (7, "# at the margin"),
        (10, "# always"),
        (12, "# glyphs"),
        (14, "# closing"),
    ]
