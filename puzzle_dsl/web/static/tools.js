// What the buttons above the board show. Each paints the board and returns the words to go below.

import { numberOf, symbol } from "./cell.js";
import { html, listed, plural } from "./dom.js";
import { explanation, variablesIn } from "./steps.js";

const MOST_CLUES_LISTED = 200;
const ON_THE_BOARD = ["grid", "links", "borders"];
const say = (...parts) => html("p", {}, ...parts);

function table(rows, header) {
  const line = (tag) => (cells) => html("tr", {}, ...cells.map((text) => html(tag, {}, text)));
  return html("table", {}, ...(header ? [line("th")(header)] : []), ...rows.map(line("td")));
}

function otherVariables(named) {
  const rows = Object.entries(named).filter(([name]) => !ON_THE_BOARD.includes(name));
  return table(rows.map(([name, value]) => [name, JSON.stringify(value).replaceAll(",", ", ")]));
}

function clueList(clues, { editor }) {
  const item = (clue) => {
    const line = html("span", { class: "muted" }, ` line ${clue.line}`);
    return html("li", {}, html("button", { class: "link", click: () => editor.goTo(clue) }, clue.text, line));
  };
  return html("ul", {}, ...clues.slice(0, MOST_CLUES_LISTED).map(item));
}

function several({ differences, suggested, other_differences, other_suggested }, { board }) {
  const found = board.grid ? variablesIn(board, differences, other_differences) : [];
  const pairs = new Map(found.map(([variable, ...values]) => [variable, values.map((value) => numberOf(board.grid, variable, value))]));
  board.paint(({ variable }) => (pairs.has(variable) ? { values: pairs.get(variable), differs: true } : {}));
  const givens = [
    ...suggested.map(([row, column, value]) => `r${row}c${column} == ${symbol(board.grid, value)}`),
    ...other_suggested.map(([name, value]) => `${name} == ${value}`),
  ];
  return [
    differences.length ? say("A dotted cell shows its value in one solution, and then in another.") : "",
    givens.length ? say(`To make it unique, add ${listed(givens, 100)}.`) : "",
    table(other_differences.map(([name, one, other]) => [name, `${one} or ${other}`])),
  ];
}

function clues(diagnosis, view) {
  const { conflict, redundant, solutions, complete } = diagnosis;
  if (diagnosis.unique === null) return [];
  if (solutions.length > 1) return several(diagnosis, view);
  if (diagnosis.rules_impossible) return [say(view.board.grid?.isBlank ? "These rules cannot hold on an empty grid of this size." : "The rules alone are impossible, whatever the clues.")];
  if (!solutions.length) {
    view.board.choose(conflict);
    const these = conflict.length > 1 ? "These clues cannot hold together" : "This clue cannot hold";
    return [say(these, complete && conflict.length > 1 ? ", though any fewer of them can:" : ":"), clueList(conflict, view)];
  }
  view.board.choose(redundant, "spare");
  if (!redundant.length) return complete && !view.board.grid?.isBlank ? [say("Without any one of its clues, it would no longer have just this solution.")] : [];
  return [say("The solution stays the only one without any one of the ringed clues:"), clueList(redundant, view)];
}

function solution({ solutions, status, byVariable }, { board }) {
  if (!solutions.length) return [say(status === "unknown" ? "None was found in time." : "There is none.")];
  board.paint(({ variable }) => ({ values: [byVariable[0][variable]], isQuiet: true }));
  return [solutions.length > 1 ? say("This is one of several.") : "", otherVariables(solutions[0])];
}

// With many solutions, finding the fewest clues to add is slow, and of no use yet.
export function farFromUnique({ byVariable: [one, other] }, { board }) {
  board.paint(({ variable }) => (one[variable] === other[variable] ? {} : { values: [one[variable], other[variable]], differs: true }));
  return [say("It needs more clues. Two of its solutions differ where it is dotted, and Candidates shows what each cell can still be.")];
}

function candidates(report, { board }) {
  if (report.status === "unsatisfiable") return [say("With no solution, there are no candidates.")];
  board.paint(({ variable }) => ({ values: report.byVariable[variable], isOpen: !report.complete }));
  return [say("Each value shown is in some solution", report.complete ? ", and no other is." : "."), otherVariables(report.variables)];
}

function counted({ count, complete, status, message }) {
  if (complete) return count ? plural(count, "solution") : "no solution";
  return message ?? (status === "unknown" ? "out of time" : `at least ${plural(count, "solution")}`);
}

function crosscheck({ agree, backends, disagreements }) {
  const rows = Object.entries(backends).map(([name, result]) => [
    name, counted(result), `${(1000 * result.stats.seconds).toFixed(1)} ms`,
  ]);
  const advice = rows.length < 2 ? ' For more of them, run: pip install ".[all]"' : "";
  const verdict = {
    true: "✓ The back ends that finished agree.",
    false: "✕ The back ends disagree.",
    null: `? It takes two back ends that finish.${advice}`,
  }[agree];
  return [say(html("strong", {}, verdict)), ...disagreements.map(({ text }) => say(text)), table(rows)];
}

// Each tool's question, and how its answer is shown.
export const TOOLS = {
  clues: ["diagnose", clues],
  solution: ["solve", solution],
  candidates: ["candidates", candidates],
  explain: ["explain", explanation],
  crosscheck: ["crosscheck", crosscheck],
};
