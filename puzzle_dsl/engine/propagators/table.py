"""A table of any width, with rows in bit sets (after Demeulenaere et al., Compact-Table)."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import (
    ALL_BITS,
    WORD_BITS,
    are_distinct,
    as_vec,
    bit,
    filled,
    lowest_index,
)
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class Rows:
    """For each column and bit, the set of rows that have it, in `length` machine words."""

    def __init__(self, width: i64, rows: vec[i64]) -> None:
        self.listed: Final = rows  # the index of each bit, row after row
        self.length: Final[i64] = len(rows) // width // WORD_BITS + 1
        self.having: Final = filled(width * WORD_BITS * self.length, 0)
        for index in range(len(rows) // width):
            for column in range(width):
                start = (column * WORD_BITS + rows[index * width + column]) * self.length
                self.having[start + index // WORD_BITS] |= bit(index % WORD_BITS)
        # Scratch: set i holds the rows that the columns from i on allow; then one more.
        self.sets: Final = filled((width + 2) * self.length, ALL_BITS)

    def narrow(self, source: i64, target: i64, column: i64, values: i64) -> None:
        """Make set `target` the rows of set `source` that have one of the values in the column."""
        length, having, sets = self.length, self.having, self.sets
        for part in range(length):
            rows: i64 = 0
            rest = values if sets[source * length + part] else i64(0)
            while rest:
                rows |= having[(column * WORD_BITS + lowest_index(rest)) * length + part]
                rest &= rest - 1
            sets[target * length + part] = sets[source * length + part] & rows

    def met(self, first: i64, second: i64, column: i64, values: i64) -> i64:
        """The values that the column has in some row of both sets."""
        length, having, sets = self.length, self.having, self.sets
        met: i64 = 0
        while values:
            start = (column * WORD_BITS + lowest_index(values)) * length
            for part in range(length):
                in_both = sets[first * length + part] & sets[second * length + part]
                if having[start + part] & in_both:
                    met |= values & -values
                    break
            values &= values - 1
        return met


@final
class TableFilter(Propagator):
    def __init__(self, words: list[int], rows: Rows) -> None:
        super().__init__(words)
        self.columns: Final = as_vec(words)
        self.rows: Final = rows
        self.is_costly = rows.length > 4
        self.is_idempotent = are_distinct(words)

    def _find_live_rows(self, store: Store) -> None:
        column = len(self.columns) - 1
        while column >= 0:
            self.rows.narrow(column + 1, column, column, store.seen(self.columns[column]))
            column -= 1

    def propagate(self, store: Store) -> bool:
        self._find_live_rows(store)
        for column in range(len(self.columns)):
            word = self.columns[column]
            supported = self.rows.met(0, 0, column, store.domain[word])
            if not store.restrict(word, supported, self.reason):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Column by column, give back every removed value that still leaves no row."""
        self._find_live_rows(store)
        width = len(self.columns)
        earlier = width  # the set of the rows that the columns so far allow: at first, all
        for column in range(width):
            word = self.columns[column]
            root = store.root[word]
            needed = self.rows.met(earlier, column + 1, column, root & ~store.seen(word))
            out.cite(word, needed)
            self.rows.narrow(earlier, width + 1, column, root & ~needed)
            earlier = width + 1
