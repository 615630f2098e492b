// The Play view in a file of its own. It has the answer, so it needs no server to check.

import { byId } from "./dom.js";
import { PlayView } from "./play.js";

const { grid, about, answer, unwritten } = JSON.parse(atob(byId("puzzle").textContent));

function report(entries) {
  const mostLines = new Map(grid.edges.filter(([, , , isLink]) => isLink).map(([variable]) => [variable, answer[variable]]));
  // One line where the answer has two is no mistake.
  const wrong = [...entries].filter(([variable, value]) => value !== answer[variable] && !(value > 0 && value < mostLines.get(variable)));
  return {
    complete: true,
    mistakes: [],
    other_mistakes: wrong.map(([variable, value]) => [grid.names[variable], value]),
    finished: !wrong.length && unwritten.every(([variable, blank]) => (entries.get(variable) ?? blank) === answer[variable]),
  };
}

async function ask(_, { entries }) {
  return answer ? report(new Map(JSON.parse(entries))) : { error: { message: "This puzzle has no single answer to check against." } };
}

const view = new PlayView(() => {
  byId("undo").ariaDisabled = !view.history.canUndo;
  byId("redo").ariaDisabled = !view.history.canRedo;
});
byId("undo").addEventListener("click", () => view.history.move(-1));
byId("redo").addEventListener("click", () => view.history.move(1));
byId("hint").hidden = true;
document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
view.show({ ask }, { grid, about });
