"""A model's constraints, built once into a search that can be run again and again."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.peers import Peers
from puzzle_dsl.engine.core.store import DECISION, TRUE_WORD
from puzzle_dsl.engine.inference.formulas import Formulas
from puzzle_dsl.engine.posting.constraints import post_conditional, post_model
from puzzle_dsl.engine.posting.context import IMPLYING, Context
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.posting.formulas import post_formulas
from puzzle_dsl.engine.posting.graphs import aliases_in
from puzzle_dsl.engine.posting.implied import post_implied
from puzzle_dsl.engine.search.search import Search
from puzzle_dsl.engine.search.settings import USUAL_SETTINGS, Settings
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint, defined_value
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
        may_alias = strength == IMPLYING and is_on("aliases")
        aliases = aliases_in(constraints, selected, domains) if may_alias else {}
        read_elsewhere = {variable for each in selected for variable in each.scope}
        read_elsewhere.update(range(declared_count), own_scope or [], aliases.values())
        may_write_out = strength == IMPLYING and is_on("formulas")
        formulas = Formulas(constraints, domains, read_elsewhere, may_write_out)
        read_elsewhere.update([variable for each in formulas.read() for variable in each.scope])
        self.posted: Final = Context(formulas.domains_left(), deadline, strength, aliases)
        post_formulas(self.posted, formulas)
        post_model(self.posted, formulas.others, read_elsewhere)
        self.selectors: Final = [post_conditional(self.posted, each) for each in conditional or []]
        post_implied(self.posted)
        encoding = self.posted.encoding
        encoding.declared_count = declared_count
        if add_own is not None:
            add_own(encoding)
        deadline.check()
        self.store: Final = encoding.store
        self.numbers: Final = encoding.numbers[: len(domains)]
        peers = Peers(encoding.peer_groups, encoding.page_groups, len(encoding.store.domain))
        self.network: Final = Network(encoding.store, encoding.clauses, encoding.propagators, peers)
        self.network.deadline = deadline
        deadline.check()
        self.search: Final = Search(self.network, self.posted, declared_count)
        self.is_consistent: Final = encoding.is_consistent and self.search.remember_start()

    def hide_all_but(self, declared_count: int) -> None:
        """Assignments that agree on the first variables are then one solution."""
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
        """Of every variable, when all are fixed."""
        store = self.store
        values = [int(number.lower(store)) for number in self.numbers]
        for variable, definition in self.posted.left_out.items():
            values[variable] = defined_value(definition, values)
        return values
