"""Nonograms as webpbn's XML, .g, .mk, .nin and JSON."""

import itertools
import random

import pytest
from public_data import DATA
from shortcuts import canonical, error_of, needs_data

import puzzle_dsl

PICTURE = [[1, 1, 0], [0, 1, 1]]
XML = """<?xml version="1.0"?>
<!DOCTYPE pbn SYSTEM "https://example.org/pbn-0.3.dtd">
<puzzleset><author>A. Setter</author>
<puzzle type="grid"><title>Step &copy; &amp; stair</title>
<clues type="columns"><line><count>1</count></line><line><count>2</count></line><line><count>1</count></line></clues>
<clues type="rows"><line><count>2</count></line><line><count>2</count></line></clues>
</puzzle></puzzleset>"""
FILES = {
    "xml": XML,
    "goal": '<puzzleset><puzzle><solution type="goal"><image>|XX.|\n|.XX|</image></solution></puzzle></puzzleset>',
    "g": "A stair\n: rows\n2\n2\n: columns\n1\n2\n1\n: end\n",
    "mk": "2 3\n2\n2\n#\n1\n2\n1\n",
    "nin": "# A stair\n3 2\n2\n2\n1\n2\n1\n",
    "json": '{"columns": [[1], [2], [1]], "rows": [[2], [2]]}',
}


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_each_form_gives_the_stair_and_its_mirror_image(text):
    mirrored = [row[::-1] for row in PICTURE]
    assert canonical(puzzle_dsl.loads(text).solutions()) == canonical([{"grid": PICTURE}, {"grid": mirrored}])  # fmt: skip


def test_credits_are_kept_and_no_entity_is_expanded():
    assert 'title "Step © & stair"\nauthor "A. Setter"' in str(puzzle_dsl.loads(XML))
    bomb = XML.replace('.dtd">', '.dtd" [<!ENTITY a "aaaa"><!ENTITY b SYSTEM "file:///dev/zero">]>')
    error = error_of(bomb)
    assert error.line == 2 and "the entity 'a' is not read" in error.message


def test_content_gives_cells_and_may_not_run_past_the_grid():
    text = '{"rows": [[1], [1]], "columns": [[1], [1]], "content": [-1, 0, 0, %s]}'
    assert list(puzzle_dsl.loads(text % "0").solutions()) == [{"grid": [[0, 1], [1, 0]]}]
    assert "the content of this nonogram is damaged" in error_of(text % "0, 1").message


def blocks(line):
    return " ".join(f"{len(list(run))}{colour}" for colour, run in itertools.groupby(line) if colour != ".")  # fmt: skip


@pytest.mark.parametrize("seed", range(8))
def test_colours_against_every_picture(seed):
    def clues(signs):
        rows = [signs[:3], signs[3:]]
        return [blocks(line) for line in [*rows, *zip(*rows, strict=True)]]

    wanted = clues(["r", "b", *random.Random(seed).choices(".rb", k=4)])
    text = "#d\n r:r red\n b:b blue\n:\n" + "\n".join([*wanted[:2], ":", *wanted[2:], ":"])
    names = {".": "blank", "r": "red", "b": "blue"}
    right = [[names[s] for s in signs] for signs in itertools.product(".rb", repeat=6) if clues(signs) == wanted]  # fmt: skip
    assert canonical(puzzle_dsl.loads(text).solutions()) == canonical({"grid": [x[:3], x[3:]]} for x in right)  # fmt: skip


@needs_data
def test_the_public_files_have_their_published_counts():
    paths = sorted((DATA / "passed-round" / "webpbn").iterdir())
    counts = {path.name: puzzle_dsl.load(path).count().count for path in paths}
    assert counts == dict.fromkeys(counts, 1) | {"ambiguous.json": 20}
