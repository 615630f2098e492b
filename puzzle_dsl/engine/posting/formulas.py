"""The propagators for constraints whose products are written out."""

from __future__ import annotations

from puzzle_dsl.engine.inference.formulas import Formulas
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.encoding import ALWAYS, WordLiteral
from puzzle_dsl.engine.propagators.formula import Formula
from puzzle_dsl.engine.propagators.strides import Expression
from puzzle_dsl.model.constraints import Constraint, Linear, Reified
from puzzle_dsl.model.domain import FALSE, TRUE


def post_formulas(context: Context, formulas: Formulas) -> None:
    context.left_out.update(formulas.definitions)
    encoding = context.encoding
    for each in formulas.stated:
        context.poll()
        if isinstance(each, Reified):
            flag = encoding.numbers[each.flag]
            _post(context, formulas, each.linear, encoding.literals(flag, TRUE)[0])
            _post(context, formulas, each.linear.negation(), encoding.literals(flag, FALSE)[0])
        else:
            _post(context, formulas, each, ALWAYS)


def _post(context: Context, formulas: Formulas, stated: Constraint, guard: WordLiteral) -> None:
    """Post a linear constraint or a product as one formula."""
    inputs, steps = formulas.parts_of(stated.scope)
    expression = Expression(len(inputs))
    node_of = {variable: node for node, variable in enumerate(inputs)}
    for variable in steps:
        definition = formulas.definitions[variable]
        operands = [node_of[each] for each in definition.scope[:-1]]
        if isinstance(definition, Linear):
            node_of[variable] = expression.add_sum(definition.weights, operands, -definition.bound)
        else:
            node_of[variable] = expression.add_product(operands[0], operands[1])
    nodes = [node_of[each] for each in stated.scope]
    if isinstance(stated, Linear):
        expression.add_sum(stated.weights, nodes, -stated.bound)
    else:
        expression.add_sum([1, -1], [expression.add_product(nodes[0], nodes[1]), nodes[2]], 0)
    relation = stated.relation if isinstance(stated, Linear) else "=="
    context.add(Formula(expression, context.numbers_of(inputs), relation, guard))
