// What a player's taps, drags and keys enter. This is the board's tool in the Play view.

import { blankOf, hasMarks, symbol } from "./cell.js";
import { isSame, sidesAlong } from "./sites.js";

const PAUSE = 1000; // milliseconds, within which keys make one value, such as 12

export class Moves {
  isPencil = false;
  #typed = {};

  constructor(board, progress) {
    Object.assign(this, { board, progress, grid: board.grid });
    const { cells, edges } = this.grid;
    this.places = [...(cells.length ? ["cell"] : []), ...(edges.length ? ["side"] : [])];
    if (edges.length) this.over = edges.some(([, , , isLink]) => isLink) ? "cell" : "corner";
    else if (hasMarks(this.grid)) this.over = "cell";
  }

  get advice() {
    const { cells, edges } = this.grid;
    return [
      edges.length ? "Drag to draw a line. Click a side for a line, and again for a cross." : "",
      cells.length && hasMarks(this.grid) ? `Click a cell to change it${edges.length ? "" : ", or drag over several"}.` : "",
      cells.length && !hasMarks(this.grid) ? "Click a cell, and type or pick its value." : "",
    ].join(" ");
  }

  tap(site) {
    const spot = this.#open(site);
    if (spot && (!spot.row || (hasMarks(this.grid) && !this.isPencil))) this.progress.enter([[spot.variable, this.#next(spot)]]);
  }

  drag(path) {
    const hasEdges = this.grid.edges.length > 0;
    const spots = (hasEdges ? sidesAlong(path) : path).map((site) => this.#open(site)).filter(Boolean);
    if (!spots.length || (this.isPencil && !hasEdges)) return;
    // A drag goes on with a line that it starts on, and takes away only what it covers whole.
    const lines = Math.min(...spots.map(({ variable }) => this.progress.entry(variable) ?? 0)) + 1;
    const value = hasEdges ? (lines > spots[0].high ? undefined : lines) : this.#spread(spots);
    this.progress.enter(spots.map(({ variable }) => [variable, value]));
  }

  type(site, key) {
    const goesOn = isSame(site, this.#typed.site) && performance.now() - this.#typed.time < PAUSE && !this.isPencil;
    const longer = goesOn ? this.#typed.text + key : key;
    const text = this.#valueOf(longer) === undefined ? key : longer;
    this.#typed = { site, text, time: performance.now() };
    if (this.#valueOf(text) !== undefined) this.put(site, this.#valueOf(text));
    else if (key === String(blankOf(this.grid))) this.#putFirst(site, Number(key));
  }

  // A cell's second number cannot be the one that stands for none, so the two change places.
  #putFirst(site, value) {
    const { variable, partner } = this.#open(site) ?? {};
    if (partner === undefined || symbol(this.grid, value) !== "·" || this.progress.entry(partner) === value) return;
    this.progress.enter([[variable, this.progress.entry(partner) ?? this.progress.entry(variable)], [partner, value]]);
  }

  put(site, value) {
    const spot = this.#open(site);
    if (!spot?.row) return;
    if (this.isPencil) this.progress.togglePencil(spot.variable, value);
    else this.progress.enter([[spot.variable, value]]);
  }

  // A cross on a side, or a dot in a cell.
  ruleOut(site) {
    const spot = this.#open(site);
    if (!spot || (spot.row && !hasMarks(this.grid))) return;
    const nothing = spot.row ? blankOf(this.grid) : 0;
    this.progress.enter([[spot.variable, this.progress.entry(spot.variable) === nothing ? undefined : nothing]]);
  }

  erase(site) {
    const spot = this.#open(site);
    if (spot) this.progress.erase(spot.variable);
  }

  #open(site) {
    const spot = this.board.spotAt(site);
    return spot?.given === undefined ? spot : undefined;
  }

  // A drag from a marked cell over blank ones marks them alike.
  #spread(spots) {
    const entries = spots.map(({ variable }) => this.progress.entry(variable));
    return (entries.includes(undefined) ? entries[0] : undefined) ?? this.#next(spots[0]);
  }

  // The value that says that nothing is there comes last.
  #next({ variable, row, high }) {
    const [values, nothing] = row ? [this.grid.values, blankOf(this.grid)] : [Array.from({ length: high + 1 }, (_, lines) => lines), 0];
    const cycle = [undefined, ...values.filter((value) => value !== nothing), nothing];
    return cycle[(cycle.indexOf(this.progress.entry(variable)) + 1) % cycle.length];
  }

  #valueOf(text) {
    const { values, numbers } = this.grid;
    const matches = (shown) => shown.toLowerCase() === text.toLowerCase();
    const named = Object.entries(numbers).find(([name]) => matches(name))?.[1];
    if (values.length) return values.find((value) => matches(symbol(this.grid, value))) ?? named;
    return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
  }
}
