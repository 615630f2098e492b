"""What follows for equations that count the cells with some value.

The counts of all values in the same cells add up to the number of cells. And cells that differ
have a value once at most, so it is counted as well by the groups that hold it.
"""

from typing import Final

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.model.constraints import Clause, Constraint, Decomposition, Linear
from puzzle_dsl.model.domain import BOOLEAN, TRUE, Domain, union_of
from puzzle_dsl.model.globals.distinct import Distinct

_FEWEST_CELLS: Final = 3
_MOST_FAMILIES: Final = 3


def implied_counts(constraints: list[Constraint], domains: list[Domain]) -> list[Constraint]:
    """What follows from equations that count cells with a value. `domains` gains variables."""
    counting = [c for each in constraints if (c := _as_count(each)) is not None]
    flags = {flag for linear in counting for flag in linear.scope}
    meanings = _indicators(flags, constraints, domains) if counting else {}
    parts = Decomposition(domains)
    families = _families(constraints) if meanings else []
    by_cells: dict[frozenset[int], dict[object, tuple[Domain, int]]] = {}
    for linear in counting:
        counted = [meanings[flag] for flag in linear.scope[:-1] if flag in meanings]
        cells = frozenset([cell for cell, _ in counted])
        if len(cells) == len(linear.scope) - 1 and len({own.spans for _, own in counted}) == 1:
            values = counted[0][1]
            by_cells.setdefault(cells, {})[values.spans] = (values, linear.scope[-1])
            if values.size == 1:
                for family in families:
                    _count_by_groups(linear, [cell for cell, _ in counted], family, parts)
    implied = parts.constraints
    for cells, counts in by_cells.items():
        totals = [total for _, total in counts.values()]
        covered = union_of([span for values, _ in counts.values() for span in values.spans])
        is_disjoint = covered.size == sum([values.size for values, _ in counts.values()])
        if is_disjoint and 1 < len(totals) == len(set(totals)):
            is_whole = all(domains[cell].without(covered).size == 0 for cell in cells)
            relation = "==" if is_whole else "<="
            implied.append(Linear([1] * len(totals), totals, relation, len(cells)))
            if is_whole and is_on("counted-sums"):
                implied += _sum_of_cells(cells, list(counts.values()))
    return implied


def _families(constraints: list[Constraint]) -> list[dict[int, int]]:
    """Sets of disjoint distincts, such as the rows. Each maps a variable to its distinct."""
    families: list[dict[int, int]] = []
    for number, each in enumerate(constraints):
        if isinstance(each, Distinct) and each.is_plain:
            fitting = [own for own in families if not any(cell in own for cell in each.scope)]
            if fitting:
                fitting[0].update(dict.fromkeys(each.scope, number))
            elif len(families) < _MOST_FAMILIES:
                families.append(dict.fromkeys(each.scope, number))
    return families


def _count_by_groups(
    count: Linear, cells: list[int], family: dict[int, int], parts: Decomposition
) -> None:
    by_group: dict[int, list[int]] = {}
    for at, cell in enumerate(cells):
        by_group.setdefault(family.get(cell, -1 - at), []).append(count.scope[at])
    if 2 * len(by_group) > len(cells):
        return
    holders: list[int] = []
    for flags in by_group.values():
        holders.append(parts.any_of([(flag, TRUE) for flag in flags])[0])
    parts.add(Linear([1] * len(holders) + [-1], [*holders, count.scope[-1]], "==", 0))


def _as_count(linear: Constraint) -> Linear | None:
    """The equation with its total last, if it says that some flags add up to a variable."""
    if not isinstance(linear, Linear) or linear.relation != "==" or linear.bound != 0:
        return None
    weights = linear.weights
    sign = 1 if weights.count(1) == 1 else -1
    has_one_total = sign in weights and weights.count(-sign) == len(weights) - 1
    if len(weights) <= _FEWEST_CELLS or not has_one_total:
        return None
    total = linear.scope[weights.index(sign)]
    flags = [variable for variable in linear.scope if variable != total]
    return Linear([1] * len(flags) + [-1], [*flags, total], "==", 0)


def _sum_of_cells(cells: frozenset[int], counts: list[tuple[Domain, int]]) -> list[Constraint]:
    """The cells' sum as each value times its count. That helps only where cells are counts too."""
    if any(values.size > 1 for values, _ in counts) or cells.isdisjoint([v for _, v in counts]):
        return []
    weights = dict.fromkeys(sorted(cells), -1)
    for values, total in counts:
        weights[total] = weights.get(total, 0) + values.low
    scope = [variable for variable, weight in weights.items() if weight]
    return [Linear([weights[variable] for variable in scope], scope, "==", 0)] if scope else []


def _indicators(
    flags: set[int], constraints: list[Constraint], domains: list[Domain]
) -> dict[int, tuple[int, Domain]]:
    """For some of the flags: the variable, and the values for which two clauses make the flag 1."""
    halves: dict[tuple[int, int, bool], Domain] = {}
    for each in constraints:
        if isinstance(each, Clause) and each.size == 2 and each.variable(0) in flags:
            flag, flagged = each.variable(0), each.allowed(0)
            if domains[flag].equals(BOOLEAN) and flagged.size == 1 and 0 <= flagged.low <= 1:
                halves[flag, each.variable(1), flagged.low == 0] = each.allowed(1)
    return {
        flag: (variable, allowed)
        for (flag, variable, is_if_on), allowed in halves.items()
        if is_if_on
        and (flag, variable, False) in halves
        and halves[flag, variable, False].intersection(allowed).size == 0
    }
