// The user's own work, and the examples as pictures. One search box serves both.

import { Inquiry, request } from "./api.js";
import { byId, html, notify } from "./dom.js";
import { download } from "./files.js";

const GROUPS = { examples: "Puzzles", variants: "Sudoku variants" };
const LONGEST_REMARK = 60;

const plain = (text) => text.toLowerCase().replaceAll(/[-_]/g, " ");

export class Gallery {
  #chosen = new Set(); // for the booklet

  // `load` takes a text, its name and its flags.
  constructor({ file, examples }, work, load) {
    Object.assign(this, { work, dialog: byId("gallery"), search: byId("search") });
    this.load = (...what) => (this.dialog.close(), load(...what));
    this.groups = [...Map.groupBy(examples, ({ group }) => group)];
    byId("examples").addEventListener("click", () => this.show());
    this.search.addEventListener("input", () => this.#filter());
    byId("booklet").addEventListener("click", () => this.#downloadBooklet());
    Object.assign(byId("saved"), { hidden: !file, textContent: `${file?.name}, as saved`, onclick: () => this.#loadSaved() });
  }

  show(chosen = []) {
    if (chosen.length) this.#chosen = new Set(chosen);
    // The pictures are asked for only once they are wanted.
    if (!byId("cards").children.length) byId("cards").append(...this.groups.map(([group, members]) => this.#group(group, members)));
    this.search.value = byId("gallery-message").textContent = "";
    this.#listWork();
    this.dialog.showModal();
    this.dialog.scrollTop = 0;
  }

  #group(group, members) {
    const card = ({ name, text }) => {
      const picture = html("img", { loading: "lazy", alt: "", width: 120, height: 120, src: `api/picture/${group}/${name}` });
      const words = plain(`${name} ${GROUPS[group]} ${text.match(/^(#|use |title ).*/gm)?.join(" ")}`);
      return html("button", { "data-words": words, click: () => this.load(text, `${name}.puz`) }, picture, name);
    };
    return html("section", {}, html("h3", {}, GROUPS[group]), html("div", { class: "cards" }, ...members.map(card)));
  }

  #listWork() {
    const row = ({ id, text, name, isShared, time }) => {
      const box = html("input", { type: "checkbox", "aria-label": `Put ${name} in the booklet`, change: () => this.#chosen[box.checked ? "add" : "delete"](id) });
      box.checked = this.#chosen.has(id);
      const remark = `${text.trim().split("\n")[0].slice(0, LONGEST_REMARK)} · ${new Date(time).toLocaleString()}`;
      const open = () => this.load(text, name, { isEdited: true, isShared: Boolean(isShared), workId: id });
      const remove = () => confirm(`Delete ${name} for good?`) && (this.work.delete(id), this.#listWork());
      return html(
        "li",
        { "data-words": plain(`${name} ${text}`) },
        box,
        html("button", { class: "link", click: open }, name, html("span", { class: "muted" }, ` ${remark}`)),
        html("button", { click: remove, "aria-label": `Delete ${name}` }, "Delete"),
      );
    };
    byId("work").replaceChildren(...this.work.list().map(row));
    this.#filter();
  }

  #filter() {
    const words = plain(this.search.value).split(" ");
    for (const item of this.dialog.querySelectorAll("[data-words]")) item.hidden = !words.every((word) => item.dataset.words.includes(word));
    for (const section of this.dialog.querySelectorAll("section")) section.hidden = !section.querySelector("[data-words]:not([hidden])");
    byId("gallery-message").textContent = this.dialog.querySelector("section:not([hidden])") ? "" : "Nothing matches.";
  }

  async #loadSaved() {
    const { error, file } = await request("start");
    if (error) notify(error.message);
    else this.load(file.text, file.name);
  }

  async #downloadBooklet() {
    const say = (text) => (byId("gallery-message").textContent = text);
    const chosen = this.work.list().filter(({ id }) => this.#chosen.has(id)).reverse();
    if (!chosen.length) return say("First tick the puzzles for the booklet.");
    say("Working…");
    const texts = [];
    for (const { text, name, isShared } of chosen) {
      const inquiry = new Inquiry({ text, index: 1, isShared });
      const { error, text: puz } = (await inquiry.ask("draw")).format === "puz" ? { text } : await inquiry.ask("puz-of-all");
      if (error) return say(`${name}: ${error.message}`);
      texts.push(puz.trimEnd());
    }
    const whole = new Inquiry({ text: texts.join("\n---\n"), index: 1, isShared: chosen.some(({ isShared }) => isShared) });
    const book = await whole.ask("book", { paper: byId("paper").value });
    say(book.error?.message ?? "");
    if (!book.error) download(book, "booklet", ".pdf");
  }
}
