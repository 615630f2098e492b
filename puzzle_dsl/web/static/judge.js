// Check and Finished from a known answer, as explaining/claims.py and web/playing.py have them.

import { planeOf } from "./cell.js";

// `needed` are the variables that must have an entry. `entries` is a map.
export function judge({ grid, answer, needed }, entries) {
  const edges = new Set(grid.edges.map(([variable]) => variable));
  const partners = new Map(grid.partners);
  const written = new Map([...grid.givens, ...entries]);
  const isBlank = (variable, value) => planeOf(grid, variable).symbols[value] === "·";

  // A number may stand in either place of a cell that has two.
  function isSwapped(variable, value) {
    const partner = partners.get(variable);
    if (answer[partner] !== value || written.get(partner) === value) return false;
    return [variable, partner].every((each) => !isBlank(each, answer[each])) && (written.has(partner) || !isBlank(variable, value));
  }

  const isWhole = (variable, value) => value === answer[variable] || isSwapped(variable, value);
  const mayBeDoubled = (variable, value) => edges.has(variable) && value > 0 && value < answer[variable];
  const wrong = [...entries].filter((entry) => !isWhole(...entry) && !mayBeDoubled(...entry));
  return {
    complete: true,
    mistakes: [],
    other_mistakes: wrong.map(([variable, value]) => [grid.names[variable], value]),
    finished: needed.every((variable) => entries.has(variable)) && [...entries].every((entry) => isWhole(...entry)),
  };
}
