"""The edits behind the page's gestures, with no browser."""

import json
import random

import pytest
from shortcuts import EXAMPLES, model_of, solutions

import puzzle_dsl
from puzzle_dsl.drawing.draft import draft_of
from puzzle_dsl.dsl.file_access import FILE_ACCESS
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.model.site import site_between, site_of_cell
from puzzle_dsl.web.asked import Asked
from puzzle_dsl.web.questions import answer

KINDS = [name for name, path in library_paths().items() if "kinds" in path]
DRAWN = [path for path in EXAMPLES if path.stem.replace("-", "_") in set(KINDS) - {"samurai"}]


@pytest.fixture(autouse=True)
def files_stay_readable(monkeypatch):
    monkeypatch.setattr(type(FILE_ACCESS), "restrict_to", lambda *_: None)


def ask(question, text, /, **settings):
    settings = {name: x if isinstance(x, str) else json.dumps(x) for name, x in settings.items()}
    return answer(Asked(question, text, 1, settings, None, 10))


def edited(text, /, kind, sites, **more):
    reply = ask("edit", text, kind=kind, sites=sites, **more)
    assert "error" not in reply, (kind, sites, more, reply)
    return reply["text"]


def gestures_for(draft):
    for name, regions in draft.regions.items():
        for cells, value in regions:
            sites = list(map(site_of_cell, cells))
            yield {"kind": "region", "sites": sites, "text": value, "name": name}
    written = [(site_of_cell(cell), text) for cell, text in draft.cells.items()]
    written += [(site_between(*edge), text) for edge, text in draft.marks.items()]
    for name, margins in draft.margins.items():
        for (side, at), text in margins.items():
            end = {"bottom": draft.height, "right": draft.width}.get(side, -1)
            cell = (end, at) if side in ("top", "bottom") else (at, end)
            yield {"kind": "write", "sites": [site_of_cell(cell)], "text": text, "name": name}
    for site, text in written + list(draft.notes.items()):
        yield {"kind": "write", "sites": [site], "text": text}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_starts_from_a_blank_grid(kind):
    side = 21 if kind == "samurai" else 6
    text = ask("blank", "", rules=kind, size=[[6, 6]])
    drawing = ask("draw", text.get("text", ""))
    assert (drawing["grid"]["height"], drawing["grid"]["width"]) == (side, side), text


@pytest.mark.parametrize("path", DRAWN, ids=lambda path: path.stem)
def test_every_example_can_be_drawn_in_any_order(path):
    model = model_of(path.read_text())
    draft = draft_of(model, model.all_clues())
    uses = [line for line in path.read_text().splitlines() if line.startswith("use ")]
    text = "\n".join([*uses, f"size {draft.height} by {draft.width}  # my own\n"])
    gestures = list(gestures_for(draft))
    random.Random(1).shuffle(gestures)
    gestures.sort(key=lambda each: each["kind"])  # a Suguru's values depend on its regions
    for gesture in gestures:
        text = edited(text, **gesture)
    assert "# my own" in text
    assert solutions(text) == solutions(path.read_text())


def test_an_edit_touches_only_its_own_place():
    text = (
        "# Mine.\nuse killer\nsize 4\n\ncages:\n\ta a . .  # two\n\t. . . .\n"
        "\t. . . .\n\t. . . .\n\ta=3  # low\nr4c4 > 1\n"
    )
    cage = edited(text, "region", [[3, 1], [3, 3]], name="cages", text="7")
    assert cage == text.replace("two\n\t. .", "two\n\tb b").replace("low\n", "low\n\tb = 7\n")
    assert edited(cage, "erase", [[3, 1]]) == text


@pytest.mark.parametrize(
    ("rules", "name", "sites", "typed", "written"),
    [
        ("use quadruple", "quadruple", [[2, 4]], "12 4", "quadruple(r1c2, 1, 2, 4)"),
        (
            "use little-killer",
            "little_killer",
            [[1, 5], [3, 3]],
            "7",
            'little_killer(7, r1c3, "down-left")',
        ),
        ("use arrow", "arrow", [[1, 1], [3, 3]], "", "arrow(r1c1, r2c2)"),
        (
            "rule total(n, *xs): sum(xs) == n",
            "total",
            [[1, 1], [1, 3]],
            "5",
            "total(5, r1c1, r1c2)",
        ),
    ],
)
def test_calls_are_written_and_erased(rules, name, sites, typed, written):
    text = f"use sudoku\n{rules}\nsize 4\n"
    assert edited(text, "line", sites, name=name, text=typed) == f"{text}{written}\n"
    spread = text + written.replace(", ", ",  # mine\n    ", 1) + "\n"
    assert edited(spread, "erase", [[y | 1, x | 1] for y, x in sites]) == f"{text}# mine\n"


def test_shading_beside_a_wide_clue_is_read_back():
    text = edited("use yajilin\nsize 4\n", "write", [[1, 1]], text="█")
    text = edited(text, "write", [[1, 7]], text="1<")
    assert solutions(text) == solutions("use yajilin\nboard:\n █ . . 1<\n" + " . . . .\n" * 3)
    assert "error" in ask("edit", text, kind="write", sites=[[5, 5]], text="1")


def test_one_bridge_of_two_is_no_mistake():
    text = "use hashi\nboard:\n  2 2\n"
    assert ask("check", text, entries=[[0, 1]])["other_mistakes"] == []
    assert ask("check", text, entries=[[0, 0]])["other_mistakes"] != []


def test_only_the_puzzle_in_view_is_edited():
    one = "use latin\nboard:\n  . .\n  . .\n"
    settings = {"kind": "write", "sites": "[[1,1]]", "text": "2"}
    reply = answer(Asked("edit", f"{one}---\n{one}", 2, settings, None, 10))
    assert reply["text"] == f"{one}---\n{one.replace('.', '2', 1)}"


@pytest.mark.parametrize(
    "gesture",
    [
        {"kind": "write", "sites": [[99, 1]], "text": "1"},
        {"kind": "write", "sites": [[1, 1]], "text": "1\nr1c1 == 2"},
        {"kind": "write", "sites": [[-1, -1]], "text": "1"},
        {"kind": "write", "sites": [[0, 1]], "text": "<"},
        {"kind": "line", "sites": [[1, 1]], "name": "x\ny"},
        {"kind": "line", "sites": [[1, 1]], "name": "thermo"},
        {"kind": "region", "sites": [[1, 1]], "name": "cages"},
        {"kind": "edge", "sites": [[1, 2]], "name": "links", "text": "1"},
        {"kind": "write", "sites": "[[1]]"},
    ],
)
def test_a_gesture_that_means_nothing_is_refused(gesture):
    assert "error" in ask("edit", "use futoshiki\nsize 3\n", **gesture)


def test_drawn_lines_are_given():
    text = edited("use slitherlink\nsize 2\n", "edge", [[1, 2], [3, 2]], name="borders", text="1")
    assert puzzle_dsl.loads(text).count().count == 2  # round the left column, or the right


def test_a_redrawn_picture_keeps_comments_of_every_form():
    text = "use futoshiki\nboard:\n  1.. # A hard start\n# 1\n  ...\n  ... # 3 rows\n"
    after = edited(text, "write", [[1, 2]], text="<")
    assert after.startswith("use futoshiki\n# A hard start\n# 1\n# 3 rows\nboard:\n")
    assert "<" in after


def test_an_erased_line_goes_whole_and_leaves_its_comment():
    text = "use sudoku\nuse thermometer\nsize 4\nthermo([  # warm (\n  r1c1, r1c2\n])\nr4c4 == 1\n"
    after = edited(text, "erase", [[1, 1]])
    assert after == "use sudoku\nuse thermometer\nsize 4\n# warm (\nr4c4 == 1\n"
