"""Labelling with self-control on the (or, and) semiring, as Khmelevskyi sets it out.

Second-order crossing-out strikes a label that has no edge to some neighbour, and an edge that has
lost a label. With one relation for each pair of objects, that is arc consistency. Self-control
gives each object in turn the first label under which something survives, and never goes back.
"""

from __future__ import annotations

from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, PuzzleError
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.engine.textbook.consistency import Consistency
from puzzle_dsl.engine.textbook.graph import ConstraintGraph
from puzzle_dsl.model.model import Model


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    model.refuse_hidden("labelling")
    stats.update(nodes=0, revisions=0)
    crossing_out = Consistency(model, "ac3", "fifo", deadline)
    _refuse_unless_pairwise(model, crossing_out.graph)
    crossing_out.graph.merge_parallel_arcs()
    numbers, store, has_guessed = crossing_out.graph.numbers, crossing_out.store, False
    try:
        is_possible = crossing_out.start(model.givens, deadline) and crossing_out.establish()
        for variable, number in enumerate(numbers):
            if not is_possible:
                break
            labels = number.listed(store)
            is_possible = any(_takes(crossing_out, variable, label, stats) for label in labels)
            has_guessed = has_guessed or (is_possible and number.lower(store) != labels[-1])
    finally:
        stats["revisions"] = crossing_out.revisions()
    if is_possible:
        yield Completer(model, deadline).complete([number.lower(store) for number in numbers])
    # Until a label has been chosen over an untried one, every step has been a deduction.
    if has_guessed and is_possible:
        raise GaveUp("labelling finds only one solution")
    if has_guessed:
        raise GaveUp("no label of an object survived")


def _takes(crossing_out: Consistency, variable: int, label: int, stats: dict[str, Any]) -> bool:
    """Give the object the label, if something survives the crossing-out that follows."""
    store, since = crossing_out.store, crossing_out.store.size
    stats["nodes"] += 1
    crossing_out.engine.network.count_work(10)
    store.open_level()
    if crossing_out.assignment.assign(variable, label) and crossing_out.maintain(variable, since):
        return True
    store.backtrack(store.level - 1)
    return False


def _refuse_unless_pairwise(model: Model, graph: ConstraintGraph) -> None:
    for variable, name in enumerate(model.rules.names):
        if graph.word_of[variable] < 0:
            size = model.domains[variable].size
            raise PuzzleError(
                f"labelling takes up to 62 labels, but {name} has {size:,} values",
                model.source.name,
            )
    for check in graph.checks:
        if len(check.scope) > 1:
            place = check.requirement.place
            message = f"labelling takes only constraints on two variables, not {len(check.scope)}"
            raise PuzzleError(message, *place.locate(model.source), place.line_text(model.source))
