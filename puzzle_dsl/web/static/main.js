// Ties the text to the two views.

import { Inquiry, request } from "./api.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { download, fillMenu, notify, offerOpening } from "./files.js";
import { Memory } from "./memory.js";
import { WatchView } from "./watch.js";
import { WriteView } from "./write.js";

const PAUSE_IN_TYPING = 120; // milliseconds
const MOST_DRAFTS = 5;

const start = { examples: [], ...(await request("start")) };
const memory = new Memory(start.path ?? "");
const editor = new Editor(byId("editor"), () => changed({ isEdited: true, step: 1 }, PAUSE_IN_TYPING));
const views = { write: new WriteView(editor, memory), watch: new WatchView(memory) };
let inquiry, timer;

function changed(state, delay = 0) {
  memory.set({ ...state, text: editor.text });
  notify();
  inquiry?.cancel();
  inquiry = new Inquiry(editor.text, memory.state.index);
  const view = views[memory.state.view];
  Object.values(views).forEach((each) => each.outdate());
  byId("name").textContent = memory.state.name + (memory.state.isEdited ? " (edited)" : "");
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const drawing = await inquiry.answer("draw");
    byId("which").hidden = !(drawing.puzzles > 1);
    byId("puzzles").textContent = byId("index").max = drawing.puzzles ?? 1;
    byId("index").value = drawing.index ?? 1;
    byId("to-puz").hidden = Boolean(drawing.error) || drawing.format === "puz";
    view.show(inquiry, drawing);
  }, delay);
}

function load(text, name, isEdited = false) {
  const { state } = memory;
  const replaced = state.isEdited ? [{ text: state.text, name: state.name }] : [];
  const drafts = [...replaced, ...(state.drafts ?? []).filter((draft) => draft.text !== state.text)];
  editor.text = text;
  changed({ name, isEdited, index: 1, step: 1, drafts: drafts.slice(0, MOST_DRAFTS), isFile: isSaved(text) });
  fillMenu(start, memory, load);
}

const isSaved = (text) => text === start.file?.text;

function showView(view) {
  for (const name of Object.keys(views)) {
    byId(name).hidden = name !== view;
    byId(`view-${name}`).ariaPressed = name === view;
  }
  memory.set({ view });
}

function applyTheme() {
  const isDark = memory.state.isDark ?? matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

// A text with an error is downloaded as it stands.
async function asPuz() {
  const { format, error } = await inquiry.answer("draw");
  return error || format === "puz" ? { text: editor.text } : inquiry.answer("puz");
}

async function asSvg() {
  const { error, grid } = await inquiry.answer("draw");
  return grid ? { text: grid.svg } : { error: error ?? { message: "only a puzzle with a grid can be drawn" } };
}

const onClick = (id, act) => byId(id).addEventListener("click", act);
for (const view of Object.keys(views)) {
  onClick(`view-${view}`, () => {
    showView(view);
    changed({});
  });
}
onClick("save-puz", async () => download(await asPuz(), memory.state.name, ".puz"));
onClick("save-svg", async () => download(await asSvg(), memory.state.name, ".svg"));
onClick("save-answer", async () => download(await inquiry.answer("answer"), memory.state.name, "-answer.svg"));
onClick("to-puz", async () => {
  const { error, text } = await asPuz();
  if (error) notify(error.message);
  else load(text, memory.state.name.replace(/(\.[^.]*)?$/, ".puz"), true);
});
onClick("theme", () => {
  memory.set({ isDark: document.documentElement.dataset.theme !== "dark" });
  applyTheme();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
byId("index").addEventListener("input", ({ target }) => {
  if (target.value) changed({ index: Math.min(1e6, Math.max(1, Math.floor(target.value))), step: 1 });
});

applyTheme();
offerOpening(load);
showView(memory.state.view in views ? memory.state.view : "write");
const { text, isEdited, isFile } = memory.state;
if (text === undefined || (isFile && !isEdited && start.file && !isSaved(text))) {
  const first = start.file ?? { name: "sudoku.puz", text: start.examples.find(({ name }) => name === "sudoku")?.text ?? "" };
  load(first.text, first.name);
} else {
  editor.text = text;
  changed({});
  fillMenu(start, memory, load);
}
notify(start.error?.message);
