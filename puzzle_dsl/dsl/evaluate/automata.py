"""Automata for patterns: from a table of states, a regular expression, or a list of parts."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.texts import value_called
from puzzle_dsl.dsl.evaluate.values import Budget, Group, Many, constant
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import FALSE, TRUE, Domain, domain_of, interval, only, union_of
from puzzle_dsl.model.fault import Fault, quoted

_BASE: Final = 36
_DIGITS: Final = "0123456789abcdefghijklmnopqrstuvwxyz"
_ATOM: Final = pattern(r"\[(\^?)((?:[0-9a-zA-Z](?:-[0-9a-zA-Z])?)+)\]|[0-9a-zA-Z.]")
_RANGE: Final = pattern(r"(\w)(?:-(\w))?")
_QUANTIFIER: Final = pattern(r"[*+?]|\{([0-9]{1,4})(,([0-9]{1,4})?)?\}")
_SIGNS: Final = {"*": (0, -1), "+": (1, -1), "?": (0, 1)}


@final
class Nfa:
    """A nondeterministic automaton, which starts in state 0."""

    def __init__(self, budget: Budget) -> None:
        self.budget: Final = budget
        self.moves: Final[list[list[tuple[int, int]]]] = []  # by state: a value, and where it leads
        self.skips: Final[list[list[int]]] = []  # by state: where it may go without a value
        self.accepting: Final[set[int]] = set()

    def new_state(self) -> int:
        self.budget.spend(_BASE)
        self.moves.append([])
        self.skips.append([])
        return len(self.moves) - 1

    def _closure(self, states: list[int]) -> frozenset[int]:
        found = set(states)
        for state in states:
            for other in self.skips[state]:
                if other not in found:
                    found.add(other)
                    states.append(other)
        self.budget.spend(len(states))
        return frozenset(found)

    def determinised(self) -> Dfa:
        """The deterministic automaton for the same lines, by the subset construction."""
        subsets = [self._closure([0])]
        numbers = {subsets[0]: 0}
        moves: list[list[tuple[Domain, int]]] = []
        for subset in subsets:
            targets: dict[int, list[int]] = {}
            for state in subset:
                for value, target in self.moves[state]:
                    targets.setdefault(value, []).append(target)
            values_to: dict[int, list[int]] = {}
            for value in sorted(targets):
                following = self._closure(targets[value])
                if numbers.setdefault(following, len(subsets)) == len(subsets):
                    subsets.append(following)
                values_to.setdefault(numbers[following], []).append(value)
            _check_state_count(len(subsets))
            moves.append([(domain_of(values), number) for number, values in values_to.items()])
        return Dfa(moves, [not self.accepting.isdisjoint(subset) for subset in subsets])


def automaton(arguments: list[object], budget: Budget) -> object:
    values = [constant(value, "a value") for value in budget.items(arguments[0])]
    rows, nfa = budget.items(arguments[1]), Nfa(budget)

    def states_in(given: object) -> list[int]:
        states = [constant(each, "a state") for each in budget.flattened([given])]
        if not all(0 <= state <= len(rows) for state in states):
            raise Fault(f"a state is from 1 to {len(rows)}, or 0 for none")
        return [state - 1 for state in states if state]

    for row in rows:
        entries, state = budget.items(row), nfa.new_state()
        if len(entries) != len(values):
            has = f"{plural(len(entries), 'item')} for {plural(len(values), 'value')}"
            raise Fault(f"the row of state {state + 1} has {has}")
        for at, entry in enumerate(entries):
            nfa.moves[state].extend([(values[at], target) for target in states_in(entry)])
    if not rows:
        raise Fault("an automaton has at least one state")
    nfa.accepting.update(states_in(arguments[2]))
    return nfa.determinised()


def dfa_of_regex(text: str, alphabet: Alphabet, budget: Budget) -> Dfa:
    """The automaton of a regular expression. A letter is a name, or else a digit in base 36."""
    key = text, alphabet
    if key not in budget.regexes:
        reader = _Regex(text.replace(" ", ""), alphabet, Nfa(budget))
        reader.nfa.accepting.add(reader.choice(reader.nfa.new_state(), 0))
        if reader.at < len(reader.text):
            raise reader.fault()
        budget.regexes[key] = reader.nfa.determinised()
    return budget.regexes[key]


@final
class _Regex:
    """Thompson's construction. Each method starts at a state, and returns the one it ends in."""

    def __init__(self, text: str, alphabet: Alphabet, nfa: Nfa) -> None:
        self.text: Final = text
        self.alphabet: Final = alphabet
        self.has_letters: Final = any(len(name) == 1 for name in alphabet.names.values())
        self.nfa: Final = nfa
        self.at = 0

    def fault(self) -> Fault:
        rest = self.text[self.at :]
        if not rest:
            return Fault("this pattern ends too soon")
        return Fault(f"this pattern cannot be read from {quoted(rest)} on")

    def _takes(self, sign: str) -> bool:
        is_there = self.text.startswith(sign, self.at)
        self.at += int(is_there)
        return is_there

    def choice(self, start: int, depth: int) -> int:
        if depth > limits.NESTING:
            raise Fault(f"this pattern is nested more than {limits.NESTING} deep")
        end = self.nfa.new_state()
        while True:
            state = start
            while self.text[self.at : self.at + 1] not in ("", "|", ")"):
                state = self._repeated(state, depth)
            self.nfa.skips[state].append(end)
            if not self._takes("|"):
                return end

    def _repeated(self, start: int, depth: int) -> int:
        """Read an atom with its quantifiers, and then read the atom again for each copy."""
        first = self.at
        self._atom(self.nfa.new_state(), depth)
        counts: list[tuple[int, int]] = []  # the least and the most, or -1
        while found := _QUANTIFIER.match(self.text, self.at):
            if found[0] in _SIGNS:
                counts.append(_SIGNS[found[0]])
            elif found[2]:
                counts.append((int(found[1]), int(found[3] or -1)))
            else:
                counts.append((int(found[1]), int(found[1])))
            if 0 <= counts[-1][1] < counts[-1][0] or len(counts) > limits.NESTING:
                raise self.fault()
            self.at = found.end()
        after = self.at
        end = self._copies(start, first, counts, depth)
        self.at = after
        return end

    def _copies(self, state: int, first: int, counts: list[tuple[int, int]], depth: int) -> int:
        if not counts:
            self.at = first
            return self._atom(state, depth)
        (least, most), skips, end = counts[-1], self.nfa.skips, self.nfa.new_state()
        for copy in range(max(least, most)):
            if copy >= least:
                skips[state].append(end)
            state = self._copies(state, first, counts[:-1], depth)
        if most < 0:
            loop = self.nfa.new_state()
            skips[state].append(loop)
            skips[self._copies(loop, first, counts[:-1], depth)].append(loop)
            state = loop
        skips[state].append(end)
        return end

    def _atom(self, start: int, depth: int) -> int:
        if self._takes("("):
            end = self.choice(start, depth + 1)
            if not self._takes(")"):
                raise self.fault()
            return end
        found = _ATOM.match(self.text, self.at)
        if found is None:
            raise self.fault()
        self.at, end = found.end(), self.nfa.new_state()
        listed: set[int | None] = set()
        for low, high in _RANGE.findall(found[2] or found[0]):
            signs = _DIGITS[int(low, _BASE) : int(high or low, _BASE) + 1]
            signs = signs.upper() if (high or low).isupper() else signs
            listed.update([self._value_of(sign) for sign in signs])
        is_negated = found[0] == "." or bool(found[1])
        every = range(max(_BASE, len(self.alphabet.names)))
        self.nfa.moves[start].extend([(x, end) for x in every if (x in listed) != is_negated])
        return end

    def _value_of(self, sign: str) -> int | None:
        is_name = self.has_letters and sign.isalpha()
        return value_called(sign, self.alphabet) if is_name else int(sign, _BASE)


def values_of_part(part: object) -> Domain:
    if isinstance(part, Domain):
        return part
    value = constant(part, "a part of a pattern")
    return (FALSE, TRUE)[value] if 0 <= value <= 1 else only(value)  # a nonogram has thousands


def _check_state_count(count: int) -> None:
    if count > limits.PATTERN_STATES:
        raise Fault(f"this pattern needs more than the limit of {limits.PATTERN_STATES:,} states")


def _parts_in(items: list[object], budget: Budget) -> list[tuple[Domain, bool]]:
    """Each part's values, and whether it stands for any number of items."""
    parts: list[tuple[Domain, bool]] = []
    for item in items:
        if isinstance(item, Group):
            parts += _parts_in(budget.items(item), budget)
        elif isinstance(item, Many):
            parts.append((item.values, True))
        else:
            parts.append((values_of_part(item), False))
    return parts


def _stretches(parts: list[tuple[Domain, bool]]) -> list[Domain]:
    """The number line, cut so that no part tells two values of one stretch apart."""
    spans = [span for values, _ in parts for span in values.spans]
    cuts = sorted({low for low, _ in spans} | {high + 1 for _, high in spans})
    return [interval(cuts[at], cuts[at + 1] - 1) for at in range(len(cuts) - 1)]


def _with_skips(state: int, repeating: int) -> int:
    """The state with the part after each `many` added, as a `many` may be left out."""
    while skipped := (state & repeating) << 1 & ~state:
        state |= skipped
    return state


def dfa_for(given: list[object], budget: Budget) -> Dfa:
    """The automaton of a pattern. Meanwhile, a state has a bit for each part that can come next."""
    parts = _parts_in(given, budget)
    stretches = _stretches(parts)
    budget.spend(len(parts) * (len(stretches) + len(parts) // 64) // 4)
    repeating = 0
    takers = [0] * len(stretches)
    for index, (values, repeats) in enumerate(parts):
        repeating |= int(repeats) << index
        for at, stretch in enumerate(stretches):
            takers[at] |= int(values.contains(stretch.low)) << index
    states = [_with_skips(1, repeating)]
    numbers = {states[0]: 0}
    moves: list[list[tuple[Domain, int]]] = []
    while len(moves) < len(states):
        budget.spend(len(stretches) * (1 + len(parts) // 64))
        values_to: dict[int, Domain] = {}
        for at, stretch in enumerate(stretches):
            if taking := states[len(moves)] & takers[at]:
                following = _with_skips(taking & repeating | (taking & ~repeating) << 1, repeating)
                number = numbers.setdefault(following, len(states))
                if number == len(states):
                    states.append(following)
                earlier = values_to.get(number)
                values_to[number] = (
                    stretch if earlier is None else union_of([*earlier.spans, *stretch.spans])
                )
        _check_state_count(len(states))
        moves.append([(values, number) for number, values in values_to.items()])
    return Dfa(moves, [state >> len(parts) == 1 for state in states])
