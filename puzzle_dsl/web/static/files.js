// Opening and downloading.

import { request } from "./api.js";
import { byId, html, notify } from "./dom.js";

// The server decodes the file, so that any encoding reads as it does on the command line.
export function offerOpening(load) {
  // Only one text is in view, so each of several is kept as work.
  async function open(files) {
    const remarks = [];
    for (const file of files) {
      const { error, text } = await request("text", { method: "POST", body: file });
      if (error) remarks.push(`${file.name}: ${error.message}`);
      else load(text, file.name, { isEdited: files.length > 1 });
    }
    if (files.length > 1 && remarks.length < files.length) remarks.push("Each file that was opened is under Puzzles.");
    notify(remarks.join(" "));
  }
  const input = byId("file");
  byId("open").addEventListener("click", () => input.click());
  input.addEventListener("change", () => input.files.length && open([...input.files]).then(() => (input.value = "")));
  for (const type of ["dragover", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") open([...event.dataTransfer.files]);
    });
  }
}

export function download({ error, text, base64 }, name, ending) {
  notify(error ? `Nothing was downloaded: ${error.message}` : "");
  if (error) return;
  const address = URL.createObjectURL(new Blob([text ?? Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
  html("a", { href: address, download: name.replace(/\.[^.]*$/, "") + ending }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const oneOfSeveral = ({ index, puzzles }) => (puzzles > 1 ? `That is only puzzle ${index} of the ${puzzles} in the text.` : "");
