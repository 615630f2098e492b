import { html } from "./dom.js";
import { highlighter } from "./highlight.js";

const LONGEST_PAINTED = 60_000;

function sharedEnd(one, other) {
  let count = 0;
  while (count < Math.min(one.length, other.length) && one.at(-1 - count) === other.at(-1 - count)) count++;
  return count;
}

// How many letters two texts have in common, at their start and at their end.
export function shared(one, other) {
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  return start + sharedEnd(one.slice(start), other.slice(start));
}

export class Editor {
  // `onInput` is told how many letters of the text were outside the selection.
  constructor(root, onInput) {
    this.area = root.querySelector("textarea");
    this.painted = root.querySelector(".painted");
    let unselected = Infinity; // a script's edit is not announced
    const noteSelection = () => (unselected = this.text.length - (this.area.selectionEnd - this.area.selectionStart));
    // While a word is composed, the browser selects it for each new letter.
    this.area.addEventListener("beforeinput", ({ inputType }) => inputType.includes("Composition") || noteSelection());
    this.area.addEventListener("compositionstart", noteSelection);
    this.area.addEventListener("input", ({ inputType, data }) => {
      this.mark([]);
      onInput(unselected);
      unselected = Infinity;
      // The browser follows the caret to the end of a long line.
      if (inputType === "insertFromPaste" || data?.length > 1) requestAnimationFrame(() => (root.scrollLeft = this.area.scrollLeft = 0));
    });
    this.area.addEventListener("keydown", (event) => this.#indentAfterEnter(event));
  }

  get text() {
    return this.area.value;
  }

  // The caret goes to the end of what has changed.
  set text(text) {
    const kept = sharedEnd(this.text, text);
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

  // The caret's line, up to the caret.
  get before() {
    return this.text.slice(0, this.area.selectionStart).split("\n").at(-1);
  }

  get caret() {
    return { line: this.text.slice(0, this.area.selectionStart).split("\n").length, column: [...this.before].length + 1 };
  }

  // The place of the letter at a point of the window, if there is one.
  placeAt(x, y) {
    const { left, top, width, height } = this.#firstLetter();
    const [line, column] = [Math.floor((y - top) / height) + 1, Math.floor((x - left) / width) + 1];
    return [...(this.text.split("\n")[line - 1] ?? "")][column - 1]?.trim() ? { line, column } : null;
  }

  putBelow(popup, { line, column }) {
    const { left, top, width, height } = this.#firstLetter();
    popup.style.left = `${Math.max(0, Math.min(left + (column - 1) * width, innerWidth - popup.offsetWidth))}px`;
    popup.style.top = `${top + line * height}px`;
  }

  #firstLetter() {
    return this.painted.parentElement.querySelector(".letter").getBoundingClientRect();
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
    const line = this.before;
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
