"""The links of Sudoku Maker, SudokuPad and Penpa+: read, written and read back."""

import base64
import csv
import itertools
import json
import random
import re
import zlib

import pytest
from public_data import DATA
from shortcuts import EXAMPLES, ROOT, canonical, error_of, json_lines, needs_data, run, sampled

import puzzle_dsl
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.interop.common.lz_string import pack, unpack
from puzzle_dsl.interop.penpa.packing import deflated, inflated

BOXES = [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]
SUDOKUS = [sum(each["grid"], []) for each in puzzle_dsl.loads("use sudoku\nsize 4").solutions()]  # noqa: RUF017
PAIRS = [(a, b) for a in range(16) for b in (a + 1, a + 4) if b < 16 and (b - a == 4 or b % 4)]
OWN_RULE = """title "Fives"
author "A. Setter"
use sudoku
layer odd of 0..1
for c in cells: odd[c] == c % 2
clue edge "o" (a, b): a + b == 5
rules "A dot joins numbers that add up to 5."
board:
    1 o .   .   .
    .   .   .   4
    .   1   .   .
    3   .   4 o .
r1c3 == 2
"""


def maker(*constraints, **more):
    cells = more.pop("cells", [{}] * 16)
    puzzle = {"type": "sudoku", "size": 4, "cells": cells, "constraints": [{"type": 1, "regions": BOXES}, *constraints]}  # fmt: skip
    return "https://sudokumaker.app/?puzzle=" + pack(json.dumps({"formatVersion": "1.5.0", "puzzle": puzzle | more}))  # fmt: skip


def pad(**data):
    regions = [[divmod(at, 4) for at in range(16) if BOXES[at] == box] for box in range(4)]
    return "https://sudokupad.app/scl" + pack(json.dumps({"cells": [[{}] * 4] * 4, "regions": regions} | data))  # fmt: skip


def grids(puzzle):
    return sorted(sum(each["grid"], []) for each in puzzle.solutions())  # noqa: RUF017


def rows_of(name):
    with open(DATA / "passed-round" / f"{name}.tsv", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def others(g, *spared):
    return [(g[a], g[b]) for a, b in PAIRS if (a, b) not in spared]


def seen(line):
    return sum(n == max(line[: at + 1]) for at, n in enumerate(line))


# An edge of 1 is between cells 0 and 1, and of 6 between 2 and 6. Outside, 1 is above column 1, and 6 left of row 1.
CONSTRAINTS = [
    ([{"type": 10}], lambda g: len(set(g[::5])) == 4),
    ([{"type": 11}], lambda g: len(set(g[3:13:3])) == 4),
    ([{"type": 13}], lambda g: all(g[a] != g[b] for a in range(16) for b in range(16) if {abs(a // 4 - b // 4), abs(a % 4 - b % 4)} == {1, 2})),
    ([{"type": 14}], lambda g: all(len({g[at], g[at + 2], g[at + 8], g[at + 10]}) == 4 for at in (0, 1, 4, 5))),
    ([{"type": 16, "groups": [2, 28]}], lambda g: all(1 in (g[a], g[a + 1], g[a + 4], g[a + 5]) for a in range(11) if a % 4 < 3)),
    ([{"type": 100, "cells": [0]}, {"type": 101, "cells": [5]}], lambda g: g[0] % 2 == 0 and g[5] % 2),
    ([{"type": 102, "cells": [0, 1]}], lambda g: g[0] > g[4] and g[1] > max(g[2], g[5])),
    ([{"type": 103, "cells": [5]}], lambda g: g[5] < min(g[1], g[4], g[6], g[9])),
    ([{"type": 200, "clues": [{"value": 2, "edge": 6}], "negative": []}], lambda g: abs(g[2] - g[6]) == 2),
    ([{"type": 200, "clues": [{"value": 3, "edge": 1}, {"value": 3, "edge": 6}], "negative": [3]}], lambda g: abs(g[0] - g[1]) == abs(g[2] - g[6]) == 3 and all(abs(a - b) != 3 for a, b in others(g, (0, 1), (2, 6)))),
    ([{"type": 201, "clues": [{"value": 3, "edge": 1}], "negative": [4]}], lambda g: {g[0], g[1]} == {1, 3} and all({a, b} != {1, 4} for a, b in others(g))),
    ([{"type": 202, "clues": [{"value": 5, "edge": 1}], "negative": [10]}], lambda g: g[0] + g[1] == 5),
    ([{"type": 300, "slow": True, "thermometers": [[1, 6, 11]]}], lambda g: g[1] <= g[6] <= g[11]),
    ([{"type": 301, "cages": [{"cells": [1, 2, 6], "value": 7}, {"cells": [6, 9], "value": 0}]}], lambda g: {g[1], g[2], g[6]} == {1, 2, 4} and g[6] != g[9]),
    ([{"type": 302, "groups": [[0, 10], [1, 11, 6]]}], lambda g: g[0] == g[10] and g[1] == g[11] == g[6]),
    ([{"type": 303, "clues": [{"corner": 7, "digits": [1, 1]}]}], lambda g: [g[1], g[2], g[5], g[6]].count(1) == 2),
    ([{"type": 304, "cages": [{"cells": [1, 2, 5, 6], "value": "2301"}]}], lambda g: [g[1], g[2], g[5], g[6]].count(3) == 2 and 1 not in (g[1], g[2], g[5], g[6])),
    ([{"type": 305, "cells": [5, 6, 9, 10]}], lambda g: len({g[5], g[6], g[9], g[10]}) == 4),
    ([{"type": 400, "lines": [[1, 6, 11]]}], lambda g: {g[1], g[6], g[11]} in ({1, 2, 3}, {2, 3, 4})),
    ([{"type": 401, "lines": [[1, 6]], "minDifference": 3}], lambda g: abs(g[1] - g[6]) == 3),
    ([{"type": 402, "lines": [[1, 6, 11]]}], lambda g: g[1] == g[11]),
    ([{"type": 403, "lines": [[1, 6, 11]]}], lambda g: min(g[1], g[11]) < g[6] < max(g[1], g[11])),
    ([{"type": 404, "lines": [[1, 2, 6, 5]], "singleRegionTotals": False}], lambda g: g[1] == g[2] + g[6] == g[5]),
    ([{"type": 404, "lines": [[1, 2, 6, 5]], "singleRegionTotals": True}], lambda g: g[1] + g[5] == g[2] + g[6]),
    ([{"type": 405, "lines": [[1, 6, 11]]}], lambda g: g[1] - g[6] == g[6] - g[11]),
    ([{"type": 406, "lines": [[1, 6, 11]], "groups": [10, 20]}], lambda g: g[1] % 2 != g[6] % 2 != g[11] % 2),
    ([{"type": 406, "lines": [[1, 6, 11]], "groups": [18, 4]}], lambda g: 3 not in (g[1], g[6], g[11]) and (g[1] == 2) != (g[6] == 2) != (g[11] == 2)),
    ([{"type": 407, "lines": [[1, 6, 11]]}], lambda g: abs(g[1] - g[11]) >= 2 and not min(g[1], g[11]) <= g[6] <= max(g[1], g[11])),
    ([{"type": 408, "bulbsWithArrows": [{"bulbCells": [1], "arrows": [[1, 6, 11]]}]}], lambda g: g[1] == g[6] + g[11]),
    ([{"type": 409, "lines": [[0, 1, 2, 7]]}], lambda g: g[0] + g[7] == g[1] + g[2]),
    ([{"type": 500, "clues": [{"value": 5, "outerCell": 3, "diagonal": 1}]}], lambda g: g[1] + g[4] == 5),
    ([{"type": 501, "clues": [{"value": 0, "outerCell": 6}]}], lambda g: abs(g.index(1) - g.index(4)) == 1),
    ([{"type": 502, "clues": [{"value": 6, "outerCell": 1}]}], lambda g: sum(g[::4][: g[0]]) == 6),
    ([{"type": 503, "clues": [{"value": 2, "outerCell": 11}, {"value": 2, "outerCell": 0, "diagonal": -1}]}], lambda g: seen(g[3::-1]) == 2 == len({max(g[:at:5]) for at in (1, 6, 11, 16)})),
    ([{"type": 504, "clues": [{"value": 3, "outerCell": 6}]}], lambda g: g[g[0] - 1] == 3),
    ([{"type": 600, "cells": [1]}], lambda g: g[4 * g[1] - 3] == 1),
    ([{"type": 601, "cells": [1]}], lambda g: g[g[1] - 1] == 2),
    ([{"type": 10, "disabled": True}, {"type": 4000, "cells": [0]}], lambda g: True),
]  # fmt: skip


@pytest.mark.parametrize(("constraints", "holds"), CONSTRAINTS)
def test_each_constraint_of_sudoku_maker_against_all_sudokus(constraints, holds):
    puzzle = puzzle_dsl.loads(maker(*constraints))
    assert grids(puzzle) == sorted(filter(holds, SUDOKUS)) and not puzzle.warnings


@pytest.mark.parametrize("overrides", [True, False])
def test_a_dot_may_override_the_other_colours_negative_rule(overrides):
    white = {"type": 200, "clues": [{"value": 1, "edge": 1}], "negative": [], "overrideNegativeRatios": overrides}  # fmt: skip
    cells = [{"given": True, "value": 1}, {"given": True, "value": 2}]
    link = maker(type="custom", width=2, height=1, maxDigit=2, cells=cells, constraints=[white, {"type": 201, "clues": [], "negative": [2]}])  # fmt: skip
    assert puzzle_dsl.loads(link).count().count == overrides


def test_what_is_not_applied_is_named_and_kept():
    code = {"type": 1000, "definition": {"name": "Mod 5", "backend": {"code": "throw 1"}}, "input": {"groups": [{"cells": [0, 1]}]}}  # fmt: skip
    ignored = {"type": 400, "solverIgnored": True, "lines": [[0, 5]], "style": {"color": "#0f0"}}
    puzzle = puzzle_dsl.loads(maker(code, ignored, name='The "one"', author="Me", comment="Be odd.\nOr not."))  # fmt: skip
    warnings, text = " ".join(puzzle.warnings), str(puzzle)
    assert puzzle.count().count == 288
    assert "'Mod 5' is the setter's own JavaScript" in warnings and "ignore 'renban'" in warnings
    assert text.startswith('title "The \'one\'"\nauthor "Me"\nrules "Be odd."\nrules "Or not."')
    assert "let plain_cages = [[r1c1, r1c2]]" in text and "let green_lines = [[r1c1, r2c2]]" in text
    assert "the constraint '77' is not known" in error_of(maker({"type": 77})).message


def test_a_drawing_on_sudokupad_becomes_lists_to_which_a_rule_is_added():
    link = pad(
        metadata={"rules": "Digits rise along the line.", "antiking": False},
        lines=[{"wayPoints": [[2.5, 2.5], [0.5, 0.5]], "color": "#cccccc"}],
        underlays=[{"center": [0.5, 0.5], "width": 0.8, "height": 0.8, "rounded": True, "backgroundColor": "#ccc"}],
        overlays=[{"center": [3.5, 1], "width": 0.3, "height": 0.3, "rounded": True, "backgroundColor": "#000"}, {"center": [-0.5, 2.5], "text": 7}],
        cages=[{"cells": [[0, 2], [0, 3]], "value": 7, "unique": True}, {"cells": [[3, 3]], "value": "A"}],
    )  # fmt: skip
    puzzle = puzzle_dsl.loads(link)
    assert len(puzzle.warnings) == 2 and "grey_lines" in puzzle.warnings[1]
    for line in ["grey_lines = [[r1c1, r2c2, r3c3]]", "black_dots = [[r4c1, r4c2]]", 'labels_outside = [(columns[3], "down", 7)]', 'labelled_cages = [([r4c4], "A")]']:  # fmt: skip
        assert f"let {line}" in str(puzzle)
    ruled = puzzle.with_rules("use thermometer\nfor line in grey_lines: thermo(line)")
    assert grids(ruled) == sorted(g for g in SUDOKUS if g[0] < g[5] < g[10] and g[2] + g[3] == 7)


@pytest.mark.parametrize("start", ["https://sudokupad.app/ctc", "scl", "https://sudocle.example.org/sudocle/scl", "https://sudocle.example.org/?ctc=", "https://sudokupad.app/?puzzleid=scl"])  # fmt: skip
def test_the_short_form_of_json_is_read_under_each_prefix(start):
    text = "{ce:[[{v:1},],[,]],ca:[{v:'title: It\\'s, [x]: t'},{ce:[[0,1]],v:2,unique:t}],l:[{c:a1a1a1,wp:[[0.5,0.5],[1.5,1.5]]}]}"  # fmt: skip
    puzzle = puzzle_dsl.loads(start + pack(text) + "&setting-nogrid=1")
    assert grids(puzzle) == [[1, 2, 2, 1]] and 'title "It\'s, [x]: t"' in str(puzzle)


def test_a_number_in_a_cage_is_no_sum_if_the_links_own_answer_says_otherwise():
    link = pad(metadata={"solution": "1234341221434321"}, cages=[{"cells": [[0, 2], [0, 3]], "value": 12, "unique": True}])  # fmt: skip
    puzzle = puzzle_dsl.loads(link)
    assert puzzle.count().count == 288 and "labelled_cages" in puzzle.warnings[0]
    assert puzzle.verify().valid


def test_publishing_any_rules_on_sudokupad(tmp_path):
    puzzle = puzzle_dsl.loads(OWN_RULE)
    data = json.loads(unpack(puzzle.convert("sudokupad").strip().removeprefix("https://sudokupad.app/scl")))  # fmt: skip
    assert data["metadata"]["solution"] == "".join(map(str, grids(puzzle)[0]))
    assert (data["metadata"]["title"], data["metadata"]["author"]) == ("Fives", "A. Setter")
    assert re.fullmatch("Write a number from 1 to 4 .* box .* add up to 5.", data["metadata"]["rules"])  # fmt: skip
    assert [shape["center"] for shape in data["overlays"]] == [[0.5, 1], [3.5, 3]]  # and no layer
    assert data["cells"][1] == [{}, {}, {}, {"value": "4"}] and len(data["regions"]) == 4
    loose = tmp_path / "loose.puz"
    loose.write_text("use sudoku\nsize 4\nr1c1 * r2c3 == 4")
    refused, forced = (run("convert", loose, "--to", "sudokupad", *more) for more in ([], ["--force"]))  # fmt: skip
    assert refused.returncode == 2 and "several solutions" in refused.stderr
    assert "solution" not in unpack(forced.stdout.strip().partition("/scl")[2])


VARIANTS = [p for p in EXAMPLES if p.parent.name == "variants" or p.stem in ("killer", "jigsaw", "diagonal", "skyscrapers")]  # fmt: skip
NOT_IN_MAKER = "chaos-construction cipher doublers loop-sudoku nabner schrodinger sum-line yin-yang-sudoku zipper"  # fmt: skip


@pytest.mark.parametrize("path", VARIANTS, ids=lambda path: path.stem)
def test_a_link_to_sudoku_maker_comes_back_or_is_refused(path):
    puzzle = puzzle_dsl.load(path)
    if path.stem in NOT_IN_MAKER.split():
        with pytest.raises(puzzle_dsl.PuzzleError, match="cannot be written for Sudoku Maker"):
            puzzle.convert("sudokumaker")
    else:
        copy = puzzle_dsl.loads(puzzle.convert("sudokumaker"))
        assert grids(copy) == grids(puzzle) and copy.verify().valid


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


def test_a_file_may_mix_links():
    links = [maker(), pad(), "https://puzz.link/p?sudoku/4/4/v", puzzle_dsl.loads("use sudoku\nsize 4").convert("penpa", force=True)]  # fmt: skip
    assert [each["count"] for each in json_lines(run("count", "-", "--json", stdin="\n".join(links)))] == [288] * 4  # fmt: skip


def test_what_unpacks_is_bounded():
    bomb = base64.b64encode(zlib.compress(b"square," + b"0" * 10**7, 9, -15)).decode()
    assert "unpacks past the limit" in error_of(f"https://example.org/penpa-edit/#m=edit&p={bomb}").message  # fmt: skip


def test_rules_in_prose_follow_the_params_and_the_rules_that_are_called():
    def prose(text):
        return blurb(puzzle_dsl.api.puzzle.model_of(puzzle_dsl.loads(text))).rules

    assert "holds exactly 2." in prose("use star-battle(stars=2)\nsize 8")
    lines = prose("use sudoku\nuse thermometer\nuse whispers\nsize 4\nthermo(r1c1, r1c2)\nwhisper_by(3, r2c1, r2c2)")  # fmt: skip
    assert "differ by 3 or more" in lines and "stay the same" not in lines
    assert prose('use sudoku\nsize 4\nrules "Normal rules apply to {1, 2} and {size}."') == "Normal rules apply to {1, 2} and 4."  # fmt: skip
    assert puzzle_dsl.loads("var title, author, rules in 1..2\ntitle < rules").count().count == 2


def mutated(text, rng):
    """Mostly still well formed: a number, a word or a bracket is another."""
    spans = list(re.finditer(r'-?[0-9.]+|"[^"]*"|\[[^][]*\]|\w+|.', text))
    for span in sorted(rng.sample(spans, rng.randint(1, 3)), key=lambda each: -each.start()):
        other = rng.choice(["0", "-1", "7", "99999", "1e99", "2.5", "null", "[]", "{}", '""', '"\\"\\n"', "", rng.choice(spans)[0]])  # fmt: skip
        text = text[: span.start()] + other + text[span.end() :]
    return text


def mutated_link(link, rng):
    if found := rng.choice([*re.finditer("(?<=&[pa]=)[^&]+", link)] or [None]):
        return link.replace(found[0], deflated(mutated(inflated(found[0]), rng)))
    if found := re.search("N[4-7][A-Za-z0-9]{20,}$", link):
        return link.replace(found[0], pack(mutated(unpack(found[0]), rng)))
    return mutated(link, rng)


def inputs():
    yield from [
        maker(*itertools.chain(*[each for each, _ in CONSTRAINTS[at::6]])) for at in range(6)
    ]
    for name in ("killer", "variants/arrow", "variants/little-killer"):
        puzzle = puzzle_dsl.load(ROOT / f"examples/{name}.puz")
        yield from (
            puzzle.with_rules("r1c1 * r1c2 > 0").convert(to) for to in ("sudokupad", "penpa")
        )
    for name in ("kakuro", "magnets", "yajilin", "nonogram"):
        yield puzzle_dsl.load(ROOT / f"examples/{name}.puz").convert("penpa")
    yield from ("#d\n r:r red\n:\n1r 1\n:\n1r\n1\n:", "2 3\n2\n2\n#\n1\n2\n1", '{"columns": [[1]], "rows": [[1]]}')  # fmt: skip
    yield '<puzzleset><puzzle><clues type="rows"><line><count>1</count></line></clues><clues type="columns"><line><count>1</count></line></clues></puzzle></puzzleset>'
    yield "pzprv3\nheyawake\n2\n2\n1\n0 0 \n0 0 \n1 . \n. . \n# + \n. . \n0 \n0 \n0 0 \n"
    yield "SAVEFILE:1:S\nGAME    :4:Rect\nCPARAMS :3:2x2\nDESC    :3:2b2\nMOVE    :4:H0,1\nMOVE    :8:R0,0,1,2"
    yield from ("tents.html#3x3:_h_,1,0,1,1,0,1", "magnets.html#2x2:11,11,11,11,LRLR")


@pytest.mark.parametrize("seed", sampled(range(8)))
def test_a_damaged_input_gives_an_answer_or_an_error(seed):
    rng, outcomes = random.Random(seed), set()
    for text in inputs():
        for _ in range(12):
            try:
                puzzle_dsl.loads(mutated_link(text.strip(), rng)).verify(time_limit=0.2)
                outcomes.add("answer")
            except puzzle_dsl.PuzzleError:
                outcomes.add("error")
    assert outcomes == {"answer", "error"}


@needs_data
def test_sudoku_makers_public_puzzles_give_their_embedded_solutions():
    rows = [row for row in rows_of("sudokumaker") if row["solutions"]]
    found = [["".join(map(str, g)) for g in grids(puzzle_dsl.loads(row["link"]))] for row in rows]
    assert found == [[row["solution"]] for row in rows] and len(rows) == 20


@needs_data
def test_a_public_puzzle_on_sudokupad_is_solved_or_has_a_warning():
    for row in rows_of("sudokupad"):
        puzzle = puzzle_dsl.loads(row["link"])
        if row["rules_in_data"] in ("all", "classic"):
            assert puzzle.count(2).unique and (not row["solution"] or puzzle.verify().valid)
        else:
            assert puzzle.warnings, row["title"]


@needs_data
def test_penpas_public_puzzles_give_their_embedded_answers():
    for row in rows_of("penpa"):
        kind = {"Irregular Sudoku": "jigsaw"}.get(row["genre"], row["genre"].lower())
        if "&a=" in row["link"] and "(" not in kind:
            puzzle = puzzle_dsl.loads(row["link"], rules=kind)
            assert puzzle.count(2).unique and puzzle.verify().valid and not puzzle.warnings, kind
