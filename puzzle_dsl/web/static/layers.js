// The known values of a puzzle's layers: a shading under the digits, stones round them, walls
// between regions, and anything else small in a corner.

import { SIZE } from "./cell.js";
import { svg } from "./dom.js";

const CORNERS = [[0.82, 0.28], [0.82, 0.92], [0.18, 0.92], [0.18, 0.28]];

function mark(text, turn, x, y) {
  if (text === "█") return svg("rect", { class: "layer-fill", x, y, width: SIZE, height: SIZE });
  if (text === "○" || text === "●") {
    return svg("circle", { class: text === "●" ? "layer-stone layer-fill" : "layer-stone", cx: x + SIZE / 2, cy: y + SIZE / 2, r: 0.42 * SIZE });
  }
  const [across, down] = CORNERS[turn % CORNERS.length];
  return text === "·" ? "" : svg("text", { class: "layer-text", x: x + across * SIZE, y: y + down * SIZE }, text);
}

function walls(known) {
  const at = new Map(known.map(([row, column, value]) => [`${row} ${column}`, value]));
  const d = known.flatMap(([row, column, value]) => [
    (at.get(`${row} ${column + 1}`) ?? value) === value ? "" : `M${column * SIZE} ${(row - 1) * SIZE}v${SIZE}`,
    (at.get(`${row + 1} ${column}`) ?? value) === value ? "" : `M${(column - 1) * SIZE} ${row * SIZE}h${SIZE}`,
  ]);
  return svg("path", { class: "layer-wall", d: d.join("") });
}

// `valuesOf` gives those that are left for a variable.
export function drawLayers({ layers = [], givens }, valuesOf) {
  const given = new Map(givens);
  return layers.flatMap(({ cells, symbols, numbers, hasWalls }, turn) => {
    const known = cells.flatMap(([variable, row, column]) => {
      const values = given.has(variable) && !hasWalls ? [] : (valuesOf(variable) ?? []);
      return values.length === 1 ? [[row, column, numbers[values[0]] ?? values[0]]] : [];
    });
    if (hasWalls) return [walls(known)];
    return known.map(([row, column, value]) => mark(symbols[value] ?? String(value), turn, (column - 1) * SIZE, (row - 1) * SIZE));
  });
}
