// A player's entries and pencil marks, each by its variable. They are kept by the puzzle's drawing
// and rules, so a reload or a new comment in the text loses nothing.

import { notify } from "./dom.js";
import { History } from "./history.js";

// An earlier release kept a list of games there, by their drawings alone.
const KEY_OF_OLD_GAMES = "puzzle-dsl games";

function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export const keyOf = (grid) => `puzzle-dsl game ${fingerprint(grid)} ${grid.rulesKey}`;

export function fingerprint({ svg, names }) {
  let hash = names.length;
  for (let at = 0; at < svg.length; at++) hash = (Math.imul(hash, 31) + svg.charCodeAt(at)) | 0;
  return `${svg.length} ${hash}`;
}

export class Progress {
  #written = null; // the state that this tab stored last

  constructor(grid, onChange) {
    Object.assign(this, { onChange, key: keyOf(grid), isKept: true });
    const old = stored(KEY_OF_OLD_GAMES)?.find(([key]) => key === fingerprint(grid))?.[1];
    this.state = stored(this.key) ?? old ?? { entries: {}, pencil: {} };
    this.history = new History((state) => this.#keep(state));
    this.history.record(this.state);
  }

  // Another tab may be playing the same game.
  catchUp() {
    const state = this.isKept && stored(this.key);
    if (!state || isSame(state, this.state)) return false;
    this.history.record((this.state = state));
    return true;
  }

  // Takes in a storage event. A busy tab gets a key press before the news of another tab's move,
  // and stores its own move over it. The other move is then made again, unless they clash.
  hear({ key, oldValue, newValue }) {
    const [before, after] = key === this.key ? [JSON.parse(oldValue), JSON.parse(newValue)] : [];
    const isOverwritten = after && this.#written && isSame(stored(key), this.#written) && !isSame(after, this.#written);
    if (!isOverwritten) return this.catchUp() && this.onChange();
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
      localStorage.setItem(this.key, JSON.stringify(state));
      this.#written = state;
    } catch {
      this.isKept = false;
      notify("The browser does not let this page keep your progress.");
    }
  }
}
