// The Play view in a file of its own. It has the answer, so it needs no server to check.

import { byId } from "./dom.js";
import { judge } from "./judge.js";
import { PlayView } from "./play.js";

const puzzle = JSON.parse(atob(byId("puzzle").textContent));

async function ask(_, { entries }) {
  return puzzle.answer ? judge(puzzle, new Map(JSON.parse(entries))) : { error: { message: "This puzzle has no single answer to check against." } };
}

const view = new PlayView(() => {
  byId("undo").ariaDisabled = !view.history.canUndo;
  byId("redo").ariaDisabled = !view.history.canRedo;
});
byId("undo").addEventListener("click", () => view.history.move(-1));
byId("redo").addEventListener("click", () => view.history.move(1));
byId("hint").hidden = true;
document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
view.show({ ask }, puzzle);
