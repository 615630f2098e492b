"""The edits behind the page's gestures, with no browser."""

import json
import random
import re

import pytest
from shortcuts import EXAMPLES, ROOT, model_of, sampled, solutions

import puzzle_dsl
from puzzle_dsl.drawing.text import spelling
from puzzle_dsl.dsl.file_access import FILE_ACCESS
from puzzle_dsl.dsl.rule_sets import library_paths, library_text
from puzzle_dsl.model.board import NO_CLUE, Form
from puzzle_dsl.model.geometry import site_of_cell
from puzzle_dsl.web.asked import Asked
from puzzle_dsl.web.questions import answer

KINDS = [name for name, path in library_paths().items() if "kinds" in path]
DRAWN = [path for path in EXAMPLES if path.stem.replace("-", "_") in set(KINDS) - {"samurai"}]

VARIANTS = [path.stem for path in (ROOT / "examples" / "variants").glob("*.puz")]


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


def gestures_for(board):
    for item in board.items(Form.REGION):
        sites = list(map(site_of_cell, item.cells))
        yield {"kind": "region", "sites": sites, "text": item.text(), "name": item.picture}
    for item in board.items(Form.MARGIN):
        yield {"kind": "write", "sites": [item.site], "text": item.text(), "name": item.picture}
    for texts in (spelling.in_cells, spelling.marks_on_sides, spelling.between_cells):
        for site, text in texts(board).items():
            yield {"kind": "write", "sites": [site], "text": text}
    for item in board.items(Form.LINK, Form.BORDER):
        name = f"{item.form.value}s"
        yield {"kind": "edge", "sites": [item.site], "text": item.text(), "name": name}
    for layer, own in board.layers.items():
        yield from (each | {"layer": layer} for each in gestures_for(own))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_starts_from_a_blank_grid(kind):
    side = 21 if kind == "samurai" else 6
    text = ask("blank", "", rules=kind, size=[[6, 6]])
    drawing = ask("draw", text.get("text", ""))
    assert (drawing["grid"]["height"], drawing["grid"]["width"]) == (side, side), text


@pytest.mark.parametrize("path", DRAWN, ids=lambda path: path.stem)
def test_every_example_can_be_drawn_in_any_order(path):
    model = model_of(path.read_text())
    board = model.board()
    uses = [line for line in path.read_text().splitlines() if line.startswith("use ")]
    text = "\n".join([*uses, f"size {board.height} by {board.width}  # my own\n"])
    gestures = list(gestures_for(board))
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
    assert edited(spread, "erase", sites) == f"{text}# mine\n"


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
    rows = [line for line in after.split("\n") if "." in line]
    assert after.startswith("use futoshiki\n# 1\nboard:\n") and "<" in rows[0]
    assert [row.partition("#")[2] for row in rows] == [" A hard start", "", " 3 rows"]


def test_an_erased_line_goes_whole_and_leaves_its_comment():
    text = "use sudoku\nuse thermometer\nsize 4\nthermo([  # warm (\n  r1c1, r1c2\n])\nr4c4 == 1\n"
    after = edited(text, "erase", [[1, 1]])
    assert after == "use sudoku\nuse thermometer\nsize 4\n# warm (\nr4c4 == 1\n"


def tools_of(text):
    return ask("draw", text)["tools"]


def clues_of(text):
    board = model_of(text).board()
    items = [item for own in (board, *board.layers.values()) for item in own.items()]
    return [*items, *[figure for figure, clue in board.figures.items() if clue != NO_CLUE]]


def uses_of(tool):
    """Ways to use it near the middle of a 6 by 6 grid, each in two forms: the second changes the first."""
    site = {"cell": [5, 5], "side": [5, 6], "corner": [6, 6], "margin": [-1, 5]}
    path, prefix = [[5, 3], [5, 5], [5, 7], [5, 9]], tool.get("prefix", "")
    if tool["kind"] == "write":
        forms = [
            ("1", "2"),
            ("1>", "2>"),
            ("1,0,?,1", "0,0,?,1"),
            ("A", "B"),
            ("3\\4", "4\\3"),
            ("[1]", "[2]"),
        ]
        return [
            ([site[place]], [prefix + text for text in form])
            for place in tool["places"]
            for form in forms
        ]
    if tool["kind"] in ("toggle", "edge"):
        return [([site[place]], [tool["text"]]) for place in tool["places"]]
    sites = {"corner": [site["corner"]], "pointer": [[1, 1], [3, 3]], "copy": [*path[:2], [9, 7]]}
    sites |= {"marks": path[:1], "spot": path[:1]}
    texts = [("5", "6"), ("A", "B"), (">", "<"), ("2",), ("5+", "6+")] if tool["takesValue"] else []
    return [
        (each, own)
        for each in (sites.get(tool.get("form"), path), [[5, x] for x in range(1, 12, 2)])
        for own in [*texts, ("",)]
    ]


@pytest.mark.parametrize("rules", sampled([*KINDS, *VARIANTS], every=2))
def test_every_tool_places_changes_and_erases_its_clue(rules):
    blank = ask("blank", "", rules=rules, size=[[6, 6]])["text"]
    if rules in ("suguru", "ripple-effect", "nanro"):  # their values depend on their regions
        blank = edited(blank, "region", [[1, 1], [1, 3], [1, 5]], name="regions")
    *tools, _ = tools_of(blank)
    for tool in [each for each in tools if each["kind"] != "erase"]:
        gesture = {"kind": tool["kind"], "name": tool.get("name", ""), "layer": tool["layer"]}
        for sites, texts in uses_of(tool):
            reply = ask("edit", blank, **gesture, sites=sites, text=texts[0])
            if "error" not in reply and reply["text"] != blank:
                break
        else:
            # Typing has nothing to write where the clues are symbols or regions.
            assert tool["label"] == "Type", tool
            continue
        text = reply["text"]
        if texts[1:] and "error" not in (
            changed := ask("edit", text, **gesture, sites=sites, text=texts[1])
        ):
            assert changed["text"] != text and len(clues_of(changed["text"])) == len(
                clues_of(text)
            ), tool
            text = changed["text"]
        text = edited(text, "erase", sites[:1], layer=tool["layer"])
        assert (
            len(clues_of(text)) == len(clues_of(blank))
            and ask("draw", text)["grid"]["svg"] == ask("draw", blank)["grid"]["svg"]
        ), tool


def test_each_rule_of_the_library_that_draws_has_a_tool():
    for name in VARIANTS:
        text = ask("blank", "", rules=name, size=[[6, 6]])["text"]
        stated = set(re.findall(r"(?m)^rule (\w+)", library_text(name.replace("-", "_")))) - {
            "region_index"
        }
        assert stated <= {tool.get("name") for tool in tools_of(text)}


def test_erase_takes_one_thing_at_a_time_from_the_top():
    head = "use killer\nuse thermometer\nuse odd-even\nuse quadruple\nuse little-killer\nsize 4\n"
    text = edited(head, "region", [[1, 1], [1, 3]], name="cages", text="3")
    text += 'thermo(r1c1, r1c2)\nthermo(r1c1, r2c1)\nodd(r1c1, r3c3)  # mine\nquadruple(r1c1, 1)\nlittle_killer(9, r1c2, "down-right")\n'
    for gone in ["r1c1, r3c3", "r1c1, r2c1", "r1c1, r1c2", "a = 3"]:
        before, text = text, edited(text, "erase", [[1, 1]])
        assert gone in before and gone not in text
    assert "odd(r3c3)  # mine\nquadruple(r1c1, 1)\nlittle_killer(9" in text
    assert "quadruple(" not in edited(text, "erase", [[2, 2]])
    assert "little_killer(" not in edited(text, "erase", [[-1, 1]])


@pytest.mark.parametrize(
    "kind", ["heyawake", "lits", "norinori", "aqre", "shimaguni", "country-road", "suguru"]
)
def test_cells_in_no_room_are_a_room(kind):
    rows = "  a a a . .\n  a a a . .\n  . . . . .\n  . . b b b\n  . . b b b\n"
    text = f"use {kind}\nregions:\n"
    assert (
        puzzle_dsl.loads(text + rows).count(5000).count
        == puzzle_dsl.loads(text + rows.replace(".", "c")).count(5000).count
    )
    assert ask("draw", text + rows)["grid"]["inNoRegion"] == []
    assert len(ask("draw", f"use star-battle\nregions:\n{rows}")["grid"]["inNoRegion"]) == 13


@pytest.mark.parametrize("name", ["gokigen", "binairo", "yin-yang"])
def test_a_value_that_is_drawn_must_be_entered(name):
    text = (ROOT / "examples" / f"{name}.puz").read_text()
    entries = list(enumerate(ask("solve", text)["byVariable"][0]))
    assert ask("finished", text, entries=entries)["finished"]
    assert not ask("finished", text, entries=[each for each in entries if each[1]])["finished"]


def test_check_is_against_the_best_answers():
    text = "grid of 0..1\nsize 2\nr1c1 + r1c2 <= 1\nmaximize 2 * r1c1 + sum(cells)"
    assert ask("check", text, entries=[[1, 1]])["mistakes"] == [[1, 2, 1]]
    assert ask("check", text, entries=[[0, 1]])["mistakes"] == []


def test_a_param_is_set_among_the_others_and_keeps_its_comment():
    text = "use sudoku\nuse kropki(all_black=false, negative=true)  # dots\nparam k = 1  # mine\nsize 6\n"
    ids = {each["name"]: each["id"] for each in ask("draw", text)["rules"]}
    for name, param, value, line in [
        ("Kropki", "negative", "false", "use kropki(all_black=false, negative=false)  # dots"),
        ("Sudoku", "box_height", "3", "use sudoku(box_height=3)"),
        ("Your own rules", "k", "[1, 2]", "param k = [1, 2]  # mine"),
    ]:
        new = ask("rules", text, id=ids[name], param=param, value=value)["text"]
        assert set(new.split("\n")) - set(text.split("\n")) == {line}
    assert "error" in ask("rules", text, id=ids["Kropki"], param="negative", value="1)\nr1c1 == (2")


@pytest.mark.parametrize("to", ["fpuzzles", "sudokupad", "sudokumaker"])
@pytest.mark.parametrize(
    "name",
    [
        "killer",
        "variants/kropki",
        "variants/whispers",
        "variants/arrow",
        "variants/sandwich",
        "jigsaw",
    ],
)
def test_our_own_export_comes_back_with_no_warning(name, to):
    assert (
        ask("draw", ask("export", (ROOT / "examples" / f"{name}.puz").read_text(), to=to)["text"])[
            "warnings"
        ]
        == []
    )


@pytest.mark.parametrize("site", [[1, 0], [1, 8], [0, 1], [8, 1]])
def test_a_mark_on_the_rim_is_refused(site):
    text = "use futoshiki\nboard:\n" + "    . . . .\n" * 4
    reply = ask("edit", text, kind="toggle", sites=[site], text="<")
    assert "a mark stands between two cells" in str(reply["error"])
