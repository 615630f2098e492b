"""What each word of the language means, for an editor to show."""

from __future__ import annotations

import re

# How it is written, and what it is. The first word is the one that is explained.
_MEANINGS = """
use NAME | Takes in a rule set from the library, or with "FILE" one of your own.
size N | As a statement, the grid's shape. As a value, the length of its side.
by | Parts the rows from the columns: size 4 by 6.
grid[row, column] | The cells. The statement `grid of DOMAIN` gives each a variable.
of | Comes before a domain, or in `clue edge none of`, before marks.
links | The variables that join cells. `links of DOMAIN` declares them.
borders | The variables on the sides of cells. `borders of DOMAIN` declares them.
layer NAME of DOMAIN | One more variable for each cell. NAME[c] is the one at the place of c.
on | `use RULES on NAME` gives the rule set that layer for its grid.
setting name = EXPR | Advice to `generate`, such as region_size. It changes no solution.
var x, q[n] in DOMAIN | Declares variables, whose values are to be found.
hidden var x in DOMAIN | Declares variables that are no part of a solution.
values red, green "▲" | Names 0, 1 and so on, each with a glyph if you like.
let name = EXPR | Names a value, or with parameters a function.
param name = EXPR | A name that -D name=... or `use NAME(name=...)` can set.
rule name(a, b): BLOCK | A constraint with a name. A call of it is a truth value.
clue KIND (parameters): BLOCK | Says what a part of a picture means.
cell | `clue cell (c, n)` is run for each number or symbol in a cell.
corner | `clue corner (corner, n)` is run for each clue on a corner.
point | `clue point (place, n)` is run for each clue in a cell, on a side or on a corner.
edge | `clue edge "o" (a, b)` is run for each such mark between two cells.
margin | `clue margin (line, n)` is run for each clue outside the grid.
hole | `clue hole (hole, n)` is run for each number in a cell that has no variable.
region | `clue region NAME (cells, value)` is run for each region of the picture NAME.
require EXPR, "message" | Stops with this error unless a condition on fixed values holds.
title "words" | The puzzle's title, for a link or a booklet.
author "name" | Who set the puzzle, for a link or a booklet.
rules "words" | The rules in prose. A name in braces stands for its value.
output name = EXPR | Shows a value with each solution.
minimize EXPR | Asks for the solution in which this is least.
minimise EXPR | Asks for the solution in which this is least.
maximize EXPR | Asks for the solution in which this is greatest.
maximise EXPR | Asks for the solution in which this is greatest.
for x in XS: BLOCK | Repeats for each item.
in | Whether a value is in a range, a set or a list.
if EXPR: BLOCK | The block holds if the condition does. That may depend on variables.
elif EXPR: BLOCK | A further case of the `if` above.
else: BLOCK | The case in which no condition above holds.
and | Both hold.
or | At least one holds.
not | It does not hold.
implies | If the left side holds, so does the right.
true | The truth that always holds. It counts as 1.
false | The truth that never holds. It counts as 0.
none | No value: what a missing clue or neighbour is.
height | The number of rows.
width | The number of columns.
cells | All cells but the holes, in reading order.
rows | The rows, each a list of cells.
columns | The columns, each a list of cells.
diagonals | The two long diagonals.
corners | All corners of cells.
regions | The lists of cells in the picture `regions:`.
clues | The cells, sides and corners that have a clue.
headings | "up", "right", "down" and "left".
lowest | The least value that a cell may have.
highest | The greatest value that a cell may have.
grid_values | All values that a cell may have.
boxes(h, w) | The grid cut into boxes of that shape.
moves(a, b) | Each pair of cells that leap apart, once: moves(1, 2) is a knight's.
runs(line) | Its stretches between holes.
row_of(cell) | Its row, from 1.
column_of(cell) | Its column, from 1.
box_of(cell) | The number of its box, from 1.
box_or_region(cell) | The number of its box; with no boxes, that of its region; or none.
is_among(cell, others) | Whether it is the same place as one of them, whatever their values.
clue_at(place) | The clue that is drawn there, or none.
symbol_at(place) | The symbol that is drawn there, its arrow's heading, or none.
region_of(cell) | The region that has it, or none.
is_wall(a, b) | Whether a wall is drawn between two cells, or on a cell's side by its heading.
neighbours(cell) | The up to four cells that share a side with it.
around(cell) | The up to eight cells that touch it.
step(place, heading) | The next place of its kind, or none off the grid.
half_step(place, heading) | From a cell, its side or corner; from a corner, a side or a cell.
ray(cell, heading) | The cells that way, up to a hole or the rim.
beyond(cell, heading) | The cells that way up to the rim, past any holes.
turned(heading, degrees) | The heading turned clockwise, by a multiple of 45.
cells_at(place) | The cells that touch it.
mirror(place, centre) | The place opposite, or none.
distance(a, b) | The steps between two cells, along rows and columns.
within(cell, n) | The cells at most n steps away.
windows(h, w) | Each block of that shape that has no hole.
rectangles(cell, n) | Each rectangle that has the cell; with n, only those of n cells.
placements("xxx/x..", cells) | Each way to lay the shape on those cells, turned or mirrored.
containing(lists, item) | Those of the lists that have the item.
link(a, b) | The link between two cells, or from a cell by its heading; 0 where there is none.
border(a, b) | The border between two cells, or of a cell by its heading; 0 where there is none.
links_of(cell) | Its links.
sides(cell) | Its borders.
connected(cells) | They are joined through their sides. It also takes edges, or nodes and edges.
loop(edges) | They make exactly one closed loop, which never touches itself.
acyclic(edges) | They make no loop.
same_shapes(edges, pairs) | For each pair of cells, the edges join them into areas of one shape.
areas(edges) | For each cell, those that the edges join it to.
draw(shape, cells) | Adds a line, a disc or a note to the picture. It is always true.
warn(words) | Gives a warning at the line that called the rule, and is true.
likely(truth) | Is true, and has the search look first where the truth holds.
normal_form(form, trace) | Promises that any solution is in the form, or leads to a trace in it.
sum(xs) | Their total.
product(xs) | All of them multiplied.
min(xs) | The least of them.
max(xs) | The greatest of them.
abs(x) | Its distance from 0.
all(truths) | Every one holds.
any(truths) | At least one holds.
count(truths) | How many hold.
len(xs) | How many items it has.
reversed(xs) | Its items from the last to the first.
is_list(x) | Whether it is a list or a range.
pairs(xs) | Every two of them, once.
leading(truths) | How many hold before the first that does not.
distinct(xs) | No two are equal.
increasing(xs) | Each is above the one before.
circuit(next) | next[i] comes after i, on one cycle through all.
visible(xs) | How many are above 0 and above all before them.
sandwiched(xs, crusts, total) | The items between two crusts add up to the total.
table(xs, rows) | xs equals one of the rows.
matches(xs, parts) | xs follows a pattern of values, domains and many(...), or a regular expression.
automaton(values, rows, accepting) | A pattern: each state's row says where each value leads.
many(values) | In `matches`, any number of items with these values.
"""

MEANINGS: dict[str, tuple[str, str]] = {
    word: (form, meaning)
    for form, word, meaning in re.findall(r"(?m)^((\w+).*?) \| (.*)", _MEANINGS)
}
