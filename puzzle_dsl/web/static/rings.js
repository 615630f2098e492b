// What marks a clue as one that clashes, or as one to spare.

import { SIZE, outline } from "./cell.js";
import { svg } from "./dom.js";

export const shift = (row, column) => `translate(${(column - 1) * SIZE} ${(row - 1) * SIZE})`;

function circleRound(element, style) {
  const { x, y, width, height } = element.getBBox();
  return svg("circle", { class: style, cx: x + width / 2, cy: y + height / 2, r: Math.max(width, height) / 2 + 3 });
}

// A small drawing gets one ring, and so does an edge with no mark. Else each cell gets its own,
// but not of a spare clue: nearly every cage of a killer is one.
export function ringsRound(clue, parts, kind) {
  const style = `ring ${kind}`;
  const total = parts[0]?.querySelector("text");
  const drawn = total && (clue.kind === "hole" || kind === "spare") ? [total] : parts;
  const box = drawn.length === 1 && drawn[0].getBBox();
  if (box && Math.max(box.width, box.height) < 0.8 * SIZE) return [circleRound(drawn[0], style)];
  if (clue.kind === "unmarked") {
    const [cy, cx] = [0, 1].map((axis) => ((clue.cells[0][axis] + clue.cells[1][axis] - 1) * SIZE) / 2);
    return [svg("circle", { class: style, cx, cy, r: 7 })];
  }
  const cells = kind === "spare" ? clue.cells.slice(0, 1) : clue.cells;
  return cells.map(([row, column]) => svg("g", { transform: shift(row, column) }, outline(style, 6)));
}
