"""Clauses such as "some neighbour of c is c + 1", restated for each value of c.

As a clause of flags, it removes nothing until all flags but one are off. Value by value it is arc
consistent, and the flags are needed no more.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.model.constraints import Clause, Constraint, Literal, Reified, clause_of
from puzzle_dsl.model.domain import BOOLEAN, TRUE, Domain, domain_of, only
from puzzle_dsl.model.globals.table import Table

_MOST_CLAUSES: Final = 200_000
_MOST_VALUES: Final = 1000


@final
class Disjunction:
    """One of the literals is true, or the pivot stands in one of the relations."""

    def __init__(self, pivot: int, literals: list[Literal], relations: list[Constraint]) -> None:
        self.pivot: Final = pivot
        self.literals: Final = literals
        self.relations: Final = relations

    def offsets(self) -> list[tuple[int, int]]:
        """The others and their offsets, if each relation says `other == pivot + offset`."""
        found: list[tuple[int, int]] = []
        for relation in self.relations:
            side = relation.scope.index(self.pivot)
            if not isinstance(relation, Reified) or sorted(relation.linear.weights) != [-1, 1]:
                return []
            sign = relation.linear.weights[1 - side]
            found.append((relation.scope[1 - side], sign * relation.linear.bound))
        return found if len({other for other, _ in found}) == len(found) else []

    def by_value(self, domains: list[Domain]) -> list[Clause]:
        own = domains[self.pivot]
        partners = [_partners(relation, self.pivot, own) for relation in self.relations]
        clauses: list[Clause] = []
        for value in own.values():
            supports = [(other, by[value]) for other, by in partners if value in by]
            clauses.append(
                clause_of([(self.pivot, own.without(only(value))), *self.literals, *supports])
            )
        return clauses


def _partners(relation: Constraint, pivot: int, own: Domain) -> tuple[int, dict[int, Domain]]:
    """The relation's other variable, and its values that go with each of the pivot's."""
    side = relation.scope.index(pivot)
    other = relation.scope[1 - side]
    if isinstance(relation, Reified):
        weights, bound = relation.linear.weights, relation.linear.bound
        shares = {v: divmod(bound - weights[side] * v, weights[1 - side]) for v in own.values()}
        return other, {value: only(share) for value, (share, rest) in shares.items() if rest == 0}
    assert isinstance(relation, Table)
    partners: dict[int, list[int]] = {}
    for row in relation.rows.tuples():
        if row[2] == 1:
            partners.setdefault(row[side], []).append(row[1 - side])
    return other, {value: domain_of(values) for value, values in partners.items()}


def _defines_flag(constraint: Constraint, domains: list[Domain], known: dict[object, int]) -> bool:
    """Whether the constraint makes its third variable a flag for a relation of the other two."""
    if not isinstance(constraint, (Table, Reified)):
        return False
    scope = constraint.scope
    if len(scope) != 3 or not domains[scope[2]].equals(BOOLEAN) or len(set(scope)) != 3:
        return False
    pairs = domains[scope[0]].size * domains[scope[1]].size
    if max(domains[scope[0]].size, domains[scope[1]].size) > _MOST_VALUES:
        return False
    if isinstance(constraint, Table):
        if constraint.rows not in known:  # many tables share their rows
            known[constraint.rows] = len({row[:2] for row in constraint.rows.tuples()})
        return constraint.rows.count == pairs == known[constraint.rows]
    return constraint.linear.relation == "=="


@final
class Disjunctions:
    def __init__(
        self, constraints: list[Constraint], domains: list[Domain], kept: set[int]
    ) -> None:
        self.disjunctions: Final[list[Disjunction]] = []
        self.definitions: Final[dict[int, Constraint]] = {}  # of the flags that nothing else uses
        self.others = constraints
        known: dict[object, int] = {}
        relations = {c.scope[2]: c for c in constraints if _defines_flag(c, domains, known)}
        if not relations:
            return
        is_flag = filled(len(domains), 0)
        for flag in relations:
            is_flag[flag] = 1
        restated: set[Constraint] = set()
        clause_count = 0
        for each in constraints:
            if not isinstance(each, Clause) or _count_flags(each, is_flag) < 2:
                continue
            found = _as_disjunction(each, relations)
            if found is not None and clause_count < _MOST_CLAUSES:
                clause_count += 0 if found.offsets() else domains[found.pivot].size
                self.disjunctions.append(found)
                self.definitions.update({own.scope[2]: own for own in found.relations})
                restated.add(each)
        if not self.disjunctions:
            return
        for variable in kept.intersection(self.definitions):
            del self.definitions[variable]
        for each in constraints:
            if each not in restated:
                for variable in each.scope:
                    if self.definitions.get(variable, each) is not each:
                        del self.definitions[variable]
        restated.update(self.definitions.values())
        self.others = [each for each in constraints if each not in restated]


def _count_flags(clause: Clause, is_flag: vec[i64]) -> i64:
    count: i64 = 0
    for at in range(clause.size):
        count += is_flag[clause.variable(at)]
    return count


def _as_disjunction(clause: Clause, relations: dict[int, Constraint]) -> Disjunction | None:
    own: list[Constraint] = []
    literals: list[Literal] = []
    for variable, allowed in clause.literals:
        if variable not in relations:
            literals.append((variable, allowed))
        elif allowed.equals(TRUE):
            own.append(relations[variable])
        else:
            return None
    if len(own) < 2 or any(variable in relations for each in own for variable in each.scope[:2]):
        return None
    pivots = [v for v in own[0].scope[:2] if all(v in each.scope[:2] for each in own)]
    return Disjunction(pivots[0], literals, own) if pivots else None
