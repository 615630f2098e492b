// The drawn puzzle, with marks laid over it. A cell is known by its variable's number.

import { SIZE, drawCell, outline, symbol } from "./cell.js";
import { html, svg } from "./dom.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const LABEL = "The grid. The arrow keys read out its cells.";
let boards = 0;

export class Board {
  #hatch = `hatch-${++boards}`;
  #cells = new Map();
  #cursor = null;

  constructor(root) {
    this.root = root;
    this.frame = html("div", {
      class: "frame", tabindex: 0, role: "application", "aria-label": LABEL,
      keydown: (event) => this.#move(event),
      pointermove: (event) => this.#point(event),
      pointerleave: () => this.#read(null),
      blur: () => this.#read(null),
    });
    this.readout = html("span", { "aria-live": "polite" });
    this.zoom = html("button", { "aria-pressed": false, click: () => this.#toggleZoom() }, "Zoom");
    root.classList.add("board");
    root.append(this.frame, html("div", { class: "caption" }, this.readout, this.zoom));
  }

  load(grid) {
    this.root.hidden = !grid;
    this.root.classList.remove("stale");
    this.grid = grid;
    this.#cells = new Map();
    this.#cursor = null;
    if (!grid) return this.frame.replaceChildren();
    this.picture = new DOMParser().parseFromString(grid.svg, "image/svg+xml").documentElement;
    grid.isCrowded = Boolean(this.picture.querySelector("[data-layer=cage] text"));
    [this.below, this.rings, this.pointer] = [svg("g"), svg("g"), svg("g")];
    const marks = svg("g");
    const givens = new Map(grid.givens);
    for (const [variable, row, column] of grid.cells) {
      const group = svg("g", { transform: shift(row, column), "data-at": `r${row}c${column}` });
      this.#cells.set(variable, { variable, row, column, group, given: givens.get(variable), state: {} });
      marks.append(group);
    }
    this.at = new Map([...this.#cells.values()].map((cell) => [`${cell.row} ${cell.column}`, cell]));
    this.picture.querySelector("[data-layer=grid]").before(this.#hatching(), this.below);
    this.picture.append(marks, this.rings, this.pointer);
    this.frame.replaceChildren(this.picture);
  }

  variableAt([row, column]) {
    return this.at.get(`${row} ${column}`).variable;
  }

  nameOf(variable) {
    const cell = this.#cells.get(variable);
    return cell ? `r${cell.row}c${cell.column}` : this.grid.names[variable];
  }

  // `stateOf` gives what `drawCell` takes. Only the cells that have changed are drawn again.
  paint(stateOf = () => ({}), causes = []) {
    if (!this.grid) return;
    for (const cell of this.#cells.values()) {
      const state = stateOf(cell);
      if (JSON.stringify(state) === JSON.stringify(cell.state)) continue;
      cell.state = state;
      const shown = cell.given === undefined ? state : { ...state, values: [], struck: [] };
      cell.group.replaceChildren(...drawCell(this.grid, shown));
    }
    const lit = causes.map((variable) => this.#cells.get(variable)).filter(Boolean);
    const d = lit.map(({ row, column }) => `M${(column - 1) * SIZE} ${(row - 1) * SIZE}h${SIZE}v${SIZE}h-${SIZE}z`).join("");
    this.below.replaceChildren(svg("path", { class: "cause", d, fill: `url(#${this.#hatch})` }));
    this.choose([]);
    this.#read(this.#cursor);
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
      this.rings.append(...ringsRound(clue, parts, `ring ${kind}`));
    }
  }

  #hatching() {
    const tile = { id: this.#hatch, width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
    return svg("pattern", tile, svg("rect", { class: "tint", width: 6, height: 6 }), svg("path", { class: "hatch", d: "M3 0v6" }));
  }

  #toggleZoom() {
    this.zoom.setAttribute("aria-pressed", this.root.classList.toggle("zoomed"));
  }

  #point(event) {
    if (!this.grid) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.picture.getScreenCTM().inverse());
    this.#read(this.at.get(`${Math.ceil(y / SIZE)} ${Math.ceil(x / SIZE)}`));
  }

  #move(event) {
    if (!this.grid || !(event.key in ARROWS)) return;
    event.preventDefault();
    const [down, across] = ARROWS[event.key];
    let next = this.#cursor ? null : this.#cells.values().next().value;
    for (let far = 1; !next && far < Math.max(this.grid.height, this.grid.width); far++) {
      next = this.at.get(`${this.#cursor.row + far * down} ${this.#cursor.column + far * across}`);
    }
    this.#read(next ?? this.#cursor);
    this.pointer.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  #read(cell) {
    this.#cursor = cell;
    this.pointer?.replaceChildren(cell ? svg("g", { transform: shift(cell.row, cell.column) }, outline("cursor", 1)) : "");
    let text = "";
    if (cell) {
      const values = cell.given === undefined ? (cell.state.values ?? []) : [cell.given];
      const shown = values.map((value) => symbol(this.grid, value)).join(" ") || "empty";
      text = `${this.nameOf(cell.variable)}: ${shown}${cell.given === undefined ? "" : " (given)"}`;
    }
    if (text !== this.readout.textContent) this.readout.textContent = text;
  }
}

const shift = (row, column) => `translate(${(column - 1) * SIZE} ${(row - 1) * SIZE})`;

// A small drawing gets one ring, and so does an edge with no mark. Else each cell gets its own.
function ringsRound(clue, parts, kind) {
  const boxes = parts.map((part) => (clue.kind === "hole" ? part.querySelector("text") : part).getBBox());
  if (boxes.length === 1 && Math.max(boxes[0].width, boxes[0].height) < 0.8 * SIZE) {
    const { x, y, width, height } = boxes[0];
    return [svg("circle", { class: kind, cx: x + width / 2, cy: y + height / 2, r: Math.max(width, height) / 2 + 3 })];
  }
  if (clue.kind === "unmarked") {
    const [cy, cx] = [0, 1].map((axis) => ((clue.cells[0][axis] + clue.cells[1][axis] - 1) * SIZE) / 2);
    return [svg("circle", { class: kind, cx, cy, r: 7 })];
  }
  return clue.cells.map(([row, column]) => svg("g", { transform: shift(row, column) }, outline(kind, 6)));
}
