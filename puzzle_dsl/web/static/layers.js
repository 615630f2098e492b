// The known values of a puzzle's layers: a shading under the digits, stones round them, walls
// between regions, and anything else small in a corner.

import { SIZE, outline } from "./cell.js";
import { svg } from "./dom.js";
import { shift } from "./rings.js";
import { siteOfCell } from "./sites.js";

const WALLS = "the walls"; // no layer has a space in its name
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

export const layerChoices = ({ layers = [] }) => [["", "Grid"], ...layers.map(({ name }) => [name, name])];

// A link and a border can share a side, and then the borders have a switch of their own.
const hasBoth = ({ edges }) => new Set(edges.map(([, , , isLink]) => isLink)).size > 1;

export const planeChoices = (grid) => [...layerChoices(grid), ...(hasBoth(grid) ? [[WALLS, "Walls"]] : [])];

// The grid, a layer or the walls as a board of its own, for a player's moves.
export function planeAsBoard(whole, name) {
  const layer = whole.layers.find((each) => each.name === name);
  const edges = layer ? [] : whole.edges.filter(([, , , isLink]) => !hasBoth(whole) || isLink !== (name === WALLS));
  const grid = { ...(layer ?? whole), edges };
  const given = new Map(whole.givens);
  const partners = new Map(whole.partners.filter(([, partner]) => !given.has(partner)));
  const spot = (variable, site, more) => [String(site), { variable, given: given.get(variable), partner: partners.get(variable), ...more }];
  const spots = new Map([
    ...grid.cells.map(([variable, row, column]) => spot(variable, siteOfCell(row, column), { row })),
    ...edges.map(([variable, y, x, , high]) => spot(variable, [y, x], { high })),
  ]);
  return { grid, spotAt: (site) => spots.get(String(site)) };
}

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
