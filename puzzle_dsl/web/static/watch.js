// The student's view: two algorithms on one puzzle, played at the same pace.

import { byId, html } from "./dom.js";
import { RunPanel } from "./run.js";

const alone = (propagation) => ({ propagation, search: false });
const searching = (propagation, var_order = "input") => ({ propagation, var_order, search: true });
const PAIRS = {
  "GAC and SGAC": [alone("gac"), alone("sgac")],
  "AC-3 and GAC": [alone("ac3"), alone("gac")],
  "Forward checking, then with MRV": [searching("fc"), searching("fc", "mrv")],
  "Backtracking and forward checking": [searching("none"), searching("fc")],
  "Search with AC-3 and with GAC": [searching("ac3", "mrv"), searching("gac", "mrv")],
};
const [USUAL, , USUAL_WITH_NO_GRID] = Object.keys(PAIRS);

export class WatchView {
  root = byId("watch");
  position = 0;

  constructor(memory, plugins) {
    this.memory = memory;
    this.panels = [0, 1].map(() => new RunPanel(plugins, () => this.#compare(this.panels.map((panel) => panel.settings))));
    byId("runs").append(...this.panels.map((panel) => panel.root));
    const pairs = byId("pairs");
    pairs.append(html("option", { value: "", hidden: "" }, "Compare…"), ...Object.keys(PAIRS).map((name) => html("option", {}, name)));
    pairs.addEventListener("change", () => this.#compare(PAIRS[pairs.value], pairs.value));
    byId("play").addEventListener("click", () => (this.isPlaying ? this.pause() : this.#play()));
    byId("step").addEventListener("click", () => this.#stopAt(this.position + 1));
    byId("back").addEventListener("click", () => this.#stopAt(this.position - 1));
    byId("reset").addEventListener("click", () => this.#stopAt(0));
    byId("time").addEventListener("input", (event) => this.#stopAt(Number(event.target.value)));
    byId("speed").addEventListener("input", () => this.#showPace());
    byId("speed").value = memory.state.speed ?? byId("speed").value;
    this.#showPace();
    this.#compare(memory.state.algorithms ?? PAIRS[USUAL], memory.state.pair ?? USUAL);
  }

  outdate(message = "Reading the puzzle…") {
    this.pause();
    this.inquiry = null;
    for (const panel of this.panels) panel.clear(message);
    this.#goTo(0);
  }

  show(inquiry, { error, table, grid: drawn }) {
    const grid = drawn ?? table;
    this.outdate(error ? `The puzzle has an error: ${error.message}` : "This model has too many variables to be watched.");
    if (!grid) return;
    // With no givens, propagation alone has nothing to show.
    if (table && byId("pairs").value === USUAL) this.#compare(PAIRS[USUAL_WITH_NO_GRID], USUAL_WITH_NO_GRID);
    [this.inquiry, this.grid] = [inquiry, grid];
    this.#goTo(0);
    for (const panel of this.panels) panel.load(inquiry, grid).then(() => this.#goTo(this.position));
  }

  pause() {
    this.isPlaying = false;
    cancelAnimationFrame(this.frame);
    byId("play").textContent = "Play";
  }

  // One past the last event is the ending.
  get #end() {
    return Math.max(0, ...this.panels.map(({ replay }) => (replay ? replay.length + 1 : 0)));
  }

  get #eventsASecond() {
    return 2 ** Number(byId("speed").value);
  }

  #compare(algorithms, pair = "") {
    this.memory.set({ algorithms, pair });
    byId("pairs").value = pair;
    this.panels.forEach((panel, at) => (panel.settings = algorithms[at]));
    if (this.inquiry) this.show(this.inquiry, { grid: this.grid });
  }

  #showPace() {
    this.memory.set({ speed: byId("speed").value });
    byId("pace").textContent = byId("speed").ariaValueText = `${this.#eventsASecond} / s`;
  }

  #play() {
    if (!this.inquiry) return;
    if (this.position >= this.#end) this.#goTo(0);
    this.isPlaying = true;
    byId("play").textContent = "Pause";
    let [last, owed] = [performance.now(), 1];
    const tick = (now) => {
      owed += (Math.max(0, Math.min(now - last, 100)) / 1000) * this.#eventsASecond;
      last = now;
      if (owed >= 1) this.#goTo(this.position + Math.floor(owed));
      owed %= 1;
      if (this.#end && this.position >= this.#end) this.pause();
      else this.frame = requestAnimationFrame(tick);
    };
    this.frame = requestAnimationFrame(tick);
  }

  #stopAt(position) {
    this.pause();
    this.#goTo(position);
  }

  #goTo(position) {
    this.position = Math.max(0, Math.min(position, this.#end));
    for (const id of ["play", "back", "step", "reset"]) byId(id).ariaDisabled = !this.inquiry;
    Object.assign(byId("time"), { max: this.#end, value: this.position });
    for (const panel of this.panels) panel.show(this.position);
  }
}
