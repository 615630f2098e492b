// The player's view: the board to fill in, with Check and Hint.

import { Board } from "./board.js";
import { numberOf, symbol } from "./cell.js";
import { byId, fillSwitch, html, listed, plural } from "./dom.js";
import { planeAsBoard, planeChoices } from "./layers.js";
import { Moves } from "./moves.js";
import { Progress, keyOf } from "./progress.js";
import { inWords, variablesIn } from "./steps.js";

export class PlayView {
  root = byId("playing");

  constructor(onMove) {
    Object.assign(this, { onMove, board: new Board(byId("game")) });
    const onClick = (id, act) => byId(id).addEventListener("click", () => this.inquiry && act());
    onClick("check", () => this.#ask("check"));
    onClick("hint", () => this.#ask("hint"));
    onClick("restart", () => this.progress.clear());
    onClick("rub-out", () => this.board.cursor && this.moves.erase(this.board.cursor));
    onClick("pencil", () => (byId("pencil").ariaPressed = this.moves.isPencil = !this.moves.isPencil));
    addEventListener("storage", (event) => this.inquiry && this.progress.hear(event));
    // After a click on a button, the keys still go to the board.
    this.root.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
    this.board.frame.addEventListener("contextmenu", (event) => {
      if (!this.inquiry || !this.board.hovered || event.pointerType === "touch") return;
      event.preventDefault();
      this.moves.ruleOut(this.board.hovered);
    });
  }

  get history() {
    return this.inquiry ? this.progress.history : null;
  }

  outdate() {
    this.inquiry = null;
    this.board.load(null);
    this.#say("Reading the puzzle…");
  }

  show(inquiry, { error, grid, about = "" }) {
    byId("about").textContent = about;
    byId("pad").hidden = byId("play-layers").hidden = true;
    if (!grid) return this.#say(error ? `The puzzle has an error: ${error.message}` : "Only a puzzle with a grid can be played.");
    this.inquiry = inquiry;
    this.board.load(grid);
    if (this.progress?.key !== keyOf(grid)) this.progress = new Progress(grid, () => this.#moved());
    this.progress.catchUp();
    this.#pickLayer(grid.cells.length || grid.edges.length ? "" : (grid.layers[0]?.name ?? ""));
  }

  #pickLayer(layer) {
    const board = planeAsBoard(this.board.grid, layer);
    const { grid } = board;
    fillSwitch(byId("play-layers"), planeChoices(this.board.grid), layer, (other) => this.#pickLayer(other));
    this.board.input.tool = this.moves = new Moves(board, this.progress);
    byId("pad").hidden = !grid.cells.length;
    Object.assign(byId("pencil"), { ariaPressed: false, hidden: Boolean(layer) });
    const put = (value) => this.board.cursor && this.moves.put(this.board.cursor, value);
    byId("values").replaceChildren(...grid.values.map((value) => html("button", { click: () => put(value) }, symbol(grid, value))));
    this.#moved();
  }

  #say(...parts) {
    byId("verdict").replaceChildren(...parts.map((part) => (typeof part === "string" ? html("p", {}, part) : part)));
  }

  #paint(more = () => ({}), causes = []) {
    this.board.paint(({ variable }) => {
      const entry = this.progress.entry(variable);
      const own = entry === undefined ? { values: this.progress.pencil(variable), isOpen: true, isPencil: true } : { values: [entry] };
      return { ...own, ...more(variable) };
    }, causes);
  }

  // An answer about an earlier position never comes.
  #about(question) {
    return this.inquiry.ask(question, { entries: JSON.stringify(this.progress.pairs) }, this.stop.signal);
  }

  async #moved() {
    this.stop?.abort();
    this.stop = new AbortController();
    this.root.classList.remove("finished");
    this.#paint();
    this.#say(html("p", { class: "muted" }, this.moves.advice, this.board.grid.layers.length ? " The layers are part of the answer." : ""));
    this.onMove();
    if (!this.progress.pairs.length || !(await this.#about("finished")).finished) return;
    this.stop.abort();
    this.stop = new AbortController();
    this.#finish();
  }

  #finish() {
    this.root.classList.add("finished");
    this.#paint();
    this.#say(html("p", { class: "done" }, "✓ Finished. Well done!"));
  }

  async #ask(question) {
    if (this.root.classList.contains("finished")) return;
    this.#say("Working…");
    const report = await this.#about(question);
    if (report.error) return this.#say(report.error.message);
    const wrong = variablesIn(this.board, report.mistakes, report.other_mistakes).map(([variable]) => variable);
    if (wrong.length) return this.#showMistakes(wrong, report.only_together);
    if (report.status === "unsatisfiable") return this.#say("This puzzle has no solution.");
    if (!report.complete) return this.#say("Time ran out.");
    if (report.finished) return this.#finish();
    if (question === "check") return this.#say("No mistakes so far.");
    if (!report.steps.length) return this.#say("Nothing more follows: from here there are several solutions.");
    this.#showHint(report.steps);
  }

  #showMistakes(wrong, onlyTogether) {
    this.#paint((variable) => (wrong.includes(variable) ? { isDead: true } : {}));
    const names = listed(wrong.map((variable) => this.board.nameOf(variable)));
    const takeAway = () => this.progress.enter(wrong.map((variable) => [variable, undefined]));
    this.#say(
      onlyTogether ? `These cannot all be right: ${names}.` : `${plural(wrong.length, "mistake")}: ${names}.`,
      html("button", { click: takeAway }, "Take away"),
    );
  }

  #showHint(steps) {
    const last = steps.at(-1);
    const placedBy = (step) => variablesIn(this.board, step.placed, step.other_placed).map(([variable, value]) => [variable, numberOf(this.board.grid, variable, value)]);
    const targets = placedBy(last).map(([variable]) => variable);
    this.#paint((variable) => (targets.includes(variable) ? { isTarget: true } : {}), last.cells);
    this.#say(
      ...steps.map((step) => html("p", { class: "sentence" }, ...inWords(step))),
      html("button", { click: () => this.#writeIn(steps.flatMap(placedBy)) }, "Write it in"),
    );
  }

  // In a cell of two numbers, the player's own moves over to the other place.
  #writeIn(pairs) {
    const partners = new Map(this.board.grid.partners);
    const displaced = pairs.filter(([variable, value]) => partners.has(variable) && ![undefined, value].includes(this.progress.entry(variable)));
    this.progress.enter([...displaced.map(([variable]) => [partners.get(variable), this.progress.entry(variable)]), ...pairs]);
  }
}
