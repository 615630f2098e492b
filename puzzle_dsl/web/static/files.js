// The menu of examples, and opening and downloading.

import { request } from "./api.js";
import { byId, html } from "./dom.js";

const GROUPS = { examples: "Puzzles", variants: "Sudoku variants" };

export function notify(message = "") {
  Object.assign(byId("notice"), { textContent: message, hidden: !message });
}

// `load` takes a text and its name. A text that was typed stays in the menu when it is replaced.
export function fillMenu({ file, examples }, memory, load) {
  const choices = new Map();
  const option = (label, choose) => {
    choices.set(label, choose);
    return html("option", { value: label }, label);
  };
  const menu = byId("examples");
  menu.replaceChildren(html("option", { value: "", hidden: "" }, "Examples"));
  (memory.state.drafts ?? []).forEach((draft, at) => {
    menu.append(option(`Your text ${at + 1}: ${draft.name}`, () => load(draft.text, draft.name, { isEdited: true, isShared: Boolean(draft.isShared) })));
  });
  if (file) menu.append(option(`${file.name}, as saved`, () => loadSaved(load)));
  for (const [group, members] of Map.groupBy(examples, (example) => example.group)) {
    const options = members.map(({ name, text }) => option(name, () => load(text, `${name}.puz`)));
    menu.append(html("optgroup", { label: GROUPS[group] }, ...options));
  }
  menu.onchange = () => choices.get(menu.value)();
}

async function loadSaved(load) {
  const { error, file } = await request("start");
  if (error) notify(error.message);
  else load(file.text, file.name);
}

// The server decodes the file, so that any encoding reads as it does on the command line.
export function offerOpening(load) {
  async function open(file) {
    const { error, text } = await request("text", { method: "POST", body: file });
    if (error) notify(`${file.name}: ${error.message}`);
    else load(text, file.name);
  }
  const input = byId("file");
  byId("open").addEventListener("click", () => input.click());
  input.addEventListener("change", () => input.files.length && open(input.files[0]).then(() => (input.value = "")));
  for (const type of ["dragover", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
}

export function download({ error, text }, name, ending) {
  notify(error ? `Nothing was downloaded: ${error.message}` : "");
  if (error) return;
  const address = URL.createObjectURL(new Blob([text]));
  html("a", { href: address, download: name.replace(/\.[^.]*$/, "") + ending }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
