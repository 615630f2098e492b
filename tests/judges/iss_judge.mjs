// Answers questions, one JSON object a line, with a checkout of Interactive Sudoku Solver.
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";

const MOST_MILLISECONDS = 3000;

const from = (path) => import(pathToFileURL(`${process.argv[2]}/${path}`));
const runner = await from("tools/lib/puzzle_runner.js");
const { SimpleSolver } = await from("js/sandbox/simple_solver.js");

async function answer({ examples, text, limit }) {
  if (examples) {
    const named = runner.allPuzzles().map(({ input }) => runner.loadPuzzle({ input }));
    return (await Promise.all(named)).map(({ input }) => input);
  }
  try {
    const solve = () =>
      Array.from(new SimpleSolver().solutions(text, limit), (each) => Array.from(each.getArray()));
    return runInNewContext("solve()", { solve }, { timeout: MOST_MILLISECONDS });
  } catch {
    return null; // it refuses the puzzle, or takes too long
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(await answer(JSON.parse(line)))}\n`);
}
