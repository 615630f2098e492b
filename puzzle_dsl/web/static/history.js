// Undo and redo, over whole states.

const MOST_KEPT = 500;
const PAUSE = 1000; // milliseconds, after which typing begins a new step

export class History {
  #states = [];
  #at = -1;
  #last = {};

  constructor(restore) {
    this.restore = restore;
  }

  get canUndo() {
    return this.#at > 0;
  }

  get canRedo() {
    return this.#at < this.#states.length - 1;
  }

  // States of one `run` that follow each other closely are undone together.
  record(state, run = null) {
    const continues = run !== null && run === this.#last.run && performance.now() - this.#last.time < PAUSE;
    this.#last = { run, time: performance.now() };
    if (JSON.stringify(state) === JSON.stringify(this.#states[this.#at])) return;
    this.#states = [...this.#states.slice(0, this.#at + (continues ? 0 : 1)), state].slice(-MOST_KEPT);
    this.#at = this.#states.length - 1;
  }

  move(steps) {
    if (!(steps < 0 ? this.canUndo : this.canRedo)) return;
    this.#at += steps;
    this.#last = {};
    this.restore(this.#states[this.#at]);
  }
}
