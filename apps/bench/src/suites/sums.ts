import type { Run } from '../contest.js';
import { compileAndSolve, firstSolve, SLACK } from '../first-solve.js';
import { duration, memory, ratio, target, targets, type Cell } from '../output/table.js';
import { denseRows, logSumExp, portfolio, squaredSum } from '../problems/sums.js';
import { choose, withPrefixes, type Suite } from '../suite.js';

const MODELS = [
  { name: 'squared-sum', sizes: [10_000, 100_000], model: squaredSum },
  { name: 'log-sum-exp', sizes: [10_000, 100_000], model: logSumExp },
  { name: 'portfolio', sizes: [10_000, 100_000], model: portfolio },
  { name: 'dense-rows', sizes: [5000, 50_000], model: denseRows },
];

/** Bytes. A dense Hessian of order 10,000 would take more than this alone. */
const MOST_MEMORY = 500e6;

const job = {
  name: 'sums',
  run({ name, size, timeLimit }: { name: string; size: number; timeLimit: number }): Run {
    const [{ model }] = choose('model', MODELS, [name]);
    return compileAndSolve(model(size), { timeLimit });
  },
};

function targetsOf(name: string, sizes: readonly number[], runs: readonly Run[]): Cell[][] {
  const last = sizes.length - 1;
  const right = runs.every(({ verdict }) => verdict === 'solved');
  const growth = (runs[last].seconds ?? NaN) / (runs[0].seconds ?? NaN);
  const allowed = (SLACK * sizes[last]) / sizes[0];
  return [
    target(`${name}: time of the last over the first`, ratio(growth), 'at most', ratio(allowed), right),
    target(`${name}: peak memory of the last`, memory(runs[last].peakMemory), 'at most', memory(MOST_MEMORY), right),
  ];
}

export const sums: Suite = {
  name: 'sums',
  summary: 'Functions of long sums with 10,000 and 100,000 variables, and 20 dense rows over 5,000 and 50,000',
  jobs: [job],
  async run({ prefixes, sizes: given, timeLimit, progress }) {
    const [figures, rows]: Cell[][][] = [[], []];
    for (const { name, sizes: usual } of withPrefixes(MODELS, prefixes)) {
      const sizes = given ?? usual;
      const runs: Run[] = [];
      for (const size of sizes) {
        progress(`${name} ${size}`);
        const run = await firstSolve(job, { name, size, timeLimit });
        const { status, verdict, measures, seconds, peakMemory } = run;
        runs.push(run);
        rows.push([name, size, status, verdict, measures?.objective, duration(seconds), memory(peakMemory)]);
      }
      figures.push(...targetsOf(name, sizes, runs));
    }
    const header = ['Model', 'Variables', 'Status', 'Verdict', 'Objective', 'Time', 'Peak memory'];
    return {
      tables: [targets(...figures), { name: 'runs', header, rows }],
      notes: ['Each is the first solve of a new process, and its time includes compiling the formulas.'],
    };
  },
};
