// A site is a place on the grid, [y, x] in half cells: both are odd in a cell, and even at a corner.
// One step outside the grid lies the margin.

import { SIZE } from "./cell.js";

const NEAR = 0.4; // half cells from a line, within which a click means the line
const isOdd = (number) => Math.abs(number % 2) === 1;
const clamp = (number, low, high) => Math.max(low, Math.min(high, number));

export const isSame = (one, other) => Boolean(one && other) && one[0] === other[0] && one[1] === other[1];
export const siteOfCell = (row, column) => [2 * row - 1, 2 * column - 1];
export const pointOf = ([y, x]) => [(x * SIZE) / 2, (y * SIZE) / 2];

export function placeOf([y, x], { height, width }) {
  const outside = (y < 0 || y > 2 * height) + (x < 0 || x > 2 * width);
  const odd = isOdd(y) + isOdd(x);
  if (y < -1 || x < -1 || y > 2 * height + 1 || x > 2 * width + 1) return null;
  if (outside) return outside === 1 && odd === 2 ? "margin" : null;
  return ["corner", "side", "cell"][odd];
}

// The site of one of `places` that a point, in half cells, is meant for.
export function siteNear([y, x], places, grid) {
  const [bottom, right] = [2 * grid.height, 2 * grid.width];
  const middle = (at, end) => clamp(2 * Math.floor(at / 2) + 1, 1, end - 1);
  const line = (at, end) => clamp(2 * Math.round(at / 2), 0, end);
  const [down, across] = [Math.abs(y - line(y, bottom)), Math.abs(x - line(x, right))];
  const has = (place) => places.includes(place);
  if (Math.max(-y, -x, y - bottom, x - right) > (has("margin") ? 0.1 : 0.8)) {
    const margin = [y < 0 ? -1 : y > bottom ? bottom + 1 : middle(y, bottom), x < 0 ? -1 : x > right ? right + 1 : middle(x, right)];
    return has("margin") && placeOf(margin, grid) ? margin : null;
  }
  if (has("corner") && (places.length === 1 || Math.max(down, across) < NEAR)) return [line(y, bottom), line(x, right)];
  if (has("side") && (!has("cell") || Math.min(down, across) < NEAR)) {
    const side = down < across ? [line(y, bottom), middle(x, right)] : [middle(y, bottom), line(x, right)];
    const isRim = side[0] % bottom === 0 || side[1] % right === 0;
    if (!isRim || grid.edges.some(([, ...site]) => isSame(site, side))) return side;
  }
  return has("cell") ? [middle(y, bottom), middle(x, right)] : null;
}

// The sides that a path through cells crosses, or that a path through corners runs along.
export function sidesAlong(path) {
  return path.slice(1).flatMap(([y, x], at) => {
    const [fromY, fromX] = path[at];
    return Math.abs(y - fromY) + Math.abs(x - fromX) === 2 ? [[(y + fromY) / 2, (x + fromX) / 2]] : [];
  });
}

export function nameOfSite(site, grid) {
  const [row, column] = site.map((at) => Math.ceil(at / 2));
  switch (placeOf(site, grid)) {
    case "cell": return `r${row}c${column}`;
    case "corner": return `the corner after row ${row} and column ${column}`;
    case "side":
      if (isOdd(site[0])) return column ? `right of r${row}c${column}` : `left of r${row}c1`;
      return row ? `below r${row}c${column}` : `above r1c${column}`;
    default:
      if (row < 1 || row > grid.height) return `${row < 1 ? "above" : "below"} column ${column}`;
      return `${column < 1 ? "left" : "right"} of row ${row}`;
  }
}
