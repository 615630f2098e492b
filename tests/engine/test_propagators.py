"""Each propagator and each of its explanations, against brute force."""

import importlib
import itertools
import pkgutil
import random
from collections import Counter
from functools import cache
from typing import NamedTuple

import pytest
from area_models import AreaModel
from graph_models import GraphModel
from lattice_models import LoopBoard, ShadedBoard
from python_models import adds_up
from shortcuts import model_of, switched_off

import puzzle_dsl.engine
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import BY_PROPAGATOR, DECISION, IS_0, IS_1
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.posting.context import IMPLYING, RULE_BY_RULE
from puzzle_dsl.engine.posting.distincts import matchings
from puzzle_dsl.engine.propagators.knapsack import Knapsack
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Linear, Product, Reified, clause_of
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import BOOLEAN, domain_of, interval
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.circuit import Circuit
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.predicate import Satisfied
from puzzle_dsl.model.globals.sandwich import Sandwich
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import Visible
from puzzle_dsl.model.predicate import Predicate
from puzzle_dsl.model.row_list import row_list


class Case(NamedTuple):
    domains: list
    constraints: list
    known: list | None = None  # each solution's first values, unless they are left to brute force
    conditional: list | None = None
    add_propagators: object = None


def brute_force(domains, constraints):
    rows = map(list, itertools.product(*[domain.values() for domain in domains]))
    return [row for row in rows if all(constraint.holds(row) for constraint in constraints)]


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
    return domains, [Table(list(range(width)), row_list(width, rows))]


def in_python(rng):
    domains = mixed(rng, rng.randint(2, 4))
    predicate = Predicate(*adds_up(rng.randint(-3, 6)))
    return domains, [Satisfied(list(range(len(domains))), predicate)]


def pair(rng):
    return table_of_width(rng, 2)


def table(rng):
    return table_of_width(rng, rng.randint(3, 5))


def product(rng):
    domains = mixed(rng, 3)
    rng.shuffle(domains)
    return domains, [Product(0, rng.choice([0, 1, 1]), 2)]


def formula(rng):
    """The products' helpers are left out of the search."""
    domains = mixed(rng, 3) if rng.random() < 0.5 else small(rng, 4, -6, 9)
    names = "abcd"[: len(domains)]
    sample = {name: rng.choice(d.values()) for name, d in zip(names, domains, strict=True)}
    factors = [*names, *[f"({x} + {rng.randint(1, 3)} * {y})" for x in names for y in names]]
    products = [" * ".join(rng.choices(factors, k=rng.randint(2, 3))) for _ in range(2)]
    total = f"{products[0]} - {rng.randint(1, 6)} * {products[1]} + {' + '.join(names)}"
    truth = f"{total} {rng.choice(['==', '==', '<=', '!='])} {eval(total, sample)}"
    truth = rng.choice([truth, truth, f"({truth}) == (b > 0)"])
    # With wide declared domains it is too large for a table.
    lines = [f"var {x} in -70..130" for x in names] + [truth]
    lines += [f"{x} in {set(d.values()[:60])}" for x, d in zip(names, domains, strict=True)]
    rows = itertools.product(*[[v for v in d.values()[:60] if v >= -70] for d in domains])
    known = [list(row) for row in rows if eval(truth, dict(zip(names, row, strict=True)))]
    return stated("\n".join(lines), known) if known else formula(rng)


def tally(rng):
    size, total = rng.randint(4, 7), rng.choice([*small(rng, 1, -2, 6), interval(-9, 70)])
    weights = rng.choices([1, 1, -1], k=size + 1)
    return [*[BOOLEAN] * size, total], [
        Linear(weights, list(range(size + 1)), "==", rng.randint(0, 2))
    ]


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
        clause_of([(v, domain_of(rng.sample(d.values(), 1))) for v, d in enumerate(domains)])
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


def automaton(rng, fewest_states=2, most_states=5):
    size, states = rng.randint(3, 5), range(rng.randint(fewest_states, most_states))
    moves = [
        [(domain_of([value]), rng.choice(states)) for value in range(3) if rng.random() < 0.8]
        for _ in states
    ]
    dfa = Dfa(moves, [rng.random() < 0.5 for _ in states])
    return [interval(0, 2)] * size, [Automaton(list(range(size)), dfa)]


def long_automaton(rng):
    return automaton(rng, 63, 140)


def equality(rng):
    domains = [interval(0, 70)] * 2 if rng.random() < 0.03 else small(rng, 2, 0, 4)
    linear = Linear([1, -1], [0, 1], rng.choice(["==", "!="]), 0)
    return [*domains, BOOLEAN], [Reified(2, linear)]


def circuit(rng):
    size, first = rng.randint(4, 5), rng.choice([0, 1])
    return [interval(first, first + size - 1)] * size, [Circuit(list(range(size)), first)]


def sandwich(rng):
    size = rng.randint(4, 5)
    cells, crusts = list(range(size)), domain_of(rng.sample(range(1, size + 1), 2))
    return [interval(1, size)] * size, [Distinct(cells), Sandwich(cells, crusts, rng.randint(0, 7))]


def cage_across_a_house(rng):
    cells = [0, 1, *rng.choice([[4], [2, 4], [4, 5]])]
    total = sum(rng.sample(range(1, 6), len(cells)))
    domains = [interval(1, 4)] * 4 + [interval(1, 5)] * (max(cells) - 3)
    own = [Distinct(cells), Linear([1] * len(cells), cells, "==", total)]
    return domains, [Distinct([0, 1, 2, 3]), *own]


def switched(make):
    """The constraints hold only while a selector is on, as the clues do in `diagnose`."""

    def made(rng):
        domains, constraints = make(rng)
        return Case(domains, [], conditional=constraints)

    made.__name__ = f"switched_{make.__name__}"
    return made


def any_small_rule(rng):
    return rng.choice([long_sum, pair, table, visible, cage, ones, automaton, comparison])(rng)


def packing(rng):
    """The two sums are posted as well, since their relaxation alone lets more through."""
    domains = [interval(low, low + rng.randint(1, 2)) for low in rng.choices([-1, 0, 0], k=4)]
    costs, sizes = rng.choices(range(-7, 2), k=4), rng.choices(range(-1, 7), k=4)
    # Near what one assignment makes, so that both bounds bite.
    scope, values = [0, 1, 2, 3], [rng.choice(each.values()) for each in domains]
    most_cost = sum(costs[v] * values[v] for v in scope) - rng.randint(0, 2)
    capacity = sum(sizes[v] * values[v] for v in scope)

    def add_knapsack(encoding):
        knapsack = Knapsack(costs, sizes, encoding.numbers[:4], capacity)
        knapsack.most_cost = most_cost
        encoding.propagators.append(knapsack)

    sums = [(costs, most_cost), (sizes, capacity)]
    constraints = [
        Linear([w for w in weights if w], [v for v in scope if weights[v]], "<=", bound)
        for weights, bound in sums
    ]
    return Case(domains, constraints, add_propagators=add_knapsack)


def some_offset(rng):
    """The first variable is 4, or one of the next three is so far from it."""
    domains = [interval(1, 4)] + [interval(low, low + 2) for low in rng.choices([-1, 1, 2], k=3)]
    flags = [
        Reified(4 + at, Linear([1, -1], [1 + at, 0], "==", rng.randint(-2, 2))) for at in range(3)
    ]
    some = clause_of([(0, domain_of([4])), *[(flag.flag, domain_of([1])) for flag in flags]])
    known = brute_force(domains + [BOOLEAN] * 3, [*flags, some])
    return Case(domains + [BOOLEAN] * 3, [*flags, some], [row[:4] for row in known])


def stated(text, known):
    model = model_of(text)
    return Case(model.domains, model.constraints(), known)


def same_shapes(rng):
    pair = rng.choice(["r1c2, r2c2", "r1c1, r1c2", "r1c2, r1c3", "r2c1, r1c1"])
    rule = f"same_shapes([l for l in links if l == 1], [({pair})])"
    return stated(f"size 2 by {rng.randint(3, 4)}\nlinks of 0..1\n{rule}", None)


def shading(rule, holds):
    """On 3 by 4. `holds` is given each cell's area of equal neighbours, and the values."""
    text = "size 3 by 4\ngrid of 0..1\nlet area = areas([(a, b) for a, b in moves(0, 1) if a == b])"
    return stated(f"{text}\n{rule}", [row for row, areas in shadings() if holds(areas, row)])


@cache
def shadings():
    pairs = [(a, a + 1) for a in range(12) if a % 4 < 3] + [(a, a + 4) for a in range(8)]
    found = []
    for row in map(list, itertools.product((0, 1), repeat=12)):
        areas = [{cell} for cell in range(12)]
        for a, b in pairs:
            if row[a] == row[b]:
                joined = areas[a] | areas[b]
                for cell in joined:
                    areas[cell] = joined
        found.append((row, areas))
    return found


def cell_name(cell):
    return f"r{cell // 4 + 1}c{cell % 4 + 1}"


def sized_areas(rng):
    sizes = dict(zip(rng.sample(range(12), 2), (rng.randint(7, 9), rng.randint(2, 3)), strict=True))
    rule = "\n".join(f"len(area[{cell_name(cell)}]) == {size}" for cell, size in sizes.items())
    return shading(rule, lambda areas, _: all(len(areas[c]) == n for c, n in sizes.items()))


def seeded_areas(rng):
    seeds, most = rng.sample(range(12), rng.randint(3, 4)), rng.randint(4, 6)
    listed = f"[{', '.join(map(cell_name, seeds))}]"
    rule = f"for x in {listed}: len(area[x]) <= {most}\n"
    rule += f"for c in cells: count(is_among(x, {listed}) for x in area[c]) == 1"
    return shading(
        rule, lambda areas, _: all(len(a) <= most and len(a & set(seeds)) == 1 for a in areas)
    )


def unconnected(rng):
    cell = rng.randrange(12)
    rule = f"not connected(c for c in cells if c == 1)\nsum(cells) == 8\n{cell_name(cell)} == 1"
    return shading(rule, lambda areas, row: sum(row) == 8 and row[cell] and len(areas[cell]) < 8)


def graph_with(keyword):
    """A random model whose solutions are known from a reading in plain Python."""

    def made(rng):
        while True:
            drawn = GraphModel(rng.randrange(10**6))
            is_small = len(drawn.keys) <= 10 and "hidden" not in drawn.text
            if is_small and any(line.startswith(keyword) for line in drawn.text.splitlines()):
                model = model_of(drawn.text)
                return stated(drawn.text, list(map(model.values_of, drawn.solutions())))

    made.__name__ = f"graph_with_{keyword}"
    return made


def large(make):
    def made(rng):
        board = make(rng.randrange(10**6))
        model = model_of(board.text)
        with switched_off(board.switch):
            known = list(puzzle_dsl.loads(board.text).solutions())
        return Case(model.domains, model.constraints(), list(map(model.values_of, known)))

    made.__name__ = make.__name__
    return made


def areas_with(*measures):
    def made(rng):
        while True:
            drawn = AreaModel(rng.randrange(10**6), measures)
            if 0 < len(known := drawn.solutions()) < 1500:
                return stated(drawn.text, list(map(model_of(drawn.text).values_of, known)))

    made.__name__ = f"areas_with_{'_'.join(measures)}"
    return made


class Bench:
    """An engine on a few constraints, with every solution known as a bit in each word."""

    def __init__(self, case, with_matching, strength):
        groups = [case.conditional] if case.conditional else []
        known = brute_force(case.domains, case.constraints) if case.known is None else case.known
        declared = len(known[0]) if known else len(case.domains)
        self.engine = engine = Engine(
            case.domains, case.constraints, declared, NEVER, strength, groups, case.add_propagators
        )
        self.store, self.network = engine.store, engine.network
        self.solutions = []
        for values in known:
            may_be_on = bool(groups) and all(each.holds(values) for each in case.conditional)
            for selector in [IS_0, IS_1][: 1 + may_be_on]:
                engine.start([Given(v, x, 0, 0) for v, x in enumerate(values)], 0, NEVER)
                assert all(self.store.restrict(w, selector, DECISION) for w in engine.selectors)
                assert (engine.next_solution() or [])[:declared] == values
                self.solutions.append(list(self.store.domain))
        self.with_matching = with_matching
        self.explained = Counter()
        self.everyone = (1 << len(self.solutions)) - 1
        self.having = cache(self._having)

    def _having(self, word, mask):
        """A bit for each solution in which the word has one of these values."""
        return sum(1 << at for at, solution in enumerate(self.solutions) if solution[word] & mask)

    def dive(self, rng, is_exact):
        """Down to a solution or a failure, and twice more from a level on the way."""
        store = self.store
        self.engine.start([], 0, NEVER)
        if self.with_matching:
            self.network.extend(matchings(self.engine.posted, False))
        alive_at = [self.everyone]  # by level
        for _ in range(3):
            self.descend(rng, is_exact, alive_at)
            if store.level == 0:
                return
            store.backtrack(rng.randrange(store.level))
            del alive_at[store.level + 1 :]

    def descend(self, rng, is_exact, alive_at):
        store, alive = self.store, alive_at[-1]
        while self.network.propagate():
            if store.level == 0:
                store.settle_root()
            self.check_trail()
            for word, mask in enumerate(store.domain):
                assert not alive & ~self.having(word, mask), "it has lost a solution"
            open_words = [w for w, mask in enumerate(store.domain) if mask & (mask - 1)]
            for word in open_words if is_exact else []:
                values = [1 << at for at in range(62) if store.domain[word] >> at & 1]
                assert all(alive & self.having(word, value) for value in values)
            if not open_words:
                assert alive.bit_count() == 1, "it has let through what is no solution"
                return
            store.open_level()
            for word in rng.sample(open_words, min(len(open_words), rng.randint(1, 3))):
                if keep := store.domain[word] & rng.getrandbits(62):
                    store.restrict(word, keep, DECISION)
                    alive &= self.having(word, keep)
            alive_at.append(alive)
        assert not alive, "it has failed in spite of a solution"
        if store.level:
            self.check_trail()
            word = store.failed_word
            self.check_explanation(store.failed_reason, store.size, word, store.domain[word])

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
        kept = 0
        for literal in literals:
            kept |= self.having(*literal)
        assert kept == self.everyone, "it rules out a solution"
        is_propagator = reason & 3 == BY_PROPAGATOR
        name = type(self.network.propagators[reason >> 2]).__name__ if is_propagator else ""
        self.explained[name] += 1
        if name == "Conditional":
            self.explained[type(self.network.propagators[reason >> 2].inner).__name__] += 1


class Row(NamedTuple):
    make: object
    propagator: str  # none for a clause
    is_exact: bool = False  # it also removes every value that is in no solution
    strength: int = RULE_BY_RULE
    cases: int = 60
    dives: int = 4  # in each


TABLE = [
    Row(inequality, "AtMost"),
    Row(comparison, "Less", True),
    Row(disequality, "Unequal"),
    Row(reified, "Unequal"),
    Row(equality, "Same"),
    Row(pair, "Pair", True),
    Row(table, "TableFilter", True),
    Row(in_python, "Delegate"),
    Row(product, "Multiply"),
    Row(formula, "Formula", strength=IMPLYING),
    Row(tally, "FlagTally", strength=IMPLYING),
    Row(permutation, "HiddenSingle", cases=20),
    Row(permutation, "Matching", True, cases=20),
    Row(distinct, "Exclude"),
    Row(distinct, "Matching", True),
    Row(switched(permutation), "Conditional", cases=10),
    Row(switched(any_small_rule), "Conditional", strength=IMPLYING, cases=40),
    Row(switched(permutation), "DistinctValues", cases=10),
    Row(visible, "VisibleCount", True),
    Row(visible_in_permutation, "VisibleCount", cases=20),
    Row(clause, ""),
    Row(cage, "Cage"),
    Row(cage, "ValueSets", strength=IMPLYING),
    Row(cage_across_a_house, "Confined", strength=IMPLYING, cases=30),
    Row(sandwich, "Arrangements", strength=IMPLYING, cases=30),
    Row(long_sum, "GroupedSum", strength=IMPLYING),
    Row(some_offset, "OffsetAmong", strength=IMPLYING, cases=10),
    Row(packing, "Knapsack", cases=300),
    Row(ones, "CountTrue", True),
    Row(automaton, "Accepted", True),
    Row(long_automaton, "LongAccepted", True, cases=10),
    Row(circuit, "NoSubtour", cases=20),
    Row(same_shapes, "Congruence", cases=6),
    Row(areas_with("sum", "distinct"), "AreaSets", strength=IMPLYING, cases=16, dives=20),
    Row(large(ShadedBoard), "CutNodes", strength=IMPLYING, cases=20, dives=10),
    Row(large(LoopBoard), "OneCycle", strength=IMPLYING, cases=10, dives=10),
    # With IMPLYING these look only at what has changed, and may rest.
    *[
        Row(make, propagator, strength=strength, cases=cases, dives=20)
        for strength in (RULE_BY_RULE, IMPLYING)
        for make, propagator, cases in [
            (graph_with("connected"), "Connection", 8),
            (graph_with("acyclic"), "NoCycle", 8),
            (graph_with("loop"), "OneCycle", 8),
            (graph_with("is_among"), "AreaBounds", 8),
            (unconnected, "GraphNegation", 8),
            (sized_areas, "AreaGrowth", 8),
            (seeded_areas, "AreaReach", 12),
            (areas_with("sum", "len"), "AreaSums", 8),
            (areas_with("max", "min"), "AreaMax", 8),
            (areas_with("distinct"), "AreaDistinct", 8),
        ]
    ],
]
FEWEST_EXPLANATIONS = 10


SLOW = ("AreaDistinct", "AreaMax", "AreaSets", "AreaSums")


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.long] if row.propagator in SLOW else [])
        for row in TABLE
    ],
    ids=lambda row: f"{row.propagator}-{row.make.__name__}",
)
def test_it_loses_no_solution_and_explains_truly(row):
    rng, explained = random.Random(1), Counter()
    for _ in range(row.cases):
        bench = Bench(Case(*row.make(rng)), row.propagator == "Matching", row.strength)
        if bench.engine.is_consistent:
            for _ in range(row.dives):
                bench.dive(rng, row.is_exact)
        else:
            assert not bench.solutions
        explained += bench.explained
    assert explained[row.propagator] >= FEWEST_EXPLANATIONS, "the row does not exercise it"


def test_the_table_has_every_propagator():
    """A class that others are derived from is run as those."""
    for module in pkgutil.walk_packages(puzzle_dsl.engine.__path__, "puzzle_dsl.engine."):
        importlib.import_module(module.name)
    classes = [Propagator]
    for each in classes:
        classes += each.__subclasses__()
    bases = {"Propagator", "GuardedSum", "CyclePropagator"}
    assert {each.__name__ for each in classes} - bases == {row.propagator for row in TABLE} - {""}
