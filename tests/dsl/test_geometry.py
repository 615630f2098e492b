"""A cell is one place on every layer, and a rule set on a layer means what it does on the grid."""

import pytest
from shortcuts import count, error_of, run, solutions

import puzzle_dsl

ROOMS = "regions:\n    a a b\n    a a b\n    c c b\n"
TWO = "grid of 0..0\nlen(regions) == 3\nlayer a of 0..1\nlayer b of 0..0\nregions:\n    p q\n    p r\n"


@pytest.mark.parametrize("kind", ["suguru", "ripple-effect"])
def test_values_that_depend_on_the_regions(kind):
    alone = puzzle_dsl.loads(f"use {kind}\n{ROOMS}").solutions()
    layered = puzzle_dsl.loads(f"use {kind} on s\n{ROOMS}").solutions()
    assert sorted(each["grid"] for each in alone) == sorted(each["s"] for each in layered) != []
    assert count(f"use latin\nuse {kind} on s\n{ROOMS}") == 12 * count(f"use {kind}\n{ROOMS}")


@pytest.mark.parametrize(
    "truth",
    [
        "len(containing(rows, a[r1c2])) == 1",
        "len(containing(a[columns], b[r1c2])) == 1",
        "len(containing(regions, a[r2c1])[1]) == 2",
        "len(containing([[(r1c1, 1)], [(r1c1, 2)]], (a[r1c1], 2))) == 1",
        "region_of(a[r1c1]) == region_of(b[r2c1])",
        "region_of(a[r1c1]) != region_of(r1c2)",
        "region_of(a[r1c1]) in regions",
        "region_of(a[r1c1]) == [r1c1, b[r2c1]]",
        "areas(cells)[r1c1] == areas(a[cells])[a[r2c2]]",
        "is_among((a[r1c1], 1), areas([((r1c1, 1), (r1c2, 1))])[(b[r1c2], 1)])",
    ],
)
def test_places_are_compared_as_places(truth):
    assert count(f"{truth}\n{TWO}") == 16


def test_an_array_over_cells_takes_those_of_any_layer():
    assert count(f"var x[cells] in 0..1\nfor c in a[cells]: x[c] == c\n{TWO}") == 16
    both = "var x[a[cells] + b[cells]] in 0..1\nfor c in cells: x[a[c]] < x[b[c]]\n"
    assert count(both + TWO) == 16


def test_the_grid_may_ask_about_the_regions_that_a_layer_reads():
    asked = solutions(f"use suguru on s\ns[region_of(r1c3)][1] == 1\n{ROOMS}")
    assert asked == solutions(f"use suguru on s\ns[r1c3] == 1\n{ROOMS}")


def test_a_layer_with_cages_has_the_regions_of_the_grid():
    text = "use cages on a\nlen(region_of(a[r1c1])) == 2\ncages:\n    k .\n    . .\n"
    assert count(text + TWO) == 16


def test_the_clues_of_a_layer_can_be_asked_for(tmp_path):
    (tmp_path / "own.puz").write_text("grid of 0..3\nclue cell (c, n): c <= n")
    text = 'use "own.puz" on s\ns[r1c2] == clue_at(s[r1c1])\ns:\n    2 .\n'
    (tmp_path / "p.puz").write_text(text)
    assert sorted(x["s"][0] for x in puzzle_dsl.load(tmp_path / "p.puz").solutions()) == [
        [0, 2],
        [1, 2],
        [2, 2],
    ]


def test_an_area_that_is_passed_to_a_layer_moves_there(tmp_path):
    (tmp_path / "own.puz").write_text("grid of 0..1\nrule full(part): all(c == 1 for c in part)")
    text = 'grid of 0..1\nuse "own.puz" on s\nr1c2 == 0\nsize 1 by 3\n'
    (tmp_path / "p.puz").write_text(text + "full(areas(c for c in cells if c == 0)[r1c2])")
    found = list(puzzle_dsl.load(tmp_path / "p.puz").solutions())
    assert len(found) == 9
    assert all(x["s"][0][at] == 1 for x in found for at in range(3) if x["grid"][0][at] == 0)


def test_layers_whose_names_differ_in_case_keep_their_pictures():
    (found,) = puzzle_dsl.loads(
        "layer T of 1..2\nlayer t of 1..2\nT[r1c1] == 1\nt:\n    2"
    ).solutions()
    assert found == {"T": [[1]], "t": [[2]]}


@pytest.mark.parametrize(
    "own",
    [
        "let region_of = 1\nregion_of(r1c1) != none implies r1c1 == 1",
        "for region_of in 1..1: region_of(r1c1) != none implies r1c1 == 1",
        "rule f(region_of): region_of(r1c1) != none implies r1c1 == 1\nf(1)",
        "len(regions) == 2 and all(regions > 0 for regions in 1..2) implies r1c1 == 1",
        "rule f():\n    let regions = regions\n    len(regions) == 2 implies r1c1 == 1\nf()",
        "var is_wall in 0..0\nis_wall(r1c1, r2c1) implies r1c1 == 1",
    ],
)
def test_a_built_in_is_read_though_the_file_has_its_name_too(own):
    rules = "grid of 0..1\nclue region regions (cs): sum(cs) == 1\n"
    assert count(f"{rules}{own}\nregions:\n    a a\n    b b") == 2


def test_a_name_of_the_files_own_turns_no_given_into_a_clue():
    unused = "let is_numbered(c) = clue_at(c) != none"
    for own in ("let clues = 1\nclues == 1", "let clue_at(c) = 1\nclue_at(r1c1) == 1", unused):
        assert count(f"grid of 1..2\n{own}\nboard:\n    1 .") == 2


def test_a_box_may_be_asked_for_above_the_line_that_lays_it():
    asking = "for c in cells: box_of(c) == 1 implies c == 0\n"
    laying = "for box in boxes(1, 2): sum(box) <= 2\n"
    start = "grid of 0..1\nsize 2\n"
    assert count(start + asking + laying) == count(start + laying + asking) == 4
    assert count(start + "(box_of(r1c1) == 1) == (len(boxes(1, 2)) == 2)") == 16
    assert count(start + "use indexer\nlet box_of = 3\nbox_of(r2c1) + 1 == 3\n" + laying) == 16
    assert "belongs here" in error_of(start + "box_of(r2c1) + 1 == 3").message


def test_a_function_that_asks_for_clues_under_a_name_of_the_files_own():
    text = "grid of 1..2\nlet clue_at = 3\nlet k = clue_at(r1c1)\nr1c2 == k\nboard:\n    2 ."
    assert count(text) == 2


def test_generate_does_not_call_such_rules_impossible(tmp_path):
    (tmp_path / "rules.puz").write_text("use suguru on s")
    done = run("generate", tmp_path / "rules.puz", "--size", "4")
    assert done.returncode != 0 and "cannot invent the regions" in done.stderr


def test_two_layers_may_read_one_picture_of_regions():
    both = puzzle_dsl.loads(f"use suguru on s\nuse ripple-effect on t\n{ROOMS}")
    assert both.count().count == count(f"use suguru\n{ROOMS}") * count(
        f"use ripple-effect\n{ROOMS}"
    )
    assert both.diagnose().complete and both.svg() and both.verify(str(both.solve(limit=1))).valid


def test_lists_of_cells_that_are_compared_in_a_condition_get_a_warning():
    text = "grid of 1..2\nfor p in regions:\n    for q in regions:\n        if p != q: sum(p) != sum(q)\n"
    (warning,) = puzzle_dsl.loads(text + "regions:\n    a b").warnings
    assert "values of cells" in warning


@pytest.mark.parametrize("layer", ["layer t of 0..1", "use shading on t"])
def test_verify_takes_what_solve_prints_for_layers_with_holes(layer):
    for board in ("# 1 .\n    . . .\n    . . 1", "# # 1\n    # . .\n    . . ."):
        puzzle = puzzle_dsl.loads(f"use latin\n{layer}\nboard:\n    {board}")
        printed = str(puzzle.solve(limit=1))
        verdict = puzzle.verify(printed + "\n# a remark\n")
        assert (verdict.valid, verdict.blanks) == (True, 0)
