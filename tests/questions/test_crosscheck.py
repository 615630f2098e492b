import json

import pytest
from shortcuts import CASES

import puzzle_dsl
from puzzle_dsl.backends import interface
from puzzle_dsl.cli.main import main

QUEENS = str(CASES / "queens.puz")
honest = interface.load_search("native")


def loses_one(*arguments):
    yield from (values for values in honest(*arguments) if values[:8] != [1, 5, 8, 6, 3, 7, 2, 4])


def invents_one(*arguments):
    yield from honest(*arguments)
    yield [1] * 8


def repeats_one(*arguments):
    for values in honest(*arguments):
        yield from [values, values]


def times_out(*arguments):
    yield next(honest(*arguments))
    raise puzzle_dsl.OutOfTime


@pytest.fixture
def crosscheck(monkeypatch, capsys):
    def with_sat_replaced(fake, *options):
        monkeypatch.setitem(interface._loaded, "sat", fake)
        return main(["crosscheck", QUEENS, *options]), capsys.readouterr().out

    return with_sat_replaced


def test_agreement(crosscheck):
    status, output = crosscheck(honest)
    assert status == 0
    assert "native, cpsat, sat, constraint agree: 92 solutions." in output


@pytest.mark.parametrize(
    ("fake", "words"),
    [
        (loses_one, "native has this solution, and sat lacks it:\nq = [1, 5, 8, 6, 3, 7, 2, 4]"),
        (invents_one, "sat gives this as a solution, but it breaks the rules:\nq = [1, 1, 1,"),
        (repeats_one, "sat gives this solution twice"),
    ],
)
def test_a_faulty_back_end_is_caught_and_shown(crosscheck, fake, words):
    status, output = crosscheck(fake, "--backends", "native,sat")
    assert status == 4
    assert words in output
    assert json.loads(crosscheck(fake, "--backends", "native,sat", "--json")[1])["agree"] is False


def test_a_time_out_is_named_and_counts_for_neither_side(crosscheck):
    status, output = crosscheck(times_out, "--backends", "native,sat,cpsat")
    assert status == 0
    assert "native, cpsat agree: 92 solutions. Did not finish: sat." in output
    status, output = crosscheck(times_out, "--backends", "native,sat", "--json")
    report = json.loads(output)
    assert (status, report["agree"], report["backends"]["sat"]["status"]) == (3, None, "unknown")


def test_sets_cut_by_a_limit_may_differ_but_a_short_whole_set_may_not(crosscheck):
    assert crosscheck(honest, "--backends", "native,cpsat", "--limit", "3")[0] == 0
    assert crosscheck(loses_one, "--backends", "native,sat", "--limit", "92")[0] == 4


def test_solve_never_prints_a_wrong_solution(monkeypatch, capsys):
    monkeypatch.setitem(interface._loaded, "sat", invents_one)
    assert main(["solve", QUEENS, "--all", "--backend", "sat"]) == 4
    output = capsys.readouterr()
    assert "[1, 1, 1" not in output.out
    assert "the sat back end returned a wrong solution" in output.err


def test_from_python():
    report = puzzle_dsl.load(CASES / "sudoku-9-clashing-givens.puz").crosscheck(["native", "sat"])
    assert (report.agree, report.status, list(report.backends)) == (
        True,
        "unsatisfiable",
        ["native", "sat"],
    )
