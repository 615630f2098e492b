// The two dialogs: a new puzzle, and a link to this one.

import { Inquiry } from "./api.js";
import { byId, html } from "./dom.js";
import { oneOfSeveral } from "./files.js";
import { fragmentFor } from "./share.js";

const USUAL_KIND = "sudoku";

// `load` gives the id under which a text is kept. `collect` takes those of several new puzzles.
export function offerNew({ kinds = [], variants = [] }, load, collect) {
  const { kind, height, width, difficulty, number } = byId("new-form").elements;
  const [dialog, message] = [byId("new-dialog"), byId("new-message")];
  kind.append(...kinds.map((name) => html("option", {}, name)));
  kind.value = USUAL_KIND;
  byId("variants").append(...variants.map((name) => html("label", {}, html("input", { type: "checkbox", value: name }), name)));
  height.addEventListener("input", () => (width.value = height.value));
  byId("new").addEventListener("click", () => dialog.showModal());
  let inquiry;
  dialog.addEventListener("close", () => {
    inquiry?.cancel();
    message.textContent = "";
  });
  byId("new-form").addEventListener("submit", async (event) => {
    const question = event.submitter.value;
    if (!question) return;
    event.preventDefault();
    const rules = [kind.value, ...[...byId("variants").querySelectorAll(":checked")].map((box) => box.value)];
    const sides = [height.value || width.value, width.value || height.value].map(Number);
    const [size, count] = [JSON.stringify(sides[0] ? [sides] : []), question === "generate" ? number.valueAsNumber : 1];
    inquiry?.cancel();
    inquiry = new Inquiry({ text: "", index: 1 });
    const [own, ids] = [inquiry, []];
    while (ids.length < count) {
      message.textContent = count > 1 ? `Working on ${ids.length + 1} of ${count}…` : "Working…";
      const { error, text } = await own.ask(question, { rules, size, difficulty: difficulty.value });
      if (error) return (message.textContent = error.message);
      ids.push(load(text, `${kind.value}.puz`, { isEdited: true, isUntouched: question === "blank" }));
    }
    dialog.close();
    if (count > 1) collect(ids);
  });
}

export function offerLinks(source, onClick) {
  const [target, link, message] = [byId("target"), byId("link"), byId("share-message")];
  async function linkTo(view) {
    const fragment = await fragmentFor({ ...source.state, view });
    return fragment ? { text: new URL(fragment, location).href } : { error: { message: "this text is too long for a link" } };
  }
  async function update() {
    const to = target.value;
    link.value = message.textContent = "";
    byId("copy").disabled = true;
    const { error, text = "", losses = [], ...about } = await (["play", "write"].includes(to) ? linkTo(to) : source.inquiry.ask("export", { to }));
    if (to !== target.value) return;
    link.value = text.trim();
    byId("copy").disabled = !text;
    message.textContent = error?.message ?? [oneOfSeveral(about), ...losses].filter(Boolean).join("; ");
  }
  target.addEventListener("change", update);
  onClick("share", () => {
    byId("share-dialog").showModal();
    update();
  });
  byId("copy").addEventListener("click", async () => {
    link.select();
    const isCopied = await navigator.clipboard.writeText(link.value).then(() => true, () => false);
    message.textContent = isCopied ? "Copied." : "The link is selected: copy it yourself.";
  });
}
