// The known values of a puzzle's layers: a shading under the digits, stones round them, walls
// between regions, and anything else small in a corner.

import { SIZE, outline } from "./cell.js";
import { svg } from "./dom.js";
import { shift } from "./rings.js";
import { siteOfCell } from "./sites.js";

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

// A layer as a board of its own, for a player's moves.
export function layerAsBoard({ layers, givens }, name) {
  const grid = { ...layers.find((layer) => layer.name === name), edges: [] };
  const given = new Map(givens);
  const spots = new Map(grid.cells.map(([variable, row, column]) => [String(siteOfCell(row, column)), { variable, row, column, given: given.get(variable) }]));
  return { grid, spotAt: (site) => spots.get(String(site)) };
}

export const layerChoices = ({ layers = [] }) => [["", "Grid"], ...layers.map(({ name }) => [name, name])];

// `stateOf` gives a variable's values, and whether it is wrong or hinted at.
export function drawLayers({ layers = [], givens }, stateOf) {
  const given = new Map(givens);
  return layers.flatMap(({ cells, symbols, numbers, hasWalls }, turn) => {
    const known = cells.flatMap(([variable, row, column]) => {
      const values = given.has(variable) && !hasWalls ? [] : (stateOf(variable).values ?? []);
      return values.length === 1 ? [[row, column, numbers[values[0]] ?? values[0]]] : [];
    });
    const signs = cells.flatMap(([variable, row, column]) => {
      const { isDead, isTarget, differs } = stateOf(variable);
      return isDead || isTarget || differs ? [svg("g", { transform: shift(row, column) }, outline(isDead ? "dead" : differs ? "differs" : "target", 5))] : [];
    });
    if (hasWalls) return [walls(known), ...signs];
    return [...known.map(([row, column, value]) => mark(symbols[value] ?? String(value), turn, (column - 1) * SIZE, (row - 1) * SIZE)), ...signs];
  });
}
