// What is written in one cell, in a square of SIZE units with its corner at 0, 0.

import { svg } from "./dom.js";
import { shapeOf } from "./glyphs.js";

export const SIZE = 40;
const MIDDLE = SIZE / 2;
const MOST_IN_PLACE = 16; // with more values, a digit in its own place is too small to read
const MOST_IN_WORDS = 4;

export const symbol = (grid, value) => grid.symbols[value] ?? String(value);

// The layer that has the variable, or else the grid.
export const planeOf = (grid, variable) => grid.layers?.find(({ cells }) => cells.some(([own]) => own === variable)) ?? grid;

// Reports give a value by its name, if it has one. A layer may have the grid's names in another order.
export function numberOf(grid, variable, value) {
  if (typeof value !== "string") return value;
  return [planeOf(grid, variable).numbers, grid.numbersOffBoard?.[variable]].findLast((numbers) => numbers && Object.hasOwn(numbers, value))?.[value];
}

// The value that says that nothing is there.
export const blankOf = (grid) => grid.values.find((value) => symbol(grid, value) === "·") ?? grid.values[0];

// Such values are shading or objects: they are clicked rather than typed.
export const hasMarks = (grid) => Object.keys(grid.numbers).length > 0 || grid.values.length === 2;

export const outline = (kind, inset = 2.5) =>
  svg("rect", { class: kind, x: inset, y: inset, width: SIZE - 2 * inset, height: SIZE - 2 * inset, rx: 4 });

function write(text, x, y, size, kind) {
  return svg("text", { class: kind, x, y: y + 0.36 * size, "font-size": size }, text);
}

function large(grid, value, kind) {
  const text = symbol(grid, value);
  return shapeOf(text, kind) ?? write(text, MIDDLE, MIDDLE, Math.min(23, SIZE / text.length), kind);
}

// The middle of each of `count` places, and the side of one. A cage's total needs the top edge.
function places(grid, count) {
  const across = Math.ceil(Math.sqrt(count));
  const down = Math.ceil(count / across);
  const side = (grid.isCrowded ? 26 : 33) / across;
  const middle = (at) => [
    MIDDLE + ((at % across) - (across - 1) / 2) * side,
    MIDDLE + (grid.isCrowded ? 2.5 : 0) + (Math.floor(at / across) - (down - 1) / 2) * side,
  ];
  return [middle, side];
}

function small(grid, slots, values, struck, kind) {
  const [middle, side] = places(grid, slots.length);
  return [...values, ...struck].flatMap((value) => {
    const [x, y] = middle(slots.indexOf(value));
    const text = symbol(grid, value);
    const size = Math.min(14, side * Math.min(1, 1.55 / text.length));
    if (!struck.includes(value)) return [write(text, x, y, size, kind)];
    const reach = 0.42 * size;
    const line = `M${x - reach} ${y + reach}L${x + reach} ${y - reach}`;
    return [write(text, x, y, size, "pencil struck"), svg("path", { class: "strike", d: line })];
  });
}

function dots(grid, values, struck) {
  const [middle, side] = places(grid, grid.values.length);
  const path = (some, stroke) => some.map((v) => `M${middle(grid.values.indexOf(v)).join(" ")}${stroke}`).join("");
  return [
    svg("path", { class: "dots", d: path(values, "h0"), "stroke-width": 0.5 * side }),
    svg("path", { class: "strike", d: path(struck, "m-2-2l4 4m0-4l-4 4") }),
  ];
}

function pencilMarks(grid, values, struck) {
  const all = [...values, ...struck].sort((a, b) => a - b);
  if (grid.values.length && grid.values.length <= MOST_IN_PLACE) return small(grid, grid.values, values, struck, "pencil");
  if (all.length <= MOST_IN_WORDS) return small(grid, all, values, struck, "pencil");
  return grid.values.length ? dots(grid, values, struck) : [write(`${values.length}×`, MIDDLE, MIDDLE, 11, "pencil")];
}

// `values` are left, and `struck` have just gone. The flags add signs that need no colour.
export function drawCell(grid, { values = [], struck = [], isOpen, isGuess, isTarget, isDead, isPencil, differs }) {
  const parts = [];
  const saysNothing = !isPencil && !grid.isTable && hasMarks(grid) && values.length === grid.values.length;
  if (differs) parts.push(outline("differs"), ...small(grid, values, values, [], "pencil choice"));
  else if (values.length === 1 && ((hasMarks(grid) && !isPencil) || (!isOpen && !struck.length))) parts.push(large(grid, values[0], isGuess ? "value guessed" : "value"));
  else if ((values.length && !saysNothing) || struck.length) parts.push(...pencilMarks(grid, values, struck));
  if (isGuess) parts.push(svg("circle", { class: "guess", cx: MIDDLE, cy: MIDDLE + (grid.isTable ? 2 : 0), r: grid.isTable ? 13 : 15.5 }));
  if (isTarget) parts.push(outline("target"));
  if (isDead) parts.push(svg("path", { class: "dead", d: "M8 8L32 32M32 8L8 32" }));
  return parts;
}
