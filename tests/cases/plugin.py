"""One of each sort of plugin, and some that are at fault."""

import puzzle_dsl


def fewest(state):
    return min(state.open, key=lambda v: len(state.domain(v)))


def ends_rise(puzzle):
    first, *_, last = puzzle.variables

    def propagate(domains):
        low, high = domains
        return [{v for v in low if v < max(high)}, {v for v in high if v > min(low)}]

    return puzzle.with_constraint([first, last], lambda a, b: a < b, propagate)


def breaks(state):
    return state.open[1 // 0]


puzzle_dsl.register("fewest", var_order=fewest)
puzzle_dsl.register("down", value_order=lambda state, v: state.domain(v)[::-1])
puzzle_dsl.register("rise", constraints=ends_rise)
puzzle_dsl.register("mine", backend=lambda puzzle: puzzle.solutions(propagation="gac"))
puzzle_dsl.register("breaks", var_order=breaks)
puzzle_dsl.register("babbles", var_order=lambda state: 7)
puzzle_dsl.register("stops", var_order=lambda state: next(iter(())))
