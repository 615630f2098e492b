"""Small random puzzles that have layers, drawn lines, regions and hidden variables together.

Nothing in them depends on the order of cells within the grid, so each can be transposed.
"""

from itertools import product

from line_pictures import picture_of_lines
from random_models import RandomModel


class RandomBoard(RandomModel):
    def declare(self):
        height, width, values = self.pick((2, 2, "1..3"), (2, 2, "0..1"), (2, 3, "1..2"))
        self.size, self.places = (height, width), list(product(range(height), range(width)))
        is_hidden = self.chance(0.3) and width == 2
        self.lines += [f"size {height} by {width}", f"grid of {values}"]
        self.lines.append("hidden " * is_hidden + "layer tint of 0..1")
        self.cells = [f"r{r + 1}c{c + 1}" for r, c in self.places]
        self.scalars += self.cells + [f"tint[{cell}]" for cell in self.cells]
        self.arrays += ["rows[1]", "columns[2]", "tint[rows[2]]"]
        self.groups += ["rows", "columns", "moves(0, 1)", "tint[columns]"]
        self.draw_rooms()
        self.claim = self.rule_with_hidden("x, *xs", ["x"])
        self.draw_givens("grid", "board", [int(values[0]), int(values[-1])], self.pick(0.1, 0.7))
        if not is_hidden:
            self.draw_givens("tint", "tint", [0, 1], 0.6 if width == 3 else self.pick(0.2, 0.8))
        self.draw_lines()
        for _ in range(self.pick(1, 2)):
            self.lines += self.pick(lambda: [self.claiming()], lambda: self.statement(1))

    def draw(self, name, signs):
        height, width = self.size
        rows = [" ".join(signs.get((r, c), ".") for c in range(width)) for r in range(height)]
        self.pictures += [f"{name}:", *[f"    {row}" for row in rows]]

    def draw_rooms(self):
        labels = {place: self.pick("a", "b") for place in self.places}
        self.regions = [[p for p in self.places if labels[p] == x] for x in "ab"]
        self.regions = [each for each in self.regions if each]
        self.lines.append("clue region regions (room): true")
        self.draw("regions", labels)

    def draw_givens(self, layer, picture, values, share):
        givens = {place: self.pick(*values) for place in self.places if self.chance(share)}
        self.givens += [(layer, place, value) for place, value in givens.items()]
        signs = {place: str(value) for place, value in givens.items()}
        blanks = [place for place in self.places if place not in givens]
        if layer == "grid" and blanks and self.chance(0.4):
            place = self.pick(*blanks)
            signs[place] = "o"
            self.lines.append(f'clue cell "o" (x): {self.about_cell("x", self.claiming)}')
            self.clues.append((("cell_clue", "o"), lambda grid: [grid.at(place)]))
        self.draw(picture, signs)

    def rule_with_hidden(self, parameters, cells):
        name = self.fresh_name()
        total = self.pick("sum(xs)", "xs[1] + sum(tint[xs])", "xs[2] - xs[1]")
        self.lines += [f"rule {name}({parameters}):", "    hidden var k in 0..2"]
        self.lines.append(f"    {total} {self.pick('== 2 * k', '== k + 1', '> k')}")
        more = self.with_names(lambda: self.truth(0), [*cells, "k"])
        self.lines += [f"    k == 1 or {more}"] * self.pick(0, 1)
        return name

    def draw_lines(self):
        if self.chance(0.4):
            rule = self.rule_with_hidden("*xs", [])
        else:
            rule = self.fresh_name()
            body = self.with_names(lambda: self.truth(1), ["xs[1]"], ["xs", "tint[xs]"] * 3)
            self.lines.append(f"rule {rule}(*xs): xs[1] < xs[2] or {body}")
        order = self.random.sample(self.places, len(self.places))
        paths = [order[:2], order[2 : self.pick(4, 5)]][: self.pick(1, 2)]
        picture = picture_of_lines(rule, paths, *self.size)
        if picture and self.chance(0.6):
            self.pictures += picture
            self.drawn_lines += [(rule, path) for path in paths]
        else:
            calls = [", ".join(f"r{r + 1}c{c + 1}" for r, c in path) for path in paths]
            self.lines += [f"{rule}({cells})" for cells in calls]

    def about_cell(self, name, make):
        outer = self.cells
        self.cells = [*outer, *[name] * 6]
        made = make()
        self.cells = outer
        return made

    def claiming(self):
        """A call of the rule with a hidden variable, where one may stand."""
        call = f"{self.claim}({self.several(lambda: self.pick(*self.cells), 3, 3)})"
        return self.pick(
            call,
            lambda: f"{call} or {self.truth(0)}",
            lambda: f"({self.truth(1)}) implies {call}",
            lambda: f"any({self.claim}(line[1], line[1], line[2]) for line in rows)",
        )

    def define(self):
        """A rule here takes only cells of the grid, since on a layer it would move any other."""

    def cell(self):
        return self.pick("{}", "tint[{}]").format(self.pick(*self.cells))

    def number(self, depth):
        if self.chance(0.75):
            return super().number(depth)
        return self.pick(
            lambda: f"sum(neighbours({self.cell()}))",
            lambda: f"sum(region_of({self.cell()}))",
            lambda: f"sum(containing({self.pick('regions', *self.groups)}, {self.cell()}))",
            lambda: f"{self.pick('row_of', 'column_of')}({self.cell()})",
            lambda: f"(region_of({self.cell()}) == region_of({self.cell()}))",
            lambda: f"is_among({self.cell()}, {self.pick(*self.arrays[:3])})",
            lambda: f"count(sum(tint[room]) > {self.pick(0, 1)} for room in regions)",
        )
