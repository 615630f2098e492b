// One algorithm's panel: its settings, its board and its counters.

import { Board } from "./board.js";
import { symbol } from "./cell.js";
import { byId, html, listed, plural } from "./dom.js";
import { Replay } from "./replay.js";

const ENDINGS = { solved: "Solved", unsatisfiable: "No solution", unknown: "Propagation alone gets no further" };

export class RunPanel {
  constructor(plugins, onChange) {
    this.root = byId("run").content.firstElementChild.cloneNode(true);
    this.board = new Board(this.root.querySelector(".place"));
    this.words = this.root.querySelector(".event");
    this.fields = [...this.root.querySelectorAll("[name]")];
    for (const field of this.fields) {
      for (const name of plugins[field.name] ?? []) field.append(html("option", { value: name }, field.name === "constraints" ? `With ${name}` : name));
    }
    this.root.querySelector(".settings").addEventListener("change", onChange);
  }

  get settings() {
    return Object.fromEntries(this.fields.map((field) => [field.name, field.type === "checkbox" ? field.checked : field.value]));
  }

  set settings(settings) {
    for (const field of this.fields) {
      field[field.type === "checkbox" ? "checked" : "value"] = settings[field.name] ?? "";
      if (field.selectedIndex < 0) field.selectedIndex = 0; // it may be of a plugin that is gone
    }
    const { backend, search } = this.settings;
    for (const field of this.fields) {
      const isUnused = field.name.endsWith("_order") ? backend || !search : backend && ["propagation", "search"].includes(field.name);
      (field.closest("label") ?? field).hidden = Boolean(isUnused) || field.options?.length === 1;
    }
  }

  clear(message) {
    this.stop?.abort();
    this.replay = null;
    this.board.load(null);
    this.words.textContent = message;
    for (const counter of this.root.querySelectorAll("[data-count]")) counter.textContent = "–";
    this.root.querySelector("progress").value = 0;
  }

  async load(inquiry, grid) {
    this.clear("Running the engine…");
    this.board.load(grid);
    this.stop = new AbortController();
    const trace = await inquiry.ask("trace", this.settings, this.stop.signal);
    if (trace.error || !trace.start.length) this.words.textContent = trace.error?.message ?? "Time ran out before it could start.";
    else this.replay = new Replay(trace, grid);
  }

  show(position) {
    const { replay } = this;
    if (!replay) return;
    replay.goTo(position);
    const isOver = position > replay.length || (position === replay.length && !replay.event);
    const { kind, cause = [], changes = [], undone } = (!isOver && replay.event) || {};
    const lost = Map.groupBy(kind === "remove" ? changes : [], ([variable]) => variable);
    const guessed = new Set(replay.choices.filter((choice) => !choice.isForced).map((choice) => choice.variable));
    const target = kind === "guess" || kind === "try" ? cause[0] : undone?.variable;
    this.board.paint(({ variable }) => ({
      values: replay.values[variable],
      struck: lost.get(variable)?.flatMap(([, values]) => values),
      isGuess: guessed.has(variable),
      isTarget: lost.has(variable) || variable === target,
      isDead: kind === "fail" && variable === (cause[0] ?? replay.choices.at(-1)?.variable),
    }), kind === "remove" || kind === "fail" ? this.board.cellsOf(cause) : []);
    this.words.textContent = isOver ? this.#ending() : this.#describe();
    const counters = replay.counters();
    for (const counter of this.root.querySelectorAll("[data-count]")) {
      const name = counter.dataset.count;
      counter.textContent = counters[name].toLocaleString("en") + (name === "percent" ? "%" : "");
    }
    this.root.querySelector("progress").value = counters.percent;
  }

  // These algorithms stop at their first solution.
  #verdict(status) {
    return status === "solved" && this.replay.trace.hasObjective ? "An answer that need not be the best" : ENDINGS[status];
  }

  #ending() {
    const { trace, length } = this.replay;
    const recorded = plural(trace.events.length, "event");
    if (this.settings.backend) return trace.status === "unknown" ? "The back end has given no answer." : `${this.#verdict(trace.status)}, by ${this.settings.backend}.`;
    if (!trace.complete) return `The recording ends after ${recorded}. Time ran out after ${plural(trace.stats.nodes, "node")}.`;
    if (trace.is_cut) return `${this.#verdict(trace.status)}. Only the first ${recorded} were recorded; this is the end of the run.`;
    return `${this.#verdict(trace.status)}, after ${plural(length, "event")}.`;
  }

  #describe() {
    const { event, choices } = this.replay;
    if (!event) return `The start: each ${this.board.grid.isTable ? "variable" : "empty cell"} has all its values.`;
    const name = (variable) => this.board.nameOf(variable);
    const shown = (value) => symbol(this.board.grid, value);
    const chosen = ({ variable, value }) => `${name(variable)} = ${shown(value)}`;
    const losses = () => listed(event.changes.map(([variable, lost]) => `${name(variable)} loses ${lost.map(shown).join(" ")}`), 4);
    switch (event.kind) {
      case "guess":
        return choices.at(-1).isForced ? `Assign ${chosen(choices.at(-1))}, its last value.` : `Guess ${chosen(choices.at(-1))}, at depth ${choices.length}.`;
      case "try": return `Test whether ${chosen(choices.at(-1))} survives propagation.`;
      case "fail": return choices.length ? `A dead end: ${chosen(choices.at(-1))} fails.` : "A contradiction, with no guess to take back.";
      case "back": return `Take back ${chosen(event.undone)}.`;
      case "answer": return `${this.settings.backend} gives its answer. Its steps cannot be seen.`;
      case "solved": return `${this.#verdict("solved")}.`;
      default: return `${event.followsTest && !event.cause.length ? "The test failed" : this.#constraint(event.cause)}: ${losses()}.`;
    }
  }

  #constraint(cause) {
    if (!cause.length) return "A constraint";
    const values = this.replay.values[cause[0]];
    if (cause.length === 1 && values.length === 1) return `${this.board.nameOf(cause[0])} is ${symbol(this.board.grid, values[0])}`;
    const cells = this.board.grid.cells.filter(([variable]) => cause.includes(variable));
    for (const [axis, word] of [[1, "Row"], [2, "Column"]]) {
      if (!this.board.grid.isTable && cells.length > 2 && cells.every((cell) => cell[axis] === cells[0][axis])) return `${word} ${cells[0][axis]}`;
    }
    if (cause.length > 3) return `The constraint on ${cause.length} ${this.board.grid.isTable ? "variables" : "cells"}`;
    return `The constraint on ${listed(cause.map((variable) => this.board.nameOf(variable)))}`;
  }
}
