"""Whatever a link draws is kept in a list, apart from what looks otherwise, or is warned of."""

import json
import random
import re

import pytest

import puzzle_dsl

BOXES = [[[r + down, c + across] for down in (0, 1) for across in (0, 1)] for r in (0, 2) for c in (0, 2)]  # fmt: skip
GRID = {"cells": [[{}] * 4] * 4, "regions": BOXES}


def read(**data):
    return puzzle_dsl.loads(json.dumps(data if "grid" in data else GRID | data))


def lists_in(**data):
    found = re.findall(r"(?ms)^let (\w+) = \[(.*?)\]\n(?=for|let|\Z)", f"{read(**data)}\n")
    return {name: " ".join(entries.split()).rstrip(",") for name, entries in found}


def text(words, y, x, **more):
    return {"center": [y, x], "text": words, "fontSize": 20, **more}


def shape(y, x, height, width=None, **more):
    return {"center": [y, x], "height": height, "width": width or height, **more}


def line(*points, **more):
    return {"wayPoints": points, "color": "#0a0", "thickness": 8} | more


BLUE, BLACK = {"borderColor": "#34bbe6"}, {"borderColor": "#000"}
ROUND = {"rounded": True}
RING = "[r1c2, r1c3, r2c3, r3c3, r3c2, r3c1, r2c1, r1c1, r1c2]"
CASES = {
    "turned signs": (
        {"overlays": [text(">", 0.5, 1), text(">", 1.5, 1, angle=180), text(">", 3, 2.5, angle=90), text("<", 3, 3.5, angle=-270)]},
        {"edge_labels": '([r1c1, r1c2], ">"), ([r2c1, r2c2], "<"), ([r3c3, r4c3], "∨"), ([r3c4, r4c4], "∧")'},
    ),
    "two dots on a side": (
        {"overlays": [shape(y, 1, 0.15, backgroundColor="#000", **ROUND) for y in (0.4, 0.6, 1.5, 1.5)]},
        {"black_dots_times_2": "[r1c1, r1c2]", "black_dots": "[r2c1, r2c2]"},
    ),
    "turned arrow": ({"overlays": [text("↑", 0.5, 0.5, angle=135)]}, {"labels": '(r1c1, "↘")'}),
    "turned letter": (
        {"overlays": [text("V", 0.5, 1), text("V", 1.5, 1, angle=90)]},
        {"v_marks": "[r1c1, r1c2]", "v_marks_turned_90": "[r2c1, r2c2]"},
    ),
    "drawn sign": ({"lines": [line([0.4, 1.1], [0.5, 0.9], [0.6, 1.1])]}, {"edge_labels": '([r1c1, r1c2], "<")'}),
    "stacks": (
        {"underlays": [text(3, 0.5, -2.5), text(1, 0.5, -1.5), text(3, 0.5, -0.5), text(7, 1.5, -1.5), text(2, 5, 0.5), text(4, 4.4, 0.5)]},
        {"labels_outside": '(rows[1], "right", [3, 1, 3]), (rows[2], "right", [7, ""]), (reversed(columns[1]), "up", [4, 2])'},
    ),
    "frame": (
        {"overlays": [shape(0.5, 1, 0.37, **BLACK), text("V", 0.5, 1), text("V", 2.5, 1)]},
        {"white_edge_squares": "[r1c1, r1c2]", "v_marks": "[r1c1, r1c2], [r3c1, r3c2]"},
    ),
    "ring": ({"underlays": [shape(1.5, 1.5, 2.3, **BLUE, **ROUND)]}, {"blue_rings": RING}),
    "pill": ({"overlays": [shape(0.5, 1, 0.8, 1.8, **BLACK, **ROUND)]}, {"white_pills": "[r1c1, r1c2]"}),
    "large frame": ({"overlays": [shape(2, 2, 1.9, **BLUE)]}, {"blue_frames": "[r2c2, r2c3, r3c2, r3c3]"}),
    "bar": ({"overlays": [shape(1, 1, 2, 0.1, backgroundColor="red")]}, {"red_walls": "[r1c1, r1c2], [r2c1, r2c2]"}),
    "diamond": (
        {"underlays": [shape(0.5, 0.5, 0.6, **BLUE), shape(1.5, 0.5, 0.6, angle=45, **BLUE)]},
        {"blue_squares": "r1c1", "blue_diamonds": "r2c1"},
    ),
    "two sizes": (
        {"underlays": [shape(0.5, 0.5, 0.8, **BLACK, **ROUND), shape(1.5, 0.5, 0.3, **BLACK, **ROUND)]},
        {"white_circles": "r1c1", "white_circles_2": "r2c1"},
    ),
    "two inks": (
        {"overlays": [text(5, 0.5, 1), text(5, 1.5, 1, color="#f00")]},
        {"edge_labels": "([r1c1, r1c2], 5)", "edge_labels_red": "([r2c1, r2c2], 5)"},
    ),
    "two corners": (
        {"overlays": [text(5, 0.2, 0.2), text(6, 1.8, 0.8)]},
        {"labels_top_left": "(r1c1, 5)", "labels_bottom_right": "(r2c1, 6)"},
    ),
    "dashes and tones": (
        {"lines": [line([0.5, 0.5], [0.5, 1.5]), line([1.5, 0.5], [1.5, 1.5], color="#01ab01"), line([2.5, 0.5], [2.5, 1.5], color="#afa"), line([3.5, 0.5], [3.5, 1.5], **{"stroke-dasharray": "4"})]},
        {"green_lines": "[r1c1, r1c2], [r2c1, r2c2]", "green_lines_2": "[r3c1, r3c2]", "green_lines_dashed": "[r4c1, r4c2]"},
    ),
    "knight's move": ({"lines": [line([0.5, 0.5], [1.5, 2.5])]}, {"green_lines": "[r1c1, r2c3]"}),
    "slants": (
        {"lines": [line([0, 0], [1, 1]), line([2, 0], [1, 1])]},
        {"green_strokes_falling": "r1c1", "green_strokes_rising": "r2c1"},
    ),
    "relative path": ({"lines": [{"d": "m32 32h128v64M32 224l64 0", "color": "#0a0"}]}, {"green_lines": "[r1c1, r1c2, r1c3, r2c3], [r4c1, r4c2]"}),
    "pencil marks": ({"cells": [[{"centremarks": [1, 2]}, {}], [{}, {}]], "regions": []}, {"labels": "(r1c1, [1, 2])"}),
    "coloured cage": ({"cages": [{"cells": [[0, 0]], "unique": True, "outlineC": "#f00"}]}, {"plain_cages": "[r1c1]"}),
}  # fmt: skip
F_CASES = {
    "turned": ({"text": [{"cells": ["R1C1", "R2C1"], "value": ">", "angle": 90}]}, {"edge_labels": '([r1c1, r2c1], "∨")'}),
    "ring": ({"circle": [{"cells": ["R2C2"], "width": 2.3, "height": 2.3, "baseC": "#fff0", "outlineC": "#00f"}]}, {"blue_rings": RING}),
    "stack": ({"text": [{"cells": ["R0C1"], "value": "3"}, {"cells": ["R-1C1"], "value": "3"}]}, {"labels_outside": '(columns[1], "down", [3, 3])'}),
    "between cells": ({"text": [{"cell": "R1.5C1", "value": "7"}]}, {"edge_labels": "([r1c1, r2c1], 7)"}),
    "rule is gone": ({"line": [{"lines": [["R1C1", "R1C2"]], "outlineC": "#0f0", "fromConstraint": "Whispers"}]}, {"green_lines": "[r1c1, r1c2]"}),
    "on a thermometer": ({"thermometer": [{"lines": [["R1C1", "R1C2"]]}], "line": [{"lines": [["R1C1", "R1C2"]], "outlineC": "#0f0"}]}, {"green_lines": "[r1c1, r1c2]"}),
    "no total": ({"littlekillersum": [{"cell": "R0C1", "direction": "DR"}]}, {"pointers": '(r1c2, "down-right", "")'}),
    "palette": ({"grid": [[{"c": 2}, {"c": "7"}], [{}, {}]]}, {"red_cells": "r1c1", "blue_cells": "r1c2"}),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_a_drawing_on_sudokupad_is_kept(name):
    assert lists_in(**CASES[name][0]) == CASES[name][1]


@pytest.mark.parametrize("name", F_CASES)
def test_a_drawing_on_fpuzzles_is_kept(name):
    assert lists_in(**{"grid": [[{}] * 4] * 4} | F_CASES[name][0]) == F_CASES[name][1]


@pytest.mark.parametrize(
    "data",
    [
        {"lines": [line([-0.5, 0.5], [-0.5, 2.5])]},
        {"lines": [line([0, 0], [0, 2])]},
        {"overlays": [shape(-2, -2, 2, backgroundColor="red")]},
        {"overlays": [text(1, 0.5, -0.5), text(2, 0.5, -1.5, color="red")]},
        {"cages": [{"cells": [[-1, 0]], "value": 3}]},
        {"thermos": [[[0, 0], [0, 1]]]},
        {"metadata": {"bgimage": "picture.png"}},
    ],
    ids=range(7),
)
def test_what_has_no_list_is_warned_of(data):
    assert any(re.search("not (be )?kept", warning) for warning in read(**data).warnings)


def test_the_grid_itself_is_no_drawing():
    rim = line([0, 0], [0, 4], [4, 4], [4, 0], [0, 0], color="#000")
    inner = line([1, 0], [1, 4], color="#000", thickness=1, target="cell-grids")
    paper = [shape(2, 2, 4, backgroundColor=colour) for colour in ("#FFFFFF00", "#fff")]
    assert not read(
        lines=[rim, inner, line([2, 0], [2, 4], color="#000")], underlays=paper
    ).warnings


def random_drawing(rng):
    def point():
        return [rng.randint(-6, 22) / 4 + rng.choice([0, 0, 0.1]) for _ in "yx"]

    colour = rng.choice(["#f00", "#08f", "#0a0"])
    look = {rng.choice(["backgroundColor", "borderColor"]): colour, "rounded": rng.random() < 0.5}
    sizes = [rng.choice([0.1, 0.3, 0.8, 1, 1.4, 2, 3.5, 5]) for _ in "hw"]
    return rng.choice(
        [
            {"overlays": [text(rng.choice("7x>↑"), *point(), angle=rng.randrange(0, 360, 15))]},
            {"underlays": [shape(*point(), *sizes, angle=rng.choice([0, 0, 45, 90]), **look)]},
            {"lines": [line(*[point() for _ in range(rng.randint(1, 4))], color=colour)]},
            {"arrows": [line(point(), point(), color=colour)]},
        ]
    )


def test_no_drawing_goes_without_a_word():
    rng = random.Random(1)
    for _ in range(400):
        data = random_drawing(rng)
        assert read(**data).warnings, data


@pytest.mark.parametrize("key", ["cells", "grid"])
def test_words_may_have_joiners(key):
    words = "Soti 👩\u200d🔧"
    puzzle = read(**{key: [[{}] * 4] * 4}, title=words, author=words)
    assert puzzle.count().count == 288 and f'title "{words}"' in str(puzzle)


def test_sudoku_makers_drawings_are_told_apart_by_their_looks():
    def stroke(y, thickness):
        points = [{"x": x, "y": y} for x in (0.5, 1.5)]
        return {"type": 2000, "lines": [points], "style": {"color": "#0a0", "thickness": thickness}}

    looks = [{"type": "text", "text": "7", "fill": fill} for fill in ("#000", "#f00")]
    words = {"type": 2002, "params": looks, "symbols": [[0.5, 2.5, 0], [0.5, 3.5, 1]]}
    constraints = [stroke(0.5, 0.1), stroke(1.5, 0.3), words]
    puzzle = {"type": "sudoku", "size": 4, "cells": [{}] * 16, "constraints": constraints}
    found = str(puzzle_dsl.loads(json.dumps({"formatVersion": "1.5.0", "puzzle": puzzle})))
    assert re.findall(r"let (\w+)", found) == [
        "green_lines",
        "green_lines_2",
        "labels",
        "labels_red",
    ]


def test_an_arrow_of_sudoku_makers_with_no_circle_is_called_damaged():
    arrow = {"type": 408, "bulbsWithArrows": [{"bulbCells": [], "arrows": [[0, 1]]}]}
    puzzle = {"type": "sudoku", "size": 4, "cells": [{}] * 16, "constraints": [arrow]}
    with pytest.raises(puzzle_dsl.PuzzleError, match="damaged"):
        puzzle_dsl.loads(json.dumps({"formatVersion": "1.5.0", "puzzle": puzzle}))
