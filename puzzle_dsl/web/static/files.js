// Opening and downloading.

import { request } from "./api.js";
import { byId, html, notify } from "./dom.js";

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

export function download({ error, text, base64 }, name, ending) {
  notify(error ? `Nothing was downloaded: ${error.message}` : "");
  if (error) return;
  const address = URL.createObjectURL(new Blob([text ?? Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
  html("a", { href: address, download: name.replace(/\.[^.]*$/, "") + ending }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
