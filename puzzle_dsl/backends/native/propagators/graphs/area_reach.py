"""`areas`: a node that no weighty part has room to reach is in an area of no weight.

That is how a cell far from every number of a Nurikabe is seen to be sea.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import filled
from puzzle_dsl.backends.native.propagator import Propagator, Reason
from puzzle_dsl.backends.native.propagators.graphs.changes import Notes
from puzzle_dsl.backends.native.propagators.graphs.survey import Survey
from puzzle_dsl.backends.native.store import NO_WORD, Store


@final
class AreaReach(Propagator):
    def __init__(self, survey: Survey, measure: i64, words: list[int]) -> None:
        """The size of each area with weight in this measure must have been asked."""
        super().__init__(words)
        self.is_costly = True
        self.survey: Final = survey
        self.measure: Final = measure
        count = survey.web.node_count
        self.sources: Final = vec[i64]([n for n in range(int(count)) if survey.weight(n, measure)])
        asked = [q for q in range(len(survey.node_of)) if survey.measure_of[q] == measure]
        self.questions: Final = vec[i64](asked)
        self.spare = filled(count, 0)  # by node: how many more could follow it; -1 if out of reach
        self.root_spare = filled(count, 0)
        self.root_known_in: i64 = -1  # a count of the store's restores
        self.is_waiting: Final = filled(count, 0)
        self.waiting: Final = filled(count + 1, 0)  # a ring
        self.steps: Final = filled(count, 0)
        self.cited_in: Final = filled(count, 0)  # by part: the round
        self.asked: Final = Notes(1)

    def propagate(self, store: Store) -> bool:
        survey = self.survey
        self._spread(store, self.spare)
        for question in self.questions:
            number = survey.numbers[question]
            if self.spare[survey.node_of[question]] < 0 and number.upper(store) > 0:
                first = store.size
                is_consistent = number.at_most(store, 0, self.reason)
                for position in range(first, store.size + 1):
                    self.asked.note(position, question)
                if not is_consistent:
                    return False
        return True

    def _spread(self, store: Store, spare: vec[i64]) -> None:
        """It starts from every part with weight, and passes through none."""
        survey, web, waiting = self.survey, self.survey.web, self.waiting
        survey.begin()
        for node in range(web.node_count):
            spare[node] = -1
        for source in self.sources:
            survey.part(store, source)
        back = survey.first_member[survey.part_count]
        for at in range(back):
            node = waiting[at] = survey.members[at]
            spare[node] = max(i64(0), min(self._spare_nodes(survey.part_of[node]), web.node_count))
        front: i64 = 0
        while front != back:
            node = waiting[front]
            front = front + 1 if front < web.node_count else i64(0)
            self.is_waiting[node] = 0
            for arc in range(web.arc_start[node], web.arc_start[node + 1]):
                far = web.arc_end[arc]
                if spare[far] >= spare[node] - 1 or survey.surveyed_in[far] == survey.round:
                    continue
                if not web.edges.is_off(store, web.arc_edge[arc]):
                    spare[far] = spare[node] - 1
                    if not self.is_waiting[far]:
                        self.is_waiting[far] = 1
                        waiting[back] = far
                        back = back + 1 if back < web.node_count else i64(0)

    def _spare_nodes(self, part: i64) -> i64:
        survey = self.survey
        return survey.room[part * survey.measure_count + survey.size_measure] - survey.size(part)

    def _learn_root(self, store: Store) -> None:
        horizon, word, supposed = store.horizon, store.supposed_word, store.supposed
        store.rewind(0, NO_WORD, 0)
        self._spread(store, self.root_spare)
        store.rewind(horizon, word, supposed)
        self.root_known_in = store.restores

    def explain(self, store: Store, out: Reason) -> None:
        """Search back from the node, as far as some part could have come at the root."""
        if self.root_known_in != store.restores:
            self._learn_root(store)
        survey, web = self.survey, self.survey.web
        question = self.asked.numbers[store.horizon]
        survey.numbers[question].cite_at_least(store, 1, out)
        survey.begin()
        web.start_at(survey.node_of[question])
        self.steps[web.queue[0]] = 0
        at: i64 = 0
        while at < web.queued:
            node = web.queue[at]
            at += 1
            part = survey.part(store, node)
            if survey.have[part * survey.measure_count + self.measure] > 0:
                self._cite_too_far(store, part, self.steps[node], out)
                continue
            for arc in range(web.arc_start[node], web.arc_start[node + 1]):
                far = web.arc_end[arc]
                is_new = not web.has_seen(far) and self.root_spare[far] > self.steps[node]
                if is_new and not web.edges.is_off(store, web.arc_edge[arc]):
                    web.enqueue(far, web.arc_edge[arc])
                    self.steps[far] = self.steps[node] + 1
        for at in range(web.queued):
            self._cite_shortcuts(store, web.queue[at], out)

    def _cite_shortcuts(self, store: Store, node: i64, out: Reason) -> None:
        survey, web, steps = self.survey, self.survey.web, self.steps[node] + 1
        if self.cited_in[survey.part_of[node]] == survey.round:
            return
        for arc in range(web.arc_start[node], web.arc_start[node + 1]):
            far = web.arc_end[arc]
            if self.root_spare[far] >= steps and (not web.has_seen(far) or self.steps[far] > steps):
                web.edges.cite_off(web.arc_edge[arc], out)

    def _cite_too_far(self, store: Store, part: i64, steps: i64, out: Reason) -> None:
        survey = self.survey
        if self.cited_in[part] != survey.round:
            self.cited_in[part] = survey.round
            question = survey.room_from[part * survey.measure_count + survey.size_measure]
            most = min(survey.size(part) + steps, survey.cap[question]) - 1
            survey.numbers[question].cite_at_most(store, most, out)
            survey.cite_part(part, out)
