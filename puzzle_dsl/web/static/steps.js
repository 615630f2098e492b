// The explanation, one step at a time.

import { numberOf } from "./cell.js";
import { html } from "./dom.js";

// Reports list cells by row and column, and other variables by name. This lists both by variable.
export function variablesIn(board, cells, others) {
  return [
    ...cells.map(([row, column, ...values]) => [board.variableAt([row, column]), ...values]),
    ...others.map(([name, ...values]) => [board.grid.names.indexOf(name), ...values]),
  ];
}

export function inWords({ technique, text, substeps }) {
  return [html("span", { class: "tag" }, technique), text, ...substeps.map((each) => html("span", { class: "substep" }, each))];
}

// The pencil marks as they stand when step `number` is taken, with that step's own work on show.
function paintStep({ candidates, steps }, number, board) {
  if (!board.grid) return;
  const states = board.grid.names.map(() => ({ values: [], struck: [], isOpen: true }));
  for (const [variable, row, column] of board.grid.cells) {
    states[variable].values = candidates[row - 1][column - 1].map((value) => numberOf(board.grid, variable, value));
  }
  const changes = (cells, others) => variablesIn(board, cells, others).map(([variable, value]) => [states[variable], numberOf(board.grid, variable, value)]);
  steps.slice(0, number).forEach((step, at) => {
    const isCurrent = at + 1 === number;
    const placed = changes(step.placed, step.other_placed);
    for (const [state, value] of changes(step.removed, step.other_removed)) {
      state.values = state.values.filter((each) => each !== value);
      if (isCurrent) state.struck.push(value);
      state.isTarget = isCurrent && !placed.length;
    }
    for (const [state, value] of placed) Object.assign(state, { values: [value], isOpen: false, isTarget: isCurrent, struck: [] });
  });
  board.paint(({ variable }) => states[variable], steps[number - 1]?.cells);
}

export function explanation(report, { board, memory }) {
  const { steps, grade, complete } = report;
  if (report.status === "unsatisfiable") return [html("p", {}, "With no solution, there is no path to one.")];
  if (!steps.length) return complete ? [html("p", {}, grade ? "Nothing is left to solve." : "Nothing follows: there are several solutions.")] : [];

  const slider = html("input", { type: "range", min: 0, max: steps.length, "aria-label": "Step", input: () => go(Number(slider.value)) });
  const [count, sentence] = [html("span", { class: "muted" }), html("p", { class: "sentence" })];
  const back = html("button", { click: () => go(Number(slider.value) - 1) }, "Back");
  const next = html("button", { class: "primary", click: () => go(Number(slider.value) + 1) }, "Next");

  function go(wanted) {
    const number = Math.max(0, Math.min(steps.length, wanted));
    const step = steps[number - 1];
    memory.set({ step: number });
    slider.value = number;
    back.ariaDisabled = number === 0;
    next.ariaDisabled = number === steps.length;
    count.textContent = `${number} of ${steps.length}${grade ? `; grade: ${grade}` : ""}`;
    if (step) sentence.replaceChildren(...inWords(step));
    else sentence.replaceChildren("These are the values that the givens leave.");
    if (number === steps.length && complete && !grade) sentence.append(". Nothing more follows: there are several solutions.");
    paintStep(report, number, board);
  }

  go(memory.state.step ?? 1);
  return [html("div", { class: "stepper" }, back, next, slider, count), sentence];
}
