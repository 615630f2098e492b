"""A model's constraints, built once into a search that can be run again and again."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.peers import Peers
from puzzle_dsl.engine.core.store import DECISION, TRUE_WORD
from puzzle_dsl.engine.posting.constraints import post_model
from puzzle_dsl.engine.posting.context import IMPLYING
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.search.search import Search
from puzzle_dsl.engine.search.settings import USUAL_SETTINGS, Settings
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint, defined_value
from puzzle_dsl.model.domain import Domain

IS_COMPILED: Final = not __file__.endswith(".py")


@final
class Engine:
    """The words, propagators and search for some constraints. `start` begins each new search."""

    def __init__(
        self,
        domains: list[Domain],
        constraints: list[Constraint],
        declared_count: int,
        deadline: Deadline,
        strength: int = IMPLYING,
        conditional: list[list[Constraint]] | None = None,
        add_propagators: Callable[[Encoding], None] | None = None,
        also_read: list[int] | None = None,
    ) -> None:
        """Post the constraints. The first `declared_count` variables are the user's own.

        `strength` is how much a propagator may know of the other constraints.
        Each group in `conditional` holds only while its word in `selectors` is 1.
        `add_propagators` adds those that stand for no constraint, such as an objective's bound.
        `also_read` has the helper variables that the caller reads, so that none is optimised away.
        """
        kept = {*range(declared_count), *(also_read or [])}
        # What posting has made: the encoding, and the constraints that it inferred or left out.
        self.posted: Final = post_model(
            domains, constraints, conditional or [], kept, strength, deadline
        )
        self.selectors: Final = self.posted.selectors
        encoding = self.posted.encoding
        encoding.declared_count = declared_count
        if add_propagators is not None:
            add_propagators(encoding)
        deadline.check()

        self.store: Final = encoding.store
        self.numbers: Final = encoding.numbers[: len(domains)]  # by variable
        peers = Peers(encoding.peer_groups, encoding.page_groups, len(encoding.store.domain))
        self.network: Final = Network(encoding.store, encoding.clauses, encoding.propagators, peers)
        self.network.deadline = deadline
        deadline.check()
        self.search: Final = Search(self.network, self.posted, declared_count)
        self.is_consistent: Final = encoding.is_consistent and self.search.remember_start()

    def hide_all_but(self, declared_count: int) -> None:
        """Count assignments that agree on the first variables as one solution."""
        shown = [word for number in self.numbers[:declared_count] for word in number.words]
        self.search.shown_words = append(vec[i64](shown), TRUE_WORD)  # never empty

    def start(
        self, givens: list[Given], seed: int, deadline: Deadline, settings: Settings | None = None
    ) -> None:
        """Begin a new search, in which the givens hold."""
        self.network.deadline = deadline
        self.search.reset(seed, settings or USUAL_SETTINGS)
        if not (self.is_consistent and all(self._impose(g.variable, g.value) for g in givens)):
            self.search.is_exhausted = self.search.is_impossible = True

    def _impose(self, variable: int, value: i64) -> bool:
        return self.numbers[variable].fix(self.store, value, DECISION)

    def next_solution(self) -> list[int] | None:
        return self.values() if self.search.advance() else None

    def values(self) -> list[int]:
        """The value of every variable, once all are fixed."""
        store = self.store
        values = [int(number.lower(store)) for number in self.numbers]
        for variable, definition in self.posted.left_out.items():
            values[variable] = defined_value(definition, values)
        return values
