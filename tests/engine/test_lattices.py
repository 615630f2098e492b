"""The propagators that keep a state of their own on large boards: cut nodes, and a loop's paths."""

from collections import Counter

import pytest
from graph_models import is_loop, name
from lattice_models import BITS, LoopBoard, ShadedBoard, compare, reached
from shortcuts import engine_for, model_of, sampled, switched_off

from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import BY_PROPAGATOR, DECISION, IS_0, IS_1
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.globals.graph_base import GraphConstraint

each_board = pytest.mark.parametrize("make", [ShadedBoard, LoopBoard])


def names_in(engine):
    return {type(getattr(each, "inner", each)).__name__ for each in engine.network.propagators}


def givens_on_bits(model, rng):
    chosen = {at: rng.randrange(2) for at in rng.sample(range(BITS), rng.randint(0, 3))}
    first = model.rules.names.index("bit[1]")
    return chosen, [Given(first + at, value, 0, 0) for at, value in chosen.items()]


def agreeing(rows, chosen):
    return [bits for bits in rows if all(bits[at] == value for at, value in chosen.items())]


@each_board
@pytest.mark.parametrize("first", sampled(range(0, 400, 25), every=8))
def test_the_solutions_are_those_of_plain_python_and_pass_the_audit(make, first):
    assert sum(len(compare(make(seed))) for seed in range(first, first + 25)) > 100


def test_rings_are_kept_just_on_a_large_lattice():
    seen = set()
    for board in map(ShadedBoard, range(40)):
        is_posted = "CutNodes" in names_in(engine_for(model_of(board.text)))
        seen.add((board.shape, is_posted))
        with switched_off("rings"):
            assert "CutNodes" not in names_in(engine_for(model_of(board.text)))
    assert {shape for shape, is_posted in seen if is_posted} == {"plain", "walls"}
    assert {("diagonals", False), ("torus", False), ("plain", False)} <= seen


@each_board
@pytest.mark.parametrize("first", sampled(range(0, 80, 10)))
def test_an_engine_that_is_started_again_keeps_nothing(make, first):
    for board in map(make, range(first, first + 10)):
        model, rng, good = model_of(board.text), board.rng, board.good_bits()
        engine = engine_for(model)
        for seed in range(12):
            chosen, givens = givens_on_bits(model, rng)
            engine.start(model.givens + givens, seed, NEVER)
            if seed % 3 == 0:  # left in the middle of its search
                engine.next_solution()
                continue
            found = [model.solution(values)["bit"] for values in iter(engine.next_solution, None)]
            assert sorted(found) == agreeing(good, chosen), board.text


@each_board
@pytest.mark.parametrize("first", sampled(range(0, 80, 10)))
def test_the_graph_holds_just_while_it_is_assumed(make, first):
    posted = set()
    for board in map(make, range(first, first + 10)):
        model, rng = model_of(board.text), board.rng
        (rule,) = [
            at
            for at, clue in enumerate(model.all_clues())
            if not isinstance(clue, Given)
            and any(isinstance(each, GraphConstraint) for each in clue.constraints())
        ]
        solver = IncrementalSolver(model, [rule], 0, NEVER)
        posted |= names_in(solver.engine)
        good, every = board.good_bits(), [bits for bits, _ in board.states()]
        for active in ([rule], [], [rule], [rule], [], [rule]):
            chosen, givens = givens_on_bits(model, rng)
            found = [model.solution(each)["bit"] for each in solver.solutions(active, givens, 999)]
            assert sorted(found) == agreeing(good if active else every, chosen), board.text
    assert posted & {"CutNodes", "OneCycle"}


def dives(engine, words, rng, share_on):
    """Decide at random, with steps back and new starts. Yields after each propagation."""
    store, network = engine.store, engine.network
    for _ in range(3):
        engine.start([], 0, NEVER)
        store.restrict(rng.choice(words), rng.choice([IS_0, IS_1]), DECISION)
        if not network.propagate():
            continue
        store.settle_root()
        for _ in range(150):
            open_words = [word for word in words if store.domain[word] == IS_0 | IS_1]
            store.open_level()
            for word in rng.sample(open_words, min(len(open_words), rng.choice([1, 1, 2, 6]))):
                store.restrict(word, IS_1 if rng.random() < share_on else IS_0, DECISION)
            is_consistent = network.propagate()
            yield is_consistent
            if not (is_consistent and open_words) or rng.random() < 0.05:
                store.backtrack(max(0, store.level - rng.choice([1, 1, 1, 2, 5, 30])))


def reasons_of(engine, propagator, is_consistent):
    """For each of its changes at this level: the words that are 1 and 0 where the reason fails."""
    store, network = engine.store, engine.network
    changes = [
        (store.reason[at], at, store.changed[at], store.lost_at(at))
        for at in range(store.level_start[store.level], store.size)
    ]
    if not is_consistent:
        word = store.failed_word
        changes.append((store.failed_reason, store.size, word, store.domain[word]))
    for reason, at, word, lost in changes:
        is_propagator = reason != DECISION and reason & 3 == BY_PROPAGATOR
        if is_propagator and type(network.propagators[reason >> 2]).__name__ == propagator:
            out = Reason()
            network.explain(reason, at, word, lost, out)
            cited = [(out.words[i], out.masks[i]) for i in range(out.size)]
            store.rewind(at, word, lost)
            assert not any(store.seen(w) & mask for w, mask in cited)
            store.is_rewound = False
            yield [{w for w, mask in cited if mask & value} for value in (IS_0, IS_1)]


@pytest.mark.parametrize("first", sampled(range(0, 160, 20)))
def test_each_reason_for_a_cut_node_parts_two_cells_that_are_on(first):
    tally = Counter()
    for board in map(ShadedBoard, range(first, first + 20)):
        edges = ", ".join(f"({name(a)}, {name(b)})" for a, b in board.pairs)
        rule = f"connected([c for c in cells if c == 1], [{edges}])"
        engine = engine_for(model_of("\n".join(["grid of 0..1", rule, *board.picture])))
        cell_of = {engine.numbers[at].words[0]: cell for at, cell in enumerate(board.cells)}
        for is_consistent in dives(engine, list(cell_of), board.rng, 0.3):
            for on, off in reasons_of(engine, "CutNodes", is_consistent):
                one, other = (cell_of[word] for word in on)
                left = {cell for word, cell in cell_of.items() if word not in off}
                assert other not in reached(one, board.neighbours, left), rule
                tally[is_consistent] += 1
    assert min(tally[True], tally[False]) > 100


def free_loop(board):
    """The engine for a loop on the board's edges with no other rule, and each word's edge."""
    listed = ", ".join(f"({name(a)}, {name(b)})" for a, b in board.pairs)
    lines = [f"var on[{len(board.pairs)}] in 0..1", "grid of 0..0", f"let ends = [{listed}]"]
    lines += ["loop(ends[i] for i in 1..len(ends) if on[i] == 1)", *board.picture]
    model = model_of("\n".join(lines))
    engine, first = engine_for(model), model.rules.names.index("on[1]")
    return engine, {engine.numbers[at].words[0]: pair for at, pair in enumerate(board.pairs, first)}


@pytest.mark.parametrize("first", sampled(range(0, 80, 10)))
def test_a_path_that_grows_may_not_close_just_if_there_is_a_line_elsewhere(first):
    explained = 0
    for board in map(LoopBoard, range(first, first + 10)):
        engine, edge_of = free_loop(board)
        for is_consistent in dives(engine, list(edge_of), board.rng, 0.6):
            for on, off in reasons_of(engine, "OneCycle", is_consistent):
                edges = [edge_of[word] for word in on]
                assert not off and any(is_loop([e for e in edges if e != x]) for x in edges)
                explained += 1
            if is_consistent:
                check_grown_paths(engine.store, edge_of)
    assert explained > 300


def check_grown_paths(store, edge_of):
    """No part that has gained an edge at this level can close, beside an edge from before."""
    on = {word: edge for word, edge in edge_of.items() if store.domain[word] == IS_1}
    neighbours = {cell: set() for edge in on.values() for cell in edge}
    for a, b in on.values():
        neighbours[a].add(b)
        neighbours[b].add(a)
    new = {word for word in on if store.latest[word] >= store.level_start[store.level]}
    older = {on[word][0] for word in on.keys() - new}
    for word in new:
        part = reached(on[word][0], neighbours, set(neighbours))
        possible = [w for w, (a, b) in edge_of.items() if {a, b} <= part and store.domain[w] & IS_1]
        assert older <= part or len(possible) == len(part) - 1
