"""A second reading of the syntax tree: try every assignment, and evaluate the text on it.

It shares the parser with the compiler and nothing else. Pictures come as data, not as text.
A cell is its value, which also knows its place and its layer.
"""

import itertools
import math
import operator
from collections import ChainMap

from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.dsl.syntax.parser import parse

UNDEFINED = object()

RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "in": lambda item, items: item in items,
    "not_in": lambda item, items: item not in items,
}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": lambda a, b: a // b if b else UNDEFINED,
    "%": lambda a, b: a % b if b else UNDEFINED,
}


class Cell(int):
    def __new__(cls, number, place, layer):
        cell = super().__new__(cls, number)
        cell.place, cell.layer = place, layer
        return cell


class Layer(list):
    """Its rows of cells."""

    def __init__(self, rows):
        super().__init__(
            [Cell(number, (r, c), self) for c, number in enumerate(row)]
            for r, row in enumerate(rows)
        )

    def at(self, places):
        if isinstance(places, list):
            return [self.at(each) for each in places]
        row, column = getattr(places, "place", places)
        return self[row][column]


class Region(list):
    def __eq__(self, other):
        return other is not None and places_in(self) == places_in(other)

    def __ne__(self, other):
        return not self == other


def places_in(*cells):
    return {cell.place for cell in flat(cells)}


def flat(values):
    return [x for v in values for x in (flat(v) if isinstance(v, (list, range)) else [v])]


def is_undefined(*values):
    return any(v is UNDEFINED or (isinstance(v, list) and is_undefined(*v)) for v in values)


def on_numbers(function, otherwise=UNDEFINED):
    return lambda *arguments: otherwise if is_undefined(*arguments) else function(flat(arguments))


def fits(line, parts):
    """A part is a number, a list of numbers, or a tuple for any run of those in it."""
    if not parts:
        return not line
    repeats = isinstance(parts[0], tuple)
    takes = bool(line) and line[0] in (parts[0] if repeats else flat(parts[:1]))
    if repeats:
        return fits(line, parts[1:]) or (takes and fits(line[1:], parts))
    return takes and fits(line[1:], parts[1:])


FUNCTIONS = {
    "sum": on_numbers(sum),
    "count": on_numbers(sum),
    "product": on_numbers(math.prod),
    "min": on_numbers(lambda xs: min(xs, default=UNDEFINED)),
    "max": on_numbers(lambda xs: max(xs, default=UNDEFINED)),
    "abs": on_numbers(lambda xs: abs(xs[0])),
    "all": lambda *xs: all(x is True for x in flat(xs)),
    "any": lambda *xs: any(x is True for x in flat(xs)),
    "len": len,
    "reversed": lambda xs: list(xs)[::-1],
    "distinct": on_numbers(lambda xs: len(set(xs)) == len(xs), False),
    "increasing": on_numbers(lambda xs: xs == sorted(set(xs)), False),
    "visible": on_numbers(lambda xs: sum(x > max([0, *xs[:i]]) for i, x in enumerate(xs))),
    "matches": lambda line, *parts: not is_undefined(line) and fits(flat([line]), parts),
    "many": lambda values: tuple(flat([values])),
    "table": lambda xs, rows: not is_undefined(xs) and xs in rows,
}


def value(node, names):
    kind, parts = node.kind, node.children
    match kind:
        case "number":
            return node.number
        case "name":
            return names[node.text]
        case "list" | "tuple" | "set":
            return [value(part, names) for part in parts]
        case "range":
            low, high = (value(part, names) for part in parts)
            return UNDEFINED if is_undefined(low, high) else range(low, high + 1)
        case "comprehension":
            return list(comprehend(parts[0], parts[1:], names))
        case "call":
            return names[parts[0].text](*[value(part, names) for part in parts[1:]])
        case "not":
            return not truth(parts[0], names)
        case "and":
            return all(truth(part, names) for part in parts)
        case "or":
            return any(truth(part, names) for part in parts)
        case "implies":
            return not truth(parts[0], names) or truth(parts[1], names)
        case "choice":
            return value(parts[0] if truth(parts[1], names) else parts[2], names)
        case "signed":
            operand = value(parts[1], names)
            return operand if operand is UNDEFINED else OPERATORS[parts[0].text](0, operand)
        case "comparison":
            sides = [value(part, names) for part in parts[::2]]
            relations = [RELATIONS[sign.text or sign.kind] for sign in parts[1::2]]
            links = zip(relations, sides, sides[1:], strict=False)
            return not is_undefined(*sides) and all(holds(a, b) for holds, a, b in links)
    result = value(parts[0], names)
    if kind == "index" and isinstance(result, Layer) and len(parts) == 2:
        return result.at(value(parts[1], names))
    if kind == "index":
        for part in parts[1:]:
            at = value(part, names)
            is_inside = UNDEFINED not in (result, at) and 1 <= at <= len(result)
            is_truth = result is not UNDEFINED and all(isinstance(x, bool) for x in result)
            result = result[at - 1] if is_inside else False if is_truth else UNDEFINED
        return result
    for sign, part in zip(parts[1::2], parts[2::2], strict=True):
        operand = value(part, names)
        is_lost = UNDEFINED in (result, operand)
        result = UNDEFINED if is_lost else OPERATORS[sign.text](result, operand)
    return result


def truth(node, names):
    return value(node, names) is True


def bound(targets, item, names):
    words = [target.text for target in targets.children]
    return names.new_child(dict(zip(words, item if len(words) > 1 else [item], strict=True)))


def comprehend(element, clauses, names):
    if not clauses:
        yield value(element, names)
    elif clauses[0].kind == "filter":
        if truth(clauses[0].children[0], names):
            yield from comprehend(element, clauses[1:], names)
    else:
        targets, items = clauses[0].children
        for item in value(items, names):
            yield from comprehend(element, clauses[1:], bound(targets, item, names))


def closure(parameters, body, names):
    def call(*arguments):
        own = {}
        for at, parameter in enumerate(parameters.children):
            if parameter.kind == "rest":
                own[parameter.children[1].text] = list(arguments[at:])
            else:
                own[parameter.text] = arguments[at]
        inner = names.new_child(own)
        return holds(body.children, inner) if body.kind == "block" else value(body, inner)

    return call


def holds(statements, names):
    for at, statement in enumerate(statements):
        if statement.kind == "hidden":
            rest = statements[at + 1 :]
            return any(holds(rest, names.new_child(own)) for own in choices([statement], names))
        if not run(statement, names):
            return False
    return True


def choices(declarations, names):
    """Every assignment of what these statements declare, by name."""
    declared = []
    for statement in declarations:
        *heads, domain = statement.children
        domain = sorted(set(flat([value(domain, names)])))
        if statement.kind in ("grid", "layer", "hidden_layer"):
            shape = [names["height"], names["width"]]
            declared.append((heads[0].text if heads else "grid", shape, domain, Layer))
        else:
            for name, *lengths in (each.children for each in heads):
                declared.append((name.text, [value(n, names) for n in lengths], domain, None))
    domains = [domain for _, shape, domain, _ in declared for _ in range(math.prod(shape))]
    for assignment in itertools.product(*domains):
        values = iter(assignment)
        yield {
            name: kind(shaped(values, shape)) if kind else shaped(values, shape)
            for name, shape, _, kind in declared
        }


def run(statement, names):
    parts = statement.children
    match statement.kind:
        case "constraint":
            return truth(parts[0], names)
        case "for":
            items = value(parts[1], names)
            return all(holds(parts[2].children, bound(parts[0], item, names)) for item in items)
        case "if":
            for condition, block in zip(parts[::2], parts[1::2], strict=False):
                if truth(condition, names):
                    return holds(block.children, names.new_child())
            return len(parts) % 2 == 0 or holds(parts[-1].children, names.new_child())
        case "objective":
            total = value(parts[1], names)
            names["objective"] = parts[0].text, total
            return total is not UNDEFINED
        case "let" | "param":
            names[parts[0].text] = value(parts[1], names)
        case "function" | "rule":
            names[parts[0].text] = closure(parts[1], parts[2], names)
        case kind if kind.endswith("_clue"):
            key = (kind, *[word.text for word in parts[:-2]])
            clue_rule = closure(parts[-2], parts[-1], names)
            return all(clue_rule(*arguments) for arguments in names["clues"](key))
    return True


def grid_names(grid, regions):
    height, width = len(grid), len(grid[0])
    places = list(itertools.product(range(height), range(width)))

    def moves(a, b):
        return [
            [grid[r][c], grid[s][t]]
            for (r, c), (s, t) in itertools.combinations(places, 2)
            if sorted([abs(r - s), abs(c - t)]) == sorted([a, b])
        ]

    def boxes(h, w):
        corners = [(r, c) for r, c in places if r % h == 0 and c % w == 0]
        return [flat([row[c : c + w] for row in grid[r : r + h]]) for r, c in corners]

    def neighbours(cell):
        return cell.layer.at([place for place in places if math.dist(place, cell.place) == 1])

    def region_of(cell):
        return next((Region(cell.layer.at(own)) for own in regions if cell.place in own), None)

    return {
        "grid": list(grid),
        "regions": grid.at(list(regions)),
        "neighbours": neighbours,
        "region_of": region_of,
        "row_of": lambda cell: cell.place[0] + 1,
        "column_of": lambda cell: cell.place[1] + 1,
        "is_among": lambda cell, *others: cell.place in places_in(*others),
        "containing": lambda lists, cell: [x for x in lists if cell.place in places_in(x)],
        **{f"r{r + 1}c{c + 1}": grid[r][c] for r, c in places},
        "rows": list(grid),
        "columns": [list(column) for column in zip(*grid, strict=True)],
        "diagonals": [
            [row[i % width] for i, row in enumerate(grid)],
            [row[~i % width] for i, row in enumerate(grid)],
        ],
        "cells": flat(grid),
        "moves": moves,
        "boxes": boxes,
    }


def shaped(values, shape):
    return [shaped(values, shape[1:]) for _ in range(shape[0])] if shape else next(values)


def all_solutions(text, *pictures):
    return [solution for solution, _ in _solutions_with_objectives(text, *pictures)]


def best_solutions(text, *pictures):
    """The optimum, or None, and the solutions that reach it."""
    found = [(*objective, each) for each, objective in _solutions_with_objectives(text, *pictures)]
    best = (min if found and found[0][0] == "minimize" else max)(
        (f[1] for f in found), default=None
    )
    return best, [solution for _, total, solution in found if total == best]


def _solutions_with_objectives(text, givens=(), clues=(), lines=(), regions=()):
    """What the pictures show comes as lists.

    `givens` are (layer, place, value), `clues` are (key, a function from a grid to arguments),
    `lines` are (rule, places), and `regions` are lists of places.
    """
    statements = script_for(Document(text).code(), "", {}).modules[-1].statements
    constants = ChainMap({"none": None, "true": True, "false": False, **FUNCTIONS})
    for statement in statements:
        if statement.kind == "param":
            run(statement, constants)
        elif statement.kind == "size":
            constants["height"] = statement.children[0].number
            constants["width"] = statement.children[-1].number
    for rule, places in lines:
        cells = ", ".join(f"r{row + 1}c{column + 1}" for row, column in places)
        statements = statements + parse(f"{rule}({cells})", None)
    shown = [each for each in statements if each.kind in ("grid", "layer", "var")]
    hidden = [each for each in statements if each.kind in ("hidden", "hidden_layer")]
    others = [each for each in statements if each not in hidden]
    for solution in choices(shown, constants):
        if any(solution[layer].at(place) != given for layer, place, given in givens):
            continue
        known = constants.new_child(dict(solution))
        if grid := solution.get("grid"):
            known.update(grid_names(grid, regions))
            known["clues"] = lambda key, grid=grid: [read(grid) for k, read in clues if k == key]
        objectives = set()
        for unseen in choices(hidden, constants):
            names = known.new_child(unseen)
            if holds(others, names):
                objectives.add(names.get("objective"))
        yield from [(solution, objective) for objective in objectives]
