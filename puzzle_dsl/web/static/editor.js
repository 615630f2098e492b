import { html } from "./dom.js";
import { highlighter } from "./highlight.js";

const LONGEST_PAINTED = 60_000;

export class Editor {
  constructor(root, onInput) {
    this.area = root.querySelector("textarea");
    this.painted = root.querySelector(".painted");
    this.area.addEventListener("input", () => {
      this.mark([]);
      onInput();
    });
    this.area.addEventListener("keydown", (event) => this.#indentAfterEnter(event));
  }

  get text() {
    return this.area.value;
  }

  // The caret goes to the end of what has changed.
  set text(text) {
    const old = this.text;
    let kept = 0;
    while (kept < Math.min(old.length, text.length) && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.area.value = text;
    this.area.setSelectionRange(text.length - kept, text.length - kept);
    this.mark([]);
  }

  // Each place has a line and a column, from 1. The kind is "error" or "clash".
  mark(places, kind) {
    if (this.text.length > LONGEST_PAINTED) return this.painted.replaceChildren(`${this.text}\n`);
    const piecesOf = highlighter();
    const rows = new DocumentFragment();
    this.text.split("\n").forEach((line, at) => {
      const columns = places.filter((place) => place.line === at + 1).map((place) => place.column ?? 1);
      const row = html("div", { class: columns.length ? `row ${kind}` : "row", "data-line": at + 1 });
      const pieces = piecesOf(line);
      row.append(...(columns.length ? withMarks(line, pieces, columns) : pieces.map(coloured)));
      rows.append(row);
    });
    this.painted.replaceChildren(rows);
  }

  goTo({ line, column }) {
    const lines = this.text.split("\n").slice(0, line);
    const before = [...lines.pop()].slice(0, (column ?? 1) - 1).join("");
    const at = [...lines, before].join("\n").length;
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(at, at + 1);
    this.painted.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  // Tab is left alone, so that the keyboard can always leave the editor.
  #indentAfterEnter(event) {
    if (event.key !== "Enter" || event.isComposing || event.ctrlKey || event.metaKey) return;
    const line = this.text.slice(0, this.area.selectionStart).split("\n").at(-1);
    const indent = line.trim() ? line.match(/^\s*/)[0] + (/^[^#]*:\s*$/.test(line) ? "    " : "") : "";
    // Unlike setRangeText, this can be undone.
    if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }
}

function coloured([kind, text]) {
  return kind ? html("span", { class: kind }, text) : text;
}

// The word or sign at each column is marked. A column past the end marks a space there.
function withMarks(line, pieces, columns) {
  const letters = pieces.flatMap(([kind, text]) => [...text].map((letter) => [kind, letter]));
  const isWordAt = (at) => /\w/.test(letters[at]?.[1] ?? "");
  const isRunTogether = /\d{4}|\d\.+\d/.test(line);
  const marked = new Set();
  for (const column of columns) {
    let at = Math.min(column - 1, letters.length);
    marked.add(at);
    while (!isRunTogether && isWordAt(at) && isWordAt(at + 1)) marked.add(++at);
  }
  const nodes = [];
  [...letters, ["", " "]].forEach((piece, at) => {
    if (!marked.has(at)) nodes.push(coloured(piece));
    else if (marked.has(at - 1)) nodes.at(-1).append(piece[1]);
    else nodes.push(html("mark", {}, piece[1]));
  });
  return nodes;
}
