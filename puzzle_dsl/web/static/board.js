// The drawn puzzle, with marks laid over it. A cell or an edge is known by its variable's number.

import { drawLayers } from "./layers.js";
import { SIZE, drawCell, outline, symbol } from "./cell.js";
import { html, svg } from "./dom.js";
import { drawEdge } from "./glyphs.js";
import { BoardInput } from "./input.js";
import { ringsRound, shift } from "./rings.js";
import { nameOfSite, placeOf, pointOf, siteOfCell } from "./sites.js";

const LABEL = "The grid. The arrow keys move over its cells, and with Shift to their sides and corners.";
const ROOM_FOR_A_MARGIN = 0.92 * SIZE;
let boards = 0;

export class Board {
  #hatch = `hatch-${++boards}`;
  #spots = new Map();
  #spotAt = new Map();
  cursor = null;

  constructor(root) {
    this.root = root;
    this.frame = html("div", { class: "frame", tabindex: 0, role: "application", "aria-label": LABEL });
    this.readout = html("span", { "aria-live": "polite" });
    this.zoom = html("button", { "aria-pressed": false, click: () => this.#toggleZoom() }, "Zoom");
    [this.below, this.rings, this.sketch, this.path, this.pointer, this.hovering] = Array.from({ length: 6 }, () => svg("g"));
    this.pan = html("button", { "aria-pressed": false, hidden: "", title: "Whether a drag moves the board, or draws", click: () => this.#setPanning(!this.isPanning) }, "Pan");
    this.input = new BoardInput(this);
    root.classList.add("board");
    root.append(this.frame, html("div", { class: "caption" }, this.readout, this.pan, this.zoom));
  }

  load(grid, { hasMargins = false } = {}) {
    this.root.hidden = !grid;
    this.root.classList.remove("stale");
    if (grid?.height !== this.grid?.height || grid?.width !== this.grid?.width) this.cursor = null;
    this.grid = grid;
    this.#spots = new Map();
    if (!grid) return this.frame.replaceChildren();
    this.picture = new DOMParser().parseFromString(grid.svg, "image/svg+xml").documentElement;
    grid.isCrowded = Boolean(this.picture.querySelector("[data-layer=cage] text"));
    if (hasMargins) this.#makeRoomForMargins();
    const marks = this.#makeSpots();
    const leftOver = svg("path", { class: "in-no-region", d: (grid.inNoRegion ?? []).map(([row, column]) => square(row + 1, column + 1)).join("") });
    const bareLines = (grid.bareLines ?? []).map((cells) => trail(cells.map((cell) => cell.map((at) => 2 * at + 1)), "bare-line"));
    this.picture.querySelector("[data-layer=grid]").before(this.#hatching(), this.below, leftOver, ...bareLines);
    const clues = this.picture.querySelector("[data-layer=mark]");
    if (clues) clues.before(marks);
    else this.picture.append(marks);
    this.picture.append(this.rings, this.sketch, this.path, this.hovering, this.pointer);
    this.frame.replaceChildren(this.picture);
    this.paint();
  }

  // The cell or the edge at a site, if it has a variable.
  spotAt(site) {
    return this.#spotAt.get(String(site));
  }

  variableAt([row, column]) {
    return this.spotAt(siteOfCell(row, column))?.variable;
  }

  nameOf(variable) {
    const spot = this.#spots.get(variable);
    return spot && !this.grid.isTable ? nameOfSite(spot.site, this.grid) : this.grid.names[variable];
  }

  // `stateOf` gives what `drawCell` and `drawEdge` take. Only what has changed is drawn again.
  // `causes` are cells, as rows and columns.
  paint(stateOf = () => ({}), causes = []) {
    if (!this.grid) return;
    for (const spot of this.#spots.values()) {
      const state = stateOf(spot);
      if (JSON.stringify(state) === JSON.stringify(spot.state)) continue;
      spot.state = state;
      const isHidden = spot.given !== undefined || (spot.isLabelled && symbol(this.grid, state.values?.[0]) === "·");
      const shown = isHidden ? { ...state, values: [], struck: [] } : state;
      spot.group.replaceChildren(...(spot.row ? drawCell(this.grid, shown) : drawEdge(spot, shown)));
    }
    const d = causes.map(([row, column]) => square(row, column)).join("");
    const layers = drawLayers(this.grid, (variable) => stateOf({ variable }));
    this.below.replaceChildren(...layers, svg("path", { class: "cause", d, fill: `url(#${this.#hatch})` }));
    this.choose([]);
    this.select(this.cursor);
  }

  cellsOf(variables) {
    return variables.map((variable) => this.#spots.get(variable)).filter((spot) => spot?.row).map(({ row, column }) => [row, column]);
  }

  // Rings round clues. Those that clash also stand out from the others.
  choose(clues, kind = "clash") {
    if (!this.grid) return;
    for (const element of this.picture.querySelectorAll(".chosen")) element.classList.remove("chosen");
    this.root.classList.toggle("has-chosen", kind === "clash" && clues.length > 0);
    this.rings.replaceChildren();
    for (const clue of clues) {
      const parts = [...this.picture.querySelectorAll(`[data-clue="${clue.id}"]`)];
      if (kind === "clash") parts.forEach((part) => part.classList.add("chosen"));
      this.rings.append(...ringsRound(clue, parts, kind));
    }
  }

  select(site) {
    this.cursor = site;
    this.pointer.replaceChildren(this.#around(site, "cursor"));
    this.#read(site);
  }

  hover(site) {
    this.hovered = site;
    this.hovering.replaceChildren(this.#around(site, "hover"));
    this.#read(site ?? this.cursor);
  }

  scrollToCursor() {
    this.pointer.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  // The drag that is under way.
  showPath(path) {
    this.path.replaceChildren(trail(path));
  }

  // A gesture, at once and roughly. The caller removes it when the real drawing comes.
  sketchGesture(sites, text = "") {
    const [x, y] = pointOf(sites[0]);
    const sketch = svg("g", { class: "sketch" }, trail(sites), svg("text", { x, y: y + 7, "font-size": 20 }, text));
    this.sketch.append(sketch);
    return sketch;
  }

  #makeSpots() {
    const { cells, edges, givens, labelled } = this.grid;
    const [given, labels] = [new Map(givens), new Set(labelled.map(String))];
    const add = (variable, site, transform, more) => {
      const group = svg("g", { transform, "data-at": more.row ? `r${more.row}c${more.column}` : site.join(" ") });
      this.#spots.set(variable, { variable, site, group, given: given.get(variable), isLabelled: labels.has(String(site)), state: {}, ...more });
    };
    for (const [variable, row, column] of cells) add(variable, siteOfCell(row, column), shift(row, column), { row, column });
    for (const [variable, y, x, isLink, high] of edges) add(variable, [y, x], `translate(${pointOf([y, x])})`, { isLink, high });
    this.#spotAt = new Map([...this.#spots.values()].map((spot) => [String(spot.site), spot]));
    return svg("g", {}, ...[...this.#spots.values()].map((spot) => spot.group));
  }

  #makeRoomForMargins() {
    const { x, y, width, height } = this.picture.viewBox.baseVal;
    const [left, top] = [x, y].map((at) => Math.min(at, -ROOM_FOR_A_MARGIN));
    const right = Math.max(x + width, this.grid.width * SIZE + ROOM_FOR_A_MARGIN);
    const bottom = Math.max(y + height, this.grid.height * SIZE + ROOM_FOR_A_MARGIN);
    this.picture.setAttribute("viewBox", [left, top, right - left, bottom - top].join(" "));
  }

  #hatching() {
    const tile = { id: this.#hatch, width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
    return svg("pattern", tile, svg("rect", { class: "tint", width: 6, height: 6 }), svg("path", { class: "hatch", d: "M3 0v6" }));
  }

  #toggleZoom() {
    const isZoomed = this.root.classList.toggle("zoomed");
    this.zoom.setAttribute("aria-pressed", isZoomed);
    this.pan.hidden = !isZoomed;
    this.#setPanning(isZoomed && matchMedia("(any-pointer: coarse)").matches); // a finger has no scroll bar
  }

  #setPanning(isPanning) {
    this.isPanning = this.frame.classList.toggle("pans", isPanning);
    this.pan.setAttribute("aria-pressed", isPanning);
  }

  #around(site, kind) {
    if (!site) return "";
    const [cx, cy] = pointOf(site);
    if (["side", "corner"].includes(placeOf(site, this.grid))) return svg("circle", { class: kind, cx, cy, r: 8 });
    return svg("g", { transform: `translate(${cx - SIZE / 2} ${cy - SIZE / 2})` }, outline(kind, placeOf(site, this.grid) === "cell" ? 1 : 5));
  }

  #read(site) {
    const spot = site && this.spotAt(site);
    let text = site ? nameOfSite(site, this.grid) : "";
    if (spot) {
      const values = spot.given === undefined ? (spot.state.values ?? []) : [spot.given];
      const shown = values.map((value) => (spot.row ? symbol(this.grid, value) : ["no line", "a line"][value] ?? `${value} lines`));
      text = `${this.nameOf(spot.variable)}: ${shown.join(" ") || "empty"}${spot.given === undefined ? "" : " (given)"}`;
    }
    if (text !== this.readout.textContent) this.readout.textContent = text;
  }
}

const square = (row, column) => `M${(column - 1) * SIZE} ${(row - 1) * SIZE}h${SIZE}v${SIZE}h-${SIZE}z`;

// Only neighbours are joined, as the cells of a region come in any order.
function trail(sites, kind = "trail") {
  const isNext = (site, at) => at > 0 && site.every((own, axis) => Math.abs(own - sites[at - 1][axis]) <= 2);
  return svg("path", { class: kind, d: sites.map((site, at) => `${isNext(site, at) ? "L" : "M"}${pointOf(site)}h0`).join("") });
}
