"""Another propagator, which works only while a selector literal is true."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store


@final
class Conditional(Propagator):
    def __init__(self, inner: Propagator, selector: i64) -> None:
        super().__init__([*inner.words, selector])
        self.inner: Final = inner
        self.selector: Final = selector
        self.is_costly = inner.is_costly
        inner.depend_on(selector)

    def propagate(self, store: Store) -> bool:
        if store.domain[self.selector] != IS_1:
            return True
        self.inner.reason = self.reason
        return self.inner.propagate(store)

    def explain(self, store: Store, out: Reason) -> None:
        out.cite(self.selector, IS_0)
        self.inner.explain(store, out)
