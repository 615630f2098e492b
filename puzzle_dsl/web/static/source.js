// The text, which is the one source of all that is shown. Every change to it comes through here.

import { Inquiry } from "./api.js";
import { byId } from "./dom.js";
import { Editor, shared } from "./editor.js";
import { History } from "./history.js";
import { Work, newWorkId } from "./work.js";

const PAUSE_IN_TYPING = 120; // milliseconds

const SHORTEST_WORK = 8; // letters

// Whether so little is left of a kept text that what follows is another piece of work.
const isReplaced = ({ text, isEdited, isUntouched }, left) => isEdited && !isUntouched && text.length - left >= Math.max(SHORTEST_WORK, left);

const edited = (text) => ({ text, isEdited: true, isUntouched: false });

export class Source {
  history = new History((state) => this.#set(state));
  work = new Work();
  #erasing = null; // a run of deletions: the state `from` which it began, and the text it has come `to`

  // `onChange` is told how long to wait before it asks about the new text.
  constructor(memory, onChange) {
    Object.assign(this, { memory, onChange });
    this.editor = new Editor(byId("editor"), (unselected) => this.#typed(this.editor.text, unselected));
    this.work.takeOver(memory);
    this.work.opened(this.state.workId, this.state.text);
  }

  // A text that came by a link stays `isShared` through every edit.
  get state() {
    const { text = "", name, index = 1, isEdited = false, isShared = false, isFile = false, isUntouched = false, workId = null } = this.memory.state;
    return { text, name, index, isEdited, isShared, isFile, isUntouched, workId };
  }

  change(changes, run = null, delay = 0, drawing = null) {
    const state = { ...this.state, ...changes };
    state.workId ??= newWorkId();
    this.history.record(state, run);
    this.#set(state, delay, drawing);
  }

  load(text, name, flags = {}) {
    if (flags.workId) this.work.opened(flags.workId, text);
    this.change({ text, name, index: 1, isEdited: false, isShared: false, isFile: false, isUntouched: false, workId: null, ...flags });
  }

  // Gives an error if the gesture is refused.
  edit({ sites, ...gesture }) {
    return this.rewrite("edit", { ...gesture, sites: JSON.stringify(sites) }, gesture.kind === "write" ? String(sites) : null);
  }

  // By a question whose answer is the new text, and perhaps its drawing.
  async rewrite(question, settings = {}, run = null) {
    const before = this.state;
    const { error, text, ...drawing } = await new Inquiry(before).ask(question, settings);
    if (error) return error;
    if (before.text !== this.state.text) return { message: "the text has changed meanwhile" };
    if (text !== before.text) this.change(edited(text), run, 0, drawing.warnings ? { ...drawing, isOfGesture: question === "edit" } : null);
    return null;
  }

  // A text that is replaced, at a stroke or letter by letter, stays as it was under its own id.
  #typed(text, unselected) {
    const before = this.state;
    const left = Math.min(unselected, shared(before.text, text));
    let from = this.#erasing?.to === before.text ? this.#erasing.from : before;
    const isErased = from !== null && isReplaced(from, Math.min(left, shared(from.text, text)));
    if (isErased) {
      this.history.record(from);
      this.work.keep(from.workId, from);
    }
    const isNew = isErased || isReplaced(before, left) || (unselected === 0 && before.text !== "");
    if (isNew) from = null;
    this.#erasing = left === text.length ? { from, to: text } : null;
    const workId = isNew ? newWorkId() : before.workId;
    this.change({ ...edited(text), workId }, `typing ${workId}`, PAUSE_IN_TYPING);
  }

  #set(state, delay = 0, drawing = null) {
    if (state.isEdited && !state.isUntouched) state.workId = this.work.keep(state.workId, state) ?? state.workId;
    if (this.editor.text !== state.text) this.editor.text = state.text;
    this.memory.set({ ...state, ...(state.text === this.state.text ? {} : { step: 1 }) });
    this.inquiry?.cancel();
    this.inquiry = new Inquiry(state, drawing);
    this.onChange(delay);
  }
}
