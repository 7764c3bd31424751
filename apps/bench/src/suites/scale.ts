import { contest, entrantsOf, type Run } from '../contest.js';
import { compileAndSolve, firstSolve, SLACK } from '../first-solve.js';
import { duration, memory, ratio, target, targets, type Cell } from '../output/table.js';
import { controlModel, stepsFor } from '../problems/control.js';
import { generateProblems } from '../problems/generated.js';
import { ipopt } from '../solvers/ipopt.js';
import type { Suite } from '../suite.js';

const job = {
  name: 'scale',
  run: ({ steps, timeLimit }: { steps: number; timeLimit: number }): Run =>
    compileAndSolve(controlModel(steps), { timeLimit }),
};

export const scale: Suite = {
  name: 'scale',
  summary: 'Discretised nonlinear control with 10,000 and 100,000 variables, beside Ipopt',
  jobs: [job],
  async run(settings) {
    const { sizes = [10_000, 100_000], timeLimit, scratch, only } = settings;
    const peers = entrantsOf(only && !only.includes('ipopt') ? [] : [ipopt], scratch);
    const rows: Cell[][] = [];
    const ours: Run[] = [];
    for (const size of sizes) {
      const runs = [await firstSolve(job, { steps: stepsFor(size), timeLimit })];
      ours.push(runs[0]);
      if (peers.length > 0) {
        const [entry] = generateProblems({ sizes: [size], prefixes: ['control'], scratch });
        runs.push(...(await contest(entry, peers, { ...settings, repeatFor: 0 })));
      }
      for (const { solver, status, verdict, measures, seconds, peakMemory } of runs) {
        rows.push([
          3 * stepsFor(size) + 2,
          solver,
          status,
          verdict,
          measures?.objective,
          duration(seconds),
          memory(peakMemory),
        ]);
      }
    }
    const last = sizes.length - 1;
    const right = ours.every(({ verdict }) => verdict === 'solved');
    const growth = (ours[last].seconds ?? NaN) / (ours[0].seconds ?? NaN);
    return {
      tables: [
        targets(
          target(
            'Time of the last over the first',
            ratio(growth),
            'at most',
            ratio((SLACK * sizes[last]) / sizes[0]),
            right,
          ),
          target('Peak memory of the last', memory(ours[last].peakMemory), 'at most', memory(1e9), right),
        ),
        {
          name: 'runs',
          header: ['Variables', 'Solver', 'Status', 'Verdict', 'Objective', 'Time', 'Peak memory'],
          rows,
        },
      ],
      notes: [
        "Each is the first solve of a new process. ALM's time includes compiling the formulas.",
        `${peers[0]?.version ?? 'Ipopt did not run'}.`,
      ],
    };
  },
};
