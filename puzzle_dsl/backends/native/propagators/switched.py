"""Another propagator, which works only while a switch is on."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.backends.native.propagator import Explanation, Propagator
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1
from puzzle_dsl.backends.native.store import Store


@final
class Switched(Propagator):
    def __init__(self, inner: Propagator, switch: i64) -> None:
        super().__init__([*inner.words, switch])
        self.inner: Final = inner
        self.switch: Final = switch
        self.is_costly = inner.is_costly

    def propagate(self, store: Store) -> bool:
        if store.domain[self.switch] != IS_1:
            return True
        self.inner.reason = self.reason
        return self.inner.propagate(store)

    def explain(self, store: Store, out: Explanation) -> None:
        out.cite(self.switch, IS_0)
        self.inner.explain(store, out)
