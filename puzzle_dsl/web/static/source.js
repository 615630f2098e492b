// The text, which is the one source of all that is shown. Every change to it comes through here.

import { Inquiry } from "./api.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { History } from "./history.js";

const PAUSE_IN_TYPING = 120; // milliseconds
const MOST_DRAFTS = 5;

export class Source {
  history = new History((state) => this.#set(state));

  // `onChange` is told how long to wait before it asks about the new text.
  constructor(memory, onChange) {
    Object.assign(this, { memory, onChange });
    this.editor = new Editor(byId("editor"), () => this.change({ text: this.editor.text, isEdited: true }, "typing", PAUSE_IN_TYPING));
  }

  // A text that came by a link stays `isShared` through every edit.
  get state() {
    const { text = "", name, index = 1, isEdited = false, isShared = false, isFile = false } = this.memory.state;
    return { text, name, index, isEdited, isShared, isFile };
  }

  change(changes, run = null, delay = 0, drawing = null) {
    const state = { ...this.state, ...changes };
    this.history.record(state, run);
    this.#set(state, delay, drawing);
  }

  // An edited text that is replaced is kept as a draft.
  load(text, name, flags = {}) {
    const old = this.state;
    const others = (this.memory.state.drafts ?? []).filter((draft) => draft.text !== old.text);
    const replaced = old.isEdited ? [{ text: old.text, name: old.name, isShared: old.isShared }] : [];
    this.memory.set({ drafts: [...replaced, ...others].slice(0, MOST_DRAFTS) });
    this.change({ text, name, index: 1, isEdited: false, isShared: false, isFile: false, ...flags });
  }

  // Gives an error if the gesture is refused.
  async edit({ sites, ...gesture }) {
    const before = this.state;
    const { error, text, ...drawing } = await new Inquiry(before).ask("edit", { ...gesture, sites: JSON.stringify(sites) });
    if (error) return error;
    if (before.text !== this.state.text) return { message: "the text has changed meanwhile" };
    if (text !== before.text) this.change({ text, isEdited: true }, gesture.kind === "write" ? String(sites) : null, 0, { ...drawing, isOfGesture: true });
    return null;
  }

  #set(state, delay = 0, drawing = null) {
    if (this.editor.text !== state.text) this.editor.text = state.text;
    this.memory.set({ ...state, ...(state.text === this.state.text ? {} : { step: 1 }) });
    this.inquiry?.cancel();
    this.inquiry = new Inquiry(state, drawing);
    this.onChange(delay);
  }
}
