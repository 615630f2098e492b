"""Propagation to a fixpoint: peers and clauses first, then the cheap propagators, then the rest."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.deadline import NEVER, Deadline
from puzzle_dsl.engine.core.agenda import NO_BATCH, Agenda
from puzzle_dsl.engine.core.bits import ALL_BITS, highest_index
from puzzle_dsl.engine.core.clauses import Clauses
from puzzle_dsl.engine.core.peers import Peers
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import BY_CLAUSE, BY_PEER, BY_PROPAGATOR, DECISION, Store

_WORK_BETWEEN_POLLS: Final = 2000


@final
class Network:
    """The store, with all that propagates on it: peers, clauses and propagators."""

    def __init__(
        self, store: Store, clauses: Clauses, propagators: list[Propagator], peers: Peers
    ) -> None:
        self.store: Final = store
        self.clauses: Final = clauses
        self.propagators: Final[list[Propagator]] = []
        self.deadline: Deadline = NEVER
        self.work_until_poll: i64 = _WORK_BETWEEN_POLLS
        self.has_polled = False
        self.may_rest = True  # a costly propagator that seldom helps may then miss a turn
        self.peers: Final = peers
        self.has_dropped = False
        clauses.cover()
        self.agenda = _enrol(self.propagators, propagators, store)
        self.own_agenda: Final = self.agenda
        self.own_count: Final = len(propagators)
        self.is_extended = False

    def extend(self, propagators: list[Propagator]) -> None:
        """Add propagators, until `reset`."""
        self.is_extended = True
        self.agenda = _enrol(self.propagators, propagators, self.store)

    def reset(self) -> None:
        if self.is_extended:
            self.is_extended = False
            del self.propagators[self.own_count :]
            self.agenda = self.own_agenda
        if self.has_dropped:
            self.has_dropped = False
            self.peers.restore_settled()
            for propagator in self.propagators:
                propagator.restore_settled()
        for propagator in self.propagators:
            propagator.explanations = propagator.rest = propagator.next_rest = 0
        self.agenda.clear()
        self.clauses.reset()
        self.agenda.wake_journals()

    def cover(self) -> None:
        """Take note of the store's new words, which only clauses read."""
        self.clauses.cover()
        self.peers.cover(len(self.store.domain))
        self.agenda.cover(len(self.store.domain))

    def drop_settled(self) -> None:
        """Leave out what is settled at the root, until `reset`."""
        self.has_dropped = True
        self.peers.drop_settled(self.store)
        for propagator in self.propagators:
            propagator.drop_settled(self.store)

    def count_work(self, amount: i64) -> None:
        self.work_until_poll -= amount
        if self.work_until_poll < 0:
            self.work_until_poll = _WORK_BETWEEN_POLLS
            self.has_polled = True
            self.deadline.check()

    def propagate(self) -> bool:
        agenda = self.agenda
        consistent = self._spread_changes(0)
        while consistent:
            batch = agenda.next_batch()
            if batch == NO_BATCH:
                return True
            consistent = self._run_batch(batch)
            agenda.settle(batch)
        agenda.clear()
        return False

    def suppose(self, word: i64, mask: i64) -> bool:
        """Decide the literal at a new level, and propagate. False if that fails."""
        self.store.open_level()
        return self.store.restrict(word, mask, DECISION) and self.propagate()

    def _run_batch(self, batch: i64) -> bool:
        store, agenda = self.store, self.agenda
        waiting = agenda.waiting
        is_costly = batch >= agenda.first_costly
        self.count_work(10 + (len(store.domain) >> 5) if is_costly else i64(1))
        turn = waiting[batch]
        while turn:
            member = turn & -turn
            turn ^= member
            waiting[batch] &= ~member
            propagator = agenda.slots[agenda.first_slot[batch] + highest_index(member)]
            if is_costly and self.may_rest and propagator.rests(store):
                continue
            is_consistent = propagator.propagate(store)
            if is_costly:
                propagator.note_outcome(is_consistent and store.head == store.size)
            if not is_consistent:
                return False
            if store.head < store.size:
                agenda.wake_for(store, store.head)
                if propagator.is_idempotent:
                    waiting[batch] &= ~member
                if not self._spread_changes(store.size):
                    return False
                if is_costly:
                    break
        return True

    def _spread_changes(self, woken: i64) -> bool:
        """Propagate new changes to peers and clauses. Those from `woken` on wake propagators."""
        store, first = self.store, self.store.head
        while store.head < store.size:
            start = store.head
            if not self.peers.clear_from(store, start):
                return False
            store.head = store.size
            if self.clauses.end > 0 and not self._visit_clauses(first, start, store.head):
                return False
        self.agenda.wake_for(store, max(first, woken))
        return True

    def _visit_clauses(self, first: i64, start: i64, end: i64) -> bool:
        """Show the clauses what each word in a stretch of the trail has lost since `first`."""
        store, clauses = self.store, self.clauses
        for last in range(start, end):
            word = store.changed[last]
            if (clauses.watched[word] != 0) & (store.latest[word] == last):
                position = last
                while store.previous[position] >= first:
                    position = store.previous[position]
                if not clauses.propagate(word, store.before[position]):
                    return False
        return True

    def explain(self, reason: i64, position: i64, word: i64, lost: i64, out: Reason) -> None:
        """Append the clause by which `word` lost these values at this position of the trail."""
        store = self.store
        kind, index = reason & 3, reason >> 2
        if kind == BY_PEER:
            others = ALL_BITS & ~store.domain[index]
            out.cite(index, others)
            out.cite(word, others)
        elif kind == BY_CLAUSE:
            self.clauses.explain(index, out)
        else:
            self.work_until_poll -= len(store.domain) >> 10
            store.rewind(position, word, lost)
            propagator = self.propagators[index]
            propagator.explanations += 1
            propagator.explain(store, out)
            store.is_rewound = False


def _enrol(enrolled: list[Propagator], new: list[Propagator], store: Store) -> Agenda:
    for propagator in new:
        propagator.reason = len(enrolled) << 2 | BY_PROPAGATOR
        enrolled.append(propagator)
    agenda = Agenda(enrolled, len(store.domain))
    agenda.wake_all()
    return agenda
