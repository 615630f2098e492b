"""A model in MiniZinc, with its loops written out. The declared variables are its output."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from puzzle_dsl.model.constraints import Clause, Constraint, Linear, Product, Reified, reduce_to
from puzzle_dsl.model.declarations import Declaration
from puzzle_dsl.model.domain import FALSE, Domain
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.element import Element
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model

_TAKEN = (Clause, Distinct, Linear, Reified, Table, Element, Extremum, Product)
_MOST_DIMENSIONS = 6
_SHORT_KEYWORDS = ("if", "in", "op")


def to_minizinc(model: Model) -> str:
    domains = list(model.domains)
    constraints = reduce_to(_TAKEN, model.constraints(), domains)
    names = [f"helper{variable}" for variable in range(len(domains))]
    lines = ['include "all_different.mzn";', 'include "table.mzn";', ""]
    for number, declaration in enumerate(model.rules.declarations, 1):
        lines += _declare(declaration, _safe_name(declaration.name, number), domains, names)
    for variable in range(len(model.rules.names), len(domains)):
        lines.append(f"var {_set(domains[variable])}: {names[variable]};")
    lines.append("")
    lines += [f"constraint {names[given.variable]} = {given.value};" for given in model.givens]
    lines += [f"constraint {_expression(constraint, names)};" for constraint in constraints]
    return "\n".join([*lines, "", f"solve {_goal(model, names)};", ""])


def _goal(model: Model, names: list[str]) -> str:
    objective = model.rules.objective
    if objective is None:
        return "satisfy"
    total = _sum([objective.scale * w for w in objective.weights], objective.scope, names)
    constant = f" + {objective.constant}" if objective.constant else ""
    return f"{objective.keyword()} {total}{constant}"


def _safe_name(name: str, number: int) -> str:
    """A name that MiniZinc has not taken. None of its own ends in an underscore."""
    if not name.isascii() or name.startswith("_"):
        return f"variable{number}"
    is_free = name == "grid" or (len(name) <= 2 and name not in _SHORT_KEYWORDS and name[-1] != "_")
    return name if is_free else f"{name}_"


def _declare(
    declaration: Declaration, name: str, domains: list[Domain], names: list[str]
) -> list[str]:
    known = [variable for variable in declaration.variables if variable != HOLE]
    domain = domains[known[0]] if known else FALSE
    shape = declaration.shape
    if len(shape) > _MOST_DIMENSIONS:
        shape = [len(declaration.variables)]
    array = f"array[{', '.join(f'1..{length}' for length in shape)}] of " if shape else ""
    lines = [f"{array}var {_set(domain)}: {name} :: add_to_output;"]
    indexes = product(*[range(1, length + 1) for length in shape])
    for variable, index in zip(declaration.variables, indexes, strict=True):
        access = f"{name}[{','.join(map(str, index))}]" if shape else name
        if variable == HOLE:
            lines.append(f"constraint {access} = {domain.low};  % a hole")
        else:
            names[variable] = access
    return lines


def _set(domain: Domain) -> str:
    singles = [low for low, high in domain.spans if low == high]
    parts = [f"{low}..{high}" for low, high in domain.spans if low < high]
    if singles or not parts:
        parts.append("{" + ", ".join(map(str, singles)) + "}")
    return parts[0] if len(parts) == 1 else f"array_union({_array(parts)})"


def _array(items: Iterable[object]) -> str:
    return "[" + ", ".join(map(str, items)) + "]"


def _sum(weights: list[int], scope: list[int], names: list[str]) -> str:
    terms = [
        f"{'-' if weight < 0 else '+'} {abs(weight)}*{names[variable]}".replace(" 1*", " ")
        for weight, variable in zip(weights, scope, strict=True)
    ]
    return " ".join(terms).removeprefix("+ ")


def _linear(linear: Linear, names: list[str]) -> str:
    return f"{_sum(linear.weights, linear.scope, names)} {linear.relation} {linear.bound}"


def _expression(constraint: Constraint, names: list[str]) -> str:
    scope = [names[variable] for variable in constraint.scope]
    match constraint:
        case Clause():
            literals = [f"{names[v]} in {_set(allowed)}" for v, allowed in constraint.literals]
            if len(literals) > 1:
                return f"exists({_array(literals)})"
            return literals[0] if literals else "false"
        case Distinct():
            shifted = zip(scope, constraint.offsets, strict=True)
            return f"all_different({_array(f'{x}{k:+}' if k else x for x, k in shifted)})"
        case Linear():
            return _linear(constraint, names)
        case Reified():
            return f"({scope[-1]} = 1) <-> ({_linear(constraint.linear, names)})"
        case Table():
            rows = " | ".join(",".join(map(str, row)) for row in constraint.rows.tuples())
            return f"table({_array(scope)}, [| {rows} |])" if rows else "false"
        case Element():
            return f"{scope[-1]} = {_array(scope[1:-1])}[{scope[0]} + 1]"
        case Extremum():
            return f"{scope[-1]} = {'max' if constraint.is_max else 'min'}({_array(scope[:-1])})"
        case Product():
            return f"{scope[-1]} = {scope[0]} * {scope[1]}"
        case _:
            raise TypeError(f"MiniZinc is not told how to write {type(constraint).__name__}")
