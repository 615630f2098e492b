"""Equations with products, remainders and numbers of several digits."""

from __future__ import annotations

import math
import random
from collections.abc import Callable

from rule_sets.planting import RuleSet, board, grid, name, partition, rule_set, some, sudoku


def _number(digits: list[str]) -> str:
    return f"({' + '.join(f'{10**at} * {x}' for at, x in enumerate(reversed(digits)))})"


def _horner(digits: list[str]) -> str:
    return digits[0] if len(digits) == 1 else f"({_horner(digits[:-1])} * 10 + {digits[-1]})"


def _halves(write: Callable[[list[str]], str], sign: str) -> Callable[[list[str]], str]:
    return lambda xs: f"{write(xs[: len(xs) // 2])} {sign} {write(xs[len(xs) // 2 :])}"


# Each is an expression of two or more variables, in Python as well as in the language.
_FORMS: dict[str, Callable[[list[str]], str]] = {
    "a product": " * ".join,
    "product()": lambda xs: f"product([{', '.join(xs)}])",
    "squares": lambda xs: " + ".join(f"{x} * {x}" for x in xs),
    "neighbours' products": lambda xs: " + ".join(map("{} * {}".format, xs, xs[1:])),
    "two numbers": _halves(_number, "*"),
    "two numbers, nested": _halves(_horner, "*"),
    "two sums": _halves(lambda xs: f"({' + '.join(xs)})", "*"),
    "two products": _halves(" * ".join, "-"),
    "a remainder": lambda xs: f"{_number(xs)} % 37",
    "a quotient": lambda xs: f"{_number(xs)} // ({xs[0]} + {xs[-1]})",
}


def _equation(spelling: str, variables: list[str], values: list[int]) -> str:
    form = _FORMS[spelling]
    return f"{form(variables)} == {eval(form(list(map(str, values))), {'product': math.prod})}"


def alone(rng: random.Random) -> RuleSet:
    count, highest = rng.choice([(9, 9), (12, 12), (14, 9), (8, 30), (6, 100), (4, 1000)])
    is_distinct = count <= highest and rng.random() < 0.7
    choose = rng.sample if is_distinct else lambda values, k: rng.choices(values, k=k)
    values = choose(range(1, highest + 1), count)
    spellings = rng.sample(sorted(_FORMS), 2)
    lines = [f"var x[{count}] in 1..{highest}", *["distinct(x)"] * is_distinct]
    for number in range(count // 2):
        own = rng.sample(range(count), min(count, rng.randint(4, 6)))
        variables = [f"x[{at + 1}]" for at in own]
        lines += [_equation(spellings[number % 2], variables, [values[at] for at in own])]
    return rule_set(", ".join(spellings), lines)


def on_sudoku(rng: random.Random) -> RuleSet:
    digits, spelling = sudoku(rng), rng.choice(sorted(_FORMS))
    cages = [cage for cage in partition(rng, grid(9, 9), range(3, 7)) if len(cage) > 1]
    lines = [
        _equation(spelling, list(map(name, cage)), [digits[cell] for cell in cage])
        for cage in some(rng, cages, rng.uniform(0.7, 1))
    ]
    return rule_set(spelling, ["use sudoku", *lines, *board(digits, rng.randint(6, 16), rng)])
