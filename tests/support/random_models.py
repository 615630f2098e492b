"""Small random .puz models over the whole language."""

import random

DOMAINS = ["0..1", "1..3", "0..3", "-2..2", "-3..-1", "1..4", "{1, 3, 4}", "{-5, 0, 70}", "2..2"]
PAST_ONE_WORD = ["0..70", "-40..40", "{1..40, 100..130}", "58..66", "1..130"]
TOO_WIDE_TO_LIST = ["-2000..2000", "{0..3800, 100000..100010}"]
HUGE_VALUES = ["{-9000, 17, 25000}", "{1000000, 1000003}"]
RELATIONS = ["==", "!=", "<", "<=", ">", ">=", "!=", "<="]


class RandomModel:
    def __init__(self, seed, has_objective=False):
        self.random = random.Random(seed)
        self.lines, self.pictures = [], []
        self.givens, self.clues, self.drawn_lines, self.regions = [], [], [], []
        self.scalars, self.arrays, self.matrices, self.groups = [], [], [], []
        self.functions, self.rules = [], []
        self.names_made = 0
        self.declare()
        for _ in range(self.random.randint(0, 2)):
            self.define()
        for _ in range(self.random.choice([1, 1, 2, 3] if not self.pictures else [0, 1])):
            self.lines += self.statement(2)
        if has_objective:
            shared = self.shared_parts() if self.chance(0.6) else "0"
            self.lines.append(f"{self.pick('minimize', 'maximize')} {shared} + {self.number(2)}")
        self.text = "\n".join(self.lines + self.pictures) + "\n"

    def shown(self):
        """What its pictures show, for the naive reading."""
        return self.givens, self.clues, self.drawn_lines, self.regions

    def declare(self):
        kind = self.random.random()
        if kind < 0.25:
            self.declare_grid()
        elif kind < 0.37:
            self.declare_wide(kind < 0.26)
        else:
            self.declare_variables()

    def shared_parts(self):
        """States a constraint, and returns a number that is made of the same parts."""
        truths = [f"({self.truth(self.pick(0, 1))})" for _ in range(self.pick(2, 3))]
        number = self.number(1)
        self.lines.append(
            self.pick(" or ", " or ", " implies ").join(truths[:2]) + f" or {truths[-1]}"
        )
        self.lines += [f"{number} != {self.constant()}"] * self.pick(0, 1)
        return "0 + " + " + ".join(f"{self.constant()} * {part}" for part in [*truths, number])

    def pick(self, *options):
        chosen = self.random.choice(options)
        return chosen() if callable(chosen) else chosen

    def chance(self, probability):
        return self.random.random() < probability

    def fresh_name(self):
        self.names_made += 1
        return f"n{self.names_made}"

    def declare_variables(self):
        shape = self.pick("scalars", "scalars", "array", "matrix")
        if shape == "array":
            self.lines += ["param n = 3", f"var q[n] in {self.pick('1..3', '-1..1', '{0, 2, 3}')}"]
            self.arrays.append("q")
            self.scalars += ["q[1]", "q[2]", "q[n]"]
        elif shape == "matrix":
            self.lines.append(f"var m[2, 2] in {self.pick('0..1', '1..2')}")
            self.matrices.append("m")
            self.arrays += ["m[1]", "m[2]"]
            self.scalars += ["m[1, 2]", "m[2][1]"]
        for name in "abc"[: self.random.randint(2, 3) if shape == "scalars" else 1]:
            self.lines.append(f"var {name} in {self.pick(*DOMAINS, *DOMAINS, *HUGE_VALUES)}")
            self.scalars.append(name)

    def declare_wide(self, is_too_wide_to_list):
        self.lines.append(
            f"var a in {self.pick(*(TOO_WIDE_TO_LIST if is_too_wide_to_list else PAST_ONE_WORD))}"
        )
        self.scalars += ["a", "a"]
        if is_too_wide_to_list:
            self.lines.append(f"a % 97 == {self.random.randrange(97)} or a in -3..3")
        else:
            self.lines.append(f"var b in {self.pick('0..1', '{-1, 3}', '{2, 65}')}")
            self.scalars.append("b")

    def declare_grid(self):
        height, width, values = self.pick((2, 2, [1, 2, 3]), (2, 2, [0, 1, 2]), (2, 3, [1, 2]))
        self.lines += [f"size {height} by {width}", f"grid of {values[0]}..{values[-1]}"]
        self.scalars += [f"r{r + 1}c{c + 1}" for r in range(height) for c in range(width)]
        self.arrays += ["cells", "rows[1]", "columns[2]"]
        self.matrices.append("grid")
        self.groups += ["rows", "columns", "moves(1, 1)", "moves(0, 1)", "boxes(2, 1)"]
        self.groups += ["diagonals"] * (height == width)
        canvas = [[" "] * (2 * width + 3) for _ in range(2 * height + 3)]
        has_cell_rule = self.chance(0.2)
        if has_cell_rule:
            self.clue_rule("cell", ["x", "k"], [])
        for r in range(height):
            for c in range(width):
                number = self.random.choice(values) if self.chance(0.15) else None
                canvas[2 * r + 2][2 * c + 2] = "." if number is None else str(number)
                if number is not None and has_cell_rule:
                    self.clues.append((("cell_clue",), lambda g, r=r, c=c, k=number: (g[r][c], k)))
                elif number is not None:
                    self.givens.append(("grid", (r, c), number))
        if self.chance(0.5):
            self.draw_marks(canvas, height, width)
        if self.chance(0.4):
            self.draw_margins(canvas, height, width)
        self.pictures += ["board:", *["    " + " ".join(row).rstrip() for row in canvas]]
        if self.chance(0.3):
            self.draw_regions(height, width)

    def clue_rule(self, heading, scalars, arrays):
        outer = self.scalars, self.arrays, self.matrices
        self.scalars, self.arrays, self.matrices = scalars, arrays, []
        body = self.truth(1)
        self.scalars, self.arrays, self.matrices = outer
        self.lines.append(f"clue {heading} ({', '.join(arrays + scalars)}): {body}")

    def draw_marks(self, canvas, height, width):
        self.lines.append('clue edge "<" (x, y): x < y')
        self.clue_rule('edge "o"', ["x", "y"], [])
        negative = self.pick(None, None, (), ("o",))
        if negative is not None:
            self.clue_rule('edge none of "o"' if negative else "edge none", ["x", "y"], [])
        edges = [((r, c), (r, c + 1), "<>") for r in range(height) for c in range(width - 1)]
        edges += [((r, c), (r + 1, c), "^v") for r in range(height - 1) for c in range(width)]
        for one, other, arrows in edges:
            mark = self.pick(" ", " ", " ", " ", "o", self.pick(*arrows))
            canvas[one[0] + other[0] + 2][one[1] + other[1] + 2] = mark

            def pair(grid, one=one, other=other):
                return grid[one[0]][one[1]], grid[other[0]][other[1]]

            if mark in "<^o":
                self.clues.append((("edge_clue", "o" if mark == "o" else "<"), pair))
            elif mark in ">v":
                self.clues.append((("edge_clue", "<"), lambda grid, pair=pair: pair(grid)[::-1]))
            if negative is not None and (mark == " " or (negative and mark != "o")):
                self.clues.append((("unmarked_clue", *negative), pair))

    def draw_margins(self, canvas, height, width):
        self.clue_rule("margin", ["k"], ["line"])
        spots = [((2 * r + 2, 0), lambda g, r=r: g[r]) for r in range(height)]
        spots += [((2 * r + 2, -1), lambda g, r=r: g[r][::-1]) for r in range(height)]
        spots += [((0, 2 * c + 2), lambda g, c=c: [row[c] for row in g]) for c in range(width)]
        spots += [
            ((-1, 2 * c + 2), lambda g, c=c: [row[c] for row in g[::-1]]) for c in range(width)
        ]
        for (y, x), line in spots:
            number = self.random.randint(0, 3) if self.chance(0.2) else None
            canvas[y][x] = "." if number is None else str(number)
            if number is not None:
                self.clues.append((("margin_clue",), lambda g, line=line, k=number: (line(g), k)))

    def draw_regions(self, height, width):
        self.lines.append("clue region cages (cage, total): total == none or sum(cage) <= total")
        labels = [[self.pick("a", "b", ".") for _ in range(width)] for _ in range(height)]
        self.pictures += ["cages:", *["    " + " ".join(row) for row in labels]]
        for label in "ab":
            cells = [(r, c) for r in range(height) for c in range(width) if labels[r][c] == label]
            total = self.random.randint(2, 6) if cells and self.chance(0.7) else None
            if total is not None:
                self.pictures.append(f"    {label} = {total}")
                self.clues.append(
                    (
                        ("region_clue", "cages"),
                        lambda g, cells=cells, k=total: ([g[r][c] for r, c in cells], k),
                    )
                )

    def with_names(self, make, scalars=(), arrays=()):
        outer = self.scalars, self.arrays
        self.scalars, self.arrays = [*self.scalars, *scalars, *scalars], [*self.arrays, *arrays]
        made = make()
        self.scalars, self.arrays = outer
        return made

    def define(self):
        name, kind = self.fresh_name(), self.pick("let", "function", "rule")
        if kind == "let":
            self.lines.append(f"let {name} = {self.number(2)}")
            self.scalars.append(name)
        elif kind == "function":
            self.lines.append(f"let {name}(x, y) = {self.with_names(lambda: self.number(1), 'xy')}")
            self.functions.append(name)
        else:
            body = self.with_names(lambda: self.block(1), ["x"], ["xs"])
            self.lines += [f"rule {name}(x, *xs):", *body]
            self.rules.append(name)

    def block(self, depth):
        return ["    " + line for line in self.statement(depth - 1)]

    def statement(self, depth):
        kind = self.pick("truth", "truth", "truth", "truth", "for", "if") if depth else "truth"
        if kind == "truth":
            return [self.truth(self.random.randint(1, 1 + depth))]
        if kind == "if":
            lines = [f"if {self.truth(1)}:", *self.block(depth)]
            lines += [f"elif {self.truth(0)}:", *self.block(depth)] if self.chance(0.3) else []
            return lines + (["else:", *self.block(depth)] if self.chance(0.5) else [])
        name = self.fresh_name()
        if self.groups and self.chance(0.6):
            body = self.with_names(lambda: self.block(depth), arrays=[name] * 4)
            return [f"for {name} in {self.pick(*self.groups)}:", *body]
        items = self.pick("1..2", lambda: self.items(0))
        return [f"for {name} in {items}:", *self.with_names(lambda: self.block(depth), [name])]

    def constant(self):
        return str(self.pick(1, 1, 2, 2, 3, 4, -1, -2, 0, self.pick(5, 7, 64, 100)))

    def several(self, make, least=2, most=3):
        return ", ".join(make() for _ in range(self.random.randint(least, most)))

    def items(self, depth):
        """A list of fixed length, at least 2."""
        if self.arrays and self.chance(0.5):
            return self.pick(*self.arrays, lambda: f"reversed({self.pick(*self.arrays)})")
        return f"[{self.several(lambda: self.number(depth), 2, 4)}]"

    def comprehension(self, element, depth, may_filter=True):
        name, source = self.fresh_name(), self.items(0)
        body = self.with_names(lambda: element(depth), [name] * 2)
        condition = f" if {self.with_names(lambda: self.truth(0), [name])}"
        return (
            f"{body} for {name} in {source}{condition if may_filter and self.chance(0.4) else ''}"
        )

    def aggregated(self, depth):
        return self.pick(
            lambda: self.items(depth),
            lambda: self.several(lambda: self.number(depth)),
            lambda: self.comprehension(self.number, depth),
        )

    def number(self, depth):
        if depth <= 0:
            return self.constant() if self.chance(0.25) else self.pick(*self.scalars)

        def inner():
            return self.number(depth - 1)

        options = [
            inner,
            lambda: f"({inner()} {self.pick('+', '-')} {inner()})",
            lambda: f"({inner()} {self.pick(*'+-*')} {inner()} {self.pick(*'+-*')} {inner()})",
            lambda: f"({inner()} * {inner()})",
            lambda: (
                f"({inner()} {self.pick('//', '%')} {self.pick(self.pick(*self.scalars), '2', '-3', inner)})"
            ),
            lambda: f"{self.pick('-', 'abs')}({inner()})",
            lambda: (
                f"{self.pick('sum', 'min', 'max', 'visible', 'product')}({self.aggregated(depth - 1)})"
            ),
            lambda: f"{self.pick('sum', 'min', 'max', 'visible')}({self.aggregated(depth - 1)})",
            lambda: f"count({self.comprehension(self.truth, depth - 1)})",
            lambda: f"len([{self.comprehension(lambda _: '1', 0)}])",
            lambda: f"({inner()} if {self.truth(depth - 1)} else {inner()})",
            lambda: f"{self.items(depth - 1)}[{self.pick(*self.scalars, '2', inner)}]",
            lambda: f"({self.truth(depth - 1)})",
        ]
        if self.matrices:
            options.append(
                lambda: f"{self.pick(*self.matrices)}[{self.pick(*self.scalars)}, {inner()}]"
            )
        if self.functions:
            options.append(lambda: f"{self.pick(*self.functions)}({inner()}, {inner()})")
        return self.pick(*options)

    def truth(self, depth):
        def comparison():
            return f"{self.number(depth)} {self.pick(*RELATIONS)} {self.number(depth - 1)}"

        def inner():
            return f"({self.truth(depth - 1)})"

        def number():
            return self.number(depth - 1)

        if depth <= 0:
            return comparison()
        options = [
            comparison,
            comparison,
            comparison,
            lambda: f"{comparison()} {self.pick(*RELATIONS)} {number()}",
            lambda: f"{inner()} {self.pick('and', 'or', 'or', 'implies')} {inner()}",
            lambda: f"{inner()} or not {inner()} {self.pick('and', 'implies')} {inner()}",
            lambda: f"not {inner()}",
            lambda: f"{number()} {self.pick('in', 'not in')} {self.collection(depth - 1)}",
            lambda: f"distinct({self.aggregated(depth - 1)})",
            lambda: f"increasing({self.items(depth - 1)})",
            lambda: f"{self.pick('all', 'any')}({self.comprehension(self.truth, depth - 1)})",
            lambda: self.table(depth - 1),
            lambda: f"matches({self.items(depth - 1)}, {self.several(self.part, 1, 4)})",
            lambda: f"[{number()}, {number()}] {self.pick('==', '!=')} [{number()}, {number()}]",
            lambda: f"[{inner()}, {inner()}][{self.pick(*self.scalars)}] or false",
        ]
        if self.rules:
            options += [lambda: f"{self.pick(*self.rules)}({self.several(number, 3, 4)})"] * 2
        return self.pick(*options)

    def collection(self, depth):
        return self.pick(
            lambda: self.items(depth),
            lambda: f"{{{self.several(self.constant)}}}",
            lambda: f"{self.number(0)}..{self.number(0)}",
        )

    def part(self):
        values = self.pick(self.constant, lambda: f"{{{self.several(self.constant, 2, 6)}}}")
        return self.pick(values, f"many({values})")

    def table(self, depth):
        width = self.random.randint(1, 3)
        rows = self.several(lambda: f"[{self.several(self.constant, width, width)}]", 0, 12)
        return f"table([{self.several(lambda: self.number(depth), width, width)}], [{rows}])"
