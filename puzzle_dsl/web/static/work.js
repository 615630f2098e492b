// Every text that the user has changed or generated, until they delete it. Each has a key of its
// own in the browser's storage, so no tab overwrites another's.

import { notify } from "./dom.js";

const PREFIX = "puzzle-dsl work ";

function read(id) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + id));
  } catch {
    return null;
  }
}

export const newWorkId = () => crypto.randomUUID();

export class Work {
  #seen = new Map(); // by id: the text as this tab last had it

  // The newest comes first.
  list() {
    let keys = [];
    try {
      keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    } catch {
      // With no storage, nothing was kept.
    }
    const entries = keys.map((key) => key.slice(PREFIX.length)).map((id) => ({ ...read(id), id }));
    return entries.filter(({ text }) => typeof text === "string").sort((a, b) => b.time - a.time);
  }

  opened(id, text) {
    this.#seen.set(id, text);
  }

  // Gives the id under which it is kept: a new one, if another tab has changed that text too.
  keep(wanted, { text, name, isShared }) {
    if (this.#seen.get(wanted) === text || !text.trim()) return wanted;
    const stored = read(wanted)?.text;
    const id = [undefined, text, this.#seen.get(wanted)].includes(stored) ? wanted : newWorkId();
    try {
      localStorage.setItem(PREFIX + id, JSON.stringify({ text, name, isShared, time: Date.now() }));
      this.opened(id, text);
      return id;
    } catch {
      queueMicrotask(() => notify("The browser does not let this page keep your work. Download it."));
      return null;
    }
  }

  delete(id) {
    localStorage.removeItem(PREFIX + id);
  }

  // Pages of an earlier release kept up to five drafts beside the text.
  takeOver(memory) {
    const drafts = (memory.state.drafts ?? []).toReversed();
    const isKept = (draft) => this.list().some(({ text }) => text === draft.text) || this.keep(newWorkId(), draft);
    if (drafts.length) memory.set({ drafts: drafts.filter((draft) => !isKept(draft)) });
  }
}
