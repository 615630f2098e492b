"""What arithmetic may ask of an integer variable, however it is stored."""

from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import Store


@mypyc_attr(acyclic=True)
class Number:
    """An integer variable. Its bounds come from `Store.seen`, so explanations can use them."""

    def __init__(self, words: list[int]) -> None:
        self._words = words

    @property
    def words(self) -> list[int]:
        return self._words

    def lower(self, store: Store) -> i64:
        raise NotImplementedError

    def upper(self, store: Store) -> i64:
        raise NotImplementedError

    def size(self, store: Store) -> i64:
        """How many values are left, or an estimate above 1 if there are several."""
        raise NotImplementedError

    def listed(self, store: Store) -> list[int]:
        """The values left, ascending; none if they are not kept one by one."""
        return []

    def has(self, store: Store, value: i64) -> bool:
        return value in self.listed(store)

    def literals_for(self, value: i64) -> list[tuple[int, int]]:
        """Literals that together say that the number has this value, which is in its domain."""
        raise NotImplementedError

    def at_least(self, store: Store, value: i64, reason: i64) -> bool:
        raise NotImplementedError

    def at_most(self, store: Store, value: i64, reason: i64) -> bool:
        raise NotImplementedError

    def fix(self, store: Store, value: i64, reason: i64) -> bool:
        return self.at_least(store, value, reason) and self.at_most(store, value, reason)

    def exclude(self, store: Store, value: i64, reason: i64) -> bool:
        raise NotImplementedError

    def cite_at_least(self, store: Store, value: i64, out: Reason) -> None:
        """Cite the removals by which the number is at least this value."""
        raise NotImplementedError

    def cite_at_most(self, store: Store, value: i64, out: Reason) -> None:
        raise NotImplementedError

    def cite_bounds(self, store: Store, out: Reason) -> None:
        self.cite_at_least(store, self.lower(store), out)
        self.cite_at_most(store, self.upper(store), out)
