// The setter's view: the drawing, the status and the chosen tool, kept up with the text.

import { Board } from "./board.js";
import { byId, html, plural } from "./dom.js";
import { Palette } from "./draw.js";
import { Help } from "./help.js";
import { RuleList } from "./rules.js";
import { TOOLS, farFromUnique } from "./tools.js";

const SIGNS = { working: "…", one: "✓", several: "+", none: "✕", unknown: "?", error: "!" };
const FEW = 100; // solutions
const PARTIAL = "Time ran out, so this is only what is known so far.";

export class WriteView {
  root = byId("write");

  constructor(source, memory, library) {
    this.editor = source.editor;
    this.memory = memory;
    this.board = new Board(byId("board"));
    this.palette = new Palette(this.board, source);
    this.rules = new RuleList(library, (settings) => this.palette.finished().then(() => source.rewrite("rules", settings)));
    this.help = new Help(source);
    this.buttons = [...document.querySelectorAll("[data-tool]")];
    for (const button of this.buttons) {
      button.addEventListener("click", () => this.#pick(button.dataset.tool));
    }
    this.#pick(memory.state.tool in TOOLS ? memory.state.tool : "clues");
  }

  // The text has changed, so nothing that is shown can be trusted.
  outdate() {
    this.inquiry = null;
    this.board.root.classList.add("stale");
    this.#setStatus("working", "Checking…");
    byId("details").replaceChildren();
  }

  show(inquiry, drawing) {
    if (drawing.error) return this.#showErrors(inquiry, drawing.error);
    this.inquiry = inquiry;
    this.rules.show(drawing.rules);
    byId("problems").replaceChildren(...drawing.warnings.map((text) => html("p", {}, text)));
    this.board.load(drawing.grid, { hasMargins: drawing.tools?.some(({ places }) => places.includes("margin")) });
    this.palette.load(drawing);
    this.#followStatus(inquiry);
    this.#showTool();
  }

  #pick(tool) {
    this.memory.set({ tool });
    for (const button of this.buttons) button.ariaPressed = button.dataset.tool === tool;
    if (this.inquiry) this.#showTool();
  }

  async #showTool() {
    const [question, show] = TOOLS[this.memory.state.tool];
    const turn = (this.turn = Symbol());
    const details = byId("details");
    this.board.paint();
    details.replaceChildren(html("p", { class: "muted" }, "Working…"));
    const { inquiry } = this;
    const isPointless = question === "diagnose" && (await hasMany(inquiry));
    const answer = await inquiry.answer(isPointless ? "solve" : question);
    if (turn !== this.turn) return;
    if (isPointless) return details.replaceChildren(...farFromUnique(answer, this));
    details.replaceChildren(...(answer.error ? [html("p", {}, answer.error.message)] : show(answer, this)));
    if (answer.status === "unknown" && answer.complete === false) details.prepend(html("p", {}, html("strong", {}, PARTIAL)));
  }

  // The count comes first, as it is known long before the details are.
  async #followStatus(inquiry) {
    const isBlank = this.board.grid?.isBlank;
    const { error, count, unique, objective, optimal } = await inquiry.answer("solve");
    if (error) return this.#setStatus("unknown", "Not known:", error.message);
    if (objective !== null) return this.#showOptimum(objective, optimal, unique);
    if (unique === null) return this.#setStatus("unknown", count ? "At least one solution." : "Not known.", "Time ran out.");
    if (isBlank && count === 0) return this.#setStatus("none", "No solution yet.", "It has no clues.");
    let [state, headline] = [["none", "No solution."], ["one", "One solution."], ["several", "Several solutions."]][count];
    this.#setStatus(state, headline);
    if (count > 1) {
      const counted = await inquiry.answer("count");
      if (counted.count > 1) headline = `${counted.complete ? "" : "At least "}${plural(counted.count, "solution")}.`;
      this.#setStatus(state, headline);
      if (!counted.complete) {
        const { words } = await inquiry.answer("estimate");
        if (words) this.#setStatus(state, headline, `There are ${words}.`);
      }
      if (await hasMany(inquiry)) return;
    }
    const diagnosis = await inquiry.answer("diagnose");
    if (diagnosis.error) return;
    this.#setStatus(state, headline, isBlank && count === 1 ? "It has no clues yet." : summary(diagnosis));
    this.editor.mark(diagnosis.conflict, "clash");
  }

  #showOptimum(objective, isProved, isUnique) {
    if (!isProved) return this.#setStatus("unknown", `The best so far is ${objective}.`, "Time ran out before it was proved.");
    const more = { true: "One solution reaches it.", false: "Several solutions reach it.", null: "" }[isUnique];
    this.#setStatus(isUnique ? "one" : "several", `The best is ${objective}.`, more);
  }

  // The first is known at once, and the others follow.
  async #showErrors(inquiry, first) {
    this.#listErrors([first]);
    const { errors = [] } = await inquiry.answer("errors");
    if (errors.length > 1) this.#listErrors(errors);
  }

  #listErrors(errors) {
    const item = ({ message, note, line, column }) => {
      const text = `${line ? `Line ${line}, column ${column}: ` : ""}${message}${note ? ` (${note})` : ""}`;
      return html("button", { class: "link error", click: () => line && this.editor.goTo({ line, column }) }, text);
    };
    const [{ line }] = errors;
    byId("problems").replaceChildren(...errors.map(item));
    this.editor.mark(errors.filter((each) => each.line), "error");
    this.#setStatus("error", errors.length > 1 ? `${errors.length} errors.` : line ? `An error in line ${line}.` : "An error.", this.board.grid ? "The drawing is from before it." : "");
  }

  #setStatus(state, headline, more = "") {
    const status = byId("status");
    status.dataset.state = state;
    [SIGNS[state], headline, more].forEach((text, at) => (status.children[at].textContent = text));
  }
}

async function hasMany(inquiry) {
  return (await inquiry.answer("solve")).count > 1 && (await inquiry.answer("count")).count > FEW;
}

function summary({ complete, conflict, redundant, differences, other_differences, solutions, rules_impossible }) {
  if (solutions.length > 1) {
    const count = differences.length + other_differences.length;
    return `Two of them differ in ${plural(count, other_differences.length ? "place" : "cell")}.`;
  }
  if (!complete) return "";
  if (rules_impossible) return "The rules alone are impossible.";
  if (conflict.length) return conflict.length > 1 ? `${conflict.length} clues clash.` : "One clue cannot hold.";
  return redundant.length ? `${plural(redundant.length, "clue")} to spare.` : "Every clue is needed.";
}
