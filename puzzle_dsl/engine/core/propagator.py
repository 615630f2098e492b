"""What a propagator is, and the clause in which it gives its reasons."""

from typing import final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import doubled, filled
from puzzle_dsl.engine.core.store import DECISION, Store


@final
class Reason:
    """A clause: in every solution, some cited word takes one of its cited values."""

    def __init__(self) -> None:
        self.size: i64 = 0
        self.words = filled(64, 0)
        self.masks = filled(64, 0)

    def cite(self, word: i64, removed: i64) -> None:
        if removed == 0:
            return
        if self.size == len(self.words):
            self.words = doubled(self.words)
            self.masks = doubled(self.masks)
        self.words[self.size] = word
        self.masks[self.size] = removed
        self.size += 1


class Propagator:
    def __init__(self, words: list[int]) -> None:
        self.words = words  # a change to any of these wakes it
        self.reason: i64 = DECISION  # set by the network; goes with every change it makes
        self.explanations: i64 = 0  # how many it has given
        self.is_idempotent = False  # then its own changes do not wake it
        self.is_costly = False  # then it waits until the cheap ones have nothing more to say
        self.has_journal = False  # then it keeps a state of its own, which backtracking undoes
        # A costly one that has just found nothing may skip calls, more of them each time.
        self.longest_rest: i64 = 0
        self.next_rest: i64 = 0
        self.rest: i64 = 0
        self.open_at: i64 = 0  # in `words`

    @final
    def note_outcome(self, is_fruitless: bool) -> None:
        longer = min(self.next_rest + 1, self.longest_rest)
        self.rest = self.next_rest = longer if is_fruitless else i64(0)

    @final
    def rests(self, store: Store) -> bool:
        """Whether to skip this call. A word must still be open, so that another call will come."""
        if self.rest == 0 or store.level == 0:
            return False
        self.rest -= 1
        for _ in range(len(self.words)):
            values = store.domain[self.words[self.open_at]]
            if values & (values - 1):
                return True
            self.open_at = (self.open_at + 1) % len(self.words)
        return False

    def propagate(self, store: Store) -> bool:
        """Remove values that are in no solution; False on failure. It need not reach a fixpoint."""
        raise NotImplementedError

    def drop_settled(self, store: Store) -> None:
        """Leave out what is settled at the root, if that pays in a long search."""

    def restore_settled(self) -> None:
        """Undo `drop_settled`, as the root's domains are about to widen again."""

    def depend_on(self, selector: i64) -> None:
        """Take note that `propagate` will be called only while the selector word is 1."""

    def explain(self, store: Store, out: Reason) -> None:
        """Cite removed values whose absence makes the constraint fail under `store.seen`.

        This one question covers removals too: the store is rewound to just before the removal,
        and supposes that the word took one of the removed values.
        """
        raise NotImplementedError
