"""SumoCue's strings."""

from plain_sudoku import ANSWER, LINE

import puzzle_dsl


def test_sumocue_s_killer_and_jigsaw():
    totals = [int(ANSWER[at]) + int(ANSWER[at + 1]) if at % 9 < 8 else 0 for at in range(81)]
    firsts = [at - at % 9 % 2 for at in range(81)]
    numbers = ":".join(str(totals[first] * 256 + first) for first in firsts)
    rows = [[int(c) for c in ANSWER[at : at + 9]] for at in range(0, 81, 9)]
    assert puzzle_dsl.loads(f"3x3::k:{numbers}:").verify({"grid": rows}).valid
    assert not puzzle_dsl.loads(f"3x3::k:{numbers}:").verify({"grid": rows[::-1]}).valid
    assert (
        "diagonal"
        in puzzle_dsl.loads(f"3x3:d:k:{numbers}:").verify({"grid": rows}).violations[0].text
    )
    jigsaw = "SumoCueV1" + "".join(
        f"={c.replace('.', '0')}J{at // 27 * 3 + at % 9 // 3}" for at, c in enumerate(LINE)
    )
    assert list(puzzle_dsl.loads(jigsaw).solutions()) == [{"grid": rows}]
