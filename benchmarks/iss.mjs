// Times Interactive Sudoku Solver, whose checkout is the argument. Each line of input is a
// constraint string, and is answered with a line of JSON: the count, and the seconds taken.
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const { runSolve } = await import(pathToFileURL(`${process.argv[2]}/tools/lib/solver_analysis.js`));

for await (const input of createInterface({ input: process.stdin })) {
  const started = performance.now();
  const result = runSolve({ name: '', input }, { maxSolutions: 2 });
  const seconds = (performance.now() - started) / 1000;
  const count = result.counters.solutions;
  console.log(JSON.stringify({ count, seconds, search: result.elapsedMs / 1000 }));
}
