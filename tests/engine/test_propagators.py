"""Each propagator and each of its explanations, against brute force."""

import itertools
import random

import pytest

from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import BY_PROPAGATOR, DECISION
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.posting.context import IMPLYING, RULE_BY_RULE
from puzzle_dsl.engine.posting.distincts import matchings
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Clause, Linear, Product, Reified
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import BOOLEAN, domain_of, interval
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import Visible


def small(rng, count, low=-3, high=4):
    return [domain_of(rng.sample(range(low, high + 1), rng.randint(2, 4))) for _ in range(count)]


def with_a_wide_one(rng, count):
    wide = rng.choice([interval(-30, 40), interval(-9, 130)])
    if count == 2 and rng.random() < 0.15:
        wide = interval(-1900, 1900)
    return [wide, *small(rng, count - 1)]


def mixed(rng, count):
    return with_a_wide_one(rng, min(count, 3)) if rng.random() < 0.3 else small(rng, count)


def linear_over(rng, domains, relation):
    weights = [rng.choice([-30, -3, -2, -1, 1, 1, 2, 5]) for _ in domains]
    return Linear(weights, list(range(len(domains))), relation, rng.randint(-6, 6))


def inequality(rng):
    domains = mixed(rng, rng.randint(2, 4))
    return domains, [linear_over(rng, domains, rng.choice(["<=", "=="]))]


def long_sum(rng):
    domains = [interval(0, rng.randint(2, 4)) for _ in range(4)]
    return domains, [Linear([rng.choice([-2, -1, 1, 3]) for _ in domains], [0, 1, 2, 3], "<=", 2)]


def comparison(rng):
    domains = [interval(low, low + rng.randint(1, 4)) for low in rng.choices([-4, 0, 1, 3], k=2)]
    return domains, [Linear(rng.choice([[1, -1], [-1, 1]]), [0, 1], "<=", rng.randint(-3, 2))]


def disequality(rng):
    domains = mixed(rng, rng.randint(2, 3))
    return domains, [linear_over(rng, domains, "!=")]


def reified(rng):
    domains = mixed(rng, rng.randint(2, 3))
    linear = linear_over(rng, domains, rng.choice(["<=", "==", "!="]))
    return [*domains, BOOLEAN], [Reified(len(domains), linear)]


def table_of_width(rng, width):
    domains = small(rng, width)
    rows = [row for row in itertools.product(*[d.values() for d in domains]) if rng.random() < 0.5]
    return domains, [Table(list(range(width)), frozenset(rows))]


def pair(rng):
    return table_of_width(rng, 2)


def table(rng):
    return table_of_width(rng, rng.randint(3, 5))


def product(rng):
    domains = mixed(rng, 3)
    rng.shuffle(domains)
    return domains, [Product(0, rng.choice([0, 1, 1]), 2)]


def permutation(rng):
    size = rng.randint(3, 5)
    return [interval(1, size)] * size, [Distinct(list(range(size)))]


def distinct(rng):
    domains = mixed(rng, rng.randint(3, 5))
    offsets = [rng.choice([0, 0, 1, -2]) for _ in domains]
    return domains, [Distinct(list(range(len(domains))), offsets)]


def visible(rng):
    size = rng.randint(2, 4)
    return [*small(rng, size, 0, 5), interval(0, size)], [Visible(list(range(size)), size)]


def visible_in_permutation(rng):
    domains, constraints = permutation(rng)
    size = len(domains)
    return [*domains, interval(0, size)], [*constraints, Visible(list(range(size)), size)]


def clause(rng):
    domains = mixed(rng, 3)
    return domains, [
        Clause([(v, domain_of(rng.sample(d.values(), 1))) for v, d in enumerate(domains)])
    ]


def cage(rng):
    size = rng.randint(3, 4)
    cells, total = list(range(size)), sum(rng.sample(range(1, 8), size))
    return [interval(1, 7)] * size, [Distinct(cells), Linear([1] * size, cells, "==", total)]


def ones(rng):
    size, sign = rng.randint(4, 7), rng.choice([1, -1])
    bound = sign * rng.randint(1, size - 1)
    linear = Linear([sign] * size, list(range(size)), rng.choice(["<=", "=="]), bound)
    return [BOOLEAN] * size, [linear]


def automaton(rng):
    size, states = rng.randint(3, 5), range(rng.randint(2, 5))
    moves = [
        [(domain_of([value]), rng.choice(states)) for value in range(3) if rng.random() < 0.8]
        for _ in states
    ]
    dfa = Dfa(moves, [rng.random() < 0.5 for _ in states])
    return [interval(0, 2)] * size, [Automaton(list(range(size)), dfa)]


class Bench:
    """An engine on a few constraints, with every solution known as a bit in each word."""

    def __init__(self, domains, constraints, with_matching, strength):
        self.engine = Engine(domains, constraints, len(domains), NEVER, strength)
        self.store, self.network = self.engine.store, self.engine.network
        self.solutions = []
        self.explained = set()
        for values in itertools.product(*[domain.values() for domain in domains]):
            if all(constraint.holds(list(values)) for constraint in constraints):
                self.engine.start([Given(v, x, 0, 0) for v, x in enumerate(values)], 0, NEVER)
                assert self.engine.next_solution() == list(values)
                self.solutions.append(list(self.store.domain))
        self.constraints = constraints
        self.with_matching = with_matching

    def dive(self, rng, is_exact):
        store = self.store
        self.engine.start([], 0, NEVER)
        if self.with_matching:
            self.network.extend(matchings(self.engine.posted, False))
        alive = self.solutions
        while self.network.propagate():
            if store.level == 0:
                store.settle_root()
            self.check_trail()
            assert all(self.is_possible(solution) for solution in alive)
            open_words = [w for w, mask in enumerate(store.domain) if mask & (mask - 1)]
            if is_exact:
                for word in open_words:
                    assert store.domain[word] == sum({solution[word] for solution in alive})
            if not open_words:
                assert len(alive) == 1
                return
            store.open_level()
            for word in rng.sample(open_words, min(len(open_words), rng.randint(1, 3))):
                keep = rng.getrandbits(62)
                if store.domain[word] & keep:
                    store.restrict(word, keep, DECISION)
                    alive = [solution for solution in alive if solution[word] & keep]
        assert not alive
        if store.level:
            self.check_trail()
            word = store.failed_word
            self.check_explanation(store.failed_reason, store.size, word, store.domain[word])

    def is_possible(self, solution):
        return all(bit & mask for bit, mask in zip(solution, self.store.domain, strict=True))

    def check_trail(self):
        store = self.store
        for position in range(store.size):
            if store.reason[position] != DECISION:
                lost = store.lost_at(position)
                for part in {lost, lost & -lost}:
                    self.check_explanation(
                        store.reason[position], position, store.changed[position], part
                    )

    def check_explanation(self, reason, position, word, lost):
        store, out = self.store, Reason()
        self.network.explain(reason, position, word, lost, out)
        literals = [(out.words[i], out.masks[i]) for i in range(out.size)]
        store.rewind(position, word, lost)
        assert not any(store.seen(w) & mask for w, mask in literals), "it cites a value still there"
        store.is_rewound = False
        for solution in self.solutions:
            assert any(solution[w] & mask for w, mask in literals), "it rules out a solution"
        is_propagator = reason & 3 == BY_PROPAGATOR
        self.explained.add(
            type(self.network.propagators[reason >> 2]).__name__ if is_propagator else ""
        )


@pytest.mark.parametrize(
    ("make", "propagator", "is_exact"),
    [
        (inequality, "AtMost", False),
        (comparison, "Less", True),
        (disequality, "Unequal", False),
        (reified, "Unequal", False),
        (pair, "Pair", True),
        (table, "TableFilter", True),
        (product, "Multiply", False),
        (permutation, "HiddenSingle", False),
        (permutation, "Matching", True),
        (distinct, "Exclude", False),
        (distinct, "Matching", True),
        (visible, "VisibleCount", True),
        (visible_in_permutation, "VisibleCount", False),
        (clause, "", False),
        (cage, "Cage", False),
        (cage, "ValueSets", False),
        (long_sum, "GroupedSum", False),
        (ones, "CountTrue", True),
        (automaton, "Accepted", True),
    ],
)
def test_it_loses_no_solution_and_explains_truly(make, propagator, is_exact):
    """`is_exact`: it also removes every value that is in no solution."""
    rng = random.Random(1)
    strength = IMPLYING if propagator in ("ValueSets", "GroupedSum") else RULE_BY_RULE
    explained = set()
    for _ in range(60):
        bench = Bench(*make(rng), propagator == "Matching", strength)
        if bench.engine.is_consistent:
            for _ in range(8):
                bench.dive(rng, is_exact)
        else:
            assert not bench.solutions
        explained |= bench.explained
    assert propagator in explained
