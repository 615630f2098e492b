"""What a depth-first search has ruled out, as clauses (Lecoutre et al., 2007)."""

from __future__ import annotations

from mypy_extensions import i64

from puzzle_dsl.engine.core.store import DECISION, Store


def reversal_nogoods(
    store: Store, floor: i64, solved_floor: i64
) -> list[tuple[dict[int, int], bool]]:
    """For each reversal up to the floor: a mask by word, and whether it hides a solution."""
    undone: dict[int, int] = {}  # by word: what the decisions so far have removed
    nogoods: list[tuple[dict[int, int], bool]] = []
    for level in range(1, floor + 1):
        start = store.level_start[level]
        word = store.changed[start]
        undone[word] = undone.get(word, 0) | store.lost_at(start)
        end = store.size if level == store.level else store.level_start[level + 1]
        for position in range(start + 1, end):
            if store.reason[position] == DECISION:
                word = store.changed[position]
                others = store.root[word] & ~store.lost_at(position)
                nogood = {**undone, word: undone.get(word, 0) | others}
                nogoods.append((nogood, level <= solved_floor))
    return nogoods
