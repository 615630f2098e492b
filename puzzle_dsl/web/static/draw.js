// The setter's palette. Each gesture goes to the server, which answers with the edited text.

import { byId, fillSwitch, html } from "./dom.js";
import { layerChoices } from "./layers.js";
import { isSame, placeOf, sidesAlong } from "./sites.js";

const PAUSE = 1000; // milliseconds, within which digits make one number
const CALLS = {
  line: ({ takesValue }) => `Drag along it, from its start.${takesValue ? " Then type any number or word that it has, and Enter." : ""}`,
  marks: () => "Click a cell to mark it, and again to take the mark away.",
  spot: () => "Click a cell, type any arrows as ^ v < >, and then Enter.",
  copy: () => "Drag over the shape. Then click where the copy of its first cell goes.",
  corner: () => "Click a corner, then type its numbers and Enter.",
  pointer: () => "Drag from its first cell the way it points, then type its number and Enter.",
};
const ADVICE = {
  write: ({ places, prefix }) => `Click a ${places.join(" or ")}, and type${prefix ? ` what follows ${prefix}` : ""}.`,
  toggle: ({ places, text }) => `Click a ${places.join(" or ")} to put ${text} there, or to take it away.`,
  region: ({ takesValue }) => `Drag over its cells${takesValue ? ", then type its value and Enter" : ""}. A drag from inside one extends it.`,
  line: (tool) => CALLS[tool.form](tool),
  edge: () => "Drag to draw, and again to take away.",
  erase: () => "Click what is to go.",
};

export class Palette {
  settled = Promise.resolve(); // once every gesture has had its answer
  #typed = {};
  #pending = null; // a region or a line that waits for its value, or that was refused as it stands
  #shape = null; // that waits for the place of its copy
  #tools = [];
  #layer = "";

  // `source.edit` takes a gesture, and gives an error or nothing.
  constructor(board, source) {
    this.board = board;
    this.source = source;
    this.field = byId("clue");
    this.field.addEventListener("keydown", (event) => this.#keyInField(event));
  }

  load({ tools = [], isOfGesture }) {
    byId("palette").hidden = !tools.length;
    if (!isOfGesture) this.#drop();
    if (JSON.stringify(tools) === JSON.stringify(this.#tools)) return;
    this.#tools = tools;
    if (tools.length) this.#pickLayer(tools.some(({ layer }) => layer === this.#layer) ? this.#layer : "");
  }

  // Once every gesture is in the text, even one that waits for its value.
  finished() {
    this.#leavePending();
    return this.settled;
  }

  #inLayer() {
    return this.#tools.filter(({ layer }) => layer === this.#layer);
  }

  #pickLayer(layer) {
    this.#leavePending();
    this.#layer = layer;
    const tools = this.#inLayer();
    fillSwitch(byId("draw-layers"), layerChoices(this.board.grid), layer, (other) => this.#pickLayer(other));
    byId("tools").replaceChildren(...tools.map((tool) => html("button", { click: () => this.#pick(tool) }, tool.label)));
    this.#pick(tools.find(({ label }) => label === this.tool?.label) ?? tools[0]);
  }

  #pick(tool) {
    this.#leavePending();
    this.#holdShape(null);
    this.tool = tool;
    this.#inLayer().forEach((each, at) => (byId("tools").children[at].ariaPressed = each === tool));
    this.#advise();
    this.board.input.tool = {
      places: tool.places,
      begin: (site) => this.#begin(site),
      type: (site, key) => this.#type(site, key),
      takesSpace: (site) => tool.kind === "write" && placeOf(site, this.board.grid) === "margin",
      erase: (site) => this.#erase([site]),
      ...this.#gesturesOf(tool),
    };
  }

  #gesturesOf({ kind, form, isSet, takesValue, name = "", text = "" }) {
    const send = (sites) => sites.length && this.#send({ kind, name, text, sites });
    const [region, call] = [(sites) => this.#extendRegion(sites), (sites) => sites.length && this.#hold({ kind, name, sites, text })];
    switch (kind) {
      case "write": return { tap: (_, event) => event.pointerType === "touch" && setTimeout(() => this.field.focus({ preventScroll: true })) };
      case "region": return { over: "cell", isFree: true, drag: region, tap: (site) => region([site]) };
      case "line":
        if (form === "corner" || form === "spot") return { tap: (site) => call([site]) };
        if (form === "marks") return { over: "cell", drag: send, tap: (site) => send([site]) };
        if (form === "copy") return { over: "cell", isFree: true, drag: (path) => this.#holdShape(path), tap: (site) => (this.#shape ? send([...this.#holdShape(null), site]) : this.#holdShape([site])) };
        if (isSet) return { over: "cell", isFree: true, drag: (path) => call(withoutRepeats(path)), tap: (site) => call([site]) };
        return { over: "cell", isFree: true, cutsCorners: true, drag: (path) => call(withoutRetreats(path)), tap: (site) => takesValue && form === "line" && call([site]) };
      case "edge": return { over: name === "links" ? "cell" : "corner", drag: (path) => send(sidesAlong(path)), tap: (site) => send([site]) };
      case "erase": return { over: "cell", drag: send, tap: (site) => send([site]) };
      default: return { tap: (site) => send([site]) };
    }
  }

  #advise(error) {
    const advice = byId("advice");
    advice.classList.toggle("error", Boolean(error));
    advice.textContent = error ? `Not drawn: ${error.message}` : `${ADVICE[this.tool.kind](this.tool)} ${this.tool.hint ?? ""}`;
  }

  // Gestures wait their turn, as each edits the text that the last one made.
  #send(gesture, onRefusal = (error) => error) {
    const sketch = this.board.sketchGesture(gesture.sites, gesture.kind === "edge" ? "" : gesture.text);
    const layer = this.#layer;
    this.settled = this.settled.then(async () => {
      const error = await this.source.edit({ layer, ...gesture });
      this.#advise(error && (await onRefusal(error)));
      sketch.remove();
    });
  }

  #writing(site, text) {
    const { name = "", prefix = "" } = this.tool.kind === "write" ? this.tool : {};
    return { kind: "write", name, text: text && prefix + text, sites: [site], layer: this.#layer };
  }

  #erase(sites) {
    this.#typed = {};
    this.#send({ kind: "erase", sites });
  }

  // Keys add up to one clue, such as 12\7, unless a digit follows a digit after a pause.
  // Where 12 is no clue, the 2 replaces the 1.
  #type(site, key) {
    const { text: before = "", time } = isSame(site, this.#typed.site) ? this.#typed : {};
    const isAlike = /\d$/.test(before) === /\d/.test(key);
    const goesOn = before && (!isAlike || performance.now() - time < PAUSE);
    const text = goesOn ? before + key : key;
    this.#typed = { site, text, time: performance.now() };
    const alone = (error) => (goesOn && key !== " " ? this.source.edit(this.#writing(site, key)) : error);
    this.#send(this.#writing(site, text), alone);
  }

  #keyInField(event) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    const { cursor } = this.board;
    if (event.key === "Escape") this.#drop();
    else if (this.#pending) this.#finish();
    else if (cursor) this.#send(this.#writing(cursor, this.field.value));
    else return this.#advise({ message: "first click the place of this clue" });
    this.field.value = "";
    this.board.frame.focus({ preventScroll: true });
  }

  #begin(site) {
    this.#typed = {};
    const extendsIt = this.#pending?.kind === "region" && this.#pending.sites.some((own) => isSame(site, own));
    if (!extendsIt) this.#leavePending();
  }

  #extendRegion(path) {
    const { name } = this.tool;
    const drawn = this.board.grid.regions
      .filter(({ picture }) => picture === name)
      .map(({ cells, text }) => ({ sites: cells.map((cell) => cell.map((at) => 2 * at + 1)), text }));
    const held = this.#pending ? [{ ...this.#pending, text: this.field.value }] : [];
    const { sites = [], text = "" } = [...held, ...drawn].find((each) => each.sites.some((own) => isSame(own, path[0]))) ?? {};
    this.#hold({ kind: "region", name, text, sites: [...sites, ...path.filter((site) => placeOf(site, this.board.grid) === "cell")] });
  }

  // Gives the sites of the one that it held.
  #holdShape(sites) {
    const old = this.#shape;
    old?.sketch.remove();
    this.#shape = sites && { sites, sketch: this.board.sketchGesture(sites) };
    return old?.sites;
  }

  #hold(gesture, wasRefused = false) {
    this.#drop();
    this.#pending = { ...gesture, sketch: this.board.sketchGesture(gesture.sites) };
    this.field.value = gesture.text;
    if (this.tool.takesValue) {
      this.field.focus({ preventScroll: true });
      this.field.select();
    } else if (!wasRefused) this.#finish();
  }

  // What is refused comes back, so that its value can be corrected or its region finished.
  #finish(mayComeBack = true) {
    const { kind, name, sites } = this.#pending;
    const [gesture, tool] = [{ kind, name, sites, text: this.field.value }, this.tool];
    this.#drop();
    this.#send(gesture, (error) => {
      if (mayComeBack && tool === this.tool && !this.#pending && (kind === "region" || tool.takesValue)) this.#hold(gesture, true);
      return error;
    });
  }

  #leavePending() {
    if (this.#pending) this.#finish(false);
  }

  #drop() {
    this.#pending?.sketch.remove();
    this.#pending = null;
    this.field.value = "";
  }
}

const withoutRepeats = (path) => path.filter((site, at) => path.findIndex((own) => isSame(own, site)) === at);

// Going back over a line takes its end away.
function withoutRetreats(path) {
  const kept = [];
  for (const site of path) {
    if (isSame(site, kept.at(-2))) kept.pop();
    else kept.push(site);
  }
  return kept.length > 1 ? kept : [];
}
