"""A model as DIMACS CNF. Comments say how to read the declared variables from an assignment."""

from __future__ import annotations

from puzzle_dsl.backends.sat.encoding import CnfEncoding
from puzzle_dsl.backends.sat.integers import Direct
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.model.model import Model


def to_dimacs(model: Model) -> str:
    clauses: list[str] = []
    encoding = CnfEncoding(model, lambda c: clauses.append(" ".join(map(str, c)) + " 0"), NEVER)
    lines = [
        "c value NAME V L: the variable is V where the literal L holds",
        "c bits NAME V B0 B1 ...: the variable is V plus the binary number, lowest bit first",
    ]
    if model.hidden:
        lines.append("c assignments that agree on the variables below are one solution")
    for name, integer in zip(model.rules.names, encoding.integers, strict=False):
        label = name.replace(" ", "")
        if isinstance(integer, Direct):
            lines += [f"c value {label} {value} {on}" for value, on in integer.literals.items()]
        else:
            lines.append(f"c bits {label} {integer.low} {' '.join(map(str, integer.bits))}")
    lines.append(f"p cnf {encoding.circuit.variable_count} {len(clauses)}")
    return "\n".join([*lines, *clauses, ""])
