"""Sums that no clue states: what is left of a group's known total once its cages are taken out."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.explaining.naming import region_name
from puzzle_dsl.explaining.patterns import Patterns
from puzzle_dsl.explaining.structure import OF_THE_RULES, Rule, Structure
from puzzle_dsl.model.clues import RegionClue
from puzzle_dsl.model.constraints import Linear
from puzzle_dsl.questions.wording import cells_added, total_in

_MOST_CELLS = 4
_MOST_LINES = 4


def add_totals(structure: Structure, patterns: Patterns) -> None:
    cages = _cages(structure)
    seen: set[frozenset[int]] = set(cages)
    if not cages:
        return
    for groups in _areas(structure, patterns):
        area = {cell for group in groups for cell in group.scope}
        if len(area) < sum(len(group.scope) for group in groups):
            continue
        total = sum(sum(structure.values_in(group.scope[0], group.values)) for group in groups)
        name = listed([_name(group) for group in groups])
        inside = [cells for cells in cages if cells <= area]
        touching = [cells for cells in cages if cells & area]
        covered = frozenset().union(*touching)
        innies = frozenset(area.difference(*inside))
        parts = [(innies, total - sum(cages[c] for c in inside), "inside")]
        if covered >= area:
            outies = covered - area
            parts.append((outies, sum(cages[c] for c in touching) - total, "that reach out"))
        for cells, rest, where in parts:
            if 0 < len(cells) <= _MOST_CELLS and cells not in seen:
                seen.add(cells)
                rule = structure.new_rule(OF_THE_RULES, None, groups[0].requirement)
                rule.scope = sorted(cells)
                rule.constraints = [Linear([1] * len(cells), rule.scope, "==", rest)]
                names = " + ".join(structure.model.rules.names[cell] for cell in rule.scope)
                left = f"the cages {where} leave {names} = {rest}"
                rule.derivation = f"the total of {name} is {total}, so {left}"
                structure.wide.append(rule)


def _name(group: Rule) -> str:
    if isinstance(group.clue, RegionClue):
        return region_name(group.clue)
    is_whole = group.requirement.subject_size == len(group.scope)
    return group.requirement.subject if is_whole and group.requirement.subject else "their group"


def _cages(structure: Structure) -> dict[frozenset[int], int]:
    """The total of each region that has one, by its variables. No two of them overlap."""
    cages: dict[frozenset[int], int] = {}
    taken: set[int] = set()
    for rule in structure.rules:
        if isinstance(rule.clue, RegionClue):
            for truth in rule.truths:
                found = total_in(truth)
                cells = cells_added(found[0]) if found else set()
                if found and cells and all(map(structure.has_mask, cells)) and not taken & cells:
                    taken.update(cells)
                    cages[frozenset(cells)] = found[1]
    return cages


def _areas(structure: Structure, patterns: Patterns) -> Iterator[list[Rule]]:
    """Yield each group whose total is known, and each run of a few such rows or columns."""
    lasting = [
        g for g in structure.groups if g.values and (not g.clue or isinstance(g.clue, RegionClue))
    ]
    yield from ([group] for group in lasting)
    for count in range(2, _MOST_LINES + 1):
        for family in (patterns.rows, patterns.columns):
            lines = [line for line in family if line in lasting]
            yield from (lines[start : start + count] for start in range(len(lines) - count + 1))
