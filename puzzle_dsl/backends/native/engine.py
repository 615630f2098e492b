"""A model's constraints, built once into a search that can be run again and again."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.encoding import Encoding
from puzzle_dsl.backends.native.network import Network
from puzzle_dsl.backends.native.peers import Peers
from puzzle_dsl.backends.native.posting.base import IMPLYING
from puzzle_dsl.backends.native.posting.graphs import twins_in
from puzzle_dsl.backends.native.posting.poster import Poster
from puzzle_dsl.backends.native.search import Search
from puzzle_dsl.backends.native.store import CHOICE
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.areas import with_areas_joined

IS_COMPILED: Final = not __file__.endswith(".py")


@final
class Engine:
    def __init__(
        self,
        domains: list[Domain],
        constraints: list[Constraint],
        declared_count: int,
        deadline: Deadline,
        strength: int = IMPLYING,
        conditional: list[list[Constraint]] | None = None,
        add_own: Callable[[Encoding], None] | None = None,
        own_scope: list[int] | None = None,
    ) -> None:
        """A group in `conditional` holds only while its word in `selectors` is 1.

        `add_own` may add words and propagators that stand for no constraint. `own_scope` has the
        variables that those read, so that inference does not drop them.
        """
        constraints = with_areas_joined(constraints)
        selected = [each for group in conditional or [] for each in group]
        twins = twins_in(constraints, selected, domains) if strength == IMPLYING else {}
        self.poster: Final = Poster(domains, deadline, strength, twins)
        read_elsewhere = {variable for each in selected for variable in each.scope}
        read_elsewhere.update(range(declared_count), own_scope or [], twins.values())
        self.poster.post_model(constraints, read_elsewhere)
        self.selectors: Final = [self.poster.post_conditional(group) for group in conditional or []]
        self.poster.post_implied()
        encoding = self.poster.encoding
        if add_own is not None:
            add_own(encoding)
        deadline.check()
        self.store: Final = encoding.store
        self.numbers: Final = encoding.numbers[: len(domains)]
        peers = Peers(encoding.peer_groups, encoding.page_groups, len(encoding.store.domain))
        self.network: Final = Network(encoding.store, encoding.clauses, encoding.propagators, peers)
        self.network.deadline = deadline
        deadline.check()
        self.search: Final = Search(self.network, self.poster, declared_count)
        self.is_consistent: Final = encoding.is_consistent and self.search.remember_start()

    def hide_all_but(self, declared_count: int) -> None:
        """Assignments that agree on the first variables are then one solution."""
        shown = [word for number in self.numbers[:declared_count] for word in number.words]
        self.search.shown_words = vec[i64](shown)
        self.search.has_hidden = True

    def start(self, givens: list[Given], seed: int, deadline: Deadline) -> None:
        """Begin a new search, in which the givens hold."""
        self.network.deadline = deadline
        self.search.reset(seed)
        if not (self.is_consistent and all(self._impose(g.variable, g.value) for g in givens)):
            self.search.is_exhausted = self.search.is_impossible = True

    def _impose(self, variable: int, value: i64) -> bool:
        return self.numbers[variable].fix(self.store, value, CHOICE)

    def next_solution(self) -> list[int] | None:
        if not self.search.advance():
            return None
        store = self.store
        values = [int(number.lower(store)) for number in self.numbers]
        for flag, definition in self.poster.left_out.items():
            values[flag] = 0 if definition.holds(values) else 1
        return values
