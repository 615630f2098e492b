// The state of a recorded run after any number of its events.

export class Replay {
  constructor(trace, grid) {
    this.trace = trace;
    this.grid = grid;
    // A recording that was cut has one step more: the jump to the end of the run.
    this.length = trace.events.length + (trace.is_cut && trace.complete ? 1 : 0);
    this.#reset();
  }

  #reset() {
    this.position = this.nodes = this.conflicts = 0;
    this.values = [...this.trace.start];
    this.choices = []; // one for each open level: its variable, and the values from before it
    this.event = null;
  }

  goTo(wanted) {
    const position = Math.min(wanted, this.length);
    if (position < this.position) this.#reset();
    while (this.position < position) {
      const event = this.trace.events[this.position++];
      if (event) this.#apply(...event);
      else this.#jumpToEnd();
    }
  }

  #apply(kind, level, cause, changes) {
    this.event = { kind, cause, changes, followsTest: this.event?.undone?.kind === "try" };
    if (kind === "guess" || kind === "try") {
      this.choices.push({ kind, variable: cause[0], saved: [], isForced: this.values[cause[0]].length === 1 });
    }
    while (this.choices.length > level) {
      const choice = this.choices.pop();
      const value = this.values[choice.variable][0];
      for (const [variable, values] of choice.saved.reverse()) this.values[variable] = values;
      this.event.undone = { ...choice, value: choice.value ?? value };
    }
    for (const [variable, lost] of changes) {
      this.choices.at(-1)?.saved.push([variable, this.values[variable]]);
      this.values[variable] = this.values[variable].filter((value) => !lost.includes(value));
    }
    if (kind === "guess" || kind === "try") this.choices.at(-1).value = this.values[cause[0]][0];
    this.nodes += kind === "guess";
    this.conflicts += kind === "fail" && this.choices.at(-1)?.kind === "guess";
  }

  #jumpToEnd() {
    ({ nodes: this.nodes, conflicts: this.conflicts } = this.trace.stats);
    this.values = [...this.trace.end];
    this.choices = [];
    this.event = null;
  }

  // As `propagate` counts: removed and assigned leave out the givens, and per cent does not.
  counters() {
    const givens = new Map(this.grid.givens);
    let [removed, assigned, settled] = [0, 0, 0];
    this.values.forEach((values, variable) => {
      settled += values.length === 1;
      if (givens.has(variable)) return;
      removed += this.trace.start[variable].length - values.length;
      assigned += values.length === 1;
    });
    const percent = Math.floor((100 * settled) / (this.values.length || 1));
    return { removed, assigned, nodes: this.nodes, conflicts: this.conflicts, percent };
  }
}
