"""SumoCue's strings."""

import puzzle_dsl

LINE = "79....8.....3.6..9..8...2...2.4......3......8...56143.5.36.............4.769.4..."
ANSWER = "791245863452386179368197245125438796634729518987561432543612987219873654876954321"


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
