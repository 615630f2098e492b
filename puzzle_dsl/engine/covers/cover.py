"""A model's exact cover, and the decisions that lead to the next way to make it.

The cover need not be all of the model. It follows from it, so where it has no solution, the model
has none; and where it has one, the engine goes there and sees to the other constraints.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import NO_WORD
from puzzle_dsl.engine.covers.choices import Choices
from puzzle_dsl.engine.covers.exact_cover import FOUND, NONE, ExactCover, OptionSets
from puzzle_dsl.engine.covers.partitions import Partition, partition_in
from puzzle_dsl.engine.covers.places import Places
from puzzle_dsl.engine.covers.probes import OptionLiterals, Probes
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral

MOST_OPTIONS: Final = 15_000
_MOST_ITEMS: Final = 1000
_NODES_BETWEEN_POLLS: Final = 2000

# What `Cover.step` has to say.
DECIDE: Final = 0
RULED_OUT: Final = 1  # some options, so there is something to propagate
DEAD_END: Final = 2
COVERED: Final = 3
TIRED: Final = 4  # its nodes are used up


@final
class Cover:
    def __init__(
        self, network: Network, options: OptionLiterals, clashes: OptionSets, items: list[list[int]]
    ) -> None:
        self.network: Final = network
        self.options: Final = options
        self.items: Final = vec[vec[i64]]([vec[i64](item) for item in items])
        self.solver: Final = ExactCover(clashes, items, options.count)
        self.live: Final = OptionSets(1, options.count)
        self.era: i64 = -1  # of the store, when the solver found its cover
        self.followed: i64 = 0  # how many of that cover's options hold
        self.word: i64 = NO_WORD  # the decision
        self.values: i64 = 0

    def step(self) -> i64:
        store, solver, options = self.network.store, self.solver, self.options
        if self.era != store.era:
            outcome = self._search()
            if outcome != FOUND:
                return i64(DEAD_END) if outcome == NONE else i64(TIRED)
        while self.followed < solver.depth:
            option, size = solver.chosen[self.followed], store.size
            for refuted in self.items[solver.item_at[self.followed]]:
                if refuted < option and not options.rule_out(store, refuted):
                    return DEAD_END
            if store.size > size:
                return RULED_OUT
            if not options.is_live(store, option):
                self.era = -1
                return self.step()
            at = options.first_open(store, option)
            if at >= 0:
                self.word, self.values = options.words[at], options.masks[at]
                return DECIDE
            self.followed += 1
        return COVERED

    def _search(self) -> i64:
        network, solver = self.network, self.solver
        self.options.write_live(network.store, self.live, 0)
        solver.start(self.live)
        outcome = solver.search(_NODES_BETWEEN_POLLS)
        while outcome not in (FOUND, NONE) and solver.nodes_left > 0:
            network.count_work(_NODES_BETWEEN_POLLS // 10)
            outcome = solver.search(_NODES_BETWEEN_POLLS)
        self.era, self.followed = network.store.era if outcome == FOUND else i64(-1), i64(0)
        return outcome


@final
class Discovery:
    """What a look at the root has found: perhaps a cover, and clauses that follow."""

    def __init__(self, network: Network, encoding: Encoding, choices: Choices) -> None:
        self.cover: Cover | None = None
        self.clauses: Final[list[dict[int, int]]] = []  # each has a mask by word
        options = OptionLiterals(choices.options)
        places = Places(network, encoding)
        probes = Probes(network, options, places.literals())
        self.is_consistent: Final = probes.is_consistent
        if not probes.is_consistent:
            return
        live = [
            [o for o in item if o not in probes.failed and options.is_live(network.store, o)]
            for item in choices.items
        ]
        items = [item for item in live if _is_exclusive(item, probes.clashes)]
        partition = partition_in(live, probes.settled, places)
        if partition is None and choices.counted:
            partition = partition_in(live[choices.counted :], probes.settled, places)
        if partition is not None:
            items = [item for item in items if all(option in partition.taken for option in item)]
            too_large = set(partition.too_large())
            _part_rivals(partition, probes.clashes)
            takers = [sorted(set(each) - too_large) for each in partition.takers]
            items += [sorted(set(each) - too_large) for each in partition.choices] + takers
            for item in takers:
                if all(options.is_one_literal(option) for option in item):
                    self.clauses.append(_clause_of([choices.options[o][0] for o in item]))
        items = [list(item) for item in dict.fromkeys([tuple(item) for item in items])]
        entries = [option for item in items for option in item]
        # Where an option serves one item only, the usual search does as well, and can learn.
        if len(items) <= _MOST_ITEMS and len(entries) >= 2 * len(set(entries)) > 0:
            self.cover = Cover(network, options, probes.clashes, items)


def _clause_of(literals: list[WordLiteral]) -> dict[int, int]:
    masks: dict[int, int] = {}
    for word, mask in literals:
        masks[word] = masks.get(word, 0) | mask
    return masks


def _is_exclusive(item: list[int], clashes: OptionSets) -> bool:
    """Whether the item's options mostly clash with each other, judged by a few pairs."""
    half = len(item) // 2
    pairs = [(option, item[at - half]) for at, option in enumerate(item)]
    return 4 * sum([clashes.has(a, b) or a == b for a, b in pairs]) >= 3 * len(pairs)


def _part_rivals(partition: Partition, clashes: OptionSets) -> None:
    """Make two options of a choice clash unless they take the same places."""
    for choice in partition.choices:
        forms: dict[tuple[int, ...], int] = {}
        form_of = vec[i64](
            [forms.setdefault(tuple(partition.taken[o]), len(forms)) for o in choice]
        )
        options = vec[i64](choice)
        for one in range(len(options)):
            for other in range(len(options)):
                if form_of[one] != form_of[other]:
                    clashes.add(options[one], options[other])
