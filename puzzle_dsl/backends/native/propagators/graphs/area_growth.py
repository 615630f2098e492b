"""`areas`: a part that needs more weight must be able to reach it, avoiding any clash."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import filled
from puzzle_dsl.backends.native.propagator import Propagator, Reason
from puzzle_dsl.backends.native.propagators.graphs.area_reasons import NO_QUESTION, cite_clash
from puzzle_dsl.backends.native.propagators.graphs.survey import NO_MEASURE, UNLIMITED, Survey
from puzzle_dsl.backends.native.propagators.graphs.web import NO_EDGE
from puzzle_dsl.backends.native.store import Store


@final
class AreaGrowth(Propagator):
    def __init__(self, survey: Survey, words: list[int]) -> None:
        super().__init__(words)
        self.is_costly = True
        self.survey: Final = survey
        count = survey.web.node_count
        self.cited_in: Final = filled(count, 0)  # by part: the round
        self.steps: Final = filled(count, 0)  # by node: how many lie between it and the part
        self.starving: i64 = NO_QUESTION

    def propagate(self, store: Store) -> bool:
        survey = self.survey
        survey.begin()
        for question in range(len(survey.node_of)):
            node, measure = survey.node_of[question], survey.measure_of[question]
            is_known = survey.surveyed_in[node] == survey.round
            low = survey.low[question] if is_known else survey.numbers[question].lower(store)
            if low <= survey.weight(node, measure):
                continue
            part = survey.part(store, node)
            slot = part * survey.measure_count + measure
            is_needy = survey.need_from[slot] == question and low > survey.have[slot]
            if is_needy and self._reach(store, question, low) < low:
                self.starving = question
                return store.fail(self.reason)
        return True

    def _reach(self, store: Store, question: i64, enough: i64) -> i64:
        """The weight that the question's node can be joined to, counted until it is enough."""
        survey, web, measure = self.survey, self.survey.web, self.survey.measure_of[question]
        part = survey.part(store, survey.node_of[question])
        spare = self._spare_nodes(part, measure)
        first = survey.first_member[part]
        web.start_at(survey.members[first])
        for at in range(first + 1, survey.first_member[part + 1]):
            web.enqueue(survey.members[at], NO_EDGE)
        for at in range(web.queued):
            self.steps[web.queue[at]] = 0
        total = survey.have[part * survey.measure_count + measure]
        at = 0
        while at < web.queued and total < enough and self.steps[web.queue[at]] < spare:
            node = web.queue[at]
            at += 1
            for arc in range(web.arc_start[node], web.arc_start[node + 1]):
                edge, far = web.arc_edge[arc], web.arc_end[arc]
                if web.has_seen(far) or web.edges.is_off(store, edge):
                    continue
                if survey.clashing_measure(part, survey.part(store, far)) == NO_MEASURE:
                    web.enqueue(far, edge)
                    self.steps[far] = self.steps[node] + 1
                    total += survey.weight(far, measure)
        return total

    def _spare_nodes(self, part: i64, measure: i64) -> i64:
        """How many more the part may take in. In the size itself that never binds."""
        survey, size = self.survey, self.survey.size_measure
        if size in (NO_MEASURE, measure):
            return UNLIMITED
        return survey.room[part * survey.measure_count + size] - survey.size(part)

    def explain(self, store: Store, out: Reason) -> None:
        """It only ever fails, so this is asked at once."""
        survey, web, question = self.survey, self.survey.web, self.starving
        survey.begin()
        total = self._reach(store, question, UNLIMITED)
        survey.numbers[question].cite_at_least(store, total + 1, out)
        part = survey.part(store, survey.node_of[question])
        spare = self._spare_nodes(part, survey.measure_of[question])
        needs_part = is_limited = self.steps[web.queue[web.queued - 1]] >= spare
        if is_limited:
            slot = part * survey.measure_count + survey.size_measure
            survey.numbers[survey.room_from[slot]].cite_at_most(store, survey.room[slot], out)
        for at in range(web.queued):
            node = web.queue[at]
            for arc in range(web.arc_start[node], web.arc_start[node + 1]):
                edge, far = web.arc_edge[arc], web.arc_end[arc]
                is_shortcut = is_limited and self.steps[far] > self.steps[node] + 1
                if self.steps[node] >= spare or (web.has_seen(far) and not is_shortcut):
                    continue
                if web.edges.is_off(store, edge):
                    web.edges.cite_off(edge, out)
                elif self.cited_in[other := survey.part(store, far)] != survey.round:
                    self.cited_in[other], needs_part = survey.round, True
                    survey.cite_part(other, out)
                    cite_clash(survey, store, part, other, out)
        if needs_part:
            survey.cite_part(part, out)
