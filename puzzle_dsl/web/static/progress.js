// A player's entries and pencil marks, each by its variable. They are kept by the puzzle's drawing,
// so a reload or a new comment in the text loses nothing.

import { notify } from "./files.js";
import { History } from "./history.js";

const MOST_GAMES = 30;
const KEY = "puzzle-dsl games";

// Read afresh each time, as another tab may be playing too.
function savedGames() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? [];
  } catch {
    return [];
  }
}

export function fingerprint({ svg, names }) {
  let hash = names.length;
  for (let at = 0; at < svg.length; at++) hash = (Math.imul(hash, 31) + svg.charCodeAt(at)) | 0;
  return `${svg.length} ${hash}`;
}

export class Progress {
  constructor(grid, onChange) {
    Object.assign(this, { onChange, key: fingerprint(grid) });
    this.state = savedGames().find(([key]) => key === this.key)?.[1] ?? { entries: {}, pencil: {} };
    this.history = new History((state) => this.#keep(state));
    this.history.record(this.state);
  }

  entry(variable) {
    return this.state.entries[variable];
  }

  pencil(variable) {
    return this.state.pencil[variable] ?? [];
  }

  get pairs() {
    return Object.entries(this.state.entries).map(([variable, value]) => [Number(variable), value]);
  }

  // Pairs of a variable and its value, which is undefined to take an entry away.
  enter(pairs) {
    this.#change(({ entries }) => {
      for (const [variable, value] of pairs) {
        if (value === undefined) delete entries[variable];
        else entries[variable] = value;
      }
    });
  }

  togglePencil(variable, value) {
    const marks = this.pencil(variable);
    this.#change(({ entries, pencil }) => {
      delete entries[variable];
      pencil[variable] = marks.includes(value) ? marks.filter((each) => each !== value) : [...marks, value];
    });
  }

  // The entry goes first, and uncovers the pencil marks.
  erase(variable) {
    this.#change(({ entries, pencil }) => delete (variable in entries ? entries : pencil)[variable]);
  }

  clear() {
    this.#change((state) => Object.assign(state, { entries: {}, pencil: {} }));
  }

  #change(act) {
    const state = structuredClone(this.state);
    act(state);
    this.history.record(state);
    this.#keep(state);
  }

  #keep(state) {
    this.state = state;
    const others = savedGames().filter(([key]) => key !== this.key);
    this.onChange();
    try {
      localStorage.setItem(KEY, JSON.stringify([[this.key, state], ...others].slice(0, MOST_GAMES)));
    } catch {
      notify("The browser does not let this page keep your progress.");
    }
  }
}
