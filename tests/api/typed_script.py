"""A user's script, for mypy to check against the installed package."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack, assert_type

import puzzle_dsl
from puzzle_dsl import Answer, Puzzle, Result, SearchOptions, Solution, Verdict


def grade(puzzle: Puzzle, answer: Answer, **options: Unpack[SearchOptions]) -> bool:
    verdict: Verdict = puzzle.verify(answer, search=False, **options)
    assert_type(verdict.violations, list[puzzle_dsl.Violation])
    return verdict.solved is True


def main() -> None:
    path = Path("examples/futoshiki.puz")
    puzzle = puzzle_dsl.load(path, rules=["futoshiki"])
    result = assert_type(puzzle.solve("native", time_limit=5, seed=2), Result)
    assert_type(result.solution, Solution | None)
    assert grade(puzzle, result, seed=1) and not grade(puzzle, {})
    assert_type(puzzle.variables, Mapping[str, Sequence[int]])
    assert_type(puzzle.clues[0].cells, tuple[tuple[int, int], ...])
    assert_type(puzzle.explain().steps[0], puzzle_dsl.Step)
    assert_type(puzzle.convert("puz"), str)
    assert_type(puzzle_dsl.load_many(path), Iterator[Puzzle])
    assert_type(puzzle_dsl.check(path).errors, list[puzzle_dsl.PuzzleError])
    assert_type(puzzle_dsl.__version__, str)


def own_algorithms(puzzle: Puzzle) -> None:
    def fewest(state: puzzle_dsl.State) -> str:
        return min(state.open, key=lambda v: len(state.domain(v)))

    def less(a: int, b: int) -> bool:
        return a < b

    def narrow(domains: list[set[int]]) -> list[set[int]]:
        return [{v for v in domains[0] if v < max(domains[1])}, domains[1]]

    puzzle_dsl.register("fewest", var_order=fewest, value_order=lambda s, v: s.domain(v)[::-1])
    assert puzzle_dsl.check_propagator(less, narrow, [range(3)] * 2).sound
    both = puzzle.with_constraint(["r1c1", "r1c2"], less, narrow)
    assert_type(both.count(var_order=fewest, on_node=print, node_limit=9), Result)
    assert_type(both.solve(lambda given: given.solutions()), Result)
    puzzle_dsl.experiment([both], {"named": "fc+fewest", "own": {"var_order": fewest}})


def pictures(puzzle: Puzzle) -> list[bytes]:
    return [puzzle.convert("png"), puzzle_dsl.convert(puzzle, "pdf"), puzzle_dsl.book([puzzle])]


def slips(puzzle: Puzzle) -> None:
    puzzle.solve(time_limt=5)  # error: call-arg
    puzzle.count(time_limit="5")  # error: arg-type
    puzzle.count(var_order=grade)  # error: arg-type
    print(puzzle.verify({}).sovled)  # error: attr-defined
    puzzle_dsl.laod("a.puz")  # error: attr-defined


if __name__ == "__main__":
    main()
