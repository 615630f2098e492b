"""Cells cut up at random into pieces of given sizes and shapes."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from random import Random

from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.model.geometry import Position, beside

Piece = list[Position]
MayJoin = Callable[[Piece, Position], bool]
_GROWTHS_COMPARED = 6
_REPAIRS_A_CELL = 6


class Cutter:
    """Cuts pieces. It lists a path from end to end, and a symmetric piece half by half."""

    def __init__(
        self, sizes: list[int], shape: str, rng: Random, may_join: MayJoin = lambda *_: True
    ) -> None:
        self.sizes, self.rng, self.may_join = sizes, rng, may_join
        growers = {"rectangle": self._rectangle, "path": self._path, "symmetric": self._symmetric}
        self.grown = growers.get(shape, self._any)

    def cut_up(self, cells: set[Position]) -> list[Piece]:
        """The cells in pieces. One has another size only where no way round that is found."""
        pieces = self._greedily(cells)
        left_over = len(cells) % 2 if all(size % 2 == 0 for size in self.sizes) else 0
        for _ in range(_REPAIRS_A_CELL * len(cells)):
            misfits = self._misfits(pieces)
            if sum(map(len, misfits)) <= left_over:
                break
            cell = self.rng.choice(self.rng.choice(misfits))
            freed = _at(pieces, [cell, *self.rng.sample(beside(cell), 3)])
            new = self._greedily({each for piece in freed for each in piece})
            if len(self._misfits(new)) <= len(self._misfits(freed)):
                pieces = [piece for piece in pieces if piece not in freed] + new
        return pieces

    def recut(self, pieces: list[Piece], cell: Position) -> list[Piece]:
        """The pieces with the cell's, and one or two beside it, cut anew in the same places."""
        own = [each for piece in _at(pieces, [cell]) for each in piece] or [cell]
        near = [self.rng.choice(beside(each)) for each in (cell, self.rng.choice(own))]
        freed = _at(pieces, [cell, *near])
        new = self.cut_up({each for piece in freed for each in piece})
        if len(self._misfits(new)) > len(self._misfits(freed)):
            return pieces
        self.rng.shuffle(new)
        kept = []
        for piece in pieces:
            if piece not in freed:
                kept.append(piece)
            elif new:
                kept.append(new.pop())
        return kept + new

    def _misfits(self, pieces: list[Piece]) -> list[Piece]:
        return [piece for piece in pieces if len(piece) not in self.sizes]

    def _greedily(self, cells: set[Position]) -> list[Piece]:
        free, pieces = set(cells), []
        while free:
            check_deadline_in_force()
            # Cells that are nearly shut in go first, or they would end up alone.
            seed = min(
                sorted(free), key=lambda c: (len(free.intersection(beside(c))), self.rng.random())
            )
            size = self.rng.choice(self.sizes)
            grown = [self.grown(seed, size, free) for _ in range(_GROWTHS_COMPARED)]
            best = max(grown, key=lambda p: (len(p) in self.sizes, len(p) - 2 * _shut_in(p, free)))
            pieces.append(best)
            free.difference_update(best)
        return pieces

    def _any(self, seed: Position, size: int, free: set[Position]) -> Piece:
        piece = [seed]
        while len(piece) < size:
            options = [n for cell in piece for n in beside(cell) if n in free and n not in piece]
            options = [cell for cell in options if self.may_join(piece, cell)]
            if not options:
                break
            piece.append(self.rng.choice(options))
        return self.rng.sample(piece, len(piece))

    def _rectangle(self, seed: Position, size: int, free: set[Position]) -> Piece:
        sides, piece = [*seed, *seed], [seed]  # top, left, bottom, right
        for _ in range(4 * min(size, len(free))):
            wider = list(sides)
            side = self.rng.randrange(4)
            wider[side] += 1 if side > 1 else -1
            cells = list(product(range(wider[0], wider[2] + 1), range(wider[1], wider[3] + 1)))
            if len(cells) <= size and free.issuperset(cells):
                sides, piece = wider, cells
        return self.rng.sample(piece, len(piece))

    def _path(self, seed: Position, size: int, free: set[Position]) -> Piece:
        """A path that never runs beside itself."""
        path = [seed]
        for _ in range(2):
            while len(path) < size:
                onward = [c for c in beside(path[-1]) if c in free and c not in path]
                onward = [c for c in onward if sum(each in path for each in beside(c)) == 1]
                if not onward:
                    break
                # It keeps to the walls, which leaves the rest in one piece.
                room = {c: len(free.intersection(beside(c))) for c in onward}
                path.append(min(onward, key=lambda c: room[c] + 2 * self.rng.random()))
            path.reverse()
        return path

    def _symmetric(self, seed: Position, size: int, free: set[Position]) -> Piece:
        near = [n for n in beside(seed) if n in free]
        half = [seed]
        for _ in range(self.rng.randrange(max(1, size // 2))):
            onward = [n for n in beside(half[-1]) if n in free and n not in half]
            half += self.rng.choices(onward or [seed])
        half = list(dict.fromkeys(half))
        twin = half[-1] if size % 2 or not near else self.rng.choice(beside(half[-1]))
        centre = half[-1][0] + twin[0], half[-1][1] + twin[1]

        def image(cell: Position) -> Position:
            return centre[0] - cell[0], centre[1] - cell[1]

        def whole() -> Piece:
            return list(dict.fromkeys(half + [image(cell) for cell in half]))

        if not free.issuperset(whole()) or len(whole()) < 2 * len(half) - (twin == half[-1]):
            return [seed]
        while len(piece := whole()) + 2 <= size:
            options = [
                n for cell in half for n in beside(cell) if n not in piece and {n, image(n)} <= free
            ]
            if not options:
                break
            half.append(self.rng.choice(options))
        return whole()


def _at(pieces: list[Piece], cells: list[Position]) -> list[Piece]:
    return [piece for piece in pieces if any(cell in piece for cell in cells)]


def _shut_in(piece: Piece, free: set[Position]) -> int:
    """How many cells the piece would leave with no free neighbour."""
    around = {n for cell in piece for n in beside(cell) if n in free} - set(piece)
    return sum(all(n not in free or n in piece for n in beside(cell)) for cell in around)
