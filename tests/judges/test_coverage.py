"""Every kind and variant of the library is compared with something that we did not compile."""

import re

import iss_strings
import odd_boards
import pytest
import variant_rules
from judges import recorded
from pzpr_boards import NAMES
from shortcuts import ROOT

LIBRARY = ROOT / "puzzle_dsl" / "dsl" / "library"
# The other tests that judge whole sets of solutions, and of which rule sets.
JUDGED_IN = {
    "judges/test_plain_kinds.py::test_it_has_just_the_solutions_of_its_rules": "cipher doublers kakurasu loop_sudoku numbered_rooms samurai schrodinger sum_line yin_yang_sudoku",
    "interop/tatham/test_pencil.py::test_the_only_solution_is_the_games_own": "palisade signpost tracks undead",
    "dsl/library/test_kinds.py::test_chaos_construction_has_each_way_to_cut_each_square": "chaos_construction",
    "dsl/library/test_variants.py::test_a_variant_keeps_the_latin_squares_that_obey_it": "anti_knight clone disjoint_groups indexer little_killer min_max quadruple region_sum sandwich x_sum xv",
    "dsl/library/test_variants.py::test_a_rule_on_neighbours_covers_all_of_them": "anti_king non_consecutive",
}


def test_every_rule_set_has_a_judge():
    judged = {*odd_boards.KINDS, *recorded("pzprjs_small"), *" ".join(JUDGED_IN.values()).split()}
    judged |= {line[0].replace("-", "_") for line in variant_rules.LINES.values()}
    library = {path.stem for x in ("kinds", "variants") for path in (LIBRARY / x).glob("*.puz")}
    assert library == judged


@pytest.mark.parametrize("test", JUDGED_IN)
def test_each_test_that_is_cited_has_its_rule_sets(test):
    path, function = test.split("::")
    source = (ROOT / "tests" / path).read_text()
    assert f"def {function}(" in source
    for name in JUDGED_IN[test].split():
        assert re.search(rf'("|use ){name.replace("_", "[-_]")}\b', source), name


def test_every_kind_of_link_has_answers_on_record():
    boards = recorded("pzprjs_small")
    assert [name for name in NAMES if not any(each[2] for each in boards.get(name, []))] == []
    for name, large in recorded("pzprjs_large").items():
        assert any(each[2] for each in large) and any(each[3] for each in large), name


def test_every_constraint_of_interactive_sudoku_solver_has_solutions_on_record():
    boards = recorded("iss")
    assert [x for x in iss_strings.KINDS if not any(each[1] for each in boards.get(x, []))] == []
