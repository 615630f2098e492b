// Values that are shapes and not letters: shading, stones, slashes, and the line on an edge.

import { svg } from "./dom.js";

// In a square of 40 units.
const SHAPES = {
  "█": ["fill", "M0 0h40v40h-40z"],
  "◤": ["fill", "M0 0h40L0 40z"],
  "◥": ["fill", "M0 0h40v40z"],
  "◣": ["fill", "M0 0L40 40h-40z"],
  "◢": ["fill", "M40 0v40h-40z"],
  "▲": ["fill solid", "M20 8L33 31H7z"],
  "●": ["fill solid black-stone", "M7 20a13 13 0 0 0 26 0a13 13 0 0 0-26 0"],
  "·": ["fill solid", "M18 20a2 2 0 0 0 4 0a2 2 0 0 0-4 0"],
  "○": ["stroke white-stone", "M8 20a12 12 0 0 0 24 0a12 12 0 0 0-24 0"],
  "╲": ["stroke", "M0 0L40 40"],
  "╱": ["stroke", "M40 0L0 40"],
};

export function shapeOf(text, kind) {
  if (!Object.hasOwn(SHAPES, text)) return null;
  const [style, d] = SHAPES[text];
  return svg("path", { class: `shape ${style} ${kind}`, d });
}

// About the middle of the side. A link crosses the side, and a border lies along it.
export function drawEdge({ site, isLink }, { values = [], struck = [], isTarget, isGuess, isDead, differs, isQuiet }) {
  const isLevel = (site[0] % 2 === 1) === isLink;
  const line = (offset) => (isLevel ? `M-20 ${offset}h40` : `M${offset} -20v40`);
  const parts = [];
  const value = values.length === 1 ? values[0] : null;
  if (differs) parts.push(svg("path", { class: "differs", d: line(0) }));
  else if (value === 0 && !isQuiet) parts.push(svg("path", { class: "no-edge", d: "M-2.5-2.5l5 5m0-5l-5 5" }));
  else if (value) {
    const d = Array.from({ length: value }, (_, at) => line(7 * (at - (value - 1) / 2))).join("");
    parts.push(svg("path", { class: isGuess ? "edge guessed" : "edge", d }));
  }
  if (isTarget || struck.length) parts.push(svg("circle", { class: "target", r: 8 }));
  if (isDead) parts.push(svg("circle", { class: "dead", r: 9 }));
  return parts;
}
