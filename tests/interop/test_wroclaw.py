"""The files of the Wrocław course."""

import public_data
from public_data import DATA
from shortcuts import canonical, needs_data, solutions

import puzzle_dsl


def test_wroclaw_files():
    futoshiki = "3\nSTART:\n0;0;0\n0;2;0\n0;0;0\nREL:\nA2;A1\nC3;A3\n"
    assert (
        solutions(futoshiki)
        == solutions("use latin\nsize 3\nr2c2 == 2\nr1c2 < r1c1\nr3c3 < r1c3")
        != []
    )
    towers = "3\nG;3;0;0\nD;0;0;0\nL;0;0;0\nP;0;1;0\n"
    assert solutions(towers) == canonical([{"grid": [[1, 3, 2], [2, 1, 3], [3, 2, 1]]}])


@needs_data
def test_the_public_wroclaw_files_read_as_the_benchmark_reads_them():
    for path in (DATA / "wroclaw").glob("test_*"):
        expected = solutions(public_data.wroclaw(path).as_puz())
        assert canonical(puzzle_dsl.load(path).solutions()) == expected
