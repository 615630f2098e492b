// The mouse, a finger and the keys on a board, as taps, drags and typing for the tool in hand.
//
// A tool has `places`, and any of these:
//   over: "cell" or "corner", what its drags pass through; drag(path)
//   isFree: the keys build a path cell by cell; cutsCorners: a drag may go diagonally
//   tap(site, event), type(site, key), erase(site), begin(site), takesSpace(site)

import { SIZE } from "./cell.js";
import { isSame, placeOf, siteNear } from "./sites.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const WELL_INSIDE = 0.85; // half cells from the middle, so that a diagonal drag misses the cells beside it
const STRIDE = 0.25;
const LEAST_DRAG = 6; // pixels: no hand is steadier in a click

export class BoardInput {
  #tool = { places: ["cell"] };
  #path = [];
  #press = null;

  constructor(board) {
    this.board = board;
    const on = (type, act) => board.frame.addEventListener(type, (event) => board.grid && act(event));
    on("pointerdown", (event) => this.#down(event));
    on("pointermove", (event) => this.#move(event));
    on("pointerup", (event) => this.#up(event));
    on("pointercancel", () => this.#endPath());
    on("pointerleave", () => board.hover(null));
    on("keydown", (event) => this.#key(event));
  }

  set tool(tool) {
    this.#tool = tool;
    this.board.frame.classList.toggle("drags", Boolean(tool.over));
  }

  #pointAt({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.board.picture.getScreenCTM().inverse());
    return [(2 * y) / SIZE, (2 * x) / SIZE];
  }

  #down(event) {
    if (event.button !== 0 || !event.isPrimary) return;
    const point = this.#pointAt(event);
    this.#press = { x: event.clientX, y: event.clientY, last: point, site: siteNear(point, this.#tool.places, this.board.grid) };
    this.#tool.begin?.(this.#press.site);
    const first = !this.board.isPanning && this.#tool.over && siteNear(point, [this.#tool.over], this.board.grid);
    this.#path = first ? [first] : [];
    if (first) this.board.frame.setPointerCapture(event.pointerId);
  }

  #move(event) {
    const [point, press] = [this.#pointAt(event), this.#press];
    if (press && !(press.isDrag ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) >= LEAST_DRAG)) return;
    if (press && this.board.isPanning && event.buttons && event.pointerType === "mouse") return this.board.frame.scrollBy(-event.movementX, -event.movementY);
    if (!this.#press || !this.#path.length) return this.board.hover(siteNear(point, this.#tool.places, this.board.grid));
    // A quick drag skips cells, so the way between two events is walked.
    const [fromY, fromX] = this.#press.last;
    const strides = Math.ceil(Math.hypot(point[0] - fromY, point[1] - fromX) / STRIDE);
    for (let at = 1; at <= strides; at++) {
      this.#passThrough([fromY + ((point[0] - fromY) * at) / strides, fromX + ((point[1] - fromX) * at) / strides]);
    }
    this.#press.last = point;
  }

  #passThrough(point) {
    const site = siteNear(point, [this.#tool.over], this.board.grid);
    if (!site || (this.#tool.cutsCorners && Math.hypot(site[0] - point[0], site[1] - point[1]) > WELL_INSIDE)) return;
    this.#extendPath(site);
  }

  #extendPath(site) {
    if (isSame(site, this.#path.at(-1))) return;
    this.#path.push(site);
    this.board.showPath(this.#path);
  }

  #up(event) {
    if (!this.#press) return;
    const { site, isDrag } = this.#press;
    const path = this.#endPath();
    if (path.length > 1) return this.#tool.drag(path);
    if (!site || (isDrag && (this.board.isPanning || !isSame(site, siteNear(this.#pointAt(event), this.#tool.places, this.board.grid))))) return;
    this.board.select(site);
    this.#tool.tap?.(site, event);
  }

  #endPath() {
    const path = this.#path;
    [this.#path, this.#press] = [[], null];
    this.board.showPath([]);
    return path;
  }

  #key(event) {
    const { key } = event;
    const [tool, site] = [this.#tool, this.board.cursor];
    if (event.metaKey || (event.ctrlKey && !event.altKey)) return; // both are AltGr, which types
    if (key in ARROWS && !event.altKey) this.#step(ARROWS[key], event.shiftKey ? 1 : 2);
    else if (key === "Escape") this.#endPath();
    else if (!site) return;
    else if (key === "Enter" && this.#path.length) tool.drag(this.#endPath());
    else if (key === "Backspace" || key === "Delete") tool.erase?.(site);
    else if ((key !== " " || tool.takesSpace?.(site)) && [...key].length === 1) tool.type?.(site, key);
    else if ((key !== " " && key !== "Enter") || !tool.places.includes(placeOf(site, this.board.grid))) return;
    else if (key === " " && tool.isFree) this.#extendPath(site);
    else tool.tap?.(site, event);
    event.preventDefault();
  }

  #step([down, across], far) {
    const { cursor, grid } = this.board;
    const next = cursor ? [cursor[0] + far * down, cursor[1] + far * across] : [1, 1];
    const place = placeOf(next, grid);
    if (place && (place !== "margin" || this.#tool.places.includes(place))) this.board.select(next);
    this.board.scrollToCursor();
  }
}
