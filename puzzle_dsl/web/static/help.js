// Completion, and the meaning of what is under the pointer or the caret.

import { planeOf } from "./cell.js";
import { byId, html } from "./dom.js";

const PAUSE = 250; // milliseconds
const MOST_OFFERED = 8;
const SHORTEST_START = 2;

export class Help {
  #offered = [];
  #chosen = 0;
  #isChoosing = false; // then Enter takes the word too, and not only Tab
  #turn = 0;

  constructor(source) {
    Object.assign(this, { source, editor: source.editor, list: byId("completions"), tip: byId("meaning") });
    const { area } = this.editor;
    area.addEventListener("input", ({ inputType }) => this.#soon(() => inputType === "insertText" && this.#complete(SHORTEST_START)));
    area.addEventListener("keydown", (event) => this.#key(event), { capture: true });
    area.addEventListener("mousemove", ({ clientX, clientY }) => this.#offered.length || this.#soon(() => this.#tell(this.editor.placeAt(clientX, clientY))));
    area.addEventListener("mouseleave", () => this.#offered.length || this.#soon());
    for (const type of ["blur", "mousedown"]) area.addEventListener(type, () => this.#soon());
  }

  // Puts away what is shown. An answer to an earlier question is then dropped.
  #soon(act) {
    this.#turn++;
    this.#offer([]);
    this.tip.hidden = true;
    clearTimeout(this.timer);
    if (act) this.timer = setTimeout(act, PAUSE);
  }

  async #ask(question, { line, column }) {
    const turn = this.#turn;
    const answer = await this.source.inquiry.ask(question, { at: JSON.stringify([[line, column]]) });
    return turn === this.#turn ? answer : {};
  }

  async #complete(shortest) {
    const { caret, before } = this.editor;
    this.start = before.match(/^\s*use\s+([\w-]*)$/)?.[1] ?? before.match(/\w*$/)[0];
    if (this.start.length < shortest) return;
    const { words = [] } = await this.#ask("complete", caret);
    const fitting = words.filter(({ text }) => text.startsWith(this.start) && text !== this.start);
    [this.#chosen, this.#isChoosing] = [0, shortest === 0];
    this.#offer(fitting.sort((a, b) => a.text.localeCompare(b.text)).slice(0, MOST_OFFERED));
    this.editor.putBelow(this.list, { line: caret.line, column: caret.column - this.start.length });
  }

  #offer(words) {
    this.#offered = words;
    this.list.hidden = !words.length;
    const option = ({ text, about }, at) => {
      const mousedown = (event) => (event.preventDefault(), this.#take(text));
      return html("li", { role: "option", id: `word-${at}`, "aria-selected": at === this.#chosen, mousedown }, text, html("span", { class: "muted" }, ` ${about}`));
    };
    this.list.replaceChildren(...words.map(option));
    this.editor.area.setAttribute("aria-activedescendant", words.length ? `word-${this.#chosen}` : "");
  }

  #take(text) {
    document.execCommand("insertText", false, text.slice(this.start.length));
    this.#soon();
  }

  #key(event) {
    const { key, ctrlKey } = event;
    const count = this.#offered.length;
    if (key === " " && ctrlKey) (this.#soon(), this.#complete(0));
    else if (key === "F1") (this.#soon(), this.#tell(this.editor.caret));
    else if (count && (key === "Tab" || (key === "Enter" && this.#isChoosing))) this.#take(this.#offered[this.#chosen].text);
    else if (count && (key === "ArrowDown" || key === "ArrowUp")) {
      [this.#chosen, this.#isChoosing] = [(this.#chosen + (key === "ArrowUp" ? count - 1 : 1)) % count, true];
      this.#offer(this.#offered);
    } else return this.#soon();
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  async #tell(place) {
    const turn = this.#turn;
    const { code = "", about = "", variable } = place ? await this.#ask("hover", place) : {};
    if (!code && !about) return;
    const words = html("p", {}, about);
    this.tip.replaceChildren(code ? html("pre", {}, code) : "", words);
    this.tip.hidden = false;
    this.editor.putBelow(this.tip, place);
    if (typeof variable !== "number") return;
    const [{ byVariable = [], complete }, { grid }] = await Promise.all(["candidates", "draw"].map((each) => this.source.inquiry.answer(each)));
    const { symbols = {} } = grid ? planeOf(grid, variable) : {};
    const values = byVariable[variable]?.map((value) => symbols[value] ?? value).join(" ");
    if (turn === this.#turn) words.append(values ? `: candidates ${values}${complete ? "" : ", and maybe more"}` : ": no candidates");
  }
}
