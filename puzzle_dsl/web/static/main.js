// Ties the text to the three views.

import { request } from "./api.js";
import { offerLinks, offerNew } from "./dialogs.js";
import { byId, notify } from "./dom.js";
import { download, offerOpening, oneOfSeveral } from "./files.js";
import { Gallery } from "./gallery.js";
import { Memory } from "./memory.js";
import { PlayView } from "./play.js";
import { fragmentFor, readFragment } from "./share.js";
import { Source } from "./source.js";
import { WatchView } from "./watch.js";
import { WriteView } from "./write.js";

const start = { examples: [], library: {}, plugins: {}, ...(await request("start")) };
const memory = new Memory(start.path ?? "");
const source = new Source(memory, changed);
const views = { write: new WriteView(source, memory, start.library), play: new PlayView(showUndo), watch: new WatchView(memory, start.plugins) };
let timer;

function changed(delay) {
  const { inquiry, state } = source;
  notify();
  Object.values(views).forEach((each) => each.outdate());
  byId("name").textContent = state.name + (state.isEdited ? " (edited)" : "");
  showUndo();
  clearTimeout(timer);
  timer = setTimeout(async () => {
    updateAddress();
    const drawing = await inquiry.answer("draw");
    byId("which").hidden = !(drawing.puzzles > 1);
    byId("puzzles").textContent = byId("index").max = drawing.puzzles ?? 1;
    byId("index").value = drawing.index ?? 1;
    byId("to-puz").hidden = Boolean(drawing.error) || drawing.format === "puz";
    views[memory.state.view].show(inquiry, drawing);
  }, delay);
}

function load(text, name, flags = {}) {
  source.load(text, name, { isFile: !flags.isShared && text === start.file?.text, ...flags });
  return source.state.workId;
}

async function updateAddress() {
  const { inquiry } = source;
  const fragment = await fragmentFor(memory.state);
  if (inquiry !== source.inquiry) return;
  memory.set({ fragment });
  history.replaceState({ isKept: memory.isKept }, "", fragment || location.pathname);
}

// A fragment that this page wrote is no link from elsewhere.
async function linkInAddress() {
  return location.hash === memory.state.fragment ? null : readFragment(location.hash);
}

// A reload can overtake the address, which is then older than the stored text.
function isReloadOfKeptText() {
  return performance.getEntriesByType("navigation")[0]?.type === "reload" && history.state?.isKept && memory.state.text !== undefined;
}

function openLink({ text, view, index }) {
  showView(view);
  load(text, "shared.puz", { isShared: true, index });
}

function showView(wanted) {
  const view = Object.hasOwn(views, wanted) ? wanted : "write";
  for (const [name, { root }] of Object.entries(views)) {
    root.hidden = name !== view;
    byId(`view-${name}`).ariaPressed = name === view;
  }
  memory.set({ view });
}

const historyInView = () => (memory.state.view === "play" ? views.play.history : source.history);

async function moveInHistory(steps) {
  await views.write.palette.settled;
  historyInView()?.move(steps);
}

function showUndo() {
  byId("undo").ariaDisabled = !historyInView()?.canUndo;
  byId("redo").ariaDisabled = !historyInView()?.canRedo;
}

function undoByKey(event) {
  const steps = { z: event.shiftKey ? 1 : -1, y: 1 }[event.key?.toLowerCase()];
  if (!steps || !(event.ctrlKey || event.metaKey) || event.altKey || event.target.matches("input:not([type=range])")) return;
  event.preventDefault();
  moveInHistory(steps);
}

function applyTheme() {
  const isDark = memory.state.isDark ?? matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

// A text with an error is downloaded as it stands.
async function asPuz() {
  const { format, error } = await source.inquiry.answer("draw");
  return error || format === "puz" ? { text: source.state.text } : source.inquiry.answer("puz");
}

async function asSvg() {
  const { error, grid, index, puzzles } = await source.inquiry.answer("draw");
  return grid ? { text: grid.svg, index, puzzles } : { error: error ?? { message: "only a puzzle with a grid can be drawn" } };
}

function save(answer, ending) {
  download(answer, memory.state.name, ending);
  if (!answer.error) notify(oneOfSeveral(answer));
}

// A gesture that is still on its way belongs to the text that the button is about.
const onClick = (id, act) => byId(id).addEventListener("click", () => views.write.palette.finished().then(act));
for (const view of Object.keys(views)) {
  onClick(`view-${view}`, () => {
    showView(view);
    source.change({});
  });
}
onClick("undo", () => moveInHistory(-1));
onClick("redo", () => moveInHistory(1));
onClick("save-puz", async () => save(await asPuz(), ".puz"));
onClick("save-svg", async () => save(await asSvg(), ".svg"));
onClick("save-answer", async () => save(await source.inquiry.answer("answer"), "-answer.svg"));
onClick("save-html", async () => save(await source.inquiry.ask("export", { to: "html" }), ".html"));
onClick("format", async () => {
  const error = await source.rewrite("format");
  if (error) notify(`Not formatted: ${error.message}`);
});
onClick("to-puz", async () => {
  const answer = await asPuz();
  if (answer.error) return notify(answer.error.message);
  load(answer.text, memory.state.name.replace(/(\.[^.]*)?$/, ".puz"), { isEdited: true, isShared: source.state.isShared });
  notify(oneOfSeveral(answer));
});
onClick("theme", () => {
  memory.set({ isDark: document.documentElement.dataset.theme !== "dark" });
  applyTheme();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
byId("index").addEventListener("input", ({ target }) => {
  memory.set({ step: 1 });
  if (target.value) source.change({ index: Math.min(1e6, Math.max(1, Math.floor(target.value))) });
});
addEventListener("keydown", undoByKey);
addEventListener("hashchange", async () => {
  const link = await linkInAddress();
  if (link?.error) notify(link.error.message);
  else if (link) openLink(link);
});

applyTheme();
offerOpening(load);
const gallery = new Gallery(start, source.work, load);
offerNew(start.library, load, (ids) => gallery.show(ids));
offerLinks(source, onClick);
showView(memory.state.view);
const link = isReloadOfKeptText() ? null : await linkInAddress();
const { text, isEdited, isFile } = memory.state;
if (link && !link.error) openLink(link);
else if (text === undefined || (isFile && !isEdited && start.file && text !== start.file.text)) {
  const first = start.file ?? { name: "sudoku.puz", text: start.examples.find(({ name }) => name === "sudoku")?.text ?? "" };
  load(first.text, first.name);
} else source.change({});
notify((link?.error ?? start.error)?.message);
