"""Seeded rule sets of broad families, in several spellings, each with a planted solution."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

from rule_sets import areas, arithmetic, counts, objectives, paths, tilings
from rule_sets.planting import RuleSet

FAMILIES = {
    "tilings": tilings,
    "areas": areas,
    "paths": paths,
    "counts": counts,
    "arithmetic": arithmetic,
    "objectives": objectives,
}


class Drawn(NamedTuple):
    family: str
    name: str
    rules: RuleSet


def drawn(seed: int, rounds: int) -> Iterator[Drawn]:
    """In each round, one of each family alone and one on a Sudoku."""
    for number in range(1, rounds + 1):
        for family, module in FAMILIES.items():
            for ground in ("alone", "on_sudoku"):
                name = f"{family}-{ground}-{seed}-{number}"
                yield Drawn(family, name, getattr(module, ground)(random.Random(name)))
