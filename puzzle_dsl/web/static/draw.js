// The setter's palette. Each gesture goes to the server, which answers with the edited text.

import { byId, html } from "./dom.js";
import { isSame, placeOf, sidesAlong } from "./sites.js";

const PAUSE = 1000; // milliseconds, within which keys make one clue, such as 12
const ADVICE = {
  write: ({ places }) => `Click a ${places.join(" or ")}, and type.`,
  toggle: ({ places, text }) => `Click a ${places.join(" or ")} to put ${text} there, or to take it away.`,
  region: ({ takesValue }) => (takesValue ? "Drag over its cells, then type its value and Enter." : "Drag over its cells."),
  line: () => "Drag along it, from its start.",
  edge: () => "Drag to draw, and again to take away.",
  erase: () => "Click what is to go.",
};

export class Palette {
  #queue = Promise.resolve();
  #typed = {};
  #region = null; // one that waits for its value
  #tools = [];

  // `source.edit` takes a gesture, and gives an error or nothing.
  constructor(board, source) {
    this.board = board;
    this.source = source;
    this.field = byId("clue");
    this.field.addEventListener("keydown", (event) => this.#keyInField(event));
  }

  load(tools = []) {
    byId("palette").hidden = !tools.length;
    if (JSON.stringify(tools) === JSON.stringify(this.#tools)) return;
    this.#tools = tools;
    this.#dropRegion();
    byId("tools").replaceChildren(...tools.map((tool) => html("button", { click: () => this.#pick(tool) }, tool.label)));
    if (tools.length) this.#pick(tools.find(({ label }) => label === this.tool?.label) ?? tools[0]);
  }

  #pick(tool) {
    this.#finishRegion();
    this.tool = tool;
    this.#tools.forEach((each, at) => (byId("tools").children[at].ariaPressed = each === tool));
    this.#advise();
    this.board.input.tool = {
      places: tool.places,
      begin: () => this.#finishRegion(),
      type: (site, key) => this.#type(site, key),
      erase: (site) => this.#send({ kind: "erase", sites: [site] }),
      ...this.#gesturesOf(tool),
    };
  }

  #gesturesOf({ kind, name = "", text = "" }) {
    const send = (sites) => sites.length && this.#send({ kind, name, text, sites });
    switch (kind) {
      case "write": return {};
      case "region": return { over: "cell", isFree: true, drag: (path) => this.#beginRegion(path), tap: (site) => this.#tapRegion(site) };
      case "line": return { over: "cell", isFree: true, drag: (path) => send(withoutRetreats(path)) };
      case "edge": return { over: name === "links" ? "cell" : "corner", drag: (path) => send(sidesAlong(path)), tap: (site) => send([site]) };
      default: return { tap: (site) => send([site]) };
    }
  }

  #advise(error) {
    const advice = byId("advice");
    advice.classList.toggle("error", Boolean(error));
    advice.textContent = error ? `Not drawn: ${error.message}` : `${ADVICE[this.tool.kind](this.tool)} ${this.tool.hint ?? ""}`;
  }

  // Gestures wait their turn, as each edits the text that the last one made.
  #send(gesture, otherwise) {
    const sketch = this.board.sketchGesture(gesture.sites, gesture.kind === "edge" ? "" : gesture.text);
    this.#queue = this.#queue.then(async () => {
      let error = await this.source.edit(gesture);
      if (error && otherwise) error = await this.source.edit(otherwise);
      sketch.remove();
      this.#advise(error);
    });
  }

  #writing(site, text) {
    const name = this.tool.kind === "write" ? this.tool.name : "";
    return { kind: "write", name, text, sites: [site] };
  }

  // Where 12 is no clue, the 2 replaces the 1.
  #type(site, key) {
    const goesOn = isSame(site, this.#typed.site) && performance.now() - this.#typed.time < PAUSE;
    const text = goesOn ? this.#typed.text + key : key;
    this.#typed = { site, text, time: performance.now() };
    this.#send(this.#writing(site, text), goesOn ? this.#writing(site, key) : null);
  }

  #keyInField(event) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    const { cursor } = this.board;
    if (event.key === "Escape") this.#dropRegion();
    else if (this.#region) this.#finishRegion();
    else if (cursor) this.#send(this.#writing(cursor, this.field.value));
    else return this.#advise({ message: "first click the place of this clue" });
    this.field.value = "";
    this.board.frame.focus({ preventScroll: true });
  }

  #tapRegion(site) {
    const sitesOf = ({ cells }) => cells.map((cell) => cell.map((at) => 2 * at + 1));
    const own = this.board.grid.regions.find((each) => each.picture === this.tool.name && sitesOf(each).some((other) => isSame(site, other)));
    if (own && this.tool.takesValue) this.#beginRegion(sitesOf(own), own.text);
    else this.#beginRegion([site]);
  }

  #beginRegion(path, text = "") {
    const sites = path.filter((site) => placeOf(site, this.board.grid) === "cell");
    this.#region = { sites, name: this.tool.name, sketch: this.board.sketchGesture(sites) };
    this.field.value = text;
    if (!this.tool.takesValue) return this.#finishRegion();
    this.field.focus({ preventScroll: true });
    this.field.select();
  }

  #finishRegion() {
    if (!this.#region) return;
    const { sites, name } = this.#region;
    this.#send({ kind: "region", name, sites, text: this.field.value });
    this.#dropRegion();
  }

  #dropRegion() {
    this.#region?.sketch.remove();
    this.#region = null;
    this.field.value = "";
  }
}

// Going back over a line takes its end away.
function withoutRetreats(path) {
  const kept = [];
  for (const site of path) {
    if (isSame(site, kept.at(-2))) kept.pop();
    else kept.push(site);
  }
  return kept.length > 1 ? kept : [];
}
