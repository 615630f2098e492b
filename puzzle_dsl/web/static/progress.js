// A player's entries and pencil marks, each by its variable. They are kept by the puzzle's drawing
// and rules, so a reload or a new comment in the text loses nothing.

import { notify } from "./dom.js";
import { History } from "./history.js";

// An earlier release kept a list of games there, by their drawings alone.
const KEY_OF_OLD_GAMES = "puzzle-dsl games";

function parsed(read) {
  try {
    return JSON.parse(read());
  } catch {
    return null;
  }
}

const stored = (key) => parsed(() => localStorage.getItem(key));
const movesOf = ({ entries, pencil }) => ({ entries, pencil });

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export const keyOf = (grid) => `puzzle-dsl game ${fingerprint(grid)} ${grid.rulesKey}`;

export function fingerprint({ svg, names }) {
  let hash = names.length;
  for (let at = 0; at < svg.length; at++) hash = (Math.imul(hash, 31) + svg.charCodeAt(at)) | 0;
  return `${svg.length} ${hash}`;
}

export class Progress {
  // Each stored state has a revision, which is higher than all that its tab knew of.
  #written = null; // what this tab stored last
  #seen = 0; // the highest revision that it has taken from another

  constructor(grid, onChange) {
    Object.assign(this, { onChange, key: keyOf(grid), isKept: true });
    const old = stored(KEY_OF_OLD_GAMES)?.find(([key]) => key === fingerprint(grid))?.[1];
    const saved = stored(this.key) ?? old ?? { entries: {}, pencil: {} };
    [this.state, this.#seen] = [movesOf(saved), saved.revision ?? 0];
    this.history = new History((state) => this.#keep(state));
    this.history.record(this.state);
  }

  // Another tab may be playing the same game.
  catchUp() {
    const saved = this.isKept && stored(this.key);
    if (!saved || isSame(saved, this.#written)) return false;
    this.#seen = Math.max(this.#seen, saved.revision ?? 0);
    if (isSame(movesOf(saved), this.state)) return false;
    this.history.record((this.state = movesOf(saved)));
    return true;
  }

  // Takes in a storage event. A busy tab gets a key press before the news of another tab's move,
  // and stores its own move over it. The other move is then made again, unless they clash.
  hear({ key, oldValue, newValue }) {
    if (this.catchUp()) return this.onChange();
    const [before, after] = key === this.key ? [parsed(() => oldValue), parsed(() => newValue)] : [];
    if (!(after?.revision > this.#seen) || !this.#written) return;
    this.#seen = after.revision;
    this.#change((state) => {
      for (const [part, own] of Object.entries(state)) {
        const old = before?.[part] ?? {};
        for (const variable of Object.keys({ ...old, ...after[part] })) {
          if (!isSame(own[variable], old[variable])) continue;
          if (variable in after[part]) own[variable] = after[part][variable];
          else delete own[variable];
        }
      }
    });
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
    this.catchUp();
    const state = structuredClone(this.state);
    act(state);
    this.history.record(state);
    this.#keep(state);
  }

  #keep(state) {
    this.state = state;
    this.onChange();
    try {
      this.#written = { ...state, revision: Math.max(this.#seen, this.#written?.revision ?? 0) + 1 };
      localStorage.setItem(this.key, JSON.stringify(this.#written));
    } catch {
      this.isKept = false;
      notify("The browser does not let this page keep your progress.");
    }
  }
}
